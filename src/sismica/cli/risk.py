"""The commands on hazard and risk."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from sismica.cli.delivery import deliver, require_complete
from sismica.cli.group import group
from sismica.cli.hazard_options import model_from, model_options
from sismica.cli.localised import option
from sismica.cli.options import folder_of, long_run_options, optional_file, result_options, together
from sismica.cli.record_options import read_records, reading_options, records_option
from sismica.cli.values import listed_numbers, number, seconds, split
from sismica.formats.output import NRML, PICTURES, SHEETS
from sismica.language import msg
from sismica.units import Display

if TYPE_CHECKING:
    from sismica.methods.risk.results import Risk
    from sismica.psha.results import Hazard

_site_options = together(
    optional_file,
    option("--latitude", type=number, metavar="DEG", about=msg("In degrees north.")),
    option(
        "--longitude",
        type=number,
        metavar="DEG",
        about=msg("In degrees east, and so negative in Mexico."),
    ),
    option("--site-period", type=seconds, metavar="S", about=msg("Period of the site.")),
    option("--return-periods", metavar="250,475", about=msg("Return periods, in years.")),
    model_options,
)


@group.command(
    about=msg("Hazard curves, uniform-hazard spectra and scenarios at a site or a building.")
)
@_site_options
@option("--periods", metavar="0.5,1,2", about=msg("Periods to tabulate; by default 0 to 5 s."))
@option(
    "--disaggregate",
    type=seconds,
    metavar="S",
    about=msg("The period to disaggregate; by default the spectrum's peak."),
)
@option(
    "--save-events",
    type=click.Path(path_type=Path),
    metavar="FOLDER",
    callback=folder_of("events.csv", "motions.csv"),
    about=msg("Write the event set there, as events.csv and motions.csv."),
)
@result_options(*PICTURES, *SHEETS)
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
            periods=listed_numbers("--periods", periods, seconds),
            return_periods=listed_numbers("--return-periods", return_periods),
            **options,
        )
        if save_events:
            risk_api.save_events(found, save_events / "events.csv", save_events / "motions.csv")
        return found

    deliver(compute, display, output, as_json)


@group.command(about=msg("What will a building lose, and does its retrofit pay?"))
@_site_options
@option("--value", type=number, metavar="N", about=msg("What it would cost to replace."))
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
@records_option
@reading_options
@long_run_options
@result_options(*SHEETS, *NRML)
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

    def table(**keys: str) -> dict[str, object]:
        return {key: value for key, name in keys.items() if (value := options.pop(name))}

    def compute() -> "Risk":
        settings = {
            "value": options.pop("value"),
            "return_periods": listed_numbers("--return-periods", options.pop("return_periods")),
            "weights": split(options.pop("weights")) or None,
            "x": table(file="capacity_x", case="case_x") or None,
            "y": table(file="capacity_y", case="case_y") or None,
            "vulnerability": table(file="vulnerability", id="function") or None,
        }
        model, motions = (
            model_from(options),
            read_records(records, options),
        )
        building, other = (api.load(path) if path else None for path in (file, retrofit))
        return risk_api.risk(
            building, model=model, settings=settings, retrofit=other, records=motions, **options
        )

    require_complete(deliver(compute, display, output, as_json).complete)
