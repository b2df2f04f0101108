"""What an inventory finds."""

from dataclasses import dataclass, field
from typing import Literal

from shapely import Geometry

from sismica.building.geometry import Axis
from sismica.building.settings import Zone
from sismica.language import Message
from sismica.methods.risk.results import ExceedanceCurve, ProbableLoss, ScenarioLoss
from sismica.methods.soft_storey.scores import Category
from sismica.trace import INTERNAL, Assumption
from sismica.unused import ListsUnused

# In the order in which they follow each other within a class.
Outcome = Literal[
    "rated", "assumed", "screened", "data-needed", "failed", "not-applicable", "bad-row"
]


@dataclass(frozen=True, slots=True)
class Governing:
    """The mechanism behind a rating."""

    rating: float
    unbounded: float
    demand_over_capacity: float
    direction: Axis
    mechanism: int
    period: float
    strength_ratio: float
    component: str
    weak_literal: bool | None
    weak_lenient: bool | None


@dataclass(frozen=True, slots=True)
class Neighbour:
    id: str
    gap: float
    required_gap: float | None
    misaligned: bool | None


@dataclass(frozen=True, slots=True, eq=False)
class Listed:
    """One row. Its `category` is a verdict only if its `outcome` is "rated"."""

    id: str
    line: int
    rank: int | None
    outcome: Outcome
    category: Category | None
    screen: Category | None
    governing: Governing | None
    longitude: float | None
    latitude: float | None
    year: int | None
    storeys: int | None
    zone: Zone | None
    site_period: float | None
    neighbours: tuple[Neighbour, ...] | None  # None without a footprint
    corner: bool | None
    value: float | None
    annual_loss: float | None  # over the value
    notes: tuple[Message, ...]
    footprint: Geometry | None = field(metadata=INTERNAL)
    overlaps: int | None = None  # how many other rows share its ground; None without a footprint
    credible: bool | None = None  # whether its annual loss may be shown; None without one

    @property
    def tightest(self) -> Neighbour | None:
        """The one that lacks most of its gap, or else the nearest."""
        return min(self.neighbours or (), key=lambda n: n.gap - (n.required_gap or 0), default=None)

    @property
    def misaligned(self) -> bool | None:
        found = {each.misaligned for each in self.neighbours or ()}
        return True if True in found else False if found == {False} else None


@dataclass(frozen=True, slots=True, eq=False)
class Correlated:
    correlation: float
    probable_maximum: tuple[ProbableLoss, ...]
    scenarios: tuple[ScenarioLoss, ...]
    exceedance: ExceedanceCurve


@dataclass(frozen=True, slots=True, eq=False)
class PortfolioLoss:
    """Losses are over the `value` of the rows that have one."""

    rows: int
    value: float
    annual_loss: float
    correlated: tuple[Correlated, ...]  # as chosen, and then fully
    credible: bool = True  # whether its losses may be shown


@dataclass(frozen=True, slots=True, eq=False)
class Inventory(ListsUnused):
    name: str
    buildings: tuple[Listed, ...]
    portfolio: PortfolioLoss | None
    warnings: tuple[Message, ...]
    assumptions: tuple[Assumption, ...]
    files: tuple[str, ...] = field(default=(), metadata=INTERNAL)

    @property
    def complete(self) -> bool:
        return all(each.outcome != "failed" for each in self.buildings)
