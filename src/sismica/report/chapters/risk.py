"""From the capacity curves to the losses, the retrofit and the dynamic analysis."""

from collections.abc import Iterator, Sequence
from functools import partial
from math import exp

import numpy as np
from scipy.special import ndtr

from sismica.building.risk import LossTable, RiskSettings
from sismica.language import msg
from sismica.methods.risk.results import Dynamic, ExceedanceCurve, Risk, StateLoss
from sismica.report import risk_findings as findings
from sismica.report import words
from sismica.report.chapters.hazard import RATE, SA
from sismica.report.document import Block, Cell, Field, Figure, Heading, Paragraph, Table, Text
from sismica.report.figures.charts import Chart, Line, Scale, bars, charts
from sismica.report.nonlinear_findings import ENDINGS
from sismica.report.risk_findings import ANNUAL_LOSS, STATES
from sismica.units import ACCELERATION, FORCE, LENGTH, PERCENT, SIZE, STIFFNESS, TIME, Quantity

LOSS = Scale(msg("Loss"), PERCENT, limits=(0, 1.02))
_COMBINATIONS = {
    "srss": msg("The building loses √(Ex² + Ey²), and at most its value."),
    "max": msg("The building loses the larger of Ex and Ey."),
    "union": msg("The building loses Ex + Ey − Ex Ey."),
}


def chapters(result: Risk, *, tables: bool) -> Iterator[Block]:
    yield Heading(msg("Expected loss"), 1)
    if any(each.directions for each in result.states):
        yield from _capacity(result)
    yield from _losses(result, tables=tables)
    if result.dynamic:
        yield from _dynamic(result, result.dynamic)


def _losses(result: Risk, *, tables: bool) -> Iterator[Block]:
    yield Heading(msg("Losses"))
    if not findings.is_shown(result):
        yield Paragraph(
            msg(
                "The figures of this section are not results, for the reason on the first page. "
                "They serve only to follow the calculation."
            )
        )
    functions = [
        _function(name, each.vulnerability, series)
        for series, (name, each) in enumerate(zip(STATES, result.states, strict=False))
    ]
    curves = [
        _exceedance(name, each.exceedance, series)
        for series, (name, each) in enumerate(zip(STATES, result.states, strict=False))
    ]
    caption = msg(
        "Vulnerability, with one standard deviation and the same Sa in both directions; and how "
        "often each loss is exceeded."
    )
    yield Figure(caption, partial(charts, [Chart(SA, LOSS, functions), Chart(LOSS, RATE, curves)]))
    yield Paragraph(
        msg(
            "The annual loss is the sum of each event's rate times its mean loss over the scatter "
            "of Sa. A probable maximum loss is the one exceeded once in its return period."
        )
    )
    yield from (*_bands(result), *_scenarios(result))
    if tables:
        yield from (findings.losses(result), *findings.sensitivity(result))
    if result.sensitivity:
        rows = [
            (msg("As chosen"), result.loss.annual_loss),
            *((each.choice, each.annual_loss) for each in result.sensitivity),
        ]
        yield Figure(
            msg("The annual loss under other reasonable choices, one at a time."),
            partial(bars, rows, Scale(ANNUAL_LOSS, PERCENT), mark=result.loss.annual_loss),
        )
    if result.retrofit and result.retrofit.working:
        yield result.retrofit.working


def _exceedance(name: Text, curve: ExceedanceCurve, series: int) -> Line:
    """It stops where the hazard curve does."""
    known = curve.rates >= curve.least_rate
    return Line(name, curve.losses[known], np.maximum(curve.rates[known], 1e-12), series)


def _bands(result: Risk) -> Iterator[Table]:
    rows: list[Sequence[Cell]] = []
    for name, state in zip(STATES, result.states, strict=False):
        title = _at_its_period(name, state.vulnerability)
        rows += (
            ("" if number else title, b.level, b.exceedance, b.middle, b.mean, b.annual)
            for number, b in enumerate(state.bands)
        )
        rows += (
            (label, None, None, None, None, loss)
            for label, loss in (
                (msg("Sum"), sum(band.annual for band in state.bands)),
                (msg("Over all the events"), state.annual_loss),
            )
            if state.bands
        )
    fields = [
        Field(""),
        Field(msg("From"), ACCELERATION, decimals=4),
        Field("", symbol=r"\nu", decimals=6),
        Field(msg("Middle"), ACCELERATION, decimals=4),
        Field("", PERCENT, "E", 3),
        Field(ANNUAL_LOSS, PERCENT, decimals=4),
    ]
    caption = msg(
        "A rough check of the annual loss, with the same Sa in both directions. ν is the yearly "
        "rate of exceeding the start of each band of Sa. The band loses its ν less the next one's, "
        "times the mean loss E at its middle."
    )
    if rows:
        yield Table(caption, fields, rows)


def _scenarios(result: Risk) -> Iterator[Table]:
    rows = [
        (
            "" if index else _at_its_period(name, state.vulnerability),
            each.name,
            exp(state.scenario_motions.logs[0, index]),
            float(state.scenario_motions.sigmas[0, index]),
            each.loss,
            each.deviation,
        )
        for name, state in zip(STATES, result.states, strict=False)
        for index, each in enumerate(state.scenarios)
    ]
    fields = [
        Field(""),
        Field(msg("Scenario")),
        Field(msg("Median"), ACCELERATION, decimals=3),
        Field("", symbol=r"\sigma", decimals=2),
        *(
            Field(each, PERCENT, decimals=2)
            for each in (msg("Mean loss"), msg("Standard deviation"))
        ),
    ]
    caption = msg(
        "Each scenario's lognormal Sa, with σ of its logarithm. Its loss is the mean over that "
        "scatter, and not the loss at the median."
    )
    if rows:
        yield Table(caption, fields, rows)


def _at_its_period(name: Text, table: LossTable) -> Text:
    return msg("{name}, at {period} s", name=name, period=f"{table.period:.2f}")


def _function(name: Text, table: LossTable, series: int) -> Line:
    band = (
        np.maximum(table.means - table.deviations, 0),
        np.minimum(table.means + table.deviations, 1),
    )
    return Line(
        _at_its_period(name, table),
        table.levels,
        table.means,
        series,
        band=band,
    )


def _capacity(result: Risk) -> Iterator[Block]:
    yield Heading(msg("Capacity and loss functions"))
    lines: dict[str, list[Line]] = {}
    rows: list[Sequence[Cell]] = []
    original = {each.oscillator.direction: each.oscillator for each in result.loss.directions}
    changes: list[Sequence[Cell]] = []
    for series, (name, state) in enumerate(zip(STATES, result.states, strict=False)):
        for each in state.directions:
            o, axis = each.oscillator, each.oscillator.direction.upper()
            lines.setdefault(axis, []).extend(
                (
                    Line(name, o.curve.displacements, o.curve.shears, series),
                    Line(
                        None,
                        (0, o.yield_displacement, o.ultimate_displacement),
                        (0, o.yield_shear, o.ultimate_shear),
                        series,
                        "thin",
                    ),
                )
            )
            rows.append(
                (
                    name,
                    axis,
                    o.yield_shear,
                    o.stiffness,
                    o.ductility,
                    each.period,
                    each.sa0,
                    each.exponent,
                    o.limit or o.source,
                )
            )
            if series and (old := original.get(o.direction)):
                changes.append(
                    (
                        axis,
                        o.stiffness / old.stiffness,
                        o.yield_shear / old.yield_shear,
                        o.ductility / old.ductility,
                    )
                )
    both = [
        Chart(Scale(msg("Roof displacement"), SIZE), Scale(msg("Base shear"), FORCE), own, axis)
        for axis, own in lines.items()
    ]
    yield Figure(
        msg("Capacity curves, and the two lines that stand for each."), partial(charts, both)
    )
    fields = [
        Field(""),
        Field(""),
        Field("", FORCE, "V_y"),
        Field("", STIFFNESS, "K"),
        Field("", symbol=r"\mu", decimals=2),
        Field("", TIME, "T_e", 2),
        Field("", ACCELERATION, "S_0", 3),
        Field("", symbol=r"\varepsilon", decimals=2),
        Field(msg("Its end, or its source")),
    ]
    yield Table(
        msg("In each direction the mean loss is 1 − 0.5 to the power (Sa/S0)^ε."), fields, rows
    )
    if any(each.amplified for state in result.states for each in state.directions):
        yield Paragraph(
            msg(
                "Past Sy, that Sa is first multiplied by β3 = 1/[1 + (1/m − 1) exp(−12 T/m^0.8)], "
                "where m = β3 Sa/Sy is the ductility demanded; and, if the anchors are drifts, by "
                "β4 = 1 + m/30 + N/200."
            )
        )
    if result.loss.directions[1:]:
        yield Paragraph(_COMBINATIONS[result.settings.combination])
    if changes:
        fields = [
            Field(""),
            *(Field("", symbol=symbol, decimals=2) for symbol in ("K", "V_y", r"\mu")),
        ]
        yield Table(msg("Retrofitted over original"), fields, changes)
    for state in result.states:
        if result.retrofit and state.directions:
            yield Heading(state.name)
        yield from (*_floors(state), *_damage_states(state, result.settings))
        yield from (
            working
            for each in state.directions
            for working in (each.oscillator.working, each.working)
        )


def _floors(state: StateLoss) -> Iterator[Table]:
    if oscillators := [each.oscillator for each in state.directions]:
        fields = [Field(msg("Floor")), Field("", FORCE, "W")]
        fields += (Field("", symbol=rf"\phi_{o.direction}", decimals=4) for o in oscillators)
        rows = np.column_stack([oscillators[0].weights, *(o.shape for o in oscillators)]).tolist()
        yield Table(
            msg("The weight of each floor, and the shape φ of the first mode."),
            fields,
            [(number, *row) for number, row in enumerate(rows, 1)],
        )


def _damage_states(state: StateLoss, settings: RiskSettings) -> Iterator[Table]:
    known = [
        (each.oscillator.direction.upper(), each.thresholds.tolist())
        for each in state.directions
        if each.thresholds is not None
    ]
    if known:
        caption = msg(
            "The roof displacement D at which each damage state begins. At a displacement d, each "
            "adds its increase of loss times Φ(ln(d/D)/{beta}). Points 1 and 2 below are where "
            "that sum is 5 and 50 %.",
            beta=settings.beta,
        )
        fields = [Field(msg("Loss"), PERCENT, decimals=1)]
        fields += (Field(axis, LENGTH, decimals=4) for axis, _ in known)
        columns = map(float, settings.damage_losses), *(limits for _, limits in known)
        yield Table(caption, fields, list(zip(*columns, strict=True)))


def _dynamic(result: Risk, found: Dynamic) -> Iterator[Block]:
    yield Heading(msg("Incremental dynamic analysis"), 1)
    lines = []
    for record in found.records:
        stood = [
            (0.0, 0.0),
            *((run.drift or 0.0, run.sa) for run in record.runs if run.outcome == "finished"),
        ]
        drifts, levels = zip(
            *stood, *([(0.1, record.collapse_sa)] if record.collapse_sa else ()), strict=True
        )
        lines.append(Line(None, drifts, levels, style="faint"))
    falls = sorted(each.collapse_sa for each in found.records if each.collapse_sa)
    grid = np.linspace(1e-3, 1.3, 200) * falls[-1]
    fragility = [
        Line(msg("Lognormal fit"), grid, ndtr(np.log(grid / found.median) / found.dispersion)),
        Line(
            msg("Records"),
            falls,
            (np.arange(len(falls)) + 0.5) / sum(each.converged for each in found.records),
            1,
            "points",
        ),
    ]
    both = (
        Chart(Scale(msg("Largest drift")), SA, lines),
        Chart(SA, Scale(msg("Chance of collapse"), PERCENT, limits=(0, 1.02)), fragility),
    )
    yield Figure(
        msg(
            "Each record's curve, and the collapse fragility. Sa is at {period}.",
            period=Quantity(found.period, TIME),
        ),
        partial(charts, both),
    )
    routes = [
        _function(msg("Pushover"), result.loss.vulnerability, 0),
        _function(msg("Dynamic analysis"), found.vulnerability, 1),
    ]
    yield Figure(
        msg("The vulnerability by both routes, each at its own period."),
        partial(charts, [Chart(SA, LOSS, routes)]),
    )
    fields = [
        Field(msg("Return period")),
        Field("Sa", ACCELERATION, decimals=3),
        Field(msg("Chance of collapse"), PERCENT, decimals=1),
        Field("Park-Ang", decimals=2),
        Field(""),
    ]
    rows: list[Sequence[Cell]] = [
        (
            findings.years(e.return_period),
            e.sa,
            e.collapse_probability,
            e.park_ang,
            findings.DAMAGE[e.damage],
        )
        for e in found.levels
    ]
    yield Table(
        msg(
            "Under the site's motions. The chance of collapse is Φ(ln(Sa/median)/β), and the "
            "yearly rate of collapse is its sum over the events. The Park-Ang index is the "
            "records' median."
        ),
        fields,
        rows,
    )
    rows = [
        (
            words.record_name(each.record, synthetic=each.synthetic),
            float(len(each.runs)),
            each.collapse_sa or ENDINGS["finished" if each.converged else "not-converged"],
        )
        for each in found.records
    ]
    yield Table(
        msg(
            "The Sa at which each record brings it down. The median and β are fitted to their "
            "logarithms by maximum likelihood."
        ),
        [
            Field(msg("Record")),
            Field(msg("Runs"), decimals=0),
            Field("Sa", ACCELERATION, decimals=3),
        ],
        rows,
    )
