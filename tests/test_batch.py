import os
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import psutil
import pytest

import sismica
from sismica.batch import reporting
from sismica.language import msg
from sismica.unused import gathering_unused, note_unused


def test_results_keep_their_order_and_do_not_depend_on_the_workers():
    def job(seed):
        matrix = np.random.default_rng(seed).normal(size=(150 - 20 * seed,) * 2)
        return np.linalg.eigvalsh(matrix @ matrix.T).tobytes()

    alone, shared = (sismica.run_batch(job, range(6), workers=count) for count in (1, 2))
    assert alone == shared
    assert [len(result.value) // 8 for result in shared] == [150, 130, 110, 90, 70, 50]


@pytest.mark.parametrize("workers", [1, 2])
def test_a_job_that_fails_is_recorded_and_the_rest_run(workers):
    seen = []
    results = sismica.run_batch(
        lambda n: 6 // n, [1, 0, 3], workers=workers, progress=lambda *count: seen.append(count)
    )
    assert [result.value for result in results] == [6, None, 2]
    assert [bool(result.error) for result in results] == [False, True, False]
    assert "ZeroDivisionError" in str(results[1].error)
    assert seen == [(1, 3), (2, 3), (3, 3)]


def test_a_job_that_kills_its_process_is_the_only_one_lost():
    results = sismica.run_batch(lambda n: os._exit(1) if n == 1 else n, range(4), workers=2)
    assert [result.value for result in results] == [0, None, 2, 3]
    assert "ended abruptly" in str(results[1].error)


def test_a_front_end_follows_a_batch_that_it_did_not_start():
    seen = []
    with reporting(lambda *count: seen.append(count)):
        sismica.run_batch(abs, [-1], workers=1)
    assert sismica.run_batch(abs, []) == []
    assert seen == [(1, 1)]


@pytest.mark.parametrize("workers", [0, -1, 1.5])
def test_a_bad_number_of_workers_is_refused(workers):
    with pytest.raises(sismica.InputError, match="whole number"):
        sismica.run_batch(abs, [1], workers=workers)


def test_the_notes_of_jobs_reach_the_parent_in_order_and_survive_a_checkpoint(tmp_path):
    def job(name):
        note_unused("key", name, msg("Wrote {file}", file=Path("a.toml")))
        return os.getpid()

    def noted(workers):
        with gathering_unused() as notes, sismica.running(checkpoint=tmp_path / "kept"):
            results = sismica.run_batch(job, "cabc", workers=workers)
        assert os.getpid() not in [each.value for each in results]
        return [(each.name, str(each.reason)) for each in notes]

    assert noted(2) == noted(1) == [(name, "Wrote a.toml") for name in "cab"]


def test_resuming_survives_the_one_job_that_kills_its_process(tmp_path):
    parent = os.getpid()

    def job(number):
        return os._exit(1) if number and os.getpid() != parent else number

    for _ in range(2):
        with sismica.running(checkpoint=tmp_path / "kept"):
            assert [each.value for each in sismica.run_batch(job, [0, 1], workers=2)] == [0, None]


def test_the_workers_end_with_a_parent_that_is_terminated():
    script = (
        "import time; from sismica.batch import batch; "
        "batch(time.sleep, [0, 600], workers=2, progress=lambda *_: print(flush=True))"
    )
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen([sys.executable, "-c", script], **streams) as parent:
        parent.stdout.readline()
        children = psutil.Process(parent.pid).children(recursive=True)
        parent.terminate()

    def alive(child):
        try:
            return child.status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    deadline = time.monotonic() + 30
    while (left := list(filter(alive, children))) and time.monotonic() < deadline:
        time.sleep(0.1)
    for child in left:
        child.kill()
    assert (len(children) >= 2, left) == (True, [])
