"""CPU time of the nonlinear engine and the record kernels against tuned peers, in one run.

Each ratio is the median over seeded frames, and counts only if the two sides agree. Both include
building the model. OpenSees is credited with the quicker of its two best solvers, and is not
charged for retrying a step.
"""

import os
import subprocess
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median

import motion_speed
import numpy as np
from measure import MEGABYTE, Figure, report, timed
from opensees_twin import Twin
from threadpoolctl import threadpool_limits

from sismica.arrays import Floats
from sismica.engine.nonlinear.history import time_history
from sismica.engine.nonlinear.laws import KelvinVoigt
from sismica.engine.nonlinear.structure import Damping, Structure

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from random_frames import Frames, narrow_band

DT = 0.01
_SOLVERS = ("ProfileSPD", "BandGeneral")


def _frame(seed: int, law: str = "bilinear", *, plane: bool = True) -> Structure:
    frames = Frames(seed, law, plane=plane, plain=True)
    return frames.add(8, 3, damping=Damping(0.05, (1.8,))).structure()


def _pair(seed: int) -> Structure:
    frames = Frames(seed, plain=True).add(8, 3, damping=Damping(0.05, (1.8,)))
    frames.add(6, 3, at=25, damping=Damping(0.05, (1.3,)))
    return frames.structure(frames.contacts(0.03, KelvinVoigt(1e8)))


def _quicker_solver(structure: Structure, record: Floats) -> str:
    def cost(system: str) -> float:
        return timed(partial(Twin(structure).peak_drifts, record[:200], DT, system))[0]

    return min(_SOLVERS, key=cost)


def _race(
    name: str,
    build: Callable[[int], Structure],
    seconds: float,
    seeds: int,
    targets: tuple[float, float],
) -> list[Figure]:
    ratios, errors, costs, retries = [], [], [], 0
    solver = _quicker_solver(build(0), narrow_band(0, seconds))
    for seed in range(seeds):
        structure = build(seed)
        dt = DT / 2 if structure.contacts else DT  # a tenth of the time that an impact lasts
        record = narrow_band(seed, seconds, dt=dt)
        twin = Twin(structure)
        slow, expected = timed(partial(twin.peak_drifts, record, dt, solver))
        runs = [timed(partial(time_history, structure, record, dt)) for _ in range(3)]
        quick, ours = median(cost for cost, _ in runs), runs[0][1]
        yields = max(spring.ductility for spring in ours.springs) > 3
        if not (
            yields and ours.outcome == "finished" and (ours.impacts.any() or not structure.contacts)
        ):
            raise SystemExit(f"{name}, seed {seed}: it is not the problem intended")
        found = np.concatenate([body.drifts[:, : expected.shape[1], 0] for body in ours.peaks])
        ratios.append((slow - twin.retrying) / quick)
        errors.append(100 * np.abs(found / expected - 1).max())
        costs.append(quick * 1e3)
        retries += twin.retries
    return [
        Figure(f"{name}, against OpenSeesPy", median(ratios), "x", targets[0], at_least=True),
        Figure("  largest difference in a storey's peak drift", max(errors), "%", targets[1]),
        Figure(f"  one record of {seconds} s", median(costs), "ms"),
        Figure("  steps that OpenSees had to retry, in all", retries, ""),
    ]


def _memory() -> Figure:
    def peak(seconds: float) -> float:
        structure, record = _frame(0), narrow_band(0, seconds, 0.1)
        tracemalloc.start()
        time_history(structure, record, DT)
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most / MEGABYTE

    return Figure(
        "Memory added by a record of 600 s over one of 60 s", peak(600) - peak(60), "MB", 0.1
    )


def _compilation() -> Figure:
    program = (
        "import sismica, sismica.examples as e, pathlib;"
        "folder = pathlib.Path(e.__file__).parent / 'soft-storey';"
        "record = sismica.load_record(folder / 'synthetic.csv');"
        "sismica.analyse(sismica.load(folder / 'building.toml'), pushover=True, records=[record])"
    )
    with tempfile.TemporaryDirectory() as empty:
        start, cold = time.perf_counter(), os.environ | {"NUMBA_CACHE_DIR": empty}
        done = subprocess.run(
            [sys.executable, "-c", program], env=cold, check=True, capture_output=True, text=True
        )
    if "compiling" not in done.stderr:
        raise SystemExit("The compilation was not announced")
    return Figure(
        "First nonlinear analysis, with its compilation", time.perf_counter() - start, "s", 60
    )


def figures() -> list[Figure]:
    time_history(_frame(0), narrow_band(0, 1), DT)
    with threadpool_limits(1):
        return [
            *_race("Plane frame", _frame, 60, 5, (15, 0.1)),
            *_race(
                "Peak-oriented hinges", lambda seed: _frame(seed, "peak-oriented"), 60, 5, (12, 0.1)
            ),
            *_race("Pounding pair", _pair, 150, 3, (15, 0.1)),
            *_race("Space frame", lambda seed: _frame(seed, plane=False), 30, 1, (50, 1)),
            *motion_speed.figures(),
            _memory(),
            _compilation(),
        ]


if __name__ == "__main__":
    sys.exit(report(figures()))
