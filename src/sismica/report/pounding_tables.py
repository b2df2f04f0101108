"""The tables that stand for the runs of a pair of neighbours, in a summary and in a report."""

from collections.abc import Sequence
from statistics import median

from sismica.language import msg
from sismica.methods.pounding.results import BuildingPeaks, Pounding, RecordRun, Series
from sismica.report import words
from sismica.report.document import Cell, Field, Marked, Table
from sismica.report.nonlinear_findings import ENDINGS
from sismica.report.pounding_words import BASE, RECORD, RULES, base_name, run_name
from sismica.units import FORCE, SIZE


def gaps_table(runs: Sequence[RecordRun]) -> Table:
    def cell(run: RecordRun, key: str) -> Cell:
        if run.rules is None or run.required_gap is None:
            return None
        gap: float = getattr(run.rules, key)
        return Marked(gap, "bad") if gap < run.required_gap else gap

    rows = [
        (
            run_name(run),
            run.required_gap if run.rules else ENDINGS[run.apart.outcome],
            *(cell(run, key) for key in RULES),
        )
        for run in runs
    ]
    fields = [
        Field(RECORD),
        *(Field(name, SIZE, decimals=1) for name in (msg("Exact"), *RULES.values())),
    ]
    caption = msg(
        "The exact gap that each record needs, beside each rule on that record's displacements; "
        "one that falls short is marked. Reversing a record is as if the buildings changed sides."
    )
    return Table(caption, fields, rows)


def _ending(peaks: BuildingPeaks) -> Cell:
    if peaks.outcome == "collapsed":
        return Marked(msg("collapse, {time} s", time=f"{peaks.time:.1f}"), "bad")
    if peaks.outcome == "not-converged":
        return Marked(ENDINGS[peaks.outcome], "open")
    return f"{max(peaks.drifts):.4f}" + " *" * (peaks.outcome == "stopped")


def forensic_table(result: Pounding) -> Table:
    several = len({(run.record, run.channel) for run in result.forensic}) > 1
    fields = [
        *[Field(RECORD)] * several,
        Field(BASE),
        Field(msg("Leaning")),
        Field(msg("Contact")),
        Field(result.name),
        Field(result.neighbour),
    ]
    fields += (Field(msg("Impacts"), decimals=0), Field(msg("Peak force"), FORCE, decimals=1))
    rows: list[Sequence[Cell]] = [
        (
            *[run_name(run)] * several,
            *(
                base_name(run.base),
                words.yes_no(run.tilted),
                words.yes_no(each is run.together),
                *map(_ending, each.buildings),
            ),
            *((float(each.impacts), each.force) if each is run.together else (None, None)),
        )
        for run in result.forensic
        for each in (run.apart, run.together)
        if each
    ]
    caption = msg(
        "Forensic runs with inelastic frames: each building's largest drift, or its collapse. * "
        "Until the other collapses."
    )
    return Table(caption, fields, rows)


def rules_table(study: Sequence[Series]) -> Table:
    rows: list[Sequence[Cell]] = []
    for key, name in RULES.items():
        if ratios := [
            getattr(each.rules, key) / each.required_gap for each in study if each.required_gap
        ]:
            rows.append(
                (
                    name,
                    min(ratios),
                    median(ratios),
                    max(ratios),
                    float(sum(ratio < 1 for ratio in ratios)),
                )
            )
    fields = [
        Field(msg("Rule")),
        *(Field(t, decimals=2) for t in (msg("Least"), msg("Median"), msg("Greatest"))),
        Field(msg("Series under 1"), decimals=0),
    ]
    caption = msg(
        "Each rule over the exact gap, in {series} series of {runs} runs in all.",
        series=len(study),
        runs=sum(len(each.runs) for each in study),
    )
    return Table(caption, fields, rows)
