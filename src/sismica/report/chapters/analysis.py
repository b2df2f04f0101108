"""The linear analysis: model, modes, spectrum, forces, drifts and regularity."""

from collections.abc import Iterator, Sequence
from functools import partial

from sismica.codes.tabulation import tabulate
from sismica.language import msg
from sismica.modelling.analysis import Analysis
from sismica.modelling.drifts import DRIFT_STATES, DriftCheck
from sismica.report import words
from sismica.report.chapters import foundation, regularity
from sismica.report.document import Block, Cell, Field, Figure, Heading, Marked, Paragraph, Table
from sismica.report.figures import plots
from sismica.units import ACCELERATION, FORCE, MOMENT, PERCENT, SIZE, TIME


def chapter(analysis: Analysis) -> Iterator[Block]:
    yield Heading(msg("Linear analysis under {code}", code=analysis.rules.title), 1)
    yield from _model(analysis)
    yield from foundation.section([(each.direction.upper(), each) for each in analysis.interaction])
    yield from _forces(analysis)
    yield Heading(msg("Drifts"))
    yield Paragraph(
        msg(
            "Drifts are those of the worse end of each storey's plan, with accidental torsion and "
            "30 % of the earthquake across. A concentration in the ground storey suggests a soft "
            "storey; it has no threshold."
        )
    )
    yield from drifts(analysis, [direction.drift_checks for direction in analysis.directions])
    yield from _members(analysis)
    yield from regularity.chapter(analysis)


def _model(analysis: Analysis) -> Iterator[Block]:
    options, model = analysis.building.modelling, analysis.model.frame.model
    yield Heading(msg("Model and modes"))
    yield Paragraph(
        msg(
            "A three-dimensional frame of {joints} joints and {bars} bars, with rigid floors and a "
            "{base} base, gives the modes, displacements and forces of this chapter. Inertia "
            "factors: beams {beams}, columns {columns}, concrete walls {walls}, masonry {masonry}, "
            "torsion {torsion}. Joints are rigid over {rigid} of their size. Shear deformation: "
            "{shear}. P-Δ: {p_delta}.",
            joints=len(model.joints),
            bars=len(model.bars),
            base=msg("fixed") if options.base == "fixed" else msg("pinned"),
            beams=options.beam_stiffness,
            columns=options.column_stiffness,
            walls=options.wall_stiffness,
            masonry=options.masonry_stiffness,
            torsion=options.torsion_stiffness,
            rigid=options.rigid_joints,
            shear=words.yes_no(options.shear_deformation),
            p_delta=words.yes_no(options.p_delta),
        )
    )
    yield Figure(msg("Mode shapes."), partial(plots.mode_shapes, analysis))
    x, y = (direction.demand for direction in analysis.directions)
    fields = [
        Field(msg("Mode")),
        Field("", TIME, "T", 3),
        Field(msg("Mass X"), PERCENT, decimals=2),
        Field(msg("Mass Y"), PERCENT, decimals=2),
        Field(msg("Rotation"), PERCENT, decimals=2),
        Field("", ACCELERATION, "a_{d,X}", 4),
        Field("", FORCE, "V_X", 1),
        Field("", ACCELERATION, "a_{d,Y}", 4),
        Field("", FORCE, "V_Y", 1),
    ]
    rows = [
        (
            i + 1,
            m.period,
            m.mass_x,
            m.mass_y,
            m.mass_rotation,
            x.accelerations[i],
            x.modal_shears[i],
            y.accelerations[i],
            y.modal_shears[i],
        )
        for i, m in enumerate(analysis.modes)
        if i < 6 or max(m.mass_x, m.mass_y) >= 0.01
    ]
    caption = msg(
        "Modes. A base shear is the mode's share of the mass, times W, times its design ordinate. "
        "All {count} are combined by {rule}; those past the sixth with under 1 % of the mass are "
        "not listed.",
        count=len(analysis.modes),
        rule=x.combination.upper(),
    )
    yield Table(caption, fields, rows)


def _forces(analysis: Analysis) -> Iterator[Block]:
    yield Heading(msg("Spectrum and seismic forces"))
    spectra = tabulate([(analysis.rules, direction.behaviour) for direction in analysis.directions])
    periods = [direction.period for direction in analysis.directions]
    yield Figure(
        msg("The site's spectrum, and the fundamental periods."),
        partial(plots.site_spectrum, spectra, periods),
    )
    for direction in analysis.directions:
        yield Paragraph(
            msg(
                "In {axis} the system is of {system}, with Q = {q}.",
                axis=direction.direction.upper(),
                system=words.SYSTEMS[direction.system],
                q=direction.q,
            )
        )
        yield from direction.calculations
    fields = [Field(words.STOREY)]
    columns: list[Sequence[Cell]] = [[floor.storey for floor in analysis.floors]]
    for direction in analysis.directions:
        axis = direction.direction.upper()
        fields += (
            Field("", FORCE, f"V_{{D,{axis}}}", 1),
            Field("", FORCE, f"V_{{0,{axis}}}", 1),
            Field("", PERCENT, f"e_{{a,{axis}}}", 2),
            Field("", SIZE, f"u_{axis}", 2),
        )
        eccentricities = direction.demand.eccentricities.tolist()
        columns += (
            direction.storey_shears,
            direction.static_shears,
            eccentricities,
            direction.displacements,
        )
    caption = msg(
        "Design shear VD by the {method} method, without load factor; static shear V0, of forces "
        "that vary as W h up to Tb; accidental eccentricity over the plan's width; displacement of "
        "the centre of mass under the design forces.",
        method=msg("modal") if analysis.method == "modal" else msg("static"),
    )
    yield Table(caption, fields, list(zip(*columns, strict=True))[::-1])


def drifts(analysis: Analysis, checks: Sequence[Sequence[DriftCheck]]) -> Iterator[Block]:
    """`checks` holds those of X and those of Y."""
    yield Figure(
        msg("Drift and stiffness up the height."), partial(plots.drift_profiles, analysis, checks)
    )
    named = [(axis, check) for axis, each in zip("xy", checks, strict=True) for check in each]
    fields = [
        Field(words.in_direction(axis, DRIFT_STATES[c.state]), decimals=4) for axis, c in named
    ]
    rows: list[Sequence[Cell]] = [
        (
            floor.storey,
            *(
                Marked(c.drifts[i], "bad") if c.drifts[i] > c.limit else c.drifts[i]
                for _, c in named
            ),
        )
        for i, floor in reversed(list(enumerate(analysis.floors)))
    ]
    rows.append((msg("Limit"), *(check.limit for _, check in named)))
    yield Table(msg("Storey drifts"), [Field(words.STOREY), *fields], rows)
    for pair in zip(*checks, strict=True):
        yield max(pair, key=lambda check: max(check.drifts) / check.limit).working


def _members(analysis: Analysis) -> Iterator[Block]:
    ground = analysis.floors[0].storey
    members = [m for m in analysis.members if m.storey == ground and m.kind != "beam"]
    yield Heading(msg("Forces at the base"))
    fields = [Field(msg("Member")), Field("", FORCE, "P_G", 1)]
    for axis in "XY":
        fields += (
            Field("", FORCE, f"P_{axis}", 1),
            Field("", FORCE, f"V_{axis}", 1),
            Field("", MOMENT, f"M_{axis}", 1),
        )
    rows: dict[tuple[float, ...], list[str]] = {}
    for m in members:
        peaks = [
            v
            for e in (m.seismic_x, m.seismic_y)
            for v in (e.axial, max(e.shear_y, e.shear_z), max(e.moment_y, e.moment_z))
        ]
        rows.setdefault(tuple(round(value, -1) for value in (m.gravity.axial, *peaks)), []).append(
            m.name
        )
    caption = msg(
        "Columns and walls of the ground storey, without load factors: compression under gravity "
        "(G), and peak axial force, shear and moment under each design earthquake. The JSON "
        "output has every member."
    )
    yield Table(caption, fields, [(", ".join(names), *values) for values, names in rows.items()])
