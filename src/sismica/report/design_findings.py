"""The short answers on a design and on its demands, and the tables that stand for them."""

from collections.abc import Iterator, Sequence

from sismica.building.design import Method
from sismica.language import Message, msg
from sismica.methods.design.results import (
    MEMBERS,
    STATES,
    Design,
    FrameDesign,
    RateSpectrum,
    UniformRate,
)
from sismica.report import words
from sismica.report.document import Block, Cell, Field, Finding, Marked, Table, Text, Tone
from sismica.report.nonlinear_findings import failures
from sismica.report.risk_findings import percent, years
from sismica.units import ACCELERATION, MASS, PERCENT, SECTION_AREA, SIZE, TIME, VOLUME, Quantity

METHODS: dict[Method, Message] = {
    "displacement": msg("By displacements"),
    "force": msg("By forces"),
    "force-iterated": msg("By forces, with iterated stiffness"),
    "force-uniform": msg("By forces, with stiffness 0.5 and 0.7"),
}
NOT_CHECKED = msg(
    "Torsion, shear in joints, punching, the confinement of columns, anchorages and splices, "
    "deflections, slabs and foundations."
)
MODELS = {"design": msg("design model"), "built": msg("as built")}
_ANSWERS: dict[str, tuple[Message, Tone]] = {
    "validated": (msg("Validated by time histories"), "good"),
    "not-validated": (msg("Not validated"), "bad"),
    "designed": (msg("Designed, with no time histories"), "open"),
    "fails": (msg("The given sizes fail"), "bad"),
}


def size(sides: tuple[float, float]) -> Message:
    return Message("{a} × {b}", (("a", Quantity(sides[0], SIZE)), ("b", Quantity(sides[1], SIZE))))


def summary(result: Design) -> list[Block]:
    (answer, tone), details = _ANSWERS[result.outcome], list[Text](result.reasons[:8])
    if result.outcome == "validated":
        details.append(msg("No run collapses, and as built the mean drift is within its limit."))
    for frame in result.frames:
        details += (
            msg(
                "{state} in {axis}, under {demand}: period {period}, drift {drift} against "
                "{limit}.",
                state=STATES[each.state],
                axis=frame.direction.upper(),
                demand=each.demand,
                period=Quantity(each.period, TIME),
                drift=f"{each.drifts.max():.4f}",
                limit=each.limit,
            )
            for each in frame.states
        )
    if amounts := result.quantities:
        details.append(
            msg(
                "Columns and beams take {concrete} of concrete, {bars} of bars and {ties} of "
                "stirrups.",
                concrete=Quantity(amounts.concrete, VOLUME),
                bars=Quantity(amounts.bars, MASS),
                ties=Quantity(amounts.ties, MASS),
            )
        )
    blocks: list[Block] = [
        Finding(METHODS[result.method], answer, tone, details),
        *failures(result.failures),
    ]
    return [*blocks, *_sizes(result), *errors(result.frames), *comparison(result)]


def _sizes(result: Design) -> Iterator[Table]:
    by_storey: dict[str, dict[str, tuple[float, float]]] = {}
    for each in result.schedule:
        by_storey.setdefault(each.storey, {})[each.kind] = each.size
    groups: list[list[str]] = []
    for name, own in by_storey.items():
        if not groups or by_storey[groups[-1][0]] != own:
            groups.append([])
        groups[-1].append(name)
    rows: list[Sequence[Cell]] = [
        (
            "–".join(dict.fromkeys((names[0], names[-1]))),
            *(size(by_storey[names[0]][kind]) for kind in ("perimeter", "x", "y")),
        )
        for names in groups
    ]
    if rows:
        yield Table(
            msg("Sizes"),
            [
                Field(words.STOREY),
                Field(msg("Columns")),
                Field(msg("Beams along X")),
                Field(msg("Beams along Y")),
            ],
            rows,
        )


def errors(frames: Sequence[FrameDesign]) -> Iterator[Table]:
    rows: list[Sequence[Cell]] = [
        (
            frame.direction.upper(),
            STATES[check.state],
            MODELS[check.model],
            float(frame.state(check.state).drifts.max()),
            Marked(msg("collapse"), "bad") if check.drifts is None else float(check.drifts.max()),
            check.drift_error,
            check.displacement_error,
            check.shear_error,
        )
        for frame in frames
        for check in frame.validation
    ]
    fields = [
        Field(""),
        Field(""),
        Field(""),
        Field(msg("Design drift"), decimals=5),
        Field(msg("Mean drift"), decimals=5),
    ]
    fields += (
        Field(title, PERCENT, decimals=0) for title in (msg("Drift"), msg("Roof"), msg("Shear"))
    )
    if rows:
        yield Table(
            msg(
                "The design against the mean of its time histories. The last three are (design − "
                "mean)/mean."
            ),
            fields,
            rows,
        )


def comparison(result: Design) -> Iterator[Block]:
    rows: list[Sequence[Cell]] = [
        (
            METHODS[each.method],
            each.code,
            each.column,
            each.beam and size(each.beam),
            each.period,
            each.quantities.concrete,
            each.quantities.bars + each.quantities.ties,
            each.design_drift,
            Marked(msg("collapse"), "bad") if each.collapses else each.achieved_drift,
        )
        for each in result.comparison
        if each.quantities
    ]
    fields = [
        Field(""),
        Field(""),
        Field(msg("Column"), SIZE, decimals=0),
        Field(msg("Beam")),
        Field(msg("Period"), TIME, decimals=2),
        Field(msg("Concrete"), VOLUME, decimals=0),
        Field(msg("Steel"), MASS, decimals=1),
        Field(msg("Design drift"), decimals=4),
        Field(msg("Mean drift"), decimals=4),
    ]
    if rows:
        yield Table(
            msg("Each method's largest sections, and its drift as built under the same records."),
            fields,
            rows,
        )
    yield from (
        Finding(METHODS[each.method], each.code or msg("Not evaluated"), "open", [each.reason])
        for each in result.comparison
        if each.reason
    )


def schedule(result: Design, kinds: Sequence[str] = tuple(MEMBERS)) -> Table:
    fields = [
        Field(words.SECTION),
        Field("b", SIZE, decimals=0),
        Field("h", SIZE, decimals=0),
        Field(msg("Bars")),
        Field(msg("Stirrups")),
        Field(msg("Legs"), decimals=0),
    ]
    fields += (
        Field(msg("Confined"), SIZE, decimals=0),
        Field(msg("Middle spacing"), SIZE, decimals=1),
    )
    fields += (
        Field(title, SECTION_AREA, decimals=1)
        for title in (msg("Steel"), msg("Factored"), msg("Unfactored"))
    )
    rows = [
        (
            each.name,
            *each.size,
            (" / ".join(each.bars) + " *" * each.bundled).replace(" ", "\u00a0"),
            each.ties.replace(" ", "\u00a0"),
            float(each.legs),
            each.confined_length,
            each.middle_spacing,
            sum(each.steel),
            sum(each.factored_steel),
            sum(each.unfactored_steel),
        )
        for each in result.schedule
        if each.kind in kinds
    ]
    caption = msg(
        "Each name ends in its storey's number. Top / bottom bars, * in bundles of two. The "
        "stirrups' first spacing runs over the "
        "confined length at each end. The last two are the steel needed with and without the "
        "code's factors."
    )
    return Table(caption, fields, rows)


def spectrum_name(each: RateSpectrum) -> Text:
    if each.ductility == 1:
        return years(each.return_period)
    return Message(
        "{years}, μ = {mu}, α = {alpha}",
        (("years", years(each.return_period)), ("mu", each.ductility), ("alpha", each.hardening)),
    )


def distinct_spectra(result: UniformRate) -> list[RateSpectrum]:
    """An elastic one is the same at every hardening."""
    return list({str(spectrum_name(each)): each for each in result.spectra}.values())


def uniform_rate(result: UniformRate) -> list[Block]:
    worst = max(float(each.error.max()) for each in result.spectra)
    flipped = [
        ratio for each in result.spectra for ratio in (each.opposite / each.strength).tolist()
    ]
    details = [
        msg("The sampling error of a strength is {share} at most.", share=percent(worst)),
        msg(
            "With the opposite correlation the strengths are from {low} to {high} times these.",
            low=f"{min(flipped):.2f}",
            high=f"{max(flipped):.2f}",
        ),
    ]
    shown = distinct_spectra(result)[:6]
    rows = list(zip(result.periods, *(each.strength.tolist() for each in shown), strict=True))
    fields = [
        Field(msg("Period"), TIME, decimals=2),
        *(Field(spectrum_name(each), ACCELERATION, decimals=3) for each in shown),
    ]
    return [
        Finding(
            msg("Uniform rate of failure"),
            msg("From {count} simulated records", count=result.records),
            "open",
            details,
        ),
        Table(
            msg("Yield strength per unit mass. A spreadsheet holds every spectrum."),
            fields,
            rows[:: -(-len(rows) // 21)],
        ),
    ]


def strengths(result: UniformRate) -> Table:
    """What `design` reads back."""
    fields = [
        Field(msg("Return period")),
        Field(msg("Ductility")),
        Field(msg("Hardening")),
        Field(msg("Period"), TIME),
        Field(msg("Strength"), ACCELERATION),
        Field(msg("Yield displacement"), SIZE),
        Field(msg("Sampling error"), PERCENT),
        Field(msg("With the opposite correlation"), ACCELERATION),
    ]
    rows = [
        (each.return_period, each.ductility, each.hardening, *row)
        for each in result.spectra
        for row in zip(
            result.periods,
            *(
                column.tolist()
                for column in (each.strength, each.yield_displacement, each.error, each.opposite)
            ),
            strict=True,
        )
    ]
    return Table(msg("Uniform rate of failure"), fields, rows)
