"""The conditions of regularity: thirteen since 2017, and eleven in 2004.

The thirteen follow Ordaz Miranda (2023), chapter 4, which quotes NTC-2020 §5.1 to 5.5. The
eleven follow NTC-2004 §6.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from sismica.language import Message, msg
from sismica.trace import INTERNAL

Category = Literal["regular", "irregular", "very-irregular"]
Severity = Literal["torsion", "elevation", "restraint"]

SLACK = 1e-9  # a plan drawn exactly on a limit meets it


@dataclass(frozen=True, slots=True)
class Measure:
    """The worst value of a ratio, and where it occurs. None if data is missing."""

    value: float | None
    place: Message | None = None

    def exceeds(self, limit: float) -> bool:
        return self.value is not None and self.value > limit + SLACK


@dataclass(frozen=True, slots=True)
class Measures:
    """What geometry and the analysis say. A "change" is a ratio to the storey below, less 1."""

    skew: Measure  # degrees from the axes
    slenderness: Measure
    aspect: Measure
    recess: Measure
    flexible_floors: Measure
    opening_area: Measure
    opening_size: Measure
    opening_shift: Measure
    weight_gain: Measure
    weight_loss: Measure
    size_gain: Measure
    size_over_least: Measure
    area_gain: Measure
    area_loss: Measure
    area_over_least: Measure
    unrestrained: Measure
    height_spread: Measure
    stiffness_change: Measure  # top storey exempt
    strength_change: Measure
    stiffness_gain: Measure  # every storey
    strength_gain: Measure
    twist: Measure  # largest displacement over the mean of the plan's ends
    eccentricity: Measure
    capacity_shortfall: Measure  # 1 − least capacity/demand over its mean
    # 1 − a storey's stiffness over that of the one above, or over the mean of its two neighbours
    stiffness_shortfall: Measure = Measure(0.0)


@dataclass(frozen=True, slots=True)
class Criterion:
    text: Message
    value: float | None
    limit: float
    place: Message | None

    @property
    def exceeded(self) -> bool:
        return Measure(self.value).exceeds(self.limit)


@dataclass(frozen=True, slots=True)
class Condition:
    number: int
    met: bool | None  # None: data needed, which counts as not met
    declared: bool
    criteria: tuple[Criterion, ...]


@dataclass(frozen=True, slots=True)
class Regularity:
    category: Category
    factor: float  # on Q'
    severe: tuple[Severity, ...]
    conditions: tuple[Condition, ...]
    extremes: tuple[Criterion, ...]  # any one of which makes it very irregular
    measures: Measures | None = field(default=None, metadata=INTERNAL)

    @property
    def failed(self) -> frozenset[int]:
        return frozenset(c.number for c in self.conditions if not c.met)


_Test = tuple[Message, Measure, float]

_SKEW = msg("Angle of the resisting planes from the axes, in degrees")
_SLENDERNESS = msg("Height over the smaller side of the base")
_ASPECT = msg("Length of the base over its width")
_RECESS = msg("Recess or projection over the plan's size")
_FLEXIBLE = msg("Floors that are not rigid diaphragms")
_OPENING_AREA = msg("Openings over the floor's area")
_OPENING_SHIFT = msg("Share of the openings that shifts between floors")
_WEIGHT_GAIN = msg("Gain in weight over the floor below")
_UNRESTRAINED = msg("Share of columns not restrained both ways")
_STIFFNESS = msg("Change in stiffness from the storey below, the top one exempt")
_TWIST = msg("Largest displacement over the mean of the plan's ends")
_ECCENTRICITY = msg("Static eccentricity over the plan's size")

_LINED_UP = 0.1  # openings that overlap by nine tenths line up
_SAME_HEIGHT = 0.05
_GROUP_A = frozenset({5, 6, 9, 10, 11, 12, 13})


def _criteria(tests: Sequence[_Test]) -> tuple[Criterion, ...]:
    return tuple(Criterion(text, m.value, limit, m.place) for text, m, limit in tests)


def _gains(m: Measures, limit: float) -> list[_Test]:
    return [
        (
            msg("Gain in stiffness over the storey below, the top one included"),
            m.stiffness_gain,
            limit,
        ),
        (
            msg("Gain in strength over the storey below, the top one included"),
            m.strength_gain,
            limit,
        ),
    ]


def _conditions(
    tests: Mapping[int, Sequence[_Test]], declared: Mapping[int, bool]
) -> dict[int, Condition]:
    conditions = {}
    for number, parts in sorted(tests.items()):
        met: bool | None = not any(measure.exceeds(limit) for _, measure, limit in parts)
        if met and any(measure.value is None for _, measure, _ in parts):
            met = None
        conditions[number] = Condition(
            number, declared.get(number, met), number in declared, _criteria(parts)
        )
    return conditions


def thirteen_conditions(m: Measures, q: float, declared: Mapping[int, bool]) -> Regularity:
    tests: dict[int, list[_Test]] = {
        1: [(_SKEW, m.skew, 15)],
        2: [(_SLENDERNESS, m.slenderness, 4)],
        3: [(_ASPECT, m.aspect, 4)],
        4: [(_RECESS, m.recess, 0.2)],
        6: [(_OPENING_AREA, m.opening_area, 0.2), (_OPENING_SHIFT, m.opening_shift, _LINED_UP)],
        7: [(_WEIGHT_GAIN, m.weight_gain, 0.2)],
        8: [
            (msg("Gain in plan size over the floor below"), m.size_gain, 0.1),
            (msg("Gain in plan size over the smallest floor below"), m.size_over_least, 0.25),
        ],
        9: [(_UNRESTRAINED, m.unrestrained, 0)],
        10: [(msg("Spread of column heights within a storey"), m.height_spread, _SAME_HEIGHT)],
        11: [(_STIFFNESS, m.stiffness_change, 0.2)],
        12: [(_TWIST, m.twist, 1.2)],
        13: [
            (
                msg("Shortfall of a storey's capacity/demand from the mean, the top one exempt"),
                m.capacity_shortfall,
                0.15 if q > 3 else 0.25,
            )
        ],
    }
    # A slab counts as rigid without proof only if its plan meets conditions 4 and 6.
    plan = Measure(sum(not _conditions(tests, declared)[number].met for number in (4, 6)))
    tests[5] = [(_FLEXIBLE, m.flexible_floors, 0), (msg("Conditions 4 and 6 not met"), plan, 0)]
    conditions = _conditions(tests, declared)

    failed = {number for number, condition in conditions.items() if not condition.met}
    severe: dict[Severity, bool] = {
        "torsion": m.twist.exceeds(1.3) and 12 in failed,
        "elevation": m.stiffness_gain.exceeds(0.4) or m.strength_gain.exceeds(0.4),
        "restraint": m.unrestrained.exceeds(0.3) and 9 in failed,
    }
    reasons = tuple(reason for reason, holds in severe.items() if holds)
    listed = tuple(conditions.values())
    extremes = _criteria(
        [(_TWIST, m.twist, 1.3), *_gains(m, 0.4), (_UNRESTRAINED, m.unrestrained, 0.3)]
    )
    if reasons or len(failed & _GROUP_A) >= 2:
        return Regularity("very-irregular", 0.7, reasons, listed, extremes, m)
    if failed & _GROUP_A or len(failed) >= 2:
        return Regularity("irregular", 0.8, reasons, listed, extremes, m)
    return Regularity("regular", 1.0, reasons, listed, extremes, m)


def eleven_conditions(m: Measures, declared: Mapping[int, bool]) -> Regularity:
    tests: dict[int, list[_Test]] = {
        1: [(msg("{angle}. Symmetry is not measured", angle=_SKEW), m.skew, 15)],
        2: [(_SLENDERNESS, m.slenderness, 2.5)],
        3: [(_ASPECT, m.aspect, 2.5)],
        4: [(_RECESS, m.recess, 0.2)],
        5: [(_FLEXIBLE, m.flexible_floors, 0)],
        6: [
            (msg("Size of an opening over the plan's size"), m.opening_size, 0.2),
            (_OPENING_AREA, m.opening_area, 0.2),
            (_OPENING_SHIFT, m.opening_shift, _LINED_UP),
        ],
        7: [
            (_WEIGHT_GAIN, m.weight_gain, 0.1),
            (msg("Loss in weight from the floor below"), m.weight_loss, 0.3),
        ],
        8: [
            (msg("Gain in area over the floor below"), m.area_gain, 0.1),
            (msg("Loss in area from the floor below"), m.area_loss, 0.3),
            (msg("Gain in area over the smallest floor below"), m.area_over_least, 0.5),
        ],
        9: [(_UNRESTRAINED, m.unrestrained, 0)],
        10: [
            (_STIFFNESS, m.stiffness_change, 0.5),
            (
                msg("Change in shear strength from the storey below, the top one exempt"),
                m.strength_change,
                0.5,
            ),
        ],
        11: [(_ECCENTRICITY, m.eccentricity, 0.1)],
    }
    listed = tuple(_conditions(tests, declared).values())
    extremes = _criteria([(_ECCENTRICITY, m.eccentricity, 0.2), *_gains(m, 1)])
    severe: dict[Severity, bool] = {
        "torsion": m.eccentricity.exceeds(0.2),
        "elevation": m.stiffness_gain.exceeds(1) or m.strength_gain.exceeds(1),
    }
    if reasons := tuple(reason for reason, holds in severe.items() if holds):
        return Regularity("very-irregular", 0.7, reasons, listed, extremes)
    if failures := sum(not condition.met for condition in listed):
        return Regularity("irregular", 0.9 if failures == 1 else 0.8, (), listed, extremes)
    return Regularity("regular", 1.0, (), listed, extremes)
