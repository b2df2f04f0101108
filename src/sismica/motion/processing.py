"""Corrections and changes to a record. Each returns a new one, with a note of what was done."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from math import ceil, cos, isclose, isfinite, pi, tau
from typing import Literal

import numpy as np

from sismica.arrays import Floats
from sismica.errors import InputError, require_positive
from sismica.language import msg
from sismica.motion.integration import differentiate_twice, integrate, taper
from sismica.motion.record import MOST_SAMPLES, Channel, Record, bearing
from sismica.units import ACCELERATION, ANGLE, Quantity

_FILTER_ORDER = 4
_LOWEST_CORNER = 0.005  # Hz
_BASELINE_DEGREE = 3


def select(record: Record, names: Sequence[str]) -> Record:
    return replace(record, channels=tuple(dict.fromkeys(map(record.channel, names))))


def rotate(record: Record, azimuth: float) -> Record:
    """The horizontal pair along `azimuth`, clockwise from north, and a right angle past it."""
    if not abs(azimuth) <= tau:
        raise InputError(msg("An azimuth must lie within one turn."))
    pair = record.horizontals
    angles = [channel.azimuth for channel in pair if channel.azimuth is not None]
    if len(pair) != 2 or len(angles) != 2 or abs(cos(angles[0] - angles[1])) > 1e-6:
        raise InputError(
            msg(
                "Rotation needs two horizontal channels of known direction, at right angles. "
                "Name them, as in --names N00E,N90E,V."
            )
        )

    def along(direction: float) -> Channel:
        first, second = (
            channel.accelerations * cos(direction - angle)
            for channel, angle in zip(pair, angles, strict=True)
        )
        return Channel(bearing(direction), first + second, azimuth=direction % tau)

    turned = dict(zip(pair, (along(azimuth), along(azimuth + pi / 2)), strict=True))
    note = msg("Rotated to an azimuth of {angle}.", angle=Quantity(azimuth, ANGLE))
    channels = tuple(turned.get(channel, channel) for channel in record.channels)
    return replace(record, channels=channels, notes=(*record.notes, note))


def filter_padded(values: Floats, dt: float, low: float, high: float | None) -> tuple[Floats, int]:
    """A Butterworth filter run both ways, with the zeros added at each end for its transients."""
    from scipy.signal import butter, sosfilt

    pad = ceil(2 * _FILTER_ORDER / (low or high or 1) / dt)
    padded = np.pad(values - values.mean() if low else values, pad)
    for corner, is_lower in ((low, True), (high, False)):
        if corner:
            kind: Literal["highpass", "lowpass"] = "highpass" if is_lower else "lowpass"
            sections = butter(_FILTER_ORDER, corner, kind, fs=1 / dt, output="sos")
            padded = sosfilt(sections, sosfilt(sections, padded)[::-1])[::-1]
    return padded, pad


def bring_to_rest(filtered: Floats, dt: float, pad: int, margin: int) -> Floats:
    """Keep `margin` samples of each pad, and fade the displacement over them.

    Cutting the pads off whole would leave a velocity at the start, and so a drift.
    """
    displacement, cut = np.cumsum(np.cumsum(filtered)) * dt**2, pad - margin
    kept = displacement[cut + 1 : -cut - 3]  # differentiating restores the length and the timing
    return differentiate_twice(kept * taper(len(kept), margin, margin), dt)


def band_pass(record: Record, low: float, high: float) -> Record:
    """Corners in hertz, where the gain is a half. With `low` at zero it is a low-pass."""
    nyquist = 0.5 / record.dt
    if not (low == 0 or low >= _LOWEST_CORNER) or not max(low, _LOWEST_CORNER) < high < nyquist:
        raise InputError(
            msg(
                "The band must rise from 0, or from {least} Hz or more, to below {most} Hz, "
                "which is half the sampling rate.",
                least=_LOWEST_CORNER,
                most=nyquist,
            )
        )
    padded = (filter_padded(c.accelerations, record.dt, low, high) for c in record.channels)
    if low == 0:
        note = msg("Filtered up to {high} Hz.", high=float(high))
        return record.changed((values[pad:-pad] for values, pad in padded), note)
    margin = ceil(1 / low / record.dt)
    note = msg(
        "Filtered from {low} to {high} Hz. It gained {margin} s at each end.",
        low=float(low),
        high=float(high),
        margin=margin * record.dt,
    )
    return record.changed((bring_to_rest(v, record.dt, pad, margin) for v, pad in padded), note)


def resample(record: Record, dt: float) -> Record:
    """Band-limited, so that what a longer step cannot carry is removed and not folded back."""
    from scipy.signal import resample_poly

    require_positive(dt=dt)
    if record.duration / dt >= MOST_SAMPLES:
        raise InputError(msg("A channel needs from 2 to {most} samples.", most=MOST_SAMPLES))
    ratio = Fraction(record.dt / dt).limit_denominator(1000)
    if not isclose(ratio, record.dt / dt, rel_tol=1e-6):
        raise InputError(
            msg(
                "The new step must be a simple fraction or multiple of {step} s.",
                step=f"{record.dt:g}",
            )
        )
    up, down = ratio.as_integer_ratio()
    count = (record.samples - 1) * up // down + 1
    values = (
        resample_poly(c.accelerations, up, down, window=("kaiser", 8.0), padtype="edge")[:count]
        for c in record.channels
    )
    note = msg("Resampled from {old} s to {new} s.", old=f"{record.dt:g}", new=f"{dt:g}")
    return replace(record.changed(values, note), dt=dt)


def correct_baseline(record: Record) -> Record:
    """Subtract the cubic that leaves the least mean-square velocity, and the ground at rest."""
    if record.samples <= 2 * _BASELINE_DEGREE:
        raise InputError(msg("The record is too short for a baseline correction."))
    step = 1 / (record.samples - 1)  # a unit duration keeps the system well scaled
    shapes = np.polynomial.legendre.legvander(np.linspace(-1, 1, record.samples), _BASELINE_DEGREE)
    velocities, displacements = np.stack([integrate(shape, step) for shape in shapes.T], axis=1)
    ends = np.array([velocities[:, -1], displacements[:, -1]])
    system = np.block([[velocities @ velocities.T * step, ends.T], [ends, np.zeros((2, 2))]])

    def corrected(values: Floats) -> Floats:
        velocity, displacement = integrate(values, step)
        known = np.append(velocities @ velocity * step, (velocity[-1], displacement[-1]))
        return np.asarray(values - shapes @ np.linalg.solve(system, known)[:-2])

    values = (corrected(channel.accelerations) for channel in record.channels)
    return record.changed(values, msg("Baseline corrected with a cubic."))


def scale(record: Record, factor: float) -> Record:
    if not (isfinite(factor) and 1e-6 <= abs(factor) <= 1e6):
        raise InputError(msg("{factor} is not a usable scale factor.", factor=f"{factor:g}"))
    values = (factor * channel.accelerations for channel in record.channels)
    return record.changed(values, msg("Scaled by {factor}.", factor=f"{factor:.6g}"))


def scale_to_peak(record: Record, pga: float) -> Record:
    """One factor for every channel, set by the strongest horizontal one."""
    require_positive(pga=pga)
    peak = max(channel.peak for channel in record.horizontals or record.channels)
    if peak == 0:
        raise InputError(
            msg("A record of zeros cannot be scaled to {peak}.", peak=Quantity(pga, ACCELERATION))
        )
    return scale(record, pga / peak)


def one_direction(
    record: Record, channel: str | None, azimuth: float | None, factor: float | None
) -> Record:
    """Cut down to the `channel` named, or to the motion along `azimuth`, if either is given."""
    if channel and azimuth is not None:
        raise InputError(msg("Give a channel or an azimuth, not both."))
    if azimuth is not None:
        record, channel = rotate(record, azimuth), bearing(azimuth)
    record = select(record, [channel]) if channel else record
    return record if factor is None else scale(record, factor)
