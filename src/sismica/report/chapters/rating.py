"""The collapse rating: every rating in a table, and the worst of each variant in full."""

from collections.abc import Iterator, Sequence
from functools import partial

from sismica.building.model import Building
from sismica.language import msg, some
from sismica.methods.soft_storey.rating import Rating, VariantRating
from sismica.methods.soft_storey.verdict import DirectionVerdict, SoftStorey
from sismica.report import words
from sismica.report.document import Block, Cell, Field, Figure, Heading, Marked, Paragraph, Table
from sismica.report.figures import plans, plots
from sismica.units import ACCELERATION, FORCE, MOMENT, SIZE, TIME

_COLUMNS = Field(msg("Columns"))


def _names(columns: Sequence[str]) -> Cell:
    return (
        msg("{names} ({count})", names=some(columns, 4), count=len(columns))
        if columns[4:]
        else ", ".join(columns)
    )


def chapter(result: SoftStorey) -> Iterator[Block]:
    for verdict in result.directions:
        yield Heading(msg("Collapse rating in {axis}", axis=verdict.direction.upper()), 1)
        if verdict.reason:
            yield Paragraph(
                msg(
                    "{outcome}. {reason}",
                    outcome=words.OUTCOMES[verdict.outcome],
                    reason=verdict.reason,
                )
            )
        if not verdict.ratings:
            continue
        building = result.analysis.building
        yield from _overview(building, verdict, verdict.governing or verdict.ratings[0])
        for variant in verdict.variants:
            yield from _variant(building, variant)
        yield from _ductility(verdict)


def _overview(building: Building, verdict: DirectionVerdict, governing: Rating) -> Iterator[Block]:
    yield Paragraph(
        msg(
            "A rating above 0.7 is an exceptionally high collapse potential (intense class); from "
            "0.3 to 0.7, high (moderate); below 0.3, low (light). Strengths are expected values, "
            "1.5 f'c and 1.25 fy, without resistance factors, in the worse sense of sway."
        )
    )
    fields = [
        Field(msg("Method")),
        Field(msg("Case")),
        Field(msg("Mech.")),
        Field("", FORCE, "V_y", 1),
        Field("", TIME, "T_e", 2),
        Field("", ACCELERATION, "S_a", 3),
        Field("", symbol=r"\mu", decimals=2),
        Field("", SIZE, r"\delta_{x1}", 1),
        Field("", symbol="SR_0", decimals=2),
        Field("", symbol="SR", decimals=2),
        Field(msg("Counts")),
    ]
    rows = [
        (
            words.VARIANTS[r.variant],
            words.BASES[r.basis],
            r.mechanism,
            r.yield_force,
            r.period,
            r.sa,
            r.strength_ratio,
            msg("unstable") if r.unstable else r.amplified_drift,
            r.unbounded,
            Marked(r.rating, words.CLASS_TONES[r.category]),
            words.yes_no(r.decisive),
        )
        for r in verdict.ratings
    ]
    yield Table(msg("Ratings. The worst of those that count is the verdict."), fields, rows)
    caption = msg(
        "Column ratings in storey {storey}: {variant}, {basis}.",
        storey=governing.storey,
        variant=words.VARIANTS[governing.variant],
        basis=words.BASES[governing.basis],
    )
    yield Figure(caption, partial(plans.rated_plan, building, governing))


def _variant(building: Building, variant: VariantRating) -> Iterator[Block]:
    rating = max(variant.ratings, key=lambda r: (r.decisive, r.severity))
    name, worst = words.VARIANTS[variant.variant], rating.worst_column
    yield Heading(msg("{variant}: {basis}", variant=name, basis=words.BASES[rating.basis]))
    yield _strengths(rating)
    each = worst.strengths
    if each.type.facts.supplied.moment is None and variant.variant == "fema":
        title = msg("Flexural strength of column {name}", name=worst.columns[0])
        same = [c for c in rating.columns if c.strengths.block is each.block]
        points = [(c.moment, c.axial_load) for c in same]
        caption = msg(
            "Interaction diagram of section {name}, with expected strengths, and its columns.",
            name=worst.section,
        )
        yield Figure(caption, partial(plots.interaction, each.block.diagram(), points))
        yield each.block.explain(each.axial.value, title)
    yield _mechanisms(building, variant, rating)
    yield rating.demand_working
    yield _capacities(rating)
    yield worst.working
    yield rating.score_working
    if variant.torsion:
        yield variant.torsion.working


def _strengths(rating: Rating) -> Table:
    fields = [
        _COLUMNS,
        Field(words.SECTION),
        Field(msg("Position")),
        Field("", FORCE, "P", 1),
        Field("", MOMENT, "M_n", 2),
        Field("", MOMENT, r"\Sigma M_b", 2),
        Field("", FORCE, "V_n", 2),
        Field("", FORCE, "V_p", 2),
        Field("", FORCE, "V_c", 2),
    ]
    rows = [
        (
            _names(c.columns),
            c.section,
            words.POSITIONS[c.position],
            c.axial_load,
            c.moment,
            c.beam_moment,
            c.shear_strength,
            c.flexural_shear,
            c.sway_strength,
        )
        for c in rating.columns
    ]
    return Table(
        msg("Loads and strengths of the columns of storey {storey}", storey=rating.storey),
        fields,
        rows,
    )


def _mechanisms(building: Building, variant: VariantRating, rating: Rating) -> Table:
    fields = [
        Field(words.STOREY),
        Field(msg("Columns sway: storey shear"), FORCE, decimals=1),
        Field(msg("Base shear"), FORCE, decimals=1),
        Field(msg("Beams yield: storey shear"), FORCE, decimals=1),
        Field(msg("Base shear"), FORCE, decimals=1),
        Field(msg("Drift before P-Δ"), decimals=4),
    ]
    rows = []
    for index, storey in enumerate(building.storeys):
        found = {
            m.number % 2: (m.storey_shear, m.base_shear)
            for m in variant.mechanisms
            if m.index == index
        }
        rows.append(
            (
                storey.name,
                *found.get(1, (None, None)),
                *found.get(0, (None, None)),
                rating.storey_drifts[index],
            )
        )
    caption = msg(
        "Mechanisms 1 and 2, in the ground storey; 3 and 4, above it (recalled, unconfirmed)."
    )
    kept = [i for i, column in enumerate(zip(*rows, strict=True)) if any(column)]
    return Table(caption, [fields[i] for i in kept], [[row[i] for i in kept] for row in rows[::-1]])


def _capacities(rating: Rating) -> Table:
    fields = [
        _COLUMNS,
        Field("", symbol="r_M", decimals=2),
        Field("", symbol=r"\gamma", decimals=3),
        Field("", symbol="A_T", decimals=2),
        Field("", symbol=r"\theta_c", decimals=4),
        Field("", SIZE, r"\Delta_c", 2),
        Field(msg("Connection"), SIZE, decimals=2),
        Field("", symbol="D/C", decimals=2),
        Field(msg("Governs")),
        Field("", symbol="CR", decimals=2),
    ]
    rows = [
        (
            _names(c.columns),
            c.joint_ratio,
            c.drift_share,
            c.torsion_factor,
            c.plastic_rotation,
            c.column_capacity,
            c.connection_capacity,
            c.demand_over_capacity,
            msg("unstable") if rating.unstable else words.COMPONENTS[c.governs],
            c.rating,
        )
        for c in rating.columns
    ]
    return Table(msg("Drift capacities and column ratings"), fields, rows)


def _ductility(verdict: DirectionVerdict) -> Iterator[Block]:
    if not verdict.ductility:
        return
    yield Heading(msg("Ductility of the columns"))
    fields = [
        _COLUMNS,
        Field("", symbol="s > d/2"),
        Field("", symbol="P > 0.3 A_g f'_c"),
        Field(msg("Core under 0.7")),
        Field(msg("Drift over 0.015")),
        Field(msg("Poor splices or hooks")),
        Field(msg("Exposed to torsion")),
    ]
    rows: list[Sequence[Cell]] = []
    for each in verdict.ductility:
        i = each.indicators
        signs = (
            i.wide_ties,
            i.high_load,
            i.small_core,
            i.large_drift,
            i.poor_detailing,
            i.exposed_to_torsion,
        )
        rows.append(
            (
                _names(each.columns),
                *(Marked(words.yes_no(s), "bad") if s else words.yes_no(s) for s in signs),
            )
        )
    yield Table(msg("Indicators. Any one marks a column as potentially non-ductile."), fields, rows)

    backbones = [(each.columns, each.backbone) for each in verdict.ductility if each.backbone]
    if not backbones:
        return
    symbols = ("y", "u", "s", "{ax}", "{bb}", "{cap}")
    fields = [
        _COLUMNS,
        Field(msg("Governs")),
        Field("", FORCE, "V_c", 2),
        *(Field("", SIZE, rf"\Delta_{s}", 2) for s in symbols),
    ]
    rows = [
        (
            _names(names),
            words.FAILURE_MODES[b.governs],
            b.force,
            b.yielding,
            b.crushing,
            b.shear_failure,
            b.axial_failure,
            b.bar_buckling,
            b.capacity,
        )
        for names, b in backbones
    ]
    yield Table(msg("Backbones. They do not enter the rating."), fields, rows)
    names, least = min(backbones, key=lambda pair: pair[1].capacity)
    caption = msg("Moment-curvature and backbone of column {name}.", name=names[0])
    yield Figure(caption, partial(plots.column_curves, least.curve, least))
    yield least.working
