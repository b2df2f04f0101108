"""Workbooks in every format, with hidden sheets, merged cells, errors and formulas.

The files in workbooks/ hold one invented table, as saved by the program that each is named after.
"""

import io
import random
import zipfile
from contextlib import suppress
from pathlib import Path

import pytest
from readers.saving import repacked
from xlsxwriter import Workbook

from sismica import InputError
from sismica.formats.sheets import to_sheets, to_workbook
from sismica.formats.tables import parse_table
from sismica.unused import gathering_unused

SAVED = {path.name: path.read_bytes() for path in Path(__file__).with_name("workbooks").iterdir()}


def cells(content):
    return [row.cells for row in parse_table(content, Path("table.csv")).rows]


def written(fill):
    with Workbook(stream := io.BytesIO(), {"in_memory": True}) as book:
        fill(book)
    return stream.getvalue()


@pytest.mark.parametrize("name", sorted(SAVED))
def test_every_format_gives_the_same_cells(name):
    with gathering_unused() as notes:
        found = cells(SAVED[name])
    yes = "1" if name.endswith(".ods") else "True"
    assert found == [
        ("", "id", "año", "ancho", "soft", "v"),
        ("", "", "", "(cm)"),  # the titles are merged down to here, and are no units
        ("", "Peñón", "1972", "35.5", yes, "#DIV/0!"),
        ("", "b", "1972", "40", "", "80"),  # the year is merged down to here
        ("", "c", "", "", "", "", "#N/A"),
    ]
    assert [note.name for note in notes] == ["listas"]


@pytest.mark.parametrize("name", ["libreoffice.xls", "sheetjs.xls"])
def test_a_workbook_cut_short_is_refused_or_whole(name):
    content, whole = SAVED[name], cells(SAVED[name])
    for length in random.Random(1).sample(range(8, len(content)), 40):
        with suppress(InputError):
            assert cells(content[:length]) == whole


def test_a_very_hidden_list_is_not_the_table():
    def fill(book):
        book.add_worksheet().write_row(0, 0, ["a", 1])
        (hidden := book.add_worksheet()).write(0, 0, "list")
        hidden.very_hidden()

    assert cells(written(fill)) == [("a", "1")]


def test_rows_made_tall_by_merging_are_not_doubled():
    def fill(book):
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["id", "year"])
        sheet.merge_range("A2:A3", "a")
        sheet.merge_range("B2:B3", 1972)

    assert cells(written(fill)) == [("id", "year"), ("a", "1972")]


@pytest.mark.parametrize(
    "cell",
    [
        b'<x:c r="B1"><x:f>1+1</x:f></x:c>',
        b'<x:c r="B1"><x:f>1+1</x:f><x:v /></x:c>',
        b'<x:c r="B1"><x:f t="shared" si="0"/></x:c>',
        b'<x:c r="B1">\n  <x:f>1+1</x:f>\n</x:c>',
    ],
)
def test_a_formula_without_its_result_is_refused_however_its_tags_are_written(cell):
    sheet = (
        b'<x:worksheet xmlns:x="http://schemas.openxmlformats.org/spreadsheetml/2006/main">'
        b'<x:sheetData><x:row r="1"><x:c r="A1"><x:v>1</x:v></x:c>%s</x:row></x:sheetData>'
        b"</x:worksheet>"
    )
    blank = to_workbook([("a",)])
    assert cells(repacked(blank, lambda _: sheet % b"")) == [("1",)]
    with pytest.raises(InputError, match="formulas without results"):
        cells(repacked(blank, lambda _: sheet % cell))


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (b'><table:table-cell table:formula="of:=1+1"/>', "formulas without results"),
        (
            b' table:number-rows-repeated="1000000"><table:table-cell office:value-type="float" '
            b'office:value="1" table:number-columns-repeated="1000"/>',
            "limit of 2000000 cells",
        ),
    ],
)
def test_a_doubtful_ods_is_refused(row, message):
    end = b"</table:table>"
    more = b"<table:table-row" + row + b"</table:table-row>" + end
    with pytest.raises(InputError, match=message):
        cells(repacked(SAVED["libreoffice.ods"], lambda old: old.replace(end, more), "content.xml"))


def test_another_kind_of_file_is_refused_by_its_kind():
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        archive.writestr("word/document.xml", "")
    encrypted = SAVED["libreoffice.xls"].replace(
        "Workbook".encode("utf-16-le"), "Encrypte".encode("utf-16-le")
    )
    for content in (stream.getvalue(), encrypted):
        with pytest.raises(InputError, match="not an xlsx, xls, xlsb or ods workbook"):
            cells(content)
    with pytest.raises(InputError, match="web page"):
        cells(b"<html><body><table><tr><td>1</td></tr></table></body></html>")


def test_text_is_never_written_as_a_formula():
    texts = ("{=1+1}", "=1+1", "", "+x")
    content = to_workbook([texts])
    assert cells(content) == [texts]
    assert b"<f" not in zipfile.ZipFile(io.BytesIO(content)).read("xl/worksheets/sheet1.xml")


def test_a_sheet_of_notes_is_set_aside_and_a_second_table_is_not():
    table = ("data", [("T", "Sa"), (0, 0.2)], 0)
    cover = ("cover", [("Proyecto",), ("Niveles", 5)], 0)
    with gathering_unused() as notes:
        assert cells(to_sheets([cover, table])) == [("T", "Sa"), ("0", "0.2")]
    assert [note.name for note in notes] == ["cover"]
    with pytest.raises(InputError, match=r"several sheets with data \(data, more\)"):
        cells(to_sheets([cover, table, ("more", *table[1:])]))
