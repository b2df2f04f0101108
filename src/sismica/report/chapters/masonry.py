"""A masonry house: its walls, loads and strengths, and the static method."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from sismica.codes.tabulation import tabulate
from sismica.language import Message, msg, some
from sismica.methods.masonry.checks import Requirement, StoreyCheck
from sismica.methods.masonry.verdict import MasonryEvaluation
from sismica.methods.masonry.walls import WallResult, axial_working, strength_working
from sismica.report import masonry_findings, words
from sismica.report.chapters import building, regularity
from sismica.report.document import Block, Cell, Field, Figure, Heading, Paragraph, Points, Table
from sismica.report.figures import plots
from sismica.report.figures.masonry import plans_in_a_row, rated_plans
from sismica.report.masonry_findings import WALL, axial_outcome, shear_outcome, wall_labels
from sismica.units import (
    AREA,
    AREA_LOAD,
    FORCE,
    LENGTH,
    ROTATIONAL_STIFFNESS,
    SIZE,
    STIFFNESS,
    STRESS,
)

DIRECTION = msg("Dir.")


def chapters(result: MasonryEvaluation, *, with_sections: bool) -> Iterator[Block]:
    yield Heading(msg("Masonry: walls and loads"), 1)
    indices, count = range(len(result.storeys)), plans_in_a_row(result)
    yield from (plans(result, indices[start : start + count]) for start in indices[::count])
    if with_sections:
        yield from building.sections(result.building)
    yield from _loads(result)
    yield from _strengths(result)
    yield Heading(msg("Masonry: static method"), 1)
    yield from _forces(result)
    if result.static.forces:
        yield from _storeys(result)
        yield from _walls(result)


def plans(result: MasonryEvaluation, indices: Sequence[int]) -> Figure:
    caption = msg(
        "Plans, in metres. Each wall shows its demand over capacity: the larger of shear, by the "
        "static method, and gravity load. Hatched walls fail."
    )
    return Figure(caption, partial(rated_plans, result, indices))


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
            words.met(c.passes),
        )
        for c in checks
    ]
    yield Table(caption, fields, rows)
    yield max(checks, key=lambda check: check.demand_over_capacity).working


def _loads(result: MasonryEvaluation) -> Iterator[Block]:
    yield Heading(msg("Loads and their descent"))
    yield Paragraph(
        msg(
            "In the masonry methods a storey's walls weigh wholly at the slab above them. A wall's "
            "own load is its weight, and the dead and instantaneous live load on its tributary "
            "area. P adds the walls that bear on it. Pu takes 1.3 times the dead load and 1.5 "
            "times the maximum live load."
        )
    )
    levels = list(zip(result.house.levels, result.storeys, result.building.levels, strict=True))
    yield Table(
        msg(
            "Weights and centres of mass. s is the storey's share of the base shear: the sum of W "
            "h from it upwards, over the whole sum."
        ),
        [
            Field(words.STOREY),
            Field("", LENGTH, "h", 2),
            Field(msg("Area"), AREA, decimals=2),
            Field(msg("Dead"), AREA_LOAD),
            Field(msg("Live, instantaneous"), AREA_LOAD),
            Field(msg("Live, maximum"), AREA_LOAD),
            Field(msg("Walls"), FORCE, decimals=2),
            Field("", FORCE, "W", 2),
            Field("", LENGTH, "x_m", 2),
            Field("", LENGTH, "y_m", 2),
            Field("", symbol="s_i", decimals=4),
        ],
        [
            (
                *(level.name, height, float(level.loads.areas.sum()), level.storey.dead),
                *(level.storey.live.instantaneous, level.storey.live.maximum),
                *(
                    sum(panel.weight for panel in level.panels),
                    level.weight,
                    *found.mass_centre,
                    level.shear_share,
                ),
            )
            for level, found, height in levels
        ],
    )
    fields = [
        Field("", LENGTH, "L", 2),
        Field(msg("Position")),
        Field(msg("Tributary area"), AREA, decimals=2),
        Field(msg("Own load"), FORCE, decimals=2),
        Field(msg("Bears on")),
        *(Field("", FORCE, symbol, 2) for symbol in ("P", "P_u", "P_R")),
        Field(msg("Result")),
    ]
    yield from wall_tables(
        result,
        msg("Gravity loads and axial strength."),
        fields,
        lambda w: (
            *(
                w.length,
                words.POSITIONS[w.position],
                w.tributary_area,
                w.source.own_load,
                ", ".join(w.bears_on) or None,
            ),
            *(
                w.load,
                w.factored_load,
                w.axial.strength if w.axial else None,
                axial_outcome(result, w),
            ),
        ),
    )
    worst = max(
        result.walls, key=lambda w: round(w.axial.demand_over_capacity, 6) if w.axial else -1
    )
    yield axial_working(result.building, worst)
    yield from _typed(result)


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
        Field("", LENGTH, "L", 2),
        Field("", LENGTH, "H", 2),
        Field("", SIZE, "t", 1),
        *(Field("", FORCE, symbol, 2) for symbol in ("P", "V_{mR}", "V_{sR}", "V_R")),
        Field("", STIFFNESS, "K", 0),
        Field("", symbol="F_{AE}", decimals=3),
    ]
    yield from wall_tables(
        result,
        msg("Shear strength and stiffness."),
        fields,
        lambda w: (
            *(w.direction.upper(), w.length, w.height, w.thickness, w.load),
            *(w.masonry_strength, w.steel_strength, w.shear_strength, w.stiffness, w.area_factor),
        ),
    )
    shown = _worst_walls(result)[:1] + [wall for wall in result.walls if wall.steel_strength][:1]
    yield from (strength_working(result.building, wall) for wall in dict.fromkeys(shown))


def _worst_walls(result: MasonryEvaluation) -> list[WallResult]:
    """One in each direction, the worse first."""
    worst: dict[str, WallResult] = {}
    for wall in sorted(
        result.walls, key=lambda w: -round(w.shear.demand_over_capacity if w.shear else 0, 6)
    ):
        worst.setdefault(wall.direction, wall)
    return list(worst.values())


def _forces(result: MasonryEvaluation) -> Iterator[Block]:
    static = result.static
    yield requirements_table(static.requirements)
    yield Heading(msg("Stiffness, torsion and regularity"))
    fields = [
        Field(words.STOREY),
        *(Field("", STIFFNESS, rf"\Sigma K_{axis}", 0) for axis in "XY"),
        *(Field("", LENGTH, symbol, 3) for symbol in ("x_V", "y_V", "x_T", "y_T")),
        Field("", ROTATIONAL_STIFFNESS, "J", 0),
    ]
    rows = [
        (
            level.name,
            *level.stiffnesses,
            *level.shear_centre,
            *level.torsion_centre,
            level.torsional_stiffness,
        )
        for level in result.house.levels
    ]
    caption = msg(
        "Centres of shear (V) and of torsion (T), in the house's axes. J is the sum of K d² over "
        "all the walls."
    )
    yield Table(caption, fields, rows)
    yield from regularity.conditions(result.regularity)
    yield regularity.factors(result.rules.title, static.x.irregularity, static.y.irregularity)
    yield Heading(msg("Spectrum and seismic forces"))
    if result.zone:
        soil = result.soil or words.yes_no(None)
        yield Paragraph(msg("CFE zone: {zone}. Soil: {soil}.", zone=result.zone, soil=soil))
    spectra = tabulate([(result.rules, behaviour) for behaviour in result.behaviours])
    yield Figure(
        msg("The site's spectrum, and the fundamental periods."),
        partial(plots.site_spectrum, spectra, [static.x.period, static.y.period]),
    )
    yield from (static.x.working, static.y.working)


def _storeys(result: MasonryEvaluation) -> Iterator[Block]:
    static = result.static
    yield Heading(msg("Storeys"))
    fields = [
        Field(words.STOREY),
        Field(DIRECTION),
        Field("", FORCE, "V", 2),
        *(Field("", LENGTH, symbol, 3) for symbol in ("e_s", "e_1", "e_2")),
        Field("", STRESS, r"\sigma", 3),
    ]
    own = [
        direction.eccentricity for storey in result.storeys for direction in (storey.x, storey.y)
    ]
    rows = [
        (f.storey, f.direction.upper(), f.shear, static_one, *f.design_eccentricities, f.stress)
        for f, static_one in zip(static.forces, own, strict=True)
    ]
    yield Table(msg("Storey shears without load factor, and their eccentricities."), fields, rows)
    worst = max(range(len(static.storeys)), key=lambda i: static.storeys[i].demand_over_capacity)
    yield static.forces[worst].working
    caption = msg("Strength of each storey. Walls of 1 m or less do not count towards the result.")
    yield from storey_checks(caption, static.storeys, "V_{min}", "V_{Ri}")


def _walls(result: MasonryEvaluation) -> Iterator[Block]:
    yield Heading(msg("Walls"))
    fields = [
        Field(DIRECTION),
        Field("", LENGTH, "d", 2),
        *(Field("", FORCE, symbol, 2) for symbol in ("V_d", "V_p", r"V_\perp", "V_u", "V_R")),
        Field("D/C", decimals=2),
        Field(msg("Result")),
    ]

    def cells(wall: WallResult) -> Sequence[Cell]:
        shear = wall.shear
        assert shear is not None
        return (
            *(wall.direction.upper(), wall.arm, shear.direct, shear.own, shear.cross, shear.demand),
            *(wall.shear_strength, shear.demand_over_capacity, shear_outcome(result, wall)),
        )

    yield from wall_tables(
        result, msg("Shear of each wall, with torsion and both directions."), fields, cells
    )
    yield from (wall.shear.explain() for wall in _worst_walls(result) if wall.shear)
    if offers := list(masonry_findings.remedies(result)):
        yield Heading(msg("Reinforcement"))
        yield Paragraph(
            msg(
                "Mesh goes in a mortar coat, anchored to the wall and its tie-columns. Joint steel "
                "needs the wall to be rebuilt. Where none is enough, the table gives the best D/C "
                "that one reaches: add walls, or lengthen or thicken them. Put the steel in the "
                "building file and run it again, since it changes the storeys' strengths and "
                "weights."
            )
        )
        yield from offers
