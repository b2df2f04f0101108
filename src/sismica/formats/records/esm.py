"""The text files of ESM and ITACA, in the DYNA 1.2 format: a header of keys, and one channel."""

import re
from collections.abc import Sequence
from pathlib import Path

from sismica.errors import InputError, at
from sismica.formats.records import fields, series
from sismica.formats.records.quantities import names_acceleration
from sismica.formats.records.reading import Reading, not_accelerations
from sismica.language import msg
from sismica.units import LENGTH, VELOCITY, is_unit

_TOP = 100
_ENTRY = re.compile(r'\s*"?([A-Z][A-Z0-9_/^() ]*):(.*)')
_OWN_KEYS = {"SAMPLING_INTERVAL_S", "NDATA", "STREAM", "UNITS", "DATA_TYPE"}


def recognises(lines: Sequence[str]) -> bool:
    return _header(lines)[0].keys() >= _OWN_KEYS


def read(lines: Sequence[str], path: Path) -> Reading:
    header, start = _header(lines)
    kind, unit = header["DATA_TYPE"], header["UNITS"]
    if kind and ("SPECTR" in kind.upper() or not names_acceleration(kind)):
        raise InputError(at(path, not_accelerations(f"DATA_TYPE: {kind}")))
    if is_unit(unit, VELOCITY, LENGTH):
        raise InputError(at(path, not_accelerations(f"UNITS: {unit}")))
    for key in ("SAMPLING_INTERVAL_S", "NDATA"):
        if header[key] and fields.real_or_none(header[key]) is None:
            raise series.damaged_header(path, "ESM", key)
    count = fields.real_or_none(header["NDATA"])
    channel = series.Series(
        header["STREAM"],
        series.read_values(lines, range(start, len(lines)), path),
        unit,
        fields.real_or_none(header["SAMPLING_INTERVAL_S"]),
        declared_count=None if count is None else round(count),
        declared_peak=fields.real_or_none(header.get("PGA_CM/S^2", "")),
    )
    reading = series.side_by_side([channel], path)
    station = ("NETWORK", "STATION_CODE", "STATION_NAME")
    event = ("EVENT_NAME", "EVENT_DATE_YYYYMMDD", "MAGNITUDE_W")
    reading.notes += series.origin_notes(
        (series.STATION, [header.get(key, "") for key in station]),
        (series.EARTHQUAKE, [header.get(key, "") for key in event]),
    )
    if header.get("LATE/NORMAL_TRIGGERED") == "LT":
        late = msg("The header says that the instrument triggered late, so the start is missing.")
        reading.warnings.append(late)
    return reading


def _header(lines: Sequence[str]) -> tuple[dict[str, str], int]:
    """The entries, and the index of the line after the last."""
    found = [(i, m) for i, line in enumerate(lines[:_TOP]) if (m := _ENTRY.match(line[:500]))]
    entries = {match[1].strip(): match[2].strip(' \t,;"') for _, match in found}
    return entries, found[-1][0] + 1 if found else 0
