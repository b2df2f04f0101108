"""A ranked inventory as a map layer: flat fields in SI units, and each building's shape."""

import io
import json
from dataclasses import fields

import numpy as np
import shapely

from sismica.city.results import Governing, Inventory, Listed
from sismica.formats.results import FORMAT
from sismica.units import Display
from sismica.version import __version__

_OWN = (
    *("id", "line", "rank", "outcome", "category", "screen", "longitude", "latitude", "year"),
    *("storeys", "zone", "site_period", "corner", "misaligned", "value", "annual_loss"),
    *("credible", "overlaps"),
)
_GOVERNING = tuple(each.name for each in fields(Governing))
_TEXTS = ("id", "outcome", "category", "screen", "zone", "direction", "component", "notes")
_WHOLE = ("line", "rank", "year", "storeys", "mechanism", "neighbours", "overlaps")
_FLAGS = ("corner", "misaligned", "weak_literal", "weak_lenient", "credible")


def _fields(row: Listed, display: Display) -> dict[str, object]:
    found = {key: getattr(row, key) for key in _OWN}
    found |= {key: getattr(row.governing, key, None) for key in _GOVERNING}
    tightest = row.tightest
    found |= {
        "neighbours": None if row.neighbours is None else len(row.neighbours),
        "gap": tightest and tightest.gap,
        "required_gap": tightest and tightest.required_gap,
        "notes": " ".join(map(display, row.notes)),
    }
    return {key: None if value == np.inf else value for key, value in found.items()}


def _shapes(result: Inventory) -> np.ndarray:
    points = [
        shapely.Point(row.longitude, row.latitude or 0)
        if row.footprint is None and row.longitude is not None
        else row.footprint
        for row in result.buildings
    ]
    return np.asarray(shapely.orient_polygons(np.array(points, dtype=object)))


def to_geojson(result: Inventory, display: Display) -> bytes:
    shapes, display = shapely.to_geojson(_shapes(result)), Display(display.lang, "si")
    features = ",\n".join(
        f'{{"type": "Feature", "geometry": {shape or "null"}, '
        f'"properties": {json.dumps(_fields(row, display), allow_nan=False)}}}'
        for row, shape in zip(result.buildings, shapes, strict=True)
    )
    head = f'"type": "FeatureCollection", "format": {FORMAT}, "sismica": "{__version__}"'
    return f'{{{head}, "features": [\n{features}\n]}}\n'.encode()


def to_geopackage(result: Inventory, display: Display) -> bytes:
    from pyogrio.raw import write

    rows = [_fields(row, Display(display.lang, "si")) for row in result.buildings]
    columns, masks, stream = [], [], io.BytesIO()
    for key in rows[0]:
        kind = (
            object if key in _TEXTS else int if key in _WHOLE else bool if key in _FLAGS else float
        )
        masks.append(np.array([row[key] is None for row in rows]))
        values = [display(row[key] or "") if kind is object else row[key] or 0 for row in rows]
        columns.append(np.array(values, kind))
    write(
        stream,
        shapely.to_wkb(_shapes(result)),
        columns,
        list(rows[0]),
        field_mask=masks,
        layer="buildings",
        driver="GPKG",
        geometry_type="Unknown",
        crs="EPSG:4326",
        layer_metadata={"format": str(FORMAT), "sismica": __version__},
    )
    return stream.getvalue()
