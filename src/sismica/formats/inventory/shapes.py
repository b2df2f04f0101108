"""A building's or a zone's shape, checked and mended."""

import re
from collections.abc import Callable, Sequence

import numpy as np
import shapely
from shapely import GeometryType
from shapely.geometry.base import BaseGeometry

from sismica.language import Message, msg

Shape = BaseGeometry | str | None  # text is a shape still to be read

# Shapes that are nested deeply enough would overflow the stack of GEOS.
_NESTED = re.compile(r"\[(?:\s*\[){4}|(?:collection\b.*?){4}", re.IGNORECASE | re.DOTALL)
_BINARY = re.compile(r"0[01](?:[0-9a-fA-F]{2}){20,}")  # as PostGIS exports a shape
_BINARY_COLLECTIONS = re.compile(r"0[4-7]0000[0-9a-f]0|0000000[4-7]", re.IGNORECASE)
_MOST_BINARY_COLLECTIONS = 200
_SYSTEM = re.compile(r"SRID=(?:4326|6365);", re.IGNORECASE)  # WGS 84, and Mexico's ITRF2008
_KINDS = [GeometryType.POINT, GeometryType.POLYGON, GeometryType.MULTIPOLYGON]
_OTHER_KIND = msg("Its shape is no point or polygon, in GeoJSON or WKT.")
_NOT_DEGREES = msg("Its shape must be in degrees of longitude and latitude.")
NO_AREA = msg("Its outline encloses no area.")
WIDEST = 0.01  # degrees, or about a kilometre: no one building is wider


def parsed_shapes(given: Sequence[Shape]) -> np.ndarray:
    """From GeoJSON, well-known text or its binary form, all at once. None where it is none."""
    shapes = np.array(given, dtype=object)
    texts = [i for i, each in enumerate(given) if isinstance(each, str)]
    typed, shapes[texts] = np.array(list(map(_safe, shapes[texts])), dtype=object), None
    is_json = np.array([text.startswith("{") for text in typed], dtype=bool)
    is_binary = np.array([bool(_BINARY.fullmatch(text)) for text in typed], dtype=bool)
    is_text = ~is_json & ~is_binary
    with np.errstate(all="ignore"):
        typed[is_json] = shapely.from_geojson(typed[is_json], on_invalid="ignore")
        typed[is_binary] = _without_curves(shapely.from_wkb, typed[is_binary])
        typed[is_text] = _without_curves(shapely.from_wkt, typed[is_text])
    shapes[texts] = typed
    return shapes


def _safe(text: str) -> str:
    if text.startswith("0"):
        return text if len(_BINARY_COLLECTIONS.findall(text)) <= _MOST_BINARY_COLLECTIONS else ""
    return "" if _NESTED.search(text) else _SYSTEM.sub("", text, count=1)


def _without_curves(parse: Callable[..., np.ndarray], texts: np.ndarray) -> np.ndarray:
    """Shapely refuses a whole array for one shape with arcs, which is then left out alone."""
    try:
        return parse(texts, on_invalid="fix")  # which closes an open ring
    except NotImplementedError:
        if len(texts) == 1:
            return np.array([None])
        return np.concatenate([_without_curves(parse, half) for half in np.array_split(texts, 2)])


def _plain(shape: BaseGeometry) -> BaseGeometry | None:
    """Return the outline that a collection or a closed line stands for, or else its point."""
    parts = shapely.get_parts(shape)
    for _ in range(4):
        parts = shapely.get_parts(parts)
    if not (np.abs(shapely.get_coordinates(parts)) <= 180).all():
        return shapely.Point(360, 360)  # which is then refused as not being in degrees
    kinds = shapely.get_type_id(parts)
    rings = parts[shapely.is_closed(parts) & (shapely.get_num_points(parts) > 3)]
    enclosed = [shapely.Polygon(shapely.get_coordinates(ring)) for ring in rings]
    if polygons := [*parts[kinds == GeometryType.POLYGON], *enclosed]:
        return shapely.MultiPolygon(polygons) if polygons[1:] else polygons[0]
    points = shapely.get_coordinates(parts[kinds == GeometryType.POINT])
    if len(points) and np.ptp(points, axis=0).max() <= WIDEST:
        return shapely.Point(points.mean(axis=0))
    return None


def checked_shapes(given: Sequence[Shape]) -> tuple[np.ndarray, dict[int, Message]]:
    """With the problem of each that has one. An outline that crosses itself is mended."""
    shapes, problems = parsed_shapes(given), dict[int, Message]()

    def refuse(which: np.ndarray, problem: Message) -> None:
        for index in np.flatnonzero(which).tolist():
            problems.setdefault(index, problem)
        shapes[which] = None

    for index in np.flatnonzero(~np.isin(shapely.get_type_id(shapes), [*_KINDS, -1])).tolist():
        shapes[index] = _plain(shapes[index])
    refuse(shapely.is_missing(shapes), _OTHER_KIND)
    refuse(shapely.is_empty(shapes), NO_AREA)
    refuse(~(np.abs(shapely.bounds(shapes)).max(axis=1) <= 180), _NOT_DEGREES)
    raised = shapely.has_z(shapes)
    shapes[raised] = shapely.force_2d(shapes[raised])
    crossed = ~shapely.is_valid(shapes)
    shapes[crossed] = shapely.make_valid(shapes[crossed], method="structure", keep_collapsed=False)
    is_point = shapely.get_type_id(shapes) == GeometryType.POINT
    refuse(shapely.is_empty(shapes) | (~is_point & (shapely.area(shapes) < 1e-14)), NO_AREA)
    return shapes, problems
