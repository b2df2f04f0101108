"""Columns of dates, clock times or remarks, which may stand beside the samples."""

import re
from collections import Counter
from collections.abc import Container, Sequence
from dataclasses import dataclass, replace
from math import nan

import numpy as np

from sismica.arrays import Floats
from sismica.formats.records import fields
from sismica.formats.tables import Row, Table

_DATE = r"\d{1,4}[-/][^\W_]{1,10}[-/]\d{1,4}|\d{1,2}\.\d{1,2}\.\d{4}"
_CLOCK = r"(\d{1,2}):(\d\d):(\d\d(?:[.,]\d+)?) ?(?:Z|UTC|[-+]\d\d:?\d\d|[ap][. m]+)?"
_MOMENT = re.compile(rf"{_DATE}|(?:(?:{_DATE})[ T])?{_CLOCK}", re.IGNORECASE)
is_moment = _MOMENT.fullmatch
_STARTS_A_NUMBER = re.compile(r"[-+(]?[.,]?\d")
_JUDGED = 200
_HALF_DAY = 43_200.0


@dataclass(frozen=True, slots=True)
class Remarks:
    titles: tuple[str, ...] = ()
    clocks: tuple[Floats, ...] = ()  # seconds, of each column that tells the samples apart
    constants: tuple[str, ...] = ()  # "title: text" of each column that never changes


def without_remarks(table: Table) -> tuple[Table, Remarks]:
    numeric = numeric_columns(table.rows)
    starts = (i for i, row in enumerate(table.rows) if all(is_value(row.cell(j)) for j in numeric))
    if not numeric or (start := next(starts, None)) is None:
        return table, Remarks()
    heading, rows = table.rows[:start], table.rows[start:]
    texts: dict[int, list[str]] = {}
    for row in (row for row in rows if len(row.cells) > len(numeric)):
        for index, cell in enumerate(row.cells):
            if cell and index not in numeric:
                texts.setdefault(index, []).append(cell)
    titles = {i: next(filter(None, (row.cell(i) for row in heading[-2:])), "") for i in texts}
    # A stray word in a row or two is damage, unless its column has a title.
    taken = {
        index: titles[index] or str(index + 1)
        for index, cells in texts.items()
        if (titles[index] or len(cells) == len(rows)) and not any(map(is_value, cells))
    }
    if not taken:
        return table, Remarks()
    kept = (_without(row, taken) for row in table.rows)
    clocks = (_clock(texts[index]) for index in taken if len(texts[index]) == len(rows))
    remarks = Remarks(
        tuple(taken.values()),
        tuple(each for each in clocks if each is not None),
        tuple(f"{title}: {texts[i][0]}" for i, title in taken.items() if len(set(texts[i])) == 1),
    )
    return replace(table, rows=tuple(kept)), remarks


def is_value(cell: str) -> bool:
    """Even one with a slip in it, or what a program prints in place of one."""
    if _STARTS_A_NUMBER.match(cell):
        return not _MOMENT.fullmatch(cell)
    return bool(fields.is_no_value(cell))


def numeric_columns(rows: Sequence[Row]) -> set[int]:
    last = rows[len(rows) // 2 :][-_JUDGED:]
    counts = Counter(i for row in last for i, cell in enumerate(row.cells) if is_value(cell))
    return {index for index, count in counts.items() if 2 * count > len(last)}


def _without(row: Row, taken: Container[int]) -> Row:
    cells = [cell for index, cell in enumerate(row.cells) if index not in taken]
    while cells and not cells[-1]:
        cells.pop()
    return Row(row.line, tuple(cells)) if cells else row  # a row without samples must show


def _clock(cells: Sequence[str]) -> Floats | None:
    def seconds(cell: str) -> float:
        if not ((match := _MOMENT.fullmatch(cell)) and match[1]):
            return nan
        return 3600 * int(match[1]) + 60 * int(match[2]) + float(match[3].replace(",", "."))

    steps = np.diff(list(map(seconds, cells)))
    steps = (steps + _HALF_DAY / 2) % _HALF_DAY - _HALF_DAY / 2  # past noon or midnight
    if 2 * (steps > 0).sum() <= len(steps):
        return None
    return np.append(0.0, np.cumsum(steps)).round(7)
