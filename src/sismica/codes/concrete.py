"""Strengths of concrete members by the 2020 rules, as Ordaz Miranda (2023) applies them."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from sismica.language import msg
from sismica.members.backbone import equation
from sismica.members.web import Web, concrete_strength, yield_stress
from sismica.trace import (
    Assumption,
    Comparison,
    Constant,
    Operand,
    Step,
    Term,
    greatest,
    interpolate,
    least,
    sqrt,
)
from sismica.units import FORCE, KGF_CM2, MOMENT, RATIO, SIZE, STRESS, Kind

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
_WALL_CRACKING = Constant(35 * KGF_CM2, STRESS)  # the tension that leaves no shear strength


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
    return shear_strength_by_load(web, factor=factor, steel_ratio=steel_ratio)(axial)


def shear_strength_by_load(
    web: Web, *, factor: float = SHEAR_FACTOR, steel_ratio: SteelRatio = "tension"
) -> Callable[[Step | None], ShearStrength]:
    """The same for many axial loads. What does not depend on the load is worked out once."""
    fr, label = resistance_factor(factor), msg("Ratio of longitudinal steel")
    if steel_ratio == "tension":
        rho = Step(r"\rho", web.tension_area / (web.b * web.d), RATIO, label, TENSION_RATIO)
    else:
        rho = Step(r"\rho", web.steel_area / web.gross_area, RATIO, label)
    light = rho < 0.015
    kappa = Step(
        r"\kappa", 0.2 + 20 * rho if light else 0.5, RATIO, msg("Steel factor"), when=(light,)
    )
    unloaded = fr * kappa * ROOT_OF_STRESS * sqrt(web.fc) * web.b * web.d
    cap, limit = concrete_shear_cap(web, fr), axial_limit(web, fr)
    steel = Step(
        "V_{sR}",
        fr * web.tie_area * web.fyt * web.d / web.spacing,
        FORCE,
        msg("Shear strength of the ties"),
        equation("4.27"),
    )

    def compressed(load: Step) -> Term:
        gain = 1 + Constant(0.007 / KGF_CM2, _PER_STRESS) * load / web.gross_area
        return least(unloaded * gain, cap)

    def under(axial: Step | None) -> ShearStrength:
        share = unloaded
        source: str | Assumption = equation("4.26")
        when: tuple[Comparison, ...] = ()
        if axial is not None and (tension := axial < 0):
            share *= greatest(0, 1 + Constant(0.03 / KGF_CM2, _PER_STRESS) * axial / web.gross_area)
            source, when = AXIAL_RANGE, (tension,)
        elif axial is not None:
            when = (axial <= limit,)
            if when[0]:
                share = compressed(axial)
            else:
                crushing = axial_strength(web, fr)
                left = (crushing - axial) / (crushing - limit) if axial < crushing else Constant(0)
                share, source = compressed(limit) * left, AXIAL_RANGE
        concrete = Step("V_{cR}", share, FORCE, msg("Shear strength of the concrete"), source, when)
        total = Step("V_R", concrete + steel, FORCE, msg("Shear strength"))
        return ShearStrength(concrete, steel, total)

    return under


CONCRETE_WALL = Assumption(
    "secondary",
    msg(
        "The shear strength of a concrete wall follows clause 6.5.5.3.3 of 2023, as one unofficial "
        "program gives it. H is the height of the whole wall."
    ),
    "analysis.cautious_rules, supplied.x.wall_capacities",
)
WALL_AS_BEAM = Assumption(
    "choice",
    msg("A concrete wall resists no more shear than a beam with d = 0.8 L and κ = 0.5."),
    "analysis.cautious_rules, supplied.x.wall_capacities",
)
WEB_CRUSHING = Assumption(
    "recalled",
    msg("The web of a concrete wall crushes at a shear stress of 2.65 √f'c, as in ACI 318."),
    "supplied.x.wall_capacities",
)


def wall_shear_strength(
    *,
    fc: float,
    thickness: float,
    length: float,
    height: float,
    steel: tuple[float, float] | None,
    axial: Step,
    factor: float,
    cautious: bool = False,
) -> Step:
    """Return the shear strength of a concrete wall in its own plane.

    Args:
        height: That of the whole wall, through every storey that it crosses.
        steel: The ratio and the yield stress of the horizontal bars. If they are unknown, the
            strength is that of the concrete alone, and its label says so.
        axial: Compression is positive. Only a tension changes the strength.
        cautious: Whether to take no more than the strength of the wall as a beam.
    """
    root = ROOT_OF_STRESS * sqrt(concrete_strength(fc))
    t = Step("t", thickness, SIZE, msg("Thickness"))
    span = Step("L", length, SIZE, msg("Length of solid wall"))
    whole = Step("H_w", height, SIZE, msg("Height of the whole wall"))
    if in_tension := axial < 0:
        rule: Operand = greatest(0, 0.53 * (1 + axial / (_WALL_CRACKING * t * span)))
        when: tuple[Comparison, ...] = (in_tension,)
    else:
        rule, when = interpolate(whole / span, ((1.5, 0.80), (2.0, 0.53)))
    share = Step(r"\alpha_c", rule, RATIO, msg("Factor on the concrete's share"), when=when)
    stress, as_beam, label = share * root, 0.5 * root, msg("Shear strength")
    if steel is None:
        label = msg("Shear strength of the concrete alone, as the steel is unknown")
    else:
        ratio = Step(r"\rho_t", steel[0], RATIO, msg("Ratio of horizontal steel"))
        bars = ratio * yield_stress(steel[1])
        stress, as_beam = stress + bars, as_beam + bars
    source = CONCRETE_WALL
    if cautious and 0.8 * as_beam < stress:
        stress, source = 0.8 * as_beam, WALL_AS_BEAM
    if 2.65 * root < stress:
        stress, source = 2.65 * root, WEB_CRUSHING
    return Step("V_R", resistance_factor(factor) * stress * t * span, FORCE, label, source)
