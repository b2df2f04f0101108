"""A table whose columns are found by their titles, in English or Spanish."""

from collections.abc import Mapping, Sequence
from math import inf, nan

import numpy as np

from sismica.arrays import Floats
from sismica.errors import InputError, Problems, at, located
from sismica.formats.tables import UNTITLED, Row, Table, is_number, title_and_unit
from sismica.formats.text import fold
from sismica.language import msg
from sismica.units import (
    ACCELERATION,
    DISTANCE,
    FORCE,
    LENGTH,
    RATIO,
    TIME,
    Kind,
    agreed_size,
    require_plausible,
    unit_size,
)

Titles = Mapping[str, str]  # each key, and its other titles with "|" between them

LONGITUDE, LATITUDE = "lon|long|lng|longitud", "lat|latitud"
PERIOD = "t|periodo"
_MOST_TITLE_ROWS = 30
_UNIT_WORDS = ("s", "g", "km", "m", "cm", "mm", "t", "tf", "kn", "deg")


def split_title(title: str) -> tuple[str, str]:
    """The unit may stand in brackets, or end the title as in "depth_km"."""
    name, unit = title_and_unit(title)
    *words, last = name.split() or [""]
    return (" ".join(words), last) if words and not unit and last in _UNIT_WORDS else (name, unit)


def find_columns(row: Row, titles: Titles) -> dict[str, list[int]]:
    names = [split_title(cell)[0] for cell in row.cells]
    found = {
        key: [i for i, name in enumerate(names) if name and name in (fold(key), *others.split("|"))]
        for key, others in titles.items()
    }
    return {key: indices for key, indices in found.items() if indices}


def header_of(table: Table, titles: Titles, required: Sequence[str]) -> int | None:
    rows = table.rows[:_MOST_TITLE_ROWS]
    return next(
        (i for i, row in enumerate(rows) if find_columns(row, titles).keys() >= set(required)), None
    )


class Titled:
    def __init__(self, table: Table, titles: Titles, required: Sequence[str]) -> None:
        if (index := header_of(table, titles, required)) is None:
            raise InputError(
                at(
                    table.name,
                    msg("The table needs a row of titles with {names}.", names=tuple(required)),
                )
            )
        self.table, self.header, self.rows = table, table.rows[index], table.rows[index + 1 :]
        found = find_columns(self.header, titles)
        if twice := [key for key, indices in found.items() if indices[1:]]:
            raise InputError(
                at(
                    table.place(self.header),
                    msg("Two columns hold {name}. Keep one.", name=twice[0]),
                )
            )
        self.columns = {key: indices[0] for key, indices in found.items()}
        self._units = Row(0, ())
        if self.rows and is_units_row(self.rows[0]):
            self._units, self.rows = self.rows[0], self.rows[1:]
        if not self.rows:
            raise InputError(at(table.name, msg("The table is empty.")))
        if long := next(
            (row for row in self.rows if len(row.cells) > len(self.header.cells)), None
        ):
            raise InputError(at(table.place(long), UNTITLED))

    def texts(self, key: str) -> list[str]:
        index = self.columns.get(key)
        return [""] * len(self.rows) if index is None else [row.cell(index) for row in self.rows]

    def unit(self, key: str) -> str:
        index = self.columns[key]
        return split_title(self.header.cells[index])[1] or self._units.cell(index).strip("()[]")

    def size(self, key: str, kind: Kind, usual: str | None) -> float:
        """Of the column's unit. Without a `usual` one, the table must state it."""
        with located(msg("{file}, column {name}", file=self.table.name, name=key)):
            if size := agreed_size(self.unit(key), None, kind):
                return size
            if usual is None:
                raise InputError(
                    msg(
                        'Give its unit in the title, as in "{title} ({unit})".',
                        title=self.header.cells[self.columns[key]],
                        unit=kind.mks,
                    )
                )
        return unit_size(usual, kind)

    def numbers(
        self,
        key: str,
        low: float = -inf,
        high: float = inf,
        kind: Kind = RATIO,
        usual: str | None = None,
        *,
        blanks: bool = False,
    ) -> Floats:
        """In SI, as are the limits. A blank, if allowed, is NaN."""
        size = 1.0 if kind is RATIO or key not in self.columns else self.size(key, kind, usual)
        values, problems = np.full(len(self.rows), nan), Problems()
        for index, text in enumerate(self.texts(key)):
            try:
                if text or not blanks:
                    values[index] = require_plausible(
                        size * self.table.number(text), kind, low, high, text
                    )
            except InputError as error:
                problems.add(self.table.place(self.rows[index]), at(key, error.problems[0]))
                if len(problems.found) > 50:
                    break
        problems.raise_any()
        return values


def is_units_row(row: Row, *, sole: bool = False) -> bool:
    """If `sole`, its first cell too is a unit or empty, and so it is no named row."""
    known = {
        fold(unit) for kind in (ACCELERATION, DISTANCE, FORCE, LENGTH, TIME) for unit in kind.units
    }
    units = [fold(cell.strip("()[]")) in known for cell in row.cells]
    named = sole and row.cell(0).strip("-") and not units[0]
    return any(units) and not (named or any(map(is_number, row.cells)))
