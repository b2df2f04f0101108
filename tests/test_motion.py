import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from scipy.integrate import cumulative_trapezoid
from support import EXAMPLE, G

import sismica
from sismica import Channel, InputError, Record
from sismica.motion.integration import integrate
from sismica.motion.measures import measure_fit
from sismica.motion.target import Target

SYNTHETIC = EXAMPLE.with_name("synthetic.csv")
DT = 0.01
TIME = np.arange(6001) * DT
BELL = np.sin(np.pi * TIME / TIME[-1]) ** 4
LAKE = {"a0": "0.3 g", "c": "1.2 g", "ta": 1.7, "tb": 2.2, "k": 0.35}
FIRM = {"a0": "0.12 g", "c": "0.33 g", "ta": 0.2, "tb": 0.8, "k": 1.5}


def wave(hertz):
    return BELL * np.sin(2 * np.pi * hertz * TIME)


def record_of(**channels):
    return Record("waves", DT, tuple(Channel.named(*each) for each in channels.items()))


def first(record):
    return record.channels[0].accelerations


def misfit(record, *codes, **spectrum):
    periods = np.geomspace(0.2, 5, 83).tolist()
    target = sismica.spectrum(*codes, periods=periods, **spectrum).spectra[0].sa
    found = sismica.measure_record(record, periods=periods, damping=spectrum.get("damping", 0.05))
    return max(np.abs(np.divide(c.sa, target) - 1).mean() for c in found.channels)


def assert_ends_at_rest(record):
    for channel in record.channels:
        velocity = cumulative_trapezoid(channel.accelerations, dx=record.dt, initial=0)
        displacement = cumulative_trapezoid(velocity, dx=record.dt)
        for history in (velocity, displacement):
            assert abs(history[-1]) < 1e-3 * np.abs(history).max()


@pytest.fixture(scope="module")
def on_clay():
    return sismica.simulate(sismica.spectrum("ntc-2020", **LAKE), dt=0.04, seed=7)


def test_measures_of_a_steady_sine():
    (found,) = sismica.measure_record(record_of(a=2 * np.cos(2 * np.pi * TIME))).channels
    assert found.arias == pytest.approx(np.pi / (2 * G) * 2 * 60)
    assert found.significant_duration == pytest.approx(0.9 * 60)
    assert (found.pgv, found.pgd) == pytest.approx((1 / np.pi, 1 / np.pi**2), rel=1e-3)


def test_integration_is_exact_for_a_ramp():
    velocity, displacement = integrate(1 + TIME, DT)
    assert velocity == pytest.approx(TIME + TIME**2 / 2)
    assert displacement == pytest.approx(TIME**2 / 2 + TIME**3 / 6)


def test_the_baseline_takes_out_a_drift_and_leaves_the_motion():
    drifting = record_of(a=wave(1) + 0.01 - 1e-5 * TIME**2)
    assert "drift" in str(sismica.measure_record(drifting, periods=[1]).warnings[-1])
    corrected = sismica.process_record(drifting, baseline=True)
    assert first(corrected) == pytest.approx(wave(1), abs=1e-6)
    assert sismica.measure_record(corrected, periods=[1]).warnings == ()


def test_the_band_pass_keeps_the_phase_and_halves_its_corner():
    mixed = sismica.process_record(record_of(a=wave(2) + wave(30) + wave(0.1) + 1), band=(0.5, 8))
    assert first(mixed) == pytest.approx(np.pad(wave(2), 200), abs=1e-3)
    corner = sismica.process_record(record_of(a=wave(8)), band=(0, 8))
    assert first(corner) == pytest.approx(wave(8) / 2, abs=0.01)


def test_a_filtered_record_has_the_true_displacement_even_if_it_starts_in_mid_motion():
    cut = record_of(a=np.sin(np.pi * TIME) + 0.01 * np.random.default_rng(0).normal(size=len(TIME)))
    only_corrected = sismica.measure_record(sismica.process_record(cut, baseline=True), periods=[1])
    assert "drift" in str(only_corrected.warnings[-1])
    filtered = sismica.process_record(cut, band=(0.1, 10), baseline=True)
    assert_ends_at_rest(filtered)
    middle = integrate(first(filtered), DT)[1][3000:5000]
    assert middle == pytest.approx(-np.sin(np.pi * TIME[2000:4000]) / np.pi**2, abs=0.01)


@pytest.mark.parametrize("dt", [0.004, 0.025])
def test_resampling_keeps_the_motion_and_does_not_alias(dt):
    resampled = sismica.process_record(record_of(a=wave(1) + wave(39) * (dt > DT)), resample=dt)
    time = resampled.times
    assert (resampled.dt, time[-1]) == (dt, pytest.approx(60))
    expected = np.sin(np.pi * time / 60) ** 4 * np.sin(2 * np.pi * time)
    assert first(resampled) == pytest.approx(expected, abs=1e-3)


def test_rotation_follows_each_channels_own_sense():
    north, east, angle = wave(1), wave(2), np.radians(30)
    turned = sismica.process_record(record_of(N90W=-east, V=wave(3), N00E=north), azimuth=angle)
    assert [channel.name for channel in turned.channels] == ["N30E", "V", "S60E"]
    assert first(turned) == pytest.approx(north * np.cos(angle) + east * np.sin(angle))
    across = turned.channel("S60E").accelerations
    assert across == pytest.approx(east * np.cos(angle) - north * np.sin(angle))


def test_scaling_to_a_peak_uses_one_factor_and_ignores_the_vertical():
    record = record_of(V=4 * BELL, NS=BELL, EW=2 * BELL)
    peaks = [channel.peak for channel in sismica.process_record(record, pga="0.2 g").channels]
    assert peaks == pytest.approx([0.4 * G, 0.1 * G, 0.2 * G])


@pytest.mark.parametrize(
    "options",
    [
        {"azimuth": 0.1},
        {"band": (5, 1)},
        {"band": (0.1, 50)},
        {"resample": 0.010003},
        {"resample": 1e-9},
        {"scale": 0},
        {"scale": 2, "pga": 1},
        {"pga": "0.2"},
        {"channels": ["c"]},
    ],
    ids=str,
)
def test_impossible_processing_is_refused(options):
    with pytest.raises(InputError):
        sismica.process_record(record_of(a=wave(1), b=wave(2)), **options)


def test_a_synthetic_record_fits_ends_at_rest_and_has_independent_components(on_clay):
    assert misfit(on_clay.record, "ntc-2020", **LAKE) == pytest.approx(
        max(on_clay.fit.mean_misfit), abs=0.005
    )
    assert max(on_clay.fit.mean_misfit) < 0.05
    assert_ends_at_rest(on_clay.record)
    x, y = (channel.accelerations for channel in on_clay.record.channels)
    assert abs(np.corrcoef(x, y)[0, 1]) < 0.1


def test_clay_gives_a_longer_and_narrower_motion_than_firm_ground(on_clay):
    def share_round_the_peak(result):
        power = np.abs(np.fft.rfft(first(result.record))) ** 2
        peak = power.argmax()
        return power[int(peak / 1.5) : int(peak * 1.5)].sum() / power.sum()

    firm = sismica.simulate(sismica.spectrum("ntc-2020", **FIRM), dt=0.02, components=1)
    assert on_clay.channels[0].significant_duration > 2 * firm.channels[0].significant_duration
    assert share_round_the_peak(on_clay) > 0.5 > share_round_the_peak(firm)


def test_the_seed_alone_decides_the_motion(on_clay):
    target = sismica.spectrum("ntc-2020", **LAKE)
    same, other = (sismica.simulate(target, dt=0.04, seed=n, components=1) for n in (7, 8))
    assert (first(same.record) == first(on_clay.record)).all()
    assert abs(np.corrcoef(first(same.record), first(other.record))[0, 1]) < 0.5


def test_a_target_is_met_at_its_own_damping():
    spectrum = LAKE | {"damping": 0.1, "site_period": 2.0}
    result = sismica.simulate(sismica.spectrum("ntc-2020", **spectrum), dt=0.04, components=1)
    assert misfit(result.record, "ntc-2020", **spectrum) < 0.05


def test_matching_fits_removes_drift_and_keeps_the_character(on_clay):
    ground = first(on_clay.record)
    real = Record(
        "real", 0.04, (Channel.named("V", ground), Channel.named("NS", ground / 9 + 0.01))
    )
    spectrum = LAKE | {"ta": 1.4, "tb": 2.4}
    matched = sismica.simulate(sismica.spectrum("ntc-2020", **spectrum), match=real).record
    assert (matched.synthetic, [channel.name for channel in matched.channels]) == (True, ["NS"])
    assert misfit(matched, "ntc-2020", **spectrum) < 0.05
    assert_ends_at_rest(matched)
    assert np.corrcoef(first(matched)[250:-250], ground)[0, 1] > 0.9


def test_a_motion_that_misses_its_target_is_not_delivered():
    target = Target("flat", np.array([0, 5.0]), np.ones(2), 0.05, 0.2, 5.0)
    with pytest.raises(sismica.AnalysisError, match="mean misfit"):
        measure_fit(record_of(a=wave(1)), target, None)


def test_the_bundled_record_is_labelled_and_fits_its_example():
    record = sismica.load_record(SYNTHETIC)
    assert (record.synthetic, len(record.horizontals)) == (True, 2)
    assert misfit(record, "ntc-2020", source=EXAMPLE) < 0.05
    assert_ends_at_rest(record)


def test_the_json_contract(run):
    np.savetxt("a.txt", np.c_[-100 * BELL, 50 * wave(1)])
    arguments = ("--units", "cm/s2", "--dt", "0.01", "--periods", "0.5,1,2", "--json")
    status, out, _ = run("record", "a.txt", *arguments)
    found = json.loads(out)
    assert (status, found["dt"], found["periods"]) == (0, 0.01, [0.5, 1, 2])
    assert [(c["name"], c["samples"], len(c["sa"])) for c in found["channels"]] == [
        ("1", 6001, 3),
        ("2", 6001, 3),
    ]
    assert found["channels"][0]["pga"] == pytest.approx(1)
    record = sismica.load_record("a.txt", units="cm/s2", dt=0.01)
    assert found == sismica.to_dict(sismica.measure_record(record, periods=[0.5, 1, 2]), lang="en")


@pytest.mark.parametrize("name", ["r.html", "r.svg"])
def test_every_picture_of_a_synthetic_record_says_so(run, name):
    bilinear = ("--periods", "0,1,2", "--ductility", "2", "--strength", "0.1g")
    assert run("record", SYNTHETIC, "--names", "<b>,$y$", *bilinear, "-o", name)[0] == 0
    page = Path(name).read_text(encoding="utf-8")
    assert "Synthetic record" in page
    assert "&lt;b&gt;: Ry" in page


def test_exports_read_back(run):
    options = ("--channel", "Y", "--scale", "2", "--strength", "0.1g", "--display-units", "si")
    assert run("record", SYNTHETIC, *options, "-o", "r.xlsx", "--spectra", "s.xlsx")[0] == 0
    original, again = sismica.load_record(SYNTHETIC), sismica.load_record("r.xlsx")
    assert (again.synthetic, again.dt, again.notes[-1]) == (True, original.dt, "Scaled by 2.")
    assert first(again) == pytest.approx(2 * original.channel("Y").accelerations, rel=1e-15)


def test_a_records_spectrum_serves_as_a_target(run):
    run("record", SYNTHETIC, "--channel", "X", "--spectra", "x.csv")
    options = ("--column", "X Sa", "--match", SYNTHETIC, "--channel", "Y", "-o", "y.csv")
    status, out, _ = run("simulate", "x.csv", *options, "--json")
    result = json.loads(out)
    assert (status, result["fit"]["target"], result["fit"]["seed"]) == (0, "x.csv (X Sa)", None)
    assert first(sismica.load_record("y.csv")).size == result["channels"][0]["samples"]


def test_simulate_takes_a_buildings_site_and_warns_of_a_reduced_spectrum(run):
    small = ("--dt", "0.05", "--components", "1", "--duration", "20", "--json")
    own = json.loads(run("simulate", EXAMPLE, *small)[1])
    assert (own["fit"]["target"], max(own["fit"]["sa"])) == ("NTC-2020", pytest.approx(0.8 * G))
    older = json.loads(run("simulate", EXAMPLE, "--code", "rcdf-1987", *small)[1])
    assert "already reduced" in older["warnings"][0]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("record", "in.csv", "-o", "in.csv"), "is an input"),
        (("record", "in.csv", "--spectra", "in.csv"), "is an input"),
        (("record", "in.csv", "-o", "r.doc"), "extension"),
        (("record", "in.csv", "--band", "1"), "two numbers"),
        (("record", "in.csv", "--dt", "fast"), "not a number"),
        (("record", "in.csv", "--periods", "1,,2"), "--periods"),
        (("simulate",), "Give a zone"),
        (("simulate", "--zone", "II"), "Choose one edition"),
        (("simulate", EXAMPLE, "--dt", "0.1"), "cannot shape"),
        (("simulate", EXAMPLE, "--period-range", "5,1"), "must rise"),
        (("simulate", EXAMPLE, "--seed", "-1"), "seed"),
        (("simulate", EXAMPLE, "--channel", "X"), "go with --match"),
        (("simulate", EXAMPLE, "--match", "in.csv", "--seed", "2"), "takes no seed"),
    ],
)
def test_bad_commands(run, arguments, cause):
    Path("in.csv").write_bytes(SYNTHETIC.read_bytes())
    status, out, err = run(*arguments)
    assert (status, out) == (2, "")
    assert cause in err
    assert Path("in.csv").read_bytes() == SYNTHETIC.read_bytes()


def test_only_the_first_run_announces_its_compilation(tmp_path):
    command = [sys.executable, "-m", "sismica", "record", SYNTHETIC, "--json", "--lang", "es"]
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path), "PYTHONUTF8": "1"}
    cold, warm = (
        subprocess.run(command, env=environment, capture_output=True, check=True) for _ in range(2)
    )
    assert (cold.stderr.count(b"compilando"), warm.stderr) == (1, b"")
    assert json.loads(cold.stdout) == json.loads(warm.stdout)
