"""The short answers that open a report and that the command line prints."""

from collections.abc import Sequence

from sismica.codes.tabulation import Spectra
from sismica.codes.weak_storey import WEAK_RATIO
from sismica.language import Message, msg, some
from sismica.methods.soft_storey.members_1976 import CHECK_NAMES
from sismica.methods.soft_storey.verdict import DirectionVerdict, SoftStorey
from sismica.modelling.analysis import Analysis
from sismica.modelling.description import Description
from sismica.modelling.drifts import DRIFT_STATES, DriftCheck
from sismica.report import words
from sismica.report.document import Block, Field, Finding, Points, Table, Tone
from sismica.units import ACCELERATION, FORCE, LENGTH, TIME, Quantity


def warnings(found: Sequence[Message]) -> list[Block]:
    return [Points(msg("Warnings"), found)] if found else []


def description(result: Description) -> list[Block]:
    details = (
        msg(
            "Storeys: {storeys}. Height: {height}. Seismic weight: {weight}.",
            storeys=len(result.floors),
            height=Quantity(result.height, LENGTH),
            weight=Quantity(result.weight, FORCE),
        ),
        msg(
            "Columns: {columns}. Beams: {beams}. Walls: {walls}.",
            columns=result.columns,
            beams=result.beams,
            walls=result.walls,
        ),
        msg(
            "Periods: {x} in X and {y} in Y.",
            x=Quantity(result.period_x, TIME),
            y=Quantity(result.period_y, TIME),
        ),
    )
    tone: Tone = "caution" if result.warnings else "good"
    return [Finding(msg("Building file"), msg("Valid"), tone, details), *warnings(result.warnings)]


def spectra(result: Spectra) -> list[Block]:
    with_tc = any(each.tc for each in result.spectra)
    fields = [
        Field(msg("Edition")),
        Field("a0", ACCELERATION, decimals=3),
        Field("c", ACCELERATION, decimals=3),
        Field("Ta", TIME, decimals=3),
        Field("Tb", TIME, decimals=3),
        *([Field("Tc", TIME, decimals=3)] if with_tc else []),
        Field("k", decimals=3),
        Field("r", decimals=2),
        Field("Q", decimals=1),
        Field(msg("Elastic")),
    ]
    rows = [
        (s.title, s.a0, s.c, s.ta, s.tb, *[s.tc] * with_tc, s.k, s.r, s.q, words.yes_no(s.elastic))
        for s in result.spectra
    ]
    return [Table(msg("Parameters of the spectra"), fields, rows)]


def ordinates(result: Spectra, most: int | None = None) -> Table:
    """With `most`, only about that many rows, evenly spaced."""
    fields, columns = [Field("T", TIME, decimals=2)], [result.periods]
    for each in result.spectra:
        prefix = f"{each.title} " if result.spectra[1:] else ""
        fields.append(Field(f"{prefix}Sa", ACCELERATION, decimals=4))
        columns.append(each.sa)
        if not prefix:
            fields += (Field("Q'", decimals=3), Field("R", decimals=3))
            columns += (each.ductility, each.overstrength)
        fields.append(Field(msg("{prefix}Design", prefix=prefix), ACCELERATION, decimals=4))
        columns.append(each.design)
        if each.service and not prefix:
            fields.append(Field(msg("Service"), ACCELERATION, decimals=4))
            columns.append(each.service)
    rows = list(zip(*columns, strict=True))
    return Table(msg("Ordinates"), fields, rows[:: -(-len(rows) // most) if most else 1])


def _worst_drift(check: DriftCheck, storeys: Sequence[str]) -> Message:
    drift = max(check.drifts)
    return msg(
        "{drift} in storey {storey}, against {limit}",
        drift=f"{drift:.4f}",
        storey=storeys[check.drifts.index(drift)],
        limit=check.limit,
    )


def analysis(result: Analysis) -> list[Block]:
    storeys, details = [floor.storey for floor in result.floors], []
    for d in result.directions:
        text = msg(
            "period {period}, base shear {shear} ({share} W).",
            period=Quantity(d.period, TIME),
            shear=Quantity(d.base_shear, FORCE),
            share=f"{d.base_shear / result.weight:.3f}",
        )
        check = max(d.drift_checks, key=lambda each: max(each.drifts) / each.limit)
        drift = msg(
            "{state}: {drift}.",
            state=DRIFT_STATES[check.state],
            drift=_worst_drift(check, storeys),
        )
        details.append(
            words.in_direction(d.direction, Message("{a} {b}", (("a", text), ("b", drift))))
        )
    passes = all(check.passes for d in result.directions for check in d.drift_checks)
    regularity = result.regularity_2004 or result.regularity
    failed = msg("Conditions not met: {numbers}.", numbers=tuple(sorted(regularity.failed)))
    return [
        Finding(
            msg("Drift under {code}", code=result.rules.title),
            msg("Within the limits") if passes else msg("Over the limits"),
            "good" if passes else "bad",
            details,
        ),
        Finding(
            msg("Regularity"),
            words.REGULARITY[regularity.category],
            "good" if regularity.category == "regular" else "caution",
            [failed] if regularity.failed else [],
        ),
    ]


def soft_storey(result: SoftStorey) -> list[Finding]:
    return [_collapse(result), _weak_storey(result), _design_1976(result)]


def _collapse(result: SoftStorey) -> Finding:
    question = msg("Collapse potential")
    details = [words.in_direction(d.direction, _rating_of(d)) for d in result.directions]
    if result.category is None:
        needed = any(d.outcome == "data-needed" for d in result.directions)
        return Finding(
            question, words.OUTCOMES["data-needed" if needed else "not-applicable"], "open", details
        )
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
    details = []
    for direction in result.directions:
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
                other = "lenient" if weak.rule == "literal" else "literal"
                text = msg(
                    "{text} The {rule} reading of the rule says otherwise.",
                    text=text,
                    rule=words.RULES[other],
                )
        details.append(words.in_direction(direction.direction, text))
    question = msg("Weak ground storey")
    if result.weak_ground_storey is None:
        untested = next(d.weak_storey for d in result.directions if not d.weak_storey.test)
        return Finding(question, words.OUTCOMES[untested.outcome], "open", details)
    if not result.weak_ground_storey:
        return Finding(question, msg("No"), "good", details)
    axes = tuple(d.direction.upper() for d in result.directions if d.weak_storey.outcome == "weak")
    return Finding(question, msg("Yes, in {axes}", axes=axes), "bad", details)


def _design_1976(result: SoftStorey) -> Finding:
    design, storeys = result.design_1976, [floor.storey for floor in result.analysis.floors]
    details = [design.reason] if design.reason else []
    details += (
        words.in_direction(d.direction, msg("drift {drift}.", drift=_worst_drift(d.drift, storeys)))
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
    return Finding(msg("Check to the 1976 code"), words.OUTCOMES[design.outcome], tone, details)


NO_COMPLIANCE = msg(
    "This report claims no compliance with any code or with FEMA P-2018. An engineer must review "
    "it."
)


def not_checked(
    *, rated: bool = False, nonlinear: bool = False, masonry: bool = False, pounding: bool = False
) -> Points:
    items = [msg("The strength of foundations and of floor diaphragms, and existing damage.")]
    items.append(
        msg("In pounding: torsion, friction, local crushing, and any third building.")
        if pounding
        else msg("Pounding with neighbours.")
    )
    if masonry:
        items.append(
            msg(
                "Masonry walls in bending, in and out of their plane; the spacing and detailing of "
                "tie-columns and tie-beams."
            )
        )
    if rated:
        items += (
            msg(
                "Columns and walls in bending, lap splices, overturning loads and walls out of "
                "their plane."
            ),
            msg("The rating ranks buildings; it is not a probability of collapse."),
        )
    elif nonlinear:
        items.append(
            msg(
                "Shear in beams and joints, punching, lap splices, overturning loads on columns "
                "and walls "
                "out of their plane."
            )
        )
    elif not masonry:
        items.append(msg("The strength of each member."))
    return Points(msg("Not checked"), [*items, NO_COMPLIANCE])
