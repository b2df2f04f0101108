"""How the members of a storey meet at its floor."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from math import cos, inf, radians

import numpy as np
import scipy  # its submodules load on first use
import shapely
from shapely.geometry.base import BaseGeometry

from sismica.arrays import Floats
from sismica.building.geometry import TOLERANCE, Point, points_on
from sismica.building.storey import Beam, Column, Position, Storey, Wall
from sismica.members.sections import ConcreteSection

UNIT_VECTORS: tuple[Point, Point] = ((1.0, 0.0), (0.0, 1.0))

ALIGNED = cos(radians(15))  # the code's limit for a plane to count as parallel to an axis
_NEAR_COLUMNS = 12  # in a grid, these include the next one in each direction


@dataclass(frozen=True, slots=True)
class BeamEnd:
    beam: Beam
    outward: Point  # unit vector from the joint along the beam
    far: Point

    @property
    def is_slab(self) -> bool:
        return isinstance(self.beam.section, ConcreteSection) and self.beam.section.slab_strip


class Framing:
    def __init__(self, storey: Storey) -> None:
        self.storey = storey
        self.columns = {column.at: column for column in storey.columns}
        self._ends: dict[Point, list[BeamEnd]] = defaultdict(list)
        for beam in storey.beams:
            (dx, dy), start, end = beam.span.direction, beam.span.start, beam.span.end
            self._ends[start].append(BeamEnd(beam, (dx, dy), end))
            self._ends[end].append(BeamEnd(beam, (-dx, -dy), start))

    def beams_at(self, point: Point) -> list[BeamEnd]:
        return self._ends.get(point, [])

    @cached_property
    def supports(self) -> frozenset[Point]:
        """Where a column or a bearing wall holds up the beams."""
        walls = [wall.span for wall in self.storey.walls_that_are("bearing")]
        on_walls = (point for points in points_on(walls, self._ends) for point in points)
        return frozenset((*self.columns, *on_walls))

    def frame_beams(self, point: Point) -> Iterator[BeamEnd]:
        """The beams at a joint that run on to another support: cantilevers resist no sway."""
        for first in self.beams_at(point):
            end: BeamEnd | None = first
            while end is not None and end.far not in self.supports:
                onward = (
                    e for e in self.beams_at(end.far) if _dot(e.outward, first.outward) > ALIGNED
                )
                end = next(onward, None)
            if end is not None:
                yield first

    def joint_depth(self, point: Point) -> float:
        """The deepest beam at a joint, or the slab."""
        depths = (end.beam.section.size[1] for end in self.beams_at(point))
        return max([self.storey.slab.thickness, *depths])

    def clear_height(self, column: Column, axis: int) -> float:
        """Below the beams that frame into a column along a direction."""
        if column.clear_height is not None:
            return column.clear_height
        return self.storey.height - self._depth_along(column.at, UNIT_VECTORS[axis], both_ways=True)

    def panel(self, wall: Wall) -> tuple[float, float]:
        """Length and height of a wall, clear of the columns at its ends and the beam over it."""
        span = wall.span
        faces = sum(self.columns[p].reach(span.direction) for p in span.ends if p in self.columns)
        depth = self._depth_along(span.start, span.direction, both_ways=False)
        return max(span.length - faces, 0.0), self.storey.wall_height or self.storey.height - depth

    def _depth_along(self, point: Point, direction: Point, *, both_ways: bool) -> float:
        depths = (
            end.beam.section.size[1]
            for end in self.beams_at(point)
            if (abs if both_ways else float)(_dot(end.outward, direction)) > 0.7
        )
        return max([self.storey.slab.thickness, *depths])

    @cached_property
    def _surface(self) -> BaseGeometry:
        surface = self.storey.slab.surface
        shapely.prepare(surface)
        return surface

    def on_slab(self, point: Point) -> bool:
        """Whether the slab reaches a joint, be it only at the face of its column or beam."""
        if shapely.intersects_xy(self._surface, *point):
            return True
        sizes = [end.beam.section.size[0] for end in self.beams_at(point)]
        sizes += self.columns[point].section.size if point in self.columns else ()
        reach = max(sizes, default=0.0) / 2 + TOLERANCE
        return bool(shapely.dwithin(self._surface, shapely.Point(point), reach))

    def restrained(self, column: Column) -> bool:
        """Whether the floor holds a column's top in both directions."""
        ways = [end.outward for end in self.beams_at(column.at)]
        return self.on_slab(column.at) or any(abs(_dot(a, b)) < 0.7 for a in ways for b in ways)

    def position(self, column: Column) -> Position:
        """A corner column ends its frames in both directions, and an edge column in one."""
        if column.position is not None:
            return column.position
        key = column.at, max(column.section.size)
        if key not in self._positions:
            ends = sum(
                not (self._continues(*key, (dx, dy)) and self._continues(*key, (-dx, -dy)))
                for dx, dy in UNIT_VECTORS
            )
            self._positions[key] = "corner" if ends == 2 else "edge" if ends else "interior"
        return self._positions[key]

    # These are cached properties so that a checkpoint's digest of a model leaves them out.
    @cached_property
    def _positions(self) -> dict[tuple[Point, float], Position]:
        return {}

    @cached_property
    def _widened_outlines(self) -> dict[float, BaseGeometry]:
        return {}

    @cached_property
    def _column_tree(self) -> "scipy.spatial.KDTree":
        return scipy.spatial.KDTree(list(self.columns))

    def _continues(self, point: Point, size: float, way: Point) -> bool:
        """Whether a frame runs on from a column of this size, as a beam or across the slab."""
        if any(_dot(end.outward, way) > 0.7 for end in self.frame_beams(point)):
            return True
        if (offset := self._to_next_column(point, way)) is None:
            return False
        if size not in self._widened_outlines:
            self._widened_outlines[size] = self.storey.slab.outline.buffer(size)
        return self._widened_outlines[size].covers(
            shapely.LineString([point, tuple(offset + point)])
        )

    def _to_next_column(self, point: Point, way: Point) -> Floats | None:
        """The offset of the nearest column ahead. The near ones are tried first, and then all."""
        tree = self._column_tree
        reach = float(np.max(tree.query(point, min(_NEAR_COLUMNS, tree.n))[0]))
        near = tree.query_ball_point(point, reach + TOLERANCE, return_sorted=True)
        for places, farthest in ((tree.data[near], reach), (tree.data, inf)):
            offsets = places - point
            distances = np.linalg.norm(offsets, axis=1)
            ahead = np.flatnonzero(offsets @ way > ALIGNED * distances)
            if ahead.size and distances[ahead].min() <= farthest:
                return np.asarray(offsets[ahead[distances[ahead].argmin()]])
        return None


def _dot(a: Point, b: Point) -> float:
    return a[0] * b[0] + a[1] * b[1]
