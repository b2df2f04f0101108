"""Which chapters make the report of each kind of result."""

from collections.abc import Iterator
from functools import partial
from pathlib import PurePath

from sismica.assessment import Assessment
from sismica.building.model import Building
from sismica.codes.tabulation import Spectra
from sismica.language import msg
from sismica.modelling.analysis import Analysis
from sismica.modelling.description import Description
from sismica.motion.results import RecordMeasures
from sismica.report import findings, words
from sismica.report.chapters import (
    analysis,
    building,
    design_1976,
    nonlinear,
    provenance,
    rating,
    weak_storey,
)
from sismica.report.chapters import record as record_report
from sismica.report.document import Block, Document, Figure, Paragraph, Text
from sismica.report.figures import elevations, plots
from sismica.report.summaries import Result, summary
from sismica.units import TIME, Quantity

_VIEWS_IN_A_REPORT = 12


def document(result: Result) -> Document:
    if isinstance(result, RecordMeasures):
        return record_report.document(result)
    opening = summary(result)
    if isinstance(result, Spectra):
        body: list[Block] = [*(each.working for each in result.spectra), findings.ordinates(result)]
        body += provenance.chapter(result.assumptions)
        opening.append(main_figure(result))
        if not all(each.elastic for each in result.spectra):
            note = msg(
                "Spectra up to the body of 2004 are already reduced for overstrength. Compare the "
                "design spectra, and do not set them against a record's elastic spectrum."
            )
            opening.append(Paragraph(note))
        return Document(
            msg("Code spectra"), ", ".join(s.title for s in result.spectra), (), opening, body
        )
    if isinstance(result, Description):
        body = list(building.chapter(result.building, result.floors))[1:]
        return Document(
            msg("Check of the building file"),
            result.name,
            list(_facts(result.building)),
            opening,
            body,
        )

    linear = result if isinstance(result, Analysis) else result.analysis
    rated = (
        None
        if isinstance(result, Analysis)
        else result.soft_storey
        if isinstance(result, Assessment)
        else result
    )
    facts = list(_facts(linear.building))
    body = [
        *building.chapter(linear.building, linear.floors, _VIEWS_IN_A_REPORT),
        *analysis.chapter(linear),
        *nonlinear.chapter(linear),
    ]
    if rated:
        facts.append(msg("Profile: {profile}", profile=words.PROFILES[rated.profile]))
        body += (*weak_storey.chapter(rated), *rating.chapter(rated), *design_1976.chapter(rated))
    assumptions = (rated or linear).assumptions
    body += provenance.chapter(assumptions)
    note = msg(
        "These results rest on {count} assumptions, {recalled} of them recalled and unconfirmed. "
        "The last chapter lists them, with the keys that override them.",
        count=len(assumptions),
        recalled=sum(each.status == "recalled" for each in assumptions),
    )
    opening += (
        *building.supplied_values(linear.building),
        findings.not_checked(rated=bool(rated), nonlinear=bool(linear.nonlinear)),
        Paragraph(note),
    )
    return Document(msg("Calculation report"), result.name, facts, opening, body)


def main_figure(result: Spectra | Description | RecordMeasures) -> Figure:
    """The one that stands for a result, when a picture is asked for."""
    if isinstance(result, RecordMeasures):
        return record_report.overview(result)
    if isinstance(result, Spectra):
        return Figure(msg("Code spectra"), partial(plots.compared_spectra, result))
    return Figure(result.name, partial(elevations.overview, result.building, result.floors))


def _facts(described: Building) -> Iterator[Text]:
    site = described.site
    if described.year:
        yield msg("Built in {year}", year=described.year)
    yield msg("Storeys: {count}", count=len(described.storeys))
    yield msg("Group {group}", group=described.group)
    if site.zone:
        yield msg("Zone {zone}", zone=site.zone)
    if site.period:
        yield msg("Site period {period}", period=Quantity(site.period, TIME))
    if site.latitude is not None and site.longitude is not None:
        yield f"{site.latitude}, {site.longitude}"
    yield from (PurePath(name).name for name in described.files)
