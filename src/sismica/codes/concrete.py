"""Strengths of concrete members by the 2020 rules, as Ordaz Miranda (2023) applies them."""

from dataclasses import dataclass
from typing import Literal

from sismica.language import msg
from sismica.members.backbone import equation
from sismica.members.web import Web, concrete_strength, yield_stress
from sismica.trace import Assumption, Comparison, Constant, Step, Term, greatest, least, sqrt
from sismica.units import FORCE, KGF_CM2, MOMENT, RATIO, SECTION_AREA, SIZE, STRESS, Kind

SHEAR_FACTOR = 0.75
AXIAL_FACTOR = 0.75
FLEXURE_FACTOR = 0.9

SteelRatio = Literal["tension", "total"]

TENSION_RATIO = Assumption(
    "recalled",
    msg("In the concrete's shear strength, ρ is the outer row of tension steel over b d."),
    "soft_storey.steel_ratio",
)
AXIAL_RANGE = Assumption(
    "recalled",
    msg(
        "The concrete's shear strength falls to zero at the axial strength, and falls by "
        "0.03 P/Ag in tension."
    ),
    "supplied.columns",
)
INFERRED_STRENGTHS = Assumption(
    "inferred",
    msg("The formulas for axial and flexural design strength are worked back from the thesis."),
)

# The code's constants hold in kgf and cm.
ROOT_OF_STRESS = Constant(KGF_CM2**0.5, Kind(0.5, -1))
_PER_STRESS = Kind(-1, 2)


@dataclass(frozen=True, slots=True, eq=False)
class ShearStrength:
    concrete: Step
    steel: Step
    total: Step


def resistance_factor(value: float) -> Step:
    return Step("F_R", value, RATIO, msg("Resistance factor"))


def axial_strength(web: Web, factor: Step) -> Step:
    concrete = 0.85 * web.fc * (web.gross_area - web.steel_area)
    strength = factor * (concrete + web.steel_area * web.fy)
    return Step("P_R", strength, FORCE, msg("Axial strength"), INFERRED_STRENGTHS)


def flexural_strength(web: Web, width: float | None = None) -> Step:
    """Of a beam, without its compression steel; `width` is that of a compressed flange."""
    b = web.b if width is None else Step("b_f", width, SIZE, msg("Width of the flange"))
    block = Step("f''_c", 0.85 * web.fc, STRESS, msg("Stress of the block"))
    # Past q = 1 the formula would fall as steel is added.
    q = Step(
        "q", least(web.tension_area * web.fy / (b * web.d * block), 1), RATIO, msg("Steel index")
    )
    strength = resistance_factor(FLEXURE_FACTOR) * b * web.d**2 * block * q * (1 - q / 2)
    return Step("M_R", strength, MOMENT, msg("Flexural strength"), INFERRED_STRENGTHS)


def axial_limit(web: Web, factor: Step) -> Step:
    steel = Constant(2000 * KGF_CM2, STRESS) * web.steel_area
    limit = factor * (0.7 * web.fc * web.gross_area + steel)
    return Step("P_{lim}", limit, FORCE, msg("Load up to which compression adds shear strength"))


def concrete_shear_cap(web: Web, factor: Step) -> Step:
    cap = 1.5 * factor * ROOT_OF_STRESS * sqrt(web.fc) * web.b * web.d
    return Step("V_{c,max}", cap, FORCE, msg("Cap on the concrete's share"))


def shear_strength(
    web: Web,
    axial: Step | None,
    *,
    factor: float = SHEAR_FACTOR,
    steel_ratio: SteelRatio = "tension",
) -> ShearStrength:
    """Eqs. 4.26 and 4.27, for ties at right angles to the axis. Beams have no `axial` load."""
    fr, label = resistance_factor(factor), msg("Ratio of longitudinal steel")
    if steel_ratio == "tension":
        rho = Step(r"\rho", web.tension_area / (web.b * web.d), RATIO, label, TENSION_RATIO)
    else:
        rho = Step(r"\rho", web.steel_area / web.gross_area, RATIO, label)
    light = rho < 0.015
    kappa = Step(
        r"\kappa", 0.2 + 20 * rho if light else 0.5, RATIO, msg("Steel factor"), when=(light,)
    )
    share: Term = fr * kappa * ROOT_OF_STRESS * sqrt(web.fc) * web.b * web.d
    source: str | Assumption = equation("4.26")
    when: tuple[Comparison, ...] = ()

    def compressed(load: Step) -> Term:
        gain = 1 + Constant(0.007 / KGF_CM2, _PER_STRESS) * load / web.gross_area
        return least(share * gain, concrete_shear_cap(web, fr))

    if axial is not None and (tension := axial < 0):
        share *= greatest(0, 1 + Constant(0.03 / KGF_CM2, _PER_STRESS) * axial / web.gross_area)
        source, when = AXIAL_RANGE, (tension,)
    elif axial is not None:
        limit = axial_limit(web, fr)
        when = (axial <= limit,)
        if when[0]:
            share = compressed(axial)
        else:
            crushing = axial_strength(web, fr)
            left = (crushing - axial) / (crushing - limit) if axial < crushing else Constant(0)
            share, source = compressed(limit) * left, AXIAL_RANGE

    concrete = Step("V_{cR}", share, FORCE, msg("Shear strength of the concrete"), source, when)
    steel = Step(
        "V_{sR}",
        fr * web.tie_area * web.fyt * web.d / web.spacing,
        FORCE,
        msg("Shear strength of the ties"),
        equation("4.27"),
    )
    return ShearStrength(
        concrete, steel, Step("V_R", concrete + steel, FORCE, msg("Shear strength"))
    )


CONCRETE_WALL = Assumption(
    "choice",
    msg("A concrete wall resists shear as a beam with d = 0.8 L and κ = 0.5."),
    "supplied.x.wall_capacities",
)


def wall_shear_strength(
    *, fc: float, thickness: float, length: float, steel: tuple[float, float, float], factor: float
) -> Step:
    """`steel` holds the area, spacing and yield stress of the horizontal bars."""
    strength = concrete_strength(fc)
    t = Step("t", thickness, SIZE, msg("Thickness"))
    span = Step("L", length, SIZE, msg("Length of solid wall"))
    area = Step("A_{sh}", steel[0], SECTION_AREA, msg("Horizontal steel in each spacing"))
    spacing = Step("s", steel[1], SIZE, msg("Its spacing"))
    fy = yield_stress(steel[2])
    per_length = 0.5 * ROOT_OF_STRESS * sqrt(strength) * t + area * fy / spacing
    shear = resistance_factor(factor) * 0.8 * span * per_length
    return Step("V_R", shear, FORCE, msg("Shear strength"), CONCRETE_WALL)
