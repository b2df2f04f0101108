"""[[storeys]]: their keys, and the storeys they describe."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Annotated, Literal, Self

import shapely
from pydantic import BeforeValidator, Field, model_validator

from sismica.building.geometry import Grid, Places, Point, Segment
from sismica.building.storey import ExtraLoad, LiveLoad, Slab, Storey
from sismica.codes.loads import LIVE_LOADS, Use, shop_load
from sismica.errors import InputError
from sismica.formats.building_file.keys import Keys
from sismica.formats.building_file.members import BeamKeys, ColumnKeys, Layout, WallKeys
from sismica.formats.building_file.values import (
    ONE_OR_MANY,
    Label,
    Place,
    means_none,
    quantity,
    short_for,
)
from sismica.formats.limits import MOST_STOREYS
from sismica.language import msg
from sismica.members.sections import Section
from sismica.units import AREA_LOAD, FORCE, LENGTH, LINE_LOAD, SIZE

_Polygon = Annotated[list[Place], Field(min_length=2, max_length=1000)]
_Weight = Annotated[float, quantity(FORCE, 0, 1000)]
_LineWeight = Annotated[float, quantity(LINE_LOAD, 0, 20_000)]


class LiveKeys(Keys):
    instantaneous: Annotated[float, quantity(AREA_LOAD, 0, 5000)] | None = None
    maximum: Annotated[float, quantity(AREA_LOAD, 0, 5000)]

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if (self.instantaneous or 0) > self.maximum:
            raise InputError(msg("The instantaneous live load may not exceed the maximum."))
        return self

    def build(self) -> LiveLoad:
        if self.instantaneous is None:
            return shop_load(self.maximum)
        return LiveLoad(self.instantaneous, self.maximum)


class RibKeys(Keys):
    width: Annotated[float, quantity(SIZE, 4, 100)]
    spacing: Annotated[float, quantity(SIZE, 20, 300)]
    topping: Annotated[float, quantity(SIZE, 2, 30)]


class PointLoadKeys(Keys):
    at: Place
    dead: _Weight = 0.0
    live: _Weight = 0.0


class LineLoadKeys(Keys):
    start: Place = Field(alias="from")
    end: Place = Field(alias="to")
    dead: _LineWeight = 0.0
    live: _LineWeight = 0.0


class StoreyKeys(Keys):
    name: Label | None = None
    repeat: Annotated[int, Field(ge=1, le=MOST_STOREYS)] = 1
    same_as_below: bool = False
    height: Annotated[float, quantity(LENGTH, 1, 15)] | None = None
    dead: Annotated[float, quantity(AREA_LOAD, 10, 5000)] | None = None
    use: Use | None = None
    live: LiveKeys | None = None
    outline: _Polygon | None = None
    openings: list[_Polygon] = Field(default_factory=list)
    slab_thickness: Annotated[float, quantity(SIZE, 3, 100)] = 0.0
    slab_ribs: Annotated[
        RibKeys | None, BeforeValidator(lambda typed: None if means_none(typed) else typed)
    ] = None
    wall_height: Annotated[float, quantity(LENGTH, 0.5, 15)] | None = None
    diaphragm: Literal["rigid", "flexible"] = "rigid"
    mass_centre: Place | None = None
    columns: Annotated[list[Annotated[ColumnKeys, short_for("section")]], ONE_OR_MANY] = Field(
        default_factory=list
    )
    beams: Annotated[list[Annotated[BeamKeys, short_for("section")]], ONE_OR_MANY] = Field(
        default_factory=list
    )
    walls: Annotated[list[WallKeys], ONE_OR_MANY] = Field(default_factory=list)
    point_loads: list[PointLoadKeys] = Field(default_factory=list)
    line_loads: list[LineLoadKeys] = Field(default_factory=list)

    @property
    def entries(self) -> int:
        """How many members, loads and openings it lists."""
        others = [*self.beams, *self.walls, *self.point_loads, *self.line_loads, *self.openings]
        return sum(len(each.at or [0]) for each in self.columns) + len(others)


def expand(entries: Sequence[StoreyKeys]) -> list[tuple[int, str, StoreyKeys]]:
    """One for each storey: the number of its entry, its name, and its keys with those inherited."""
    storeys: list[tuple[int, str, StoreyKeys]] = []
    for number, entry in enumerate(entries, 1):
        keys = entry
        if entry.same_as_below and storeys:
            cleared = {"use": None, "live": None} if entry.use or entry.live else {}
            keys = storeys[-1][2].model_copy(update=cleared | entry.given())
        for _ in range(entry.repeat):
            count = len(storeys) + 1
            name = f"{entry.name} {count}" if entry.name and entry.repeat > 1 else entry.name
            storeys.append((number, name or str(count), keys))
    return storeys


class StoreyBuilder:
    def __init__(
        self, grid: Grid, sections: Mapping[str, Section], slab_modulus: float | None
    ) -> None:
        self.grid, self.sections, self.slab_modulus = grid, sections, slab_modulus
        self.places = Places((x, y) for x in grid.x.values() for y in grid.y.values())
        self._last: tuple[StoreyKeys, Storey] | None = None

    def build(self, name: str, keys: StoreyKeys) -> Storey:
        if self._last and self._last[0] == keys:
            return replace(self._last[1], name=name)
        required = {"height": keys.height, "dead": keys.dead, "use": keys.use or keys.live}
        if missing := [key for key, value in required.items() if not value]:
            raise InputError(
                *(msg('The key "{key}" is required. Add it.', key=key) for key in missing)
            )
        if keys.use and keys.live:
            raise InputError(msg("Give either use or live, not both."))
        if (keys.wall_height or 0) > (keys.height or 0) + 1e-9:
            raise InputError(msg("wall_height may not exceed the storey's height."))
        slab = self._slab(keys)
        layout = Layout(self.grid, self.sections, self.places, slab.outline)
        columns = layout.columns(keys.columns)
        walls = layout.walls(keys.walls, columns)
        loads = [ExtraLoad(Segment(p.at, p.at), p.dead, p.live) for p in keys.point_loads]
        for line in keys.line_loads:
            span = Segment(line.start, line.end)
            loads.append(ExtraLoad(span, line.dead * span.length, line.live * span.length))
        places = [end for load in loads for end in load.span.ends]
        places += [keys.mass_centre] if keys.mass_centre else []
        hull = layout.reach.convex_hull
        if outside := [self.grid.label(p) for p in places if not shapely.intersects_xy(hull, *p)]:
            raise InputError(
                msg(
                    "A load or the centre of mass lies outside the slab, at {place}.",
                    place=outside[0],
                )
            )
        storey = Storey(
            name=name,
            height=keys.height or 0.0,
            slab=slab,
            dead=keys.dead or 0.0,
            live=keys.live.build() if keys.live else LIVE_LOADS[keys.use or "roof"],
            columns=columns,
            beams=layout.beams(keys.beams, columns, walls),
            walls=walls,
            loads=tuple(loads),
            mass_centre=keys.mass_centre,
            wall_height=keys.wall_height,
        )
        self._last = keys, storey
        return storey

    def _slab(self, keys: StoreyKeys) -> Slab:
        openings, ribs = (
            tuple(_polygon("openings", corners) for corners in keys.openings),
            keys.slab_ribs,
        )
        slab = Slab(
            self._outline(keys),
            openings,
            keys.slab_thickness,
            keys.diaphragm == "rigid",
            modulus=self.slab_modulus,
        )
        if ribs is None:
            return slab
        if ribs.topping > slab.thickness or ribs.width > ribs.spacing:
            raise InputError(
                msg(
                    "slab_ribs: the topping must lie within slab_thickness, and a rib within its "
                    "spacing."
                )
            )
        return replace(slab, topping=ribs.topping, rib_share=ribs.width / ribs.spacing)

    def _outline(self, keys: StoreyKeys) -> shapely.Polygon:
        if keys.outline:
            return _polygon("outline", keys.outline)
        x, y = self.grid.x.values(), self.grid.y.values()
        if len(x) < 2 or len(y) < 2:
            raise InputError(msg("Give the slab's outline, or two grid lines or more each way."))
        return shapely.box(min(x), min(y), max(x), max(y))


def _polygon(key: str, corners: Sequence[Point]) -> shapely.Polygon:
    """Two corners make a rectangle."""
    shape = shapely.MultiPoint(corners).envelope if len(corners) == 2 else shapely.Polygon(corners)
    if not isinstance(shape, shapely.Polygon) or not shape.is_valid or shape.area < 0.01:
        raise InputError(
            msg(
                "{key}: the corners enclose no area, or the sides cross. List them in order.",
                key=key,
            )
        )
    return shape
