"""The one way to compile a kernel, and the notice that a first run gives.

Numba keeps a kernel until its own file changes, so kernels that call each other share a file,
or else go through an `entry`.
"""

import zlib
from collections.abc import Callable
from functools import cache
from importlib.resources import files
from typing import Any, TypeVar, cast

from sismica.language import msg
from sismica.notices import announce

_Function = TypeVar("_Function", bound=Callable[..., Any])

# Counting references to every array would cost the frame solver more than its arithmetic.
_INNER = {"_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}

_COMPILING = msg("Sísmica is compiling its numerical code. Later runs reuse it.")
_COMPILING_EACH_TIME = msg(
    "Sísmica is compiling its numerical code, and will do so on every run, because it can write "
    "to no folder for its cache. Set NUMBA_CACHE_DIR to a folder that you can write to."
)

_without_cache: set[Callable[..., Any]] = set()


def kernel(function: _Function) -> _Function:
    """Compile on first use and cache on disk. NaN and the order of operations are kept."""
    return _compile(function)


def vector_kernel(function: _Function) -> _Function:
    """For loops that need a vectorised maximum. The caller must keep NaN and infinity out."""
    # Not "reassoc": it moves divisions into inner loops, and makes results depend on the lane.
    return _compile(function, fastmath={"nnan", "ninf", "nsz", "contract"})


def inner(function: _Function) -> _Function:
    """Called only by other kernels, and cached as part of them. It may not allocate."""
    return _compile(function, cache=False, **_INNER)


def inner_summing(function: _Function) -> _Function:
    """An inner kernel whose sums may be reordered, so that they vectorise. NaN propagates."""
    return _compile(function, cache=False, fastmath={"reassoc", "contract"}, **_INNER)


def entry(function: _Function) -> _Function:
    """A kernel that calls inner ones, and is compiled again if any file beside its own changes."""
    beside = sorted(files(function.__module__.rpartition(".")[0]).iterdir(), key=lambda f: f.name)
    digest = zlib.crc32(b"".join(f.read_bytes() for f in beside if f.name.endswith(".py")))
    function.__qualname__ += f"_{digest:08x}"  # Numba names its cache files after this
    return _compile(function, _nrt=False)


def _compile(function: _Function, *, cache: bool = True, **options: Any) -> _Function:
    from numba import njit

    _listen()
    # NumPy's error model drops the test before each division, which would stop vectorisation.
    options |= {"error_model": "numpy", "nogil": True}
    try:
        return cast(_Function, njit(cache=cache, **options)(function))
    except RuntimeError:  # no folder can be written to
        _without_cache.add(function)
        return cast(_Function, njit(**options)(function))


@cache
def _listen() -> None:
    from numba.core import event

    class Announcer(event.Listener):
        """Numba raises its event only when the cache has no copy."""

        announced = False

        def on_start(self, started: Any) -> None:
            module = started.data["dispatcher"].py_func.__module__ or ""
            if module.startswith("sismica.") and not self.announced:
                self.announced = True
                announce(_COMPILING_EACH_TIME if _without_cache else _COMPILING)

        def on_end(self, ended: Any) -> None:
            pass

    register: Callable[[str, event.Listener], None] = event.register
    register("numba:compile", Announcer())
