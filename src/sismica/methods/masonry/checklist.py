"""UAM level 1: a checklist of sixteen items (Córdova Peralta 2021, Fig. 2)."""

from dataclasses import dataclass, field
from typing import Literal

from sismica.building.model import Building
from sismica.building.settings import ChecklistItem
from sismica.codes.cfe2015 import zone_of
from sismica.methods.masonry import survey
from sismica.methods.masonry.checks import Outcome, outcome_of
from sismica.methods.masonry.shape import Proportions
from sismica.methods.masonry.survey import Reading, measured, seen
from sismica.trace import INTERNAL

Category = Literal["plan", "elevation", "foundation", "site", "deterioration"]

VULNERABLE = 3
CATEGORIES: dict[Category, tuple[ChecklistItem, ...]] = {
    "plan": ("eccentricity", "recesses", "aspect"),
    "elevation": ("slenderness", "discontinuities", "soft_storey", "short_columns"),
    "foundation": ("tilt", "differential_settlement", "settlement"),
    "site": ("seismicity", "wind", "neighbours"),
    "deterioration": ("cracks", "repairs", "ageing"),
}
_EXTENTS = {"none": 0, "non-structural": 1, "structural": 2, "minor": 2, "major": 2}


@dataclass(frozen=True, slots=True)
class Item:
    category: Category
    name: ChecklistItem
    value: float | None  # what was measured, if anything
    grade: int | None  # None: data needed
    typed: bool
    reading: Reading = field(metadata=INTERNAL)


@dataclass(frozen=True, slots=True)
class Checklist:
    """It fails if the building is vulnerable. `score` counts a missing item as 0."""

    outcome: Outcome
    score: int
    highest_score: int  # with every missing item at its worst
    items: tuple[Item, ...]


def checklist(building: Building, shape: Proportions) -> Checklist:
    visit, typed = building.inspection, building.masonry.grades
    measures: dict[ChecklistItem, tuple[float | None, tuple[float, float]]] = {
        "eccentricity": (shape.eccentricity, (0.005, 0.2)),
        "recesses": (shape.notches, (0.1, 0.3)),
        "aspect": (shape.aspect, (3, 4)),
        "slenderness": (shape.slenderness, (2.5, 3)),
        "discontinuities": (max(shape.floor_change, shape.unsupported), (0.2, 0.3)),
        "short_columns": (shape.short_columns, (0, 1 / 3)),
        "tilt": (building.lean, (0, 0.02)),
        "differential_settlement": (visit.differential_settlement, (0, 0.008)),
        "settlement": (visit.settlement, (0, 0.2)),
        "cracks": (visit.crack_width, (0.001, 0.003)),
    }
    readings: dict[ChecklistItem, Reading] = {
        **{name: measured(value, *limits) for name, (value, limits) in measures.items()},
        "soft_storey": seen(
            survey.soft_storey(building, shape), {"none": 0, "ground": 1, "upper": 2}
        ),
        "seismicity": seen(_seismicity(building), {"low": 1, "high": 2}),
        "wind": Reading(None, 0),  # it applies to steel structures
        "neighbours": survey.neighbours(building, touching_is_worst=True),
        "repairs": seen(visit.repairs, _EXTENTS),
        "ageing": seen(visit.ageing, _EXTENTS),
    }
    items = tuple(
        Item(
            category,
            name,
            measures[name][0] if name in measures else None,
            typed.get(name, readings[name].grade),
            name in typed,
            readings[name],
        )
        for category, names in CATEGORIES.items()
        for name in names
    )
    score, highest = (
        sum(category_score(items, each, missing) for each in CATEGORIES) for missing in (0, 2)
    )
    passes = False if score >= VULNERABLE else True if highest < VULNERABLE else None
    return Checklist(outcome_of(passes), score, highest, items)


def category_score(items: tuple[Item, ...], category: Category, missing: int = 0) -> int:
    return min(
        2, sum(missing if i.grade is None else i.grade for i in items if i.category == category)
    )


def _seismicity(building: Building) -> str | None:
    """Mexico City's is high, and so is that of zones C and D."""
    spectrum = building.site.spectrum
    if spectrum is None or spectrum.code != "cfe-2015":
        return "high"
    return ("high" if zone_of(spectrum.a0r) in "CD" else "low") if spectrum.a0r else None
