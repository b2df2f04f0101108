"""The nonlinear engine against closed forms. Its twin tests are in verification/engine."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from posts import HEIGHT, posts
from random_frames import Frames, narrow_band

from sismica.engine.nonlinear.history import time_history
from sismica.engine.nonlinear.laws import Bilinear, BilinearImpact, Hertz, KelvinVoigt, PeakOriented
from sismica.engine.nonlinear.packing import SpringPlace
from sismica.engine.nonlinear.pushover import pushover
from sismica.engine.nonlinear.structure import Contact, Damping
from sismica.errors import InputError, SismicaError
from sismica.motion.oscillators import elastic_spectrum

PUSH = np.ones(1)


@pytest.mark.parametrize(
    ("law", "rebound"),
    [
        (KelvinVoigt(1e8), 1.0),
        (Hertz(1e9), 1.0),
        (KelvinVoigt.rebounding(1e8, 0.65, 1e3), 0.650),
        (Hertz.rebounding(1e9, 0.65), 0.630),  # its formula for ξ is approximate
    ],
)
def test_a_mass_rebounds_from_a_wall(law, rebound):
    assert rebound_from_a_wall(law) == pytest.approx(rebound, abs=0.003)


def test_each_building_has_its_own_damping():
    dampings = (Damping(0.02), Damping(0.05, (2.0, 1.0)), Damping(0.04, (1.0,)))
    structure = posts(*[(1e4, 1e4 * (2 * np.pi / 0.5) ** 2)] * 3)
    bodies = (replace(b, damping=d) for b, d in zip(structure.bodies, dampings, strict=True))
    record = narrow_band(0, 10, 0.1, 0.5, 0.001)[:, 0]
    run = time_history(replace(structure, bodies=tuple(bodies)), record, 0.001)
    # At 0.5 s: modal; Rayleigh, 0.05 (ω1 ω2/ω + ω)/(ω1 + ω2); and in proportion to the mass.
    for peaks, ratio in zip(run.peaks, (0.02, 0.075, 0.02), strict=True):
        exact = elastic_spectrum(record, 0.001, [0.5], ratio)[0] * (0.5 / (2 * np.pi)) ** 2
        assert peaks.displacements[0, 0] == pytest.approx(exact, rel=1e-3)


def test_the_bilinear_contact_loses_the_area_of_its_loop():
    law = BilinearImpact(4e8, 1e8, 2e-4)
    # Up one bilinear curve; back with the first slope over the yield penetration, then the second.
    strength = (law.stiffness - law.second_stiffness) * law.yield_penetration
    stored = 1e3 / 2 + strength * law.yield_penetration / 2
    deepest = (np.sqrt(strength**2 + 2 * 1e8 * stored) - strength) / 1e8
    lost = strength * (deepest - law.yield_penetration)
    assert rebound_from_a_wall(law) == pytest.approx(np.sqrt(1 - lost / 500), abs=0.003)


def rebound_from_a_wall(law):
    """A pulse leaves a free tonne moving at 1 m/s."""
    dt, contacts = 2e-5, (Contact(1, 3, 0.01, law),)
    structure = posts((1e3, 1.0), (1.0, 1e14), damping=0, contacts=contacts)
    record = np.zeros(2000)
    record[1] = -1 / dt
    run = time_history(structure, record, dt, traces=True)
    assert run.impacts.tolist() == [1]
    assert run.energy.error < 1e-3
    if law == KelvinVoigt(1e8):
        assert run.contact_times[0] == pytest.approx(np.pi * np.sqrt(1e3 / 1e8), abs=2 * dt)
    return -np.diff(run.traces.bodies[0].displacements[-2:, 0, 0])[0] / dt


SOFTENING = PeakOriented((((1e-4, 3e5), (0.01, 3.3e5), (0.06, 6e4)),) * 2)


def test_a_pushover_follows_the_backbone_less_p_delta():
    structure = posts((1e4, 1e7), law=SOFTENING, compression=np.array([1e5]))
    run = pushover(structure, PUSH, 0)
    sway = run.displacements[:, 0]
    turns, moments = np.array([(0, 0), *SOFTENING.backbones[0]]).T
    corners = turns * HEIGHT + moments / HEIGHT * (1e-7 - HEIGHT**2 / SOFTENING.stiffness)
    expected = (np.interp(sway, corners, moments) - 1e5 * sway) / HEIGHT
    assert run.base_shears == pytest.approx(expected, abs=1)
    assert (run.outcome, run.place) == ("collapsed", "floor 0")
    assert sway[-1] == pytest.approx(6e4 / 1e5, rel=0.02)
    assert run.ductility[run.ductility > 1].min() == pytest.approx(1, abs=1e-4)


def test_a_tilt_costs_its_shear_one_way_and_gives_it_back_the_other():
    law = Bilinear(3e9, (3e5, 3e5), 1.0)
    upright = posts((1e4, 1e7), law=law, compression=np.array([1e5]))
    leaning = replace(upright, tilt=np.array([[0.02, 0]]))
    amplified = 1e5 * 0.02 / (1 - 1e5 / HEIGHT / 1e7)
    straight = pushover(upright, PUSH, 0, roof=0.1).base_shears[-1]
    for sense in (1, -1):
        shear = pushover(leaning, sense * PUSH, 0, roof=0.1).base_shears[-1]
        assert shear - straight == pytest.approx(-sense * amplified, rel=1e-3)


def test_a_peak_oriented_hinge_reloads_towards_its_farthest_point():
    base = SpringPlace(0, 0, "start")
    record = narrow_band(1, 10, 0.9, 0.5, 0.001)[:, 0]
    run = time_history(posts((2e4, 1e7), law=SOFTENING), record, 0.001, traces=True, watch=[base])
    turn, moment = run.traces.springs[:, 0].T
    envelope = np.interp(np.abs(turn), *np.array([(0, 3e5), *SOFTENING.backbones[0]]).T)
    assert np.abs(turn).max() > 30e-4
    assert (np.abs(moment) <= np.maximum(envelope, 3.3e5) + 1).all()
    # After a large excursion, it passes through no rotation well below its strength.
    late = np.arange(len(turn)) > max(turn.argmax(), turn.argmin())
    crossing = late & (np.abs(turn) < 1e-4)
    assert crossing.any()
    assert np.abs(moment[crossing]).max() < 0.8 * 3e5


def test_collapse_gives_its_time_and_place_and_ends_the_traces():
    structure = Frames(2, "softening").add(4, 2).structure()
    run = time_history(structure, narrow_band(2, 20, 1.0), 0.01, traces=True)
    worst = run.peaks[0].drifts[:, 0, 0]
    assert (run.outcome, run.place) == ("collapsed", f"floor {worst.argmax() + 1}")
    assert worst.max() == pytest.approx(0.1, rel=0.05)
    assert len(run.traces.bodies[0].drifts) == pytest.approx(run.time / 0.01, abs=1)
    assert run.time < 20


def test_a_run_that_cannot_converge_says_when_and_where():
    record = np.r_[np.zeros(50), 1e300, 0]
    run = time_history(posts((1e4, 1e7), law=SOFTENING), record, 0.01)
    assert (run.outcome, run.time) == ("not-converged", pytest.approx(0.49, abs=0.011))
    assert run.place is not None


def test_runs_share_no_state():
    structure, record = Frames(4, "softening").add(3, 1).structure(), narrow_band(4, 5, 0.3, 0.8)
    first = time_history(structure, record, 0.01)
    time_history(structure, 3 * record, 0.01)
    assert time_history(structure, record, 0.01).energy == first.energy
    assert first.traces is None


@settings(max_examples=20)
@given(
    st.integers(0, 10**6),
    st.sampled_from(["bilinear", "peak-oriented", "softening"]),
    st.floats(0.05, 1.5),
    st.booleans(),
)
def test_any_frame_ends_with_an_answer_and_its_energy_in_balance(seed, law, peak, extras):
    frames = Frames(seed, law, plane=seed % 3 > 0).add(
        3, 1, soil=extras, struts=extras, shear=extras
    )
    run = time_history(frames.structure(), narrow_band(seed, 6, peak, 1.0), 0.01)
    assert run.outcome in ("finished", "collapsed")
    assert run.energy.error < 0.01
    assert run.energy.damping > 0


def test_a_hinge_that_would_snap_back_is_refused():
    brittle = PeakOriented((((1e-4, 3e5), (0.01, 3.3e5), (0.0101, 6e4)),) * 2)
    with pytest.raises(InputError, match="A hinge of post softens faster"):
        pushover(posts((1e4, 1e7), law=brittle), PUSH, 0)


def test_a_frame_that_leans_too_far_is_refused():
    leaning = {"compression": np.array([1e6]), "tilt": np.array([[0.2, 0]])}
    with pytest.raises(SismicaError, match="cannot stand"):
        pushover(posts((1e4, 1e7), law=SOFTENING, **leaning), PUSH, 0)


@pytest.mark.parametrize("record", [np.array([0.0]), np.array([0, np.nan]), np.zeros((5, 3))])
def test_a_bad_record_is_refused(record):
    with pytest.raises(InputError, match="two finite samples"):
        time_history(posts((1e4, 1e7)), record, 0.01)
