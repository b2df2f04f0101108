"""Who stands against whom, from footprints."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate

import numpy as np
import shapely

from sismica.arrays import Floats, Indices
from sismica.building.settings import Zone
from sismica.city.archetype import USUAL_HEIGHT, design_zone
from sismica.city.entries import Entry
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
_NEAR, _FARTHEST, _FACING, _ALIGNED = 1.0, 5.0, 1.0, 0.3  # m
_AT_ONCE = 50_000
# The sides are ahead, behind, left and right, one bit each.
_CORNERS = (0b0101, 0b0110, 0b1001, 0b1010)

_Levels = tuple[float, ...]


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
    """The length over which each other rectangle faces its own, and the side that it is on."""
    edges = corners[own][:, [1, 3]] - corners[own][:, :1]
    lengths = np.linalg.norm(edges, axis=2)
    seen = np.einsum("pcx,pax->pac", corners[other] - corners[own][:, :1], edges)
    low, high = seen.min(axis=2) / lengths, seen.max(axis=2) / lengths
    overlaps = np.minimum(high, lengths) - np.maximum(low, 0)
    axis = overlaps.argmin(axis=1)
    return overlaps.max(axis=1), 2 * axis + (low + high > lengths)[np.arange(len(own)), axis]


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


def find(entries: Sequence[Entry]) -> dict[Entry, tuple[tuple[Neighbour, ...], bool]]:
    """For each entry with a footprint, its neighbours and whether it is on a corner."""
    drawn = [each for each in entries if each.footprint is not None]
    if not drawn:
        return {}
    shapes = _in_metres([each.footprint for each in drawn if each.footprint is not None])
    corners = shapely.get_coordinates(shapely.oriented_envelope(shapes)).reshape(-1, 5, 2)[:, :4]
    levels, heights = zip(*map(_levels, drawn), strict=True)
    zones = [
        each.zone or (design_zone(None, each.site_period) if each.site_period else None)
        for each in drawn
    ]
    tree, sides = shapely.STRtree(shapes), np.zeros(len(drawn), dtype=int)
    found: list[list[Neighbour]] = [[] for _ in drawn]
    for start in range(0, len(drawn), _AT_ONCE):
        bounds = shapely.bounds(shapes[start : start + _AT_ONCE])
        own, other = tree.query(shapely.box(*(bounds + _FARTHEST * np.array([-1, -1, 1, 1])).T))
        own, other = np.array([own + start, other])[:, own + start < other]
        (first, side), (second, opposite) = (
            _facing(corners, own, other),
            _facing(corners, other, own),
        )
        pairs = np.array([own, other, side, opposite])[:, np.minimum(first, second) >= _FACING]
        # A cadastre repeats a plot's outline for each of its accounts.
        pairs = pairs[:, ~shapely.equals_exact(shapes[pairs[0]], shapes[pairs[1]], 0.01)]
        gaps = shapely.distance(shapes[pairs[0]], shapes[pairs[1]]).round(3)
        for (a, b, of_a, of_b), gap in zip(pairs.T.tolist(), gaps.tolist(), strict=True):
            required, one, two = None, zones[a], zones[b]
            if heights[a] and heights[b] and one and two:
                lower = min(heights[a], heights[b])
                required = _setback(one, lower) + _setback(two, lower)
            if gap <= max(_NEAR, required or 0):
                uneven = _misaligned(levels[a], levels[b]) if levels[a] and levels[b] else None
                found[a].append(Neighbour(drawn[b].id, gap, required, uneven))
                found[b].append(Neighbour(drawn[a].id, gap, required, uneven))
                sides[a] |= 1 << of_a
                sides[b] |= 1 << of_b
    return {
        entry: (tuple(sorted(own, key=lambda each: each.id)), side in _CORNERS)
        for entry, own, side in zip(drawn, found, sides.tolist(), strict=True)
    }
