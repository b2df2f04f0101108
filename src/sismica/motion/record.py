"""An accelerogram: channels of equal length, sampled at one constant step."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from math import degrees, radians

import numpy as np

from sismica.arrays import Floats
from sismica.errors import InputError, require_positive, suggestion
from sismica.language import Message, msg
from sismica.unused import Unused

MOST_SAMPLES = 2_000_000
_ABSURD = 1e12  # m/s²: keeps overflow out of the kernels

_SEED = r"(?:\w{0,2}\.)?[BCDEFGHMS][GHLN]"  # a location, a band and an instrument
_VERTICAL = re.compile(
    r"-?(?:V1?|Z|U|VER|VRT|VERT|VERTICAL[E]?|VTCL|UP|UPDOWN|UD[12]?|DU|DN|DWN|DOWN|ARRIBA|ABAJO|"
    rf"A(?:CC|CC?EL)?[ZV]|{_SEED}Z)-?"
)
# The word that ends a longer name, as in "SCT V" or "Aceleración vertical".
_ENDS_VERTICAL = re.compile(r"(?:^|[\s_.(-])(?:VERT(?:ICAL)?\b|(?:V|Z|UP|UD|VRT|[BEH]NZ)\)?$)")
_BEARING = re.compile(r"([NS])(\d{1,2}(?:\.\d+)?)([EWO])")
_CARDINALS = (
    (re.compile(rf"N|NS[12]?|NORTE|NORTH|NORTESUR|{_SEED}N"), 0.0),
    (re.compile(rf"E|EW[12]|E[WO]|ESTE|EAST|ESTEOESTE|{_SEED}E"), 90.0),
    (re.compile(r"S|SUR|SOUTH"), 180.0),
    (re.compile(r"[WO]|OESTE|WEST"), 270.0),
)


@dataclass(frozen=True, slots=True, eq=False)
class Channel:
    """One component. If it is not `vertical` and has no `azimuth`, its direction is unknown."""

    name: str
    accelerations: Floats  # m/s², read-only; the first is at time zero
    vertical: bool = False
    azimuth: float | None = None  # of the positive sense, in radians clockwise from north

    def __post_init__(self) -> None:
        values = np.array(self.accelerations, dtype=np.float64)
        if values.ndim != 1 or not 2 <= len(values) <= MOST_SAMPLES:
            raise InputError(msg("A channel needs from 2 to {most} samples.", most=MOST_SAMPLES))
        if not (np.abs(values) < _ABSURD).all():
            raise InputError(
                msg('Channel "{name}" has a sample that is NaN or absurdly large.', name=self.name)
            )
        values.flags.writeable = False
        object.__setattr__(self, "accelerations", values)

    @classmethod
    def named(cls, name: str, accelerations: Floats) -> "Channel":
        """With the direction that its name states: V, N90E, E-O, HNN, 090 and the like."""
        key = _key(name)
        azimuth = _azimuth(key)
        vertical = azimuth is None and bool(
            _VERTICAL.fullmatch(key) or _ENDS_VERTICAL.search(name.upper())
        )
        return cls(name, accelerations, vertical, None if azimuth is None else radians(azimuth))

    @classmethod
    def all_named(cls, names: Sequence[str], columns: Iterable[Floats]) -> tuple["Channel", ...]:
        """V1 is vertical beside L1 and T1, but beside V2 it only numbers a column."""
        channels = map(cls.named, names, columns)
        if "V2" not in names:
            return tuple(channels)
        return tuple(replace(c, vertical=False) if c.name == "V1" else c for c in channels)

    @property
    def peak(self) -> float:
        return float(np.abs(self.accelerations).max())


@dataclass(frozen=True, slots=True, eq=False)
class Record:
    name: str
    dt: float
    channels: tuple[Channel, ...]  # in the order of the file
    synthetic: bool = False  # simulated or matched to a spectrum, and so not a recorded motion
    notes: tuple[Message | str, ...] = ()  # where it comes from, and what was done to it
    warnings: tuple[Message, ...] = ()
    files: tuple[str, ...] = ()
    unused: tuple[Unused, ...] = ()  # the options and columns of its file that changed nothing

    def __post_init__(self) -> None:
        require_positive(dt=self.dt)
        object.__setattr__(self, "dt", float(self.dt))
        if len({len(channel.accelerations) for channel in self.channels}) != 1:
            raise InputError(msg("A record needs one channel or more, all of the same length."))

    @property
    def samples(self) -> int:
        return len(self.channels[0].accelerations)

    @property
    def duration(self) -> float:
        return (self.samples - 1) * self.dt

    @property
    def times(self) -> Floats:
        return np.arange(self.samples, dtype=np.float64) * self.dt

    @property
    def horizontals(self) -> tuple[Channel, ...]:
        """Those not known to be vertical."""
        return tuple(channel for channel in self.channels if not channel.vertical)

    def channel(self, name: str) -> Channel:
        """By its name, or else by its position counted from 1."""
        found = [c for c in self.channels if c.name == name]
        found = found or [c for c in self.channels if _key(c.name) == _key(name)]
        found = found or [c for n, c in enumerate(self.channels, 1) if str(n) == name.strip()]
        if len(found) != 1:
            mend = suggestion(name, (channel.name for channel in self.channels))
            raise InputError(
                msg('There is no single channel "{name}". {mend}', name=name, mend=mend)
            )
        return found[0]

    def changed(self, accelerations: Iterable[Floats], note: Message) -> "Record":
        """The same channels with other samples, and a note of what was done."""
        pairs = zip(self.channels, accelerations, strict=True)
        channels = tuple(replace(channel, accelerations=values) for channel, values in pairs)
        return replace(self, channels=channels, notes=(*self.notes, note))


def bearing(azimuth: float) -> str:
    """The name of a horizontal direction, such as N30E."""
    angle = round(degrees(azimuth), 6) % 360
    from_north = min(angle, 360 - angle)
    pole, away = ("N", from_north) if from_north <= 90 else ("S", 180 - from_north)
    number = f"{away:09.6f}".rstrip("0").rstrip(".")
    return f"{pole}{number}{'E' if angle <= 180 else 'W'}"


def _key(name: str) -> str:
    bare = re.sub(r"^(ACEL|ACC|COMP)[^\s_]*[\s_]+", "", name.upper())
    return re.sub(r"[\s;+°_]|(?<=[A-Z])-(?=[A-Z])", "", bare)


def _azimuth(key: str) -> float | None:
    if (match := _BEARING.fullmatch(key)) and float(match[2]) <= 90:
        from_north = float(match[2]) if match[1] == "N" else 180 - float(match[2])
        return from_north if match[3] == "E" else (360 - from_north) % 360
    if re.fullmatch(r"\d{3}", key) and int(key) <= 360:
        return float(int(key) % 360)
    return next((angle for pattern, angle in _CARDINALS if pattern.fullmatch(key)), None)
