"""The placemarks of a KML file, as Google Earth, My Maps, QGIS and ArcGIS write them."""

import re
from collections.abc import Iterator
from html.parser import HTMLParser
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from sismica.errors import InputError, at
from sismica.formats.inventory.layers import Layer, table_of
from sismica.formats.inventory.titles import keys_among
from sismica.formats.limits import LARGEST_UNPACKED, MEGABYTE
from sismica.formats.text import decode, fold, unreadable
from sismica.language import msg

# Some versions of ArcGIS write this attribute without declaring its prefix.
_SCHEMA_LOCATION = re.compile(r'\sxsi:schemaLocation="[^"]*"')
_LABELLED = re.compile(r"\s*([^\W\d][^:=]{0,60}?)\s*[:=](?!//)\s*(.*)")
_BREAKS = ("br", "p", "div", "li", "tr")
_LINKED = msg(
    "It links to other files, which are not fetched. Save their places in the KML itself."
)


def read_kml(content: bytes, path: Path) -> Layer:
    """Return one row for each placemark, in whatever folder it is."""
    root = _parsed(content, path)
    placemarks = [root] if root.tag.endswith("Placemark") else root.findall(".//{*}Placemark")
    linked = root.find(".//{*}NetworkLink") is not None
    if not placemarks:
        raise InputError(at(path, _LINKED if linked else msg("It has no placemarks.")))
    return Layer(
        table_of(path, list(map(_fields, placemarks))),
        list(map(_shape, placemarks)),
        warnings=(at(path.name, _LINKED),) * linked,
    )


def _parsed(content: bytes, path: Path) -> Element:
    if len(content) > LARGEST_UNPACKED:
        size = LARGEST_UNPACKED // MEGABYTE
        raise InputError(
            at(path, msg("The file is larger than the limit of {size} MB.", size=size))
        )
    text = decode(content, path).lstrip()
    # A description may hold a whole web page, whose DOCTYPE is only text.
    if "<!ENTITY" in text:
        raise InputError(at(path, msg("KML takes no DOCTYPE with entities. Remove it.")))
    try:
        return ElementTree.fromstring(_SCHEMA_LOCATION.sub("", text))
    except ElementTree.ParseError as error:
        raise unreadable(path, error) from None


def _fields(placemark: Element) -> dict[str, str]:
    """Its own data come first, then what its description lists, and then its name."""
    found = {
        each.get("name", ""): each.findtext("{*}value", "")
        for each in placemark.iterfind("{*}ExtendedData/{*}Data")
    }
    found |= {
        each.get("name", ""): each.text or ""
        for each in placemark.iterfind("{*}ExtendedData//{*}SimpleData")
    }
    described = _described(placemark.findtext("{*}description", ""))
    if name := placemark.findtext("{*}name", "").strip():
        described.setdefault("name", name)
    taken = set(map(fold, found))
    # GDAL writes a field called id here. It comes last, since other programs make one up.
    if (own := placemark.get("id")) and not name and "id" not in keys_among([*found, *described]):
        described["id"] = own
    return found | {key: text for key, text in described.items() if fold(key) not in taken}


class _Description(HTMLParser):
    """Gathers the rows of a description's tables, and the lines outside them."""

    def __init__(self) -> None:
        super().__init__()
        self.rows: list[list[str]] = [[""]]
        self._hidden = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._hidden = tag in ("script", "style")
        if tag in ("td", "th"):
            self.rows[-1].append("")
        elif tag == "tr" or (tag in _BREAKS and len(self.rows[-1]) == 1):
            self.rows.append([""])

    def handle_endtag(self, tag: str) -> None:
        self._hidden = False
        if tag == "tr":
            self.rows.append([""])

    def handle_data(self, data: str) -> None:
        if not self._hidden:
            self.rows[-1][-1] += data


def _described(description: str) -> dict[str, str]:
    """ArcGIS puts the fields in a table of two columns, and people write "Niveles: 5"."""
    if not description.strip():
        return {}
    parser, found = _Description(), {}
    try:
        parser.feed(description)
        parser.close()
    except AssertionError:  # how the parser meets a malformed declaration
        return {"description": description}
    for text, *cells in parser.rows:
        if len(cells) == 2 and (title := cells[0].strip().rstrip(":")):
            found[title] = "" if cells[1].strip() == "<Null>" else cells[1]
        labelled = filter(None, map(_LABELLED.fullmatch, re.split(r"[\n;]", text)))
        found |= {match[1]: match[2] for match in labelled}
    return found or {"description": description}


def _shape(placemark: Element) -> str | None:
    """Return its shape as well-known text, in which the usual checks find any fault."""
    polygons = [", ".join(_rings(each)) for each in placemark.iterfind(".//{*}Polygon")]
    if polygons:
        return f"MultiPolygon ({', '.join(f'({rings})' for rings in polygons)})"
    for tag, kind in (("LinearRing", "LineString"), ("LineString", "LineString"), ("Point",) * 2):
        if parts := [f"{kind} {_points(each)}" for each in placemark.iterfind(f".//{{*}}{tag}")]:
            return f"GeometryCollection ({', '.join(parts)})" if parts[1:] else parts[0]
    return None


def _rings(polygon: Element) -> Iterator[str]:
    for boundary in ("outerBoundaryIs", "innerBoundaryIs"):
        yield from map(_points, polygon.iterfind(f"{{*}}{boundary}/{{*}}LinearRing"))


def _points(element: Element) -> str:
    triples = re.sub(r" ?, ?", ",", " ".join(element.findtext("{*}coordinates", "").split()))
    return f"({', '.join(' '.join(each.split(',')[:2]) for each in triples.split())})"
