"""A map layer as a table with a shape for each row, in degrees of WGS 84."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import shapely

from sismica.errors import missing_extra
from sismica.formats.inventory.shapes import Shape
from sismica.formats.inventory.titles import keys_among
from sismica.formats.limits import CELLS, LARGE_TABLE, ROWS, require_at_most
from sismica.formats.tables import MOST_TITLE_ROWS, Row, Table
from sismica.formats.text import unreadable
from sismica.formats.workbook import cell_text
from sismica.language import Message
from sismica.units import tidy


@dataclass(frozen=True, slots=True, eq=False)
class Layer:
    table: Table
    shapes: Sequence[Shape] = ()  # the row of line n has the nth
    parts: tuple[str, ...] = ()  # the other files that were read
    warnings: tuple[Message, ...] = ()
    cut_titles: bool = False  # a shapefile keeps only the first ten bytes of each
    own_titles: tuple[str, ...] = ()  # those that the format adds, and not its user
    # For each folded title that an exposure model declares, the fields that it stands for.
    declared: Mapping[str, Sequence[str]] = field(default_factory=dict)


@dataclass(frozen=True, slots=True, eq=False)
class Offer:
    """One of the layers or tables of a file, with enough about it to choose among them."""

    name: str
    titles: Sequence[str]
    shaped: bool
    polygons: bool
    read: Callable[[], Layer]


def offer_of(name: str, layer: Layer) -> Offer:
    """Return the offer of a layer that is already read."""
    titles = layer.table.rows[0].cells
    if not layer.shapes:
        # A dictionary of the fields names them too, but only one in each row.
        top = (row.cells for row in layer.table.rows[:MOST_TITLE_ROWS])
        titles = next((cells for cells in top if len(keys_among(cells)) > 1), ())
    kinds = (
        each[:60] if isinstance(each, str) else each.geom_type
        for each in layer.shapes[:100]
        if each is not None
    )
    polygons = any("Polygon" in kind for kind in kinds)
    return Offer(name, titles, bool(layer.shapes), polygons, lambda: layer)


def table_of(path: Path, rows: Sequence[Mapping[str, object]]) -> Table:
    """Return the table of rows that name their values."""
    titles = list(dict.fromkeys(key for row in rows for key in row))
    require_size(len(rows), len(titles), path)
    return table_under(titles, (map(row.get, titles) for row in rows), path)


def require_size(rows: int, columns: int, path: Path) -> None:
    require_at_most(rows, LARGE_TABLE.lines, ROWS, path)
    require_at_most(rows * columns, LARGE_TABLE.cells, CELLS, path)


def table_under(titles: Iterable[str], rows: Iterable[Iterable[object]], path: Path) -> Table:
    """Return a table whose titles stand in line 0."""
    listed = (Row(line, tuple(map(_text, row))) for line, row in enumerate(rows, 1))
    return Table(str(path), (Row(0, tuple(map(_text, titles))), *listed), decimal_comma=False)


def _text(value: object) -> str:
    if value is None or value != value:
        return ""
    # JSON may escape half a character, which could never be written out again.
    return tidy(cell_text(value)).encode(errors="replace").decode()


def in_degrees(shapes: np.ndarray, system: str, path: Path) -> list[Shape]:
    try:
        from pyproj import Transformer
    except ImportError:
        raise missing_extra("gis") from None

    try:
        move = Transformer.from_crs(system, "EPSG:4326", always_xy=True).transform
    except RuntimeError as error:
        raise unreadable(path, error) from None
    return list(shapely.transform(shapes, lambda points: np.column_stack(move(*points.T))))
