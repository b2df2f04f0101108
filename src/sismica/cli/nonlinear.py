"""The commands that put a building under records."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from sismica.cli.commands import (
    _Command,
    _computing,
    _deliver,
    _file,
    _shown,
    _workers,
    _working,
    group,
    require_complete,
)
from sismica.cli.localised import option
from sismica.cli.motion import _listed, _names, _number, _split, _step, _units
from sismica.errors import InputError, located
from sismica.language import msg
from sismica.units import Display

if TYPE_CHECKING:
    from sismica.modelling.analysis import Analysis
    from sismica.motion.record import Record


_records = option(
    "--record",
    "records",
    multiple=True,
    type=click.Path(path_type=Path),
    about=msg("Shake it with this accelerogram; repeat it for more."),
)


def _record_options(command: _Command) -> _Command:
    decorators: tuple[Callable[[_Command], _Command], ...] = (
        option("--x", metavar="NAME", about=msg("The channel that acts along X.")),
        option("--y", metavar="NAME", about=msg("The channel that acts along Y.")),
        _units,
        _step,
        _names,
    )
    for decorate in reversed(decorators):
        command = decorate(command)
    return command


def _read(
    paths: Sequence[Path], *, units: str | None, dt: float | None, names: str | None
) -> list["Record"]:
    if not paths:
        if units or dt or names:
            raise InputError(msg("--units, --dt and --names need a --record."))
        return []
    from sismica.motion_api import load_record

    return [load_record(path, units=units, dt=dt, names=_split(names) or None) for path in paths]


@group.command(
    about=msg("Linear analysis of a building; and, on request, pushovers and time histories.")
)
@_file
@option("--pushover", is_flag=True, about=msg("Push it to collapse, along X and along Y."))
@_records
@option("--scale", metavar="0.5,1", about=msg("Run each record at each of these scales."))
@_record_options
@_workers
@_computing(".html, .json")
@click.pass_obj
def analyse(
    display: Display,
    /,
    *,
    file: Path,
    pushover: bool,
    records: Sequence[Path],
    scale: str | None,
    x: str | None,
    y: str | None,
    workers: int | None,
    output: Path | None,
    as_json: bool,
    **reading: Any,
) -> None:
    from sismica import api, nonlinear_api
    from sismica.report.files import REPORTS, require_format

    if output:  # a slip in its name should not cost the calculation
        require_format(output, REPORTS)

    def compute() -> "Analysis":
        building, motions = api.load(file), _read(records, **reading)
        scales = _listed("--scale", scale) or (1.0,)
        with located(file):
            return nonlinear_api.analyse(
                building,
                pushover=pushover,
                records=motions,
                scales=scales,
                x=x,
                y=y,
                workers=workers,
            )

    nonlinear = _deliver(compute, display, output, as_json).nonlinear
    require_complete(not nonlinear or nonlinear.complete)


@group.command(about=msg("Write a building's nonlinear model as a script for OpenSeesPy."))
@_file
@option(
    "-o",
    "--output",
    type=click.Path(path_type=Path),
    required=True,
    about=msg("Write the result to a file: {formats}.", formats=".py"),
)
@option("--record", type=click.Path(path_type=Path), about=msg("Include this accelerogram."))
@option("--scale", type=_number, default="1", metavar="F", about=msg("Multiply every channel."))
@_record_options
@_shown
@click.pass_obj
def export(
    display: Display,
    /,
    *,
    file: Path,
    output: Path,
    record: Path | None,
    scale: float,
    x: str | None,
    y: str | None,
    **reading: Any,
) -> None:
    from sismica import api, nonlinear_api

    with _working(display):
        building = api.load(file)
        motion = next(iter(_read([record] if record else [], **reading)), None)
        with located(file):
            nonlinear_api.export(building, output, record=motion, scale=scale, x=x, y=y)
    click.echo(display(msg("Wrote {file}", file=output)))
