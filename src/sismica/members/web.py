"""The dimensions, steel and strengths of a concrete section that code formulas ask for."""

from dataclasses import dataclass
from typing import Self

from sismica.errors import InputError
from sismica.language import msg
from sismica.members.profile import Profile
from sismica.trace import Assumption, Source, Step
from sismica.units import RATIO, SECTION_AREA, SIZE, STRESS

CIRCULAR_WEB = Assumption(
    "choice",
    msg(
        "In shear, a circular section has b = D and d = 0.8 D, and its tension steel is the "
        "bars in the last quarter of its depth."
    ),
    "supplied.columns",
)
JACKET_WEB = Assumption(
    "choice",
    msg("A jacketed section takes mean strengths, weighted by area, and only the jacket's ties."),
    "supplied.columns",
)


def concrete_strength(
    value: float, source: Source | None = None, *, expected: bool = False
) -> Step:
    if expected:
        return Step("f'_{ce}", value, STRESS, msg("Expected concrete strength"), source)
    return Step("f'_c", value, STRESS, msg("Concrete strength"), source)


def yield_stress(value: float, *, expected: bool = False) -> Step:
    if expected:
        return Step("f_{ye}", value, STRESS, msg("Expected yield stress"))
    return Step("f_y", value, STRESS, msg("Yield stress"))


@dataclass(frozen=True, slots=True, eq=False)
class Web:
    """For shear along one axis, as the inputs of a calculation."""

    b: Step
    h: Step
    d: Step
    gross_area: Step
    steel_area: Step
    tension_area: Step
    bar_diameter: Step
    tie_area: Step
    spacing: Step
    fc: Step
    fy: Step
    fyt: Step

    @classmethod
    def of(cls, profile: Profile, *, expected: bool = False) -> Self:
        """`expected` only names the strengths f'ce and fye; the profile holds their values."""
        section, axis = profile.section, profile.axis
        if section.ties is None:
            raise InputError(msg('Section "{name}" has no ties to analyse.', name=section.name))
        h, circular = section.size[axis], section.shape.circular
        outer = 0.75 * h if circular else profile.layer_depth[-1]
        tension = float(profile.layer_area[profile.layer_depth >= outer - 1e-9].sum())
        steel = float(profile.layer_area.sum())
        fc = sum(p.sign * p.shape.area * p.concrete.strength for p in profile.parts) / section.area
        e = "e" if expected else ""
        return cls(
            b=Step("b", section.size[1 - axis], SIZE, msg("Width of the section")),
            h=Step("h", h, SIZE, msg("Depth of the section")),
            d=Step(
                "d",
                0.8 * h if circular else h - section.cover,
                SIZE,
                msg("Effective depth"),
                CIRCULAR_WEB if circular else None,
            ),
            gross_area=Step("A_g", section.shape.area, SECTION_AREA, msg("Gross area")),
            steel_area=Step("A_s", steel, SECTION_AREA, msg("All the longitudinal steel")),
            tension_area=Step("A_{st}", tension, SECTION_AREA, msg("Outer row of tension steel")),
            bar_diameter=Step(
                "d_b", max(bar.diameter for bar in section.bars), SIZE, msg("Bar diameter")
            ),
            tie_area=Step(
                "A_v",
                section.ties.legs[axis] * section.ties.area,
                SECTION_AREA,
                msg("Tie legs parallel to the shear"),
            ),
            spacing=Step("s", section.ties.spacing, SIZE, msg("Tie spacing")),
            fc=concrete_strength(fc, JACKET_WEB if section.jacketed else None, expected=expected),
            fy=yield_stress(profile.tension_capacity / steel, expected=expected),
            fyt=Step(
                f"f_{{yt{e}}}", section.ties.steel.strength, STRESS, msg("Yield stress of the ties")
            ),
        )

    def tie_ratio(self) -> Step:
        return Step(r"\rho_t", self.tie_area / (self.b * self.spacing), RATIO, msg("Tie ratio"))

    def axial_ratio(self, axial: Step) -> Step:
        return Step(r"\nu", axial / (self.gross_area * self.fc), RATIO, msg("Axial load ratio"))
