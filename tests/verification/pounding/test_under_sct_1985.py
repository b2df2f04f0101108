"""Álvaro Obregón 284 and 286 under the east-west record of SCT, 19 September 1985."""

from dataclasses import replace

import numpy as np
import pytest
from neighbours import FOLDER, load_pair, sct_1985, setups_of, thesis_building
from opensees_pair import Pair, with_mass_damping
from support import CASES, CM, TF, read_csv, read_toml

import sismica
from sismica.methods.pounding.contact import laws_and_substeps
from sismica.methods.pounding.histories import ground_of
from sismica.methods.pounding.runs import run_record

HERE = CASES / "pounding"
STUDY = read_toml(HERE / "study.toml")
CHAPTERS = "Chapters 5 to 9"
PERIODS = {float(row["E_factor"]): row for row in read_csv(HERE / "periods_fixed.csv")}


@pytest.fixture(scope="module")
def record(data):
    return sct_1985(data)


@pytest.fixture(scope="module")
def example():
    return sismica.load(FOLDER / "building.toml")


def test_it_is_the_cases_record(record):
    case, (channel,) = (
        STUDY["sct85_used_for_recomputation"],
        sismica.measure_record(record, periods=[2.03]).channels,
    )
    assert (channel.samples, record.dt) == (case["samples"], pytest.approx(case["dt_s"]))
    assert [channel.pga / 9.80665, channel.sa[0] / 9.80665] == pytest.approx(
        [case["pga_g"], case["peak_Sa_g"]], rel=1e-3
    )


@pytest.fixture(scope="module")
def study(example, record):
    settings = replace(example.pounding, study_factors=(0.2, 0.6, 0.7))
    found = sismica.pounding(
        replace(example, pounding=settings), records=[record], study=True, workers=1
    )
    return {(each.base, *each.factors): each for each in found.study}


def named(case):
    base = case.get("base", "fixed").replace("soil", "soil ")
    return f"{case['record']}, {base}, factors {case['E'][0]} and {case['E'][1]}"


@pytest.mark.parametrize("case", STUDY["required_gap"])
def test_the_printed_required_gaps(compare, study, case):
    labels = {"quantity": f"Required gap: {named(case)}", "unit": "cm", "where": CHAPTERS}
    if case["record"] != "SCT85-EW":
        compare.differs("published.gaps", None, case["thesis_cm"], why="record", **labels)
        return
    series, allowed = study[case["base"], *case["E"]], case["tolerance_cm"]
    compare("published.gaps", series.required_gap / CM, case["thesis_cm"], abs=allowed, **labels)
    compare("second.gaps", series.required_gap / CM, case["recomputed_cm"], abs=allowed, unit="cm")
    if "thesis_SABS_CC_cm" in case:
        found = {"SABS-CC": series.rules.sabs_cc / CM, "DDC": series.rules.ddc / CM}
        printed = {
            "SABS-CC": f"{case['thesis_SABS_CC_cm']:.2f}",
            "DDC": f"{5 * case['thesis_DDC_over_5cm']:.3f}",
        }
        for rule, gap in found.items():
            labels |= {"quantity": f"{rule} rule: {named(case)}"}
            compare("published.gaps", gap, printed[rule], abs=allowed, **labels)
    assert series.grid_gap - 5 * CM < series.required_gap <= series.grid_gap
    assert [bool(run.impacts) for run in series.runs] == [True] * (len(series.runs) - 1) + [False]


@pytest.mark.parametrize(
    "case", [c for c in STUDY["reference_only"]["elastic_contact"] if "peak_force_tf" in c]
)
def test_the_pair_pounds_where_the_thesis_prints_a_force(compare, study, case):
    """The case gives the forces themselves for comparison only."""
    runs = study["fixed", *case["E"]].runs
    (run,) = (each for each in runs if each.gap == pytest.approx(case["gap_cm"] * CM))
    assert run.force > 0
    compare.differs(
        "published.gaps",
        run.force / TF,
        case["peak_force_tf"],
        why="force",
        quantity=f"Peak force at a gap of {case['gap_cm']} cm: {named(case)}",
        unit="tf",
        where=CHAPTERS,
    )


@pytest.mark.parametrize("row", read_csv(HERE / "sct85_fixed_sweep.csv"))
def test_the_fixed_base_sweep(compare, record, tmp_path, row):
    """The case scales each frame to its printed period, which takes in the factor on E."""
    both = [thesis_building(name) for name in ("AO284", "AO286")]
    for description, name in zip(both, ("AO284", "AO286"), strict=True):
        period = PERIODS[float(row[f"E_factor_{name}"])][f"{name}_X_s"]
        description["supplied"]["x"] = {"period": f"{period} s"}
    setup = setups_of(load_pair(*both, tmp_path)).build("fixed", (0, 0))
    left, right = (run_record(setup, ground_of(record, "x"), sense, None) for sense in (1, -1))
    rules = left.rules
    found = {
        "delta_A": rules.displacements[0],
        "delta_B": rules.displacements[1],
        "S_req_A_left": left.required_gap,
        "S_req_A_right": right.required_gap,
        "ABS": rules.abs,
        "SRSS": rules.srss,
        "DDC": rules.ddc,
        "SABS_CC": rules.sabs_cc,
    }
    allowed = STUDY["tolerance"]
    compare(
        "second.sweep",
        {f"{key}_cm": value / CM for key, value in found.items()},
        row,
        rel=allowed["sweep_rel"],
        abs=allowed["sweep_abs_cm"],
        unit="cm",
    )
    ratios = {"TB_over_TA": rules.periods[1] / rules.periods[0], "rho": rules.correlation}
    compare("second.rules", ratios, row, abs=allowed["rules_abs"])


@pytest.mark.parametrize(
    ("base", "law"), [("fixed", "linear"), ("soil1", "linear"), ("soil2", "hertzdamp")]
)
def test_contact_begins_at_the_required_gap(example, record, base, law):
    def run(**gap):
        return sismica.pounding(example, records=[record], base=base, law=law, **gap)

    required = run(gap=2.0).required_gap
    assert (run(gap=required + 1e-5).outcome, run(gap=required - 1e-5).outcome) == (
        "clear",
        "pounds",
    )


@pytest.mark.parametrize("factors", [(1.0, 1.0), (0.7, 1.0)])
def test_forces_against_opensees(compare, ops, example, record, factors):
    setup = with_mass_damping(setups_of(example).build("fixed", (0, 0), factors=factors))
    ground = ground_of(record, "x")
    ground = replace(ground, accelerations=np.append(0, ground.accelerations[2500:3400]))
    laws, substeps = laws_and_substeps(setup, "linear", ground.accelerations, ground.dt)
    gap, struck = 2 * CM, [link for link in setup.links if link.bars]
    forces, moments = Pair(ops, setup.structure(gap, laws)).run(
        ground.accelerations,
        ground.dt,
        substeps,
        [bar for link in struck for bar in setup.bars(link)],
    )
    ours = run_record(setup, ground, 1, gap).together.links
    assert (
        sum(force > 10 * TF for force, link in zip(forces, setup.links, strict=True) if link.bars)
        >= 2
    )
    compare("opensees.neighbours_forces", [link.force for link in ours], forces, rel=0.02)
    bending = [
        peaks.column_moment - link.at_rest[0]
        for peaks, link in zip(ours, setup.links, strict=True)
        if link.bars
    ]
    theirs = moments.reshape(len(struck), -1).max(axis=1)
    compare("opensees.neighbours_moments", bending, theirs, rel=0.02)
