"""Seismic assessment, design and risk of buildings in Mexico.

The names in `__all__` are the public interface; every submodule is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from sismica.errors import AnalysisError, InputError, SismicaError
from sismica.version import __version__

if TYPE_CHECKING:
    from sismica.api import (
        assess,
        check,
        load,
        masonry,
        save,
        soft_storey,
        spectrum,
        to_dict,
    )
    from sismica.batch import running
    from sismica.city_api import inventory
    from sismica.design_api import design, simulate_from_seed, uniform_rate
    from sismica.motion_api import (
        Channel,
        Record,
        load_record,
        measure_record,
        process_record,
        save_spectra,
        simulate,
    )
    from sismica.nonlinear_api import analyse, export, run_batch
    from sismica.pounding_api import pounding, separation
    from sismica.risk_api import hazard, load_capacity, risk, save_events
    from sismica.section_api import (
        flexural_strength,
        interaction_diagram,
        moment_curvature,
        shear_strength,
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
    "design",
    "export",
    "flexural_strength",
    "hazard",
    "interaction_diagram",
    "inventory",
    "load",
    "load_capacity",
    "load_record",
    "masonry",
    "measure_record",
    "moment_curvature",
    "pounding",
    "process_record",
    "risk",
    "run_batch",
    "running",
    "save",
    "save_events",
    "save_spectra",
    "separation",
    "shear_strength",
    "simulate",
    "simulate_from_seed",
    "soft_storey",
    "spectrum",
    "to_dict",
    "uniform_rate",
]

_FRONTS = (
    "api",
    "section_api",
    "nonlinear_api",
    "pounding_api",
    "risk_api",
    "motion_api",
    "design_api",
    "city_api",
)


def __getattr__(name: str) -> object:
    # The numerical libraries load on first use, so that `sismica --help` is quick.
    for module in _FRONTS if name in __all__ else ():
        if hasattr(api := import_module(f"sismica.{module}"), name):
            return getattr(api, name)
    raise AttributeError(f"module 'sismica' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
