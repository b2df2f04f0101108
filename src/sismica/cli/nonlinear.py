"""The commands that put a building under records."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from sismica.cli.common import announcing_options
from sismica.cli.delivery import deliver, require_complete, working
from sismica.cli.group import group
from sismica.cli.localised import option
from sismica.cli.options import (
    display_options,
    every_output,
    file_argument,
    long_run_options,
    output_option,
    result_options,
    together,
)
from sismica.cli.record_options import read_records, reading_options, records_option
from sismica.cli.repeats import typed_value
from sismica.cli.values import listed_numbers, number
from sismica.errors import located
from sismica.formats.output import write_atomically
from sismica.language import msg
from sismica.units import Display
from sismica.unused import note_unused

if TYPE_CHECKING:
    from sismica.modelling.analysis import Analysis


_record_options = together(
    option("--x", metavar="NAME", about=msg("The channel that acts along X.")),
    option("--y", metavar="NAME", about=msg("The channel that acts along Y.")),
    reading_options,
)


def _note_scale(*, has_record: bool) -> None:
    """With no record any other scale is refused, but a scale of 1 looks like none."""
    if typed_value("--scale") and not has_record:
        note_unused("option", "--scale", msg("A scale or a channel needs a record to apply to."))


@group.command(
    about=msg("Linear analysis of a building; and, on request, pushovers and time histories.")
)
@file_argument
@option("--pushover", is_flag=True, about=msg("Push it to collapse, along X and along Y."))
@records_option
@option("--scale", metavar="0.5,1", about=msg("Run each record at each of these scales."))
@_record_options
@long_run_options
@result_options()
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

    def compute() -> "Analysis":
        building, motions = api.load(file), read_records(records, reading)
        scales = listed_numbers("--scale", scale) or (1.0,)
        _note_scale(has_record=bool(motions))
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

    nonlinear = deliver(compute, display, output, as_json).nonlinear
    require_complete(not nonlinear or nonlinear.complete)


@group.command(about=msg("Write a building's nonlinear model as a script for OpenSeesPy."))
@file_argument
@output_option("-o", "--output", formats=(".py",), required=True)
@option("--record", type=click.Path(path_type=Path), about=msg("Include this accelerogram."))
@option("--scale", type=number, default="1", metavar="F", about=msg("Multiply every channel."))
@_record_options
@display_options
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

    with working(display), announcing_options():
        building = api.load(file)
        motion = next(iter(read_records([record] if record else [], reading)), None)
        _note_scale(has_record=bool(motion))
        with located(file):
            script = nonlinear_api.opensees_script(building, motion, scale, x, y)
    for path in every_output("-o"):
        write_atomically(path, script)
        click.echo(display(msg("Wrote {file}", file=path)))
