"""A building pushed over or shaken, with its results under the names of its file."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from math import ceil, isclose
from typing import Literal

import numpy as np

from sismica.arrays import Floats
from sismica.building.geometry import AXES, Axis
from sismica.building.unknowns import has_concrete_walls
from sismica.engine.nonlinear import pushover as static
from sismica.engine.nonlinear.history import Energy, time_history
from sismica.engine.nonlinear.packing import SpringPlace, Where
from sismica.engine.nonlinear.state import Outcome
from sismica.engine.nonlinear.structure import Structure
from sismica.language import Message, msg
from sismica.members.hinges import RIGID
from sismica.modelling.capacity import wall_strengths
from sismica.modelling.elastic import ElasticModel
from sismica.modelling.member_forces import MemberKind
from sismica.modelling.sway import triangular_forces
from sismica.trace import INTERNAL

_STEPS_IN_A_PERIOD = 100  # of the shorter fundamental mode
_LONGEST_STEP = 0.01
_LEAST_SHEAR = 0.8  # of its peak, where a capacity curve ends
_SAME = 1e-5  # the relative difference that round-off leaves between two equal runs

Sense = Literal["positive", "negative"]
SENSES: tuple[Sense, Sense] = ("positive", "negative")


@dataclass(frozen=True, slots=True)
class HingeState:
    """One that has yielded. `usage` is the member's deformation over its capacity."""

    kind: MemberKind
    storey: str
    name: str
    where: Where
    plane: Literal["y", "z"]
    usage: float
    place: SpringPlace = field(metadata=INTERNAL)


@dataclass(frozen=True, slots=True)
class CapacityPoint:
    cause: Literal["yield", "column-failure", "wall-failure", "strength-loss", "end"]
    roof_displacement: float
    base_shear: float
    member: Message | None
    step: int = field(metadata=INTERNAL)


@dataclass(frozen=True, slots=True, eq=False)
class Pushover:
    """Its values are positive in the `sense` of the push. It runs past its `limit`, to collapse."""

    direction: Axis
    outcome: Outcome
    place: Message | None
    roof_displacements: Floats
    base_shears: Floats
    first_yield: CapacityPoint | None
    limit: CapacityPoint | None  # None if the run did not converge before reaching one
    drifts: tuple[float, ...]  # at the limit, or else at the last step
    hinges: tuple[HingeState, ...]  # likewise
    pattern: tuple[float, ...]
    sense: Sense = "positive"
    fail_under_gravity: tuple[Message, ...] = ()  # the members that do so before any push
    # Walls that stand at the limit only by the unconfirmed formula for their shear strength.
    doubtful_walls: tuple[Message, ...] = field(default=(), metadata=INTERNAL)

    @property
    def peak_step(self) -> int:
        """That of the largest base shear up to the limit."""
        return int(self.base_shears[: self.limit.step + 1 if self.limit else None].argmax())

    @property
    def strength(self) -> float:
        return float(self.base_shears[self.peak_step])

    @property
    def name(self) -> str:
        return ("+" if self.sense == "positive" else "−") + self.direction.upper()


def worse_first(positive: Pushover, negative: Pushover) -> tuple[Pushover, Pushover]:
    """Order two senses: one with no limit, then the weaker, then the one that ends sooner."""
    if positive.limit is None or negative.limit is None:
        return (negative, positive) if positive.limit else (positive, negative)
    for own, other in (
        (positive.strength, negative.strength),
        (positive.limit.roof_displacement, negative.limit.roof_displacement),
    ):
        if not isclose(own, other, rel_tol=_SAME):
            return (positive, negative) if own < other else (negative, positive)
    return positive, negative


@dataclass(frozen=True, slots=True, eq=False)
class Shaking:
    """Ground accelerations along X and Y, starting from zero."""

    name: str
    scale: float
    channels: tuple[str | None, str | None]
    accelerations: Floats
    dt: float
    synthetic: bool = False


@dataclass(frozen=True, slots=True, eq=False)
class DirectionPeaks:
    """Up to the end of the run. Drifts are those of the worse end of each storey's plan."""

    channel: str | None
    drifts: tuple[float, ...]
    storey_shears: tuple[float, ...]
    roof_displacement: float
    residual_drifts: tuple[float, ...] | None  # at the last step, if the run finished


@dataclass(frozen=True, slots=True, eq=False)
class Curves:
    """One row for each sample; then storeys, if they apply; then X and Y."""

    ground: Floats
    drifts: Floats
    shears: Floats
    roof: Floats
    dt: float


@dataclass(frozen=True, slots=True, eq=False)
class History:
    record: str
    synthetic: bool
    scale: float
    outcome: Outcome
    time: float
    place: Message | None
    step: float
    x: DirectionPeaks
    y: DirectionPeaks
    hinges: tuple[HingeState, ...]
    energy: Energy
    curves: Curves | None = field(metadata=INTERNAL)
    doubtful_walls: tuple[Message, ...] = field(default=(), metadata=INTERNAL)  # as in a pushover


class Members:
    """Names the springs of a building's model."""

    def __init__(self, elastic: ElasticModel) -> None:
        self._by_bar: dict[int, tuple[MemberKind, str, str]] = {}
        self._names = [bar.name for bar in elastic.frame.model.bars]
        self._cautious_shares = dict(_cautious_shares(elastic))
        self._under = {
            floor.name: msg("storey {storey}", storey=storey.name)
            for floor, storey in zip(
                elastic.frame.model.floors, elastic.building.storeys, strict=True
            )
        }
        for storey, own in zip(elastic.building.storeys, elastic.frame.storeys, strict=True):
            self._by_bar |= {bar: ("column", storey.name, each.name) for each, bar in own.columns}
            self._by_bar |= {bar: ("beam", storey.name, each.name) for each, bar in own.beams}
            self._by_bar |= {
                bar: ("wall", storey.name, each.name) for each, bar in (*own.walls, *own.struts)
            }

    def names(self, places: Iterable[SpringPlace]) -> tuple[Message, ...]:
        named = (_named(self._names[place.bar]) for place in places)
        return tuple(dict.fromkeys(name for name in named if name))

    def doubtful_walls(
        self, places: Sequence[SpringPlace], ductility: Sequence[float]
    ) -> tuple[Message, ...]:
        """Return the concrete walls whose shear stayed between their two strengths."""
        return self.names(
            place
            for place, ratio in zip(places, ductility, strict=True)
            if place.where == "shear" and self._cautious_shares.get(place.bar, 1) < ratio <= 1
        )

    def kind(self, place: SpringPlace) -> MemberKind:
        return self._by_bar[place.bar][0]

    def where(self, outcome: Outcome, place: object) -> Message | None:
        """The storey that collapsed, or where equilibrium was lost."""
        return self._under[place] if outcome == "collapsed" else _named(place)

    def yielded(
        self, places: Sequence[SpringPlace], ductility: Sequence[float], usage: Sequence[float]
    ) -> tuple[HingeState, ...]:
        return tuple(
            HingeState(
                *self._by_bar[place.bar],
                place.where,
                "z" if place.plane else "y",
                _member_usage(place, ratio, used),
                place,
            )
            for place, ratio, used in zip(places, ductility, usage, strict=True)
            if ratio > 1
        )


def _cautious_shares(elastic: ElasticModel) -> Iterator[tuple[int, float]]:
    """Yield the bar of each concrete wall, and its cautious shear strength over the one used."""
    if not has_concrete_walls(elastic.building):
        return
    for index, own in enumerate(elastic.frame.storeys):
        used, cautious = (
            wall_strengths(model, index, nominal=True, least_load=0)
            for model in (elastic, elastic.of(elastic.building.with_cautious_rules()))
        )
        for (wall, bar), (_, first), (_, second) in zip(own.walls, used, cautious, strict=False):
            if wall.is_bearing_concrete and not wall.cracking_shear:
                yield bar, second.total.value / first.total.value


def _member_usage(place: SpringPlace, ductility: float, usage: float) -> float:
    """A hinge's own ratio leaves out the member's deformation at yield. Both pass 1 together."""
    if place.where == "axial" or not usage:
        return float(usage)
    return float((RIGID + ductility) / (RIGID + ductility / usage))


def _named(place: object) -> Message | None:
    return place if isinstance(place, Message) else None


def load_pattern(elastic: ElasticModel, axis: int) -> Floats:
    modes, kind = elastic.modes, elastic.building.nonlinear.pattern
    forces = modes.masses[:, axis] * (
        modes.shapes[modes.dominant(axis), :, axis] if kind == "modal" else 1
    )
    return triangular_forces(elastic) if kind == "triangular" else np.asarray(forces / forces.sum())


def push(
    structure: Structure, members: Members, axis: int, pattern: Floats, sense: Sense = "positive"
) -> Pushover:
    run = static.pushover(structure, pattern if sense == "positive" else -pattern, axis)
    roof = run.displacements[:, -1]

    def point(
        cause: Literal["yield", "column-failure", "wall-failure", "strength-loss", "end"],
        step: int,
        spring: int | None = None,
    ) -> CapacityPoint:
        member = (
            None if spring is None else _named(structure.model.bars[run.springs[spring].bar].name)
        )
        return CapacityPoint(cause, float(roof[step]), float(run.base_shears[step]), member, step)

    def first_past(ratios: Floats) -> tuple[int, int] | None:
        steps = np.flatnonzero((ratios > 1).any(axis=1))
        return (int(steps[0]), int(ratios[steps[0]].argmax())) if steps.size else None

    def limits() -> Iterator[CapacityPoint]:
        for kind in ("column", "wall"):
            own = np.array([members.kind(place) == kind for place in run.springs], dtype=bool)
            if found := first_past(run.usage * own):
                yield point("column-failure" if kind == "column" else "wall-failure", *found)
        weak = np.flatnonzero(
            run.base_shears < _LEAST_SHEAR * np.maximum.accumulate(run.base_shears) - 1e-6
        )
        if weak.size:
            yield point("strength-loss", int(weak[0]) - 1)
        if run.outcome != "not-converged":
            yield point("end", len(roof) - 1)

    # Hinges that gravity alone has yielded do not mark the curve.
    yielding = first_past(run.ductility * (run.ductility[0] <= 1))
    limit = min(limits(), key=lambda each: each.step, default=None)
    at = limit.step if limit else -1
    return Pushover(
        direction=AXES[axis],
        outcome=run.outcome,
        place=members.where(run.outcome, run.place),
        roof_displacements=roof,
        base_shears=run.base_shears,
        first_yield=point("yield", *yielding) if yielding else None,
        limit=limit,
        drifts=tuple(np.abs(run.drifts[at]).max(axis=1).tolist()),
        hinges=members.yielded(run.springs, run.ductility[at].tolist(), run.usage[at].tolist()),
        pattern=tuple(pattern.tolist()),
        sense=sense,
        fail_under_gravity=members.names(
            place for place, used in zip(run.springs, run.usage[0], strict=True) if used > 1
        ),
        doubtful_walls=members.doubtful_walls(
            run.springs, run.ductility[: limit.step + 1 if limit else None].max(axis=0).tolist()
        ),
    )


def substeps_for(elastic: ElasticModel, dt: float) -> int:
    modes = elastic.modes
    period = min(modes.periods[modes.dominant(axis)] for axis in (0, 1))
    step = elastic.building.nonlinear.step or min(_LONGEST_STEP, period / _STEPS_IN_A_PERIOD)
    return max(1, ceil(dt / step - 1e-9))


def shake(
    structure: Structure, members: Members, shaking: Shaking, substeps: int, *, curves: bool
) -> History:
    run = time_history(
        structure, shaking.accelerations, shaking.dt, substeps=substeps, traces=curves
    )
    peaks, final = run.peaks[0], run.final[0]
    x, y = (
        DirectionPeaks(
            shaking.channels[axis],
            tuple(peaks.drifts[:, axis].max(axis=1).tolist()),
            tuple(peaks.shears[:, axis].tolist()),
            float(peaks.displacements[-1, axis]),
            tuple(final.drifts[:, axis, 0].tolist()) if run.outcome == "finished" else None,
        )
        for axis in (0, 1)
    )
    drawn = None
    if run.traces:
        own = run.traces.bodies[0]
        ground = shaking.accelerations[: len(own.shears)]
        drawn = Curves(
            ground,
            own.drifts[..., 0].copy(),
            own.shears.copy(),
            own.displacements[:, -1].copy(),
            shaking.dt,
        )
    springs = run.springs
    hinges = members.yielded(
        [s.place for s in springs], [s.ductility for s in springs], [s.usage for s in springs]
    )
    return History(
        shaking.name,
        shaking.synthetic,
        shaking.scale,
        run.outcome,
        run.time,
        members.where(run.outcome, run.place),
        shaking.dt / substeps,
        x,
        y,
        hinges,
        run.energy,
        drawn,
        members.doubtful_walls([s.place for s in springs], [s.ductility for s in springs]),
    )
