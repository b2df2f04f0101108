"""Matching a motion to a spectrum by adding wavelets where its oscillators peak.

The scheme is that of Lilhanand and Tseng (1988), with Gaussian-tapered cosines as in Al Atik
and Abrahamson (2010). Here each wavelet is a ground displacement that is differentiated
twice, so that it can leave no velocity or displacement behind.
"""

from dataclasses import replace
from math import ceil, tau

import numpy as np
from scipy.fft import next_fast_len
from threadpoolctl import threadpool_limits

from sismica.arrays import Floats
from sismica.errors import InputError
from sismica.language import msg
from sismica.motion.integration import differentiate_twice, taper
from sismica.motion.kernels import elastic_history
from sismica.motion.oscillators import exact_step
from sismica.motion.processing import bring_to_rest, filter_padded
from sismica.motion.record import Record
from sismica.motion.target import Target

_SPACING = 0.025  # in the logarithm of the period: half the width of a 5 % resonance
_CLOSE_ENOUGH = 0.015
_TILT_SMOOTHING = 0.35  # a standard deviation in the same logarithm: half an octave
_MOST_PASSES = 40
_PEAKS_A_PERIOD = 3
_LARGEST_CHANGE = 0.3  # of an ordinate in one pass, since a large one moves the peaks in time
_WIDTH, _REACH = 1.6, 3.0  # the Gaussian's width in periods, and its reach in widths


def match(record: Record, target: Target) -> Record:
    """Each horizontal channel on its own. The record gains a margin at each end."""
    target.require_resolved(record.dt)
    if not 1 <= len(record.horizontals) <= 2:
        raise InputError(
            msg("Matching takes one or two horizontal channels. Pick them with --channel.")
        )
    record, dt = replace(record, channels=record.horizontals), record.dt
    longest_kept = 2 * target.longest
    margin = ceil(longest_kept / dt)
    matched = []
    for channel in record.channels:
        if np.ptp(channel.accelerations) == 0:
            raise InputError(msg('Channel "{name}" has no motion to match.', name=channel.name))
        filtered, pad = filter_padded(channel.accelerations, dt, 1 / longest_kept, None)
        ground = bring_to_rest(_tilted(filtered, dt, target), dt, pad, margin)
        matched.append(add_wavelets(ground, dt, target))
    note = msg(
        "Matched with wavelets to {target} from {low} to {high} s, after a high-pass at {corner} "
        "Hz and a smooth scaling of its frequencies. It gained {margin} s at each end.",
        target=target.name,
        low=target.shortest,
        high=target.longest,
        corner=1 / longest_kept,
        margin=margin * dt,
    )
    return replace(record.changed(matched, note), synthetic=True)


def _tilted(ground: Floats, dt: float, target: Target) -> Floats:
    """Scaled by a factor that varies slowly with frequency, and so keeps the motion's timing.

    One factor for all would blow up the short periods of a rock record matched to clay.
    """
    periods = target.grid(_SPACING)
    logs, errors = np.log(periods), np.log(target.ratios(ground, dt, periods))
    weights = np.exp(-0.5 * ((logs[:, None] - logs) / _TILT_SMOOTHING) ** 2)
    length = next_fast_len(len(ground), real=True)
    frequencies = np.maximum(np.fft.rfftfreq(length, dt), 1 / periods[-1])
    gains = np.exp(-np.interp(-np.log(frequencies), logs, weights @ errors / weights.sum(axis=1)))
    return np.fft.irfft(np.fft.rfft(ground, length) * gains, length)[: len(ground)]


def add_wavelets(ground: Floats, dt: float, target: Target) -> Floats:
    """The best motion found by damped least squares. The caller judges whether it will do."""
    # On such small systems more threads only wait for each other, and could change the rounding.
    with threadpool_limits(1):
        return _add_wavelets(ground, dt, target)


def _add_wavelets(ground: Floats, dt: float, target: Target) -> Floats:
    periods = target.grid(_SPACING)
    steps = np.ascontiguousarray(exact_step(periods, target.damping, dt).T)
    impulse = np.append(1.0, np.zeros(len(ground) - 1))
    responses = [elastic_history(impulse, step) for step in steps]
    pulses = [_pulse(period / dt) for period in periods]
    sizes = target.at(periods) * (periods / tau) ** 2
    ratios = target.ratios(ground, dt, periods)
    best, least, restraint = ground, _error(ratios), 0.1
    for _ in range(_MOST_PASSES):
        if least < _CLOSE_ENOUGH:
            break
        owners, instants, wanted = _peaks(ground, steps, ratios)
        wavelets = [
            _wavelet(pulses[i], periods[i] / dt, instant, len(ground))
            for i, instant in zip(owners, instants, strict=True)
        ]
        influence = _influence([responses[i] for i in owners], instants, wavelets)
        influence /= sizes[owners, None]
        norms = np.linalg.norm(influence, axis=0)
        influence /= norms
        normal, pull = influence.T @ influence, influence.T @ wanted
        trials = []
        for trial in (restraint / 4, restraint, restraint * 4):
            amplitudes = np.linalg.solve(normal + trial * np.eye(len(pull)), pull) / norms
            moved = ground.copy()
            for amplitude, (start, shape) in zip(amplitudes, wavelets, strict=True):
                moved[start : start + len(shape)] += amplitude * shape
            trials.append((target.ratios(moved, dt, periods), moved, trial))
        # A pass is kept even if it is worse: the next one sees the peaks that it raised.
        ratios, ground, restraint = min(trials, key=lambda each: _error(each[0]))
        restraint = min(max(restraint, 0.004), 0.25)
        if _error(ratios) < least:
            best, least = ground, _error(ratios)
    return best


def _error(ratios: Floats) -> float:
    return float(np.sqrt(np.mean(np.log(ratios) ** 2)))


def _peaks(ground: Floats, steps: Floats, ratios: Floats) -> tuple[list[int], list[int], Floats]:
    """The oscillator and the sample of each peak to move, and its change over the target.

    Besides the largest, those that would take its place once it is lowered.
    """
    owners, instants, changes = [], [], []
    for owner, (step, ratio) in enumerate(zip(steps, ratios, strict=True)):
        history = elastic_history(ground, step)
        size = np.abs(history)
        size *= ratio / size.max()
        goal = min(max(1.0, ratio * (1 - _LARGEST_CHANGE)), ratio + _LARGEST_CHANGE)
        over = np.flatnonzero(size[1:-1] > goal) + 1
        over = over[(size[over] > size[over - 1]) & (size[over] >= size[over + 1])]
        for instant in over[np.argsort(-size[over])[:_PEAKS_A_PERIOD]].tolist() or [size.argmax()]:
            owners.append(owner)
            instants.append(int(instant))
            changes.append((goal - size[instant]) * np.sign(history[instant]))
    return owners, instants, np.array(changes)


def _pulse(cycle: float) -> Floats:
    """A tapered cosine of `cycle` samples a period, centred on its middle sample."""
    reach = ceil(_REACH * _WIDTH * cycle)
    cycles = np.arange(-reach, reach + 1) / cycle
    shape = np.cos(tau * cycles) * np.exp(-((cycles / _WIDTH) ** 2))
    return np.asarray(shape * taper(len(shape), ceil(cycle), ceil(cycle)))


def _wavelet(pulse: Floats, cycle: float, instant: int, samples: int) -> tuple[int, Floats]:
    """Its first sample and its accelerations, phased so that its oscillator peaks at `instant`."""
    first = instant - round(0.75 * cycle) - len(pulse) // 2
    kept = pulse[max(2 - first, 0) : samples - 2 - first]
    if len(kept) < len(pulse):  # cut by an end of the record
        kept = kept * taper(len(kept), ceil(cycle), ceil(cycle))
    return max(first - 2, 0), differentiate_twice(kept, 1.0)


def _influence(
    responses: list[Floats], instants: list[int], wavelets: list[tuple[int, Floats]]
) -> Floats:
    """The displacement that each wavelet, in a column, gives at each peak, in a row."""
    start = min(first for first, _ in wavelets)
    weights = np.zeros((len(instants), max(at + len(shape) for at, shape in wavelets) - start))
    for row, response, instant in zip(weights, responses, instants, strict=True):
        row[: instant - start + 1] = response[instant - start :: -1]
    return np.array([weights[:, at - start :][:, : len(s)] @ s for at, s in wavelets]).T
