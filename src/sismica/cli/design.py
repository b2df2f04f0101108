"""The command that designs a frame."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from sismica.cli.delivery import deliver, require_complete
from sismica.cli.group import group
from sismica.cli.localised import option
from sismica.cli.options import file_argument, long_run_options, output_option, result_options
from sismica.errors import located
from sismica.formats.output import BUILDING, SHEETS
from sismica.language import msg
from sismica.units import Display

if TYPE_CHECKING:
    from sismica.methods.design.results import Design


@group.command(about=msg("Size and reinforce a concrete frame, and prove it by time histories."))
@file_argument
@option(
    "--method",
    metavar="METHOD",
    about=msg("displacement, force, force-iterated or force-uniform; by default the file's."),
)
@option("--code", metavar="CODE", about=msg("The edition of its spectrum; by default the site's."))
@option("--check", is_flag=True, about=msg("Keep the file's sizes, and check and reinforce them."))
@option("--compare", is_flag=True, about=msg("Design it by the other methods too."))
@option("--no-validation", is_flag=True, about=msg("Leave out the time histories."))
@output_option(
    "--building",
    formats=BUILDING,
    about=msg("Write the design to this building file, which ends in .toml."),
)
@long_run_options
@result_options(*SHEETS, *BUILDING)
@click.pass_obj
def design(
    display: Display,
    /,
    *,
    file: Path,
    method: str | None,
    code: str | None,
    check: bool,
    compare: bool,
    no_validation: bool,
    building: Path | None,
    workers: int | None,
    output: Path | None,
    as_json: bool,
) -> None:
    from sismica import api, design_api

    def compute() -> "Design":
        described, settings = (
            api.load(file),
            {"method": method, "code": code, "sizing": False if check else None},
        )
        with located(file):
            return design_api.design(
                described,
                settings=settings,
                validation=not no_validation,
                compare=compare,
                workers=workers,
            )

    require_complete(not deliver(compute, display, output or building, as_json).failures)
