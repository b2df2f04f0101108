"""Storey capacities and the weak-ground-storey test."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial

from sismica.language import Message, msg
from sismica.methods.soft_storey.verdict import DirectionVerdict, SoftStorey
from sismica.modelling.analysis import Analysis, DirectionAnalysis
from sismica.modelling.capacity import StoreyCapacity
from sismica.report import words
from sismica.report.document import Block, Cell, Field, Figure, Heading, Marked, Paragraph, Table
from sismica.report.figures import plots
from sismica.trace import Calculation
from sismica.units import FORCE, Quantity

_MOST_KINDS = 4


def chapter(result: SoftStorey) -> Iterator[Block]:
    analysis = result.analysis
    yield Heading(msg("Weak ground storey"), 1)
    yield Paragraph(
        msg(
            "CE is a storey's shear capacity over its design shear. Read literally, the ground "
            "storey is weak if its CE is under 0.6 times that of the second storey and of more "
            "than half the others. The lenient reading asks it of at least half the upper storeys."
        )
    )
    yield Figure(
        msg("Shear capacity and design shear."), partial(plots.capacity_profiles, analysis)
    )
    for verdict, direction in zip(result.directions, analysis.directions, strict=True):
        yield Heading(msg("Direction {axis}", axis=verdict.direction.upper()))
        yield from _direction(analysis, direction, verdict)
    if workings := list(_capacity_workings(analysis)):
        yield Heading(msg("Strength of the members"))
        yield from workings


def _direction(
    analysis: Analysis, direction: DirectionAnalysis, verdict: DirectionVerdict
) -> Iterator[Block]:
    weak, test = verdict.weak_storey, verdict.weak_storey.test
    rows: list[Sequence[Cell]] = []
    for index, capacity in enumerate(direction.capacities):
        flag: Cell = None
        if test and index:
            flag = (
                Marked(words.yes_no(True), "bad") if test.flags[index - 1] else words.yes_no(False)
            )

        shear, ratio = direction.storey_shears[index], test.ratios[index] if test else None
        rows.append(
            (
                analysis.floors[index].storey,
                _members(capacity),
                capacity.column_load,
                None if capacity.columns is None else float(capacity.columns),
                float(capacity.walls),
                capacity.total,
                shear,
                ratio,
                flag,
            )
        )
    fields = [
        Field(words.STOREY),
        Field(msg("Members")),
        Field("", FORCE, "P", 1),
        Field(msg("Columns"), FORCE, decimals=1),
        Field(msg("Walls"), FORCE, decimals=1),
        Field("", FORCE, "C", 1),
        Field("", FORCE, "V_D", 1),
        Field("", symbol="CE", decimals=3),
        Field("", symbol=r"CE_1 < 0.6\,CE"),
    ]
    if asked := weak.requirements:
        fields.append(Field("", FORCE, "V_{req}", 1))
        rows = [(*row, shear) for row, shear in zip(rows, asked.storey_shears, strict=True)]
    caption = msg("Capacity over demand. P is the columns' mean axial load, from the frame model.")
    yield Table(caption, fields, rows[::-1])
    if test is None:
        yield Paragraph(msg("{outcome}.", outcome=words.OUTCOMES[weak.outcome]))
        return
    yield Paragraph(
        msg(
            "Weak by the literal reading: {literal}. By the lenient one: {lenient}. The verdict "
            "uses the {rule} reading.",
            literal=words.yes_no(test.literal),
            lenient=words.yes_no(test.lenient),
            rule=words.RULES[weak.rule],
        )
    )
    if asked:
        yield Paragraph(
            msg(
                "A weak ground storey must resist the shear Vreq of the frame model for Q' = 1, "
                "{shear}, times a load factor of 1.1: {strong}. Its drift is then {drift}, against "
                "{limit}: {stiff}. In the other storeys Vreq has Q' without the irregularity "
                "factor.",
                shear=Quantity(asked.storey_shears[0], FORCE),
                strong=words.met(asked.strong_enough).text,
                drift=f"{asked.drift:.4f}",
                limit=asked.drift_limit,
                stiff=words.met(asked.stiff_enough).text,
            )
        )
        yield asked.working


def _members(capacity: StoreyCapacity) -> Cell:
    """With the strength of each, unless there are too many kinds."""
    if len(capacity.members) <= _MOST_KINDS:
        kinds = tuple(
            Message(
                "{count} {name} × {each}",
                (("count", m.count), ("name", m.name), ("each", Quantity(m.each, FORCE))),
            )
            for m in capacity.members
        )
        return Message("{kinds}", (("kinds", kinds),))
    counts = Counter(m.name for m in capacity.members for _ in range(m.count))
    return ", ".join(f"{count} {name}" for name, count in counts.items())


def _capacity_workings(analysis: Analysis) -> Iterator[Calculation]:
    """Each section once, in the lowest storey that has it."""
    seen: set[str] = set()
    for storeys in zip(*(direction.capacities for direction in analysis.directions), strict=True):
        for member in (member for capacity in storeys for member in capacity.members):
            if member.name not in seen and len(seen) < 6:
                seen.add(member.name)
                yield member.working
