"""Files that could pass for something else: each is read as it was meant, or refused."""

import numpy as np
import pytest
import shapely
from pyogrio.raw import write
from readers.samples import ASSET, BUILDING, SAMPLES, SHEETS, TEXTS, exposure, geojson, place, same
from readers.saving import Way
from support import CM

import sismica
from sismica.formats.hazard.curves import read_curves
from sismica.formats.inventory.reader import read_inventory


@pytest.fixture
def read(tmp_path):
    """A sample, with each text in `changes` replaced by the one after it."""

    def reading(name, *changes):
        sample = SAMPLES[name]
        text = Way().save(sample).decode() if name in SHEETS else sample.text
        for old, new in zip(changes[::2], changes[1::2], strict=True):
            assert old in text
            text = text.replace(old, new)
        return sample.read(place(sample, tmp_path, text.encode()))

    return reading


@pytest.mark.parametrize(
    ("name", "changes", "message"),
    [
        ("vulnerability", ("Mean", "Mean (%)"), "may be a share or a percentage"),
        ("walls", ("Openings", "Openings (%)"), "line 2: .*share or a percentage"),
        ("vulnerability", ("Peñón,0.8,0.9", ",0.8,0.9"), "line 4: function: It is empty"),
        ("vertices", ("ñ,-99.25", ",-99.25", "ñ,-102", ",-102"), "line 3: .*merge no cells"),
        ("vertices", ("30.0\n", "30.0\nn,-104,20,30\n"), 'line 5: There is no source "n"'),
        ("inventory", ("Value", "Valor (miles de pesos)"), "Give whole amounts"),
        ("inventory", ("Value", "Valor (MXN/m²)"), "Give whole amounts"),
        ("assets", ("1500.5", '"15,00.5"'), "value: .*thousands"),
        ("assets", ("2.5,", ","), "value and number go together"),
        ("exposure", ("per_asset", "per_unit"), 'costType.type: "per_unit" is not allowed'),
        ("exposure", ('"MXN"', '"thousand USD"'), "Give whole amounts"),
        ("openquake", ("0.9,0.5", "0.9,0"), "line 3: .*rates fall"),
        ("openquake", ("0.9,0.5", "0.9,1"), "line 3: The probabilities must fall"),
        ("openquake", ("poe-0.2", "poe-0.050"), "Two columns hold"),
        ("openquake", ("lon,lat", "lat,lon"), "latitude: .*not plausible"),
        ("gra", ("4.50000E-001", "0.00000E+000"), "line 10: .*rates fall"),
        ("gra", ("-99.1500      19.3750", "19.3750 -99.1500"), "line 5: .*not plausible"),
        ("gra", ("measure: EquivalentExceedanceRate", "MEASURE: Probability"), "must be exceed"),
        ("nrml", ("0.1 0.3", "98 294"), 'imls: "294" is not plausible'),
        (
            "nrml",
            ("</vulnerabilityM", '<vulnerabilityFunction id="Peñón"/></vulnerabilityM'),
            "Two",
        ),
        ("surfer", ("2.125", "inf"), '"inf" is not a number'),
        ("surfer", ("DSAA", "DSRB"), "no Surfer text grid"),
        ("surfer", ("-99.25 -99.0", "480000 490000"), "in degrees"),
        ("zones", ('"Ts"', '"zone"'), "Two columns hold zone"),
        ("building", ("format =", "format\N{NO-BREAK SPACE}="), "line 1: column 7 .* invisible"),
    ],
)
def test_a_doubtful_file_is_refused(read, name, changes, message):
    with pytest.raises(sismica.InputError, match=message):
        read(name, *changes)


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("strengths", ("Hardening", "Hardening (%)", "0.05", "5")),
        ("walls", (",0.25,", ",25 %,")),
        ("walls", ("Openings", "Openings (%)", ",0.25,", ",25,")),
        ("inventory", ("Value", "Valor (M.N.)")),
        ("assets", ("1500.5", '"$1,500.50"')),
        ("ratio grid", ("T0.5", '"T0,5"', "T1", "T = 1 s")),
        ("openquake", ("time=50.0", "time=5e1", "poe-0.05", "POE_5e-2")),
        ("events", ("magnitude\n", "magnitude\n-,1/año,-,-\n")),
        ("vertices", ("30.0\n", "30.0\n" + "unused,-100,18,10\n" * 3)),
    ],
)
def test_another_spelling_reads_the_same(read, name, changes):
    assert same(read(name, *changes), SHEETS[name].rows)


def test_numbered_vertices_keep_their_order_in_a_sorted_table(read):
    changes = "source_id", "vertex,source_id", "ñ,-103", "1,ñ,-103", "ñ,-99", "3,ñ,-99"
    found = read("vertices", *changes, "ñ,-102", "2,ñ,-102")
    assert [row[1] for row in found] == [-103.5, -102, -99.25]


def test_a_site_without_hazard_leaves_the_others_their_curves(read):
    assert same(read("openquake", "0.9,0.5,0.01", "0,0,0"), SHEETS["openquake"].rows[1:])


def test_the_levels_of_openquake_follow_their_titles(tmp_path):
    sheet = SHEETS["openquake"]
    station, _ = read_curves([place(sheet, tmp_path, Way(backwards=True).save(sheet))], None)
    (curve,) = station.curves
    assert (curve.period, *curve.levels / 9.80665) == pytest.approx((2, 0.05, 0.2, 1.5))


@pytest.mark.parametrize(("area", "value"), [("aggregated", 8000), ("per_asset", 24_000)])
def test_an_exposure_priced_by_area_in_renamed_columns(tmp_path, area, value):
    more = f"""<area type="{area}" unit="SQM"/></conversions><exposureFields>
    <field oq="structural" input="COSTO"/><field oq="area" input="M2"/></exposureFields>"""
    text = exposure("own\\a.csv" + ASSET, "per_area").replace("</conversions>", more)
    (tmp_path / "e.xml").write_text(text, encoding="utf-8")
    (tmp_path / "own").mkdir()
    (tmp_path / "own" / "a.csv").write_text("Censo\nID;NUMBER;Costo;M2\nz;3;100;80,0\n")
    rows = sismica.inventory(tmp_path / "e.xml", rating=False, loss=False, workers=1).buildings
    assert {row.id: (row.line, row.value) for row in rows} == {"z": (3, value), "Peñón": (1, None)}


def test_half_a_character_in_geojson_can_be_written_again(tmp_path):
    content = geojson({"id": "ab"}).replace("ab", "a\\ud800").encode()
    assert TEXTS["geojson"].read(place(TEXTS["geojson"], tmp_path, content))[0][0] == "a?"


def test_a_shapefile_whose_projection_is_named_in_cp1252(tmp_path):
    shapes, fields = shapely.to_wkb([shapely.Point(484_000, 2_145_000)]), [np.array([1970])]
    write(tmp_path / "a.shp", shapes, fields, ["year"], geometry_type="Point", crs="EPSG:32614")
    text = (tmp_path / "a.prj").read_text().replace("WGS_1984_UTM_Zone_14N", "México")
    (tmp_path / "a.prj").write_text(text.replace("-99.0", "-99.01"), encoding="cp1252")
    with pytest.raises(sismica.InputError, match=r"a\.prj: .*Save it as UTF-8"):
        read_inventory(tmp_path / "a.shp", {})


def test_a_building_that_names_itself_as_its_retrofit(tmp_path):
    (path := tmp_path / "b.toml").write_text(BUILDING + '[risk]\nretrofit = "b.toml"\n', "utf-8")
    assert sismica.load(path).retrofit.retrofit is None


SHAKING = np.random.default_rng(2).normal(0, 30, 12).round(3)


def dated(titles, pattern, skip=None):
    """Samples 0.01 s apart, across midnight."""
    clocks = [f"23:59:59.9{i + 5}" if i < 5 else f"00:00:00.0{i - 5}" for i in range(len(SHAKING))]
    rows = (pattern.format(c=clocks[i], t=i / 100, a=a) for i, a in enumerate(SHAKING) if i != skip)
    return "\n".join((titles, *rows))


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (dated("Estación,Fecha,t (s),NS (gal)", "CU,19/09/2017,{t},{a}"), {}),
        (dated("Fecha y hora,NS (gal)", "2017-09-19T{c}Z,{a}"), {}),
        (dated("Fecha Hora NS (gal)", "19-sep-17 {c} {a}"), {}),
        (dated("Hora;NS (gal);Calidad", "18:14:40;{a};buena"), {"dt": 0.01}),
        (dated("", "2017-09-19,{a}"), {"dt": 0.01, "units": "gal"}),
    ],
    ids=["beside a time", "stamps", "aligned", "whole seconds", "untitled"],
)
def test_a_record_beside_dates_and_remarks(tmp_path, text, options):
    (tmp_path / "r").write_text(text, encoding="utf-8")
    record = sismica.load_record(tmp_path / "r", **options)
    (channel,) = record.channels
    assert (record.dt, *channel.accelerations / CM) == pytest.approx((0.01, *SHAKING))
    assert "not accelerations" in str(record.warnings[0])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (dated("Hora,NS (gal)", "{c},{a}", skip=7), "line 9: The time goes from 0.06 to 0.08"),
        (dated("t (s),NS (gal),V (gal)", "{t},{a},#N/A"), "No rows of samples"),
        (dated("Fecha,NS (gal)", "1/2/2017,{a}") + "\n1/2/2017,", 'line 14: "1/2/2017" is not'),
        (dated("t (s),NS (gal)", "{t},{a}") + ",pico", "line 13: The row has 3 values"),
    ],
    ids=["missing row", "channel of errors", "missing sample", "stray word"],
)
def test_dates_and_remarks_hide_no_damage(tmp_path, text, message):
    (tmp_path / "r").write_text(text, encoding="utf-8")
    with pytest.raises(sismica.InputError, match=message):
        sismica.load_record(tmp_path / "r")
