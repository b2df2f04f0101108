"""The walls of a storey as the methods see them: those that touch in one line are one."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
import shapely

from sismica.building.framing import Framing
from sismica.building.geometry import TOLERANCE, Point, Segment, lines_of
from sismica.building.storey import Storey, Wall
from sismica.members.sections import WallSection

# A slab that ends this near a wall, on either side, loads it off its centre.
_EDGE = 0.995  # m
_PROBES = np.array([0.1, 0.3, 0.5, 0.7, 0.9])


@dataclass(frozen=True, slots=True, eq=False)
class Panel:
    parts: tuple[Wall, ...]
    span: Segment
    length: float  # of solid wall
    height: float
    position: Literal["exterior", "interior"]
    storey_index: int = 0

    @property
    def name(self) -> str:
        return "+".join(part.name for part in self.parts)

    @property
    def section(self) -> WallSection:
        return self.parts[0].section

    @property
    def is_bearing(self) -> bool:
        return self.section.role == "bearing"

    @property
    def is_bearing_masonry(self) -> bool:
        return self.parts[0].is_bearing_masonry

    @property
    def lacks_confinement(self) -> bool:
        return any(part.lacks_confinement for part in self.parts)

    @property
    def free_top(self) -> bool:
        return self.parts[0].free_top

    @property
    def area(self) -> float:
        return self.length * self.section.thickness

    @property
    def weight(self) -> float:
        return self.section.weight * self.length * self.height

    @property
    def axis(self) -> int:
        """The one that it runs nearer to."""
        dx, dy = self.span.direction
        return int(abs(dy) > abs(dx) + 1e-9)

    @property
    def direction(self) -> Point:
        """Pointing the positive way along its axis."""
        (dx, dy), sign = self.span.direction, np.sign(self.span.direction[self.axis])
        return float(sign * dx), float(sign * dy)

    @property
    def tie_column_steel(self) -> tuple[float, float] | None:
        """Its whole area and yield stress. Only the two tie-columns at the ends are sure."""
        ties = self.section.tie_columns
        typed = [part.tie_column_steel for part in self.parts if part.tie_column_steel is not None]
        if typed:
            return sum(typed), ties.strength if ties else 0.0
        return (2 * ties.area, ties.strength) if ties and ties.area else None


def panels_of(storey: Storey, index: int = 0) -> tuple[Panel, ...]:
    """Partitions included."""
    framing, groups = Framing(storey), list(_joined(storey.walls))
    spans = [_whole_span(parts) for parts in groups]
    panels = []
    for parts, span, at_edge in zip(groups, spans, _at_edge(storey, spans), strict=True):
        clear = [framing.panel(part) for part in parts]
        drawn = sum((part.drawn or part.span).length - part.span.length for part in parts)
        length = (sum(each for each, _ in clear) + drawn) * (1 - parts[0].openings)
        typed = {part.position for part in parts} - {None}
        exterior = "exterior" in typed if typed else at_edge
        # Rounding keeps a wall of exactly 1 m on one side of that limit, however it is turned.
        panels.append(
            Panel(
                parts,
                span,
                round(length, 8),
                max(h for _, h in clear),
                "exterior" if exterior else "interior",
                index,
            )
        )
    return tuple(panels)


def _joined(walls: Sequence[Wall]) -> Iterator[tuple[Wall, ...]]:
    meeting: dict[tuple[Point, str, float, bool], list[int]] = defaultdict(list)

    def joints(wall: Wall) -> list[list[int]]:
        ends = wall.span.ends if wall.section.role == "bearing" and not wall.separate else ()
        return [meeting[end, wall.section.name, wall.openings, wall.free_top] for end in ends]

    for index, wall in enumerate(walls):
        for joint in joints(wall):
            joint.append(index)
    taken: set[int] = set()
    for first, wall in enumerate(walls):
        if first in taken:
            continue
        group = [first]
        taken.add(first)
        for index in group:  # it grows while it is walked
            for other in (other for joint in joints(walls[index]) for other in joint):
                if other not in taken and wall.span.is_parallel(walls[other].span):
                    taken.add(other)
                    group.append(other)
        yield tuple(walls[index] for index in sorted(group))


def _whole_span(parts: Sequence[Wall]) -> Segment:
    spans = [part.drawn or part.span for part in parts]
    ends = sorted((end for span in spans for end in (span.start, span.end)), key=spans[0].along)
    return Segment(ends[0], ends[-1])


def _at_edge(storey: Storey, spans: Sequence[Segment]) -> list[bool]:
    """Whether the slab ends, or opens, close to most of a wall."""
    if not spans:
        return []
    surface = storey.slab.surface.buffer(TOLERANCE / 10, join_style="mitre")
    shapely.prepare(surface)
    ends = shapely.get_coordinates(lines_of(spans)).reshape(-1, 2, 1, 2)
    along = ends[:, 0] + _PROBES[:, None] * (ends[:, 1] - ends[:, 0])
    across = _EDGE * np.array([(-dy, dx) for dx, dy in (span.direction for span in spans)])[:, None]
    covered = np.ones(along.shape[:2], dtype=bool)
    for reach in (-1, -0.5, 0.5, 1):
        probes = along + reach * across
        covered &= shapely.intersects_xy(surface, probes[..., 0], probes[..., 1])
    return [bool(share < 0.5) for share in covered.mean(axis=1)]
