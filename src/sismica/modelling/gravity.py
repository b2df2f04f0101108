"""Gravity loads on the model, and the forces they cause."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from sismica.arrays import Floats
from sismica.building.geometry import Segment
from sismica.building.tributary import Stations, carried, slab_areas
from sismica.building.weights import beam_weight, wall_weight
from sismica.engine.assembly import Assembly
from sismica.engine.bars import AXIAL, SpanLoads
from sismica.engine.linear import LinearAnalysis
from sismica.engine.model import RX, RY, UZ
from sismica.modelling.frame import Frame, Support


@dataclass(frozen=True, slots=True, eq=False)
class GravityCase:
    joints: Floats  # (joints, 6) loads
    spans: SpanLoads
    forces: Floats  # (bars, 2, 6)

    def compression(self, bar: int) -> float:
        return float(self.forces[bar, 0, AXIAL])


@dataclass(frozen=True, slots=True, eq=False)
class Gravity:
    """The three cases load the same stations of the same bars."""

    dead: GravityCase
    instantaneous: GravityCase
    maximum: GravityCase

    def sustained(self, bar: int) -> float:
        """The compression that goes with an earthquake: dead plus instantaneous live load."""
        return self.dead.compression(bar) + self.instantaneous.compression(bar)


def analyse_gravity(frame: Frame, assembly: Assembly) -> Gravity:
    """First-order, and without the infill, which is built after the frame carries its floors."""
    loads = _Loads(frame)
    for index in range(len(frame.storeys)):
        loads.add_storey(index)
    absent = np.zeros(len(frame.model.bars), dtype=bool)
    absent[[bar for storey in frame.storeys for _, bar in storey.struts]] = True
    analysis = LinearAnalysis(assembly, absent=absent)
    bar, distance, weight = (np.concatenate(parts) for parts in zip(*loads.on_spans, strict=True))

    def case(number: int) -> GravityCase:
        spans = SpanLoads(bar, distance, np.outer(weight[:, number], (0.0, 0.0, -1.0)))
        joints = loads.on_joints[number]
        return GravityCase(joints, spans, analysis.solve(joints=joints, spans=spans).bars)

    return Gravity(case(0), case(1), case(2))


class _Loads:
    """Each weight has three values: dead, instantaneous live and maximum live."""

    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        self.on_joints = np.zeros((3, len(frame.model.joints), 6))
        self.on_spans = [(np.zeros(0, dtype=np.intp), np.zeros(0), np.zeros((0, 3)))]
        self._areas: dict[tuple[object, ...], Stations] = {}  # typical floors repeat
        self._carried = cache(carried)
        self._positions = np.array([joint.position[:2] for joint in frame.model.joints])

    def add_storey(self, index: int) -> None:
        frame = self.frame
        framing, own, weight = frame.framings[index], frame.storeys[index], frame.weights[index]
        storey, spans = framing.storey, tuple(support.span for support in own.supports)

        key = (storey.slab, *spans)
        if key not in self._areas:
            self._areas[key] = slab_areas(storey.slab.surface, spans)
        dead = storey.dead + weight.adjustment / weight.area
        self._place(
            own.supports, self._areas[key], (dead, storey.live.instantaneous, storey.live.maximum)
        )

        lines: list[tuple[Segment, float]] = [
            (b.span, beam_weight(b, framing)) for b in storey.beams
        ]
        lines += [(load.span, load.dead) for load in storey.loads]
        for above in frame.framings[index + 1 : index + 2]:
            resting = above.storey.walls_that_are("infill", "partition")
            lines += [(wall.span, wall_weight(wall, above)) for wall in resting]
        self._place(own.supports, self._carried(tuple(lines), spans), (1, 0, 0))
        live = [(load.span, load.live) for load in storey.loads]
        self._place(own.supports, carried(live, spans), (0, 1, 1))

        # Half at each end, so that a column's or a wall's axial force is that at mid-height.
        standing = [(column.section.weight * storey.height, bar) for column, bar in own.columns]
        for whole, bar in standing + [(wall_weight(wall, framing), bar) for wall, bar in own.walls]:
            ends = frame.model.bars[bar]
            self.on_joints[0, [ends.start, ends.end], UZ] -= whole / 2

    def _place(
        self, supports: list[Support], stations: Stations, factors: tuple[float, float, float]
    ) -> None:
        weight = np.outer(stations.amount, factors)
        bar = np.array([-1 if s.bar is None else s.bar for s in supports])[stations.support]
        on_bar = bar >= 0
        self.on_spans.append((bar[on_bar], stations.distance[on_bar], weight[on_bar]))

        for station in np.flatnonzero(~on_bar):
            support = supports[stations.support[station]]
            span, joint = support.span, support.joint
            place = span.at(stations.distance[station] / span.length) if span.length else span.start
            dx, dy = place - self._positions[joint]
            self.on_joints[:, joint, [UZ, RX, RY]] += np.outer(weight[station], (-1, -dy, dx))
