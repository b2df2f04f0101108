"""Who stands against whom, from footprints."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

import numpy as np
import shapely

from sismica.arrays import Floats, Indices
from sismica.building.settings import Zone
from sismica.city.archetype import USUAL_HEIGHT, design_zone
from sismica.city.entries import Entry
from sismica.city.overlaps import PARTY_WALL, Overlaps, leaders_of, sharing
from sismica.city.results import Neighbour
from sismica.codes.setbacks import setback_without_analysis
from sismica.language import msg
from sismica.trace import Assumption, Step
from sismica.units import LENGTH

ADJACENT = Assumption(
    "choice",
    msg(
        "Neighbours face each other over 1 m or more, within 1 m or their required gap. That gap "
        "is "
        "twice the setback of 2004 without analysis, at the lower roof, with storeys of 3 m unless "
        "given. Floors over 0.3 m apart are misaligned. A corner building has neighbours on just "
        "two sides, which meet. Outlines of plots show no gap where there may be one."
    ),
    "footprint, ground_height, storey_height",
)
OVERLAPPING = Assumption(
    "choice",
    msg(
        "Two outlines overlap if they share ground more than 0.3 m wide. If that is half of the "
        "smaller or more, they are parts of one building, and need no gap. If it is less, they "
        "are neighbours that touch."
    ),
    "footprint",
)
_NEAR, _FARTHEST, _FACING, _ALIGNED = 1.0, 5.0, 1.0, 0.3  # m
_AT_ONCE = 50_000
_NAMED = 5  # of the rows that overlap one
# The sides are ahead, behind, left and right, one bit each.
_CORNERS = (0b0101, 0b0110, 0b1001, 0b1010)

_Levels = tuple[float, ...]
_Pair = tuple[int, int, int, int, float]  # two rows, the side of each that faces, and their gap


def _in_metres(shapes: Sequence[shapely.Geometry]) -> np.ndarray:
    """Transverse Mercator about their middle, to second order: true to 0.1 % within 250 km."""
    middle = np.radians(np.median(shapely.bounds(shapes)[:, :2], axis=0))
    shrink = 1 - 0.00669438 * np.sin(middle[1]) ** 2
    across = 6_378_137 / np.sqrt(shrink)
    along = across * (1 - 0.00669438) / shrink

    def project(points: Floats) -> Floats:
        east, latitude = np.radians(points[:, 0]) - middle[0], np.radians(points[:, 1])
        north = along * (latitude - middle[1]) + across * east**2 * np.sin(2 * latitude) / 4
        return np.column_stack([across * east * np.cos(latitude), north])

    return np.asarray(shapely.transform(np.array(shapes, dtype=object), project))


def _facing(corners: Floats, own: Indices, other: Indices) -> tuple[Floats, Indices]:
    """The lengths that each other rectangle covers along both sides of its own, and its side."""
    edges = corners[own][:, [1, 3]] - corners[own][:, :1]
    lengths = np.linalg.norm(edges, axis=2)
    seen = np.einsum("pcx,pax->pac", corners[other] - corners[own][:, :1], edges)
    low, high = seen.min(axis=2) / lengths, seen.max(axis=2) / lengths
    overlaps = np.minimum(high, lengths) - np.maximum(low, 0)
    axis = overlaps.argmin(axis=1)
    return overlaps, 2 * axis + (low + high > lengths)[np.arange(len(own)), axis]


def _levels(entry: Entry) -> tuple[_Levels | None, float | None]:
    """Those of its floors, if they are known; and its height, if only by its storeys."""
    if entry.building:
        levels = tuple(accumulate(storey.height for storey in entry.building.storeys))
        return levels, levels[-1]
    if entry.storeys is None:
        return None, None
    usual = entry.storey_height or USUAL_HEIGHT
    levels = _regular(entry.storeys, entry.ground_height or usual, usual)
    return levels if entry.storey_height else None, levels[-1]


@lru_cache(maxsize=4096)
def _regular(storeys: int, ground: float, usual: float) -> _Levels:
    return tuple(ground + usual * number for number in range(storeys))


@lru_cache(maxsize=65536)
def _misaligned(first: _Levels, second: _Levels) -> bool:
    return any(
        level < others[-1] and min(abs(level - other) for other in others) > _ALIGNED + 1e-9
        for own, others in ((first, second), (second, first))
        for level in own
    )


@lru_cache(maxsize=4096)
def _setback(zone: Zone, height: float) -> float:
    found = setback_without_analysis("2004", zone, Step("H", height, LENGTH))
    assert found is not None
    return found


class Surroundings(NamedTuple):
    neighbours: tuple[Neighbour, ...]
    corner: bool
    overlaps: int  # how many other rows share its ground
    overlapping: tuple[str, ...]  # the names of the first of them


def _pairs(shapes: np.ndarray, leaders: Indices, overlaps: Overlaps) -> Iterator[_Pair]:
    """Yield the rows that face each other, and add to `overlaps` those that share ground.

    Every row meets only the leader of each other outline.
    """
    corners = shapely.get_coordinates(shapely.oriented_envelope(shapes)).reshape(-1, 5, 2)[:, :4]
    leading = np.unique(leaders)
    tree = shapely.STRtree(shapes[leading])
    for start in range(0, len(shapes), _AT_ONCE):
        bounds = shapely.bounds(shapes[start : start + _AT_ONCE])
        own, other = tree.query(shapely.box(*(bounds + _FARTHEST * np.array([-1, -1, 1, 1])).T))
        own, other = own + start, leading[other]
        wanted = np.where(leaders[own] == own, own < other, leaders[own] != other)
        own, other = own[wanted], other[wanted]
        first, side = _facing(corners, own, other)
        second, opposite = _facing(corners, other, own)
        # Outlines can overlap only where their rectangles do, which is far quicker to tell.
        deep = np.flatnonzero(np.minimum(first, second).min(axis=1) > PARTY_WALL)
        shared, stacked = sharing(shapes[own[deep]], shapes[other[deep]])
        for index, is_stacked in zip(deep[shared].tolist(), stacked[shared].tolist(), strict=True):
            overlaps.add(int(own[index]), int(other[index]), stacked=is_stacked)
        facing = np.minimum(first.max(axis=1), second.max(axis=1)) >= _FACING
        facing[deep[stacked]] = False
        pairs = np.array([own, other, side, opposite])[:, facing]
        gaps = shapely.distance(shapes[pairs[0]], shapes[pairs[1]]).round(3)
        yield from zip(*pairs.tolist(), gaps.tolist(), strict=True)


def _margin(neighbour: Neighbour) -> float:
    return neighbour.gap - (neighbour.required_gap or 0)


def _one_of_each(near: dict[int, Neighbour], overlaps: Overlaps) -> tuple[Neighbour, ...]:
    """A tower and its podium are one neighbour: whichever lacks most of its gap."""
    kept = near
    if overlaps.has_stacks:
        kept = {}
        for leader in sorted(near, key=lambda each: _margin(near[each])):
            if kept.keys().isdisjoint(overlaps.stacked_with(leader)):
                kept[leader] = near[leader]
    return tuple(sorted(kept.values(), key=lambda each: each.id))


def find(entries: Sequence[Entry]) -> dict[Entry, Surroundings]:
    """Return the surroundings of each entry that has a footprint."""
    drawn = [each for each in entries if each.footprint is not None]
    if not drawn:
        return {}
    shapes = _in_metres([each.footprint for each in drawn if each.footprint is not None])
    levels, heights = zip(*map(_levels, drawn), strict=True)
    zones = [
        each.zone or (design_zone(None, each.site_period) if each.site_period else None)
        for each in drawn
    ]
    leaders = leaders_of(shapes, np.array([height or 0 for height in heights]))
    leader_of = leaders.tolist()
    overlaps, sides = Overlaps(leader_of), [0] * len(drawn)
    near: list[dict[int, Neighbour]] = [{} for _ in drawn]  # by the leader of their outline
    for a, b, of_a, of_b, gap in _pairs(shapes, leaders, overlaps):
        required, one, two = None, zones[a], zones[b]
        if heights[a] and heights[b] and one and two:
            lower = min(heights[a], heights[b])
            required = _setback(one, lower) + _setback(two, lower)
        if gap > max(_NEAR, required or 0):
            continue
        uneven = _misaligned(levels[a], levels[b]) if levels[a] and levels[b] else None
        for own, other, side in ((a, b, of_a), (b, a, of_b)):
            found = Neighbour(drawn[other].id, gap, required, uneven)
            known = near[own].setdefault(leader_of[other], found)
            if known is not found and _margin(found) < _margin(known):
                near[own][leader_of[other]] = found
            sides[own] |= 1 << side
    surroundings = {}
    for row, entry in enumerate(drawn):
        count, partners = overlaps.partners(row, _NAMED)
        names = tuple(drawn[each].id for each in partners)
        beside = _one_of_each(near[row], overlaps)
        surroundings[entry] = Surroundings(beside, sides[row] in _CORNERS, count, names)
    return surroundings
