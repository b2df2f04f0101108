"""What an inventory's table says of one building."""

from dataclasses import dataclass

from shapely import Geometry

from sismica.building.model import Building
from sismica.building.settings import Zone
from sismica.language import Message


@dataclass(slots=True, eq=False)
class Entry:
    """Its reader fills it in. None is a value not given."""

    id: str
    line: int
    problems: tuple[Message, ...] = ()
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
    structure: str | None = None  # unless it is a concrete frame
    value: float | None = None
    number: float | None = None  # of buildings that share the value
    taxonomy: str | None = None
    zone: Zone | None = None
    site_period: float | None = None
    building: Building | None = None

    def lacking(self, *keys: str) -> tuple[str, ...]:
        return tuple(key for key in keys if getattr(self, key) is None)
