"""The simplified method of the CFE manual (Córdova Peralta 2021, 2.3)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from sismica.arrays import Floats
from sismica.building.geometry import AXES, Axis
from sismica.building.settings import SystemType
from sismica.codes.cfe2015 import Cfe2015, constant_shape
from sismica.codes.edition import SEISMIC_LOAD_FACTOR, Behaviour, SeismicCode, chosen
from sismica.codes.shapes import CfeShape, Shape
from sismica.language import Message, msg
from sismica.methods.masonry.checks import (
    Outcome,
    Requirement,
    StoreyCheck,
    all_pass,
    at_most,
    outcome_of,
    rigid_floors,
    storey_check,
)
from sismica.methods.masonry.house import House, Level
from sismica.methods.masonry.shape import Proportions
from sismica.trace import INTERNAL, Assumption, Calculation, Step, Term
from sismica.units import FORCE, RATIO

DUCTILITY = Assumption(
    "inferred",
    msg("Q' of the simplified method is a cautious reading of Córdova Peralta (2021), Table 4."),
    "masonry.simplified_Q",
)

SHARES = Assumption(
    "choice",
    msg(
        "The simplified method shares a storey's shear among its walls by effective area, unless "
        "by stiffness is asked for."
    ),
    "masonry.share",
)

_SOURCE = "Córdova Peralta 2021, 2.3"
_DUCTILITY: dict[SystemType, float] = {
    "confined-solid-masonry": 2,
    "confined-solid-masonry-with-steel": 2,
    "confined-hollow-masonry-with-steel": 2,
    "unreinforced-masonry": 1.25,
}


@dataclass(frozen=True, slots=True)
class Eccentricity:
    storey: str
    direction: Axis
    eccentricity: float
    limit: float


@dataclass(frozen=True, slots=True, eq=False)
class SimplifiedRun:
    """Under one spectrum."""

    outcome: Outcome
    plateau: float  # over g
    coefficients: tuple[float, float]  # in X and in Y
    storeys: tuple[StoreyCheck, ...]
    working: Calculation


@dataclass(frozen=True, slots=True, eq=False)
class Simplified:
    """`constant` needs a0r, and `regional` the soil. Outside CFE's, it takes the site's plateau."""

    requirements: tuple[Requirement, ...]
    eccentricities: tuple[Eccentricity, ...]
    constant: SimplifiedRun | None
    regional: SimplifiedRun | None
    # By storey and then by wall.
    wall_shears: tuple[Floats, ...] = field(metadata=INTERNAL)
    shown: SimplifiedRun = field(metadata=INTERNAL)  # the one that those shears are of


def simplified(
    house: House,
    shape: Proportions,
    code: SeismicCode,
    behaviours: Sequence[Behaviour],
    confined: Requirement,
) -> Simplified:
    settings = house.building.masonry
    areas = [
        np.array([w.area_factor * w.panel.area for w in level.walls]) for level in house.levels
    ]
    limit = 0.1 if settings.fae == "collapse" else 0.05
    eccentricities = tuple(
        Eccentricity(
            level.name, AXES[axis], _eccentricity(level, axis, own), limit * level.width(axis)
        )
        for level, own in zip(house.levels, areas, strict=True)
        for axis in (0, 1)
    )
    worst = limit * max(each.eccentricity / each.limit for each in eccentricities)
    requirements = (
        Requirement(msg("The spectrum is that of the CFE manual"), isinstance(code, Cfe2015)),
        confined,
        *_requirements(house, shape),
        at_most(msg("Eccentricity of the effective areas over the plan's size"), worst, limit),
    )

    def run(spectrum: Shape, title: Message) -> SimplifiedRun:
        return _run(house, code, behaviours, spectrum, title, requirements)

    a0r, constant, regional = code.spectrum.a0r, None, None
    if a0r:
        constant = run(constant_shape(a0r, code.spectrum.damping), msg("Constant spectrum"))
    if not (isinstance(code, Cfe2015) and code.is_constant):
        regional = run(code.shape, msg("Regional spectrum"))
    shown = regional or constant
    assert shown is not None
    shears = []
    for index, (level, own) in enumerate(zip(house.levels, areas, strict=True)):
        shares = level.direct_shares
        if settings.share == "fae":
            shares = own[:, None] * np.sqrt(level.alignments) / (own @ level.alignments)
        demands = [check.demand for check in shown.storeys[2 * index : 2 * index + 2]]
        shears.append(np.abs(shares * demands).max(axis=1))
    return Simplified(requirements, eccentricities, constant, regional, tuple(shears), shown)


def _eccentricity(level: Level, axis: int, areas: Floats) -> float:
    offsets = [w.panel.span.at(0.5)[1 - axis] - level.shear_centre[1 - axis] for w in level.walls]
    return abs(level.total(areas * offsets, axis)) / level.total(areas, axis)


def _requirements(house: House, shape: Proportions) -> Iterator[Requirement]:
    building, settings, levels = house.building, house.building.masonry, house.levels
    yield Requirement(msg("The building is of group B"), building.group == "B")
    yield at_most(msg("Built area, in m²"), sum(s.slab.surface.area for s in building.storeys), 400)
    yield at_most(msg("Height, in metres"), building.height, 13)
    yield at_most(msg("Height over the smaller side of the base"), shape.slenderness, 1.5)
    if settings.independent_parts:
        yield Requirement(msg("The plan divides into independent parts that each comply"), True)
    else:
        yield at_most(msg("Length of the base over its width"), shape.aspect, 2)
    on_walls = min(
        sum(
            w.load * (w.seat.held if index else 1)
            for w in level.walls
            if w.panel.is_bearing_masonry and not w.panel.free_top
        )
        / level.carried
        for index, level in enumerate(levels)
    )
    yield at_most(
        msg("Share of a storey's load that no line of walls carries down"),
        max(1 - on_walls, 0),
        0.25,
    )
    materials = {wall.panel.section.material for level in levels for wall in level.walls}
    yield Requirement(msg("All the walls are of one material"), len(materials) == 1)
    yield rigid_floors(building)
    yield Requirement(msg("The walls line up with the foundation"), settings.walls_on_foundation)
    compensated = settings.compensated_foundation
    yield Requirement(
        msg("The foundation is not a compensated one"),
        None if compensated is None else not compensated,
    )


def _run(
    house: House,
    code: SeismicCode,
    behaviours: Sequence[Behaviour],
    spectrum: Shape,
    title: Message,
    requirements: Sequence[Requirement],
) -> SimplifiedRun:
    c = spectrum.corners.c
    plateau = spectrum.damped(c) if isinstance(spectrum, CfeShape) else c
    coefficients = [_coefficient(house, code, behaviour, plateau) for behaviour in behaviours]
    checks = []
    for level, axis in house.storeys_both_ways():
        shear = house.storey_shear(level, coefficients[axis].quoted())
        demand = Step("V_u", SEISMIC_LOAD_FACTOR * shear, FORCE, msg("Factored shear"), _SOURCE)
        capacity = Step(
            r"\Sigma V_R",
            level.strength(axis, long=True),
            FORCE,
            msg("Strength of the walls over 1 m long"),
        )
        checks.append(storey_check(title, level, axis, demand, capacity, level.strength(axis)))
    return SimplifiedRun(
        outcome_of(all_pass(check.outcome for check in checks), requirements),
        c.value,
        (coefficients[0].value, coefficients[1].value),
        tuple(checks),
        Calculation(title, tuple(coefficients), "building"),
    )


def _coefficient(house: House, code: SeismicCode, behaviour: Behaviour, plateau: Term) -> Step:
    usual = _DUCTILITY.get(behaviour.type, 1.5)
    if not behaviour.type_is_certain:  # masonry beside frames of unknown ductility
        usual = min(usual, 1.5)
    q = chosen(
        "Q'", msg("Reduction for ductility"), house.building.masonry.simplified_q, usual, DUCTILITY
    )
    r = Step("R", 2 if code.is_elastic else 1, RATIO, msg("Reduction for overstrength"), _SOURCE)
    rule = code.importance(behaviour) * plateau / (q * r)
    coefficient = Step("C_s", rule, RATIO, msg("Seismic coefficient"), _SOURCE)
    return code.with_lean(coefficient, behaviour, simplified=True)
