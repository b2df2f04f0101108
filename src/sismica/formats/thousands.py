"""Columns in which 1.700 may well be 1700, though nothing in their table proves it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from sismica.units import decimal_mark_of, doubtful_mark, split_quantity

_LEAST_JUMP = 10  # between a whole number of a column and its least one, read with decimals


@dataclass(frozen=True, slots=True)
class UnprovenColumn:
    """One that holds only whole numbers, and numbers such as 1.700."""

    doubtful: frozenset[str]
    least: float  # of the doubtful numbers, read with decimals
    greatest: float
    greatest_whole: int | None
    is_padded: bool  # it has 1.700 beside 900, where a program would write 1.7, or else 900.000

    @property
    def jumps(self) -> bool:
        """As 900 and 1.700 do, if the point is decimal."""
        return (self.greatest_whole or 0) > _LEAST_JUMP * self.least


def unproven_columns(rows: Sequence[Sequence[str]]) -> Iterator[UnprovenColumn]:
    for index in range(max(map(len, rows), default=0)):
        if found := _unproven(row[index] for row in rows if index < len(row)):
            yield found


def _unproven(cells: Iterable[str]) -> UnprovenColumn | None:
    doubtful, wholes = set[str](), set[str]()
    for cell in cells:
        if not (bare := cell.lstrip("+-"))[:1].isdecimal() and not bare.startswith((".", ",")):
            continue
        if not bare.isdecimal():
            cell = split_quantity(cell)[0]
        if (bare := cell.lstrip("+-")).isdecimal():
            wholes.add(bare[:15])
        elif doubtful_mark(cell) and bare.replace(".", "").isdecimal():
            doubtful.add(cell)
        elif decimal_mark_of(cell):
            return None
    if not doubtful:
        return None
    sizes = [abs(float(each)) for each in doubtful]
    return UnprovenColumn(
        frozenset(doubtful),
        min(sizes),
        max(sizes),
        max(map(int, wholes), default=None),
        bool(wholes) and any(each.endswith("0") for each in doubtful),
    )
