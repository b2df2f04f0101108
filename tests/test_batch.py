import os

import numpy as np
import pytest

import sismica
from sismica.batch import reporting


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
