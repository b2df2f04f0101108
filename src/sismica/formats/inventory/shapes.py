"""A building's or a zone's shape, checked and mended."""

import re

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from sismica.errors import InputError
from sismica.language import msg

Shape = BaseGeometry | str | None  # text is a shape still to be read

# None of ours is a collection, and one nested deeply enough would overflow the stack of GEOS.
_NESTED = re.compile(r"collection\b|\[(?:\s*\[){4}", re.IGNORECASE)


def parsed_shape(text: str) -> BaseGeometry | None:
    """From GeoJSON or well-known text."""
    if _NESTED.search(text):
        return None
    read = shapely.from_geojson if text.startswith("{") else shapely.from_wkt
    with np.errstate(all="ignore"):
        return read(text, on_invalid="ignore")


def shape_of(given: BaseGeometry | str) -> BaseGeometry:
    """An outline that crosses itself is mended."""
    shape = parsed_shape(given) if isinstance(given, str) else given
    if shape is None or shape.geom_type not in ("Point", "Polygon", "MultiPolygon"):
        raise InputError(msg("Its shape is no point or polygon, in GeoJSON or WKT."))
    if not np.abs(shape.bounds).max() <= 180:
        raise InputError(msg("Its shape must be in degrees of longitude and latitude."))
    if not shape.is_valid:
        shape = shapely.make_valid(shape, method="structure", keep_collapsed=False)
    if shape.is_empty or (shape.geom_type != "Point" and shape.area < 1e-14):
        raise InputError(msg("Its outline encloses no area."))
    return shape
