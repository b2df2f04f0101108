"""Every part of a floor bears on its nearest support: the 45° rule, for any plan."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from sismica.arrays import Floats, Indices
from sismica.building.geometry import Segment, lines_of

_SPACING = 0.25  # m between the stations that stand for a line


@dataclass(frozen=True, slots=True, eq=False)
class Stations:
    """Loads at points along the supports."""

    support: Indices
    distance: Floats  # from the support's start
    amount: Floats


def shares_along(segment: Segment) -> Floats:
    """The middles of equal pieces, as shares of the length; a point has one."""
    count = max(8, ceil(segment.length / _SPACING - 1e-6)) if segment.length else 1
    return (np.arange(count, dtype=float) + 0.5) / count


def _points(segments: Sequence[Segment]) -> tuple[Indices, Floats, Floats]:
    """The segment, the share of its length and the coordinates of every station."""
    shares = [shares_along(segment) for segment in segments]
    owner = np.repeat(np.arange(len(segments)), [len(each) for each in shares])
    share = np.concatenate(shares)
    start, end = (
        np.array([getattr(s, name) for s in segments])[owner] for name in ("start", "end")
    )
    return owner, share, start + share[:, None] * (end - start)


def slab_areas(surface: BaseGeometry, supports: Sequence[Segment]) -> Stations:
    """The area that each station carries. A column is a support whose ends coincide."""
    owner, share, points = _points(supports)
    lengths = np.array([support.length for support in supports])
    if len(points) == 1:
        return Stations(owner, np.zeros(1), np.array([surface.area]))
    # Working about the centroid, in whole micrometres, keeps ties between stations exact.
    origin = np.array(surface.centroid.coords[0])
    slab = shapely.transform(surface, lambda xy: (xy - origin) * 1e6)
    sites, site_of, twins = np.unique(
        np.round((points - origin) * 1e6), axis=0, return_inverse=True, return_counts=True
    )
    diagram = shapely.voronoi_polygons(shapely.multipoints(sites), extend_to=slab, ordered=True)
    cells = shapely.make_valid(shapely.get_parts(diagram))
    shapely.prepare(slab)
    cut = ~shapely.contains(slab, cells)
    cells[cut] = shapely.intersection(cells[cut], slab)
    areas = shapely.area(cells) / 1e12 / twins
    return Stations(owner, share * lengths[owner], areas[site_of.ravel()])


def carried(loads: Sequence[tuple[Segment, float]], supports: Sequence[Segment]) -> Stations:
    """Line or point loads, each with its whole weight, moved onto the nearest supports."""
    if not loads:
        return Stations(np.zeros(0, dtype=np.intp), np.zeros(0), np.zeros(0))
    owner, _, xy = _points([span for span, _ in loads])
    weight = (np.array([whole for _, whole in loads]) / np.bincount(owner))[owner]
    points = np.asarray(shapely.points(xy))
    shapes = lines_of(supports)
    posts = shapely.length(shapes) == 0
    shapes[posts] = shapely.get_point(shapes[posts], 0)
    tree = shapely.STRtree(shapes)
    (nearest, _), gap = tree.query_nearest(points, return_distance=True, all_matches=False)
    # Supports that are equally near share the load.
    point, support = tree.query(points[nearest], "dwithin", gap + 1e-6)
    start = np.array([s.start for s in supports])[support]
    chord = np.array([s.end for s in supports])[support] - start
    length = np.linalg.norm(chord, axis=1)
    along = ((xy[point] - start) * chord).sum(axis=1) / np.maximum(length, 1e-12)
    return Stations(support, np.clip(along, 0, length), weight[point] / np.bincount(point)[point])
