"""An inventory in a few lines, and as one table."""

from collections import Counter
from collections.abc import Sequence

from sismica.city.results import Inventory, Listed, Outcome, PortfolioLoss
from sismica.language import Message, msg, some
from sismica.methods.risk.credibility import NOT_CREDIBLE, UNVERIFIED, WHY_NOT_CREDIBLE
from sismica.report import words
from sismica.report.document import Block, Cell, Field, Finding, Points, Table, Tone
from sismica.report.risk_findings import BEYOND_HAZARD
from sismica.units import PERCENT, SIZE, TIME, Quantity

OUTCOMES: dict[Outcome, Message] = {
    "rated": msg("rated from drawings"),
    "assumed": msg("on assumed steel"),
    "screened": msg("screened only"),
    "data-needed": msg("data needed"),
    "failed": msg("could not be rated"),
    "not-applicable": msg("not applicable"),
    "bad-row": msg("bad row"),
}
_ANSWERS: dict[bool | None, Message | None] = {
    True: words.yes_no(True),
    False: words.yes_no(False),
    None: None,
}
FIELDS = {
    "rank": Field(msg("Rank"), decimals=0),
    "id": Field(msg("Building")),
    "category": Field(msg("Priority")),
    "outcome": Field(msg("Evidence")),
    "screen": Field(msg("Quick screen")),
    "rating": Field("BR", decimals=2),
    "year": Field(msg("Year"), decimals=0),
    "storeys": Field(msg("Storeys"), decimals=0),
    "zone": Field(msg("Zone")),
    "site_period": Field("Ts", TIME, decimals=2),
    "neighbours": Field(msg("Adjoining buildings"), decimals=0),
    "gap": Field(msg("Tightest gap"), SIZE, decimals=0),
    "required": Field(msg("Gap needed"), SIZE, decimals=0),
    "misaligned": Field(msg("Misaligned floors")),
    "corner": Field(msg("On a corner")),
    "value": Field(msg("Value"), decimals=0),
    "annual_loss": Field(msg("Annual loss"), PERCENT, decimals=3),
    "amount": Field(msg("Annual amount"), decimals=0),
    "unbounded": Field(msg("BR without its bounds"), decimals=2),
    "demand": Field("D/C", decimals=2),
    "direction": Field(msg("Direction")),
    "mechanism": Field(msg("Mechanism"), decimals=0),
    "period": Field("Te", TIME, decimals=2),
    "strength_ratio": Field("μ", decimals=2),
    "component": Field(msg("Governing component")),
    "literal": Field(msg("Weak, by the literal rule")),
    "lenient": Field(msg("Weak, by the lenient rule")),
    "longitude": Field(msg("Longitude"), decimals=6),
    "latitude": Field(msg("Latitude"), decimals=6),
    "line": Field(msg("Line"), decimals=0),
    "overlaps": Field(msg("Rows that overlap it"), decimals=0),
    "notes": Field(msg("Notes")),
}
_FIRST = 10


def _count(value: int | None) -> float | None:
    return None if value is None else float(value)


def _joined(notes: tuple[Message, ...]) -> Message | None:
    if len(notes) < 2:
        return notes[0] if notes else None
    template = " ".join(f"{{n{index}}}" for index in range(len(notes)))
    return Message(template, tuple((f"n{index}", note) for index, note in enumerate(notes)))


def _cells(row: Listed) -> tuple[Cell, ...]:
    found, near = row.governing, row.tightest
    loss = row.annual_loss if row.credible else None
    working: tuple[Cell, ...] = (None,) * 9
    if found:
        working = (
            found.unbounded,
            found.demand_over_capacity,
            found.direction.upper(),
            float(found.mechanism),
            found.period,
            found.strength_ratio,
            words.COMPONENTS[found.component],
            _ANSWERS[found.weak_literal],
            _ANSWERS[found.weak_lenient],
        )
    return (
        _count(row.rank),
        row.id,
        words.CLASSES.get(row.category or ""),
        OUTCOMES[row.outcome],
        words.CLASSES.get(row.screen or ""),
        found.rating if found else None,
        _count(row.year),
        _count(row.storeys),
        row.zone,
        row.site_period,
        None if row.neighbours is None else float(len(row.neighbours)),
        near.gap if near else None,
        near.required_gap if near else None,
        _ANSWERS[row.misaligned],
        _ANSWERS[row.corner],
        row.value,
        loss,
        None if loss is None else loss * (row.value or 0),
        *working,
        row.longitude,
        row.latitude,
        float(row.line),
        _count(row.overlaps),
        _joined(row.notes),
    )


def ranked(result: Inventory) -> Table:
    return Table(msg("Ranking"), list(FIELDS.values()), [_cells(row) for row in result.buildings])


def _incredible_rows(loss: PortfolioLoss, rows: Sequence[Listed]) -> list[Message]:
    if not (doubtful := [row for row in rows if row.credible is False]):
        return []
    amount = sum((row.annual_loss or 0) * (row.value or 0) for row in doubtful)
    return [
        msg(
            "{share} of this loss comes from rows whose own loss is not credible: {names}. "
            "For each of them: {reason}",
            share=Quantity(round(amount / (loss.annual_loss * loss.value), 3), PERCENT),
            names=some(row.id for row in doubtful),
            reason=WHY_NOT_CREDIBLE,
        )
    ]


def _portfolio(loss: PortfolioLoss, rows: Sequence[Listed]) -> Finding:
    def share(ratio: float) -> Quantity:
        return Quantity(ratio, PERCENT)

    extent = msg(
        "Rows: {count}. Their value: {value}.", count=loss.rows, value=f"{loss.value:,.0f}"
    )
    if not loss.credible:
        reasons = WHY_NOT_CREDIBLE, extent, UNVERIFIED
        return Finding(msg("Expected loss"), NOT_CREDIBLE, "bad", reasons)
    first, last = loss.correlated[0], loss.correlated[-1]
    details = [
        extent,
        *(
            msg(
                "Once in {years} years: {loss}; fully correlated, {bound}.",
                years=f"{own.return_period:g}",
                loss=BEYOND_HAZARD if own.beyond_hazard else share(own.loss),
                bound="—" if own.beyond_hazard else share(bound.loss),
            )
            for own, bound in zip(first.probable_maximum, last.probable_maximum, strict=True)
        ),
        *_incredible_rows(loss, rows),
        UNVERIFIED,
    ]
    answer = msg(
        "{amount} a year, or {share} of the value",
        amount=f"{loss.annual_loss * loss.value:,.0f}",
        share=share(loss.annual_loss),
    )
    return Finding(msg("Expected loss"), answer, "caution", details)


def overview(result: Inventory) -> list[Block]:
    rows = result.buildings
    classes, outcomes = Counter(r.category for r in rows), Counter(r.outcome for r in rows)
    answer = msg(
        "Of {count} rows: intense, {intense}; moderate, {moderate}; light, {light}; unranked, "
        "{rest}",
        count=len(rows),
        intense=classes["intense"],
        moderate=classes["moderate"],
        light=classes["light"],
        rest=classes[None],
    )
    kinds = tuple(
        msg("{name} ({count})", name=name, count=outcomes[key])
        for key, name in OUTCOMES.items()
        if outcomes[key]
    )
    details = (
        msg("By their evidence: {kinds}.", kinds=kinds),
        msg("Without drawings, a class is a priority for inspection and never a verdict."),
    )
    tone: Tone = "bad" if classes["intense"] else "open"
    blocks: list[Block] = [Finding(msg("Soft ground storeys"), answer, tone, details)]
    if drawn := [row for row in rows if row.neighbours is not None]:
        short = sum(any(n.gap < (n.required_gap or 0) for n in r.neighbours or ()) for r in drawn)
        counts = msg(
            "With misaligned floors: {uneven}. On a corner: {corners}. With a neighbour whose gap "
            "cannot be checked, for lack of storeys or a zone: {unknown}.",
            uneven=sum(bool(row.misaligned) for row in drawn),
            corners=sum(bool(row.corner) for row in drawn),
            unknown=sum(any(n.required_gap is None for n in r.neighbours or ()) for r in drawn),
        )
        answer = msg("{short} of {count} footprints lack their gap", short=short, count=len(drawn))
        remarks = [counts]
        if overlapping := sum(bool(row.overlaps) for row in drawn):
            remarks.append(
                msg("With an outline that overlaps another: {count}.", count=overlapping)
            )
        blocks.append(
            Finding(msg("Adjoining buildings"), answer, "bad" if short else "open", remarks)
        )
    return blocks + ([_portfolio(result.portfolio, rows)] if result.portfolio else [])


def summary(result: Inventory) -> list[Block]:
    blocks = overview(result)
    if first := [_cells(row)[:8] for row in result.buildings[:_FIRST] if row.rank]:
        blocks.append(Table(msg("The first of them"), list(FIELDS.values())[:8], first))
    if bad := [row for row in result.buildings if row.outcome == "bad-row"]:
        reasons = [
            msg("Line {line}: {reason}", line=row.line, reason=row.notes[0]) for row in bad[:_FIRST]
        ]
        blocks.append(Points(msg("The first bad rows"), reasons))
    return blocks
