"""The outcomes that the methods share."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import inf
from typing import Literal

from sismica.building.geometry import AXES, Axis
from sismica.building.model import Building
from sismica.codes.regularity import SLACK
from sismica.language import Message, msg
from sismica.methods.masonry.house import Level, titled
from sismica.methods.masonry.panels import Panel
from sismica.trace import Calculation, Step
from sismica.units import RATIO

Outcome = Literal["passes", "fails", "not-applicable", "data-needed"]

CONFINED = msg("The masonry is confined")


@dataclass(frozen=True, slots=True)
class Requirement:
    """A condition for a method to apply. `met` is None if the file does not say."""

    text: Message
    met: bool | None
    value: float | None = None
    limit: float | None = None  # the most that it may be


def at_most(text: Message, value: float, limit: float) -> Requirement:
    return Requirement(text, bool(value <= limit + SLACK), float(value), limit)


def rigid_floors(building: Building) -> Requirement:
    rigid = all(storey.slab.rigid for storey in building.storeys)
    return Requirement(msg("The floors are rigid diaphragms"), rigid)


@dataclass(frozen=True, slots=True)
class StoreyCheck:
    """`capacity` leaves out the walls of 1 m or less, and gives the verdict.

    It takes all masonry as confined. So a storey with walls that are not known to be confined may
    fail, but it does not pass.
    """

    storey: str
    direction: Axis
    demand: float
    capacity: float
    capacity_all: float
    demand_over_capacity: float
    passes: bool
    working: Calculation
    outcome: Outcome = "data-needed"


def demand_over(demand: Step, capacity: Step) -> Step:
    ratio = demand / capacity if capacity.value > 0 else inf
    return Step("D/C", ratio, RATIO, msg("Demand over capacity"))


def storey_check(
    what: Message, level: Level, axis: int, demand: Step, capacity: Step, with_all: float
) -> StoreyCheck:
    ratio = demand_over(demand, capacity)
    working = Calculation(titled(what, level, axis), (demand, capacity, ratio), "building")
    outcome = outcome_by_ratio(ratio.value, level.panels)
    return StoreyCheck(
        level.name,
        AXES[axis],
        demand.value,
        capacity.value,
        with_all,
        ratio.value,
        outcome == "passes",
        working,
        outcome,
    )


def outcome_by_ratio(ratio: float, panels: Sequence[Panel]) -> Outcome:
    """Judge a demand over a capacity that takes masonry as confined and unknown steel as none."""
    if ratio > 1:
        lower_bound = any(panel.parts[0].lacks_shear_steel for panel in panels)
        return "data-needed" if lower_bound else "fails"
    return "data-needed" if any(panel.lacks_confinement for panel in panels) else "passes"


def all_pass(outcomes: Iterable[Outcome]) -> bool | None:
    """Return False if any check fails, and otherwise None if any lacks data."""
    found = set(outcomes)
    return False if "fails" in found else None if "data-needed" in found else True


def outcome_of(passes: bool | None, requirements: Iterable[Requirement] = ()) -> Outcome:
    """A requirement that is not known spoils a pass, but excuses no failure."""
    met = {requirement.met for requirement in requirements}
    if False in met:
        return "not-applicable"
    if passes is None or (passes and None in met):
        return "data-needed"
    return "passes" if passes else "fails"
