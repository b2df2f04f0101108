"""Designs of four frames under real records, their error in drift, and the service spectrum.

Each runs from the command line. SISMICA_DATA must hold the records.
"""

import json
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import tomlkit
from measure import Figure, report, run_command
from real_records import records_folder

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from frames import office, thesis_records
from support import write_dict

_FRAMES = (
    (8, "soft", "sct190985.txt", 6),
    (12, "soft", "sct190985.txt", 8),
    (17, "soft", "sct190985.txt", 8),
    (8, "firm", "elCentro.AT2", 7),
)


def _design(folder: Path, storeys: int, soil: str, name: str, bay: float) -> Iterator[Figure]:
    """The thesis's service record is not to be had, so service takes a sixth of collapse."""
    record = thesis_records(records_folder().parent)[name]
    service = record | {"scale": record.get("scale", 1) / 6}
    write_dict(
        office(
            storeys,
            [bay] * 3,
            [bay] * 3,
            collapse={"record": record},
            service={"record": service},
            collapse_drift=0.02,
        ),
        folder,
    )
    alone, _ = run_command("design", "building.toml", "--no-validation", folder=folder)
    whole, _ = run_command("design", "building.toml", "-o", "design.json", folder=folder)
    found = json.loads((folder / "design.json").read_bytes())
    frame = found["frames"][0]
    yield Figure(
        f"{storeys} storeys on {soil} soil: design", alone, "s", 10 if storeys == 17 else None
    )
    yield Figure(
        f"  with its validation ({found['outcome']})", whole, "s", 60 if storeys == 17 else None
    )
    yield Figure("  period", frame["states"][-1]["period"], "s")
    yield Figure("  ductility", frame["behaviour"]["modes"][0]["ductility"], "")
    yield Figure("  design drift", 100 * max(frame["states"][-1]["drifts"]), "%")
    for check in frame["validation"]:
        error, target = 100 * check["drift_error"], 20 if check["model"] == "design" else None
        yield Figure(
            f"  {check['state']}, {check['model']} model: {'over' if error > 0 else 'under'} the "
            f"mean by",
            abs(error),
            "%",
            target,
        )


def _service_spectrum(folder: Path) -> Iterator[Figure]:
    seed = {
        "file": str(records_folder() / "single" / "17_SCT241093EW.csv"),
        "units": "cm/s2",
        "dt": "0.01 s",
    }
    source = {
        "record": seed,
        "seed_magnitude": 6.0,
        "seed_stress_drop": "47 bar",
        "magnitudes": [6.3, 7.1],
        "law": "Guerrero-Michoacán",
    }
    memory = []
    for records in (100, 1000):
        study = {
            "format": 1,
            "uniform_rate": {"sources": [source], "return_periods": 10, "records": records},
        }
        (folder / "rates.toml").write_text(tomlkit.dumps(study), encoding="utf-8")
        seconds, megabytes = run_command(
            "spectrum", "rates.toml", "--uniform-rate", "--workers", "1", folder=folder
        )
        memory.append(megabytes)
    yield Figure("Service spectrum from 9,000 records, on one core", seconds, "s", 180)
    yield Figure("  memory", megabytes, "MB", 1000)
    yield Figure("  over that for 900", memory[1] / memory[0], "x", 1.05)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        figures = [figure for frame in _FRAMES for figure in _design(Path(name), *frame)]
        sys.exit(report([*figures, *_service_spectrum(Path(name))]))
