"""Peaks, intensity, duration and spectra of every channel of a record."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import ceil, inf, tau

import numpy as np

from sismica.arrays import Floats
from sismica.errors import AnalysisError
from sismica.language import Message, msg
from sismica.motion.integration import arias_history, integrate, strong_phase
from sismica.motion.oscillators import (
    bilinear_response,
    elastic_spectrum,
    strength_for_ductility,
)
from sismica.motion.record import Channel, Record
from sismica.motion.results import (
    ChannelMeasures,
    DuctilitySpectrum,
    Fit,
    RecordMeasures,
    StrengthSpectrum,
)
from sismica.motion.target import Target
from sismica.units import PERCENT, Quantity

PERIODS = (*(step / 50 for step in range(25)), *(step / 20 for step in range(10, 101)))
_ABRUPT_START = 0.1  # of the peak
# A displacement drifts if it ends, or averages over 20 s, at a large share of its peak.
_END_SHARE, _MEAN_SHARE, _MEAN_SECONDS = 0.5, 0.25, 20.0
_MOST_MEAN_MISFIT, _NOTED_MISFIT = 0.05, 0.2
_NOTED_PEAK = 1.5  # over the target's first ordinate


def measure(
    record: Record,
    periods: Sequence[float] = PERIODS,
    *,
    damping: float = 0.05,
    ductilities: Sequence[float] = (),
    strengths: Sequence[float] = (),
    hardening: float = 0.0,
) -> RecordMeasures:
    listed, dt = np.array(periods, dtype=np.float64), record.dt
    compliance = (listed / tau) ** 2

    def at_ductility(ground: Floats, target: float) -> DuctilitySpectrum:
        needed = [
            strength_for_ductility(ground, dt, period, target, hardening, damping)
            for period in periods
        ]
        return DuctilitySpectrum(target, tuple(needed), _tuple(target * compliance * needed))

    def at_strength(ground: Floats, strength: float) -> StrengthSpectrum:
        moving = listed > 0
        response = bilinear_response(ground, dt, listed[moving], strength, hardening, damping)
        rigid = _static_ductility(float(np.abs(ground).max()) / strength, hardening)
        demands, peaks = np.full(len(listed), rigid), np.zeros(len(listed))
        demands[moving], peaks[moving] = response.ductility, response.peak
        return StrengthSpectrum(strength, _tuple(demands), _tuple(peaks))

    def of(channel: Channel) -> ChannelMeasures:
        ground = channel.accelerations
        sa = elastic_spectrum(ground, dt, listed, damping)
        velocity, displacement = integrate(ground, dt)
        arias = arias_history(ground, dt)
        start, end = strong_phase(arias, dt)
        return ChannelMeasures(
            name=channel.name,
            vertical=channel.vertical,
            azimuth=channel.azimuth,
            samples=len(ground),
            pga=channel.peak,
            pgv=float(np.abs(velocity).max()),
            pgd=float(np.abs(displacement).max()),
            arias=float(arias[-1]),
            significant_duration=end - start,
            sa=_tuple(sa),
            sd=_tuple(sa * compliance),
            constant_ductility=tuple(at_ductility(ground, each) for each in ductilities),
            constant_strength=tuple(at_strength(ground, each) for each in strengths),
        )

    return RecordMeasures(
        name=record.name,
        synthetic=record.synthetic,
        dt=dt,
        duration=record.duration,
        damping=damping,
        hardening=hardening,
        periods=_tuple(listed),
        channels=tuple(map(of, record.channels)),
        notes=record.notes,
        warnings=(*record.warnings, *_cautions(record)),
        record=record,
    )


def measure_fit(record: Record, target: Target, seed: int | None) -> RecordMeasures:
    """The measures of a motion made for `target`. One that misses it is not delivered."""
    misfits = [target.misfits(channel.accelerations, record.dt) for channel in record.channels]
    mean, largest = (np.array([of(each) for each in misfits]) for of in (np.mean, np.max))
    if not mean.max() < _MOST_MEAN_MISFIT:
        raise AnalysisError(
            msg(
                "The mean misfit stopped at {misfit}, over the limit of {limit}. Try another "
                "seed or record, a longer duration or a narrower range.",
                misfit=Quantity(float(mean.max()), PERCENT),
                limit=Quantity(_MOST_MEAN_MISFIT, PERCENT),
            )
        )
    warnings = list(record.warnings)
    if largest.max() > _NOTED_MISFIT:
        worst = Quantity(float(largest.max()), PERCENT)
        warnings.append(msg("At some period the misfit reaches {misfit}.", misfit=worst))
    peak = max(channel.peak for channel in record.channels)
    if peak > _NOTED_PEAK * target.sa[0] > 0:
        warnings.append(
            msg(
                "The peak acceleration is {ratio} times the spectrum's first ordinate. Periods "
                "below {low} s are not matched.",
                low=target.shortest,
                ratio=f"{peak / target.sa[0]:.1f}",
            )
        )
    listed = (*PERIODS, *(step / 10 for step in range(51, 201)))
    periods = [t for t in listed if target.periods[0] <= t <= target.periods[-1]]
    result = measure(replace(record, warnings=tuple(warnings)), periods, damping=target.damping)
    fit = Fit(
        target=target.name,
        shortest_period=target.shortest,
        longest_period=target.longest,
        seed=None if seed is None else int(seed),
        sa=_tuple(target.at(np.array(periods))),
        mean_misfit=_tuple(mean),
        largest_misfit=_tuple(largest),
    )
    return replace(result, fit=fit)


def _tuple(values: Floats) -> tuple[float, ...]:
    return tuple(values.tolist())


def _static_ductility(demand_over_strength: float, hardening: float) -> float:
    if demand_over_strength <= 1:
        return demand_over_strength
    return 1 + (demand_over_strength - 1) / hardening if hardening else inf


def _cautions(record: Record) -> Iterator[Message]:
    def drifts(channel: Channel) -> bool:
        displacement = integrate(channel.accelerations, record.dt)[1]
        peak, sums = np.abs(displacement).max(), np.append(0, np.cumsum(displacement))
        width = min(ceil(_MEAN_SECONDS / record.dt), record.samples)
        mean = np.abs(sums[width:] - sums[:-width]).max() / width
        return bool(abs(displacement[-1]) > _END_SHARE * peak or mean > _MEAN_SHARE * peak)

    channels = record.channels
    if names := tuple(c.name for c in channels if abs(c.accelerations[0]) > _ABRUPT_START * c.peak):
        yield msg(
            "These channels start in mid-motion: {names}. The jolt from rest is in their spectra.",
            names=names,
        )
    if names := tuple(channel.name for channel in channels if drifts(channel)):
        yield msg(
            "These channels drift: {names}. Their peak velocity and displacement are not "
            "reliable without a filter, such as --band 0.1,10.",
            names=names,
        )
