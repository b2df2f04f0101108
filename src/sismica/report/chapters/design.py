"""A design: its limit states, its reinforcement and its time histories."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import product

import numpy as np

from sismica.language import msg
from sismica.members.sections import ConcreteSection
from sismica.methods.design.results import (
    STATES,
    Behaviour,
    Check,
    Design,
    FrameDesign,
    Scheduled,
)
from sismica.report import design_findings as findings
from sismica.report import words
from sismica.report.document import Block, Cell, Field, Figure, Heading, Paragraph, Table, Text
from sismica.report.figures.charts import Chart, Line, Scale, charts, stepped
from sismica.report.figures.sections import cross_sections
from sismica.units import (
    ACCELERATION,
    FORCE,
    LENGTH,
    MASS,
    MOMENT,
    PERCENT,
    SIZE,
    STRESS,
    TIME,
    Quantity,
)

_HEIGHT = Scale(msg("Height"), LENGTH)
_SECTIONS_A_FIGURE = 20


def chapters(result: Design) -> Iterator[Block]:
    for frame in result.frames:
        yield Heading(msg("Frames along {axis}", axis=frame.direction.upper()), 1)
        yield from _frame(result, frame)
    if not result.schedule:
        return
    yield Heading(msg("Reinforcement"), 1)
    yield Paragraph(_combinations(result))
    yield Paragraph(
        msg(
            "Stirrups are designed for shear and for their greatest spacing, and not for the area "
            "that confines a column's core. Quantities count columns over their whole height, the "
            "beams' concrete between faces and their bars between axes, with no laps or hooks."
        )
    )
    for title, kinds in (
        (msg("Beams along X"), ("x",)),
        (msg("Beams along Y"), ("y",)),
        (msg("Columns"), ("perimeter", "interior")),
    ):
        own = [each for each in result.schedule if each.kind in kinds]
        forces = _column_forces(own) if kinds[1:] else _beam_forces(own)
        yield from (Heading(title), forces, findings.schedule(result, kinds))
        drawn = list({(each.size, each.bars, each.ties): each for each in reversed(own)}.values())[
            ::-1
        ]
        for start in range(0, len(drawn), _SECTIONS_A_FIGURE):
            part = drawn[start : start + _SECTIONS_A_FIGURE]
            draw = partial(
                cross_sections,
                [_as_placed(each) for each in part],
                notes=[" / ".join(each.bars) for each in part],
            )
            yield Figure(msg("Each different section once, with its outer hoop."), draw)
        yield from max(own, key=lambda each: sum(each.steel)).workings


def _combinations(result: Design) -> Text:
    return msg(
        "The combinations of gravity G and earthquake S are {names}. The seismic moments are those "
        "at the axes, from the modal analyses.",
        names=result.combinations,
    )


def _beam_forces(members: Sequence[Scheduled]) -> Table:
    fields = [Field(words.SECTION), Field("", SIZE, "d", 1)]
    fields += (Field("", MOMENT, symbol, 2) for symbol in ("M^-_u", "M^+_u"))
    fields += (Field("", FORCE, symbol, 2) for symbol in ("V_u", "V_R"))
    rows = [
        (m.name, m.size[1] - m.cover, *m.forces.moments, m.forces.shear, m.forces.shear_strength)
        for m in members
    ]
    caption = msg(
        "Design moments and shear, and the strength in shear at the ends. The steel needed, in the "
        "next table, is that of both moments together."
    )
    return Table(caption, fields, rows)


def _column_forces(members: Sequence[Scheduled]) -> Table:
    fields = [Field(words.SECTION), Field("", FORCE, "P", 1)]
    fields += (Field("", MOMENT, symbol, 1) for symbol in ("M_x", "M_y", "M_n"))
    fields.append(Field("D/C", decimals=2))
    fields += (Field("", FORCE, symbol, 1) for symbol in ("V_u", "V_R"))
    rows = [
        (m.name, f.axial, *f.moments, f.moment_strength, f.usage, f.shear, f.shear_strength)
        for m in members
        for f in [m.forces]
    ]
    caption = msg(
        "Perimeter (CP) and interior (CI) columns: the forces that govern, already over their "
        "resistance factor, and the strength Mn under that P, with f*c = 0.8 f'c and bars centred "
        "{cover} from the face. D/C is (Mx/Mn)^1.5 + (My/Mn)^1.5. With one moment alone, the "
        "beams' strength governs. The steel needed is that of the least layout that serves.",
        cover=Quantity(members[0].cover, SIZE),
    )
    return Table(caption, fields, rows)


def _as_placed(member: Scheduled) -> ConcreteSection:
    """A file holds a row of bars; those of a bundle stand one over the other."""
    section, bars = member.section, []
    for side in (1, -1) if member.bundled else ():
        row = [bar for bar in section.bars if side * bar.position[1] > 0]
        reach = section.size[0] / 2 - section.cover
        places = product(np.linspace(-reach, reach, len(row) // 2).tolist(), (-0.5, 0.5))
        bars += [
            replace(bar, position=(u, bar.position[1] + lift * bar.diameter))
            for bar, (u, lift) in zip(row, places, strict=True)
        ]
    return replace(section, bars=tuple(bars)) if bars else section


def _frame(result: Design, frame: FrameDesign) -> Iterator[Block]:
    layout, axis = frame.sized.layout, frame.sized.axis
    yield Paragraph(
        msg(
            "{count} equal frames, with bays of {bays} and Ec = {modulus}. Weights and forces are "
            "those of one. Periods, drifts and shears come from its modal analyses.",
            count=layout.frames(axis),
            bays=tuple(Quantity(bay, LENGTH) for bay in layout.bays(axis).tolist()),
            modulus=Quantity(layout.concrete.modulus, STRESS),
        )
    )
    yield from _passes(result, frame)
    yield from frame.workings
    if frame.behaviour:
        yield _modes(frame.behaviour, frame.state("collapse").base_shear)
    yield from (_states(frame), _storeys(result, frame))
    yield from _figures(result, frame)


def _figures(result: Design, frame: FrameDesign) -> Iterator[Figure]:
    levels, drifts = result.building.levels, []
    for state in frame.states:
        checks = [
            each
            for each in frame.validation
            if each.state == state.state and each.drifts is not None
        ]
        lines = [
            Line(None, *stepped(run, levels), style="faint")
            for check in checks[:1]
            for run in check.each
        ]
        lines.append(Line(msg("Design"), *stepped(state.drifts, levels)))
        lines += (
            Line(
                _mean(c),
                *stepped(c.drifts, levels),
                1 + (c.model == "built"),
            )
            for c in checks
            if c.drifts is not None
        )
        lines.append(Line(msg("Limit"), [state.limit] * 2, [0, levels[-1]], 3))
        drifts.append(Chart(Scale(msg("Drift")), _HEIGHT, lines, STATES[state.state]))
    yield Figure(
        msg("Drifts of the design and of its time histories. Each thin line is one record."),
        partial(charts, drifts, height=3.3),
    )
    last = frame.states[-1]
    checks = [each for each in frame.validation if each.state == "collapse"]
    moves = [Line(msg("Design"), [0, *last.displacements], [0, *levels])]
    moves += (
        Line(
            _mean(c),
            [0, *c.displacements],
            [0, *levels],
            1 + (c.model == "built"),
        )
        for c in checks
        if c.displacements is not None
    )
    both = [Chart(Scale(msg("Displacement"), SIZE), _HEIGHT, moves)]
    if found := frame.behaviour:
        curve = [
            Line(
                msg("Design"),
                [0, found.yield_displacement, last.displacements[-1]],
                [0, found.yield_shear, last.base_shear],
            )
        ]
        curve += (
            Line(
                _mean(c),
                [c.displacements[-1]],
                [c.base_shear or 0],
                1 + (c.model == "built"),
                "points",
            )
            for c in checks
            if c.displacements is not None
        )
        both.append(
            Chart(Scale(msg("Roof displacement"), SIZE), Scale(msg("Base shear"), FORCE), curve)
        )
    yield Figure(msg("One frame at collapse prevention."), partial(charts, both))


def _states(frame: FrameDesign) -> Table:
    rows: list[Sequence[Cell]] = []
    for state in frame.states:
        ratios = (
            float(np.mean(np.asarray(each))) for each in (state.ratios.beams, state.ratios.columns)
        )
        peaks = float(state.displacements[-1]), state.base_shear
        rows.append((STATES[state.state], msg("Design"), *ratios, state.period, *peaks))
        rows += (
            ("", _mean(c), None, None, None, float(c.displacements[-1]), c.base_shear)
            for c in frame.validation
            if c.state == state.state and c.displacements is not None
        )
    fields = [
        Field(""),
        Field(""),
        *(Field(title, decimals=2) for title in (msg("Beams"), msg("Columns"))),
        Field(msg("Period"), TIME, decimals=3),
        Field(msg("Roof displacement"), SIZE, decimals=2),
        Field(msg("Base shear"), FORCE, decimals=1),
    ]
    caption = msg("Each limit state, with its members' mean effective over gross inertia.")
    return Table(caption, fields, rows)


def _mean(check: Check) -> Text:
    return msg("Mean, {model}", model=findings.MODELS[check.model])


def _storeys(result: Design, frame: FrameDesign) -> Table:
    storeys, count = result.building.storeys, len(result.building.storeys)
    fields = [Field(words.STOREY), Field(msg("Height"), LENGTH, decimals=2), Field("", FORCE, "W")]
    columns: list[Sequence[Cell]] = [
        [each.name for each in storeys],
        [each.height for each in storeys],
        frame.sized.weights.tolist(),
    ]
    for state in frame.states:
        fields.append(Field(STATES[state.state], decimals=4))
        columns.append(state.drifts.tolist())
    if found := frame.behaviour:
        fields += (
            Field(msg("At yield"), decimals=4),
            Field("", symbol=r"\gamma_y", decimals=4),
            Field(msg("Meant to hinge")),
        )
        columns += (
            found.yield_drifts.tolist(),
            found.limits.tolist(),
            [words.yes_no(number + 1 in found.hinged_storeys) for number in range(count)],
        )
    for check in frame.validation:
        if (
            check.model == "built"
            and check.beam_hinges is not None
            and check.column_hinges is not None
        ):
            fields += (
                Field(msg("Beam ends"), PERCENT, decimals=0),
                Field(msg("Column ends"), PERCENT, decimals=0),
            )
            columns += (check.beam_hinges.tolist(), check.column_hinges.tolist())
    caption = msg(
        "Design drifts; and, after time histories, the ends that yield as built, leaving out the "
        "feet of the ground storey."
    )
    return Table(caption, fields, list(zip(*columns, strict=True)))


def _modes(found: Behaviour, base_shear: float) -> Table:
    fields = [
        Field(msg("Mode")),
        *(Field("", TIME, symbol, 3) for symbol in ("T_E", "T_D")),
        Field("", PERCENT, r"\alpha", 2),
        Field("", ACCELERATION, "R_y", 4),
        Field("", symbol=r"\mu", decimals=3),
        Field("", ACCELERATION, "R_c", 4),
        *(Field("", FORCE, symbol, 1) for symbol in ("W_E", "W_D", "V_y", "V_{max}")),
    ]
    rows: list[Sequence[Cell]] = [
        (
            *(str(number), m.period, m.damaged_period, m.hardening, m.strength, m.ductility),
            *(m.complementary, m.weight, m.damaged_weight, m.yield_shear, m.maximum_shear),
        )
        for number, m in enumerate(found.modes, 1)
    ]
    rows.append((msg("Combined"), *[None] * 8, found.yield_shear, base_shear))
    caption = msg(
        "Each mode's oscillator, in the elastic (E) and the damaged (D) frame. Ry is the demand's "
        "at its period, and Rc = Ry α (μ − 1). With its effective weights, Vy = WE Ry and "
        "Vmax = Vy + WD Rc."
    )
    return Table(caption, fields, rows)


def _passes(result: Design, frame: FrameDesign) -> Iterator[Block]:
    if not (
        passes := [each for each in result.stiffness_passes if each.direction == frame.direction]
    ):
        return
    ratios = [
        Field(title, decimals=2)
        for title in (
            msg("Beams"),
            msg("Beams in service"),
            msg("Columns"),
            msg("Columns in service"),
        )
    ]
    fields = [
        Field(msg("Pass")),
        Field(msg("Period"), TIME, decimals=2),
        Field(msg("In service"), TIME, decimals=2),
        Field(msg("Drift"), decimals=4),
        Field(msg("In service"), decimals=4),
        Field(msg("Steel"), MASS, decimals=1),
    ]
    rows: list[Sequence[Cell]] = [
        (
            str(p.number),
            *p.periods,
            *p.drifts,
            p.steel,
            *(float(each.mean()) for each in (*p.beams, *p.columns)),
        )
        for p in passes
    ]
    yield Table(
        msg(
            "Each pass, with its mean effective over gross inertia. The JSON output has every "
            "member's."
        ),
        fields + ratios,
        rows,
    )
    last = passes[-1]
    rows = [
        (storey.name, *(float(each[index].mean()) for each in (*last.beams, *last.columns)))
        for index, storey in enumerate(result.building.storeys)
    ]
    yield Table(
        msg("Effective over gross inertia, in the last pass."), [Field(words.STOREY), *ratios], rows
    )
