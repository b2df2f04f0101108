"""Everything that applies to one building, from one analysis."""

from dataclasses import dataclass

from sismica.building.model import Building
from sismica.methods.soft_storey.verdict import SoftStorey, evaluate
from sismica.modelling.analysis import Analysis, analyse


@dataclass(frozen=True, slots=True, eq=False)
class Assessment:
    name: str
    soft_storey: SoftStorey
    analysis: Analysis


def assess(building: Building) -> Assessment:
    """Run every method that applies to the building."""
    analysis = analyse(building)
    return Assessment(building.name, evaluate(analysis), analysis)


def soft_storey(building: Building) -> SoftStorey:
    """Is the ground storey weak, and how high is the collapse potential?"""
    return evaluate(analyse(building))
