"""The entry points: static steps, and a march through a record."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sismica.arrays import Floats
from sismica.compiled import entry, inner, inner_summing
from sismica.engine.kernels.factors import solve
from sismica.engine.kernels.laws import commit
from sismica.engine.kernels.newton import equilibrate, refresh, restart
from sismica.engine.kernels.records import RATE_FACTOR, Elements, Factors, Positions, System

FINISHED, COLLAPSED, NOT_CONVERGED = range(3)
INPUT, DAMPED = range(2)

_FINEST = 64  # a step that does not converge is cut in 4, then 16, then this many
_STEPS_BETWEEN_REFRESHES = 64


class Motion(NamedTuple):
    """On the border, and relative to the ground."""

    mass: Floats
    damping: Floats
    influence: Floats  # (2, border): the masses that each horizontal component drives
    velocity: Floats
    acceleration: Floats
    load: Floats  # the part of the system's load that the last step added
    ground: Floats  # its present acceleration
    energy: Floats
    gain: float  # 1/(4β), in Newmark's method with γ = 1/2


class Gauges(NamedTuple):
    """Linear readings of the border. The first ones end the run at their `limits`."""

    of_motion: Floats  # (border, readings)
    of_forces: Floats  # (border, readings), of the forces that the structure resists
    limits: Floats
    contacts: Positions  # members
    watched: Positions  # springs
    bars: Positions  # members whose peak moment and shear are kept
    bending: Floats  # (bars, 2)
    forces: Floats  # scratch
    now: Floats  # motion, forces, contact forces; then each watched spring's deformation and force
    peaks: Floats
    history: NDArray[np.float64]  # (samples kept, readings); empty unless asked for
    impacts: Floats  # (contacts, 3): their number, their duration, and whether it is closed


@inner
def _keep(elements: Elements, system: System) -> None:
    commit(elements.springs, system.status[RATE_FACTOR])
    for j in range(len(system.u)):
        system.last_u[j] = system.u[j]


@entry
def static_step(elements: Elements, factors: Factors, system: System, anew: bool) -> bool:
    """To the system's load. `anew` if anything else has changed, or the last step failed."""
    if anew:
        restart(elements, factors, system)
    refresh(elements, system)
    if not equilibrate(elements, factors, system):
        return False
    _keep(elements, system)
    return True


@entry
def abandon_step(elements: Elements, factors: Factors, system: System) -> None:
    restart(elements, factors, system)


@entry
def tangent_solve(factors: Factors, load: Floats) -> None:
    solve(factors, load)


@inner
def _use_step(
    elements: Elements, factors: Factors, system: System, motion: Motion, dt: float
) -> None:
    system.status[RATE_FACTOR] = 2 / dt
    for i in range(len(motion.mass)):
        for j in range(len(motion.mass)):
            system.inertia[i, j] = 2 * motion.gain / dt * motion.damping[i, j]
        system.inertia[i, i] += 4 * motion.gain / dt**2 * motion.mass[i]
    restart(elements, factors, system)


@inner
def _time_step(
    elements: Elements, factors: Factors, system: System, motion: Motion, gx: float, gy: float
) -> bool:
    """One step of Newmark's method, to the ground acceleration (gx, gy)."""
    mass, damping, influence, v, a, load, ground, energy, gain = motion
    size, rate = len(mass), system.status[RATE_FACTOR]
    inside = len(system.u) - size
    keep, lag = 2 * gain - 1, 2 * (gain - 1) / rate  # 1 and 0 for average acceleration
    for i in range(size):
        new = (
            mass[i] * (2 * gain * rate * v[i] + keep * a[i])
            - influence[0, i] * gx
            - influence[1, i] * gy
        )
        for j in range(size):
            carried = keep * v[j] + lag * a[j]
            new += system.inertia[i, j] * system.last_u[inside + j] + damping[i, j] * carried
        system.load[inside + i] += new - load[i]
        system.residual[inside + i] += new - load[i]
        load[i] = new
    if not equilibrate(elements, factors, system):
        return False
    for i in range(size):
        moved = system.u[inside + i] - system.last_u[inside + i]
        dragged = 0.0
        for j in range(size):
            dragged += damping[i, j] * (system.u[inside + j] - system.last_u[inside + j])
        energy[DAMPED] += rate / 2 * dragged * moved
        energy[INPUT] -= (
            moved * (influence[0, i] * (gx + ground[0]) + influence[1, i] * (gy + ground[1])) / 2
        )
        speed = gain * rate * moved - keep * v[i] - lag * a[i]
        a[i], v[i] = rate * (speed - v[i]) - a[i], speed
    ground[0], ground[1] = gx, gy
    _keep(elements, system)
    return True


@inner_summing
def _project(matrix: Floats, values: Floats, first: int, out: Floats, start: int) -> None:
    for k in range(matrix.shape[1]):
        out[start + k] = 0.0
    for i in range(len(matrix)):
        value = values[first + i]
        for k in range(matrix.shape[1]):
            out[np.uint64(start + k)] += matrix[i, k] * value


@inner
def _read(elements: Elements, system: System, motion: Motion, gauges: Gauges, dt: float) -> int:
    """Returns the first gauge past its limit, or −1."""
    size, now, forces = len(motion.mass), gauges.now, gauges.forces
    inside = len(system.u) - size
    for i in range(size):
        total = motion.mass[i] * motion.acceleration[i]
        total += (
            motion.influence[0, i] * motion.ground[0] + motion.influence[1, i] * motion.ground[1]
        )
        for j in range(size):
            total += motion.damping[i, j] * motion.velocity[j]
        forces[i] = -total
    at = gauges.of_motion.shape[1] + gauges.of_forces.shape[1]
    for number in range(len(gauges.contacts)):
        m = elements.members[gauges.contacts[number]]
        now[at + number], closed = m.q1, m.v1 > elements.laws[m.spring, 0]
        for k in range(m.first, m.stop if closed else m.first):
            if elements.equations[k] >= inside:
                forces[elements.equations[k] - inside] -= elements.rows[k, 0] * m.q1
        gauges.impacts[number, 0] += closed and not gauges.impacts[number, 2]
        gauges.impacts[number, 1] += closed * dt
        gauges.impacts[number, 2] = closed
    at += len(gauges.contacts)
    for number in range(len(gauges.watched)):
        spring = elements.springs[gauges.watched[number]]
        now[at + 2 * number], now[at + 2 * number + 1] = spring.deformation, spring.force
    for number in range(len(gauges.bars)):
        m, peak = elements.members[gauges.bars[number]], gauges.bending[number]
        peak[0] = max(peak[0], abs(m.q1), abs(m.q2))
        peak[1] = max(peak[1], abs(m.q1 + m.q2) * m.inverse_length)
    _project(gauges.of_motion, system.u, inside, now, 0)
    _project(gauges.of_forces, forces, 0, now, gauges.of_motion.shape[1])
    for k in range(len(now)):
        gauges.peaks[k] = max(gauges.peaks[k], abs(now[k]))
    for k in range(len(gauges.limits)):
        if abs(now[k]) > gauges.limits[k]:
            return k
    return -1


@entry
def march(
    elements: Elements,
    factors: Factors,
    system: System,
    motion: Motion,
    gauges: Gauges,
    record: Floats,
    dt: float,
    substeps: int,
) -> tuple[int, float, int, int]:
    """Through (samples, 2) ground accelerations, from rest.

    Returns the outcome, its time, the gauge that collapsed, and how many steps were split.
    """
    step, split, retries = dt / substeps, 0, 0
    whole = _FINEST
    # An impact may fall between two samples, so a contact's history holds its largest force.
    first = gauges.of_motion.shape[1] + gauges.of_forces.shape[1]
    last = first + len(gauges.contacts)
    for count in range((len(record) - 1) * substeps):
        sample, within = divmod(count, substeps)
        if split != 1:
            _use_step(elements, factors, system, motion, step)
        elif count % _STEPS_BETWEEN_REFRESHES == 0:
            refresh(elements, system)
        split, done = 1, 0
        while done < whole:
            share = (within + (done + whole // split) / whole) / substeps
            gx = record[sample, 0] + share * (record[sample + 1, 0] - record[sample, 0])
            gy = record[sample, 1] + share * (record[sample + 1, 1] - record[sample, 1])
            if _time_step(elements, factors, system, motion, gx, gy):
                done += whole // split
                failed = _read(elements, system, motion, gauges, step / split)
                for k in range(first, last if len(gauges.history) else first):
                    gauges.history[sample + 1, k] = max(
                        gauges.history[sample + 1, k], gauges.now[k]
                    )
                if failed >= 0:
                    return COLLAPSED, (count + done / whole) * step, failed, retries
            elif split == whole:
                return NOT_CONVERGED, (count + done / whole) * step, -1, retries
            else:
                retries += split == 1
                split *= 4
                _use_step(elements, factors, system, motion, step / split)
        if within == substeps - 1 and len(gauges.history):
            for k in range(len(gauges.now)):
                if not first <= k < last:
                    gauges.history[sample + 1, k] = gauges.now[k]
    return FINISHED, (len(record) - 1) * dt, -1, retries
