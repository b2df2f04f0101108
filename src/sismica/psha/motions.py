"""Events as a site feels them: each has a rate and, at each period, a lognormal Sa."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from sismica.arrays import Floats, Indices

_GRAIN = 0.02  # in the logarithm of Sa


def normal_grid(points: int) -> tuple[Floats, Floats]:
    """Even values of a standard normal variable, and their weights, which add up to 1."""
    values = np.linspace(-6, 6, points)
    density = np.exp(-(values**2) / 2)
    return values, density / density.sum()


@dataclass(frozen=True, slots=True, eq=False)
class Motions:
    rates: Floats
    logs: Floats  # (periods, events): of the median
    sigmas: Floats

    def merged(self) -> "Motions":
        """Events that shake alike become one. That moves a rate or a loss by under 0.1 %."""
        return self.grouped(_GRAIN)[0]

    def grouped(self, grain: float) -> tuple["Motions", Indices]:
        """With the group of each event. One that never happens is in the first."""
        keys = np.zeros(len(self.rates), dtype=np.int64)
        for row in (*self.logs, *(2 * self.sigmas)):
            steps = np.round(row / grain).astype(np.int64)
            keys = keys * (np.ptp(steps) + 1) + steps - steps.min()
        kept = self.rates > 0
        groups, rates = np.unique(keys[kept], return_inverse=True)[1], self.rates[kept]
        totals = np.asarray(np.bincount(groups, rates), dtype=float)
        logs, sigmas = (
            np.array([np.bincount(groups, rates * row[kept]) / totals for row in rows])
            for rows in (self.logs, self.sigmas)
        )
        of_each = np.zeros(len(kept), dtype=np.intp)
        of_each[kept] = groups
        return Motions(totals, logs, sigmas), of_each

    def contributions(self, level: float) -> Floats:
        """Each event's rate of exceeding `level`, at the first period."""
        return np.asarray(
            self.rates * ndtr((self.logs[0] - np.log(level)) / np.maximum(self.sigmas[0], 1e-12))
        )

    def exceedance(self, levels: Floats) -> Floats:
        return np.array([self.contributions(level).sum() for level in levels])

    def level(self, rate: float) -> float | None:
        """The Sa exceeded at this rate. None if the events together are rarer."""
        if self.rates.sum() <= rate:
            return None
        low, high = -20.0, 10.0
        for _ in range(40):
            middle = (low + high) / 2
            low, high = (
                (middle, high) if self.contributions(np.exp(middle)).sum() > rate else (low, middle)
            )
        return float(np.exp(middle))
