"""A storey: its columns and walls, and the beams and slab on top of them. SI units."""

from dataclasses import dataclass
from math import cos, sin
from typing import Literal

import shapely
from shapely.geometry.base import BaseGeometry

from sismica.building.geometry import Point, Segment
from sismica.members.materials import Masonry
from sismica.members.sections import FrameSection, WallSection

Position = Literal["corner", "edge", "interior"]


@dataclass(frozen=True, slots=True)
class Column:
    name: str
    at: Point
    section: FrameSection
    angle: float = 0.0  # from X to the section's width, anticlockwise
    clear_height: float | None = None  # of a column held short by a parapet or a landing
    position: Position | None = None

    @property
    def width_axis(self) -> Point:
        return cos(self.angle), sin(self.angle)

    def section_axis(self, direction: Point) -> int:
        """The axis of the section that lies nearer to `direction`."""
        c, s = self.width_axis
        return int(
            abs(c * direction[0] + s * direction[1]) < abs(c * direction[1] - s * direction[0])
        )

    def reach(self, direction: Point) -> float:
        """From the centre to the face, along `direction`."""
        (width, depth), (c, s) = self.section.size, self.width_axis
        if self.section.shape.circular:
            return width / 2
        u, v = c * direction[0] + s * direction[1], c * direction[1] - s * direction[0]
        return 0.5 / max(abs(u) / width, abs(v) / depth)


@dataclass(frozen=True, slots=True)
class Beam:
    """One span: no column or other beam of its storey meets it between its ends."""

    name: str
    span: Segment
    section: FrameSection


@dataclass(frozen=True, slots=True)
class Wall:
    """Infill is held one bay at a time."""

    name: str
    span: Segment
    section: WallSection
    openings: float = 0.0  # share of its length
    drawn: Segment | None = None  # as typed, if its ends then moved to meet other members
    # The rest is for bearing masonry; None is derived.
    tributary_area: float | None = None
    bears_on: tuple[str, ...] | None = None
    position: Literal["exterior", "interior"] | None = None
    tie_column_steel: float | None = None
    cracking_shear: float | None = None
    free_top: bool = False
    separate: bool = False  # from the collinear walls that it touches

    @property
    def is_bearing_masonry(self) -> bool:
        return self.section.role == "bearing" and isinstance(self.section.material, Masonry)

    @property
    def is_bearing_concrete(self) -> bool:
        return self.section.role == "bearing" and not isinstance(self.section.material, Masonry)

    @property
    def lacks_shear_steel(self) -> bool:
        """Whether it is a concrete wall whose horizontal bars are unknown."""
        return self.is_bearing_concrete and self.section.horizontal_steel is None

    @property
    def confined(self) -> bool | None:
        """Whether bearing masonry has tie-columns. None if the file does not say."""
        if self.tie_column_steel is not None:
            return self.tie_column_steel > 0 or bool(self.section.confined)
        ties = self.section.tie_columns
        return True if ties and ties.area else self.section.confined

    @property
    def lacks_confinement(self) -> bool:
        """Whether it is bearing masonry that is not known to be confined."""
        return self.is_bearing_masonry and not self.confined


@dataclass(frozen=True, slots=True)
class LiveLoad:
    """Per unit area, or in all."""

    instantaneous: float
    maximum: float


@dataclass(frozen=True, slots=True)
class ExtraLoad:
    """A tank, a parapet or the like: its whole weight, at a point or along a line."""

    span: Segment  # its ends coincide for a point
    dead: float
    live: float


@dataclass(frozen=True, slots=True)
class Slab:
    outline: shapely.Polygon
    openings: tuple[shapely.Polygon, ...] = ()
    thickness: float = 0.0  # 0 if not given
    rigid: bool = True
    topping: float | None = None  # of a ribbed slab, whose ribs fill `rib_share` of its width
    rib_share: float = 1.0
    modulus: float | None = None

    @property
    def surface(self) -> BaseGeometry:
        return self.outline.difference(shapely.union_all(self.openings))

    @property
    def plan_size(self) -> tuple[float, float]:
        x0, y0, x1, y1 = self.outline.bounds
        return x1 - x0, y1 - y0


@dataclass(frozen=True, slots=True)
class Storey:
    name: str
    height: float
    slab: Slab
    dead: float  # per unit area: slab, finishes and fittings, but not the frame or the walls
    live: LiveLoad
    columns: tuple[Column, ...] = ()
    beams: tuple[Beam, ...] = ()
    walls: tuple[Wall, ...] = ()
    loads: tuple[ExtraLoad, ...] = ()
    mass_centre: Point | None = None
    wall_height: float | None = None  # clear; by default up to the slab or the beam

    def walls_that_are(self, *roles: str) -> tuple[Wall, ...]:
        return tuple(wall for wall in self.walls if wall.section.role in roles)
