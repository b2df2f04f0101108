"""Ductile concrete frames by the rules of 2004."""

from math import sqrt as root

from sismica.codes.concrete import ROOT_OF_STRESS, resistance_factor
from sismica.language import msg
from sismica.members.materials import Concrete, Steel
from sismica.members.web import concrete_strength, yield_stress
from sismica.trace import Assumption, Step, greatest, sqrt
from sismica.units import KGF_CM2, RATIO, SECTION_AREA, SIZE, STRESS

NOMINAL = 0.8  # f*c over f'c
FLEXURE, SHEAR, TENSION, COMPRESSION = 0.9, 0.8, 0.8, 0.7  # resistance factors
ANALYSED_SHEAR = 0.5  # the resistance factor of the rule that takes a shear from the analysis
COLUMNS_OVER_BEAMS, PROBABLE = 1.5, 1.25
MOST_BEAM_STEEL, MOST_COLUMN_STEEL = 0.025, 0.04

DUCTILE_FRAMES = Assumption(
    "recalled",
    msg(
        "Reinforcement follows the ductile frames of 2004, whatever the spectrum's edition: "
        "columns 1.5 times as strong as beams, and shear from the flexural strengths. A column's "
        "two moments add to the power 1.5. In the ground storey its shear need not pass that of "
        "the analysis with a resistance factor of 0.5."
    ),
    "design.factors",
)


def balanced_depth(concrete: Concrete, steel: Steel) -> float:
    """Of the stress block, over the effective depth."""
    beta = min(max(1.05 - NOMINAL * concrete.strength / (1400 * KGF_CM2), 0.65), 0.85)
    return beta * 6000 / (6000 + steel.strength / KGF_CM2)


def balanced_ratio(concrete: Concrete, steel: Steel) -> float:
    return 0.85 * NOMINAL * concrete.strength / steel.strength * balanced_depth(concrete, steel)


def tension_steel(
    moment: Step, width: float, depth: float, concrete: Concrete, steel: Steel, factor: float
) -> Step | None:
    """Without compression steel, and no less than the minimum. None if the section is too small."""
    b, d = (
        Step("b", width, SIZE, msg("Width of the section")),
        Step("d", depth, SIZE, msg("Effective depth")),
    )
    fc, fy = concrete_strength(concrete.strength), yield_stress(steel.strength)
    block = Step("f''_c", 0.85 * NOMINAL * fc, STRESS, msg("Stress of the block"))
    left = 1 - 2 * moment / (resistance_factor(factor) * b * d**2 * block)
    if left.value < 0:
        return None
    index = Step("q", 1 - sqrt(left), RATIO, msg("Steel index"))
    return Step(
        "A_s",
        greatest(index * block, 0.7 * ROOT_OF_STRESS * sqrt(fc)) * b * d / fy,
        SECTION_AREA,
        msg("Steel needed"),
        DUCTILE_FRAMES,
    )


def greatest_shear(width: float, depth: float, concrete: Concrete) -> float:
    return 2.5 * SHEAR * width * depth * root(NOMINAL * concrete.strength * KGF_CM2)
