"""Which storey of ETABS's tables is the base and which the roof, and how sure that is."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from sismica.errors import InputError
from sismica.formats.text import fold
from sismica.language import Message, msg

_NUMBERED = re.compile(r"[a-z .-]*?(\d{1,3})(?:[a-z ]*)")
_GROUND = re.compile(r"p ?b|planta baja|gfl?|ground.*|sot.*|basement.*|[sb] ?-?\d")
_ROOF = re.compile(r"azotea.*|azo?t?|roof.*|techo|cubierta")
_STILL = 0.05  # of the displacement of the storey above: a level that is held


def number_of(storey: str) -> int | None:
    """The 3 of "Story3" or of "Nivel 3". An elevation, as in "N+3.00", is no such number."""
    match = _NUMBERED.fullmatch(fold(storey))
    return int(match[1]) if match and not _GROUND.fullmatch(fold(storey)) else None


@dataclass(frozen=True, slots=True)
class Storeys:
    """What one case gives of each storey, at the step of its greatest shear."""

    shears: Mapping[str, float]
    loads: Mapping[str, float]  # under gravity; zero if the case has none
    sways: Mapping[str, float]

    @property
    def has_gravity(self) -> bool:
        return min(self.loads.values()) > 0.01 * max(self.shears.values())

    @property
    def upwards(self) -> list[str]:
        """Those of Story Forces. A storey carries more, and moves less, than any above."""
        if not self.has_gravity and self.shears.keys() <= self.sways.keys():
            return sorted(self.shears, key=lambda name: self.sways[name])
        carried = self.loads if self.has_gravity else self.shears
        return sorted(carried, key=lambda name: (-carried[name], self.sways.get(name, 0)))

    @property
    def base(self) -> str:
        """The lowest, unless it is a basement whose shear has gone into the ground."""
        most = max(self.shears.values())
        return next(name for name in self.upwards if self.shears[name] >= 0.9 * most)

    @property
    def roof(self) -> str:
        top, farthest = self.upwards[-1], max(self.sways, key=lambda name: self.sways[name])
        if not self.has_gravity and self.shears.get(farthest, np.inf) < 1.02 * self.shears[top]:
            return farthest  # under one force at the roof, every storey has the same shear
        lower = (number_of(farthest) or np.inf) < (number_of(top) or 0)
        return top if farthest in self.shears or lower else farthest

    def require_base(self, case: str) -> None:
        """Refuse forces that stop above a storey which is seen to move."""
        base, largest = self.base, max(self.sways.values())
        for name, sway in self.sways.items():
            if name in self.shears or sway <= _STILL * self.sways.get(base, 0.2 * largest):
                continue
            above = [self.sways[each] for each in self.shears if each in self.sways]
            if (
                sway < self.sways[base]
                if base in self.sways
                else (number_of(name) or np.inf) < (number_of(base) or 0)
                or (base == self.upwards[-1] and above and sway < min(above))
            ):
                raise InputError(
                    msg(
                        "Story Forces of {case} stops at {storey}, and {lower} lies under it, so "
                        "the base shear is missing. Export every storey.",
                        case=case,
                        storey=base,
                        lower=name,
                    )
                )

    def doubts(self) -> Iterator[Message]:
        """Warnings for tables that may have been filtered at either end."""
        base, number = self.base, number_of(self.base)
        held = any(sway <= _STILL * self.sways.get(base, 0) for sway in self.sways.values())
        is_lowest = base != self.upwards[0] or _GROUND.fullmatch(fold(base))
        if not (is_lowest or (held if number is None else number <= 1)):
            yield msg(
                "The tables do not show that {storey}, whose shear is taken as the base shear, is "
                "the ground storey. If it is not, export every storey.",
                storey=base,
            )
        if self.roof == self.upwards[-1] and self._top_carries_more():
            yield msg(
                "{storey} is taken as the roof, but it carries as much as several floors. If it is "
                "not the roof, export every storey.",
                storey=self.roof,
            )

    def _top_carries_more(self) -> bool:
        if len(self.shears) < 2 or _ROOF.fullmatch(fold(self.roof)):
            return False
        # A roof weighs about what a floor does, and takes up to twice its lateral force.
        carried, most = (self.loads, 1.75) if self.has_gravity else (self.shears, 2.5)
        under, top = (carried[name] for name in self.upwards[-2:])
        return top > most * (under - top)

    @property
    def roof_floor(self) -> int | None:
        """The number of the floor taken as the roof. None if its name says that it is the roof."""
        if _ROOF.fullmatch(fold(self.roof)):
            return None
        moving = {name for name, sway in self.sways.items() if sway > 0}
        return max(len(moving | self.shears.keys()), number_of(self.roof) or 0)
