"""Each key of a building file either changes the result or is listed as unused, never both."""

import json
from copy import deepcopy

import pytest
from houses import box
from support import bare_frame

import sismica

# Values far enough from the defaults to be felt by any calculation that uses them.
CHANGES = {
    "site.latitude": 19.3,
    "site.corner": True,
    "site.soil_class": "B",
    "site.shear_wave_speed": "700 m/s",
    "system.Q": 1.2,
    "system.k1": 1.4,
    "system.R": 1.1,
    "system.R0": 1.1,
    "system.redundancy": 0.9,
    "system.irregularity": 0.55,
    "system.importance": 1.4,
    "system.drift_limit": 0.0011,
    "system.service_drift_limit": 0.0011,
    "system.minimum_shear": 0.5,
    "system.accidental_eccentricity": 0.25,
    "system.detached_partitions": True,
    "system.lean_factor": 1.5,
    "analysis.method": "static",
    "analysis.p_delta": False,
    "analysis.rigid_joints": 1,
    "analysis.column_stiffness": 0.4,
    "analysis.wall_stiffness": 0.2,
    "analysis.masonry_stiffness": 0.4,
    "analysis.strut_width": 0.1,
    "analysis.cautious_rules": True,
    "nonlinear.steel_factor": 1.3,
    "nonlinear.damping": 0.02,
    "nonlinear.pattern": "uniform",
    "nonlinear.tilt.x": 0.004,
    "nonlinear.tilt.y": 0.03,
    "soft_storey.base_moment_ratio": 0.1,
    "soft_storey.weak_storey_rule": "lenient",
    "soft_storey.check_1976.Q": 5,
    "supplied.x.period": "0.3 s",
    "supplied.x.Sa": "0.1 g",
    "supplied.x.storey_capacities": ["9 tf", "8 tf"],
    "supplied.floor_weights": ["60 tf", "70 tf"],
    "inspection.tilt": 0.03,
    "inspection.damage": "heavy",
    "inspection.crack_width": "5 mm",
    "masonry.torsion": "ntc2023",
    "regularity.c2": False,
    "regularity_2004.c2": False,
    "probable_design.code": "1957",
    "pounding.restitution": 0.3,
    "pounding.least_gap": "90 cm",
    "hazard.route": "rock",
    "design.collapse_drift": 0.01,
    "sections.spare": {"size": "30 x 30 cm"},
}
_PROSE = ("unused", "warnings", "assumptions", "doubts", "not_checked")


def frame(**changes):
    description = bare_frame(2, (5,), (4,), **changes)
    # Heavy enough to yield, since the soil's class acts only then.
    description["storeys"][1] |= {"walls": [{"line": "1", "section": "M15"}], "dead": "3 tf/m2"}
    return description


def old_frame():
    return frame(year=1990, site={"zone": "IIIb", "spectrum": {"code": "ntc-2004"}})


def house():
    description = box(2)
    description["materials"] = description["materials"] | {"concrete": "200 kgf/cm2"}
    return description


def changed(description, key):
    found = table = deepcopy(description)
    *parents, last = key.split(".")
    for name in parents:
        table = table.setdefault(name, {})
    table[last] = CHANGES[key]
    return found


def figures(value):
    """The result without its text for people."""
    if isinstance(value, dict):
        return {key: figures(child) for key, child in value.items() if key not in _PROSE}
    return [figures(child) for child in value] if isinstance(value, list) else value


def misreported(calculate, description, load):
    before, wrong = figures(sismica.to_dict(calculate(load(description)))), {}
    for key in CHANGES:
        found = calculate(load(changed(description, key)))
        is_felt = figures(sismica.to_dict(found)) != before
        if is_felt == (key in {each.name for each in found.unused}):
            wrong[key] = "felt, yet listed" if is_felt else "neither felt nor listed"
    return wrong


@pytest.mark.parametrize(
    ("calculate", "building"),
    [(sismica.assess, frame), (sismica.analyse, old_frame), (sismica.masonry, house)],
)
def test_a_key_is_either_felt_or_listed(load, calculate, building):
    assert misreported(calculate, building(), load) == {}


def test_check_lists_only_what_no_command_would_use(load):
    description = frame(risk={"value": 1e6}, nonlinear={"damping": 0.02}, masonry={"share": "fae"})
    names = {each.name for each in sismica.check(load(description)).unused}
    assert {name for name in names if not name.startswith("sections.")} == {"masonry.share"}


def test_the_terminal_the_report_and_the_json_show_one_list(run, tmp_path, load):
    load(frame(inspection={"damage": "heavy", "gap": "5 cm"}))
    file, report = tmp_path / "building.toml", tmp_path / "report.html"
    terminal = run("analyse", file, "-o", report)[1]
    listed = json.loads(run("analyse", file, "--json")[1])["unused"]
    assert {"inspection.damage", "inspection.gap"} <= {each["name"] for each in listed}
    for text in (terminal, report.read_text(encoding="utf-8")):
        assert all(each["name"] in text for each in listed)
        assert "Punching" in text
