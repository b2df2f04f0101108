"""Hazard and risk, as a user asks for them."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import tomlkit
from houses import random_house
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import ndtr
from support import CASES, G, bare_frame, write_dict

import sismica
from sismica.building.risk import CapacityCurve, Dispersion
from sismica.formats.hazard.curves import read_curves
from sismica.formats.vulnerability import read_vulnerability
from sismica.methods.risk.capacity import control_points
from sismica.methods.risk.dynamic import damage_class
from sismica.methods.risk.loss import by_event, mixture
from sismica.methods.risk.vulnerability import ByDirection, LossFunction
from sismica.psha.motions import Motions
from sismica.psha.site import HazardModel, site_hazard

SITE = {"latitude": 19.375, "longitude": -99.15, "site_period": 1.33}
CURVE = {
    "x": {"Vy": "300 tf", "dy": "25 cm", "Vu": "350 tf", "du": "40 cm"},
    "weights": ["270 tf"] * 6,
}
FORMATS = CASES / "hazard" / "formats"
COARSE = {"cell": 0.5}

_events = st.lists(
    st.tuples(st.floats(1e-4, 1), st.floats(-3, 2), st.floats(0, 0.9)), min_size=1, max_size=6
)
_functions = st.lists(
    st.builds(LossFunction, st.just(1.0), st.floats(0.5, 10), st.floats(1, 25)),
    min_size=1,
    max_size=2,
)


@given(
    _events,
    _functions,
    st.sampled_from(["srss", "max", "union"]),
    st.floats(0.01, 0.2),
    st.sampled_from([mixture, by_event]),
)
def test_what_must_hold_of_any_losses(events, functions, combination, largest, method):
    rates, logs, sigmas = np.array(events).T
    model = ByDirection(functions, combination, Dispersion(largest))
    found, doubled = (
        method(Motions(factor * rates, logs[None], sigmas[None]), model) for factor in (1, 2)
    )
    levels = 1 / (1 + np.exp(-np.linspace(-26, 26, 400)))
    curve = np.array([found.exceedance(level) for level in levels])
    assert (np.diff(curve) <= 1e-12).all()
    # A curve that never rises has its area between these two sums.
    widths = np.diff(levels)
    assert curve[1:] @ widths - 1e-10 <= found.annual <= curve[:-1] @ widths + 1e-10
    assert np.trapezoid(curve, levels) == pytest.approx(found.annual, rel=0.01, abs=1e-9)
    maxima = [found.probable_maximum(years) for years in (2, 50, 250, 2500)]
    assert 0 <= maxima[0] <= maxima[1] <= maxima[2] <= maxima[3] <= 1
    assert doubled.annual == pytest.approx(2 * found.annual)


def test_merging_events_changes_next_to_nothing():
    found = sismica.risk(**SITE, settings=CURVE | {"y": CURVE["x"] | {"dy": "9 cm"}})
    whole = found.site.motions(found.loss.model.periods)
    assert len(whole.rates) > 100_000
    assert by_event(whole, found.loss.model).annual == pytest.approx(
        found.loss.annual_loss, rel=1e-3
    )


@given(st.floats(0.05, 0.5), st.floats(0.7, 1), st.floats(0.1, 100))
def test_a_curve_of_two_lines_gives_them_back(dy, vy, scale):
    d = np.union1d(np.linspace(0, 1, 23), [dy])
    found = control_points(CapacityCurve("", None, d, scale * np.interp(d, [0, dy, 1], [0, vy, 1])))
    assert found == pytest.approx((scale * vy, dy, scale, 1))


def test_curves_that_are_straight_or_that_fall():
    def points(*shears):
        return control_points(
            CapacityCurve("", None, np.arange(float(len(shears))), np.array(shears, dtype=float))
        )

    assert points(0, 5, 10) == (10, 2, 10, 2)
    assert points(0, 10, 10, 6, 1) == pytest.approx((28 / 3, 28 / 30, 10, 2.5))  # an area of 19.5


def test_an_event_set_comes_back_with_the_same_hazard(tmp_path):
    found = sismica.hazard(**SITE, model=COARSE, periods=[1, 2])
    sismica.save_events(found, tmp_path / "e.csv", tmp_path / "m.csv")
    again = sismica.hazard(
        model={"events": str(tmp_path / "e.csv"), "motions": str(tmp_path / "m.csv")}
    )
    assert again.spectra[0].sa == pytest.approx(found.spectra[0].sa, rel=1e-4)
    assert again.disaggregation.sources[0].name == found.disaggregation.sources[0].name
    for shares in (
        found.disaggregation.sources,
        found.disaggregation.tectonics,
        found.disaggregation.bins,
    ):
        assert sum(each.share for each in shares) == pytest.approx(1)


@pytest.mark.parametrize("name", ["v.xml", "v.csv", "v.xlsx"])
@pytest.mark.parametrize("lang", ["en", "es"])
def test_a_saved_function_gives_the_same_loss(tmp_path, name, lang):
    found = sismica.risk(**SITE, model=COARSE, settings=CURVE)
    sismica.save(found, tmp_path / name, lang=lang)
    again = sismica.risk(**SITE, model=COARSE, settings={"vulnerability": str(tmp_path / name)})
    assert again.loss.annual_loss == pytest.approx(found.loss.annual_loss, rel=0.005)
    assert again.loss.probable_maximum[0].loss == pytest.approx(
        found.loss.probable_maximum[0].loss, rel=0.01
    )


def test_openquakes_function_under_its_curve():
    table = read_vulnerability(FORMATS / "vulnerability.xml")
    assert (table.period, table.levels[2], table.deviations[2]) == pytest.approx(
        (2, 0.2 * G, 0.24 * 0.71)
    )
    found = sismica.risk(
        **SITE,
        model={"curves": str(FORMATS / "hazard_curve.csv")},
        settings={"vulnerability": str(FORMATS / "vulnerability.xml")},
    )
    assert len([w for w in map(str, found.warnings) if "hazard curve's" in w]) == 2
    assert found.loss.scenarios == ()


@pytest.mark.parametrize(
    "text",
    [
        "d (cm),V (tf)\n0,0\n25,300\n40,350\n",
        "Curva\nDesplazamiento;Cortante basal\nm;kN\n0;0\n0,25;2941,995\n\n0,4;3432,3275\n",
        "Step\tMonitored Displ\tBase Force\n\tmm\ttonf\n0\t0\t0\n1\t-250\t300\n2\t-400\t350\n",
    ],
)
def test_a_capacity_curve_as_people_type_it(tmp_path, text):
    (tmp_path / "c.csv").write_text(text, encoding="cp1252")
    typed, read = (
        sismica.risk(**SITE, model=COARSE, settings=CURVE | x)
        for x in ({}, {"x": str(tmp_path / "c.csv")})
    )
    assert read.loss.annual_loss == pytest.approx(typed.loss.annual_loss)


def test_each_kind_of_site_effect(tmp_path):
    (tmp_path / "r.csv").write_text("Periodo (s),Cociente\n0,2\n3,5\n")
    column = [
        {"thickness": "38 m", "speed": "76 m/s", "unit_weight": "1.25 tf/m3", "damping": 0.03},
        {"speed": "600 m/s", "unit_weight": "1.9 tf/m3", "damping": 0.01},
    ]
    firm, table, clay = (
        sismica.hazard(**SITE | {"site_period": 0.5}, model=COARSE | model, periods=[1, 2])
        for model in ({}, {"ratios": str(tmp_path / "r.csv")}, {"soil_column": column})
    )
    assert np.divide(table.spectra[0].sa, firm.spectra[0].sa) == pytest.approx([3, 4], rel=1e-3)
    # Under the Fourier peak of 7.66, since an oscillator takes in its neighbouring frequencies.
    assert (clay.site_period, 4 < clay.site_ratios[1] < 7.66, clay.site_ratios[0] < 2) == (
        2,
        True,
        True,
    )


@pytest.mark.parametrize(
    ("options", "files", "expected"),
    [
        (
            {"latitude": 16.86, "longitude": -99.89},
            {},
            "outside the Valley of Mexico, the only region of the built-in model",
        ),
        ({"longitude": 99.15}, {}, "negative"),
        ({"site_period": None}, {}, "needs site.period"),
        ({"latitude": None}, {}, "needs site.latitude"),
        (
            {"settings": {"vulnerability": {"period": "5.5 s", "Sa0": "1 g", "exponent": 2}}},
            {},
            "jaimes2015_cu covers periods from 0.0 to 5.0 s, and not 5.5",
        ),
        ({"model": {"ratios": "r"}}, {"r": "period,ratio\n0,1\n1,2"}, "r covers periods"),
        (
            {"model": {"curves": str(FORMATS / "hazard_curve.csv")}},
            {},
            "hazard_curve.csv covers periods from 2.0 to 2.0",
        ),
        (
            {"model": {"curves": str(FORMATS / "hazard_curve.csv")}, "latitude": 19.2},
            {},
            "nearest site",
        ),
        ({"model": {"curves": "c"}}, {"c": "Site: -99.15 19.375 a\n"}, "does not state its unit"),
        (
            {"model": {"curves": "c", "units": "g"}},
            {"c": "Site: -99.15 19.375 a\nIntensity 1 T=2\n0.1 0.01\n0.2 0.02"},
            "line 2.*rates fall",
        ),
        ({"model": {"curves": "c", "route": "rock"}}, {}, "route would have no effect"),
        ({"model": {"sources": "s"}}, {}, "go together"),
        ({"model": {"models": {"intraslab": "jaimes2015_sct"}}}, {}, "count again"),
        (
            {"settings": CURVE | {"x": "c"}},
            {"c": "d (m),V (tf)\n0.1,280\n0.2,300"},
            "c: The curve must start with no base shear",
        ),
        (
            {"settings": CURVE | {"x": "c"}},
            {"c": "d (m),V (tf)\n0,0\n0.2,300\n0.1,310"},
            "at point 3",
        ),
        ({"settings": CURVE | {"x": "c"}}, {"c": "d,V\n0,0\n0.2,300"}, "Give its unit"),
        ({"settings": CURVE | {"dispersion": {"largest": 0.25}}}, {}, "no loss between 0 and 1"),
        ({"settings": CURVE | {"damage_drifts": [0.002, 0.004, 0.01, 0.02]}}, {}, "risk.height"),
        ({"settings": {"x": CURVE["x"]}}, {}, "floors' weights"),
        (
            {"settings": {"vulnerability": "v.xml"}},
            {"v.xml": (FORMATS / "vulnerability.xml").read_text().replace("BT", "PM")},
            "must add up to 1",
        ),
        (
            {"settings": {"vulnerability": "v.xml"}},
            {"v.xml": (FORMATS / "vulnerability.xml").read_text().replace("0.009", "0.9")},
            "point 5",
        ),
        ({"dynamic": True}, {}, "three records"),
    ],
)
def test_refusals(tmp_path, monkeypatch, options, files, expected):
    monkeypatch.chdir(tmp_path)
    for name, text in files.items():
        Path(name).write_text(text)
    with pytest.raises(sismica.InputError, match=expected):
        sismica.risk(**SITE | {"settings": CURVE, "model": COARSE} | options)


def with_changes(tmp_path, original, **changes):
    write_dict(original, tmp_path)
    path = tmp_path / "after.toml"
    path.write_text(
        tomlkit.dumps({"format": 1, "retrofit_of": "building.toml"} | changes), encoding="utf-8"
    )
    return sismica.load(path)


def test_a_file_of_changes_is_the_whole_file_that_it_stands_for(tmp_path, load):
    jacket = {
        "J": {"size": "60 x 60 cm", "jacket_of": "C40", "bars": "12 #8", "ties": "#4 @ 10 cm"}
    }
    wall = {"line": "A", "section": "M15"}
    whole = bare_frame(2)
    whole["sections"] |= jacket
    whole["storeys"][0] |= {
        "columns": ["C40", {"line": "1", "section": "J"}],
        "walls": wall,
        "dead": "400 kgf/m2",
    }
    whole["storeys"][1] |= {"use": "roof"}
    changes = [
        {
            "storeys": 1,
            "columns": {"line": "1", "section": "J"},
            "walls": wall,
            "dead": "400 kgf/m2",
        },
        {"storeys": "2", "use": "roof"},
        {"storeys": "3..4", "remove": True},
    ]
    original = bare_frame(4, supplied={"floor_weights": ["300 tf"] * 4})
    found, expected = (
        sismica.check(with_changes(tmp_path, original, sections=jacket, changes=changes)),
        sismica.check(load(whole)),
    )
    assert (found.weight, found.period_x, found.period_y) == (
        expected.weight,
        expected.period_x,
        expected.period_y,
    )
    assert "do not apply to its retrofit" in str(found.warnings[-1])
    with pytest.raises(sismica.InputError, match="only top storeys"):
        with_changes(tmp_path, original, changes=[{"storeys": 2, "remove": True}])


def test_a_retrofit_keeps_the_steel_assumed_for_the_original(tmp_path):
    original = bare_frame(3, probable_design={})
    original["sections"]["V20x40"] = {"size": "25 x 50 cm"}
    lighter = with_changes(tmp_path, original, changes=[{"storeys": "2..3", "remove": True}])
    assert (
        lighter.storeys[0].beams[0].section
        == sismica.load(tmp_path / "building.toml").storeys[0].beams[0].section
    )
    assert "ASSUMED" in str(lighter.warnings[0])


def test_mesh_lowers_the_loss_of_a_house(tmp_path):
    house = random_house(2) | {"hazard": COARSE}
    house["site"] |= {"latitude": 19.375, "longitude": -99.15, "period": "0.5 s"}
    meshed = with_changes(tmp_path, house, sections={"M14": {"mesh": "6x6-6/6", "curtains": 2}})
    found = sismica.risk(sismica.load(tmp_path / "building.toml"), retrofit=meshed)
    assert 0 < found.retrofit.loss.annual_loss < found.loss.annual_loss
    assert (found.retrofit.outcome, found.retrofit.benefit_cost) == ("data-needed", None)


def test_the_dynamic_route(load, tmp_path):
    building = load(bare_frame(2, (5,), (6,), hazard=COARSE))
    target = sismica.spectrum("ntc-2004-a", site_period=1.3)
    records = [sismica.simulate(target, seed=seed, duration=6, dt=0.02).record for seed in range(3)]
    result = sismica.risk(building, records=records, workers=1)
    found = result.dynamic
    assert (result.complete, found.rating) == (True, sismica.soft_storey(building).rating)
    for each, record in zip(found.records, records, strict=True):
        stood = [run for run in each.runs if run.outcome == "finished"]
        assert stood[-1].sa < each.collapse_sa < 1.05 * stood[-1].sa
        assert stood[0].park_ang < 0.4 < stood[-1].park_ang
        # The same scale through `analyse`, with the whole record.
        unit = np.sqrt(
            np.prod(
                [c.sa[0] for c in sismica.measure_record(record, periods=[found.period]).channels]
            )
        )
        (run,) = sismica.analyse(
            building, records=[record], scales=[stood[0].sa / unit]
        ).nonlinear.histories
        assert max(*run.x.drifts, *run.y.drifts) == pytest.approx(stood[0].drift, rel=0.02)
    # The rate again, by integrating the fragility along the hazard curve.
    levels = np.geomspace(0.05, 300, 400)
    rates = result.site.curve(found.period).exceedance(levels)
    chances = ndtr(np.log(levels / found.median) / found.dispersion)
    assert found.collapse_rate == pytest.approx(-np.trapezoid(chances, rates), rel=0.01)
    assert found.collapse_rate < found.annual_loss
    assert bool(found.disagreements) or 0.5 <= found.annual_loss / result.loss.annual_loss <= 2
    for name in ("r.html", "r.json", "r.xml"):
        sismica.save(result, tmp_path / name)
    assert [damage_class(index) for index in (0.39, 0.4, 1)] == [
        "repairable",
        "beyond-repair",
        "collapse",
    ]


def test_the_example_from_its_file_to_benefit_over_cost(run):
    assert run("example", "retrofit")[0] == 0
    code, out, _ = run("assess", "retrofit/building.toml", "-o", "r.html", "--json")
    found = json.loads(out)["risk"]
    saved = found["loss"]["annual_loss"] - found["retrofit"]["loss"]["annual_loss"]
    assert (code, found["retrofit"]["benefit_cost"]) == (
        0,
        pytest.approx(saved * 45e6 * (1 - np.exp(-2)) / 0.04 / 15_652_622),
    )
    assert len({each["annual_loss"] for each in found["sensitivity"]}) >= 8
    assert "It pays" in Path("r.html").read_text(encoding="utf-8")


def test_an_etabs_export_from_the_command_line(run, data):
    export = data / "buildings" / "etabs-tables" / "pushover_etabs22.xlsx"
    command = (
        "risk",
        "--latitude",
        19.4,
        "--longitude",
        -99.15,
        "--site-period",
        2,
        "--weights",
        ",".join(["400tf"] * 9),
        "--capacity-x",
        export,
    )
    code, _, error = run(*command)
    assert (code, "Push Modal X, Push Uniform X" in error) == (2, True)
    code, out, _ = run(*command, "--case-x", "Push Modal X", "-o", "r.html")
    assert (code, "Only one direction" in out) == (0, True)


def test_a_name_that_two_sites_share_chooses_neither():
    station = read_curves([FORMATS / "hazard_curve.csv"], None)[0]
    model = HazardModel(stations=(station, replace(station, latitude=16.0)), site=station.name)
    with pytest.raises(sismica.InputError, match="Several sites are named"):
        site_hazard(model, None, None, None)
