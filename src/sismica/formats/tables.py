"""The one table reader: CSV, TSV, aligned columns or a workbook, as rows of text."""

import csv
import io
import re
import zipfile
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from sismica.errors import InputError, at
from sismica.formats.text import LARGEST_FILE, decode, fold, read_bytes
from sismica.language import Message, msg
from sismica.units import NUMBER, parse_number, tidy

UNTITLED = msg("The row has a value under no title. Check its separators.")

_Lines = Iterable[tuple[int, list[str]]]

MOST_CELLS = 2_000_000
_LARGEST_UNPACKED = 200 * 2**20
_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_SHEET_ERROR = re.compile(r"#[¡¿]?[\w/]+[!?]|#N/[AD]")
_TITLE_AND_UNIT = re.compile(r"(.*?)\s*(?:\(([^()=]*)\)|\[([^\[\]=]*)\])")


@dataclass(frozen=True, slots=True)
class Row:
    line: int
    cells: tuple[str, ...]  # without empty ones at the end

    def cell(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""


@dataclass(frozen=True, slots=True)
class Table:
    name: str
    rows: tuple[Row, ...]  # without empty ones
    decimal_comma: bool  # some number in it can only be read so
    comments: tuple[Row, ...] = ()  # those that begin with #

    def place(self, row: Row) -> Message:
        return line_of(self.name, row.line)

    def number(self, text: str) -> float:
        if self.decimal_comma and is_number(text):
            if "." in text:
                raise InputError(
                    msg('"{text}" has a point, but the table uses decimal commas.', text=text)
                )
            text = text.replace(",", ".")
        return parse_number(text)


def line_of(file: object, line: int) -> Message:
    return msg("{file}, line {line}", file=file, line=line)


def is_number(text: str) -> bool:
    return re.fullmatch(NUMBER, text) is not None


def title_and_unit(header: str) -> tuple[str, str]:
    """ "Periodo (s)" gives ("periodo", "s")."""
    if match := _TITLE_AND_UNIT.fullmatch(header):
        return fold(match[1]), (match[2] or match[3] or "").strip()
    return fold(header), ""


def is_workbook(content: bytes) -> bool:
    return content.startswith(_WORKBOOK_MARKS)


def read_table(path: Path, *, large: bool = False) -> Table:
    """A `large` one may be twenty times the usual limits."""
    factor = 20 if large else 1
    return parse_table(read_bytes(path, factor * LARGEST_FILE), path, factor * MOST_CELLS)


def read_sheets(path: Path) -> list[Table]:
    """Each sheet of a workbook that has data, or else the one table of a text file."""
    if not is_workbook(content := read_bytes(path)):
        return [parse_table(content, path)]
    sheets = _workbook(content, path).values()
    return [_table(lines, path, MOST_CELLS, is_text=False) for lines in sheets or [()]]


def parse_table(content: bytes, path: Path, most: int = MOST_CELLS) -> Table:
    if not is_workbook(content):
        return _table(_delimited(decode(content, path), path), path, most, is_text=True)
    if len(sheets := _workbook(content, path)) > 1:
        problem = msg(
            "The workbook has several sheets with data ({names}). Save the table on its own.",
            names=tuple(sheets),
        )
        raise InputError(at(path, problem))
    return _table(next(iter(sheets.values()), ()), path, most, is_text=False)


def _table(lines: _Lines, path: Path, most: int, *, is_text: bool) -> Table:
    rows: list[Row] = []
    comments: list[Row] = []
    cells_read = 0
    for line, raw in lines:
        if (cells_read := cells_read + len(raw)) > most:
            raise InputError(at(path, msg("The table has over {count} cells.", count=most)))
        cells = [tidy(cell).strip("\u200b\ufeff") for cell in raw]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            (comments if _is_comment(cells) else rows).append(Row(line, tuple(cells)))
    if not rows:
        raise InputError(at(path, msg("The table is empty.")))
    commas = (cell for row in rows for cell in row.cells if "," in cell and is_number(cell))
    certain = any(not re.fullmatch(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?", cell) for cell in commas)
    return Table(str(path), tuple(rows), certain and is_text, tuple(comments))


def _is_comment(cells: list[str]) -> bool:
    """A spreadsheet's error, or a member named "#3", starts with the same mark."""
    numbered = len(cells) > 1 and re.fullmatch(r"#(\d+|#+)", cells[0])
    return cells[0].startswith("#") and not (numbered or _SHEET_ERROR.fullmatch(cells[0]))


def _workbook(content: bytes, path: Path) -> dict[str, _Lines]:
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        if content.startswith(_WORKBOOK_MARKS[0]):
            unpacked = sum(
                part.file_size for part in zipfile.ZipFile(io.BytesIO(content)).infolist()
            )
            if unpacked > _LARGEST_UNPACKED:
                raise InputError(
                    at(path, msg("The table has over {count} cells.", count=MOST_CELLS))
                )
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        filled = [s for s in map(book.get_sheet_by_name, book.sheet_names) if s.height]
        sheets = {sheet.name: sheet.to_python(skip_empty_area=False) for sheet in filled}
    except (CalamineError, zipfile.BadZipFile) as error:
        raise InputError(at(path, msg("The file cannot be read ({cause}).", cause=error))) from None
    return {
        name: enumerate(([_cell_text(cell) for cell in row] for row in rows), 1)
        for name, rows in sheets.items()
    }


def _cell_text(cell: object) -> str:
    # A whole number may be the name of a storey or a grid line.
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell)


def _delimited(text: str, path: Path) -> _Lines:
    lines = text.split("\n")
    if declared := re.fullmatch(r'"?sep=(.)"?\s*', lines[0]):  # Excel's own hint
        lines[0] = ""
    delimiter = declared[1] if declared else _delimiter([line for line in lines if line.strip()])
    if delimiter == " ":
        # A unit in brackets belongs to the title before it.
        cells = re.compile(r"\S+(?:\s+(?:\([^()]*\)|\[[^\[\]]*\]))?")
        return enumerate((cells.findall(line) for line in lines), 1)
    reader = csv.reader(
        (f"{line}\n" for line in lines), delimiter=delimiter, skipinitialspace=delimiter != "\t"
    )
    try:
        return [(reader.line_num, row) for row in reader]
    except csv.Error as error:
        raise InputError(at(path, msg("The file cannot be read ({cause}).", cause=error))) from None


def _delimiter(lines: list[str]) -> str:
    """Judged on the last lines, since titles stand at the top. A comma may be a decimal one."""
    sample = [re.sub(r'"[^"]*"', "x", line).strip(" ") for line in lines[-40:]]
    votes: Counter[str] = Counter()
    for line in sample:
        fields = line.split()
        if (
            len(fields) > 1
            and "\t" not in line
            and all(is_number(f) and f[-1] != "," for f in fields)
        ):
            votes[" "] += 1
        elif found := next((mark for mark in "\t;|," if mark in line), None):
            votes[found] += 1
    return votes.most_common(1)[0][0] if votes else " "
