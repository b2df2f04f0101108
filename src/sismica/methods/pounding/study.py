"""The parametric study: elastic, plumb frames of many stiffnesses, at every gap that closes."""

from itertools import count

import numpy as np

from sismica.engine.nonlinear.elastic_contact import ElasticContact
from sismica.errors import AnalysisError, InputError
from sismica.language import msg
from sismica.methods.pounding.contact import laws_and_substeps
from sismica.methods.pounding.results import Series, SweepRun
from sismica.methods.pounding.rules import Both
from sismica.methods.pounding.runs import (
    FAR_APART,
    Ground,
    at_contact_height,
    required_gap,
    rules_for,
)
from sismica.methods.pounding.setup import Setup

_MOST_GAPS = 1000


def factor_pairs(factors: tuple[float, ...]) -> list[Both]:
    """Each factor on one building while the other stays as it is."""
    return list(dict.fromkeys([*((f, 1.0) for f in factors), *((1.0, f) for f in factors)]))


def sweep(setup: Setup, factors: Both, ground: Ground) -> Series:
    laws, substeps = laws_and_substeps(setup, "linear", ground.accelerations, ground.dt)
    solver, step = ElasticContact(setup.structure(0.0, laws)), setup.settings.study_step
    floors = [solver.floors(index)[1] for index in (0, 1)]
    apart = [
        solver.run(
            sense * ground.accelerations,
            ground.dt,
            substeps,
            FAR_APART + setup.room,
            np.vstack(floors),
        )
        for sense in (1, -1)
    ]
    forward, backward = (required_gap(setup, run.closings) for run in apart)
    required, record = (
        max(forward, backward),
        ground.accelerations * (1 if forward >= backward else -1),
    )
    if required > _MOST_GAPS * step:
        raise InputError(
            msg(
                "The series would take over {count} gaps. Widen pounding.study_step.",
                count=_MOST_GAPS,
            )
        )
    peaks = np.split(apart[0].peaks, [len(floors[0])])

    readings = np.vstack(
        [*map(solver.joint, setup.joints(setup.links[-1])), floors[0][-1], floors[1][-1]]
    )
    runs, weights = [], setup.weights
    for gap in (round(number * step, 9) for number in count(1)):
        run = solver.run(record, ground.dt, substeps, gap + setup.room, readings)
        if run.failed_at is not None:
            raise AnalysisError(msg("A contact was not solved."))
        force, (a, b, _, _), (_, _, roof_a, roof_b) = (
            float(run.forces.max()),
            run.at_peak.tolist(),
            run.peaks.tolist(),
        )
        runs.append(
            SweepRun(
                gap,
                force,
                (force / weights[0], force / weights[1]),
                int(run.impacts.sum()),
                float(run.contact_times.sum()),
                *(
                    (b / a, (a / gap, b / gap), (a / roof_a, b / roof_b))
                    if force
                    else (None, None, None)
                ),
            )
        )
        if not force:
            break
    rules = rules_for(setup, [at_contact_height(setup, index, peaks[index]) for index in (0, 1)])
    ratio = setup.periods[1] / setup.periods[0]
    return Series(
        ground.record,
        setup.base,
        factors,
        ratio,
        (forward, backward),
        required,
        gap,
        rules,
        tuple(runs),
    )
