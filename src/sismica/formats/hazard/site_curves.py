"""What every format of hazard curves comes down to: levels and rates, at a site and a period."""

from dataclasses import dataclass

import numpy as np

from sismica.arrays import Floats
from sismica.errors import InputError
from sismica.language import Message, msg
from sismica.psha.given import Curve
from sismica.units import ACCELERATION, G, require_plausible


@dataclass(frozen=True, slots=True)
class Place:
    name: str  # empty if the file gives none
    longitude: float
    latitude: float
    repeat: int = 0  # how many sites before it in its list share its place and have no name


@dataclass(frozen=True, slots=True)
class SiteCurve:
    place: Place
    period: float
    curve: Curve | None  # None at a site so far from the sources that it has hardly a rate
    warnings: tuple[Message, ...] = ()


class Places:
    """Tells apart the sites of one list, even those with no name and the same coordinates."""

    def __init__(self) -> None:
        self._seen: dict[tuple[float, float], int] = {}

    def next(self, name: str, longitude: float, latitude: float) -> Place:
        if name:
            return Place(name, longitude, latitude)
        repeat = self._seen[longitude, latitude] = self._seen.get((longitude, latitude), -1) + 1
        return Place("", longitude, latitude, repeat)


def curve_of_rates(period: float, levels: Floats, rates: Floats) -> Curve | None:
    """It ends at its last rate above zero."""
    if (end := len(np.trim_zeros(rates, "b"))) < 2:
        return None
    # A slip of unit shows in the levels that were asked for, however few of them are reached.
    level = float(levels[end - 1] if levels[end - 1] >= 0.005 * G else levels[-1])
    require_plausible(level, ACCELERATION, 0.005 * G, 50 * G, f"{level / G:g} g")
    return Curve(period, levels[:end], rates[:end])


def curve_of_chances(period: float, levels: Floats, chances: Floats, years: float) -> Curve | None:
    """From Poisson's probabilities of exceedance in so many years."""
    # A level that is certain to be passed has no rate. Such levels are the lowest.
    start = int(np.append(chances < 1, True).argmax())
    if (chances[start:] >= 1).any():
        raise InputError(msg("The probabilities must fall as the levels rise."))
    return curve_of_rates(period, levels[start:], -np.log1p(-chances[start:]) / years)


def statistic_warnings(kind: str) -> tuple[Message, ...]:
    """For curves of OpenQuake that are neither the mean nor one branch of its logic tree."""
    if kind.lower().startswith("std"):
        raise InputError(msg("The file holds standard deviations. Give the mean hazard curves."))
    if kind.lower().startswith(("quantile", "max", "median")):
        return (msg('The hazard curves are the statistic "{name}", and not the mean.', name=kind),)
    return ()
