"""The short answers that open a report and that the command line prints."""

from collections.abc import Sequence

from sismica.codes.tabulation import Spectra
from sismica.errors import at
from sismica.language import Message, msg
from sismica.modelling.analysis import Analysis
from sismica.modelling.description import Description
from sismica.modelling.drifts import DRIFT_STATES, DriftCheck
from sismica.report import words
from sismica.report.document import Block, Field, Finding, Points, Table, Tone
from sismica.units import ACCELERATION, FORCE, LENGTH, TIME, Quantity
from sismica.unused import Unused


def warnings(found: Sequence[Message]) -> list[Block]:
    return [Points(msg("Warnings"), found)] if found else []


def unused(inputs: Sequence[Unused]) -> list[Block]:
    """Return the list of unused inputs, with one line for those that share a file and a reason."""
    names: dict[tuple[str | None, Message], list[str]] = {}
    for each in inputs:
        names.setdefault((each.file, each.reason), []).append(each.name)
    lines = []
    for (file, reason), group in names.items():
        place = Message("{names} ({file})", (("names", tuple(group)), ("file", file)))
        lines.append(at(place if file else tuple(group), reason))
    return [Points(msg("Read but not used"), lines)] if lines else []


def description(result: Description) -> list[Block]:
    details = (
        msg(
            "Storeys: {storeys}. Height: {height}. Seismic weight: {weight}.",
            storeys=len(result.floors),
            height=Quantity(result.height, LENGTH),
            weight=Quantity(result.weight, FORCE),
        ),
        msg(
            "Columns: {columns}. Beams: {beams}. Walls: {walls}.",
            columns=result.columns,
            beams=result.beams,
            walls=result.walls,
        ),
        msg(
            "Periods: {x} in X and {y} in Y.",
            x=Quantity(result.period_x, TIME),
            y=Quantity(result.period_y, TIME),
        ),
    )
    tone: Tone = "caution" if result.warnings else "good"
    return [Finding(msg("Building file"), msg("Valid"), tone, details), *warnings(result.warnings)]


def spectra(result: Spectra) -> list[Block]:
    with_tc = any(each.tc for each in result.spectra)
    fields = [
        Field(msg("Edition")),
        Field("a0", ACCELERATION, decimals=3),
        Field("c", ACCELERATION, decimals=3),
        Field("Ta", TIME, decimals=3),
        Field("Tb", TIME, decimals=3),
        *([Field("Tc", TIME, decimals=3)] if with_tc else []),
        Field("k", decimals=3),
        Field("r", decimals=2),
        Field("Q", decimals=1),
        Field(msg("Elastic")),
    ]
    rows = [
        (s.title, s.a0, s.c, s.ta, s.tb, *[s.tc] * with_tc, s.k, s.r, s.q, words.yes_no(s.elastic))
        for s in result.spectra
    ]
    return [Table(msg("Parameters of the spectra"), fields, rows)]


def ordinates(result: Spectra, most: int | None = None) -> Table:
    """With `most`, only about that many rows, evenly spaced."""
    fields, columns = [Field("T", TIME, decimals=2)], [result.periods]
    for each in result.spectra:
        prefix = f"{each.title} " if result.spectra[1:] else ""
        fields.append(Field(f"{prefix}Sa", ACCELERATION, decimals=4))
        columns.append(each.sa)
        if not prefix:
            fields += (Field("Q'", decimals=3), Field("R", decimals=3))
            columns += (each.ductility, each.overstrength)
        fields.append(Field(msg("{prefix}Design", prefix=prefix), ACCELERATION, decimals=4))
        columns.append(each.design)
        if each.service and not prefix:
            fields.append(Field(msg("Service"), ACCELERATION, decimals=4))
            columns.append(each.service)
    rows = list(zip(*columns, strict=True))
    return Table(msg("Ordinates"), fields, rows[:: -(-len(rows) // most) if most else 1])


def worst_drift(check: DriftCheck, storeys: Sequence[str]) -> Message:
    drift = max(check.drifts)
    return msg(
        "{drift} in storey {storey}, against {limit}",
        drift=f"{drift:.4f}",
        storey=storeys[check.drifts.index(drift)],
        limit=check.limit,
    )


def analysis(result: Analysis) -> list[Block]:
    storeys, details = [floor.storey for floor in result.floors], []
    for d in result.directions:
        text = msg(
            "period {period}, base shear {shear} ({share} W).",
            period=Quantity(d.period, TIME),
            shear=Quantity(d.base_shear, FORCE),
            share=f"{d.base_shear / result.weight:.3f}",
        )
        check = max(d.drift_checks, key=lambda each: max(each.drifts) / each.limit)
        drift = msg(
            "{state}: {drift}.",
            state=DRIFT_STATES[check.state],
            drift=worst_drift(check, storeys),
        )
        details.append(
            words.in_direction(d.direction, Message("{a} {b}", (("a", text), ("b", drift))))
        )
    passes = all(check.passes for d in result.directions for check in d.drift_checks)
    regularity = result.regularity_2004 or result.regularity
    failed = msg("Conditions not met: {numbers}.", numbers=tuple(sorted(regularity.failed)))
    return [
        Finding(
            msg("Drift under {code}", code=result.rules.title),
            msg("Within the limits") if passes else msg("Over the limits"),
            "good" if passes else "bad",
            details,
        ),
        Finding(
            msg("Regularity"),
            words.REGULARITY[regularity.category],
            "good" if regularity.category == "regular" else "caution",
            [failed] if regularity.failed else [],
        ),
    ]


NO_COMPLIANCE = msg(
    "This report claims no compliance with any code or with FEMA P-2018. An engineer must review "
    "it."
)


def not_checked(
    *, rated: bool = False, nonlinear: bool = False, masonry: bool = False, pounding: bool = False
) -> Points:
    items = [msg("The strength of foundations and of floor diaphragms, and existing damage.")]
    items.append(
        msg("In pounding: torsion, friction, local crushing, and any third building.")
        if pounding
        else msg("Pounding with neighbours.")
    )
    if masonry:
        items.append(
            msg(
                "Masonry walls in bending, in and out of their plane; the spacing and detailing of "
                "tie-columns and tie-beams."
            )
        )
    if rated:
        items += (
            msg(
                "Columns and walls in bending, lap splices, overturning loads and walls out of "
                "their plane."
            ),
            msg("The rating ranks buildings; it is not a probability of collapse."),
        )
    elif nonlinear:
        items.append(
            msg(
                "Shear in beams and joints, punching, lap splices, overturning loads on columns "
                "and walls "
                "out of their plane."
            )
        )
    elif not masonry:
        items.append(msg("The strength of each member."))
    return Points(msg("Not checked"), [*items, NO_COMPLIANCE])
