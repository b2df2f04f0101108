"""Footprints that share ground: a repeated row, the flats of a building, a tower on its podium."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import chain, islice

import numpy as np
import shapely

from sismica.arrays import Flags, Floats, Indices

PARTY_WALL = 0.3  # m: two outlines may both take in a wall this thick, or be drawn this roughly
_ALIKE = 0.8  # the share of the larger outline that two versions of one outline have in common
_STACKED = 0.5  # the share of the smaller outline that puts it on top of the other
_CELL = 2.0  # m


def leaders_of(shapes: np.ndarray, heights: Floats) -> Indices:
    """Return, for each outline in metres, the tallest row that has nearly the same outline.

    A row is compared only with the leaders of the cell that holds its middle, so that the work is
    in proportion to the number of rows however many share one outline.
    """
    bounds, areas = shapely.bounds(shapes), shapely.area(shapes)
    east, north = np.floor((bounds[:, :2] + bounds[:, 2:]) / 2 / _CELL).astype(np.int64).T
    cells = east * 2**31 + north
    leaders, waiting = np.arange(len(shapes)), np.argsort(-heights, kind="stable")
    while waiting.size:
        _, firsts, cell_of = np.unique(cells[waiting], return_index=True, return_inverse=True)
        tallest = waiting[firsts][cell_of]
        rows, tallest = waiting[waiting != tallest], tallest[waiting != tallest]
        alike = shapely.equals_exact(shapes[rows], shapes[tallest], 0.01)
        own, other = rows[~alike], tallest[~alike]
        shared = shapely.area(shapely.intersection(shapes[own], shapes[other]))
        alike[~alike] = shared >= _ALIKE * np.maximum(areas[own], areas[other])
        leaders[rows[alike]], waiting = tallest[alike], rows[~alike]
    return leaders


def sharing(first: np.ndarray, second: np.ndarray) -> tuple[Flags, Flags]:
    """Say which pairs of outlines share more than a party wall, and which are one on the other."""
    shared = shapely.intersection(first, second)
    smaller = np.minimum(shapely.area(first), shapely.area(second))
    areas = shapely.area(shared)
    stacked = areas >= _STACKED * smaller
    # A large area for its perimeter settles most pairs, and shrinking the rest is slow.
    thick = stacked | (areas > PARTY_WALL * shapely.length(shared))
    thick[~thick] = ~shapely.is_empty(shapely.buffer(shared[~thick], -PARTY_WALL / 2, quad_segs=1))
    return thick, stacked


class Overlaps:
    """Which rows share ground. The rows of one outline are held together, under their leader."""

    def __init__(self, leaders: Sequence[int]) -> None:
        self._leaders = leaders
        self._followers: dict[int, list[int]] = defaultdict(list)
        for row, leader in enumerate(leaders):
            if row != leader:
                self._followers[leader].append(row)
        # For each row, the leaders of the other outlines that it overlaps.
        self._overlapped: dict[int, set[int]] = defaultdict(set)
        self._stacks: dict[int, set[int]] = defaultdict(set)

    def add(self, first: int, second: int, *, stacked: bool) -> None:
        for own, other in ((first, second), (second, first)):
            self._overlapped[own].add(self._leaders[other])
            if stacked:
                self._stacks[self._leaders[own]].add(self._leaders[other])

    @property
    def has_stacks(self) -> bool:
        return bool(self._stacks)

    def stacked_with(self, leader: int) -> set[int]:
        """Return the leaders of the outlines that stand on this one, or under it."""
        return self._stacks.get(leader, set())

    def partners(self, row: int, most: int) -> tuple[int, list[int]]:
        """Return how many other rows share ground with a row, and the first `most` of them."""
        own = self._leaders[row]
        if own not in self._followers and row not in self._overlapped:
            return 0, []
        leaders = [own, *sorted(self._overlapped.get(row, ()))]
        count = sum(1 + len(self._followers.get(leader, ())) for leader in leaders) - 1
        rows = (each for top in leaders for each in chain([top], self._followers.get(top, ())))
        return count, list(islice((each for each in rows if each != row), most))
