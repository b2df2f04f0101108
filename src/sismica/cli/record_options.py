"""The options that name and read accelerograms."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from sismica.cli.localised import option
from sismica.cli.values import seconds, split
from sismica.errors import InputError
from sismica.language import msg

if TYPE_CHECKING:
    from sismica.motion.record import Record
units_option = option(
    "--units", about=msg("Unit of the samples, if the file does not say: g, cm/s2 or m/s2.")
)
step_option = option(
    "--dt", type=seconds, metavar="S", about=msg("Time step, if the file does not say.")
)
names_option = option(
    "--names",
    metavar="NS,EW,V",
    about=msg("Names for the record's channels, which state their directions."),
)


records_option = option(
    "--record",
    "records",
    multiple=True,
    type=click.Path(path_type=Path),
    about=msg("Shake it with this accelerogram; repeat it for more."),
)


def read_records(
    paths: Sequence[Path], *, units: str | None, dt: float | None, names: str | None
) -> list["Record"]:
    if not paths:
        if units or dt or names:
            raise InputError(msg("--units, --dt and --names need a --record."))
        return []
    from sismica.motion_api import load_record

    return [load_record(path, units=units, dt=dt, names=split(names) or None) for path in paths]
