"""Gravity loads, from each slab to its walls and down through the walls below."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from sismica.arrays import Floats
from sismica.building.framing import Framing
from sismica.building.geometry import TOLERANCE, Point, Segment, lines_of, points_on
from sismica.building.storey import Storey
from sismica.building.tributary import carried, slab_areas
from sismica.building.weights import beam_weight
from sismica.codes.loads import GRAVITY_FACTORS
from sismica.language import msg
from sismica.methods.masonry.panels import Panel
from sismica.trace import Assumption

DESCENT = Assumption(
    "choice",
    msg(
        "Each part of a slab bears on its nearest support. A wall bears on the parallel walls "
        "under it, wholly if they hold a third of its length. Otherwise its load adds to no shear "
        "strength, and is spread over the storey below for the axial check."
    ),
    "walls.tributary_area, bears_on",
)
_LEAST_SEAT = 1 / 3 - 1e-9


@dataclass(frozen=True, slots=True)
class Seat:
    """What a wall stands on: shares of its load, by the index of a panel of the storey below."""

    shares: dict[int, float]

    @property
    def held(self) -> float:
        return min(1.0, round(sum(self.shares.values()), 9))


@dataclass(frozen=True, slots=True, eq=False)
class StoreyLoads:
    """The arrays run over the storey's panels, and then over its columns."""

    areas: Floats
    own: Floats  # dead and instantaneous live load, from this storey alone
    axial: Floats  # the same, with what bears on it
    factored: Floats  # dead and maximum live load, with their factors
    seats: tuple[Seat, ...]  # of the panels
    weight: float  # with the whole of the storey's walls and columns
    centre: Point


def descend(
    storeys: Sequence[Storey], panels: Sequence[Sequence[Panel]]
) -> tuple[StoreyLoads, ...]:
    found: list[StoreyLoads] = []
    for index in reversed(range(len(storeys))):
        storey, own = storeys[index], panels[index]
        supports = _Supports(storey, own)
        areas = supports.areas()
        above = panels[index + 1] if found else ()
        dead, instantaneous, maximum = supports.loads(areas, [p for p in above if not p.is_bearing])
        axial, factored = (
            dead + instantaneous,
            GRAVITY_FACTORS[0] * dead + GRAVITY_FACTORS[1] * maximum,
        )
        if found:
            supports.add_from_above(storeys[index + 1], above, found[-1], areas, axial, factored)
        seats = _seats(own, panels[index - 1]) if index else (Seat({}),) * len(own)
        weight, centre = _weight(storey, own, float(areas.sum()))
        found.append(
            StoreyLoads(areas, dead + instantaneous, axial, factored, seats, weight, centre)
        )
    return tuple(reversed(found))


class _Supports:
    """The bearing walls and the columns of a storey."""

    def __init__(self, storey: Storey, panels: Sequence[Panel]) -> None:
        self.storey, self.panels, self.count = storey, panels, len(panels) + len(storey.columns)
        bearing = [index for index, panel in enumerate(panels) if panel.is_bearing]
        self.index = np.array([*bearing, *range(len(panels), self.count)], dtype=np.intp)
        self.walls = [panels[index].span for index in bearing]
        self.spans = self.walls + [Segment(column.at, column.at) for column in storey.columns]

    def _nearest(self, loads: Sequence[tuple[Segment, float]]) -> Floats:
        stations = carried(loads, self.spans)
        return np.bincount(self.index[stations.support], stations.amount, self.count).astype(float)

    def _by_their_ends(self, loads: Sequence[tuple[Segment, float]]) -> Floats:
        return self._nearest(
            [(Segment(p, p), whole / 2) for s, whole in loads for p in (s.start, s.end)]
        )

    def areas(self) -> Floats:
        """Typed areas stand, and the other supports share what is left of the slab."""
        surface = self.storey.slab.surface
        areas, open_share = np.zeros(self.count), np.zeros(self.count)
        open_share[self.index] = 1
        for index, panel in enumerate(self.panels):
            if typed := [part for part in panel.parts if part.tributary_area is not None]:
                areas[index] = sum(part.tributary_area or 0 for part in typed)
                open_share[index] -= sum(p.span.length for p in typed) / sum(
                    p.span.length for p in panel.parts
                )
        if not open_share.any():
            return areas
        middles = {beam.span.at(0.5): beam.span for beam in self.storey.beams}
        on_walls = set[Point]().union(*points_on(self.walls, middles))
        beams = [span for middle, span in middles.items() if middle not in on_walls]
        stations = slab_areas(surface, self.spans + beams)
        each = np.bincount(stations.support, stations.amount, len(self.spans) + len(beams))
        derived = self._by_their_ends(
            list(zip(beams, each[len(self.spans) :].tolist(), strict=True))
        )
        derived[self.index] += each[: len(self.spans)]
        derived *= open_share
        if (open_share[self.index] < 1).any():
            derived *= max(surface.area - areas.sum(), 0) / max(derived.sum(), 1e-12)
        return areas + derived

    def loads(self, areas: Floats, resting: Sequence[Panel]) -> tuple[Floats, Floats, Floats]:
        """Dead, instantaneous and maximum live load, with the walls `resting` on the slab."""
        storey, framing = self.storey, Framing(self.storey)
        standing = [panel.weight * panel.is_bearing for panel in self.panels]
        standing += (column.section.weight * storey.height for column in storey.columns)
        dead = storey.dead * areas + standing
        dead += self._by_their_ends(
            [(beam.span, beam_weight(beam, framing)) for beam in storey.beams]
        )
        dead += self._nearest(
            [(load.span, load.dead) for load in storey.loads]
            + [(p.span, p.weight) for p in resting]
        )
        live = self._nearest([(load.span, load.live) for load in storey.loads])
        return dead, storey.live.instantaneous * areas + live, storey.live.maximum * areas + live

    def add_from_above(
        self,
        storey: Storey,
        panels: Sequence[Panel],
        loads: StoreyLoads,
        areas: Floats,
        axial: Floats,
        factored: Floats,
    ) -> None:
        adrift = 0.0
        for upper, seat in enumerate(loads.seats):
            for lower, share in seat.shares.items():
                axial[lower] += share * loads.axial[upper]
                factored[lower] += share * loads.factored[upper]
            adrift += (1 - seat.held) * loads.factored[upper]
        shares = areas if areas.any() else np.bincount(self.index, minlength=self.count)
        factored += adrift * shares / shares.sum()
        feet = [Segment(column.at, column.at) for column in storey.columns]
        for here, above in ((axial, loads.axial), (factored, loads.factored)):
            here += self._nearest(list(zip(feet, above[len(panels) :].tolist(), strict=True)))


def _seats(panels: Sequence[Panel], below: Sequence[Panel]) -> tuple[Seat, ...]:
    shared: list[dict[int, float]] = [{} for _ in panels]
    reach = [panel.section.thickness / 2 + TOLERANCE / 2 for panel in panels]
    tree = shapely.STRtree(lines_of([panel.span for panel in below]))
    for upper, lower in tree.query(lines_of([p.span for p in panels]), "dwithin", reach).T.tolist():
        length = panels[upper].span.shared_length(below[lower].span)
        if below[lower].is_bearing and length > 2.5 * TOLERANCE:
            shared[upper][lower] = length
    by_name = {
        part.name: index for index, p in enumerate(below) if p.is_bearing for part in p.parts
    }
    seats = []
    for panel, lengths in zip(panels, shared, strict=True):
        whole = panel.span.length
        if typed := [part.bears_on for part in panel.parts if part.bears_on is not None]:
            named = [by_name[name] for names in typed for name in names]
            # Walls that are named but not all under it share its load by their own lengths.
            under = all(index in lengths for index in named)
            lengths = {index: lengths[index] if under else below[index].length for index in named}
        if typed or sum(lengths.values()) >= _LEAST_SEAT * whole:
            whole = sum(lengths.values())
        seats.append(
            Seat({i: length / whole for i, length in sorted(lengths.items()) if panel.is_bearing})
        )
    return tuple(seats)


def _weight(storey: Storey, panels: Sequence[Panel], area: float) -> tuple[float, Point]:
    framing = Framing(storey)
    x, y = storey.slab.surface.centroid.coords[0]
    items = [(area * (storey.dead + storey.live.instantaneous), (x, y))]
    items += ((panel.weight, panel.span.at(0.5)) for panel in panels)
    items += ((column.section.weight * storey.height, column.at) for column in storey.columns)
    items += ((beam_weight(beam, framing), beam.span.at(0.5)) for beam in storey.beams)
    items += ((load.dead + load.live, load.span.at(0.5)) for load in storey.loads)
    weights = np.array([weight for weight, _ in items])
    x, y = (weights @ np.array([place for _, place in items]) / weights.sum()).tolist()
    return float(weights.sum()), storey.mass_centre or (x, y)
