"""A building's or a zone's shape, checked and mended."""

import re
from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from sismica.language import Message, msg

Shape = BaseGeometry | str | None  # text is a shape still to be read

# None of ours is a collection, and one nested deeply enough would overflow the stack of GEOS.
_NESTED = re.compile(r"collection\b|\[(?:\s*\[){4}", re.IGNORECASE)
_KINDS = [shapely.GeometryType[name] for name in ("POINT", "POLYGON", "MULTIPOLYGON")]
_OTHER_KIND = msg("Its shape is no point or polygon, in GeoJSON or WKT.")
_NOT_DEGREES = msg("Its shape must be in degrees of longitude and latitude.")
NO_AREA = msg("Its outline encloses no area.")


def parsed_shapes(given: Sequence[Shape]) -> np.ndarray:
    """From GeoJSON or well-known text, all at once. None where it is neither."""
    shapes = np.array(given, dtype=object)
    texts = [i for i, each in enumerate(given) if isinstance(each, str)]
    typed, shapes[texts] = shapes[texts], None
    typed[[bool(_NESTED.search(text)) for text in typed]] = ""
    is_json = np.array([text.startswith("{") for text in typed], dtype=bool)
    with np.errstate(all="ignore"):
        typed[is_json] = shapely.from_geojson(typed[is_json], on_invalid="ignore")
        typed[~is_json] = shapely.from_wkt(typed[~is_json], on_invalid="ignore")
    shapes[texts] = typed
    return shapes


def checked_shapes(given: Sequence[Shape]) -> tuple[np.ndarray, dict[int, Message]]:
    """With the problem of each that has one. An outline that crosses itself is mended."""
    shapes, problems = parsed_shapes(given), dict[int, Message]()

    def refuse(which: np.ndarray, problem: Message) -> None:
        for index in np.flatnonzero(which).tolist():
            problems.setdefault(index, problem)
        shapes[which] = None

    refuse(~np.isin(shapely.get_type_id(shapes), _KINDS), _OTHER_KIND)
    refuse(~(np.abs(shapely.bounds(shapes)).max(axis=1) <= 180), _NOT_DEGREES)
    crossed = ~shapely.is_valid(shapes)
    shapes[crossed] = shapely.make_valid(shapes[crossed], method="structure", keep_collapsed=False)
    is_point = shapely.get_type_id(shapes) == shapely.GeometryType.POINT
    refuse(shapely.is_empty(shapes) | (~is_point & (shapely.area(shapes) < 1e-14)), NO_AREA)
    return shapes, problems
