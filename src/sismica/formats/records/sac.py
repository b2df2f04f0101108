"""SAC files, binary in either byte order or alphanumeric: one channel, seldom with its unit."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from pathlib import Path

import numpy as np

from sismica.arrays import Floats
from sismica.errors import InputError, at
from sismica.formats.records import fields, series
from sismica.formats.records.reading import Given, Reading, Stream, not_accelerations
from sismica.formats.records.response import seismometer_warnings
from sismica.language import msg
from sismica.units import ACCELERATION, is_unit

_UNSET = -12345
_REALS, _INTEGERS, _TEXT_START, _DATA_START = 70, 40, 440, 632
# Places among the reals, the integers and the words of eight letters, counted from 0.
_DELTA, _SCALE, _BEGIN, _AZIMUTH, _INCIDENCE = 0, 3, 5, 57, 58
_VERSION, _COUNT, _FILE_TYPE, _QUANTITY, _EVEN = 6, 9, 15, 16, 35
_STATION, _LOCATION, _USER_WORDS, _CHANNEL, _NETWORK = 0, 3, slice(17, 20), 20, 21
_TIME_SERIES, _ACCELERATION = 1, 8
_OTHER_QUANTITIES = {6: "IDEP = IDISP", 7: "IDEP = IVEL"}
_GROSS_OFFSET = 0.05  # of the peak


@dataclass(frozen=True, slots=True)
class _Header:
    reals: list[float]
    integers: list[int]
    text: str

    def real(self, place: int) -> float | None:
        return None if self.reals[place] == _UNSET else self.reals[place]

    @property
    def words(self) -> list[str]:
        words = (self.text[i : i + 8].partition("\0")[0].strip() for i in range(0, 192, 8))
        return [word if word != str(_UNSET) and word.isprintable() else "" for word in words]


def byte_order(content: bytes) -> str | None:
    """Of a binary SAC file, and None for anything else."""
    for order in "<>" if len(content) >= _DATA_START else "":
        integers = np.frombuffer(content, f"{order}i4", _INTEGERS, 4 * _REALS)
        if integers[_VERSION] in (6, 7) and integers[_EVEN] in (0, 1, _UNSET):
            return order
    return None


def read_binary(content: bytes, order: str, path: Path, given: Given) -> Reading:
    # Single precision holds 0.01 as 0.0099999998, so each number takes its shortest spelling.
    reals = [float(str(value)) for value in np.frombuffer(content, f"{order}f4", _REALS)]
    integers = np.frombuffer(content, f"{order}i4", _INTEGERS, 4 * _REALS).tolist()
    header = _Header(reals, integers, content[_TEXT_START:_DATA_START].decode("latin-1"))
    footer = 22 * 8 if integers[_VERSION] == 7 else 0
    count = max(0, (len(content) - _DATA_START - footer) // 4)
    with np.errstate(invalid="ignore"):  # a sample that is NaN is refused later
        values = np.frombuffer(content, f"{order}f4", count, _DATA_START).astype(np.float64)
    return _reading(header, values, path, given)


def recognises(lines: Sequence[str]) -> bool:
    """The alphanumeric form has 14 lines of five reals, and then 8 of five integers."""
    rows = [fields.split(line[:200]) for line in lines[:22]]
    if len(rows) < 22 or any(len(row) != 5 or not all(map(fields.is_real, row)) for row in rows):
        return False
    return rows[15][1] in ("6", "7") and any(str(_UNSET) in row for row in rows[14:])


def read(lines: Sequence[str], path: Path, given: Given) -> Reading:
    numbers = series.read_values(lines, range(22), path).clip(-1e30, 1e30).tolist()
    text = "".join(line[:24].ljust(24) for line in lines[22:30])
    header = _Header(numbers[:_REALS], [round(each) for each in numbers[_REALS:]], text)
    values = series.read_values(lines, range(30, len(lines)), path)
    return _reading(header, values[:-22] if header.integers[_VERSION] == 7 else values, path, given)


def _reading(header: _Header, values: Floats, path: Path, given: Given) -> Reading:
    integers, words = header.integers, header.words
    if integers[_FILE_TYPE] not in (_TIME_SERIES, _UNSET) or integers[_EVEN] == 0:
        raise InputError(at(path, msg("This SAC file is not an evenly spaced series in time.")))
    if statement := _OTHER_QUANTITIES.get(integers[_QUANTITY]):
        raise InputError(at(path, not_accelerations(f"SAC: {statement}")))
    # By the format, accelerations are in nm/s², but real files so marked are in any unit.
    unit = next((word for word in words[_USER_WORDS] if is_unit(word, ACCELERATION)), "")
    if not (unit or given.units or given.response):
        problem = msg(
            "A SAC file does not state its units reliably. Give them with --units: g, cm/s2 or "
            "m/s2. If it is in counts, add --sensitivity, or give its StationXML with --response."
        )
        raise InputError(at(path, problem))
    incidence, step = header.real(_INCIDENCE), header.real(_DELTA)
    azimuth = header.real(_AZIMUTH) if incidence in (90, None) else None
    name = series.directed_name(words[_CHANNEL], azimuth, vertical=incidence in (0, 180))
    dt = None if step is None else float(f"{step:.6g}")
    channel = series.Series(name, values, unit, dt, declared_count=integers[_COUNT])
    reading = series.side_by_side([channel], path)
    codes = (words[place] for place in (_NETWORK, _STATION, _LOCATION, _CHANNEL))
    network, station, location, code = codes
    reading.streams = [Stream(network, station, location, code, _start(header))]
    reading.notes += series.origin_notes((series.STATION, [network, station]))
    if integers[_QUANTITY] != _ACCELERATION and not given.response:
        reading.warnings += seismometer_warnings(reading.streams)
    if not given.response and given.sensitivity is None:
        _warn_of_raw_samples(header, values, reading)
    return reading


def _warn_of_raw_samples(header: _Header, values: Floats, reading: Reading) -> None:
    peak = float(np.abs(values).max())
    if peak and ((values == values.round()).all() or header.real(_SCALE) not in (None, 0, 1)):
        reading.warnings.append(
            msg(
                "The samples may be in counts: they are whole numbers, or the header has a SCALE, "
                "which is not applied. If so, give --sensitivity or --response."
            )
        )
    if abs(mean := float(values.mean())) > _GROSS_OFFSET * peak:
        reading.warnings.append(
            msg(
                "The mean of the samples is {share} % of their peak, which distorts the peak and "
                "the spectra unless --baseline removes it.",
                share=f"{100 * abs(mean) / peak:.0f}",
            )
        )


def _start(header: _Header) -> datetime | None:
    year, day, hour, minute, second = header.integers[:5]
    with suppress(ValueError, OverflowError):
        since = timedelta(days=day - 1, seconds=header.real(_BEGIN) or 0)
        return datetime(year, 1, 1, hour, minute, second, tzinfo=UTC) + since
    return None
