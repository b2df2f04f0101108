"""Maps of zones and of site periods."""

from pathlib import Path

import numpy as np

from sismica.city.sites import PeriodGrid, Region
from sismica.errors import InputError, at, located
from sismica.formats.inventory.columns import SITE_PERIODS, TITLES, zone_of
from sismica.formats.inventory.layers import LAYERS, read_layer, shape_of
from sismica.formats.text import decode, read_bytes
from sismica.formats.titled import find_columns
from sismica.language import msg
from sismica.units import TIME, parse_number, require_plausible

_BLANK = 1.7e38


def read_regions(path: Path) -> list[Region]:
    if path.suffix.lower() not in LAYERS:
        problem = msg("The extension picks the format. Use one of: {names}.", names=LAYERS)
        raise InputError(at(path, problem))
    layer, keys = read_layer(path), ("zone", "site_period")
    header, *rows = layer.table.rows
    if not (columns := find_columns(header, {key: TITLES[key] for key in keys})):
        raise InputError(at(path, msg("Its polygons need a field zone or site_period.")))
    regions = []
    for row, shape in zip(rows, layer.shapes, strict=True):
        zone, period = (row.cell(columns[key][0]) if key in columns else "" for key in keys)
        with located(layer.table.place(row)):
            regions.append(
                Region(
                    shape_of("" if shape is None else shape),
                    zone_of(zone) if zone else None,
                    require_plausible(parse_number(period), TIME, *SITE_PERIODS, period)
                    if period
                    else None,
                )
            )
    return regions


def read_grid(path: Path) -> PeriodGrid:
    """A text grid of Surfer, in degrees and seconds. Its rows run from the south."""
    content = read_bytes(path)
    words = [] if content.startswith((b"DSBB", b"DSRB")) else decode(content, path).split()
    problem = msg("This is no whole Surfer text grid (DSAA) in degrees.")
    try:
        across, up = int(words[1]), int(words[2])
        west, east, south, north, _, _ = map(float, words[3:9])
        periods = np.array(words[9:], dtype=float).reshape(up, across)
    except (ValueError, IndexError):
        raise InputError(at(path, problem)) from None
    in_degrees = -180 <= west < east <= 180 and -90 <= south < north <= 90
    if words[0] != "DSAA" or min(across, up) < 2 or not in_degrees:
        raise InputError(at(path, problem))
    periods[periods > _BLANK] = np.nan
    with located(path):
        known = periods[~np.isnan(periods)]
        for extreme in (known.min(initial=1), known.max(initial=1)):
            require_plausible(float(extreme), TIME, *SITE_PERIODS, f"{extreme:g}")
    return PeriodGrid(np.linspace(west, east, across), np.linspace(south, north, up), periods)
