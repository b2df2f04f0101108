"""The free-form lines above a table of samples: which they are, and what they settle together."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import isclose

import numpy as np

from sismica.errors import InputError, at
from sismica.formats.records.grid import with_rows
from sismica.formats.records.qualifiers import unread_qualifier
from sismica.formats.records.reading import (
    COUNTS,
    Given,
    Reading,
    in_gal,
    not_accelerations,
    other_step,
)
from sismica.formats.records.remarks import is_moment, is_value, numeric_columns
from sismica.formats.records.statements import Statement, Subject, statements_in
from sismica.formats.tables import Row, Table
from sismica.language import msg
from sismica.units import ACCELERATION, is_number, unit_size

_MOST_LINES = 500
_ENOUGH_SAMPLES = 8  # rows after which the header is surely over
_SAME_STEP = 0.005  # a step of 1/128 s is printed rounded
_WITH_A_VALUE = ("step", "count", "peak")
_SEPARATORS = re.compile(r"\s*[;\t|]\s*|\s*,\s+|(?<!\b0),\s*|,(?!\d)")


@dataclass(frozen=True, slots=True)
class Header:
    lines: tuple[str, ...] = ()  # in the order of the file, with the comments
    statements: tuple[Statement, ...] = ()

    @classmethod
    def of(cls, lines: Sequence[str]) -> "Header":
        return cls(tuple(lines), tuple(each for line in lines for each in statements_in(line)))

    def about(self, subject: Subject) -> list[Statement]:
        """Those with a label, or else those made in passing."""
        found = [each for each in self.statements if each.subject == subject]
        return [each for each in found if each.labelled] or found

    @property
    def counts(self) -> list[int]:
        return [round(each.number) for each in self.about("count")]

    def adding(self, statements: Sequence[Statement]) -> "Header":
        return replace(self, statements=(*self.statements, *statements))


def split_header(table: Table, lines: Sequence[str]) -> tuple[Table, Header]:
    """The table keeps the rows that may be titles, and loses those that only state something."""

    def text_of(row: Row) -> str:
        return lines[row.line - 1][:500] if lines else "\t".join(row.cells)[:500]

    rows, numeric = table.rows, numeric_columns(table.rows)
    width = Counter(len(row.cells) for row in rows[len(rows) // 2 :][-200:]).most_common(1)[0][0]
    has_decimals = any(re.search(r"[.,]\d", cell) for row in rows[-200:] for cell in row.cells)
    above = {row.line: text_of(row) for row in table.comments[:_MOST_LINES]}
    dropped, samples = set(), 0
    for row in rows[:_MOST_LINES]:
        text = text_of(row)
        is_numbers = all(is_number(cell) for cell in row.cells if cell)
        has_shape = len(row.cells) == width and all(is_number(row.cell(i)) for i in numeric)
        last = max((line for line in above if line < row.line), default=0)
        may_be_values = not samples and last and (is_numbers or not has_shape)
        if may_be_values and (joined := _under_labels(above[last], text)):
            dropped |= {row.line, last}
            above[last] = joined
            continue
        if is_numbers or (has_shape and numeric):
            if (samples := samples + 1) >= _ENOUGH_SAMPLES:
                break
            continue
        found = statements_in(text)
        looks_like_samples = bool(numeric) and all(is_value(row.cell(i)) for i in numeric)
        looks_like_samples &= any(map(is_number, row.cells[:1]))
        # A date on its own, "* Station SCT" or "1985 Michoacán" would pass for a damaged sample.
        is_prose = not samples and (
            is_moment(text.strip(" ,;\t"))
            or re.match(r"\s*\*+\s*[^\W\d]", text)
            or (has_decimals and bool(re.match(r'\s*"?[1-9]\d*[ ,;\t]+[^\W\d]{2}', text)))
        )
        if is_prose or any(_fills_its_line(each, looks_like_samples) for each in found):
            dropped.add(row.line)
        elif looks_like_samples:
            samples += 1
            continue
        above[row.line] = text
    if dropped:
        table = with_rows(table, tuple(row for row in rows if row.line not in dropped))
    return table, Header.of(_with_labels_joined([above[line] for line in sorted(above)]))


def _fills_its_line(statement: Statement, looks_like_samples: bool) -> bool:
    if statement.subject in _WITH_A_VALUE:
        return True
    has_label = statement.labelled and bool(re.search(r"[:=]|^\W*(?i:uni[td])", statement.line))
    return has_label and not looks_like_samples


def _with_labels_joined(lines: Sequence[str]) -> list[str]:
    """For labels and values that are both in comments."""
    joined: list[str] = []
    for line in lines:
        if joined and (both := _under_labels(joined[-1], line)):
            joined[-1] = both
        else:
            joined.append(line)
    return joined


def _under_labels(labels: str, values: str) -> str:
    """Such as "NPTS DT" over "400 0.02", as one line. Empty if they are not that."""
    labels, values = labels.strip(' #%!*,;\t"'), values.strip(' #%!*,;\t"')
    if not labels or re.search(r"\d", re.sub(r"[(\[].*?[)\]]", "", labels)):
        return ""
    if any(each.subject == "unit" for each in statements_in(labels)):
        return ""
    if any(each.labelled for each in statements_in(values)):  # a line with labels of its own
        return ""
    parts = _SEPARATORS.split(values)
    parts = parts if parts[1:] else values.split()
    for names in (_SEPARATORS.split(labels), re.split(r"\s{2,}", labels), labels.split(), [labels]):
        if len(names) != len(parts):
            continue
        pairs = [f"{name.rstrip(':= ')}: {part}" for name, part in zip(names, parts, strict=True)]
        stating = [
            any(each.subject in ("step", "count", "unit") and each.labelled for each in found)
            for found in map(statements_in, pairs)
        ]
        # A row of titles has one such label at most, as in "dt, acceleration".
        is_text = not all(map(is_number, parts))
        if all(stating) or sum(stating) > 1 or (is_text and any(stating) and _is_bare(labels)):
            return "; ".join(pairs)
    return ""


def _is_bare(labels: str) -> bool:
    return not re.search("[:=]", labels) and not statements_in(labels)


def require_accelerations(header: Header, reading: Reading, *, titled: bool = False) -> None:
    """`titled` says that the titles of the channels call them accelerations."""
    others = header.about("other quantity")
    for_it = [*header.about("acceleration"), *header.about("unit")]
    for_it = [each for each in for_it if each.text != COUNTS]
    if not others or any(each.line == others[0].line for each in for_it):
        return
    if titled and not others[0].labelled:
        return
    problem = not_accelerations(others[0].line)
    if others[0].labelled and not for_it:
        raise InputError(problem)
    if others[0].labelled or not for_it:
        reading.objections.append(problem)
    elif not any(each.subject == "unit" for each in for_it):
        doubt = msg(
            'The header also says "{text}". Check that the samples are accelerations.',
            text=others[0].line[:120],
        )
        reading.warnings.append(doubt)


def apply_unit(header: Header, reading: Reading, given: Given) -> None:
    """A unit in a column's own title goes before that of the header."""
    stated = {_unit_size(each): each for each in header.about("unit")}
    if len(stated) > 1:
        stated.pop(None, None)  # the counts that the samples once were
    for each in header.about("unclear"):
        reading.warnings.append(
            msg(
                'The header\'s "{text}" is not understood, and is not applied. Check the units and '
                "the step.",
                text=each.line[:120],
            )
        )
    qualified = dict.fromkeys(each.line for each in header.about("qualified unit"))
    reading.warnings += map(unread_qualifier, qualified)
    if not stated:
        return
    typed = _size_of(given.units) if given.units else 0
    if all(reading.units):
        titled = {_size_of(unit) for unit in reading.units if unit != COUNTS}
        first = next(iter(stated.values()))
        is_sure = first.labelled or first.number != 1
        if is_sure and titled and None not in stated and not titled & stated.keys():
            reading.objections.append(
                msg(
                    'The header says "{text}", but the titles, which are followed, say {units}.',
                    text=first.line[:120],
                    units=tuple(dict.fromkeys(reading.units)),
                )
            )
        return
    if len(stated) > 1:
        several = msg(
            "The header names several units ({units}).",
            units=tuple(s.text for s in stated.values()),
        )
        if typed not in stated:
            raise InputError(several, msg("Say which of them holds with --units."))
        reading.warnings.append(several)
        reading.needs.add("units")
        stated = {typed: stated[typed]}
    (statement,) = stated.values()
    if statement.text == COUNTS and not statement.labelled and given.sensitivity is None:
        reading.objections.append(
            msg(
                'The header says "{text}", so the samples may be in counts. If so, give '
                "--sensitivity.",
                text=statement.line[:120],
            )
        )
        return
    size = _unit_size(statement)
    if given.units and size == typed:  # "mg" for "milésimas de g"
        statement = replace(statement, number=1.0, text=given.units)
    if size and typed and not statement.labelled and _size_of(statement.text) != typed:
        differs = msg(
            "The file is in {stated}, not in {typed}.", stated=statement.text, typed=given.units
        )
        reading.objections.append(at(f'"{statement.line[:120]}"', differs))
        return
    if statement.number != 1:
        reading.notes.append(
            msg(
                'By "{text}", the samples are in units of {factor} {unit}.',
                text=statement.line[:120],
                factor=f"{statement.number:g}",
                unit=statement.text,
            )
        )
    reading.values = reading.values * [1.0 if unit else statement.number for unit in reading.units]
    reading.units = [unit or statement.text for unit in reading.units]


def _unit_size(statement: Statement) -> float | None:
    if statement.text == COUNTS:
        return None
    return _size_of(statement.text, statement.number)


def _size_of(unit: str, factor: float = 1.0) -> float:
    """Rounded, so that two wordings of one unit compare equal."""
    return float(f"{factor * unit_size(unit, ACCELERATION):.10g}")


def apply_step(header: Header, reading: Reading, given: Given) -> None:
    """A time column goes before the header."""
    if not (stated := header.about("step")):
        return
    # Of two spellings of one step, that with more figures comes from the rate, and is exact.
    steps = sorted((each.number for each in stated), key=lambda step: -len(repr(step)))
    known, text = reading.dt or given.dt, stated[0].line[:120]
    agrees = known is not None and any(isclose(s, known, rel_tol=_SAME_STEP) for s in steps)
    resampled = [
        each.line[:120]
        for each in header.about("resampling")
        if not isclose(each.number, steps[0], rel_tol=_SAME_STEP)
    ]
    if reading.dt is not None:
        if not agrees:
            (
                reading.objections if stated[0].labelled and not resampled else reading.warnings
            ).append(
                msg(
                    'The header says "{text}", but the time column, which is followed, has a step '
                    "of {step} s.",
                    text=text,
                    step=f"{reading.dt:g}",
                )
            )
    elif any(not isclose(step, steps[0], rel_tol=_SAME_STEP) for step in steps):
        several = msg(
            "The header names several time steps ({steps} s).",
            steps=tuple(dict.fromkeys(f"{step:g}" for step in steps)),
        )
        if not agrees:
            raise InputError(several, msg("Say which of them holds with --dt."))
        reading.warnings.append(several)
    elif resampled:
        reading.dt = known or steps[0]
        reading.needs.add("dt")
        if not (
            agrees or any(_lasts(each, reading, reading.dt) for each in header.about("duration"))
        ):
            reading.warnings.append(
                msg(
                    'The header says "{text}" and also "{resampled}", so that step may be the one '
                    "before resampling. The samples are read at {step} s. If that is wrong, give "
                    "their step with --dt.",
                    text=text,
                    resampled=resampled[0],
                    step=f"{reading.dt:g}",
                )
            )
    elif agrees:
        reading.dt = known
        if known not in steps:
            reading.needs.add("dt")
    elif known is not None and not stated[0].labelled:
        reading.objections.append(at(f'"{text}"', other_step(steps[0], known)))
    else:
        reading.dt = steps[0]
        if not stated[0].labelled:
            reading.warnings.append(
                msg('The time step is taken from "{text}". Check it.', text=text)
            )


def _lasts(duration: Statement, reading: Reading, step: float) -> bool:
    """A duration is often rounded to the second, and may leave out the last step."""
    slack = max(2 * step, 0.02 * duration.number, 1.0 if duration.number.is_integer() else 0.1)
    return abs(len(reading.values) * step - duration.number) <= slack


def compare_duration(header: Header, reading: Reading, given: Given) -> None:
    """It may be that of the earthquake, so it only overrules --dt beside a count that holds."""
    stated, step = header.about("duration"), reading.dt or given.dt
    if not (stated and step) or any(_lasts(each, reading, step) for each in stated):
        return
    count = len(reading.values)
    is_sure = reading.dt is None and count in header.counts
    (reading.objections if is_sure else reading.warnings).append(
        msg(
            'The header says "{text}", but {count} samples at {step} s last {duration} s. Check '
            "the step, and that the record is whole.",
            text=stated[0].line[:120],
            count=count,
            step=f"{step:g}",
            duration=f"{count * step:g}",
        )
    )


def apply_component(header: Header, reading: Reading) -> None:
    names = {each.text for each in header.about("component")}
    if len(names) == 1 and reading.names == [""]:
        reading.names = list(names)


def compare_peaks(header: Header, reading: Reading, given: Given) -> None:
    """Only a gross gap counts, since the samples may have been scaled or filtered since."""
    units = [unit or given.units or "" for unit in reading.units]
    stated = [each for each in header.about("peak") if each.number]
    if not stated or not all(units) or COUNTS in units or given.sensitivity is not None:
        return
    peaks = list(map(in_gal, np.abs(reading.values).max(axis=0).tolist(), units))
    if not any(0.5 < peak / each.number < 2 for peak in peaks for each in stated):
        reading.warnings.append(
            msg(
                'The samples peak at {peak} cm/s², but the header says "{text}". Check the units.',
                peak=max(peaks),
                text=stated[0].line[:120],
            )
        )
