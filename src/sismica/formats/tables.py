"""The one table reader: CSV, TSV, aligned columns or a workbook, as rows of text."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property
from math import inf
from pathlib import Path

from sismica.errors import InputError, Problems, at
from sismica.formats.delimited import ALIGNED, Numbered, cells_of, delimiter_of
from sismica.formats.limits import MOST_PROBLEMS, TABLE, Size
from sismica.formats.separators import Separators
from sismica.formats.text import decode, line_of, lines_of, read_bytes
from sismica.formats.workbook import Sheet, is_workbook, sheets_of
from sismica.formats.workbook_surveys import SHEET_ERROR, Place
from sismica.language import Message, msg
from sismica.units import (
    ambiguous_number,
    doubtful_mark,
    is_grouped,
    is_number,
    needs_decimal_comma,
    parse_number,
    split_currency,
    tidy,
)
from sismica.unused import note_unused

UNTITLED = msg("The row has a value under no title. Check its separators.")
EMPTY = msg("The table is empty.")
NUMBERING = "#"  # the title of a column that only counts the rows
MOST_TITLE_ROWS = 30

_PLAIN = re.compile(r"-?\d{1,15}(\.(?!\d{3}$)\d+)?")  # as most cells are, and never in doubt
_PLAIN_COMMA = re.compile(r"-?\d{1,15},\d+(?:[eE][-+]?\d\d?)?")
_MOST_NOTES = 60  # rows of a sheet of notes
_MARKUP = re.compile(r"<table\b|<Workbook\b|<office:document\b|<html\b", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Row:
    line: int
    cells: tuple[str, ...]  # without empty ones at the end

    def cell(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""


NO_ROW = Row(0, ())


@dataclass(frozen=True)
class Table:
    name: str
    rows: tuple[Row, ...]  # without empty ones
    decimal_comma: bool  # some number in it can only be read so
    comments: tuple[Row, ...] = ()  # those that begin with #
    delimiter: str = ""  # none for a workbook or a map's layer, whose numbers were not text
    copied: frozenset[Place] = frozenset()  # by line and column, cells that repeat a merged one

    def place(self, row: Row) -> Message:
        return line_of(self.name, row.line)

    @cached_property
    def separators(self) -> Separators:
        rows = [row.cells for row in self.rows]
        return Separators(rows, delimiter=self.delimiter)

    def number(self, text: str, most: float = inf) -> float:
        """The number in a cell. Its column, or else the table, settles one such as 1,250.

        Args:
            most: The greatest size that is plausible, in the cell's unit. It may rule out that a
                point parts the thousands.
        """
        if (plain := _PLAIN.fullmatch(text)) and not (self.decimal_comma and plain[1]):
            return float(text)
        if self.decimal_comma and _PLAIN_COMMA.fullmatch(text) and self.separators.has_only_commas:
            return float(text.replace(",", "."))
        if split_currency(text)[1] not in ("", "$") and self.separators.currencies[1:]:
            raise InputError(
                msg(
                    "The table mixes currencies ({names}). Give every amount in one.",
                    names=self.separators.currencies,
                )
            )
        mark = None
        if doubtful := doubtful_mark(text):
            mark = self.separators.decimal_mark(text, decimal_comma=self.decimal_comma)
        has_point = self.decimal_comma and "." in text and is_number(text)
        if has_point and mark != "," and not is_grouped(text):
            raise InputError(
                msg('"{text}" has a point, but the table uses decimal commas.', text=text)
            )
        is_unsure = mark == doubtful == "." and self.separators.may_be_thousands(text, most)
        if doubtful and (mark is None or is_unsure):
            raise ambiguous_number(text)
        return parse_number(text, mark)


class RowProblems(Problems):
    """Stops the reading once there are many."""

    def add(self, place: object, problem: Message) -> None:
        super().add(place, problem)
        self._stop_if_many()

    @contextmanager
    def gather(self, place: object = None) -> Iterator[None]:
        with super().gather(place):
            yield
        self._stop_if_many()

    def _stop_if_many(self) -> None:
        if len(self.found) >= MOST_PROBLEMS:
            raise InputError(*self.found, msg("The rows after these were not checked.")) from None


def read_table(path: Path, size: Size = TABLE) -> Table:
    return parse_table(read_bytes(path, size.bytes), path, size)


def read_sheets(path: Path, size: Size) -> list[Table]:
    """Each sheet of a workbook that has data, or else the one table of a text file."""
    if not is_workbook(content := read_bytes(path, size.bytes)):
        return [parse_table(content, path, size)]
    sheets = sheets_of(content, path, size.cells).values()
    return [_sheet_table(sheet, path) for sheet in sheets]


def named_tables(content: bytes, path: Path, size: Size) -> dict[str, Table]:
    """Each sheet of a workbook that has rows, by its name; or a text's one table, by its file's."""
    if not is_workbook(content):
        return {path.name: parse_table(content, path, size)}
    sheets = sheets_of(content, path, size.cells)
    return {name: own for name in sheets if (own := _sheet_table(sheets[name], path)).rows}


def parse_table(content: bytes, path: Path, size: Size = TABLE) -> Table:
    if not is_workbook(content):
        text = decode(content, path)
        if text[:100].lstrip().startswith("<") and _MARKUP.search(text, 0, 4000):
            problem = msg(
                "This is a web page or a spreadsheet in XML, whatever its extension. Open it in a "
                "spreadsheet program, and save it as xlsx or CSV."
            )
            raise InputError(at(path, problem))
        return table_in(lines_of(text, path, size.lines), path, size)
    sheets = sheets_of(content, path, size.cells)
    tables = {name: _sheet_table(sheet, path) for name, sheet in sheets.items()}
    chosen = [name for name, table in tables.items() if not _is_notes(table)] or list(tables)
    if chosen[1:]:
        problem = msg(
            "The workbook has several sheets with data ({names}). Save the table on its own.",
            names=tuple(chosen),
        )
        raise InputError(at(path, problem))
    for name in (name for name in tables if name not in chosen):
        note_unused("key", name, msg("This sheet holds notes, and no table."), path.name)
    if not chosen:
        raise InputError(at(path, EMPTY))
    return _filled(tables[chosen[0]])


def _is_notes(table: Table) -> bool:
    """A few lines of text, or of labels with a value each, as on a cover sheet."""
    rows = ([cell for cell in row.cells if cell] for row in table.rows)
    return len(table.rows) <= _MOST_NOTES and all(
        len(cells) <= 2 and not is_number(cells[0]) for cells in rows
    )


def _sheet_table(sheet: Sheet, path: Path) -> Table:
    return _with_numbered_titles(replace(_table(sheet.rows, path), copied=sheet.copied))


def table_in(lines: Sequence[str], path: Path, size: Size) -> Table:
    delimiter = delimiter_of(lines)
    table = _table(cells_of(lines, delimiter, size.cells, path), path)
    commas = (cell for row in table.rows for cell in row.cells if "," in cell)
    table = replace(table, decimal_comma=any(map(needs_decimal_comma, commas)), delimiter=delimiter)
    return _filled(table if delimiter == ALIGNED else _with_numbered_titles(table))


def _filled(table: Table) -> Table:
    if not table.rows:
        raise InputError(at(table.name, EMPTY))
    return table


def _table(numbered: Numbered, path: Path) -> Table:
    rows: list[Row] = []
    comments: list[Row] = []
    for line, cells in numbered:
        joined = "".join(cells)
        if " " in joined or not (joined.isascii() and joined.isprintable()):
            cells = [tidy(cell).strip("\u200b\ufeff ") for cell in cells]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            (comments if _is_comment(cells) else rows).append(Row(line, tuple(cells)))
    return Table(str(path), tuple(rows), False, tuple(comments))


def _is_comment(cells: list[str]) -> bool:
    """A spreadsheet's error, or a member named "#3", starts with the same mark."""
    if not cells[0].startswith("#"):
        return False
    numbered = len(cells) > 1 and re.fullmatch(r"#(\d+|#+)", cells[0])
    return not (numbered or SHEET_ERROR.fullmatch(cells[0]))


def _with_numbered_titles(table: Table) -> Table:
    """A lone # above the numbers of the rows starts their titles, and no comment."""
    top = table.rows[:MOST_TITLE_ROWS]
    first = next((row for row in top if row.cells[0].isdecimal()), NO_ROW)
    above = [
        row
        for row in table.comments
        if row.line < first.line and row.cells[0] == NUMBERING and row.cell(1)
    ]
    if not above or len(above[-1].cells) < len(first.cells):
        return table
    index = sum(row.line < above[-1].line for row in top)
    if any(row.cells[0] for row in top[index:] if row.line < first.line):  # titles of its own
        return table
    rows = (*table.rows[:index], above[-1], *table.rows[index:])
    return replace(table, rows=rows, comments=tuple(r for r in table.comments if r != above[-1]))
