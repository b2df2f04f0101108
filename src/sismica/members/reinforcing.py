"""The least commercial bars and ties that give a section a required strength."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import product
from math import pi, sqrt

import numpy as np

from sismica.arrays import Floats
from sismica.members.interaction import BLOCK_STRESS, InteractionDiagram, StressBlock
from sismica.members.layout import BarGroup, around, layer
from sismica.members.materials import Steel
from sismica.members.profile import Profile
from sismica.members.sections import ConcreteSection, Rebar, Ties
from sismica.units import CM, KGF_CM2

EIGHTH_INCH = 0.3175 * CM  # a bar's number counts these
BARS = (4, 5, 6, 8, 10, 12)  # eighths of an inch
_CLEAR = 2.5 * CM
_LEAST_COLUMN_STEEL, _MOST_COLUMN_STEEL = 0.01, 0.06
_MOST_BEAM_STEEL = 0.04
_CLOSEST_TIES = 5 * CM

# Each function also says whether the strength was reached; if not, it gives the most that fits.
Reinforced = tuple[ConcreteSection, bool]


def bar_area(eighths: float) -> float:
    return pi / 4 * (eighths * EIGHTH_INCH) ** 2


def _cost(group: BarGroup) -> float:
    """Of nearly equal areas, a builder takes the one with fewer bars."""
    return group.count * group.area * (1 + 0.02 * group.count)


def _fits(group: BarGroup, count: int, room: float) -> bool:
    return (count - 1) * (group.diameter + max(group.diameter, _CLEAR)) <= room + 1e-9


def with_beam_bars(
    section: ConcreteSection, steel: Steel, sagging: float, hogging: float
) -> Reinforced:
    """For nominal moments, as a rectangle without compression steel, and from 0.7 √f'c/fy up."""
    width, depth = section.size[0], section.size[1] - section.cover
    block, fy = BLOCK_STRESS * section.concrete.strength, steel.strength
    least = 0.7 * sqrt(section.concrete.strength * KGF_CM2) / fy * width * depth
    groups = (BarGroup(count, bar_area(size)) for size, count in product(BARS, range(2, 31)))
    rows = sorted(
        (g for g in groups if g.count == 2 or _fits(g, g.count, width - 2 * section.cover)),
        key=_cost,
    )
    rows = rows[:1] + [g for g in rows[1:] if g.count * g.area <= _MOST_BEAM_STEEL * width * depth]
    bars, reached = list[Rebar](), True
    for side, moment in ((1, hogging), (-1, sagging)):
        left = 1 - 2 * max(moment, 0) / (width * depth**2 * block)
        needed = max(least, (1 - sqrt(max(left, 0))) * block / fy * width * depth)
        chosen = next(
            (g for g in rows if g.count * g.area >= needed),
            max(rows, key=lambda g: g.count * g.area),
        )
        reached &= left > 0 and chosen.count * chosen.area >= needed
        bars += layer(section.shape, section.cover, [chosen], steel, side)
    return replace(section, bars=tuple(bars)), reached


@lru_cache(maxsize=256)
def _column_options(section: ConcreteSection, steel: Steel, most: float) -> list["_Option"]:
    """From the least steel. Bars stand at most 25 cm apart."""
    room = [side - 2 * section.cover for side in section.size]
    options = []
    for size, gaps in product(BARS, range(1, 19)):
        faces = [1 + max(1, round(gaps * side / max(room))) for side in room]
        group = BarGroup(
            max(6, 4 * gaps) if section.shape.circular else 2 * sum(faces) - 4, bar_area(size)
        )
        if gaps == 1 or all(
            _fits(group, count, side) for count, side in zip(faces, room, strict=True)
        ):
            options.append(
                (group.count * group.area / section.shape.area, max(room) / gaps, group, faces)
            )
    options.sort(key=lambda option: _cost(option[2]))
    usual = [o for o in options if _LEAST_COLUMN_STEEL <= o[0] <= most and o[1] <= 0.25 + 1e-9]
    return [
        _Option(section, steel, group, (faces[0], faces[1]))
        for _, _, group, faces in usual
        or [min(options, key=lambda o: abs(o[0] - _LEAST_COLUMN_STEEL))]
    ]


@dataclass(frozen=True, eq=False)
class _Option:
    bare: ConcreteSection
    steel: Steel
    group: BarGroup
    faces: tuple[int, int]

    @cached_property
    def section(self) -> ConcreteSection:
        return replace(
            self.bare,
            bars=around(self.bare.shape, self.bare.cover, [self.group], self.steel, self.faces),
        )

    @cached_property
    def diagrams(self) -> list[InteractionDiagram]:
        return [StressBlock(Profile.of(self.section, axis)).diagram(30) for axis in (0, 1)]


def with_column_bars(
    section: ConcreteSection,
    steel: Steel,
    demands: Floats,
    most: float = _MOST_COLUMN_STEEL,
    exponent: float = 1,
) -> Reinforced:
    """`demands` has rows of nominal compression and moments across the width and the depth.

    The two moments add as this power of their shares of the strength at that compression.
    """
    for option in _column_options(section, steel, most):
        usage = np.zeros(len(demands))
        for axis, diagram in enumerate(option.diagrams):
            strength = np.interp(demands[:, 0], diagram.axial, diagram.moment, left=0, right=0)
            usage += ((demands[:, 1 + axis] + 1e-6) / np.maximum(strength, 1e-9)) ** exponent
        if (usage <= 1).all():
            return option.section, True
    return option.section, False


def with_ties(
    section: ConcreteSection,
    steel: Steel,
    widest: float,
    sizes: tuple[float, ...],
    resists: Callable[[ConcreteSection], bool],
) -> Reinforced:
    """Two legs each way, in steps of 2.5 cm. A thicker tie is tried before one under 10 cm."""
    start = max(int(widest / (2.5 * CM) + 1e-9), 2)
    for size in sizes:
        tie = BarGroup(1, bar_area(size))
        closest = _CLOSEST_TIES if size == sizes[-1] else min(10 * CM, start * 2.5 * CM)
        for steps in range(start, round(closest / (2.5 * CM)) - 1, -1):
            option = replace(
                section, ties=Ties(tie.area, tie.diameter, steps * 2.5 * CM, (2, 2), steel)
            )
            if resists(option):
                return option, True
    return option, False
