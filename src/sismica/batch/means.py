"""The options of a long run: its workers, its scheduler and its checkpoint."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from functools import wraps
from os import PathLike
from typing import ParamSpec, TypeVar

from sismica.batch.checkpoint import Checkpoint
from sismica.errors import InputError
from sismica.language import msg
from sismica.unused import note_unused

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")

_NO_JOBS = msg("This calculation has no separate jobs to share out or to keep.")
_ON_A_CLUSTER = msg("The jobs run on the scheduler's workers, and not on local processes.")


@dataclass(frozen=True, slots=True)
class Means:
    scheduler: str | None = None
    checkpoint: Checkpoint | None = None
    batch_sizes: list[int] | None = None  # of the batches so far, where they are being counted


_means: ContextVar[Means | None] = ContextVar("means", default=None)


def _current() -> Means:
    return _means.get() or Means()


@contextmanager
def _using(means: Means) -> Iterator[None]:
    token = _means.set(means)
    try:
        yield
    finally:
        _means.reset(token)


@contextmanager
def running(
    *, scheduler: str | None = None, checkpoint: str | PathLike[str] | None = None
) -> Iterator[None]:
    """Where the long calculations inside run, and where their progress is kept.

    Args:
        scheduler: The address of a Dask scheduler, in place of the local cores.
        checkpoint: A file of finished jobs. The same calculation resumes from it, and any other
            refuses it. Results of another version of Sísmica are kept, but calculated again.
    """
    outer, store = _current(), Checkpoint(checkpoint) if checkpoint else None
    scheduler = scheduler or outer.scheduler
    try:
        with _using(replace(outer, scheduler=scheduler, checkpoint=store or outer.checkpoint)):
            yield
    finally:
        if store:
            store.close()


def without_means() -> AbstractContextManager[None]:
    """A batch inside a job is part of that job."""
    return _using(Means())


def means_for(jobs: int) -> Means:
    """Return the means for a batch of so many jobs, and count it."""
    if (means := _current()).batch_sizes is not None:
        means.batch_sizes.append(jobs)
    return means


def bind_checkpoint(digests: Iterable[str]) -> None:
    """Ties the checkpoint, if there is one, to these inputs, even where no job depends on them."""
    if checkpoint := _current().checkpoint:
        checkpoint.bind(list(digests))


def require_workers(workers: object) -> None:
    if workers is not None and not (isinstance(workers, int) and workers >= 1):
        raise InputError(msg("workers must be a whole number, 1 or more."))


@contextmanager
def checking_means(workers: object) -> Iterator[None]:
    """Refuse bad options before the block, and after it note those that it did not use."""
    require_workers(workers)
    means, sizes = _current(), list[int]()
    if means.checkpoint:
        means.checkpoint.require_usable()
    with _using(replace(means, batch_sizes=sizes)):
        yield
    means_for(sum(sizes))
    if not any(sizes):
        several = workers not in (None, 1)  # a single process is just what such a run takes
        given = {"workers": several, "scheduler": means.scheduler, "checkpoint": means.checkpoint}
        for name in (name for name, value in given.items() if value):
            note_unused("option", name, _NO_JOBS)
    elif workers and means.scheduler:
        note_unused("option", "workers", _ON_A_CLUSTER)


def long_run(calculate: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Check the options of a public function that takes the keyword `workers`."""

    @wraps(calculate)
    def checked(*arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> _Result:
        with checking_means(keywords.get("workers")):
            return calculate(*arguments, **keywords)

    return checked
