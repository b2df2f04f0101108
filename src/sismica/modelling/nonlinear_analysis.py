"""Pushovers and time histories of one building, run as one batch."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from math import hypot
from operator import call

import numpy as np

from sismica.batch import batch
from sismica.building.geometry import AXES
from sismica.building.model import Building
from sismica.engine.nonlinear.state import State
from sismica.errors import InputError
from sismica.language import Message, msg, some
from sismica.modelling.doubts import (
    Check,
    Doubt,
    assumed_steel_doubts,
    confinement_doubts,
    damage_doubts,
    lean_doubts,
    wall_rule_doubt,
    wall_steel_doubts,
)
from sismica.modelling.elastic import ElasticModel
from sismica.modelling.nonlinear import SectionHinge, nonlinear_model
from sismica.modelling.response import (
    SENSES,
    History,
    Members,
    Pushover,
    Shaking,
    load_pattern,
    push,
    shake,
    substeps_for,
    worse_first,
)
from sismica.motion.record import Record
from sismica.trace import INTERNAL, Assumption
from sismica.units import RATIO, require_plausible

_MOST_CURVES = 6  # histories that keep their curves, for the report


@dataclass(frozen=True, slots=True)
class Failure:
    """A run that could not even start, or that broke."""

    run: str
    reason: Message


@dataclass(frozen=True, slots=True, eq=False)
class Nonlinear:
    """`pushovers` holds the worse sense of each direction, and `opposite_pushovers` the other."""

    pushovers: tuple[Pushover, ...]
    histories: tuple[History, ...]
    failures: tuple[Failure, ...]
    sections: tuple[SectionHinge, ...] = field(metadata=INTERNAL)
    warnings: tuple[Message, ...] = field(metadata=INTERNAL)
    assumptions: tuple[Assumption, ...] = field(metadata=INTERNAL)
    files: tuple[str, ...] = field(metadata=INTERNAL)
    opposite_pushovers: tuple[Pushover, ...] = ()
    doubts: tuple[Doubt, ...] = ()

    @property
    def complete(self) -> bool:
        """Whether every run ended as finished or collapsed."""
        runs: list[Pushover | History] = [
            *self.pushovers,
            *self.opposite_pushovers,
            *self.histories,
        ]
        return not self.failures and all(run.outcome != "not-converged" for run in runs)


def shaking_of(
    record: Record, scale: float = 1.0, x: str | None = None, y: str | None = None
) -> Shaking:
    """The channels named; or else the only one along X, or east along X and north along Y."""
    require_plausible(scale, RATIO, -100, 100, scale)
    if x or y:
        chosen = [record.channel(name) if name else None for name in (x, y)]
    elif len(record.horizontals) == 1:
        chosen = [record.horizontals[0], None]
    elif len(record.horizontals) == 2:
        first, second = record.horizontals
        eastward = [
            abs(np.sin(c.azimuth)) if c.azimuth is not None else 0.0 for c in (first, second)
        ]
        chosen = [second, first] if eastward[1] > eastward[0] else [first, second]
    else:
        raise InputError(
            msg(
                "{record}: say which channel acts along X, along Y or both, with --x and --y: "
                "{names}.",
                record=record.name,
                names=tuple(channel.name for channel in record.channels),
            )
        )
    if vertical := [channel.name for channel in chosen if channel and channel.vertical]:
        raise InputError(
            msg('{record}: channel "{name}" is vertical.', record=record.name, name=vertical[0])
        )
    columns = np.column_stack(
        [c.accelerations * scale if c else np.zeros(record.samples) for c in chosen]
    )
    if columns[0].any():
        columns = np.vstack([np.zeros(2), columns])
    along_x, along_y = (channel.name if channel else None for channel in chosen)
    return Shaking(record.name, scale, (along_x, along_y), columns, record.dt, record.synthetic)


def analyse_nonlinear(
    elastic: ElasticModel,
    *,
    pushover: bool,
    shakings: Sequence[Shaking],
    records: Sequence[Record],
    workers: int | None,
) -> Nonlinear:
    model, members = nonlinear_model(elastic), Members(elastic)
    structure = model.structure
    # This refuses, once and before any worker starts, a frame that cannot stand.
    standing = State(structure)
    jobs: dict[str, Callable[[], Pushover | History]] = {}
    for axis in (0, 1) if pushover else ():
        pattern = load_pattern(elastic, axis)
        for sign, sense in zip("+−", SENSES, strict=True):
            jobs[sign + "XY"[axis]] = partial(push, structure, members, axis, pattern, sense)
    for number, shaking in enumerate(shakings):
        run = partial(
            shake,
            structure,
            members,
            shaking,
            substeps_for(elastic, shaking.dt),
            curves=number < _MOST_CURVES,
        )
        jobs[f"{number + 1}: {shaking.name} × {shaking.scale:g}"] = run
    # Starting workers takes longer than the pushovers and a record.
    results = batch(
        call, jobs.values(), workers=workers if workers is not None or shakings[1:] else 1
    )
    values = [result.value for result in results]

    warnings = [*model.warnings, *(warning for record in records for warning in record.warnings)]
    if yielded := int((standing.ratios()[0] > 1).sum()):
        warnings.append(msg("Gravity alone yields {count} hinges.", count=yielded))
    warnings += (
        msg("No record acts along {axis}, so the histories say nothing of it.", axis=name)
        for axis, name in enumerate("XY")
        if shakings and not any(shaking.channels[axis] for shaking in shakings)
    )
    warnings += pattern_warnings(elastic) if pushover else ()
    pushed = [value for value in values if isinstance(value, Pushover)]
    histories = tuple(value for value in values if isinstance(value, History))
    # A direction whose run broke in either sense has no known worse one, and is left out.
    both = ([run for run in pushed if run.direction == axis] for axis in AXES)
    pairs = [worse_first(*runs) for runs in both if len(runs) == 2]
    return Nonlinear(
        tuple(worse for worse, _ in pairs),
        histories,
        tuple(Failure(name, r.error) for name, r in zip(jobs, results, strict=True) if r.error),
        model.sections,
        tuple(warnings),
        model.assumptions,
        tuple(file for record in records for file in record.files),
        tuple(other for _, other in pairs),
        tuple(_doubts(elastic.building, pushed, histories)),
    )


def _doubts(
    building: Building, pushovers: Sequence[Pushover], histories: Sequence[History]
) -> Iterator[Doubt]:
    runs: dict[Check, Sequence[Pushover | History]] = {"pushover": pushovers, "history": histories}
    for check in (check for check in runs if runs[check]):
        yield from confinement_doubts(building, check)
        yield from wall_steel_doubts(building, check)
        yield from damage_doubts(building, check)
        yield from lean_doubts(building, check, hypot(*building.nonlinear.tilt))
        yield from assumed_steel_doubts(building, check)
        if walls := dict.fromkeys(wall for run in runs[check] for wall in run.doubtful_walls):
            result = msg("these walls fail in shear: {names}.", names=some(walls, 4))
            yield wall_rule_doubt(check, result)


def pattern_warnings(elastic: ElasticModel) -> Iterator[Message]:
    for axis, name in enumerate("XY"):
        if (share := float(elastic.modes.mass_ratios[:, axis].max())) < 0.7:
            yield msg(
                "In {axis} the main mode has only {share} % of the mass, so a pushover says "
                "little.",
                axis=name,
                share=round(100 * share),
            )
