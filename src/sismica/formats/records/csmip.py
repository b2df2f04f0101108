"""Volumes 1 and 2 of California's CSMIP format, which Chile's RENADIC also writes."""

import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from sismica.arrays import Floats
from sismica.errors import InputError, at
from sismica.formats.records import fields, series
from sismica.formats.records.reading import Reading, in_gal
from sismica.language import msg

_NAME = "CSMIP"
_TOP = 30
_REAL = fields.REAL
_OPENING = re.compile(r"\s*(un)?corrected accelerogram", re.IGNORECASE)
_END = re.compile(r"\s*/&")
_CHANNEL = re.compile(r"^\s*chan\s+\d+\s*:\s*(\S+)", re.IGNORECASE)
_VOLUME_2 = re.compile(
    rf"^\s*(\d{{1,9}}) points of acc\w* data equally spaced at\s*({_REAL})\s*sec(.*)", re.IGNORECASE
)
_VOLUME_1 = re.compile(
    rf"^\s*(\d{{1,9}}) accelerogram points at\s*({_REAL})\s*pts/sec(.*)", re.IGNORECASE
)
_OTHER_SERIES = re.compile(r"\s*\d+ points of (veloc|displ)", re.IGNORECASE)
_UNIT = re.compile(r"(?:units\s*(?:of|:)|\bin(?! units))\s*([a-z][\w/]*)", re.IGNORECASE)
_PAIRS = re.compile(r"no\. of points\s*=\s*(\d{1,9})", re.IGNORECASE)
_UNIT_OF_PAIRS = re.compile(r"are sec and g(/10)?\b", re.IGNORECASE)
_PEAK_IN_GAL = re.compile(rf"peak acceleration\s*=\s*({_REAL})\s*cm/sec", re.IGNORECASE)
_PEAK_IN_G = re.compile(rf"\bmax\s*=\s*({_REAL})\s*g\b", re.IGNORECASE)
_LINES_ABOVE_PAIRS, _PAIR_WIDTH = 27, 7
_ROUNDED_OFF = 0.5  # cm/s², in a peak with three decimals of g


def recognises(lines: Sequence[str]) -> bool:
    top = [line[:200] for line in lines[:_TOP]]
    return any(map(_OPENING.match, top)) and any(map(_CHANNEL.match, top))


def read(lines: Sequence[str], path: Path) -> Reading:
    ends = [i for i, line in enumerate(lines) if _END.match(line)]
    channels, first = [], None
    for start, end in zip([0, *(i + 1 for i in ends)], [*ends, len(lines)], strict=True):
        opening = next((i for i in range(start, end) if _OPENING.match(lines[i])), None)
        if opening is not None:
            channels.append(_channel(lines, range(opening, end), path))
            first = opening if first is None else first
    reading = series.side_by_side(channels, path)
    text = [line for line in lines[first:][:7] if re.match(r"\s*(station|rcrd of)", line, re.I)]
    reading.notes += (" ".join(line[:200].split()) for line in text)
    return reading


def _channel(lines: Sequence[str], span: range, path: Path) -> series.Series:
    top = [line[:200] for line in lines[span.start : span.stop][: 2 * _TOP]]

    def find(pattern: re.Pattern[str]) -> re.Match[str] | None:
        return next(filter(None, map(pattern.search, top)), None)

    name = match[1] if (match := find(_CHANNEL)) else ""
    name = name.zfill(3) if name.isdecimal() else name
    peak, slack = None, 0.0
    if match := find(_PEAK_IN_GAL):
        peak = fields.to_float(match[1])
    elif match := find(_PEAK_IN_G):
        peak, slack = in_gal(fields.to_float(match[1]), "g"), _ROUNDED_OFF
    if (data := find(_VOLUME_2) or find(_VOLUME_1)) and (number := fields.to_float(data[2])):
        start = span.start + top.index(data.string) + 1
        end = next((i for i in range(start, span.stop) if _OTHER_SERIES.match(lines[i])), span.stop)
        width = series.field_width(data[3].rpartition("(")[2]) or 10
        values = series.read_values(lines, range(start, end), path, width)
        unit = match[1] if (match := _UNIT.search(data[3])) else ""
        dt = number if data.re is _VOLUME_2 else 1 / number
        return series.Series(name, values, unit, dt, int(data[1]), peak, slack)
    if not ((count := find(_PAIRS)) and (scale := find(_UNIT_OF_PAIRS))):
        raise series.damaged_header(path, _NAME, "points of accel data equally spaced at")
    rows = range(span.start + _LINES_ABOVE_PAIRS, span.stop)
    pairs = series.read_values(lines, rows, path, _PAIR_WIDTH)
    values = pairs[1::2] / (10 if scale[1] else 1)
    return series.Series(name, values, "g", _step(pairs[::2], path), int(count[1]), peak, slack)


def _step(times: Floats, path: Path) -> float | None:
    if len(times) < 2:
        return None
    step = float(times[-1] - times[0]) / (len(times) - 1)
    if not (np.abs(np.diff(times) - step) < 0.25 * step).all():
        problem = msg(
            "The times of this CSMIP volume 1 file are not evenly spaced. Use its volume 2, which "
            "is corrected and has a constant step."
        )
        raise InputError(at(path, problem))
    return float(f"{step:.10g}")
