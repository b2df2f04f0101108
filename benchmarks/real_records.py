"""The real records of the folder that SISMICA_DATA names."""

import csv
import os
import sys
from pathlib import Path

import sismica


def records_folder() -> Path:
    if not os.environ.get("SISMICA_DATA"):
        raise SystemExit("Set SISMICA_DATA to the folder that holds records/index.csv")
    return Path(os.environ["SISMICA_DATA"], "records")


def real_records(folder: Path) -> list[sismica.Record]:
    """Each file of the index that can be read."""
    records = []
    with (folder / "index.csv").open(encoding="utf-8") as stream:
        for row in csv.DictReader(stream):
            try:
                records.append(
                    sismica.load_record(
                        folder / row["file"], units=row["units"], dt=float(row["dt_s"])
                    )
                )
            except sismica.InputError:
                print(f"Refused: {row['file']}", file=sys.stderr)
    return records
