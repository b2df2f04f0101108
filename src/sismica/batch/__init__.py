"""The one way to run many independent jobs."""

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from os import PathLike
from typing import Any, Generic, TypeVar

from sismica.batch.checkpoint import Checkpoint
from sismica.errors import InputError, SismicaError
from sismica.language import Message, msg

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


@dataclass(frozen=True, slots=True)
class _Means:
    scheduler: str | None = None
    checkpoint: Checkpoint | None = None


_means: ContextVar[_Means | None] = ContextVar("means", default=None)


@contextmanager
def running(
    *, scheduler: str | None = None, checkpoint: str | PathLike[str] | None = None
) -> Iterator[None]:
    """Where the long calculations inside run, and where their progress is kept.

    Args:
        scheduler: The address of a Dask scheduler, in place of the local cores.
        checkpoint: A file of finished jobs. The same calculation resumes from it, and any other
            refuses it.
    """
    outer, store = _means.get() or _Means(), Checkpoint(checkpoint) if checkpoint else None
    token = _means.set(
        replace(outer, scheduler=scheduler or outer.scheduler, checkpoint=store or outer.checkpoint)
    )
    try:
        yield
    finally:
        _means.reset(token)
        if store:
            store.close()


def bind_checkpoint(digests: Iterable[str]) -> None:
    """Ties the checkpoint, if there is one, to these inputs, even where no job depends on them."""
    if (means := _means.get()) and means.checkpoint:
        means.checkpoint.begin(None, list(digests))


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

    if workers is not None and not (isinstance(workers, int) and workers >= 1):
        raise InputError(msg("workers must be a whole number, 1 or more."))
    listed, progress = list(jobs), progress or _listener.get()
    means = _means.get() or _Means()
    kept = means.checkpoint.begin(function, listed) if means.checkpoint else {}
    results: dict[int, JobResult[_Value]] = {i: JobResult(value) for i, value in kept.items()}
    pending = {index: job for index, job in enumerate(listed) if index not in kept}
    finished = (
        _on_cluster(function, pending, means.scheduler)
        if means.scheduler and pending
        else _run(function, pending, min(workers or cpu_count(), len(pending)))
    )
    for index, result in finished:
        results[index] = result
        if means.checkpoint and not result.error:
            means.checkpoint.keep(index, result.value)
        if progress:
            progress(len(results), len(listed))
    return [results[index] for index in range(len(listed))]


def _on_cluster(
    function: Callable[[_Job], _Value], jobs: dict[int, _Job], address: str
) -> Iterator[tuple[int, JobResult[_Value]]]:
    from sismica.batch.cluster import completed

    for index, answer in completed(partial(_attempt, function), jobs, address):
        yield answer or (index, JobResult(None, KILLED))


def _run(
    function: Callable[[_Job], _Value], jobs: dict[int, _Job], workers: int
) -> Iterator[tuple[int, JobResult[_Value]]]:
    from joblib import Parallel, delayed
    from joblib.externals.loky.process_executor import TerminatedWorkerError

    if workers <= 1:
        yield from (_attempt(function, index, job) for index, job in jobs.items())
        return
    pending, alone = dict(jobs), 0
    while pending:
        # After a process dies, the jobs that may have been running go one at a time.
        chosen = list(pending)[:1] if alone else list(pending)
        parallel = Parallel(workers, return_as="generator_unordered", batch_size=1, max_nbytes=None)
        try:
            for index, result in parallel(
                delayed(_attempt)(function, i, pending[i]) for i in chosen
            ):
                del pending[index]
                yield index, result
            alone = max(alone - 1, 0)
        except TerminatedWorkerError:
            if alone:
                del pending[chosen[0]]
                yield (
                    chosen[0],
                    JobResult(None, KILLED),
                )
            alone = 0 if alone else 2 * workers


@lru_cache(maxsize=1)
def _thread_pools(modules: int) -> Any:
    """Finding them is slow on Windows, and only a new import can bring another."""
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()


def _attempt(
    function: Callable[[_Job], _Value], index: int, job: _Job
) -> tuple[int, JobResult[_Value]]:
    token = _means.set(None)  # a batch inside a job is part of that job
    try:
        # Threaded linear algebra rounds differently with each number of threads.
        with _thread_pools(len(sys.modules)).limit(limits=1):
            return index, JobResult(function(job))
    except SismicaError as error:
        return index, JobResult(None, Message("{problems}", (("problems", error.problems),)))
    except Exception as error:
        return index, JobResult(
            None, Message("{text}", (("text", f"{type(error).__name__}: {error}"),))
        )
    finally:
        _means.reset(token)
