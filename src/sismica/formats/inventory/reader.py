"""An inventory's rows. A bad one keeps its place, with its reasons."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache
from math import prod
from pathlib import Path
from typing import Any

import shapely
import tomlkit

from sismica.building.model import Building
from sismica.city.entries import Entry
from sismica.errors import InputError, at
from sismica.formats.building_file.reader import building_from, read_building
from sismica.formats.inventory.columns import LATITUDES, LONGITUDES, TITLES, Column, columns_of
from sismica.formats.inventory.exposure import read_exposure
from sismica.formats.inventory.layers import LAYERS, Layer, read_layer
from sismica.formats.inventory.shapes import Shape, checked_shapes
from sismica.formats.limits import LARGE_TABLE, ROWS, require_at_most
from sismica.formats.tables import UNTITLED, Row, read_table
from sismica.formats.text import beside
from sismica.language import Message, msg

_UNKNOWN = {"", "-", "?", "na", "n/a", "nd", "n/d", "s/d", "null"}
_LONGEST_TEXT = 300
_WIDEST = 0.01  # degrees: about a kilometre
_AT_ONCE = 5000  # rows, which then stay in the processor's cache
_ABROAD = msg("It lies outside Mexico. The longitude comes first, and is negative.")
_TOO_WIDE = msg("It is over a kilometre wide, and so no one building's.")


def from_description(description: dict[str, Any]) -> Building:
    return building_from(tomlkit.dumps(description), Path(description["name"]))


def read_inventory(
    path: Path, mapping: Mapping[str, str | int]
) -> tuple[list[Entry], tuple[str, ...]]:
    """With every file that it read."""
    layers: Iterable[Layer]
    factors: tuple[str, ...] = ()
    if path.suffix.lower() == ".xml":
        exposure = read_exposure(path)
        layers, factors, files = map(Layer, exposure.tables), exposure.factors, exposure.files
    else:
        is_layer = path.suffix.lower() in LAYERS
        layers = [only := read_layer(path) if is_layer else Layer(read_table(path, LARGE_TABLE))]
        files = only.parts

    @cache
    def drawn(name: str) -> Building:
        return read_building(beside(path.parent, name))

    entries: list[Entry] = []
    titles = (TITLES | {"area": ""}) if "area" in factors else TITLES
    for layer in layers:
        columns, rows, width = columns_of(layer.table, mapping, titles)
        require_at_most(len(entries) + len(rows), LARGE_TABLE.lines, ROWS, path)
        for start in range(0, len(rows), _AT_ONCE):
            own = [
                _entry(
                    row,
                    columns,
                    width,
                    layer.shapes[row.line - 1] if layer.shapes else None,
                    drawn,
                    factors,
                )
                for row in rows[start : start + _AT_ONCE]
            ]
            _place([(entry, shape) for entry, shape in own if shape is not None])
            entries += (entry for entry, _ in own)
    for entry in entries:
        if entry.building:
            _from_drawings(entry, entry.building)
    counts = Counter(each.id for each in entries)
    for entry in (each for each in entries if counts[each.id] > 1):
        entry.notes += (msg('Another row is also named "{name}".', name=entry.id),)
    files += tuple(file for each in entries if each.building for file in each.building.files)
    return entries, tuple(dict.fromkeys((str(path), *files)))


def _entry(
    row: Row,
    columns: Sequence[Column],
    width: int | None,
    shape: Shape,
    drawn: Callable[[str], Building],
    factors: Sequence[str],
) -> tuple[Entry, Shape]:
    entry = Entry(str(row.line), row.line)
    if width is not None and len(row.cells) > width:
        names = (row.cell(each.index) for each in columns if each.key == "id")
        return Entry(next(names, "")[:_LONGEST_TEXT] or entry.id, row.line, (UNTITLED,)), None
    problems: list[Message] = []
    values: dict[str, Any] = {}
    for column in columns:
        text = row.cell(column.index)
        if text.lower() in _UNKNOWN:
            continue
        try:
            if column.key == "footprint":
                shape = text
            elif len(text) > _LONGEST_TEXT:
                raise InputError(msg("It is too long. An open quote may have joined several rows."))
            elif column.key == "file":
                entry.building = drawn(text)
            else:
                values[column.key] = column.read(text)
        except InputError as error:
            problems += (at(column.key, each) for each in error.problems)
    if factors and "value" in values:
        if missing := [key for key in factors if key not in values]:
            both = msg("{first} and {second} go together.", first="value", second=missing[0])
            problems = problems or [both]
        values["value"] = None if missing else prod(values[key] for key in ("value", *factors))
    for key in values.keys() & TITLES.keys():
        setattr(entry, key, values[key])
    if (entry.longitude is None) != (entry.latitude is None):
        entry.longitude = entry.latitude = None
        both = msg("{first} and {second} go together.", first="longitude", second="latitude")
        problems = problems or [both]
    entry.problems = tuple(problems)
    return entry, shape


def _place(shaped: Sequence[tuple[Entry, Shape]]) -> None:
    shapes, problems = checked_shapes([shape for _, shape in shaped])
    for index, (west, south, east, north) in enumerate(shapely.bounds(shapes).tolist()):
        entry, x, y = shaped[index][0], (west + east) / 2, (south + north) / 2
        if not (LONGITUDES[0] <= x <= LONGITUDES[1] and LATITUDES[0] <= y <= LATITUDES[1]):
            entry.problems += (at("footprint", problems.get(index, _ABROAD)),)
        elif max(east - west, north - south) > _WIDEST:
            entry.problems += (at("footprint", _TOO_WIDE),)
        else:
            entry.footprint = shapes[index] if east > west else None
            if entry.longitude is None:
                entry.longitude, entry.latitude = round(x, 7), round(y, 7)


def _from_drawings(entry: Entry, building: Building) -> None:
    """The file describes the structure; the row, if it says so, where it stands."""
    site = building.site
    entry.storeys, entry.year = len(building.storeys), building.year or entry.year
    entry.zone, entry.site_period = site.zone or entry.zone, site.period or entry.site_period
    if entry.value is None and building.risk:
        entry.value = building.risk.value
    if entry.longitude is None and site.longitude and site.latitude:
        entry.longitude, entry.latitude = site.longitude, site.latitude
