"""The columns, beams and walls of a storey: their keys, and their places on the grid.

Entries apply in order, so a later one changes or removes (section = "none") an earlier one.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import pairwise, product
from math import cos, sin
from typing import Annotated, Any, Literal, Self

import shapely
from pydantic import Field, model_validator

from sismica.building.framing import UNIT_VECTORS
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
    means_none,
    number,
    quantity,
)
from sismica.language import msg
from sismica.members.sections import ConcreteSection, Section, WallSection
from sismica.units import ANGLE, AREA, FORCE, LENGTH, SECTION_AREA

_Line = tuple[int, float]  # the axis of its coordinate, and that coordinate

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
    at: Place | None = None  # its midpoint
    length: Annotated[float, quantity(LENGTH, _SHORTEST, 500)] | None = None
    along: Axis | None = None
    angle: Annotated[float, quantity(ANGLE, -360, 360)] | None = None
    tributary_area: Annotated[float, quantity(AREA, 0, 5000)] | None = None
    bears_on: Annotated[list[Label], ONE_OR_MANY] | None = None
    position: Literal["exterior", "interior"] | None = None
    tie_column_steel: Annotated[float, quantity(SECTION_AREA, 0, 500)] | None = None
    cracking_shear: Annotated[float, quantity(FORCE, 0.01, 5000)] | None = None
    free_top: bool | None = None
    separate: bool | None = None

    @model_validator(mode="after")
    def _placed(self) -> Self:
        ways = (self.along is not None) + (self.angle is not None)
        if self.at or self.length or ways:
            placed = bool(self.at and self.length and ways == 1 and not (self.start or self.line))
        else:
            placed = bool(self.start or self.line)
        if not placed:
            raise InputError(
                msg(
                    "Place the wall by from and to; by line; or by its midpoint (at), length and "
                    "either along or angle."
                )
            )
        return self

    @property
    def drawn(self) -> Segment | None:
        if self.at and self.length:
            x, y = self.at
            dx, dy = (
                (cos(self.angle), sin(self.angle))
                if self.angle is not None
                else UNIT_VECTORS[self.along == "y"]
            )
            # Rounding lets "90 deg" lie exactly along Y.
            first, second = (
                (round(x + s * dx, 12), round(y + s * dy, 12))
                for s in (-self.length / 2, self.length / 2)
            )
            return Segment(*sorted((first, second)))
        return Segment(*sorted((self.start, self.end))) if self.start and self.end else None

    def details(self, section: WallSection, pieces: int) -> dict[str, Any]:
        """What only a bearing wall takes."""
        given = {name: value for name, value in self.given().items() if name in _DETAILS}
        if given and section.role != "bearing":
            raise InputError(
                msg(
                    'walls: {keys} need a section with role = "bearing".', keys=tuple(sorted(given))
                )
            )
        if pieces > 1 and (
            own := given.keys() & {"tributary_area", "tie_column_steel", "cracking_shear"}
        ):
            raise InputError(
                msg("walls: {keys} need an entry of one wall.", keys=tuple(sorted(own)))
            )
        if self.tie_column_steel and not section.tie_columns:
            raise InputError(
                msg(
                    "walls: tie_column_steel needs a masonry section and its steel, as steel = "
                    '"4200 kgf/cm2".'
                )
            )
        if self.bears_on is not None:
            given["bears_on"] = tuple(
                dict.fromkeys(name for name in self.bears_on if not means_none(name))
            )
        return given


_DETAILS = {
    "tributary_area",
    "bears_on",
    "position",
    "tie_column_steel",
    "cracking_shear",
    "free_top",
    "separate",
}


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
                    if found.pop(point, None) is None and point in (entry.at or ()):
                        raise _nothing_removed("columns")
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
        posts, found = _reaches(columns), list[Wall]()
        for entry in entries:
            section = self.sections.get(entry.section)
            infill = isinstance(section, WallSection) and section.role == "infill"
            if drawn := entry.drawn:
                spans = [self._segment(drawn.start, drawn.end)]
            elif infill:
                spans = [span for line in entry.line or () for span in self._bays(line, posts)]
            else:
                spans = [span for line in entry.line or () for span in self._across_slab(line)]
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
            details = entry.details(section, len(spans))
            if drawn and not infill and drawn != spans[0]:
                details["drawn"] = drawn
            for count, span in enumerate(spans, 1):
                name = entry.name and (f"{entry.name}.{count}" if spans[1:] else entry.name)
                found.append(
                    Wall(
                        name or self.grid.span_label(span), span, section, entry.openings, **details
                    )
                )
        return tuple(found)

    def beams(
        self, entries: Sequence[BeamKeys], columns: Sequence[Column], walls: Sequence[Wall]
    ) -> tuple[Beam, ...]:
        lines = [
            (axis, at)
            for axis, each in enumerate((self.grid.x, self.grid.y))
            for at in each.values()
        ]
        bearing = [wall.span for wall in walls if wall.section.role == "bearing"]
        on_walls = [end for span in bearing for end in span.ends]
        on_walls += crossings([*bearing, *map(_endless, lines)], self.places) if bearing else ()
        on_walls = [point for points in points_on(bearing, on_walls) for point in points]
        supports = dict.fromkeys(on_walls, TOLERANCE) | _reaches(columns)
        drawn: list[tuple[Segment, str]] = []
        for entry in entries:
            chosen = entry.line or [line for line in lines if entry.along != "xy"[line[0]]]
            if entry.start and entry.end:
                spans = [self._segment(entry.start, entry.end)]
            else:
                spans = [span for line in chosen for span in self._bays(line, supports)]
            if not spans:
                raise InputError(
                    msg("beams: an entry finds no two supports to span. Give it from and to.")
                )
            drawn += ((span, entry.section) for span in spans)
        if not drawn:
            return ()
        spans = [span for span, _ in drawn]
        names: dict[Segment, str] = {}
        for (_, name), pieces in zip(
            drawn, split(spans, [*supports, *crossings(spans, self.places)]), strict=True
        ):
            if name == NO_SECTION and not names.keys() & pieces:
                raise _nothing_removed("beams")
            names |= dict.fromkeys(pieces, name)
        beams = []
        for span in sorted(names, key=lambda span: (span.start, span.end)):
            section = self.sections.get(names[span])
            if section is not None and not isinstance(section, WallSection):
                beams.append(Beam(self.grid.span_label(span), span, section))
        return tuple(beams)

    def _bays(self, line: _Line, supports: Mapping[Point, float]) -> list[Segment]:
        """From centre to centre of the supports that a grid line passes through."""
        axis, at = line
        on_line = sorted(
            (p for p, reach in supports.items() if abs(p[axis] - at) < reach),
            key=lambda p: p[1 - axis],
        )
        spans = (self._segment(a, b) for a, b in pairwise(on_line))
        return [span for span in spans if self.reach.covers(span.line)]

    def _across_slab(self, line: _Line) -> list[Segment]:
        parts = [
            p for p in shapely.get_parts(self.outline.intersection(_endless(line).line)) if p.length
        ]
        joined = shapely.get_parts(shapely.line_merge(shapely.MultiLineString(parts)))
        return [self._segment(part.coords[0], part.coords[-1]) for part in joined]

    def _segment(self, first: Point, second: Point) -> Segment:
        """From the lower coordinates to the higher, however it was typed."""
        return Segment(*sorted((self.places.snap(first), self.places.snap(second))))


def _reaches(columns: Sequence[Column]) -> dict[Point, float]:
    """How far from each column's centre a line may pass and still meet it."""
    return {column.at: min(column.section.size) / 2 + TOLERANCE for column in columns}


def _endless(line: _Line) -> Segment:
    axis, at = line
    return Segment(*((far, at) if axis else (at, far) for far in (-1e4, 1e4)))


def _nothing_removed(key: str) -> InputError:
    return InputError(
        msg('{key}: an entry with section "none" removes nothing. Check its place.', key=key)
    )


def _without(walls: Sequence[Wall], spans: Sequence[Segment]) -> list[Wall]:
    on_spans = [set(points) for points in points_on(spans, (p for w in walls for p in w.span.ends))]
    kept = [wall for wall in walls if not any(wall.span.ends <= points for points in on_spans)]
    if len(kept) == len(walls):
        raise _nothing_removed("walls")
    return kept


def _require_distinct(names: Sequence[str]) -> None:
    if repeated := [name for name, count in Counter(names).items() if count > 1]:
        raise InputError(
            msg('Two columns are named "{name}". Name each one apart.', name=repeated[0])
        )
