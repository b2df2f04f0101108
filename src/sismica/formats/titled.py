"""A table whose columns are found by their titles, in English or Spanish."""

import re
from collections.abc import Sequence
from contextlib import suppress
from math import inf, nan

import numpy as np

from sismica.arrays import Floats
from sismica.errors import InputError, at, located
from sismica.formats.headings import (
    Titles,
    bare_unit,
    column_of,
    find_columns,
    is_units_row,
    percentage,
    single_columns,
    split_title,
)
from sismica.formats.tables import EMPTY, MOST_TITLE_ROWS, NO_ROW, UNTITLED, RowProblems, Table
from sismica.language import msg
from sismica.units import (
    PERCENT,
    RATIO,
    Kind,
    is_unit,
    require_plausible,
    split_quantity,
    unit_size,
)

_NOT_PLAIN = re.compile(r"[^0-9.eE+-]")
_SURE_POINT = re.compile(r"\.(?!\d{3}(?: |$))|(?<!\d)0\.")  # unlike that of 1.700


def header_of(table: Table, titles: Titles, required: Sequence[str]) -> int | None:
    rows = table.rows[:MOST_TITLE_ROWS]
    return next(
        (i for i, row in enumerate(rows) if find_columns(row, titles).keys() >= set(required)), None
    )


class Titled:
    def __init__(self, table: Table, titles: Titles, required: Sequence[str]) -> None:
        if (index := header_of(table, titles, required)) is None:
            problem = msg("The table needs a row of titles with {names}.", names=tuple(required))
            raise InputError(at(table.name, problem))
        self.table, self.header, self.rows = table, table.rows[index], table.rows[index + 1 :]
        with located(table.place(self.header)):
            self.columns = single_columns(find_columns(self.header, titles))
        self._units = NO_ROW
        if self.rows and is_units_row(self.rows[0]):
            self._units, self.rows = self.rows[0], self.rows[1:]
        if not self.rows:
            raise InputError(at(table.name, EMPTY))
        width = len(self.header.cells)
        if long := next((row for row in self.rows if len(row.cells) > width), None):
            raise InputError(at(table.place(long), UNTITLED))

    def series(self, pattern: str) -> list[tuple[float, str]]:
        """The columns whose titles hold a number, as "T0.5" does: by that number, with a key."""
        found: dict[float, list[int]] = {}
        for index, title in enumerate(self.header.cells):
            if match := re.fullmatch(pattern, split_title(title)[0]):
                found.setdefault(float(match[1].replace(",", ".")), []).append(index)
        keys = {number: self.header.cells[indices[0]] for number, indices in found.items()}
        with located(self.table.place(self.header)):
            self.columns |= single_columns({keys[number]: found[number] for number in found})
        return sorted(keys.items())

    def texts(self, key: str) -> list[str]:
        index = self.columns.get(key)
        return [""] * len(self.rows) if index is None else [row.cell(index) for row in self.rows]

    def names(self, key: str) -> list[str]:
        """Texts that group the rows, and so are in every row or in none."""
        if any(texts := self.texts(key)) and "" in texts:
            problem = msg("It is empty. Repeat it in every row, and merge no cells.")
            raise InputError(at(self.table.place(self.rows[texts.index("")]), at(key, problem)))
        return texts

    def numbers(
        self,
        key: str,
        low: float = -inf,
        high: float = inf,
        kind: Kind = RATIO,
        usual: str | None = None,
        *,
        blanks: bool = False,
        absent: float = nan,
    ) -> Floats:
        """In SI, as are the limits. A blank, if allowed, is NaN.

        Args:
            usual: The unit of a column that states none. Without it, the column must.
            absent: The value of every row, if there is no such column.
        """
        if key not in self.columns:
            return np.full(len(self.rows), absent)
        texts = self.texts(key)
        most, problems = max(abs(low), abs(high)), RowProblems()
        values, sizes = self._parsed(key, texts, kind, blanks, most, usual)
        with located(column_of(self.table.name, key)), np.errstate(over="ignore"):
            bare = np.isnan(sizes) & ~np.isnan(values)
            if bare.any():
                sizes[bare] = self._size(key, kind, usual, values[bare])
            values *= sizes
        for index in np.flatnonzero((values < low) | (values > high) | np.isinf(values)):
            with problems.gather(self.table.place(self.rows[index])), located(key):
                require_plausible(float(values[index]), kind, low, high, texts[index])
        problems.raise_any()
        return values

    def _parsed(
        self,
        key: str,
        texts: Sequence[str],
        kind: Kind,
        blanks: bool,
        most: float,
        usual: str | None,
    ) -> tuple[Floats, Floats]:
        """The numbers, and the size of the unit that each has in its own cell, or else NaN."""
        sizes, own = np.full(len(texts), nan), PERCENT if kind is RATIO else kind
        other_marks = self.table.decimal_comma or self.table.separators.groups_with_points
        spaced = " ".join(texts)
        other_marks = other_marks or ("." in spaced and not _SURE_POINT.search(spaced))
        if not (other_marks or _NOT_PLAIN.search("".join(texts))):
            with suppress(ValueError):  # which the slow way explains
                return np.fromiter(map(float, texts), np.float64, len(texts)), sizes
        values, problems = np.full(len(texts), nan), RowProblems()
        titled = self._unit(key) or usual or ""
        bare_most = most / unit_size(titled, own) if is_unit(titled, own) else most
        for index, text in enumerate(texts):
            try:
                number, unit = split_quantity(text)
                if unit and is_unit(unit, own):
                    sizes[index] = size = unit_size(unit, own)
                    values[index] = self.table.number(number, most / size)
                elif text or not blanks:
                    values[index] = self.table.number(text, bare_most)
            except InputError as error:
                problems.add(self.table.place(self.rows[index]), at(key, error.problems[0]))
        problems.raise_any()
        return values, sizes

    def _unit(self, key: str) -> str:
        title, below = (row.cell(self.columns[key]) for row in (self.header, self._units))
        return split_title(title)[1] or bare_unit(below)

    def _size(self, key: str, kind: Kind, usual: str | None, values: Floats) -> float:
        title, unit = self.header.cell(self.columns[key]), self._unit(key)
        if kind is RATIO:
            return percentage(np.nan_to_num(values).tolist()) if is_unit(unit, PERCENT) else 1.0
        if not (unit := unit or usual or ""):
            raise InputError(
                msg(
                    'Give its unit in the title, as in "{title} ({unit})".',
                    title=title,
                    unit=kind.mks,
                )
            )
        return unit_size(unit, kind)
