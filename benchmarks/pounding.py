"""The elastic contact sweep of the `neighbours` example under SCT 1985, against OpenSeesPy.

One series is raced, gap by gap, on one core and at the same step; each side builds its own model.
The fixed-base study then runs from the command line. SISMICA_DATA must hold the record.
"""

import sys
import tempfile
from dataclasses import replace
from functools import partial
from json import loads
from pathlib import Path

import numpy as np
import openseespy.opensees as ops
from measure import Figure, report, run_command, timed
from real_records import records_folder
from threadpoolctl import threadpool_limits

import sismica
from sismica.methods.pounding.contact import laws_and_substeps
from sismica.methods.pounding.histories import ground_of
from sismica.methods.pounding.study import sweep

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from neighbours import FOLDER, sct_1985, setups_of, thesis_building, write_pair
from opensees_pair import Pair, with_mass_damping

_FACTORS = (1.0, 1.0)


def _race(record: sismica.Record) -> list[Figure]:
    setups, ground = setups_of(sismica.load(FOLDER / "building.toml")), ground_of(record, "x")
    setup = with_mass_damping(setups.build("fixed", (0, 0), factors=_FACTORS))
    sweep(setup, _FACTORS, replace(ground, accelerations=ground.accelerations[:9]))  # loads it
    quick, series = timed(partial(sweep, setup, _FACTORS, ground))
    laws, substeps = laws_and_substeps(setup, "linear", ground.accelerations, ground.dt)
    motion = ground.accelerations * np.sign(np.subtract(*series.required_gaps))

    def peer(gap: float, samples: int, system: str) -> tuple[float, float]:
        twin = Pair(ops, setup.structure(gap, laws))
        cost, (forces, _) = timed(
            partial(twin.run, motion[:samples], ground.dt, substeps, (), system)
        )
        return cost, forces.max()

    system = min(
        ("BandSPD", "ProfileSPD", "BandGeneral"), key=lambda each: peer(0.05, 200, each)[0]
    )
    costs, forces = zip(*(peer(run.gap, len(motion), system) for run in series.runs), strict=True)
    errors = [
        abs(run.force - force) / max(force, 1.0)
        for run, force in zip(series.runs, forces, strict=True)
    ]
    return [
        Figure(
            f"A sweep of {len(costs)} gaps, against OpenSeesPy",
            sum(costs) / quick,
            "x",
            50,
            at_least=True,
        ),
        Figure("  largest difference in the peak force", 100 * max(errors), "%", 2),
        Figure("  our sweep, with its two runs apart", quick, "s"),
    ]


def _study(record: sismica.Record) -> list[Figure]:
    both = [thesis_building(name) for name in ("AO284", "AO286")]
    for description in both:
        del description["foundation"]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_pair(*both, folder)
        sismica.save(sismica.measure_record(record), folder / "sct.csv")
        command = "pounding", "building.toml", "--record", "sct.csv", "--study", "--workers", "1"
        seconds, megabytes = run_command(*command, "-o", "study.json", folder=folder)
        runs = sum(
            len(each["runs"]) for each in loads((folder / "study.json").read_bytes())["study"]
        )
    return [
        Figure("Runs of the fixed-base study", runs, "", 231, at_least=True),
        Figure("  from the command line, on one core", seconds, "s", 120),
        Figure("  memory", megabytes, "MB", 1000),
    ]


if __name__ == "__main__":
    sct = sct_1985(records_folder().parent)
    with threadpool_limits(1):
        raced = _race(sct)
    sys.exit(report([*raced, *_study(sct)]))
