"""The text files of K-NET and KiK-net, Japan's networks: counts, with their scale factor."""

import re
from collections.abc import Sequence
from pathlib import Path

from sismica.formats.records import fields, series
from sismica.formats.records.reading import MEAN_REMOVED, Reading
from sismica.language import msg

_NAME = "K-NET"
_TOP = 30
_SCALE = re.compile(rf"({fields.REAL})\s*\(([^()]+)\)\s*/\s*({fields.REAL})")
# KiK-net numbers its channels: first the borehole's, and then those at the surface.
_NUMBERED = {"1": "NS1", "2": "EW1", "3": "UD1", "4": "NS2", "5": "EW2", "6": "UD2"}


def recognises(lines: Sequence[str]) -> bool:
    return all(_entry(lines, label) for label in ("Sampling Freq(Hz)", "Scale Factor", "Dir."))


def read(lines: Sequence[str], path: Path) -> Reading:
    memo = next((i for i, line in enumerate(lines[:_TOP]) if line.strip().startswith("Memo")), None)
    if memo is None:
        raise series.damaged_header(path, _NAME, "Memo.")
    scale = _SCALE.fullmatch(_entry(lines, "Scale Factor"))
    if scale is None or not fields.to_float(scale[3]):
        raise series.damaged_header(path, _NAME, "Scale Factor")
    if not (rate := fields.real_or_none(_entry(lines, "Sampling Freq(Hz)").removesuffix("Hz"))):
        raise series.damaged_header(path, _NAME, "Sampling Freq(Hz)")
    counts = series.read_values(lines, range(memo + 1, len(lines)), path)
    if len(counts):
        counts = counts - counts.mean()
    direction = _entry(lines, "Dir.")
    duration = fields.real_or_none(_entry(lines, "Duration Time(s)"))
    channel = series.Series(
        _NUMBERED.get(direction, direction),
        counts * (fields.to_float(scale[1]) / fields.to_float(scale[3])),
        scale[2],
        1 / rate,
        declared_count=round(duration * rate) if duration else None,
        declared_peak=fields.real_or_none(_entry(lines, "Max. Acc. (gal)")),
    )
    reading = series.side_by_side([channel], path)
    reading.notes += series.origin_notes(
        (series.STATION, [_entry(lines, "Station Code")]),
        (series.EARTHQUAKE, [_entry(lines, "Origin Time"), _entry(lines, "Mag.")]),
    )
    reading.notes.append(MEAN_REMOVED)
    if direction in ("1", "2", "3"):
        reading.warnings.append(msg("This channel was recorded in a borehole, not at the surface."))
    return reading


def _entry(lines: Sequence[str], label: str) -> str:
    tidied = (" ".join(line[:200].split()) for line in lines[:_TOP])
    return next((line.removeprefix(label).strip() for line in tidied if line.startswith(label)), "")
