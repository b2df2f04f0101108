"""Steps 3 to 5: from a mechanism's strength to the drift of its storey."""

from dataclasses import dataclass

from sismica.building.settings import Site, Variant
from sismica.codes.edition import TYPED
from sismica.codes.shapes import at_five_percent
from sismica.errors import InputError
from sismica.language import msg
from sismica.members.backbone import equation
from sismica.methods.soft_storey.columns import UnratedError
from sismica.methods.soft_storey.mechanisms import Mechanism
from sismica.methods.soft_storey.rules import SOFTEST_SOIL, Rules, figure
from sismica.modelling.analysis import Analysis
from sismica.modelling.demand import SUPPLIED, total_weight
from sismica.trace import GRAVITY, PI, Constant, Step, greatest, least, sqrt
from sismica.units import FORCE, LENGTH, RATIO, SIZE, TIME, VELOCITY, G, Kind


@dataclass(frozen=True, slots=True, eq=False)
class Displacement:
    period: Step
    sa: Step
    mass_factor: Step
    strength_ratio: Step
    c1: Step
    c2: Step
    effective: Step
    alpha: Step
    drift: Step
    stability: Step
    amplified: Step | None  # None if the storey is unstable


def storey_displacement(
    analysis: Analysis, rules: Rules, variant: Variant, axis: int, mechanism: Mechanism
) -> Displacement:
    building, index = analysis.building, mechanism.index
    storeys, weight = len(building.storeys), total_weight(analysis.model)
    height = Step("h_n", building.height, LENGTH, msg("Height of the building"))
    strength = Step("V_y", mechanism.at_base, FORCE, msg("Base shear at yield"))
    # 0.07 with the height in feet.
    rule = Constant(0.07 / 0.3048**0.5, Kind(0, -0.5)) * sqrt(height / (strength / weight))
    period = Step("T_e", rule, TIME, msg("Effective period"), equation("4.7"))
    sa = _spectral_ordinate(analysis, rules, axis, period)

    long = period > 1
    cm = Step(
        "C_m",
        1 if long or storeys <= 2 else 0.9,
        RATIO,
        msg("Effective mass factor"),
        figure("4.7"),
        (long,),
    )
    mu = Step(
        r"\mu",
        greatest(1, sa * cm / (strength / weight)),
        RATIO,
        msg("Strength ratio"),
        equation("4.8"),
    )
    c1, c2 = displacement_factors(mu, period, site_constant(building.site, rules, variant))
    rule = c1 * c2 * sa * GRAVITY * period**2 / (4 * PI**2)
    effective = Step(
        r"\delta_{eff}", rule, SIZE, msg("Displacement of the building"), equation("4.9")
    )

    factor = drift_factor(storeys, mechanism.number)
    alpha = Step(r"\alpha", factor, RATIO, msg("Concentration of drift"), figure("4.8"))
    h = Step("h_x", building.storeys[index].height, LENGTH, msg("Height of the storey"))
    rule = least(alpha * h * effective / (0.7 * height), effective)
    drift = Step(r"\delta_x", rule, SIZE, msg("Drift of the storey"), equation("4.12"))

    floors = analysis.floors[index : index + 1 if rules.thesis else None]
    label = msg("Weight of its floor alone") if rules.thesis else msg("Weight that it carries")
    carried = Step("W_x", sum(floor.weight for floor in floors), FORCE, label)
    rule = carried * drift / ((mechanism.strength if index else strength) * h)
    stability = Step("q_x", rule, RATIO, msg("Stability coefficient"), equation("4.13"))
    amplified = None
    if stable := stability < 1:
        label = msg("Drift with P-Δ")
        amplified = Step(
            r"\delta_{x1}", drift / (1 - stability), SIZE, label, equation("4.13"), (stable,)
        )
    return Displacement(period, sa, cm, mu, c1, c2, effective, alpha, drift, stability, amplified)


def displacement_factors(mu: Step, period: Step, a: Step) -> tuple[Step, Step]:
    t = period if period >= 0.2 else greatest(period, 0.2)
    first, second = period > 1, period > 0.7
    c1 = 1 if first else 1 + (mu - 1) / (a * t**2)
    c2 = 1 if second else 1 + ((mu - 1) / t) ** 2 / 800
    return (
        Step(
            "C_1", c1, RATIO, msg("Inelastic over elastic displacement"), equation("4.10"), (first,)
        ),
        Step("C_2", c2, RATIO, msg("Gain from degradation"), equation("4.11"), (second,)),
    )


def drift_factor(storeys: int, mechanism: int, other: int | None = None) -> float:
    """α of the critical storey, or of the `other` storey, numbered from 1."""
    if storeys == 1:
        return 1.0
    if mechanism in (2, 4):
        return 1.5 if other is None else 1.0
    tall = min(max((storeys - 6) / 3, 0.0), 1.0)
    if other is None:
        return 2.0 + 0.5 * tall
    low = 0.5 if storeys == 2 else 1 - 0.5 * max(other - 2, 0) / (storeys - 2)
    return low + (1.5 - low) * tall


def site_constant(site: Site, rules: Rules, variant: Variant) -> Step:
    """FEMA-RCDF goes first by the zone, and FEMA by the soil."""
    label = msg("Site constant")
    if typed := rules.settings.site_constant:
        return Step("a_s", typed, RATIO, label, TYPED)
    by_zone = site.zone and Step(
        "a_s", 90 if site.zone == "I" else 60, RATIO, label, msg("Zone {zone}", zone=site.zone)
    )
    if by_zone and variant == "fema-rcdf":
        return by_zone
    if site.soil_class:
        constant = {"A": 130, "B": 130, "C": 90}.get(site.soil_class, 60)
        return Step("a_s", constant, RATIO, label, msg("Soil class {name}", name=site.soil_class))
    if site.soil_depth and site.period:
        depth = Step("H_s", site.soil_depth, LENGTH, msg("Depth to firm ground"))
        ts = Step("T_s", site.period, TIME, msg("Period of the site"))
        speed = Step("V_s", 4 * depth / ts, VELOCITY, msg("Shear-wave speed"), equation("4.48"))
        rock, stiff = speed > Constant(762, VELOCITY), speed >= Constant(366, VELOCITY)
        return Step("a_s", 130 if rock else 90 if stiff else 60, RATIO, label, None, (stiff, rock))
    return by_zone or Step("a_s", 60, RATIO, label, SOFTEST_SOIL)


def _spectral_ordinate(analysis: Analysis, rules: Rules, axis: int, period: Step) -> Step:
    code, label = analysis.rules, msg("Spectral acceleration, as a fraction of g")
    if supplied := analysis.building.supplied.directions[axis].sa:
        return Step("S_a", supplied / G, RATIO, label, SUPPLIED)
    if not (code.is_elastic or rules.thesis):
        reason = msg(
            "The rating needs the site's elastic spectrum, and that of {code} is already reduced. "
            "Use ntc-2004-a or a later edition.",
            code=code.title,
        )
        raise UnratedError("data-needed", reason)
    shape = at_five_percent(code.shape)
    try:
        elastic = shape.ordinate(period)
    except InputError as error:
        raise UnratedError("data-needed", error.problems[0]) from None
    if not rules.thesis:
        return Step("S_a", elastic, RATIO, label, msg("Elastic, 5 % damping"))
    behaviour = analysis.directions[axis].behaviour
    reduction = code.corrected(shape.ductility(period, code.behaviour_factor(behaviour)), behaviour)
    return Step("S_a", elastic / reduction, RATIO, label, msg("Reduced, as in the thesis"))
