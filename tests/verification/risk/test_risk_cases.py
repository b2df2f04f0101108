"""From a capacity curve to the losses: Servín Olivera (2022), and second calculations."""

import numpy as np
import pytest
from comparisons.recorder import decimals
from support import CASES, CM, KGF, TF, G, bare_frame, read_csv, read_toml

import sismica
from sismica.building.risk import CapacityCurve, Dispersion
from sismica.members.hinges import REINFORCED_MASONRY
from sismica.methods.risk.capacity import control_points
from sismica.methods.risk.incremental import park_ang
from sismica.methods.risk.loss import Losses, Portfolio, by_event, mixture
from sismica.methods.risk.vulnerability import (
    ByDirection,
    LossFunction,
    ductility_demand,
    inelastic_ratio,
)
from sismica.psha import mexico_city
from sismica.psha.given import Curve
from sismica.psha.motions import Motions

HERE = CASES / "risk"
BUILDING, FORMULAS, EVENTS = (
    read_toml(HERE / f"{name}.toml") for name in ("building", "formulas", "event_loss")
)
SITE = {"latitude": BUILDING["lat"], "longitude": BUILDING["lon"], "site_period": 1.33}
LOSSES, RETURN_PERIODS = EVENTS["loss_ratios"], EVENTS["return_periods"]
SCENARIOS = {
    "michoacan_m805": "Michoacán 1985",
    "puebla_m718": "Puebla 2017",
    "acambay_m702": "Acambay 1912",
    "guerrero_m828": "Brecha de Guerrero",
}


def thesis_scenarios():
    """At the built-in places, with the magnitudes that the case's keys give."""
    built_in = {each.name: each for each in mexico_city.SCENARIOS}
    for key, name in SCENARIOS.items():
        longitude, latitude, depth = built_in[name].place
        yield {
            "name": key,
            "tectonic": built_in[name].tectonic,
            "magnitude": int(key[-3:]) / 100,
            "longitude": longitude,
            "latitude": latitude,
            "depth": f"{depth} km",
        }


def curve(case):
    return {
        "Vy": f"{case['Vy_t']} tf",
        "dy": f"{case['dy_m']} m",
        "Vu": f"{case['Vu_t']} tf",
        "du": f"{case['du_m']} m",
    }


def weights(state):
    return [f"{mass * G} tf" for mass in BUILDING[state]["masses"]]


@pytest.mark.parametrize("row", read_csv(HERE / "capacity.csv"))
def test_the_oscillator_and_its_loss_function(compare, row):
    settings = {row["direction"].lower(): curve(row), "weights": weights(row["state"])}
    (found,) = sismica.risk(**SITE, settings=settings).loss.directions
    o = found.oscillator
    values = {
        "K_t_per_m": o.stiffness / TF,
        "ductility": o.ductility,
        "post_yield_ratio": o.post_yield_ratio,
        "Gamma": o.participation,
        "m_star": o.mass / TF,
        "period_s": o.period,
        "sa_y_g": o.yield_sa / G,
        "d0_m": found.half_loss_at,
        "epsilon": found.exponent,
        "sa0_g": found.sa0 / G,
    }
    compare("second.oscillators", values, row, rel=0.002)
    place = {"table": "Curve", "row": f"{row['state'].capitalize()}, {row['direction']}"}
    for key, quantity, unit in (("K_t_per_m", "Stiffness", "tf/m"), ("ductility", "Ductility", "")):
        printed = row[f"thesis_{key}"]
        labels = place | {"quantity": quantity, "unit": unit, "where": "§4.1"}
        # The case's own second calculation says which of the printed values follow.
        if round(float(row[key]), decimals([printed])) == float(printed):
            compare("published.capacity", values[key], printed, digits=0.5, **labels)
        else:
            compare.differs("published.capacity", values[key], printed, why="points", **labels)


@pytest.mark.parametrize("state", ["original", "retrofitted"])
def test_the_thesis_building_through_the_whole_chain(compare, data, state):
    files = {
        "sources": "mexico45_sources",
        "vertices": "mexico45_vertices",
        "ratios": "cdmx_spectral_ratios",
    }
    case, expected = BUILDING[state], BUILDING["reference"][state]
    printed = BUILDING["thesis"][state]
    years = sorted(int(key[3:]) for key in expected | printed if key.startswith("pml"))
    found = sismica.risk(
        latitude=SITE["latitude"],
        longitude=SITE["longitude"],
        model={key: str(data / "hazard" / f"{name}.csv") for key, name in files.items()}
        | {"scenarios": list(thesis_scenarios())},
        settings={
            "x": curve(case["X"]),
            "y": curve(case["Y"]),
            "weights": weights(state),
            "return_periods": years,
        },
    ).loss
    ours = {
        f"pml{n}": 100 * each.loss for n, each in zip(years, found.probable_maximum, strict=True)
    }
    compare("second.annual_loss", 100 * found.annual_loss, expected["aal"], rel=0.01)
    compare("second.probable_loss", {k: ours[k] for k in ours if k in expected}, expected, rel=0.02)

    ours |= {"aal": 100 * found.annual_loss} | {s.name: 100 * s.loss for s in found.scenarios}
    names = SCENARIOS | {"aal": "annual loss"} | {f"pml{n}": f"loss at {n} years" for n in years}
    for key in filter(ours.__contains__, printed):
        compare.differs(
            "published.losses",
            ours[key],
            printed[key],
            why="inputs",
            quantity=f"{state.capitalize()}, {names[key]}",
            unit="% of the value",
            where="Tables 11, 12" if key in SCENARIOS else "Tables 9, 10",
        )


@pytest.mark.parametrize("row", read_csv(HERE / "vulnerability.csv"))
def test_mean_variance_and_beta_law(compare, row):
    x, x0, exponent, largest, at, r = (
        float(row[key]) for key in ("x", "x0", "epsilon", "Vmax", "D0", "r")
    )
    mean, variance = ByDirection(
        [LossFunction(1, x0, exponent)], "srss", Dispersion(largest, at, r)
    ).moments([np.log([x])])
    law = Losses(np.ones(1), mean, variance)
    found = {"mean": mean[0], "sigma": variance[0] ** 0.5}
    found |= {f"p_exceed_{loss}": law.exceedance(loss) for loss in (0.1, 0.5)}
    compare("second.loss_functions", found, row, rel=1e-4)


@pytest.mark.parametrize("case", FORMULAS["two_anchor"])
def test_two_anchors(compare, case):
    anchors = [{"displacement": f"{case[f'x{n}']} m", "loss": case[f"E{n}"]} for n in (1, 2)]
    settings = {
        "x": curve(BUILDING["original"]["X"]),
        "weights": weights("original"),
        "anchors": anchors,
    }
    (found,) = sismica.risk(**SITE, settings=settings).loss.directions
    values = {"x0": found.half_loss_at, "epsilon": found.exponent}
    compare("second.loss_functions", values, case, rel=1e-5)


@pytest.mark.parametrize("case", FORMULAS["bilinear"])
def test_the_two_lines(compare, case):
    found = control_points(CapacityCurve("", None, np.array(case["d"]), np.array(case["V"])))
    compare("second.risk_formulas", found, list(case["expected"].values()), rel=1e-3)


@pytest.mark.parametrize("case", FORMULAS["miranda"])
def test_mirandas_drift(compare, case):
    """Anchored so that half is lost at the case's drift, the loss at its Sa must be a half."""
    count, weight = case["storeys"], 1e6
    period, sa = case["period_s"], G * case["sa_g"]
    (ductility,) = demand = ductility_demand(np.array([case["sa_g"] / case["sa_y_g"]]), period)
    found = {"ductility": ductility, "beta3": inelastic_ratio(np.maximum(demand, 1), period)[0]}
    compare("second.loss_functions", found, case, rel=1e-5)
    moving = weight * (count + 1) / 2  # under a straight shape
    shear = case["sa_y_g"] * 3 * count / (2 * count + 1) * moving
    moved = shear * G / moving * (period / (2 * np.pi)) ** 2
    settings = {
        "x": {"Vy": f"{shear} N", "dy": f"{moved} m", "Vu": f"{shear} N", "du": "1 m"},
        "weights": [f"{weight} N"] * case["storeys"],
        "height": f"{case['height_m']} m",
        "drift_ratio": case["beta2"],
        "anchors": [{"drift": 0.001, "loss": 0.02}, {"drift": case["drift"], "loss": 0.5}],
    }
    mean, _ = sismica.risk(**SITE, settings=settings).loss.model.moments([np.log([sa])])
    compare("second.loss_functions", mean, [0.5], rel=1e-4)


@pytest.mark.parametrize("case", FORMULAS["park_ang"])
def test_park_and_ang(compare, case):
    index = park_ang(*(case[key] for key in ("d_max", "d_u", "Qy", "energy", "beta")))
    compare("second.risk_formulas", index, case["index"], rel=1e-6)


def function(sa0, exponent):
    return ByDirection([LossFunction(1, sa0, exponent)], "srss", Dispersion())


@pytest.mark.parametrize("case", FORMULAS["power_law_aal"])
def test_a_hazard_curve_that_is_a_power_law(compare, case):
    levels = np.geomspace(1e-4, 5, 12)
    events = Curve(1, levels, case["k0"] * levels ** -case["k"]).as_events()
    annual = by_event(events, function(case["sa0_g"], case["epsilon"])).annual
    compare("second.risk_formulas", annual, case["aal"], rel=1e-3)


@pytest.mark.parametrize("case", FORMULAS["wall"])
def test_the_backbone_of_a_wall(compare, case):
    height = case["height_cm"] * CM
    corners, ultimate = REINFORCED_MASONRY.backbone(
        case["Vcr_kgf"] * KGF, case["K0_kgf_per_cm"] * KGF / CM, height, 0.2, ""
    )
    sways, shears = np.array(corners).T
    points = np.array([*sways[:2], ultimate])
    found = {"drift": points / height, "shear_kgf": np.interp(points, sways, shears) / KGF}
    compare("second.risk_formulas", found, case, rel=1e-3)


def motions(amplification=1.0):
    case = EVENTS["events"]
    return Motions(
        np.array(case["rate"]),
        np.log([case["median_g"]]) + np.log(amplification),
        np.array([case["sigma_ln"]]),
    )


def figures(losses):
    return [
        losses.annual,
        *map(losses.exceedance, LOSSES),
        *map(losses.probable_maximum, RETURN_PERIODS),
    ]


@pytest.mark.parametrize("method", ["mixture", "moment"])
def test_the_losses_of_one_asset(compare, method):
    case, asset = EVENTS["first_asset"], EVENTS["asset"][0]
    each = by_event(motions(), model := function(asset["sa0_g"], asset["epsilon"]))
    moments = {"event_mean": each.means, "event_sigma": each.variances**0.5}
    compare("second.events", moments, case, rel=1e-3)
    found = mixture(motions(), model) if method == "mixture" else each
    expected = [case["aal"], *case[f"{method}_rate"], *case[f"{method}_pml"]]
    compare("second.events", figures(found), expected, rel=1e-3)


@pytest.mark.parametrize("case", EVENTS["portfolio"])
def test_a_portfolio(compare, case):
    portfolio = Portfolio(motions().rates)
    for asset in EVENTS["asset"]:
        portfolio.add(
            [asset["value"]],
            by_event(motions(asset["amplification"]), function(asset["sa0_g"], asset["epsilon"])),
        )
    found = portfolio.losses(case["rho"])
    expected = [*case["event_sigma"], case["aal"], *case["rate"], *case["pml"]]
    compare("second.events", [*found.variances**0.5, *figures(found)], expected, rel=1e-3)


def test_benefit_over_cost_from_an_event_set(compare, load, tmp_path):
    case, asset, events = EVENTS["retrofit_of_first_asset"], EVENTS["asset"][0], EVENTS["events"]
    listed = list(
        enumerate(zip(events["rate"], events["median_g"], events["sigma_ln"], strict=True))
    )
    (tmp_path / "e.csv").write_text(
        "event_id,annual_rate,source,magnitude\n" + "".join(f"{n},{e[0]},a,7\n" for n, e in listed)
    )
    (tmp_path / "m.csv").write_text(
        "event_id,site_id,period_s,median_g,sigma_ln\n"
        + "".join(f"{n},s,1,{e[1]},{e[2]}\n" for n, e in listed)
    )
    (tmp_path / "after.toml").write_text(
        f'format = 1\nretrofit_of = "building.toml"\ncost = {case["cost"]}\n'
        f"risk.vulnerability = "
        f'{{ period = "1 s", Sa0 = "{case["sa0_g"]} g", exponent = {asset["epsilon"]} }}'
    )
    risk = {
        "value": asset["value"],
        "retrofit": "after.toml",
        "discount_rate": case["discount_rate"],
        "life": case["years"],
    }
    risk["vulnerability"] = {
        "period": "1 s",
        "Sa0": f"{asset['sa0_g']} g",
        "exponent": asset["epsilon"],
    }
    found = sismica.risk(
        load(bare_frame(1, risk=risk, hazard={"events": "e.csv", "motions": "m.csv"}))
    ).retrofit
    values = {"aal": found.loss.annual_loss, "benefit_cost": found.benefit_cost}
    compare("second.events", values, case, rel=1e-3)
    assert found.outcome == "does-not-pay"


def test_a_real_etabs_export(data):
    found = sismica.load_capacity(data / "buildings" / "etabs-tables" / "pushover_etabs22.xlsx")
    assert {
        c.name: (c.direction, len(c.shears), c.shears.max() / 1e3, c.displacements[-1] * 1e3)
        for c in found
    } == {
        "Push Modal X": (
            "x",
            11,
            pytest.approx(6827.15, abs=0.01),
            pytest.approx(260.777 + 30.421),
        ),
        "Push Modal Y": ("y", 11, pytest.approx(6228.44, abs=0.01), pytest.approx(389.451 + 2.911)),
        "Push Uniform X": (
            "x",
            11,
            pytest.approx(11468.84, abs=0.01),
            pytest.approx(203.645 + 30.421),
        ),
        "Push Uniform Y": (
            "y",
            11,
            pytest.approx(10087.08, abs=0.01),
            pytest.approx(251.501 + 2.911),
        ),
    }
