"""PEER's AT2 files, in their three editions: one channel, several values to a row."""

import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from sismica.errors import InputError, at, located
from sismica.formats.limits import require_at_most
from sismica.formats.records import fields
from sismica.formats.records.header import Header, apply_unit, require_accelerations
from sismica.formats.records.qualifiers import unread_qualifier
from sismica.formats.records.reading import Given, Reading
from sismica.formats.records.series import SAMPLES
from sismica.formats.scales import has_scale
from sismica.formats.tables import RowProblems
from sismica.formats.text import line_of
from sismica.language import msg
from sismica.motion.record import MOST_SAMPLES, Channel
from sismica.spelling import fold
from sismica.units import ACCELERATION, is_unit

_TOP = 30
_COUNT_AND_STEP = (
    re.compile(rf"\s*NPTS\s*=\s*(\d{{1,9}})\s*,?\s*DT\s*=\s*({fields.REAL})(?!,?\d)", re.I),
    re.compile(rf"\s*(\d{{1,9}})\s+({fields.REAL})\s+NPTS\s*,\s*DT", re.I),
)
_UNITS = re.compile(r"units\s+(?:of|are)\s+\(?([a-z][\w/^²]*)", re.I)
_OTHER_QUANTITY = re.compile(r"(velocity|displacement)\s+time", re.I)
_COMPONENT = re.compile(r",\s*(\d{1,3}|[A-Z][A-Z0-9-]{0,3})\s*(?:\([^()]*\))?\s*$")


def recognises(lines: Sequence[str]) -> bool:
    """A table under a header of its own may have such a line too, and is not PEER's."""
    if (counting := _counting_line(lines)) is None:
        return False
    index, declared, _ = counting
    if re.search(r"\d\s*(ms|mseg|msec|mil+i)", lines[index][:200], re.IGNORECASE):
        return False
    rows = [line for line in lines[index + 1 :] if line.strip()]
    first = fields.split(rows[0][:200]) if rows else ["0"]
    is_titled = 2 * len(list(filter(fields.is_real, first))) <= len(first)
    return not (is_titled or (len(first) > 1 and len(rows) >= 0.9 * declared > 2))


def read(lines: Sequence[str], path: Path, given: Given) -> Reading:
    counting = _counting_line(lines)
    assert counting is not None
    index, declared, dt = counting
    require_at_most(declared, MOST_SAMPLES, SAMPLES, path)
    heading = [line.strip()[:500] for line in lines[:index] if line.strip()]
    if any(map(_OTHER_QUANTITY.search, heading)):
        problem = msg("The file holds velocities or displacements. Use its accelerations (.AT2).")
        raise InputError(at(path, problem))
    values = _values(lines, index + 1, declared, path)
    unit = next((match[1] for match in map(_UNITS.search, heading) if match), "")
    reading = Reading(np.array(values[:declared])[:, None], [_name(heading)], [unit], dt)
    reading.notes += heading[:2]
    if not is_unit(unit, ACCELERATION):  # a header that someone else has written
        header, reading.units = Header.of([*heading, lines[index]]), [""]
        with located(path):
            require_accelerations(header, reading)
            apply_unit(header, reading, given)
        reading.units = [reading.units[0] or unit]
    else:
        stating = (line for line in heading if _UNITS.search(line))
        reading.warnings += (unread_qualifier(line) for line in stating if has_scale(fold(line)))
    miscount = msg(
        "The header declares {declared} samples, but the file has {found}.",
        declared=declared,
        found=len(values),
    )
    if len(values) < declared:
        reading.objections.append(miscount)
    elif any(values[declared:]):  # zeros may pad the last row
        found = reading.objections if len(values) > declared + 8 else reading.warnings
        found.append(msg("{problem} Only those declared are read.", problem=miscount))
    return reading


def _counting_line(lines: Sequence[str]) -> tuple[int, int, float] | None:
    for index, line in enumerate(lines[:_TOP]):
        for pattern in _COUNT_AND_STEP:
            if match := pattern.match(line[:200]):
                return index, int(match[1]), fields.to_float(match[2])
    return None


def _values(lines: Sequence[str], start: int, declared: int, path: Path) -> list[float]:
    values: list[float] = []
    problems = RowProblems()
    for number, line in enumerate(lines[start:], start + 1):
        texts = fields.split(line)
        if len(values) >= declared and not all(map(fields.is_real, texts)):
            break  # a closing remark
        with problems.gather(line_of(path, number)):
            values += [fields.to_float(text) for text in texts]
        require_at_most(len(values), MOST_SAMPLES, SAMPLES, path)
    problems.raise_any()
    return values


def _name(heading: Sequence[str]) -> str:
    """The second line ends with the component: an azimuth, or a name such as UP."""
    if len(heading) < 2:
        return ""
    last = re.sub(r"\([^()]*\)\s*$", "", heading[1].rpartition(",")[2]).strip()
    if re.fullmatch(r"V\d", last) and last != "V1":  # as in L1, V2, T3
        return "V"
    if "," in heading[1] and Channel.named(last, np.zeros(2)).vertical:
        return last
    match = _COMPONENT.search(heading[1])
    if match is None:
        return ""
    return match[1].zfill(3) if match[1].isdecimal() else match[1]
