"""A site's hazard: its spectra, its curves and where they come from."""

from collections.abc import Iterator, Sequence
from functools import partial
from math import nan

from sismica.language import msg
from sismica.psha.results import Disaggregation, Hazard
from sismica.psha.site import FromSources
from sismica.psha.site_effects import RatioFormula
from sismica.report import risk_findings as findings
from sismica.report.document import Block, Cell, Field, Figure, Heading, Paragraph, Table
from sismica.report.figures.charts import Chart, Line, Scale, charts
from sismica.report.figures.sources import origins
from sismica.units import ACCELERATION, PERCENT, TIME, Quantity

PERIOD, SA = Scale(msg("Period"), TIME), Scale("Sa", ACCELERATION)
RATE = Scale(msg("Exceedances a year"), log=True, limits=(1e-4, 1))
_SOURCES_SHOWN = 10


def overview(result: Hazard) -> Figure:
    listed = sorted(result.spectra, key=lambda each: -each.return_period)
    spectra = [
        Line(
            findings.years(each.return_period),
            result.periods,
            [nan if sa is None else sa for sa in each.sa],
            series,
            "line" if result.periods[1:] else "points",
        )
        for series, each in enumerate(listed)
    ]
    shown = {
        min(result.curves, key=lambda curve: abs(curve.period - period)): None
        for period in (0, 0.5, 1, 2, 3)
    }
    curves = [
        Line(f"{curve.period:g} s", curve.levels, curve.rates, series)
        for series, curve in enumerate(shown)
    ]
    both = Chart(PERIOD, SA, spectra), Chart(Scale("Sa", ACCELERATION, log=True), RATE, curves)
    return Figure(
        msg("Uniform-hazard spectra, and hazard curves at some periods."), partial(charts, both)
    )


def _site_effect(site: FromSources, found: Disaggregation | None) -> Iterator[Paragraph]:
    if site.effect and found:
        yield Paragraph(
            msg(
                "Each median is that of firm ground times the site's ratio, which is {ratio} at "
                "{period}.",
                ratio=f"{site.ratio(found.period):.2f}",
                period=Quantity(found.period, TIME),
            )
        )
    if isinstance(site.effect, RatioFormula):
        yield Paragraph(
            msg(
                "The logarithm of that ratio is s [B + (2.40 − B) exp(−|u|/w)], with u = ln(T/Ts), "
                "s = 1 − exp(−(Ts − 0.5)/0.65) or else 0, and Ts = {period}. B and w are 0.87 and "
                "0.65 under Ts, and 0.74 and 0.59 from it. A period of zero counts as 0.01 s.",
                period=Quantity(site.effect.site_period, TIME),
            )
        )


def chapter(result: Hazard) -> Iterator[Block]:
    site, found = result.site, result.disaggregation
    yield Heading(msg("Seismic hazard"), 1)
    if isinstance(site, FromSources):
        yield Paragraph(
            msg(
                "{count} events, each a cell of a source and a magnitude. The rate of exceeding an "
                "Sa is the sum of each event's rate times its chance of doing so. Ground-motion "
                "models: {models}.",
                count=f"{result.events:,}",
                models=tuple(site.models.values()),
            )
        )
        yield from _site_effect(site, found)
    yield overview(result)
    if found:
        caption = msg(
            "Shares of the rate of exceeding {sa} at {period}, the motion of {years}.",
            sa=Quantity(found.sa, ACCELERATION),
            period=Quantity(found.period, TIME),
            years=findings.years(found.return_period),
        )
        if isinstance(site, FromSources):
            yield Figure(caption, partial(origins, site, found))
        rows: list[Sequence[Cell]] = [
            *((findings.TECTONIC_NAMES[each.name], each.share, None) for each in found.tectonics),
            *((each.name, None, each.share) for each in found.sources[:_SOURCES_SHOWN]),
        ]
        if rest := found.sources[_SOURCES_SHOWN:]:
            rows.append((msg("The other sources"), None, sum(each.share for each in rest)))
        yield Table(
            caption,
            [
                Field(""),
                Field(msg("By type"), PERCENT, decimals=1),
                Field(msg("By source"), PERCENT, decimals=1),
            ],
            rows,
        )
    if result.scenarios:
        yield findings.scenario_table(result)
        lines = [
            Line(each.name, result.periods, each.sa, series)
            for series, each in enumerate(result.scenarios)
        ]
        yield Figure(
            msg("Median spectra of the scenarios."), partial(charts, [Chart(PERIOD, SA, lines)])
        )
