"""The static method: forces, torsion and the check of each storey (Córdova Peralta 2021, 3)."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from sismica.building.geometry import AXES, Axis
from sismica.building.settings import Torsion
from sismica.codes.cfe2015 import ECCENTRICITY
from sismica.codes.edition import SEISMIC_LOAD_FACTOR, Behaviour, SeismicCode, chosen
from sismica.codes.masonry import CONFINED, storey_shear_strength
from sismica.codes.ntc2017 import rising_eccentricity
from sismica.language import Message, msg
from sismica.members.materials import Masonry
from sismica.methods.masonry.checks import (
    Requirement,
    StoreyCheck,
    at_most,
    rigid_floors,
    storey_check,
)
from sismica.methods.masonry.house import House, Level, plan_width, titled
from sismica.modelling.demand import static_period
from sismica.trace import INTERNAL, Calculation, Source, Step, Term, total
from sismica.units import AREA, FORCE, LENGTH, STRESS

_SOURCE = "Córdova Peralta 2021, 3"


@dataclass(frozen=True, slots=True, eq=False)
class StaticDirection:
    direction: Axis
    period: float
    irregularity: float
    coefficient: float | None  # None past Tb
    coefficient_without_period: float
    working: Calculation


@dataclass(frozen=True, slots=True, eq=False)
class StoreyForces:
    """In one direction. The shear has no load factor."""

    storey: str
    direction: Axis
    shear: float
    design_eccentricities: tuple[float, float]
    stress: float  # σ
    working: Calculation
    steps: tuple[Step, Step, Step] = field(metadata=INTERNAL)  # V, e1 and e2


@dataclass(frozen=True, slots=True, eq=False)
class Static:
    """`forces` and `storeys` are empty if a period lies past Tb."""

    requirements: tuple[Requirement, ...]
    x: StaticDirection
    y: StaticDirection
    forces: tuple[StoreyForces, ...]
    storeys: tuple[StoreyCheck, ...]


def static(
    house: House,
    code: SeismicCode,
    behaviours: Sequence[Behaviour],
    confined: Requirement,
    *,
    regular: bool,
) -> Static:
    building, corners = house.building, code.shape.corners
    weights = np.array([level.weight for level in house.levels])
    directions, coefficients = [], []
    for axis, behaviour in enumerate(behaviours):
        softness = np.cumsum([1 / level.stiffnesses[axis] for level in house.levels])
        period = static_period(building, axis, weights, np.minimum.outer(softness, softness))
        blind = _coefficient(code, behaviour, corners.ta)
        coefficient = None
        if period <= corners.tb:
            uses_period = building.masonry.use_period
            coefficient = _coefficient(code, behaviour, period) if uses_period else blind
            coefficients.append(coefficient.quoted())
        title = msg("Static method in {axis}", axis=AXES[axis].upper())
        working = Calculation(title, (period, coefficient or corners.tb), "building")
        directions.append(
            StaticDirection(
                AXES[axis],
                period.value,
                behaviour.irregularity,
                coefficient.value if coefficient else None,
                blind.value,
                working,
            )
        )
    requirements = [
        confined,
        rigid_floors(building),
        at_most(msg("Height, in metres"), building.height, code.static_height_limit(regular)),
        at_most(
            msg("Period, in seconds, within the plateau"),
            max(d.period for d in directions),
            corners.tb.value,
        ),
    ]
    if not all(code.allows_static(0, b) for b in behaviours):
        requirements.append(
            Requirement(
                msg("{code} allows it for this group and irregularity", code=code.title), False
            )
        )
    forces, checks = [], []
    for index, level in enumerate(house.levels if len(coefficients) == 2 else ()):
        for axis, behaviour in enumerate(behaviours):
            shear = house.storey_shear(level, coefficients[axis])
            first, second = _design_eccentricities(house, index, axis, code, behaviour)
            stress = _stress(house, level, axis)
            working = Calculation(
                titled(msg("Shear and torsion"), level, axis), (shear, first, second), "building"
            )
            forces.append(
                StoreyForces(
                    level.name,
                    AXES[axis],
                    shear.value,
                    (first.value, second.value),
                    stress.value,
                    working,
                    (shear, first, second),
                )
            )
            demand = Step(
                "V_{min}",
                0.8 * (SEISMIC_LOAD_FACTOR * shear.quoted()),
                FORCE,
                msg("Least strength of the storey"),
                _SOURCE,
            )
            counted, whole = (_strength(level, axis, stress, long=long) for long in (True, False))
            checks.append(
                storey_check(msg("Storey strength"), level, axis, demand, counted, whole.value)
            )
    return Static(tuple(requirements), directions[0], directions[1], tuple(forces), tuple(checks))


def _coefficient(code: SeismicCode, behaviour: Behaviour, period: Step) -> Step:
    coefficient = code.static_rule(code.ordinates(period, behaviour)).coefficient
    return code.with_lean(coefficient, behaviour)


def _design_eccentricities(
    house: House, index: int, axis: int, code: SeismicCode, behaviour: Behaviour
) -> tuple[Step, Step]:
    level, count, rule = house.levels[index], len(house.levels), house.building.masonry.torsion
    rules: dict[Torsion | None, tuple[float, Source]] = {
        None: (code.accidental_eccentricity(index, count), code.title),
        "cfe2015": (0.05, ECCENTRICITY),
        "thesis": (0.05, _SOURCE),
        "ntc2023": (rising_eccentricity(index, count), "NTC-2023"),
    }
    share, source = rules[rule or ("cfe2015" if code.name == "cfe-2015" else None)]
    ratio = chosen(
        r"\epsilon",
        msg("Accidental eccentricity, over the plan's size"),
        behaviour.typed.accidental_eccentricity,
        share,
        source,
    )
    accidental = Step(
        "e_a", ratio * plan_width(level, axis), LENGTH, msg("Accidental eccentricity")
    )
    across = "yx"[axis]
    shear_centre = Step(f"{across}_V", level.shear_centre[1 - axis], LENGTH, msg("Centre of shear"))
    torsion_centre = Step(
        f"{across}_T", level.torsion_centre[1 - axis], LENGTH, msg("Centre of torsion")
    )
    own = Step("e_s", shear_centre - torsion_centre, LENGTH, msg("Static eccentricity"))
    amplified, label = own if rule == "thesis" else 1.5 * own, msg("Design eccentricity")
    positive = own >= 0
    first, second = (
        (amplified + accidental, own - accidental)
        if positive
        else (amplified - accidental, own + accidental)
    )
    return Step("e_1", first, LENGTH, label, source, (positive,)), Step(
        "e_2", second, LENGTH, label, source
    )


def _stress(house: House, level: Level, axis: int) -> Step:
    """Short walls count. What columns and concrete walls carry does not."""
    confined = np.array([wall.panel.is_bearing_masonry for wall in level.walls])
    loads = np.array([wall.load for wall in level.walls])
    areas = np.array([wall.panel.area for wall in level.walls]) * confined
    if house.building.masonry.sigma == "direction":
        load, area = level.total(loads * confined, axis), level.total(areas, axis)
        labels = (
            msg("Load on the walls of this direction"),
            msg("Area of the walls of this direction"),
        )
    else:
        load, area = (
            level.carried - float(level.loads.axial.sum() - loads @ confined),
            float(areas.sum()),
        )
        labels = msg("Load on all the storey's walls"), msg("Area of all the storey's walls")
    stress = (
        Step(r"\Sigma P", load, FORCE, labels[0]) / Step(r"\Sigma A", area, AREA, labels[1])
        if area > 1e-9
        else 0
    )
    return Step(r"\sigma", stress, STRESS, msg("Mean vertical stress"))


def _strength(level: Level, axis: int, stress: Step, *, long: bool) -> Step:
    terms: list[Term] = []
    walls = level.walls
    label: Message = msg("Area of the walls over 1 m long")
    for material in dict.fromkeys(wall.panel.section.material for wall in walls):
        own = [
            w.panel.area * (w.panel.is_bearing_masonry and w.panel.section.material == material)
            for w in walls
        ]
        if isinstance(material, Masonry) and (area := level.total(own, axis, long=long)) > 1e-9:
            terms.append(
                storey_shear_strength(material, stress, Step(r"\Sigma A_T", area, AREA, label))
            )
    added = {
        (r"\Sigma V_{sR}", msg("Shear strength of the steel")): [w.steel_strength for w in walls],
        (r"\Sigma V_R", msg("Strength of infill and concrete walls")): [
            w.strength * (not w.panel.is_bearing_masonry) for w in walls
        ],
    }
    for (symbol, name), values in added.items():
        if (force := level.total(values, axis, long=long)) > 1e-6:
            terms.append(Step(symbol, force, FORCE, name))
    return Step(
        "V_{Ri}", total(terms) if terms else 0, FORCE, msg("Shear strength of the storey"), CONFINED
    )
