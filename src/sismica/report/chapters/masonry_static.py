"""The static method of a masonry house: forces, storeys, walls and their reinforcement."""

from collections.abc import Iterator, Sequence
from functools import partial

from sismica.codes.tabulation import tabulate
from sismica.language import msg
from sismica.methods.masonry.verdict import MasonryEvaluation
from sismica.methods.masonry.walls import WallResult, remedy_working
from sismica.report import masonry_findings, words
from sismica.report.chapters import regularity
from sismica.report.chapters.masonry_tables import (
    DIRECTION,
    requirements_table,
    storey_checks,
    wall_tables,
    worst_walls,
)
from sismica.report.document import Block, Cell, Field, Figure, Heading, Paragraph, Table
from sismica.report.figures import plots
from sismica.report.masonry_findings import shear_outcome
from sismica.units import (
    FORCE,
    LENGTH,
    ROTATIONAL_STIFFNESS,
    STIFFNESS,
    STRESS,
)


def chapter(result: MasonryEvaluation) -> Iterator[Block]:
    yield Heading(msg("Masonry: static method"), 1)
    yield from _forces(result)
    if result.static.forces:
        yield from _storeys(result)
        yield from _walls(result)
        yield from _reinforcement(result)


def _forces(result: MasonryEvaluation) -> Iterator[Block]:
    static = result.static
    yield requirements_table(static.requirements)
    yield Heading(msg("Stiffness, torsion and regularity"))
    fields = [
        Field(words.STOREY),
        *(Field("", STIFFNESS, rf"\Sigma K_{axis}", 0) for axis in "XY"),
        *(Field("", FORCE, rf"\Sigma V_{{R,{axis}}}", 2) for axis in "XY"),
        *(Field("", LENGTH, symbol, 3) for symbol in ("x_V", "y_V", "x_T", "y_T")),
        Field("", ROTATIONAL_STIFFNESS, "J", 0),
    ]
    rows = [
        (
            level.name,
            *level.stiffnesses,
            level.strength(0),
            level.strength(1),
            *level.shear_centre,
            *level.torsion_centre,
            level.torsional_stiffness,
        )
        for level in result.house.levels
    ]
    caption = msg(
        "Sums over the walls, and centres of shear (V) and of torsion (T). The first is the mean "
        "of the centres of mass from the storey up, by W h; the second, that of the walls, by K. J "
        "is the sum of K d² over all the walls, d being measured from T."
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
    yield Paragraph(msg("For the period, each storey sways by its shear over ΣK."))
    yield from (static.x.working, static.y.working)


def _storeys(result: MasonryEvaluation) -> Iterator[Block]:
    static = result.static
    yield Heading(msg("Storeys"))
    fields = [
        Field(words.STOREY),
        Field(DIRECTION),
        Field("", FORCE, "V", 2),
        *(Field("", LENGTH, symbol, 3) for symbol in ("b", "e_s", "e_1", "e_2")),
        Field("", STRESS, r"\sigma"),
    ]
    rows = [
        (
            *(f.storey, f.direction.upper(), f.shear, level.width(axis), level.eccentricity(axis)),
            *(*f.design_eccentricities, f.stress),
        )
        for f, (level, axis) in zip(static.forces, result.house.storeys_both_ways(), strict=True)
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
        Field("", LENGTH, "d", 3),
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
    yield from (wall.shear.explain() for wall in worst_walls(result) if wall.shear)


def _reinforcement(result: MasonryEvaluation) -> Iterator[Block]:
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
    offered = [
        (wall, remedy)
        for wall in masonry_findings.failing_in_shear(result)
        for remedy in (wall.shear.remedies if wall.shear else ())
    ]
    if offered:
        # The first that is enough, if any is.
        yield remedy_working(result.building, *max(offered, key=lambda pair: pair[1].passes))
