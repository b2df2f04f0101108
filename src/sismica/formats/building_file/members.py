"""The columns, beams and walls of a storey: their keys, and their places on the grid.

Entries apply in order, so a later one changes or removes (section = "none") an earlier one.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise, product
from typing import Annotated, Self

import shapely
from pydantic import Field, model_validator

from sismica.building.geometry import (
    TOLERANCE,
    Axis,
    Grid,
    Places,
    Point,
    Segment,
    crossings,
    points_on,
    split,
)
from sismica.building.storey import Beam, Column, Position, Wall
from sismica.errors import InputError
from sismica.formats.building_file.keys import Keys
from sismica.formats.building_file.values import (
    NO_SECTION,
    ONE_OR_MANY,
    FrameSectionName,
    Label,
    Lines,
    Place,
    WallSectionName,
    number,
    quantity,
)
from sismica.language import msg
from sismica.members.sections import ConcreteSection, Section, WallSection
from sismica.units import ANGLE, LENGTH

_SHORTEST = 0.1  # m
_EDGE = 0.3  # m: a grid line this near the outline is on the slab


class ColumnKeys(Keys):
    section: FrameSectionName
    at: Annotated[list[Place], ONE_OR_MANY] | None = None
    line: Lines | None = None
    name: Label | None = None
    angle: Annotated[float, quantity(ANGLE, -360, 360)] | None = None
    clear_height: Annotated[float, quantity(LENGTH, 0.3, 15)] | None = None
    position: Position | None = None


class SpanKeys(Keys):
    start: Place | None = Field(None, alias="from")
    end: Place | None = Field(None, alias="to")
    line: Lines | None = None

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        if (self.start is None) != (self.end is None) or (self.start and self.line):
            raise InputError(msg("Give either both from and to, or line."))
        if self.start and self.end and Segment(self.start, self.end).length < _SHORTEST:
            raise InputError(msg("from and to are the same place. Change one of them."))
        return self


class BeamKeys(SpanKeys):
    section: FrameSectionName
    along: Axis | None = None

    @model_validator(mode="after")
    def _along_alone(self) -> Self:
        if self.along and (self.start or self.line):
            raise InputError(msg("along covers every grid line. Leave it out with from or line."))
        return self


class WallKeys(SpanKeys):
    section: WallSectionName
    name: Label | None = None
    openings: Annotated[float, number(0, 0.9)] = 0.0

    @model_validator(mode="after")
    def _placed(self) -> Self:
        if not (self.start or self.line):
            raise InputError(msg("Give either both from and to, or line."))
        return self


class Layout:
    """Places the members of one storey."""

    def __init__(
        self, grid: Grid, sections: Mapping[str, Section], places: Places, outline: shapely.Polygon
    ) -> None:
        self.grid, self.sections, self.places, self.outline = grid, sections, places, outline
        self.reach = outline.buffer(_EDGE, join_style="mitre")
        shapely.prepare(self.reach)

    def columns(self, entries: Sequence[ColumnKeys]) -> tuple[Column, ...]:
        found: dict[Point, Column] = {}
        for entry in entries:
            for point in self._column_places(entry):
                if entry.section == NO_SECTION:
                    found.pop(point, None)
                    continue
                section = self.sections[entry.section]
                assert not isinstance(section, WallSection)
                if isinstance(section, ConcreteSection) and (section.flange or section.slab_strip):
                    raise InputError(
                        msg(
                            'Section "{name}" is a T or a slab strip, and cannot be a column.',
                            name=section.name,
                        )
                    )
                name = entry.name or self.grid.label(point)
                found[point] = Column(
                    name, point, section, **entry.given("section", "at", "line", "name")
                )
        _require_distinct([column.name for column in found.values()])
        return tuple(found[point] for point in sorted(found))

    def _column_places(self, entry: ColumnKeys) -> list[Point]:
        points = list(entry.at or ())
        if entry.line or entry.at is None:
            points += (
                point
                for point in product(self.grid.x.values(), self.grid.y.values())
                if (not entry.line or any(point[axis] == value for axis, value in entry.line))
                and shapely.intersects_xy(self.reach, *point)
            )
        if not points:
            raise InputError(
                msg("columns: an entry meets no grid crossing on the slab. Give it at.")
            )
        return [self.places.snap(point) for point in points]

    def walls(self, entries: Sequence[WallKeys], columns: Sequence[Column]) -> tuple[Wall, ...]:
        posts, found = [column.at for column in columns], list[Wall]()
        for entry in entries:
            section = self.sections.get(entry.section)
            infill = isinstance(section, WallSection) and section.role == "infill"
            spans = self._spans(entry, entry.line or (), posts if infill else None)
            if not isinstance(section, WallSection):
                found = _without(found, spans)
                continue
            if infill:
                spans = [piece for pieces in split(spans, posts) for piece in pieces]
            if not spans:
                raise InputError(
                    msg(
                        "walls: a line has no bay on the slab for section {name}.",
                        name=section.name,
                    )
                )
            for count, span in enumerate(spans, 1):
                name = entry.name and (f"{entry.name}.{count}" if spans[1:] else entry.name)
                found.append(
                    Wall(name or self.grid.span_label(span), span, section, entry.openings)
                )
        return tuple(found)

    def beams(
        self, entries: Sequence[BeamKeys], columns: Sequence[Column], walls: Sequence[Wall]
    ) -> tuple[Beam, ...]:
        supports = [column.at for column in columns]
        supports += (
            end for wall in walls if wall.section.role == "bearing" for end in wall.span.ends
        )
        drawn: list[tuple[Segment, str]] = []
        for entry in entries:
            every = [
                (axis, value)
                for axis, lines in enumerate((self.grid.x, self.grid.y))
                for value in lines.values()
                if entry.along != "xy"[axis]
            ]
            spans = self._spans(entry, entry.line or every, supports)
            if not spans:
                raise InputError(
                    msg("beams: an entry finds no two supports to span. Give it from and to.")
                )
            drawn += ((span, entry.section) for span in spans)
        if not drawn:
            return ()
        spans = [span for span, _ in drawn]
        pieces = split(spans, [*supports, *crossings(spans, self.places)])
        names = {
            piece: name for (_, name), each in zip(drawn, pieces, strict=True) for piece in each
        }
        beams = []
        for span in sorted(names, key=lambda span: (span.start, span.end)):
            section = self.sections.get(names[span])
            if section is not None and not isinstance(section, WallSection):
                beams.append(Beam(self.grid.span_label(span), span, section))
        return tuple(beams)

    def _spans(
        self, entry: SpanKeys, lines: Sequence[tuple[int, float]], supports: Sequence[Point] | None
    ) -> list[Segment]:
        """Along a line: between its `supports`, or else as far as the slab goes."""
        if entry.start and entry.end:
            return [self._segment(entry.start, entry.end)]
        return [span for axis, value in lines for span in self._on_line(axis, value, supports)]

    def _on_line(
        self, axis: int, value: float, supports: Sequence[Point] | None
    ) -> Iterator[Segment]:
        if supports is not None:
            on_line = sorted(
                {p for p in supports if abs(p[axis] - value) < TOLERANCE}, key=lambda p: p[1 - axis]
            )
            spans = (self._segment(a, b) for a, b in pairwise(on_line))
            yield from (span for span in spans if self.reach.covers(span.line))
            return
        ends = [(far, value) if axis else (value, far) for far in (-1e4, 1e4)]
        inside = shapely.get_parts(self.outline.intersection(shapely.LineString(ends)))
        for part in shapely.get_parts(
            shapely.line_merge(shapely.multilinestrings([p for p in inside if p.length]))
        ):
            (x0, y0), *_, (x1, y1) = shapely.get_coordinates(part).tolist()
            yield self._segment((x0, y0), (x1, y1))

    def _segment(self, first: Point, second: Point) -> Segment:
        """From the lower coordinates to the higher, however it was typed."""
        return Segment(*sorted((self.places.snap(first), self.places.snap(second))))


def _without(walls: Sequence[Wall], spans: Sequence[Segment]) -> list[Wall]:
    on_spans = [set(points) for points in points_on(spans, (p for w in walls for p in w.span.ends))]
    kept = [wall for wall in walls if not any(wall.span.ends <= points for points in on_spans)]
    if len(kept) == len(walls):
        raise InputError(msg('walls: an entry with section "none" covers no whole wall or bay.'))
    return kept


def _require_distinct(names: Sequence[str]) -> None:
    if len(set(names)) < len(names):
        repeated = next(name for name in names if names.count(name) > 1)
        raise InputError(msg('Two columns are named "{name}". Name each one apart.', name=repeated))
