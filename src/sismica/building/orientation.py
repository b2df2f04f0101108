"""The axes along which a building's walls run, and the building turned onto them."""

from dataclasses import astuple, replace
from math import cos, pi, radians, sin

import numpy as np
import shapely

from sismica.building.geometry import Point, Segment
from sismica.building.model import Building
from sismica.building.settings import Box, Springs, Supplied
from sismica.building.storey import Storey

_SAME_WAY = radians(1)


def wall_angle(building: Building) -> float:
    """From X to the nearer of the two square directions that hold the most length of wall."""
    spans = [
        w.drawn or w.span for s in building.storeys for w in s.walls_that_are("infill", "bearing")
    ]
    ways = np.array([span.direction for span in spans])
    angles = np.arctan2(ways[:, 1], ways[:, 0]) % (pi / 2)
    # Three quarter turns side by side, so that a window may cross their seams.
    repeated = np.concatenate([angles - pi / 2, angles, angles + pi / 2])
    order = np.argsort(repeated)
    repeated, lengths = repeated[order], np.tile([span.length for span in spans], 3)[order]
    passed = np.concatenate([[0.0], np.cumsum(lengths)])
    low, high = (passed[np.searchsorted(repeated, angles + side * _SAME_WAY)] for side in (-1, 1))
    best = (high - low).argmax()
    # The median, so that one wall typed a little askew turns nothing.
    median = repeated[np.searchsorted(passed, (low[best] + high[best]) / 2) - 1]
    angle = float((median + pi / 4) % (pi / 2) - pi / 4)
    return angle if abs(angle) > 1e-9 else 0.0


def turn(point: Point, angle: float) -> Point:
    """Anticlockwise about the origin. Rounding gives back the figures that were typed."""
    if not angle:
        return point
    (x, y), c, s = point, cos(angle), sin(angle)
    return round(c * x - s * y, 10), round(s * x + c * y, 10)


def turned(building: Building, angle: float) -> Building:
    """Only its storeys turn."""
    if not angle:
        return building
    return replace(building, storeys=tuple(_turned(storey, angle) for storey in building.storeys))


def with_y_as_x(building: Building) -> Building:
    """Turned a quarter, so that what acted along Y acts along X."""
    (tilt_x, tilt_y), supplied, foundation = (
        building.nonlinear.tilt,
        building.supplied,
        building.foundation,
    )
    return replace(
        turned(building, -pi / 2),
        systems=building.systems[::-1],
        supplied=Supplied(supplied.floor_weights, supplied.directions[::-1]),
        nonlinear=replace(building.nonlinear, tilt=(tilt_y, -tilt_x)),
        foundation=foundation and replace(foundation, support=_swapped(foundation.support)),
    )


def _swapped(support: Springs | Box) -> Springs | Box:
    if isinstance(support, Springs):
        return Springs(*(pair[::-1] for pair in astuple(support)))
    piles = support.piles
    return Box(
        support.plan[::-1], piles and replace(piles, count=piles.count[::-1], span=piles.span[::-1])
    )


def _turned(storey: Storey, angle: float) -> Storey:
    def span(old: Segment) -> Segment:
        return Segment(turn(old.start, angle), turn(old.end, angle))

    def polygon(old: shapely.Polygon) -> shapely.Polygon:
        return shapely.Polygon([turn((x, y), angle) for x, y in old.exterior.coords])

    slab = storey.slab
    return replace(
        storey,
        slab=replace(
            slab, outline=polygon(slab.outline), openings=tuple(map(polygon, slab.openings))
        ),
        columns=tuple(
            replace(c, at=turn(c.at, angle), angle=c.angle + angle) for c in storey.columns
        ),
        beams=tuple(replace(beam, span=span(beam.span)) for beam in storey.beams),
        walls=tuple(
            replace(w, span=span(w.span), drawn=w.drawn and span(w.drawn)) for w in storey.walls
        ),
        loads=tuple(replace(load, span=span(load.span)) for load in storey.loads),
        mass_centre=storey.mass_centre and turn(storey.mass_centre, angle),
    )
