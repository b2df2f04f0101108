"""For the formats that give each channel as a series of its own, one after another."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import degrees, isclose, isfinite, radians
from pathlib import Path

import numpy as np

from sismica.arrays import Floats
from sismica.errors import InputError, at, located
from sismica.formats.limits import require_at_most
from sismica.formats.records import fields
from sismica.formats.records.reading import NO_SAMPLES, Reading, in_gal
from sismica.formats.tables import RowProblems
from sismica.formats.text import line_of
from sismica.language import Message, msg
from sismica.motion.record import MOST_SAMPLES, Channel, bearing

SAMPLES = msg("samples")
STATION, EARTHQUAKE = msg("Station"), msg("Earthquake")
_NO_NUMBER = msg("A sample is not a number, or is absurdly large.")
_ABSURD = 1e100  # keeps overflow out of a mean or a scale
_MOST_CUT = 0.1  # of the longest channel
_FORTRAN_FORMAT = re.compile(r"\d*[IFEGD]S?([1-9]\d?)", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Series:
    name: str
    values: Floats
    unit: str
    dt: float | None
    declared_count: int | None = None
    declared_peak: float | None = None  # cm/s²
    peak_slack: float = 0.0  # cm/s² that the header may have rounded off


def side_by_side(channels: Sequence[Series], path: Path) -> Reading:
    """Channels that start together, as far as all of them go."""
    lengths = [len(each.values) for each in channels]
    if min(lengths, default=0) < 2:
        raise InputError(at(path, NO_SAMPLES))
    steps = [each.dt for each in channels if each.dt is not None]
    if any(not isclose(step, steps[0], rel_tol=1e-6) for step in steps):
        problem = msg("The channels have different time steps. Put each in its own file.")
        raise InputError(at(path, problem))
    values = np.column_stack([each.values[: min(lengths)] for each in channels])
    if not np.isfinite(values).all():
        raise InputError(at(path, _NO_NUMBER))
    names, units = [each.name for each in channels], [each.unit for each in channels]
    reading = Reading(values, names, units, steps[0] if steps else None)
    for number, each in enumerate(channels, 1):
        if each.declared_count is not None:
            reading.compare_count(each.declared_count, len(each.values))
        if each.declared_peak is not None and each.unit:
            with located(path):
                peak = in_gal(float(np.abs(each.values).max()), each.unit)
            reading.compare_peak(each.name or number, peak, each.declared_peak, each.peak_slack)
    note_cut(reading, max(lengths))
    return reading


def note_cut(reading: Reading, longest: int) -> None:
    if (kept := len(reading.values)) < longest:
        is_gross = kept < (1 - _MOST_CUT) * longest
        (reading.objections if is_gross else reading.warnings).append(
            msg(
                "The channels do not cover the same time. Only the {kept} samples that they "
                "share are read, of {longest}.",
                kept=kept,
                longest=longest,
            )
        )


def read_values(lines: Sequence[str], span: range, path: Path, width: int = 0) -> Floats:
    """Every number on the lines of `span`, from left to right."""
    values: list[float] = []
    problems = RowProblems()
    for index in range(span.start, min(span.stop, len(lines))):
        try:
            values += [fields.to_float(text) for text in fields.of_width(lines[index], width)]
        except InputError as error:
            problems.add(line_of(path, index + 1), error.problems[0])
        require_at_most(len(values), 2 * MOST_SAMPLES, SAMPLES, path)
    problems.raise_any()
    if not (np.abs(values) < _ABSURD).all():
        raise InputError(at(path, _NO_NUMBER))
    return np.array(values)


def field_width(fortran_format: str) -> int:
    """Such as 10 for "8F10.5", and 0 if there is none."""
    return int(match[1]) if (match := _FORTRAN_FORMAT.search(fortran_format)) else 0


def directed_name(name: str, azimuth: float | None, *, vertical: bool = False) -> str:
    """The name itself if it states that direction, and else one that does. In degrees."""
    named = Channel.named(name, np.zeros(2))
    if vertical:
        return name if named.vertical else "V"
    if azimuth is None or not isfinite(azimuth) or named.vertical:
        return name
    if named.azimuth is not None and isclose(degrees(named.azimuth), azimuth % 360, abs_tol=0.01):
        return name
    return bearing(radians(round(azimuth, 2)))


def origin_notes(*entries: tuple[Message, Sequence[str]]) -> Iterator[Message]:
    """Dates and places are shown as written, so that no spelling of them stops a reading."""
    for title, parts in entries:
        if texts := tuple(" ".join(part.split())[:200] for part in parts if part.strip()):
            yield at(title, Message("{texts}", (("texts", texts),)))


def damaged_header(path: Path, name: str, lacking: str) -> InputError:
    problem = msg(
        'This is a {format} file, but "{entry}" is missing from its header or cannot be read.',
        format=name,
        entry=lacking,
    )
    return InputError(at(path, problem))
