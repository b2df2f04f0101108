"""The options that name and read accelerograms."""

from collections.abc import Mapping, MutableMapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from sismica.cli.localised import option
from sismica.cli.options import together
from sismica.cli.values import number, seconds, split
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
layout_options = together(
    option(
        "--names",
        metavar="NS,EW,V",
        about=msg("Names for the record's channels, which state their directions."),
    ),
    option(
        "--wrapped",
        is_flag=True,
        about=msg("The record is one series written several values to a line."),
    ),
    option(
        "--response",
        type=click.Path(path_type=Path),
        about=msg("The station's StationXML or RESP file, for miniSEED or SAC in counts."),
    ),
    option(
        "--sensitivity",
        type=number,
        metavar="N",
        about=msg("For a record in counts, how many of them make one of --units."),
    ),
)
reading_options = together(units_option, step_option, layout_options)
_READING = ("units", "dt", "names", "wrapped", "response", "sensitivity")

records_option = option(
    "--record",
    "records",
    multiple=True,
    type=click.Path(path_type=Path),
    about=msg("Shake it with this accelerogram; repeat it for more."),
)


def take_reading(options: MutableMapping[str, Any]) -> dict[str, Any]:
    """Remove those of `reading_options` from a command's, as arguments of `load_record`."""
    reading = {name: options.pop(name) for name in _READING}
    return reading | {"names": split(reading["names"]) or None}


def require_no_layout(reading: Mapping[str, Any]) -> None:
    """For a run that has no record."""
    if reading["wrapped"] or reading["response"] or reading["sensitivity"] is not None:
        raise InputError(msg("--wrapped, --response and --sensitivity need a record to read."))


def read_records(paths: Sequence[Path], options: MutableMapping[str, Any]) -> list["Record"]:
    """It takes the options that read them out of `options`."""
    reading = take_reading(options)
    if not paths:
        if reading["units"] or reading["dt"] or reading["names"]:
            raise InputError(msg("--units, --dt and --names need a --record."))
        require_no_layout(reading)
        return []
    from sismica.motion_api import load_record

    return [load_record(path, **reading) for path in paths]
