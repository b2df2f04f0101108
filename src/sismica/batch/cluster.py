"""Jobs on a Dask scheduler, which gives those of a lost worker to another."""

import pickle
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, TypeVar

from sismica.errors import AnalysisError, InputError, missing_extra
from sismica.language import msg
from sismica.version import __version__

_Job = TypeVar("_Job")
_Answer = TypeVar("_Answer")

_TO_CONNECT, _FOR_A_WORKER = 10, 120  # s


def _unpacked(function: bytes, version: str) -> Any:
    if version != __version__:
        raise RuntimeError(f"sismica {__version__} != {version}")
    return pickle.loads(function)


def _call(function: Callable[[int, Any], _Answer], index: int, job: bytes) -> _Answer:
    return function(index, pickle.loads(job))


def completed(
    function: Callable[[int, _Job], _Answer], jobs: Mapping[int, _Job], address: str
) -> Iterator[tuple[int, _Answer | None]]:
    """As they finish. None is a job that, running alone, killed every worker that took it."""
    try:
        from cloudpickle import dumps
        from distributed import Client, KilledWorker, as_completed
    except ImportError:
        raise missing_extra("cluster") from None

    try:
        client = Client(address, timeout=_TO_CONNECT, set_as_default=False)
    except Exception as error:  # each protocol fails in its own way; TLS with a TypeError
        raise InputError(
            msg("No Dask scheduler answers at {address} ({cause}).", address=address, cause=error)
        ) from None

    def answers(chosen: Iterable[int]) -> Iterator[tuple[int, _Answer | None]]:
        # As bytes, since Dask looks inside containers; as a task, so that it can be made again.
        shared = client.submit(_unpacked, packed, __version__, pure=False)
        indices = {
            client.submit(_call, shared, index, dumps(jobs[index]), pure=False): index
            for index in chosen
        }
        for future in as_completed(list(indices), loop=client.loop):
            try:
                answer = future.result()
            except KilledWorker:
                answer = None
            yield indices.pop(future), answer
            future.release()

    with client:
        try:
            client.wait_for_workers(1, timeout=_FOR_A_WORKER)
            packed, suspects = dumps(function), []
            for index, answer in answers(jobs):
                if answer is None:
                    suspects.append(index)
                else:
                    yield index, answer
            # Dask blames every job that a dead worker held, so each of those runs again alone.
            for index in sorted(suspects):
                yield from answers([index])
        except Exception as error:  # a job's own errors never come this far
            raise AnalysisError(
                msg(
                    "The cluster at {address} failed ({cause}). It needs workers with this same "
                    "version of Sísmica.",
                    address=address,
                    cause=f"{type(error).__name__}: {error}",
                )
            ) from None
