"""Spectra of a uniform rate of failure: their sources, and the working of one strength."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from sismica.language import msg
from sismica.methods.design.results import RateWorking, UniformRate
from sismica.psha.sources import GutenbergRichter
from sismica.report import design_findings as findings
from sismica.report import words
from sismica.report.document import Block, Cell, Field, Figure, Heading, Paragraph, Table
from sismica.report.figures.charts import Chart, Line, Scale, charts
from sismica.units import ACCELERATION, PERCENT, STRESS_DROP, TIME, VELOCITY, Quantity

_NEEDS = (
    Field("", ACCELERATION, "m", 4),
    Field("", symbol="s", decimals=3),
    Field("", symbol="P", decimals=4),
)


def spectra_figure(result: UniformRate) -> Figure:
    shown = findings.distinct_spectra(result)[:7]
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


def chapter(result: UniformRate) -> Iterator[Block]:
    yield Heading(msg("Uniform rate of failure"), 1)
    yield spectra_figure(result)
    yield Heading(msg("The earthquakes"))
    yield from _sources(result)
    yield Heading(msg("The strength at the first spectrum's peak"))
    study, working = result.study, result.working
    yield Paragraph(
        msg(
            "For {name}, at T = {period}, the nominal strength is R = {strength}. The real period "
            "and strength are lognormal about them, with σT = {of_period}, σR = {of_strength} and "
            "a correlation ρ = {correlation}. The strength that a magnitude needs is lognormal "
            "too, with the median m and the deviation s of its {count} records.",
            name=findings.spectrum_name(result.spectra[0]),
            period=Quantity(working.period, TIME),
            strength=Quantity(working.strength, ACCELERATION),
            of_period=study.period_dispersion,
            of_strength=study.strength_dispersion,
            correlation=study.correlation,
            count=study.records,
        )
    )
    yield from (_by_period(working), _by_magnitude(result))


def _sources(result: UniformRate) -> Iterator[Table]:
    seeds: list[Sequence[Cell]] = []
    laws: list[Sequence[Cell]] = []
    for number, source in enumerate(result.study.sources, 1):
        law, seed = source.law, source.seed
        drops = seed.stress_drop, source.stress_drop
        name = words.record_name(source.record.name, synthetic=source.record.synthetic)
        seeds.append((number, name, seed.magnitude, *drops, source.speed))
        shape = (
            (law.beta, None, None)
            if isinstance(law, GutenbergRichter)
            else (None, law.mean, law.sigma)
        )
        laws.append((number, float(law.rate), float(law.least), float(law.greatest), *shape))
    fields = [
        Field(msg("Source")),
        Field(msg("Record")),
        Field(msg("Magnitude"), decimals=1),
        Field(msg("Its stress drop"), STRESS_DROP),
        Field(msg("That of the simulations"), STRESS_DROP),
        Field(msg("Speed of shear waves"), VELOCITY),
    ]
    yield Table(msg("The seeds of the simulated records."), fields, seeds)
    symbols = "M_0", "M_u", r"\beta", r"\overline{M}", r"\sigma_M"
    caption = msg(
        "Recurrence. A magnitude M comes λ = λ0 [G(M − 0.05) − G(M + 0.05)]/[G(M0) − G(Mu)] times "
        "a year, with both ends kept between M0 and Mu. G(x) is exp(−β x), or else Φ((mean − "
        "x)/σM)."
    )
    fields = [fields[0], Field("", symbol=r"\lambda_0", decimals=6)]
    yield Table(caption, [*fields, *(Field("", symbol=each, decimals=3) for each in symbols)], laws)


def _by_period(working: RateWorking) -> Table:
    needs = working.by_period
    shares = working.weights * needs.chances
    columns = working.z, working.periods, needs.medians, needs.deviations, needs.chances
    rows: list[Sequence[Cell]] = np.column_stack([*columns, working.weights, shares]).tolist()
    rows.append((msg("Sum"), *[None] * 5, float(shares.sum())))
    fields = [
        Field("", symbol="z", decimals=1),
        Field("", TIME, "T_z", 3),
        *_NEEDS,
        *(Field("", symbol=each, decimals=4) for each in ("w", r"w\,P")),
    ]
    caption = msg(
        "The chance of failing under magnitude {magnitude}. At each real period Tz = T exp(σT z) "
        "it is P = Φ([ln(m/R) − ρ σR z]/√[s² + σR² (1 − ρ²)]), and w is the normal weight of z. "
        "The next table takes steps of z ten times finer.",
        magnitude=working.magnitude,
    )
    return Table(caption, fields, rows)


def _by_magnitude(result: UniformRate) -> Table:
    needs, first = result.working.by_magnitude, result.spectra[0]
    failures = result.rates * needs.chances
    numbers = (n for n, source in enumerate(result.study.sources, 1) for _ in source.magnitudes)
    columns = result.magnitudes, result.rates, needs.medians, needs.deviations, needs.chances
    values = np.column_stack([*columns, failures, first.shares]).tolist()
    rows: list[Sequence[Cell]] = [(n, *row) for n, row in zip(numbers, values, strict=True)]
    rows.append((msg("Sum"), *[None] * 5, float(failures.sum()), None))
    fields = [
        Field(msg("Source")),
        Field(msg("Magnitude"), decimals=1),
        Field("", symbol=r"\lambda", decimals=6),
        *_NEEDS,
        Field("", symbol=r"\lambda\,P", decimals=6),
        Field(msg("Share"), PERCENT, decimals=1),
    ]
    caption = msg(
        "Failures a year, with m and s at the nominal period. R is the strength at which they add "
        "up to 1/{years}.",
        years=first.return_period,
    )
    return Table(caption, fields, rows)
