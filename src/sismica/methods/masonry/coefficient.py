"""UAM level 2: each storey's resisting coefficient (Córdova Peralta 2021, 2.2.2)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import reduce
from operator import mul

from sismica.building.geometry import AXES, Axis
from sismica.building.model import Building
from sismica.codes.edition import SEISMIC_LOAD_FACTOR, TYPED, Behaviour, SeismicCode, chosen
from sismica.codes.regularity import SLACK
from sismica.language import msg
from sismica.members.materials import Masonry
from sismica.methods.masonry import survey
from sismica.methods.masonry.checks import (
    CONFINED,
    Outcome,
    Requirement,
    at_most,
    demand_over,
    outcome_of,
)
from sismica.methods.masonry.house import House, Level, titled
from sismica.methods.masonry.shape import SHORT_COLUMN, Proportions, column_slenderness
from sismica.methods.masonry.survey import Reading, grade, measured, seen
from sismica.trace import INTERNAL, Calculation, Constant, Step, Term, total
from sismica.units import AREA, FORCE, KGF_CM2, RATIO, STRESS

_SOURCE = "Córdova Peralta 2021, 2.2.2"
VALUES = (1.0, 0.9, 0.8)  # of a factor, by its grade
FACTORS = {
    "q1": msg("Plan"),
    "q2": msg("Elevation"),
    "q3": msg("Foundation"),
    "q4": msg("Neighbours"),
    "q5": msg("Deterioration"),
}
_HARM = {"none": 0, "non-structural": 0, "light": 1, "minor": 1, "heavy": 2, "major": 2}


@dataclass(frozen=True, slots=True)
class Factor:
    """Without all its data, `value` is the best that it can be and `least` the worst."""

    name: str
    value: float
    least: float
    typed: bool
    readings: Mapping[str, Reading] = field(metadata=INTERNAL)  # the worst decides


@dataclass(frozen=True, slots=True)
class CoefficientCheck:
    storey: str
    direction: Axis
    resistance: float  # Vr
    action: float  # Va
    coefficient: float  # K
    required: float | None  # C/Q
    demand_over_capacity: float | None
    passes: bool | None
    working: Calculation


@dataclass(frozen=True, slots=True)
class ResistingCoefficient:
    outcome: Outcome
    requirements: tuple[Requirement, ...]
    condition: float  # S
    factors: tuple[Factor, ...]
    storeys: tuple[CoefficientCheck, ...]


def resisting_coefficient(
    house: House, shape: Proportions, code: SeismicCode, behaviours: Sequence[Behaviour]
) -> ResistingCoefficient:
    building, typed = house.building, house.building.masonry.factors
    factors = _factors(building, shape)
    steps = [
        Step(f"q_{f.name[1]}", f.value, RATIO, FACTORS[f.name], TYPED if f.typed else None)
        for f in factors
    ]
    condition = Step("S", reduce(mul, steps), RATIO, msg("State of the building"), _SOURCE)
    at_worst = reduce(mul, (factor.least / factor.value for factor in factors))
    # Only a spectrum already reduced for overstrength has a coefficient of the kind meant.
    c = typed.get("C") or (None if code.is_elastic else code.shape.corners.c.value)
    checks = []
    for level, axis in house.storeys_both_ways():
        resistance = _resistance(level, axis, typed.get("F"))
        unit = Step("F_C", SEISMIC_LOAD_FACTOR, RATIO, msg("Load factor"), _SOURCE)
        action = house.storey_shear(level, unit)
        k = Step("K", resistance * condition / action, RATIO, msg("Resisting coefficient"), _SOURCE)
        results, required, ratio, passes = [k], None, None, None
        if c:
            seismic = Step("C", c, RATIO, msg("Seismic coefficient of the local code"))
            q = Step(
                "Q", typed.get("Q") or behaviours[axis].q, RATIO, msg("Seismic behaviour factor")
            )
            least = Step("K_{min}", seismic / q, RATIO, msg("Least resisting coefficient"), _SOURCE)
            results += (least, demand_over(least, k))
            required, ratio = least.value, results[-1].value
            passes = False if ratio > 1 else True if ratio <= at_worst else None
        working = Calculation(
            titled(msg("Resisting coefficient"), level, axis), tuple(results), "building"
        )
        checks.append(
            CoefficientCheck(
                level.name,
                AXES[axis],
                resistance.value,
                action.value,
                k.value,
                required,
                ratio,
                passes,
                working,
            )
        )
    requirements: tuple[Requirement, ...] = (
        at_most(msg("Storeys"), len(house.levels), 4),
        at_most(msg("Height, in metres"), building.height, 13),
    )
    if any(panel.lacks_confinement for level in house.levels for panel in level.panels):
        # The Q that it asks for is that of confined masonry, unless one is given.
        declared = "Q" in typed or all(each.q == 1 for each in behaviours)
        requirements += (Requirement(CONFINED, None),) * (not declared)
    results_found = {check.passes for check in checks}
    passes = False if False in results_found else None if None in results_found else True
    return ResistingCoefficient(
        outcome_of(passes, requirements), requirements, condition.value, factors, tuple(checks)
    )


def _factors(building: Building, shape: Proportions) -> tuple[Factor, ...]:
    visit = building.inspection
    age = visit.year - building.year if visit.year and building.year else None
    soft = visit.soft_storey == "ground" if visit.soft_storey else 0 in shape.soft_storeys
    criteria = {
        "q1": {
            "eccentricity": measured(shape.eccentricity, 0.1, 0.2),
            "recesses": measured(shape.notches, 0.1, 0.3),
            "aspect": measured(shape.aspect, 3),
        },
        "q2": {
            "change": measured(max(shape.floor_change, shape.section_change), 0.1, 0.3),
            "soft_ground_storey": Reading("yes" if soft else "no", int(soft)),
        },
        "q3": {
            "tilt": measured(building.lean, 0.01, 0.02),
            "settlement": measured(visit.settlement, 0.2, 0.4),
            "differential_settlement": measured(visit.differential_settlement, 0.004, 0.008),
        },
        "q4": {"neighbours": survey.neighbours(building, touching_is_worst=False)},
        "q5": {
            "age": measured(age, 9, 30),
            "damage": seen(visit.damage, _HARM),
            "repairs": seen(visit.repairs, _HARM),
        },
    }
    factors = []
    for name, readings in criteria.items():
        grades = [reading.grade for reading in readings.values()]
        best = VALUES[max(each or 0 for each in grades)]
        least, typed = VALUES[-1] if None in grades else best, building.masonry.factors.get(name)
        factors.append(Factor(name, typed or best, typed or least, bool(typed), readings))
    return tuple(factors)


def _resistance(level: Level, axis: int, typed: float | None) -> Step:
    """Each kind of member resists a stress, in kgf/cm², on its section."""
    # The area at each stress, by the subscript of its kind.
    areas: dict[str, dict[float, float]] = {"m": {}, "cc": {}, "M": {}, "c": {}}

    def add(kind: str, stress: float, area: float) -> None:
        if area > 1e-9:
            areas[kind][stress] = areas[kind].get(stress, 0.0) + area

    columns = {column.at for column in level.storey.columns}
    for wall, share in zip(level.walls, level.alignments[:, axis].tolist(), strict=True):
        panel = wall.panel
        if isinstance(panel.section.material, Masonry):
            add("m", 1.5, share * panel.area)
        else:
            ends = reduce(frozenset.symmetric_difference, (part.span.ends for part in panel.parts))
            add("M", (12, 16, 20)[len(ends & columns)], share * panel.area)
    for column, both in zip(level.storey.columns, column_slenderness(level), strict=True):
        if both[axis] <= SHORT_COLUMN + SLACK:
            add("cc", 15, column.section.area)
        else:
            add("c", (10, 7, 5)[grade(both[axis], (6, 10)) or 0], column.section.area)

    brittle = areas["m"] or areas["cc"]
    first, second, third = (1, 0.7, 0.5) if brittle else (0, 1, 0.7) if areas["M"] else (0, 0, 1)
    weights = {"m": 0.7 * first, "cc": first, "M": second, "c": third}
    terms = [weights[kind] * _force(kind, each) for kind, each in areas.items() if each]
    factor = chosen(
        "F", msg("Reduction for short columns"), typed, 0.8 if areas["cc"] else 1, _SOURCE
    )
    return Step("V_r", total(terms) * factor, FORCE, msg("Resisting shear"), _SOURCE)


_MEMBERS = {
    "m": msg("Masonry walls"),
    "cc": msg("Short columns"),
    "M": msg("Concrete walls"),
    "c": msg("Columns"),
}


def _force(kind: str, areas: dict[float, float]) -> Step:
    members = _MEMBERS[kind]
    label = msg("{members}: area of their sections", members=members)
    terms: list[Term] = [
        Constant(stress * KGF_CM2, STRESS) * Step(f"A_{{{kind}}}", area, AREA, label)
        for stress, area in areas.items()
    ]
    return Step(f"V_{{{kind}}}", total(terms), FORCE, members)
