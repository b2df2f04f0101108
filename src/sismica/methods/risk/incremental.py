"""Incremental dynamic analysis of one record: ever stronger, until the building collapses."""

from dataclasses import dataclass, replace

import numpy as np

from sismica.arrays import Floats
from sismica.building.risk import Combination
from sismica.engine.nonlinear.structure import Structure
from sismica.errors import InputError
from sismica.language import msg
from sismica.methods.risk.results import DynamicRun, RecordCapacity
from sismica.methods.risk.vulnerability import combined
from sismica.modelling.response import Curves, Members, Shaking, shake
from sismica.motion.oscillators import elastic_spectrum
from sismica.units import G

STRONGEST = 30 * G
_GROWTH, _BISECTIONS = 1.5, 3  # which find the collapse within 5 %
_FAINT = 5e-4  # of the energy, cut from each end of a record


@dataclass(frozen=True, slots=True, eq=False)
class Subject:
    """Each pair runs over X and Y."""

    structure: Structure
    members: Members
    heights: Floats
    period: float
    first_level: float
    ultimate: tuple[float, ...]  # roof displacements
    strengths: tuple[float, ...]
    thresholds: tuple[Floats, ...]
    losses: tuple[float, ...]
    combination: Combination
    beta: float


def park_ang(peak: float, ultimate: float, strength: float, energy: float, beta: float) -> float:
    return peak / ultimate + beta * energy / (strength * ultimate)


def _trimmed(shaking: Shaking) -> Shaking:
    energy = np.cumsum((shaking.accelerations**2).sum(axis=1))
    first, last = np.searchsorted(energy, np.array([_FAINT, 1 - _FAINT]) * energy[-1])
    return replace(
        shaking, accelerations=np.vstack([np.zeros(2), shaking.accelerations[first : last + 2]])
    )


def _dissipated(curves: Curves, heights: Floats, axis: int) -> float:
    """The work of the storeys. The motion has died out, so next to none is still elastic."""
    shears, drifts = curves.shears[..., axis], curves.drifts[..., axis]
    return max(float(np.trapezoid(shears, drifts, axis=0) @ heights), 0.0)


def capacity_under(subject: Subject, shaking: Shaking, substeps: int) -> RecordCapacity:
    shaking = _trimmed(shaking)
    own = [
        elastic_spectrum(column, shaking.dt, subject.period)[0]
        for column in shaking.accelerations.T
        if column.any()
    ]
    if not own:
        raise InputError(msg("The record has no motion."))
    unit = shaking.accelerations / np.exp(np.log(own).mean())
    runs: list[DynamicRun] = []

    def outcome(sa: float) -> str:
        run = shake(
            subject.structure,
            subject.members,
            replace(shaking, accelerations=sa * unit),
            substeps,
            curves=True,
        )
        if run.outcome != "finished" or run.curves is None:
            runs.append(DynamicRun(sa, run.outcome, None, None, None))
            return run.outcome
        roofs, losses, indices = (run.x.roof_displacement, run.y.roof_displacement), [], []
        for axis, (roof, limits) in enumerate(zip(roofs, subject.thresholds, strict=True)):
            losses.append(np.interp([roof], [limits[0] / 2, *limits], [0, *subject.losses]))
            energy = _dissipated(run.curves, subject.heights, axis)
            indices.append(
                park_ang(
                    roof, subject.ultimate[axis], subject.strengths[axis], energy, subject.beta
                )
            )
        loss = float(combined(losses, subject.combination)[0])
        runs.append(
            DynamicRun(sa, "finished", max(*run.x.drifts, *run.y.drifts), max(indices), loss)
        )
        return "finished"

    stood, fell = subject.first_level, subject.first_level
    while (ending := outcome(fell)) == "finished" and fell < STRONGEST:
        stood, fell = fell, _GROWTH * fell
    if len(runs) == 1:
        stood = 0.0
    for _ in range(_BISECTIONS if ending == "collapsed" else 0):
        if (last := outcome(middle := (stood + fell) / 2)) == "not-converged":
            break
        stood, fell = (middle, fell) if last == "finished" else (stood, middle)
    solved = ending == "collapsed" and all(run.outcome != "not-converged" for run in runs)
    return RecordCapacity(
        shaking.name,
        shaking.synthetic,
        (stood + fell) / 2 if solved else None,
        tuple(sorted(runs, key=lambda run: run.sa)),
    )
