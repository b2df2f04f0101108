"""What an engineer should know beside a direction's rating."""

from collections.abc import Iterator

import numpy as np

from sismica.language import Message, msg, some
from sismica.methods.soft_storey.components import LEAST_TIE_RATIO
from sismica.methods.soft_storey.mechanisms import EXTREME_TORSION
from sismica.methods.soft_storey.rating import Rating, VariantRating
from sismica.units import FORCE, Quantity


def rating_warnings(variant: VariantRating, verdict: float) -> Iterator[Message]:
    """`verdict` is the direction's rating, which the optional ratings may exceed."""
    yield from variant.notes
    first = variant.ratings[0]
    if any(rating.unstable and rating.decisive for rating in variant.ratings):
        yield msg("The storey is unstable under P-Δ at the expected drift.")
    if sparse := {
        c.section: None
        for c in first.columns
        if c.strengths.web.tie_ratio().value < LEAST_TIE_RATIO
    }:
        yield msg(
            "Section {names} has a tie ratio under 0.0005, where the rotation capacities do not "
            "hold.",
            names=some(sparse),
        )
    if unknown := {
        name: None for c in first.columns for name in [c.strengths.unknown_above] if name
    }:
        yield msg(
            "The bars of section {names}, in the storey above, are unknown. The rating counts no "
            "strength for those columns, which can only make it worse.",
            names=some(unknown),
        )
    weakest = min(variant.mechanisms, key=lambda mechanism: mechanism.base_shear)
    if weakest.index:
        yield msg(
            "Storey {storey} is weaker than the ground storey: mechanism {number} forms at a "
            "base shear of {shear} (recalled, unconfirmed).",
            storey=weakest.storey,
            number=weakest.number,
            shear=Quantity(weakest.base_shear, FORCE),
        )
    rated = {rating.mechanism for rating in variant.ratings}
    if rated & {1, 2} == {2} and first.yield_force >= 0.75 * variant.mechanisms[0].base_shear:
        yield msg("Mechanisms 1 and 2 are close; FEMA P-2018 would take 1 (recalled, unconfirmed).")
    if variant.torsion and variant.torsion.ratio > EXTREME_TORSION:
        yield msg(
            "Torsion is extreme, which is an exceptional risk by itself (recalled, unconfirmed)."
        )
    if _exceptionally_weak(first):
        yield msg("The frame is exceptionally weak for this site (recalled, unconfirmed).")
    for rating in variant.ratings:
        if rating.basis == "torsion" and not rating.decisive and rating.rating > verdict:
            yield msg(
                "With torsion the rating rises to {rating} (recalled, unconfirmed).",
                rating=f"{rating.rating:.2f}",
            )
        if rating.basis == "upper-storey" and not rating.decisive and rating.rating > verdict:
            yield msg(
                "Storey {storey} rates {rating} (recalled, unconfirmed).",
                storey=rating.storey,
                rating=f"{rating.rating:.2f}",
            )


def _exceptionally_weak(rating: Rating) -> bool:
    ratios = [c.flexural_shear / c.shear_strength for c in rating.columns for _ in c.columns]
    return rating.strength_ratio > float(np.interp(np.mean(ratios), (0.6, 1.5), (5.5, 2.0)))
