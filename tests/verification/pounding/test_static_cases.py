"""The cases of Sánchez Ballinas (2024) that need no record."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from neighbours import BUILDINGS, FOLDER, load_pair, setups_of, thesis_building
from support import CASES, CM, TF, G, load_dict, read_csv, read_toml

import sismica
from sismica.building.settings import SoilLayer
from sismica.methods.pounding.links import panel_stiffness, slab_to_slab
from sismica.methods.pounding.setup import first_period
from sismica.modelling.elastic import elastic_model
from sismica.modelling.foundation import interaction
from sismica.modelling.probable import as_first_built, design_forces
from sismica.trace import Step
from sismica.units import LINK_STIFFNESS

HERE = CASES / "pounding"
TOLERANCE = read_toml(HERE / "study.toml")["tolerance"]
CONTACT = read_toml(HERE / "contact.toml")
NAMES = ("AO284", "AO286")
FRAMES = 6  # as if a building were this many of its printed frame


def rows(name):
    return pytest.mark.parametrize("row", read_csv(HERE / f"{name}.csv"))


@pytest.fixture(scope="module")
def thesis_pair(tmp_path_factory):
    return load_pair(*map(thesis_building, NAMES), tmp_path_factory.mktemp("pair"))


@pytest.fixture(scope="module")
def model_of(tmp_path_factory):
    """With the printed weight and first-mode share, which the tables take as inputs."""

    @cache
    def model(name, direction):
        description, case = thesis_building(name), BUILDINGS[name]
        share = case["modes_3d"][direction]["mass_pct"][0] / 100
        description["foundation"] |= {"effective_weight": share, "effective_height": share}
        count = len(case["storey_heights_m"])
        description["supplied"] = {
            "floor_weights": [f"{case['total_weight_tf'] / count} tf"] * count
        }
        return elastic_model(load_dict(description, tmp_path_factory.mktemp("one")))

    return model


def soil(name):
    case = BUILDINGS[name]
    # The case takes g = 9.81, by which it divides this weight and the building's.
    weight = case["unit_weight_tf_m3"] * TF * G / 9.81
    return SoilLayer(name, case["Hs_m"], case["Ts_s"], weight, case["poisson"], case["damping"])


@rows("ssi_expected")
def test_springs_dashpots_period_and_damping(model_of, row):
    model = model_of(row["building"], row["direction"])
    lighter = tuple(replace(floor, weight=floor.weight * G / 9.81) for floor in model.frame.weights)
    model = replace(model, frame=replace(model.frame, weights=lighter))
    found = interaction(
        model, "XY".index(row["direction"]), float(row["T_fixed_s"]), soil(row["soil"])
    )
    assert found.period == pytest.approx(float(row["T_eff_s"]), abs=TOLERANCE["ssi_T_eff_abs_s"])
    assert found.damping == pytest.approx(float(row["zeta_eff"]), abs=TOLERANCE["ssi_zeta_eff_abs"])
    steps = {step.symbol: step.value / TF for step in found.working.steps()}
    for key in (key for key in row if key.startswith(("box", "piles")) and row[key]):
        part, (letter, motion) = key.split("_")[:2]
        assert steps[f"{letter}_{{{motion},{part}}}"] == pytest.approx(
            float(row[key]), rel=TOLERANCE["ssi_springs_dashpots_rel"]
        ), key


@pytest.mark.parametrize("name", ["soil1", "soil2"])
def test_the_examples_soils_are_the_cases(name):
    (found,) = (s for s in sismica.load(FOLDER / "building.toml").soils if s.name == name)
    assert found == replace(
        soil(name), unit_weight=pytest.approx(BUILDINGS[name]["unit_weight_tf_m3"] * TF)
    )


@pytest.fixture(scope="module")
def uncalibrated(tmp_path_factory):
    descriptions = [thesis_building(name) for name in NAMES]
    for description in descriptions:
        del description["supplied"]["x"]
    return setups_of(load_pair(*descriptions, tmp_path_factory.mktemp("pair")))


@rows("periods_fixed")
def test_period_against_the_modulus(uncalibrated, row):
    setup = uncalibrated.build("fixed", (0, 0), factors=(float(row["E_factor"]),) * 2)
    expected = [float(row[f"{name}_X_s"]) for name in NAMES]
    assert setup.periods == pytest.approx(expected, rel=TOLERANCE["frame_T1_fixed_rel"])


@pytest.mark.parametrize("index", [0, 1], ids=NAMES)
def test_the_equivalent_frame(uncalibrated, index):
    frame, case = uncalibrated.pair.frames[index], BUILDINGS[NAMES[index]]
    for found, printed, key in zip(
        frame.periods,
        case["frame_periods"]["fixed_thesis_s"],
        ("T1_fixed", "T2", "T3"),
        strict=True,
    ):
        assert found == pytest.approx(printed, rel=TOLERANCE[f"frame_{key}_rel"])
    weights = [G * floor.mass / TF for floor in frame.elastic.frame.model.floors]
    assert weights == pytest.approx(case["frame_floor_weights_tf"], rel=0.01)
    assert frame.mismatch < 6e-4  # as the thesis's own


@pytest.fixture(scope="module")
def calibrated(thesis_pair):
    return setups_of(thesis_pair)


@rows("periods_flexible_2d")
def test_period_of_the_frame_on_its_springs(calibrated, row):
    calibrated.bases[row["soil"]] = soil(row["soil"])
    setup = calibrated.build(row["soil"], (0, 0), factors=(float(row["E_factor"]),) * 2)
    assert [first_period(part) for part in setup.parts] == pytest.approx(
        [float(row[f"{name}_s"]) for name in NAMES], rel=TOLERANCE["frame_T1_flexible_rel"]
    )


@rows("lateral_forces_1957")
def test_forces_of_1957(load, row):
    levels = [
        each for each in read_csv(HERE / "lateral_forces_1957.csv") if each["case"] == row["case"]
    ]
    name = row["case"][:5]
    description = thesis_building(name)
    description["supplied"] = {
        "floor_weights": [f"{FRAMES * w} tf" for w in BUILDINGS[name]["frame_floor_weights_tf"]]
    }
    model = elastic_model(as_first_built(load(description), len(levels)))
    forces, level = design_forces(model, float(row["c"])) / TF / FRAMES, int(row["level"]) - 1
    assert (
        model.frame.weights[level].weight / TF / FRAMES,
        forces[level],
        forces[level:].sum(),
    ) == pytest.approx(
        [float(row[key]) for key in ("weight_tf", "force_tf", "shear_tf")],
        abs=TOLERANCE["lateral_force_abs_tf"],
    )


@rows("separation_rules")
def test_rules(row):
    found = sismica.separation(
        displacements=[f"{row[f'delta_{n}_cm']} cm" for n in "AB"],
        periods=[float(row[f"T_{n}_s"]) for n in "AB"],
        dampings=[float(row[f"zeta_{n}"]) for n in "AB"],
    ).rules
    gaps = np.array([found.abs, found.srss, found.ddc, found.sabs_cc]) / CM
    expected = [float(row[key]) for key in ("rho", "ABS_cm", "SRSS_cm", "DDC_cm", "SABS_CC_cm")]
    assert [found.correlation, *gaps] == pytest.approx(expected, abs=TOLERANCE["rules_abs"])


@rows("code_setbacks")
def test_setbacks(row):
    found = sismica.separation(
        displacements=[f"{row['delta_cm'] or 0} cm"] * 2,
        periods=[1, 1],
        height=float(row["height_m"]),
        zone=row["zone"].replace("high", "III"),
    )
    (own,) = (each for each in found.setbacks if each.edition == row["edition"])
    gap = own.gap_without_analysis if row["method"] == "no_analysis" else own.gap
    assert gap / 2 / CM == pytest.approx(float(row["setback_cm"]), abs=TOLERANCE["rules_abs"])


@pytest.mark.parametrize("case", CONTACT["slab"], ids=lambda case: case["name"])
def test_stiffness_of_a_slab(calibrated, case):
    name, _, levels = case["name"].split(" ", 2)
    facade = calibrated.pair.meeting.facades[NAMES.index(name)]
    for level in range(1, 6) if levels == "1-5" else map(int, levels.split(",")):
        found = panel_stiffness(facade, level - 1, case["L_con_cm"] * CM).value
        assert found * CM / TF == pytest.approx(case["expected_k_a_tf_cm"], rel=5e-4)


def test_the_eight_links(calibrated):
    case, links = CONTACT["links"], calibrated.pair.links
    assert [link.height for link in links] == pytest.approx(case["height_m"])
    assert [link.stiffness * CM / TF for link in links] == pytest.approx(
        case["expected_k_tf_cm"], rel=5e-4
    )
    # Three of the blows fall within the depth of a beam, where the column cannot bend.
    assert [link.height for link in links if "joint" in link.parts] == pytest.approx(
        [5.8, 8.1, 10.4]
    )
    for index, name in enumerate(NAMES):
        assert [link.parts[index].replace("joint", "column") for link in links] == case[
            f"{name}_part"
        ]


def test_slab_against_slab_takes_the_natural_logarithm():
    case = CONTACT["demo_level_1"]
    panel = Step("k", case["k_a_tf_cm"], LINK_STIFFNESS)
    found = slab_to_slab(panel, case["m_stiffer"], case["m_other"], CONTACT["restitution"]).value
    assert found == pytest.approx(case["expected_k_tf_cm"], rel=5e-4)
    assert found / 800 == pytest.approx(CONTACT["recomputed"]["xu_factor"], rel=5e-4)
