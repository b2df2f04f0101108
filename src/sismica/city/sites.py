"""Zones and site periods, looked up on the user's own maps."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import get_args

import numpy as np
import shapely

from sismica.arrays import Floats
from sismica.building.settings import Zone
from sismica.city.entries import Entry


@dataclass(frozen=True, slots=True, eq=False)
class Region:
    outline: shapely.Geometry
    zone: Zone | None
    site_period: float | None


@dataclass(frozen=True, slots=True, eq=False)
class PeriodGrid:
    longitudes: Floats
    latitudes: Floats
    periods: Floats  # (latitudes, longitudes), with NaN for a blank


def locate(
    entries: Sequence[Entry], regions: Sequence[Region], grid: PeriodGrid | None
) -> set[Region | PeriodGrid]:
    """Fill in what the rows lack, and return the regions and the grid that gave something.

    A row's own value comes first, then the grid's, and then the softest region's.
    """
    used: set[Region | PeriodGrid] = set()
    placed = [each for each in entries if each.longitude is not None]
    places = np.array([(each.longitude, each.latitude) for each in placed]).reshape(-1, 2)
    if grid:
        from scipy.interpolate import RegularGridInterpolator

        read = RegularGridInterpolator(
            (grid.latitudes, grid.longitudes), grid.periods, bounds_error=False
        )
        for entry, period in zip(placed, read(places[:, ::-1]).round(3).tolist(), strict=True):
            if entry.site_period is None and period > 0:
                entry.site_period = period
                used.add(grid)
    if regions:
        order = (None, *get_args(Zone))
        ordered = sorted(regions, key=lambda r: (-order.index(r.zone), -(r.site_period or 0)))
        tree = shapely.STRtree(np.asarray(shapely.points(places)))
        inside = tree.query([each.outline for each in ordered], predicate="intersects")
        for region, index in inside.T.tolist():
            entry = placed[index]
            before = entry.zone, entry.site_period
            entry.zone = entry.zone or ordered[region].zone
            entry.site_period = entry.site_period or ordered[region].site_period
            if (entry.zone, entry.site_period) != before:
                used.add(ordered[region])
    return used
