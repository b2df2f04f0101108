"""Strength and stiffness of masonry walls, by the Mexico City rules of 2017 to 2023.

Clause numbers are those of 2023, as public programs cite them; the official text was not read.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, Self

from sismica.codes.concrete import resistance_factor
from sismica.language import Message, msg
from sismica.members.materials import Masonry
from sismica.members.sections import MESH_STRENGTH, MasonrySteel
from sismica.members.web import yield_stress
from sismica.trace import (
    Assumption,
    Constant,
    Operand,
    Step,
    Term,
    greatest,
    interpolate,
    least,
    within,
)
from sismica.units import FORCE, KGF_CM2, RATIO, SECTION_AREA, SIZE, STIFFNESS, STRESS, Kind

SHEAR_FACTOR = 0.7
AXIAL_FACTOR = 0.6
STRONGEST_WIRE = 6000 * KGF_CM2
WIDEST_SPACING, MOST_COURSES = 0.45, 6

WALL_SHEAR = Assumption(
    "recalled",
    msg(
        "A masonry wall resists F_R (0.5 v'm A + 0.3 P), up to 1.5 F_R v'm A, in its own plane. "
        "Infill carries no axial load."
    ),
    "supplied.x.wall_capacities",
)
CONFINED = Assumption(
    "secondary",
    msg(
        "The shear and axial strengths of confined walls come from public programs that cite the "
        "masonry rules of 2023; the official text was not read."
    ),
    "materials.masonry",
)
COLLAPSE_AREA = Assumption(
    "inferred",
    msg("The effective-area factor is worked back from Córdova Peralta (2021), Tables 6 and 7."),
    "masonry.fae",
)
SERVICE_AREA = Assumption(
    "recalled", msg("The effective-area factor for elastic behaviour."), "masonry.fae"
)


_SLACK = 1 + 1e-9  # a wall drawn exactly on a limit meets it


@dataclass(frozen=True, slots=True, eq=False)
class Dimensions:
    thickness: Step
    length: Step
    height: Step
    area: Step

    @classmethod
    def of(cls, thickness: float, length: float, height: float) -> Self:
        t = Step("t", thickness, SIZE, msg("Thickness"))
        span = Step("L", length, SIZE, msg("Length of solid wall"))
        area = Step("A_T", t * span, SECTION_AREA, msg("Area of the wall"))
        return cls(t, span, Step("H", height, SIZE, msg("Clear height")), area)


def _stress(kgf_cm2: float) -> Constant:
    return Constant(kgf_cm2 * KGF_CM2, STRESS)


def diagonal_strength(masonry: Masonry) -> Step:
    return Step("v'_m", masonry.shear_strength, STRESS, msg("Diagonal compression strength"))


def _compression_strength(masonry: Masonry) -> Step:
    return Step("f'_m", masonry.strength, STRESS, msg("Compression strength"))


def _nominal_shear(wall: Dimensions, masonry: Masonry, load: Step) -> Term:
    v = diagonal_strength(masonry)
    return least(0.5 * v * wall.area + 0.3 * load, 1.5 * v * wall.area)


def infill_shear_strength(wall: Dimensions, masonry: Masonry, factor: float = SHEAR_FACTOR) -> Step:
    nominal = _nominal_shear(wall, masonry, Step("P", 0, FORCE, msg("Axial load")))
    return Step(
        "V_{mR}", resistance_factor(factor) * nominal, FORCE, msg("Shear strength"), WALL_SHEAR
    )


def masonry_shear_strength(
    wall: Dimensions, masonry: Masonry, load: Step, factor: float = SHEAR_FACTOR
) -> Step:
    """VmR of a confined wall (6.5) under an unfactored load. A wall in tension has none."""
    gain, tests = interpolate(wall.height / wall.length, ((0.2, 1.5), (1, 1)))
    f = Step("f", gain, RATIO, msg("Gain of a squat wall"), when=tests)
    compressed = load >= 0
    shear = resistance_factor(factor) * f * _nominal_shear(wall, masonry, load) if compressed else 0
    return Step(
        "V_{mR}", shear, FORCE, msg("Shear strength of the masonry"), CONFINED, (compressed,)
    )


def _steel_stress(steel: MasonrySteel, thickness: Step) -> Step:
    area = Step("A_{sh}", steel.area, SECTION_AREA, msg("Horizontal steel in each spacing"))
    spacing = Step("s_h", steel.spacing, SIZE, msg("Its spacing"))
    fy = Step("f_{yh}", steel.strength, STRESS, msg("Yield stress"))
    cap = Constant(MESH_STRENGTH if steel.kind == "mesh" else STRONGEST_WIRE, STRESS)
    return Step(
        "q",
        least(fy, cap) * area / (spacing * thickness),
        STRESS,
        msg("Horizontal steel, as a stress"),
    )


def effective_steel_stress(steel: MasonrySteel, masonry: Masonry, thickness: Step) -> Step:
    net = Step("f_{an}", masonry.net_area, RATIO, msg("Net over gross area of a unit"))
    capped = least(_steel_stress(steel, thickness), 0.1 * net * _compression_strength(masonry))
    return Step("q_e", capped, STRESS, msg("Its effective value"))


def steel_shear_strength(
    wall: Dimensions,
    masonry: Masonry,
    steel: MasonrySteel,
    load: Step,
    own: Step,
    factor: float = SHEAR_FACTOR,
) -> Step:
    """VsR (6.5), where `own` is the VmR of the same wall."""
    fr, fm = resistance_factor(factor), _compression_strength(masonry)
    q = effective_steel_stress(steel, masonry, wall.thickness)
    k1 = Step(
        "k_1",
        1 - Constant(0.045 / KGF_CM2, Kind(-1, 2)) * q,
        RATIO,
        msg("Loss of the masonry's strength"),
    )
    share: Operand = (
        0.5 if steel.kind == "mesh" else 0.55 + 0.2 * within((fm - _stress(60)) / _stress(30), 0, 1)
    )
    basic = Step(r"\eta_s", share, RATIO, msg("Basic efficiency of the steel"))
    rule = k1 * basic
    if compressed := load >= 0:
        gain, tests = interpolate(wall.height / wall.length, ((1, 1.3), (1.5, 1)))
        k0 = Step("k_0", gain, RATIO, msg("Gain of the masonry after cracking"), when=tests)
        rule = greatest(0, own * (k0 * k1 - 1) / (fr * q * wall.area) + basic)
    eta = Step(r"\eta", rule, RATIO, msg("Efficiency of the steel"), when=(compressed,))
    return Step(
        "V_{sR}", fr * eta * q * wall.area, FORCE, msg("Shear strength of the steel"), CONFINED
    )


@dataclass(frozen=True, slots=True, eq=False)
class ShearStrength:
    masonry: Step
    steel: Step | None
    total: Step


def confined_shear_strength(
    wall: Dimensions,
    masonry: Masonry,
    steel: MasonrySteel | None,
    load: Step,
    factor: float = SHEAR_FACTOR,
) -> ShearStrength:
    own = masonry_shear_strength(wall, masonry, load, factor)
    added = steel_shear_strength(wall, masonry, steel, load, own, factor) if steel else None
    return ShearStrength(
        own, added, Step("V_R", own + added if added else own, FORCE, msg("Shear strength"))
    )


SteelFault = Literal["too-little", "too-much", "too-far-apart", "too-thick"]
STEEL_FAULTS: dict[SteelFault, Message] = {
    "too-little": msg("is under the least amount that the rules accept"),
    "too-much": msg("is over the greatest amount that the rules accept"),
    "too-far-apart": msg("is spaced at over 45 cm or six courses"),
    "too-thick": msg("fills over 5 % of the joint"),
}


def steel_faults(steel: MasonrySteel, masonry: Masonry, thickness: float) -> Iterator[SteelFault]:
    """The limits of 6.5 on the amount and the spacing."""
    q = _steel_stress(steel, Step("t", thickness)).value
    fewest = (2.5 if steel.kind == "mesh" else 3) * KGF_CM2
    if q * _SLACK < fewest:
        yield "too-little"
    if q > max(fewest, 0.15 * masonry.net_area * masonry.strength) * _SLACK:
        yield "too-much"
    if steel.kind == "joint":
        if steel.spacing > min(WIDEST_SPACING, MOST_COURSES * masonry.course) * _SLACK:
            yield "too-far-apart"
        if steel.area > 0.05 * thickness * masonry.joint * _SLACK:
            yield "too-thick"


def eccentricity_factor(
    wall: Dimensions, *, exterior: bool, bearing: float | None, free_top: bool
) -> Step:
    """FE (6.4.1). `bearing` is the slab's reach over an exterior wall; by default, all of it."""
    t, label = wall.thickness, msg("Reduction for eccentricity and slenderness")
    usual, seat = 0.6 if exterior else 0.7, min(bearing or t.value, t.value)
    stocky = wall.height / t <= 20 * _SLACK
    if stocky and not free_top and not (exterior and seat < t.value):
        return Step("F_E", usual, RATIO, label, when=(stocky,))
    off_centre: Term = t / 24
    if exterior:
        off_centre = t / 2 - Step("b", seat, SIZE, msg("Bearing of the slab")) / 3 + off_centre
    e = Step("e'", off_centre, SIZE, msg("Eccentricity of the load"))
    k = Step(
        r"\kappa", 2 if free_top else 1 if exterior else 0.8, RATIO, msg("Effective height factor")
    )
    slender = greatest(0, 1 - 2 * e / t) * greatest(0, 1 - (k * wall.height / (30 * t)) ** 2)
    return Step("F_E", least(usual, slender), RATIO, label)


def axial_strength(
    wall: Dimensions, masonry: Masonry, reduction: Step, steel: tuple[float, float] | None
) -> Step:
    """PR (6.4.1). `steel` holds the area and the yield stress of all the tie-columns' bars."""
    nominal = _compression_strength(masonry) * wall.area
    if steel:
        area = Step(r"\Sigma A_s", steel[0], SECTION_AREA, msg("Steel of the tie-columns"))
        nominal += area * yield_stress(steel[1])
    return Step(
        "P_R",
        resistance_factor(AXIAL_FACTOR) * reduction * nominal,
        FORCE,
        msg("Axial strength"),
        CONFINED,
    )


def storey_shear_strength(masonry: Masonry, stress: Step, area: Step) -> Term:
    """Of the walls of one masonry, without their steel, under their mean vertical `stress`."""
    v = diagonal_strength(masonry)
    return resistance_factor(SHEAR_FACTOR) * (0.5 * v + 0.3 * least(stress, 3.33 * v)) * area


def cantilever_stiffness(wall: Dimensions, modulus: float, shear_modulus: float) -> Step:
    """Without flanges or a shape factor, as the static method takes it."""
    e = Step("E", modulus, STRESS, msg("Modulus of elasticity"))
    g = Step("G", shear_modulus, STRESS, msg("Shear modulus"))
    bending = 4 * wall.height**3 / (e * wall.thickness * wall.length**3)
    return Step(
        "K",
        1 / (bending + wall.height / (g * wall.area)),
        STIFFNESS,
        msg("Stiffness of the wall"),
        "Córdova Peralta 2021, 3.1",
    )


def effective_area_factor(wall: Dimensions, state: Literal["collapse", "service"]) -> Step:
    r = Step("r", least(wall.height / wall.length, 2.5), RATIO, msg("Height over length"))
    label = msg("Effective-area factor")
    if state == "collapse":
        return Step("F_{AE}", 0.6 + 0.6 * r - 0.3 * r**2 + 0.05 * r**3, RATIO, label, COLLAPSE_AREA)
    squat = r <= 1
    rule = 1.5 + r - 1.5 * r**2 if squat else 2.2 - 1.5 * r + 0.3 * r**2
    return Step("F_{AE}", rule, RATIO, label, SERVICE_AREA, (squat,))
