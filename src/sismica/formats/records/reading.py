"""What a file states, what its user adds, and the record that the two make together."""

from dataclasses import dataclass, field
from math import isclose
from pathlib import Path

import numpy as np

from sismica.arrays import Floats
from sismica.errors import InputError, Problems
from sismica.language import Message, msg
from sismica.motion.record import Channel, Record
from sismica.units import ACCELERATION, TIME, G, Quantity, agreed_size, require_plausible

SHORTEST_STEP, LONGEST_STEP = 1e-4, 0.25
# The strongest ground motions on record reach about 4 g.
_STRONGEST = 5 * G


@dataclass(frozen=True, slots=True)
class Given:
    units: str | None
    dt: float | None
    names: tuple[str, ...] | None
    force: bool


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

    def record(self, path: Path, given: Given) -> Record:
        problems = Problems()
        with problems.gather():
            sizes = [_size(unit, given.units) for unit in self.units]
        with problems.gather():
            dt = _step(self.dt, given.dt)
        with problems.gather():
            names = self._names(given.names)
        problems.raise_any()
        with np.errstate(over="ignore"):  # the channel refuses what is not finite
            channels = tuple(map(Channel.named, names, (self.values * sizes).T))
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
        return Record(
            name=self.title or path.name,
            dt=dt,
            channels=channels,
            synthetic=self.synthetic,
            notes=tuple(self.notes),
            warnings=(*objections, *self.warnings),
            files=(str(path),),
        )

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


def _size(stated: str, typed: str | None) -> float:
    if (size := agreed_size(stated, typed, ACCELERATION)) is None:
        raise InputError(
            msg("The file does not state its units. Give them with --units: g, cm/s2 or m/s2.")
        )
    return size


def _step(stated: float | None, typed: float | None) -> float:
    if stated is not None and typed is not None and not isclose(stated, typed, rel_tol=1e-3):
        raise InputError(
            msg(
                "The file has a time step of {stated} s, not {typed} s. Leave --dt out.",
                stated=f"{stated:g}",
                typed=f"{typed:g}",
            )
        )
    step = typed if stated is None else stated
    if step is None:
        raise InputError(
            msg("The file does not state its time step. Give it in seconds with --dt.")
        )
    return require_plausible(step, TIME, SHORTEST_STEP, LONGEST_STEP, f"dt = {step:g} s")
