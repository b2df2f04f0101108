"""The conditions of regularity, and the class that they give."""

from collections.abc import Iterator, Sequence

from sismica.codes.regularity import Criterion, Regularity
from sismica.language import msg
from sismica.modelling.analysis import Analysis
from sismica.report import words
from sismica.report.document import Block, Cell, Field, Heading, Marked, Paragraph, Table
from sismica.units import FORCE, STIFFNESS

_CRITERION = (
    Field(msg("Condition")),
    Field(msg("Value"), decimals=3),
    Field(msg("At most"), decimals=2),
    Field(msg("Where")),
)


def chapter(analysis: Analysis) -> Iterator[Block]:
    yield Heading(msg("Regularity"), 1)
    fields = [Field(words.STOREY)]
    columns: list[Sequence[Cell]] = [[floor.storey for floor in analysis.floors]]
    for axis, direction in zip("XY", analysis.directions, strict=True):
        fields += (Field("", STIFFNESS, f"K_{axis}", 0), Field("", FORCE, f"C_{axis}", 1))
        columns += (direction.stiffnesses, [each.total for each in direction.capacities])
    caption = msg(
        "Stiffness K, the storey's shear over its sway under static forces; and capacity C, the "
        "sum of its members' design shear strengths."
    )
    yield Table(caption, fields, list(zip(*columns, strict=True))[::-1])
    yield from conditions(analysis.regularity)
    if analysis.regularity_2004:
        yield from conditions(analysis.regularity_2004)
    yield factors(analysis.rules.title, analysis.x.irregularity, analysis.y.irregularity)


def factors(code: str, x: float, y: float) -> Paragraph:
    return Paragraph(
        msg("The irregularity factor under {code} is {x} in X and {y} in Y.", code=code, x=x, y=y)
    )


def _cells(criterion: Criterion) -> tuple[Cell, ...]:
    value: Cell = None
    if criterion.value is not None:
        value = float(criterion.value)
        value = Marked(value, "bad") if criterion.exceeded else value
    return criterion.text, value, float(criterion.limit), criterion.place or ""


def conditions(regularity: Regularity) -> Iterator[Block]:
    title = msg("The thirteen conditions of 2017 and 2020")
    if len(regularity.conditions) == 11:
        title = msg("The eleven conditions of 2004 and of the CFE manual")
    rows: list[Sequence[Cell]] = []
    for condition in regularity.conditions:
        result = words.met(condition.met)
        if condition.declared:
            result = Marked(msg("{result} (declared)", result=result.text), result.tone)
        first, *others = map(_cells, condition.criteria)
        rows += [(condition.number, *first, result), *(("", *each, "") for each in others)]
    yield Table(title, [Field(msg("No.")), *_CRITERION, Field(msg("Result"))], rows)
    extremes = [_cells(each) for each in regularity.extremes]
    yield Table(msg("Limits past which it is very irregular"), _CRITERION, extremes)
    verdict = words.REGULARITY[regularity.category]
    if regularity.severe:
        reasons = tuple(words.SEVERITIES[reason] for reason in regularity.severe)
        yield Paragraph(
            msg("Class: {category}. It has {reasons}.", category=verdict, reasons=reasons)
        )
    else:
        yield Paragraph(msg("Class: {category}.", category=verdict))
