"""Batches on a cluster, and batches that resume."""

import os
import signal
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from functools import partial
from pathlib import Path

import numpy as np
import pytest

import sismica
from sismica.batch import batch
from sismica.batch.fingerprint import fingerprint

STORED = Path(__file__).parent / "stored"
EXAMPLE = Path(sismica.__file__).parent / "examples" / "inventory" / "buildings.csv"


def finished(path):
    with closing(sqlite3.connect(path)) as file:
        return dict(file.execute("SELECT rowid, value FROM results"))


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


def test_an_address_that_is_none_is_named():
    with sismica.running(scheduler="nonsense://here"), pytest.raises(sismica.InputError) as error:
        batch(int, ["1"])
    assert "No Dask scheduler answers at nonsense://here" in str(error.value)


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


@pytest.mark.parametrize(
    "arguments",
    [
        ["analyse", STORED / "format-1-nonlinear.toml", "--pushover", "--record", "quake.csv"],
        ["pounding", STORED / "format-1-pounding.toml", "--record", "quake.csv"],
        ["risk", STORED / "format-1-risk.toml", *["--record", "quake.csv"] * 3],
        ["design", STORED / "format-1-design.toml", "--compare"],
        ["spectrum", STORED / "format-1-rates.toml", "--uniform-rate"],
    ],
    ids=lambda arguments: arguments[0],
)
def test_every_long_command_resumes_in_another_process(run, arguments):
    quake = sismica.simulate(sismica.spectrum("ntc-2004-a", site_period=1), duration=10)
    sismica.save(quake, "quake.csv")
    arguments = [*arguments, "--json", "--workers", "1", "--checkpoint", "kept"]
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


def test_a_checkpoint_of_format_1_resumes(tmp_path):
    (kept := tmp_path / "kept").write_bytes((STORED / "format-1.checkpoint").read_bytes())
    before = finished(kept)
    with sismica.running(checkpoint=kept):
        found = sismica.inventory(STORED / "format-1-inventory.csv", loss=False, workers=1)
    assert (finished(kept), found.buildings[0].governing.rating) == (before, 0.9)


def test_a_fingerprint_follows_values_and_not_their_sharing():
    row = np.arange(3.0)
    assert fingerprint([row, row, {"a", "b"}]) == fingerprint([row, row.copy(), {"b", "a"}])
    others = [row, row + 1e-15, partial(max, 1), partial(max, 2), partial(min, 1), (1, 2), ("1", 2)]
    assert len(set(map(fingerprint, others))) == len(others)
