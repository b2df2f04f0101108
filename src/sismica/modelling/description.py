"""What a building's file amounts to, once its model is known to stand."""

from dataclasses import dataclass, field

from sismica.building.model import Building
from sismica.building.weights import FloorWeight
from sismica.language import Message
from sismica.modelling.elastic import elastic_model
from sismica.trace import INTERNAL
from sismica.unused import ListsUnused


@dataclass(frozen=True, slots=True, eq=False)
class Description(ListsUnused):
    name: str
    height: float
    weight: float
    columns: int
    beams: int
    walls: int
    period_x: float
    period_y: float
    floors: tuple[FloorWeight, ...]
    warnings: tuple[Message, ...]
    building: Building = field(metadata=INTERNAL)


def check(building: Building) -> Description:
    """Build and load the model, which refuses a mechanism. It needs no spectrum."""
    model, storeys = elastic_model(building), building.storeys
    x, y = (float(model.modes.periods[model.modes.dominant(axis)]) for axis in (0, 1))
    return Description(
        name=building.name,
        height=building.height,
        weight=sum(floor.weight for floor in model.frame.weights),
        columns=sum(len(storey.columns) for storey in storeys),
        beams=sum(len(storey.beams) for storey in storeys),
        walls=sum(len(storey.walls) for storey in storeys),
        period_x=x,
        period_y=y,
        floors=model.frame.weights,
        warnings=building.warnings,
        building=building,
    )
