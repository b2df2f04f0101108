"""The three methods of Barradas Hernández (2013)."""

from dataclasses import replace
from pathlib import Path

import pytest
from frames import thesis_records
from layered import layered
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
def test_the_printed_oscillators(data, case):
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
    assert (strengths, ductilities) == (
        pytest.approx(printed["Ry_m_s2"], rel=0.02),
        pytest.approx(printed["mu"], rel=0.05),
    )
    assert (strengths, ductilities) == (
        pytest.approx(second["Ry_m_s2"], rel=0.005),
        pytest.approx(second["mu"], rel=0.005),
    )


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
def test_the_stand_in_frames(load, data, path):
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
    for table in (case[f"expected_{name}"] for name in ("linear", "design", "history")):
        for key in table.keys() - {"rtol", "note"}:
            assert values[key] == pytest.approx(table[key], rel=table["rtol"]), key


@pytest.mark.parametrize("case", RATIOS["column_elastic"])
def test_columns_that_stay_elastic(case):
    assert stiffness.elastic_column(
        case["rho"], case["e_over_h"], case["Pu_over_Po"]
    ) == pytest.approx(case["ratio"], rel=1e-3)


@pytest.mark.parametrize("case", RATIOS["column_yielding"])
def test_columns_that_yield(case):
    modulus = 14000 * case["fc_kgf_cm2"] ** 0.5
    found = [
        stiffness.yielding_column(
            n * case["rho"],
            case["P_over_Agfc"] * case["fc_kgf_cm2"] / modulus,
            case["db_m"] / case["shear_span_m"],
        )
        for n in (1, 2e6 / modulus)
    ]
    assert found == pytest.approx([case["ratio"], case["ratio_with_modular_ratio"]], rel=1e-3)


@pytest.mark.parametrize("case", RATIOS["beam_yield"])
def test_beams_at_yield(case):
    found = [
        stiffness.yielding_beam(case["rho"], case["b_over_d"], *more)
        for more in ((), (case["fc_psi"] * PSI,), (None, case["tf_over_h"]))
    ]
    assert found == pytest.approx(
        [case[key] for key in ("ratio", "ratio_high_strength", "ratio_T")], rel=1e-3
    )


@pytest.mark.parametrize("case", RATIOS["beam_service_fit"])
def test_the_fits_of_beams_in_service(case):
    found = [stiffness.serving_beam_fit(case["rho"], usage / 100) for usage in (65, 75, 85)]
    assert found == pytest.approx([case[f"ratio_0{usage}"] for usage in (65, 75, 85)], rel=1e-3)


@pytest.mark.parametrize("case", RATIOS["section"])
def test_a_beam_in_service_and_its_steel(case):
    b, h, cover = case["b_cm"], case["h_cm"], case["cover_to_bar_centre_cm"]
    areas, unit = [rho * b * (h - cover) for rho in (case["rho_comp"], case["rho"])], KGF * CM
    section = layered(b, h, case["fc_kgf_cm2"], case["fy_kgf_cm2"], [cover, h - cover], areas)
    modulus = concrete_modulus(section.concrete.strength)
    section = replace(section, concrete=replace(section.concrete, modulus=modulus))
    profile, moment = Profile.of(section, 1), case["Ma_equal_Mb_kgf_cm"] * unit
    whole, cracked, cracking = stiffness.transformed(profile)
    assert (
        whole,
        cracked,
        cracking / unit,
        stiffness.serving_beam(profile, moment, moment),
    ) == pytest.approx(
        [case[key] for key in ("Iuncr_over_Ig", "Icr_over_Ig", "Mcr_kgf_cm", "ratio_service")],
        rel=1e-3,
    )
    needed = tension_steel(
        Step("M", case["MR_ignoring_compression_steel_kgf_cm"] * unit),
        b * CM,
        (h - cover) * CM,
        section.concrete,
        section.bars[0].steel,
        0.9,
    )
    assert needed.value / CM**2 == pytest.approx(areas[1], rel=1e-3)


def test_the_checks_of_the_force_based_examples():
    def ordinates(periods, q=FORCES["Q"], **options):
        (found,) = sismica.spectrum(
            "ntc-2004-a", site_period=FORCES["Ts_s"], q=q, periods=periods, **options
        ).spectra
        return found.design[0] / (found.sa[-1] / 7)

    first, second, third = FORCES["check"]
    for case, periods in ((first, [1.82, 1.53]), (second, [1.24, 1.02])):
        found = ordinates(periods, overstrength=FORCES["R_override"])
        assert [found, found] == pytest.approx(
            [case["computed"], case["printed"]], rel=case["rtol"]
        )
    assert ordinates([1.0], q=third["computed"]) == pytest.approx(1, rel=third["rtol"])
