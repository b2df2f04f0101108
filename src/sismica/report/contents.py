"""Which chapters make the report of each kind of result."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import PurePath

from sismica.assessment import Assessment
from sismica.building.model import Building
from sismica.city.results import Inventory
from sismica.codes.tabulation import Spectra
from sismica.language import msg
from sismica.methods.design.results import Design, UniformRate
from sismica.methods.masonry.verdict import MasonryEvaluation
from sismica.methods.pounding.results import Pounding
from sismica.methods.pounding.separation import Separation
from sismica.methods.risk.results import Risk
from sismica.methods.soft_storey.verdict import SoftStorey
from sismica.modelling.analysis import Analysis
from sismica.modelling.description import Description
from sismica.motion.results import RecordMeasures
from sismica.psha.results import Hazard
from sismica.report import findings, words
from sismica.report.chapters import (
    analysis,
    building,
    city,
    design,
    design_1976,
    foundation,
    hazard,
    masonry,
    nonlinear,
    pounding,
    provenance,
    rating,
    risk,
    screening,
    uniform_rate,
    weak_storey,
)
from sismica.report.chapters import record as record_report
from sismica.report.document import Block, Document, Figure, Heading, Paragraph, Text
from sismica.report.figures import elevations, plots
from sismica.report.summaries import Pictured, Result, building_of, is_house, not_checked, summary
from sismica.trace import Assumption
from sismica.units import TIME, Quantity

_VIEWS_IN_A_REPORT = 12


def document(result: Result) -> Document:
    """Return the report of a result. Its opening ends with the inputs that were not used."""
    report = _report(result)
    return replace(report, opening=[*report.opening, *findings.unused(result.unused)])


def _report(result: Result) -> Document:
    if isinstance(result, RecordMeasures):
        return record_report.document(result)
    if isinstance(result, Inventory):
        return city.document(result)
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

    if isinstance(result, Separation | Pounding):
        return _neighbours_report(result, opening)
    if isinstance(result, Design | UniformRate):
        return _design_report(result, opening)
    if isinstance(result, Hazard | Risk):
        return _risk_report(result, opening)
    return _calculation_report(result, opening)


def _neighbours_report(result: Separation | Pounding, opening: list[Block]) -> Document:
    if isinstance(result, Pounding):
        body = list(pounding.chapters(result))
    else:
        body = [Heading(msg("Gap by the rules"), 1), *pounding.separation(result, tables=False)]
        names = (result.name or "", result.neighbour or "")
        body += foundation.section(
            [(name, each) for name, each in zip(names, result.interaction, strict=True) if each]
        )
    body += provenance.chapter(result.assumptions, [provenance.POUNDING])
    opening += (*not_checked(result), _rests_on(result.assumptions))
    subject = (
        msg("{name} and {neighbour}", name=result.name, neighbour=result.neighbour)
        if result.name
        else msg("Two buildings")
    )
    return Document(
        msg("Calculation report"),
        subject,
        list(dict.fromkeys(PurePath(name).name for name in result.files)),
        opening,
        body,
    )


def _risk_report(result: Hazard | Risk, opening: list[Block]) -> Document:
    names = list[Text](dict.fromkeys(PurePath(name).name for name in result.files))
    if isinstance(result, Hazard):
        subject: Text = (
            result.model if result.latitude is None else f"{result.latitude}, {result.longitude}"
        )
        body = [
            *hazard.chapter(result),
            *provenance.chapter(result.assumptions, [provenance.HAZARD]),
        ]
        return Document(msg("Seismic hazard"), subject, names, opening, body)
    body = [*risk.chapters(result, tables=False), *hazard.chapter(result.spectra)]
    body += provenance.chapter(result.assumptions, [provenance.RISK, provenance.HAZARD])
    opening += (
        *not_checked(result),
        _rests_on(result.assumptions),
    )
    facts = list(_facts(result.building)) if result.building else names
    return Document(
        msg("Calculation report"), result.name or msg("Expected loss"), facts, opening, body
    )


def _design_report(result: Design | UniformRate, opening: list[Block]) -> Document:
    sources = provenance.chapter(
        result.assumptions,
        [provenance.DESIGN] + [provenance.SOFT_STOREY] * isinstance(result, Design),
    )
    if isinstance(result, UniformRate):
        names = [PurePath(name).name for name in result.files]
        return Document(
            msg("Uniform rate of failure"),
            names[0],
            names[1:],
            opening,
            [*uniform_rate.chapter(result), *sources],
        )
    opening += (
        *not_checked(result),
        _rests_on(result.assumptions),
    )
    return Document(
        msg("Calculation report"),
        result.name,
        list(_facts(result.building)),
        opening,
        [*design.chapters(result), *sources],
    )


def _rests_on(assumptions: Sequence[Assumption]) -> Paragraph:
    return Paragraph(
        msg(
            "These results rest on {count} assumptions, {recalled} of them recalled and "
            "unconfirmed. "
            "The last chapter lists them, with the keys that override them.",
            count=len(assumptions),
            recalled=sum(each.status == "recalled" for each in assumptions),
        )
    )


def _calculation_report(
    result: Assessment | SoftStorey | Analysis | MasonryEvaluation, opening: list[Block]
) -> Document:
    walls, linear, rated = None, None, None
    if isinstance(result, Assessment):
        walls, linear, rated = result.masonry, result.analysis, result.soft_storey
    elif isinstance(result, SoftStorey):
        linear, rated = result.analysis, result
    elif isinstance(result, Analysis):
        linear = result
    else:
        walls = result
    described = building_of(result)
    assert described is not None
    house = isinstance(result, Assessment) and is_house(result)

    facts, body, theses = list(_facts(described)), list[Block](), []
    if linear:
        body += building.chapter(described, linear.floors, _VIEWS_IN_A_REPORT)
    if walls:
        body += (*masonry.chapters(walls, with_sections=not linear), *screening.chapters(walls))
        theses.append(provenance.MASONRY)
    if linear:
        body += (*analysis.chapter(linear), *nonlinear.chapter(linear))
        theses.append(provenance.SOFT_STOREY)
    if rated:
        body += weak_storey.chapter(rated)
    if rated and not house:
        facts.append(msg("Profile: {profile}", profile=words.PROFILES[rated.profile]))
        body += rating.chapter(rated)
    if rated and (not house or rated.design_1976.directions):
        body += design_1976.chapter(rated)
    pairs = result.pounding if isinstance(result, Assessment) else ()
    body += (block for pair in pairs for block in pounding.chapters(pair))
    theses += [provenance.POUNDING] if pairs else []
    behind = [part.assumptions for part in (walls, rated or linear) if part] + [
        pair.assumptions for pair in pairs
    ]
    if isinstance(result, Assessment) and result.risk:
        body += (*risk.chapters(result.risk, tables=True), *hazard.chapter(result.risk.spectra))
        theses += (provenance.RISK, provenance.HAZARD)
        behind.append(result.risk.assumptions)
    assumptions = tuple(dict.fromkeys(each for part in behind for each in part))
    body += provenance.chapter(assumptions, theses)
    opening += (
        *building.supplied_values(described),
        *not_checked(result),
        _rests_on(assumptions),
    )
    return Document(msg("Calculation report"), result.name, facts, opening, body)


def main_figure(result: Pictured) -> Figure:
    """The one that stands for a result, when a picture is asked for."""
    if isinstance(result, RecordMeasures):
        return record_report.overview(result)
    if isinstance(result, UniformRate):
        return uniform_rate.spectra_figure(result)
    if isinstance(result, Hazard):
        return hazard.overview(result)
    if isinstance(result, MasonryEvaluation):
        return masonry.plans(result, range(len(result.storeys)))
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
