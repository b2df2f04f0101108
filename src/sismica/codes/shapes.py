"""The shapes of design spectra. Ordinates are fractions of g."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from sismica.building.settings import SpectrumTable
from sismica.errors import InputError
from sismica.language import msg
from sismica.trace import Assumption, Comparison, Operand, Source, Step, Term, sqrt
from sismica.units import RATIO, TIME, G, Quantity

_ORDINATE = msg("Spectral ordinate, as a fraction of g")
_DUCTILITY = msg("Reduction for ductility")

DAMPING_RULE = Assumption(
    "secondary",
    msg(
        "The correction for damping other than 5 % comes from a summary of the 2020 rules. Its "
        "place under the root of Q' is confirmed only for 2004."
    ),
    "site.spectrum.damping",
)
CFE_DAMPING = Assumption(
    "recalled",
    msg("CFE 2015: damping other than 5 % multiplies the spectrum by (0.05/ζ)^0.45."),
    "site.spectrum.damping",
)
# Site period up to which a row holds; λ, ε and τ.
_DAMPING = (
    (0.5, 0.40, 0.80, 2.5),
    (1.0, 0.45, 0.20, 1.0),
    (1.5, 0.45, 0.30, 1.0),
    (2.0, 0.50, 1.20, 1.0),
    (2.5, 0.50, 1.80, 1.0),
    (3.0, 0.55, 3.00, 1.0),
    (np.inf, 0.50, 4.00, 1.0),
)


@dataclass(frozen=True, slots=True, eq=False)
class Corners:
    """A rise from a0 to the plateau c, which runs from Ta to Tb."""

    a0: Step
    c: Step
    ta: Step
    tb: Step

    @classmethod
    def of(cls, a0: Operand, c: Operand, ta: Operand, tb: Operand, source: Source | None) -> Self:
        return cls(
            Step("a_0", a0, RATIO, msg("Ordinate at zero period"), source),
            Step("c", c, RATIO, msg("Ordinate of the plateau"), source),
            Step("T_a", ta, TIME, msg("Start of the plateau"), source),
            Step("T_b", tb, TIME, msg("End of the plateau"), source),
        )

    def ordinate(self, period: Step, plateau: Term, fall: Term | None) -> Step:
        """`fall` multiplies the plateau past Tb."""
        if rising := period < self.ta:
            line = self.a0 + (plateau - self.a0) * period / self.ta
            return Step("a", line, RATIO, _ORDINATE, when=(rising,))
        shape = plateau if fall is None else plateau * fall
        return Step("a", shape, RATIO, _ORDINATE, when=(rising, period > self.tb))


@dataclass(frozen=True, slots=True, eq=False)
class ZoneShape:
    """1976 to the body of 2004: the plateau falls as (Tb/T)^r."""

    corners: Corners
    r: Step

    def decay(self, period: Step) -> Step:
        return Step("q", (self.corners.tb / period) ** self.r, RATIO, msg("Fall past the plateau"))

    def ordinate(self, period: Step) -> Step:
        fall = self.decay(period) if period > self.corners.tb else None
        return self.corners.ordinate(period, self.corners.c, fall)

    def ductility(self, period: Step, q: Step) -> Step:
        rising = period < self.corners.ta
        value = 1 + (q - 1) * period / self.corners.ta if rising else q
        return Step("Q'", value, RATIO, _DUCTILITY, when=(rising,))


@dataclass(frozen=True, slots=True, eq=False)
class SiteShape:
    """Appendix A of 2004 and every later edition."""

    corners: Corners
    k: Step
    damping: float = 0.05
    site_period: float = 0.0  # only read for damping other than 5 %

    def decay(self, period: Step) -> Step:
        return _decay(self.k, self.corners.tb, period)

    def ordinate(self, period: Step) -> Step:
        corners = self.corners
        fall = self.decay(period) * (corners.tb / period) ** 2 if period > corners.tb else None
        return corners.ordinate(period, self._damped(corners.c, period), fall)

    def ductility(self, period: Step, q: Step) -> Step:
        rising, falling = period <= self.corners.ta, period > self.corners.tb
        root = sqrt(self._damped((self.decay(period) if falling else 1) / self.k, period))
        gain = (q - 1) * root * period / self.corners.ta if rising else (q - 1) * root
        return Step(
            "Q'", 1 + gain, RATIO, _DUCTILITY, when=(rising,) if rising else (rising, falling)
        )

    def _damped(self, term: Term, period: Step) -> Term:
        if self.damping == 0.05:
            return term
        _, power, fading, stretch = next(row for row in _DAMPING if self.site_period <= row[0])
        damping = _damping_step(self.damping)
        full = Step("B", (0.05 / damping) ** power, RATIO, msg("Damping factor on the plateau"))
        test: Comparison = period <= self.corners.ta
        beta: Term = 1 - (1 - full) * period / self.corners.ta
        if not test:
            end = stretch * self.corners.tb
            test = period < end
            beta = full if test else 1 + (full - 1) * (end / period) ** fading
        return Step(r"\beta", beta, RATIO, msg("Damping factor"), DAMPING_RULE, (test,)) * term


@dataclass(frozen=True, slots=True, eq=False)
class CfeShape:
    """The CFE manual of 2015. A `constant` spectrum stays on its plateau at every period."""

    corners: Corners
    tc: Step
    k: Step
    r: Step
    damping: float = 0.05
    constant: bool = False

    def decay(self, period: Step) -> Step:
        return _decay(self.k, self.corners.tb, period)

    def ordinate(self, period: Step) -> Step:
        corners, plateau = self.corners, self.damped(self.corners.c, period)
        if self.constant:
            return Step("a", plateau, RATIO, _ORDINATE)
        if last := period >= self.tc:
            square = (self.tc / period) ** 2
            fall = (corners.tb / self.tc) ** self.r * (self.k + (1 - self.k) * square) * square
            return Step("a", plateau * fall, RATIO, _ORDINATE, when=(last,))
        falling = period > corners.tb
        return corners.ordinate(
            period, plateau, (corners.tb / period) ** self.r if falling else None
        )

    def ductility(self, period: Step, q: Step) -> Step:
        falling = period > self.corners.tb
        gain = (q - 1) * sqrt(self.damped((self.decay(period) if falling else 1) / self.k, period))
        value = 1 + (gain if falling else gain * period / self.corners.tb)
        return Step("Q'", value, RATIO, _DUCTILITY, when=(falling,))

    def damped(self, term: Term, period: Step | None = None) -> Term:
        """On the plateau, if no period is given."""
        if self.damping == 0.05:
            return term
        fading = period is not None and not self.constant and period >= self.tc
        power = 0.45 * self.tc / period if period is not None and fading else 0.45
        beta = (0.05 / _damping_step(self.damping)) ** power
        return Step(r"\beta", beta, RATIO, msg("Damping factor"), CFE_DAMPING) * term


def _decay(k: Step, tb: Step, period: Step) -> Step:
    return Step("p", k + (1 - k) * (tb / period) ** 2, RATIO, msg("Fall past the plateau"))


def _damping_step(damping: float) -> Step:
    return Step(r"\zeta", damping, RATIO, msg("Damping ratio"))


@dataclass(frozen=True, slots=True, eq=False)
class TableShape:
    """Ordinates read from a table; the reductions follow the shape `like`."""

    table: SpectrumTable
    like: ZoneShape | SiteShape

    @property
    def corners(self) -> Corners:
        return self.like.corners

    def decay(self, period: Step) -> Step:
        return self.like.decay(period)

    def ductility(self, period: Step, q: Step) -> Step:
        return self.like.ductility(period, q)

    def ordinate(self, period: Step) -> Step:
        periods, ordinates = self.table.periods, self.table.ordinates
        if period.value > periods[-1] * (1 + 1e-9):
            raise InputError(
                msg(
                    "The period {period} lies past the end of {table}, at {end}. Extend the table.",
                    period=Quantity(period.value, TIME),
                    table=self.table.name,
                    end=Quantity(periods[-1], TIME),
                )
            )
        if before := period <= periods[0]:
            return Step("a", ordinates[0] / G, RATIO, _ORDINATE, self.table.name, (before,))
        row = min(int(np.searchsorted(periods, period.value)), len(periods) - 1)
        labels = msg("Period in the table"), msg("Its ordinate")
        (t1, a1), (t2, a2) = (
            (
                Step(f"T_{n}", periods[i], TIME, labels[0]),
                Step(f"a_{n}", ordinates[i] / G, RATIO, labels[1]),
            )
            for n, i in ((1, row - 1), (2, row))
        )
        line = a1 + (a2 - a1) * (period - t1) / (t2 - t1)
        return Step("a", line, RATIO, _ORDINATE, self.table.name)


Shape = ZoneShape | SiteShape | CfeShape | TableShape


def at_five_percent(shape: Shape) -> Shape:
    return replace(shape, damping=0.05) if isinstance(shape, SiteShape | CfeShape) else shape


def period_step(period: float) -> Step:
    return Step("T", period, TIME, msg("Period"))


def site_shape(
    a0: Operand, c: Operand, ta: Operand, tb: Operand, k: Operand, source: Source | None
) -> SiteShape:
    ratio = Step("k", k, RATIO, msg("Ground displacement over peak spectral displacement"), source)
    return SiteShape(Corners.of(a0, c, ta, tb, source), ratio)


def zone_shape(
    a0: float, c: float, ta: float, tb: float, r: float, source: Source | None
) -> ZoneShape:
    power = Step("r", r, RATIO, msg("Exponent past the plateau"), source)
    return ZoneShape(Corners.of(a0, c, ta, tb, source), power)
