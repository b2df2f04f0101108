"""Inventories: their readers, their ranking, their neighbours and their loss."""

import json
from pathlib import Path

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from pyogrio.raw import read, write
from pyproj import Transformer
from python_calamine import CalamineWorkbook

import sismica
from sismica.formats.sheets import to_workbook
from sismica.report.contents import document
from sismica.units import Display

EXAMPLE = Path(sismica.__file__).parent / "examples" / "inventory"
FORMATS = Path(__file__).parent / "cases" / "hazard" / "formats"
TITLES = "id,lon,lat,year,storeys,bays,column (cm),soft,zone"
ROW = "a,-99.15,19.4,1970,5,3,30,yes,III"
QUICK = {"rating": False, "loss": False, "workers": 1}
SCREEN = [0.2, 0.4, 2, 5 / 3, 0.3, 0.6, 2, 5 / 3]  # 0.4 and 0.6 m, at N/C = 5/3
TO_DEGREES = Transformer.from_crs(
    "+proj=tmerc +lon_0=-99.15 +lat_0=19.4 +ellps=WGS84", "EPSG:4326", always_xy=True
)


@pytest.fixture
def table(tmp_path):
    def reading(*lines, **options):
        (path := tmp_path / "edificios.csv").write_text("\n".join(lines), encoding="utf-8")
        return sismica.inventory(path, **QUICK | options)

    return reading


@pytest.fixture(scope="module")
def example():
    return sismica.inventory(EXAMPLE / "buildings.csv")


def by_name(found):
    return {row.id: row for row in found.buildings}


def notes(row):
    return " ".join(map(str, row.notes))


def essence(found):
    return [
        (
            r.id,
            r.outcome,
            r.category,
            r.year,
            r.storeys,
            round(r.longitude, 6),
            round(r.latitude, 6),
        )
        for r in found.buildings
    ]


def in_degrees(shape):
    return shapely.transform(shape, lambda p: np.column_stack(TO_DEGREES.transform(*p.T)))


def test_the_example_is_ranked_by_class_evidence_and_rating(example):
    rows, drawn = by_name(example), sismica.soft_storey(sismica.load(EXAMPLE / "drawn.toml"))
    assert (rows["A-08"].rank, rows["A-08"].outcome) == (1, "rated")
    assert rows["A-08"].governing.unbounded == pytest.approx(drawn.x.governing.unbounded)
    intense = [row for row in example.buildings if row.category == "intense"]
    assert [row.rank for row in intense] == list(range(1, len(intense) + 1))
    assert (intense[-1].id, intense[-1].outcome) == ("C-02", "data-needed")
    ratings = [row.governing.unbounded for row in intense if row.outcome == "assumed"]
    assert ratings == sorted(ratings, reverse=True)
    assert (rows["B-04"].outcome, rows["B-04"].rank) == ("not-applicable", None)
    assert (rows["D-03"].outcome, rows["D-03"].category) == ("data-needed", None)
    assert any("own calibration" in str(each.text) for each in example.assumptions)


def test_a_portfolio_adds_its_buildings_and_correlation_widens_it(example):
    loss = example.portfolio
    amounts = [row.value * row.annual_loss for row in example.buildings if row.annual_loss]
    assert (loss.rows, loss.annual_loss * loss.value) == (len(amounts), pytest.approx(sum(amounts)))
    some, full = loss.correlated
    assert some.probable_maximum[1].loss < full.probable_maximum[1].loss <= 1
    assert some.scenarios[0].loss == full.scenarios[0].loss
    assert some.scenarios[0].deviation < full.scenarios[0].deviation
    assert "Rows left out of the loss: 4" in " ".join(map(str, example.warnings))


def test_the_printed_table_follows_by_the_rules_under_it(example):
    report, say = document(example), Display("en")
    atlas = report.opening[-1]
    titles = [say(atlas.table.fields[i].title) for i in atlas.shown]
    rows = [
        dict(zip(titles, (cells[i] for i in atlas.shown), strict=True))
        for cells in atlas.table.texts(say)
    ]
    classes = ["light", "moderate", "intense"]
    for row in (each for each in rows if each["Evidence"] == "on assumed steel"):
        rated = (float(row["BR"]) >= 0.3) + (float(row["BR"]) > 0.7)
        assert row["Priority"] == classes[max(rated, classes.index(row["Quick screen"]))]
    shown = [float(each["Annual loss"]) for each in rows if each["Annual loss"] != "–"]
    losses = [100 * row.annual_loss for row in example.buildings if row.annual_loss]
    assert shown == pytest.approx([each for each in losses if each <= 5], abs=1e-3)
    assert "0.007, 0.009 or 0.012" in say(report.body[1].items[2])
    # A-02 has six storeys of 3 m in zone III, and so has its tightest neighbour.
    assert rows[1]["Gap needed"] == f"{2 * 0.012 * 1800:.0f}"


def test_buildings_far_apart_lose_what_each_does_alone(table):
    sites = {"a": (-99.21, 19.31, 0.5), "b": (-99.06, 19.44, 2.1), "c": (-99.14, 19.41, 1.2)}
    function = FORMATS / "vulnerability.xml"
    lines = [f"{name},{x},{y},{ts},flat-slab-6,1000" for name, (x, y, ts) in sites.items()]
    options = {"loss": True, "vulnerability": function}
    together = by_name(table("id,lon,lat,ts,taxonomy,value", *lines, **options))
    for name, (x, y, period) in sites.items():
        settings = {"vulnerability": {"file": str(function)}, "distribution": "moment"}
        alone = sismica.risk(longitude=x, latitude=y, site_period=period, settings=settings).loss
        assert together[name].annual_loss == pytest.approx(alone.annual_loss, rel=0.01)
    one = table("id,lon,lat,ts,taxonomy,value", lines[-1], **options).portfolio.correlated[0]
    assert [each.loss for each in one.probable_maximum + one.scenarios] == pytest.approx(
        [each.loss for each in alone.probable_maximum + alone.scenarios], rel=0.01
    )


def test_each_city_of_a_portfolio_takes_its_own_route(table, data):
    sources = {key: str(data / "hazard" / f"mexico45_{key}.csv") for key in ("sources", "vertices")}
    function = {"file": str(FORMATS / "vulnerability.xml")}
    sites = {"cdmx": (-99.14, 19.41), "puebla": (-98.2, 19.04), "cholula": (-98.3, 19.06)}
    lines = [f"{name},{x},{y},1.2,flat-slab-6,1" for name, (x, y) in sites.items()]
    options = {"loss": True, "vulnerability": function["file"], "model": sources}
    rows = by_name(table("id,lon,lat,ts,taxonomy,value", *lines, **options))
    for name, (x, y) in sites.items():
        alone = sismica.risk(
            longitude=x,
            latitude=y,
            site_period=1.2,
            model=sources,
            settings={"vulnerability": function},
        )
        assert rows[name].annual_loss == pytest.approx(alone.loss.annual_loss, rel=0.02)


def test_a_row_of_four_buildings_is_as_four_rows(table):
    options = {"loss": True, "vulnerability": FORMATS / "vulnerability.xml"}
    titles, row = "id,lon,lat,ts,taxonomy,value,number", "{},-99.1,19.4,1,flat-slab-6,{},{}"
    one = table(titles, row.format("a", 400, 4), **options).portfolio
    four = table(titles, *(row.format(name, 100, 1) for name in "abcd"), **options).portfolio
    assert one.correlated[0].exceedance.rates == pytest.approx(four.correlated[0].exceedance.rates)


def test_the_users_screen_draws_its_two_boundaries(table):
    lines = [f"{side},-99.15,19.4,,5,3,{side},yes," for side in (39, 41, 59, 61)]
    found = table(TITLES, *lines, screen=SCREEN)
    assert [row.screen for row in found.buildings] == ["intense", "moderate", "moderate", "light"]
    assert not any("own calibration" in str(each.text) for each in found.assumptions)
    with pytest.raises(sismica.InputError, match="lower boundary comes first"):
        table(TITLES, ROW, screen=SCREEN[4:] + SCREEN[:4])


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("b,99.15,19.4,1970,5,3,30,yes,III", "longitude"),
        ("b,-99.15,,1970,5,3,30,yes,III", "go together"),
        ("b,-99.15,19.4,70,5,3,30,yes,III", "year"),
        ("b,-99.15,19.4,1970,5.5,3,30,yes,III", "whole number"),
        ("b,-99.15,19.4,1970,5,3,0.3,yes,III", "not plausible"),
        ("b,-99.15,19.4,1970,5,3,30,maybe,III", "yes or no"),
        ("b,-99.15,19.4,1970,5,3,30,yes,IV", "IIIa"),
        ('b,-99.15,19.4,1970,"5,5",3,30,yes,III', "whole number"),
    ],
)
def test_a_cell_that_cannot_be_read_is_unknown_and_its_row_is_still_ranked(table, line, reason):
    found = table(TITLES, line, ROW)
    good, odd = found.buildings
    assert (good.outcome, odd.line, odd.category, odd.rank) == ("screened", 2, "intense", 2)
    assert reason in notes(odd)
    assert "count as unknown: 1. The first is in line 2" in str(found.warnings[0])


def test_a_row_whose_cells_are_out_of_place_is_presumed_intense_if_it_may_be_soft(table):
    lines = "b,-99.15,19.4,2010,5,3,90,5,yes,III", "c,-99.15,19.4,2010,5,3,90,5,no,III"
    rows = table(TITLES, *lines, ROW).buildings[1:]
    assert [(r.outcome, r.rank, r.year) for r in rows] == [
        ("bad-row", 2, None),
        ("bad-row", None, None),
    ]
    assert "under no title" in notes(rows[0])


CELL = st.sampled_from(["", "5", "1970", "-99.1", "nan", "1e999", "sí", "III", "#N/A", "x y", "0"])


@given(st.lists(st.tuples(st.sampled_from("ab#"), st.lists(CELL, max_size=10)), min_size=1))
def test_no_row_vanishes(table, rows):
    lines = [",".join([name, "-99.1", "19.4", *cells]) for name, cells in rows]
    found = table(TITLES, *lines)
    assert sorted(row.line for row in found.buildings) == list(range(2, len(rows) + 2))
    json.dumps(sismica.to_dict(found), allow_nan=False)


def test_files_that_are_missing_or_of_another_profile_are_not_ranked(table, tmp_path):
    text = (EXAMPLE / "drawn.toml").read_text("utf-8") + '[soft_storey]\nprofile = "thesis"\n'
    (tmp_path / "thesis.toml").write_text(text, "utf-8")
    rows = by_name(table("id,file", "a,thesis.toml", "b,lost.toml"))
    assert "cannot be ranked" in notes(rows["a"])
    assert "does not exist" in notes(rows["b"])


def test_every_format_gives_the_same_rows(table, tmp_path):
    expected = essence(table(TITLES, ROW))
    spanish = (
        "Censo;;",
        "Clave;Longitud;Latitud;Año;Niveles;Crujías;Columna;Planta baja débil;Zona",
        ";;;;;;m;;",
        "a;-99,15;19,4;1970;5;3;0,30;Sí;Zona III",
    )
    assert essence(table(*spanish)) == expected
    numbers = dict(zip(("id", "longitude", "latitude", "year", "storeys"), "12345", strict=True))
    numbers |= {"bays": 6, "column": "7 (cm)", "soft": 8, "zone": 9}
    assert essence(table(ROW, columns=numbers)) == expected
    assert essence(table(TITLES.replace("year", "jahr"), ROW, columns={"year": "Jahr"})) == expected

    fields = {"id": "a", "year": 1970, "storeys": 5, "bays": 3, "column_cm": 30.0, "soft": "yes"}
    fields["zone"] = "III"
    (tmp_path / "a.xlsx").write_bytes(
        to_workbook([[*fields, "lon", "lat"], [*fields.values(), -99.15, 19.4]])
    )
    point = {"type": "Point", "coordinates": [-99.15, 19.4]}
    (tmp_path / "a.geojson").write_text(
        json.dumps({"type": "Feature", "geometry": point, "properties": fields})
    )
    x, y = Transformer.from_crs(4326, 32614, always_xy=True).transform(-99.15, 19.4)
    outline = shapely.to_wkb([shapely.box(x - 5, y - 5, x + 5, y + 5)])
    columns = [np.array([v], dtype=object if isinstance(v, str) else None) for v in fields.values()]
    for name in ("a.gpkg", "a.shp"):
        write(
            tmp_path / name,
            outline,
            columns,
            list(fields),
            geometry_type="Polygon",
            crs="EPSG:32614",
        )
    for name in ("a.xlsx", "a.geojson", "a.gpkg", "a.shp"):
        assert essence(sismica.inventory(tmp_path / name, **QUICK)) == expected, name
    (tmp_path / "a.prj").unlink()
    with pytest.raises(sismica.InputError, match="no system of coordinates"):
        sismica.inventory(tmp_path / "a.shp")


def test_an_exposure_of_openquake_gives_each_rows_whole_value(tmp_path):
    assert [r.value for r in sismica.inventory(FORMATS / "exposure.xml").buildings] == [3e7, 5e7]
    text = (FORMATS / "exposure.xml").read_text().replace("aggregated", "per_asset")
    asset = '<asset id="z" number="3" taxonomy="t"><location lon="-99.1" lat="19.4"/><costs>'
    asset += '<cost type="structural" value="200"/></costs></asset>'
    (tmp_path / "inline.xml").write_text(text.replace("exposure.csv", asset))
    (row,) = sismica.inventory(tmp_path / "inline.xml").buildings
    assert (row.id, row.value, row.longitude) == ("z", 600, -99.1)


def test_a_grid_is_read_from_the_south_and_yields_to_a_rows_own_period(table, tmp_path):
    grid = tmp_path / "ts.grd"
    grid.write_text("DSAA\n3 2\n-99.2 -99.0\n19.3 19.5\n1 4\n1 2 1.70141e38\n3 4 4\n")
    lines = "a,-99.15,19.35,", "b,-99.15,19.35,0.7", "c,-99.05,19.35,", "d,-99.3,19.35,"
    found = table("id,lon,lat,ts", *lines, site_periods=grid)
    assert [row.site_period for row in found.buildings] == [2.0, 0.7, None, None]
    grid.write_text(grid.read_text()[:-3])
    with pytest.raises(sismica.InputError, match="no whole Surfer"):
        table("id,lon,lat,ts", *lines, site_periods=grid)


def test_the_real_cadastre_zones_and_grid_load(data):
    maps = {
        "zones": sorted((data / "sites" / "zones").glob("*.geojson")),
        "site_periods": data / "sites" / "ts-grid" / "ES_DF2010.grd",
    }
    rows = sismica.inventory(
        data / "buildings" / "cadastre" / "alvaro_obregon_2020_sample.csv",
        columns={"id": 1, "footprint": 2, "year": 10},
        **maps,
    ).buildings
    assert len(rows) == 107
    assert {(row.outcome, row.rank) for row in rows} == {("data-needed", None)}
    assert all("storeys" in notes(row) for row in rows)
    assert all(each.id != row.id for row in rows for each in row.neighbours or ())
    assert [row.zone for row in rows if row.neighbours is None] == [None] * 6  # no outline
    assert {row.zone for row in rows if row.neighbours is not None} == {"I", "II"}
    assert all(0.4 < row.site_period < 0.8 for row in rows if row.site_period)


def test_the_real_maps_put_sct_on_the_lake_bed(table, data):
    (row,) = table(
        "id,lon,lat",
        "SCT,-99.147,19.393",
        zones=sorted((data / "sites" / "zones").glob("*.geojson")),
        site_periods=data / "sites" / "ts-grid" / "ES_DF1985.grd",
    ).buildings
    assert (row.zone, row.site_period) == ("III", pytest.approx(2, abs=0.3))


@given(st.floats(0, 360), st.floats(-30_000, 30_000))
def test_a_block_has_the_same_neighbours_however_it_lies(table, angle, away):
    plots = {
        "corner": (0, 0, 10, 10, 5, 3),
        "middle": (10.2, 0, 20, 10, 8, 3),
        "end": (20.9, 0, 30, 10, 2, 2.5),
        "behind": (0, 10.5, 9.5, 20, 4, ""),
        "across": (0, -22, 10, -12, 5, 3),
    }
    lines = []
    for name, (*box, storeys, height) in plots.items():
        turned = shapely.affinity.rotate(shapely.box(*box), angle, (0, 0))
        shape = in_degrees(shapely.affinity.translate(turned, away, away))
        lines.append(f'{name},{storeys},{height},III,"{shape.wkt}"')
    rows = by_name(table("id,storeys,storey height (m),zone,footprint", *lines))
    found = {n: [(e.id, e.gap, e.misaligned) for e in row.neighbours] for n, row in rows.items()}
    assert found["corner"] == [("behind", 0.5, None), ("middle", 0.2, False)]
    assert found["middle"] == [("corner", 0.2, False), ("end", 0.9, True)]
    assert (found["across"], [n for n, row in rows.items() if row.corner]) == ([], ["corner"])
    assert rows["middle"].tightest.required_gap == pytest.approx(2 * 0.012 * 15)


def test_the_outputs_hold_every_row_in_order(example, tmp_path):
    for extension in ("xlsx", "geojson", "gpkg"):
        sismica.save(example, tmp_path / f"ranked.{extension}", lang="en")
    names = [row.id for row in example.buildings]
    sheet = CalamineWorkbook.from_path(tmp_path / "ranked.xlsx").get_sheet_by_index(0).to_python()
    assert [row[1] for row in sheet[1:]] == names
    for extension in ("geojson", "gpkg"):
        meta, _, shapes, columns = read(tmp_path / f"ranked.{extension}")
        fields = dict(zip(meta["fields"], columns, strict=True))
        assert (fields["id"].tolist(), meta["crs"]) == (names, "EPSG:4326")
        assert (fields["rank"][0], np.isnan(fields["rank"][-1])) == (1, True)
        assert shapely.from_wkb(shapes[0]).equals(example.buildings[0].footprint)


def test_the_page_sorts_filters_and_picks_with_no_network(table, browser, tmp_path):
    name = "</script><img src=x onerror=alert(1)>"
    lines = [f"n{i},{-99.15 + i / 1e3},19.4,{1950 + i},5,3,30,no,I" for i in range(1, 41)]
    sismica.save(table(TITLES, name + ROW[1:], *lines), tmp_path / "map.html", lang="en")
    page, problems = browser.new_page(), []
    page.on("pageerror", lambda error: problems.append(error))
    page.on("request", lambda r: r.url.startswith(("file:", "data:")) or problems.append(r.url))
    page.goto((tmp_path / "map.html").as_uri())
    first = page.locator("#rows tbody tr:first-child td:nth-child(2)")
    assert (first.inner_text(), page.inner_text("#count")) == (name, "Rows: 1–25 / 41")
    page.click("#map")
    assert "n20" in page.inner_text("#detail")
    for _ in range(2):
        page.get_by_role("button", name="Year").click()
    assert first.inner_text() == "n40"
    page.get_by_label("Evidence").select_option("screened only")
    assert (first.inner_text(), page.inner_text("#count")) == (name, "Rows: 1–1 / 1")
    page.fill("#search", "nothing")
    assert (page.inner_text("#count"), problems) == ("Rows: 0 / 0", [])


def test_the_command_runs_the_example_to_a_map(run):
    assert "sismica inventory" in run("example", "inventory")[1]
    quick = "inventory", "inventory/buildings.csv", "--no-rating", "--no-loss"
    status, shown, _ = run(*quick, "-o", "map.html")
    assert (status, "never a verdict" in shown) == (0, True)
    assert "<canvas" in Path("map.html").read_text("utf-8")
    assert "This file is an input" in run(*quick, "-o", quick[1])[2]
    assert "Unknown key" in run(*quick, "--column", "yaer=2")[2]
