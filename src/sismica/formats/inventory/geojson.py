"""GeoJSON, as one collection or with a feature on each line (RFC 7946 and RFC 8142)."""

import json
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from sismica.errors import InputError, at
from sismica.formats.inventory.layers import Layer, in_degrees, table_of
from sismica.formats.inventory.shapes import Shape, parsed_shapes
from sismica.formats.inventory.signatures import not_read
from sismica.formats.inventory.titles import keys_among
from sismica.formats.limits import LARGE_TABLE, ROWS, require_at_most
from sismica.formats.text import decode, fold
from sismica.language import msg

_OF_GEOJSON = {"features", "properties", "geometry", "attributes"}
_QUOTED_NUMBER = re.compile(r'"(-?\d+(?:\.\d+)?)"')  # as a script writes a table's coordinates
_BETWEEN = re.compile(r"[\s\x1e,]*")


def read_geojson(content: bytes, path: Path) -> Layer:
    text = decode(content, path)
    require_at_most(text.count('"Feature"'), LARGE_TABLE.lines, ROWS, path)
    try:
        values = list(_values(text))
        if values and _OF_GEOJSON.isdisjoint(values[0]) and len(keys_among([*values[0]])) > 1:
            return Layer(table_of(path, values))  # plain records, as a portal's service gives them
        features = [feature for value in values for feature in _features(value, path)]
        rows = [dict(each.get("properties") or {}) for each in features]
        numbered = any("id" in each for each in features) and not {"id", "clave"} & {
            fold(key) for key in {key for row in rows for key in row}
        }
        if numbered:
            rows = [row | {"id": each.get("id")} for row, each in zip(rows, features, strict=True)]
        texts = [_shape(each.get("geometry")) for each in features]
        systems = {_system(value) for value in values}
    except InputError:
        raise
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
        problem = msg("This is no collection of GeoJSON features ({cause}).", cause=error)
        raise InputError(at(path, problem)) from None
    if len(systems) > 1:
        raise InputError(at(path, msg("Its features are in several systems of coordinates.")))
    shapes: Sequence[Shape] = texts
    if system := next(iter(systems), None):
        moved = in_degrees(parsed_shapes(texts), system, path)
        shapes = [text if each is None else each for each, text in zip(moved, texts, strict=True)]
    return Layer(table_of(path, rows), shapes, own_titles=("id",) * numbered)


def _values(text: str) -> Iterator[Any]:
    """Yield each JSON value of a text, which may have one, or one after another."""
    decoder, end = json.JSONDecoder(), 0
    while (between := _BETWEEN.match(text, end)) and between.end() < len(text):
        value, end = decoder.raw_decode(text, between.end())
        yield from value if isinstance(value, list) else [value]


def _features(value: Any, path: Path) -> list[Any]:
    if value.get("type") == "Topology":
        raise not_read("TopoJSON", path)
    features = [value] if value.get("type") == "Feature" else value.get("features")
    if features is None:
        raise ValueError("features")
    if any("attributes" in each and "properties" not in each for each in features[:1]):
        raise not_read("Esri JSON", path)
    return list(features)


def _shape(geometry: Any) -> str | None:
    if isinstance(geometry, dict) and "type" in geometry:
        geometry = {"type": geometry["type"]} | geometry  # so that its start tells its kind
    if not geometry:
        return None
    text = json.dumps(geometry)
    return _QUOTED_NUMBER.sub(r"\1", text) if '["' in text else text


def _system(value: Any) -> str | None:
    """Return the name of its system of coordinates, unless that is the usual one."""
    stated = (value.get("crs") or {}).get("properties") or {}
    name = str(stated.get("name") or f"EPSG:{stated.get('code', 4326)}")
    return None if re.search(r"(\b4326|CRS84)$", name) else name
