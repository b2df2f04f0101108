"""GeoPackages and shapefiles, which GDAL reads.

GDAL is given a copy under a plain name. It would take a `!` in a path for an archive, and it goes
by content, while some of its formats point at other files or at the network.
"""

import codecs
import re
import struct
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from types import ModuleType
from typing import Any

import numpy as np
import shapely

from sismica.errors import InputError, at, missing_extra
from sismica.formats.inventory.layers import Layer, Offer, in_degrees, require_size, table_under
from sismica.formats.text import unreadable
from sismica.language import msg

SHAPEFILE_PARTS = (".shx", ".dbf", ".prj", ".cpg")
JOURNAL = "-wal"  # while QGIS has a GeoPackage open, the latest edits are in this file beside it

_BYTES = "ISO-8859-1"  # each byte is one character, so the true encoding can be found afterwards
_DOS_PAGES = {b"\x01": "cp437", b"\x02": "cp850"}  # by the language byte of a DBF
_EXACT = 2**53  # a float holds every integer up to this


def _pyogrio() -> ModuleType:
    try:
        import pyogrio
        import pyogrio.raw
    except ImportError:
        raise missing_extra("gis") from None
    module: ModuleType = pyogrio
    return module


@contextmanager
def _copied(parts: Mapping[str, bytes], path: Path) -> Iterator[Path]:
    """Yield the copy of the first part, with the others beside it. Each is keyed by its ending."""
    try:
        with TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
            for ending, content in parts.items():
                Path(folder, f"layer{ending}").write_bytes(content)
            try:
                yield Path(folder, f"layer{next(iter(parts))}")
            except (RuntimeError, UnicodeError) as error:
                cause = str(error).replace(str(Path(folder, "layer")), path.stem)
                raise unreadable(path, cause) from None
    except OSError as error:
        raise unreadable(path, error.strerror) from None
    except UnboundLocalError:  # how pyogrio 0.13 fails on a system of coordinates not in UTF-8
        problem = msg("This is not text that can be read. Save it as UTF-8.")
        raise InputError(at(path.with_suffix(".prj"), problem)) from None


def geopackage_offers(content: bytes, journal: bytes | None, path: Path) -> list[Offer]:
    gdal, offers = _pyogrio(), []
    if b"gpkg_contents" not in content + (journal or b""):
        problem = msg("This SQLite database is no GeoPackage. Save the layer as one.")
        raise InputError(at(path, problem))
    parts = {".gpkg": content} | ({f".gpkg{JOURNAL}": journal} if journal else {})
    with _copied(parts, path) as copy:
        for name, kind in gdal.list_layers(copy):
            if name != "layer_styles":  # where QGIS keeps its colours
                titles = gdal.read_info(copy, layer=name)["fields"].tolist()
                read = partial(_geopackage, parts, name, path)
                offers.append(Offer(name, titles, bool(kind), "Polygon" in (kind or ""), read))
    return offers


def _geopackage(parts: Mapping[str, bytes], name: str, path: Path) -> Layer:
    with _copied(parts, path) as copy:
        fields, system, shapes, key = _read(copy, path, layer=name)
    table = table_under(fields, _rows(fields, shapes), path)
    return Layer(table, _placed(shapes, system, path), own_titles=(key,))


def shapefile_offer(parts: Mapping[str, bytes], path: Path) -> Offer:
    """`parts` holds the .shp first, and then those of its companions that exist."""
    if missing := [ending for ending in (".shx", ".dbf") if ending not in parts]:
        problem = msg("Its {ending} is missing. Keep all its parts together.", ending=missing[0])
        raise InputError(at(path, problem))
    _require_whole(parts, path)
    plain = {ending: content for ending, content in parts.items() if ending != ".cpg"}
    with _copied(plain, path) as copy:
        info = _pyogrio().read_info(copy, encoding=_BYTES)
    titles = info["fields"].tolist()
    titles = list(map(_decoder(titles, parts), titles))

    def read() -> Layer:
        with _copied(plain, path) as copy:
            # Without ADJUST_TYPE, an integer in a wide field would arrive as a float.
            fields, system, shapes, _ = _read(copy, path, encoding=_BYTES, ADJUST_TYPE="YES")
        texts = [*fields, *(v for own in fields.values() for v in own if isinstance(v, str))]
        decoded = _decoder(texts, parts)
        rows = ([decoded(v) if isinstance(v, str) else v for v in r] for r in _rows(fields, shapes))
        table = table_under(map(decoded, fields), rows, path)
        return Layer(table, _placed(shapes, system, path), cut_titles=True)

    return Offer(path.name, titles, True, "Polygon" in (info["geometry_type"] or ""), read)


def _require_whole(parts: Mapping[str, bytes], path: Path) -> None:
    """GDAL reads what it can of parts that disagree, and crashes on a .dbf that is cut short."""
    records, header, width = struct.unpack_from("<4xIHH", parts[".dbf"].ljust(12, b"\xff"))
    shapes = (len(parts[".shx"]) - 100) // 8  # after its header, eight bytes for each
    if len(parts[".dbf"]) < header + records * width or records != shapes:
        problem = msg("Its .dbf is cut short, or has not one row for each shape. Export it again.")
        raise InputError(at(path, problem))


def _read(
    copy: Path, path: Path, **options: str
) -> tuple[dict[str, list[Any]], str | None, np.ndarray | None, str]:
    """Return the fields by name, the system of coordinates, the shapes, and the key's name."""
    gdal = _pyogrio()
    info = gdal.read_info(copy, force_feature_count=True, **options)
    require_size(info["features"], len(info["fields"]), path)
    meta, keys, shapes, columns = gdal.raw.read(
        copy, force_2d=True, return_fids=True, datetime_as_string=True, **options
    )
    key = info.get("fid_column") or ""
    fields = {key: keys.tolist()} if key else {}
    for name, kind, column in zip(meta["fields"], meta["dtypes"], columns, strict=True):
        fields[name] = column.tolist()
        if kind == "int64" and column.dtype.kind == "f" and (np.abs(column) >= _EXACT).any():
            # With a null among them integers arrive as floats, so the rest are read again.
            filled = np.flatnonzero(~np.isnan(column))
            (exact,) = gdal.raw.read(
                copy, columns=[name], fids=keys[filled], read_geometry=False, **options
            )[3]
            for row, value in zip(filled.tolist(), exact.tolist(), strict=True):
                fields[name][row] = value
    return fields, meta["crs"], shapes, key


def _rows(fields: Mapping[str, list[Any]], shapes: np.ndarray | None) -> Iterator[tuple[Any, ...]]:
    if fields or shapes is None:
        return zip(*fields.values(), strict=True)
    return iter([()] * len(shapes))


def _placed(shapes: np.ndarray | None, system: str | None, path: Path) -> list[Any]:
    if shapes is None:
        return []
    if not system:
        raise InputError(at(path, msg("It names no system of coordinates. Keep its .prj with it.")))
    return in_degrees(shapely.from_wkb(shapes, on_invalid="fix"), system, path)


def _decoder(texts: list[str], parts: Mapping[str, bytes]) -> Callable[[str], str]:
    """Text in another encoding is hardly ever valid UTF-8, so the text outweighs the .cpg."""
    accented = {text.encode(_BYTES) for text in texts if not text.isascii()}
    valid = sum("\ufffd" not in each.decode(errors="replace") for each in accented)
    declared = parts.get(".cpg", b"").decode("ascii", "ignore").strip()
    if valid and 2 * valid >= len(accented):
        # A field of fixed width may end in half a character.
        return lambda text: text.encode(_BYTES).decode(errors="ignore")
    encoding = _DOS_PAGES.get(parts[".dbf"][29:30], "cp1252")
    if page := re.search(r"\b(?:cp|ibm)?(437|850|125\d)\b", declared, re.IGNORECASE):
        with suppress(LookupError):
            encoding = codecs.lookup(f"cp{page[1]}").name
    return lambda text: text.encode(_BYTES).decode(encoding, errors="replace")
