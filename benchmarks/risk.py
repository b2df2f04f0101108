"""The losses of one building over 200,000 events, and its incremental dynamic analysis.

Both run from the command line. SISMICA_DATA must hold the 45-source model and the records.
"""

import json
import sys
import tempfile
from pathlib import Path

from measure import Figure, report, run_command
from real_records import real_records, records_folder

import sismica

_RECORDS = 20


def _events(folder: Path) -> list[Figure]:
    data = records_folder().parent / "hazard"
    for name, (dy, du) in {"x": (0.249, 0.306), "y": (0.287, 0.356)}.items():
        (folder / f"{name}.csv").write_text(
            f"d (m),V (tf)\n0,0\n{dy},300\n{du},360\n", encoding="utf-8"
        )
    site = ["--latitude", "19.375", "--longitude", "-99.15", "--site-period", "1.33"]
    site += (f"--{key}={data / f'mexico45_{key}.csv'}" for key in ("sources", "vertices"))
    curves = "--capacity-x", "x.csv", "--capacity-y", "y.csv", "--weights", ",".join(["270tf"] * 6)
    run_command("hazard", *site, "--periods", "1", "-o", "hazard.json", folder=folder)
    seconds, megabytes = run_command("risk", *site, *curves, "--json", folder=folder)
    return [
        Figure(
            "Events",
            json.loads((folder / "hazard.json").read_bytes())["events"],
            "",
            200_000,
            at_least=True,
        ),
        Figure("  losses, scenarios and sensitivity, with start-up", seconds, "s", 3),
        Figure("  memory", megabytes, "MB", 1000),
    ]


def _dynamic(folder: Path) -> list[Figure]:
    """The first Mexican records of the index, whole."""
    chosen = [
        each
        for each in real_records(records_folder())
        if len(each.horizontals) == 2 or "single" in each.files[0]
    ][:_RECORDS]
    options = []
    for number, record in enumerate(chosen):
        sismica.save(sismica.measure_record(record, periods=[1]), folder / f"{number}.csv")
        options += ("--record", f"{number}.csv")
    run_command("example", "soft-storey", folder=folder)
    run_command("analyse", "soft-storey/building.toml", "--pushover", folder=folder)  # compiles
    seconds, _ = run_command(
        "risk", "soft-storey/building.toml", *options, "-o", "risk.json", folder=folder
    )
    found = json.loads((folder / "risk.json").read_bytes())["dynamic"]["records"]
    return [
        Figure("Records of the dynamic analysis", len(found), "", _RECORDS, at_least=True),
        Figure("  of two components", sum(len(each.horizontals) == 2 for each in chosen), ""),
        Figure("  time histories", sum(len(each["runs"]) for each in found), ""),
        Figure("  on all cores", seconds, "s", 300),
    ]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        sys.exit(report([*_events(Path(name)), *_dynamic(Path(name))]))
