"""An inventory's rows. A cell that cannot be read is unknown, and its row keeps its place."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from math import prod
from pathlib import Path, PurePath
from typing import Any

import shapely
import tomlkit

from sismica.building.model import Building
from sismica.city.entries import Entry
from sismica.errors import InputError
from sismica.formats.building_file.reader import building_from, read_building
from sismica.formats.inventory.cells import BLANK, LATITUDES, LONGITUDES, UNKNOWN
from sismica.formats.inventory.columns import Column, Layout, layout_of
from sismica.formats.inventory.exposure import read_exposure
from sismica.formats.inventory.layers import Layer
from sismica.formats.inventory.shapes import WIDEST, Shape, checked_shapes
from sismica.formats.inventory.sources import open_file, read_layer
from sismica.formats.inventory.structures import frame_in
from sismica.formats.inventory.titles import AREA, OF_BUILDINGS, TITLES, keys_among
from sismica.formats.limits import LARGE_TABLE, ROWS, require_at_most
from sismica.formats.tables import UNTITLED, Row
from sismica.formats.text import beside
from sismica.language import Message, msg, some
from sismica.units import is_grouped
from sismica.unused import gathering_unused, note_unused

_LONGEST_TEXT = 300
_AT_ONCE = 5000  # rows, which then stay in the processor's cache
_ABROAD = msg("It lies outside Mexico. The longitude comes first, and is negative.")
_TOO_WIDE = msg("It is over a kilometre wide, and so no one building's.")
_MERGED = msg("Its cell is merged with one above, and that amount counts only in the first row.")
_TOO_LONG = msg("It is too long. An open quote may have joined several rows.")
_OF_A_FRAME = ("bays", "bays_y", "bay", "column", "ground_height", "storey_height", "soft")
_TOTAL = re.compile(r"(?:gran |grand |sub)?total(?:es|s| general)?:?|suma:?", re.IGNORECASE)


@dataclass(frozen=True, slots=True, eq=False)
class Origin:
    """Where the rows of an inventory came from."""

    files: tuple[str, ...]
    columns: tuple[tuple[str, str, str], ...]  # the key, the title and the file of each one read
    factors: tuple[str, ...]  # the keys that multiply a cost to give a value
    warnings: tuple[Message, ...]


def from_description(description: dict[str, Any]) -> Building:
    with gathering_unused():  # no user wrote these keys
        return building_from(tomlkit.dumps(description), Path(description["name"]))


def read_inventory(
    path: Path, mapping: Mapping[str, str | int], layer_name: str | None = None
) -> tuple[list[Entry], Origin]:
    layers, factors, files = _layers(path, layer_name)

    @cache
    def drawn(name: str) -> Building:
        return read_building(beside(path.parent, name))

    entries: list[Entry] = []
    columns: list[tuple[str, str, str]] = []
    warnings: list[Message] = []
    for layer in layers:
        layout = layout_of(layer, mapping, TITLES | AREA if "area" in factors else TITLES)
        require_at_most(len(entries) + len(layout.rows), LARGE_TABLE.lines, ROWS, path)
        entries += _entries(layer, layout, drawn, factors)
        columns += ((c.key, c.title, PurePath(layer.table.name).name) for c in layout.columns)
        warnings += (*layer.warnings, *layout.warnings)
    if (totals := [e for e in entries if _is_total(e)]) and len(totals) < len(entries):
        entries = [entry for entry in entries if not _is_total(entry)]
        lines = some(entry.line for entry in totals)
        warnings.append(msg("These lines hold totals, and were left out: {lines}.", lines=lines))
    for entry in entries:
        if entry.building:
            _from_drawings(entry, entry.building)
    counts = Counter(each.id for each in entries)
    for entry in (each for each in entries if counts[each.id] > 1):
        entry.notes += (msg('Another row is also named "{name}".', name=entry.id),)
    files += tuple(file for each in entries if each.building for file in each.building.files)
    read = tuple(dict.fromkeys((str(path), *files)))
    return entries, Origin(read, tuple(columns), factors, tuple(dict.fromkeys(warnings)))


def _layers(
    path: Path, name: str | None
) -> tuple[Iterable[Layer], tuple[str, ...], tuple[str, ...]]:
    """Return the tables, the keys that multiply their costs, and the other files that are read."""
    if (file := open_file(path)).format != "exposure":
        layer = read_layer(file, lambda titles: bool(keys_among(titles) & OF_BUILDINGS), name)
        return [layer], (), layer.parts
    if name:
        note_unused("option", "layer", msg("An exposure model has no layers."))
    exposure = read_exposure(path)
    return exposure.layers, exposure.factors, exposure.files


def _is_total(entry: Entry) -> bool:
    return entry.soft is None and entry.year is None and bool(_TOTAL.fullmatch(entry.id))


def _entries(
    layer: Layer, layout: Layout, drawn: Callable[[str], Building], factors: Sequence[str]
) -> Iterable[Entry]:
    valued = [each.index for each in layout.columns if each.key == "value" and layer.table.copied]
    for start in range(0, len(layout.rows), _AT_ONCE):
        own: list[tuple[Entry, Shape]] = []
        for typed in layout.rows[start : start + _AT_ONCE]:
            row = _rejoined(typed, layout) if layer.table.delimiter == "," else typed
            if layout.width is not None and len(row.cells) > layout.width:
                own.append((_spoilt(row, layout.columns, len(row.cells) - layout.width), None))
            else:
                shape = layer.shapes[row.line - 1] if layer.shapes else None
                entry, shape = _entry(row, layout.columns, shape, drawn, factors)
                own.append((entry, shape))
                if not factors and any((row.line, index) in layer.table.copied for index in valued):
                    entry.value, entry.unread = None, (*entry.unread, ("value", _MERGED))
        _place([(entry, shape) for entry, shape in own if shape is not None])
        yield from (entry for entry, _ in own)


def _rejoined(row: Row, layout: Layout) -> Row:
    """Mend a row whose only extra cells are the thousands of a value typed without quotes."""
    if layout.width is None or (extra := len(row.cells) - layout.width) <= 0:
        return row
    for start in (each.index for each in layout.columns if each.key == "value"):
        end = start + extra + 1
        value = ",".join(row.cells[start:end])
        if is_grouped(value) and not is_grouped(f"{value},{row.cell(end)}"):
            return Row(row.line, (*row.cells[:start], value, *row.cells[end:]))
    return row


def _spoilt(row: Row, columns: Sequence[Column], extra: int) -> Entry:
    """No cell can be trusted, but one that may declare a soft storey still puts it on the list."""
    entry = Entry(str(row.line), row.line, spoilt=UNTITLED)
    for column in columns:
        if column.key == "id":
            entry.id = row.cell(column.index)[:_LONGEST_TEXT] or entry.id
        elif column.key == "soft":
            for text in row.cells[column.index : column.index + extra + 1]:
                with suppress(InputError):
                    entry.soft = entry.soft or bool(column.read(text))
    return entry


def _entry(
    row: Row,
    columns: Sequence[Column],
    shape: Shape,
    drawn: Callable[[str], Building],
    factors: Sequence[str],
) -> tuple[Entry, Shape]:
    entry = Entry(str(row.line), row.line)
    unread: list[tuple[str, Message]] = []
    values: dict[str, Any] = {}
    for column in columns:
        key, text = column.key, row.cell(column.index)
        # A structure that is said to be unknown is not taken for a frame, as a blank one is.
        if text.lower() in (BLANK if key == "structure" else UNKNOWN):
            continue
        try:
            if key == "footprint":
                shape = str(column.read(text))
            elif key == "structure":
                entry.structure = text[:_LONGEST_TEXT]
            elif len(text) > _LONGEST_TEXT:
                raise InputError(_TOO_LONG)
            elif key == "file":
                entry.building = drawn(text)
            else:
                values[key] = column.read(text)
        except InputError as error:
            unread += ((key, each) for each in error.problems)
    if factors and "value" in values:
        if missing := [key for key in factors if key not in values]:
            unread.append(("value", _together("value", missing[0])))
        values["value"] = None if missing else prod(values[key] for key in ("value", *factors))
    for key in values.keys() & TITLES.keys():
        setattr(entry, key, values[key])
    if (entry.longitude is None) != (entry.latitude is None):
        key = "longitude" if entry.longitude is None else "latitude"
        entry.longitude = entry.latitude = None
        if key not in dict(unread):
            unread.append((key, _together("longitude", "latitude")))
    if entry.structure and not entry.building:
        entry.frame = frame_in(entry.structure)
    entry.unread = tuple(unread)
    return entry, shape


def _together(first: str, second: str) -> Message:
    return msg("{first} and {second} go together.", first=first, second=second)


def _place(shaped: Sequence[tuple[Entry, Shape]]) -> None:
    shapes, problems = checked_shapes([shape for _, shape in shaped])
    for index, (west, south, east, north) in enumerate(shapely.bounds(shapes).tolist()):
        entry, x, y = shaped[index][0], (west + east) / 2, (south + north) / 2
        if not (LONGITUDES[0] <= x <= LONGITUDES[1] and LATITUDES[0] <= y <= LATITUDES[1]):
            entry.unread += (("footprint", problems.get(index, _ABROAD)),)
        elif max(east - west, north - south) > WIDEST:
            entry.unread += (("footprint", _TOO_WIDE),)
        else:
            entry.footprint = shapes[index] if east > west else None
            if entry.longitude is None:
                entry.longitude, entry.latitude = round(x, 7), round(y, 7)


def _from_drawings(entry: Entry, building: Building) -> None:
    """The file describes the structure; the row, if it says so, where it stands."""
    site = building.site
    own = {"storeys": len(building.storeys), "year": building.year}
    stated: dict[str, object] = {**own, "zone": site.zone, "site_period": site.period}
    replaced = [key for key in (*_OF_A_FRAME, "structure") if getattr(entry, key) is not None]
    for key, value in stated.items():
        if value:
            replaced += [key] * (getattr(entry, key) not in (None, value))
            setattr(entry, key, value)
    if replaced:
        note = msg("Its building file is used in place of its {names}.", names=tuple(replaced))
        entry.notes += (note,)
    if entry.value is None and building.risk:
        entry.value = building.risk.value
    if entry.longitude is None and site.longitude and site.latitude:
        entry.longitude, entry.latitude = site.longitude, site.latitude
