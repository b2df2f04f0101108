"""Steps 8 to 10: from demand over capacity to the rating of a column, a storey and a class."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from sismica.language import msg
from sismica.members.backbone import equation
from sismica.methods.soft_storey.rules import (
    ADJUSTMENT_BOUNDS,
    RATING_FLOOR,
    Rules,
    figure,
)
from sismica.trace import Comparison, Step, within
from sismica.units import FORCE, RATIO

Category = Literal["light", "moderate", "intense"]

# The rating steps up by 0.1 past each of these ratios.
RATING_STEPS = (0.25, 0.4, 0.5, 0.7, 0.9, 1.1, 1.4, 1.8, 2.5, 3.0)
HIGHEST_RATING = 0.93


def column_rating(ratio: Step) -> Step:
    passed = sum(ratio.value > limit for limit in RATING_STEPS)
    when: list[Comparison] = [
        ratio > limit for limit in RATING_STEPS[max(passed - 1, 0) : passed + 1]
    ]
    rating = HIGHEST_RATING if passed == len(RATING_STEPS) else passed / 10
    return Step("CR", rating, RATIO, msg("Column rating"), figure("4.12"), when)


@dataclass(frozen=True, slots=True, eq=False)
class StoreyScore:
    average: Step
    variation: Step
    adjusted: Step
    raw: Step
    rating: Step


def storey_score(ratings: Sequence[float], loads: Sequence[float], rules: Rules) -> StoreyScore:
    """One rating and one axial load for each column, not for each type."""
    each, weights = np.array(ratings), np.maximum(loads, 0.0)
    weighted = Step(r"\Sigma P\,CR", weights @ each, FORCE, msg("Loads times ratings"))
    load = Step(r"\Sigma P", weights.sum(), FORCE, msg("Load on the columns"))
    average = Step("R_{avg}", weighted / load, RATIO, msg("Mean rating, by load"), equation("4.20"))

    sample = not rules.thesis and len(each) > 1
    label = (
        msg("Sample deviation of all the columns' ratings")
        if sample
        else msg("Deviation of the ratings")
    )
    spread = Step("s_{CR}", each.std(ddof=int(sample)), RATIO, label)
    mean = (
        Step(r"\overline{CR}", each.mean(), RATIO, msg("Plain mean rating"))
        if rules.thesis
        else average
    )
    variation = Step(
        "COV", spread / mean if average.value else 0, RATIO, msg("Coefficient of variation")
    )

    rule = average + 0.625 * average * (variation - 0.4)
    if rules.bound_adjustment:
        rule = within(rule, average, 1.25 * average)
    source = ADJUSTMENT_BOUNDS if rules.bound_adjustment else equation("4.21")
    adjusted = Step("R_{adj}", rule, RATIO, msg("Adjusted rating"), source)
    raw = Step(
        "SR_0", 1.5 * adjusted - 0.1, RATIO, msg("Storey rating, unbounded"), equation("4.22")
    )
    source = RATING_FLOOR if rules.rating_floor else equation("4.22")
    rating = Step("SR", within(raw, rules.rating_floor, 0.9), RATIO, msg("Storey rating"), source)
    return StoreyScore(average, variation, adjusted, raw, rating)


def category_of(rating: float) -> Category:
    rating = round(rating, 12)  # a rating on a limit stays on it, whatever the round-off
    return "intense" if rating > 0.7 else "moderate" if rating >= 0.3 else "light"
