"""What an inventory's table says of one building."""

from dataclasses import dataclass
from typing import Literal

from shapely import Geometry

from sismica.building.model import Building
from sismica.building.settings import Zone
from sismica.errors import at
from sismica.language import Message

# Whether a structure is a concrete frame. A doubtful one is only akin to it, or not understood.
Frame = Literal["yes", "doubtful", "no"]


@dataclass(slots=True, eq=False)
class Entry:
    """Its reader fills it in. None is a value not given."""

    id: str
    line: int
    unread: tuple[tuple[str, Message], ...] = ()  # the key of each cell left unknown, and why
    spoilt: Message | None = None  # why its cells cannot be matched to their titles
    notes: tuple[Message, ...] = ()
    longitude: float | None = None
    latitude: float | None = None
    footprint: Geometry | None = None  # in degrees
    year: int | None = None
    storeys: int | None = None
    bays: int | None = None
    bays_y: int | None = None
    bay: float | None = None
    column: float | None = None
    ground_height: float | None = None
    storey_height: float | None = None
    soft: bool | None = None
    structure: str | None = None  # as it was typed
    frame: Frame = "yes"
    value: float | None = None
    number: float | None = None  # of buildings that share the value
    taxonomy: str | None = None
    zone: Zone | None = None
    site_period: float | None = None
    building: Building | None = None

    @property
    def problems(self) -> tuple[Message, ...]:
        return (self.spoilt,) if self.spoilt else tuple(at(*each) for each in self.unread)

    @property
    def may_be_soft(self) -> bool:
        """An answer that was not understood is not taken for a no."""
        return bool(self.soft) or any(key == "soft" for key, _ in self.unread)

    def lacking(self, *keys: str) -> tuple[str, ...]:
        return tuple(key for key in keys if getattr(self, key) is None)
