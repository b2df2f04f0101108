"""Each wall: its loads and strengths, and its share of the static forces with their torsion."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from math import inf
from typing import Literal

from sismica.building.geometry import AXES, Axis, Point
from sismica.building.model import Building
from sismica.building.orientation import turn
from sismica.codes.edition import ORTHOGONAL_SHARE, SEISMIC_LOAD_FACTOR
from sismica.codes.masonry import steel_shear_strength
from sismica.language import msg
from sismica.members.materials import Masonry
from sismica.methods.masonry.checks import Outcome, demand_over, outcome_by_ratio
from sismica.methods.masonry.formulas import wall_steps
from sismica.methods.masonry.house import House, HouseWall, Level
from sismica.methods.masonry.panels import Panel
from sismica.methods.masonry.remedies import Remedy, remedies
from sismica.methods.masonry.simplified import Simplified
from sismica.methods.masonry.static import Static, StoreyForces
from sismica.trace import INTERNAL, Assumption, Calculation, Step, Term, greatest, magnitude
from sismica.units import CURVATURE, FORCE, LENGTH, RATIO, ROTATIONAL_STIFFNESS, STIFFNESS

NO_RELIEF = Assumption(
    "choice",
    msg(
        "Torsion never relieves a wall. A storey's centre of shear is the mean of the centres of "
        "mass above it, weighted by their forces."
    ),
    "storeys.mass_centre",
)
_SOURCE = "Córdova Peralta 2021, 3.3"


@dataclass(frozen=True, slots=True, eq=False)
class WallShear:
    """By the static method. Only `demand` has the load factor."""

    direct: float
    own: float  # with the torsion of its own direction
    cross: float  # under the earthquake across it
    demand: float
    demand_over_capacity: float
    passes: bool
    remedies: tuple[Remedy, ...]
    explain: Callable[[], Calculation] = field(metadata=INTERNAL)
    outcome: Outcome = "data-needed"


@dataclass(frozen=True, slots=True, eq=False)
class WallAxial:
    strength: float
    demand_over_capacity: float
    outcome: Outcome  # data is needed without tie-columns, or if only their steel could save it


@dataclass(frozen=True, slots=True, eq=False)
class WallResult:
    storey: str
    name: str
    direction: Axis
    start: Point
    end: Point
    length: float
    thickness: float
    height: float
    position: Literal["exterior", "interior"]
    tributary_area: float
    bears_on: tuple[str, ...]
    load: float  # P
    factored_load: float  # Pu
    stiffness: float
    area_factor: float  # FAE
    masonry_strength: float  # VmR
    steel_strength: float  # VsR
    shear_strength: float
    axial: WallAxial | None
    shear: WallShear | None
    simplified_shear: float
    simplified_over_static: float | None
    source: HouseWall = field(metadata=INTERNAL)
    arm: float = field(metadata=INTERNAL)
    confined: bool | None = None  # None if that is unknown, or if it is not bearing masonry


def wall_results(
    house: House, quick: Simplified, static: Static, *, applies: bool = True
) -> Iterator[WallResult]:
    """`applies` is False for a building that is declared not to be of confined masonry."""
    for index, level in enumerate(house.levels):
        forces = static.forces[2 * index : 2 * index + 2]
        sharing = _Sharing(level, forces) if forces else None
        for number, wall in enumerate(level.walls):
            panel = wall.panel
            shear = sharing.shear(number) if sharing else None
            axial = _axial(wall)
            if not applies:
                shear = shear and replace(
                    shear, passes=False, remedies=(), outcome="not-applicable"
                )
                axial = axial and replace(axial, outcome="not-applicable")
            rough = float(quick.wall_shears[index][number])
            yield WallResult(
                storey=level.name,
                name=panel.name,
                direction=AXES[panel.axis],
                start=turn(panel.span.start, house.angle),
                end=turn(panel.span.end, house.angle),
                length=panel.length,
                thickness=panel.section.thickness,
                height=panel.height,
                position=panel.position,
                tributary_area=wall.tributary_area,
                bears_on=tuple(house.levels[index - 1].panels[i].name for i in wall.seat.shares),
                load=wall.load,
                factored_load=wall.factored_load,
                stiffness=wall.stiffness,
                area_factor=wall.area_factor,
                masonry_strength=wall.masonry_strength,
                steel_strength=wall.steel_strength,
                shear_strength=wall.strength,
                axial=axial,
                shear=shear,
                simplified_shear=rough,
                simplified_over_static=rough / shear.demand if shear else None,
                source=wall,
                arm=float(level.arms[number]),
                confined=_confined(panel),
            )


def _confined(panel: Panel) -> bool | None:
    answers = {part.confined for part in panel.parts if part.is_bearing_masonry}
    return False if False in answers else True if answers == {True} else None


def _axial(wall: HouseWall) -> WallAxial | None:
    if (strength := wall.axial_strength) is None:
        return None
    ratio = wall.factored_load / strength if strength else inf
    outcome = outcome_by_ratio(ratio, [wall.panel])
    if 1 < ratio < inf and wall.panel.tie_column_steel is None:
        outcome = "data-needed"
    return WallAxial(strength, ratio, outcome)


def strength_working(building: Building, wall: WallResult) -> Calculation:
    steps = wall_steps(building, wall.source.panel, wall.load)
    title = msg("Wall {name} of storey {storey}", name=wall.name, storey=wall.storey)
    return Calculation(title, (steps.strength.total, steps.stiffness, steps.area_factor))


def axial_working(building: Building, wall: WallResult) -> Calculation:
    strength = wall_steps(building, wall.source.panel, wall.load).axial_strength
    assert strength is not None
    load = Step("P_u", wall.factored_load, FORCE, msg("Factored gravity load"))
    title = msg("Axial load of wall {name}, storey {storey}", name=wall.name, storey=wall.storey)
    return Calculation(title, (strength, demand_over(load, strength)))


def remedy_working(building: Building, wall: WallResult, remedy: Remedy) -> Calculation:
    steps, material = (
        wall_steps(building, wall.source.panel, wall.load),
        wall.source.panel.section.material,
    )
    assert wall.shear is not None
    assert isinstance(material, Masonry)
    own = steps.strength.masonry.quoted()
    added = steel_shear_strength(steps.size, material, remedy.steel, steps.load, own)
    strength = Step("V_R", own + added, FORCE, msg("Shear strength"))
    demand = Step("V_u", wall.shear.demand, FORCE, msg("Factored shear"))
    title = msg(
        "Wall {name} of storey {storey}, with {count} × {size}",
        name=wall.name,
        storey=wall.storey,
        count=remedy.curtains,
        size=remedy.size,
    )
    return Calculation(title, (strength, demand_over(demand, strength)))


class _Sharing:
    """One storey's forces, as the operands of its walls' formulas."""

    def __init__(self, level: Level, forces: Sequence[StoreyForces]) -> None:
        self.level, self.is_square = level, level.is_square
        self.turning = Step(
            "J",
            level.torsional_stiffness,
            ROTATIONAL_STIFFNESS,
            msg("Torsional stiffness of the storey"),
        )
        self.stiffnesses = [
            Step(r"\Sigma K", k, STIFFNESS, msg("Stiffness of the storey"))
            for k in level.stiffnesses
        ]
        self.forces = [
            [
                Step(symbol, step.value, step.kind, step.label)
                for symbol, step in zip(
                    (f"V_{axis}", f"e_{{1{axis}}}", f"e_{{2{axis}}}"), each.steps, strict=True
                )
            ]
            for axis, each in zip("XY", forces, strict=True)
        ]

    def shear(self, number: int) -> WallShear:
        direct, own, cross, demand, ratio = (step.value for step in self._working(number).results)
        wall = self.level.walls[number]
        outcome = outcome_by_ratio(ratio, [wall.panel])
        offers = remedies(wall, demand) if outcome == "fails" else ()
        explain = partial(self._working, number)
        return WallShear(
            direct, own, cross, demand, ratio, outcome == "passes", offers, explain, outcome
        )

    def _working(self, number: int) -> Calculation:
        level, wall = self.level, self.level.walls[number]
        axis, k = (
            wall.panel.axis,
            Step("K", wall.stiffness, STIFFNESS, msg("Stiffness of the wall")),
        )
        arm = Step(
            "d", float(level.arms[number]), LENGTH, msg("Distance from the centre of torsion")
        )
        lever = Step("c_t", k * arm / self.turning, CURVATURE, msg("Shear for each unit of torque"))
        (shear, *own_way), (across, *other_way) = self.forces[axis], self.forces[1 - axis]
        sideways: Term | None = None
        if self.is_square:
            share = k / self.stiffnesses[axis]
        else:
            label = msg("Its share, with walls at an angle")
            share, side = (
                Step(f"s_{'XY'[i]}", float(level.direct_shares[number, i]), RATIO, label)
                for i in (axis, 1 - axis)
            )
            sideways = across * side
        direct = Step("V_d", shear * share, FORCE, msg("Direct shear"))
        twisted = greatest(*(magnitude(direct + shear * e * lever) for e in own_way))
        own = Step("V_p", greatest(direct, twisted), FORCE, msg("With its own torsion"), NO_RELIEF)
        if sideways is None:
            worst = greatest(*(magnitude(across * e * lever) for e in other_way))
        else:
            worst = greatest(
                magnitude(sideways),
                greatest(*(magnitude(sideways - across * e * lever) for e in other_way)),
            )
        cross = Step(r"V_\perp", worst, FORCE, msg("Under the earthquake across"))
        both = greatest(own + ORTHOGONAL_SHARE * cross, ORTHOGONAL_SHARE * own + cross)
        demand = Step("V_u", SEISMIC_LOAD_FACTOR * both, FORCE, msg("Factored shear"), _SOURCE)
        ratio = demand_over(demand, Step("V_R", wall.strength, FORCE, msg("Shear strength")))
        title = msg(
            "Shear of wall {name}, storey {storey}", name=wall.panel.name, storey=level.name
        )
        return Calculation(title, (direct, own, cross, demand, ratio), "building")
