"""Batches on a cluster, and batches that resume."""

import lzma
import math
import os
import pickle
import signal
import socket
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from dataclasses import fields, is_dataclass, make_dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sismica
from sismica.batch import batch, bind_checkpoint, pickles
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
        found = sismica.inventory(STORED / "format-1-inventory.csv", loss=False, workers=2)
    assert "workers" in [each.name for each in found.unused]
    assert (good.value, "ValueError" in str(bad.error)) == (7, True)


def test_a_job_that_kills_its_worker_costs_no_other_job_of_that_worker(tmp_path):
    from distributed import LocalCluster

    def job(number):
        # In a crowd no job ends before the fatal one strikes, so Dask blames them all.
        time.sleep(0.2 if number == 1 else 0.7)
        return os._exit(1) if number == 1 else number

    with (
        LocalCluster(
            n_workers=1,
            threads_per_worker=4,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"allowed_failures": 0, "dashboard_address": "127.0.0.1:0"},
            worker_dashboard_address="127.0.0.1:0",
            local_directory=str(tmp_path),
            silence_logs=100,
        ) as local,
        sismica.running(scheduler=local.scheduler_address),
    ):
        results = batch(job, range(3))
    assert [each.value for each in results] == [0, None, 2]
    assert "ended abruptly" in str(results[1].error)


@pytest.mark.parametrize("protocol", ["nonsense", "tls"])
def test_an_address_that_cannot_be_used_is_named(run, protocol):
    with socket.create_server(("127.0.0.1", 0)) as own:
        address = f"{protocol}://127.0.0.1:{own.getsockname()[1]}"
        status, _, error = run("inventory", EXAMPLE, "--scheduler", address)
    assert (status, f"No Dask scheduler answers at {address}" in error) == (2, True)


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
def test_every_long_command_recalculates_an_old_checkpoint_and_then_resumes(run, command):
    old = finished(released(command, Path()))
    arguments = [command, *LONG[command], "--json", "--workers", "1", "--checkpoint", "kept"]
    status, first, notice = run(*arguments)
    assert (status, notice.count("holds results of Sísmica 0.1.0")) == (0, 1)
    before = finished("kept")
    assert old.items() < before.items()
    again = subprocess.run(
        [sys.executable, "-m", "sismica", *arguments], capture_output=True, text=True, check=False
    )
    assert (again.stderr, again.stdout) == ("", first)
    assert finished("kept") == before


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
    values = [pickles.loads(each) for each in finished(released(command, tmp_path)).values()]
    assert any(value is not None for value in values)
    for each in objects_in(values, set()):
        assert all(hasattr(each, field.name) for field in fields(each))
        assert getattr(each, "unused", ()) == ()


def objects_in(value, seen):
    if is_dataclass(value) and id(value) not in seen:
        seen.add(id(value))
        yield value
        value = [getattr(value, field.name, None) for field in fields(value)]
    if isinstance(value, dict):
        value = [*value, *value.values()]
    for item in value if isinstance(value, list | tuple) else ():
        yield from objects_in(item, seen)


def test_a_result_of_0_1_0_is_never_given_as_a_current_one(tmp_path):
    """Its stored rating is swapped for another, which shows if it is ever used."""
    path, table = released("inventory", tmp_path), STORED / "format-1-inventory.csv"
    for row, stored in finished(path).items():
        if getattr(old := pickles.loads(stored), "governing", None):
            marked = replace(old, governing=replace(old.governing, rating=0.123))
            overwrite(path, row, pickles.dumps(marked))
    with sismica.running(checkpoint=path):
        found = sismica.inventory(table, loss=False, workers=1)
    ratings = [each.governing.rating for each in found.buildings if each.governing]
    assert ratings
    assert 0.123 not in ratings


def overwrite(path, row, value):
    with closing(sqlite3.connect(path)) as file, file:
        file.execute("UPDATE results SET value = ? WHERE rowid = ?", (value, row))


def resumed(path, function, *jobs):
    with sismica.running(checkpoint=path):
        return [each.value for each in batch(function, jobs, workers=1)]


def test_any_change_of_version_calculates_again_and_keeps_both(tmp_path, monkeypatch, capsys):
    def stamps():
        return resumed(tmp_path / "kept", os.urandom, 8, 8)

    first = stamps()
    with monkeypatch.context() as patch:
        patch.setattr("sismica.batch.checkpoint.__version__", "99.0.1")
        later = stamps()
        assert f"results of Sísmica {sismica.__version__}," in capsys.readouterr().err
        assert (set(first) & set(later), stamps()) == (set(), later)
    assert (stamps(), capsys.readouterr().err) == (first, "")


@settings(max_examples=12)
@given(st.integers(0, 10**6), st.booleans())
def test_a_damaged_result_is_noticed_and_calculated_again(tmp_path_factory, capsys, place, cut):
    path = tmp_path_factory.mktemp("damage") / "kept"
    resumed(path, math.sqrt, 0.81, 4.0)
    before = finished(path)
    stored = bytearray(before[1])
    byte, bit = divmod(place % (8 * len(stored)), 8)
    stored[byte] ^= 1 << bit
    overwrite(path, 1, stored[:byte] if cut else stored)
    assert resumed(path, math.sqrt, 0.81, 4.0) == [0.9, 2]
    assert "results are damaged (1)" in capsys.readouterr().err
    assert set(finished(path).values()) == set(before.values())


def test_a_sound_result_under_another_job_is_noticed(tmp_path):
    resumed(path := tmp_path / "kept", math.sqrt, 9.0, 4.0)
    overwrite(path, 1, finished(path)[2])
    assert resumed(path, math.sqrt, 9.0, 4.0) == [3, 2]


def test_a_later_version_that_reads_more_files_still_opens_the_checkpoint(tmp_path, monkeypatch):
    def bind(*digests):
        with sismica.running(checkpoint=tmp_path / "kept"):
            bind_checkpoint(digests)

    bind("table")
    monkeypatch.setattr("sismica.batch.checkpoint.__version__", "99")
    bind("table", "its encoding")
    with pytest.raises(sismica.InputError, match="other inputs"):
        bind("another table", "its encoding")


def test_a_job_that_succeeds_on_resuming_may_change_the_next_batch(tmp_path, monkeypatch):
    def both():
        with sismica.running(checkpoint=tmp_path / "kept"):
            found = batch(lambda name: float(os.environ[name]), ["AREA"], workers=1)
            roots = batch(
                math.sqrt, [1.0, *(each.value for each in found if each.value)], workers=1
            )
        return [each.value for each in roots]

    assert both() == [1]
    monkeypatch.setenv("AREA", "9")
    assert both() == [1, 3]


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
