"""CPU time of the oscillator and spectrum kernels against OpenSeesPy and pyrotd, in one run.

Each ratio is the median over several rounds, each of which times both sides.
Our side includes validation and set-up, as OpenSees's includes its model.
"""

import sys
import tempfile
import warnings
from functools import partial
from pathlib import Path
from statistics import median

import numpy as np
from measure import Figure, report, timed

import sismica
from sismica.arrays import Floats
from sismica.motion.oscillators import bilinear_response, elastic_spectrum

DT, DAMPING, HARDENING = 0.01, 0.05, 0.02
ROUNDS = 7
PER_MODEL = 50  # OpenSees is quickest with about this many oscillators in one model
OSCILLATORS = 40 * PER_MODEL


def _ground(seconds: float) -> Floats:
    lake = sismica.spectrum("ntc-2020", a0="0.3 g", c="1.2 g", ta=1.7, tb=2.2, k=0.35)
    record = sismica.simulate(lake, duration=seconds / 2.3, dt=DT, components=1).record
    return record.channels[0].accelerations[: round(seconds / DT) + 1]


def opensees_peaks(ground: Floats, periods: Floats, strengths: Floats) -> Floats:
    import openseespy.opensees as ops

    ops.wipe()
    ops.model("basic", "-ndm", 1, "-ndf", 1)
    ops.node(0, 0.0)
    ops.fix(0, 1)
    tags = range(1, len(periods) + 1)
    for tag, period, strength in zip(tags, periods.tolist(), strengths.tolist(), strict=True):
        w = 2 * np.pi / period
        ops.node(tag, 0.0, "-mass", 1.0)
        ops.uniaxialMaterial("Steel01", tag, strength, w**2, HARDENING)
        ops.element("zeroLength", tag, 0, tag, "-mat", tag, "-dir", 1)
        ops.region(tag, "-nodeOnly", tag, "-rayleigh", 2 * DAMPING * w, 0.0, 0.0, 0.0)
    ops.timeSeries("Path", 1, "-dt", DT, "-values", 0.0, *ground.tolist(), "-useLast")
    ops.pattern("UniformExcitation", 1, 1, "-accel", 1)
    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.system("ProfileSPD")
    ops.test("NormUnbalance", 1e-6, 20)
    ops.algorithm("Newton")
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
    with tempfile.TemporaryDirectory() as folder:
        file = str(Path(folder, "peaks"))
        ops.recorder(
            "EnvelopeNode", "-file", file, "-precision", 14, "-node", *tags, "-dof", 1, "disp"
        )
        failed = ops.analyze(len(ground), DT)
        ops.wipe()
        if failed:
            raise SystemExit("OpenSees did not reach the end of the record")
        return np.loadtxt(file)[2]


def _oscillators() -> list[Figure]:
    ground, generator = _ground(60), np.random.default_rng(0)
    periods = generator.uniform(0.3, 4, OSCILLATORS)
    strengths = elastic_spectrum(ground, DT, periods) / generator.uniform(1.5, 6, OSCILLATORS)

    def ours() -> Floats:
        # The record's own step, as on the other side.
        return bilinear_response(
            ground, DT, periods, strengths, HARDENING, DAMPING, steps_per_period=1
        ).peak

    ours()
    ratios, errors, costs = [], [], []
    for round_ in range(ROUNDS):
        some = slice(round_ * PER_MODEL, (round_ + 1) * PER_MODEL)
        theirs, expected = timed(partial(opensees_peaks, ground, periods[some], strengths[some]))
        seconds, found = timed(ours)
        ratios.append(theirs / PER_MODEL / (seconds / OSCILLATORS))
        errors.append(np.abs(found[some] / expected - 1).max())
        costs.append(seconds / OSCILLATORS / len(ground) * 1e9)
    return [
        Figure("Bilinear oscillators, against OpenSeesPy", median(ratios), "x", 800, at_least=True),
        Figure("  largest difference in peak displacement", 100 * np.max(errors), "%", 0.1),
        Figure("  one step of one oscillator", median(costs), "ns"),
    ]


def _spectra() -> list[Figure]:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # it imports a deprecated module
        import pyrotd

    pyrotd.processes = 1  # the time of other processes would go uncounted
    # 15,000 samples: a length with small factors, which is the best case for its transforms.
    ground, periods = _ground(150)[:15_000], np.geomspace(0.05, 5, 200)
    ours = partial(elastic_spectrum, ground, DT, periods, DAMPING)
    ours()
    ratios, costs = [], []
    for _ in range(ROUNDS):
        theirs, expected = timed(
            lambda: pyrotd.calc_spec_accels(DT, ground, 1 / periods, DAMPING).spec_accel
        )
        seconds, found = timed(ours)
        ratios.append(theirs / seconds)
        costs.append(seconds * 1e3)
    # For comparison only: pyrotd takes the record as band-limited, and we as linear.
    error = 100 * np.abs(found / expected - 1).max()
    return [
        Figure("Elastic spectrum, against pyrotd", median(ratios), "x", 15, at_least=True),
        Figure("  largest difference in Sa", error, "%"),
        Figure("  200 periods of a 150 s record", median(costs), "ms"),
    ]


def figures() -> list[Figure]:
    return [*_oscillators(), *_spectra()]


if __name__ == "__main__":
    sys.exit(report(figures()))
