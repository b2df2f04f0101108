"""What the two UAM levels read from a visit, and the grade that a value earns."""

from collections.abc import Sequence
from math import hypot, inf

from sismica.building.model import Building
from sismica.language import msg
from sismica.methods.masonry.checks import SLACK
from sismica.methods.masonry.shape import Proportions
from sismica.trace import Assumption

READINGS = Assumption(
    "choice",
    msg(
        "UAM levels: an eccentricity under 0.5 % is none; a discontinuity is a change of floor "
        "area, or wall with no wall under it; a storey is soft under one over twice as stiff; "
        "short columns are many past a third; with no site period, the soil is soft."
    ),
    "masonry.level_1, level_2",
)


def grade(value: float | None, limits: Sequence[float]) -> int | None:
    """How many limits it is over: exactly on one, it takes the lower grade."""
    return None if value is None else sum(value > limit + SLACK for limit in limits)


def tilt(building: Building) -> float | None:
    seen = building.inspection.tilt
    return seen if seen is not None else hypot(*building.nonlinear.tilt) or None


def soft_storey(building: Building, shape: Proportions) -> int:
    """0 for none, 1 for the ground storey and 2 for an upper one."""
    if seen := building.inspection.soft_storey:
        return ("none", "ground", "upper").index(seen)
    return max((1 + bool(index) for index in shape.soft_storeys), default=0)


def relative_gap(building: Building) -> float | None:
    """The gap to the neighbour, over sr times the height of the lower building."""
    seen, period = building.inspection, building.site.period or inf
    if seen.isolated or seen.gap is None:
        return inf if seen.isolated else None
    ratio = 0.006 if period < 0.4 else 0.007 if period <= 1 else 0.008
    return seen.gap / (ratio * min(building.height, seen.neighbour_height or inf))
