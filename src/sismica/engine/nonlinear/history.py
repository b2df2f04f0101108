"""The response to a ground motion, step by step."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sismica.arrays import Floats
from sismica.engine.kernels import stepping
from sismica.engine.nonlinear.bodies import damping_matrix, masses, readings
from sismica.engine.nonlinear.packing import SpringPlace
from sismica.engine.nonlinear.state import Outcome, SpringState, State
from sismica.engine.nonlinear.structure import Structure
from sismica.errors import InputError, require_positive
from sismica.language import msg

_OUTCOMES: dict[int, Outcome] = {
    stepping.FINISHED: "finished",
    stepping.COLLAPSED: "collapsed",
    stepping.NOT_CONVERGED: "not-converged",
}


@dataclass(frozen=True, slots=True, eq=False)
class BodyResponse:
    """Unsigned peaks; or signed values, with a leading axis of time if they are histories."""

    drifts: Floats  # (storeys, 2, places)
    displacements: Floats  # (storeys, 2): of the floors' centres, relative to the ground
    shears: Floats  # (storeys, 2): what the storey resists, net of P-Δ and without damping


@dataclass(frozen=True, slots=True, eq=False)
class Traces:
    """One row for each sample of the record, up to the end of the run."""

    bodies: tuple[BodyResponse, ...]
    contact_forces: Floats  # the largest since the sample before
    springs: Floats  # (samples, watched, 2): deformation and force


@dataclass(frozen=True, slots=True)
class Energy:
    """Relative to the ground. `error` is what the sum misses, over the largest term."""

    input: float
    kinetic: float
    damping: float
    absorbed: float
    contact: float
    error: float


@dataclass(frozen=True, slots=True, eq=False)
class History:
    outcome: Outcome
    time: float  # at which it ended
    place: object  # the floor over the storey that collapsed, or where equilibrium was lost
    split_steps: int
    peaks: tuple[BodyResponse, ...]
    final: tuple[BodyResponse, ...]
    contact_forces: Floats  # peaks
    impacts: Floats
    contact_times: Floats
    closings: Floats  # the largest of each contact, whatever its gap
    bending: Floats  # (bars, 2): the peak moment and shear of those asked for
    springs: tuple[SpringState, ...]
    energy: Energy
    traces: Traces | None


def time_history(
    structure: Structure,
    record: Floats,
    dt: float,
    *,
    substeps: int = 1,
    beta: float = 0.25,
    traces: bool = False,
    watch: Sequence[SpringPlace] = (),
    bars: Sequence[tuple[int, int]] = (),
) -> History:
    """From rest, under (samples, 2) accelerations along X and Y, or (samples,) along X.

    Memory does not grow with the record unless `traces` are asked for. Newmark's `beta` is that of
    average acceleration. Linear acceleration, 1/6, needs a mass on every damped freedom, and steps
    under 0.55 of the shortest period. `bars` are keys of the structure's hinges.
    """
    require_positive(dt=dt, substeps=substeps, beta=beta)
    record = np.ascontiguousarray(
        np.column_stack([record, 0 * record]) if record.ndim == 1 else record, dtype=float
    )
    if record.shape[1:] != (2,) or len(record) < 2 or not np.isfinite(record).all():
        raise InputError(
            msg("A ground motion needs two finite samples or more, in one or two components.")
        )
    state = State(structure)
    each, size = [readings(state, body) for body in structure.bodies], state.packed.border
    mass, influence = masses(state)
    start = -np.divide(record[0] @ influence, mass, out=np.zeros(size), where=mass > 0)
    motion = stepping.Motion(
        mass,
        damping_matrix(state, each),
        influence,
        np.zeros(size),
        start,
        np.zeros(size),
        record[0].copy(),
        np.zeros(2),
        1 / (4 * beta),
    )

    groups = [[r.drifts for r in each], [r.floors[:, :2] for r in each], [r.shears for r in each]]
    drifts, displacements, shears = (
        np.concatenate([rows.reshape(-1, size) for rows in group]) for group in groups
    )
    limits = [
        np.broadcast_to(np.reshape(body.collapse_drifts, (-1, 1, 1)), own.drifts.shape[:-1]).ravel()
        for body, own in zip(structure.bodies, each, strict=True)
    ]
    contacts, members = len(structure.contacts), len(state.elements.members)
    width = len(drifts) + len(displacements) + len(shears) + contacts + 2 * len(watch)
    gauges = stepping.Gauges(
        np.ascontiguousarray(np.concatenate([drifts, displacements]).T),
        np.ascontiguousarray(shears.T),
        np.concatenate(limits).astype(float),
        np.arange(members - contacts, members, dtype=np.uint32),
        np.array([state.packed.places[place] for place in watch], dtype=np.uint32),
        np.array([list(structure.hinges).index(key) for key in bars], dtype=np.uint32),
        np.zeros((len(bars), 2)),
        np.zeros(size),
        np.zeros(width),
        np.zeros(width),
        np.zeros((len(record) if traces else 0, width)),
        np.zeros((contacts, 3)),
    )
    before, u0, steady = state.absorbed(), state.system.u.copy(), state.system.load.copy()
    code, time, gauge, splits = stepping.march(
        state.elements,
        state.factors,
        state.system,
        motion,
        gauges,
        record,
        float(dt),
        int(substeps),
    )

    def unpacked(values: Floats) -> tuple[tuple[BodyResponse, ...], Floats, Floats]:
        shapes = [rows.shape[:-1] for group in groups for rows in group] + [
            (contacts,),
            (len(watch), 2),
        ]
        parts = np.split(values, np.cumsum([np.prod(shape) for shape in shapes])[:-1], axis=-1)
        arrays = [
            part.reshape(*values.shape[:-1], *shape)
            for part, shape in zip(parts, shapes, strict=True)
        ]
        return (
            tuple(BodyResponse(*arrays[i : -2 : len(each)]) for i in range(len(each))),
            arrays[-2],
            arrays[-1],
        )

    place = state.unbalanced() if code == stepping.NOT_CONVERGED else None
    if code == stepping.NOT_CONVERGED:
        stepping.abandon_step(state.elements, state.factors, state.system)
    if code == stepping.COLLAPSED:
        floors = [
            np.repeat(body.floors, own.drifts[0, ..., 0].size)
            for body, own in zip(structure.bodies, each, strict=True)
        ]
        place = structure.model.floors[np.concatenate(floors)[gauge]].name
    absorbed, contact = np.subtract(state.absorbed(), before) - (
        steady @ (state.system.last_u - u0),
        0,
    )
    terms = (
        motion.energy[stepping.INPUT],
        mass @ motion.velocity**2 / 2,
        motion.energy[stepping.DAMPED],
        absorbed,
        contact,
    )
    error = abs(terms[0] - sum(terms[1:])) / (max(map(abs, terms)) or 1.0)
    peaks, forces, _ = unpacked(gauges.peaks)
    kept = len(record) if code == stepping.FINISHED else int(np.ceil(time / dt - 1e-9))
    return History(
        outcome=_OUTCOMES[code],
        time=time,
        place=place,
        split_steps=splits,
        peaks=peaks,
        final=unpacked(gauges.now)[0],
        contact_forces=forces,
        impacts=gauges.impacts[:, 0],
        contact_times=gauges.impacts[:, 1],
        closings=state.elements.springs["most"][len(state.elements.springs) - contacts :].copy(),
        bending=gauges.bending,
        springs=state.spring_states(),
        energy=Energy(*map(float, (*terms, error))),
        traces=Traces(*unpacked(gauges.history[: max(kept, 1)])) if traces else None,
    )
