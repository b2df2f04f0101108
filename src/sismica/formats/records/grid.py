"""The rows of a table of samples as numbers. No row is skipped."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from sismica.arrays import Floats
from sismica.errors import InputError, at
from sismica.formats.delimited import ALIGNED
from sismica.formats.records import fields
from sismica.formats.records.reading import NO_SAMPLES
from sismica.formats.tables import Row, RowProblems, Table
from sismica.language import Message, msg
from sismica.units import needs_decimal_comma

_ABSURD = 1e30  # keeps overflow out of the steps of time


@dataclass(frozen=True, slots=True)
class Grid:
    table: Table  # with a row for each of `values`
    values: Floats
    filled: list[int]  # the columns of the table that most rows fill
    last_line: Floats  # if it is shorter than the others, and so not among `values`
    short_row: Message | None = None  # what is wrong with that line, unless a series ends there

    def regrouped(self, size: int) -> "Grid":
        """With a row for each group of `size` values, such as a time and its sample."""
        if len(self.last_line) % size and self.short_row:
            raise InputError(self.short_row)
        values = np.append(self.values, self.last_line).reshape(-1, size)
        # Some programs fill the last line with zeros.
        in_a_line = len(self.filled) // size
        end = 1 + int(np.flatnonzero(values.any(axis=1)).max(initial=len(values) - in_a_line))
        rows = tuple(self.table.rows[min(i // in_a_line, len(self.values) - 1)] for i in range(end))
        return Grid(replace(self.table, rows=rows), values[:end], self.filled[:size], np.empty(0))


def with_rows(table: Table, rows: tuple[Row, ...]) -> Table:
    """A comma in a header that is gone says nothing of the samples' decimal mark."""
    commas = (cell for row in rows for cell in row.cells if "," in cell)
    decimal_comma = table.decimal_comma and any(map(needs_decimal_comma, commas))
    return replace(table, rows=rows, decimal_comma=decimal_comma)


def with_whole_decimals(table: Table, lines: Sequence[str]) -> Table:
    """One column with decimal commas looks like two of whole numbers, the second never negative."""
    texts = [lines[row.line - 1].strip().strip('"') for row in table.rows] if lines else []
    pattern = re.compile(r"[-+]?\d+(,\d+)?([eE][-+]?\d+)?")
    if not texts or 2 * sum(bool(pattern.fullmatch(t)) and "," in t for t in texts) < len(texts):
        return table
    rows = tuple(Row(row.line, (text,)) for row, text in zip(table.rows, texts, strict=True))
    return replace(table, rows=rows, decimal_comma=any(map(needs_decimal_comma, texts)))


def _field_ends(table: Table, lines: Sequence[str]) -> tuple[int, ...]:
    """Where the fields end, if most rows agree on it."""
    sample = table.rows[:: len(table.rows) // 200 + 1] if lines else ()
    layouts = Counter(
        tuple(match.end() for match in re.finditer(r"\S+", lines[row.line - 1])) for row in sample
    )
    return next((ends for ends, n in layouts.most_common(1) if 2 * n > len(sample)), ())


def _with_fields_parted(table: Table) -> Table:
    """Where values touch in most rows, their signs alone must tell them apart."""
    sample = table.rows[:: len(table.rows) // 200 + 1]
    touching = sum(any(len(fields.split(cell)) > 1 for cell in row.cells) for row in sample)
    if table.delimiter != ALIGNED or 10 * touching < len(sample):
        return table
    rows = (Row(row.line, tuple(fields.split(" ".join(row.cells)))) for row in table.rows)
    return replace(table, rows=tuple(rows))


def read_grid(table: Table, lines: Sequence[str]) -> Grid:
    table = _with_fields_parted(table)
    layouts = Counter(tuple(map(bool, row.cells)) for row in table.rows)
    ((layout, _),) = layouts.most_common(1)
    filled = [index for index, is_filled in enumerate(layout) if is_filled]
    ends, rows, problems = _field_ends(table, lines), [], RowProblems()
    short_row = None
    for row in table.rows:
        cells = [cell for cell in row.cells if cell]
        try:
            if (own := tuple(map(bool, row.cells))) != layout:
                parted = fields.split(lines[row.line - 1], ends) if lines else []
                are_real = bool(parted) and all(map(fields.is_real, parted))
                if are_real and len(parted) == len(filled):
                    cells = parted
                elif (
                    row is table.rows[-1]
                    and own == layout[: len(own)]
                    and len(parted) < len(filled)
                ):
                    cells = parted if are_real else cells
                    problem = fields.wrong_count(len(cells), len(filled)).problems[0]
                    short_row = at(table.place(row), problem)
                else:
                    raise fields.wrong_count(len(cells), len(filled))
            rows.append([_number(cell, table) for cell in cells])
        except InputError as error:
            problems.add(table.place(row), error.problems[0])
    problems.raise_any()
    last_line = np.array(rows.pop() if short_row else [])
    values = np.array(rows)
    absurd = [*(~(np.abs(values) < _ABSURD)).any(axis=1), not (np.abs(last_line) < _ABSURD).all()]
    if any(absurd):
        problem = msg("A value is absurdly large. Mend it: no row is skipped.")
        raise InputError(at(table.place(table.rows[absurd.index(True)]), problem))
    if len(values) < 2:
        raise InputError(short_row or at(table.name, NO_SAMPLES))
    return Grid(replace(table, rows=table.rows[: len(rows)]), values, filled, last_line, short_row)


def _number(text: str, table: Table) -> float:
    if "," in text or table.decimal_comma:
        return table.number(text, most=0)  # samples swing through zero, so a jump tells nothing
    if re.fullmatch(r"0\d+", text):
        raise InputError(
            msg(
                '"{text}" looks like the decimals of a number split at its comma. Separate the '
                "columns with semicolons, or use decimal points.",
                text=text,
            )
        )
    return fields.to_float(text)
