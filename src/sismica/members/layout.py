"""Where the bars of a section stand."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import cos, pi, sin, sqrt

from sismica.errors import InputError
from sismica.language import msg
from sismica.members.materials import Steel
from sismica.members.sections import Rebar
from sismica.members.shapes import Shape


@dataclass(frozen=True, slots=True)
class BarGroup:
    count: int
    area: float  # of one bar

    @property
    def diameter(self) -> float:
        return sqrt(4 * self.area / pi)

    def bar(self, u: float, v: float, steel: Steel) -> Rebar:
        return Rebar((u, v), self.area, self.diameter, steel)


def around(
    shape: Shape,
    cover: float,
    groups: Sequence[BarGroup],
    steel: Steel,
    per_face: tuple[int, int] | None = None,
) -> tuple[Rebar, ...]:
    """Bars round a column. Of two groups the first holds the four corners.

    `per_face` counts the bars, corners included, along the width and along the depth.
    """
    count = sum(group.count for group in groups)
    u, v = (side / 2 - cover for side in shape.size)
    if shape.circular:
        if len(groups) > 1 or count < 4:
            raise InputError(msg('A circular section takes 4 or more bars of one size: "8 #6".'))
        turns = (2 * pi * i / count for i in range(count))
        return tuple(groups[0].bar(u * cos(turn), u * sin(turn), steel) for turn in turns)

    if count < 4 or count % 2 or len(groups) > 2 or (len(groups) == 2 and groups[0].count != 4):
        raise InputError(
            msg(
                'A column takes an even number of bars, 4 or more: "8 #6", or "4 #8 + 4 #6" '
                "with the corner bars first."
            )
        )
    across, along = per_face or _even_spread(count, u, v)
    if 2 * (across + along) - 4 != count or min(across, along) < 2:
        raise InputError(
            msg(
                "A layout of {across} x {along} bars a face, corners included, does not make "
                "{count} bars.",
                across=across,
                along=along,
                count=count,
            )
        )
    return tuple(
        groups[0 if i in (0, across - 1) and j in (0, along - 1) else -1].bar(
            u * (2 * i / (across - 1) - 1), v * (2 * j / (along - 1) - 1), steel
        )
        for i in range(across)
        for j in range(along)
        if i in (0, across - 1) or j in (0, along - 1)
    )


def _even_spread(count: int, u: float, v: float) -> tuple[int, int]:
    gaps = count // 2
    if gaps % 2 and abs(u - v) < 1e-6:
        raise InputError(
            msg(
                "{count} bars can stand two ways in a square section. Give the bars along each "
                'side: layout = "{more} x {fewer}".',
                count=count,
                more=gaps // 2 + 2,
                fewer=gaps // 2 + 1,
            )
        )
    across = min(range(1, gaps), key=lambda n: round(max(u / n, v / (gaps - n)), 9))
    return across + 1, gaps - across + 1


def layer(
    shape: Shape, cover: float, groups: Sequence[BarGroup], steel: Steel, side: int
) -> tuple[Rebar, ...]:
    """One row of a beam, at the top (`side` = 1) or the bottom (−1); the first bars go outside."""
    u, v = (size / 2 - cover for size in shape.size)
    each = [group for group in groups for _ in range(group.count)]
    places = [u * (2 * i / (len(each) - 1) - 1) for i in range(len(each))] if each[1:] else [0.0]
    places.sort(key=abs, reverse=True)
    return tuple(g.bar(place, side * v, steel) for g, place in zip(each, places, strict=True))
