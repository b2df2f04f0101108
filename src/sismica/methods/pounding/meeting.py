"""How two buildings face each other. Both are turned, if need be, so that they meet along X."""

from bisect import bisect_left
from dataclasses import dataclass
from math import inf

import shapely
from shapely.geometry.base import BaseGeometry

from sismica.building.geometry import Axis
from sismica.building.model import Building, Neighbour
from sismica.building.orientation import with_y_as_x
from sismica.building.storey import Column, Storey
from sismica.errors import InputError
from sismica.language import msg
from sismica.units import LENGTH, SIZE, Quantity

SAME_LEVEL = 0.05  # m
_NARROWEST = 0.3  # m of frontage
_NEAR_THE_FRONT = 0.5  # m
_TOUCHING = 1e-4  # m

Span = tuple[float, float]


@dataclass(frozen=True, slots=True, eq=False)
class Facade:
    """One building's side of the boundary, in its own coordinates."""

    building: Building
    towards: int  # 1 if its neighbour stands on the side of +X
    frontage: Span  # along Y
    fronts: tuple[float | None, ...]  # how far each storey reaches towards the neighbour
    front: float  # the farthest, of those that face it

    def reach(self, column: Column) -> float:
        return self.towards * column.at[0] + column.reach((1.0, 0.0))

    @property
    def tilt(self) -> float:
        return self.building.nonlinear.tilt[0]


@dataclass(frozen=True, slots=True, eq=False)
class Meeting:
    direction: Axis
    facades: tuple[Facade, Facade]  # the building's, and then its neighbour's
    height: float  # the lower roof
    gap: float | None
    same_lot: bool

    @property
    def buildings(self) -> tuple[Building, Building]:
        return self.facades[0].building, self.facades[1].building

    @property
    def tilts(self) -> tuple[float, float]:
        return self.facades[0].tilt, self.facades[1].tilt

    def closing(self, tilts: tuple[float, float]) -> float:
        """How much of the gap these tilts take, for each unit of height."""
        return sum(facade.towards * tilt for facade, tilt in zip(self.facades, tilts, strict=True))

    def refuse_overlap(self, tilts: tuple[float, float]) -> None:
        lean = self.closing(tilts)
        for facade in self.facades if self.gap is not None else ():
            for height in (
                level for level in facade.building.levels if level <= self.height + SAME_LEVEL
            ):
                if lean * height > (self.gap or 0) + self.clearance(height) + _TOUCHING:
                    raise InputError(
                        msg(
                            "{first} and {second} already overlap: at {height} their tilts take "
                            "{lean}, and the gap is {gap}. The gap is that at the ground; check it "
                            "and the tilts.",
                            first=self.buildings[0].name,
                            second=self.buildings[1].name,
                            height=Quantity(height, LENGTH),
                            lean=Quantity(lean * height, SIZE),
                            gap=Quantity(self.gap or 0, SIZE),
                        )
                    )

    def clearance(self, height: float) -> float:
        """What the two storeys at a height stand back, between them."""
        fronts = [facade.fronts[storey_at(facade.building, height)] for facade in self.facades]
        return sum(
            inf if own is None else f.front - own
            for f, own in zip(self.facades, fronts, strict=True)
        )


def storey_at(building: Building, height: float) -> int:
    """A floor's own level belongs to the storey under it."""
    return min(bisect_left(building.levels, height - SAME_LEVEL - 1e-9), len(building.storeys) - 1)


def meeting_of(building: Building, neighbour: Neighbour) -> Meeting:
    direction: Axis = "x" if neighbour.side[1] == "x" else "y"
    towards = 1 if neighbour.side[0] == "+" else -1
    both, offset = (building, neighbour.building), neighbour.offset
    if direction == "y":
        both, offset = (with_y_as_x(building), with_y_as_x(neighbour.building)), -offset
    height = min(each.height for each in both)
    plans = [[_footprint(s) for s in each.storeys[: storey_at(each, height) + 1]] for each in both]
    shifts, senses = (0.0, offset), (towards, -towards)

    extents = [
        _extent(shapely.union_all(own), shift) for own, shift in zip(plans, shifts, strict=True)
    ]
    strip = _shared(*extents)
    if strip is None:
        turn = 1 if direction == "x" else -1
        (a, b), (c, d) = (sorted(turn * end for end in extent) for extent in extents)
        raise InputError(
            msg(
                "{first} and {second} do not face each other: along the boundary one runs from {a} "
                "to {b}, and the other from {c} to {d}. Check side and offset.",
                first=building.name,
                second=neighbour.building.name,
                **{
                    name: Quantity(value, LENGTH)
                    for name, value in zip("abcd", (a, b, c, d), strict=True)
                },
            )
        )
    fronts, nearest = [], []
    for own, shift, sense in zip(plans, shifts, senses, strict=True):
        parts = [
            plan.intersection(shapely.box(-1e5, strip[0] - shift, 1e5, strip[1] - shift))
            for plan in own
        ]
        fronts.append([sense * part.bounds[1 + sense] if part.area else None for part in parts])
        edge = sense * max(front for front in fronts[-1] if front is not None)
        band = shapely.box(edge - _NEAR_THE_FRONT, -1e5, edge + _NEAR_THE_FRONT, 1e5)
        nearest.append(_extent(shapely.union_all(parts).intersection(band), shift))
    low, high = _shared(*nearest) or strip
    first, second = (
        Facade(
            each,
            sense,
            (low - shift, high - shift),
            tuple(own),
            max(f for f in own if f is not None),
        )
        for each, sense, shift, own in zip(both, senses, shifts, fronts, strict=True)
    )
    meeting = Meeting(direction, (first, second), height, neighbour.gap, neighbour.same_lot)
    meeting.refuse_overlap(meeting.tilts)
    return meeting


def _footprint(storey: Storey) -> BaseGeometry:
    """An outline is often drawn on the axes, and then the columns and walls stand out of it."""
    halves = [(c.at, c.reach((1.0, 0.0)), c.reach((0.0, 1.0))) for c in storey.columns]
    posts = [shapely.box(x - u, y - v, x + u, y + v) for (x, y), u, v in halves]
    walls = [w.span.line.buffer(w.section.thickness / 2, cap_style="flat") for w in storey.walls]
    _, low, _, high = storey.slab.outline.bounds
    return shapely.union_all([storey.slab.outline, *posts, *walls]).intersection(
        shapely.box(-1e5, low, 1e5, high)
    )


def _extent(shape: BaseGeometry, shift: float) -> Span:
    return shape.bounds[1] + shift, shape.bounds[3] + shift


def _shared(first: Span, second: Span) -> Span | None:
    low, high = max(first[0], second[0]), min(first[1], second[1])
    return (low, high) if high - low >= _NARROWEST else None
