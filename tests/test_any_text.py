"""Any text is safe in any figure, report or workbook."""

import io
import json
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook
from support import bare_frame, write_dict

import sismica
from sismica.formats.sheets import to_csv, to_workbook
from sismica.printable import printable
from sismica.report import html, word
from sismica.report.document import Document, Paragraph
from sismica.report.figures.style import Margins, panels, save
from sismica.report.layout import Cover
from sismica.units import Display

ODD = '_PB\v1 \0\x07\ufffe $x^$ --> ]]> </script> \\ #[ {0} "\n\t😀&'
HALF_A_PAIR = "\udce9"  # as in a file's name that is not UTF-8
any_text = st.text(st.characters(exclude_categories=()) | st.sampled_from(ODD + HALF_A_PAIR))


def require_well_formed(content):
    with zipfile.ZipFile(io.BytesIO(content)) as parts:
        trees = [ElementTree.fromstring(parts.read(n)) for n in parts.namelist() if ".xml" in n]
    assert trees


@given(any_text)
def test_printable_text_is_xml_and_loses_nothing_that_can_be_shown(text):
    element = ElementTree.Element("text")
    element.text = found = printable(text)
    ElementTree.fromstring(ElementTree.tostring(element, "utf-8"))
    assert all(new == old for new, old in zip(found, text, strict=True) if old.isprintable())


@given(any_text)
@example("<r>a & b</r>")
@example("x" * 40_000)
def test_no_text_spoils_a_workbook_or_the_rest_of_its_row(text):
    require_well_formed(content := to_workbook([("name", "drift"), (text, 0.5)]))
    sheet = CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_index(0)
    name, drift = sheet.to_python()[1]
    assert drift == 0.5
    assert name[:100] == text[:100] or not text.isprintable()
    assert to_csv([(text, 0.5)]).endswith(b",0.5\r\n")


def test_a_figure_draws_every_name():
    def draw(_):
        figure, (axes,) = panels(1, 1, (3, 2), Margins())
        axes.plot([0, 1], label=ODD + HALF_A_PAIR)
        axes.scatter([0], [1], label="_points")
        axes.fill_between([0, 1], 0, 1)
        axes.set_title("x" * 40_000)
        axes.legend()
        return figure

    texts = "".join(ElementTree.fromstring(save(draw, Display(), "svg")).itertext())
    assert ("_PB 1" in texts, "_points" in texts, "_child" in texts) == (True, True, False)
    assert save(draw, Display(), "png").startswith(b"\x89PNG")


def test_odd_names_in_a_building_and_on_its_cover(run):
    description = bare_frame(1, (5,), (5,), name=ODD)
    description["storeys"][0]["name"] = ODD
    outputs = [f"--output=a.{each}" for each in ("pdf", "svg", "xlsx", "json")]
    file = write_dict(description, Path())
    status, out, _ = run("check", file, *outputs, "--author", ODD + HALF_A_PAIR)
    assert status == 0
    assert not set("\v\0\x07") & set(out)
    assert "_PB 1" in "".join(ElementTree.parse("a.svg").getroot().itertext())
    require_well_formed(Path("a.xlsx").read_bytes())
    assert json.loads(Path("a.json").read_bytes())["name"] == ODD


def test_odd_text_in_html_and_word():
    report = Document(ODD, ODD + HALF_A_PAIR, [ODD], [Paragraph(ODD + HALF_A_PAIR)], [])
    require_well_formed(word.render(report, Cover(ODD, ODD + HALF_A_PAIR), Display()))
    assert not set(b"\v\0\x07") & set(html.render(report, Display()).encode())


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
def test_odd_names_of_a_record(tmp_path, extension):
    name = ODD + HALF_A_PAIR
    record = sismica.Record(name, 0.02, (sismica.Channel(name, np.sin(np.arange(50) / 6)),))
    sismica.save(sismica.measure_record(record, periods=[1]), path := tmp_path / f"a.{extension}")
    assert sismica.load_record(path).samples == 50
