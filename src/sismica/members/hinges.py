"""The laws of plastic hinges, shear failures and walls, from sections and their loads."""

from collections.abc import Sequence
from dataclasses import astuple, dataclass
from math import inf
from typing import Literal

import numpy as np

from sismica.engine.nonlinear.laws import Backbone, Bilinear, Law, PeakOriented
from sismica.errors import InputError
from sismica.language import msg
from sismica.members.curvature import Fibres
from sismica.members.profile import Profile
from sismica.members.sections import ConcreteSection, FrameSection, SteelBox
from sismica.units import FORCE, MPA, Quantity

HingeKind = Literal["softening", "peak-oriented", "bilinear"]

# A spring this much stiffer than its member adds 0.05 % to a period.
RIGID = 1000
_LEAST_HARDENING = 1e-5  # of 6 EI/L: with none, a joint whose hinges all yield could spin
_SAFE_SOFTENING = 0.5  # of the slope at which a member would snap back
_MOST_LOADS = 9


@dataclass(frozen=True, slots=True)
class Flexure:
    """A section bent one way, as elastic and perfectly plastic."""

    moment: float
    plastic_curvature: float
    post_peak_rotation: float  # over which the strength would fall to nothing


def flexures(section: FrameSection, axis: int, sense: int, loads: Sequence[float]) -> list[Flexure]:
    """At each axial load. Many different loads are interpolated between a few."""
    distinct = np.unique(np.round(loads, -1))
    if len(distinct) > _MOST_LOADS:
        distinct = np.quantile(distinct, np.linspace(0, 1, _MOST_LOADS))
    table = np.array([astuple(_flexure(section, axis, sense, float(load))) for load in distinct])
    return [
        Flexure(*(float(np.interp(load, distinct, column)) for column in table.T)) for load in loads
    ]


def _flexure(section: FrameSection, axis: int, sense: int, axial: float) -> Flexure:
    if isinstance(section, SteelBox):
        left = 1 - abs(axial) / (section.area * section.steel.strength)
        if left <= 0:
            raise InputError(
                msg(
                    'Section "{name}" yields under its axial load of {load}.',
                    name=section.name,
                    load=Quantity(axial, FORCE),
                )
            )
        return Flexure(section.plastic_moment(axis) * min(1, 1.18 * left), inf, inf)
    curve = Fibres(Profile.of(section, axis, sense)).analyse(axial)
    knee, ties = curve.plastic_knee(), section.ties
    tie_ratio = (
        ties.legs[axis] * ties.area / (section.size[1 - axis] * ties.spacing) if ties else 0.0
    )
    nu = max(axial, 0) / sum(p.sign * p.shape.area * p.concrete.strength for p in section.parts())
    # Haselton, Liel, Taylor Lange and Deierlein (2008).
    post_peak = min(0.76 * 0.031**nu * (0.02 + 40 * tie_ratio) ** 1.02, 0.10)
    # Near the balanced load, equal areas would ask for more than the section ever resists.
    share = min(1.0, float(curve.moment.max()) / knee.moment)
    return Flexure(
        share * knee.moment, curve.ultimate.curvature - share * knee.curvature, post_peak
    )


def hinge_length(section: ConcreteSection, shear_span: float) -> float:
    """Paulay and Priestley (1992)."""
    bar = max(section.bars, key=lambda each: each.diameter)
    return 0.08 * shear_span + 0.022 * bar.diameter * bar.steel.strength / MPA


@dataclass(frozen=True, slots=True)
class HingeRules:
    kind: HingeKind
    hardening: float  # over 6 EI/L
    residual: float  # share of the strength left after softening

    def flexural(
        self, sides: tuple[Flexure, Flexure], length: float | None, sway: float, steepest: float
    ) -> Law:
        """`sway` is 6 EI/L. With no hinge `length` the section is steel, which stays bilinear."""
        stiffness, slope = RIGID * sway, max(self.hardening, _LEAST_HARDENING) * sway
        strengths = sides[0].moment, sides[1].moment
        if length is None:
            return Bilinear(stiffness, strengths, slope)
        # Even a brittle section needs a corner between yield and its peak.
        plastic = [max(side.plastic_curvature * length, 1e-5) for side in sides]
        first, second = (
            side.moment / stiffness + turn for side, turn in zip(sides, plastic, strict=True)
        )
        if self.kind == "bilinear":
            return Bilinear(stiffness, strengths, slope, (first, second))

        def backbone(side: Flexure, turn: float) -> Backbone:
            start, peak = side.moment / stiffness, side.moment + slope * turn
            end = (start + turn + 1, peak + slope)
            if self.kind == "softening":
                run = max(side.post_peak_rotation, peak / (-_SAFE_SOFTENING * steepest))
                end = (start + turn + (1 - self.residual) * run, self.residual * peak)
            return (start, side.moment), (start + turn, peak), end

        return PeakOriented(
            (backbone(sides[0], plastic[0]), backbone(sides[1], plastic[1])), 0.0, (first, second)
        )

    def shear_failure(self, strength: float, spent_at: float, stiffness: float) -> Law:
        """It fails on reaching its strength, and is down to the residual at a slip `spent_at`."""
        start = strength / (RIGID * stiffness)
        run = max(spent_at, (1 - self.residual) * strength / (_SAFE_SOFTENING * stiffness))
        peak = (2 * start, strength * (1 + 1e-6))
        side = (start, strength), peak, (2 * start + run, self.residual * strength)
        return PeakOriented((side, side), 0.0, (peak[0], peak[0]))


@dataclass(frozen=True, slots=True)
class MasonryCurve:
    """Drifts, and shears over that of cracking, of confined masonry (Flores and Alcocer 1995)."""

    peak_drift: float
    peak: float
    ultimate_drift: float
    ultimate: float

    def backbone(
        self, cracking: float, stiffness: float, height: float, residual: float, name: object
    ) -> tuple[Backbone, float]:
        """Shear against sway, and the ultimate sway. The last branch runs on to the residual."""
        if cracking / stiffness >= self.peak_drift * height:
            raise InputError(
                msg(
                    "{name} would crack after its peak drift of {drift}. Check its stiffness and "
                    "v'm.",
                    name=name,
                    drift=self.peak_drift,
                )
            )
        run = (
            (self.ultimate_drift - self.peak_drift)
            * (self.peak - residual)
            / (self.peak - self.ultimate)
        )
        corners = (
            (cracking / stiffness, cracking),
            (self.peak_drift * height, self.peak * cracking),
            ((self.peak_drift + run) * height, residual * cracking),
        )
        return corners, self.ultimate_drift * height


PLAIN_MASONRY = MasonryCurve(0.003, 1.25, 0.005, 0.8)
REINFORCED_MASONRY = MasonryCurve(0.006, 1.5, 0.010, 1.1)


def as_strut(backbone: Backbone, ultimate: float, cosine: float) -> Law:
    """For each of the two diagonals that share a wall's shear."""
    first, second, third = ((sway * cosine, shear / (2 * cosine)) for sway, shear in backbone)
    return PeakOriented(((first, second, third),) * 2, 0.0, (ultimate * cosine,) * 2)


def as_slip(backbone: Backbone, ultimate: float, stiffness: float) -> Law:
    """For the shear spring of a wide column, which takes the sway that its bar does not."""
    (_, cracking), (sway, peak), (end, left) = backbone
    start = cracking / (RIGID * stiffness)
    top = max(sway - peak / stiffness, 2 * start)
    spent = max(end - left / stiffness, top + (peak - left) / (_SAFE_SOFTENING * stiffness))
    side = (start, cracking), (top, peak), (spent, left)
    limit = float(np.interp(ultimate, (sway, end), (top, spent)))
    return PeakOriented((side, side), 0.0, (limit, limit))
