"""Every analysis of a pair under records, as one batch."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import product
from operator import call

import numpy as np

from sismica.batch import batch
from sismica.building.geometry import Axis
from sismica.errors import AnalysisError, InputError
from sismica.language import Message, msg
from sismica.methods.pounding import links
from sismica.methods.pounding.contact import HERTZ, ORIGINAL_HERTZDAMP, is_hertzian, law_kind
from sismica.methods.pounding.pair import MATCH, Pair
from sismica.methods.pounding.results import EquivalentFrame, RecordRun, Series
from sismica.methods.pounding.rules import Both
from sismica.methods.pounding.runs import Ground, run_record
from sismica.methods.pounding.setup import Setup, Setups, first_period
from sismica.methods.pounding.study import factor_pairs, sweep
from sismica.modelling.nonlinear_analysis import Failure, shaking_of
from sismica.motion.record import Record
from sismica.trace import Assumption, assumptions_behind

PLANE = Assumption(
    "choice",
    msg(
        "Each building is a plane frame with the share of its mass that gives its first period. On "
        "soil, the frame has that share of the springs under a massless rigid base, and the "
        "effective damping in place of dashpots. Each frame is damped on its own, by 5 % unless "
        "given."
    ),
    "pounding.frames, base, nonlinear.damping",
)
_MOST_CURVES = 6  # records whose runs keep their curves, for the report
_ELASTIC_DRIFT = 0.015
_TWISTING = 0.1  # of the rotational mass, in the main mode


@dataclass(frozen=True, slots=True, eq=False)
class Histories:
    frames: tuple[EquivalentFrame, ...]
    runs: tuple[RecordRun, ...]
    forensic: tuple[RecordRun, ...]
    study: tuple[Series, ...]
    failures: tuple[Failure, ...]
    warnings: tuple[Message, ...]
    assumptions: tuple[Assumption, ...]


def ground_of(record: Record, direction: Axis) -> Ground:
    """Its only horizontal; or, of a pair, the more easterly along X and the other along Y."""
    if len(record.horizontals) not in (1, 2):
        raise InputError(
            msg(
                "{record}: choose the horizontal channel that acts towards the neighbour: {names}.",
                record=record.name,
                names=tuple(channel.name for channel in record.channels),
            )
        )
    shaking = shaking_of(record)
    axis = int(direction == "y" and len(record.horizontals) == 2)
    return Ground(
        record.name,
        shaking.channels[axis] or "",
        record.synthetic,
        shaking.accelerations[:, axis].copy(),
        record.dt,
    )


def run_histories(
    pair: Pair, records: Sequence[Record], *, forensic: bool, study: bool, workers: int | None
) -> Histories:
    meeting, settings, setups = pair.meeting, pair.settings, Setups(pair)
    grounds = [ground_of(record, meeting.direction) for record in records]
    main = setups.build(setups.base(settings.base), meeting.tilts, inelastic=settings.inelastic)
    used = [main]
    jobs: list[tuple[str, Callable[[], RecordRun | Series]]] = [
        (
            f"{ground.record} × {sense}",
            partial(run_record, main, ground, sense, meeting.gap, curves=number < _MOST_CURVES),
        )
        for number, ground in enumerate(grounds)
        for sense in (1, -1)
    ]
    ordinary, failures = len(jobs), []
    for base, tilts in product(setups.bases, _forensic_tilts(pair)) if forensic else ():
        used.append(setup := setups.build(base, tilts, inelastic=True))
        jobs += (
            (
                f"{ground.record}, {base}, {tilts}",
                partial(run_record, setup, ground, 1, meeting.gap, curves=ground is grounds[0]),
            )
            for ground in grounds
        )
    for base, factors in (
        product(setups.bases, factor_pairs(settings.study_factors)) if study else ()
    ):
        name = f"{base}, E × {factors[0]:g}, {factors[1]:g}"
        try:
            used.append(setup := setups.build(base, (0.0, 0.0), factors=factors))
        except (AnalysisError, InputError) as error:  # so soft that it buckles, for one
            failures.append(Failure(name, error.problems[0]))
            continue
        jobs += (
            (f"{ground.record}, {name}", partial(sweep, setup, factors, ground))
            for ground in grounds
        )
    # Starting workers takes longer than a few elastic runs.
    quick = len(jobs) <= 12 and not (forensic or settings.inelastic)
    results = batch(
        call, [job for _, job in jobs], workers=1 if workers is None and quick else workers
    )
    failures += (
        Failure(name, r.error) for (name, _), r in zip(jobs, results, strict=True) if r.error
    )
    runs, others = (
        tuple(r.value for r in part if isinstance(r.value, RecordRun))
        for part in (results[:ordinary], results[ordinary:])
    )

    soils = [each for setup in used for each in setup.interactions if each]
    hinged = setups.hinged if forensic or settings.inelastic else ()
    warnings = [*_warnings(pair, main, runs), *(w for each in records for w in each.warnings)]
    warnings += (w for each in soils for w in each.warnings)
    warnings += (w for each in hinged for w in each.warnings)
    if forensic and len(_forensic_tilts(pair)) == 1:
        warnings.append(
            msg(
                "Neither building leans, so the forensic runs are all plumb. See "
                "pounding.forensic_lean."
            )
        )
    kinds = {law_kind(settings, inelastic=setup.inelastic) for setup in used}
    assumptions = (
        *(PLANE, links.GEOMETRY, *assumptions_behind(link.working for link in pair.links)),
        *(
            [HERTZ]
            if any(map(is_hertzian, kinds))
            and not (settings.hertz_stiffness and settings.impact_speed)
            else []
        ),
        *([ORIGINAL_HERTZDAMP] if "hertzdamp-original" in kinds else []),
        *(a for each in soils for a in each.assumptions),
        *(a for each in hinged for a in each.assumptions),
        *(a for whole in pair.wholes for a in whole.assumptions),
    )
    return Histories(
        tuple(_frame(pair, main, index) for index in (0, 1)),
        runs,
        others,
        tuple(r.value for r in results if isinstance(r.value, Series)),
        tuple(failures),
        tuple(warnings),
        assumptions,
    )


def _forensic_tilts(pair: Pair) -> list[Both]:
    meeting, lean = pair.meeting, pair.settings.forensic_lean
    if meeting.gap is None:
        raise InputError(msg("The forensic runs need the gap between the buildings."))
    tilts = meeting.tilts
    if lean:
        own = meeting.facades[0].towards * lean / meeting.height
        meeting.refuse_overlap(tilts := (own, -own))
    return list(dict.fromkeys([(0.0, 0.0), tilts]))


def _frame(pair: Pair, setup: Setup, index: int) -> EquivalentFrame:
    frame, line = pair.frames[index], pair.lines[index]
    return EquivalentFrame(
        name=pair.meeting.buildings[index].name,
        # A building that pounds along Y was turned, and its X became −Y.
        line=line if line is None or pair.meeting.direction == "x" else 0.0 - line,
        share=frame.share,
        weight=setup.weights[index],
        periods=frame.periods,
        model_periods=frame.model_periods,
        period=first_period(setup.parts[index]),
        interaction=setup.interactions[index],
    )


def _warnings(pair: Pair, setup: Setup, runs: Sequence[RecordRun]) -> Iterator[Message]:
    for index, (frame, whole) in enumerate(zip(pair.frames, pair.wholes, strict=True)):
        name, modes = whole.building.name, whole.modes
        if frame.mismatch > MATCH:
            yield msg(
                "A period of the plane frame of {name} is {share} % off that of its 3D model.",
                name=name,
                share=round(100 * frame.mismatch),
            )
        if modes.mass_ratios[modes.dominant(0), 2] > _TWISTING:
            yield msg(
                "{name} twists as it sways. A plane frame misses that, and its corners need a "
                "wider gap than the records give here.",
                name=name,
            )
        if setup.interactions[1 - index] and not setup.interactions[index]:
            yield msg("{name} has no [foundation], so its base is fixed.", name=name)
        drifts = [
            max(each.buildings[index].drifts)
            for run in runs
            for each in (run.apart, run.together)
            if each
        ]
        if not setup.inelastic and (worst := float(np.max(drifts, initial=0))) > _ELASTIC_DRIFT:
            yield msg(
                "{name} reaches a drift of {drift}, at which a real frame would have yielded. Try "
                "inelastic frames.",
                name=name,
                drift=f"{worst:.3f}",
            )
    if any("wall" in link.parts for link in pair.links):
        yield msg(
            "A slab faces a wall between its floors. The wall is not checked out of its plane, "
            "where it may well break."
        )
