"""What a file states, what its user adds, and the record that the two make together."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime
from math import isclose
from pathlib import Path

import numpy as np

from sismica.arrays import Floats
from sismica.errors import InputError, Problems, require_positive
from sismica.language import Message, msg
from sismica.motion.record import Channel, Record
from sismica.units import ACCELERATION, CM, TIME, G, Quantity, agreed_size, require_plausible
from sismica.unused import InputKind, Unused, note_unused

SHORTEST_STEP, LONGEST_STEP = 1e-4, 0.25
COUNTS = "counts"  # stands for the unit of samples that are as the digitiser gave them
# The strongest ground motions on record reach about 4 g.
_STRONGEST = 5 * G
_MOST_MISCOUNT = 0.01
# Headers round or truncate their peaks, at times to one decimal of a cm/s².
_NOTED_GAP, _NOTED_SHARE = 0.011, 0.01
_GROSS_GAP, _GROSS_RATIO = 0.11, 2.0
_AT_THE_START = 5  # samples

NO_SAMPLES = msg("No rows of samples were found.")


@dataclass(frozen=True, slots=True)
class Given:
    units: str | None = None
    dt: float | None = None
    names: tuple[str, ...] | None = None
    force: bool = False
    wrapped: bool = False
    response: Path | None = None
    sensitivity: float | None = None
    kind: InputKind = "option"  # or "key", if they were given in a file


@dataclass(frozen=True, slots=True)
class Stream:
    """The codes and the start by which a channel is found in a file of responses."""

    network: str
    station: str
    location: str
    channel: str
    start: datetime | None = None

    def __str__(self) -> str:
        return f"{self.network}.{self.station}.{self.location}.{self.channel}"


@dataclass(slots=True)
class Reading:
    """Empty text, and None, stand for what the file does not say."""

    values: Floats  # a row for each sample and a column for each channel, in the file's units
    names: list[str]
    units: list[str]
    dt: float | None
    title: str = ""
    synthetic: bool = False
    notes: list[Message | str] = field(default_factory=list)
    warnings: list[Message] = field(default_factory=list)
    objections: list[Message] = field(default_factory=list)  # refusals that can be overridden
    streams: list[Stream] = field(default_factory=list)
    left_out: list[tuple[str, Message]] = field(default_factory=list)  # columns, and why
    needs: set[str] = field(default_factory=set)  # the options that the reader has already used

    def compare_count(self, declared: float, found: int) -> None:
        if declared != found:
            is_gross = abs(found - declared) > max(2, _MOST_MISCOUNT * declared)
            (self.objections if is_gross else self.warnings).append(
                msg(
                    "The header declares {declared} samples, but the file has {found}.",
                    declared=f"{declared:.0f}",
                    found=found,
                )
            )

    def compare_peak(self, name: object, peak: float, declared: float, slack: float = 0) -> None:
        """In cm/s², and by size alone: real headers get the sign of a peak wrong."""
        gap = abs(peak - (declared := abs(declared))) - slack
        if gap > max(_NOTED_GAP, _NOTED_SHARE * declared):
            is_gross = gap > _GROSS_GAP and max(peak, declared) > _GROSS_RATIO * min(peak, declared)
            (self.objections if is_gross else self.warnings).append(
                msg(
                    'The samples of channel "{name}" peak at {peak} cm/s², but the header '
                    "declares {declared} cm/s².",
                    name=name,
                    peak=peak,
                    declared=declared,
                )
            )

    def convert_counts(self, sensitivities: list[float], units: list[str]) -> None:
        """A digitiser's zero is arbitrary, so the mean goes, unless the counts start at zero."""
        values, mean = self.values, self.values.mean(axis=0)
        start = values[:_AT_THE_START]
        at_rest = (np.abs(start) < np.abs(start - mean)).all(axis=0)
        with np.errstate(over="ignore"):  # the channel refuses what is not finite
            self.values = (values - np.where(at_rest, 0, mean)) / sensitivities
        self.units = units
        factors = (f"{n:.7g} / ({unit})" for n, unit in zip(sensitivities, units, strict=True))
        self.notes.append(
            msg(
                "Counts were divided by the sensitivity: {factors}.",
                factors=tuple(dict.fromkeys(factors)),
            )
        )
        if set(sensitivities) != {1} and (values != values.round()).any():
            self.warnings.append(
                msg(
                    "The samples are not whole numbers, as raw counts are. Check that they were "
                    "not already converted."
                )
            )
        if not at_rest.all():
            self.notes.append(MEAN_REMOVED)

    def record(self, path: Path, given: Given) -> Record:
        problems = Problems()
        with problems.gather():
            self._apply_sensitivity(given)
            sizes = [_size(unit, given.units) for unit in self.units]
        with problems.gather():
            dt = _step(self.dt, given.dt)
        with problems.gather():
            names = self._names(given.names)
        problems.raise_any()
        with np.errstate(over="ignore"):  # the channel refuses what is not finite
            channels = Channel.all_named(names, (self.values * sizes).T)
        objections = list(self.objections)
        if (peak := max(channel.peak for channel in channels)) > _STRONGEST and not objections:
            objections.append(
                msg(
                    "A peak of {peak} is not plausible for a ground motion. Check the units.",
                    peak=Quantity(peak, ACCELERATION),
                )
            )
        if objections and not given.force:
            raise InputError(
                *objections, msg("To read the samples as they are, at your own risk, add --force.")
            )
        prefix = "--" if given.kind == "option" else ""
        unused = (
            *(Unused("column", name, reason, path.name) for name, reason in self.left_out),
            *(
                Unused(given.kind, prefix + name, reason, path.name)
                for name, reason in self._idle_options(given, bool(objections))
                if name not in self.needs
            ),
        )
        record = Record(
            name=self.title or path.name,
            dt=dt,
            channels=channels,
            synthetic=self.synthetic,
            notes=tuple(self.notes),
            warnings=(*objections, *self.warnings),
            files=(str(path), *([str(given.response)] if "response" in self.needs else [])),
            unused=unused,
        )
        for each in unused:
            note_unused(each.kind, each.name, each.reason, each.file)
        return record

    def _apply_sensitivity(self, given: Given) -> None:
        in_counts = COUNTS in self.units
        if given.sensitivity is None or (any(self.units) and not in_counts):
            if in_counts:
                raise InputError(_NEEDS_RESPONSE if self.streams else _NEEDS_SENSITIVITY)
            return
        require_positive(sensitivity=given.sensitivity)
        if not given.units:
            raise InputError(
                msg("--sensitivity is the counts in one unit. Name that unit with --units.")
            )
        self.convert_counts([given.sensitivity] * len(self.units), [given.units] * len(self.units))
        self.needs |= {"sensitivity", "units"}

    def _idle_options(self, given: Given, was_forced: bool) -> Iterator[tuple[str, Message]]:
        already = msg("The record's file already states the same.")
        not_counts = msg("The record's samples are not in counts.")
        if given.units and all(self.units):
            yield "units", already
        if given.dt is not None and self.dt is not None:
            yield "dt", already
        if given.names and list(given.names) == self.names:
            yield "names", already
        if given.force and not was_forced:
            yield "force", msg("Nothing in the record had to be forced.")
        if given.wrapped:
            yield "wrapped", msg("The record's file already shows how its values are laid out.")
        if given.response:
            yield "response", not_counts
        if given.sensitivity is not None:
            yield "sensitivity", not_counts

    def _names(self, typed: tuple[str, ...] | None) -> list[str]:
        if typed is not None and len(typed) != len(self.names):
            raise InputError(
                msg(
                    "The file has {count} channels, but {names} names were given.",
                    count=len(self.names),
                    names=len(typed),
                )
            )
        return [name.strip() or str(n) for n, name in enumerate(typed or self.names, 1)]


MEAN_REMOVED = msg("The mean was removed, since the zero of a digitiser is arbitrary.")
_NEEDS_SENSITIVITY = msg(
    "The samples are in counts, not in a unit of acceleration. Give the counts in one unit, as in "
    "--sensitivity 1000 --units cm/s2."
)
_NEEDS_RESPONSE = msg(
    "The samples of this miniSEED file are in counts. Give its StationXML with --response, or the "
    "counts in one unit, as in --sensitivity 1000 --units cm/s2. If they were already converted, "
    "the sensitivity is 1."
)


def not_accelerations(statement: str) -> Message:
    return msg(
        'The file does not hold accelerations against time: it says "{text}". Velocities, '
        "displacements and spectra are not read as records. Use the file of accelerations.",
        text=statement[:120],
    )


def other_step(stated: float, typed: float) -> Message:
    return msg(
        "The file has a time step of {stated} s, not {typed} s. Leave --dt out.",
        stated=f"{stated:g}",
        typed=f"{typed:g}",
    )


def in_gal(value: float, unit: str) -> float:
    return value * _size(unit, None) / CM


def _size(stated: str, typed: str | None) -> float:
    if (size := agreed_size(stated, typed, ACCELERATION)) is None:
        raise InputError(
            msg("The file does not state its units. Give them with --units: g, cm/s2 or m/s2.")
        )
    return size


def _step(stated: float | None, typed: float | None) -> float:
    if stated is not None and typed is not None and not isclose(stated, typed, rel_tol=1e-3):
        raise InputError(other_step(stated, typed))
    step = typed if stated is None else stated
    if step is None:
        raise InputError(
            msg("The file does not state its time step. Give it in seconds with --dt.")
        )
    return require_plausible(step, TIME, SHORTEST_STEP, LONGEST_STEP, f"dt = {step:g} s")
