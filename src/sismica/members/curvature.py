"""Moment-curvature analysis under constant axial load. Moments are about mid-depth."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache, cached_property, partial
from math import sqrt

import numpy as np
import scipy  # its submodules load on first use

from sismica.arrays import Floats
from sismica.errors import InputError
from sismica.language import msg
from sismica.members.materials import (
    CRUSHING_STRAIN,
    PEAK_STRAIN,
    ConcreteLaw,
    hognestad,
    kent_park,
)
from sismica.members.profile import Profile
from sismica.members.shapes import Shape

_STRIPS = np.linspace(0, 1, 201)  # over the compressed depth alone, however shallow it is
_POINTS = 48


@dataclass(frozen=True, slots=True)
class CurvePoint:
    curvature: float
    moment: float


@dataclass(frozen=True, eq=False)
class MomentCurvature:
    """From no curvature to crushing. The key points are exact; the curve is traced on demand."""

    steel_yield: CurvePoint | None  # of the deepest layer; None if the concrete crushes first
    concrete_peak: CurvePoint  # the compressed face reaches a strain of 0.002
    ultimate: CurvePoint
    top_strain: Floats
    _trace: Callable[[Floats], tuple[Floats, Floats]] = field(repr=False)

    @cached_property
    def _points(self) -> tuple[Floats, Floats]:
        return self._trace(self.top_strain)

    @property
    def curvature(self) -> Floats:
        return self._points[0].copy()

    @property
    def moment(self) -> Floats:
        return self._points[1].copy()

    @property
    def brittle(self) -> bool:
        return self.steel_yield is None

    @property
    def first_yield(self) -> CurvePoint:
        return self.steel_yield or self.concrete_peak

    @property
    def neutral_axis(self) -> float:
        """Its depth at crushing."""
        return CRUSHING_STRAIN / self.ultimate.curvature

    def bilinear_knee(self) -> CurvePoint:
        """Of two lines that enclose the same area and end at the ultimate point.

        The first passes through the earlier of steel yield and the concrete's peak.
        """
        first = min(self.first_yield, self.concrete_peak, key=lambda point: point.curvature)
        slope, end = first.moment / first.curvature, self.ultimate
        knee = (2 * self._area() - end.moment * end.curvature) / (
            slope * end.curvature - end.moment
        )
        knee = min(knee, end.curvature)
        return CurvePoint(knee, slope * knee)

    def plastic_knee(self) -> CurvePoint:
        """Of the elastic-perfectly plastic curve through first yield with the same area."""
        slope = self.first_yield.moment / self.first_yield.curvature
        end = self.ultimate.curvature
        knee = end - sqrt(max(0.0, end**2 - 2 * self._area() / slope))
        return CurvePoint(knee, slope * knee)

    def _area(self) -> float:
        return float(np.trapezoid(self.moment, self.curvature))


class Fibres:
    """Hognestad concrete, with a Kent-Park core if `confined`, and elastic-plastic bars."""

    def __init__(
        self, profile: Profile, *, softened_strain: float = CRUSHING_STRAIN, confined: bool = False
    ) -> None:
        if not PEAK_STRAIN < softened_strain < 1:
            raise InputError(msg("The softened strain must exceed 0.002."))
        self.profile = profile
        section = profile.section
        self._laws: list[tuple[int, Shape, ConcreteLaw]] = [
            (part.sign, part.shape, hognestad(part.concrete.strength, softened_strain))
            for part in profile.parts
        ]
        if confined and section.ties:
            # The outer ties confine all the concrete within them, a jacketed section's too.
            regions = [(1, section.core, section.concrete)] + [
                (part.sign, part.shape, part.concrete)
                for part in profile.parts[3 if section.flange else 1 :]
            ]
            for sign, shape, concrete in regions:
                law = kent_park(
                    concrete.strength,
                    volume_ratio=section.tie_volume_ratio,
                    tie_strength=section.ties.steel.strength,
                    core_over_spacing=min(section.core.size) / section.ties.spacing,
                )
                self._laws.append((-sign, shape, hognestad(concrete.strength, softened_strain)))
                self._laws.append((sign, shape, law))

    def resultant(self, top_strain: float, curvature: float) -> tuple[float, float]:
        """Axial force and moment for a plane of strain."""
        forces, moments = self._resultants(np.array([top_strain]), np.array([curvature]))
        return float(forces[0]), float(moments[0])

    def _resultants(self, top_strains: Floats, curvatures: Floats) -> tuple[Floats, Floats]:
        profile, top, slope = self.profile, top_strains[:, None], curvatures[:, None]
        steel = profile.steel_forces(top, slope)
        forces, moments = steel.sum(axis=1), steel @ (profile.depth / 2 - profile.layer_depth)
        squeezed = np.maximum(top, 1e-300)
        edges = _STRIPS * (squeezed / np.maximum(slope, squeezed / profile.depth))
        strain = squeezed - slope * (edges[:, 1:] + edges[:, :-1]) / 2
        for sign, shape, law in self._laws:
            area, first_moment = profile.above(shape, edges)
            stress = sign * law.stress(strain)
            forces += np.vecdot(stress, area[:, 1:] - area[:, :-1])
            moments += np.vecdot(stress, first_moment[:, 1:] - first_moment[:, :-1])
        return forces, moments

    def _trace(self, axial: float, uniform_strain: float, strains: Floats) -> tuple[Floats, Floats]:
        """All its points at once, which is several times quicker than one by one."""
        from scipy.optimize.elementwise import find_root

        def excess(curvatures: Floats, tops: Floats) -> Floats:
            return self._resultants(tops, curvatures)[0] - axial

        curvatures, high = (
            np.zeros(len(strains)),
            np.full(len(strains), CRUSHING_STRAIN / self.profile.depth),
        )
        plain = (strains > uniform_strain) & (excess(curvatures, strains) > 0)
        low = curvatures.copy()
        while (short := plain & (excess(high, strains) > 0)).any():
            low, high = np.where(short, high, low), np.where(short, 3 * high, high)
        curvatures[plain] = find_root(
            excess,
            (low[plain], high[plain]),
            args=(strains[plain],),
            tolerances={"xatol": 1e-14, "xrtol": 1e-12},
        ).x
        curvatures[~plain] = [
            self._point(axial, uniform_strain, top).curvature for top in strains[~plain]
        ]
        return curvatures, self._resultants(strains, curvatures)[1]

    def analyse(self, axial: float) -> MomentCurvature:
        profile = self.profile
        strongest = self._strongest_curvature(CRUSHING_STRAIN)
        capacity = min(
            self.resultant(CRUSHING_STRAIN, strongest)[0], self.resultant(PEAK_STRAIN, 0)[0]
        )
        profile.require_axial(axial, capacity)

        yield_strains = profile.layer_strength / profile.layer_modulus
        start = scipy.optimize.brentq(
            lambda strain: self.resultant(strain, 0)[0] - axial,
            -yield_strains.max(),
            PEAK_STRAIN,
            xtol=1e-15,
        )

        point = cache(partial(self._point, axial, start))

        def past_yield(strain: float) -> float:
            tension = point(strain).curvature * profile.layer_depth[-1] - strain
            return float(tension - yield_strains[-1])

        yields = past_yield(start) < 0 <= past_yield(CRUSHING_STRAIN)
        at_yield = (
            [scipy.optimize.brentq(past_yield, start, CRUSHING_STRAIN, xtol=1e-13)]
            if yields
            else []
        )
        steps = np.linspace(start, CRUSHING_STRAIN, _POINTS)
        return MomentCurvature(
            point(at_yield[0]) if yields else None,
            point(PEAK_STRAIN),
            point(CRUSHING_STRAIN),
            np.unique([*steps, PEAK_STRAIN, *at_yield]),
            partial(self._trace, axial, start),
        )

    def _point(self, axial: float, uniform_strain: float, top_strain: float) -> CurvePoint:
        curvature = 0.0 if top_strain <= uniform_strain else self._balance(top_strain, axial)
        return CurvePoint(curvature, self.resultant(top_strain, curvature)[1])

    def _balance(self, top_strain: float, axial: float) -> float:
        @cache  # the root finder asks again for the ends of its bracket
        def excess(curvature: float) -> float:
            return self.resultant(top_strain, curvature)[0] - axial

        low = 0.0 if excess(0.0) > 0 else self._strongest_curvature(top_strain)
        if excess(low) <= 0:
            return low
        high = low + CRUSHING_STRAIN / self.profile.depth
        while excess(high) > 0:
            low, high = high, 3 * high
        return float(scipy.optimize.brentq(excess, low, high, xtol=1e-14))

    def _strongest_curvature(self, top_strain: float) -> float:
        """Past the peak, a section carries most with its far side still near the peak strain."""
        found = scipy.optimize.minimize_scalar(
            lambda curvature: -self.resultant(top_strain, curvature)[0],
            bounds=(0, abs(top_strain) / self.profile.depth),
            method="bounded",
            options={"xatol": 1e-9},
        )
        return float(found.x)
