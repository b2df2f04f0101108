"""Strength of masonry walls."""

from sismica.codes.concrete import resistance_factor
from sismica.language import msg
from sismica.trace import Assumption, Step, least
from sismica.units import FORCE, SIZE, STRESS

SHEAR_FACTOR = 0.7

WALL_SHEAR = Assumption(
    "recalled",
    msg(
        "A masonry wall resists F_R (0.5 v'm A + 0.3 P), up to 1.5 F_R v'm A, in its own plane. "
        "Infill carries no axial load."
    ),
    "supplied.x.wall_capacities",
)


def wall_shear_strength(
    *, vm: float, thickness: float, length: float, axial: float, factor: float = SHEAR_FACTOR
) -> Step:
    """Without horizontal steel. A wall in tension has none."""
    v = Step("v'_m", vm, STRESS, msg("Diagonal compression strength"))
    t = Step("t", thickness, SIZE, msg("Thickness"))
    span = Step("L", length, SIZE, msg("Length of solid wall"))
    load = Step("P", axial, FORCE, msg("Axial load"))
    nominal = least(0.5 * v * t * span + 0.3 * load, 1.5 * v * t * span)
    compressed = load >= 0
    shear = resistance_factor(factor) * nominal if compressed else 0
    return Step("V_{mR}", shear, FORCE, msg("Shear strength"), WALL_SHEAR, (compressed,))
