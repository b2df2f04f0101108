"""The one way to run many independent jobs."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any, Generic, TypeVar

from sismica.batch.checkpoint import Notes
from sismica.batch.means import bind_checkpoint as bind_checkpoint
from sismica.batch.means import long_run as long_run
from sismica.batch.means import means_for, require_workers, without_means
from sismica.batch.means import running as running
from sismica.batch.orphans import end_with_parent
from sismica.errors import SismicaError
from sismica.language import Message, msg
from sismica.notices import Wording, worded_by, wording
from sismica.unused import gathering_unused, note_unused

_Job = TypeVar("_Job")
_Value = TypeVar("_Value")

Progress = Callable[[int, int], None]  # jobs done, and jobs in all

KILLED = msg("Its process ended abruptly, perhaps out of memory.")
_listener: ContextVar[Progress | None] = ContextVar("progress", default=None)


@dataclass(frozen=True, slots=True)
class JobResult(Generic[_Value]):
    """What a job returned, or else why it failed."""

    value: _Value | None
    error: Message | None = None


# A job's number, its result and its notes on unused inputs.
_Finished = tuple[int, JobResult[_Value], Notes]


@contextmanager
def reporting(progress: Progress) -> Iterator[None]:
    """Lets a front end follow every batch that runs inside, however deep."""
    token = _listener.set(progress)
    try:
        yield
    finally:
        _listener.reset(token)


def batch(
    function: Callable[[_Job], _Value],
    jobs: Iterable[_Job],
    *,
    workers: int | None = None,
    progress: Progress | None = None,
) -> list[JobResult[_Value]]:
    """Call `function` on each job, on all local cores unless `workers` says fewer.

    Results come in the order of the jobs, and do not depend on the number of workers. A job
    that raises, or that kills its process, is recorded and the rest still run.
    """
    from joblib import cpu_count

    require_workers(workers)
    listed, progress = list(jobs), progress or _listener.get()
    means = means_for(len(listed))
    kept = means.checkpoint.begin(function, listed) if means.checkpoint else {}
    results: dict[int, JobResult[_Value]] = {i: JobResult(value) for i, (value, _) in kept.items()}
    notes = {index: own for index, (_, own) in kept.items()}
    pending = {index: job for index, job in enumerate(listed) if index not in kept}
    attempt = partial(_attempt, function, wording.get())
    finished = (
        _on_cluster(attempt, pending, means.scheduler)
        if means.scheduler and pending
        # Not by the jobs that are pending: the only one left may be one that kills its process.
        else _run(attempt, pending, min(workers or cpu_count(), len(listed)))
    )
    for index, result, own in finished:
        results[index], notes[index] = result, own
        if means.checkpoint and not result.error:
            means.checkpoint.keep(index, result.value, own)
        if progress:
            progress(len(results), len(listed))
    for note in dict.fromkeys(each for index in sorted(notes) for each in notes[index]):
        note_unused(note.kind, note.name, note.reason, note.file)
    return [results[index] for index in range(len(listed))]


def _on_cluster(
    attempt: Callable[[int, _Job], _Finished[_Value]], jobs: dict[int, _Job], address: str
) -> Iterator[_Finished[_Value]]:
    from sismica.batch.cluster import completed

    for index, answer in completed(attempt, jobs, address):
        yield answer or (index, JobResult(None, KILLED), ())


def _run(
    attempt: Callable[[int, _Job], _Finished[_Value]], jobs: dict[int, _Job], workers: int
) -> Iterator[_Finished[_Value]]:
    from joblib import Parallel, delayed
    from joblib.externals.loky.process_executor import TerminatedWorkerError

    if workers <= 1:
        yield from (attempt(index, job) for index, job in jobs.items())
        return
    pending, alone = dict(jobs), 0
    while pending:
        # After a process dies, the jobs that may have been running go one at a time.
        chosen = list(pending)[:1] if alone else list(pending)
        parallel = Parallel(
            workers,
            return_as="generator_unordered",
            batch_size=1,
            max_nbytes=None,
            initializer=end_with_parent,
            initargs=(os.getpid(),),
        )
        try:
            for finished in parallel(delayed(attempt)(i, pending[i]) for i in chosen):
                del pending[finished[0]]
                yield finished
            alone = max(alone - 1, 0)
        except TerminatedWorkerError:
            if alone:
                del pending[chosen[0]]
                yield chosen[0], JobResult(None, KILLED), ()
            alone = 0 if alone else 2 * workers


@lru_cache(maxsize=1)
def _thread_pools(modules: int) -> Any:
    """Finding them is slow on Windows, and only a new import can bring another."""
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()


def _attempt(
    function: Callable[[_Job], _Value], display: Wording, index: int, job: _Job
) -> _Finished[_Value]:
    with without_means(), worded_by(display), gathering_unused() as notes:
        return index, _result(function, job), tuple(notes)


def _result(function: Callable[[_Job], _Value], job: _Job) -> JobResult[_Value]:
    try:
        # Threaded linear algebra rounds differently with each number of threads.
        with _thread_pools(len(sys.modules)).limit(limits=1):
            return JobResult(function(job))
    except SismicaError as error:
        return JobResult(None, Message("{problems}", (("problems", error.problems),)))
    except Exception as error:
        return JobResult(None, Message("{text}", (("text", f"{type(error).__name__}: {error}"),)))
