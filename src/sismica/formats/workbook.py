"""The cells of a workbook, as text: xlsx, xlsm, xls, xlsb or ods, known by its content."""

import io
import re
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache, reduce
from itertools import zip_longest
from pathlib import Path
from typing import Any

from sismica.errors import InputError, at
from sismica.formats.delimited import Numbered
from sismica.formats.limits import CELLS, LARGEST_UNPACKED, MEGABYTE, over
from sismica.formats.text import unreadable
from sismica.formats.workbook_surveys import (
    Merge,
    Place,
    Survey,
    is_encrypted,
    survey_ods,
    survey_xls,
    survey_xlsb,
    xls_stream,
)
from sismica.language import msg
from sismica.units import (
    ACCELERATION,
    ANGLE,
    AREA,
    FORCE,
    LENGTH,
    PERCENT,
    TIME,
    is_number,
    is_unit,
)
from sismica.unused import note_unused

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_FILLED = rb'"[^<>/]{0,200}>(?!</)'  # the end of the tag of a cell that has more than a format
_COLUMN = re.compile(rb' r="([A-Z]{1,3})\d{1,9}' + _FILLED)
_ROW = re.compile(rb' r="[A-Z]{1,3}(\d{1,9})' + _FILLED)
_ERROR, _TEXT = b' t="e"', b' t="str"'
_PREFIX = re.compile(rb"(</?)[\w.-]+:(?=[cfv][ />])")  # XML allows <x:f> for <f>
_NO_RESULT = re.compile(rb"(?:</f>|<f(?: [^<>]*)?/>)\s*(?:<v ?/>|<v></v>)?\s*</c>")
_NEVER_CALCULATED, _ZERO_RESULT = b'fullCalcOnLoad="1"', b"</f><v>0</v>"
_ODS = b"application/vnd.oasis.opendocument.spreadsheet"

_NOT_A_WORKBOOK = msg(
    "This is not an xlsx, xls, xlsb or ods workbook, or it has a password. Save it as one with no "
    "password, or as CSV."
)
_NO_RESULTS = msg("It has formulas without results. Recalculate it, and save it again.")


@dataclass(frozen=True, slots=True)
class Sheet:
    rows: Numbered
    copied: frozenset[Place]  # the cells that repeat a merged one, by line and column


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLD_OFFICE))


def sheets_of(content: bytes, path: Path, most: int) -> dict[str, Sheet]:
    """Those with data, but for hidden ones beside a single visible one.

    Each counts towards `most` as every cell from A1 to its farthest.
    """
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    sheets, visible, count = {}, [], 0
    with _refusing_damage(path):
        content, surveys = _checked(content, path, most)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        for about, found in zip_longest(book.sheets_metadata, surveys):
            sheet, survey = book.get_sheet_by_name(about.name), found or Survey()
            if sheet.height and sheet.end:
                if (count := count + (sheet.end[0] + 1) * (sheet.end[1] + 1)) > most:
                    raise _too_far(path, most)
                rows: list[list[Any]] = sheet.to_python(skip_empty_area=False)
                _restore_errors(rows, survey)
                copied = _fill_merged(rows, survey.merges or sheet.merged_cell_ranges or [])
                sheets[sheet.name] = Sheet(_as_text(rows), copied)
                visible += [sheet.name] if about.visible == SheetVisibleEnum.Visible else []
    if len(visible) != 1:
        return sheets
    for name in (name for name in sheets if name not in visible):
        note_unused("key", name, msg("A hidden sheet is not read."), path.name)
    return {name: sheets[name] for name in visible}


def _restore_errors(rows: list[list[Any]], survey: Survey) -> None:
    for (row, column), error in survey.errors.items():
        rows += ([] for _ in range(row + 1 - len(rows)))
        rows[row] += [""] * (column + 1 - len(rows[row]))
        rows[row][column] = error


def _fill_merged(rows: list[list[Any]], merges: Sequence[Merge]) -> frozenset[Place]:
    """A cell merged down several rows holds for each, unless that row is empty or one of units."""
    copies: dict[Place, object] = {}
    takes = cache(lambda row: _is_data(rows[row]))
    for (top, column), (bottom, _) in merges:
        if top < len(rows) and column < len(rows[top]) and (value := rows[top][column]) != "":
            below = range(top + 1, min(bottom + 1, len(rows)))
            copies |= {(row, column): value for row in below if takes(row)}
    for (row, column), value in copies.items():
        rows[row] += [""] * (column + 1 - len(rows[row]))
        rows[row][column] = value
    return frozenset((row + 1, column) for row, column in copies)


def _is_data(row: Sequence[object]) -> bool:
    texts = [text for cell in row if (text := cell_text(cell).strip())]
    kinds = (ACCELERATION, ANGLE, AREA, FORCE, LENGTH, PERCENT, TIME)
    units = sum(text[0] in "([-" or is_unit(text, *kinds) for text in texts)
    return any(map(is_number, texts)) or 2 * units < len(texts)


@contextmanager
def _refusing_damage(path: Path) -> Iterator[None]:
    """Zip, zlib and calamine each fail in ways of their own, and a panic is no Exception."""
    try:
        yield
    except BaseException as error:
        is_damage = isinstance(error, Exception) or type(error).__name__ == "PanicException"
        if isinstance(error, InputError | MemoryError) or not is_damage:
            raise
        raise unreadable(path, error) from None


def _too_far(path: Path, most: int) -> InputError:
    problem = msg(
        "{problem} Empty ones count too: delete any stray cell far from the table.",
        problem=over(most, CELLS),
    )
    return InputError(at(path, problem))


def _checked(content: bytes, path: Path, most: int) -> tuple[bytes, list[Survey]]:
    """Calamine reserves room for every empty cell, and reads an error such as #N/A as one."""
    parts = _unpacked(content, path) if content.startswith(_ZIP) else {}
    if "xl/workbook.xml" in parts:
        return _checked_xlsx(content, parts, path, most), []
    if "xl/workbook.bin" in parts:
        surveys = survey_xlsb(parts)
    elif parts.get("mimetype", b"").startswith(_ODS):
        if b"encryption-data" in parts.get("META-INF/manifest.xml", b""):
            raise InputError(at(path, _NOT_A_WORKBOOK))
        surveys = survey_ods(parts["content.xml"], most)
    elif content.startswith(_OLD_OFFICE) and (stream := xls_stream(content)):
        if is_encrypted(stream):
            raise InputError(at(path, _NOT_A_WORKBOOK))
        surveys = survey_xls(stream)
    else:
        raise InputError(at(path, _NOT_A_WORKBOOK))
    if sum(survey.rows * survey.columns for survey in surveys) > most:
        raise _too_far(path, most)
    if any(survey.lacks_results for survey in surveys):
        raise InputError(at(path, _NO_RESULTS))
    return content, surveys


def _checked_xlsx(content: bytes, parts: dict[str, bytes], path: Path, most: int) -> bytes:
    """With its errors turned into text."""
    sheets, count = [name for name in parts if "worksheets/" in name and name.endswith(".xml")], 0
    for name in sheets:
        if (count := count + _extent(parts[name])) > most:
            raise _too_far(path, most)
        if _lacks_results(parts[name], parts["xl/workbook.xml"]):
            raise InputError(at(path, _NO_RESULTS))
    if not any(_ERROR in parts[name] for name in sheets):
        return content
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, part.replace(_ERROR, _TEXT) if name in sheets else part)
    return stream.getvalue()


def _unpacked(content: bytes, path: Path) -> dict[str, bytes]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        listed = archive.infolist()
        if sum(each.file_size for each in listed) > LARGEST_UNPACKED:
            problem = msg(
                "The workbook unpacks to over the limit of {size} MB. Save the table as CSV.",
                size=LARGEST_UNPACKED // MEGABYTE,
            )
            raise InputError(at(path, problem))
        if any(each.compress_type > zipfile.ZIP_DEFLATED for each in listed):
            raise zipfile.BadZipFile("compression method")
        # A part that is larger than it declares fails its checksum here.
        return {each.filename: archive.open(each).read(each.file_size + 1) for each in listed}


def _extent(sheet: bytes) -> int:
    columns = (
        reduce(lambda number, letter: 26 * number + letter - ord("A") + 1, letters, 0)
        for letters in set(_COLUMN.findall(sheet))
    )
    return max(columns, default=0) * max(map(int, _ROW.findall(sheet)), default=0)


def _lacks_results(sheet: bytes, book: bytes) -> bool:
    """A script writes a formula with nothing, or with a zero, in place of its result."""
    if b":sheetData" in sheet:
        sheet = _PREFIX.sub(rb"\1", sheet)
    ends = (match.start() for match in _NO_RESULT.finditer(sheet))
    return (_NEVER_CALCULATED in book and _ZERO_RESULT in sheet) or any(
        _TEXT not in sheet[sheet.rfind(b"<c ", 0, end) : end] for end in ends
    )


def _as_text(rows: Sequence[Sequence[object]]) -> Numbered:
    for line, row in enumerate(rows, 1):
        if row.count("") < len(row):
            yield line, list(map(cell_text, row))


def cell_text(cell: object) -> str:
    # A whole number may be the name of a storey or a grid line.
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell)
