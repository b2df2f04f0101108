"""What the two UAM levels read from a visit, and the grade that a value earns."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import inf

from sismica.building.model import Building
from sismica.codes.regularity import SLACK
from sismica.language import msg
from sismica.methods.masonry.shape import Proportions
from sismica.trace import Assumption

READINGS = Assumption(
    "choice",
    msg(
        "UAM levels: a value on a limit takes the lower grade; an eccentricity under 0.5 % is "
        "none; a discontinuity is a change of floor area, or wall with no wall under it; a storey "
        "is soft under one over twice as stiff; short columns are many past a third; a gap is "
        "small under 2 sr H, H being the lower building's height and sr 0.006, 0.007 from a site "
        "period of 0.4 s, or 0.008 past 1 s; seismicity is high in Mexico City and in zones C and "
        "D; with no site period, the soil is soft."
    ),
    "masonry.level_1, level_2",
)


def grade(value: float | None, limits: Sequence[float]) -> int | None:
    """How many limits it is over: exactly on one, it takes the lower grade."""
    return None if value is None else sum(value > limit + SLACK for limit in limits)


@dataclass(frozen=True, slots=True)
class Reading:
    """What was found, a number or a word of the file, and its grade. None: data needed."""

    value: float | str | None
    grade: int | None
    limits: tuple[float, ...] = ()  # the grade rises past each


def measured(value: float | None, *limits: float) -> Reading:
    return Reading(value, grade(value, limits), limits)


def seen(word: str | None, grades: Mapping[str, int]) -> Reading:
    return Reading(word, None if word is None else grades[word])


def soft_storey(building: Building, shape: Proportions) -> str:
    derived = "upper" if any(shape.soft_storeys) else "ground" if shape.soft_storeys else "none"
    return building.inspection.soft_storey or derived


def neighbours(building: Building, *, touching_is_worst: bool) -> Reading:
    """The gap, under 2 sr H and then under sr H, or none at all. H is the lower building's."""
    found, period = building.inspection, building.site.period or inf
    if found.isolated or found.gap is None:
        return Reading("isolated", 0) if found.isolated else Reading(None, None)
    ratio = 0.006 if period < 0.4 else 0.007 if period <= 1 else 0.008
    unit = ratio * min(building.height, found.neighbour_height or inf)
    small = found.gap < 2 * unit - SLACK
    if touching_is_worst:
        return Reading(found.gap, small + (not found.gap), (2 * unit, 0))
    return Reading(found.gap, small + (found.gap < unit - SLACK), (2 * unit, unit))
