"""The weak-ground-storey test of NTC-2020 §5.4, as Ordaz Miranda (2023) quotes it."""

from collections.abc import Sequence
from dataclasses import dataclass

WEAK_RATIO = 0.6
WEAK_DRIFT_LIMIT = 0.006


@dataclass(frozen=True, slots=True)
class WeakStoreyTest:
    ratios: tuple[float, ...]  # capacity over demand, from the ground up
    flags: tuple[bool, ...]  # from the second storey up: the ground storey is under 60 % of it
    literal: bool  # the code's words: the second storey, and more than half of the rest
    lenient: bool  # the thesis's verdicts: at least half of all the upper storeys


def weak_storey_test(capacities: Sequence[float], shears: Sequence[float]) -> WeakStoreyTest | None:
    """None for a single storey, to which the test does not apply."""
    if len(capacities) < 2:
        return None
    ratios = tuple(capacity / shear for capacity, shear in zip(capacities, shears, strict=True))
    flags = tuple(ratios[0] < WEAK_RATIO * ratio for ratio in ratios[1:])
    second, *rest = flags
    literal = second and (not rest or 2 * sum(rest) > len(rest))
    return WeakStoreyTest(ratios, flags, literal, lenient=2 * sum(flags) >= len(flags))


def is_weak(capacities: Sequence[float | None], shears: Sequence[float]) -> bool:
    """By the literal rule; false if a capacity is unknown."""
    known = [capacity for capacity in capacities if capacity is not None]
    test = weak_storey_test(known, shears) if len(known) == len(shears) else None
    return test is not None and test.literal
