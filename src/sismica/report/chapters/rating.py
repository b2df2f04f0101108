"""The collapse rating: every rating in a table, and the worst of each variant in full."""

from collections.abc import Iterator, Sequence
from functools import partial

from sismica.building.model import Building
from sismica.language import msg, some
from sismica.methods.soft_storey.displacement import drift_factor
from sismica.methods.soft_storey.rating import Rating, VariantRating
from sismica.methods.soft_storey.scores import RATING_STEPS
from sismica.methods.soft_storey.verdict import DirectionVerdict, SoftStorey
from sismica.modelling.elastic import ElasticModel
from sismica.modelling.sway import from_the_top, triangular_forces
from sismica.report import words
from sismica.report.document import (
    Block,
    Cell,
    Field,
    Figure,
    Heading,
    Marked,
    Paragraph,
    Table,
    Text,
)
from sismica.report.figures import plans, plots
from sismica.trace import Calculation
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
            yield from _variant(result.analysis.model, variant)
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


def _variant(model: ElasticModel, variant: VariantRating) -> Iterator[Block]:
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
        yield each.block.explain(each.axial.value, title, expected=True)
    yield _mechanisms(model, variant, rating)
    # The overview may hold a rating by the beams' mechanism, which has no other working.
    if beams := [m.at_base for m in variant.mechanisms if m.number == 2 and m is not rating.source]:
        yield Calculation(msg("Yielding of the beams"), tuple(beams), "building")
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
        Field("", SIZE, "L_u", 0),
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
            c.strengths.length.value,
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
        msg(
            "Loads and strengths of the columns of storey {storey}. P comes from the frame model, "
            "and Mn and the beams' Mb from the analysis of their sections. The other symbols are "
            "those of the working for column {name}.",
            storey=rating.storey,
            name=rating.worst_column.columns[0],
        ),
        fields,
        rows,
    )


def _mechanisms(model: ElasticModel, variant: VariantRating, rating: Rating) -> Table:
    fields = [
        Field(words.STOREY),
        Field("", symbol="r_x", decimals=4),
        Field(msg("Walls"), FORCE, decimals=1),
        Field(msg("Columns sway: storey shear"), FORCE, decimals=1),
        Field(msg("Base shear"), FORCE, decimals=1),
        Field(msg("Beams yield: storey shear"), FORCE, decimals=1),
        Field(msg("Base shear"), FORCE, decimals=1),
        Field("", symbol=r"\alpha", decimals=3),
        Field(msg("Drift before P-Δ"), decimals=4),
    ]
    storeys, shares = model.building.storeys, from_the_top(triangular_forces(model)).tolist()
    rows = []
    for index, storey in enumerate(storeys):
        own = [m for m in variant.mechanisms if m.index == index]
        found = {m.number % 2: (m.storey_shear, m.base_shear) for m in own}
        other = None if index == rating.source.index else index + 1
        rows.append(
            (
                storey.name,
                shares[index],
                float(own[0].walls) if own else None,
                *found.get(1, (None, None)),
                *found.get(0, (None, None)),
                drift_factor(len(storeys), rating.mechanism, other),
                rating.storey_drifts[index],
            )
        )
    caption = msg(
        "Mechanisms 1 and 2, in the ground storey; 3 and 4, above it (recalled, unconfirmed), "
        "where a column's foot develops all its Mn. A storey's shear includes its walls, at "
        "nominal strength, and is a share rx of the base shear. The drifts are those of the "
        "mechanism rated below: δx/hx in its storey, and α δeff/(0.7 hn) in the others."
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
    return Table(
        msg(
            "Drift capacities and column ratings. D/C is γ AT δx1 over Δc or, if larger, AT δx1 "
            "over the connection's capacity. CR rises by 0.1 past each of these values of D/C, and "
            "is 0.93 past the last: {limits}.",
            limits=RATING_STEPS,
        ),
        fields,
        rows,
    )


def _ductility(verdict: DirectionVerdict) -> Iterator[Block]:
    if not verdict.ductility:
        return
    yield Heading(msg("Ductility of the columns"))
    fields = [
        _COLUMNS,
        Field("", symbol="s/d > 0.5", decimals=2),
        Field("", symbol="P/(A_g f'_c) > 0.3", decimals=3),
        Field(msg("Core's share of the area under 0.7"), decimals=3),
        Field(msg("Drift over 0.015"), decimals=4),
        Field(msg("Poor splices or hooks")),
        Field(msg("Exposed to torsion")),
    ]
    rows: list[Sequence[Cell]] = []
    for each in verdict.ductility:
        i = each.indicators
        measured = (i.wide_ties, i.high_load, i.small_core, i.large_drift)
        seen = (i.poor_detailing, i.exposed_to_torsion)
        values: list[Text | float] = [*each.ratios, *map(words.yes_no, seen)]
        signs = zip(values, (*measured, *seen), strict=True)
        rows.append((_names(each.columns), *(Marked(v, "bad") if bad else v for v, bad in signs)))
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
