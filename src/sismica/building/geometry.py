"""Points and straight lines in plan."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise, product
from math import dist, floor
from typing import Literal

import numpy as np
import shapely
from numpy.typing import NDArray

from sismica.units import format_number

Point = tuple[float, float]
Axis = Literal["x", "y"]
AXES: tuple[Axis, Axis] = ("x", "y")

TOLERANCE = 0.01  # m: places nearer than this are one place


@dataclass(frozen=True, slots=True)
class Segment:
    start: Point
    end: Point

    @property
    def length(self) -> float:
        return dist(self.start, self.end)

    @property
    def direction(self) -> Point:
        length = self.length
        return (self.end[0] - self.start[0]) / length, (self.end[1] - self.start[1]) / length

    @property
    def line(self) -> shapely.LineString:
        return shapely.LineString([self.start, self.end])

    @property
    def ends(self) -> frozenset[Point]:
        return frozenset((self.start, self.end))

    def at(self, share: float) -> Point:
        (x0, y0), (x1, y1) = self.start, self.end
        return x0 + share * (x1 - x0), y0 + share * (y1 - y0)

    def along(self, point: Point) -> float:
        """How far from the start `point` projects."""
        dx, dy = self.direction
        return (point[0] - self.start[0]) * dx + (point[1] - self.start[1]) * dy

    def is_parallel(self, other: "Segment") -> bool:
        (ax, ay), (bx, by) = self.direction, other.direction
        return abs(ax * by - ay * bx) <= 0.02

    def shared_length(self, other: "Segment") -> float:
        """With a parallel segment beside it; not positive if there is none."""
        if not self.is_parallel(other):
            return 0.0
        low, high = sorted((self.along(other.start), self.along(other.end)))
        return min(high, self.length) - max(low, 0)


def lines_of(segments: Sequence[Segment]) -> NDArray[np.object_]:
    """Many times quicker than asking each for its `line`."""
    ends = np.array([(s.start, s.end) for s in segments]).reshape(-1, 2, 2)
    return np.asarray(shapely.linestrings(ends))


class Places:
    """Gives nearby points one pair of coordinates, so that they can be compared and hashed."""

    def __init__(self, known: Iterable[Point] = ()) -> None:
        self._cells: dict[tuple[int, int], list[Point]] = {}
        for point in known:
            self.snap(point)

    def snap(self, point: Point) -> Point:
        i, j = floor(point[0] / TOLERANCE), floor(point[1] / TOLERANCE)
        for cell in product((i, i - 1, i + 1), (j, j - 1, j + 1)):
            for known in self._cells.get(cell, ()):
                if dist(known, point) < TOLERANCE:
                    return known
        self._cells.setdefault((i, j), []).append(point)
        return point


def crossings(segments: Sequence[Segment], places: Places) -> list[Point]:
    """Where segments cut one another away from their ends."""
    lines = lines_of(segments)
    first, second = shapely.STRtree(lines).query(lines, predicate="crosses")
    once = first < second
    cuts = shapely.get_coordinates(shapely.intersection(lines[first[once]], lines[second[once]]))
    return [places.snap((float(x), float(y))) for x, y in cuts]


def points_on(segments: Sequence[Segment], points: Iterable[Point]) -> list[list[Point]]:
    """For each segment, those of `points` that lie on it, in order from its start."""
    candidates = sorted(set(points))
    found: list[list[Point]] = [[] for _ in segments]
    if candidates and segments:
        tree = shapely.STRtree(np.asarray(shapely.points(candidates)))
        lines = lines_of(segments)
        for line, point in tree.query(lines, predicate="dwithin", distance=0.99 * TOLERANCE).T:
            found[line].append(candidates[point])
    return [sorted(on, key=segment.along) for segment, on in zip(segments, found, strict=True)]


def split(segments: Sequence[Segment], points: Iterable[Point]) -> list[list[Segment]]:
    """The pieces of each segment between `points` and the ends of the other segments."""
    cuts = {*points, *(end for segment in segments for end in segment.ends)}
    return [[Segment(a, b) for a, b in pairwise(on)] for on in points_on(segments, cuts)]


@dataclass(frozen=True, slots=True)
class Grid:
    """Named lines: `x` holds those at constant X, which run along Y."""

    x: Mapping[str, float]
    y: Mapping[str, float]

    def label(self, point: Point) -> str:
        """A name for a place: "B-2" at a crossing, and otherwise its coordinates in metres."""
        names = [
            next((name for name, at in lines.items() if abs(at - value) < TOLERANCE), None)
            for lines, value in zip((self.x, self.y), point, strict=True)
        ]
        if None not in names:
            return f"{names[0]}-{names[1]}"
        x, y = (name or f"{format_number(v)} m" for name, v in zip(names, point, strict=True))
        return f"({x}, {y})"

    def span_label(self, segment: Segment) -> str:
        return f"{self.label(segment.start)}/{self.label(segment.end)}"
