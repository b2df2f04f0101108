"""The check to the 1976 code."""

from collections.abc import Iterator

from sismica.language import msg
from sismica.methods.soft_storey.members_1976 import CHECK_NAMES
from sismica.methods.soft_storey.verdict import SoftStorey
from sismica.report import words
from sismica.report.chapters.analysis import drifts
from sismica.report.document import Block, Field, Heading, Marked, Paragraph, Table


def chapter(result: SoftStorey) -> Iterator[Block]:
    design = result.design_1976
    yield Heading(msg("Check to the 1976 code"), 1)
    if design.reason:
        yield Paragraph(
            msg("{outcome}. {reason}", outcome=words.OUTCOMES[design.outcome], reason=design.reason)
        )
    if not design.directions:
        return
    x, y = (float(each.demand.eccentricities[0]) for each in design.directions)
    yield Paragraph(
        msg(
            "The same model under the 1976 spectrum gives the demands, in fourteen combinations: "
            "1.4 G; 1.1 (G ± Sx); 1.1 (G ± Sy); 1.1 (G ± Sx ± 0.3 Sy); 1.1 (G ± 0.3 Sx ± Sy); and "
            "1.0 G. G is the dead and live load of the first chapter: the maximum in 1.4 G, and "
            "otherwise the instantaneous. The accidental eccentricity is {x} of the plan's width "
            "in X and {y} in Y. Strengths follow the 2020 concrete rules; limits on tie spacing "
            "are not enforced.",
            x=x,
            y=y,
        )
    )
    yield from (direction.working for direction in design.directions)
    yield from drifts(result.analysis, [[direction.drift] for direction in design.directions])
    for check, name in CHECK_NAMES.items():
        if not (members := [member for member in design.members if member.check == check]):
            continue
        kind = members[0].working.results[0].kind
        fields = [
            Field(words.STOREY),
            Field(words.SECTION),
            Field(msg("Failing")),
            Field(msg("Worst")),
            Field(msg("Combination")),
            Field(msg("Demand"), kind, decimals=2),
            Field(msg("Strength"), kind, decimals=2),
            Field("", symbol="D/C", decimals=2),
        ]
        rows = [
            (
                m.storey,
                m.section,
                f"{len(m.failing)} / {m.count}",
                m.worst,
                m.combination,
                m.demand,
                m.strength,
                Marked(m.demand_over_capacity, "bad") if m.failing else m.demand_over_capacity,
            )
            for m in reversed(members)
        ]
        yield Heading(name)
        yield Table(msg("The worst member of each section in each storey"), fields, rows)
        yield max(members, key=lambda member: member.demand_over_capacity).working
