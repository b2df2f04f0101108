"""The format of a layer or a table, known by its content. One that is not read has its name."""

import re
from pathlib import Path
from typing import Literal

from sismica.errors import InputError, at
from sismica.language import msg

Format = Literal["gzip", "zip", "geopackage", "shapefile", "geojson", "kml", "exposure", "table"]

_READ: dict[bytes, Format] = {
    b"\x1f\x8b": "gzip",
    b"PK\x03\x04": "zip",
    b"PK\x05\x06": "zip",
    b"SQLite format 3": "geopackage",
    b"\0\0\x27\x0a": "shapefile",
}
_NOT_READ = {
    rb"fgb\x03": "FlatGeobuf",
    rb"PAR1\x15": "Parquet",
    rb"ARROW1\0": "Arrow",
    rb"Rar!\x1a": "RAR",
    rb"7z\xbc\xaf": "7-Zip",
    rb"BZh\d1AY": "bzip2",
    rb"\xfd7zXZ": "xz",
    rb".{257}ustar[\0 ]": "tar",
    rb"%PDF-": "PDF",
    rb"II[*+]\0|MM\0[*+]": "TIFF",
    rb"AC10\d\d\0": "DWG",
    rb"AutoCAD Binary DXF|\s*(999\s*\n[^\n]*\n\s*)?0\s*\nSECTION\s": "DXF",
    rb"\0\x01\0\0Standard (Jet|ACE)": "Access",
    rb"(?i:!table\s|version \d+\s+charset )": "MapInfo",
    rb".{4,8}OSMHeader": "OpenStreetMap PBF",
    rb"PMTiles": "PMTiles",
}
_XML_ROOTS = {
    "featurecollection": "GML",
    "citymodel": "CityGML",
    "gpx": "GPX",
    "osm": "OpenStreetMap XML",
    "qgis": "QGIS",
    "qlr": "QGIS",
    "ogrvrtdatasource": "GDAL VRT",
}
_BY_EXTENSION = {
    ".gdb": "File Geodatabase",
    ".gdbtable": "File Geodatabase",
    ".gml": "GML",
    ".gpx": "GPX",
    ".fgb": "FlatGeobuf",
    ".parquet": "Parquet",
    ".dxf": "DXF",
    ".dwg": "DWG",
    ".mif": "MapInfo",
    ".mdb": "Access",
    ".qgs": "QGIS",
    ".qgz": "QGIS",
    ".topojson": "TopoJSON",
    ".lyr": "ArcGIS",
    ".lyrx": "ArcGIS",
    ".mxd": "ArcGIS",
}
_SHAPEFILE_PARTS = (".dbf", ".shx", ".prj", ".cpg", ".sbn", ".sbx", ".qix")
_BINARY = (".gpkg", ".shp")
_ROOT = re.compile(r"(?:\s|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>]*>)*+<(?:[\w.-]+:)?([\w.-]+)", re.S)
_JSON = re.compile(r'[\s\x1e]*(?:\[\s*)?\{\s*"')
_HEAD = 8192  # bytes


def not_read(name: str, path: Path) -> InputError:
    problem = msg(
        "Its format is {name}, which is not read. Save or unpack the layer as GeoPackage, GeoJSON, "
        "KML, a shapefile or CSV.",
        name=name,
    )
    return InputError(at(path, problem))


def unread_format_of(name: Path) -> str | None:
    """Return the format that the name of a file or folder tells, if it is one that is not read."""
    return _BY_EXTENSION.get(name.suffix.lower())


def format_of(content: bytes, path: Path) -> Format:
    head, extension = content[:_HEAD], path.suffix.lower()
    if extension in _SHAPEFILE_PARTS:
        problem = msg("This is one part of a shapefile. Name its .shp, or a zip of all its parts.")
        raise InputError(at(path, problem))
    for signature, found in _READ.items():
        if head.startswith(signature) and extension != ".qgz":
            return found
    for pattern, name in _NOT_READ.items():
        if re.match(pattern, head, re.DOTALL):
            raise not_read(name, path)
    # Whatever its encoding, the marks that tell a format are in ASCII.
    text = head.replace(b"\0", b"").decode("ascii", "ignore")
    root = match[1].lower() if (match := _ROOT.match(text)) else ""
    if root == "kml" or (root in ("document", "folder", "placemark") and extension == ".kml"):
        return "kml"
    if unread := _XML_ROOTS.get(root) or unread_format_of(path):
        raise not_read(unread, path)
    if root == "nrml" or extension == ".xml":
        return "exposure"
    if _JSON.match(text) or extension in (".geojson", ".json"):
        return "geojson"
    if extension in _BINARY:
        raise InputError(at(path, msg("Its content is not what its extension says.")))
    return "table"
