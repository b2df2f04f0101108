"""The loss of many buildings under the same events."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from sismica.batch import batch
from sismica.city.entries import Entry
from sismica.city.results import Correlated, PortfolioLoss
from sismica.errors import AnalysisError, InputError
from sismica.language import Message, msg
from sismica.methods.risk.credibility import is_credible
from sismica.methods.risk.loss import Losses, Portfolio, by_event
from sismica.methods.risk.results import ExceedanceCurve, ProbableLoss, ScenarioLoss
from sismica.methods.risk.verdict import LOSS_LEVELS
from sismica.methods.risk.vulnerability import Vulnerability
from sismica.psha import mexico_city
from sismica.psha.motions import Motions
from sismica.psha.site import FromSources, HazardModel
from sismica.psha.sources import REACH, Events, events_near, great_circle
from sismica.trace import Assumption

CORRELATION = Assumption(
    "recalled",
    msg(
        "The losses of any two buildings in one event have a correlation of 0.2 unless given, "
        "which "
        "is low for neighbours. Buildings within a cell of 0.05° share their distances to the "
        "sources, and each keeps its own soil."
    ),
    "--correlation",
)
_CELL = 0.05  # degrees
_GRAIN = 0.08  # in the logarithm of Sa
_IN_A_JOB = 600  # its work, in evaluations of a function
_TO_PREPARE = 15  # the work of a new function in a cell
_JOBS_AT_ONCE = 32  # each returns three arrays as long as the events

_Place = tuple[float, float]
_Soil = tuple[_Place, float | None]


@dataclass(frozen=True, slots=True, eq=False)
class _Alike:
    """Buildings of one function on one soil."""

    soil: _Soil
    values: list[float]
    counts: list[float]


@dataclass(frozen=True, slots=True, eq=False)
class _Job:
    centre: _Place
    groups: list[tuple[Vulnerability, list[_Alike]]]


@dataclass(frozen=True, slots=True, eq=False)
class _Region:
    model: HazardModel
    centre: _Place
    reach: float

    def events(self) -> Events:
        sources = self.model.sources or mexico_city.SOURCES
        return events_near(sources, *self.centre, self.model.cell, self.reach)


def _losses(region: _Region, job: _Job) -> tuple[Portfolio, list[float | Message]]:
    """Over the events and then the scenarios. Each set alike has its annual loss, or why not."""
    site = FromSources(region.model, job.centre, 0.5, region.events())
    extra = len(site.scenarios)
    whole = Portfolio(np.append(site.events.rate, np.zeros(extra)))
    annual: list[float | Message] = []
    for vulnerability, sets in job.groups:
        periods = vulnerability.periods
        try:
            felt, of_each = site.motions(periods).grouped(_GRAIN)
            named = site.scenario_motions(periods)
        except InputError as error:
            annual += [error.problems[0]] * len(sets)
            continue
        rates = np.append(felt.rates, np.zeros(extra))
        logs, sigmas = np.hstack([felt.logs, named.logs]), np.hstack([felt.sigmas, named.sigmas])
        own = Portfolio(rates)
        for alike in sets:
            try:
                ground = site.on_ground_of(*alike.soil)
                shifts = np.log([[ground.ratio(each) / site.ratio(each)] for each in periods])
            except InputError as error:
                annual.append(error.problems[0])
                continue
            losses = by_event(Motions(rates, logs + shifts, sigmas), vulnerability)
            own.add(alike.values, losses, alike.counts)
            annual.append(losses.annual)
        whole.join(own, np.append(of_each, len(felt.rates) + np.arange(extra)))
    return whole, annual


def _place(entry: Entry) -> _Place:
    assert entry.longitude is not None
    assert entry.latitude is not None
    return entry.longitude, entry.latitude


def _jobs(
    functions: Mapping[Entry, Vulnerability], model: HazardModel
) -> Iterator[tuple[_Job, list[list[Entry]]]]:
    cells: dict[_Place, dict[Vulnerability, dict[object, list[Entry]]]] = {}
    for entry, function in functions.items():
        x, y = _place(entry)
        soil = (round(x, 3), round(y, 3)) if model.site_effect else round(entry.site_period or 0, 2)
        cell = cells.setdefault((x // _CELL, y // _CELL), {})
        cell.setdefault(function, {}).setdefault(soil, []).append(entry)
    for cell in cells.values():
        places = [_place(e) for soils in cell.values() for own in soils.values() for e in own]
        x, y = np.mean(places, axis=0).tolist()
        job, members, work = _Job((x, y), []), list[list[Entry]](), 0
        for function, soils in cell.items():
            sets = [
                _Alike(
                    (_place(own[0]), own[0].site_period and round(own[0].site_period, 2)),
                    [each.value or 0 for each in own],
                    [max(each.number or 1, 1) for each in own],
                )
                for own in soils.values()
            ]
            job.groups.append((function, sets))
            members += soils.values()
            if (work := work + _TO_PREPARE + len(sets)) >= _IN_A_JOB:
                yield job, members
                job, members, work = _Job((x, y), []), [], 0
        if members:
            yield job, members


def require_sources(model: HazardModel) -> None:
    if model.stations or model.event_set:
        raise InputError(msg("A portfolio needs sources: one site's hazard cannot give its loss."))


def evaluate(
    functions: Mapping[Entry, Vulnerability],
    model: HazardModel,
    correlation: float,
    return_periods: Sequence[float],
    workers: int | None,
) -> tuple[PortfolioLoss | None, dict[Entry, float | Message], FromSources | None]:
    """With each entry's annual loss ratio, or why it has none; and the hazard at their middle."""
    annual: dict[Entry, float | Message] = {}
    if not model.sources:
        outside = msg("It lies outside the Valley of Mexico. Give --sources.")
        annual = {e: outside for e in functions if not mexico_city.in_the_valley(*_place(e))}
    if not (functions := {e: each for e, each in functions.items() if e not in annual}):
        return None, annual, None
    places = np.array([_place(entry) for entry in functions])
    # In the valley if any is, since its scenarios and its warnings are the portfolio's.
    inside = [place for place in map(_place, functions) if mexico_city.in_the_valley(*place)]
    among = np.array(inside) if inside else places
    x, y = among[np.linalg.norm(among - np.median(among, axis=0), axis=1).argmin()].tolist()
    centre = x, y
    reach = REACH + float(great_circle(places[:, 0], places[:, 1], *centre).max())
    events = _Region(model, centre, reach).events()
    site = FromSources(model, centre, 0.5, events)
    region = _Region(replace(model, scenarios=site.scenarios), centre, reach)
    whole = Portfolio(np.append(events.rate, np.zeros(len(site.scenarios))))
    jobs = list(_jobs(functions, model))
    for start in range(0, len(jobs), _JOBS_AT_ONCE):
        own = jobs[start : start + _JOBS_AT_ONCE]
        results = batch(partial(_losses, region), [job for job, _ in own], workers=workers)
        for (_, members), result in zip(own, results, strict=True):
            if result.value:
                whole.join(result.value[0])
            found = result.value[1] if result.value else [result.error or 0.0] * len(members)
            for entries, loss in zip(members, found, strict=True):
                annual.update(dict.fromkeys(entries, loss))
    if not whole.value:
        raise AnalysisError(*(each for each in annual.values() if isinstance(each, Message)))
    names = [each.name for each in site.scenarios]
    correlated = tuple(
        _correlated(whole.losses(each), each, return_periods, names)
        for each in dict.fromkeys((correlation, 1.0))
    )
    rows = sum(isinstance(each, float) for each in annual.values())
    ratio = whole.losses(1).annual
    return PortfolioLoss(rows, whole.value, ratio, correlated, is_credible(ratio)), annual, site


def _correlated(
    losses: Losses, correlation: float, return_periods: Sequence[float], scenarios: Sequence[str]
) -> Correlated:
    merged = losses.merged()
    return Correlated(
        correlation,
        tuple(
            ProbableLoss(
                years, merged.probable_maximum(years), bool(years * losses.rates.sum() <= 1)
            )
            for years in return_periods
        ),
        tuple(
            ScenarioLoss(name, float(losses.means[index]), float(losses.variances[index] ** 0.5))
            for index, name in enumerate(scenarios, -len(scenarios))
        ),
        ExceedanceCurve(LOSS_LEVELS, np.array([merged.exceedance(each) for each in LOSS_LEVELS])),
    )
