"""The seismic chapter of CFE's design manual (MDOC 2015), which covers the whole country.

Its official text was not read. Córdova Peralta (2021) gives the constant spectrum, soil I and
the reductions; public programs and two PRODISIS tables confirm the shape.
"""

from dataclasses import dataclass

from sismica.building.settings import Group, Site, SiteSpectrum, SoilType, SystemType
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
    static_rule,
)
from sismica.codes.ntc2004 import service_limit
from sismica.codes.ntc2017 import collapse_limit, for_height
from sismica.codes.regularity import Regularity
from sismica.codes.shapes import CfeShape, Corners, Shape, site_shape
from sismica.errors import InputError
from sismica.language import Message, msg
from sismica.trace import (
    GRAVITY,
    Assumption,
    Constant,
    Operand,
    Source,
    Step,
    Term,
    least,
    sqrt,
    within,
)
from sismica.units import ACCELERATION, CM, RATIO, TIME, G

SERVICE_DIVISOR = 5.5

SECOND_HAND = Assumption(
    "secondary",
    msg(
        "The CFE manual was not read: its zones, spectral shape and reductions come from Córdova "
        "Peralta (2021), public programs and two PRODISIS tables."
    ),
    "site.spectrum, system.R",
)
SOIL_TABLES = Assumption(
    "recalled",
    msg("CFE 2015: the site factors and corners of soils II and III, and the limits on a0 and c."),
    "site.spectrum.a0, c, Ta, Tb, Tc, k, r",
)
SOIL_TYPE = Assumption(
    "recalled",
    msg(
        "CFE 2015: the soil is I from 720 m/s or up to 2 m deep, III under 360 m/s and up to 30 m "
        "deep, and otherwise II."
    ),
    "site.spectrum.soil",
)
UNKNOWN_SOIL = Assumption(
    "choice",
    msg("With the soil unknown, the constant spectrum takes the Q' of soil III, and R = R0."),
    "site.spectrum.soil",
)
IMPORTANCE = Assumption(
    "recalled", msg("CFE 2015: importance is 1.5 for group A and 1.75 for A+."), "system.importance"
)
BASIC_OVERSTRENGTH = Assumption(
    "recalled", msg("CFE 2015: R0 is 2 for all but confined solid masonry."), "system.R0"
)
REDUNDANCY = Assumption(
    "choice",
    msg("Redundancy is, unless given, 1 from two lines of two bays and otherwise 0.8."),
    "system.redundancy",
)
IRREGULARITY = Assumption(
    "recalled",
    msg(
        "CFE 2015: Q' is multiplied by 0.7 if very irregular, by 0.8 if two conditions fail or 10 "
        "or 11 does, and by 0.9 if one fails."
    ),
    "system.irregularity",
)
ECCENTRICITY = Assumption(
    "recalled",
    msg("CFE 2015: the design eccentricities are 1.5 es + 0.05 b and es − 0.05 b."),
    "system.accidental_eccentricity, masonry.torsion",
)
BORROWED = Assumption(
    "choice",
    msg(
        "Under CFE 2015, the drift limits, the least modal shear and the static forces past Tb are "
        "borrowed from Mexico City's rules."
    ),
    "system.drift_limit, service_drift_limit, minimum_shear",
)

_THESIS = "Córdova Peralta 2021"
_ZONES = {"D": 200, "C": 100, "B": 50, "A": 0}  # the least a0r of each, in cm/s²
_ZONE_WIDTHS = {"B": 50, "C": 100, "D": 290}
# Fsit at the start of the zone and its fall across it; then the same for Fres.
_FACTORS = {
    "II": {
        "A": (2.6, 0, 3.8, 0),
        "B": (2.6, 0.2, 3.8, 0.2),
        "C": (2.4, 0.3, 3.6, 0.2),
        "D": (2.1, 0.5, 3.4, 0.5),
    },
    "III": {
        "A": (3.0, 0, 4.2, 0),
        "B": (3.0, 0.3, 4.2, 0.3),
        "C": (2.7, 0.4, 3.9, 0.3),
        "D": (2.3, 0.6, 3.6, 0.6),
    },
}
# The limits on a0 and on c, in cm/s².
_LIMITS = {
    "I": ((32, 490), (80, 1225)),
    "II": ((80, 690), (320, 2000)),
    "III": ((94, 752), (390, 2256)),
}
_TA = {"I": (0.1, 0.1, 0.1, 0.1), "II": (0.2, 0.2, 0.2, 0.1), "III": (0.3, 0.3, 0.2, 0.1)}
# Tb, Tc, k and r.
_SHAPES = {"I": (0.6, 2.0, 1.5, 1 / 2), "II": (1.4, 2.0, 1.0, 2 / 3), "III": (2.0, 2.0, 0.5, 1.0)}


def zone_of(rock: float) -> str:
    return next(zone for zone, start in _ZONES.items() if rock / CM >= start - 1e-9)


def soil_of(site: Site, spectrum: SiteSpectrum) -> SoilType | None:
    speed, depth = site.shear_wave_speed, site.soil_depth
    if spectrum.soil:
        return spectrum.soil
    if (speed and speed >= 720) or (depth and depth <= 2):
        return "I"
    if not (speed and depth):
        return None
    return "III" if speed < 360 and depth <= 30 else "II"


def _acceleration(gal: float) -> Constant:
    return Constant(gal * CM, ACCELERATION)


def _rock(a0r: float) -> Step:
    return Step("a_0^r", a0r, ACCELERATION, msg("Peak acceleration on rock"), TYPED)


def _factors(site: Operand, response: Operand, source: Source) -> tuple[Step, Step]:
    return (
        Step("F_{sit}", site, RATIO, msg("Site factor"), source),
        Step("F_{res}", response, RATIO, msg("Response factor"), source),
    )


def site_factors(a0r: float, cr: float | None, soil: SoilType) -> tuple[Step, Step]:
    rock, zone = _rock(a0r), zone_of(a0r)
    if soil == "I":
        if cr is None:
            raise InputError(
                msg("site.spectrum.cr: soil I needs the plateau on rock, which PRODISIS gives.")
            )
        return _factors(
            1, Step("c^r", cr, ACCELERATION, msg("Plateau on rock"), TYPED) / rock, _THESIS
        )
    site, site_fall, response, response_fall = _FACTORS[soil][zone]
    if zone == "A":
        return _factors(site, response, SOIL_TABLES)
    across = (rock - _acceleration(_ZONES[zone])) / _acceleration(_ZONE_WIDTHS[zone])
    u = Step("u", least(across, 1), RATIO, msg("Place within zone {zone}", zone=zone))
    return _factors(site - site_fall * u, response - response_fall * u, SOIL_TABLES)


def _shape(
    ordinates: tuple[Step, Step],
    zone: str,
    soil: SoilType,
    typed: SiteSpectrum,
    *,
    constant: bool = False,
) -> CfeShape:
    tabled = (_TA[soil]["ABCD".index(zone)], *_SHAPES[soil])
    given = (typed.ta, typed.tb, typed.tc, typed.k, typed.r)
    ta, tb, tc, k, r = (value or default for value, default in zip(given, tabled, strict=True))
    source = (
        TYPED
        if all(given)
        else UNKNOWN_SOIL
        if constant
        else _THESIS
        if soil == "I"
        else SOIL_TABLES
    )
    like = site_shape(0, 0, ta, tb, k, source)
    return CfeShape(
        Corners(*ordinates, like.corners.ta, like.corners.tb),
        Step("T_c", tc, TIME, msg("Start of the last branch"), source),
        like.k,
        Step("r", r, RATIO, msg("Exponent past the plateau"), source),
        typed.damping,
        constant,
    )


def constant_shape(a0r: float, damping: float) -> CfeShape:
    """It takes the soil as soft, and has no limits."""
    zone, source = zone_of(a0r), f"{_THESIS}, 2.3.2"
    site, response = _factors(*_FACTORS["III"][zone][::2], source)
    c = Step(
        "c", site * response * _rock(a0r) / GRAVITY, RATIO, msg("Ordinate of the plateau"), source
    )
    return _shape((c, c), zone, "III", SiteSpectrum("cfe-2015", damping=damping), constant=True)


def _ordinates(soil: SoilType | None, typed: SiteSpectrum) -> tuple[Step, Step]:
    """a0 and c. A typed one stands as it is, outside the limits."""
    given = Corners.of((typed.a0 or 0) / G, (typed.c or 0) / G, 0, 0, TYPED)
    a0, c = given.a0, given.c
    if typed.a0r and soil:
        site, response = site_factors(typed.a0r, typed.cr or typed.c, soil)
        on_a0, on_c = ([_acceleration(limit) for limit in pair] for pair in _LIMITS[soil])
        if not typed.a0:
            ground = within(site * _rock(typed.a0r), *on_a0) / GRAVITY
            a0 = Step("a_0", ground, RATIO, a0.label, SOIL_TABLES)
        if not typed.c:
            plateau = within(response * a0 * GRAVITY, *on_c) / GRAVITY
            c = Step("c", plateau, RATIO, c.label, SOIL_TABLES)
    return a0, c


@dataclass(frozen=True, eq=False)
class Cfe2015(SeismicCode):
    name = "cfe-2015"
    title = "CFE-2015"
    is_elastic = True
    lowers_tall_masonry = True  # with the drift limits that it borrows from 2023
    assumptions = (SECOND_HAND, IRREGULARITY, ECCENTRICITY)

    @classmethod
    def shape_at(cls, site: Site, spectrum: SiteSpectrum) -> Shape:
        soil, a0r = soil_of(site, spectrum), spectrum.a0r
        typed = (
            spectrum.a0,
            spectrum.c,
            spectrum.ta,
            spectrum.tb,
            spectrum.tc,
            spectrum.k,
            spectrum.r,
        )
        if a0r and not soil and not any(typed):
            return constant_shape(a0r, spectrum.damping)
        if not (all(typed) or (a0r and soil)):
            raise InputError(
                msg(
                    "site.spectrum: cfe-2015 needs a0r and, if known, the soil; or else all of a0, "
                    "c, Ta, Tb, Tc, k and r. PRODISIS gives them for the site."
                )
            )
        shape = _shape(_ordinates(soil, spectrum), zone_of(a0r or 0), soil or "I", spectrum)
        if shape.corners.tb > shape.tc:
            raise InputError(msg("site.spectrum: Tb may not exceed Tc."))
        return shape

    @property
    def is_constant(self) -> bool:
        return isinstance(self.shape, CfeShape) and self.shape.constant

    def assumed(self) -> tuple[Assumption, ...]:
        derived = soil_of(self.site, self.spectrum) != self.spectrum.soil
        return (*self.assumptions, SOIL_TYPE) if derived else self.assumptions

    def group_factor(self, group: Group) -> tuple[float, Source]:
        return (1.0, self.title) if group == "B" else (1.75 if group == "A+" else 1.5, IMPORTANCE)

    def irregularity(self, regularity: Regularity, weak_ground_storey: bool) -> float:
        if regularity.severe:
            return 0.7
        failed = regularity.failed
        return 0.8 if len(failed) > 1 or failed & {10, 11} else 0.9 if failed else 1.0

    def overstrength(self, period: Step, behaviour: Behaviour) -> Step:
        solid = behaviour.is_masonry and behaviour.type.startswith("confined-solid")
        basic = chosen(
            "R_0",
            msg("Basic overstrength"),
            behaviour.typed.basic_overstrength,
            *((2.5, _THESIS) if solid else (2.0, BASIC_OVERSTRENGTH)),
        )
        ta = self.shape.corners.ta
        rule = basic + 1 - sqrt(period / ta) if period < ta and not self.is_constant else basic
        label = msg("Reduction for overstrength")
        return chosen("R", label, behaviour.typed.overstrength, rule, self.title)

    def _redundancy(self, behaviour: Behaviour) -> Step:
        along, across = behaviour.bays
        rule = 1.0 if along >= 2 and across >= 1 else 0.8
        return chosen(
            r"\rho", msg("Redundancy factor"), behaviour.typed.redundancy, rule, REDUNDANCY
        )

    def reduction(self, ductility: Step, overstrength: Step | None, behaviour: Behaviour) -> Term:
        return super().reduction(ductility, overstrength, behaviour) * self._redundancy(behaviour)

    def usual_q(self, system: SystemType, storeys: int = 1) -> float:
        return for_height(super().usual_q(system), system, storeys)

    def accidental_eccentricity(self, storey: int, storeys: int) -> float:
        return 0.05

    def static_height_limit(self, regular: bool) -> float:
        return 30.0 if regular else 20.0

    def static_rule(self, at: Ordinates) -> StaticRule:
        if at.period <= self.shape.corners.tb:
            return static_rule(at.design, self.title)
        p = self.shape.decay(at.period)
        return static_rule(at.design, BORROWED, p, 1.5 * (1 - p))

    def minimum_shear(self, at: Ordinates, behaviour: Behaviour) -> Step:
        return minimum_shear_step(0.8 * at.design, behaviour, BORROWED)

    def drift_rules(self, at: Ordinates, behaviour: Behaviour) -> tuple[DriftRule, ...]:
        collapse = self.reduction(at.q, at.overstrength, behaviour)
        service = self.reduction(at.ductility, at.overstrength, behaviour) / SERVICE_DIVISOR
        return (
            drift_rule("collapse", collapse, collapse_limit(behaviour), behaviour, BORROWED),
            drift_rule("service", service, service_limit(behaviour), behaviour, BORROWED),
        )

    def warnings(self, height: float, behaviour: Behaviour) -> tuple[Message, ...]:
        if self.is_constant:
            return (
                msg(
                    "The soil is not given, so the constant spectrum is used. It takes the soil as "
                    "soft."
                ),
            )
        return ()
