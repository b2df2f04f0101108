"""The screening methods of masonry, and their comparison with the static one."""

from collections.abc import Iterator, Sequence
from functools import partial

from sismica.building.settings import ChecklistItem
from sismica.language import Message, msg
from sismica.methods.masonry.checklist import (
    CATEGORIES,
    VULNERABLE,
    Checklist,
    Item,
    category_score,
)
from sismica.methods.masonry.coefficient import FACTORS, ResistingCoefficient
from sismica.methods.masonry.verdict import MasonryEvaluation
from sismica.report import words
from sismica.report.chapters.masonry import (
    DIRECTION,
    requirements_table,
    storey_checks,
    wall_tables,
)
from sismica.report.document import Block, Cell, Field, Figure, Heading, Paragraph, Table
from sismica.report.figures.masonry import shears_compared
from sismica.units import FORCE, LENGTH, PERCENT, RATIO, SIZE, Kind, Quantity

_CATEGORIES = {
    "plan": msg("Plan"),
    "elevation": msg("Elevation"),
    "foundation": msg("Foundation"),
    "site": msg("Site"),
    "deterioration": msg("Deterioration"),
}
_ITEMS: dict[ChecklistItem, tuple[Message, Kind]] = {
    "eccentricity": (msg("Static eccentricity over the plan's size"), PERCENT),
    "recesses": (msg("Area of recesses and projections"), PERCENT),
    "aspect": (msg("Length of the base over its width"), RATIO),
    "slenderness": (msg("Height over the smaller side of the base"), RATIO),
    "discontinuities": (msg("Discontinuities"), PERCENT),
    "soft_storey": (msg("Soft storey"), RATIO),
    "short_columns": (msg("Short columns"), PERCENT),
    "tilt": (msg("Tilt over the height"), PERCENT),
    "differential_settlement": (msg("Differential settlement"), PERCENT),
    "settlement": (msg("Settlement or heave"), SIZE),
    "seismicity": (msg("Seismicity"), RATIO),
    "wind": (msg("Wind, on steel structures"), RATIO),
    "neighbours": (msg("Neighbours"), RATIO),
    "cracks": (msg("Structural cracks"), SIZE),
    "repairs": (msg("Repairs"), RATIO),
    "ageing": (msg("Aged or damaged material"), RATIO),
}
_TYPED = msg("Given in the file")


def chapters(result: MasonryEvaluation) -> Iterator[Block]:
    yield Heading(msg("Masonry: screening methods"), 1)
    yield from _checklist(result.level_1)
    yield from _coefficient(result.level_2)
    yield from _simplified(result)
    if result.comparison:
        yield from _comparison(result)


def _found(item: Item) -> Cell:
    if item.typed:
        return _TYPED
    if item.grade is None:
        return words.met(None)
    return (
        ""
        if item.value is None
        else Message("{value}", (("value", Quantity(round(item.value, 4), _ITEMS[item.name][1])),))
    )


def _checklist(found: Checklist) -> Iterator[Block]:
    yield Heading(msg("UAM level 1"))
    rows: list[Sequence[Cell]] = []
    for item in found.items:
        first = CATEGORIES[item.category][0] == item.name
        score = float(category_score(found.items, item.category))
        grade = None if item.grade is None else float(item.grade)
        rows.append(
            (
                _CATEGORIES[item.category] if first else "",
                _ITEMS[item.name][0],
                _found(item),
                grade,
                score if first else "",
            )
        )
    fields = [
        Field(msg("Category")),
        Field(msg("Item")),
        Field(msg("Value")),
        Field(msg("Grade"), decimals=0),
        Field(msg("Score"), decimals=0),
    ]
    yield Table(msg("Checklist. A category scores the sum of its grades, up to 2."), fields, rows)
    yield Paragraph(
        msg(
            "The scores add up to {score}; from {limit} the building is vulnerable.",
            score=found.score,
            limit=VULNERABLE,
        )
    )
    if found.highest_score > found.score:
        yield Paragraph(
            msg("The missing items could raise the sum to {score}.", score=found.highest_score)
        )


def _coefficient(found: ResistingCoefficient) -> Iterator[Block]:
    yield Heading(msg("UAM level 2"))
    yield requirements_table(found.requirements)
    yield Table(
        msg(
            "State of the building. A factor that lacks data stands at its best, and the storey "
            "passes only if it would at its worst."
        ),
        [Field(""), Field(msg("Category")), Field(msg("Value"), decimals=2), Field("")],
        [
            (
                f.name,
                FACTORS[f.name],
                f.value,
                _TYPED if f.typed else words.met(None) if f.least < f.value else "",
            )
            for f in found.factors
        ],
    )
    fields = [
        Field(words.STOREY),
        Field(DIRECTION),
        Field("", FORCE, "V_r", 2),
        Field("", FORCE, "V", 2),
        Field("", symbol="K", decimals=3),
        Field("", symbol="K_{min}", decimals=3),
        Field(msg("Result")),
    ]
    rows = [
        (
            c.storey,
            c.direction.upper(),
            c.resistance,
            c.action,
            c.coefficient,
            c.required,
            words.met(c.passes),
        )
        for c in found.storeys
    ]
    yield Table(msg("Resisting coefficient"), fields, rows)
    yield min(found.storeys, key=lambda check: check.coefficient).working


def _simplified(result: MasonryEvaluation) -> Iterator[Block]:
    found = result.simplified
    yield Heading(msg("Simplified method"))
    yield requirements_table(found.requirements)
    yield Table(
        msg("Distance from the centre of shear to the centroid of the effective areas."),
        [
            Field(words.STOREY),
            Field(DIRECTION),
            Field("", LENGTH, "e_s", 3),
            Field(msg("At most"), LENGTH, decimals=3),
        ],
        [(e.storey, e.direction.upper(), e.eccentricity, e.limit) for e in found.eccentricities],
    )
    for run in (found.constant, found.regional):
        if run:
            yield run.working
            yield from storey_checks(run.working.title, run.storeys, "V_u", r"\Sigma V_R")


def _comparison(result: MasonryEvaluation) -> Iterator[Block]:
    yield Heading(msg("The simplified method against the static one"))
    yield Paragraph(
        msg(
            "The simplified method's wall shears are for information. They leave out torsion and "
            "irregularity."
        )
    )
    yield Figure(
        msg("The factored shear of each wall by the two methods."), partial(shears_compared, result)
    )
    yield Table(
        msg("Simplified over static shear, among the walls of each storey."),
        [
            Field(words.STOREY),
            *(Field(title, decimals=2) for title in (msg("Least"), msg("Mean"), msg("Greatest"))),
        ],
        [(c.storey, c.least, c.mean, c.greatest) for c in result.comparison],
    )
    fields = [
        Field(msg("Simplified method"), FORCE, decimals=2),
        Field(msg("Static method"), FORCE, decimals=2),
        Field(msg("Ratio"), decimals=2),
    ]
    yield from wall_tables(
        result,
        msg("Factored shear of each wall."),
        fields,
        lambda w: (
            w.simplified_shear,
            w.shear.demand if w.shear else None,
            w.simplified_over_static,
        ),
    )
