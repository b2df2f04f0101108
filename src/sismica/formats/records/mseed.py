"""miniSEED 2 and 3, decoded by libmseed: the channels of one station's accelerometer, in counts."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from itertools import pairwise
from pathlib import Path

import numpy as np

from sismica.arrays import Floats
from sismica.errors import InputError, at
from sismica.formats.limits import require_at_most
from sismica.formats.records import series
from sismica.formats.records.reading import COUNTS, NO_SAMPLES, Given, Reading, Stream
from sismica.formats.records.response import seismometer_warnings
from sismica.language import msg
from sismica.motion.record import MOST_SAMPLES

# A sequence number, a mark of quality and the codes, then a plausible year in either byte order.
_VERSION_2 = re.compile(rb"[\d \0]{6}[DRQM][ \0].{12}([\x07\x08].|.[\x07\x08])", re.DOTALL)
_VERSION_3 = b"MS\x03"
_MOST_IN_ALL = 12 * MOST_SAMPLES
# The second letter of a channel's code names its instrument. L and G are older marks for N.
_ACCELEROMETERS = ("N", "L", "G")


@dataclass(frozen=True, slots=True)
class _Piece:
    start: int  # nanoseconds since 1970
    rate: float
    counts: Floats


def recognises(content: bytes) -> bool:
    return content.startswith(_VERSION_3) or _VERSION_2.match(content) is not None


def read(content: bytes, path: Path, given: Given) -> Reading:
    pieces = _pieces(content, path)
    if len(stations := sorted({f"{each.network}.{each.station}" for each in pieces})) > 1:
        problem = msg(
            "This miniSEED file holds several stations ({names}). Save each in its own file.",
            names=tuple(stations[:8]),
        )
        raise InputError(at(path, problem))
    kept = [each for each in pieces if each.channel[1:2] in _ACCELEROMETERS] or list(pieces)
    rate = max(pieces[each][0].rate for each in kept)
    kept = [each for each in kept if pieces[each][0].rate > 0.999 * rate]
    joined = [_joined(pieces[each], each, path) for each in kept]
    start = max(each.start for each in joined)
    has_twins = len({each.channel for each in kept}) < len(kept)
    channels = [
        series.Series(
            f"{stream.location}.{stream.channel}" if has_twins else stream.channel,
            piece.counts[round((start - piece.start) * 1e-9 * rate) :],
            COUNTS,
            float(f"{1 / rate:.7g}"),
        )
        for stream, piece in zip(kept, joined, strict=True)
    ]
    shared = min(len(each.values) for each in channels)
    reading = series.side_by_side(
        [series.Series(c.name, c.values[:shared], c.unit, c.dt) for c in channels], path
    )
    series.note_cut(reading, max(len(each.counts) for each in joined))
    began = _moment(start)
    reading.streams = [Stream(s.network, s.station, s.location, s.channel, began) for s in kept]
    reading.notes += series.origin_notes(
        (series.STATION, stations), (msg("First sample"), [f"{began:%Y-%m-%d %H:%M:%S} UTC"])
    )
    if others := tuple(str(each) for each in pieces if each not in kept):
        reason = msg("Only the accelerometer's channels of the highest sampling rate are read.")
        reading.left_out += ((name, reason) for name in others)
        reading.warnings.append(
            msg("These channels are left out: {names}. {reason}", names=others, reason=reason)
        )
    if not given.response:
        reading.warnings += seismometer_warnings(reading.streams)
    return reading


def _pieces(content: bytes, path: Path) -> dict[Stream, list[_Piece]]:
    import pymseed

    pieces: dict[Stream, list[_Piece]] = {}
    total = size = 0
    try:
        for record in pymseed.MS3Record.from_buffer(content, unpack_data=True):
            size += record.reclen
            if record.samprate > 0 and record.numsamples and record.sampletype != "t":
                total += record.numsamples
                require_at_most(total, _MOST_IN_ALL, series.SAMPLES, path)
                stream = Stream(*pymseed.sourceid2nslc(record.sourceid))
                with np.errstate(invalid="ignore"):  # a sample that is NaN is refused later
                    counts = record.np_datasamples.astype(np.float64)
                piece = _Piece(record.starttime, record.samprate, counts)
                pieces.setdefault(stream, []).append(piece)
        # libmseed only warns when compressed samples fail their own check.
        damage = [text for text in pymseed.get_error_messages() if "integrity" in text]
    except InputError:
        raise
    except (pymseed.PymseedError, ValueError) as error:
        damage = [str(error)]
    if damage or content[size:].strip(b"\0 \r\n"):
        problem = msg(
            "This miniSEED file is damaged or cut short ({cause}). Get it again from its source.",
            cause=damage[0][:200] if damage else f"byte {size}",
        )
        raise InputError(at(path, problem))
    if not pieces:
        raise InputError(at(path, NO_SAMPLES))
    return pieces


def _joined(pieces: Sequence[_Piece], stream: Stream, path: Path) -> _Piece:
    """In the order of time. Archives repeat whole records now and then."""
    distinct = {(each.start, each.counts.tobytes()): each for each in pieces}
    ordered = sorted(distinct.values(), key=lambda each: each.start)
    for before, after in pairwise(ordered):
        missing = (after.start - before.start) * 1e-9 * before.rate - len(before.counts)
        if abs(missing) > 0.5 or abs(after.rate / before.rate - 1) > 1e-4:
            problem = msg(
                "Channel {name} of this miniSEED file has a gap or an overlap of {seconds} s "
                "before {time} UTC. Cut it to a stretch that has none.",
                name=str(stream),
                seconds=f"{abs(missing) / before.rate:.4g}",
                time=f"{_moment(after.start):%Y-%m-%d %H:%M:%S}",
            )
            raise InputError(at(path, problem))
    counts = np.concatenate([each.counts for each in ordered])
    return _Piece(ordered[0].start, ordered[0].rate, counts)


def _moment(nanoseconds: int) -> datetime:
    return datetime(1970, 1, 1, tzinfo=UTC) + timedelta(microseconds=nanoseconds // 1000)
