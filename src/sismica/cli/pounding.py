"""The commands on two neighbours."""

from collections.abc import Sequence
from dataclasses import replace
from math import radians
from pathlib import Path
from typing import TYPE_CHECKING, Any, get_args

import click

from sismica.building.settings import ContactKind, Side, Zone
from sismica.cli.delivery import deliver, require_complete
from sismica.cli.group import group
from sismica.cli.localised import option
from sismica.cli.options import (
    file_argument,
    long_run_options,
    optional_file,
    result_options,
    together,
)
from sismica.cli.record_options import read_records, reading_options, records_option
from sismica.cli.values import listed_numbers, number, seconds, split
from sismica.errors import InputError, located
from sismica.formats.output import SHEETS
from sismica.language import msg
from sismica.units import Display

if TYPE_CHECKING:
    from sismica.methods.pounding.results import Pounding
    from sismica.methods.pounding.separation import Separation
    from sismica.motion.record import Record


_placement = together(
    click.argument("neighbour", type=click.Path(path_type=Path), required=False),
    option(
        "--side",
        type=click.Choice(get_args(Side)),
        about=msg("Where the neighbour stands; by default as in the file, or +x."),
    ),
    option("--gap", metavar="5cm", about=msg("The clear gap at the ground, with its unit.")),
    option("--offset", metavar="2m", about=msg("Of the neighbour's origin, along the boundary.")),
)


@group.command(about=msg("Do two neighbours pound under these records, and what gap do they need?"))
@file_argument
@_placement
@records_option
@reading_options
@option("--channel", metavar="NAME", about=msg("The channel that acts towards the neighbour."))
@option(
    "--azimuth",
    type=number,
    metavar="DEG",
    about=msg("Rotate each record to this direction, in degrees clockwise from north."),
)
@option("--scale", type=number, metavar="F", about=msg("Multiply every channel."))
@option("--base", metavar="NAME", about=msg("fixed, or the name of a soil; by default the site's."))
@option(
    "--law",
    type=click.Choice(get_args(ContactKind)),
    metavar="LAW",
    about=msg("Law of contact: {names}.", names=get_args(ContactKind)),
)
@option("--inelastic", is_flag=True, about=msg("Let the frames yield and collapse."))
@option(
    "--forensic",
    is_flag=True,
    about=msg("Run inelastic frames on every base, plumb and leaning, apart and at their gap."),
)
@option("--study", is_flag=True, about=msg("Run the parametric study of stiffnesses and gaps."))
@long_run_options
@result_options(*SHEETS)
@click.pass_obj
def pounding(
    display: Display,
    /,
    *,
    file: Path,
    neighbour: Path | None,
    records: Sequence[Path],
    channel: str | None,
    azimuth: float | None,
    scale: float | None,
    inelastic: bool,
    output: Path | None,
    as_json: bool,
    **options: Any,
) -> None:
    from sismica import api, pounding_api
    from sismica.motion.processing import one_direction

    def compute() -> "Pounding":
        building, other = api.load(file), api.load(neighbour) if neighbour else None
        motions = read_records(records, options)
        if not (motions or building.records):
            pounding_api.note_needing_a_record(channel=channel, azimuth=azimuth, scale=scale)

        def directed(motion: "Record") -> "Record":
            with located(motion.name):
                angle = None if azimuth is None else radians(azimuth)
                return one_direction(motion, channel, angle, scale)

        if not motions:
            building = replace(building, records=tuple(map(directed, building.records)))
        chosen = list(map(directed, motions))
        with located(file):
            return pounding_api.pounding(
                building, other, records=chosen, inelastic=inelastic or None, **options
            )

    require_complete(deliver(compute, display, output, as_json).complete)


@group.command(
    about=msg(
        "The gap between two buildings by each rule and each code. Give their files, or type their "
        "displacements."
    )
)
@optional_file
@_placement
@option(
    "--displacements",
    metavar="22cm,19cm",
    about=msg("The peak of each building alone at the height of contact, unreduced."),
)
@option("--periods", metavar="1.1,1.4", about=msg("The period of each building."))
@option("--dampings", metavar="0.05,0.05", about=msg("The damping ratio of each; by default 0.05."))
@option("--height", metavar="12m", about=msg("Height of contact"))
@option("--zone", type=click.Choice(get_args(Zone)), about=msg("Zone, for the codes' setbacks."))
@option(
    "--edition",
    metavar="YEAR",
    about=msg(
        "The code whose setbacks count in the verdict: 1966, 1976, 1987, 2004, 2017 or 2023."
    ),
)
@result_options()
@click.pass_obj
def separation(
    display: Display,
    /,
    *,
    file: Path | None,
    neighbour: Path | None,
    displacements: str | None,
    periods: str | None,
    dampings: str | None,
    output: Path | None,
    as_json: bool,
    **options: Any,
) -> None:
    from sismica import api, pounding_api

    def compute() -> "Separation":
        if not (file or displacements or periods):
            raise InputError(msg("Give either two buildings, or typed displacements and periods."))
        first, second = (api.load(path) if path else None for path in (file, neighbour))
        return pounding_api.separation(
            first,
            second,
            displacements=split(displacements) or None,
            periods=[seconds(period) for period in split(periods)] or None,
            dampings=listed_numbers("--dampings", dampings),
            **options,
        )

    deliver(compute, display, output, as_json)
