"""What every method reads: the walls with their loads, strengths and stiffnesses, by storey.

Everything here is in the house's own axes.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import radians, sin

import numpy as np

from sismica.arrays import Floats
from sismica.building.framing import Framing
from sismica.building.geometry import AXES, TOLERANCE, Point
from sismica.building.model import Building
from sismica.building.orientation import turned, wall_angle
from sismica.building.storey import Storey
from sismica.building.validation import one_way_walls, overlapping_walls, storey_place
from sismica.errors import InputError, Problems, at
from sismica.language import Message, msg, some
from sismica.methods.masonry.descent import Seat, StoreyLoads, descend
from sismica.methods.masonry.formulas import wall_steps
from sismica.methods.masonry.panels import Panel, panels_of
from sismica.modelling.sway import from_the_top, triangular_shares
from sismica.trace import Step
from sismica.units import FORCE, LENGTH, RATIO

SHORT_WALL = 1.0  # m: up to this, a wall adds nothing to its storey's verdict
_PARALLEL = sin(radians(15))


@dataclass(frozen=True, slots=True, eq=False)
class HouseWall:
    """One that resists the earthquake."""

    panel: Panel
    tributary_area: float
    own_load: float
    seat: Seat
    load: float
    factored_load: float
    axial_strength: float | None
    masonry_strength: float
    steel_strength: float
    stiffness: float
    area_factor: float

    @property
    def strength(self) -> float:
        return self.masonry_strength + self.steel_strength


@dataclass(frozen=True, slots=True, eq=False)
class Level:
    """A storey. Arrays run over its `walls`, and then over X and Y."""

    storey: Storey
    panels: tuple[Panel, ...]
    loads: StoreyLoads
    walls: tuple[HouseWall, ...]
    weight: float  # for the seismic forces
    carried: float  # by its walls and columns, from this storey and those above
    shear_share: float  # of the base shear
    shear_centre: Point
    torsion_centre: Point
    stiffnesses: tuple[float, float]
    torsional_stiffness: float
    direct_shares: Floats  # of a storey shear that acts through the centre of torsion
    arms: Floats  # y − yT for a wall along X, and x − xT for one along Y
    alignments: Floats  # the square of the cosine to each axis
    counted: Floats  # 1 for a wall that is not short

    @property
    def name(self) -> str:
        return self.storey.name

    @property
    def is_square(self) -> bool:
        """Whether every wall runs along X or Y."""
        return bool(self.alignments.min(axis=1).max() < 1e-14)

    def width(self, axis: int) -> float:
        """Of the plan, across the direction `axis`."""
        return self.storey.slab.plan_size[1 - axis]

    def eccentricity(self, axis: int) -> float:
        return self.shear_centre[1 - axis] - self.torsion_centre[1 - axis]

    def total(self, values: Sequence[float] | Floats, axis: int, *, long: bool = False) -> float:
        """A skew wall moves by the cosine of the sway, and its force counts by another."""
        return float(np.multiply(values, self.counted if long else 1) @ self.alignments[:, axis])

    def strength(self, axis: int, *, long: bool = False) -> float:
        return self.total([wall.strength for wall in self.walls], axis, long=long)


@dataclass(frozen=True, slots=True, eq=False)
class House:
    building: Building  # turned onto its own axes
    angle: float  # from the file's X to the house's
    levels: tuple[Level, ...]

    @property
    def weight(self) -> Step:
        return Step(
            "W", sum(level.weight for level in self.levels), FORCE, msg("Weight of the building")
        )

    def storey_shear(self, level: Level, coefficient: Step) -> Step:
        share = Step("s_i", level.shear_share, RATIO, msg("Share of the base shear in the storey"))
        return Step("V", coefficient * self.weight * share, FORCE, msg("Storey shear"))

    def storeys_both_ways(self) -> Iterator[tuple[Level, int]]:
        return ((level, axis) for level in self.levels for axis in (0, 1))


def plan_width(level: Level, axis: int) -> Step:
    return Step("b", level.width(axis), LENGTH, msg("Size of the plan across the earthquake"))


def titled(what: Message, level: Level, axis: int) -> Message:
    return msg(
        "{what}: storey {storey}, {axis}", what=what, storey=level.name, axis=AXES[axis].upper()
    )


def has_bearing_masonry(building: Building) -> bool:
    return any(wall.is_bearing_masonry for storey in building.storeys for wall in storey.walls)


def house_of(described: Building) -> House:
    if not has_bearing_masonry(described):
        raise InputError(
            msg(
                "The building has no bearing wall of masonry. Give its wall sections role = "
                '"bearing".'
            )
        )
    angle = wall_angle(described)
    building = turned(described, -angle)
    storeys = building.storeys
    if errors := [at(storey_place(s), problem) for s in storeys for problem in _wall_errors(s)]:
        raise InputError(*errors)

    panels = [panels_of(storey, index) for index, storey in enumerate(storeys)]
    loads = descend(storeys, panels)
    derived = [each.weight for each in loads]
    weights = building.supplied.floor_weights or derived
    forces = triangular_shares(weights, building.levels)
    shears = from_the_top(forces)
    centres = (
        from_the_top(forces[:, None] * np.array([each.centre for each in loads]), 0)
        / shears[:, None]
    )
    levels, problems = [], Problems()
    for i, storey in enumerate(storeys):
        walls = tuple(_walls(building, panels[i], loads[i]))
        resting = sum(panel.weight for panel in panels[i] if not panel.is_bearing)
        with problems.gather(storey_place(storey)):
            plan = _Plan(walls)
            levels.append(
                Level(
                    storey=storey,
                    panels=panels[i],
                    loads=loads[i],
                    walls=walls,
                    weight=weights[i],
                    carried=sum(derived[i:]) - resting,
                    shear_share=float(shears[i]),
                    shear_centre=(float(centres[i, 0]), float(centres[i, 1])),
                    torsion_centre=plan.centre,
                    stiffnesses=plan.stiffnesses,
                    torsional_stiffness=plan.torsional_stiffness,
                    direct_shares=plan.direct_shares,
                    arms=plan.arms,
                    alignments=plan.ways**2,
                    counted=np.array(
                        [wall.panel.length > SHORT_WALL for wall in walls], dtype=float
                    ),
                )
            )
    problems.raise_any()
    return House(building, angle, tuple(levels))


def _wall_errors(storey: Storey) -> Iterator[Message]:
    walls = storey.walls_that_are("infill", "bearing")
    if not walls:
        yield msg(
            "It has no walls that resist an earthquake, and the masonry methods need them in every "
            "storey. So they cannot run. The soft-storey method rates an open storey."
        )
    yield from one_way_walls(storey, _PARALLEL)
    yield from overlapping_walls(
        walls, [wall.section.thickness / 2 + TOLERANCE / 2 for wall in walls]
    )
    framing = Framing(storey)
    if hidden := [wall.name for wall in walls if min(framing.panel(wall)) < TOLERANCE]:
        yield msg("The columns or the beam leave nothing of wall {names}.", names=some(hidden))


def _walls(building: Building, panels: Sequence[Panel], loads: StoreyLoads) -> Iterator[HouseWall]:
    for index, panel in enumerate(panels):
        if panel.section.role == "partition":
            continue
        steps = wall_steps(building, panel, float(loads.axial[index]))
        yield HouseWall(
            panel=panel,
            tributary_area=float(loads.areas[index]),
            own_load=float(loads.own[index]),
            seat=loads.seats[index],
            load=steps.load.value,
            factored_load=float(loads.factored[index]),
            axial_strength=steps.axial_strength.value if steps.axial_strength else None,
            masonry_strength=steps.strength.masonry.value,
            steel_strength=steps.strength.steel.value if steps.strength.steel else 0.0,
            stiffness=steps.stiffness.value,
            area_factor=steps.area_factor.value,
        )


class _Plan:
    """Walls at any angle under a rigid floor. With square walls it is the usual ΣK·y/ΣK."""

    def __init__(self, walls: Sequence[HouseWall]) -> None:
        self.ways = ways = np.array([wall.panel.direction for wall in walls])
        k = np.array([wall.stiffness for wall in walls])
        middles = np.array([wall.panel.span.at(0.5) for wall in walls])
        origin = middles.mean(axis=0)
        x, y = (middles - origin).T
        moments = x * ways[:, 1] - y * ways[:, 0]  # of a unit force along each wall
        flexibility = np.linalg.inv(ways.T @ (k[:, None] * ways))
        shift = flexibility @ (ways.T @ (k * moments))
        moments -= ways @ shift
        if np.abs(moments).max() < TOLERANCE:
            raise InputError(
                msg(
                    "Walls {names} all point at one place, so nothing resists torsion. Add a wall "
                    "on another line.",
                    names=some(wall.panel.name for wall in walls),
                )
            )
        self.centre = float(origin[0] + shift[1]), float(origin[1] - shift[0])
        self.stiffnesses = float(1 / flexibility[0, 0]), float(1 / flexibility[1, 1])
        self.torsional_stiffness = float(k @ moments**2)
        self.direct_shares = k[:, None] * (ways @ flexibility)
        self.arms = moments * [1 if wall.panel.axis else -1 for wall in walls]
