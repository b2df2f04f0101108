"""The cells of a workbook, as text."""

import io
import re
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import reduce
from pathlib import Path

from sismica.errors import InputError, at
from sismica.formats.delimited import Numbered
from sismica.formats.limits import CELLS, LARGEST_UNPACKED, MEGABYTE, over
from sismica.formats.text import unreadable
from sismica.language import msg

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_FILLED = rb'"[^<>/]{0,200}>(?!</)'  # the end of the tag of a cell that has more than a format
_COLUMN = re.compile(rb' r="([A-Z]{1,3})\d{1,9}' + _FILLED)
_ROW = re.compile(rb' r="[A-Z]{1,3}(\d{1,9})' + _FILLED)
_ERROR, _TEXT = b' t="e"', b' t="str"'
_NO_RESULT = re.compile(rb"</f>(?:<v ?/>|<v></v>)?</c>")
_NEVER_CALCULATED, _ZERO_RESULT = b'fullCalcOnLoad="1"', b"</f><v>0</v>"


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLD_OFFICE))


def sheets_of(content: bytes, path: Path, most: int) -> dict[str, Numbered]:
    """Those with data. Each counts towards `most` as every cell from A1 to its farthest."""
    from python_calamine import CalamineWorkbook

    sheets, count = {}, 0
    with _refusing_damage(path):
        book = CalamineWorkbook.from_filelike(io.BytesIO(_checked(content, path, most)))
        for sheet in map(book.get_sheet_by_name, book.sheet_names):
            if sheet.height and sheet.end:
                if (count := count + (sheet.end[0] + 1) * (sheet.end[1] + 1)) > most:
                    raise _too_far(path, most)
                sheets[sheet.name] = _as_text(sheet.to_python(skip_empty_area=False))
    return sheets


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


def _checked(content: bytes, path: Path, most: int) -> bytes:
    """Calamine reserves room for every empty cell, and reads an error such as #N/A as one."""
    parts, count = _unpacked(content, path) if content.startswith(_ZIP) else {}, 0
    if "xl/workbook.xml" not in parts:  # the errors of xls, xlsb and ods cannot be found here
        problem = msg("This is not an xlsx workbook. Save it as one, with no password, or as CSV.")
        raise InputError(at(path, problem))
    sheets = [name for name in parts if "worksheets/" in name and name.endswith(".xml")]
    for name in sheets:
        if (count := count + _extent(parts[name])) > most:
            raise _too_far(path, most)
        if _lacks_results(parts[name], parts["xl/workbook.xml"]):
            problem = msg("It has formulas without results. Recalculate it, and save it again.")
            raise InputError(at(path, problem))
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
