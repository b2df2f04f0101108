"""A map layer as a table with a shape for each row, in degrees of WGS 84."""

import json
import re
import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import shapely

from sismica.errors import InputError, at, missing_extra
from sismica.formats.inventory.shapes import Shape, parsed_shapes
from sismica.formats.limits import CELLS, LARGE_TABLE, LARGEST_LAYER, ROWS, require_at_most
from sismica.formats.tables import Row, Table
from sismica.formats.text import decode, fold, read_bytes, unreadable
from sismica.formats.workbook import cell_text
from sismica.language import msg
from sismica.units import tidy

GEOJSON = (".geojson", ".json")
_SIGNATURES = {".gpkg": b"SQLite format 3", ".shp": b"\0\0\x27\x0a"}
LAYERS = (*GEOJSON, *_SIGNATURES)


@dataclass(frozen=True, slots=True, eq=False)
class Layer:
    table: Table
    shapes: Sequence[Shape] = ()  # the row of line n has the nth
    parts: tuple[str, ...] = ()  # the other files that were read


def table_of(path: Path, rows: Sequence[Mapping[str, object]]) -> Table:
    """Of rows that name their values. Its titles stand in line 0."""
    titles = list(dict.fromkeys(key for row in rows for key in row))
    _require_size(len(rows), len(titles), path)
    return _table(path, titles, (map(row.get, titles) for row in rows))


def _require_size(rows: int, columns: int, path: Path) -> None:
    require_at_most(rows, LARGE_TABLE.lines, ROWS, path)
    require_at_most(rows * columns, LARGE_TABLE.cells, CELLS, path)


def _table(path: Path, titles: Iterable[str], rows: Iterable[Iterable[object]]) -> Table:
    listed = (Row(line, tuple(map(_text, row))) for line, row in enumerate(rows, 1))
    return Table(str(path), (Row(0, tuple(map(_text, titles))), *listed), decimal_comma=False)


def _text(value: object) -> str:
    if value is None or value != value:
        return ""
    # JSON may escape half a character, which could never be written out again.
    return tidy(cell_text(value)).encode(errors="replace").decode()


def read_layer(path: Path) -> Layer:
    return _geojson(path) if path.suffix.lower() in GEOJSON else _through_gdal(path)


def _geojson(path: Path) -> Layer:
    text = decode(read_bytes(path, LARGE_TABLE.bytes), path)
    require_at_most(text.count('"Feature"'), LARGE_TABLE.lines, ROWS, path)
    try:
        whole = json.loads(text)
        features = [whole] if whole["type"] == "Feature" else whole["features"]
        rows = [dict(each.get("properties") or {}) for each in features]
        if not {"id", "clave"} & set(map(fold, {key for row in rows for key in row})):
            rows = [row | {"id": each.get("id")} for row, each in zip(rows, features, strict=True)]
        texts = [
            json.dumps(each["geometry"]) if each.get("geometry") else None for each in features
        ]
        system = str(((whole.get("crs") or {}).get("properties") or {}).get("name", "4326"))
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
        problem = msg("This is no collection of GeoJSON features ({cause}).", cause=error)
        raise InputError(at(path, problem)) from None
    shapes: Sequence[Shape] = texts
    if not re.search(r"(\b4326|CRS84)$", system):
        moved = _in_degrees(parsed_shapes(texts), system, path)
        shapes = [text if each is None else each for each, text in zip(moved, texts, strict=True)]
    return Layer(table_of(path, rows), shapes)


def _through_gdal(path: Path) -> Layer:
    try:
        import pyogrio
        from pyogrio.raw import read
    except ImportError:
        raise missing_extra("gis") from None

    extension = path.suffix.lower()
    # GDAL goes by content, and some of its formats point at other files or at the network.
    if not read_bytes(path, LARGEST_LAYER).startswith(_SIGNATURES[extension]):
        raise InputError(at(path, msg("Its content is not what its extension says.")))
    fields = [path.with_suffix(suffix) for suffix in (".dbf", ".DBF") if extension == ".shp"]
    parts = [file for file in fields if file.is_file()][:1]
    for file in parts:
        read_bytes(file, LARGEST_LAYER)  # for its limit and its digest: GDAL reads its fields
    try:
        with warnings.catch_warnings(action="ignore"):
            names = [name for name, kind in pyogrio.list_layers(path.resolve()) if kind]
            if len(names) != 1:
                problem = msg("It must have one layer, and has {count}.", count=len(names))
                raise InputError(at(path, problem))
            info = pyogrio.read_info(path.resolve(), layer=names[0], force_feature_count=True)
            _require_size(info["features"], len(info["fields"]), path)
            meta, _, shapes, columns = read(path.resolve(), layer=names[0], force_2d=True)
    except (RuntimeError, UnicodeError) as error:
        raise unreadable(path, error) from None
    except UnboundLocalError:  # how pyogrio 0.13 fails on a system of coordinates not in UTF-8
        problem = msg("This is not text that can be read. Save it as UTF-8.")
        raise InputError(at(path.with_suffix(".prj"), problem)) from None
    if not meta["crs"]:
        raise InputError(at(path, msg("It names no system of coordinates. Keep its .prj with it.")))
    rows = zip(*(each.tolist() for each in columns), strict=True) if columns else [()] * len(shapes)
    moved = _in_degrees(shapely.from_wkb(shapes, on_invalid="fix"), meta["crs"], path)
    return Layer(_table(path, meta["fields"], rows), moved, tuple(map(str, parts)))


def _in_degrees(shapes: np.ndarray, system: str, path: Path) -> list[Shape]:
    try:
        from pyproj import Transformer
    except ImportError:
        raise missing_extra("gis") from None

    try:
        move = Transformer.from_crs(system, "EPSG:4326", always_xy=True).transform
    except RuntimeError as error:
        raise unreadable(path, error) from None
    return list(shapely.transform(shapes, lambda points: np.column_stack(move(*points.T))))
