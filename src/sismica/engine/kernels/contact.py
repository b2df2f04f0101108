"""Elastic bodies with linear gaps, in their modes: Newmark's average acceleration, uncoupled."""

from typing import NamedTuple

from sismica.arrays import Floats
from sismica.compiled import entry, inner, inner_summing

_MOST_SWEEPS = 20_000
_TOLERANCE = 1e-11

CLOSEST, FORCE, IMPACTS, DURATION, CLOSED = range(5)


class Modes(NamedTuple):
    """Of unit modal mass."""

    stiffness: Floats
    dashpot: Floats
    drive: Floats  # the load of a unit ground acceleration, reversed
    steady: Floats
    closing: Floats  # (modes, links)


class Links(NamedTuple):
    gaps: Floats
    at_rest: Floats  # (links, links): how far each opens under a unit force in another, statically
    in_a_step: Floats  # the same, within one step
    forces: Floats
    overlap: Floats  # scratch
    tally: Floats  # (5, links): the largest closing and force, impacts, their time, and if closed


class Readings(NamedTuple):
    factors: Floats  # (modes + links + 1, readings); the last row is constant
    now: Floats
    peaks: Floats
    at_peak: Floats  # when the force is largest
    history: Floats  # (samples kept, readings + links), with each link's largest force in a sample


@inner
def _press(flexibility: Floats, overlap: Floats, forces: Floats) -> bool:
    """The forces, none pulling, that undo the overlaps; by projected Gauss-Seidel."""
    for _ in range(_MOST_SWEEPS):
        change = largest = 0.0
        for i in range(len(forces)):
            left = overlap[i]
            for j in range(len(forces)):
                left -= flexibility[i, j] * forces[j]
            new = max(forces[i] + left / flexibility[i, i], 0.0)
            change, largest = max(change, abs(new - forces[i])), max(largest, new)
            forces[i] = new
        if change <= _TOLERANCE * largest:
            return True
    return False


@inner_summing
def _close(
    modes: Modes, links: Links, q: Floats, yielding: Floats, flexibility: Floats, dt: float
) -> int:
    """Corrects the free displacements `q` for contact. Returns 1 in contact, −1 on failure."""
    gaps, _, _, forces, overlap, tally = links
    for i in range(len(gaps)):
        overlap[i] = 0.0
    for n in range(len(q)):
        for i in range(len(gaps)):
            overlap[i] += modes.closing[n, i] * q[n]
    touching = False
    for i in range(len(gaps)):
        tally[CLOSEST, i] = max(tally[CLOSEST, i], overlap[i])
        overlap[i] -= gaps[i]
        touching |= overlap[i] > 0 or forces[i] > 0
    if not touching:
        return 0
    if not _press(flexibility, overlap, forces):
        return -1
    for i in range(len(gaps)):
        closed = forces[i] > 0
        tally[IMPACTS, i] += closed and not tally[CLOSED, i]
        tally[CLOSED, i] = closed
        tally[DURATION, i] += closed * dt
        tally[FORCE, i] = max(tally[FORCE, i], forces[i])
        for n in range(len(q)):
            q[n] -= yielding[n] * modes.closing[n, i] * forces[i]
    return 1


@inner_summing
def _read(readings: Readings, q: Floats, forces: Floats, touching: bool) -> None:
    factors, now, peaks, _, _ = readings
    for k in range(len(now)):
        now[k] = factors[len(factors) - 1, k]
    for n in range(len(q)):
        for k in range(len(now)):
            now[k] += factors[n, k] * q[n]
    for i in range(len(forces) if touching else 0):
        for k in range(len(now)):
            now[k] += factors[len(q) + i, k] * forces[i]
    for k in range(len(now)):
        peaks[k] = max(peaks[k], abs(now[k]))


@entry
def march_modes(
    modes: Modes,
    links: Links,
    readings: Readings,
    work: Floats,
    record: Floats,
    dt: float,
    substeps: int,
) -> float:
    """From rest under the steady load. Returns the time at which a contact was not solved, or −1.

    `work` is (5, modes) scratch.
    """
    q, v, a, trial, yielding = work[0], work[1], work[2], work[3], work[4]
    step, strongest, width = dt / substeps, 0.0, len(readings.now)
    rate, forces, history = 2 / step, links.forces, readings.history
    for n in range(len(q)):
        yielding[n] = 1 / modes.stiffness[n]
        q[n], v[n], a[n] = yielding[n] * modes.steady[n], 0.0, -modes.drive[n] * record[0]
    if _close(modes, links, q, yielding, links.at_rest, 0.0) < 0:
        return 0.0
    for n in range(len(q)):
        yielding[n] = 1 / (modes.stiffness[n] + rate * (modes.dashpot[n] + rate))
    for sample in range(len(record) - 1):
        rise = (record[sample + 1] - record[sample]) / substeps
        for within in range(1, substeps + 1):
            ground = record[sample] + within * rise
            for n in range(len(q)):
                carried = (modes.dashpot[n] + rate) * (rate * q[n] + v[n]) + rate * v[n] + a[n]
                trial[n] = yielding[n] * (modes.steady[n] - modes.drive[n] * ground + carried)
            touching = _close(modes, links, trial, yielding, links.in_a_step, step)
            if touching < 0:
                return sample * dt + within * step
            for n in range(len(q)):
                speed = rate * (trial[n] - q[n]) - v[n]
                q[n], v[n], a[n] = trial[n], speed, rate * (speed - v[n]) - a[n]
            _read(readings, q, forces, touching > 0)
            for i in range(len(forces) if touching else 0):
                if len(history):
                    history[sample + 1, width + i] = max(history[sample + 1, width + i], forces[i])
                if forces[i] > strongest:
                    strongest = forces[i]
                    for k in range(width):
                        readings.at_peak[k] = readings.now[k]
        for k in range(width if len(history) else 0):
            history[sample + 1, k] = readings.now[k]
    return -1.0
