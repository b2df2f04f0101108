"""Which buildings need attention first. After Ordaz Miranda (2023), who orders them by class."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple, get_args

import numpy as np

from sismica.batch import JobResult
from sismica.building.risk import LossTable
from sismica.city import neighbours, portfolio, warnings
from sismica.city.archetype import ARCHETYPE, design_zone
from sismica.city.entries import Entry
from sismica.city.mixture import Mixture
from sismica.city.ratings import FOR_A_TYPE, Rated, Reader, ratings, vulnerabilities
from sismica.city.results import Governing, Inventory, Listed, Outcome
from sismica.city.screen import CALIBRATION, OURS, Screen, group_of
from sismica.language import Message, msg
from sismica.methods.risk.calibration import DAMAGE_STATES
from sismica.methods.risk.credibility import WHY_NOT_CREDIBLE, is_credible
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
_NOT_CLEARED = msg("It would not be intense as a plain frame, but is presumed so until inspected.")
_INCREDIBLE = msg("Its loss is not credible. {reason}", reason=WHY_NOT_CREDIBLE)
_GIVEN = (Tabulated, Mixture)  # the functions that come from the user's file

Weights = Mapping[str, Sequence[tuple[str, float]]]  # each taxonomy's functions, with their weights


@dataclass(frozen=True, slots=True, eq=False)
class Choices:
    screen: Screen | None = None
    rate: bool = True
    loss: bool = True
    functions: Mapping[str, LossTable] = field(default_factory=dict)  # by name
    model: HazardModel = field(default_factory=HazardModel)
    correlation: float = 0.2
    return_periods: tuple[float, ...] = (250.0, 475.0)
    weights: Weights = field(default_factory=dict)

    def parts_of(self, taxonomy: str) -> Sequence[tuple[str, float]]:
        """A taxonomy without weights takes the function of its own name."""
        return self.weights.get(taxonomy, [(taxonomy, 1.0)])


class Work(NamedTuple):
    """What was calculated for at least one row, and so which inputs had an effect."""

    screen: bool
    frames: bool  # an assumed frame was rated or pushed
    gaps: bool
    loss: bool
    given_functions: bool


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
    if entry.spoilt:
        return _Standing("bad-row", "intense" if entry.soft else None)
    if entry.building:
        own = entry.building.soft_storey
        mixed = own.profile != "recommended" or own.variants
        return _Standing("bad-row", notes=(_MIXED,)) if mixed else None
    if entry.frame == "no":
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
    found = _as_a_frame(entry, given, result)
    if entry.frame == "doubtful" and entry.soft and found.category != "intense":
        notes = (*found.notes, _NOT_CLEARED)
        return found._replace(outcome="data-needed", category="intense", notes=notes)
    return found


def _as_a_frame(entry: Entry, given: Screen | None, result: JobResult[Rated] | None) -> _Standing:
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
    return _Standing("data-needed", "intense" if entry.may_be_soft else None, notes=notes)


def _order(entry: Entry, standing: _Standing) -> tuple[object, ...]:
    found = standing.governing
    return (
        (*CATEGORIES, None).index(standing.category),
        _OUTCOMES.index(standing.outcome),
        (-found.rating, -found.unbounded, -found.demand_over_capacity) if found else (0,),
        entry.id,
        entry.line,
    )


def _given_function(
    parts: Sequence[tuple[str, float]], tabulated: Mapping[str, Tabulated]
) -> Vulnerability | Message:
    if missing := [name for name, _ in parts if name not in tabulated]:
        return msg('No function is named "{name}".', name=missing[0])
    if len(parts) == 1:
        return tabulated[parts[0][0]]
    return Mixture([(tabulated[name], weight) for name, weight in parts])


def _unmatched(entries: Sequence[Entry], choices: Choices) -> list[str]:
    """Return the taxonomies for which the user's functions do not provide."""
    taxonomies = dict.fromkeys(e.taxonomy for e in entries if e.taxonomy and choices.functions)
    return [
        taxonomy
        for taxonomy in taxonomies
        if any(name not in choices.functions for name, _ in choices.parts_of(taxonomy))
    ]


def _remarks(
    entry: Entry, beside: neighbours.Surroundings | None, loss: float | Message | None
) -> Iterator[Message]:
    if entry.spoilt:
        yield entry.spoilt
    for key, problem in entry.unread:
        yield msg("Its {key} counts as unknown: {problem}", key=key, problem=problem)
    if entry.frame == "doubtful" and entry.soft is not False:
        yield msg(
            'Its structure, "{text}", is no plain concrete frame, or was not understood. It is '
            "ranked as one.",
            text=entry.structure,
        )
    yield from entry.notes
    if beside and beside.overlaps:
        names: object = beside.overlapping
        if more := beside.overlaps - len(beside.overlapping):
            names = msg("{items} and {count} more", items=names, count=more)
        yield msg("Its outline overlaps that of {names}.", names=names)
    if isinstance(loss, Message):
        yield msg("No loss: {reason}", reason=loss)
    elif loss is not None and not is_credible(loss):
        yield _INCREDIBLE


def _functions(
    entries: Sequence[Entry], choices: Choices, read: Reader, workers: int | None
) -> tuple[dict[Entry, Vulnerability], dict[Entry, Message]]:
    """Of each entry that has a value: its function, or else why it has none."""
    tabulated = {name: Tabulated(table) for name, table in choices.functions.items()}
    taxonomies = {entry.taxonomy for entry in entries if entry.taxonomy and tabulated}
    given = {name: _given_function(choices.parts_of(name), tabulated) for name in taxonomies}
    found: dict[Entry, Vulnerability] = {}
    reasons, derived = {}, []
    model = choices.model
    soil = () if model.site_effect or model.sources or model.route == "rock" else ("site_period",)
    for entry in (each for each in entries if each.value):
        if lacking := entry.lacking("longitude", *soil):
            reasons[entry] = _lacks(lacking)
        elif entry.taxonomy and tabulated:
            if isinstance(function := given[entry.taxonomy], Message):
                reasons[entry] = function
            else:
                found[entry] = function
        elif entry.building or (entry.frame == "yes" and not entry.lacking(*FOR_A_TYPE)):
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
) -> tuple[Inventory, Work]:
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
        beside = around.get(entry)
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
                neighbours=beside.neighbours if beside else None,
                corner=beside.corner if beside else None,
                value=entry.value,
                annual_loss=loss if isinstance(loss, float) else None,
                notes=(*own.notes, *_remarks(entry, beside, loss)),
                footprint=entry.footprint,
                overlaps=beside.overlaps if beside else None,
                credible=is_credible(loss) if isinstance(loss, float) else None,
            )
        )
    derived = [entry for entry, each in functions.items() if not isinstance(each, _GIVEN)]
    assumed = any(not entry.building for entry in (*rated, *derived))
    used = {
        ORDER: True,
        CALIBRATION: not choices.screen and any(each.screen for each in listed),
        ARCHETYPE: assumed,
        PRACTICE: assumed or bool(derived),
        neighbours.ADJACENT: bool(around),
        neighbours.OVERLAPPING: any(each.overlaps for each in listed),
        DAMAGE_STATES: bool(derived),
        portfolio.CORRELATION: bool(total),
    }
    assumptions = (*(each for each in used if used[each]), *(site.assumptions if site else ()))
    cautions = (
        *(site.warnings if site else ()),
        *beyond_hazard(total.correlated[0].probable_maximum if total else ()),
        *([_PESSIMISTIC] if any(not entry.building for entry in derived) else ()),
        *warnings.of_functions(functions.values()),
        *warnings.of_rows(entries, listed),
        *(warnings.of_losses(listed, _unmatched(entries, choices)) if annual else ()),
    )
    work = Work(
        screen=any(each.screen for each in listed),
        frames=assumed,
        gaps=any(each.neighbours for each in listed),
        loss=bool(total),
        given_functions=bool(choices.functions) and any(entry.taxonomy for entry in functions),
    )
    return Inventory(name, tuple(listed[i] for i in order), total, cautions, assumptions), work
