"""The command on spectra."""

from pathlib import Path
from typing import Any, get_args

import click

from sismica.building.settings import Edition, Group, Performance, SoilType, Zone
from sismica.cli.delivery import deliver
from sismica.cli.group import group
from sismica.cli.localised import option
from sismica.cli.options import long_run_options, optional_file, result_options
from sismica.cli.values import number, seconds
from sismica.errors import InputError
from sismica.formats.output import PICTURES, SHEETS
from sismica.language import msg
from sismica.units import Display


@group.command(about=msg("Tabulate, plot and compare code spectra. FILE is a table or a building."))
@optional_file
@option(
    "--code",
    "codes",
    multiple=True,
    type=click.Choice(get_args(Edition)),
    metavar="CODE",
    about=msg("An edition; repeat it to compare: {names}.", names=get_args(Edition)),
)
@option(
    "--zone", type=click.Choice(get_args(Zone)), about=msg("Zone, for the editions up to 2004.")
)
@option("--site-period", type=seconds, metavar="S", about=msg("Period of the site."))
@option(
    "--a0", metavar="A", about=msg("Ordinate at zero period, with its unit: 0.25g or 245cm/s2.")
)
@option("--c", metavar="A", about=msg("Ordinate of the plateau, with its unit."))
@option("--Ta", "--ta", "ta", type=seconds, metavar="S", about=msg("Start of the plateau"))
@option("--Tb", "--tb", "tb", type=seconds, metavar="S", about=msg("End of the plateau"))
@option("--k", type=number, about=msg("Ground displacement over peak spectral displacement"))
@option("--r", type=number, about=msg("Exponent past the plateau"))
@option("--a0r", metavar="A", about=msg("For CFE 2015: peak acceleration on rock, with its unit."))
@option("--cr", metavar="A", about=msg("For CFE 2015: plateau on rock, with its unit."))
@option(
    "--soil",
    type=click.Choice(get_args(SoilType)),
    about=msg("For CFE 2015; without it, the constant spectrum."),
)
@option("--Tc", "--tc", "tc", type=seconds, metavar="S", about=msg("Start of the last branch"))
@option(
    "--R0", "--r0", "r0", type=number, about=msg("For CFE 2015: basic overstrength; by default 2.")
)
@option("--redundancy", type=number, about=msg("For CFE 2015: redundancy factor; by default 1."))
@option("--column", about=msg("The table's column; by default the elastic one."))
@option(
    "--units", about=msg("Unit of the table's ordinates, if it does not say: g, cm/s2 or m/s2.")
)
@option("--Q", "--q", "q", type=number, about=msg("Seismic behaviour factor; by default 2."))
@option("--k1", type=number, about=msg("Redundancy factor; by default 1."))
@option(
    "--R",
    "--overstrength",
    "overstrength",
    type=number,
    about=msg("A fixed reduction for overstrength."),
)
@option("--irregularity", type=number, about=msg("Irregularity factor"))
@option("--group", type=click.Choice(get_args(Group)), about=msg("Importance group; by default B."))
@option(
    "--damping", type=number, about=msg("Damping ratio, for 2017, 2020 and CFE; by default 0.05.")
)
@option(
    "--performance",
    type=click.Choice(get_args(Performance)),
    about=msg("Level of performance, for 2023."),
)
@option("--periods", metavar="0.5,1,2", about=msg("Periods to tabulate; by default 0 to 5 s."))
@option(
    "--uniform-rate",
    is_flag=True,
    about=msg("FILE asks for strengths at a uniform rate of failure, from simulated records."),
)
@long_run_options
@result_options(*PICTURES, *SHEETS)
@click.pass_obj
def spectrum(
    display: Display,
    /,
    file: Path | None,
    codes: tuple[str, ...],
    periods: str | None,
    uniform_rate: bool,
    workers: int | None,
    output: Path | None,
    as_json: bool,
    **options: Any,
) -> None:
    from sismica import api

    if uniform_rate or workers:
        if (
            not (file and uniform_rate)
            or codes
            or periods
            or any(each is not None for each in options.values())
        ):
            raise InputError(
                msg("--uniform-rate takes a file, and no option of a code's spectrum.")
            )
        from sismica import design_api

        deliver(lambda: design_api.uniform_rate(file, workers=workers), display, output, as_json)
        return
    listed = None if periods is None else [seconds(period) for period in periods.split(",")]
    deliver(
        lambda: api.spectrum(*codes, source=file, periods=listed, **options),
        display,
        output,
        as_json,
    )
