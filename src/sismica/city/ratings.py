"""The methods for one building, run once for each drawn building and each type of the rest."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, TypeVar

from sismica.assessment import soft_storey
from sismica.batch import JobResult, batch
from sismica.building.model import Building
from sismica.building.risk import RiskSettings
from sismica.city.archetype import USUAL_BAY, USUAL_HEIGHT, Archetype, design_zone
from sismica.city.entries import Entry
from sismica.city.results import Governing
from sismica.errors import InputError
from sismica.language import Message
from sismica.methods.risk.state import State
from sismica.methods.risk.vulnerability import Vulnerability
from sismica.methods.soft_storey.scores import Category
from sismica.methods.soft_storey.verdict import LAST_RCDF_YEAR
from sismica.modelling.probable import code_of_year

Reader = Callable[[dict[str, Any]], Building]  # of a building file's keys
_Value = TypeVar("_Value")

FOR_A_TYPE = ("soft", "year", "storeys", "bays", "column", "site_period")
_FIRM = 0.5  # s
_MOST_BAYS = 6  # more only repeat the inner columns, at a great cost


@dataclass(frozen=True, slots=True)
class Rated:
    category: Category | None
    governing: Governing | None
    data_needed: bool
    assumed: bool
    notes: tuple[Message, ...]


def archetype_of(entry: Entry) -> Archetype:
    if not (entry.year and entry.storeys and entry.bays and entry.column and entry.site_period):
        raise ValueError(entry.lacking(*FOR_A_TYPE))
    usual = entry.storey_height or USUAL_HEIGHT
    return Archetype(
        code_of_year(entry.year),
        entry.year <= LAST_RCDF_YEAR,
        design_zone(entry.zone, entry.site_period),
        entry.storeys,
        (min(entry.bays, _MOST_BAYS), min(entry.bays_y or entry.bays, _MOST_BAYS)),
        round(entry.column, 2),
        bool(entry.soft),
        round(entry.bay or USUAL_BAY, 2),
        (round(entry.ground_height or usual, 2), round(usual, 2)),
    )


def rate(read: Reader, subject: Building | tuple[Archetype, float]) -> Rated:
    if isinstance(subject, Building):
        building = subject
    else:
        building = read(subject[0].description())
        building = replace(building, site=replace(building.site, period=subject[1]))
    found, governing = soft_storey(building), None
    rated = [(each.governing, each) for each in found.directions if each.governing]
    if rated:
        rating, direction = max(rated, key=lambda pair: pair[0].severity)
        weak = direction.weak_storey.test
        governing = Governing(
            rating.rating,
            *rating.severity,
            direction.direction,
            rating.mechanism,
            rating.period,
            rating.strength_ratio,
            rating.worst_column.governs,
            weak.literal if weak else None,
            weak.lenient if weak else None,
        )
    reasons = tuple(dict.fromkeys(each.reason for each in found.directions if each.reason))
    return Rated(
        found.category,
        governing,
        any(each.outcome == "data-needed" for each in found.directions),
        any(getattr(each, "assumed", False) for each in building.sections.values()),
        reasons + (found.warnings if building is subject else ()),
    )


def _vulnerability(read: Reader, subject: Building | Archetype) -> Vulnerability:
    building = subject if isinstance(subject, Building) else read(subject.description())
    settings = building.risk or RiskSettings()
    state = State(building.name, building, settings)
    if reason := state.unconfined:
        raise InputError(reason)
    return state.vulnerability(settings)[0]


def _once_each(
    function: Callable[[Any], _Value],
    entries: Iterable[Entry],
    type_of: Callable[[Entry], Hashable],
    workers: int | None,
) -> dict[Entry, JobResult[_Value]]:
    keys = {each: id(each.building) if each.building else type_of(each) for each in entries}
    jobs = {key: entry.building or key for entry, key in keys.items()}
    results = dict(zip(jobs, batch(function, jobs.values(), workers=workers), strict=True))
    return {entry: results[key] for entry, key in keys.items()}


def ratings(
    entries: Iterable[Entry], read: Reader, workers: int | None
) -> dict[Entry, JobResult[Rated]]:
    def type_of(entry: Entry) -> Hashable:
        return archetype_of(entry), max(round(entry.site_period or 0, 1), _FIRM)

    return _once_each(partial(rate, read), entries, type_of, workers)


def vulnerabilities(
    entries: Iterable[Entry], read: Reader, workers: int | None
) -> dict[Entry, JobResult[Vulnerability]]:
    return _once_each(partial(_vulnerability, read), entries, archetype_of, workers)
