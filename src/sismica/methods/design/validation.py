"""Time histories of a design under records matched to its demands (thesis, section 4.7)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from math import ceil
from operator import call
from typing import Literal

import numpy as np

from sismica.arrays import Floats
from sismica.batch import batch
from sismica.building.design import DesignSettings
from sismica.building.model import Building
from sismica.building.orientation import with_y_as_x
from sismica.engine.nonlinear.history import time_history
from sismica.engine.nonlinear.laws import Bilinear
from sismica.engine.nonlinear.structure import Body, Damping, Hinges, Structure
from sismica.errors import AnalysisError
from sismica.language import msg
from sismica.members.hinges import RIGID
from sismica.methods.design.demands import ByRecord, Demand
from sismica.methods.design.frame import DAMPING, Plane
from sismica.methods.design.results import Check, FrameDesign, LimitState
from sismica.modelling.elastic import elastic_model
from sismica.modelling.nonlinear import nonlinear_model
from sismica.modelling.nonlinear_analysis import Failure
from sismica.modelling.plane import plane_frame
from sismica.motion.matching import match
from sismica.motion.record import Record
from sismica.motion.synthesis import synthesise, usual_duration
from sismica.motion.target import Target, log_spaced
from sismica.trace import Assumption

RECORDS = 7
MATCHED = Assumption(
    "choice",
    msg(
        "Each limit state has seven records: its own, if it is one; then those given, matched from "
        "0.2 to 5 s; and then synthetic ones. The design model has the analysis's strengths, "
        "bilinear hinges and no gravity. The built one is an interior frame of the building file, "
        "with its bars, gravity and P-Δ."
    ),
    "design.records, seed, nonlinear",
)
_STEP = 0.01


@dataclass(frozen=True, slots=True, eq=False)
class Specimen:
    state: LimitState
    model: Literal["design", "built"]
    structure: Structure
    beams: list[list[int]]  # the bars of each storey
    columns: list[list[int]]
    period: float


@dataclass(frozen=True, slots=True, eq=False)
class Peaks:
    drifts: Floats
    displacements: Floats
    shear: float
    beams: Floats
    columns: Floats
    base: float


def design_model(frame: FrameDesign, state: LimitState, settings: DesignSettings) -> Specimen:
    """Elastic in service. For collapse it yields where it was meant to, at the design's moments."""
    sized, hinges = frame.sized, {}
    plane = Plane(sized, frame.state(state).ratios, p_delta=False)
    if state == "collapse" and frame.behaviour and frame.behaviour.ductility > 1 + 1e-9:

        def spring(bar: int, depth: float, length: float, moment: float) -> Bilinear:
            bending = plane.model.bars[bar].rigidity.bending_y
            slope = bending / (settings.hinge_length * depth * (1 / settings.hinge_stiffness - 1))
            return Bilinear(RIGID * 6 * bending / length, (moment, moment), slope)

        forces, bays = frame.behaviour.forces, sized.layout.bays(sized.axis)
        for storey in (number - 1 for number in frame.behaviour.hinged_storeys):
            for bar, length, moments in zip(
                plane.beams[storey, :, 0].tolist(), bays, forces.beams[storey].tolist(), strict=True
            ):
                hinges[bar, 0] = Hinges(
                    *(
                        spring(bar, sized.sizes.depths[sized.axis][storey], length, each)
                        for each in moments
                    )
                )
        for bar, moment in zip(
            plane.columns[0, :, 0].tolist(), forces.columns[0, :, 0].tolist(), strict=True
        ):
            hinges[bar, 0] = Hinges(
                spring(bar, sized.sizes.columns[0], sized.layout.heights[0], moment)
            )
    first, fifth = float(plane.periods[0]), float(plane.periods[:5][-1])
    body = Body(tuple(range(len(sized.weights))), damping=Damping(DAMPING, (first, fifth)))
    return Specimen(
        state,
        "design",
        Structure(plane.model, (body,), hinges),
        plane.beams[..., 0].tolist(),
        plane.columns[..., 0].tolist(),
        first,
    )


def built_model(building: Building, axis: int) -> Specimen:
    turned = with_y_as_x(building) if axis else building
    lines = sorted({column.at[1] for column in turned.storeys[0].columns})
    elastic = plane_frame(elastic_model(turned), lines[len(lines) // 2]).elastic
    structure, storeys = nonlinear_model(elastic).structure, elastic.frame.storeys
    structure = replace(structure, bodies=(replace(structure.bodies[0], extents=()),))
    beams, columns = (
        [[bar for _, bar in s.beams] for s in storeys],
        [[bar for _, bar in s.columns] for s in storeys],
    )
    return Specimen("collapse", "built", structure, beams, columns, float(elastic.modes.periods[0]))


def shaken(specimen: Specimen, record: Record) -> Peaks | None:
    """None if it collapses."""
    substeps = ceil(record.dt / min(_STEP, specimen.period / 100) - 1e-9)
    run = time_history(
        specimen.structure,
        np.append(0, record.horizontals[0].accelerations),
        record.dt,
        substeps=substeps,
    )
    if run.outcome == "not-converged":
        raise AnalysisError(msg("A run did not converge at {time} s.", time=run.time))
    if run.outcome == "collapsed":
        return None
    yielded = {(each.place.bar, each.place.where) for each in run.springs if each.ductility > 1}
    feet = {(bar, "start") for bar in specimen.columns[0]}

    def shares(storeys: list[list[int]]) -> Floats:
        ends = ({(bar, end) for bar in bars for end in ("start", "end")} - feet for bars in storeys)
        return np.array([len(own & yielded) / len(own) for own in ends])

    peaks = run.peaks[0]
    return Peaks(
        peaks.drifts[:, 0, 0],
        peaks.displacements[:, 0],
        float(peaks.shears[0, 0]),
        shares(specimen.beams),
        shares(specimen.columns),
        len(feet & yielded) / len(feet),
    )


def _record(demand: Demand, seeds: Sequence[Record], number: int, seed: int) -> Record:
    if isinstance(demand, ByRecord):
        if not number:
            return demand.record
        number -= 1
    periods = log_spaced(*demand.periods, 0.01)
    target = Target(
        str(demand.name),
        periods,
        demand.elastic(periods),
        DAMPING,
        max(periods[0], 0.2),
        periods[-1],
    )
    if number < len(seeds):
        return match(ByRecord(seeds[number]).record, target)
    if isinstance(demand, ByRecord):
        first, last = np.searchsorted(
            energy := np.cumsum(demand.ground**2), np.array([0.05, 0.95]) * energy[-1]
        )
        duration = max(float(last - first) * demand.record.dt, 2 * target.longest)
    else:
        plateau = periods[target.sa > 0.99 * target.sa.max()]
        duration = usual_duration(float(np.sqrt(plateau[0] * plateau[-1])))
    return synthesise(
        target, seed=RECORDS * seed + number, duration=min(duration, 300), dt=0.02, components=1
    )


def _under_one_record(
    specimens: Sequence[Specimen], demand: Demand, seeds: Sequence[Record], number: int, seed: int
) -> list[Peaks | None]:
    record = _record(demand, seeds, number, seed)
    return [shaken(each, record) for each in specimens]


def _check(specimen: Specimen, frame: FrameDesign, runs: Sequence[Peaks | None]) -> Check:
    stood, design = [each for each in runs if each], frame.state(specimen.state)
    head = specimen.state, specimen.model, len(runs), len(runs) - len(stood)
    if not stood:
        return Check(*head, None, None, None, None, None, None, None, None, None, ())
    drifts, moves, shear, beams, columns, base = (
        np.mean([getattr(each, key) for each in stood], axis=0)
        for key in ("drifts", "displacements", "shear", "beams", "columns", "base")
    )
    # A design by forces gives a shear to reinforce for, which is no prediction of the peak.
    predicts = frame.behaviour or specimen.state == "service"
    errors = (
        float(design.drifts.max() / drifts.max() - 1),
        float(design.displacements[-1] / moves[-1] - 1),
        float(design.base_shear / shear - 1) if predicts else None,
    )
    return Check(
        *head,
        drifts,
        moves,
        float(shear),
        *errors,
        beams,
        columns,
        float(base),
        tuple(each.drifts for each in stood),
    )


def validate(
    designs: Sequence[tuple[Building, Sequence[FrameDesign]]],
    demands: dict[LimitState, Demand],
    settings: DesignSettings,
    workers: int | None,
) -> tuple[list[list[FrameDesign]], list[Failure]]:
    """Every design runs under the same records. All but the first run only as built."""
    frames = [(number, frame) for number, (_, own) in enumerate(designs) for frame in own]
    built = batch(
        call,
        [partial(built_model, designs[number][0], frame.sized.axis) for number, frame in frames],
        workers=workers,
    )
    failures = [
        Failure(frame.direction.upper(), each.error)
        for (_, frame), each in zip(frames, built, strict=True)
        if each.error
    ]
    listed = [
        (frame, design_model(frame, state, settings))
        for frame in designs[0][1]
        for state in _predicted(frame, demands)
    ]
    listed += (
        (frame, each.value) for (_, frame), each in zip(frames, built, strict=True) if each.value
    )
    by_state = {state: [pair for pair in listed if pair[1].state == state] for state in demands}
    jobs = {
        (state, number): partial(
            _under_one_record,
            [specimen for _, specimen in by_state[state]],
            demand,
            settings.records,
            number,
            settings.seed,
        )
        for state, demand in demands.items()
        if by_state[state]
        for number in range(RECORDS)
    }
    results = dict(zip(jobs, batch(call, jobs.values(), workers=workers), strict=True))
    failures += (
        Failure(f"{state} {number + 1}", each.error)
        for (state, number), each in results.items()
        if each.error
    )
    checks: dict[FrameDesign, list[Check]] = {frame: [] for _, frame in frames}
    for state, pairs in by_state.items():
        rows = [each.value for (own, _), each in results.items() if own == state and each.value]
        for index, (frame, specimen) in enumerate(pairs):
            checks[frame].append(_check(specimen, frame, [row[index] for row in rows]))
    return [
        [replace(frame, validation=tuple(checks[frame])) for frame in own] for _, own in designs
    ], failures


def _predicted(frame: FrameDesign, demands: dict[LimitState, Demand]) -> Iterator[LimitState]:
    return (
        each.state
        for each in frame.states
        if each.state in demands and (frame.behaviour or each.state == "service")
    )
