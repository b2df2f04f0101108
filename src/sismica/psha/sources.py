"""Seismic sources, and the set of events that stands for them."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from math import ceil, floor
from typing import Literal, get_args

import numpy as np
import shapely
from scipy.special import ndtr

from sismica.arrays import Flags, Floats, Indices
from sismica.errors import InputError
from sismica.language import msg
from sismica.psha.ground_motion import rupture_radius

Tectonic = Literal["interface", "intraslab", "crustal"]
TECTONICS: tuple[Tectonic, ...] = get_args(Tectonic)
Vertex = tuple[float, float, float]  # longitude, latitude, and depth in km

REACH = 600.0  # km, beyond which events are dropped
_EARTH = 6371.0
_BIN = 0.1
_MOST_EVENTS = 5_000_000


@dataclass(frozen=True, slots=True)
class GutenbergRichter:
    rate: float  # of magnitudes over the least
    least: float
    greatest: float
    beta: float

    def tail(self, magnitudes: Floats) -> Floats:
        return np.exp(-self.beta * magnitudes)


@dataclass(frozen=True, slots=True)
class Characteristic:
    rate: float
    least: float
    greatest: float
    mean: float
    sigma: float

    def tail(self, magnitudes: Floats) -> Floats:
        return np.asarray(ndtr((self.mean - magnitudes) / self.sigma))


@dataclass(frozen=True, slots=True)
class Source:
    name: str
    tectonic: Tectonic
    law: GutenbergRichter | Characteristic
    vertices: tuple[Vertex, ...]  # one makes a point source


@dataclass(frozen=True, slots=True, eq=False)
class Events:
    """One for each cell and magnitude. `source` and `tectonic` are indices."""

    rate: Floats
    magnitude: Floats
    longitude: Floats
    latitude: Floats
    depth: Floats
    source: Indices
    tectonic: Indices

    def where(self, kept: Flags) -> "Events":
        return Events(*(getattr(self, each.name)[kept] for each in fields(self)))

    def distances(self, longitude: float, latitude: float, *, discs: bool) -> tuple[Floats, Floats]:
        """To the rupture, a level disc or a point, and to the hypocentre; in km."""
        flat = great_circle(self.longitude, self.latitude, longitude, latitude)
        near = np.maximum(flat - rupture_radius(self.magnitude), 0) if discs else flat
        return np.hypot(near, self.depth), np.hypot(flat, self.depth)


@dataclass(frozen=True, slots=True)
class Scenario:
    name: str
    tectonic: Tectonic
    magnitude: float
    place: Vertex


def great_circle(
    longitudes: Floats, latitudes: Floats, longitude: float, latitude: float
) -> Floats:
    """In km."""
    north, east = np.radians(latitudes - latitude), np.radians(longitudes - longitude)
    across = np.cos(np.radians(latitudes)) * np.cos(np.radians(latitude)) * np.sin(east / 2) ** 2
    return np.asarray(2 * _EARTH * np.arcsin(np.sqrt(np.sin(north / 2) ** 2 + across)))


def rates_between(law: GutenbergRichter | Characteristic, low: Floats, high: Floats) -> Floats:
    whole = -np.diff(law.tail(np.array([law.least, law.greatest])))
    over_low, over_high = (law.tail(np.clip(each, law.least, law.greatest)) for each in (low, high))
    return np.asarray(law.rate * (over_low - over_high) / whole)


def magnitude_bins(law: GutenbergRichter | Characteristic) -> tuple[Floats, Floats]:
    """Their centres and their rates."""
    count = ceil((law.greatest - law.least) / _BIN - 1e-6)
    edges = np.minimum(law.least + _BIN * np.arange(count + 1), law.greatest)
    return (edges[:-1] + edges[1:]) / 2, rates_between(law, edges[:-1], edges[1:])


def _cells(source: Source, size: float) -> Floats:
    """Rows of longitude, latitude, depth and weight."""
    corners = np.array(source.vertices)
    if len(corners) == 1:
        return np.array([[*corners[0], 1.0]])
    outline = shapely.make_valid(shapely.Polygon(corners[:, :2]))
    west, south, east, north = outline.bounds
    while True:
        x, y = np.meshgrid(
            *(
                size * (np.arange(floor(low / size), ceil(high / size)) + 0.5)
                for low, high in ((west, east), (south, north))
            )
        )
        if (inside := shapely.contains_xy(outline, x, y)).any():
            break
        size /= 2
    x, y = x[inside], y[inside]
    depths = np.full(len(x), corners[0, 2])
    if np.ptp(corners[:, 2]):
        from scipy.interpolate import LinearNDInterpolator  # slow to import

        depths = LinearNDInterpolator(corners[:, :2], corners[:, 2], corners[:, 2].mean())(x, y)
    weights = np.cos(np.radians(y))
    return np.column_stack([x, y, depths, weights / weights.sum()])


def events_near(
    sources: Sequence[Source], longitude: float, latitude: float, cell: float, reach: float = REACH
) -> Events:
    parts, count = [], 0
    for index, source in enumerate(sources):
        cells, (magnitudes, rates) = _cells(source, cell), magnitude_bins(source.law)
        cells = cells[great_circle(cells[:, 0], cells[:, 1], longitude, latitude) <= reach]
        if (count := count + (size := len(cells) * len(rates))) > _MOST_EVENTS:
            raise InputError(msg("The sources give over 5 million events. Widen hazard.cell."))
        parts.append(
            (
                np.outer(cells[:, 3], rates).ravel(),
                np.tile(magnitudes, len(cells)),
                *np.repeat(cells[:, :3], len(rates), axis=0).T,
                np.full(size, index),
                np.full(size, TECTONICS.index(source.tectonic)),
            )
        )
    return Events(*map(np.concatenate, zip(*parts, strict=True)))


def as_events(scenarios: Sequence[Scenario]) -> Events:
    longitudes, latitudes, depths = np.array([each.place for each in scenarios]).reshape(-1, 3).T
    return Events(
        np.zeros(len(scenarios)),
        np.array([each.magnitude for each in scenarios]),
        longitudes,
        latitudes,
        depths,
        np.arange(len(scenarios)),
        np.array([TECTONICS.index(each.tectonic) for each in scenarios], dtype=np.intp),
    )
