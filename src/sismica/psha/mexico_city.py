"""The built-in model: the sources that matter in the Valley of Mexico, on simple outlines.

Their recurrence parameters are those published with the SeismicHazard toolbox of G. Candia and
others (version 3.0, model of Mexico). The outlines are ours, and too coarse for any other place.
"""

import numpy as np

from sismica.psha.sources import Characteristic, GutenbergRichter, Scenario, Source, Vertex

WEST, EAST, SOUTH, NORTH = -99.45, -98.7, 19.0, 19.9

# The shallow edge of the plate interface: latitude against longitude.
_EDGE = ((-106.0, -104.0, -102.0, -98.5, -95.0), (20.0, 18.4, 17.1, 15.9, 15.2))
_DOWN_DIP = (0.2, 0.65)  # degrees, to its deep edge


def in_the_valley(longitude: float, latitude: float) -> bool:
    return WEST <= longitude <= EAST and SOUTH <= latitude <= NORTH


def _along_the_coast(west: float, east: float) -> tuple[list[Vertex], list[Vertex]]:
    """The shallow edge and the deep one, from the west."""
    places = [west, *(x for x in _EDGE[0] if west < x < east), east]
    shallow = [(x, float(np.interp(x, *_EDGE)), 15.0) for x in places]
    return shallow, [(x + _DOWN_DIP[0], y + _DOWN_DIP[1], 30.0) for x, y, _ in shallow]


def _interface(west: float, east: float) -> tuple[Vertex, ...]:
    shallow, deep = _along_the_coast(west, east)
    return (*shallow, *reversed(deep))


def _slab(west: float, east: float, *inland: tuple[float, float]) -> tuple[Vertex, ...]:
    return (*_along_the_coast(west, east)[1], *((x, y, 100.0) for x, y in inland))


def _crust(*corners: tuple[float, float]) -> tuple[Vertex, ...]:
    return tuple((x, y, 15.0) for x, y in corners)


# Each segment's ends, and the median years between its great earthquakes.
_SEGMENTS = {
    "Brecha de Colima": (-104.5, -103.9, 56.7),
    "Colima": (-103.9, -103.1, 47.5),
    "Michoacán": (-103.1, -101.7, 25.6),
    "Petatlán": (-101.7, -101.0, 52.6),
    "Guerrero": (-101.0, -100.1, 39.7),
    "San Marcos": (-100.1, -99.7, 89.9),
    "Ometepec": (-99.7, -98.2, 26.7),
    "Oaxaca oeste": (-98.2, -97.9, 104.7),
    "Oaxaca 2": (-97.9, -97.4, 77.9),
    "Oaxaca 1": (-97.4, -96.4, 39.4),
    "Oaxaca este": (-96.4, -95.0, 24.8),
}

SOURCES = (
    *(
        Source(
            name,
            "interface",
            Characteristic(1 / years, 7.0, 8.4, 7.5, 0.27),
            _interface(west, east),
        )
        for name, (west, east, years) in _SEGMENTS.items()
    ),
    Source(
        "Guerrero-Michoacán",
        "interface",
        GutenbergRichter(4.792, 4.5, 7.2, 1.547),
        _interface(-104, -99),
    ),
    Source("Oaxaca", "interface", GutenbergRichter(6.717, 4.5, 7.2, 1.847), _interface(-99, -95)),
    Source(
        "Profundidad intermedia oeste",
        "intraslab",
        GutenbergRichter(2.161, 4.5, 7.8, 1.699),
        _slab(-106, -99.2, (-99, 19.1), (-103, 19.3), (-105, 21)),
    ),
    Source(
        "Profundidad intermedia centro",
        "intraslab",
        GutenbergRichter(1.714, 4.5, 7.9, 1.576),
        _slab(-99.2, -95, (-95, 17.3), (-96.5, 18.7), (-99, 19.1)),
    ),
    Source(
        "Eje Volcánico",
        "crustal",
        GutenbergRichter(0.249, 4.5, 7.2, 1.884),
        _crust((-103.5, 18.5), (-96, 18.5), (-96, 20), (-105.5, 21)),
    ),
    Source(
        "Sierra Madre del Sur",
        "crustal",
        GutenbergRichter(1.44, 4.5, 6.5, 1.889),
        _crust((-103, 18.5), (-97, 16), (-93.5, 16), (-95, 18.5)),
    ),
)

# The first three hypocentres are the USGS's and GEM's; the last is a choice within the gap.
SCENARIOS = (
    Scenario("Michoacán 1985", "interface", 8.0, (-102.533, 18.19, 27.9)),
    Scenario("Puebla 2017", "intraslab", 7.1, (-98.489, 18.55, 48.0)),
    Scenario("Acambay 1912", "crustal", 7.0, (-99.8, 19.93, 10.0)),
    Scenario("Brecha de Guerrero", "interface", 8.28, (-100.09, 17.0, 25.0)),
)
