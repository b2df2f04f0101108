"""A damaged file gives an input error or sound values, and never a traceback or a lost row."""

import json
import shutil
from math import isfinite

import pytest
import tomlkit
from hypothesis import given, settings
from hypothesis import strategies as st
from readers.damage import EDITS, EXTREMES, edited, with_one_change
from readers.samples import (
    JOINT_DISPLACEMENTS,
    SAMPLES,
    SHEETS,
    STORED,
    STORY_FORCES,
    TEXTS,
    etabs,
    leaves,
    place,
    same,
)
from readers.saving import Way, repacked
from support import TF, read_toml

from sismica import InputError, load
from sismica.formats.capacity import read_capacity
from sismica.formats.rate_study import read_study
from sismica.units import Display

NO_NUMBERS = ["NaN", "inf", "1e999", "#DIV/0!", "1.2.3", "1_0", "0x10", "2³", "1 2", "O.5", "=1+1"]


def read_or_refuse(read, path):
    try:
        found = leaves(read(path))
    except InputError as error:
        found = list(map(Display("es"), error.problems))
    assert all(isfinite(leaf) for leaf in found if isinstance(leaf, float))
    assert all(leaf.encode(errors="ignore").decode() == leaf for leaf in found if type(leaf) is str)


def with_cell(rows, row, column, cell):
    return [
        [cell if (i, j) == (row, column) else old for j, old in enumerate(cells)]
        for i, cells in enumerate(rows)
    ]


def numeric_cells(sheet):
    """Of the first row, which may pass for a title, and of the last."""
    return [
        (row, column)
        for row in (0, len(sheet.rows) - 1)
        for column, cell in enumerate(sheet.rows[row])
        if not isinstance(cell, str)
    ]


@pytest.mark.parametrize("name", SAMPLES)
@settings(max_examples=80)
@given(edits=EDITS)
def test_damaged_bytes(tmp_path, name, edits):
    sample = SAMPLES[name]
    content = Way().save(sample) if name in SHEETS else sample.text.encode()
    read_or_refuse(sample.read, place(sample, tmp_path, edited(content, edits)))


@pytest.mark.parametrize("name", SHEETS)
def test_a_cell_that_is_no_number_is_refused(tmp_path, name):
    sheet = SHEETS[name]
    for row, column in numeric_cells(sheet):
        for cell in NO_NUMBERS:
            content = Way().save(sheet, with_cell(sheet.rows, row, column, cell))
            with pytest.raises(InputError):
                sheet.read(place(sheet, tmp_path, content))


@pytest.mark.parametrize("name", SHEETS)
def test_extreme_cells(tmp_path, name):
    sheet = SHEETS[name]
    for row, column in numeric_cells(sheet):
        for cell in ("", *EXTREMES):
            content = Way().save(sheet, with_cell(sheet.rows, row, column, cell))
            read_or_refuse(sheet.read, place(sheet, tmp_path, content))


@pytest.mark.parametrize("name", SHEETS)
def test_an_open_quote_swallows_no_row(tmp_path, name):
    sheet = SHEETS[name]
    content = Way(remarks=True).save(sheet).replace('"Visto, ""bien""; sí"'.encode(), b'"Visto')
    with pytest.raises(InputError, match=f"line {2 + len(sheet.above)}: A quote opens here"):
        sheet.read(place(sheet, tmp_path, content))


WORKBOOK = Way(workbook=True).save(SHEETS["spectrum"])
PARTS = ["xl/worksheets/sheet1.xml", "xl/workbook.xml", "xl/sharedStrings.xml", "xl/styles.xml"]


@settings(max_examples=200)
@given(EDITS, st.sampled_from([None, *PARTS]))
def test_a_damaged_workbook(tmp_path, edits, part):
    content = repacked(WORKBOOK, lambda old: edited(old, edits), part)
    sheet = SHEETS["spectrum"]
    read_or_refuse(sheet.read, place(sheet, tmp_path, content if part else edited(content, edits)))


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        (' t="e"><f>1/0</f><v>#DIV/0!</v>', 'line 3: "#DIV/0!" is not a number'),
        ("><f>1/2</f><v/>", "formulas without results"),
        ("><f>1/2</f><v>0</v>", "formulas without results"),
    ],
)
def test_a_workbook_loses_no_row_of_formulas(tmp_path, cell, message):
    def spoilt(old):
        return old.replace(b"><v>0.5</v>", cell.encode()).replace(b"><v>0.8</v>", cell.encode())

    sheet = SHEETS["spectrum"]
    with pytest.raises(InputError, match=message):
        sheet.read(place(sheet, tmp_path, repacked(WORKBOOK, spoilt)))


def test_a_formula_gives_its_result(tmp_path):
    blank = b'<c r="C3" t="str"><f>""</f><v></v></c>'
    formulas = b"<f>1-0.2</f><v>0.8</v></c>" + blank
    content = repacked(WORKBOOK, lambda old: old.replace(b"<v>0.8</v></c>", formulas))
    sheet = SHEETS["spectrum"]
    assert same(sheet.read(place(sheet, tmp_path, content)), sheet.rows)


@given(st.permutations(STORY_FORCES), st.permutations(JOINT_DISPLACEMENTS))
@settings(max_examples=10)
def test_the_tables_of_etabs_in_any_order(tmp_path, forces, joints):
    (path := tmp_path / "push.xlsx").write_bytes(etabs(forces, joints))
    found = [(c.name, c.direction, c.displacements, c.shears) for c in read_capacity(path)]
    assert same(found, ["Push", "y", 0, 0.01, 0.04, 0, 120 * TF, 240 * TF])


@given(st.booleans(), st.integers(0, 11), st.integers(0, 6), st.sampled_from(["", "x", *EXTREMES]))
def test_any_cell_in_the_tables_of_etabs(tmp_path, of_joints, row, column, cell):
    tables = [STORY_FORCES, JOINT_DISPLACEMENTS]
    tables[of_joints] = with_cell(tables[of_joints], row, column, cell)
    (path := tmp_path / "push.xlsx").write_bytes(etabs(*tables))
    read_or_refuse(read_capacity, path)


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    return shutil.copytree(STORED, tmp_path_factory.mktemp("files") / "stored")


@pytest.mark.parametrize("name", sorted(file.name for file in STORED.glob("*.toml")))
@settings(max_examples=50)
@given(data=st.data())
def test_any_value_for_any_key_of_toml(stored, name, data):
    typed = data.draw(with_one_change(read_toml(STORED / name)))
    (path := stored / "changed.toml").write_text(tomlkit.dumps(typed), encoding="utf-8")
    read_or_refuse(read_study if "rates" in name else load, path)


@pytest.mark.parametrize("name", ["geojson", "zones"])
@settings(max_examples=150)
@given(data=st.data())
def test_any_value_for_any_key_of_geojson(tmp_path, name, data):
    sample = TEXTS[name]
    typed = data.draw(with_one_change(json.loads(sample.text)))
    read_or_refuse(sample.read, place(sample, tmp_path, json.dumps(typed, default=str).encode()))
