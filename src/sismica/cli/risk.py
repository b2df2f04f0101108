"""The commands on hazard and risk."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from sismica.cli.commands import (
    _Command,
    _computing,
    _deliver,
    _seconds,
    _workers,
    group,
    require_complete,
)
from sismica.cli.localised import option
from sismica.cli.motion import _listed, _names, _number, _split, _step, _time, _units
from sismica.cli.nonlinear import _read, _records
from sismica.language import msg
from sismica.units import Display

if TYPE_CHECKING:
    from sismica.methods.risk.results import Risk
    from sismica.psha.results import Hazard

_MODEL_FILES = {
    "sources": msg("A table of seismic sources, in place of the built-in ones."),
    "vertices": msg("The table of their vertices."),
    "ratios": msg("A table or a grid of spectral ratios to firm ground."),
    "events": msg("An event set, in place of sources."),
    "motions": msg("The table of its motions."),
}


def source_options(*files: str) -> Callable[[_Command], _Command]:
    def decorate(command: _Command) -> _Command:
        about = msg("The ground-motion models; by default cdmx in the Valley of Mexico.")
        command = option("--route", type=click.Choice(("cdmx", "rock")), about=about)(command)
        for key in reversed(files):
            command = option(f"--{key}", metavar="FILE", about=_MODEL_FILES[key])(command)
        return command

    return decorate


def model_options(command: _Command) -> _Command:
    for decorate in reversed(
        (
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
    ):
        command = decorate(command)
    return command


def model_from(options: dict[str, Any]) -> dict[str, object]:
    """It takes its options out."""
    typed = {key: options.pop(key) for key in (*_MODEL_FILES, "route", "site")}
    typed |= {"curves": list(options.pop("curves")), "units": options.pop("curve_units")}
    return {key: value for key, value in typed.items() if value}


def _site_options(command: _Command) -> _Command:
    for decorate in reversed(
        (
            click.argument("file", type=click.Path(path_type=Path), required=False),
            option("--latitude", type=_number, metavar="DEG", about=msg("In degrees north.")),
            option(
                "--longitude",
                type=_number,
                metavar="DEG",
                about=msg("In degrees east, and so negative in Mexico."),
            ),
            option("--site-period", type=_seconds, metavar="S", about=msg("Period of the site.")),
            option("--return-periods", metavar="250,475", about=msg("Return periods, in years.")),
            model_options,
        )
    ):
        command = decorate(command)
    return command


@group.command(
    about=msg("Hazard curves, uniform-hazard spectra and scenarios at a site or a building.")
)
@_site_options
@option("--periods", metavar="0.5,1,2", about=msg("Periods to tabulate; by default 0 to 5 s."))
@option(
    "--disaggregate",
    type=_seconds,
    metavar="S",
    about=msg("The period to disaggregate; by default the spectrum's peak."),
)
@option(
    "--save-events",
    type=click.Path(path_type=Path),
    metavar="FOLDER",
    about=msg("Write the event set there, as events.csv and motions.csv."),
)
@_computing(".html, .png, .svg, .csv, .xlsx, .json")
@click.pass_obj
def hazard(
    display: Display,
    /,
    *,
    file: Path | None,
    periods: str | None,
    return_periods: str | None,
    save_events: Path | None,
    output: Path | None,
    as_json: bool,
    **options: Any,
) -> None:
    from sismica import api, risk_api

    def compute() -> "Hazard":
        model = model_from(options)
        found = risk_api.hazard(
            api.load(file) if file else None,
            model=model,
            periods=_listed("--periods", periods, _time),
            return_periods=_listed("--return-periods", return_periods),
            **options,
        )
        if save_events:
            risk_api.save_events(found, save_events / "events.csv", save_events / "motions.csv")
        return found

    _deliver(compute, display, output, as_json)


@group.command(about=msg("What will a building lose, and does its retrofit pay?"))
@_site_options
@option("--value", type=_number, metavar="N", about=msg("What it would cost to replace."))
@option(
    "--retrofit",
    type=click.Path(path_type=Path),
    about=msg("A file of changes to compare with it."),
)
@option(
    "--capacity-x",
    metavar="FILE",
    about=msg("A capacity curve along X: a table, or an ETABS export."),
)
@option("--capacity-y", metavar="FILE", about=msg("The same along Y."))
@option("--case-x", metavar="NAME", about=msg("The export's case along X, if it has several."))
@option("--case-y", metavar="NAME", about=msg("The same along Y."))
@option(
    "--weights",
    metavar="280tf,260tf",
    about=msg("Of the floors, from the ground up, if there is no building file."),
)
@option(
    "--vulnerability", metavar="FILE", about=msg("A vulnerability function, in NRML or a table.")
)
@option("--function", metavar="ID", about=msg("The one to take, if the file has several."))
@option(
    "--dynamic",
    is_flag=True,
    about=msg("Run the incremental dynamic analysis too, under the file's records."),
)
@_records
@_units
@_step
@_names
@_workers
@_computing(".html, .xml, .csv, .xlsx, .json")
@click.pass_obj
def risk(
    display: Display,
    /,
    *,
    file: Path | None,
    retrofit: Path | None,
    records: Sequence[Path],
    output: Path | None,
    as_json: bool,
    **options: Any,
) -> None:
    from sismica import api, risk_api
    from sismica.report.files import NRML, REPORTS, SHEETS, require_format

    if output:  # a slip in its name should not cost the calculation
        require_format(output, REPORTS + NRML + SHEETS)

    def table(**keys: str) -> dict[str, object]:
        return {key: value for key, name in keys.items() if (value := options.pop(name))}

    def compute() -> "Risk":
        settings = {
            "value": options.pop("value"),
            "return_periods": _listed("--return-periods", options.pop("return_periods")),
            "weights": _split(options.pop("weights")) or None,
            "x": table(file="capacity_x", case="case_x") or None,
            "y": table(file="capacity_y", case="case_y") or None,
            "vulnerability": table(file="vulnerability", id="function") or None,
        }
        model, motions = (
            model_from(options),
            _read(records, **{key: options.pop(key) for key in ("units", "dt", "names")}),
        )
        building, other = (api.load(path) if path else None for path in (file, retrofit))
        return risk_api.risk(
            building, model=model, settings=settings, retrofit=other, records=motions, **options
        )

    require_complete(_deliver(compute, display, output, as_json).complete)
