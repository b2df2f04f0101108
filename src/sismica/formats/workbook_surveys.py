"""What calamine does not tell of an xls, xlsb or ods workbook, found before it reads the values.

It returns an error such as #N/A as an empty cell, and it reserves room for every cell up to the
farthest. The records are those of Microsoft's [MS-CFB], [MS-XLS] and [MS-XLSB], and the elements
those of OASIS OpenDocument 1.3.
"""

import io
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from struct import unpack_from
from xml.etree import ElementTree

Place = tuple[int, int]  # a row and a column, from 0
Merge = tuple[Place, Place]  # its first cell and its last

SHEET_ERROR = re.compile(r"#[¡¿]?[\w/]+[!?]|#N/?[AD]|Err:\d{3}")
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}
_ANY_ERROR = "#N/A"


@dataclass(slots=True)
class Survey:
    """Of one sheet."""

    errors: dict[Place, str] = field(default_factory=dict)
    merges: list[Merge] = field(default_factory=list)
    rows: int = 0
    columns: int = 0
    lacks_results: bool = False

    def reach(self, row: int, column: int) -> None:
        self.rows, self.columns = max(self.rows, row + 1), max(self.columns, column + 1)


def xls_stream(content: bytes) -> bytes | None:
    """The workbook inside a compound file. A Word file has none, nor has an encrypted xlsx."""
    size = 1 << unpack_from("<H", content, 30)[0]
    directory, _, least, small_table, _, more = unpack_from("<6I", content, 48)
    count = len(content) // size

    def numbers(data: bytes) -> tuple[int, ...]:
        return unpack_from(f"<{len(data) // 4}I", data)

    def chain(start: int, table: tuple[int, ...], data: bytes, step: int) -> bytes:
        sectors: dict[int, bytes] = {}
        while start < len(table) and start not in sectors:
            sectors[start] = data[start * step : (start + 1) * step]
            start = table[start]
        return b"".join(sectors.values())

    body, listed = content[size:], list(numbers(content[76:512]))
    while more < count and len(listed) < count:
        *sectors, more = numbers(body[more * size : (more + 1) * size])
        listed += sectors
    table = numbers(b"".join(body[i * size : (i + 1) * size] for i in listed if i < count))
    entries = chain(directory, table, body, size)
    for at in range(0, len(entries), 128):
        name = entries[at : at + 64].decode("utf-16-le", "replace").split("\0")[0]
        if name.lower() in ("workbook", "book"):
            start, length = unpack_from("<2I", entries, at + 116)
            if length >= least:
                return chain(start, table, body, size)[:length]
            small = chain(unpack_from("<I", entries, 116)[0], table, body, size)
            return chain(start, numbers(chain(small_table, table, body, size)), small, 64)[:length]
    return None


_BEGIN, _END, _PASSWORD, _SHEET = 0x809, 0x0A, 0x2F, 0x85
_FORMULA, _FLAG_OR_ERROR, _NUMBERS = 0x06, 0x205, 0xBD
_XLS_CELLS = (_FORMULA, _FLAG_OR_ERROR, _NUMBERS, 0x203, 0x204, 0x27E, 0xFD, 0xD6)


def _xls_records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """Those of the part that begins at `at`. A chart inside a sheet is a part inside it."""
    depth = 0
    while at + 4 <= len(stream):
        kind, length = unpack_from("<2H", stream, at)
        if (depth := depth + (kind == _BEGIN) - (kind == _END)) < 1:
            return
        if depth == 1:
            yield kind, stream[at + 4 : at + 4 + length]
        at += 4 + length


def is_encrypted(stream: bytes) -> bool:
    return any(kind == _PASSWORD for kind, _ in _xls_records(stream, 0))


def survey_xls(stream: bytes) -> list[Survey]:
    """In the order of the sheets. Calamine finds their merged cells."""
    surveys = []
    for sheet in (data for kind, data in _xls_records(stream, 0) if kind == _SHEET):
        surveys.append(survey := Survey())
        for kind, data in _xls_records(stream, unpack_from("<I", sheet)[0]):
            if kind not in _XLS_CELLS:
                continue
            row, column = unpack_from("<2H", data)
            survey.reach(row, column + ((len(data) - 6) // 6 - 1 if kind == _NUMBERS else 0))
            if kind == _FLAG_OR_ERROR and data[7]:
                survey.errors[row, column] = _ERRORS.get(data[6], _ANY_ERROR)
            elif kind == _FORMULA and data[6] == 2 and data[12:14] == b"\xff\xff":
                survey.errors[row, column] = _ERRORS.get(data[8], _ANY_ERROR)
    return surveys


def _xlsb_records(part: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0

    def number() -> int:
        """Seven bits to a byte; the eighth says that another follows."""
        nonlocal at
        value = 0
        for shift in range(0, 28, 7):
            value |= (part[at] & 0x7F) << shift
            at += 1
            if part[at - 1] < 0x80:
                break
        return value

    while at < len(part):
        kind, length = number(), number()
        at += length
        yield kind, part[at - length : at]


_ROW, _BUNDLED_SHEET, _MERGE = 0, 156, 176
_BLANKS, _XLSB_ERRORS = (1, 12), (3, 11, 14)
# A short cell does not state its column, which is the one after the last cell's.
_XLSB_CELLS, _SHORT_CELLS = range(1, 19), range(12, 19)


def survey_xlsb(parts: Mapping[str, bytes]) -> list[Survey]:
    """In the order of the sheets."""
    links = ElementTree.fromstring(parts["xl/_rels/workbook.bin.rels"])
    targets = {link.get("Id"): link.get("Target", "").removeprefix("/xl/") for link in links}
    surveys = []
    for sheet in (
        d for kind, d in _xlsb_records(parts["xl/workbook.bin"]) if kind == _BUNDLED_SHEET
    ):
        surveys.append(survey := Survey())
        link = sheet[12 : 12 + 2 * unpack_from("<I", sheet, 8)[0]].decode("utf-16-le")
        row, column = 0, -1
        for kind, data in _xlsb_records(parts[f"xl/{targets[link]}"]):
            if kind == _ROW:
                row, column = unpack_from("<I", data)[0], -1
            elif kind in _XLSB_CELLS:
                is_short = kind in _SHORT_CELLS
                column = column + 1 if is_short else unpack_from("<I", data)[0]
                if kind not in _BLANKS:
                    survey.reach(row, column)
                if kind in _XLSB_ERRORS:
                    survey.errors[row, column] = _ERRORS.get(data[4 if is_short else 8], _ANY_ERROR)
            elif kind == _MERGE:
                top, bottom, left, right = unpack_from("<4I", data)
                survey.merges.append(((top, left), (bottom, right)))
    return surveys


_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_VALUE_TYPE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value-type"
_PARAGRAPH = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}p"


def survey_ods(content: bytes, most: int) -> list[Survey]:
    """In the order of the sheets. A sheet is not surveyed past `most` cells."""
    surveys, survey, row = [], Survey(), 0
    for _, element in ElementTree.iterparse(io.BytesIO(content)):
        if element.tag == f"{_TABLE}table-row":
            height = int(element.get(f"{_TABLE}number-rows-repeated", 1))
            _survey_ods_row(element, range(row, row + height), survey, most)
            row += height
            element.clear()
        elif element.tag == f"{_TABLE}table":
            surveys.append(survey)
            survey, row = Survey(), 0
    return surveys


def _survey_ods_row(cells: ElementTree.Element, rows: range, survey: Survey, most: int) -> None:
    end = 0
    for cell in cells:
        columns = range(end, end := end + int(cell.get(f"{_TABLE}number-columns-repeated", 1)))
        text = "".join(piece for line in cell.findall(_PARAGRAPH) for piece in line.itertext())
        if not (text or cell.get(_VALUE_TYPE)):
            survey.lacks_results |= f"{_TABLE}formula" in cell.attrib and not len(cell)
            continue
        survey.reach(rows[-1], columns[-1])
        if survey.rows * survey.columns > most:
            return
        if SHEET_ERROR.fullmatch(text):
            survey.errors |= {(row, column): text for row in rows for column in columns}
        if (span := int(cell.get(f"{_TABLE}number-rows-spanned", 1))) > 1:
            survey.merges += (((rows[0], i), (rows[0] + span - 1, i)) for i in columns)
