"""The options that choose a model of the hazard."""

from typing import Any

import click

from sismica.cli.localised import Decorator, option
from sismica.cli.options import together
from sismica.language import msg

_MODEL_FILES = {
    "sources": msg("A table of seismic sources, in place of the built-in ones."),
    "vertices": msg("The table of their vertices."),
    "ratios": msg("A table or a grid of spectral ratios to firm ground."),
    "events": msg("An event set, in place of sources."),
    "motions": msg("The table of its motions."),
}


def source_options(*files: str) -> Decorator:
    return together(
        *(option(f"--{key}", metavar="FILE", about=_MODEL_FILES[key]) for key in files),
        option(
            "--route",
            type=click.Choice(("cdmx", "rock")),
            about=msg("The ground-motion models; by default cdmx in the Valley of Mexico."),
        ),
    )


model_options = together(
    source_options(*_MODEL_FILES),
    option(
        "--curves",
        multiple=True,
        metavar="FILE",
        about=msg("Hazard curves of R-CRISIS or OpenQuake; repeat it for more."),
    ),
    option(
        "--curve-units",
        metavar="U",
        about=msg("Unit of a .gra file's levels: g, cm/s2 or m/s2."),
    ),
    option(
        "--site",
        metavar="NAME",
        about=msg("The site to take from the curves or the event set."),
    ),
)


def model_from(options: dict[str, Any]) -> dict[str, object]:
    """It takes its options out."""
    typed = {key: options.pop(key) for key in (*_MODEL_FILES, "route", "site")}
    typed |= {"curves": list(options.pop("curves")), "units": options.pop("curve_units")}
    return {key: value for key, value in typed.items() if value}
