"""Bare numbers above the samples that describe them: their count, and perhaps their step."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import takewhile

from sismica.formats.records import fields
from sismica.formats.records.reading import SHORTEST_STEP, Given
from sismica.formats.records.statements import USUAL_STEPS, Statement
from sismica.formats.tables import Row, Table
from sismica.language import Message, msg

_MOST_ROWS = 6
_JUDGED = 12  # rows that show how the samples start
_LEAST_COUNT = 10


@dataclass(frozen=True, slots=True)
class Preamble:
    rows: int = 0
    statements: list[Statement] = field(default_factory=list)
    warnings: list[Message] = field(default_factory=list)


@dataclass(frozen=True, slots=True)
class _Samples:
    """What the samples look like, by which a number above them may stand out."""

    width: int
    decimals: int | None  # if nearly all are printed with the same
    has_decimals: bool
    start: list[list[float]]

    def differ_in_print(self, texts: Sequence[str]) -> bool:
        if len(texts) != self.width:
            return True
        if self.decimals is not None:
            return all(_decimals(text) != self.decimals for text in texts)
        return False

    def dwarfed_by(self, value: float, column: int) -> bool:
        near = [abs(row[column]) for row in self.start if column < len(row)]
        return value > 4 * max(near, default=0)


def find_preamble(table: Table, given: Given) -> Preamble:
    """`table` starts at its first row of numbers. Rows of titles may follow a preamble."""
    rows = table.rows
    if len(rows) < _LEAST_COUNT:
        return Preamble()
    top = [_texts(row) for row in rows[:_MOST_ROWS]]
    samples = _look_at(rows)
    size = _rows_with_a_count(rows, top, samples)
    if size:
        count = _count_in(top[:size], rows[size:], samples)
        # A count that is over by one would make a sample of the step under it.
        under = (top[size] if top[size:] else None) or []
        size += len(under) == 1 and samples.differ_in_print(under) and _is_step(_value(under[0]))
        return _described(top[:size], count)
    if found := _with_another_count(top, len(rows), samples):
        return found
    first = top[0] or []
    values = list(map(_value, first))
    is_step = len(first) == 1 and (values[0] in USUAL_STEPS or values[0] == given.dt)
    if is_step and samples.decimals is not None and samples.differ_in_print(first):
        return _described(top[:1], None)
    stands_out = any(
        _may_count(value) and samples.dwarfed_by(value, index) for index, value in enumerate(values)
    )
    if len(first) == samples.width and (
        stands_out or (is_step and samples.dwarfed_by(values[0] / 2, 0))
    ):
        problem = msg(
            'Line {line}, "{text}", is read as a sample, but is unlike those that follow. If it '
            "is their count or their step, delete it.",
            line=rows[0].line,
            text=" ".join(first),
        )
        return Preamble(warnings=[problem])
    return Preamble()


def _with_another_count(
    top: Sequence[list[str] | None], rows: int, samples: _Samples
) -> Preamble | None:
    """A whole number where samples have decimals is a count, even if it is not theirs."""
    odd = list(takewhile(lambda texts: texts and samples.differ_in_print(texts), top))
    first = top[0] or []
    if not odd and len(first) == 1 and samples.dwarfed_by(_value(first[0]), 0):
        odd = [first]
    wholes = [_value(text) for texts in odd for text in texts or () if not _decimals(text)]
    if not (samples.has_decimals and (counts := list(filter(_may_count, wholes)))):
        return None
    return _described(odd, round(min(counts, key=lambda count: abs(count - rows))))


def _may_count(value: float) -> bool:
    return value.is_integer() and value >= _LEAST_COUNT


def _texts(row: Row) -> list[str] | None:
    """Its numbers, or None if it has anything else."""
    cells = (re.sub(r"[,;]" if "." in cell else r";|,$", " ", cell) for cell in row.cells)
    texts = [text for cell in cells for text in fields.split(cell)]
    return texts if all(fields.real_or_none(text) is not None for text in texts) else None


def _value(text: str) -> float:
    return fields.real_or_none(text) or 0.0


def _decimals(text: str) -> int:
    return len(match[1]) if (match := re.search(r"[.,](\d*)", text)) else 0


def _is_step(value: float) -> bool:
    return SHORTEST_STEP <= value <= 0.1 and abs(1 / value - round(1 / value)) < 0.01 / value**0.5


def _look_at(rows: Sequence[Row]) -> _Samples:
    body = rows[min(_MOST_ROWS, len(rows) // 2) :]
    spread = [texts for row in body[:: len(body) // 60 + 1] if (texts := _texts(row))] or [["0"]]
    decimals = Counter(_decimals(text) for texts in spread for text in texts)
    ((usual, times),) = decimals.most_common(1)
    start = (_texts(row) or [] for row in rows[2 : 2 + _JUDGED])
    return _Samples(
        width=Counter(map(len, spread)).most_common(1)[0][0],
        decimals=usual if times > 0.98 * decimals.total() else None,
        has_decimals=2 * decimals[0] < decimals.total(),
        start=[list(map(_value, texts)) for texts in start],
    )


def _count_in(
    top: Sequence[list[str] | None], rows: Sequence[Row], samples: _Samples
) -> int | None:
    """A number that counts the rows, the values or the pairs, and that is not like a sample."""
    total = (len(rows) - 1) * samples.width + len(_texts(rows[-1]) or ())
    for texts in filter(None, top):
        for index, value in enumerate(map(_value, texts)):
            if value >= _LEAST_COUNT and value in (len(rows), total, total / 2):
                column = min(index, samples.width - 1)
                is_whole = samples.has_decimals and not _decimals(texts[index])
                if is_whole or samples.differ_in_print(texts) or samples.dwarfed_by(value, column):
                    return round(value)
    return None


def _rows_with_a_count(
    rows: Sequence[Row], top: Sequence[list[str] | None], samples: _Samples
) -> int:
    for size in range(1, len(top) + 1):
        if _count_in(top[:size], rows[size:], samples) is None or None in top[size:]:
            continue
        # The last must be no sample, or a count that is short by one would take one away.
        last = top[size - 1]
        values = list(map(_value, last or ()))
        if last is None or (any(values) and samples.differ_in_print(last)):
            return size
        if all(_is_step(v) or (v.is_integer() and v > 0) for v in values):
            return size
        if _count_in([last], rows[size:], samples):
            return size
    return 0


def _described(top: Sequence[list[str] | None], count: int | None) -> Preamble:
    texts = [text for row in top for text in row or ()]
    line, values = " ".join(texts), list(map(_value, texts))
    statements = [] if count is None else [Statement("count", line, count)]
    meanings = [] if count is None else [msg("a count of {count} samples", count=count)]
    if len(steps := set(filter(_is_step, values))) == 1:
        statements.append(Statement("step", line, step := steps.pop()))
        meanings.append(msg("a step of {step} s", step=f"{step:g}"))
    problem = msg(
        'The numbers above the samples, "{text}", are not read as samples. They are taken to '
        "state: {meanings}.",
        text=line,
        meanings=tuple(meanings),
    )
    return Preamble(len(top), statements, [problem])
