"""Pushovers and time histories of building files, from Python and from the command line."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from support import EXAMPLE, G, bare_frame, random_nonlinear_building, write_dict

import sismica
from sismica.members.hinges import flexures
from sismica.modelling import response
from sismica.modelling.capacity import wall_strengths
from sismica.modelling.nonlinear_analysis import shaking_of


def sine(peak, *names, period=0.8):
    wave = peak * G * np.sin(2 * np.pi * np.arange(400) * 0.01 / period)
    return sismica.Record("sine", 0.01, tuple(sismica.Channel.named(n, wave) for n in names))


def portal(**nonlinear):
    """One storey on four equal columns, under beams too strong to yield."""
    description = bare_frame(1, (5,), (5,), nonlinear=nonlinear)
    strong = {"size": "40 x 90 cm", "top": "6 #10", "bottom": "6 #10", "ties": "#4 @ 10 cm"}
    description["sections"]["V20x40"] = strong
    description["analysis"] = {"rigid_joints": 1.0, "p_delta": False}
    return description


@pytest.mark.parametrize("hinges", ["softening", "peak-oriented", "bilinear"])
def test_the_strength_of_a_portal_is_that_of_its_mechanism(load, hinges):
    building = load(portal(hinges=hinges))
    result = sismica.analyse(building, pushover=True)
    model, run = result.model, result.nonlinear.pushovers[0]
    column = model.frame.storeys[0].columns[0][1]
    curve = sismica.moment_curvature(
        building.sections["C40"], model.gravity.sustained(column), axis=0
    )
    clear = model.lateral.assembly.bars.clear[column]
    assert run.limit.base_shear == pytest.approx(8 * curve.plastic_knee().moment / clear, rel=2e-3)
    assert run.limit.cause == "column-failure"
    assert {(each.kind, each.plane) for each in run.hinges} == {("column", "y")}
    assert len(run.hinges) == 8
    listed = next(each for each in result.nonlinear.sections if each.bending == "width")
    assert listed.moment == pytest.approx(curve.plastic_knee().moment, rel=1e-4)
    assert max(each.usage for each in run.hinges) == pytest.approx(1, abs=1e-3)
    assert (run.base_shears[-1] < 0.5 * run.limit.base_shear) == (hinges == "softening")
    elastic = run.first_yield.base_shear / run.first_yield.roof_displacement
    assert elastic == pytest.approx(result.x.stiffnesses[0], rel=3e-3)


@pytest.mark.parametrize("angle", [0, 90])
def test_an_oblong_column_is_strong_along_its_depth(load, angle):
    description = portal(shear_failure=False)
    description["sections"]["C40"]["size"] = "30 x 50 cm"
    description["storeys"][0]["columns"] = [{"section": "C40", "angle": f"{angle} deg"}]
    building = load(description)
    result = sismica.analyse(building, pushover=True)
    (x, y), column = result.nonlinear.pushovers, result.model.frame.storeys[0].columns[0][1]
    weak, strong = (
        sismica.moment_curvature(
            building.sections["C40"], result.model.gravity.sustained(column), axis=axis
        )
        .plastic_knee()
        .moment
        for axis in (0, 1)
    )
    assert strong > 1.5 * weak
    ratio = y.limit.base_shear / x.limit.base_shear
    assert ratio ** (-1 if angle else 1) == pytest.approx(strong / weak, rel=0.01)


@pytest.mark.parametrize(("top", "bottom", "yields"), [("5 #6", "2 #3", 0), ("2 #3", "5 #6", 1)])
def test_the_top_bars_of_a_beam_carry_its_gravity_moment(load, top, bottom, yields):
    description = portal()
    description["sections"]["V20x40"] |= {"size": "25 x 45 cm", "top": top, "bottom": bottom}
    description["storeys"][0]["dead"] = "1500 kgf/m2"
    result = sismica.analyse(load(description), records=[sine(0.001, "EW")])
    assert sum("Gravity alone yields 8" in str(each) for each in result.warnings) == yields


def test_an_infill_adds_a_quarter_more_than_its_cracking_strength(load):
    description = portal(hinges="bilinear", collapse_drift=0.02)
    description["storeys"][0]["walls"] = [{"line": ["1", "2"], "section": "M15"}]
    result = sismica.analyse(load(description), pushover=True)
    run = result.nonlinear.pushovers[0]
    bare = sismica.analyse(load(portal(hinges="bilinear")), pushover=True).nonlinear.pushovers[0]
    cracking = sum(each.total.value for _, each in wall_strengths(result.model, 0, nominal=True))
    for drift, share in ((0.003, 1.25), (0.005, 0.8)):
        whole, frame = (
            np.interp(3 * drift, r.roof_displacements, r.base_shears) for r in (run, bare)
        )
        assert (whole - frame) / cracking == pytest.approx(share, rel=0.04)
    assert (run.limit.cause, run.drifts[0]) == ("wall-failure", pytest.approx(0.005, rel=0.03))


def test_a_house_of_bearing_walls_loses_its_strength_in_the_ground_storey(load, tmp_path):
    description = bare_frame(2, (4,), (4,))
    description["sections"]["B"] = {"thickness": "14 cm", "role": "bearing"}
    for storey in description["storeys"]:
        del storey["columns"], storey["beams"]
        storey["walls"] = [{"line": ["A", "B", "1", "2"], "section": "B"}]
    result = sismica.analyse(load(description), pushover=True)
    run, peak = result.nonlinear.pushovers[0], result.nonlinear.pushovers[0].base_shears.max()
    assert peak / run.first_yield.base_shear == pytest.approx(1.25, rel=0.01)
    assert (run.limit.cause, str(run.place)) == ("strength-loss", "storey 1")
    assert 0.8 <= run.limit.base_shear / peak < 0.83
    sismica.save(result, tmp_path / "house.html", lang="en")
    assert "Hinges of each section" not in (tmp_path / "house.html").read_text(encoding="utf-8")


def test_supplied_values_that_are_not_used_get_a_warning(load):
    for supplied, count in (({"floor_weights": ["30 tf"]}, 0), ({"x": {"period": "0.2 s"}}, 1)):
        result = sismica.analyse(load(portal() | {"supplied": supplied}), pushover=True)
        assert sum("only the floor weights" in str(each) for each in result.warnings) == count


def test_a_short_column_with_few_ties_fails_in_shear(load):
    description = portal()
    description["sections"]["C40"] |= {"ties": "#2 @ 30 cm", "legs": 2}
    building = load(description)
    result = sismica.analyse(building, pushover=True)
    run, column = result.nonlinear.pushovers[0], result.model.frame.storeys[0].columns[0][1]
    axial = result.model.gravity.sustained(column)
    strength = sismica.shear_strength(building.sections["C40"], axial, axis=0, resistance_factor=1)
    assert run.base_shears.max() == pytest.approx(4 * strength, rel=0.01)
    assert {each.where for each in run.hinges} == {"shear"}


def test_a_hinge_is_never_stronger_than_its_section(load):
    section = load(portal()).sections["C40"]
    loads = np.linspace(0, 2e6, 5)
    peaks = [sismica.moment_curvature(section, axial).moment.max() for axial in loads]
    for flexure, peak in zip(flexures(section, 1, 1, loads), peaks, strict=True):
        assert 0.9 * peak < flexure.moment <= peak * (1 + 1e-9)
        assert flexure.plastic_curvature > 0


def test_a_weak_motion_gives_the_elastic_spectrum(load):
    building, record = load(portal(step="0.001 s")), sine(0.02, "EW", period=0.3)
    result = sismica.analyse(building, records=[record])
    (run,) = result.nonlinear.histories
    spectrum = sismica.measure_record(record, periods=[result.x.period]).channels[0]
    assert run.x.roof_displacement == pytest.approx(spectrum.sd[0], rel=0.01)
    assert (run.outcome, run.hinges, run.step) == ("finished", (), pytest.approx(0.001))


@pytest.mark.parametrize(("names", "count"), [(("EW",), 1), (("EW", "NS"), 0)])
def test_a_direction_that_is_never_shaken_gets_a_warning(load, names, count):
    result = sismica.analyse(load(portal()), records=[sine(0.02, *names)])
    assert sum("No record acts along Y" in str(each) for each in result.warnings) == count


def test_soil_springs_add_their_flexibility(load):
    springs = {"sway_stiffness": "2e7 N/m", "rocking_stiffness": "5e8 N*m/rad", "depth": "1 m"}
    fixed, sprung = (
        sismica.analyse(load(portal() | extra), pushover=True).nonlinear.pushovers[0].first_yield
        for extra in ({}, {"foundation": springs})
    )
    added = (sprung.roof_displacement - fixed.roof_displacement) / fixed.base_shear
    assert added == pytest.approx(1 / 2e7 + 4**2 / 5e8, rel=0.01)


def test_results_do_not_depend_on_the_workers(load):
    building, options = load(portal()), {"records": [sine(1, "NS", "EW")], "scales": (0.5, 2, 3)}
    alone, shared = (
        sismica.to_dict(sismica.analyse(building, workers=count, **options)) for count in (1, 2)
    )
    assert alone == shared
    assert [run["scale"] for run in alone["nonlinear"]["histories"]] == [0.5, 2, 3]


@pytest.mark.parametrize(
    ("names", "chosen", "expected"),
    [
        (("NS", "EW", "V"), {}, ("EW", "NS")),
        (("a", "b"), {}, ("a", "b")),
        (("V", "NS"), {}, ("NS", None)),
        (("NS", "EW"), {"y": "2"}, (None, "EW")),
    ],
)
def test_which_channel_acts_where(names, chosen, expected):
    shaking = shaking_of(sine(0.1, *names), -2, **chosen)
    assert shaking.channels == expected
    assert shaking.accelerations[20].tolist() == pytest.approx(
        [-0.2 * G * bool(n) for n in expected]
    )


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"records": [sine(0.1, "a", "b", "c")]}, "say which channel"),
        ({"records": [sine(0.1, "NS", "V")], "x": "V"}, "is vertical"),
        ({"records": [sine(0.1, "NS")], "scales": [float("nan")]}, "nan"),
        ({"records": [sine(0.1, "NS")], "scales": []}, "one scale or more"),
        ({"pushover": True, "scales": [2]}, "needs a record"),
    ],
)
def test_a_doubtful_request_is_refused(load, options, message):
    with pytest.raises(sismica.InputError, match=message):
        sismica.analyse(load(portal()), **options)


def test_a_section_without_bars_is_refused(load):
    description = portal()
    description["sections"]["C40"] = {"size": "40 x 40 cm"}
    with pytest.raises(sismica.InputError, match="bars and ties of section C40"):
        sismica.analyse(load(description), pushover=True)


def test_the_example_collapses_in_its_ground_storey_under_the_sct_record_of_1985(run, data):
    record = data / "records" / "columns" / "sct190985.txt"
    arguments = ("--record", record, "--units", "g", "--names", "NS,EW,V", "--pushover")
    status, out, _ = run("analyse", EXAMPLE, *arguments, "--json", "-o", "report.html")
    nonlinear = json.loads(out)["nonlinear"]
    (history,) = nonlinear["histories"]
    assert (status, history["outcome"], history["place"]) == (0, "collapsed", "storey 1")
    assert history["x"]["drifts"][0] > 10 * max(history["x"]["drifts"][1:])
    assert history["energy"]["error"] < 0.01
    assert [each["place"] for each in nonlinear["pushovers"]] == ["storey 1"] * 2
    text = Path("report.html").read_text(encoding="utf-8")
    for expected in ("Collapse in 1 of 1", "Capacity curves", "Loops of storey 1", "Hinges at the"):
        assert expected in text


@pytest.fixture
def files(run, tmp_path):
    sismica.save(sismica.measure_record(sine(0.3, "EW"), periods=[1]), "sine.csv")
    return write_dict(portal(), tmp_path), "sine.csv"


def test_a_run_without_an_answer_is_reported_and_exits_with_3(run, files, monkeypatch):
    solve = response.time_history

    def failing(structure, record, *arguments, **options):
        if np.abs(record).max() > 0.5 * G:
            raise MemoryError("no room")
        found = solve(structure, record, *arguments, **options)
        return replace(found, outcome="not-converged")

    monkeypatch.setattr(response, "time_history", failing)
    building, record = files
    status, out, err = run(
        "analyse", building, "--record", record, "--scale", "1,2", "--workers", 1, "-o", "r.html"
    )
    assert status == 3
    assert "No answer in 1 of 1 runs" in out
    assert "MemoryError: no room" in out
    assert "did not converge or failed" in err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("export", "-o", "model.txt"), "extension"),
        (("export", "-o", "model.py", "--scale", "2"), "needs a record"),
        (("analyse", "--units", "g"), "need a --record"),
        (("analyse", "--record", "sine.csv", "--scale", "1;2"), "--scale"),
        (("analyse", "--record", "none.csv"), "none.csv"),
        (("analyse", "--pushover", "--workers", "0"), "whole number"),
    ],
)
def test_bad_options_exit_with_2(run, files, arguments, message):
    status, out, err = run(arguments[0], files[0], *arguments[1:])
    assert (status, out) == (2, "")
    assert message in err


def test_the_examples_record_is_labelled_synthetic(run, files):
    _, out, _ = run("analyse", files[0], "--record", EXAMPLE.with_name("synthetic.csv"))
    assert "× 1 (synthetic)" in out


def test_a_report_never_replaces_the_record(load, tmp_path):
    path = tmp_path / "motion.json"
    path.write_text("0\n0.1\n-0.1\n0\n")
    record = sismica.load_record(path, units="g", dt=0.01)
    with pytest.raises(sismica.InputError, match="is an input"):
        sismica.save(sismica.analyse(load(portal()), records=[record]), path)


@pytest.mark.parametrize("seed", [59, 188])
def test_hinges_that_gravity_leaves_on_a_corner_of_their_law_still_stand(load, seed):
    found = sismica.analyse(load(random_nonlinear_building(seed)), pushover=True).nonlinear
    assert (found.failures, len(found.pushovers)) == ((), 2)
