"""The tables that stand for a pair of neighbours, in a summary and in a report."""

from collections.abc import Iterator, Sequence
from statistics import median

from sismica.language import msg
from sismica.methods.pounding.results import (
    BuildingPeaks,
    Pounding,
    RecordRun,
    Series,
)
from sismica.methods.pounding.separation import Separation
from sismica.report import words
from sismica.report.document import Cell, Field, Marked, Table
from sismica.report.nonlinear_findings import ENDINGS
from sismica.report.pounding_words import (
    BASE,
    GAP,
    RECORD,
    RULES,
    base_name,
    run_name,
)
from sismica.units import FORCE, LENGTH, LINK_STIFFNESS, SIZE, TIME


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


def separation_tables(found: Separation) -> Iterator[Table]:
    yield Table(
        msg("The whole gap by each rule"),
        [Field(name, SIZE, decimals=1) for name in RULES.values()],
        [[getattr(found.rules, key) for key in RULES]],
    )
    titles = msg("Setback of the building"), msg("Of its neighbour"), GAP
    yield Table(
        msg(
            "Setbacks from the boundary, by each edition of Mexico City's code. Each is the "
            "displacement on a fixed base plus θ z, at the height of contact z. From 2017 the "
            "base's own movement, where it is known, stands in for θ z. Without analysis each is "
            "θa z. None is under 5 cm."
        ),
        [
            Field(msg("Edition")),
            Field("θ", decimals=4),
            *(Field(title, SIZE, decimals=1) for title in titles),
            Field("θa", decimals=3),
            Field(msg("Gap without analysis"), SIZE, decimals=1),
        ],
        [
            (
                each.edition,
                each.rotations[0],
                *(each.setbacks or (None, None)),
                each.gap,
                each.rotations[1],
                each.gap_without_analysis,
            )
            for each in found.setbacks
        ],
    )


def all_runs(result: Pounding) -> Table:
    """For a spreadsheet: the runs of the study, or else every link of every run."""
    tally = (
        Field(msg("Peak force"), FORCE),
        Field(msg("Impacts")),
        Field(msg("Time in contact"), TIME),
    )
    rows: list[Sequence[Cell]]
    if result.study:
        fields = [
            Field(RECORD),
            Field(BASE),
            Field("EA"),
            Field("EB"),
            Field("TB/TA"),
            Field(msg("Required gap"), SIZE),
        ]
        fields += (*(Field(name, SIZE) for name in RULES.values()), Field(GAP, SIZE), *tally)
        fields += map(Field, ("F/WA", "F/WB", "uB/uA", "uA/s", "uB/s", "uA/max", "uB/max"))
        rows = [
            (
                *(
                    each.record,
                    base_name(each.base),
                    *each.factors,
                    each.period_ratio,
                    each.required_gap,
                ),
                *(getattr(each.rules, key) for key in RULES),
                *(run.gap, run.force, float(run.impacts), run.contact_time, *run.force_over_weight),
                *(
                    run.displacement_ratio,
                    *(run.displacements_over_gap or (None, None)),
                    *(run.displacements_over_peak or (None, None)),
                ),
            )
            for each in result.study
            for run in each.runs
        ]
        return Table(msg("Parametric study"), fields, rows)
    fields = [
        Field(RECORD),
        Field(BASE),
        Field(msg("Leaning")),
        Field(msg("Inelastic")),
        Field(msg("Required gap"), SIZE),
        Field(msg("Height"), LENGTH),
    ]
    fields += (Field("k", LINK_STIFFNESS), *tally)
    rows = [
        (
            *(
                run_name(run),
                base_name(run.base),
                words.yes_no(run.tilted),
                words.yes_no(result.inelastic or run in result.forensic),
            ),
            *(run.required_gap, link.height, link.stiffness),
            *(
                (peaks.force, float(peaks.impacts), peaks.contact_time)
                if run.together
                else (None,) * 3
            ),
        )
        for run in (*result.runs, *result.forensic)
        for link, peaks in zip(result.links, (run.together or run.apart).links, strict=True)
    ]
    return Table(msg("Impacts"), fields, rows)
