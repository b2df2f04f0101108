"""The shear capacity of each storey: its columns, and the walls in their own planes."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from math import inf
from statistics import fmean

from sismica.building.framing import UNIT_VECTORS
from sismica.building.model import Building
from sismica.building.storey import Wall
from sismica.codes import concrete, masonry
from sismica.language import Message, msg
from sismica.members.hinges import flexures
from sismica.members.interaction import StressBlock
from sismica.members.materials import Masonry
from sismica.members.profile import Profile
from sismica.members.sections import ConcreteSection, FrameSection, SteelBox, WallSection
from sismica.members.web import Web, yield_stress
from sismica.modelling.elastic import ElasticModel
from sismica.trace import INTERNAL, Assumption, Calculation, Step
from sismica.units import FORCE, SECTION_AREA

MEAN_LOAD = Assumption(
    "choice",
    msg(
        "A storey's capacity adds the design shear strengths of its members, columns at the "
        "storey's mean unfactored load. Flexure may limit it first; the rating allows for that."
    ),
    "supplied.x.storey_capacities",
)
STEEL_SHEAR = Assumption(
    "choice", msg("A steel box resists 0.9 × 0.6 fy on its webs."), "supplied.x.storey_capacities"
)


@dataclass(frozen=True, slots=True)
class MemberCapacity:
    """Of equal members."""

    name: str
    count: int
    each: float
    working: Calculation


@dataclass(frozen=True, slots=True)
class StoreyCapacity:
    columns: float | None  # None if their reinforcement is unknown
    walls: float
    total: float | None
    members: tuple[MemberCapacity, ...]
    column_load: float | None = field(metadata=INTERNAL)  # their mean


def steel_ratio(building: Building) -> concrete.SteelRatio:
    settings = building.soft_storey
    return settings.steel_ratio or ("total" if settings.profile == "thesis" else "tension")


def storey_capacities(model: ElasticModel, axis: int) -> tuple[StoreyCapacity, ...]:
    supplied = model.building.supplied.directions[axis]
    capacities = []
    for index, own in enumerate(model.frame.storeys):
        load = (
            fmean(model.gravity.sustained(bar) for _, bar in own.columns) if own.columns else None
        )
        columns = [] if load is None else _columns(model, index, axis, load)
        walls = _walls(model, index, axis)
        in_columns = None if columns is None else sum(m.count * m.each for m in columns)
        in_walls = sum(m.count * m.each for m in walls)
        if supplied.wall_capacities:
            in_walls, walls = supplied.wall_capacities[index], []
        total = None if in_columns is None else in_columns + in_walls
        members = (*(columns or ()), *walls)
        if supplied.storey_capacities:
            total, members = supplied.storey_capacities[index], ()
            in_columns = max(total - in_walls, 0.0)
        capacities.append(StoreyCapacity(in_columns, in_walls, total, members, load))
    return tuple(capacities)


def _columns(
    model: ElasticModel, index: int, axis: int, mean: float
) -> list[MemberCapacity] | None:
    columns = model.frame.storeys[index].columns

    load = Step("P", mean, FORCE, msg("Mean axial load of the storey's columns"), MEAN_LOAD)
    kinds = Counter((c.section.name, c.section_axis(UNIT_VECTORS[axis])) for c, _ in columns)
    sections = {column.section.name: column.section for column, _ in columns}
    if any(isinstance(s, ConcreteSection) and not s.reinforced for s in sections.values()):
        return None
    found = []
    for (name, side), count in kinds.items():
        strength = _column_strength(sections[name], side, load, steel_ratio(model.building))
        title = msg("Shear strength of a column {name}", name=name)
        found.append(MemberCapacity(name, count, strength.value, Calculation(title, (strength,))))
    return found


def _column_strength(
    section: FrameSection,
    side: int,
    load: Step,
    ratio: concrete.SteelRatio,
    *,
    nominal: bool = False,
) -> Step:
    if isinstance(section, SteelBox):
        webs = Step("A_w", section.web_area(side), SECTION_AREA, msg("Area of the webs"))
        fy = yield_stress(section.steel.strength)
        strength = concrete.resistance_factor(1 if nominal else 0.9) * 0.6 * fy * webs
        return Step("V_R", strength, FORCE, msg("Shear strength"), STEEL_SHEAR)
    factor = 1 if nominal else concrete.SHEAR_FACTOR
    return concrete.shear_strength(
        Web.of(Profile.of(section, side)), load, factor=factor, steel_ratio=ratio
    ).total


def nominal_strengths(section: FrameSection, side: int, axial: float) -> tuple[float, float] | None:
    """A column's moment and shear along one axis; None if its reinforcement is unknown."""
    if isinstance(section, SteelBox):
        moment = flexures(section, side, 1, [axial])[0].moment
    elif section.reinforced:
        moment = StressBlock(Profile.of(section, side)).moment(axial)
    else:
        return None
    return moment, _column_strength(section, side, Step("P", axial), "tension", nominal=True).value


def _walls(model: ElasticModel, index: int, axis: int) -> list[MemberCapacity]:
    equal: dict[tuple[str, int], list[tuple[Wall, Step, float]]] = {}
    for wall, strength, force in walls_along(model, index, axis):
        equal.setdefault((wall.section.name, round(force)), []).append((wall, strength, force))
    found = []
    for (name, _), walls in equal.items():
        wall, strength, force = walls[0]
        title: Message = msg("Shear strength of wall {name}", name=wall.name)
        found.append(MemberCapacity(name, len(walls), force, Calculation(title, (strength,))))
    return found


def walls_along(
    model: ElasticModel, index: int, axis: int, *, nominal: bool = False
) -> Iterator[tuple[Wall, Step, float]]:
    """Each wall that resists along `axis`, its own strength, and its share along `axis`."""
    for wall, strength in wall_strengths(model, index, nominal=nominal):
        # A skew wall moves by the cosine of the sway, and its force counts by another.
        if (share := wall.span.direction[axis] ** 2) > 1e-6:
            yield wall, strength.total, share * strength.total.value


def wall_strengths(
    model: ElasticModel, index: int, *, nominal: bool = False, least_load: float = -inf
) -> Iterator[tuple[Wall, masonry.ShearStrength]]:
    """In each wall's own plane, under its sustained load."""
    framing = model.frame.framings[index]
    loaded = [
        (wall, model.gravity.sustained(bar)) for wall, bar in model.frame.storeys[index].walls
    ]
    for wall, axial in loaded + [(wall, 0.0) for wall in framing.storey.walls_that_are("infill")]:
        length, height = framing.panel(wall)
        size = masonry.Dimensions.of(wall.section.thickness, length * (1 - wall.openings), height)
        load = Step("P", max(axial, least_load), FORCE, msg("Axial load"))
        yield wall, wall_strength(wall.section, size, load, nominal=nominal)


def wall_strength(
    section: WallSection, size: masonry.Dimensions, load: Step, *, nominal: bool = False
) -> masonry.ShearStrength:
    """Only a bearing wall of masonry gains from its `load`."""
    material, factor = section.material, 1.0 if nominal else masonry.SHEAR_FACTOR
    if not isinstance(material, Masonry):
        bars = section.horizontal_steel
        whole = concrete.wall_shear_strength(
            fc=material.strength,
            thickness=section.thickness,
            length=size.length.value,
            steel=(bars.legs[0] * bars.area, bars.spacing, bars.steel.strength)
            if bars
            else (0, 1, 0),
            factor=1.0 if nominal else concrete.SHEAR_FACTOR,
        )
    elif section.role == "infill":
        whole = masonry.infill_shear_strength(size, material, factor)
    else:
        return masonry.confined_shear_strength(size, material, section.masonry_steel, load, factor)
    return masonry.ShearStrength(whole, None, whole)
