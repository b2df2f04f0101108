"""The shear capacity of each storey: its columns, and the walls in their own planes."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import takewhile
from math import inf
from statistics import fmean

from sismica.building.framing import UNIT_VECTORS, Framing
from sismica.building.geometry import TOLERANCE, Point, Segment
from sismica.building.model import Building
from sismica.building.storey import Wall
from sismica.codes import concrete, masonry
from sismica.language import Message, msg
from sismica.members.hinges import flexures
from sismica.members.interaction import StressBlock
from sismica.members.materials import Masonry
from sismica.members.profile import Profile
from sismica.members.sections import ConcreteSection, FrameSection, SteelBox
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
    strengths = WallStrengths(model.building, index, nominal=nominal)
    for wall, axial in loaded + [(wall, 0.0) for wall in framing.storey.walls_that_are("infill")]:
        load = Step("P", max(axial, least_load), FORCE, msg("Axial load"))
        yield wall, strengths.of(wall, wall_size(framing, wall), load)


def wall_size(framing: Framing, wall: Wall) -> masonry.Dimensions:
    length, height = framing.panel(wall)
    return masonry.Dimensions.of(wall.section.thickness, length * (1 - wall.openings), height)


class WallStrengths:
    """The shear strengths of the walls of one storey."""

    def __init__(self, building: Building, index: int, *, nominal: bool = False) -> None:
        self.building, self.index, self.nominal = building, index, nominal

    def of(self, wall: Wall, size: masonry.Dimensions, load: Step) -> masonry.ShearStrength:
        """Bearing masonry gains from its `load`, and concrete loses from a tension."""
        section = wall.section
        material, factor = section.material, 1.0 if self.nominal else masonry.SHEAR_FACTOR
        if not isinstance(material, Masonry):
            steel = None
            if bars := section.horizontal_steel:
                ratio = bars.legs[0] * bars.area / (bars.spacing * section.thickness)
                steel = ratio, bars.steel.strength
            whole = concrete.wall_shear_strength(
                fc=material.strength,
                thickness=section.thickness,
                length=size.length.value,
                height=size.height.value + self._height_in_other_storeys(wall),
                steel=steel,
                axial=load,
                factor=1.0 if self.nominal else concrete.SHEAR_FACTOR,
                cautious=self.building.modelling.cautious_rules,
            )
        elif section.role == "infill":
            whole = masonry.infill_shear_strength(size, material, factor)
        else:
            return masonry.confined_shear_strength(
                size, material, section.masonry_steel, load, factor
            )
        return masonry.ShearStrength(whole, None, whole)

    @cached_property
    def _concrete_walls(self) -> list[dict[frozenset[Point], Segment]]:
        return [
            {wall.span.ends: wall.span for wall in storey.walls if wall.is_bearing_concrete}
            for storey in self.building.storeys
        ]

    def _height_in_other_storeys(self, wall: Wall) -> float:
        def continues(index: int) -> bool:
            spans = self._concrete_walls[index]
            return wall.span.ends in spans or any(
                wall.span.shared_length(span) > 2 * TOLERANCE for span in spans.values()
            )

        storeys = self.building.storeys
        above, below = range(self.index + 1, len(storeys)), range(self.index - 1, -1, -1)
        return sum(storeys[i].height for way in (above, below) for i in takewhile(continues, way))
