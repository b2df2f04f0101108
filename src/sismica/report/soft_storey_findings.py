"""The answers on a soft storey, in a few lines."""

from sismica.codes.weak_storey import WEAK_RATIO
from sismica.language import Message, msg, some
from sismica.methods.soft_storey.members_1976 import CHECK_NAMES
from sismica.methods.soft_storey.verdict import DirectionVerdict, SoftStorey
from sismica.modelling.behaviour import resisting_walls
from sismica.modelling.drifts import worst_drift
from sismica.report import words
from sismica.report.document import Finding
from sismica.report.findings import qualified

_OTHER_READING = {
    "literal": msg(
        "The test gives the opposite answer if it is read leniently, as a comparison with any "
        "half of the upper storeys."
    ),
    "lenient": msg(
        "The test gives the opposite answer if it is read literally, as a comparison with the "
        "second storey and most of the others."
    ),
}


def summary(result: SoftStorey) -> list[Finding]:
    return [
        qualified(_collapse(result), result.doubts, "rating"),
        qualified(
            _weak_storey(result),
            result.doubts,
            "weak-storey",
            is_a_pass=result.weak_ground_storey is False,
        ),
        qualified(_design_1976(result), result.doubts, "check-1976"),
    ]


def _collapse(result: SoftStorey) -> Finding:
    question = msg("Collapse potential")
    details = [words.in_direction(d.direction, _rating_of(d)) for d in result.directions]
    if result.category is None:
        needed = any(d.outcome == "data-needed" for d in result.directions)
        answer = words.OUTCOMES["data-needed"] if needed else msg("Not rated, and so unknown")
        return Finding(question, answer, "open", details)
    answer = msg(
        "{potential}: {category} class",
        potential=words.POTENTIALS[result.category],
        category=words.CLASSES[result.category],
    )
    tone = words.CLASS_TONES[result.category]
    if any(d.category and d.rating is None for d in result.directions):
        answer = msg("{answer}, presumed without a rating", answer=answer)
    elif result.unrated:
        answer = msg("{answer}; {axis} is not rated", answer=answer, axis=result.unrated[0].upper())
        tone = "open" if tone == "good" else tone
    optional = [
        r for d in result.directions for r in d.ratings if r.basis in ("torsion", "upper-storey")
    ]
    counted = 1 if result.rating is None else result.rating
    if any(r.category != result.category and r.rating > counted for r in optional):
        answer = msg("{answer}; worse with torsion or an upper storey", answer=answer)
        tone = "caution" if tone == "good" else tone
    details.append(
        msg(
            "The rating runs from 0 to 1. Its class is light under 0.3, moderate up to 0.7 and "
            "intense above. It ranks buildings, and is not a probability of collapse."
        )
    )
    return Finding(question, answer, tone, details)


def _rating_of(direction: DirectionVerdict) -> Message:
    if (rating := direction.governing) is None:
        text = msg(
            "{outcome}. {reason}",
            outcome=words.OUTCOMES[direction.outcome],
            reason=direction.reason,
        )
        if direction.category:
            return msg(
                "{text} The method then presumes the worst class, without calculation.", text=text
            )
        return text
    worst = rating.worst_column
    cause = msg("P-Δ instability governs.")
    if not rating.unstable:
        cause = msg(
            "Governed by the {component} at {name}, with demand/capacity {ratio}.",
            component=words.COMPONENTS[worst.governs],
            name=some(worst.columns, 4),
            ratio=round(worst.demand_over_capacity, 2),
        )
    return msg(
        "rating {rating} by {variant}, mechanism {mechanism} in storey {storey}. {cause}",
        rating=f"{rating.rating:.2f}",
        variant=words.VARIANTS[rating.variant],
        mechanism=rating.mechanism,
        storey=rating.storey,
        cause=cause,
    )


def _weak_storey(result: SoftStorey) -> Finding:
    details, storeys, is_open = [], result.analysis.building.storeys, False
    for axis, direction in enumerate(result.directions):
        weak = direction.weak_storey
        text = words.OUTCOMES[weak.outcome]
        if test := weak.test:
            text = msg(
                "{outcome}. Its capacity/demand is {share} of that of the storey above (limit "
                "{limit}).",
                outcome=text,
                share=f"{test.ratios[0] / test.ratios[1]:.3f}",
                limit=WEAK_RATIO,
            )
            if test.literal != test.lenient:
                text = Message("{a} {b}", (("a", text), ("b", _OTHER_READING[weak.rule])))
        walled = [bool(resisting_walls(storey, axis)) for storey in storeys[:2]]
        if weak.outcome != "weak" and walled == [False, True]:
            is_open = True
            text = msg(
                "{text} Yet it has no wall in this direction and the storey above has, so it is "
                "an open storey, where the damage will gather.",
                text=text if weak.test else Message("{text}.", (("text", text),)),
            )
        details.append(words.in_direction(direction.direction, text))
    question = msg("Weak ground storey")
    if result.weak_ground_storey is None:
        untested = next(d.weak_storey for d in result.directions if not d.weak_storey.test)
        return Finding(question, words.OUTCOMES[untested.outcome], "open", details)
    if not result.weak_ground_storey:
        if is_open:
            return Finding(
                question, msg("Not by the code's test, but it is open"), "caution", details
            )
        if any(d.short_storeys for d in result.analysis.directions):
            details.append(
                msg("This test only compares storeys. It does not say that they are strong enough.")
            )
            return Finding(question, msg("Not by the code's test"), "open", details)
        return Finding(question, msg("No"), "good", details)
    axes = tuple(d.direction.upper() for d in result.directions if d.weak_storey.outcome == "weak")
    return Finding(question, msg("Yes, in {axes}", axes=axes), "bad", details)


def _design_1976(result: SoftStorey) -> Finding:
    design, storeys = result.design_1976, [floor.storey for floor in result.analysis.floors]
    details = [design.reason] if design.reason else []
    details += (
        words.in_direction(d.direction, msg("drift {drift}.", drift=worst_drift(d.drift, storeys)))
        for d in design.directions
        if not d.drift.passes
    )
    counts = {
        name: sum(len(m.failing) for m in design.members if m.check == check)
        for check, name in CHECK_NAMES.items()
    }
    if failing := tuple(
        Message("{name} ({count})", (("name", n), ("count", c))) for n, c in counts.items() if c
    ):
        details.append(msg("Members that fail: {checks}.", checks=failing))
    tone = words.outcome(design.outcome).tone
    if design.outcome == "passes":
        details.append(msg("That code is superseded, and asks for far less than the one in force."))
    return Finding(msg("Check to the 1976 code"), words.OUTCOMES[design.outcome], tone, details)
