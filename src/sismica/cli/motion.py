"""The commands on ground motion."""

from collections.abc import Callable, Sequence
from functools import partial
from math import radians
from pathlib import Path
from typing import TYPE_CHECKING, Any, get_args

import click

from sismica.building.settings import Edition
from sismica.cli.delivery import deliver
from sismica.cli.group import group
from sismica.cli.localised import Callback, option
from sismica.cli.options import (
    every_output,
    file_argument,
    optional_file,
    output_option,
    result_options,
    together,
)
from sismica.cli.record_options import (
    layout_options,
    require_no_layout,
    step_option,
    take_reading,
    units_option,
)
from sismica.cli.spectrum import spectrum
from sismica.cli.values import listed_numbers, number, number_pair, seconds, whole_number
from sismica.errors import InputError
from sismica.formats.output import PICTURES, SHEETS
from sismica.language import msg
from sismica.units import Display

if TYPE_CHECKING:
    from sismica.motion.record import Record
    from sismica.motion.results import RecordMeasures

_reading = together(
    layout_options,
    option(
        "--force",
        is_flag=True,
        about=msg("Read samples that are implausible or that contradict their header."),
    ),
    option(
        "--channel",
        "channels",
        multiple=True,
        metavar="NAME",
        about=msg("Keep this channel, by name or by position; repeat it for more."),
    ),
)


_spectra = output_option(
    "--spectra",
    formats=SHEETS,
    about=msg("Write the spectra to a .csv or .xlsx file; -o writes the samples in those."),
)


def _deliver_record(
    compute: Callable[[], "RecordMeasures"],
    display: Display,
    output: Path | None,
    spectra: Path | None,
    as_json: bool,
) -> None:
    from sismica.motion_api import save_spectra

    def computed_and_tabled() -> "RecordMeasures":
        result = compute()
        for path in every_output("--spectra") if spectra else ():
            save_spectra(result, path, lang=display.lang, display_units=display.system)
        return result

    deliver(computed_and_tabled, display, output, as_json)


@group.command(about=msg("Read, process and plot an accelerogram, and find its spectra."))
@file_argument
@units_option
@step_option
@_reading
@option(
    "--azimuth",
    type=number,
    metavar="DEG",
    about=msg("Turn the horizontal pair to this azimuth, clockwise from north."),
)
@option("--band", metavar="0.1,10", about=msg("Band-pass between two frequencies, in hertz."))
@option("--resample", type=seconds, metavar="S", about=msg("A new time step."))
@option("--baseline", is_flag=True, about=msg("Remove the drift in velocity and displacement."))
@option("--scale", type=number, metavar="F", about=msg("Multiply every channel."))
@option("--pga", metavar="A", about=msg("Scale to this horizontal peak, with its unit: 0.2g."))
@option("--periods", metavar="0.5,1,2", about=msg("Periods to tabulate; by default 0 to 5 s."))
@option(
    "--damping",
    type=number,
    default="0.05",
    metavar="R",
    about=msg("Damping ratio; by default 0.05."),
)
@option(
    "--ductility",
    multiple=True,
    metavar="2,4",
    about=msg("Find the strength that gives each of these ductilities."),
)
@option(
    "--strength",
    multiple=True,
    metavar="A",
    about=msg("Find the ductility at this yield strength, such as 0.1g; repeat it for more."),
)
@option(
    "--hardening",
    type=number,
    default="0",
    metavar="R",
    about=msg("Stiffness after yield over the initial one; by default 0."),
)
@_spectra
@result_options(*PICTURES, *SHEETS)
@click.pass_obj
def record(
    display: Display,
    /,
    *,
    file: Path,
    channels: Sequence[str],
    force: bool,
    azimuth: float | None,
    band: str | None,
    resample: float | None,
    baseline: bool,
    scale: float | None,
    pga: str | None,
    periods: str | None,
    damping: float,
    ductility: Sequence[str],
    strength: Sequence[str],
    hardening: float,
    spectra: Path | None,
    output: Path | None,
    as_json: bool,
    **reading: Any,
) -> None:
    def compute() -> "RecordMeasures":
        from sismica.motion_api import load_record, measure_record, process_record

        processed = process_record(
            load_record(file, force=force, **take_reading(reading)),
            channels=channels,
            azimuth=None if azimuth is None else radians(azimuth),
            band=None if band is None else number_pair("--band", band, number),
            resample=resample,
            baseline=baseline,
            scale=scale,
            pga=pga,
        )
        return measure_record(
            processed,
            periods=listed_numbers("--periods", periods, seconds),
            damping=damping,
            ductilities=listed_numbers("--ductility", ",".join(ductility) or None) or (),
            strengths=strength,
            hardening=hardening,
        )

    _deliver_record(compute, display, output, spectra, as_json)


def _spectrum_options(command: Callback) -> Callback:
    """The very options of `spectrum` that shape its elastic ordinates."""
    wanted = (
        "zone",
        "site_period",
        "a0",
        "c",
        "ta",
        "tb",
        "k",
        "r",
        "column",
        "damping",
        "performance",
    )
    shared = [parameter for parameter in spectrum.params if parameter.name in wanted]
    vars(command)["__click_params__"] += reversed(shared)
    return command


@group.command(
    about=msg("Make a synthetic record, or match a real one, to a spectrum, table or building.")
)
@optional_file
@option(
    "--code",
    type=click.Choice(get_args(Edition)),
    metavar="CODE",
    about=msg("An edition: {names}.", names=get_args(Edition)),
)
@_spectrum_options
@option(
    "--period-range",
    "period_range",
    default="0.2,5",
    metavar="0.2,5",
    about=msg("The periods to match; by default 0.2 to 5 s."),
)
@option(
    "--seed",
    type=whole_number,
    metavar="N",
    about=msg("Each seed gives another record; by default 1."),
)
@option(
    "--duration",
    type=seconds,
    metavar="S",
    about=msg("Of the strong phase; by default it grows with the spectrum's period."),
)
@option("--components", type=whole_number, metavar="N", about=msg("1 or, by default, 2."))
@option(
    "--dt",
    type=seconds,
    metavar="S",
    about=msg("Time step, by default 0.01 s; with --match, that of a record that does not say."),
)
@option(
    "--match",
    type=click.Path(path_type=Path),
    about=msg("Adjust this real record with wavelets, instead of making one."),
)
@option(
    "--from",
    "seeds",
    multiple=True,
    type=click.Path(path_type=Path),
    about=msg("Sum copies of this small earthquake's record, instead of taking a spectrum."),
)
@option(
    "--observed",
    multiple=True,
    type=click.Path(path_type=Path),
    about=msg("The larger one's record at the station of each --from, to calibrate a stress drop."),
)
@option("--magnitude", type=number, metavar="M", about=msg("Of the earthquake to simulate."))
@option("--seed-magnitude", type=number, metavar="M", about=msg("Of the small one."))
@option("--stress-drop", metavar="150bar", about=msg("Of the earthquake to simulate."))
@option("--seed-stress-drop", metavar="50bar", about=msg("Of the small one."))
@option(
    "--units", about=msg("Unit of the matched record or else of the table, if it does not say.")
)
@_reading
@_spectra
@result_options(*PICTURES, *SHEETS)
@click.pass_obj
def simulate(
    display: Display,
    /,
    *,
    file: Path | None,
    code: str | None,
    period_range: str,
    seed: int | None,
    duration: float | None,
    components: int | None,
    match: Path | None,
    seeds: Sequence[Path],
    observed: Sequence[Path],
    channels: Sequence[str],
    force: bool,
    spectra: Path | None,
    output: Path | None,
    as_json: bool,
    **of_the_spectrum: Any,
) -> None:
    def compute() -> "RecordMeasures":
        from sismica import api, motion_api

        reading = take_reading(of_the_spectrum)

        def read(path: Path) -> "Record":
            found = motion_api.load_record(path, force=force, **reading)
            return motion_api.process_record(found, channels=channels)

        source = {
            key: of_the_spectrum.pop(key)
            for key in ("magnitude", "seed_magnitude", "stress_drop", "seed_stress_drop")
        }
        others = (file, code, duration, components, match, *of_the_spectrum.values())
        if any(each is not None for each in (others if seeds else source.values())) or (
            observed and not seeds
        ):
            raise InputError(
                msg("Give either --from with its magnitudes and stress drops, or a spectrum.")
            )
        if seeds:
            from sismica.design_api import simulate_from_seed

            return simulate_from_seed(
                list(map(read, seeds)), observed=list(map(read, observed)), seed=seed, **source
            )
        real = read(match) if match else None
        if not match and (reading["names"] or channels or force):
            raise InputError(msg("--names, --channel and --force go with --match."))
        if not match:
            require_no_layout(reading)
        units, dt = (None, None) if match else (reading["units"], reading["dt"])
        limits = number_pair("--period-range", period_range, seconds)
        tabulated = partial(api.spectrum, units=units, **of_the_spectrum)
        return motion_api.simulate(
            motion_api.target_spectrum(file, limits, tabulated, code),
            match=real,
            period_range=limits,
            seed=seed,
            duration=duration,
            dt=dt,
            components=components,
        )

    _deliver_record(compute, display, output, spectra, as_json)
