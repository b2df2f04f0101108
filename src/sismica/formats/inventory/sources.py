"""Opening a file of any format that is read, and choosing one of its layers or tables."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath

from sismica.errors import InputError, at, suggestion
from sismica.formats.inventory import gdal
from sismica.formats.inventory.archives import Archive, gunzipped
from sismica.formats.inventory.geojson import read_geojson
from sismica.formats.inventory.kml import read_kml
from sismica.formats.inventory.layers import Layer, Offer, offer_of
from sismica.formats.inventory.signatures import Format, format_of, not_read, unread_format_of
from sismica.formats.limits import LARGE_TABLE, LARGEST_LAYER, MEGABYTE
from sismica.formats.tables import EMPTY, named_tables
from sismica.formats.text import fold, read_bytes
from sismica.language import msg, some
from sismica.unused import note_unused

Suits = Callable[[Sequence[str]], int]  # how well the titles of a layer suit what is sought

_LARGE = (".gpkg", ".shp", ".zip", ".kmz")
# What an archive holds under any other extension is its documentation.
_PACKED = (
    *(*_LARGE, ".gz", ".kml", ".geojson", ".json", ".geojsonl", ".geojsons", ".ndjson", ".jsonl"),
    *(".csv", ".tsv", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods"),
)
_DEEPEST = 3  # archives, one inside another


@dataclass(frozen=True, slots=True, eq=False)
class File:
    """A file on the disk or in an archive."""

    path: Path
    content: bytes
    companion: Callable[[str], bytes | None]  # the file beside it that has this other ending
    companions: list[str]  # those that have been read from the disk
    within: Archive | None = None
    depth: int = 0

    @property
    def format(self) -> Format:
        return format_of(self.content, self.path)


def open_file(path: Path) -> File:
    if path.is_dir() and (name := unread_format_of(path)):
        raise not_read(name, path)
    largest = LARGEST_LAYER if path.suffix.lower() in _LARGE else LARGE_TABLE.bytes
    companions: list[str] = []

    def companion(ending: str) -> bytes | None:
        for other in (path.with_suffix(ending), path.with_suffix(ending.upper())):
            if other.is_file():
                companions.append(str(other))
                return read_bytes(other, LARGEST_LAYER)
        return None

    return File(path, read_bytes(path, largest), companion, companions)


def read_layer(file: File, suits: Suits, name: str | None = None) -> Layer:
    """Return the layer that is named, or else the one that suits best."""
    if not (offers := _offers(file)):
        raise InputError(at(file.path, EMPTY))
    chosen, *rivals = [_named(offers, name, file.path)] if name else _best(offers, suits)
    if rivals:
        problem = msg(
            "It has several layers or sheets that could be meant ({names}). Name the one with the "
            "buildings with --layer.",
            names=some(each.name for each in (chosen, *rivals)),
        )
        raise InputError(at(file.path, problem))
    layer = chosen.read()
    warnings = layer.warnings
    if not name and (others := [each.name for each in offers if each is not chosen]):
        warnings += (
            msg(
                'Of {file}, only "{name}" was read, and not {others}.',
                file=file.path.name,
                name=chosen.name,
                others=some(others),
            ),
        )
    return replace(layer, parts=tuple(file.companions), warnings=warnings)


def read_layers(file: File, suits: Suits) -> list[Layer]:
    """Return every layer that suits best, and note the others as unused."""
    if not (offers := _offers(file)):
        raise InputError(at(file.path, EMPTY))
    best = _best(offers, suits)
    for other in (each for each in offers if each not in best):
        note_unused("key", other.name, msg("Another layer suits better."), file.path.name)
    return [each.read() for each in best]


def _named(offers: Sequence[Offer], name: str, path: Path) -> Offer:
    for spelling in (str, fold, lambda text: fold(PurePosixPath(text).stem)):
        if len(found := [e for e in offers if spelling(e.name) in (name, fold(name))]) == 1:
            return found[0]
    mend = suggestion(name, [each.name for each in offers])
    raise InputError(at(path, msg('It has no layer "{name}". {mend}', name=name, mend=mend)))


def _best(offers: Sequence[Offer], suits: Suits) -> list[Offer]:
    merits = [(suits(each.titles), each.shaped, each.polygons) for each in offers]
    highest = max(merits)
    return [each for each, merit in zip(offers, merits, strict=True) if merit == highest]


def _offers(file: File) -> list[Offer]:
    path, content, kind = file.path, file.content, file.format
    if kind in ("gzip", "zip") and file.depth >= _DEEPEST:
        raise InputError(at(path, msg("It holds archives within archives. Unpack it first.")))
    if kind == "gzip":
        name = path.with_suffix("") if path.suffix.lower() == ".gz" else path
        unpacked = gunzipped(content, path)
        return _offers(replace(file, path=name, content=unpacked, depth=file.depth + 1))
    if kind == "zip" and not (archive := Archive(content, path, file.within)).is_workbook:
        return _packed(archive, file)
    if kind == "geopackage":
        return gdal.geopackage_offers(content, file.companion(path.suffix + gdal.JOURNAL), path)
    if kind == "shapefile":
        found = {ending: file.companion(ending) for ending in gdal.SHAPEFILE_PARTS}
        parts = {ending: part for ending, part in found.items() if part is not None}
        return [gdal.shapefile_offer({".shp": content} | parts, path)]
    if kind == "exposure":
        raise _packed_exposure(path)
    if len(content) > LARGE_TABLE.bytes:
        size = LARGE_TABLE.bytes // MEGABYTE
        raise InputError(
            at(path, msg("The file is larger than the limit of {size} MB.", size=size))
        )
    if kind in ("geojson", "kml"):
        return [offer_of(path.name, (read_kml if kind == "kml" else read_geojson)(content, path))]
    tables = named_tables(content, path, LARGE_TABLE)
    return [offer_of(name, Layer(table)) for name, table in tables.items()]


def _packed_exposure(path: Path) -> InputError:
    problem = msg(
        "An exposure model of OpenQuake can only be the inventory itself, and not in an archive."
    )
    return InputError(at(path, problem))


def _packed(archive: Archive, file: File) -> list[Offer]:
    """A file that cannot be read stays on offer, so that choosing it gives its problem."""
    offers: list[Offer] = []
    for name in archive.names:
        path, extension = Path(f"{file.path}/{name}"), name.suffix.lower()
        # Its tables alone would not say whether a cost is that of a building or a square metre.
        if extension == ".xml" and b"exposureModel" in (archive.read(name) or b""):
            raise _packed_exposure(path)
        if extension not in _PACKED:
            continue

        def companion(ending: str, name: PurePosixPath = name) -> bytes | None:
            return archive.read(name.with_suffix(ending))

        member = File(path, archive.read(name) or b"", companion, [], archive, file.depth + 1)
        try:
            own = _offers(member)
        except InputError as error:
            own = [_failing(name, error)]
        offers += (replace(e, name=f"{name}/{e.name}" if own[1:] else str(name)) for e in own)
    if offers:
        return offers
    if unread := next(filter(None, (unread_format_of(Path(n)) for n in archive.names)), None):
        raise not_read(unread, file.path)
    problem = msg(
        "The archive holds no layer or table that is read, but only: {names}.",
        names=some(map(str, archive.names)),
    )
    raise InputError(at(file.path, problem if archive.names else EMPTY))


def _failing(name: PurePosixPath, error: InputError) -> Offer:
    def read() -> Layer:
        raise error

    is_map = name.suffix.lower() in (".shp", ".gpkg", ".geojson")
    return Offer(str(name), (), is_map, is_map, read)
