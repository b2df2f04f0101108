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
    from sismica.motion_api import (
        Channel,
        Record,
        load_record,
        measure_record,
        process_record,
        save_spectra,
        simulate,
    )

__all__ = [
    "AnalysisError",
    "Channel",
    "InputError",
    "Record",
    "SismicaError",
    "__version__",
    "analyse",
    "assess",
    "check",
    "flexural_strength",
    "interaction_diagram",
    "load",
    "load_record",
    "measure_record",
    "moment_curvature",
    "process_record",
    "save",
    "save_spectra",
    "shear_strength",
    "simulate",
    "soft_storey",
    "spectrum",
    "to_dict",
]


def __getattr__(name: str) -> object:
    # The numerical libraries load on first use, so that `sismica --help` is quick.
    if name in __all__:
        api = import_module("sismica.api")
        return getattr(api if hasattr(api, name) else import_module("sismica.motion_api"), name)
    raise AttributeError(f"module 'sismica' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
