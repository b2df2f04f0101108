"""The SMC format of the US Geological Survey: one channel in cm/s², under three headers."""

import re
from collections.abc import Sequence
from pathlib import Path

from sismica.errors import InputError, at
from sismica.formats.records import fields, series
from sismica.formats.records.reading import Reading, not_accelerations
from sismica.language import msg

_OPENING = re.compile(
    r"\s*\d ((un)?corrected accelerogram|velocity|displacement|response spectra|fourier amplitude)",
    re.IGNORECASE,
)
_INTEGER_LINES, _REAL_LINES = range(11, 17), range(17, 27)
# Places in the headers, counted from 0.
_TILT, _AZIMUTH, _COUNT, _RATE = 12, 13, 16, 1
_NO_INTEGER, _NO_REAL = -32768, 1e38
_PEAK = re.compile(rf"\bpk(?: acc)?\s*=\s*({fields.REAL})")


def recognises(lines: Sequence[str]) -> bool:
    return any(map(_OPENING.match, lines[:1])) and any("-32768" in line for line in lines[11:17])


def read(lines: Sequence[str], path: Path) -> Reading:
    if "accelerogram" not in lines[0].lower():
        raise InputError(at(path, not_accelerations(lines[0].strip())))
    integers = series.read_values(lines, _INTEGER_LINES, path, 10).tolist()
    reals = series.read_values(lines, _REAL_LINES, path, 15).tolist()
    if (len(integers), len(reals)) != (48, 50):
        raise series.damaged_header(path, "SMC", "48 + 50")
    if not 0 < reals[_RATE] < _NO_REAL:
        problem = msg(
            "The times of this SMC file are not evenly spaced. Use its corrected accelerogram."
        )
        raise InputError(at(path, problem))
    after = range(_REAL_LINES.stop, len(lines))
    start = next((i for i in after if not lines[i].lstrip().startswith("|")), len(lines))
    name = f"{integers[_AZIMUTH]:03.0f}" if 0 <= integers[_AZIMUTH] <= 360 else ""
    peak = _PEAK.search(lines[6][:200])
    channel = series.Series(
        {0: "UP", 180: "DOWN"}.get(integers[_TILT], name),
        series.read_values(lines, range(start, len(lines)), path, 10),
        "cm/s2",
        1 / reals[_RATE],
        declared_count=None if integers[_COUNT] == _NO_INTEGER else round(integers[_COUNT]),
        # The text of an uncorrected file may give its peak in g.
        declared_peak=fields.to_float(peak[1]) if peak and lines[0].strip()[0] == "2" else None,
        peak_slack=0.05,
    )
    reading = series.side_by_side([channel], path)
    station = lines[5].partition("=")[2].partition("component")[0]
    reading.notes += series.origin_notes(
        (series.STATION, [station]), (series.EARTHQUAKE, [lines[3]])
    )
    return reading
