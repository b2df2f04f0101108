"""The second route: collapse fragility and losses from incremental dynamic analysis."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from operator import call
from typing import Literal

import numpy as np
from scipy.special import ndtr

from sismica.arrays import Floats
from sismica.batch import batch
from sismica.building.risk import LossTable
from sismica.errors import AnalysisError, InputError, at
from sismica.language import Message, msg
from sismica.methods.risk.calibration import thresholds
from sismica.methods.risk.incremental import Subject, capacity_under
from sismica.methods.risk.reach import dynamic_reach_warnings
from sismica.methods.risk.results import Dynamic, DynamicLevel, RecordCapacity, Risk
from sismica.methods.risk.state import State
from sismica.methods.risk.verdict import annual_loss
from sismica.methods.risk.vulnerability import Tabulated
from sismica.modelling.nonlinear_analysis import Failure, shaking_of
from sismica.modelling.response import Members, Shaking, substeps_for
from sismica.motion.record import Record
from sismica.trace import Assumption
from sismica.units import ACCELERATION, Quantity

INCREMENTS = Assumption(
    "choice",
    msg(
        "Each record grows by half until the building collapses, which is then found within 5 %. "
        "The fragility is lognormal, with the records' scatter alone. A run's loss runs straight "
        "between the damage states of its roof displacement, from none at half the first, and a "
        "collapse loses all."
    ),
    "risk.records, damage_losses",
)
PARK_ANG = Assumption(
    "recalled",
    msg(
        "The Park-Ang index is the whole building's, in its worse direction, with the pushover's "
        "capacity and β = 0.05 unless given."
    ),
    "risk.park_ang_beta",
)
_FEWEST, _ENOUGH = 3, 11  # records


def with_dynamic(
    risk: Risk, state: State, records: Sequence[Record], rating: float | None, workers: int | None
) -> Risk:
    if state.building is None or state.tabulated or len(records) < _FEWEST:
        raise InputError(
            msg(
                "The dynamic analysis needs a building with no vulnerability typed in, and three "
                "records or more."
            )
        )
    elastic, settings, oscillators = (
        state.elastic,
        state.settings,
        [each for each, _ in state.oscillators],
    )
    periods = [float(elastic.modes.periods[elastic.modes.dominant(axis)]) for axis in (0, 1)]
    soft = int(np.argmax(periods))
    shaken = risk.site.curve(periods[soft])  # it refuses a period off its table, before the runs
    subject = Subject(
        state.hinged.structure,
        Members(elastic),
        np.array(elastic.frame.heights),
        periods[soft],
        0.3 * min(each.yield_sa for each in oscillators),
        tuple(each.ultimate_displacement for each in oscillators),
        tuple(each.yield_shear for each in oscillators),
        tuple(thresholds(*each, settings) for each in state.oscillators),
        settings.damage_losses,
        settings.combination,
        settings.park_ang_beta,
    )
    shakings = [_oriented(record, soft) for record in records]
    results = batch(
        call,
        [
            partial(capacity_under, subject, each, substeps_for(elastic, each.dt))
            for each in shakings
        ],
        workers=workers,
    )
    failures = [
        Failure(each.name, r.error) for each, r in zip(shakings, results, strict=True) if r.error
    ]
    found, usable = [r.value for r in results if r.value], []
    for each in found:
        if lost := [run for run in each.runs if run.outcome == "not-converged"]:
            failures.append(
                Failure(
                    each.record,
                    msg(
                        "It did not converge at {sa}, and is left out.",
                        sa=Quantity(lost[0].sa, ACCELERATION),
                    ),
                )
            )
        else:
            usable.append(each)
    if sum(each.collapse_sa is not None for each in usable) < _FEWEST:
        raise AnalysisError(
            msg("Fewer than three records reached a collapse, so there is no fragility."),
            *(at(f.run, f.reason) for f in failures),
        )

    median, dispersion = _fragility(usable)
    motions = risk.site.motions([subject.period])
    rate = float(
        motions.rates
        @ ndtr((motions.logs[0] - np.log(median)) / np.hypot(motions.sigmas[0], dispersion))
    )
    table = _vulnerability(usable, subject.period)
    levels = tuple(
        _level(years, sa, float(ndtr(np.log(sa / median) / dispersion)), usable)
        for years in settings.return_periods
        if (sa := shaken.level(1 / years))
    )
    loss, design = annual_loss(risk.site, Tabulated(table)), shaken.level(1 / 250)
    chance = float(ndtr(np.log(design / median) / dispersion)) if design else None
    dynamic = Dynamic(
        subject.period,
        tuple(found),
        median,
        dispersion,
        rate,
        loss,
        levels,
        table,
        rating,
        tuple(_disagreements(risk.loss.annual_loss, loss, rating, chance)),
        tuple(failures),
    )
    warnings = (*risk.warnings, *state.warnings, *_cautions(records, len(usable), "XY"[soft]))
    warnings += tuple(dynamic_reach_warnings(shaken, median, settings.return_periods))
    return replace(
        risk,
        dynamic=dynamic,
        warnings=tuple(dict.fromkeys(warnings)),
        assumptions=tuple(
            dict.fromkeys((*risk.assumptions, *state.assumptions, INCREMENTS, PARK_ANG))
        ),
        files=(*risk.files, *(file for record in records for file in record.files)),
    )


def _oriented(record: Record, soft: int) -> Shaking:
    """A lone channel acts along the softer direction."""
    if len(record.horizontals) not in (1, 2):
        raise InputError(
            msg(
                "{record} needs one or two horizontal channels. Say which is vertical with "
                "--names.",
                record=record.name,
            )
        )
    lone = soft and len(record.horizontals) == 1
    return shaking_of(record, y=record.horizontals[0].name) if lone else shaking_of(record)


def _fragility(records: Sequence[RecordCapacity]) -> tuple[float, float]:
    """By maximum likelihood. A record that never brought it down still counts, as a bound."""
    logs = np.log([each.collapse_sa for each in records if each.collapse_sa])
    mean, deviation = logs.mean(), logs.std()
    if standing := [np.log(each.runs[-1].sa) for each in records if not each.collapse_sa]:
        from scipy.stats import CensoredData, norm

        mean, deviation = norm.fit(CensoredData(logs, right=standing))
    return float(np.exp(mean)), max(float(deviation), 1e-6)


def _along(record: RecordCapacity, key: str, levels: Floats, collapsed: float) -> Floats:
    stood = [run for run in record.runs if run.outcome == "finished"]
    values = np.interp(
        levels, [0, *(run.sa for run in stood)], [0, *(getattr(run, key) for run in stood)]
    )
    return np.where(levels >= (record.collapse_sa or np.inf), collapsed, values)


def _vulnerability(records: Sequence[RecordCapacity], period: float) -> LossTable:
    levels = np.geomspace(
        min(r.runs[0].sa for r in records) / 2, max(r.runs[-1].sa for r in records), 80
    )
    losses = np.array([_along(each, "loss", levels, 1.0) for each in records])
    means = losses.mean(axis=0)
    # Where each record loses all or nothing, the variance is at a bound that no Beta law reaches.
    return LossTable(
        "dynamic",
        period,
        levels,
        means,
        np.sqrt(np.minimum(losses.var(axis=0), 0.999 * means * (1 - means))),
    )


def _level(
    years: float, sa: float, chance: float, records: Sequence[RecordCapacity]
) -> DynamicLevel:
    index = float(
        np.median([_along(each, "park_ang", np.array([sa]), np.inf)[0] for each in records])
    )
    return DynamicLevel(years, sa, chance, index if index < np.inf else None, damage_class(index))


def damage_class(index: float) -> Literal["repairable", "beyond-repair", "collapse"]:
    return "repairable" if index < 0.4 else "beyond-repair" if index < 1 else "collapse"


def _disagreements(
    pushed: float, shaken: float, rating: float | None, chance: float | None
) -> Iterator[Message]:
    if max(pushed, shaken) > 2 * min(pushed, shaken):
        yield msg("The two routes disagree: their annual losses differ more than twofold.")
    if (
        rating is not None
        and chance is not None
        and np.digitize(rating, (0.3, 0.7)) != np.digitize(chance, (0.3, 0.7))
    ):
        yield msg(
            "The FEMA rating, {rating}, and the chance of collapse under the 250-year motion, "
            "{chance}, disagree: they fall in different classes.",
            rating=f"{rating:.2f}",
            chance=f"{chance:.2f}",
        )


def _cautions(records: Sequence[Record], count: int, axis: str) -> Iterator[Message]:
    yield from (warning for record in records for warning in record.warnings)
    if count < _ENOUGH:
        yield msg("A fragility from {count} records is rough. Use eleven or more.", count=count)
    if any(record.synthetic for record in records):
        yield msg(
            "Synthetic records scatter less than real ones, which lowers the rate of collapse."
        )
    if any(len(record.horizontals) == 1 for record in records):
        yield msg("A record of one channel acts along {axis} alone.", axis=axis)
