"""The cases of Sánchez Ballinas (2024) that need no record."""

import re
from dataclasses import replace
from functools import cache, partial

import numpy as np
import pytest
from neighbours import BUILDINGS, FOLDER, load_pair, setups_of, thesis_building
from support import CASES, CM, TF, G, load_dict, read_csv, read_toml

import sismica
from sismica.building.settings import SoilLayer
from sismica.engine.nonlinear.condensed import Condensed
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
IMPEDANCES = {"Kh": "tf/m", "Kr": "tf·m", "Ch": "tf·s/m", "Cr": "tf·m·s"}


def rows(name):
    return pytest.mark.parametrize("row", read_csv(HERE / f"{name}.csv"))


def tables(row):
    return [f"Table {number}" for number in re.findall(r"\d+\.\d+", row["source"])]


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
def test_springs_dashpots_period_and_damping(compare, model_of, row):
    model = model_of(row["building"], row["direction"])
    lighter = tuple(replace(floor, weight=floor.weight * G / 9.81) for floor in model.frame.weights)
    model = replace(model, frame=replace(model.frame, weights=lighter))
    found = interaction(
        model, "XY".index(row["direction"]), float(row["T_fixed_s"]), soil(row["soil"])
    )
    name = f"{row['building']} in {row['direction']}, {row['soil'].replace('soil', 'soil ')}"
    springs = {"table": f"{name}: factor on E", "row": row["E_factor"], "where": tables(row)[0]}
    dashpots = {"table": "Dashpots", "row": name, "where": tables(row)[-1]}
    check = partial(compare, "published.interaction")
    allowed = TOLERANCE["ssi_T_eff_abs_s"]
    check(found.period, row["T_eff_s"], abs=allowed, quantity="Period", unit="s", **springs)
    allowed = TOLERANCE["ssi_zeta_eff_abs"]
    check(found.damping, row["zeta_eff"], abs=allowed, quantity="Damping", **springs)
    steps = {step.symbol: step.value / TF for step in found.working.steps()}
    for key in (key for key in row if key.startswith(("box", "piles")) and row[key]):
        part, symbol = key.split("_")[:2]
        letter = {"box": "c", "piles": "p"}[part]
        check(
            steps[f"{symbol[0]}_{{{symbol[1]},{letter}}}"],
            row[key],
            rel=TOLERANCE["ssi_springs_dashpots_rel"],
            quantity=f"{part.capitalize()} {symbol}",
            unit=IMPEDANCES[symbol],
            **(springs if symbol[0] == "K" else dashpots),
        )


@pytest.mark.parametrize("name", ["soil1", "soil2"])
def test_the_examples_soils_are_the_cases(name):
    (found,) = (s for s in sismica.load(FOLDER / "building.toml").soils if s.name == name)
    assert found == replace(
        soil(name), unit_weight=pytest.approx(BUILDINGS[name]["unit_weight_tf_m3"] * TF)
    )


def without_its_period(name):
    description = thesis_building(name)
    del description["supplied"]["x"]
    return description


@pytest.fixture(scope="module")
def uncalibrated(tmp_path_factory):
    """For each direction, the pair as if it met in that one."""
    both = [without_its_period(name) for name in NAMES]
    return {
        axis: setups_of(load_pair(*both, tmp_path_factory.mktemp("pair"), side=f"+{axis.lower()}"))
        for axis in "XY"
    }


@pytest.mark.parametrize("axis", "XY")
@rows("periods_fixed")
def test_period_against_the_modulus(compare, uncalibrated, row, axis):
    """The case states the tolerance for X, and Y is held to the same."""
    setup = uncalibrated[axis].build("fixed", (0, 0), factors=(float(row["E_factor"]),) * 2)
    sources = tables(row)["XY".index(axis) :: 2]
    for name, period, where in zip(NAMES, setup.periods, sources, strict=True):
        compare(
            "published.periods",
            period,
            row[f"{name}_{axis}_s"],
            rel=TOLERANCE["frame_T1_fixed_rel"],
            quantity=f"{name} in {axis}",
            unit="s",
            where=where,
            table="Fixed base: factor on E",
            row=row["E_factor"],
        )


def mode_tolerance(index):
    return TOLERANCE[("frame_T1_fixed_rel", "frame_T2_rel", "frame_T3_rel")[index]]


@pytest.mark.parametrize(("name", "where"), [("AO284", "Table 4.4"), ("AO286", "Table 4.5")])
def test_the_modes_of_the_whole_building(compare, load, name, where):
    """The case states no tolerance: periods take the frames', and masses 1 % of the whole."""
    modes = sismica.analyse(load(without_its_period(name))).modes
    for motion, key in {"X": "mass_x", "Y": "mass_y", "torsion": "mass_rotation"}.items():
        case = BUILDINGS[name]["modes_3d"][motion]
        own = [mode for mode in modes if getattr(mode, key) > 1e-4]
        for index, (period, share) in enumerate(zip(case["T_s"], case["mass_pct"], strict=True)):
            row = {"table": f"{name} in 3D", "row": f"Mode {index + 1} in {motion}", "where": where}
            timed = row | {"quantity": "Period", "unit": "s"}
            if motion == "torsion":
                timed["row"] = f"{name}, mode {index + 1} in torsion"
                compare.differs("published.periods", own[index].period, period, why=motion, **timed)
            else:
                allowed = mode_tolerance(index)
                compare("published.periods", own[index].period, period, rel=allowed, **timed)
            weighed = row | {"quantity": "Effective weight", "unit": "% of W"}
            compare("published.periods", 100 * getattr(own[index], key), share, abs=1, **weighed)


@pytest.mark.parametrize("index", [0, 1], ids=NAMES)
def test_the_equivalent_frame(compare, uncalibrated, index):
    frame, case = uncalibrated["X"].pair.frames[index], BUILDINGS[NAMES[index]]
    printed = case["frame_periods"]["fixed_thesis_s"]
    for mode, periods in enumerate(zip(frame.periods, printed, strict=True)):
        compare(
            "published.periods",
            *periods,
            rel=mode_tolerance(mode),
            quantity=f"Mode {mode + 1}",
            unit="s",
            where="Table 4.6",
            table="Equivalent frame",
            row=NAMES[index],
        )
    weights = [G * floor.mass / TF for floor in frame.elastic.frame.model.floors]
    assert weights == pytest.approx(case["frame_floor_weights_tf"], rel=0.01)
    assert frame.mismatch < 6e-4  # as the thesis's own


@pytest.fixture(scope="module")
def calibrated(thesis_pair):
    return setups_of(thesis_pair)


@rows("periods_flexible_2d")
def test_period_of_the_frame_on_its_springs(compare, calibrated, row):
    calibrated.bases[row["soil"]] = soil(row["soil"])
    setup = calibrated.build(row["soil"], (0, 0), factors=(float(row["E_factor"]),) * 2)
    for name, part, where in zip(NAMES, setup.parts, tables(row), strict=True):
        compare(
            "published.periods_on_soil",
            first_period(part),
            row[f"{name}_s"],
            rel=TOLERANCE["frame_T1_flexible_rel"],
            quantity=name,
            unit="s",
            where=where,
            table=f"{row['soil'].replace('soil', 'Soil ')}: factor on E",
            row=row["E_factor"],
        )


def test_three_modes_of_the_frames_on_their_springs(compare, calibrated):
    """The higher modes are held to their tolerances on a fixed base."""
    calibrated.bases["soil1"] = soil("soil1")
    for name, part in zip(NAMES, calibrated.build("soil1", (0, 0)).parts, strict=True):
        periods = 2 * np.pi / Condensed(part).modes(part.bodies[0])[0]
        for mode, printed in enumerate(BUILDINGS[name]["frame_periods"]["soil1_thesis_s"]):
            compare(
                "published.periods_on_soil",
                periods[mode],
                printed,
                rel=mode_tolerance(mode) if mode else TOLERANCE["frame_T1_flexible_rel"],
                quantity=f"Mode {mode + 1}",
                unit="s",
                where="Table 4.28",
                table="On soil 1",
                row=name,
            )


@rows("lateral_forces_1957")
def test_forces_of_1957(compare, load, row):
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
    allowed, weight = TOLERANCE["lateral_force_abs_tf"], model.frame.weights[level].weight
    assert weight / TF / FRAMES == pytest.approx(float(row["weight_tf"]), abs=allowed)
    place = {"table": f"{name}: level", "row": row["level"], "where": tables(row)[0], "unit": "tf"}
    found = {"Force": forces[level], "Shear": forces[level:].sum()}
    printed = {"Force": row["force_tf"], "Shear": row["shear_tf"]}
    compare("published.forces_1957", found, printed, abs=allowed, **place)


@rows("separation_rules")
def test_rules(compare, row):
    found = sismica.separation(
        displacements=[f"{row[f'delta_{n}_cm']} cm" for n in "AB"],
        periods=[float(row[f"T_{n}_s"]) for n in "AB"],
        dampings=[float(row[f"zeta_{n}"]) for n in "AB"],
    ).rules
    gaps = np.array([found.abs, found.srss, found.ddc, found.sabs_cc]) / CM
    expected = [float(row[key]) for key in ("rho", "ABS_cm", "SRSS_cm", "DDC_cm", "SABS_CC_cm")]
    compare("second.rules", [found.correlation, *gaps], expected, abs=TOLERANCE["rules_abs"])


@rows("code_setbacks")
def test_setbacks(compare, row):
    found = sismica.separation(
        displacements=[f"{row['delta_cm'] or 0} cm"] * 2,
        periods=[1, 1],
        height=float(row["height_m"]),
        zone=row["zone"].replace("high", "III"),
    )
    (own,) = (each for each in found.setbacks if each.edition == row["edition"])
    gap = own.gap_without_analysis if row["method"] == "no_analysis" else own.gap
    setback, allowed = float(row["setback_cm"]), TOLERANCE["rules_abs"]
    if not row["source"].startswith("thesis"):
        compare("second.rules", gap / 2 / CM, setback, abs=allowed)
        return
    # The thesis prints the gap between two equal buildings, and the case half of it.
    compare(
        "published.setbacks",
        gap / CM,
        f"{2 * setback:g}",
        abs=2 * allowed,
        quantity=f"{row['height_m']} m tall, each moving {row['delta_cm']} cm, in zone "
        f"{row['zone']}: gap of {row['edition']}",
        unit="cm",
        where="Chapter 1",
    )


@pytest.mark.parametrize("case", CONTACT["slab"], ids=lambda case: case["name"])
def test_stiffness_of_a_slab(compare, calibrated, case):
    name, _, levels = case["name"].split(" ", 2)
    facade = calibrated.pair.meeting.facades[NAMES.index(name)]
    numbers = range(1, 6) if levels == "1-5" else map(int, levels.split(","))
    first, *others = (
        panel_stiffness(facade, level - 1, case["L_con_cm"] * CM).value * CM / TF
        for level in numbers
    )
    labels = {"quantity": f"Slab of {case['name']}", "unit": "tf/cm", "where": "Table 4.8"}
    compare("published.contact", first, case["expected_k_a_tf_cm"], rel=5e-4, **labels)
    assert others == pytest.approx([case["expected_k_a_tf_cm"]] * len(others), rel=5e-4)


def test_the_eight_links(compare, calibrated):
    case, links = CONTACT["links"], calibrated.pair.links
    assert [link.height for link in links] == pytest.approx(case["height_m"])
    stiffnesses = [link.stiffness * CM / TF for link in links]
    labels = {"quantity": "Links, from the lowest", "unit": "tf/cm", "where": "Table 4.9"}
    compare("published.contact", stiffnesses, case["expected_k_tf_cm"], rel=5e-4, **labels)
    # Three of the blows fall within the depth of a beam, where the column cannot bend.
    assert [link.height for link in links if "joint" in link.parts] == pytest.approx(
        [5.8, 8.1, 10.4]
    )
    for index, name in enumerate(NAMES):
        assert [link.parts[index].replace("joint", "column") for link in links] == case[
            f"{name}_part"
        ]


def test_slab_against_slab_takes_the_natural_logarithm(compare):
    case = CONTACT["demo_level_1"]
    panel = Step("k", case["k_a_tf_cm"], LINK_STIFFNESS)
    found = slab_to_slab(panel, case["m_stiffer"], case["m_other"], CONTACT["restitution"]).value
    compare("second.contact", found, case["expected_k_tf_cm"], rel=5e-4)
    compare("second.contact", found / 800, CONTACT["recomputed"]["xu_factor"], rel=5e-4)
    labels = {"quantity": "Slab against slab", "unit": "tf/cm", "where": "Table 4.11"}
    compare.differs("published.contact", found, case["printed_k_tf_cm"], why="logarithm", **labels)
