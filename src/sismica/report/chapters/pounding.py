"""A pair of neighbours: the rules, the frames, the impacts, the forensic runs and the study."""

from collections.abc import Iterator, Sequence
from functools import partial

from sismica.language import Message, msg
from sismica.methods.pounding.results import Pounding, RecordRun
from sismica.methods.pounding.separation import Separation
from sismica.report import pounding_findings as findings
from sismica.report import words
from sismica.report.chapters import foundation
from sismica.report.document import Block, Cell, Field, Figure, Heading, Marked, Paragraph, Table
from sismica.report.figures import pair
from sismica.report.figures import pounding as plots
from sismica.report.pounding_findings import worst_first
from sismica.report.pounding_tables import (
    forensic_table,
    gaps_table,
    rules_table,
    separation_tables,
)
from sismica.report.pounding_words import (
    APART,
    BASE,
    LAWS,
    PUBLISHED_RULES,
    RECORD,
    RULES,
    TOGETHER,
    YIELDS,
    base_name,
    run_name,
    stiffness_kind,
)
from sismica.trace import Calculation
from sismica.units import (
    FORCE,
    LENGTH,
    LINK_STIFFNESS,
    MOMENT,
    PERCENT,
    RATIO,
    SIZE,
    TIME,
    Quantity,
)

_PARTS = {
    "slab": msg("slab"),
    "column": msg("column"),
    "joint": msg("joint"),
    "wall": msg("wall"),
    "beam": msg("beam"),
}
_RUNS_SHOWN, _RECORDS_SHOWN, _HINGES_SHOWN, _WORKINGS_SHOWN = 2, 6, 8, 5


def chapters(result: Pounding) -> Iterator[Block]:
    yield Heading(msg("Pounding with {name}", name=result.neighbour), 1)
    worst = next(iter(worst_first(result.runs)), None)
    caption = msg(
        "The two buildings along {axis}, with levels in metres. The gap is not to scale.",
        axis=result.direction.upper(),
    )
    yield Figure(caption, partial(pair.elevation, result, worst))
    if result.runs:
        yield from _frames(result)
        yield from _records(result)
    if result.separation:
        yield Heading(msg("Gap to {name}, by the rules", name=result.neighbour), 1)
        yield from separation(result.separation, tables=True)
    if result.forensic:
        yield from _forensic(result)
    if result.study:
        yield from _study(result)
    # The rules take the site's soil, whatever the base of the runs.
    names = result.name, result.neighbour
    on_soil = {
        (index, each.soil): (names[index], each)
        for both in (
            [frame.interaction for frame in result.frames],
            result.separation.interaction if result.separation else (),
        )
        for index, each in enumerate(both)
        if each
    }
    yield from foundation.section(list(on_soil.values()))


def separation(found: Separation, *, tables: bool) -> Iterator[Block]:
    yield Figure(
        msg("The whole gap by each rule, and by each edition of the code."),
        partial(plots.gap_bars, found),
    )
    if any(found.interaction):
        yield Paragraph(
            msg(
                "The springs, periods and dampings on the soil are worked out under soil-structure "
                "interaction, below."
            )
        )
    yield from found.workings
    if tables:
        yield from separation_tables(found)


def _records(result: Pounding) -> Iterator[Block]:
    runs = worst_first(result.runs)
    drawn = next((run for run in runs if run.apart.curves), None)
    yield Heading(msg("Under the records"))
    if drawn and (curves := (drawn.together or drawn.apart).curves):
        yield pair.motion(result, drawn, curves)
    yield Paragraph(
        msg(
            "The frames are {behaviour}, the base is {base}, and the links are {law}. The step, "
            "{step}, is at most a tenth of the shortest impact. Peak forces depend much on the "
            "links' stiffness and on the step; gaps and drifts do not.",
            behaviour=msg("inelastic") if result.inelastic else msg("elastic"),
            base=base_name(runs[0].base),
            law=LAWS[runs[0].law],
            step=Quantity(runs[0].step, TIME),
        )
    )
    yield from _alone(result.runs)
    yield gaps_table(result.runs)
    if drawn:
        caption = msg(
            "{run}: how much the two approach at the lower roof, and the largest contact force.",
            run=run_name(drawn),
        )
        yield Figure(caption, partial(plots.histories, result, drawn))
    yield Figure(msg("Largest drifts of all the runs."), partial(plots.drift_profiles, result))
    yield _drifts(result)
    for run in runs[:_RUNS_SHOWN]:
        yield from _links(result, run)
    if result.inelastic and drawn:
        yield from _damage(result, drawn)


def _alone(runs: Sequence[RecordRun]) -> Iterator[Table]:
    rows = [
        (run_name(run), *each.displacements, *each.periods, *each.dampings, each.correlation)
        for run in runs
        if (each := run.rules)
    ]
    fields = [Field(RECORD)]
    for symbol, kind, decimals in ((r"\Delta", SIZE, 2), ("T", TIME, 3), (r"\zeta", RATIO, 4)):
        fields += (Field("", kind, f"{symbol}_{letter}", decimals) for letter in "AB")
    caption = msg(
        "What the rules take from each record's time history: the peak displacement of the "
        "building (A) and of its neighbour (B), alone, at the lower roof. The exact gap is the "
        "most that they approach at any slab in that history."
    )
    if rows:
        yield Table(caption, [*fields, Field("", symbol=r"\rho", decimals=4)], rows)


def _drifts(result: Pounding) -> Table:
    rows: list[Sequence[Cell]] = []
    for index, building in enumerate(result.meeting.buildings):
        for number, storey in enumerate(building.storeys):
            alone = max(run.apart.buildings[index].drifts[number] for run in result.runs)
            beside = max(
                (
                    run.together.buildings[index].drifts[number]
                    for run in result.runs
                    if run.together
                ),
                default=None,
            )
            rows.append(
                (
                    "" if number else building.name,
                    storey.name,
                    alone,
                    beside,
                    beside / alone if beside and alone else None,
                )
            )
    fields = [
        Field(""),
        Field(words.STOREY),
        Field(APART, decimals=4),
        Field(TOGETHER, decimals=4),
        Field(msg("Ratio"), decimals=2),
    ]
    return Table(msg("Largest drifts of all the runs."), fields, rows)


def _links(result: Pounding, run: RecordRun) -> Iterator[Block]:
    if not (run.together and run.together.impacts):
        return
    closed = [
        (i, link, peaks)
        for i, (link, peaks) in enumerate(zip(result.links, run.together.links, strict=True))
        if peaks.impacts
    ]
    fields = [
        Field(msg("Link")),
        Field(msg("Height"), LENGTH, decimals=2),
        Field("", stiffness_kind(run.law), "k", 1),
        Field(msg("Impacts"), decimals=0),
        Field(msg("Time in contact"), TIME, decimals=3),
        Field(msg("Peak force"), FORCE, decimals=1),
    ]
    rows = [
        (i + 1, link.height, p.stiffness, float(p.impacts), p.contact_time, p.force)
        for i, link, p in closed
    ]
    yield Table(msg("{run}: the links that closed.", run=run_name(run)), fields, rows)
    if run.law == "bilinear" or run.law.startswith("hertz"):
        yield Paragraph(
            msg(
                "Here k is that of the law: Hertz's stiffness, or the bilinear's first slope, "
                "which is 1 + 4 (1 − r²) times its secant at the expected penetration."
            )
        )
    columns: list[Sequence[Cell]] = []
    for index, link, peaks in (each for each in closed if each[1].bars):
        alone, usage = run.apart.links[index], findings.column_usage(result, index, peaks)
        state: Cell = words.met(None)
        if findings.column_yields(link, run.together):
            state = Marked(YIELDS, "bad")
        elif usage is not None:
            state = Marked(usage, "bad" if usage > 1 else "good")
        columns.append(
            (
                *(
                    index + 1,
                    link.column,
                    alone.column_moment,
                    peaks.column_moment,
                    link.moment_strength,
                ),
                *(alone.column_shear, peaks.column_shear, link.shear_strength),
                state,
            )
        )
    if columns:
        fields = [Field(msg("Link")), Field(msg("Column"))]
        fields += (
            Field("", kind, f"{s}{sub}", 2)
            for s, kind in (("M", MOMENT), ("V", FORCE))
            for sub in ("_0", "", "_n")
        )
        caption = msg(
            "The struck columns: peak moment and shear without the neighbour (0) and with it, and "
            "nominal strength (n). D/C is the larger of M/Mn and V/Vn."
        )
        yield Table(caption, [*fields, Field("D/C", decimals=2)], columns)


def _damage(result: Pounding, run: RecordRun) -> Iterator[Block]:
    caption = msg(
        "{run}, base {base}: the storey of each building that drifts most.",
        run=run_name(run),
        base=base_name(run.base),
    )
    yield Figure(caption, partial(plots.storey_loops, result, run))
    rows: list[Sequence[Cell]] = []
    for name, peaks in zip(
        (result.name, result.neighbour), (run.together or run.apart).buildings, strict=True
    ):
        worst: dict[tuple[str, str, str], float] = {}
        for hinge in sorted(peaks.hinges, key=lambda each: -each.usage):
            worst.setdefault((hinge.storey, hinge.kind, hinge.name), hinge.usage)
        rows += (
            (
                "" if count else name,
                storey,
                _PARTS[kind],
                member,
                Marked(usage if usage < 10 else "> 1000", "bad") if usage > 1 else usage or None,
            )
            for count, ((storey, kind, member), usage) in enumerate(
                list(worst.items())[:_HINGES_SHOWN]
            )
        )
    if rows:
        fields = [
            Field(""),
            Field(words.STOREY),
            Field(msg("Member")),
            Field(""),
            Field(msg("Of its capacity"), PERCENT, decimals=0),
        ]
        yield Table(
            msg("The members most deformed in that run. The JSON output has every hinge."),
            fields,
            rows,
        )


def _frames(result: Pounding) -> Iterator[Block]:
    yield Heading(msg("Equivalent frames and links"))
    rows: list[Sequence[Cell]] = []
    for frame in result.frames:
        line = (
            msg("all")
            if frame.line is None
            else f"{'YX'[result.direction == 'y']} = {frame.line:g} m"
        )
        for mode, (own, whole) in enumerate(zip(frame.periods, frame.model_periods, strict=True)):
            head = ("",) * 4 if mode else (frame.name, line, frame.share, frame.weight)
            rows.append((*head, mode + 1, own, whole, own / whole - 1))
    fields = [
        Field(""),
        Field(msg("Frames")),
        Field(msg("Share"), PERCENT, decimals=2),
        Field(msg("Weight"), FORCE, decimals=1),
        Field(msg("Mode")),
        Field(msg("Plane frame"), TIME, decimals=4),
        Field(msg("3D model"), TIME, decimals=4),
        Field(msg("Difference"), PERCENT, decimals=2),
    ]
    caption = msg(
        "Periods on a fixed base. The share of the mass makes the first agree; a supplied period "
        "scales both models. Forces are those on these frames."
    )
    yield Table(caption, fields, rows)
    fields = [
        Field(msg("Link")),
        Field(msg("Height"), LENGTH, decimals=2),
        Field(result.name),
        Field(result.neighbour),
    ]
    fields += (Field(msg("Set back"), SIZE, decimals=1), Field("", LINK_STIFFNESS, "k", 1))
    rows = [
        (
            *(number, link.height),
            *(
                msg(
                    "{part} of storey {storey}",
                    part=Message("{kind} {name}", (("kind", _PARTS[part]), ("name", link.column)))
                    if part in ("column", "joint")
                    else _PARTS[part],
                    storey=s,
                )
                for part, s in zip(link.parts, link.storeys, strict=True)
            ),
            *(link.clearance, link.stiffness),
        )
        for number, link in enumerate(result.links, 1)
    ]
    caption = msg(
        "Where they can strike. Between floors, k is the stiffness of the panel that strikes. Up "
        "to five different ones are worked out below."
    )
    yield Table(caption, fields, rows)
    workings: dict[int, Calculation] = {}
    for link in sorted(result.links, key=lambda each: each.parts != ("slab", "slab")):
        workings.setdefault(round(link.stiffness), link.working)
    listed = list(workings.values())
    yield from listed[: _WORKINGS_SHOWN - 1] + listed[_WORKINGS_SHOWN - 1 :][-1:]


def _forensic(result: Pounding) -> Iterator[Block]:
    yield Heading(msg("Forensic runs"), 1)
    runs = result.forensic
    yield Paragraph(
        msg(
            "Inelastic frames with {law} links, on each base, plumb and leaning, apart and at "
            "their gap. A run ends when either building collapses, so it does not follow one "
            "falling on the other.",
            law=LAWS[runs[0].law],
        )
    )
    if lean := next((run.lean for run in runs if run.tilted), 0.0):
        yield Paragraph(
            msg(
                "A lean is a rigid rotation of each building. The two take {lean} of the gap at "
                "the lower roof.",
                lean=Quantity(lean, SIZE),
            )
        )
    yield forensic_table(result)
    worst = next((run for run in worst_first(runs) if run.apart.curves), runs[0])
    yield from _links(result, worst)
    yield from _damage(result, worst)


def _study(result: Pounding) -> Iterator[Block]:
    study = result.study
    yield Heading(msg("Parametric study"), 1)
    yield Paragraph(
        msg(
            "Elastic, plumb frames with linear links. Each series multiplies the moduli of one "
            "building by a factor, and widens the gap by {step} until nothing touches, in the "
            "arrangement that needs more. The links keep their stiffness. Written to a "
            "spreadsheet, the result lists every run.",
            step=Quantity(study[0].runs[0].gap, SIZE),
        )
    )
    yield rules_table(study)
    yield Figure(
        msg("Each rule over the exact gap, up to 4. In the shaded band it falls short."),
        partial(plots.rule_ratios, study),
    )
    fields = [
        Field(BASE),
        Field("", symbol="E_A", decimals=2),
        Field("", symbol="E_B", decimals=2),
        Field("", symbol="T_B/T_A", decimals=3),
    ]
    fields += (
        Field(name, SIZE, decimals=1)
        for name in (msg("Exact"), *(RULES[key] for key in PUBLISHED_RULES))
    )
    fields += (Field(msg("Last force"), FORCE, decimals=1), Field(msg("Impacts"), decimals=0))
    for record in list(dict.fromkeys(each.record for each in study))[:_RECORDS_SHOWN]:
        own = [each for each in study if each.record == record]
        yield Heading(record)
        yield Figure(
            msg("The exact gap, with one line for each building whose stiffness changes."),
            partial(plots.required_gaps, own),
        )
        caption = msg(
            "Peak force and impacts as the gap widens; base {base}.", base=base_name(own[0].base)
        )
        yield Figure(
            caption, partial(plots.sweeps, [each for each in own if each.base == own[0].base])
        )
        rows = [
            (
                *(base_name(each.base), *each.factors, each.period_ratio, each.required_gap),
                *(getattr(each.rules, key) for key in PUBLISHED_RULES),
                *(
                    (each.runs[-2].force, float(each.runs[-2].impacts))
                    if each.runs[1:]
                    else (None, None)
                ),
            )
            for each in own
        ]
        yield Table(
            msg(
                "Each series. The force and the impacts are those at the widest gap that still "
                "closes."
            ),
            fields,
            rows,
        )
