"""Spectra against PEER's, and the misfit and drift of matched and synthetic records.

It reads the real records from the folder that SISMICA_DATA names.
"""

import sys
from pathlib import Path

import numpy as np
from measure import Figure, report
from real_records import real_records, records_folder

import sismica
from sismica.motion.integration import integrate
from sismica.motion.oscillators import elastic_spectrum
from sismica.motion.results import RecordMeasures
from sismica.units import G

SITES = (
    {"a0": "0.12 g", "c": "0.33 g", "ta": 0.35, "tb": 1.38, "k": 1.5},
    {"a0": "0.22 g", "c": "0.8 g", "ta": 0.9, "tb": 1.55, "k": 0.5},
    {"a0": "0.3 g", "c": "1.2 g", "ta": 1.7, "tb": 2.2, "k": 0.35},
)
SEEDS = 4


def _against_peer(folder: Path) -> float:
    table = np.loadtxt(folder / "reference/RSN8883_peer_spectra.csv", delimiter=",", skiprows=1)
    periods, *columns = table[table[:, 0] >= 0.1].T
    errors = []
    for component, expected in zip(("360", "090"), columns, strict=False):
        record = sismica.load_record(folder / f"peer/RSN8883_14383980_13849{component}.AT2")
        found = elastic_spectrum(record.channels[0].accelerations, record.dt, periods)
        errors.append(np.abs(found / G / expected - 1))
    return 100 * float(np.max(errors))


def _missed_peak(record: sismica.Record) -> float:
    ground, periods = record.channels[0].accelerations, np.geomspace(0.05, 5, 64)
    fine = elastic_spectrum(ground, record.dt, periods, steps_per_period=400)
    return 100 * float((1 - elastic_spectrum(ground, record.dt, periods) / fine).max())


def _fits(name: str, results: list[RecordMeasures]) -> list[Figure]:
    means = [100 * misfit for r in results if r.fit for misfit in r.fit.mean_misfit]
    largest = [100 * misfit for r in results if r.fit for misfit in r.fit.largest_misfit]
    drifts = [
        100 * abs(history[-1]) / np.abs(history).max()
        for result in results
        for channel in result.record.channels
        for history in integrate(channel.accelerations, result.dt)
    ]
    return [
        Figure(f"{len(means)} {name} channels: worst mean misfit", max(means), "%", 5),
        Figure("  median of the mean misfits", float(np.median(means)), "%"),
        Figure("  worst misfit at any period", max(largest), "%"),
        Figure("  last velocity or displacement over its peak", max(drifts), "%", 0.1),
    ]


def figures() -> list[Figure]:
    folder = records_folder()
    records = [
        sismica.process_record(record, channels=[record.horizontals[0].name])
        for record in real_records(folder)
    ]
    targets = [sismica.spectrum("ntc-2020", **site) for site in SITES]
    matched = [
        sismica.simulate(targets[number % len(targets)], match=record)
        for number, record in enumerate(records)
    ]
    synthetic = [sismica.simulate(each, seed=seed) for each in targets for seed in range(SEEDS)]
    return [
        Figure("Sa against PEER, from 0.1 s", _against_peer(folder), "%", 0.5),
        Figure("Sa below that with 400 steps a cycle", max(map(_missed_peak, records)), "%"),
        *_fits("matched", matched),
        *_fits("synthetic", synthetic),
    ]


if __name__ == "__main__":
    sys.exit(report(figures()))
