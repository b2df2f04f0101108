"""The names and units that stand above columns of samples."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from sismica.formats.headings import bare_unit, name_and_unit
from sismica.formats.text import fold
from sismica.units import ACCELERATION, LENGTH, TIME, VELOCITY, is_unit

_TIME_TITLES = ("t", "tiempo", "time", "seg", "segundos", "seconds")
_OTHER_TITLES = re.compile(r"(vel|velocidad|velocity|desp|desplazamiento|disp|displacement)\b")


@dataclass(frozen=True, slots=True)
class Title:
    name: str = ""
    unit: str = ""

    @property
    def is_time(self) -> bool:
        return fold(self.name) in _TIME_TITLES and not is_unit(self.unit, ACCELERATION)

    @property
    def is_another_quantity(self) -> bool:
        return is_unit(self.unit, VELOCITY, LENGTH) or bool(_OTHER_TITLES.match(fold(self.name)))


def column_titles(heading: Sequence[Sequence[str]], count: int) -> list[Title]:
    """From the last row before the samples, or from that and a row of units under it."""
    rows = [row for row in heading if re.search(r"\w", "".join(row))]  # without rulers
    units = [""] * count
    if rows and len(stated := _units(rows[-1])) == count:
        units = stated
        rows.pop()
    cells = _grouped(rows[-1], count) if rows else []
    titles = [_title(cell) for cell in cells] if len(cells) == count else [Title()] * count
    return [Title(t.name, t.unit or unit) for t, unit in zip(titles, units, strict=True)]


def _units(row: Sequence[str]) -> list[str]:
    units = [bare_unit(unit) for cell in row for unit in re.split(r"(?<=[)\]]) ", cell)]
    kinds = (ACCELERATION, TIME, VELOCITY, LENGTH)
    return units if all(is_unit(unit, *kinds) for unit in units if unit) else []


def _grouped(cells: Sequence[str], count: int) -> Sequence[str]:
    """Between aligned columns, a title of several words ends at its unit."""
    if len(cells) == count:
        return cells
    parts = (part.strip() for part in re.split(r"(?<=[)\]])", " ".join(cells)))
    return [part for part in parts if name_and_unit(part, ())[1]]


def _title(cell: str) -> Title:
    cell = cell.removeprefix("'")  # which keeps a spreadsheet from taking +V for a formula
    return Title(*name_and_unit(cell, (ACCELERATION, TIME)))
