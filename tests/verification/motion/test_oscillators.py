"""The oscillator kernels, against closed forms and other programs."""

import numpy as np
import pytest
from scipy.signal import lsim

import sismica
from sismica.motion.oscillators import bilinear_response, elastic_spectrum, strength_for_ductility

DT = 0.02
_TIME = np.arange(1001) * DT
GROUND = np.convolve(np.random.default_rng(3).normal(size=1001), np.hanning(9), "same")
GROUND *= np.sin(np.pi * _TIME / _TIME[-1]) ** 2
# With nothing near the short periods, at which it then acts statically.
SLOW = 5 * np.sin(np.pi * _TIME) * np.sin(np.pi * _TIME / _TIME[-1]) ** 2


@pytest.mark.parametrize("damping", [0, 0.05, 0.3])
def test_the_elastic_step_is_exact(compare, damping):
    periods = np.array([0.4, 1.0, 3.7, 20.0])
    expected = []
    for w in 2 * np.pi / periods:
        system = ([w**2], [1, 2 * damping * w, w**2])
        expected.append(np.abs(lsim(system, np.r_[0, GROUND], np.arange(1002) * DT)[1]).max())
    compare(
        "second.elastic_step", elastic_spectrum(GROUND, DT, periods, damping), expected, rel=1e-7
    )


def test_resonance_amplifies_by_one_over_twice_the_damping():
    ground = np.sin(2 * np.pi * np.arange(20_000) * 0.002)
    assert elastic_spectrum(ground, 0.002, [1.0]) == pytest.approx([10], rel=1e-4)


def test_short_periods_tend_to_the_peak_acceleration():
    sa = elastic_spectrum(SLOW, DT, [0, 0.01, 0.02])
    assert sa[0] == np.abs(SLOW).max()
    assert sa == pytest.approx(sa[0], rel=0.01)


def test_sub_stepping_changes_nothing_beyond_the_stated_bounds():
    periods = np.geomspace(0.02, 5, 60)
    usual, fine = (elastic_spectrum(GROUND, DT, periods, steps_per_period=n) for n in (20, 2000))
    assert usual == pytest.approx(fine, rel=1 - np.cos(np.pi / 20))
    usual, fine = (
        bilinear_response(GROUND, DT, periods, usual / 3, 0.05, steps_per_period=n).peak
        for n in (200, 2000)
    )
    assert usual == pytest.approx(fine, rel=0.005)


def test_the_bilinear_step_converges_at_second_order():
    peaks = [
        bilinear_response(GROUND, DT, 1.0, 1e9, steps_per_period=n).last for n in (100, 200, 400)
    ]
    assert (peaks[0] - peaks[1]) / (peaks[1] - peaks[2]) == pytest.approx(4, rel=0.02)


def test_an_oscillator_does_not_depend_on_its_neighbours():
    periods = np.random.default_rng(0).uniform(0.05, 4, 75)
    together = elastic_spectrum(GROUND, DT, periods), bilinear_response(GROUND, DT, periods, 1).peak
    for index, period in enumerate(periods):
        assert elastic_spectrum(GROUND, DT, period)[0] == together[0][index]
        assert bilinear_response(GROUND, DT, period, 1).peak == together[1][index]


@pytest.mark.parametrize(("period", "strength", "ratio"), [(0.5, 2.0, 0.0), (1.7, 0.5, 0.1)])
def test_against_opensees(compare, ops, period, strength, ratio):
    w = 2 * np.pi / period
    ops.wipe()
    ops.model("basic", "-ndm", 1, "-ndf", 1)
    ops.node(1, 0.0)
    ops.node(2, 0.0, "-mass", 1.0)
    ops.fix(1, 1)
    ops.uniaxialMaterial("Steel01", 1, strength, w**2, ratio)
    ops.element("zeroLength", 1, 1, 2, "-mat", 1, "-dir", 1)
    ops.rayleigh(0.1 * w, 0.0, 0.0, 0.0)
    ops.timeSeries("Path", 1, "-dt", DT, "-values", 0.0, *GROUND.tolist(), "-useLast")
    ops.pattern("UniformExcitation", 1, 1, "-accel", 1)
    ops.test("NormUnbalance", 1e-10, 20)
    ops.algorithm("Newton")
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient", "-noWarnings")
    history = []
    for _ in GROUND:
        assert ops.analyze(1, DT) == 0
        history.append(ops.nodeDisp(2, 1))
    ops.wipe()
    found = bilinear_response(GROUND, DT, period, strength, ratio, steps_per_period=1)
    assert found.ductility > 2
    theirs = np.abs(history).max(), history[-1]
    compare("opensees.oscillator", (found.peak, found.last), theirs, rel=1e-7)


@pytest.mark.parametrize("period", [0.1, 0.45, 1.3, 3.0])
@pytest.mark.parametrize("ductility", [1, 1.5, 4])
def test_constant_ductility_takes_the_largest_strength(period, ductility):
    strength = strength_for_ductility(GROUND, DT, period, ductility, 0.03)
    demands = bilinear_response(
        GROUND, DT, period, strength * 1.01 ** np.arange(300), 0.03
    ).ductility
    assert demands[0] == pytest.approx(ductility, rel=1e-4)
    assert (demands[1:] < ductility).all()


def test_period_zero_is_the_limit_of_short_periods():
    record = sismica.Record("slow", DT, (sismica.Channel("a", SLOW),))
    (found,) = sismica.measure_record(
        record, periods=[0, 0.01], ductilities=[3], strengths=[3.0], hardening=0.3
    ).channels
    for rigid, stiff in (
        found.constant_ductility[0].strength,
        found.constant_strength[0].ductility,
    ):
        assert rigid == pytest.approx(stiff, rel=0.02)


@pytest.mark.parametrize(
    "options",
    [
        {"periods": [-1]},
        {"periods": [float("nan")]},
        {"periods": []},
        {"damping": 5},
        {"ductilities": [0.5]},
        {"strengths": ["0.1"]},
        {"strengths": [1.0], "hardening": 1},
        {"hardening": 0.1},
    ],
    ids=str,
)
def test_impossible_oscillators_are_refused(options):
    record = sismica.Record("noise", DT, (sismica.Channel("a", GROUND),))
    with pytest.raises(sismica.InputError):
        sismica.measure_record(record, **options)
