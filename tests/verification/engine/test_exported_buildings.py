"""Building files, run by us and by the scripts that `export` writes, each in its own process."""

import json
import subprocess
import sys

import numpy as np
import pytest
from random_frames import narrow_band
from support import bare_frame

import sismica

pytestmark = pytest.mark.usefixtures("ops")


def described(kind):
    description = bare_frame(2, (5,), (4,), nonlinear={"hardening": 0.02, "step": "0.005 s"})
    description["sections"] |= {
        "W": {"thickness": "15 cm", "material": "concrete", "vertical_steel": "#3 @ 30 cm"},
        "B": {"thickness": "14 cm", "role": "bearing"},
    }
    walls = {"infill": "M15", "concrete": "W", "bearing": "B"}[kind]
    for storey in description["storeys"]:
        storey["walls"] = [{"from": "A-1", "to": "B-1", "section": walls}]
        storey["dead"] = "1200 kgf/m2"
    if kind == "concrete":
        description["foundation"] = {
            "sway_stiffness": "2e4 tf/m",
            "rocking_stiffness": "4e5 tf*m/rad",
        }
        description["nonlinear"] |= {"tilt": {"y": 0.005}, "damping_model": "rayleigh"}
    return description


@pytest.mark.parametrize("kind", ["infill", "concrete", "bearing"])
def test_the_script_reproduces_the_analysis(compare, load, tmp_path, kind):
    building, ground = load(described(kind)), narrow_band(1, 3, 0.4, 0.4)
    record = sismica.Record("r", 0.01, tuple(map(sismica.Channel, "ab", ground.T)))
    ours = sismica.analyse(building, pushover=True, records=[record])
    sismica.export(building, tmp_path / "model.py", record=record)
    assert "sismica" not in (tmp_path / "model.py").read_text()
    printed = subprocess.run(
        [sys.executable, "model.py"], cwd=tmp_path, capture_output=True, check=True
    )
    theirs = json.loads(printed.stdout)

    if kind != "concrete":  # the linear analysis has a fixed base
        periods = [mode.period for mode in ours.modes[: len(theirs["periods"])]]
        compare("opensees.file_periods", periods, theirs["periods"], rel=2e-3, of=periods)
    (history,) = ours.nonlinear.histories
    assert (history.outcome, theirs["history"]["outcome"]) == ("finished", "finished")
    assert len(history.hinges) > 3
    centres = np.abs(history.curves.drifts).max(axis=0)
    compare("opensees.file_drifts", centres, theirs["history"]["drifts"][0], rel=0.01)
    for run, curve in zip(ours.nonlinear.pushovers, theirs["pushovers"], strict=True):
        upto = slice(run.limit.step + 1)
        assert curve["roof_displacements"][-1] >= run.limit.roof_displacement
        shears = np.interp(run.roof_displacements[upto], *curve.values())
        compare("opensees.file_pushovers", run.base_shears[upto], shears, rel=0.01, of=shears.max())
