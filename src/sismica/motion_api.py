"""The public functions on ground motion. Numbers are in SI units."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from math import sqrt
from os import PathLike
from pathlib import Path

import numpy as np

from sismica.api import load, spectrum
from sismica.arguments import FilePath, as_records, display_for
from sismica.building.model import Building
from sismica.codes.tabulation import Spectra
from sismica.errors import InputError, located
from sismica.formats.records import read_record
from sismica.language import Language, msg
from sismica.motion import processing
from sismica.motion.matching import match as match_record
from sismica.motion.measures import PERIODS, measure, measure_fit
from sismica.motion.record import Channel as Channel
from sismica.motion.record import Record as Record
from sismica.motion.results import RecordMeasures
from sismica.motion.synthesis import DURATION_RULE, synthesise, usual_duration
from sismica.motion.target import Target, require_range
from sismica.report import files, record_findings
from sismica.units import (
    ACCELERATION,
    G,
    UnitSystem,
    parse_quantity,
    require_plausible,
)
from sismica.unused import listing_unused

load_record = read_record

MATCHED_PERIODS = (0.2, 5.0)
_MOST_PERIODS = 10_000


def _acceleration(name: str, value: float | str) -> float:
    with located(name):
        size = parse_quantity(value, ACCELERATION) if isinstance(value, str) else float(value)
        return require_plausible(size, ACCELERATION, 1e-4 * G, 10 * G, value)


def process_record(
    record: Record,
    *,
    channels: Sequence[str] = (),
    azimuth: float | None = None,
    band: tuple[float, float] | None = None,
    resample: float | None = None,
    baseline: bool = False,
    scale: float | None = None,
    pga: float | str | None = None,
) -> Record:
    """A new record, changed in the order of these arguments.

    Args:
        channels: Those to keep, by name or by position from 1.
        azimuth: Of the first horizontal axis after rotation, in radians clockwise from north.
        band: The corners of a zero-phase band-pass, in hertz.
        resample: A new time step.
        baseline: Whether to remove the drift in velocity and displacement.
        scale: A factor for every channel.
        pga: The peak to which the strongest horizontal channel is scaled, such as "0.2 g".
    """
    (record,) = as_records([record])
    if scale is not None and pga is not None:
        raise InputError(msg("Give a scale factor or a peak acceleration, not both."))
    if channels:
        record = processing.select(record, [channels] if isinstance(channels, str) else channels)
    if azimuth is not None:
        record = processing.rotate(record, azimuth)
    if band is not None:
        record = processing.band_pass(record, *band)
    if resample is not None:
        record = processing.resample(record, resample)
    if baseline:
        record = processing.correct_baseline(record)
    if scale is not None:
        record = processing.scale(record, scale)
    if pga is not None:
        record = processing.scale_to_peak(record, _acceleration("pga", pga))
    return record


@listing_unused
def measure_record(
    record: Record,
    *,
    periods: Sequence[float] | None = None,
    damping: float = 0.05,
    ductilities: Sequence[float] = (),
    strengths: Sequence[float | str] = (),
    hardening: float = 0.0,
) -> RecordMeasures:
    """Peaks, Arias intensity, duration and spectra of every channel.

    Args:
        periods: By default 0 to 5 s.
        ductilities: A constant-ductility spectrum is found for each.
        strengths: A constant-strength spectrum is found for each: yield force over mass, in
            m/s² or as text such as "0.1 g".
        hardening: The stiffness of those oscillators after yield, over the initial one.
    """
    (record,) = as_records([record])
    if periods is not None and not 1 <= len(periods) <= _MOST_PERIODS:
        raise InputError(msg("Give from 1 to {most} periods.", most=_MOST_PERIODS))
    if hardening and not (len(ductilities) or len(strengths)):
        raise InputError(msg("The hardening needs a ductility or a strength to apply to."))
    return measure(
        record,
        PERIODS if periods is None else periods,
        damping=damping,
        ductilities=[float(ductility) for ductility in ductilities],
        strengths=[_acceleration("strength", strength) for strength in strengths],
        hardening=hardening,
    )


def simulate(
    target: Spectra | Building | FilePath,
    *,
    match: Record | None = None,
    period_range: tuple[float, float] = MATCHED_PERIODS,
    seed: int | None = None,
    duration: float | None = None,
    dt: float | None = None,
    components: int | None = None,
) -> RecordMeasures:
    """A synthetic record with the spectrum `target`, or the record `match` adjusted to it.

    The motion itself is the result's `record`. The last four arguments do not go with `match`.

    Args:
        target: One result of `spectrum`, read linearly between its periods; a building or its
            file; or a table of periods and ordinates.
        seed: By default 1.
        duration: Of the strong phase. By default it grows with the spectrum's dominant period.
        dt: By default 0.01 s.
        components: 1 or, by default, 2.
    """
    shortest, longest = map(float, period_range)
    spectra = target if isinstance(target, Spectra) else target_spectrum(target, period_range)
    if len(spectra.spectra) != 1:
        names = tuple(each.code for each in spectra.spectra)
        raise InputError(msg("Choose one edition with --code: {names}.", names=names))
    (code,) = spectra.spectra
    periods, first = np.unique(spectra.periods, return_index=True)
    name = code.table or code.title
    wanted = Target(name, periods, np.array(code.sa)[first], code.damping, shortest, longest)
    assumptions = code.behind_sa
    if match is None:
        seed = 1 if seed is None else seed
        if duration is None:
            duration = usual_duration(sqrt(code.ta * code.tb))
            assumptions += (DURATION_RULE,)
        record = synthesise(
            wanted,
            seed=seed,
            duration=duration,
            dt=0.01 if dt is None else dt,
            components=2 if components is None else components,
        )
    elif (seed, duration, dt, components) == (None,) * 4:
        record = match_record(as_records([match])[0], wanted)
    else:
        raise InputError(msg("A matched record takes no seed, duration, step or components."))
    warnings = record.warnings
    if not code.elastic:
        reduced = msg(
            "The spectrum of {code} is already reduced for overstrength, so this motion is weaker "
            "than the earthquake that the code has in mind.",
            code=code.title,
        )
        warnings += (reduced,)
    record = replace(record, warnings=warnings, files=(*record.files, *spectra.files))
    return replace(measure_fit(record, wanted, seed), assumptions=assumptions)


def target_spectrum(
    source: Building | FilePath | None,
    period_range: tuple[float, float],
    tabulated: Callable[..., Spectra] = spectrum,
    code: str | None = None,
) -> Spectra:
    """A building's own edition, unless `code` names one, at periods close enough to join."""
    if isinstance(source, str | PathLike) and Path(source).suffix.lower() == ".toml":
        source = load(source)
    if code is None and isinstance(source, Building) and source.site.spectrum:
        code = source.site.spectrum.code
    require_range(*period_range)
    longest = period_range[1]
    periods = np.append(np.arange(0, longest, 0.01), longest).tolist()
    return tabulated(*([code] if code else []), source=source, periods=periods)


def save_spectra(
    result: RecordMeasures,
    path: FilePath,
    *,
    lang: Language = "es",
    display_units: UnitSystem = "mks",
) -> None:
    """Write a record's spectra as CSV or xlsx. `save` writes its samples in those formats."""
    table = record_findings.all_spectra(result)
    files.write_table(table, Path(path), display_for(lang, display_units), result.files)
