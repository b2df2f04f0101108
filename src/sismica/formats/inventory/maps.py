"""Maps of zones and of site periods."""

import re
from collections.abc import Sequence
from math import nan
from pathlib import Path

import numpy as np

from sismica.arrays import Floats
from sismica.city.sites import PeriodGrid, Region
from sismica.errors import InputError, at, located
from sismica.formats.headings import find_columns, single_columns
from sismica.formats.inventory.cells import SITE_PERIODS, UNKNOWN, zone_of
from sismica.formats.inventory.layers import Layer
from sismica.formats.inventory.shapes import NO_AREA, checked_shapes
from sismica.formats.inventory.sources import open_file, read_layers
from sismica.formats.inventory.titles import (
    OF_BUILDINGS,
    TITLES,
    key_of_cut,
    keys_among,
    likely_key,
)
from sismica.formats.limits import MOST_NODES, require_at_most
from sismica.formats.tables import RowProblems
from sismica.formats.text import decode, read_bytes
from sismica.language import msg
from sismica.units import TIME, parse_number, require_plausible
from sismica.unused import note_unused

_KEYS = ("zone", "site_period")
_BLANK = 1.7e38
_GRID_HEADER = re.compile(r"\s*DSAA\s+(\d{1,9})\s+(\d{1,9})((?:\s+\S+){6})")


def _suits_regions(titles: Sequence[str]) -> int:
    """A layer of buildings may have their zones too, and suits less."""
    keys = keys_among(titles) | set(map(key_of_cut, titles))
    return 0 if keys.isdisjoint(_KEYS) else 1 if keys & OF_BUILDINGS else 2


def _fields(layer: Layer, path: Path) -> dict[str, int]:
    header = layer.table.rows[0]
    with located(path):
        columns = single_columns(find_columns(header, {key: TITLES[key] for key in _KEYS}))
    for index, title in enumerate(header.cells):
        known = likely_key(title)
        key = known[0] if known else key_of_cut(title) if layer.cut_titles else None
        if key in _KEYS:
            columns.setdefault(key, index)
    # Polygons drawn in Google Earth have nothing but their names.
    if not columns and "name" in header.cells:
        columns["zone"] = header.cells.index("name")
    if not (columns and layer.shapes):
        raise InputError(at(path, msg("Its polygons need a field zone or site_period.")))
    for index, title in enumerate(header.cells):
        if index not in columns.values() and title not in layer.own_titles:
            reason = msg("Only the zone and the site period of a map are read.")
            note_unused("column", title, reason, path.name)
    return columns


def read_regions(path: Path) -> list[Region]:
    """Return the polygons of every layer that has zones or site periods."""
    layers = read_layers(open_file(path), _suits_regions)
    return [region for layer in layers for region in _regions(layer, path)]


def _regions(layer: Layer, path: Path) -> list[Region]:
    columns, rows = _fields(layer, path), layer.table.rows[1:]
    regions, problems = [], RowProblems()
    outlines, faults = checked_shapes(layer.shapes)
    for index, (row, outline) in enumerate(zip(rows, outlines, strict=True)):
        cells = (row.cell(columns[key]) if key in columns else "" for key in _KEYS)
        zone, period = ("" if cell.lower() in UNKNOWN else cell for cell in cells)
        with problems.gather(layer.table.place(row)):
            if index in faults or not outline.area:
                raise InputError(faults.get(index, NO_AREA))
            regions.append(Region(outline, zone_of(zone) if zone else None, _period(period)))
    problems.raise_any()
    return regions


def _period(text: str) -> float | None:
    return require_plausible(parse_number(text), TIME, *SITE_PERIODS, text) if text else None


def read_grid(path: Path) -> PeriodGrid:
    """A text grid of Surfer, in degrees and seconds. Its rows run from the south."""
    content = read_bytes(path)
    text = "" if content.startswith((b"DSBB", b"DSRB")) else decode(content, path)
    if not (header := _GRID_HEADER.match(text := text.replace(",", "."))):
        problem = msg("This is no Surfer text grid (DSAA). In Surfer, save it as one.")
        raise InputError(at(path, problem))
    across, up = int(header[1]), int(header[2])
    require_at_most(across * up, MOST_NODES, msg("nodes"), path)
    with located(path):
        west, east, south, north = map(parse_number, header[3].split()[:4])
        if min(across, up) < 2 or not (-180 <= west < east <= 180 and -90 <= south < north <= 90):
            raise InputError(
                msg("The grid needs two nodes or more each way, in degrees from west and south.")
            )
        periods = _nodes(text[header.end() :], across * up).reshape(up, across)
        periods[periods > _BLANK] = np.nan
        known = periods[~np.isnan(periods)]
        for extreme in (known.min(initial=1), known.max(initial=1)):
            require_plausible(float(extreme), TIME, *SITE_PERIODS, f"{extreme:g}")
    return PeriodGrid(np.linspace(west, east, across), np.linspace(south, north, up), periods)


def _nodes(text: str, count: int) -> Floats:
    if len(words := text.split(maxsplit=count)) != count:
        raise InputError(
            msg(
                "This is no whole Surfer grid: it must have the {count} values that it declares.",
                count=count,
            )
        )
    return np.array([nan if word.lower() == "nan" else parse_number(word) for word in words])
