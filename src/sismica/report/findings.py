"""The short answers that open a report and that the command line prints."""

from collections.abc import Iterable, Sequence
from math import floor

from sismica.codes.edition import SEISMIC_LOAD_FACTOR
from sismica.codes.regularity import Regularity
from sismica.codes.tabulation import Spectra
from sismica.errors import at
from sismica.language import Message, msg, some
from sismica.modelling.analysis import SHORT_OF_STRENGTH, Analysis
from sismica.modelling.description import Description
from sismica.modelling.doubts import Check, Doubt
from sismica.modelling.drifts import DRIFT_STATES, worst_drift
from sismica.report import words
from sismica.report.document import Block, Field, Finding, Points, Table, Tone
from sismica.units import ACCELERATION, FORCE, LENGTH, TIME, Quantity
from sismica.unused import Unused

_MOST_NAMES = 30  # in one line of the unused inputs; the JSON has them all


def warnings(found: Sequence[Message]) -> list[Block]:
    # The finding on the storeys' strength gives this one with its figures.
    others = [each for each in found if each.template != SHORT_OF_STRENGTH.template]
    return [Points(msg("Warnings"), others)] if others else []


def unused(inputs: Sequence[Unused]) -> list[Block]:
    """Return the list of unused inputs, with one line for those that share a file and a reason."""
    names: dict[tuple[str | None, Message], list[str]] = {}
    for each in inputs:
        names.setdefault((each.file, each.reason), []).append(each.name)
    lines = []
    for (file, reason), group in names.items():
        listed = some(group, _MOST_NAMES)
        place = Message("{names} ({file})", (("names", listed), ("file", file)))
        lines.append(at(place if file else listed, reason))
    return [Points(msg("Read but not used"), lines)] if lines else []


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


def qualified(
    finding: Finding, doubts: Iterable[Doubt], check: Check, *, is_a_pass: bool = False
) -> Finding:
    """Return a finding with its doubts. A pass that has one is no longer shown as a pass.

    `is_a_pass` marks an answer that is favourable although it is not green.
    """
    own = [doubt for doubt in doubts if doubt.check == check]
    causes, answer, tone = {doubt.cause for doubt in own}, finding.answer, finding.tone
    if "data-needed" in causes and (tone == "good" or is_a_pass):
        answer, tone = words.OUTCOMES["data-needed"], "open"
    elif tone == "good" and "unconfirmed-rule" in causes:
        answer, tone = msg("{answer}, but only by an unconfirmed rule", answer=answer), "caution"
    elif tone == "good" and "damage" in causes:
        answer, tone = msg("{answer}, if it were undamaged", answer=answer), "caution"
    elif tone == "good" and "lean" in causes:
        answer, tone = msg("{answer}, if it stood plumb", answer=answer), "caution"
    elif tone == "good" and causes:
        answer, tone = msg("{answer}, but only on an assumption", answer=answer), "caution"
    return Finding(finding.question, answer, tone, [*finding.details, *(d.text for d in own)])


def storey_strength(result: Analysis) -> Finding:
    question, details = msg("Shear strength of the storeys"), []
    storeys = [floor.storey for floor in result.floors]
    for d in result.directions:
        known = [(ratio, i) for i, ratio in enumerate(d.strength_ratios) if ratio is not None]
        if not known:
            continue
        ratio, worst = min(known)
        demand = SEISMIC_LOAD_FACTOR * d.storey_shears[worst]
        text = msg(
            "storey {name} resists {capacity}, which is {share} % of its factored shear of "
            "{demand}.",
            name=storeys[worst],
            capacity=Quantity(ratio * demand, FORCE),
            share=floor(100 * ratio),
            demand=Quantity(demand, FORCE),
        )
        if others := [storeys[i] for i in sorted(d.short_storeys[1:])]:
            text = msg(
                "{text} Other storeys that fall short: {names}.", text=text, names=some(others)
            )
        details.append(words.in_direction(d.direction, text))
    unknown = [n for n, r in zip(storeys, result.x.strength_ratios, strict=True) if r is None]
    if unknown:
        details.append(
            msg("The bars of the columns of storey {names} are unknown.", names=some(unknown))
        )
    if any(d.short_storeys for d in result.directions):
        finding = Finding(question, msg("Under the code's demand"), "bad", details)
    elif unknown or any(
        d.check == "storey-strength" and d.cause == "data-needed" for d in result.doubts
    ):
        finding = Finding(question, words.OUTCOMES["data-needed"], "open", details)
    else:
        details.append(
            msg(
                "This only adds up the shear strengths of the members. Bending may limit a storey "
                "first, so it is not a pass."
            )
        )
        finding = Finding(question, msg("No storey falls short in shear"), "open", details)
    return qualified(finding, result.doubts, "storey-strength")


def analysis(result: Analysis) -> list[Finding]:
    storeys, details = [floor.storey for floor in result.floors], []
    for d in result.directions:
        text = msg(
            "period {period}, base shear {shear} ({share} W).",
            period=Quantity(d.period, TIME),
            shear=Quantity(d.base_shear, FORCE),
            share=f"{d.base_shear / result.weight:.3f}",
        )
        drift = msg(
            "{state}: {drift}.",
            state=DRIFT_STATES[d.worst_drift.state],
            drift=worst_drift(d.worst_drift, storeys),
        )
        details.append(
            words.in_direction(d.direction, Message("{a} {b}", (("a", text), ("b", drift))))
        )
    passes = all(d.worst_drift.passes for d in result.directions)
    drifts = Finding(
        msg("Drift under {code}", code=result.rules.title),
        msg("Within the limits") if passes else msg("Over the limits"),
        "good" if passes else "bad",
        details,
    )
    return [
        storey_strength(result),
        qualified(drifts, result.doubts, "drift"),
        _regularity(result.regularity_2004 or result.regularity),
    ]


def _regularity(regularity: Regularity) -> Finding:
    details = []
    for condition in (each for each in regularity.conditions if not each.met):
        exceeded = next((each for each in condition.criteria if each.exceeded), None)
        if exceeded and not (condition.declared or exceeded.limit):  # a count, and not a ratio
            text = msg("Condition {number} is not met.", number=condition.number)
            details.append(Message("{a} {b}.", (("a", text), ("b", exceeded.text))))
            continue
        if condition.declared or exceeded is None or exceeded.value is None:
            details.append(
                msg(
                    "The file declares that condition {number} is not met.", number=condition.number
                )
                if condition.declared
                else msg(
                    "Condition {number} lacks data, and so is not met.", number=condition.number
                )
            )
        else:
            details.append(
                msg(
                    "Condition {number} is not met. {criterion}: {value}, against at most {limit}.",
                    number=condition.number,
                    criterion=exceeded.text,
                    value=f"{exceeded.value:.2f}",
                    limit=f"{exceeded.limit:.2f}",
                )
            )
    if regularity.severe:
        reasons = tuple(words.SEVERITIES[reason] for reason in regularity.severe)
        details.insert(0, msg("It has {reasons}.", reasons=reasons))
    tone: Tone = "good" if regularity.category == "regular" else "caution"
    return Finding(msg("Regularity"), words.REGULARITY[regularity.category], tone, details)


NO_COMPLIANCE = msg(
    "This report claims no compliance with any code or with FEMA P-2018. An engineer must review "
    "it."
)


def not_checked(items: Sequence[Message]) -> Points:
    return Points(msg("Not checked"), [*items, NO_COMPLIANCE])
