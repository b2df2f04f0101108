"""The ways in which people and spreadsheets save a table or a text."""

import codecs
import csv
import io
import unicodedata
import zipfile
from dataclasses import dataclass

from sismica.formats.sheets import to_sheets

ENCODINGS = {
    "utf-8": lambda text: text.encode(),
    "utf-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16, big end first": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-le"),
    "cp1252": lambda text: text.encode("cp1252"),
    "accents apart": lambda text: unicodedata.normalize("NFD", text).encode(),
}
CASES = {
    "as typed": str,
    "upper": str.upper,
    "lower": str.lower,
    "bare": lambda text: text.translate(str.maketrans("áéíóúñÁ", "aeiounA")),
}


@dataclass(frozen=True)
class Way:
    encoding: str = "utf-8"
    newline: str = "\n"
    marks: tuple = (",", ".")  # between cells, and before decimals
    workbook: bool = False
    quoted: bool = False
    padded: bool = False
    exponents: bool = False
    spanish: bool = False
    case: str = "as typed"
    units: str = "{} ({})"  # or "row"
    title_rows: bool = False
    empty_rows: bool = False
    margins: bool = False
    numbered: bool = False
    remarks: bool = False
    backwards: bool = False

    def save(self, sheet, rows=None):
        grid = self._grid(sheet, sheet.rows if rows is None else rows)
        if self.workbook:
            return to_sheets([(None, grid, 0)])
        stream = io.StringIO()
        quoting = csv.QUOTE_ALL if self.quoted else csv.QUOTE_MINIMAL
        writer = csv.writer(
            stream, delimiter=self.marks[0], quoting=quoting, lineterminator=self.newline
        )
        writer.writerows([self._text(cell) for cell in row] for row in grid)
        return ENCODINGS[self.encoding](stream.getvalue())

    def _text(self, cell):
        if isinstance(cell, float):
            cell = (f"{cell:.14E}" if self.exponents else repr(cell)).replace(".", self.marks[1])
        return f" {cell}\N{NO-BREAK SPACE}" if self.padded else cell

    def _grid(self, sheet, rows):
        names = [CASES[self.case](column[self.spanish]) for column in sheet.columns]
        units = [unit for *_, unit in sheet.columns]
        if self.units == "row":
            heading = [names, units]
        else:
            pairs = zip(names, units, strict=True)
            heading = [[self.units.format(name, unit) if unit else name for name, unit in pairs]]
        grid = [list(row[:: -1 if self.backwards else 1]) for row in (*heading, *rows)]
        blanks = [""] * (len(heading) - 1)
        if self.remarks:
            remarks = ["Notas", *blanks, 'Visto, "bien"; sí', *[""] * (len(rows) - 1)]
            grid = [[*row, remark] for row, remark in zip(grid, remarks, strict=True)]
        if self.numbered:
            numbers = ["#", *blanks, *range(1, len(rows) + 1)]
            grid = [[number, *row] for row, number in zip(grid, numbers, strict=True)]
        if self.margins:
            grid = [["", *row, "", ""] for row in grid]
        if self.empty_rows:
            grid = [each for row in grid for each in (row, [""] * len(row))] + [[], []]
        title = [["Proyecto: Peñón, etapa 2"], [], ["Revisó", "A. B."], []] * self.title_rows
        return [*map(list, sheet.above), *title, *grid]


WAYS = {
    **{name: Way(encoding=name) for name in ENCODINGS},
    "CRLF": Way(newline="\r\n"),
    "CR": Way(newline="\r"),
    "semicolons": Way(marks=(";", ".")),
    "decimal commas": Way(marks=(";", ",")),
    "quoted decimal commas": Way(marks=(",", ",")),
    "tabs": Way(marks=("\t", ".")),
    "Excel's Unicode text": Way("utf-16", "\r\n", ("\t", ",")),
    "Spanish Excel": Way("cp1252", "\r\n", (";", ","), spanish=True, title_rows=True, units="row"),
    "workbook": Way(workbook=True),
    "dressed workbook": Way(workbook=True, title_rows=True, margins=True, units="row"),
    "units in square brackets": Way(units="{} [{}]"),
    "units after an underscore": Way(units="{}_{}"),
    "row of units": Way(units="row"),
    **{f"{name} titles": Way(case=name, spanish=True) for name in CASES},
    **{
        name: Way(**{name: True})
        for name in (
            *("quoted", "padded", "exponents", "title_rows", "empty_rows"),
            *("margins", "numbered", "remarks", "backwards"),
        )
    },
}


def repacked(workbook, change, part="xl/worksheets/sheet1.xml"):
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(workbook)) as old, zipfile.ZipFile(stream, "w") as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == part else old.read(name))
    return stream.getvalue()
