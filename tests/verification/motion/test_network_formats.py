"""Real files in the networks' formats, against what gmprocess and ObsPy read from them."""

import numpy as np
import pytest
from support import CM, read_csv

import sismica

# The formats whose counts have an arbitrary zero, and so lose their mean.
CENTRED = ("K-NET", "miniSEED")


@pytest.mark.parametrize(
    "kind", ["ESM", "K-NET", "SMC", "RENADIC V1", "CWB text", "SAC", "miniSEED"]
)
def test_each_file_gives_its_samples_step_and_peaks(data, kind):
    folder = data / "records" / "other-formats"
    (row,) = (row for row in read_csv(folder / "index.csv") if row["format"] == kind)
    options = {"SAC": {"units": "g"}, "miniSEED": {"response": folder / "CI.CLC.xml"}}
    record = sismica.load_record(folder / row["file"], **options.get(kind, {}))
    assert (record.samples, record.dt) == (int(row["npts"]), float(row["dt_s"]))
    assert [channel.name for channel in record.channels] == row["channels"].split("|")
    listed = row["peak_without_mean_cm_s2" if kind in CENTRED else "peak_cm_s2"].split("|")
    peaks = [c.accelerations[np.abs(c.accelerations).argmax()] / CM for c in record.channels]
    # For RENADIC, gmprocess takes g as 980 cm/s². The index has five figures at the least.
    expected = np.array(listed, dtype=float) * (980.665 / 980 if kind == "RENADIC V1" else 1)
    assert peaks == pytest.approx(expected, rel=2e-5)
    assert len(record.warnings) == (kind == "SAC")  # half of its peak is an offset
