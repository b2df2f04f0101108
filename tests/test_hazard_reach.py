"""No figure is shown for a return period that the hazard does not reach."""

import json
from math import expm1
from pathlib import Path

import pytest

LEVELS = (0.02, 0.03, 0.05, 0.1, 0.2, 0.3, 0.4, 0.6, 0.9, 1.5, 3)


def rate(level):
    return (level / 0.4) ** -2.5 / 1000


def true_loss(years):
    return 0.4 * (years / 1000) ** 0.4 - 0.025


def write_curve(low, high, form="csv"):
    levels = [each for each in LEVELS if low <= each <= high]
    if form == "gra":
        rows = "".join(f"{each} {rate(each):.5e}\n" for each in levels)
        Path("curve.gra").write_text(f"Site: -99.15 19.4\nIntensity 1 T=1.0\n{rows}")
        return "--curves", "curve.gra", "--curve-units", "g"
    Path("curve.csv").write_text(
        "#,,\"investigation_time=1.0, imt='SA(1.0)'\"\n"
        f"lon,lat,{','.join(f'poe-{each}' for each in levels)}\n"
        f"-99.15,19.4,{','.join(f'{-expm1(-rate(each)):.7e}' for each in levels)}\n"
    )
    return "--curves", "curve.csv"


@pytest.fixture
def risk(run):
    def running(hazard, years, *more, function="0.025,0,0,1\n1.025,1,0,1\n"):
        Path("loss.csv").write_text(f"intensity (g),mean,deviation,period (s)\n{function}")
        status, out, err = run(
            "risk", *hazard, "--vulnerability", "loss.csv", "--return-periods", years, *more
        )
        assert status == 0, err
        return json.loads(out) if more else out

    return running


@pytest.mark.parametrize("form", ["csv", "gra"])
def test_a_loss_past_the_end_of_the_curve_is_flagged_and_not_shown(risk, form):
    short = write_curve(0, 0.4, form)
    found = risk(short, "475,1000,2475", "--json")
    losses = found["loss"]["probable_maximum"]
    assert [each["beyond_hazard"] for each in losses] == [False, False, True]
    assert losses[0]["loss"] == pytest.approx(true_loss(475), rel=0.005)  # the steps of Sa
    assert losses[2]["loss"] < true_loss(2475)
    assert sum("return period of 2475 years" in each for each in found["warnings"]) == 1
    assert "37.5" not in risk(short, "475,2475")


def test_a_whole_curve_gives_the_loss_with_no_warning(risk):
    found = risk(write_curve(0, 3), "2475", "--json")
    (loss,) = found["loss"]["probable_maximum"]
    assert loss["loss"] == pytest.approx(true_loss(2475), rel=0.005)
    assert not loss["beyond_hazard"]
    assert not any("hazard" in each for each in found["warnings"])


def test_a_loss_before_the_start_of_the_curve_is_unknown_unless_nothing_is_lost_there(risk):
    late = write_curve(0.2, 3)
    assert risk(late, "50", "--json")["loss"]["probable_maximum"][0]["beyond_hazard"]
    strong = risk(late, "50", "--json", function="0.3,0,0,1\n1,1,0,1\n")
    assert strong["loss"]["probable_maximum"] == [
        {"return_period": 50, "loss": 0, "beyond_hazard": False}
    ]


def test_a_curve_that_ends_before_any_loss_does_not_give_none_in_silence(risk):
    found = risk(write_curve(0, 0.4), "475", "--json", function="0.5,0,0,1\n1,1,0,1\n")
    assert any("annual loss may be far too low" in each for each in found["warnings"])


def test_scatter_near_the_end_of_the_curve_is_warned_of(risk):
    scattered = "0.025,0,0,1\n0.5,0.5,0.25,1\n1,1,0,1\n"
    found = risk(write_curve(0, 0.4), "100,900", "--json", function=scattered)
    assert any("so near 900 years" in each for each in found["warnings"])
