"""Everything that applies to one building."""

from dataclasses import dataclass

from sismica.building.model import Building
from sismica.errors import InputError, located
from sismica.language import Message
from sismica.methods.masonry import verdict as walls
from sismica.methods.masonry.house import has_bearing_masonry
from sismica.methods.pounding import verdict as neighbours
from sismica.methods.pounding.results import Pounding
from sismica.methods.soft_storey.verdict import SoftStorey, evaluate
from sismica.modelling.analysis import Analysis, analyse


@dataclass(frozen=True, slots=True)
class Omission:
    """A method that concerns the building, but could not run."""

    method: str
    reasons: tuple[Message, ...]


@dataclass(frozen=True, slots=True, eq=False)
class Assessment:
    name: str
    soft_storey: SoftStorey
    analysis: Analysis
    masonry: walls.MasonryEvaluation | None = None
    omitted: tuple[Omission, ...] = ()
    pounding: tuple[Pounding, ...] = ()  # with each neighbour that it names


def assess(building: Building) -> Assessment:
    """Run every method that applies to the building."""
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
    return Assessment(
        building.name, evaluate(analysis), analysis, found, tuple(omitted), tuple(pairs)
    )


def soft_storey(building: Building) -> SoftStorey:
    """Is the ground storey weak, and how high is the collapse potential?"""
    return evaluate(analyse(building))


def masonry(building: Building) -> walls.MasonryEvaluation:
    """Is this building of bearing masonry adequate, by each method?"""
    return walls.evaluate(building)
