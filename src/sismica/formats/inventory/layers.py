"""A map layer as a table with a shape for each row, in degrees of WGS 84."""

import json
import re
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from sismica.errors import InputError, at, missing_extra
from sismica.formats.tables import Row, Table
from sismica.formats.text import LARGEST_FILE, decode, fold, read_bytes
from sismica.language import msg

GEOJSON = (".geojson", ".json")
_SIGNATURES = {".gpkg": b"SQLite format 3", ".shp": b"\0\0\x27\x0a"}
LAYERS = (*GEOJSON, *_SIGNATURES)

Shape = BaseGeometry | str | None  # text is a shape still to be read


@dataclass(frozen=True, slots=True, eq=False)
class Layer:
    table: Table
    shapes: Sequence[Shape] = ()  # the row of line n has the nth


def as_table(path: Path, titles: Iterable[str], rows: Iterable[Iterable[object]]) -> Table:
    listed = (Row(line, tuple(map(_text, row))) for line, row in enumerate(rows, 1))
    return Table(str(path), (Row(0, tuple(titles)), *listed), decimal_comma=False)


def _text(value: object) -> str:
    if value is None or value != value:
        return ""
    return str(int(value) if isinstance(value, float) and value.is_integer() else value).strip()


def read_layer(path: Path) -> Layer:
    return _geojson(path) if path.suffix.lower() in GEOJSON else _through_gdal(path)


def _geojson(path: Path) -> Layer:
    text = decode(read_bytes(path, 20 * LARGEST_FILE), path)
    try:
        whole = json.loads(text)
        features = [whole] if whole["type"] == "Feature" else whole["features"]
        rows = [dict(each.get("properties") or {}) for each in features]
        if not {"id", "clave"} & set(map(fold, {key for row in rows for key in row})):
            rows = [row | {"id": each.get("id")} for row, each in zip(rows, features, strict=True)]
        shapes: list[Shape] = [
            json.dumps(each["geometry"]) if each.get("geometry") else None for each in features
        ]
        system = str(((whole.get("crs") or {}).get("properties") or {}).get("name", "4326"))
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
        problem = msg("This is no collection of GeoJSON features ({cause}).", cause=error)
        raise InputError(at(path, problem)) from None
    if not re.search(r"(\b4326|CRS84)$", system):
        read = shapely.from_geojson(np.array(shapes, dtype=object), on_invalid="ignore")
        moved = _in_degrees(read, system, path)
        shapes = [text if each is None else each for each, text in zip(moved, shapes, strict=True)]
    titles = list(dict.fromkeys(key for row in rows for key in row))
    return Layer(as_table(path, titles, (map(row.get, titles) for row in rows)), shapes)


def _through_gdal(path: Path) -> Layer:
    try:
        import pyogrio
        from pyogrio.raw import read
    except ImportError:
        raise missing_extra("gis") from None

    # GDAL goes by content, and some of its formats point at other files or at the network.
    if not read_bytes(path, 50 * LARGEST_FILE).startswith(_SIGNATURES[path.suffix.lower()]):
        raise InputError(at(path, msg("Its content is not what its extension says.")))
    try:
        names = [name for name, kind in pyogrio.list_layers(path.resolve()) if kind]
        if len(names) != 1:
            raise InputError(
                at(path, msg("It must have one layer, and has {count}.", count=len(names)))
            )
        with warnings.catch_warnings(action="ignore"):
            meta, _, shapes, columns = read(path.resolve(), layer=names[0], force_2d=True)
    except (RuntimeError, UnicodeError) as error:
        raise InputError(at(path, msg("The file cannot be read ({cause}).", cause=error))) from None
    if not meta["crs"]:
        raise InputError(at(path, msg("It names no system of coordinates. Keep its .prj with it.")))
    rows = zip(*(each.tolist() for each in columns), strict=True) if columns else [()] * len(shapes)
    moved = _in_degrees(shapely.from_wkb(shapes, on_invalid="fix"), meta["crs"], path)
    return Layer(as_table(path, meta["fields"], rows), moved)


def _in_degrees(shapes: np.ndarray, system: str, path: Path) -> list[Shape]:
    try:
        from pyproj import Transformer
    except ImportError:
        raise missing_extra("gis") from None

    try:
        move = Transformer.from_crs(system, "EPSG:4326", always_xy=True).transform
    except RuntimeError as error:
        raise InputError(at(path, msg("The file cannot be read ({cause}).", cause=error))) from None
    return list(shapely.transform(shapes, lambda points: np.column_stack(move(*points.T))))


def shape_of(given: BaseGeometry | str) -> BaseGeometry:
    """From GeoJSON or well-known text. An outline that crosses itself is mended."""
    shape: BaseGeometry | None = None
    if not isinstance(given, str):
        shape = given
    elif given.count("GEOMETRYCOLLECTION") < 2 and "[[[[[" not in given:
        read = shapely.from_geojson if given.startswith("{") else shapely.from_wkt
        with np.errstate(invalid="ignore"):
            shape = read(given, on_invalid="ignore")
    if shape is None or shape.geom_type not in ("Point", "Polygon", "MultiPolygon"):
        raise InputError(msg("Its shape is no point or polygon, in GeoJSON or WKT."))
    if not np.abs(shape.bounds).max() <= 180:
        raise InputError(msg("Its shape must be in degrees of longitude and latitude."))
    if not shape.is_valid:
        shape = shapely.make_valid(shape, method="structure", keep_collapsed=False)
    if shape.is_empty or (shape.geom_type != "Point" and shape.area < 1e-14):
        raise InputError(msg("Its outline encloses no area."))
    return shape
