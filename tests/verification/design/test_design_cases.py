"""The three methods of Barradas Hernández (2013)."""

from dataclasses import replace
from functools import partial
from pathlib import Path

import pytest
from frames import thesis_records
from layered import layered
from scipy.optimize import brentq
from support import CASES, CM, KGF, grid, read_toml

import sismica
from sismica.codes.concrete2004 import tension_steel
from sismica.formats.building_file.keys import read_keys
from sismica.formats.building_file.pounding import RecordKeys
from sismica.members.materials import concrete_modulus
from sismica.members.profile import Profile
from sismica.methods.design import stiffness, validation
from sismica.methods.design.demands import ByRecord
from sismica.trace import Step
from sismica.units import PSI

HERE = CASES / "design"
EXAMPLES, RATIOS, FORCES = (
    read_toml(HERE / f"{name}.toml")
    for name in ("dbd_thesis_examples", "effective_stiffness", "force_based_examples")
)


@pytest.mark.parametrize("case", EXAMPLES["example"], ids=lambda case: case["id"])
def test_the_printed_oscillators(compare, data, case):
    keys = thesis_records(data)[EXAMPLES["records"][case["record"]]["file"]]
    demand, printed, second = (
        ByRecord(read_keys(RecordKeys, **keys).build(Path())),
        case["printed"],
        case["recomputed"],
    )
    strengths = [
        demand.strength(period, printed["mu1"], printed["alpha1_pct"] / 100)
        for period in printed["TE_s"]
    ]
    given = zip(
        printed["TE_s"],
        [printed["Ry1_m_s2"], *printed["Ry_m_s2"][1:]],
        printed["alpha_pct"],
        strict=True,
    )
    ductilities = [
        demand.ductility(period, strength, alpha / 100) for period, strength, alpha in given
    ]
    compare(
        "second.design_oscillators", {"Ry_m_s2": strengths, "mu": ductilities}, second, rel=0.005
    )
    for mode, (strength, ductility) in enumerate(zip(strengths, ductilities, strict=True)):
        row = f"{case['id']}, mode {mode + 1}"
        check = partial(
            compare, "published.oscillators", table="Example", row=row, where="Table 4.6"
        )
        check(strength, printed["Ry_m_s2"][mode], rel=0.02, quantity="Strength Ry", unit="m/s²")
        check(ductility, printed["mu"][mode], rel=0.05, quantity="Ductility")


def stand_in(case, data, **changes):
    """Two such frames, side by side."""
    record, sections, storeys = {"record": thesis_records(data)[case["record"]["file"]]}, {}, []
    for index, height in enumerate(case["storey_height_m"]):
        side, width, depth = (case[key][index] for key in ("column_side_m", "beam_b_m", "beam_h_m"))
        sections |= {
            f"C{index}": {"size": f"{side} x {side} m"},
            f"V{index}": {"size": f"{width} x {depth} m"},
        }
        storeys.append(
            {
                "height": f"{height} m",
                "dead": "100 kgf/m2",
                "use": "roof",
                "columns": f"C{index}",
                "beams": f"V{index}",
            }
        )
    design = {
        "sizing": False,
        "directions": "x",
        "service": record,
        "collapse": record,
        "yield_drift": case["gamma_y"],
        "hinge_stiffness": case["beta"],
        "hinge_length": case["hinge_length_over_depth"],
        "hinged_storeys": case["hinged_beam_levels"],
        "modes": case["modes"],
    }
    return {
        "format": 1,
        "grid": grid(case["bays_m"], [5]),
        "sections": sections,
        "storeys": storeys,
        "design": design | changes,
        "materials": {
            "concrete": {"fc": "350 kgf/cm2", "modulus": f"{case['E_kPa']} kPa"},
            "steel": "4200 kgf/cm2",
        },
        "supplied": {"floor_weights": [f"{2 * mass} tf" for mass in case["floor_mass_t"]]},
    }


@pytest.mark.parametrize("path", sorted(HERE.glob("dbd_frame_*.toml")), ids=lambda path: path.stem)
def test_the_stand_in_frames(compare, load, data, path):
    case = read_toml(path)
    building = load(stand_in(case["input"], data))
    (frame,), (stiffer,) = (
        sismica.design(building, settings=each, validation=False).frames
        for each in ({}, {"hinge_stiffness": 0.02})
    )
    found, peak = frame.behaviour, frame.state("collapse")

    def of_modes(key, factor=1, behaviour=found):
        return [factor * getattr(mode, key) for mode in behaviour.modes]

    values = {
        "T1S_s": frame.state("service").period,
        "TE_s": of_modes("period"),
        "TD_s": of_modes("damaged_period"),
        "alpha": of_modes("hardening"),
        "Gamma_E": of_modes("participation"),
        "Gamma_D": of_modes("damaged_participation"),
        "Sdy1_m": found.yield_sd,
        "Sa_y_m_s2": found.modes[0].strength,
        "alpha_if_beta_002": of_modes("hardening", behaviour=stiffer.behaviour),
        "mu1": found.modes[0].ductility,
        "gamma_cp1": found.target_drift,
        "Ry_m_s2": of_modes("strength"),
        "mu": of_modes("ductility"),
        "Rcomp_m_s2": of_modes("complementary"),
        "Vy_kN": found.yield_shear / 1e3,
        "Vmax_kN": peak.base_shear / 1e3,
        "roof_yield_m": found.yield_displacement,
        "roof_max_m": peak.displacements[-1],
        "mu_global": found.ductility,
        "alpha_global": found.hardening,
        "Vy_share_pct": of_modes("yield_share", 100),
        "Vmax_share_pct": of_modes("maximum_share", 100),
        "drift_yield": found.yield_drifts,
        "drift_max": peak.drifts,
        "beam_moment_outer_end_of_bay1_kNm": found.forces.beams[:, 0, 0] / 1e3,
        "column_base_moment_kNm": found.forces.columns[0, :, 0] / 1e3,
    }
    run = validation.shaken(
        validation.design_model(frame, "collapse", building.design), building.design.collapse
    )
    values |= {"drift_peak": run.drifts, "roof_peak_m": run.displacements[-1]}
    for name in ("linear", "design", "history"):
        table = case[f"expected_{name}"]
        own = {key: values[key] for key in table if key not in ("rtol", "note")}
        compare(f"second.frames_{name}", own, table, rel=table["rtol"])
    for example in EXAMPLES["example"]:
        if example["column_side_m"] == case["input"]["column_side_m"]:
            set_beside_the_example(compare, values, example)


def set_beside_the_example(compare, values, example):
    """For orientation only: the frame stands in for one whose geometry is not given."""
    for key, quantity, unit, ours in (
        ("T1S_s", "period in service", "s", values["T1S_s"]),
        ("TE_s", "periods at yield", "s", values["TE_s"]),
        ("T1D_s", "damaged period", "s", values["TD_s"][0]),
        ("Ry1_m_s2", "yield strength", "m/s²", values["Sa_y_m_s2"]),
        ("Sdy1_m", "Sd at yield", "m", values["Sdy1_m"]),
        ("alpha_pct", "α of each mode", "%", [100 * each for each in values["alpha"]]),
        ("mu1", "ductility of mode 1", "", values["mu1"]),
        ("gamma_cp1_pct", "drift of mode 1", "%", 100 * values["gamma_cp1"]),
        ("gamma_cp_pct", "largest drift", "%", 100 * max(values["drift_max"])),
        ("mu_global", "global ductility", "", values["mu_global"]),
        ("alpha_global_pct", "global α", "%", 100 * values["alpha_global"]),
        ("Rcomp_m_s2", "complementary strengths", "m/s²", values["Rcomp_m_s2"]),
        ("Vy_share_pct", "modal shares of the yield shear", "%", values["Vy_share_pct"]),
        ("Vmax_share_pct", "modal shares of the largest shear", "%", values["Vmax_share_pct"]),
    ):
        compare.differs(
            "published.frames",
            ours,
            example["printed"][key],
            why="geometry",
            quantity=f"{example['id']}, {quantity}",
            unit=unit,
            where="Tables 4.4 to 4.6",
        )


@pytest.mark.parametrize("case", RATIOS["column_elastic"])
def test_columns_that_stay_elastic(compare, case):
    found = stiffness.elastic_column(case["rho"], case["e_over_h"], case["Pu_over_Po"])
    compare("second.stiffness", found, case["ratio"], rel=1e-3)


@pytest.mark.parametrize("case", RATIOS["column_yielding"])
def test_columns_that_yield(compare, case):
    modulus = 14000 * case["fc_kgf_cm2"] ** 0.5
    found = [
        stiffness.yielding_column(
            n * case["rho"],
            case["P_over_Agfc"] * case["fc_kgf_cm2"] / modulus,
            case["db_m"] / case["shear_span_m"],
        )
        for n in (1, 2e6 / modulus)
    ]
    compare("second.stiffness", found, [case["ratio"], case["ratio_with_modular_ratio"]], rel=1e-3)
    if case is RATIOS["column_yielding"][0]:  # the one that the thesis quotes
        labels = {"quantity": "Effective inertia of a yielding column", "where": "Eq. 2.3"}
        compare("published.force_based", found[0], 0.36, digits=0.5, **labels)


@pytest.mark.parametrize("case", RATIOS["beam_yield"])
def test_beams_at_yield(compare, case):
    found = [
        stiffness.yielding_beam(case["rho"], case["b_over_d"], *more)
        for more in ((), (case["fc_psi"] * PSI,), (None, case["tf_over_h"]))
    ]
    expected = [case[key] for key in ("ratio", "ratio_high_strength", "ratio_T")]
    compare("second.stiffness", found, expected, rel=1e-3)


@pytest.mark.parametrize("case", RATIOS["beam_service_fit"])
def test_the_fits_of_beams_in_service(compare, case):
    found = [stiffness.serving_beam_fit(case["rho"], usage / 100) for usage in (65, 75, 85)]
    compare(
        "second.stiffness", found, [case[f"ratio_0{usage}"] for usage in (65, 75, 85)], rel=1e-3
    )


@pytest.mark.parametrize("case", RATIOS["section"])
def test_a_beam_in_service_and_its_steel(compare, case):
    b, h, cover = case["b_cm"], case["h_cm"], case["cover_to_bar_centre_cm"]
    areas, unit = [rho * b * (h - cover) for rho in (case["rho_comp"], case["rho"])], KGF * CM
    section = layered(b, h, case["fc_kgf_cm2"], case["fy_kgf_cm2"], [cover, h - cover], areas)
    modulus = concrete_modulus(section.concrete.strength)
    section = replace(section, concrete=replace(section.concrete, modulus=modulus))
    profile, moment = Profile.of(section, 1), case["Ma_equal_Mb_kgf_cm"] * unit
    whole, cracked, cracking = stiffness.transformed(profile)
    found = {
        "Iuncr_over_Ig": whole,
        "Icr_over_Ig": cracked,
        "Mcr_kgf_cm": cracking / unit,
        "ratio_service": stiffness.serving_beam(profile, moment, moment),
    }
    compare("second.stiffness", found, case, rel=1e-3)
    needed = tension_steel(
        Step("M", case["MR_ignoring_compression_steel_kgf_cm"] * unit),
        b * CM,
        (h - cover) * CM,
        section.concrete,
        section.bars[0].steel,
        0.9,
    )
    compare("second.stiffness", needed.value / CM**2, areas[1], rel=1e-3)


def test_the_checks_of_the_force_based_examples(compare):
    def ordinates(periods, q=FORCES["Q"], **options):
        (found,) = sismica.spectrum(
            "ntc-2004-a", site_period=FORCES["Ts_s"], q=q, periods=periods, **options
        ).spectra
        return found.design[0] / (found.sa[-1] / 7)

    first, second, third = FORCES["check"]
    for case, periods in ((first, [1.82, 1.53]), (second, [1.24, 1.02])):
        found = ordinates(periods, overstrength=FORCES["R_override"])
        compare("second.force_based", found, case["computed"], rel=case["rtol"])
        labels = {"quantity": case["what"].capitalize(), "where": "Chapter 2"}
        compare("published.force_based", found, case["printed"], rel=case["rtol"], **labels)
    assert ordinates([1.0], q=third["computed"]) == pytest.approx(1, rel=third["rtol"])
    largest = brentq(lambda q: ordinates([1.0], q=q) - 1, 1, 4)
    compare("second.force_based", largest, third["computed"], rel=third["rtol"])
    labels = {"quantity": "Largest Q that stays elastic in service", "where": "Eq. 2.1"}
    compare.differs("published.force_based", largest, third["printed"], why="Q", **labels)
