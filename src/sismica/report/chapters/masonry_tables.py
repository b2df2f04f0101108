"""The tables that the chapters on masonry share."""

from collections.abc import Callable, Iterator, Sequence

from sismica.language import Message, msg
from sismica.methods.masonry.checks import Requirement, StoreyCheck
from sismica.methods.masonry.verdict import MasonryEvaluation
from sismica.methods.masonry.walls import WallResult
from sismica.report import words
from sismica.report.document import Block, Cell, Field, Table
from sismica.report.masonry_findings import WALL, wall_labels
from sismica.units import (
    FORCE,
)

DIRECTION = msg("Dir.")


def wall_tables(
    result: MasonryEvaluation,
    caption: Message,
    fields: Sequence[Field],
    cells: Callable[[WallResult], Sequence[Cell]],
) -> Iterator[Table]:
    """One for each storey."""
    labels = wall_labels(result)
    for storey in result.storeys:
        rows = [
            (w.name if labels[w] == w.name else f"{labels[w]} {w.name}", *cells(w))
            for w in result.walls
            if w.storey == storey.storey
        ]
        yield Table(
            msg("Storey {name}. {caption}", name=storey.storey, caption=caption),
            [Field(WALL), *fields],
            rows,
        )


def requirements_table(requirements: Sequence[Requirement]) -> Table:
    fields = [
        Field(msg("Condition")),
        Field(msg("Value"), decimals=2),
        Field(msg("At most"), decimals=2),
        Field(msg("Result")),
    ]
    rows = [(r.text, r.value, r.limit and float(r.limit), words.met(r.met)) for r in requirements]
    return Table(msg("Whether the method applies"), fields, rows)


def storey_checks(
    caption: Message, checks: Sequence[StoreyCheck], demand: str, capacity: str
) -> Iterator[Block]:
    fields = [
        Field(words.STOREY),
        Field(DIRECTION),
        Field("", FORCE, demand, 2),
        Field(msg("All walls: "), FORCE, capacity, 2),
        Field(msg("Over 1 m long: "), FORCE, capacity, 2),
        Field("D/C", decimals=2),
        Field(msg("Result")),
    ]
    rows = [
        (
            c.storey,
            c.direction.upper(),
            c.demand,
            c.capacity_all,
            c.capacity,
            c.demand_over_capacity,
            words.outcome(c.outcome),
        )
        for c in checks
    ]
    yield Table(caption, fields, rows)
    yield max(checks, key=lambda check: check.demand_over_capacity).working


def worst_walls(result: MasonryEvaluation) -> list[WallResult]:
    """One in each direction, the worse first."""
    worst: dict[str, WallResult] = {}
    for wall in sorted(
        result.walls, key=lambda w: -round(w.shear.demand_over_capacity if w.shear else 0, 6)
    ):
        worst.setdefault(wall.direction, wall)
    return list(worst.values())
