"""The screening methods of masonry, and their comparison with the static one."""

from collections.abc import Iterator, Sequence
from functools import partial

from sismica.language import Message, msg
from sismica.methods.masonry.checklist import (
    CATEGORIES,
    VULNERABLE,
    Checklist,
    category_score,
)
from sismica.methods.masonry.coefficient import FACTORS, VALUES, Factor, ResistingCoefficient
from sismica.methods.masonry.survey import Reading
from sismica.methods.masonry.verdict import MasonryEvaluation
from sismica.report import words
from sismica.report.chapters.masonry_tables import (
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
_ITEMS: dict[str, tuple[Message, Kind]] = {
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
    "neighbours": (msg("Gap to the neighbour"), SIZE),
    "cracks": (msg("Structural cracks"), SIZE),
    "repairs": (msg("Repairs"), RATIO),
    "ageing": (msg("Aged or damaged material"), RATIO),
    "change": (msg("Change in the area of floor, or of walls and columns"), PERCENT),
    "soft_ground_storey": (msg("The ground storey is soft"), RATIO),
    "age": (msg("Age, in years"), RATIO),
    "damage": (msg("Damage"), RATIO),
}
_WORDS = {
    "none": msg("none found"),
    "non-structural": msg("non-structural"),
    "structural": msg("structural"),
    "light": msg("slight"),
    "heavy": msg("heavy"),
    "minor": msg("minor"),
    "major": msg("major"),
    "ground": msg("the ground storey"),
    "upper": msg("an upper storey"),
    "low": msg("low or medium"),
    "high": msg("high seismicity"),
    "isolated": msg("no neighbours"),
    "yes": words.yes_no(True),
    "no": words.yes_no(False),
}
_READING = (Field(msg("Item")), Field(msg("Value")), Field(msg("Limits")))
_TYPED = msg("Given in the file")


def chapters(result: MasonryEvaluation) -> Iterator[Block]:
    yield Heading(msg("Masonry: screening methods"), 1)
    yield from _checklist(result.level_1)
    yield from _coefficient(result.level_2)
    yield from _simplified(result)
    if result.comparison:
        yield from _comparison(result)


def _reading(name: str, reading: Reading) -> tuple[Cell, Cell, Cell]:
    title, kind = _ITEMS[name]

    def shown(*values: float) -> Message:
        return Message("{all}", (("all", tuple(Quantity(round(v, 4), kind) for v in values)),))

    found: Cell = None
    if reading.grade is None:
        found = words.met(None)
    elif reading.value is not None:
        found = _WORDS[reading.value] if isinstance(reading.value, str) else shown(reading.value)
    return title, found, shown(*reading.limits)


def _checklist(found: Checklist) -> Iterator[Block]:
    yield Heading(msg("UAM level 1"))
    rows: list[Sequence[Cell]] = []
    for item in found.items:
        title, *read = _reading(item.name, item.reading)
        first = CATEGORIES[item.category][0] == item.name
        score = float(category_score(found.items, item.category))
        grade = None if item.grade is None else float(item.grade)
        rows.append(
            (
                _CATEGORIES[item.category] if first else "",
                title,
                *((_TYPED, "") if item.typed else read),
                grade,
                score if first else "",
            )
        )
    fields = [
        Field(msg("Category")),
        *_READING,
        Field(msg("Grade"), decimals=0),
        Field(msg("Score"), decimals=0),
    ]
    yield Table(
        msg(
            "Checklist. A grade rises by 1 past each limit. A category scores the sum of its "
            "grades, up to 2."
        ),
        fields,
        rows,
    )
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


def _state(factors: Sequence[Factor]) -> Table:
    rows: list[Sequence[Cell]] = []
    for factor in factors:
        name = Message("{q} {name}", (("q", factor.name), ("name", FACTORS[factor.name])))
        if factor.typed:
            rows.append((name, _TYPED, "", "", None, factor.value))
            continue
        for index, (item, reading) in enumerate(factor.readings.items()):
            own = None if reading.grade is None else VALUES[reading.grade]
            first, last = ("", "") if index else (name, factor.value)
            rows.append((first, *_reading(item, reading), own, last))
    caption = msg(
        "State of the building. An item falls by 0.1 past each limit, and the worst gives the "
        "factor. A factor that lacks data stands at its best, and the storey passes only if it "
        "would at its worst."
    )
    fields = [
        Field(msg("Category")),
        *_READING,
        Field(msg("Result"), decimals=1),
        Field("", symbol="q", decimals=2),
    ]
    return Table(caption, fields, rows)


def _coefficient(found: ResistingCoefficient) -> Iterator[Block]:
    yield Heading(msg("UAM level 2"))
    yield requirements_table(found.requirements)
    yield _state(found.factors)
    fields = [
        Field(words.STOREY),
        Field(DIRECTION),
        Field("", FORCE, "V_r", 2),
        Field("", FORCE, "V", 2),
        Field("", symbol="K", decimals=4),
        Field("", symbol="K_{min}", decimals=4),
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
        msg("Distance from the centre of shear to the centroid of the effective areas, FAE L t."),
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
    shown = result.simplified.shown
    yield Heading(msg("The simplified method against the static one"))
    yield Paragraph(
        msg(
            "The simplified method's wall shears are for information. They share each storey's Vu "
            "({spectrum}) in proportion to {share}, and leave out torsion and irregularity.",
            spectrum=shown.working.title,
            share="FAE L t" if result.building.masonry.share == "fae" else "K",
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
