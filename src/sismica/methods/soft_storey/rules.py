"""The two profiles of the method, and what each rests on.

`thesis` retraces the modelling choices of the thesis's worked example, for validation;
`recommended` corrects those that depart from its own text or are unconservative.
"""

from dataclasses import dataclass
from typing import Literal, Self

from sismica.building.model import Building
from sismica.building.settings import SoftStoreySettings
from sismica.codes.concrete import SteelRatio
from sismica.language import msg
from sismica.modelling.capacity import steel_ratio
from sismica.trace import Assumption

EXPECTED_CONCRETE, EXPECTED_STEEL = 1.5, 1.25

SECOND_HAND = Assumption(
    "secondary",
    msg(
        "The FEMA P-2018 procedure is that of Ordaz Miranda (2023), compared with D. Cook's "
        "public scripts. The text of FEMA P-2018 was not read."
    ),
)
BASE_MOMENT = Assumption(
    "inferred",
    msg("A column's foot develops, unless given, half its flexural strength; none if pinned."),
    "soft_storey.base_moment_ratio",
)
COLUMN_ABOVE = Assumption(
    "choice",
    msg("A column above of the same section has the same flexural strength."),
    "supplied.columns",
)
CORNER_FLOOR = Assumption(
    "recalled",
    msg("A corner joint takes a drift of at least 0.025."),
    "soft_storey.corner_joint_floor",
)
PUNCHING = Assumption(
    "recalled",
    msg(
        "A slab connection is judged by the gravity shear on its punching perimeter, over its "
        "punching strength."
    ),
    "soft_storey.gravity_shear_ratio",
)
ADJUSTMENT_BOUNDS = Assumption(
    "recalled",
    msg("The adjusted rating lies between the mean and 1.25 times the mean."),
    "soft_storey.bound_adjustment",
)
RATING_FLOOR = Assumption(
    "recalled", msg("A storey rates at least 0.1."), "soft_storey.rating_floor"
)
SPARSE_TIES = Assumption(
    "secondary",
    msg(
        "In the FEMA rating, the shear that ties resist fades from a spacing of 0.75 d to none at "
        "d. Public programs give this rule of ASCE 41-17; whether FEMA P-2018 has it is unknown."
    ),
    "supplied.columns",
)
NON_DUCTILE_SHEAR = Assumption(
    "choice",
    msg(
        "FEMA-RCDF takes Mp = Mn and keeps 0.29 of the concrete's shear strength, which may "
        "reduce it twice."
    ),
    "soft_storey.concrete_shear_factor",
)
FORCED_MECHANISM = Assumption(
    "choice",
    msg(
        "Infill may keep the beams from yielding, so mechanism 1 is also rated and the worse kept."
    ),
)
INSTABILITY = Assumption(
    "choice", msg("A storey that is unstable under P-Δ gives every column a rating of 0.93.")
)
SOFTEST_SOIL = Assumption(
    "choice",
    msg("With no soil class, depth or zone, the site constant is that of soft soil."),
    "soft_storey.site_constant",
)
UPPER_MECHANISMS = Assumption(
    "recalled",
    msg(
        "Mechanisms 3 and 4, in an upper storey, are a part of FEMA P-2018 that the thesis "
        "omits. Walls add their shear strength to them."
    ),
    "soft_storey.upper_storeys",
)
TORSION = Assumption(
    "recalled",
    msg("The torsion ratio and its amplification are a part of FEMA P-2018 that the thesis omits."),
    "soft_storey.torsion",
)
SCREENS = Assumption(
    "recalled",
    msg(
        "The warnings on height, close mechanisms and exceptional weakness follow FEMA P-2018. A "
        "frame is exceptionally weak past μ = 5.5, which falls to 2 as the mean Vp/Vn rises from "
        "0.6 to 1.5."
    ),
)


@dataclass(frozen=True, slots=True)
class Rules:
    thesis: bool
    pinned: bool
    base_moment_ratio: float
    steel_ratio: SteelRatio
    weak_storey_rule: Literal["literal", "lenient"]
    corner_joint_floor: float
    bound_adjustment: bool
    rating_floor: float
    settings: SoftStoreySettings

    @classmethod
    def of(cls, building: Building) -> Self:
        given = building.soft_storey
        thesis, pinned = given.profile == "thesis", building.modelling.base == "pinned"
        foot = 0.0 if pinned else 0.5

        def either(typed: float | None, in_thesis: float, recommended: float) -> float:
            return typed if typed is not None else in_thesis if thesis else recommended

        return cls(
            thesis=thesis,
            pinned=pinned,
            base_moment_ratio=foot if given.base_moment_ratio is None else given.base_moment_ratio,
            steel_ratio=steel_ratio(building),
            weak_storey_rule=given.weak_storey_rule or ("lenient" if thesis else "literal"),
            corner_joint_floor=either(given.corner_joint_floor, 0.0, 0.025),
            bound_adjustment=bool(either(given.bound_adjustment, False, True)),
            rating_floor=either(given.rating_floor, 0.0, 0.1),
            settings=given,
        )


def figure(number: str) -> str:
    return f"Ordaz Miranda 2023, fig. {number}"
