"""Seismic assessment, design and risk of buildings in Mexico.

The names in `__all__` are the public interface; every submodule is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from sismica.errors import AnalysisError, InputError, SismicaError
from sismica.version import __version__

if TYPE_CHECKING:
    from sismica.api import (
        analyse,
        assess,
        check,
        flexural_strength,
        interaction_diagram,
        load,
        moment_curvature,
        save,
        shear_strength,
        soft_storey,
        spectrum,
        to_dict,
    )

__all__ = [
    "AnalysisError",
    "InputError",
    "SismicaError",
    "__version__",
    "analyse",
    "assess",
    "check",
    "flexural_strength",
    "interaction_diagram",
    "load",
    "moment_curvature",
    "save",
    "shear_strength",
    "soft_storey",
    "spectrum",
    "to_dict",
]


def __getattr__(name: str) -> object:
    # The numerical libraries load on first use, so that `sismica --help` is quick.
    if name in __all__:
        return getattr(import_module("sismica.api"), name)
    raise AttributeError(f"module 'sismica' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
