"""An inventory's rows. A bad one keeps its place, with its reasons."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import shapely
import tomlkit

from sismica.building.model import Building
from sismica.city.entries import Entry
from sismica.errors import InputError, at
from sismica.formats.building_file.reader import building_from, read_building
from sismica.formats.inventory.columns import LATITUDES, LONGITUDES, Column, columns_of
from sismica.formats.inventory.exposure import read_exposure
from sismica.formats.inventory.layers import LAYERS, Layer, Shape, read_layer, shape_of
from sismica.formats.tables import UNTITLED, Row, read_table
from sismica.formats.text import LARGEST_FILE, read_bytes
from sismica.language import Message, msg

_UNKNOWN = {"", "-", "?", "na", "n/a", "nd", "n/d", "s/d", "null"}
_LONGEST_TEXT = 300
_WIDEST = 0.01  # degrees: about a kilometre


def from_description(description: dict[str, Any]) -> Building:
    return building_from(tomlkit.dumps(description), Path(description["name"]))


def read_inventory(
    path: Path, mapping: Mapping[str, str | int]
) -> tuple[list[Entry], tuple[str, ...]]:
    """With every file that it read."""
    files: tuple[str, ...] = ()
    if path.suffix.lower() in LAYERS:
        layer = read_layer(path)
        if path.suffix.lower() == ".shp" and path.with_suffix(".dbf").is_file():
            files = (str(path.with_suffix(".dbf")),)
            read_bytes(Path(files[0]), 50 * LARGEST_FILE)  # for its digest: GDAL read its fields
    elif path.suffix.lower() == ".xml":
        table, files = read_exposure(path)
        layer = Layer(table)
    else:
        layer = Layer(read_table(path, large=True))
    columns, rows, width = columns_of(layer.table, mapping, titled=not layer.table.rows[0].line)

    @cache
    def drawn(name: str) -> Building:
        return read_building(path.parent / name.replace("\\", "/"))

    entries = [
        _entry(row, columns, width, layer.shapes[row.line - 1] if layer.shapes else None, drawn)
        for row in rows
    ]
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
) -> Entry:
    entry = Entry(str(row.line), row.line)
    if width is not None and len(row.cells) > width:
        names = (row.cell(each.index) for each in columns if each.key == "id")
        return Entry(next(names, "")[:_LONGEST_TEXT] or entry.id, row.line, (UNTITLED,))
    problems: list[Message] = []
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
                setattr(entry, column.key, column.read(text))
        except InputError as error:
            problems += (at(column.key, each) for each in error.problems)
    if (entry.longitude is None) != (entry.latitude is None):
        entry.longitude = entry.latitude = None
        both = msg("{first} and {second} go together.", first="longitude", second="latitude")
        problems = problems or [both]
    if shape is not None:
        try:
            _place(entry, shape_of(shape))
        except InputError as error:
            problems.append(at("footprint", error.problems[0]))
    if entry.building:
        _from_drawings(entry, entry.building)
    entry.problems = tuple(problems)
    return entry


def _place(entry: Entry, shape: shapely.Geometry) -> None:
    west, south, east, north = shapely.bounds(shape).tolist()
    x, y = (west + east) / 2, (south + north) / 2
    if not (LONGITUDES[0] <= x <= LONGITUDES[1] and LATITUDES[0] <= y <= LATITUDES[1]):
        raise InputError(msg("It lies outside Mexico. The longitude comes first, and is negative."))
    if max(east - west, north - south) > _WIDEST:
        raise InputError(msg("It is over a kilometre wide, and so no one building's."))
    entry.footprint = shape if east > west else None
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
