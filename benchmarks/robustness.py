"""How runs end when 200 random buildings meet real records, scaled up until each collapses.

Each building takes the strongest 30 s of one record, on two components where it has them. The
scale starts at Sa(T1) = 0.3 g and doubles.
"""

import sys
import tempfile
from collections import Counter
from functools import partial
from pathlib import Path

import numpy as np
from measure import Figure, report
from real_records import real_records, records_folder

import sismica
from sismica.modelling.elastic import elastic_model
from sismica.modelling.nonlinear import nonlinear_model
from sismica.modelling.response import Members, Shaking, shake, substeps_for
from sismica.motion.oscillators import elastic_spectrum
from sismica.units import G

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from support import load_dict, random_nonlinear_building

BUILDINGS, SECONDS, MOST_RUNS = 200, 30, 12


def _strongest(record: sismica.Record) -> np.ndarray:
    channels = [channel.accelerations for channel in record.horizontals[:2]]
    ground = np.column_stack([*channels, 0 * channels[0]][:2])
    energy, width = np.cumsum((ground**2).sum(axis=1)), round(SECONDS / record.dt)
    start = (energy[width:] - energy[:-width]).argmax() if len(energy) > width else 0
    return np.vstack([np.zeros(2), ground[start : start + width]])


def to_collapse(job: tuple[int, np.ndarray, float]) -> list[tuple[str, float]]:
    """The outcome and the energy imbalance of each run."""
    seed, ground, dt = job
    with tempfile.TemporaryDirectory() as folder:
        elastic = elastic_model(load_dict(random_nonlinear_building(seed), Path(folder)))
    run = partial(shake, nonlinear_model(elastic).structure, Members(elastic), curves=False)
    period = elastic.modes.periods[[elastic.modes.dominant(0)]]
    scale, ends = 0.3 * G / elastic_spectrum(ground[:, 0].copy(), dt, period)[0], []
    while len(ends) < MOST_RUNS and not (ends and ends[-1][0] == "collapsed"):
        history = run(Shaking("", scale, ("x", "y"), scale * ground, dt), substeps_for(elastic, dt))
        ends.append((history.outcome, history.energy.error))
        scale *= 2
    return ends


def figures() -> list[Figure]:
    windows = [(_strongest(record), record.dt) for record in real_records(records_folder())]
    jobs = [(seed, *windows[seed % len(windows)]) for seed in range(BUILDINGS)]
    results = sismica.run_batch(
        to_collapse, jobs, progress=lambda done, _: print(done, end="\r", file=sys.stderr)
    )
    # A building that is refused, or that breaks, counts as one run without an answer.
    ladders = [result.value or [("failed", 0.0)] for result in results]
    for seed, (ladder, result) in enumerate(zip(ladders, results, strict=True)):
        if any(outcome not in ("finished", "collapsed") for outcome, _ in ladder):
            print(f"Seed {seed}: {result.error or [outcome for outcome, _ in ladder]}")
    counts = Counter(outcome for ladder in ladders for outcome, _ in ladder)
    answered = 100 * (counts["finished"] + counts["collapsed"]) / counts.total()
    worst = max(error for ladder in ladders for _, error in ladder)
    return [
        Figure("Runs", counts.total(), ""),
        Figure("  that end as finished or collapsed", answered, "%", 99, at_least=True),
        Figure("Buildings taken to collapse", counts["collapsed"], ""),
        Figure("Largest energy imbalance", 100 * worst, "%", 1),
    ]


if __name__ == "__main__":
    sys.exit(report(figures()))
