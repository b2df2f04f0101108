"""Bars and stirrups that fit a section and give it a strength."""

from bisect import bisect_left
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import product
from math import ceil

from sismica.codes import concrete, concrete2004
from sismica.codes.concrete2004 import NOMINAL
from sismica.language import msg
from sismica.members.interaction import StressBlock
from sismica.members.layout import BarGroup, layer
from sismica.members.materials import Steel
from sismica.members.profile import Profile
from sismica.members.reinforcing import BARS, bar_area
from sismica.members.sections import ConcreteSection, Ties
from sismica.members.web import Web
from sismica.trace import Step
from sismica.units import CM, FORCE, MOMENT, SIZE, STRESS

_TO_THE_BARS = 4 * CM  # a clear cover of 3, and a stirrup
COLUMN_COVER = 6 * CM
_CLEAR, _STEP, _CLOSEST = 2.5 * CM, 2.5 * CM, 7.5 * CM
_STIRRUPS = (3, 4, 5)


@dataclass(frozen=True, slots=True, eq=False)
class BeamBars:
    section: ConcreteSection
    needed: tuple[Step, Step]  # at the top and at the bottom
    bundled: bool
    places: int  # across the fuller row


def needed_steel(
    section: ConcreteSection, steel: Steel, hogging: float, sagging: float, factor: float
) -> tuple[Step | None, ...]:
    moments = (
        Step("M^-_u", hogging, MOMENT, msg("Hogging moment")),
        Step("M^+_u", sagging, MOMENT, msg("Sagging moment")),
    )
    return tuple(
        concrete2004.tension_steel(
            each, section.size[0], section.size[1] - section.cover, section.concrete, steel, factor
        )
        for each in moments
    )


def beam_bars(
    section: ConcreteSection, steel: Steel, hogging: float, sagging: float, factor: float
) -> BeamBars | None:
    """One row at each face, of single bars or of bundles of two, one over the other."""
    (width, depth), options = section.size, []
    for size, together in product(BARS[1:], (1, 2)):
        bar = BarGroup(1, bar_area(size))
        trial = replace(
            section,
            cover=round(ceil((_TO_THE_BARS + together * bar.diameter / 2) / 0.005) * 0.005, 3),
        )
        top, bottom = needed_steel(trial, steel, hogging, sagging, factor)
        if top is None or bottom is None:
            continue
        above = max(ceil(top.value / bar.area / together), 2)
        below = max(ceil(bottom.value / bar.area / together), ceil(above / 2), 2)
        places, unit = max(above, below), together * bar.area / (width * (depth - trial.cover))
        pitch = bar.diameter + max(bar.diameter * together**0.5, _CLEAR)
        ductile = abs(above - below) * unit <= 0.75 * concrete2004.balanced_ratio(
            section.concrete, steel
        )
        if (
            ductile
            and places * unit <= concrete2004.MOST_BEAM_STEEL
            and (places - 1) * pitch <= width - 2 * trial.cover + 1e-9
        ):
            count = together * (above + below)
            # Of nearly equal areas, a builder takes fewer and single bars.
            options.append(
                (
                    count * bar.area * (1 + 0.005 * count + 0.03 * together),
                    trial,
                    bar,
                    together,
                    above,
                    below,
                    (top, bottom),
                )
            )
    if not options:
        return None
    _, trial, bar, together, above, below, needed = min(options, key=lambda option: option[0])
    bars = (
        each
        for side, count in ((1, above), (-1, below))
        for each in layer(
            trial.shape, trial.cover, [BarGroup(together * count, bar.area)], steel, side
        )
    )
    return BeamBars(replace(trial, bars=tuple(bars)), needed, together > 1, max(above, below))


@lru_cache(maxsize=4096)
def flexural_strength(
    section: ConcreteSection, sense: int, steel_factor: float = 1.0, axial: float = 0.0
) -> float:
    """With no resistance factor."""
    return StressBlock(Profile.of(section.with_strengths(NOMINAL, steel_factor), 1, sense)).moment(
        axial
    )


def _shear_strength(section: ConcreteSection, axial: Step | None = None) -> concrete.ShearStrength:
    web = Web.of(Profile.of(section, 1, -1))
    nominal = Step("f^*_c", NOMINAL * web.fc, STRESS, msg("Nominal strength of the concrete"))
    return concrete.shear_strength(replace(web, fc=nominal), axial, factor=concrete2004.SHEAR)


def middle_spacing(
    section: ConcreteSection, shear: Step, widest: float, least_load: float = 0.0
) -> tuple[float, Step]:
    """Of the same stirrups away from the hinges, where the concrete resists too; and its working.

    Tension takes from the concrete's share. Compression earns it nothing.
    """
    assert section.ties is not None
    pull = Step("P_u", least_load, FORCE, msg("Least axial load")) if least_load < 0 else None
    found, close = _shear_strength(section, pull), section.ties.spacing
    last = found.concrete
    if shear.value > found.concrete.value:
        last = Step(
            "s_c",
            Step("s", close, SIZE, msg("Tie spacing")) * found.steel / (shear - found.concrete),
            SIZE,
            msg("Widest spacing that resists the shear in the middle"),
        )
        widest = min(widest, last.value)
    return max(round(int(widest / _STEP + 1e-9) * _STEP, 3), close), last


def with_stirrups(
    section: ConcreteSection,
    steel: Steel,
    shear: float,
    widest: float,
    legs: tuple[int, ...],
    *,
    with_concrete: bool,
    square: bool,
) -> tuple[ConcreteSection, Step] | None:
    """The lightest that resist `shear`, with their strength. A `square` has its legs both ways."""
    width, depth = section.size[0], section.size[1] - section.cover
    if shear > concrete2004.greatest_shear(width, depth, section.concrete):
        return None

    def strength(ties: Ties) -> Step:
        found = _shear_strength(replace(section, ties=ties))
        return found.total if with_concrete else found.steel

    options = []
    for size, count in product(_STIRRUPS, legs):
        leg = BarGroup(1, bar_area(size))
        for steps in range(
            max(int(min(widest, 24 * leg.diameter) / _STEP + 1e-9), 3),
            round(_CLOSEST / _STEP) - 1,
            -1,
        ):
            options.append(
                Ties(
                    leg.area,
                    leg.diameter,
                    round(steps * _STEP, 3),
                    (count if square else 2, count),
                    steel,
                )
            )

    def density(ties: Ties) -> float:
        return ties.area * ties.legs[1] / ties.spacing

    options.sort(key=lambda ties: (density(ties), ties.legs))
    index = bisect_left(options, shear, key=lambda ties: strength(ties).value)
    return (
        (replace(section, ties=options[index]), strength(options[index]))
        if index < len(options)
        else None
    )
