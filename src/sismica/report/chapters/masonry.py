"""A masonry house: its walls, their loads and their strengths."""

from collections.abc import Iterator, Sequence
from functools import partial

from sismica.language import msg, some
from sismica.methods.masonry.verdict import MasonryEvaluation
from sismica.methods.masonry.walls import WallResult, axial_working, strength_working
from sismica.report import words
from sismica.report.chapters import building, masonry_static
from sismica.report.chapters.masonry_tables import DIRECTION, wall_tables, worst_walls
from sismica.report.document import Block, Cell, Field, Figure, Heading, Paragraph, Points, Table
from sismica.report.figures.masonry import plans_in_a_row, rated_plans
from sismica.report.masonry_findings import axial_outcome
from sismica.units import (
    AREA,
    AREA_LOAD,
    FORCE,
    LENGTH,
    SECTION_AREA,
    SIZE,
    STIFFNESS,
)


def chapters(result: MasonryEvaluation, *, with_sections: bool) -> Iterator[Block]:
    yield Heading(msg("Masonry: walls and loads"), 1)
    indices, count = range(len(result.storeys)), plans_in_a_row(result)
    yield from (plans(result, indices[start : start + count]) for start in indices[::count])
    if with_sections:
        yield from building.sections(result.building)
    yield from _loads(result)
    yield from _strengths(result)
    yield from masonry_static.chapter(result)


def plans(result: MasonryEvaluation, indices: Sequence[int]) -> Figure:
    caption = msg(
        "Plans, in metres. Each wall shows its demand over capacity: the larger of shear, by the "
        "static method, and gravity load. Hatched walls fail, and white ones have no verdict."
    )
    return Figure(caption, partial(rated_plans, result, indices))


def _loads(result: MasonryEvaluation) -> Iterator[Block]:
    yield Heading(msg("Loads and their descent"))
    yield Paragraph(
        msg(
            "In the masonry methods a storey's walls weigh wholly at the slab above them. A wall's "
            "own load is its weight, and the dead and instantaneous live load on its tributary "
            "area. P adds the walls that bear on it. Pu takes 1.3 times the dead load and 1.5 "
            "times the maximum live load. It also takes a share, by tributary area, of the Pu of "
            "the walls above that bear on none. Coordinates are in the house's axes."
        )
    )
    yield _weights(result)
    fields = [
        Field("", LENGTH, "L", 2),
        Field("", LENGTH, "H", 2),
        Field(msg("Position")),
        Field(msg("Tributary area"), AREA, decimals=3),
        Field(msg("Own load"), FORCE, decimals=2),
        Field(msg("Bears on")),
        *(Field("", FORCE, symbol, 2) for symbol in ("P", "P_u")),
        Field("", SECTION_AREA, r"\Sigma A_s"),
        Field("", FORCE, "P_R", 2),
        Field(msg("Result")),
    ]

    def cells(w: WallResult) -> Sequence[Cell]:
        steel, below = w.source.panel.tie_column_steel, ", ".join(w.bears_on) or None
        return (
            *(w.length, w.height, words.POSITIONS[w.position], w.tributary_area),
            *(w.source.own_load, below, w.load, w.factored_load, steel[0] if steel else None),
            *(w.axial.strength if w.axial else None, axial_outcome(result, w)),
        )

    caption = msg(
        "Gravity loads and axial strength. FE is at most 0.6 in an exterior wall and 0.7 in an "
        "interior one."
    )
    yield from wall_tables(result, caption, fields, cells)
    worst = max(
        result.walls, key=lambda w: round(w.axial.demand_over_capacity, 6) if w.axial else -1
    )
    yield axial_working(result.building, worst)
    yield from _typed(result)


def _weights(result: MasonryEvaluation) -> Table:
    fields = [
        Field(words.STOREY),
        Field("", LENGTH, "h", 2),
        Field(msg("Area"), AREA, decimals=2),
        Field(msg("Dead"), AREA_LOAD),
        Field(msg("Live, instantaneous"), AREA_LOAD),
        Field(msg("Live, maximum"), AREA_LOAD),
        Field(msg("Walls"), FORCE, decimals=2),
        Field(msg("Other"), FORCE, decimals=2),
        Field("", FORCE, "W", 2),
        Field("", LENGTH, "x_m", 3),
        Field("", LENGTH, "y_m", 3),
        Field("", symbol="s_i", decimals=4),
    ]
    rows: list[list[Cell]] = []
    others = []
    for level, height in zip(result.house.levels, result.building.levels, strict=True):
        area, dead, live = float(level.loads.areas.sum()), level.storey.dead, level.storey.live
        walls = sum(panel.weight for panel in level.panels)
        # Columns, beams, extra loads, and what a supplied weight adds.
        others.append(round(level.weight - walls - area * (dead + live.instantaneous), 3))
        loads = area, dead, live.instantaneous, live.maximum, walls, others[-1]
        rows.append(
            [level.name, height, *loads, level.weight, *level.loads.centre, level.shear_share]
        )
    if not any(others):
        del fields[7]
        rows = [row[:7] + row[8:] for row in rows]
    caption = msg(
        "Weights and centres of mass. s is the storey's share of the base shear: the sum of W h "
        "from it upwards, over the whole sum."
    )
    return Table(caption, fields, rows)


def _typed(result: MasonryEvaluation) -> Iterator[Block]:
    titles = {
        "tributary_area": msg("Tributary area"),
        "bears_on": msg("Bears on"),
        "position": msg("Position"),
    }
    items = [
        msg(
            "{what}: walls {names} of storey {storey}.",
            what=title,
            names=some(names),
            storey=storey.name,
        )
        for key, title in titles.items()
        for storey in result.building.storeys
        if (names := [wall.name for wall in storey.walls if getattr(wall, key) is not None])
    ]
    if items:
        yield Points(msg("Values supplied in place of those derived"), items)


def _strengths(result: MasonryEvaluation) -> Iterator[Block]:
    yield Heading(msg("Shear strength and stiffness"))
    fields = [
        Field(DIRECTION),
        *(Field("", LENGTH, symbol, 3) for symbol in "xy"),
        Field("", LENGTH, "L", 2),
        Field("", SIZE, "t", 1),
        *(Field("", FORCE, symbol, 2) for symbol in ("P", "V_{mR}", "V_{sR}", "V_R")),
        Field("", STIFFNESS, "K", 0),
        Field("", symbol="F_{AE}", decimals=3),
    ]
    yield from wall_tables(
        result,
        msg("Midpoint, shear strength and stiffness."),
        fields,
        lambda w: (
            *(w.direction.upper(), *w.source.panel.span.at(0.5), w.length, w.thickness, w.load),
            *(w.masonry_strength, w.steel_strength, w.shear_strength, w.stiffness, w.area_factor),
        ),
    )
    shown = worst_walls(result)[:1] + [wall for wall in result.walls if wall.steel_strength][:1]
    yield from (strength_working(result.building, wall) for wall in dict.fromkeys(shown))
