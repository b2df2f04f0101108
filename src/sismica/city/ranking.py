"""Which buildings need attention first. After Ordaz Miranda (2023), who orders them by class."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple, get_args

import numpy as np

from sismica.batch import JobResult
from sismica.building.risk import LossTable
from sismica.city import neighbours, portfolio
from sismica.city.archetype import ARCHETYPE, design_zone
from sismica.city.entries import Entry
from sismica.city.ratings import FOR_A_TYPE, Rated, Reader, ratings, vulnerabilities
from sismica.city.results import Governing, Inventory, Listed, Outcome
from sismica.city.screen import CALIBRATION, OURS, Screen, group_of
from sismica.language import Message, msg
from sismica.methods.risk.calibration import DAMAGE_STATES
from sismica.methods.risk.reach import beyond_hazard
from sismica.methods.risk.vulnerability import Tabulated, Vulnerability
from sismica.methods.soft_storey.scores import Category
from sismica.modelling.probable import PRACTICE, code_of_year
from sismica.psha.site import HazardModel
from sismica.trace import Assumption

ORDER = Assumption(
    "choice",
    msg(
        "Within a class, buildings with drawings come first, then those on assumed steel, those "
        "only screened, and soft storeys that lack data. Each group goes by its rating, which is "
        "an "
        "index and no probability. A row without drawings takes the worse of its screen and its "
        "rating."
    ),
    "",
)
CATEGORIES: tuple[Category, ...] = ("intense", "moderate", "light")
_OUTCOMES = get_args(Outcome)
_NOT_SOFT = msg("It is declared to have no soft storey.")
_PESSIMISTIC = msg(
    "Losses of assumed frames may be far too high: they have the least steel of their code. Use "
    "them to compare buildings, and not to price them."
)
_MIXED = msg("Its file chooses a profile or variants, so it cannot be ranked with the others.")


@dataclass(frozen=True, slots=True, eq=False)
class Choices:
    screen: Screen | None = None
    rate: bool = True
    loss: bool = True
    functions: Mapping[str, LossTable] = field(default_factory=dict)  # by taxonomy
    model: HazardModel = field(default_factory=HazardModel)
    correlation: float = 0.2
    return_periods: tuple[float, ...] = (250.0, 475.0)


class _Standing(NamedTuple):
    outcome: Outcome
    category: Category | None = None
    screen: Category | None = None
    governing: Governing | None = None
    notes: tuple[Message, ...] = ()


@lru_cache(maxsize=1024)
def _lacks(keys: tuple[str, ...]) -> Message:
    return msg("It lacks {names}.", names=keys)


def _excluded(entry: Entry) -> _Standing | None:
    if entry.problems:
        return _Standing("bad-row", notes=entry.problems)
    if entry.building:
        own = entry.building.soft_storey
        mixed = own.profile != "recommended" or own.variants
        return _Standing("bad-row", notes=(_MIXED,)) if mixed else None
    if entry.structure:
        note = msg('The method is for concrete frames, and this is "{text}".', text=entry.structure)
        return _Standing("not-applicable", notes=(note,))
    return _Standing("not-applicable", notes=(_NOT_SOFT,)) if entry.soft is False else None


def _screened(entry: Entry, given: Screen | None) -> Category | None:
    if not (entry.soft and entry.storeys and entry.bays and entry.column):
        return None
    if given is None:
        if not (entry.year and (entry.zone or entry.site_period)):
            return None
        zone = design_zone(entry.zone, entry.site_period or 0)
        given = OURS[group_of(code_of_year(entry.year), zone)]
    return given.category(entry.storeys, min(entry.bays, entry.bays_y or entry.bays), entry.column)


def _standing(entry: Entry, given: Screen | None, result: JobResult[Rated] | None) -> _Standing:
    screen = _screened(entry, given)
    if result and result.error:
        # A frame that fails under its own weight is no lighter than one that can be rated.
        return _Standing("failed", "intense" if entry.soft else None, screen, None, (result.error,))
    if result and (found := result.value):
        if found.category is None and (entry.building or not screen):
            outcome: Outcome = "data-needed" if found.data_needed else "not-applicable"
            return _Standing(outcome, None, screen, None, found.notes)
        classes = (found.category, None if entry.building else screen)
        worst = next(each for each in CATEGORIES if each in classes)
        outcome = "data-needed" if found.data_needed else "assumed" if found.assumed else "rated"
        return _Standing(outcome, worst, screen, found.governing, found.notes)
    lacking = () if entry.building else entry.lacking(*FOR_A_TYPE)
    notes = (_lacks(lacking),) if lacking else ()
    if screen:
        return _Standing("screened", screen, screen, None, notes)
    return _Standing("data-needed", "intense" if entry.soft else None, notes=notes)


def _order(entry: Entry, standing: _Standing) -> tuple[object, ...]:
    found = standing.governing
    return (
        (*CATEGORIES, None).index(standing.category),
        _OUTCOMES.index(standing.outcome),
        (-found.rating, -found.unbounded, -found.demand_over_capacity) if found else (0,),
        entry.id,
        entry.line,
    )


def _functions(
    entries: Sequence[Entry], choices: Choices, read: Reader, workers: int | None
) -> tuple[dict[Entry, Vulnerability], dict[Entry, Message]]:
    """Of each entry that has a value: its function, or else why it has none."""
    tabulated = {name: Tabulated(table) for name, table in choices.functions.items()}
    found: dict[Entry, Vulnerability] = {}
    reasons, derived = {}, []
    model = choices.model
    soil = () if model.site_effect or model.sources or model.route == "rock" else ("site_period",)
    for entry in (each for each in entries if each.value and not each.problems):
        if lacking := entry.lacking("longitude", *soil):
            reasons[entry] = _lacks(lacking)
        elif entry.taxonomy and tabulated:
            if entry.taxonomy in tabulated:
                found[entry] = tabulated[entry.taxonomy]
            else:
                reasons[entry] = msg('No function is named "{name}".', name=entry.taxonomy)
        elif entry.building or not (entry.structure or entry.lacking(*FOR_A_TYPE)):
            derived.append(entry)
        else:
            reasons[entry] = msg("It needs a whole description of a frame, or --vulnerability.")
    for entry, result in vulnerabilities(derived, read, workers).items():
        if result.value:
            found[entry] = result.value
        elif result.error:
            reasons[entry] = result.error
    return found, reasons


def evaluate(
    name: str, entries: Sequence[Entry], choices: Choices, read: Reader, workers: int | None
) -> Inventory:
    excluded = {entry: _excluded(entry) for entry in entries}
    wanted = (
        entry
        for entry in entries
        if not excluded[entry]
        and (entry.building or (choices.rate and not entry.lacking(*FOR_A_TYPE)))
    )
    rated = ratings(wanted, read, workers)
    standings = {e: excluded[e] or _standing(e, choices.screen, rated.get(e)) for e in entries}
    around = neighbours.find(entries)
    functions, reasons = _functions(entries, choices, read, workers) if choices.loss else ({}, {})
    total, annual, site = portfolio.evaluate(
        functions, choices.model, choices.correlation, choices.return_periods, workers
    )
    annual.update(reasons)
    # Rows are made in the file's order, since a large table is slow to read in any other.
    keys = [_order(entry, standings[entry]) for entry in entries]
    order = sorted(range(len(entries)), key=keys.__getitem__)
    listed = []
    for rank, entry in zip((np.argsort(order) + 1).tolist(), entries, strict=True):
        own, loss = standings[entry], annual.get(entry)
        why = (msg("No loss: {reason}", reason=loss),) if isinstance(loss, Message) else ()
        beside, corner = around.get(entry, (None, None))
        listed.append(
            Listed(
                id=entry.id,
                line=entry.line,
                rank=rank if own.category else None,
                outcome=own.outcome,
                category=own.category,
                screen=own.screen,
                governing=own.governing,
                longitude=entry.longitude,
                latitude=entry.latitude,
                year=entry.year,
                storeys=entry.storeys,
                zone=entry.zone,
                site_period=entry.site_period,
                neighbours=beside,
                corner=corner,
                value=entry.value,
                annual_loss=loss if isinstance(loss, float) else None,
                notes=own.notes + entry.notes + why,
                footprint=entry.footprint,
            )
        )
    derived = any(not isinstance(each, Tabulated) for each in functions.values())
    assumed = derived or any(not entry.building for entry in rated)
    used = {
        ORDER: True,
        CALIBRATION: not choices.screen and any(each.screen for each in listed),
        ARCHETYPE: assumed,
        PRACTICE: assumed,
        neighbours.ADJACENT: bool(around),
        DAMAGE_STATES: derived,
        portfolio.CORRELATION: bool(total),
    }
    assumptions = (*(each for each in used if used[each]), *(site.assumptions if site else ()))
    warnings = list(site.warnings if site else ())
    warnings += beyond_hazard(total.correlated[0].probable_maximum if total else ())
    if any(not (e.building or isinstance(each, Tabulated)) for e, each in functions.items()):
        warnings.append(_PESSIMISTIC)
    if repeated := len(entries) - len({entry.id for entry in entries}):
        warnings.append(
            msg("Rows that repeat another's name: {count}. Each counts apart.", count=repeated)
        )
    if choices.loss and annual and (left := sum(each.annual_loss is None for each in listed)):
        warnings.append(
            msg(
                "Rows left out of the loss: {count}, with a known value of {value}. Their notes "
                "say "
                "why, unless they have no value.",
                count=left,
                value=f"{sum(e.value or 0 for e in listed if e.annual_loss is None):,.0f}",
            )
        )
    return Inventory(
        name, tuple(listed[index] for index in order), total, tuple(warnings), assumptions
    )
