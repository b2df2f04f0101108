"""The plane frame along X that is dynamically equivalent to a building (Sánchez Ballinas 2024).

It is one line of the 3D model, or all its lines, with the share of the mass that gives it the
building's first period.
"""

from collections.abc import Iterable, Sequence
from dataclasses import astuple, dataclass, replace
from itertools import pairwise
from math import tau
from typing import TypeVar

import numpy as np

from sismica.arrays import Floats
from sismica.building.geometry import TOLERANCE
from sismica.building.settings import Supplied
from sismica.building.storey import Column
from sismica.engine.assembly import Assembly
from sismica.engine.bars import SpanLoads
from sismica.engine.linear import LinearAnalysis
from sismica.engine.modal import find_modes
from sismica.engine.model import UX, Bar, Joint, Model, Rigidity
from sismica.language import msg
from sismica.modelling.elastic import ElasticModel
from sismica.modelling.frame import StoreyBars
from sismica.modelling.gravity import Gravity, GravityCase

_Member = TypeVar("_Member")

_COMPARED = 3  # periods
_SHORTEST_PIECE = 0.045  # m of a column, between a blow and a joint
_POST = 1e12  # N/m at mid-height: a thousand times a slab


@dataclass(frozen=True, slots=True)
class Target:
    """A place between two floors that a neighbour's slab may strike."""

    height: float
    storey: int
    column: Column | None  # None for a wall


@dataclass(frozen=True, slots=True, eq=False)
class PlaneFrame:
    elastic: ElasticModel  # its axial loads are still those of the 3D model
    share: float  # of the building's weight
    model_periods: tuple[float, ...]  # of the 3D model's modes that are most like its first ones
    joints: dict[Target, int]
    pieces: dict[Target, tuple[int, ...]]  # the bars of each column that bends under a blow

    @property
    def periods(self) -> tuple[float, ...]:
        return tuple(self.elastic.modes.periods[:_COMPARED].tolist())

    @property
    def mismatch(self) -> float:
        return max(
            abs(own / whole - 1)
            for own, whole in zip(self.periods, self.model_periods, strict=True)
        )


def scaled(model: Model, factor: float) -> Model:
    """With every modulus of elasticity multiplied."""
    rigidities = {
        r: Rigidity(*(factor * each for each in astuple(r)))
        for r in {bar.rigidity for bar in model.bars}
    }
    return replace(
        model, bars=tuple(replace(bar, rigidity=rigidities[bar.rigidity]) for bar in model.bars)
    )


def plane_frame(
    whole: ElasticModel, line: float | None, targets: Iterable[Target] = ()
) -> PlaneFrame:
    """`line` is the frame's Y, or None for all. A supplied period scales its stiffness."""
    cutter = _Cutter(whole, line)
    for storey, column, group in _by_column(targets):
        cutter.prepare(storey, column, group)
    model, compression = cutter.model(), cutter.compression()

    # With the masses and the P-Δ both in proportion to the share, it is one eigenvalue.
    flexibility = LinearAnalysis(Assembly.of(model)).floor_flexibility[UX::3, UX::3]
    masses, own = (
        np.diag([floor.mass for floor in model.floors]),
        float(whole.modes.periods[whole.modes.dominant(0)]),
    )
    wanted = whole.building.supplied.directions[0].period or own
    drifts = np.eye(len(masses)) - np.eye(len(masses), k=-1)
    softening = drifts.T * (cutter.storey_loads / whole.frame.heights) @ drifts
    at_own, at_wanted = (
        float(
            np.linalg.eigvals(flexibility @ ((tau / period) ** 2 * masses + softening)).real.max()
        )
        for period in (own, wanted)
    )
    share = 1 / at_own
    model = replace(
        scaled(model, at_wanted / at_own),
        floors=tuple(replace(floor, mass=share * floor.mass) for floor in model.floors),
    )
    compression = None if compression is None else share * compression
    lateral = LinearAnalysis(Assembly.of(model), compression=compression)
    modes = find_modes(lateral)
    likeness = (modes.shapes[:_COMPARED, :, UX] * masses.diagonal()) @ whole.modes.shapes[..., UX].T
    matching = whole.modes.periods[np.abs(likeness).argmax(axis=1)] * wanted / own
    # The supplied period is now in the bars, and the weights in the floors.
    building = replace(
        whole.building, foundation=None, supplied=Supplied(whole.building.supplied.floor_weights)
    )
    frame = replace(whole.frame, building=building, model=model, storeys=cutter.storeys())
    elastic = ElasticModel(frame, cutter.gravity(), lateral, modes, compression)
    return PlaneFrame(elastic, share, tuple(matching.tolist()), cutter.joint_of, cutter.pieces)


def _by_column(targets: Iterable[Target]) -> list[tuple[int, Column | None, list[Target]]]:
    groups: dict[tuple[int, Column | None], list[Target]] = {}
    for target in sorted(dict.fromkeys(targets), key=lambda each: each.height):
        groups.setdefault((target.storey, target.column), []).append(target)
    return [(storey, column, own) for (storey, column), own in groups.items()]


class _Cutter:
    """Keeps the 3D model's joints and its bars on one line, and adds a joint at each target."""

    def __init__(self, whole: ElasticModel, line: float | None) -> None:
        self.whole, model = whole, whole.frame.model
        self.joints = list(model.joints)
        self.kept = [
            line is None or abs(joint.position[1] - line) < TOLERANCE for joint in self.joints
        ]
        # What stands for each bar of the 3D model that stays.
        self.bars = {
            i: [bar]
            for i, bar in enumerate(model.bars)
            if self.kept[bar.start] and self.kept[bar.end]
        }
        self.posts: list[Bar] = []
        self.floors = [
            [joint for joint in floor.joints if self.kept[joint]] for floor in model.floors
        ]
        self.joint_of: dict[Target, int] = {}
        self._struck: dict[Target, int] = {}
        compression = np.zeros(len(model.bars)) if whole.compression is None else whole.compression
        self._standing = [[bar for _, bar in (*s.columns, *s.walls)] for s in whole.frame.storeys]
        self.storey_loads = np.array([compression[bars].sum() for bars in self._standing])

    def _joint(self, height: float, like: int, restrained: tuple[int, ...] = ()) -> int:
        x, y, _ = self.joints[like].position
        self.joints.append(Joint((x, y, height), msg("a point of contact"), restrained))
        return len(self.joints) - 1

    def prepare(self, storey: int, column: Column | None, targets: Sequence[Target]) -> None:
        frame = self.whole.frame
        top = frame.building.levels[storey]
        foot = top - frame.building.storeys[storey].height
        bending: list[Target] = []
        if column is not None:
            index = next(bar for each, bar in frame.storeys[storey].columns if each is column)
            (bar,) = self.bars[index]
            low, high = foot + bar.rigid[0] + _SHORTEST_PIECE, top - bar.rigid[1] - _SHORTEST_PIECE
            bending = [target for target in targets if low < target.height < high]
            self.bars[index] = self._split(bar, bending)
            self._struck |= dict.fromkeys(bending, index)
        # A blow on a joint or on a wall goes to the two floors, through a stiff pinned post.
        if others := [target for target in targets if target not in bending]:
            like = self.floors[storey][0]
            start, end = self._joint(foot, like, () if storey else (UX,)), self._joint(top, like)
            self.floors[storey].append(end)
            if storey:
                self.floors[storey - 1].append(start)
            rigidity = Rigidity(0.0, bending_y=_POST * (top - foot) ** 3 / 48)
            self.posts += self._split(
                Bar(start, end, rigidity, (1.0, 0.0, 0.0), name=msg("a point of contact")), others
            )

    def _split(self, bar: Bar, targets: Sequence[Target]) -> list[Bar]:
        self.joint_of |= {target: self._joint(target.height, bar.start) for target in targets}
        chain = [bar.start, *(self.joint_of[target] for target in targets), bar.end]
        return [
            replace(
                bar,
                start=start,
                end=end,
                rigid=(bar.rigid[0] * (start == bar.start), bar.rigid[1] * (end == bar.end)),
            )
            for start, end in pairwise(chain)
        ]

    @property
    def _sources(self) -> list[int]:
        """The bar of the 3D model behind each new one. Posts come last, and have none."""
        return [index for index, bars in self.bars.items() for _ in bars]

    def _new(self) -> dict[int, list[int]]:
        found: dict[int, list[int]] = {}
        for new, old in enumerate(self._sources):
            found.setdefault(old, []).append(new)
        return found

    @property
    def pieces(self) -> dict[Target, tuple[int, ...]]:
        new = self._new()
        return {target: tuple(new[index]) for target, index in self._struck.items()}

    def model(self) -> Model:
        """Joints off the line stay, idle, so that the others keep their numbers."""
        old, name = self.whole.frame.model, self.whole.building.name
        floors = (
            replace(
                floor,
                joints=tuple(joints),
                name=msg("storey {storey} of {name}", storey=storey.name, name=name),
            )
            for floor, joints, storey in zip(
                old.floors, self.floors, self.whole.building.storeys, strict=True
            )
        )
        bars = [bar for each in self.bars.values() for bar in each] + self.posts
        arms = (
            replace(arm, joints=tuple(j for j in arm.joints if self.kept[j]))
            for arm in old.arms
            if self.kept[arm.centre]
        )
        return Model(tuple(self.joints), tuple(bars), tuple(floors), tuple(arms), plane=True)

    def _taken(self, values: Floats) -> Floats:
        return np.concatenate(
            [values[self._sources], np.zeros((len(self.posts), *values.shape[1:]))]
        )

    def compression(self) -> Floats | None:
        """Each storey's columns carry, between them, the whole building above."""
        if self.whole.compression is None:
            return None
        loads = self.whole.compression.copy()
        for bars, whole in zip(self._standing, self.storey_loads, strict=True):
            own = [bar for bar in bars if bar in self.bars]
            loads[own] *= whole / loads[own].sum()
        return self._taken(loads)

    def storeys(self) -> tuple[StoreyBars, ...]:
        new = self._new()

        def kept(members: list[tuple[_Member, int]]) -> list[tuple[_Member, int]]:
            return [(member, bar) for member, old in members for bar in new.get(old, ())]

        return tuple(
            StoreyBars(kept(s.columns), kept(s.beams), kept(s.walls), kept(s.struts))
            for s in self.whole.frame.storeys
        )

    def gravity(self) -> Gravity:
        first = np.full(len(self.whole.frame.model.bars), -1)
        for old, new in self._new().items():
            first[old] = new[0]

        def cut(case: GravityCase) -> GravityCase:
            bars = first[case.spans.bar]
            joints = np.zeros((len(self.joints), 6))
            joints[: len(self.kept)] = case.joints * np.array(self.kept)[:, None]
            spans = SpanLoads(
                bars[bars >= 0], case.spans.distance[bars >= 0], case.spans.force[bars >= 0]
            )
            return GravityCase(joints, spans, self._taken(case.forces))

        gravity = self.whole.gravity
        return Gravity(cut(gravity.dead), cut(gravity.instantaneous), cut(gravity.maximum))
