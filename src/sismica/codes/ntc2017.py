"""The 2017 seismic standard and its 2020 reissue, whose spectra come from SASID."""

from dataclasses import dataclass, replace
from typing import ClassVar

from sismica.building.settings import Edition, Group, Site, SiteSpectrum, SystemType
from sismica.codes.edition import (
    TYPED,
    Behaviour,
    DriftRule,
    Ordinates,
    SeismicCode,
    StaticRule,
    chosen,
    drift_rule,
    minimum_shear_step,
    site_period_step,
    static_rule,
)
from sismica.codes.ntc2004 import service_limit
from sismica.codes.regularity import Regularity
from sismica.codes.shapes import Shape, site_shape
from sismica.codes.tables import fit_site_shape, table_shape
from sismica.errors import InputError
from sismica.language import Message, msg
from sismica.trace import Assumption, Source, Step, Term, greatest, sqrt, within
from sismica.units import RATIO, G

SUMMARY = Assumption(
    "secondary",
    msg(
        "The rules of 2017 and 2020 for importance, base shear, torsion, static forces and "
        "drift come from a public summary; the official text was not read."
    ),
    "system",
)
REDUNDANCY = Assumption(
    "choice",
    msg(
        "k1 is 1 for masonry or with three bays or more both ways, 1.25 for a system declared "
        "dual, and otherwise 0.8."
    ),
    "system.k1",
)
SERVICE = Assumption(
    "recalled",
    msg("The drift for damage limitation is the design drift times Q' R Ks."),
    "system.service_drift_limit",
)
OTHER_DRIFTS = Assumption(
    "recalled",
    msg("Infilled frames, flat slabs and masonry take the collapse drift limits of 2023."),
    "system.drift_limit",
)
MINIMUM_2017 = Assumption(
    "recalled",
    msg("2017: the least base shear runs from 0.03 W to 0.05 W with the site's period."),
    "system.minimum_shear",
)
TALL_MASONRY = Assumption(
    "secondary",
    msg(
        "Past six storeys the Q of masonry falls by 0.5, to no less than 1, and its drift limit by "
        "0.004, to no less than 0.002. Public programs give these notes to Table 4.3.3 of 2023."
    ),
    "system.Q, drift_limit",
)

_MOST_MASONRY_STOREYS = 6
# For Q below 3, below 4, and from 4 up.
_FRAMES, _DUAL = (0.015, 0.020, 0.030), (0.010, 0.015, 0.020)
_COLLAPSE_DRIFTS: dict[SystemType, tuple[float, ...]] = {
    "frame": _FRAMES,
    "dual": _DUAL,
    "infilled-frame": _DUAL,
    "flat-slab": (0.005,),
    "confined-solid-masonry-with-steel": (0.010,),
    "confined-solid-masonry": (0.005,),
    "confined-hollow-masonry-with-steel": (0.008,),
    "confined-hollow-masonry": (0.004,),
    "reinforced-hollow-masonry": (0.006,),
    "unreinforced-masonry": (0.0015,),
}


def is_tall_masonry(system: SystemType, storeys: int) -> bool:
    return "masonry" in system and storeys > _MOST_MASONRY_STOREYS


def for_height(q: float, system: SystemType, storeys: int) -> float:
    """Return the behaviour factor, lowered if the building is of masonry and tall."""
    return max(q - 0.5, 1.0) if is_tall_masonry(system, storeys) else q


def collapse_limit(behaviour: Behaviour) -> float:
    limits = _COLLAPSE_DRIFTS[behaviour.type]
    limit = limits[min(len(limits) - 1, (behaviour.q >= 3) + (behaviour.q >= 4))]
    if is_tall_masonry(behaviour.type, behaviour.storeys):
        return min(limit, max(round(limit - 0.004, 6), 0.002))
    return limit


def rising_eccentricity(storey: int, storeys: int) -> float:
    return 0.05 + 0.05 * storey / max(storeys - 1, 1)


def softness(site_period: Step) -> Term:
    """0 on firm ground and 1 on sites of 1 s or more."""
    return within((site_period - 0.5) / 0.5, 0, 1)


def overstrength(period: Step, ta: Step, k1: Step, behaviour: Behaviour, source: Source) -> Step:
    basic = 2.0 if behaviour.is_masonry or behaviour.q >= 3 else 1.75
    r0 = Step("R_0", basic, RATIO, msg("Basic overstrength"), source)
    k2 = Step("k_2", greatest(0, 0.5 * (1 - sqrt(period / ta))), RATIO, msg("Short-period gain"))
    label = msg("Reduction for overstrength")
    return chosen("R", label, behaviour.typed.overstrength, k1 * r0 + k2, source)


def redundancy(behaviour: Behaviour, *, dual_needs_bays: bool = False) -> Step:
    enough = min(behaviour.bays) >= 3
    if behaviour.is_dual and (enough or not dual_needs_bays):
        k1 = 1.25
    else:
        k1 = 1.0 if enough or behaviour.is_masonry else 0.8
    return chosen("k_1", msg("Redundancy factor"), behaviour.typed.k1, k1, REDUNDANCY)


def minimum_shear_2020(site_period: Step, r: Step, behaviour: Behaviour, source: Source) -> Step:
    return minimum_shear_step((0.04 + 0.02 * softness(site_period)) / r, behaviour, source)


@dataclass(frozen=True, eq=False)
class Ntc2020(SeismicCode):
    name: ClassVar[Edition] = "ntc-2020"
    title = "NTC-2020"
    is_elastic = True
    conditions = "thirteen"
    lowers_tall_masonry = True
    assumptions: ClassVar[tuple[Assumption, ...]] = (SUMMARY,)

    @classmethod
    def shape_at(cls, site: Site, spectrum: SiteSpectrum) -> Shape:
        a0, c, ta, tb, k = spectrum.a0, spectrum.c, spectrum.ta, spectrum.tb, spectrum.k
        if spectrum.table is not None:
            shape = None if ta or tb or k else fit_site_shape(spectrum.table)
            if shape is None:
                if spectrum.damping != 0.05:
                    raise InputError(
                        msg("site.spectrum.damping: a table without a code shape is used as it is.")
                    )
                return table_shape(spectrum.table, spectrum, by_site=True)
        elif a0 and c and ta and tb and k:
            shape = site_shape(a0 / G, c / G, ta, tb, k, TYPED)
        else:
            raise InputError(
                msg(
                    "site.spectrum: {edition} needs a0, c, Ta, Tb and k, or a file. SASID gives "
                    "them for the site; no formula does.",
                    edition=cls.name,
                )
            )
        if spectrum.damping == 0.05:
            return shape
        site_period = site_period_step(site, cls.name).value
        return replace(shape, damping=spectrum.damping, site_period=site_period)

    @property
    def site_period(self) -> Step:
        return site_period_step(self.site, self.name)

    def group_factor(self, group: Group) -> tuple[float, Source]:
        return {"B": 1.0, "A2": 1.3}.get(group, 1.5), self.title

    def irregularity(self, regularity: Regularity, weak_ground_storey: bool) -> float:
        return regularity.factor

    def overstrength(self, period: Step, behaviour: Behaviour) -> Step:
        return overstrength(
            period, self.shape.corners.ta, redundancy(behaviour), behaviour, self.title
        )

    def accidental_eccentricity(self, storey: int, storeys: int) -> float:
        return rising_eccentricity(storey, storeys)

    def usual_q(self, system: SystemType, storeys: int = 1) -> float:
        return for_height(super().usual_q(system), system, storeys)

    def is_strongly_irregular(self, regularity: Regularity, factor: float) -> bool:
        return factor <= 0.7

    def allows_static(self, height: float, behaviour: Behaviour) -> bool:
        return (
            behaviour.group == "B"
            and not behaviour.strongly_irregular
            and super().allows_static(height, behaviour)
        )

    def static_rule(self, at: Ordinates) -> StaticRule:
        assert at.overstrength is not None
        corners = self.shape.corners
        if at.period <= corners.tb:
            floor = at.importance * corners.a0 / at.overstrength
            return static_rule(greatest(at.design, floor), self.title)
        p, a = self.shape.decay(at.period), greatest(at.spectral, corners.a0)
        coefficient = at.importance * a / (at.ductility * at.overstrength)
        return static_rule(coefficient, self.title, p, 1.5 * (1 - p))

    def minimum_shear(self, at: Ordinates, behaviour: Behaviour) -> Step:
        assert at.overstrength is not None
        return minimum_shear_2020(self.site_period, at.overstrength, behaviour, self.title)

    def service_rule(self, at: Ordinates, behaviour: Behaviour, source: Source) -> DriftRule:
        assert at.overstrength is not None
        label = msg("Scale of the frequent earthquake")
        ks = Step("K_s", 1 / (6 - 2 * softness(self.site_period)), RATIO, label, self.title)
        amplification = at.ductility * at.overstrength * ks
        return drift_rule(
            "service", amplification, service_limit(behaviour), behaviour, source, self.title
        )

    def drift_rules(self, at: Ordinates, behaviour: Behaviour) -> tuple[DriftRule, ...]:
        assert at.overstrength is not None
        source = self.title if behaviour.type in ("frame", "dual") else OTHER_DRIFTS
        limit = collapse_limit(behaviour)
        return (
            drift_rule("collapse", at.q * at.overstrength, limit, behaviour, self.title, source),
            self.service_rule(at, behaviour, SERVICE),
        )

    def warnings(self, height: float, behaviour: Behaviour) -> tuple[Message, ...]:
        limit = 120 if behaviour.irregularity == 1 else 100 if behaviour.irregularity > 0.7 else 80
        if height > limit and self.site.zone != "I":
            return (msg("At this height the code also asks for a nonlinear time history."),)
        return ()


@dataclass(frozen=True, eq=False)
class Ntc2017(Ntc2020):
    name = "ntc-2017"
    title = "NTC-2017"

    def minimum_shear(self, at: Ordinates, behaviour: Behaviour) -> Step:
        rule = 0.03 + 0.02 * softness(self.site_period)
        return minimum_shear_step(rule, behaviour, MINIMUM_2017)
