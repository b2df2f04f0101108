"""In every mode, each option changes the answer, or is refused, or is listed as not used."""

import json
import shutil
from pathlib import Path

import pytest
import tomlkit
from support import read_toml

import sismica

STORED = Path(__file__).parent / "stored"
PAIR, FRAME = STORED / "format-1-pounding.toml", STORED / "format-1-nonlinear.toml"
TYPED = ("separation", "--displacements", "22cm,19cm", "--periods", "1.1,1.4")


def answer(run, *arguments):
    status, out, error = run(*arguments, "--json")
    assert status == 0, error
    found = json.loads(out)
    return found, [each["name"] for each in found.pop("unused") if each["kind"] == "option"]


def test_the_options_of_histories_are_listed_where_there_is_no_record(run):
    options = "--channel NS --azimuth 0 --scale 2 --base fixed --law hertz --inelastic --workers 2"
    plain, _ = answer(run, "pounding", PAIR)
    found, unused = answer(run, "pounding", PAIR, *options.split())
    assert set(unused) == {each for each in options.split() if each.startswith("--")}
    assert found | {"inelastic": plain["inelastic"]} == plain


def test_a_scale_of_one_with_no_record_is_listed(run):
    assert answer(run, "analyse", FRAME, "--scale", "1")[1] == ["--scale"]


@pytest.mark.parametrize(
    ("mode", "option", "listed"),
    [
        ("", "--zone III", True),
        ("", "--height 12m", True),
        ("--height 12m", "--zone III", False),
        ("--zone III", "--height 12m", False),
        ("", "--dampings 0.02,0.1", False),
        ("", "--gap 5cm", False),
        ("", "--edition 2023", False),
    ],
)
def test_an_option_of_a_typed_separation_is_listed_just_if_it_is_idle(run, mode, option, listed):
    plain, _ = answer(run, *TYPED, *mode.split())
    found, unused = answer(run, *TYPED, *mode.split(), *option.split())
    assert unused == option.split()[:1] * listed
    assert (found | {"height": plain["height"]} == plain) == listed


OTHER_SETTINGS = {
    "compare": ["ntc-2017"],
    "size_step": "10 cm",
    "column_sides": ["60 cm", "70 cm"],
    "beam_depths": ["60 cm", "70 cm"],
    "beam_widths": ["40 cm", "50 cm"],
    "storeys_alike": 1,
    "longest_period": "0.1 s",
    "modular_ratio": False,
    "seed": 9,
    "service_drift": 0.001,
    "collapse_drift": 0.001,
    "yield_drift": 0.001,
    "hinge_stiffness": 0.1,
    "hinge_length": 1.2,
    "hinged_storeys": [1],
}


@pytest.mark.parametrize(("method", "count"), [("displacement", 9), ("force", 15)])
def test_the_settings_that_a_design_lists_as_unused_do_not_change_it(method, count):
    building = sismica.load(STORED / "format-1-design.toml")

    def designed(**settings):
        found = sismica.design(building, settings={"method": method, **settings}, validation=False)
        plain = sismica.to_dict(found)
        return [each["name"] for each in plain.pop("unused")], plain

    names, plain = designed()
    assert "design.seed" in names
    idle = dict(list(OTHER_SETTINGS.items())[:count])
    names, found = designed(**idle)
    assert (set(idle) <= set(names), found) == (True, plain)


def test_a_code_is_listed_where_both_demands_are_given(run):
    description = read_toml(STORED / "format-1-design.toml")
    description["design"]["collapse"] = {"record": {"file": "format-1-record.csv", "channel": "X"}}
    for name in ("record", "strengths"):
        shutil.copy(STORED / f"format-1-{name}.csv", ".")
    Path("a.toml").write_text(tomlkit.dumps(description), encoding="utf-8")
    assert answer(run, "design", "a.toml", "--no-validation", "--code", "ntc-2017")[1] == ["--code"]
