"""Real accelerograms, against their index and against other people's spectra."""

import os
from pathlib import Path

import numpy as np
import pytest
from support import CM, G, read_csv

import sismica
from sismica.motion.integration import integrate
from sismica.motion.oscillators import elastic_spectrum

SIZES = {"g": G, "cm/s2": CM, "m/s2": 1.0}
BAD_AS_PUBLISHED = "asa/RIDR201802.191"
_INDEX = Path(os.environ.get("SISMICA_DATA", ""), "records", "index.csv")
INDEX = {row["file"]: row for row in read_csv(_INDEX)} if _INDEX.exists() else {"none": None}


@pytest.fixture(scope="module")
def read(data):
    def reading(file, **options):
        row = INDEX[file]
        if row["format"] not in ("asa", "at2"):
            options["units"] = row["units"]
        if row["format"] in ("single", "fixed10"):
            options["dt"] = float(row["dt_s"])
        return sismica.load_record(data / "records" / file, **options)

    return reading


@pytest.mark.parametrize("file", INDEX)
def test_every_file_gives_its_samples_step_and_peaks(compare, read, file):
    row, record = INDEX[file], read(file, force=file == BAD_AS_PUBLISHED)
    assert record.samples == int(row["npts"])
    assert record.dt == pytest.approx(float(row["dt_s"]), rel=1e-9)
    peaks = [c.accelerations[np.abs(c.accelerations).argmax()] for c in record.channels]
    listed = [float(peak) * SIZES[row["units"]] for peak in row["peak"].split("|")]
    compare("second.index", peaks, listed, rel=1e-6)  # the index has seven figures
    if row["format"] == "asa":
        assert [channel.name for channel in record.channels] == row["channels"].split("|")
        assert {channel.azimuth for channel in record.horizontals} == {0, np.pi / 2}
        miscounted = any(
            "header declares" in str(w) and "file has" in str(w) for w in record.warnings
        )
        assert miscounted == (row["npts"] != row["header_npts"])


def test_the_file_that_is_bad_as_published_is_refused_with_the_reason(read):
    with pytest.raises(sismica.InputError, match=r"peak at 9962\.9.* declares 5\.469"):
        read(BAD_AS_PUBLISHED)


def test_an_unreliable_record_says_so(read):
    record = read("asa/ACAC8903.101")
    assert "unreliable" in str(record.warnings[0])
    assert any("ACELEROGRAMA NO CONFIABLE" in str(note) for note in record.notes)


@pytest.mark.parametrize("component", ["090", "360"])
def test_spectra_match_peer(compare, data, read, component):
    rows = read_csv(data / "records/reference/RSN8883_peer_spectra.csv")
    rows = [row for row in rows if float(row["T_s"]) >= 0.1]
    record = read(f"peer/RSN8883_14383980_13849{component}.AT2")
    (found,) = sismica.measure_record(record, periods=[float(r["T_s"]) for r in rows]).channels
    assert found.name == component
    expected = [float(row[f"psa5_{component}_g"]) * G for row in rows]
    compare("program.peer", found.sa, expected, rel=0.005)


def test_the_peak_ordinates_of_the_sct_records(compare, data, read):
    references = sorted((data / "records/reference/single-sa").iterdir())
    assert references
    for path in references:
        periods, expected = np.loadtxt(path).T
        (found,) = sismica.measure_record(read(f"single/{path.name}"), periods=periods).channels
        compare("program.sct_peaks", np.max(found.sa), expected.max() * CM, rel=0.001)


@pytest.mark.parametrize(
    ("period", "damping", "inches"),
    [(0.5, 0.02, 2.67), (1, 0.02, 5.97), (2, 0.02, 7.47), (2, 0, 9.91), (2, 0.05, 5.37)],
)
def test_v4_el_centro_peaks_of_chopra(compare, read, period, damping, inches):
    result = sismica.measure_record(read("peer/elCentro.AT2"), periods=[period], damping=damping)
    # The source's own gravity and tolerance.
    found = result.channels[0].sd[0] / G * 386.4
    quantity = f"Peak at {period} s, {100 * damping:g} % damping"
    compare(
        "published.el_centro", found, inches, abs=0.03, quantity=quantity, unit="in", where="§6.4"
    )


def test_short_periods_stay_at_the_peak_acceleration_on_clay(read):
    record = read("columns/sct190985.txt")
    for channel in record.channels[:2]:
        sa = elastic_spectrum(channel.accelerations, record.dt, [0.01, 0.02, 0.03, 0.04])
        assert sa == pytest.approx(channel.peak, rel=0.02)


@pytest.mark.parametrize(
    "file", ["peer/elCentro.AT2", "single/49_SCT190985EW.csv", "single/24_ROM250489NS.csv"]
)
def test_real_records_match_a_lake_spectrum_without_drift(read, file):
    periods = np.geomspace(0.2, 5, 77)
    lake = {"a0": "0.3 g", "c": "1.2 g", "ta": 1.7, "tb": 2.2, "k": 0.35}
    record = sismica.simulate(sismica.spectrum("ntc-2020", **lake), match=read(file)).record
    target = sismica.spectrum("ntc-2020", **lake, periods=periods.tolist()).spectra[0].sa
    ground = record.channels[0].accelerations
    assert np.abs(elastic_spectrum(ground, record.dt, periods) / target - 1).mean() < 0.05
    for history in integrate(ground, record.dt):
        assert abs(history[-1]) < 1e-6 * np.abs(history).max()
