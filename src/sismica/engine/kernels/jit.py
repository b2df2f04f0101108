"""How the kernels are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import njit

_Function = TypeVar("_Function", bound=Callable[..., Any])

# Nothing here allocates, and counting references to every array would cost more than the work.
_PLAIN: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "no_cpython_wrapper": True, "no_cfunc_wrapper": True}


def inner(function: _Function) -> _Function:
    """Called only by other kernels."""
    return cast(_Function, njit(function, **_PLAIN))


def vectorised(function: _Function) -> _Function:
    """An inner kernel whose sums may be reordered. NaN still propagates."""
    return cast(_Function, njit(function, fastmath={"reassoc", "contract"}, **_PLAIN))


def entry(function: _Function) -> _Function:
    return cast(_Function, njit(function, cache=True, _nrt=False, error_model="numpy"))
