"""Designs, and the simulated demands that they may take."""

import json
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest
import tomlkit
from frames import office
from support import CM, G, load_dict

import sismica
from sismica.methods.design.uniform_rate import required_strengths
from sismica.motion.oscillators import strength_for_ductility


@pytest.fixture(scope="module")
def seed():
    return sismica.simulate(
        sismica.spectrum("ntc-2004-a", site_period=1), duration=6, dt=0.02, components=1
    ).record


def nominal(section, sense=1, axial=0.0):
    return sismica.flexural_strength(section.with_strengths(0.8, 1), axial, sense=sense)


@pytest.mark.parametrize("number", range(6))
def test_any_design_is_a_building_file_that_keeps_the_rules(tmp_path, number):
    rng = np.random.default_rng(number)
    bays = [rng.uniform(5.5, 8.5, rng.integers(1, 4)).round(1) for _ in "xy"]
    method = ("displacement", "force", "force-uniform")[number % 3]
    description = office(
        int(rng.integers(3, 7)), *bays, method=method, storeys_alike=int(rng.integers(1, 4))
    )
    found = sismica.design(load_dict(description, tmp_path), validation=False)
    sismica.save(found, tmp_path / "otra carpeta" / "designed.toml")
    built = sismica.load(tmp_path / "otra carpeta" / "designed.toml")
    read, kept = sismica.check(built), sismica.check(found.designed)
    assert (found.outcome, read.weight, read.period_x, read.period_y) == (
        "designed",
        *map(pytest.approx, (kept.weight, kept.period_x, kept.period_y)),
    )
    assert all(
        state.drifts.max() <= state.limit for frame in found.frames for state in frame.states
    )
    assert found.frames[0].sized.weights.sum() * (len(bays[1]) + 1) == pytest.approx(read.weight)
    for each in found.schedule:
        section = built.sections[each.name]
        assert (nominal(section), nominal(section, -1), section.ties.legs) == (
            *map(pytest.approx, (nominal(each.section), nominal(each.section, -1))),
            each.section.ties.legs,
        )
        assert all(
            has >= needs - 1e-9 for has, needs in zip(each.steel, each.factored_steel, strict=True)
        )
        assert sum(each.unfactored_steel) <= sum(each.factored_steel)
        if each.kind in "xy":
            places, bar = (
                int(each.bars[0].split()[0]) // (1 + each.bundled),
                section.bars[0].diameter,
            )
            assert places * bar + (places - 1) * max(bar, 2.5 * CM) <= each.size[0] - 8 * CM + 1e-9
            assert max(each.steel) <= 0.025 * each.size[0] * (each.size[1] - each.cover)
        else:
            assert 0.01 <= each.steel[0] / section.area <= 0.04
    for below, above in pairwise(built.storeys):
        beams = max(nominal(beam.section, -1) for beam in below.beams)
        for first, second in zip(below.columns, above.columns, strict=True):
            assert first.section.size >= second.section.size
            assert nominal(first.section) + nominal(second.section) > 1.2 * beams


def test_a_design_by_forces_has_the_drift_that_analyse_finds(load):
    """With centre lines, and no torsion; but `analyse` has shear strain."""
    description = office(4, method="force") | {
        "analysis": {"rigid_joints": 0, "column_stiffness": 1}
    }
    description["system"]["accidental_eccentricity"] = 0
    found = sismica.design(load(description), validation=False)
    analysis = sismica.analyse(found.designed)
    assert 1 < analysis.x.period / found.frames[0].states[0].period < 1.03
    assert analysis.x.base_shear == pytest.approx(
        3 * found.frames[0].state("collapse").base_shear, rel=0.03
    )
    assert (
        0.85
        < max(state.drifts.max() / state.limit for frame in found.frames for state in frame.states)
        <= 1
    )


def test_the_iterated_stiffness_settles(load):
    found = sismica.design(
        load(office(4, method="force-iterated", directions="x")), validation=False
    )
    last = found.stiffness_passes[-1]
    assert (found.stiffness_passes[0].beams[0].max(), last.periods[0] > last.periods[1]) == (
        0.5,
        True,
    )
    assert last.beams[0].mean() < last.beams[1].mean()
    beam = next(each.section for each in found.schedule if each.kind == "x")
    width, depth = beam.size[0], beam.size[1] - beam.cover
    steel = sum(bar.area for bar in beam.bars) / (2 * width * depth)
    by_its_own_steel = (0.1 + 25 * steel) * min(1, 1.2 - 0.2 * width / depth)
    assert by_its_own_steel == pytest.approx(last.beams[0][0, 0], rel=0.1)
    assert any("Y is not designed" in str(each) for each in found.warnings)


def test_given_sizes_that_fail_are_no_design(load, tmp_path):
    description = office(5, sizing=False)
    description["sections"] = {"C": {"size": "40 x 40 cm"}, "V": {"size": "20 x 45 cm"}}
    found = sismica.design(load(description))
    assert (found.outcome, found.schedule, found.quantities) == ("fails", (), None)
    assert all(
        text in " ".join(map(str, found.reasons)) for text in ("Service in X: storey", "25 cm wide")
    )
    sismica.save(found, tmp_path / "r.html")
    with pytest.raises(sismica.InputError, match="no design to write"):
        sismica.save(found, tmp_path / "d.toml")


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        (
            {
                "column_sides": ["30 cm", "40 cm"],
                "beam_depths": ["35 cm", "45 cm"],
                "beam_widths": ["25 cm", "30 cm"],
            },
            r"storey \d is still too flexible in X",
        ),
        ({"column_sides": ["30 cm", "45 cm"]}, "Storey 1, .* columns of 45.* do not fit"),
    ],
)
def test_a_design_that_cannot_be_had_names_its_member(load, changes, expected):
    with pytest.raises(sismica.AnalysisError, match=expected):
        sismica.design(load(office(5, **changes)), validation=False)


@pytest.mark.parametrize(
    ("storey", "expected"),
    [
        ({"walls": {"line": "A", "section": "M"}}, "bare frames"),
        (
            {"beams": ["V", {"from": "B-1", "to": "B-2", "section": "none"}]},
            "storey 3: The design needs a regular frame",
        ),
        ({"columns": "O"}, 'section "O" is not one'),
    ],
)
def test_what_is_not_a_regular_frame_is_refused(load, storey, expected):
    description = office()
    description["sections"] |= {
        "M": {"thickness": "15 cm", "masonry": {"fm": "20 kgf/cm2", "vm": "3 kgf/cm2"}},
        "O": {"diameter": "60 cm"},
    }
    description["storeys"][-1] |= storey
    with pytest.raises(sismica.InputError, match=expected):
        sismica.design(load(description))


def test_a_spectrum_for_incipient_yield_sets_the_strength(load, tmp_path):
    (tmp_path / "y.csv").write_text("Periodo (s),Sa (g)\n0,0.3\n5,0.3\n")
    (frame,) = sismica.design(
        load(office(directions="x", incipient={"table": "y.csv"})), validation=False
    ).frames
    assert [mode.strength for mode in frame.behaviour.modes] == pytest.approx([0.3 * G] * 3)
    assert frame.state("incipient").drifts.max() <= frame.behaviour.yield_drift


def test_a_weak_record_leaves_the_frame_elastic(load, tmp_path, seed):
    sismica.save(sismica.measure_record(seed), tmp_path / "s.csv")
    weak = {"record": {"file": "s.csv", "scale": 0.1}}
    found = sismica.design(
        load(office(directions="x", service=weak, collapse=weak, records="s.csv")), workers=1
    )
    (frame,) = found.frames
    assert (found.outcome, frame.behaviour.hinged_storeys, frame.behaviour.ductility) == (
        "validated",
        (),
        pytest.approx(1),
    )
    assert [abs(check.drift_error) < 0.05 for check in frame.validation[:2]] == [True, True]


def test_the_example_from_its_loads_to_a_file_that_assess_takes(run):
    assert run("example", "office-frame")[0] == 0
    code, out, _ = run(
        "design",
        "office-frame/building.toml",
        "--building",
        "designed.toml",
        "-o",
        "d.html",
        "--json",
    )
    found = json.loads(out)
    assert (code, found["outcome"]) == (0, "validated")
    assert {check["records"] for frame in found["frames"] for check in frame["validation"]} == {7}
    assert "Materials and loads are those of" in Path("designed.toml").read_text(encoding="utf-8")
    code, out, _ = run("assess", "designed.toml", "--json")
    assert (code, json.loads(out)["soft_storey"]["weak_ground_storey"]) == (0, False)
    assert (
        run(
            "design",
            "office-frame/building.toml",
            "--no-validation",
            "-o",
            "office-frame/building.toml",
        )[0]
        == 2
    )


def test_the_comparison(load, tmp_path):
    description = office(directions="x", compare=["ntc-2004-a", "ntc-2023", "cfe-2015"])
    description["site"]["spectrum"] = {
        "code": "ntc-2020",
        "a0": "0.2 g",
        "c": "0.7 g",
        "Ta": "0.6 s",
        "Tb": "1.4 s",
        "k": 0.6,
    }
    found = sismica.design(load(description), compare=True, workers=1)
    assert [
        (each.method, each.code, each.achieved_drift is not None) for each in found.comparison
    ] == [
        ("displacement", "ntc-2020", True),
        ("force", "ntc-2004-a", True),
        ("force", "ntc-2023", True),
        ("force", "cfe-2015", False),
        ("force-iterated", "ntc-2004-a", True),
    ]
    sismica.save(found, tmp_path / "r.html")


def study(tmp_path, record, **keys):
    sismica.save(
        sismica.measure_record(sismica.process_record(record, scale=0.12)), tmp_path / "seed.csv"
    )
    source = {
        "record": "seed.csv",
        "seed_magnitude": 6.9,
        "seed_stress_drop": "150 bar",
        "magnitudes": [7.3, 7.7],
        "law": "Guerrero",
    }
    path = tmp_path / "rates.toml"
    path.write_text(
        tomlkit.dumps(
            {
                "format": 1,
                "uniform_rate": {"sources": [source], "return_periods": 150, "records": 8} | keys,
            }
        ),
        encoding="utf-8",
    )
    return path


def test_the_sampling_error_is_the_scatter_between_seeds(tmp_path, seed):
    found = [
        sismica.uniform_rate(
            study(tmp_path, seed, seed=n, periods=["1 s"], period_dispersion=0), workers=1
        ).spectra[0]
        for n in range(24)
    ]
    scatter = np.std(np.log([each.strength[0] for each in found]), ddof=1)
    assert 0.6 < scatter / np.mean([each.error[0] for each in found]) < 1.5
    on_two = sismica.uniform_rate(
        study(tmp_path, seed, seed=0, periods=["1 s"], period_dispersion=0), workers=2
    )
    assert (
        on_two.spectra[0].strength,
        any("ends its range" in str(w) for w in on_two.warnings),
    ) == (found[0].strength, True)


def test_one_sweep_gives_the_strength_of_each_ductility(seed):
    ground, periods = seed.channels[0].accelerations, np.array([0.4, 1.0, 2.0])
    found = required_strengths(ground, seed.dt, periods, (1, 2, 4), (0.05,))[:, 0]
    expected = [
        [strength_for_ductility(ground, seed.dt, period, mu, 0.05) for period in periods]
        for mu in (1, 2, 4)
    ]
    assert found == pytest.approx(np.array(expected), rel=0.02)


@pytest.mark.parametrize("lang", ["en", "es"])
def test_a_design_under_a_table_of_uniform_rate(load, tmp_path, seed, lang):
    periods = [f"{each} s" for each in (0.05, 0.3, 0.6, 1, 1.5, 2, 3)]
    path = study(
        tmp_path,
        seed,
        ductilities=[1, 2, 4, 6],
        hardenings=[0.02, 0.9],
        periods=periods,
        records=2,
        period_dispersion=0.05,
    )
    spectra = sismica.uniform_rate(path, workers=1)
    for name in ("t.csv", "t.html"):
        sismica.save(spectra, tmp_path / name, lang=lang)
    description = office(directions="x", collapse={"table": "t.csv"}, yield_drift=0.002)
    (frame,) = sismica.design(load(description), validation=False).frames
    first = frame.behaviour.modes[0]
    at_period = np.reshape(
        [np.interp(first.period, spectra.periods, each.strength) for each in spectra.spectra],
        (4, 2),
    )
    by_ductility = [np.interp(first.hardening, (0.02, 0.9), row) for row in at_period]
    assert (first.ductility > 1, np.interp(first.ductility, (1, 2, 4, 6), by_ductility)) == (
        True,
        pytest.approx(first.strength, rel=1e-4),
    )


def test_a_stress_drop_is_recovered_from_its_own_simulations(run, seed):
    sismica.save(sismica.measure_record(seed), "small.csv")
    sizes = "--magnitude", 7.4, "--seed-magnitude", 6
    for number in range(3):
        assert (
            run(
                "simulate",
                "--from",
                "small.csv",
                *sizes,
                "--stress-drop",
                "150bar",
                "--seed-stress-drop",
                "50bar",
                "--seed",
                50 + number,
                "-o",
                f"{number}.csv",
            )[0]
            == 0
        )
    pairs = [
        word
        for number in range(3)
        for word in ("--from", "small.csv", "--observed", f"{number}.csv")
    ]
    found = json.loads(run("simulate", *pairs, *sizes, "--stress-drop", "150bar", "--json")[1])[
        "calibration"
    ]
    assert (found["seed_stress_drop"], np.median(found["ratios"])) == (
        pytest.approx(50e5, rel=0.35),
        pytest.approx(1, abs=0.05),
    )
    assert (
        run("simulate", "--from", "small.csv", "--zone", "I")[0]
        == run("simulate", "--from", "small.csv", *sizes)[0]
        == 2
    )
