"""The 2004 seismic standard: its body, and its Appendix A for soft sites.

Gaceta Oficial del Distrito Federal, 6 October 2004, volume II, no. 103-BIS.
"""

from dataclasses import dataclass

from sismica.building.settings import Group, Site, SiteSpectrum
from sismica.codes import lean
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
from sismica.codes.regularity import Regularity
from sismica.codes.shapes import Shape, site_shape
from sismica.codes.tables import table_shape
from sismica.codes.zoned import ZonedCode
from sismica.errors import InputError
from sismica.language import Message, msg
from sismica.trace import Assumption, Operand, Source, Step, Term, greatest, least, sqrt
from sismica.units import RATIO, G

_ZONES = {
    zone: (row, "NTC-2004, §3")
    for zone, row in {
        "I": (0.04, 0.16, 0.20, 1.35, 1.00),
        "II": (0.08, 0.32, 0.20, 1.35, 1.33),
        "IIIa": (0.10, 0.40, 0.53, 1.80, 2.00),
        "IIIb": (0.11, 0.45, 0.85, 3.00, 2.00),
        "IIIc": (0.10, 0.40, 1.25, 4.20, 2.00),
        "IIId": (0.10, 0.30, 0.85, 4.20, 2.00),
    }.items()
}

_LONGEST_SITE_PERIOD = 4.0  # s

HOLLOW_UNITS = Assumption(
    "choice",
    msg(
        "Appendix A has no drift limit for confined hollow units without steel, so they take that "
        "of internally reinforced ones."
    ),
    "system.drift_limit",
)

# Table A.1: for Q below 3, and from 3 up.
_COLLAPSE_DRIFTS = {
    "frame": (0.015, 0.030),
    "flat-slab": (0.015, 0.015),
    "dual": (0.010, 0.015),
    "infilled-frame": (0.006, 0.006),
    "confined-solid-masonry-with-steel": (0.005, 0.005),
    "confined-solid-masonry": (0.004, 0.004),
    "confined-hollow-masonry-with-steel": (0.004, 0.004),
    "confined-hollow-masonry": (0.002, 0.002),
    "reinforced-hollow-masonry": (0.002, 0.002),
    "unreinforced-masonry": (0.0015, 0.0015),
}


def service_limit(behaviour: Behaviour) -> float:
    return 0.004 if behaviour.typed.detached_partitions else 0.002


def _past_plateau(coefficient: Term, q: Step, r: Step, source: str) -> StaticRule:
    return static_rule(coefficient, source, 1 - 0.5 * r * (1 - q), 0.75 * r * (1 - q))


@dataclass(frozen=True, eq=False)
class _Common(SeismicCode):
    lean_source = lean.SOURCE

    def group_factor(self, group: Group) -> tuple[float, Source]:
        return 1.0 if group == "B" else 1.5, "NTC-2004, §1.5"

    def irregularity(self, regularity: Regularity, weak_ground_storey: bool) -> float:
        return regularity.factor


@dataclass(frozen=True, eq=False)
class Ntc2004(_Common, ZonedCode):
    name = "ntc-2004"
    title = "NTC-2004"
    zones = _ZONES
    drift_limits = (0.006, 0.012)
    drift_source = "NTC-2004, §1.8"
    minimum_scales_displacements = True

    def static_rule(self, at: Ordinates) -> StaticRule:
        corners, source = self.shape.corners, "NTC-2004, §8.2"
        if at.period <= corners.tb:
            return static_rule(greatest(at.design, at.importance * corners.a0), source)
        coefficient = at.importance * greatest(at.spectral, corners.a0) / at.ductility
        return _past_plateau(coefficient, self.shape.decay(at.period), self.exponent, source)

    def minimum_shear(self, at: Ordinates, behaviour: Behaviour) -> Step:
        rule = greatest(0.8 * at.design, at.importance * self.shape.corners.a0)
        return minimum_shear_step(rule, behaviour, "NTC-2004, §9.3")

    def drift_rules(self, at: Ordinates, behaviour: Behaviour) -> tuple[DriftRule, ...]:
        if behaviour.type == "flat-slab":
            return (drift_rule("single", at.q, self.drift_limits[0], behaviour, self.drift_source),)
        return super().drift_rules(at, behaviour)


@dataclass(frozen=True, eq=False)
class Ntc2004AppendixA(_Common):
    name = "ntc-2004-a"
    title = "NTC-2004 A"
    is_elastic = True

    @classmethod
    def shape_at(cls, site: Site, spectrum: SiteSpectrum) -> Shape:
        if spectrum.table is not None:
            return table_shape(spectrum.table, spectrum, by_site=True)
        ts = site_period_step(site, cls.name)
        if ts < 0.5:
            raise InputError(
                msg("site.period: Appendix A holds from 0.5 s up. On firmer ground use ntc-2004.")
            )
        a0, c = (None if value is None else value / G for value in (spectrum.a0, spectrum.c))
        typed = (a0, c, spectrum.ta, spectrum.tb, spectrum.k)
        first, second, ta, tb, k = (
            given or rule for given, rule in zip(typed, _parameters(ts), strict=True)
        )
        return site_shape(first, second, ta, tb, k, TYPED if any(typed) else "NTC-2004, §A.3")

    def site_warnings(self) -> tuple[Message, ...]:
        if self.spectrum.table or (self.site.period or 0) <= _LONGEST_SITE_PERIOD:
            return ()
        return (
            msg(
                "The site period of {period} s is outside the range of Appendix A, whose map of "
                "Mexico City ends near {longest} s. The spectrum is that of its softest sites. "
                "Check the period.",
                period=self.site.period,
                longest=_LONGEST_SITE_PERIOD,
            ),
        )

    def overstrength(self, period: Step, behaviour: Behaviour) -> Step:
        rule = 10 / (4 + sqrt(least(period / self.shape.corners.ta, 1)))
        label = msg("Reduction for overstrength")
        return chosen("R", label, behaviour.typed.overstrength, rule, "NTC-2004, (A.10)")

    def static_rule(self, at: Ordinates) -> StaticRule:
        tb, source = self.shape.corners.tb, "NTC-2004, §A.5"
        if at.period <= tb:
            return static_rule(at.design, source)
        row = _ZONES["II" if self.site.zone == "II" else "IIIa"][0]
        r = Step("r", row[4], RATIO, msg("Exponent past the plateau"), "NTC-2004, §3")
        q = Step("q", (tb / at.period) ** r, RATIO, msg("Fall past the plateau"))
        return _past_plateau(at.design, q, r, source)

    def minimum_shear(self, at: Ordinates, behaviour: Behaviour) -> Step:
        rule = 0.03 if site_period_step(self.site, self.name) < 1 else 0.05
        return minimum_shear_step(rule, behaviour, "NTC-2004, §A.3")

    def drift_rules(self, at: Ordinates, behaviour: Behaviour) -> tuple[DriftRule, ...]:
        assert at.overstrength is not None
        limit, source = _COLLAPSE_DRIFTS[behaviour.type][behaviour.q >= 3], "NTC-2004, §A.4"
        service = at.ductility * at.overstrength / 7
        untabled = HOLLOW_UNITS if behaviour.type == "confined-hollow-masonry" else None
        return (
            drift_rule("collapse", at.q * at.overstrength, limit, behaviour, source, untabled),
            drift_rule("service", service, service_limit(behaviour), behaviour, source),
        )


def _parameters(ts: Step) -> tuple[Operand, Operand, Operand, Operand, Operand]:
    """a0, c, Ta, Tb and k: eqs. A.2 to A.6, whose pieces meet without a jump."""
    a0 = least(0.1 + 0.15 * (ts - 0.5), 0.25)
    if ts <= 2.5:
        c, ta = least(0.28 + 0.92 * (ts - 0.5), 1.2), 0.2 + 0.65 * (ts - 0.5)
    else:
        c, ta = greatest(1.2 - 0.5 * (ts - 2.5), 0.7), least(1.5, greatest(4.75 - ts, 0.85))
    return a0, c, ta, least(greatest(1.2 * ts, 1.35), 4.2), greatest(2 - ts, 0.35)
