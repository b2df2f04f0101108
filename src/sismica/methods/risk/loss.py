"""Losses over a set of events: their annual mean, and how often each is exceeded."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import betaincc

from sismica.arrays import Floats, Indices
from sismica.methods.risk.vulnerability import Vulnerability
from sismica.psha.motions import Motions, normal_grid
from sismica.units import G

# An even grid, since the loss rises too steeply for a few Gauss points.
_Z, _WEIGHTS = normal_grid(145)
_CERTAIN = 1e-12  # a mean this near 0 or 1 is the loss itself
_LOGIT_BIN, _FARTHEST = 0.01, 28
_AT_ONCE = 2000  # events
_ROUND_LEVELS = G * np.outer(10.0 ** np.arange(-3, 2), (1, 1.5, 2, 3, 5, 7)).ravel()


@dataclass(frozen=True, slots=True, eq=False)
class Losses:
    """Occurrences, each with its annual rate and a loss ratio that follows a Beta law."""

    rates: Floats
    means: Floats
    variances: Floats

    @property
    def annual(self) -> float:
        # A dot product would let the number of threads change the last digit.
        return float((self.rates * self.means).sum())

    def merged(self) -> "Losses":
        """Occurrences within 1 % in mean and 2 % in deviation become one."""
        kept = (self.rates > 0) & (self.means > _CERTAIN)
        rates, means, variances = self.rates[kept], self.means[kept], self.variances[kept]
        keys = np.round(100 * np.log(means)) * 1e4 + np.round(25 * np.log(variances + 1e-40))
        groups = np.unique(keys, return_inverse=True)[1]
        totals, first, second = (
            np.asarray(np.bincount(groups, rates * each), dtype=float)
            for each in (1, means, variances)
        )
        return Losses(totals, np.minimum(first / totals, 1), second / totals)

    def exceedance(self, loss: float) -> float:
        room = self.means * (1 - self.means)
        spread = (np.minimum(self.means, 1 - self.means) > _CERTAIN) & (
            self.variances > 1e-9 * room
        )
        # Rounding alone can take a variance to its bound, where the law is all at 0 and 1.
        size, means = (
            np.maximum(room[spread] / self.variances[spread] - 1, 1e-9),
            self.means[spread],
        )
        chances = (self.means > loss).astype(float)
        chances[spread] = betaincc(size * means, size * (1 - means), loss)
        return float((self.rates * chances).sum())

    def probable_maximum(self, return_period: float) -> float:
        low, high = -float(_FARTHEST), float(_FARTHEST)
        for _ in range(32):
            middle = (low + high) / 2
            low, high = (
                (middle, high)
                if self.exceedance(1 / (1 + np.exp(-middle))) > 1 / return_period
                else (low, middle)
            )
        return (
            0.0
            if low == -_FARTHEST
            else 1.0
            if high == _FARTHEST
            else float(1 / (1 + np.exp(-middle)))
        )


def _sampled(
    motions: Motions, vulnerability: Vulnerability
) -> Iterator[tuple[slice, Floats, Floats]]:
    """Means and variances over (events, z). One z serves every period of an event."""
    for start in range(0, len(motions.rates), _AT_ONCE):
        own = slice(start, start + _AT_ONCE)
        logs = motions.logs[:, own, None] + motions.sigmas[:, own, None] * _Z
        yield own, *vulnerability.moments(list(logs))


def by_event(motions: Motions, vulnerability: Vulnerability) -> Losses:
    """One Beta law for each event, with its mean and variance."""
    first, second = np.zeros((2, len(motions.rates)))
    for own, means, variances in _sampled(motions, vulnerability):
        first[own] = np.minimum(means @ _WEIGHTS, 1)
        second[own] = (variances + (means - first[own, None]) ** 2) @ _WEIGHTS
    return Losses(motions.rates, first, second)


def mixture(motions: Motions, vulnerability: Vulnerability) -> Losses:
    """One law for each narrow range of the mean loss, whatever event and Sa gave it."""
    totals = np.zeros((3, round(2 * _FARTHEST / _LOGIT_BIN) + 1))
    for own, means, variances in _sampled(motions, vulnerability):
        inside = np.clip(means, _CERTAIN, 1 - _CERTAIN)
        bins = (
            np.round((np.log(inside / (1 - inside)) + _FARTHEST) / _LOGIT_BIN)
            .astype(np.intp)
            .ravel()
        )
        rates = np.outer(motions.rates[own], _WEIGHTS)
        for total, weights in zip(totals, (rates, rates * means, rates * variances), strict=True):
            total += np.bincount(bins, weights.ravel(), len(total))
    rates, first, second = totals[:, totals[0] > 0]
    return Losses(rates, np.minimum(first / rates, 1), second / rates)


@dataclass(frozen=True, slots=True)
class Band:
    """From its `level` of Sa to that of the next band. The last has no end."""

    level: float
    exceedance: float  # the rate of passing its level
    middle: float
    mean: float  # the loss at its middle
    annual: float


def in_bands(motions: Motions, vulnerability: Vulnerability) -> tuple[Band, ...]:
    """The annual loss under the motions of one period, as a sum short enough for a calculator."""
    levels, middles = _ROUND_LEVELS[:-1], np.sqrt(_ROUND_LEVELS[:-1] * _ROUND_LEVELS[1:])
    rates, means = motions.exceedance(levels), vulnerability.moments([np.log(middles)])[0]
    running = np.cumsum(-np.diff(rates, append=0) * means)
    if not running[-1] > 0:
        return ()
    first, last = np.searchsorted(running, np.array([0.01, 0.99]) * running[-1])
    own = slice(first, max(first, min(last, np.searchsorted(means > 0.99, True))) + 1)
    annual = -np.diff(rates[own], append=0) * means[own]
    rows = np.column_stack([levels[own], rates[own], middles[own], means[own], annual])
    return tuple(Band(*row) for row in rows.tolist())


class Portfolio:
    """Sums buildings event by event, keeping only three arrays whatever their number."""

    def __init__(self, rates: Floats) -> None:
        self.rates, self.value, self.sums = rates, 0.0, np.zeros((3, len(rates)))

    def add(
        self, values: Sequence[float], losses: Losses, counts: Sequence[float] | None = None
    ) -> None:
        """Buildings that share their loss ratios' law. A value may be that of several together."""
        value = sum(values)
        squares = float(np.sum(np.square(values) / np.asarray(counts or 1)))
        self.value += value
        self.sums += (
            value * losses.means,
            value * np.sqrt(losses.variances),
            squares * losses.variances,
        )

    def join(self, other: "Portfolio", events: Indices | slice = slice(None)) -> None:
        """`events` says which of the other's stands for each of its own."""
        self.value += other.value
        self.sums += other.sums[:, events]

    def losses(self, correlation: float) -> Losses:
        """With one `correlation` between every two buildings."""
        means, deviations, variances = self.sums
        variance = (1 - correlation) * variances + correlation * deviations**2
        return Losses(self.rates, np.minimum(means / self.value, 1), variance / self.value**2)
