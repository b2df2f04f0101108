"""Past each limit on size comes a refusal that names it. benchmarks/limits.py times them."""

import pytest
from readers.samples import BUILDING, SAMPLES, SHEETS, TEXTS, geojson, place
from readers.saving import Way, repacked

from sismica import InputError

WORKBOOK = Way(workbook=True).save(SHEETS["spectrum"])
MEGABYTES = {
    **dict.fromkeys(SAMPLES, 20),
    **dict.fromkeys(["building", "retrofit", "rate study"], 4),
    **dict.fromkeys(["record", "asa", "at2"], 100),
    **dict.fromkeys(["capacity", "events", "motions", "inventory", "assets"], 400),
    **dict.fromkeys(["geojson", "zones"], 400),
}


def with_row(row):
    return repacked(WORKBOOK, lambda old: old.replace(b"</sheetData>", row + b"</sheetData>"))


def declaring(size):
    """A workbook whose directory gives its first part this size."""
    start = WORKBOOK.index(b"PK\x01\x02") + 24
    return WORKBOOK[:start] + size.to_bytes(4, "little") + WORKBOOK[start + 4 :]


def table(name, rows):
    return Way().save(SHEETS[name], rows)


def columns_at(count):
    places = ", ".join(f'"{i % 50 / 10} m, {i // 50 / 10} m"' for i in range(count))
    return f'repeat = 120\ncolumns = {{ section = "C", at = [{places}] }}'


@pytest.mark.parametrize("name", SAMPLES)
def test_a_file_of_too_many_bytes(tmp_path, name):
    with (path := place(SAMPLES[name], tmp_path, b"")).open("wb") as stream:
        stream.truncate(MEGABYTES[name] * 2**20 + 1)
    with pytest.raises(InputError, match=f"limit of {MEGABYTES[name]} MB"):
        SAMPLES[name].read(path)


PAST = {
    "2000000 cells": ("spectrum", lambda: (b"1," * 999 + b"1\n") * 2001),
    "2000000 lines": ("record", lambda: b"1\n" * 2_000_001),
    "6000000 lines": ("motions", lambda: b"\n" * 6_000_001),
    "line 2: .* 1000000 characters": ("inventory", lambda: b"id\n" + b"x" * 1_000_001),
    "line 2: .* over 131072 characters": ("inventory", lambda: b"id,a\n1," + b"x" * 131_073),
    "2000000 cells. Empty ones": (
        "spectrum",
        lambda: with_row(b'<row r="1000000"><c r="CA1000000"><v>1</v></c></row>'),
    ),
    "unpacks to over the limit of 200 MB": ("spectrum", lambda: declaring(200 * 2**20)),
    "cannot be read .*CRC": ("spectrum", lambda: declaring(10)),
    "2000000 samples": ("at2", lambda: TEXTS["at2"].text.replace("    7,", "2000001,")),
    "4000000 nodes": ("surfer", lambda: TEXTS["surfer"].text.replace("3 2", "2000 2001")),
    "10000 sources": ("sources", lambda: table("sources", SHEETS["sources"].rows[:1] * 10_001)),
    "1000 vertices": ("vertices", lambda: table("vertices", SHEETS["vertices"].rows[:1] * 1001)),
    "ñ.csv: .* 60000 members": ("walls", lambda: "storey,section\n" + "PB,M\n" * 60_001),
    "storeys: .* 60000 members": (
        "building",
        lambda: BUILDING.replace('columns = "C"', columns_at(500)),
    ),
    "20000 grid crossings or columns": (
        "building",
        lambda: BUILDING.replace('columns = "C"\nbeams = "C"', columns_at(167)),
    ),
    "40000000 cells": ("geojson", lambda: geojson(*({f"k{i}": 1} for i in range(6400)), ring=[])),
    "32 levels": ("building", lambda: "a." * 100_000 + "a = 1"),
    "32 levels of keys": ("building", lambda: "name = " + "[" * 200 + "]" * 200),
    "hundreds of digits": ("building", lambda: "year = 0x" + "f" * 5000),
    "no DOCTYPE": ("nrml", lambda: '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'),
    "no point or polygon": (
        "inventory",
        lambda: "id,footprint\na," + "GeometryCollection(" * 6000 + "POINT(1 1)" + ")" * 6000,
    ),
    "one row for each period": (
        "strengths",
        lambda: table("strengths", [(1 + i / 1e3, i / 1e4, i / 1e3, 0.1) for i in range(9000)]),
    ),
}


@pytest.mark.parametrize("message", PAST)
def test_past_a_limit(tmp_path, message):
    name, make = PAST[message]
    content = made.encode() if isinstance(made := make(), str) else made
    with pytest.raises(InputError, match=message):
        SAMPLES[name].read(place(SAMPLES[name], tmp_path, content))


def test_a_far_cell_with_only_a_format_is_no_cell(tmp_path):
    content = with_row(b'<row r="1048576"><c r="XFD1048576" s="1"/></row>')
    sheet = SHEETS["spectrum"]
    assert len(sheet.read(place(sheet, tmp_path, content))) == len(sheet.rows)


@pytest.mark.parametrize("name", ["spectrum", "record", "capacity", "walls"])
def test_a_slip_in_every_row_stops_the_reading_early(tmp_path, name):
    sheet = SHEETS[name]
    rows = [*sheet.rows, *[(*sheet.rows[0][:-1], "1.5x")] * 500]
    with pytest.raises(InputError, match="rows after these were not checked") as caught:
        sheet.read(place(sheet, tmp_path, table(name, rows)))
    assert len(caught.value.problems) == 41
