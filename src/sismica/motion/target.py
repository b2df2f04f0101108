"""A spectrum to be matched, and how far a motion is from it."""

from dataclasses import dataclass
from math import ceil, log

import numpy as np

from sismica.arrays import Floats
from sismica.errors import InputError
from sismica.language import msg
from sismica.motion.oscillators import elastic_spectrum

# Closer than the matched periods and off their grid, so that a dip between two would show.
_CHECK_SPACING = 0.011


@dataclass(frozen=True, slots=True, eq=False)
class Target:
    """Pseudo-accelerations, linear between `periods`, to be met from `shortest` to `longest`."""

    name: str
    periods: Floats
    sa: Floats
    damping: float
    shortest: float
    longest: float

    def __post_init__(self) -> None:
        require_range(self.shortest, self.longest)
        if self.periods[0] > self.shortest or self.periods[-1] < self.longest:
            raise InputError(
                msg(
                    "The spectrum does not cover {low} to {high} s. Extend it, or change "
                    "--period-range.",
                    low=self.shortest,
                    high=self.longest,
                )
            )
        if not (self.sa[self.periods > 0] > 0).all():
            raise InputError(msg("A spectrum to be matched cannot have an ordinate of zero."))

    def at(self, periods: Floats) -> Floats:
        return np.asarray(np.interp(periods, self.periods, self.sa))

    def grid(self, spacing: float) -> Floats:
        return log_spaced(self.shortest, self.longest, spacing)

    def ratios(self, ground: Floats, dt: float, periods: Floats) -> Floats:
        return elastic_spectrum(ground, dt, periods, self.damping) / self.at(periods)

    def misfits(self, ground: Floats, dt: float) -> Floats:
        return np.abs(self.ratios(ground, dt, self.grid(_CHECK_SPACING)) - 1)

    def require_resolved(self, dt: float) -> None:
        if not 4 * dt <= self.shortest * (1 + 1e-9):
            raise InputError(
                msg(
                    "A step of {step} s cannot shape a period of {period} s. Use a step of a "
                    "quarter of it or less, or change --period-range.",
                    step=dt,
                    period=self.shortest,
                )
            )


def require_range(shortest: float, longest: float) -> None:
    if not 0.02 <= shortest < longest <= 20:
        raise InputError(msg("The range of periods must rise, within 0.02 to 20 s."))


def log_spaced(first: float, last: float, spacing: float) -> Floats:
    return np.geomspace(first, last, ceil(log(last / first) / spacing) + 1, dtype=np.float64)
