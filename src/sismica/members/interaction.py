"""Nominal strength under axial load and bending, by strain compatibility and a stress block.

The block is 0.85 f'c over β1 times the neutral-axis depth, at an extreme strain of 0.003.
Moments are about mid-depth; compression is positive.
"""

from dataclasses import dataclass

import numpy as np
import scipy  # its submodules load on first use

from sismica.arrays import Floats
from sismica.language import Message, msg
from sismica.members.materials import CRUSHING_STRAIN
from sismica.members.profile import Profile
from sismica.members.web import concrete_strength, yield_stress
from sismica.trace import Assumption, Calculation, Constant, Step, Term, total, within
from sismica.units import FORCE, KGF_CM2, MOMENT, RATIO, SECTION_AREA, SIZE, STRESS

BLOCK_STRESS = 0.85

SECTION_MODEL = Assumption(
    "choice",
    msg(
        "Flexural strength: plane sections, a stress block at a strain of 0.003, "
        "elastic-plastic bars, and jackets that act as one with the old section."
    ),
    "supplied.columns",
)


@dataclass(frozen=True, slots=True, eq=False)
class InteractionDiagram:
    """From pure tension to pure compression."""

    axial: Floats
    moment: Floats


def _block_ratio(strength: Step) -> Term:
    return within(1.05 - strength / Constant(1400 * KGF_CM2, STRESS), 0.65, 0.85)


class StressBlock:
    def __init__(self, profile: Profile) -> None:
        self.profile = profile
        self._ratios = [
            _block_ratio(Step("f'_c", part.concrete.strength)).value for part in profile.parts
        ]
        self.compression_capacity = self._resultant(1e6 * profile.depth)[0]

    def moment(self, axial: float) -> float:
        return self._resultant(self.neutral_axis(axial))[1]

    def neutral_axis(self, axial: float) -> float:
        self.profile.require_axial(axial, self.compression_capacity)
        depth = self.profile.depth
        # Searching in c / (c + h) keeps the bracket finite while c runs to infinity.
        share = scipy.optimize.brentq(
            lambda x: self._resultant(depth * x / (1 - x))[0] - axial, 1e-15, 1 - 1e-7, xtol=1e-13
        )
        return float(depth * share / (1 - share))

    def diagram(self, points: int = 120) -> InteractionDiagram:
        shares = np.concatenate([[1e-15], np.linspace(0.005, 0.8, points - 2), [1 - 1e-7]])
        pairs = np.array([self._resultant(self.profile.depth * x / (1 - x)) for x in shares])
        return InteractionDiagram(pairs[:, 0], pairs[:, 1])

    def _concrete(self, neutral_axis: float) -> tuple[float, float]:
        force = moment = 0.0
        for part, ratio in zip(self.profile.parts, self._ratios, strict=True):
            area, first_moment = self.profile.above(part.shape, np.asarray(ratio * neutral_axis))
            stress = part.sign * BLOCK_STRESS * part.concrete.strength
            force += stress * float(area)
            moment += stress * float(first_moment)
        return force, moment

    def _resultant(self, neutral_axis: float) -> tuple[float, float]:
        force, moment = self._concrete(neutral_axis)
        steel = self.profile.steel_forces(CRUSHING_STRAIN, CRUSHING_STRAIN / neutral_axis)
        return force + float(steel.sum()), moment + self.profile.steel_moment(steel)

    def explain(self, axial: float, title: Message, *, expected: bool = False) -> Calculation:
        """The forces at the neutral axis that balances `axial`, for checking by hand."""
        profile = self.profile
        h = Step("h", profile.depth, SIZE, msg("Depth of the section"))
        c = Step("c", self.neutral_axis(axial), SIZE, msg("Neutral-axis depth, by equilibrium"))
        block, arm = self._explain_block(c, h, expected)
        forces, moments = [block], [block * arm]
        for index, depth in enumerate(profile.layer_depth):
            n = index + 1
            d = Step(f"d_{{{n}}}", depth, SIZE, msg("Depth of layer {n}", n=n))
            area = Step(
                f"A_{{s{n}}}",
                profile.layer_area[index],
                SECTION_AREA,
                msg("Area of layer {n}", n=n),
            )
            fy = yield_stress(profile.layer_strength[index], expected=expected)
            es = Step("E_s", profile.layer_modulus[index], STRESS, msg("Modulus of the steel"))
            stress = within(es * CRUSHING_STRAIN * (c - d) / c, -fy, fy)
            force = Step(f"F_{{{n}}}", area * stress, FORCE, msg("Force in layer {n}", n=n))
            forces.append(force)
            moments.append(force * (h / 2 - d))
        return Calculation(
            title,
            (
                Step("P", total(forces), FORCE, msg("Axial load, recovered")),
                Step("M_n", total(moments), MOMENT, msg("Flexural strength"), SECTION_MODEL),
            ),
        )

    def _explain_block(self, c: Step, h: Step, expected: bool) -> tuple[Step, Step]:
        section, (force, moment) = self.profile.section, self._concrete(c.value)
        labels = msg("Force in the concrete"), msg("Its arm about mid-depth")
        if len(self.profile.parts) > 1 or section.shape.circular:
            return Step("C", force, FORCE, labels[0]), Step("z", moment / force, SIZE, labels[1])
        fc = concrete_strength(section.concrete.strength, expected=expected)
        b = Step("b", section.size[1 - self.profile.axis], SIZE, msg("Width of the section"))
        ratio = Step(r"\beta_1", _block_ratio(fc), RATIO, msg("Depth factor of the block"))
        a = Step("a", within(ratio * c, 0, h), SIZE, msg("Depth of the block"))
        return (
            Step("C", BLOCK_STRESS * fc * b * a, FORCE, labels[0]),
            Step("z", (h - a) / 2, SIZE, labels[1]),
        )
