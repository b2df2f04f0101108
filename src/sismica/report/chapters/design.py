"""A design: its limit states, its reinforcement and its time histories."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import product

import numpy as np

from sismica.arrays import Floats
from sismica.language import msg
from sismica.members.sections import ConcreteSection
from sismica.methods.design.results import (
    STATES,
    Behaviour,
    Design,
    FrameDesign,
    Scheduled,
    UniformRate,
)
from sismica.report import design_findings as findings
from sismica.report import words
from sismica.report.document import Block, Cell, Field, Figure, Heading, Paragraph, Table
from sismica.report.figures.charts import Chart, Line, Scale, charts
from sismica.report.figures.sections import cross_sections
from sismica.units import ACCELERATION, FORCE, LENGTH, MASS, PERCENT, SIZE, TIME

_HEIGHT = Scale(msg("Height"), LENGTH)
_SECTIONS_A_FIGURE = 20


def chapters(result: Design) -> Iterator[Block]:
    for frame in result.frames:
        yield Heading(msg("Frames along {axis}", axis=frame.direction.upper()), 1)
        yield from _frame(result, frame)
    if not result.schedule:
        return
    yield Heading(msg("Reinforcement"), 1)
    for title, kinds in (
        (msg("Columns"), ("perimeter", "interior")),
        (msg("Beams along X"), ("x",)),
        (msg("Beams along Y"), ("y",)),
    ):
        own = [each for each in result.schedule if each.kind in kinds]
        yield from (Heading(title), findings.schedule(result, kinds))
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
            yield Figure(
                msg(
                    "Each different section once, with its outer hoop. CP is a perimeter column, "
                    "and CI an interior one."
                ),
                draw,
            )
        yield from max(own, key=lambda each: sum(each.steel)).workings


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


def _stepped(values: Floats, levels: Sequence[float]) -> tuple[Floats, Floats]:
    return np.repeat(values, 2), np.repeat([0, *levels], 2)[1:-1]


def _frame(result: Design, frame: FrameDesign) -> Iterator[Block]:
    levels, drifts = result.building.levels, []
    for state in frame.states:
        checks = [
            each
            for each in frame.validation
            if each.state == state.state and each.drifts is not None
        ]
        lines = [
            Line(None, *_stepped(run, levels), style="faint")
            for check in checks[:1]
            for run in check.each
        ]
        lines.append(Line(msg("Design"), *_stepped(state.drifts, levels)))
        lines += (
            Line(
                msg("Mean, {model}", model=findings.MODELS[c.model]),
                *_stepped(c.drifts, levels),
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
            msg("Mean, {model}", model=findings.MODELS[c.model]),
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
                msg("Mean, {model}", model=findings.MODELS[c.model]),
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
    yield _storeys(result, frame)
    if found:
        yield _modes(found)
    yield from frame.workings
    yield from _passes(result, frame)


def _storeys(result: Design, frame: FrameDesign) -> Table:
    count = len(result.building.storeys)
    fields, columns = (
        [Field(words.STOREY)],
        list[Sequence[Cell]]([[each.name for each in result.building.storeys]]),
    )
    for state in frame.states:
        fields.append(Field(STATES[state.state], decimals=4))
        columns.append(state.drifts.tolist())
    if frame.behaviour:
        fields.append(Field(msg("Meant to hinge")))
        columns.append(
            [words.yes_no(number + 1 in frame.behaviour.hinged_storeys) for number in range(count)]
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


def _modes(found: Behaviour) -> Table:
    fields = [
        Field(msg("Mode")),
        Field("", TIME, "T_E", 3),
        Field("", TIME, "T_D", 3),
        Field("", PERCENT, r"\alpha", 1),
        Field("", ACCELERATION, "R_y", 3),
        Field("", symbol=r"\mu", decimals=2),
    ]
    fields += (
        Field("", ACCELERATION, "R_c", 3),
        Field("", PERCENT, "V_y", 1),
        Field("", PERCENT, "V_u", 1),
    )
    rows = [
        (
            str(n),
            m.period,
            m.damaged_period,
            m.hardening,
            m.strength,
            m.ductility,
            m.complementary,
            m.yield_share,
            m.maximum_share,
        )
        for n, m in enumerate(found.modes, 1)
    ]
    return Table(
        msg(
            "Each mode's oscillator, its complementary strength Rc = Ry α (μ − 1), and its share "
            "of the base shear at yield and at the peak."
        ),
        fields,
        rows,
    )


def _passes(result: Design, frame: FrameDesign) -> Iterator[Block]:
    if not (
        passes := [each for each in result.stiffness_passes if each.direction == frame.direction]
    ):
        return
    ratios = [
        Field(title, decimals=2)
        for title in (msg("Beams"), msg("In service"), msg("Columns"), msg("In service"))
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


def spectra_figure(result: UniformRate) -> Figure:
    shown = list({str(findings.spectrum_name(each)): each for each in result.spectra}.values())[:7]
    own = [
        Line(
            findings.spectrum_name(e),
            result.periods,
            e.strength,
            n,
            band=(e.strength * (1 - 2 * e.error), e.strength * (1 + 2 * e.error)),
        )
        for n, e in enumerate(shown)
    ]
    opposite = [Line(None, result.periods, each.opposite, style="faint") for each in shown]
    chart = Chart(Scale(msg("Period"), TIME), Scale(msg("Strength"), ACCELERATION), opposite + own)
    return Figure(
        msg(
            "Strengths, with twice their sampling error. The thin lines take the opposite "
            "correlation."
        ),
        partial(charts, [chart], height=3.4),
    )


def uniform_rate(result: UniformRate) -> Iterator[Block]:
    yield Heading(msg("Uniform rate of failure"), 1)
    yield spectra_figure(result)
    yield Paragraph(
        msg(
            "The strength that each magnitude needs is lognormal. The rate of failure adds each "
            "one's rate times its chance of needing more than the real strength, over the "
            "uncertainty of period and strength."
        )
    )
    rows = list(
        zip(
            result.magnitudes, result.rates.tolist(), result.spectra[0].shares.tolist(), strict=True
        )
    )
    fields = [
        Field(msg("Magnitude"), decimals=1),
        Field(msg("Rate a year"), decimals=5),
        Field(msg("Share"), PERCENT, decimals=1),
    ]
    yield Table(
        msg("Each magnitude's share of the rate, at the first spectrum's peak."), fields, rows
    )
