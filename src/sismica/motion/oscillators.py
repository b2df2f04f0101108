"""Elastic and bilinear oscillators under a ground acceleration. Forces are per unit mass."""

from collections.abc import Callable
from dataclasses import dataclass
from math import pi

import numpy as np
from numpy.typing import ArrayLike

from sismica.arrays import Flags, Floats, Indices
from sismica.errors import AnalysisError, InputError, require_positive
from sismica.language import Message, msg
from sismica.motion.kernels import LANES, bilinear_block, elastic_block

SHORTEST_PERIOD, LONGEST_PERIOD = 0.01, 50.0
# The elastic step is exact. Looking 20 times a cycle misses a sine's peak by 1.2 % at most.
ELASTIC_STEPS = 20
BILINEAR_STEPS = 200
_STRENGTH_STEP, _WEAKEST = 0.99, 1e-4


@dataclass(frozen=True, slots=True, eq=False)
class BilinearResponse:
    peak: Floats  # unsigned displacement
    last: Floats  # displacement at the last sample
    ductility: Floats


def exact_step(periods: Floats, damping: float, dt: float | Floats) -> Floats:
    """Rows A11, A12, A21, A22, B11, B12, B21, B22 of (u, v)⁺ = A (u, v) + B (ag, ag⁺).

    Exact for a ground acceleration that is linear over the step (Nigam and Jennings, 1969).
    """
    w = 2 * pi / periods
    damped, decay = w * np.sqrt(1 - damping**2), np.exp(-damping * w * dt)
    s, c, lag = decay * np.sin(damped * dt) / damped, decay * np.cos(damped * dt), 2 * damping / w
    a11, a21, a22 = c + damping * w * s, -(w**2) * s, c - damping * w * s
    b12 = (dt - lag + lag * a11 - s) / (w**2 * dt)
    b22 = (1 + lag * a21 - a22) / (w**2 * dt)
    return np.array([a11, s, a21, a22, b12 - (1 - a11) / w**2, -b12, b22 - s, -b22])


def elastic_spectrum(
    ground: ArrayLike,
    dt: float,
    periods: ArrayLike,
    damping: float = 0.05,
    *,
    steps_per_period: int = ELASTIC_STEPS,
) -> Floats:
    """Pseudo-accelerations ω² max|u|. At period zero, the peak of the ground."""
    samples, listed = _samples(ground, dt), np.array(periods, dtype=np.float64, ndmin=1)
    flexible = listed != 0
    moving = listed[flexible]
    _require_oscillators(moving, damping)
    # Powers of two leave few groups, and so few blocks that are half empty.
    substeps = 2 ** np.ceil(np.log2(_substeps(dt, moving, steps_per_period))).astype(np.intp)
    coefficients = exact_step(moving, damping, dt / substeps)
    (peaks,) = _in_blocks(elastic_block, samples, substeps, coefficients, outputs=1)
    spectrum = np.full(listed.shape, np.abs(samples).max())
    spectrum[flexible] = peaks * (2 * pi / moving) ** 2
    return spectrum


def bilinear_response(
    ground: ArrayLike,
    dt: float,
    periods: ArrayLike,
    strengths: ArrayLike,
    hardening: ArrayLike = 0.0,
    damping: float = 0.05,
    *,
    steps_per_period: int = BILINEAR_STEPS,
) -> BilinearResponse:
    """Kinematic hardening, with damping on the initial frequency. The arrays broadcast.

    Args:
        strengths: Yield force over mass, m/s².
        hardening: Stiffness after yield over the initial one.
        steps_per_period: The least; with 1, the step is that of the record.
    """
    samples = _samples(ground, dt)
    arrays = np.broadcast_arrays(periods, strengths, hardening)
    period, strength, ratio = (np.asarray(a, dtype=np.float64).ravel() for a in arrays)
    _require_oscillators(period, damping)
    _require_hardening(ratio)
    _require(strength, (strength > 0) & (strength < np.inf), msg("A strength must be positive"))
    substeps = _substeps(dt, period, steps_per_period)
    step, w = dt / substeps, 2 * pi / period
    kept, lost = ratio * w**2, (1 - ratio) * w**2
    dynamic = 4 / step**2 + 4 * damping * w / step + kept
    rows = (2 * kept, lost / (dynamic + lost), (1 - ratio) * strength, 1 / dynamic, 8 / step**2)
    peak, last = _in_blocks(bilinear_block, samples, substeps, np.array(rows), outputs=2)
    return BilinearResponse(
        *(each.reshape(arrays[0].shape) for each in (peak, last, peak * w**2 / strength))
    )


def strength_for_ductility(
    ground: ArrayLike,
    dt: float,
    period: float,
    ductility: float,
    hardening: float = 0.0,
    damping: float = 0.05,
) -> float:
    """The largest strength, m/s², at which the demand reaches `ductility`.

    The strength falls from the elastic one in steps of 1 %, and the first step that reaches
    the target is then divided. Several strengths may give one ductility.
    """
    _require(ductility, 1 <= ductility <= 100, msg("A ductility must be from 1 to 100"))
    _require_hardening(hardening)
    (elastic,) = elastic_spectrum(ground, dt, period, damping, steps_per_period=BILINEAR_STEPS)
    if period == 0 or elastic == 0:  # a rigid oscillator carries the ground's peak statically
        return float(elastic / (1 + hardening * (ductility - 1)))

    def demands(strengths: Floats) -> Floats:
        return bilinear_response(ground, dt, period, strengths, hardening, damping).ductility

    ladder, top = _STRENGTH_STEP ** np.arange(LANES), elastic / _STRENGTH_STEP
    while top > _WEAKEST * elastic:
        reached = demands(top * ladder) >= ductility
        if reached[0]:  # with little damping, Newmark's peak can pass the exact one
            top /= ladder[LANES // 2]
        elif reached.any():
            first = int(reached.argmax())
            strengths = np.linspace(top * ladder[first - 1], top * ladder[first], LANES)
            found = demands(strengths)
            first = int((found >= ductility).argmax())
            around = slice(first - 1, first + 1)
            return float(np.interp(ductility, found[around], strengths[around]))
        else:
            top *= ladder[-1]
    raise AnalysisError(
        msg(
            "No strength gives a ductility of {ductility} at {period} s.",
            ductility=ductility,
            period=period,
        )
    )


def _in_blocks(
    advance: Callable[[Floats, int, Floats], Floats],
    ground: Floats,
    substeps: Indices,
    coefficients: Floats,
    outputs: int,
) -> Floats:
    """An oscillator's step depends on its own period alone, and never on its neighbours."""
    results = np.empty((outputs, len(substeps)))
    padded = np.concatenate(([0.0, 0.0], ground, [0.0]))
    for count in np.unique(substeps).tolist():
        group = np.flatnonzero(substeps == count)
        for start in range(0, len(group), LANES):
            members = group[start : start + LANES]
            block = coefficients[:, np.resize(members, LANES)].ravel()
            found = advance(padded, count, block).reshape(outputs, LANES)
            results[:, members] = found[:, : len(members)]
    return results


def _substeps(dt: float, periods: Floats, steps_per_period: int) -> Indices:
    require_positive(steps_per_period=steps_per_period)
    return np.maximum(np.ceil(steps_per_period * dt / periods - 1e-9), 1).astype(np.intp)


def _samples(ground: ArrayLike, dt: float) -> Floats:
    require_positive(dt=dt)
    samples = np.asarray(ground, dtype=np.float64)
    if samples.ndim != 1 or not samples.size or not np.isfinite(samples).all():
        raise InputError(msg("The accelerations must be a list of finite numbers."))
    return samples


def _require_oscillators(periods: Floats, damping: float) -> None:
    rule = msg("A period must be from {low} to {high} s", low=SHORTEST_PERIOD, high=LONGEST_PERIOD)
    _require(periods, (periods >= SHORTEST_PERIOD) & (periods <= LONGEST_PERIOD), rule)
    _require(damping, 0 <= damping < 1, msg("The damping must be a ratio below 1, such as 0.05"))


def _require_hardening(ratio: float | Floats) -> None:
    rule = msg("The hardening must be a ratio from 0 to below 1, such as 0.05")
    _require(ratio, (ratio >= 0) & (ratio < 1), rule)


def _require(values: float | Floats, valid: bool | Flags, rule: Message) -> None:
    if not np.all(valid):
        wrong = np.extract(np.logical_not(valid), values)[0]
        raise InputError(msg("{rule}, not {value}.", rule=rule, value=f"{wrong:g}"))
