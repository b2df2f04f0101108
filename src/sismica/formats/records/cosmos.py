"""The COSMOS format, version 1.20: volumes 0, 1 and 2, with one channel or several."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from sismica.errors import InputError, at
from sismica.formats.records import fields, series
from sismica.formats.records.reading import (
    COUNTS,
    MEAN_REMOVED,
    Reading,
    in_gal,
    not_accelerations,
)
from sismica.language import msg

_NAME = "COSMOS"
_TOP = 30
_OPENING = re.compile(r"\(Format v\s?\d+\.\d+ with\s+\d+ text lines\)", re.IGNORECASE)
_INTEGERS = re.compile(r"Integer.header values follow on\s*(\d{1,3})(.*)", re.IGNORECASE)
_REALS = re.compile(r"Real.header values follow on\s*(\d{1,3})(.*)", re.IGNORECASE)
_DATA = re.compile(r"^\s*(\d{1,9})\s[^|]*\bpts\b.*units\s*=\s*([^(,]*)(.*)", re.IGNORECASE)
_UNKNOWN = re.compile(rf"unspecified\s*:\s*(-?\d{{1,9}})\s*,\s*({fields.REAL})", re.IGNORECASE)
_END = re.compile(r"\s*End.of.data", re.IGNORECASE)

# Places in the headers, counted from 1 as the format's tables count them.
_VOLUME, _QUANTITY, _UNIT, _AZIMUTH = 1, 2, 3, 54
_MICROVOLTS_IN_A_COUNT, _RAW_STEP, _VOLTS_IN_A_G, _GAIN, _STEP_IN_MS, _PEAK = 22, 34, 42, 47, 62, 64
_ACCELERATION, _SPECTRA = 1, 3
# The format's codes of units, as a factor and the unit that it leads to.
_UNITS = {
    2: (1.0, "g"),
    4: (1.0, "cm/s2"),
    7: (2.54, "cm/s2"),
    10: (1.0, "gal"),
    11: (1e-3, "g"),
    12: (1e-6, "g"),
    50: (1.0, COUNTS),
}
_DIRECTIONS = {400: "UP", 401: "DOWN", 402: "V", 500: "R", 501: "T", 600: "L", 601: "T"}
_DIRECTIONS |= {700: "H1", 701: "H2"}


@dataclass(frozen=True, slots=True)
class _Block:
    """A channel's header, without the values that it marks as unknown."""

    span: range
    integers: dict[int, float]
    reals: dict[int, float]


def recognises(lines: Sequence[str]) -> bool:
    return any(_OPENING.search(line[:200]) or _INTEGERS.search(line[:200]) for line in lines[:_TOP])


def read(lines: Sequence[str], path: Path) -> Reading:
    blocks = list(_blocks(lines, path))
    titles = [" ".join(lines[block.span.start].partition("(")[0].split()) for block in blocks]
    wanted = list(map(_holds_accelerations, blocks, titles))
    if not any(wanted):
        raise InputError(at(path, not_accelerations(titles[0])))
    kept = [block for block, is_wanted in zip(blocks, wanted, strict=True) if is_wanted]
    reading = series.side_by_side([_channel(lines, block, path) for block in kept], path)
    text = [*lines[kept[0].span.start :][:5], *[""] * 5]
    reading.notes += series.origin_notes(
        (series.STATION, [text[4]]), (series.EARTHQUAKE, [text[1]])
    )
    if any(block.integers.get(_UNIT) == 50 for block in kept) and COUNTS not in reading.units:
        reading.notes.append(MEAN_REMOVED)
    if others := [title for title, is_wanted in zip(titles, wanted, strict=True) if not is_wanted]:
        reading.notes.append(
            msg(
                "Only the accelerations are read, and not: {names}.",
                names=(*dict.fromkeys(others),),
            )
        )
    return reading


def _holds_accelerations(block: _Block, title: str) -> bool:
    if block.integers.get(_VOLUME) == _SPECTRA or re.search("veloc|displ|spectr", title.lower()):
        return False
    return block.integers.get(_QUANTITY, _ACCELERATION) == _ACCELERATION


def _blocks(lines: Sequence[str], path: Path) -> Iterator[_Block]:
    starts = [i for i, line in enumerate(lines) if _OPENING.search(line[:200])] or [0]
    for span in map(range, starts, [*starts[1:], len(lines)]):
        marks = _find(_UNKNOWN, lines, span)
        unknown = {-999.0, *(map(fields.to_float, marks[1].groups()) if marks else ())}
        headers = []
        for pattern, name in ((_INTEGERS, "Integer-header"), (_REALS, "Real-header")):
            if not (found := _find(pattern, lines, span)):
                raise series.damaged_header(path, _NAME, name)
            index, match = found
            rows = range(index + 1, index + 1 + int(match[1]))
            width = series.field_width(match[2].partition("(")[2])
            values = series.read_values(lines, rows, path, width).tolist()
            headers.append({n: v for n, v in enumerate(values, 1) if v not in unknown})
        yield _Block(span, *headers)


def _find(
    pattern: re.Pattern[str], lines: Sequence[str], span: range
) -> tuple[int, re.Match[str]] | None:
    return next(((i, match) for i in span if (match := pattern.search(lines[i][:200]))), None)


def _channel(lines: Sequence[str], block: _Block, path: Path) -> series.Series:
    if not (found := _find(_DATA, lines, block.span)):
        raise series.damaged_header(path, _NAME, "pts, units=")
    index, match = found
    after = range(index + 1, block.span.stop)
    end = next((i for i in after if _END.match(lines[i])), after.stop)
    width = series.field_width(match[3].lower().partition("format")[2])
    values = series.read_values(lines, range(after.start, end), path, width)
    reals, code = block.reals, block.integers.get(_UNIT)
    factor, unit = _UNITS.get(int(code or 0), (1.0, match[2].strip()))
    written = re.match(r"\(\s*(\d+)\s*\)", match[3])
    if code and written and _UNITS.get(int(written[1])) != _UNITS.get(int(code)):
        raise series.damaged_header(path, _NAME, f"units={match[2]}{written[0]}")
    peak = reals.get(_PEAK) if unit != COUNTS and code in _UNITS else None
    if (
        unit == COUNTS
        and len(values)
        and all(map(reals.get, (_MICROVOLTS_IN_A_COUNT, _VOLTS_IN_A_G)))
    ):
        volts_in_a_g = reals[_VOLTS_IN_A_G] * (reals.get(_GAIN) or 1.0)
        factor, unit = 1e-6 * reals[_MICROVOLTS_IN_A_COUNT] / volts_in_a_g, "g"
        values = values - values.mean()
    # Processing may have changed the step, so the recorder's own must fit the stated length.
    raw_step, seconds = reals.get(_RAW_STEP), re.search(r"approx\s*(\d{1,9})", match.string)
    if not (raw_step and seconds and abs(raw_step * int(match[1]) - int(seconds[1])) <= 1):
        raw_step = None
    return series.Series(
        _name(block.integers.get(_AZIMUTH)),
        values * factor,
        unit,
        reals[_STEP_IN_MS] / 1000 if _STEP_IN_MS in reals else raw_step,
        declared_count=int(match[1]),
        declared_peak=None if peak is None else in_gal(peak * factor, unit),
    )


def _name(code: float | None) -> str:
    if code is None:
        return ""
    return f"{code:03.0f}" if 0 <= code <= 360 else _DIRECTIONS.get(round(code), "")
