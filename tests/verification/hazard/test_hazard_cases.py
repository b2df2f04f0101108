"""Ground motions and curves against OpenQuake, and spectra against a second calculation."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from support import CASES, G, read_csv

import sismica
from sismica.formats.hazard.ratios import read_ratios
from sismica.formats.hazard.sources import read_sources
from sismica.psha.ground_motion import Ruptures, predict
from sismica.psha.site import FromSources, HazardModel
from sismica.psha.site_effects import RatioFormula, SoilColumn, Stratum

HERE = CASES / "hazard"
CU, SCT = (-99.18108, 19.33024), (-99.148678, 19.394694)


def rows(name):
    return pytest.mark.parametrize("row", read_csv(HERE / f"{name}.csv"))


def predicted(row):
    values = [[float(row.get(key, 50))] for key in ("mw", "rrup_km", "rhypo_km", "depth_km")]
    ruptures = Ruptures(*np.array(values), float(row.get("vs30", 760)), float(row.get("rake", 0)))
    (log,), (sigma,) = predict(row["model"], ruptures, float(row["period_s"]))
    return log - np.log(G), sigma


@rows("gmpe_openquake")
def test_models_against_openquake(compare, row):
    expected = np.log(float(row["median_g"])), float(row["sigma_ln"])
    if row["tabulated"] == "1":
        compare("openquake.tabulated", predicted(row), expected, abs=0.001)
    else:
        compare("openquake.interpolated", predicted(row), expected, abs=0.02)


@rows("gmpe_cdmx")
def test_models_of_the_citys_stations(compare, row):
    log, sigma = predicted(row)
    compare("second.stations", {"median_g": np.exp(log), "sigma_ln": sigma}, row, rel=0.005)


@pytest.fixture(scope="module")
def files(data):
    return {
        "sources": str(data / "hazard" / "mexico45_sources.csv"),
        "vertices": str(data / "hazard" / "mexico45_vertices.csv"),
        "ratios": str(data / "hazard" / "cdmx_spectral_ratios.csv"),
    }


@pytest.fixture(scope="module")
def sources(data):
    found = read_sources(
        *(data / "hazard" / f"mexico45_{name}.csv" for name in ("sources", "vertices"))
    )
    return {each.name: each for each in found}


@rows("psha_openquake")
def test_one_source_against_openquake(compare, sources, row):
    source, depth, is_point = (
        sources[row["source"]],
        float(row["depth_km"]),
        row["geometry"] == "point",
    )
    places = (
        [(float(row["src_lon"]), float(row["src_lat"]))]
        if is_point
        else [v[:2] for v in source.vertices]
    )
    model = HazardModel(
        (replace(source, vertices=tuple((*place, depth) for place in places)),),
        "rock",
        {source.tectonic: row["model"]},
        rupture="point",
    )
    site = FromSources(model, (float(row["site_lon"]), float(row["site_lat"])), None)
    (rate,) = site.curve(float(row["period_s"])).exceedance([G * float(row["sa_g"])])
    subject, share = ("openquake.point", 0.05) if is_point else ("openquake.area", 0.08)
    compare(subject, rate, row["annual_rate"], rel=share)


@pytest.fixture(scope="module")
def spectra(files):
    @cache
    def found(longitude, latitude, route):
        model = {key: name for key, name in files.items() if key != "ratios" or route == "cdmx"}
        return sismica.hazard(
            longitude=longitude,
            latitude=latitude,
            model=model | {"route": route},
            periods=[0, 0.4, 1, 2, 3],
            return_periods=[50, 250, 475],
        )

    return found


@rows("uhs_reference")
def test_uniform_hazard_spectra(compare, spectra, row):
    found = spectra(float(row["lon"]), float(row["lat"]), row["route"])
    index = found.periods.index(float(row["period_s"]))
    expected = [G * float(row[f"sa_{years}yr_g"]) for years in (50, 250, 475)]
    compare("second.uniform_hazard", [each.sa[index] for each in found.spectra], expected, rel=0.08)


@pytest.mark.parametrize(("place", "period"), [(CU, 0.5), (SCT, 1.915)])
@pytest.mark.parametrize("ratios", ["grid", "formula"])
def test_the_built_in_sources_against_the_45(compare, files, place, period, ratios):
    effect = {"ratios": files["ratios"]} if ratios == "grid" else {}
    ours, theirs = (
        sismica.hazard(
            longitude=place[0], latitude=place[1], site_period=period, model=model | effect
        ).spectra[0]
        for model in ({}, {key: files[key] for key in ("sources", "vertices")})
    )
    assert ours.return_period == 250
    compare("second.built_in_sources", ours.sa, theirs.sa, rel=0.15)


def test_the_grid_at_sct(data):
    period, table = read_ratios(data / "hazard" / "cdmx_spectral_ratios.csv").at_site(*SCT)
    assert (period, table.at(2)) == (pytest.approx(1.915, abs=5e-4), pytest.approx(6.29, abs=5e-3))


def test_the_formula_and_the_soil_column(compare):
    ratios = [RatioFormula(1.915).at(period) for period in (0, 1, 2, 3)]
    compare("second.site_effects", ratios, [2.164, 3.563, 7.564, 3.834], digits=0.5)
    clay, firm = Stratum(38, 76, 1.25, 0.03), Stratum(0, 600, 1.9, 0.01)
    for strata in ((clay, firm), (replace(clay, thickness=10), replace(clay, thickness=28), firm)):
        gains = np.abs(SoilColumn(strata).transfer(np.array([0.25, 0.5, 1, 1.5])))
        compare("second.site_effects", gains, [1.4039, 7.6622, 0.9879, 4.4290], digits=0.5)


def test_a_real_gra_file(data):
    model = {"curves": str(data / "sites" / "hazard" / "Epoca1_Csi5_Est2017.gra"), "units": "cm/s2"}
    found = sismica.hazard(
        longitude=SCT[0], latitude=SCT[1], model=model, return_periods=[250, 1 / 6.45620e-3]
    )
    index = found.periods.index(2)
    assert (len(found.periods), found.spectra[1].sa[index]) == (51, pytest.approx(9.49779))
    assert found.spectra[0].sa[index] / G == pytest.approx(1.14, abs=0.005)
    with pytest.raises(sismica.InputError, match="no rate above zero"):
        sismica.hazard(model=model | {"site": "pa34"})


def test_openquakes_curves():
    found = sismica.hazard(
        longitude=-99.145,
        latitude=19.436,
        model={"curves": str(HERE / "formats" / "hazard_curve.csv")},
    )
    (curve,) = found.curves
    assert (curve.period, curve.levels[-1], curve.rates[-1]) == pytest.approx(
        (2, 0.45 * G, -np.log(0.43) / 50)
    )
    assert found.spectra[0].sa == (None,)
