"""Layers as mapping programs and portals hand them out."""

import gzip
import json
import re
import zipfile

import numpy as np
import pytest
import shapely
from pyogrio.raw import write

import sismica

OUTLINES = [
    shapely.box(-99.16, 19.41, -99.1598571, 19.4101355),
    shapely.box(-99.1598552, 19.41, -99.1597124, 19.4101355),
]
FIELDS = {"id": ["A", "Niño"], "niveles": [5, 8], "zona": ["IIIb", "IIIb"]}
BLOCK = [("A", 5, "IIIb", 0.2), ("Niño", 8, "IIIb", 0.2)]
RECORDS = [dict(zip(FIELDS, row, strict=True)) for row in zip(*FIELDS.values(), strict=True)]
FEATURES = [
    {"type": "Feature", "properties": record, "geometry": shapely.geometry.mapping(outline)}
    for record, outline in zip(RECORDS, OUTLINES, strict=True)
]


def essence(found):
    return [(r.id, r.storeys, r.zone, round(r.tightest.gap, 2)) for r in found.buildings]


def save(path, fields=FIELDS, shapes=OUTLINES, **options):
    columns = [
        np.array(v, dtype=object if isinstance(v[0], str) else None) for v in fields.values()
    ]
    kind = shapes[0].geom_type
    write(
        path,
        shapely.to_wkb(shapes),
        columns,
        [*fields],
        geometry_type=kind,
        crs="EPSG:4326",
        **options,
    )
    return path


def zipped(path, members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return path


def shapefile(folder, name):
    save(folder / "own.shp")
    return {name + each.suffix.upper(): each.read_bytes() for each in folder.glob("own.*")}


def kml(describe):
    places = "".join(
        f"<Folder><Placemark><name>{record['id']}</name>{describe(record)}<MultiGeometry><Point>"
        "<coordinates>-99.16,19.41</coordinates></Point><Polygon><outerBoundaryIs><LinearRing>"
        f"<coordinates>\n{' '.join(f'{x}, {y},2240' for x, y in outline.exterior.coords[:-1])}\n"
        "</coordinates></LinearRing></outerBoundaryIs></Polygon></MultiGeometry></Placemark></Folder>"
        for record, outline in zip(RECORDS, OUTLINES, strict=True)
    )
    head = '<kml xmlns="http://earth.google.com/kml/2.1"><Document xsi:schemaLocation="a b">'
    return f"{head}{places}</Document></kml>"


@pytest.mark.parametrize(
    "text",
    [
        '<ExtendedData><Data name="niveles"><value>{niveles}</value></Data><Data name="zona">'
        "<value>{zona}</value></Data></ExtendedData>",
        "<description><![CDATA[<html><table><tr><td>{id}</td></tr><tr><td><table><tr><td>NIVELES"
        "</td><td>{niveles}</td></tr>\n<tr><td>Zona</td>\n<td>{zona}</td></tr><tr><td>ts</td><td>"
        "&lt;Null&gt;</td></tr></table></td></tr></table></html>]]></description>",
        "<description><![CDATA[<b>Niveles:</b> {niveles}<br>Zona = {zona}]]></description>",
    ],
    ids=["data", "table", "lines"],
)
def test_the_fields_of_kml_are_found_wherever_it_keeps_them(tmp_path, listing, text):
    content = kml(lambda record: text.format(**record))
    (tmp_path / "a.kml").write_text(content, "utf-16")
    kmz = zipped(tmp_path / "a.kmz", {"doc.kml": content, "files/icon.png": "x"})
    assert essence(listing(tmp_path / "a.kml")) == essence(listing(kmz)) == BLOCK


@pytest.mark.parametrize("name", ["a.kml", "a.kmz", "a.geojsonl", "a.geojsons", "a.shp.zip"])
def test_what_gdal_writes_is_read(tmp_path, listing, name):
    driver = "LIBKML" if "km" in name else "GeoJSONSeq" if "json" in name else "ESRI Shapefile"
    assert essence(listing(save(tmp_path / name, driver=driver))) == BLOCK


def test_the_content_tells_the_format(tmp_path, listing):
    by_line = "\r\n\r\n".join(map(json.dumps, FEATURES)).encode("utf-8-sig")
    rows = (
        f"{r['id']};{r['niveles']};IIIb;{s.wkb_hex}" for r, s in zip(RECORDS, OUTLINES, strict=True)
    )
    csv = "\n".join(["id;niveles;zona;the_geom", *rows]).encode()
    for content in (
        by_line,
        json.dumps(FEATURES).encode(),
        re.sub(r"(-?\d+\.\d+)", r'"\1"', json.dumps(FEATURES)).encode(),
        json.dumps([r | {"wkt": s.wkt} for r, s in zip(RECORDS, OUTLINES, strict=True)]).encode(),
        gzip.compress(by_line),
        gzip.compress(csv),
    ):
        (path := tmp_path / "download").write_bytes(content)
        assert essence(listing(path)) == BLOCK


def test_a_portals_zip_gives_its_layer_of_buildings(tmp_path, listing):
    members = shapefile(tmp_path, "capa/Edificios")
    members |= {
        "__MACOSX/capa/._Edificios.shp": "x",
        "diccionario.csv": "campo,uso\nniveles,Número de pisos",
    }
    found = listing(inner := zipped(tmp_path / "a.zip", members | {"leeme.pdf": "%PDF-"}))
    assert (essence(found), "not diccionario.csv" in str(found.warnings[0])) == (BLOCK, True)
    assert essence(listing(zipped(tmp_path / "b.zip", {"a.zip": inner.read_bytes()}))) == BLOCK
    two = zipped(tmp_path / "c.zip", members | shapefile(tmp_path, "otros"))
    with pytest.raises(sismica.InputError, match=r"Edificios\.SHP, otros\.SHP.*--layer"):
        listing(two)
    assert essence(listing(two, layer="edificios")) == BLOCK
    members["capa/Edificios.DBF"] = members["capa/Edificios.DBF"][:-20]
    with pytest.raises(sismica.InputError, match="cut short"):
        listing(zipped(tmp_path / "d.zip", members))
    del members["capa/Edificios.DBF"]
    with pytest.raises(sismica.InputError, match=r"\.dbf is missing"):
        listing(zipped(tmp_path / "d.zip", members))


def test_a_geopackage_of_several_layers_gives_its_buildings_and_its_zones(tmp_path, listing):
    path = tmp_path / "ojo!b.gpkg"
    own = save(tmp_path / "a.gpkg", {"id": FIELDS["id"], "niveles": [5, 8]}, layer="edificios")
    save(own, {"zona": ["IIIb"]}, [shapely.box(-99.2, 19.4, -99.1, 19.5)], layer="zonas")
    save(
        own, {"calle": ["x"]}, [OUTLINES[0].exterior.simplify(0).boundary.envelope], layer="calles"
    )
    save(own, {"ts": [2.0]}, [shapely.box(-99.2, 19.4, -99.1, 19.5)], layer="periodos")
    own.rename(path)
    found = listing(path, zones=[path])
    assert (essence(found), found.buildings[0].site_period) == (BLOCK, 2)
    with pytest.raises(sismica.InputError, match='Did you mean "edificios"'):
        listing(path, layer="edificio")


def test_the_key_of_a_geopackage_names_its_rows(tmp_path, listing):
    found = listing(save(tmp_path / "a.gpkg", {"id": [501, 907], "niveles": [5, 8]}, FID="id"))
    assert ([row.id for row in found.buildings], found.unused) == (["501", "907"], ())


@pytest.mark.parametrize("name", ["a.gpkg", "a.shp"])
def test_long_integers_beside_a_null_stay_exact(tmp_path, listing, name):
    ids = [123456789012345678, 0, 123456789012345679]
    mask = [np.array([False, True, False])]
    found = listing(
        save(tmp_path / name, {"clave": ids}, [*OUTLINES, OUTLINES[0]], field_mask=mask)
    )
    assert [row.id for row in found.buildings] == [str(ids[0]), str(ids[2]), "2"]


@pytest.mark.filterwarnings("ignore:Normalized/laundered")
@pytest.mark.parametrize(
    ("encoding", "stated"),
    [("utf-8", None), ("cp1252", None), ("cp1252", "UTF-8"), ("cp850", "850")],
)
def test_a_shapefiles_titles_are_decoded_and_known_when_cut(tmp_path, listing, encoding, stated):
    more = {"año": [1970] * 2, "site_period": [1.5] * 2, "storey_height_m": [3, 2.5]}
    more |= {"Columna (cm)": [35] * 2, "Planta baja débil": ["sí"] * 2, "crujías": [3] * 2}
    path = save(tmp_path / "a.shp", FIELDS | more, encoding=encoding)
    path.with_suffix(".cpg").unlink(missing_ok=True)
    if stated:
        path.with_suffix(".cpg").write_text(stated)
    found = listing(path)
    row = found.buildings[1]
    assert (essence(found), row.year, row.site_period, row.misaligned) == (BLOCK, 1970, 1.5, True)
    assert row.outcome == "screened"
    assert '"site_perio" was read as site_period' in " ".join(map(str, found.warnings))


@pytest.mark.parametrize(
    ("shape", "outlined"),
    [
        ("MULTIPOINT ((-99.15 19.4))", False),
        ("19.4, -99.15", False),
        ("SRID=4326;POINT Z (-99.15 19.4 2240)", False),
        ("GEOMETRYCOLLECTION (POINT (-99 19), POLYGON (({ring})))", True),
        ("LINESTRING ({ring})", True),
        ('{{"type":"GeometryCollection","geometries":[{json}]}}', True),
    ],
)
def test_a_shape_in_a_wrapping_is_that_shape(table, shape, outlined):
    box = shapely.box(-99.1501, 19.3999, -99.1499, 19.4001)
    text = shape.format(ring=box.exterior.wkt[12:-1], json=shapely.to_geojson(box))
    (row,) = table("id,geometry", 'a,"{}"'.format(text.replace('"', '""'))).buildings
    assert (row.longitude, row.latitude, row.footprint is not None) == (-99.15, 19.4, outlined)


@pytest.mark.parametrize(
    ("name", "content", "said"),
    [
        ("a.xml", b'<?xml version="1.0"?><ogr:FeatureCollection xmlns:ogr="x"/>', "is GML"),
        ("a.json", b'{"type": "Topology", "objects": {}}', "is TopoJSON"),
        ("a.json", b'{"features": [{"attributes": {"id": 1}}]}', "is Esri JSON"),
        ("a", b"fgb\x03fgb\x01", "is FlatGeobuf"),
        ("a.zip", b"Rar!\x1a\x07\0", "is RAR"),
        ("a.csv", b"  0\r\nSECTION\r\n  2\r\nHEADER\r\n", "is DXF"),
        ("a.tab", b"!table\n!version 300\n", "is MapInfo"),
        ("a.dbf", b"\x03", "one part of a shapefile"),
        ("a.zip", {"x.gdb/a00000001.gdbtable": "x"}, "is File Geodatabase"),
        ("a.zip", {"e.xml": "<nrml><exposureModel>", "e.csv": "id,value\na,1"}, "exposure model"),
        ("a.kml", b"<kml><NetworkLink/></kml>", "not fetched"),
        ("a.geojsonl", json.dumps(FEATURES[0]).encode() + b'\n{"type": "Fea', "line 2"),
        ("a.csv.gz", gzip.compress(b"id,year\na,1970")[:-9], "cannot be read"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_what_is_not_read_is_refused_by_its_name(tmp_path, listing, name, content, said):
    path = tmp_path / name
    path.write_bytes(content) if isinstance(content, bytes) else zipped(path, content)
    with pytest.raises(sismica.InputError, match=said):
        listing(path)


def test_a_shape_with_arcs_spoils_no_other(table):
    shapes = (
        "CURVEPOLYGON (CIRCULARSTRING (0 0, 2 0, 0 0))",
        "POINT (-99.15 19.4)",
        "MULTISURFACE EMPTY",
    )
    found = table("id,wkt", *(f'{i},"{shape}"' for i, shape in enumerate(shapes)))
    assert [row.longitude for row in found.buildings] == [None, -99.15, None]
