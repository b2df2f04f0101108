"""The command on many buildings."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from sismica.cli.delivery import deliver, require_complete
from sismica.cli.group import group
from sismica.cli.hazard_options import source_options
from sismica.cli.localised import option
from sismica.cli.options import file_argument, long_run_options, result_options
from sismica.cli.repeats import by_key
from sismica.cli.values import listed_numbers, number
from sismica.errors import InputError
from sismica.formats.output import LAYERS, SHEETS
from sismica.language import msg
from sismica.units import Display

if TYPE_CHECKING:
    from sismica.city.results import Inventory


@group.command(about=msg("Which of these buildings first, and what will they lose together?"))
@file_argument
@option(
    "--column",
    "columns",
    multiple=True,
    metavar="KEY=TITLE",
    about=msg("The title of a key's column, or its number; repeat it for more."),
)
@option("--layer", metavar="NAME", about=msg("The layer or sheet that holds the buildings."))
@option(
    "--zones",
    multiple=True,
    metavar="FILE",
    about=msg("Polygons with a zone or a site period; repeat it for more."),
)
@option("--site-periods", metavar="FILE", about=msg("A Surfer grid of site periods."))
@option(
    "--screen",
    metavar="8 NUMBERS",
    about=msg("α, θ, η and κ of the screen's lower boundary, and of its upper one."),
)
@option("--no-rating", is_flag=True, about=msg("Only screen the rows without drawings."))
@option("--no-loss", is_flag=True, about=msg("Leave out the losses."))
@option("--vulnerability", metavar="FILE", about=msg("A function for each taxonomy, in NRML."))
@option(
    "--taxonomy-mapping",
    metavar="FILE",
    about=msg("The functions of each taxonomy and their weights, as OpenQuake lists them."),
)
@option(
    "--correlation",
    type=number,
    metavar="N",
    about=msg("Between the losses of two buildings; by default 0.2."),
)
@option("--return-periods", metavar="250,475", about=msg("Return periods, in years."))
@source_options("sources", "vertices", "ratios")
@long_run_options
@result_options(*SHEETS, *LAYERS)
@click.pass_obj
def inventory(
    display: Display,
    /,
    *,
    file: Path,
    columns: Sequence[str],
    screen: str | None,
    return_periods: str | None,
    no_rating: bool,
    no_loss: bool,
    output: Path | None,
    as_json: bool,
    **options: Any,
) -> None:
    from sismica import city_api

    if not all("=" in each.strip("=") for each in columns):
        raise InputError(msg("Write a column as --column year=10, or --column year=TITLE."))
    model = {k: v for k in ("sources", "vertices", "ratios", "route") if (v := options.pop(k))}

    def compute() -> "Inventory":
        return city_api.inventory(
            file,
            columns=by_key("--column", columns),
            screen=listed_numbers("--screen", screen),
            rating=not no_rating,
            loss=not no_loss,
            model=model,
            return_periods=listed_numbers("--return-periods", return_periods),
            **options,
        )

    require_complete(deliver(compute, display, output, as_json).complete)
