"""Hazard that the user brings: curves, or a set of events."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from sismica.arrays import Floats
from sismica.errors import InputError
from sismica.language import Message, msg
from sismica.psha.ground_motion import weights_at
from sismica.psha.motions import Motions

_FINE = 600
_PRINTED = 1.002  # a rate is printed to a few figures, and 10 % in 50 years is called 475 years


@dataclass(frozen=True, slots=True, eq=False)
class Curve:
    period: float
    levels: Floats
    rates: Floats

    def __post_init__(self) -> None:
        rises = len(self.levels) > 1 and self.levels[0] > 0 and (np.diff(self.levels) > 0).all()
        if not (rises and self.rates[-1] > 0 and (np.diff(self.rates) <= 0).all()):
            raise InputError(
                msg(
                    "The curve at {period} s needs two levels or more, which rise while their "
                    "rates fall.",
                    period=self.period,
                )
            )

    def levels_at(self, rates: Floats) -> Floats:
        return np.asarray(
            np.exp(np.interp(-np.log(rates), -np.log(self.rates), np.log(self.levels)))
        )

    def level(self, rate: float) -> float | None:
        """None off the curve, which is never extrapolated."""
        return (
            float(self.levels_at(np.array([rate]))[0])
            if self.rates[-1] / _PRINTED <= rate <= self.rates[0] * _PRINTED
            else None
        )

    def as_events(self) -> Motions:
        """One for each narrow interval, and one at the last level for all beyond it."""
        logs = np.linspace(np.log(self.levels[0]), np.log(self.levels[-1]), _FINE)
        rates = np.exp(np.interp(logs, np.log(self.levels), np.log(self.rates)))
        middles = np.append((logs[:-1] + logs[1:]) / 2, logs[-1])
        return Motions(-np.diff(rates, append=0), middles[None], np.zeros((1, _FINE)))


@dataclass(frozen=True, slots=True, eq=False)
class Station:
    name: str
    longitude: float
    latitude: float
    curves: tuple[Curve, ...]  # by rising period
    faint: tuple[float, ...] = ()  # the periods at which it has under two levels with a rate
    warnings: tuple[Message, ...] = ()

    def curve(self, period: float, table: str) -> Curve:
        """Between two periods, the levels of equal rate are interpolated."""
        periods = [each.period for each in self.curves]
        nearest = sorted((*periods, *self.faint))
        if faint := {nearest[i] for i in weights_at(nearest, period, table)} & set(self.faint):
            raise InputError(
                msg(
                    "At {period} s, site {site} of {file} has under two levels with a rate, and so "
                    "no curve.",
                    period=min(faint),
                    site=self.name,
                    file=table,
                )
            )
        weights = weights_at(periods, period, table)
        near = [self.curves[index] for index in weights]
        if len(near) == 1:
            return near[0]
        rates = np.unique(np.concatenate([each.rates for each in near]))[::-1]
        rates = rates[
            (rates <= min(c.rates[0] for c in near)) & (rates >= max(c.rates[-1] for c in near))
        ]
        logs = np.dot(list(weights.values()), [np.log(each.levels_at(rates)) for each in near])
        return Curve(period, np.exp(logs), rates)


@dataclass(frozen=True, slots=True, eq=False)
class EventSet:
    name: str
    rates: Floats
    sources: tuple[str, ...]  # of each event
    magnitudes: Floats
    sites: Mapping[str, tuple[list[float], Motions]]  # each with its rising periods

    def motions(self, site: str, periods: Sequence[float]) -> Motions:
        listed, known = self.sites[site]
        mix = np.zeros((len(periods), len(listed)))
        for row, period in zip(mix, periods, strict=True):
            weights = weights_at(listed, period, self.name)
            row[list(weights)] = list(weights.values())
        return Motions(self.rates, mix @ known.logs, mix @ known.sigmas)
