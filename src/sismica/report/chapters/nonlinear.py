"""Pushovers and time histories."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING

from sismica.language import msg
from sismica.modelling.analysis import Analysis
from sismica.report import words
from sismica.report.document import Block, Cell, Field, Figure, Heading, Marked, Paragraph, Table
from sismica.report.figures import nonlinear as figures
from sismica.report.nonlinear_findings import ENDINGS, LIMITS, failed, title, tone_of
from sismica.units import FORCE, MOMENT, PERCENT, SIZE, TIME, Quantity

if TYPE_CHECKING:  # it loads Numba
    from sismica.modelling.nonlinear import SectionHinge
    from sismica.modelling.response import HingeState, History, Pushover

_MOST_MEMBERS = 8
_KINDS = {"column": msg("column"), "beam": msg("beam"), "wall": msg("wall")}
_PATTERNS = {"modal": msg("modal"), "triangular": msg("triangular"), "uniform": msg("uniform")}
_BENDING = {
    "width": msg("across its width"),
    "depth": msg("across its depth"),
    "sagging": msg("sagging"),
    "hogging": msg("hogging"),
}


def chapter(analysis: Analysis) -> Iterator[Block]:
    if (found := analysis.nonlinear) is None:
        return
    yield Heading(msg("Nonlinear analysis"), 1)
    options = analysis.building.nonlinear
    yield Paragraph(
        msg(
            "The frame is that of the linear analysis, with a hinge at each end of each member "
            "from its own section and gravity load. Forces are not reduced, and strengths have no "
            "resistance factor; the hinges take {concrete} f'c and {steel} fy, and a residual "
            "strength of {residual}. Pushovers have a {pattern} load pattern, and histories "
            "{damping} damping. The results come from the step-by-step solution of that model. To "
            "check them in OpenSees, run: sismica export",
            concrete=float(options.concrete_factor),
            steel=float(options.steel_factor),
            residual=Quantity(options.residual_strength, PERCENT),
            pattern=_PATTERNS[options.pattern],
            damping=Quantity(options.damping, PERCENT),
        )
    )
    if found.sections:
        yield _sections(found.sections)
    if found.pushovers:
        yield from _pushovers(analysis, found.pushovers, found.opposite_pushovers)
    if found.histories:
        yield from _histories(found.histories)
    for run in found.histories:
        yield from _history(analysis, run)


def _sections(hinges: Sequence["SectionHinge"]) -> Table:
    return Table(
        msg(
            "Hinges of each section, by moment-curvature analysis under its least and its largest "
            "gravity load"
        ),
        [
            Field(words.SECTION),
            Field(msg("Bending")),
            Field(msg("Axial load"), FORCE),
            Field(msg("Moment"), MOMENT),
            Field(msg("Plastic rotation at failure"), decimals=4),
        ],
        [(s.section, _BENDING[s.bending], s.axial, s.moment, s.plastic_rotation) for s in hinges],
    )


def _pushovers(
    analysis: Analysis, runs: Sequence["Pushover"], opposites: Sequence["Pushover"]
) -> Iterator[Block]:
    yield Heading(msg("Pushover"))
    yield Figure(
        msg("Capacity curves in the worse sense; the thin line runs past the limit"),
        partial(figures.capacity_curves, analysis, runs),
    )
    fields = [
        Field(msg("Direction")),
        Field(msg("Sense")),
        Field(msg("Event")),
        Field(msg("Where")),
        Field(msg("Roof displacement"), SIZE),
        Field(msg("Base shear"), FORCE),
    ]
    rows: list[Sequence[Cell]] = []
    for run in (run for pair in zip(runs, opposites, strict=True) for run in pair):
        axis = run.direction.upper(), run.name[0]
        points: list[tuple[Cell, Cell, float, float]] = [
            (LIMITS[point.cause], point.member, point.roof_displacement, point.base_shear)
            for point in (run.first_yield, run.limit)
            if point
        ]
        peak = run.peak_step
        if run.limit and peak != run.limit.step:
            place = float(run.roof_displacements[peak]), float(run.base_shears[peak])
            points.append((msg("Largest base shear"), None, *place))
        rows += ((*axis, *point) for point in sorted(points, key=lambda point: point[2]))
        last = float(run.roof_displacements[-1]), max(float(run.base_shears[-1]), 0.0)
        rows.append((*axis, ENDINGS[run.outcome], run.place, *last))
    yield Table(msg("Points of the capacity curves"), fields, rows)
    views = [("xy".index(run.direction), run.hinges) for run in runs]
    yield Figure(
        msg("Hinges at the limit of each pushover, seen through all frames"),
        partial(figures.hinge_map, analysis, views),
    )


def _histories(runs: Sequence["History"]) -> Iterator[Block]:
    yield Heading(msg("Time histories"))
    fields = [
        Field(msg("Record")),
        Field(msg("Channels in X, Y")),
        Field(msg("Outcome")),
        Field(msg("Time"), TIME, decimals=2),
        Field(msg("Step"), TIME, decimals=4),
        *(Field(msg("Drift in {axis}", axis=axis), decimals=4) for axis in "XY"),
        Field(msg("Members that fail")),
    ]
    rows: list[Sequence[Cell]] = [
        (
            title(run),
            f"{run.x.channel or '–'}, {run.y.channel or '–'}",
            Marked(ENDINGS[run.outcome], tone_of(run)),
            run.time,
            run.step,
            max(run.x.drifts),
            max(run.y.drifts),
            str(failed(run)),
        )
        for run in runs
    ]
    yield Table(msg("Each run, with its channels and its largest drifts"), fields, rows)
    terms = (msg("Input"), msg("Kinetic"), msg("Damping"), msg("Absorbed"))
    yield Table(
        msg("Energy at the end of each run, relative to the ground"),
        [
            Field(msg("Record")),
            *(Field(name, MOMENT) for name in terms),
            Field(msg("Imbalance"), PERCENT, decimals=4),
        ],
        [
            (title(run), (e := run.energy).input, e.kinetic, e.damping, e.absorbed, e.error)
            for run in runs
        ],
    )


def _history(analysis: Analysis, run: "History") -> Iterator[Block]:
    if run.curves is None:
        return
    storey = analysis.floors[figures.worst_storey(run)].storey
    yield Heading(title(run))
    yield Figure(
        msg(
            "Ground motion, roof displacement, and drift at the centre of storey {name}",
            name=storey,
        ),
        partial(figures.histories, run, run.curves),
    )
    yield Figure(
        msg(
            "Loops of storey {name}, net of P-Δ, and the largest drift of each storey", name=storey
        ),
        partial(figures.loops, analysis, run, run.curves),
    )
    if run.hinges:
        yield Figure(
            msg("Hinges at the end of the run, seen through all frames"),
            partial(figures.hinge_map, analysis, [(0, run.hinges), (1, run.hinges)]),
        )
        yield _most_used(run.hinges)


def _most_used(hinges: Sequence["HingeState"]) -> Table:
    worst: dict[tuple[str, str, str], HingeState] = {}
    for hinge in sorted(hinges, key=lambda each: -each.usage):
        worst.setdefault((hinge.kind, hinge.storey, hinge.name), hinge)
    return Table(
        msg(
            "The members that come nearest to failure, or go farthest past it. Both deformation "
            "and capacity include the member's own at yield"
        ),
        [
            Field(words.STOREY),
            Field(msg("Member")),
            Field(msg("Name")),
            Field(msg("Mode")),
            Field(msg("Deformation over capacity"), decimals=2),
        ],
        [
            (
                each.storey,
                _KINDS[each.kind],
                each.name,
                words.FAILURE_MODES["flexure" if each.where in ("start", "end") else "shear"],
                Marked(each.usage, "bad" if each.usage > 1 else "caution"),
            )
            for each in list(worst.values())[:_MOST_MEMBERS]
        ],
    )
