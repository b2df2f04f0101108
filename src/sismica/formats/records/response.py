"""An accelerometer's sensitivity, from StationXML, RESP, SAC poles and zeros or FDSN station text.

An accelerometer's response is flat over the band of structures, so only that one factor is used.
"""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from xml.etree import ElementTree

from sismica.errors import InputError, at
from sismica.formats.records import fields
from sismica.formats.records.reading import COUNTS, Given, Reading, Stream
from sismica.formats.records.series import directed_name
from sismica.formats.text import decode, read_bytes, unreadable
from sismica.language import Message, msg, some
from sismica.units import ACCELERATION, is_unit


@dataclass(frozen=True, slots=True)
class _Epoch:
    """A channel's calibration over a span of time, as its file writes it."""

    codes: tuple[str, ...]  # network, station, location and channel
    start: str
    end: str
    sensitivity: str  # counts in one unit
    unit: str
    azimuth: str = ""
    dip: str = ""

    def covers(self, stream: Stream) -> bool:
        own = (stream.network, stream.station, stream.location, stream.channel)
        if [code.strip(" -?") for code in self.codes] != [code.strip(" -?") for code in own]:
            return False
        start, end, time = _moment(self.start), _moment(self.end), stream.start
        return time is None or ((start or time) <= time and (end is None or time < end))


def apply(path: Path, reading: Reading, given: Given) -> None:
    """Turn the reading's counts into accelerations, by the file of responses at `path`."""
    if any(unit not in ("", COUNTS) for unit in reading.units):
        return
    if given.sensitivity is not None:
        raise InputError(msg("Give --response or --sensitivity, not both."))
    if not reading.streams:
        problem = msg(
            "Only miniSEED and SAC files name the channel to look up here. For this record, give "
            "--sensitivity and --units."
        )
        raise InputError(at(path, problem))
    epochs = _epochs(path)
    found = [_calibration(epochs, stream, path) for stream in reading.streams]
    reading.convert_counts([value for value, _ in found], [_unit(each) for _, each in found])
    for index, (_, epoch) in enumerate(found):
        dip = fields.real_or_none(epoch.dip)
        azimuth = None if dip else fields.real_or_none(epoch.azimuth)
        name = reading.names[index]
        reading.names[index] = directed_name(name, azimuth, vertical=dip in (90, -90))
    reading.needs.add("response")


def seismometer_warnings(streams: Sequence[Stream]) -> Iterator[Message]:
    if names := tuple(s.channel for s in streams if re.fullmatch(r"[BEHS]H[ZNE12]", s.channel)):
        yield msg(
            "The codes {names} are those of a seismometer, which records velocity. Check that "
            "the samples are accelerations.",
            names=names,
        )


def _unit(epoch: _Epoch) -> str:
    return epoch.unit.strip().lower().replace("**", "")


def _calibration(epochs: Sequence[_Epoch], stream: Stream, path: Path) -> tuple[float, _Epoch]:
    found = [epoch for epoch in epochs if epoch.covers(stream)]
    values = {fields.real_or_none(epoch.sensitivity) for epoch in found}
    if not found:
        problem = msg(
            "It has no response for {name} at the time of the record. Its channels are: {names}.",
            name=str(stream),
            names=some(dict.fromkeys(".".join(epoch.codes) for epoch in epochs)),
        )
    elif len(values) > 1 or not (value := values.pop()):
        problem = msg(
            "It does not give one sensitivity for {name}. Download it again, at the level of the "
            "response and for the date of the record.",
            name=str(stream),
        )
    elif not is_unit(_unit(found[0]), ACCELERATION):
        problem = msg(
            'Channel {name} measures "{unit}", which is not an acceleration. Use the channels of '
            "the station's accelerometer, such as HNE, HNN and HNZ.",
            name=str(stream),
            unit=found[0].unit,
        )
    else:
        return value, found[0]
    raise InputError(at(path, problem))


def _epochs(path: Path) -> list[_Epoch]:
    text = decode(read_bytes(path), path).lstrip()
    if text.startswith("<"):
        epochs = list(_station_xml(text, path))
    else:
        epochs = [*_resp(text), *_poles_and_zeros(text), *_station_text(text)]
    if not epochs:
        problem = msg(
            "No channel's response was found. The formats are StationXML, RESP, SAC poles and "
            "zeros with their comments, and FDSN station text at the level of the channel."
        )
        raise InputError(at(path, problem))
    return epochs


def _station_xml(text: str, path: Path) -> Iterator[_Epoch]:
    if "<!DOCTYPE" in text:  # its entities could swell without limit
        raise unreadable(path, "DOCTYPE")
    try:
        root = ElementTree.fromstring(text)
    except ElementTree.ParseError as error:
        raise unreadable(path, error) from None
    overall = "{*}Response/{*}InstrumentSensitivity/{*}"
    for network in root.iterfind("{*}Network"):
        for station in network.iterfind("{*}Station"):
            for channel in station.iterfind("{*}Channel"):
                codes = (network.get("code", ""), station.get("code", ""))
                yield _Epoch(
                    (*codes, channel.get("locationCode", ""), channel.get("code", "")),
                    channel.get("startDate", ""),
                    channel.get("endDate", ""),
                    channel.findtext(overall + "Value", ""),
                    channel.findtext(overall + "InputUnits/{*}Name", ""),
                    channel.findtext("{*}Azimuth", ""),
                    channel.findtext("{*}Dip", ""),
                )


def _first_word(pattern: str, text: str) -> str:
    match = re.search(pattern + r"[^:\n]*:[ \t]*(\S*)", text, re.MULTILINE)
    return match[1] if match else ""


def _resp(text: str) -> Iterator[_Epoch]:
    for part in re.split(r"(?m)^(?=B050F03)", text)[1:]:
        # Stage zero is the whole chain, from the ground to the counts.
        whole = re.search(r"B058F03[^:\n]*:[ \t]*0\s+B058F04[^:\n]*:[ \t]*(\S+)", part)
        codes = ("^B050F16", "^B050F03", "^B052F03", "^B052F04")
        yield _Epoch(
            tuple(_first_word(code, part) for code in codes),
            _first_word("^B052F22", part),
            _first_word("^B052F23", part),
            whole[1] if whole else "",
            _first_word("^B053F05", part),
        )


def _poles_and_zeros(text: str) -> Iterator[_Epoch]:
    for part in re.split(r"(?m)^(?=\* NETWORK)", text)[1:]:
        stated = re.search(r"(?m)^\* SENSITIVITY[^:\n]*:[ \t]*(\S+)[ \t]*\((.*)\)", part)
        codes = ("NETWORK", "STATION", "LOCATION", "CHANNEL")
        # Programs disagree on the zero of this file's dip, so the channel's code must serve.
        yield _Epoch(
            tuple(_first_word(rf"^\* {code}", part) for code in codes),
            _first_word(r"^\* START", part),
            _first_word(r"^\* END", part),
            stated[1] if stated else "",
            stated[2] if stated else "",
        )


def _station_text(text: str) -> Iterator[_Epoch]:
    for line in text.split("\n"):
        if len(cells := [cell.strip() for cell in line.split("|")]) == 17 and line[0] != "#":
            yield _Epoch(tuple(cells[:4]), cells[15], cells[16], cells[11], cells[13], *cells[8:10])


def _moment(text: str) -> datetime | None:
    """An ISO date, or RESP's year and day. Anything else leaves that end open."""
    with suppress(ValueError):
        if re.match(r"\d{4},", text):
            year, day, clock = [*text.split(","), ""][:3]
            text = f"{datetime.strptime(f'{year} {day}', '%Y %j'):%Y-%m-%d}T{clock or '00'}"
        found = datetime.fromisoformat(text)
        return found if found.tzinfo else found.replace(tzinfo=UTC)
    return None
