"""Batches on a cluster, and batches that resume."""

import lzma
import math
import os
import pickle
import signal
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from dataclasses import make_dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np
import pytest

import sismica
from sismica.batch import batch, pickles
from sismica.batch.fingerprint import fingerprint

STORED = Path(__file__).parent / "stored"
RECORD = STORED / "format-1-record.csv"
EXAMPLE = Path(sismica.__file__).parent / "examples" / "inventory" / "buildings.csv"


def finished(path):
    with closing(sqlite3.connect(path)) as file:
        return dict(file.execute("SELECT rowid, value FROM results"))


def released(command, folder):
    (path := folder / "kept").write_bytes(
        lzma.decompress((STORED / f"format-1-{command}.checkpoint.xz").read_bytes())
    )
    return path


@pytest.fixture
def cluster(tmp_path):
    """A scheduler and two workers, each a process of its own, on loopback."""
    from distributed import Client

    def start(*arguments):
        common = ["--host", "127.0.0.1", "--no-dashboard", "--scheduler-file", tmp_path / "at.json"]
        command = [sys.executable, "-m", "dask", *arguments, *common]
        return subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL)

    processes = [start("scheduler", "--port", "0", "--dashboard-address", "127.0.0.1:0")]
    processes += (start("worker", "--no-nanny", "--nthreads", "1") for _ in range(2))
    try:
        with Client(scheduler_file=str(tmp_path / "at.json"), set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
            yield client, processes[1:]
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_a_cluster_that_loses_a_worker_gives_the_serial_result(cluster):
    from sismica.batch import reporting

    client, workers = cluster
    left = []

    def lose_one(done, total):
        if done == 1 and not left:
            left.append(total - done)
            workers[0].kill()

    with sismica.running(scheduler=client.scheduler.address), reporting(lose_one):
        spread = sismica.inventory(EXAMPLE, loss=False)
    assert left[0] >= 4
    assert len(client.nthreads()) == 1
    assert sismica.to_dict(spread) == sismica.to_dict(
        sismica.inventory(EXAMPLE, loss=False, workers=1)
    )
    with sismica.running(scheduler=client.scheduler.address):
        good, bad = batch(int, ["7", "seven"])
    assert (good.value, "ValueError" in str(bad.error)) == (7, True)


def test_an_address_that_is_none_is_named(run):
    status, _, error = run("inventory", EXAMPLE, "--scheduler", "nonsense://here")
    assert (status, "No Dask scheduler answers at nonsense://here" in error) == (2, True)


def test_a_killed_run_resumes_without_repeating_or_losing_work(run, tmp_path):
    arguments = ["inventory", EXAMPLE, "--no-loss", "--json", "--workers", "1"]
    kept = tmp_path / "run.checkpoint"
    process = subprocess.Popen([sys.executable, "-m", "sismica", *arguments, "--checkpoint", kept])
    before = {}
    while len(before) < 2 and process.poll() is None:
        time.sleep(0.05)
        try:
            before = finished(kept) if kept.exists() else {}
        except sqlite3.OperationalError:
            continue
    process.kill()
    assert process.wait() == (-signal.SIGKILL if os.name == "posix" else 1)
    before = finished(kept)
    resumed = run(*arguments, "--checkpoint", kept)
    after = finished(kept)
    # A job done again would have replaced its row.
    assert before.items() < after.items()
    assert sorted(after) == list(range(1, 7))
    assert resumed == run(*arguments)

    other = Path("buildings.csv")
    Path("drawn.toml").write_bytes(EXAMPLE.with_name("drawn.toml").read_bytes())
    other.write_text(EXAMPLE.read_text("utf-8").replace("A-01", "A-00"), "utf-8")
    status, _, error = run("inventory", other, "--no-loss", "--checkpoint", kept)
    assert (status, "made from other inputs" in error, finished(kept)) == (2, True, after)


LONG = {
    "analyse": [STORED / "format-1-nonlinear.toml", "--pushover", "--record", RECORD],
    "pounding": [STORED / "format-1-pounding.toml", "--record", RECORD],
    "risk": [STORED / "format-1-risk.toml", *["--record", RECORD] * 3],
    "design": [STORED / "format-1-design.toml", "--compare"],
    "spectrum": [STORED / "format-1-rates.toml", "--uniform-rate"],
    "inventory": [STORED / "format-1-inventory.csv"],
}


@pytest.mark.parametrize("command", LONG)
def test_every_long_command_resumes_in_another_process(run, command):
    arguments = [command, *LONG[command], "--json", "--workers", "1", "--checkpoint", "kept"]
    status, first, _ = run(*arguments)
    before = finished("kept")
    again = subprocess.run(
        [sys.executable, "-m", "sismica", *arguments], capture_output=True, text=True, check=False
    )
    assert (status, again.stderr, again.stdout) == (0, "", first)
    assert finished("kept") == before != {}


def test_another_file_is_neither_taken_for_a_checkpoint_nor_harmed(tmp_path):
    (path := tmp_path / "notes.txt").write_text("a long day's work " * 20)
    with sismica.running(checkpoint=path), pytest.raises(sismica.InputError, match="cannot serve"):
        batch(int, ["1"])
    assert path.read_text() == "a long day's work " * 20


def test_a_checkpoint_builds_nothing_but_results(tmp_path):
    with sismica.running(checkpoint=tmp_path / "kept"), pytest.raises(sismica.InputError) as error:
        batch(Path, ["a"], workers=1)
    assert "pathlib" in str(error.value)


@pytest.mark.parametrize("command", LONG)
def test_every_result_in_a_checkpoint_of_format_1_is_read_whole(tmp_path, command):
    """If this fails, a stored type or field has moved: teach `batch/pickles.py` its old name."""
    kinds = {type(pickles.loads(each)) for each in finished(released(command, tmp_path)).values()}
    assert kinds - {type(None)}


def test_a_checkpoint_of_format_1_resumes(tmp_path):
    before = finished(kept := released("inventory", tmp_path))
    with sismica.running(checkpoint=kept):
        found = sismica.inventory(STORED / "format-1-inventory.csv", loss=False, workers=1)
    assert (finished(kept), found.buildings[0].governing.rating) == (before, 0.9)


def test_jobs_that_another_version_derives_otherwise_run_afresh(tmp_path, monkeypatch):
    def roots(*jobs):
        with sismica.running(checkpoint=tmp_path / "kept"):
            return [each.value for each in batch(math.sqrt, jobs, workers=1)]

    assert roots(4.0) == [2]
    with pytest.raises(sismica.InputError, match="other inputs"):
        roots(9.0)
    before = finished(tmp_path / "kept")
    monkeypatch.setattr("sismica.batch.checkpoint.__version__", "99")
    assert roots(9.0) == [3]
    assert before.items() < finished(tmp_path / "kept").items()


def test_a_field_that_a_later_version_adds_or_moves_changes_nothing(monkeypatch):
    def version(*fields):
        kind = make_dataclass("Peak", fields, frozen=True, slots=True)
        kind.__module__ = "sismica.version"
        monkeypatch.setattr("sismica.version.Peak", kind, raising=False)
        return kind

    first = version("drift", "shear")(drift=0.01, shear=5.0)
    stored = pickles.dumps(first)
    later = version("shear", "drift", ("note", str, "none"))(drift=0.01, shear=5.0)
    assert (pickles.loads(stored), fingerprint(first)) == (later, fingerprint(later))
    assert fingerprint(replace(later, note="some")) != fingerprint(later)
    for changed in (("drift", "force"), ("drift",), ("drift", "shear", "time")):
        version(*changed)
        with pytest.raises(pickle.UnpicklingError):
            pickles.loads(stored)


def test_a_fingerprint_follows_values_and_not_their_sharing():
    row = np.arange(3.0)
    assert fingerprint([row, row, {"a", "b"}]) == fingerprint([row, row.copy(), {"b", "a"}])
    others = [row, row + 1e-15, partial(max, 1), partial(max, 2), partial(min, 1), (1, 2), ("1", 2)]
    assert len(set(map(fingerprint, others))) == len(others)
