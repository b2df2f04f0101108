"""A building, described once for every method."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import accumulate
from math import hypot

from sismica.building.design import DesignSettings
from sismica.building.geometry import Grid
from sismica.building.risk import RiskSettings
from sismica.building.settings import (
    Declared,
    Foundation,
    Group,
    Inspection,
    MasonrySettings,
    Modelling,
    NonlinearSettings,
    PoundingSettings,
    Side,
    Site,
    SoftStoreySettings,
    SoilLayer,
    Supplied,
    System,
)
from sismica.building.storey import Storey
from sismica.language import Message
from sismica.members.sections import Section
from sismica.motion.record import Record
from sismica.psha.site import HazardModel
from sismica.trace import Assumption
from sismica.unused import Unused


@dataclass(frozen=True, slots=True, eq=False)
class Building:
    name: str
    grid: Grid
    sections: Mapping[str, Section]
    storeys: tuple[Storey, ...]  # from the ground up
    year: int | None = None
    group: Group = "B"
    site: Site = field(default_factory=Site)
    systems: tuple[System, System] = (System(), System())
    modelling: Modelling = field(default_factory=Modelling)
    nonlinear: NonlinearSettings = field(default_factory=NonlinearSettings)
    foundation: Foundation | None = None
    soft_storey: SoftStoreySettings = field(default_factory=SoftStoreySettings)
    masonry: MasonrySettings = field(default_factory=MasonrySettings)
    inspection: Inspection = field(default_factory=Inspection)
    soils: tuple[SoilLayer, ...] = ()  # the site's, and then others to compare
    neighbours: tuple["Neighbour", ...] = ()
    records: tuple[Record, ...] = ()  # for pounding
    pounding: PoundingSettings = field(default_factory=PoundingSettings)
    hazard: HazardModel = field(default_factory=HazardModel)
    risk: RiskSettings | None = None
    retrofit: "Building | None" = None  # the one that its file names
    cost: float | None = None  # of the retrofit that it is
    design: DesignSettings = field(default_factory=DesignSettings)
    supplied: Supplied = field(default_factory=Supplied)
    declared: Declared = field(default_factory=Declared)
    warnings: tuple[Message, ...] = ()
    assumptions: tuple[Assumption, ...] = ()  # the defaults that its file left in place
    files: tuple[str, ...] = ()  # what it was read from
    text: str = ""  # of the first of them
    keys: tuple[str, ...] = ()  # the dotted path of each key that its file holds
    unused: tuple[Unused, ...] = ()  # what its files hold that no calculation uses

    @property
    def levels(self) -> tuple[float, ...]:
        """The height of each floor above the base."""
        return tuple(accumulate(storey.height for storey in self.storeys))

    @property
    def height(self) -> float:
        return self.levels[-1]

    @property
    def lean(self) -> float | None:
        """The larger of the leans that the file gives, over the height; None if it gives none."""
        modelled = hypot(*self.nonlinear.tilt)
        if self.inspection.tilt is None:
            return modelled or None
        return max(self.inspection.tilt, modelled)

    def with_cautious_rules(self) -> "Building":
        return replace(self, modelling=replace(self.modelling, cautious_rules=True))


@dataclass(frozen=True, slots=True, eq=False)
class Neighbour:
    """It stands on the same ground, with its axes parallel to the building's."""

    building: Building
    side: Side = "+x"
    gap: float | None = None  # the least clear distance, if both were plumb
    offset: float = 0.0  # of its origin, along the property line
    same_lot: bool = False
