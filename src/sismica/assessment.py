"""Everything that applies to one building."""

from dataclasses import dataclass, replace
from functools import partial

from sismica.building.model import Building
from sismica.building.risk import OF_ONE_STATE, RiskSettings
from sismica.building.settings import Site
from sismica.errors import AnalysisError, InputError, located
from sismica.language import Message
from sismica.methods.masonry import verdict as walls
from sismica.methods.masonry.house import has_bearing_masonry
from sismica.methods.pounding import verdict as neighbours
from sismica.methods.pounding.results import Pounding
from sismica.methods.risk import verdict as losses
from sismica.methods.risk.results import Risk
from sismica.methods.risk.state import State
from sismica.methods.soft_storey.verdict import SoftStorey, evaluate
from sismica.modelling.analysis import Analysis, analyse
from sismica.modelling.scope import Done, not_checked
from sismica.psha.site import HazardModel, SiteHazard, site_hazard
from sismica.unused import ListsUnused


@dataclass(frozen=True, slots=True)
class Omission:
    """A method that concerns the building, but could not run."""

    method: str
    reasons: tuple[Message, ...]


@dataclass(frozen=True, slots=True, eq=False)
class Assessment(ListsUnused):
    name: str
    soft_storey: SoftStorey
    analysis: Analysis
    masonry: walls.MasonryEvaluation | None = None
    omitted: tuple[Omission, ...] = ()
    pounding: tuple[Pounding, ...] = ()  # with each neighbour that it names
    risk: Risk | None = None  # if its file has that table
    not_checked: tuple[Message, ...] = ()


def assess(building: Building) -> Assessment:
    found, omitted = None, []
    if has_bearing_masonry(building):
        try:
            found = masonry(building)
        except InputError as error:
            omitted.append(Omission("masonry", error.problems))
    try:
        analysis = analyse(building)
    except InputError as error:
        # A slip in the walls may be what left the frame a mechanism, and its message names them.
        raise InputError(*(r for each in omitted for r in each.reasons), *error.problems) from None
    pairs = []
    for count, neighbour in enumerate(building.neighbours, 1):
        with located(f"neighbours[{count}]"):
            pairs.append(
                neighbours.evaluate(building, neighbour, building.records, building.pounding)
            )
    exposed = None
    if building.risk:
        try:
            exposed = risk(building, building.risk, hazard_at(building.site, building.hazard))
        except (InputError, AnalysisError) as error:
            omitted.append(Omission("risk", error.problems))
    rated = evaluate(analysis)
    ran: dict[Done, object] = {
        "masonry": found and found.outcome != "not-applicable",
        "pounding": pairs,
        "nonlinear": exposed and any(d.oscillator.sense for d in exposed.loss.directions),
    }
    gaps = not_checked(building, *rated.done, *(name for name in ran if ran[name]))
    return Assessment(
        building.name, rated, analysis, found, tuple(omitted), tuple(pairs), exposed, gaps
    )


def hazard_at(site: Site, model: HazardModel) -> SiteHazard:
    return site_hazard(model, site.longitude, site.latitude, site.period)


def risk(
    building: Building | None,
    settings: RiskSettings,
    hazard: SiteHazard,
    *,
    dynamic: bool = False,
    workers: int | None = None,
) -> Risk:
    """Of the building and of the retrofit that it names. The dynamic route is the original's."""
    at_the_site = partial(losses.annual_loss, hazard)
    original, other, retrofitted = (
        State(building.name if building else "", building, settings, at_the_site),
        building and building.retrofit,
        None,
    )
    if other:
        own = other.risk or RiskSettings()
        kept = {key: getattr(own, key) for key in OF_ONE_STATE}
        retrofitted = State(other.name, other, replace(settings, **kept), at_the_site)
    found = losses.evaluate(original, retrofitted, other.cost if other else None, hazard)
    if not dynamic:
        return found
    from sismica.methods.risk.dynamic import with_dynamic  # it loads Numba

    rating = soft_storey(building).rating if building and building.site.spectrum else None
    return with_dynamic(found, original, settings.records, rating, workers)


def soft_storey(building: Building) -> SoftStorey:
    return evaluate(analyse(building))


def masonry(building: Building) -> walls.MasonryEvaluation:
    return walls.evaluate(building)
