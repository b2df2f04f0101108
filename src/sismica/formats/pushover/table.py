"""Capacity curves from a table of roof displacement and base shear."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate

import numpy as np

from sismica.arrays import Floats, Indices
from sismica.building.geometry import Axis
from sismica.building.risk import CapacityCurve
from sismica.errors import InputError, at, located
from sismica.formats.headings import bare_unit, is_units_row
from sismica.formats.preamble import require_stated_count, stated_unit, text_of, uncommented
from sismica.formats.pushover.path import capacity_curve
from sismica.formats.pushover.places import is_elsewhere
from sismica.formats.pushover.titles import (
    Column,
    alike_spelt,
    columns_in,
    direction_in,
    role_of,
    words_of,
)
from sismica.formats.scales import scale_warnings
from sismica.formats.tables import MOST_TITLE_ROWS, NO_ROW, Row, Table
from sismica.formats.titled import Titled
from sismica.formats.unread import note_columns
from sismica.language import Message, msg
from sismica.units import FORCE, LENGTH, agreed_size, is_number, is_unit

_KINDS = {"displacement": LENGTH, "shear": FORCE}
_MOST = {"displacement": 20.0, "shear": 1e10}
_SIDEWAYS = 0.2  # of the shear along the push: under this, the other axis was not pushed


def _top(table: Table) -> list[Row]:
    comments = (uncommented(table, row) for row in table.comments[:MOST_TITLE_ROWS])
    return sorted((*table.rows[:MOST_TITLE_ROWS], *comments), key=lambda row: row.line)


def curve_titles(table: Table) -> Row | None:
    """The last row of titles above the numbers, since a heading may use the same words."""
    found = None
    for row in _top(table):
        if found and any(map(is_number, row.cells)):
            break
        found = row if columns_in(row) else found
    return found


class _Sheet:
    def __init__(self, table: Table, header: Row) -> None:
        self.header, self.units = header, NO_ROW
        self.heading = [text_of(row) for row in _top(table) if row.line < header.line]
        rows = [row for row in table.rows if row.line > header.line]
        if rows and is_units_row(rows[0]):
            self.units, *rows = rows
        # A long printout repeats its titles on every page.
        rows = [row for row in rows if row.cells not in (header.cells, self.units.cells)]
        self.table = replace(table, rows=tuple(rows))

    def numbers(self, column: Column, rows: Sequence[Row]) -> Floats:
        """In SI. The shared reader takes the column under a plain title, with its unit."""
        if rows and is_units_row(rows[0]):
            raise InputError(at(self.table.place(rows[0]), msg("Keep one row of units.")))
        titles = [""] * len(self.header.cells)
        unit = self._unit(column)
        titles[column.index] = f"{column.role} ({unit})" if unit else column.role
        table = replace(self.table, rows=(Row(self.header.line, tuple(titles)), *rows))
        most = _MOST[column.role]
        titled = Titled(table, {column.role: ""}, [column.role])
        return titled.numbers(column.role, -most, most, _KINDS[column.role])

    def _unit(self, column: Column) -> str:
        kind, below = _KINDS[column.role], bare_unit(self.units.cell(column.index))
        fitting = {unit for unit in map(bare_unit, self.units.cells) if is_unit(unit, kind)}
        if len(fitting) == 1 and not is_unit(below, kind):
            (below,) = fitting  # between spaces, a column without a unit shifts those after it
        if is_unit(below, kind):
            with located(self.table.place(self.header)):
                agreed_size(column.unit, below, kind)
        return column.unit or below or stated_unit(self.heading, kind)

    def doubts(self, pair: Sequence[Column]) -> Iterator[Message]:
        """What the titles, or the lines above them, say against reading the columns as they are."""
        lines = [line[:200] for line in self.heading]
        for column in pair:
            title = self.header.cell(column.index)
            said = [title] if column.elsewhere else []
            said += (line for line in lines if _places_elsewhere(line, column.role))
            if said and column.role == "shear":
                yield msg(
                    'The table says "{text}", but that shear is taken as the base shear of the '
                    "whole building. If it is not, give the base shear.",
                    text=said[0],
                )
            elif said:
                yield msg(
                    'The table says "{text}", and that displacement is taken as the roof\'s. If it '
                    "is not, give the displacement of the roof.",
                    text=said[0],
                )
        yield from scale_warnings((*(self.header.cell(each.index) for each in pair), *lines))

    def cases(self, column: Column | None) -> dict[str, list[Row]]:
        """The rows of each case, whose name may stand only in its first row."""
        rows = self.table.rows
        typed = [row.cell(column.index) if column else "" for row in rows]
        names = alike_spelt(accumulate(typed, _latest))
        found: dict[str, list[Row]] = {}
        for name, row in zip(names, rows, strict=True):
            found.setdefault(name, []).append(row)
        if 2 * len(found) > len(rows) or not rows:  # the column labels points, and not curves
            return {"": list(rows)}
        return found


def _places_elsewhere(line: str, role: str) -> bool:
    """A heading such as "Cortante del nivel 3 contra desplazamiento" has a part for each axis."""
    parts = map(words_of, re.split(r"(?i)\b(?:vs|versus|contra|against|and|y)\b|[-,;/]", line))
    return any(role_of(part) == role and is_elsewhere(role, part) for part in parts)


def _latest(before: str, name: str) -> str:
    return name or before


def read_curves(table: Table, header: Row, name: str) -> list[CapacityCurve]:
    """One curve for each case, or for each direction that has columns of its own."""
    sheet, columns = _Sheet(table, header), columns_in(header)
    case, step = (next((c for c in columns if c.role == role), None) for role in ("case", "step"))
    with located(table.place(header)):
        pairs = _pairs(columns)
    used = {each.index for each in columns}
    note_columns((title for i, title in enumerate(header.cells) if i not in used), table.name)
    cases, found = sheet.cases(case), []
    for case_name, rows in cases.items():
        paths = {}
        for axis, pair in pairs.items():
            own = _filled(rows, pair) if len(pairs) > 1 else rows
            order = _order(own, step)
            paths[axis] = [sheet.numbers(each, own)[order] for each in pair]
        strongest = max(np.abs(shears).max() for _, shears in paths.values())
        if not strongest and len(cases) > 1:  # a case of gravity alone
            continue
        for axis, (displacements, shears) in paths.items():
            if np.abs(shears).max() >= _SIDEWAYS * strongest:
                direction = axis or (direction_in(case_name) if len(cases) > 1 else None)
                doubts = list(sheet.doubts(pairs[axis]))
                found.append(
                    capacity_curve(case_name or name, direction, displacements, shears, doubts)
                )
    if len(found) == len(cases) == 1:
        with located(table.name):
            require_stated_count(sheet.heading, len(sheet.table.rows))
    if not found:
        raise InputError(at(table.name, msg("No case in the table has any base shear.")))
    return found


def _pairs(columns: Sequence[Column]) -> dict[Axis | None, tuple[Column, Column]]:
    moves, shears = ([each for each in columns if each.role == role] for role in _KINDS)
    pairs: dict[Axis | None, tuple[Column, Column]] = {}
    for move in moves:
        for shear in shears:
            axis = move.direction or shear.direction
            if shear.direction not in (None, axis):
                continue
            # A displacement or a shear without an axis cannot serve two curves.
            if axis in pairs or (pairs and None in (move.direction, shear.direction, *pairs)):
                role = "displacement" if moves[1:] else "shear"
                raise InputError(msg("Two columns hold {name}. Keep one.", name=role))
            pairs[axis] = move, shear
    if not pairs:
        raise InputError(msg("The displacement and the shear are along different axes."))
    return pairs


def _filled(rows: Sequence[Row], pair: Sequence[Column]) -> Sequence[Row]:
    """Of two curves side by side, one may end before the other."""
    filled = (i + 1 for i, row in enumerate(rows) if any(row.cell(each.index) for each in pair))
    return rows[: max(filled, default=0)]


def _order(rows: Sequence[Row], step: Column | None) -> Indices:
    """That of the steps' numbers if each row has its own, since a sheet may have been sorted."""
    steps = [row.cell(step.index) if step else "" for row in rows]
    if all(each.isdecimal() and len(each) < 10 for each in steps) and len(set(steps)) == len(rows):
        return np.argsort([int(each) for each in steps])
    return np.arange(len(rows))
