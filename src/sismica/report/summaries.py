"""The opening of each kind of result. It loads no plotting library."""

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
from sismica.modelling import scope
from sismica.modelling.analysis import Analysis
from sismica.modelling.description import Description
from sismica.motion.results import RecordMeasures
from sismica.psha.results import Hazard
from sismica.report import (
    city_findings,
    design_findings,
    findings,
    inspection_findings,
    masonry_findings,
    nonlinear_findings,
    pounding_findings,
    pounding_tables,
    record_findings,
    risk_findings,
    soft_storey_findings,
    words,
)
from sismica.report.document import Block, Finding, Paragraph

Result = (
    Assessment
    | SoftStorey
    | MasonryEvaluation
    | Analysis
    | Description
    | Spectra
    | RecordMeasures
    | Pounding
    | Separation
    | Hazard
    | Risk
    | Design
    | UniformRate
    | Inventory
)
# One figure stands for each of these.
Pictured = Spectra | Description | RecordMeasures | MasonryEvaluation | Hazard | UniformRate


def building_of(result: Result) -> Building | None:
    if isinstance(result, Assessment | SoftStorey):
        return result.analysis.building
    return (
        None
        if isinstance(
            result, Spectra | RecordMeasures | Separation | Hazard | UniformRate | Inventory
        )
        else result.building
    )


def summary(result: Result) -> list[Block]:
    if isinstance(result, RecordMeasures):
        return record_findings.summary(result)
    if isinstance(result, Inventory):
        return city_findings.summary(result) + findings.warnings(result.warnings)
    if isinstance(result, Spectra):
        return findings.spectra(result) + findings.warnings(result.warnings)
    if isinstance(result, Description):
        return findings.description(result)
    if isinstance(result, Analysis):
        return [
            *inspection_findings.summary(result.building),
            *nonlinear_findings.summary(result),
            *findings.analysis(result),
            *findings.warnings(result.warnings),
        ]
    if isinstance(result, Hazard):
        return risk_findings.hazard(result) + findings.warnings(result.warnings)
    if isinstance(result, Risk):
        return risk_findings.summary(result) + findings.warnings(risk_findings.warnings(result))
    if isinstance(result, Design):
        return design_findings.summary(result) + findings.warnings(result.warnings)
    if isinstance(result, UniformRate):
        return design_findings.uniform_rate(result) + findings.warnings(result.warnings)
    if isinstance(result, Separation):
        found: list[Block] = [
            pounding_findings.separation(result),
            *pounding_tables.separation_tables(result),
        ]
        return [*found, *findings.warnings(result.warnings)]
    if isinstance(result, Pounding):
        return pounding_findings.summary(result) + findings.warnings(result.warnings)
    if isinstance(result, MasonryEvaluation):
        return [
            *inspection_findings.summary(result.building),
            *masonry_findings.summary(result),
            *findings.warnings(result.warnings),
        ]
    if isinstance(result, SoftStorey):
        return [
            *inspection_findings.summary(result.analysis.building),
            *soft_storey_findings.summary(result),
            findings.storey_strength(result.analysis),
            *findings.warnings(result.warnings),
        ]
    return _assessment(result)


def not_checked(result: Result) -> list[Block]:
    """Return the list of what is not checked, for the results that judge a building."""
    if isinstance(result, Assessment | SoftStorey | Analysis | MasonryEvaluation | Risk):
        return [findings.not_checked(result.not_checked)]
    if isinstance(result, Pounding | Separation):
        return [findings.not_checked(scope.not_checked(None, "pounding"))]
    if isinstance(result, Design):
        return [findings.not_checked([design_findings.NOT_CHECKED])]
    return []


def is_house(result: Assessment) -> bool:
    """With no columns there is nothing to rate, and the report does not dwell on that."""
    return bool(result.masonry) and not any(s.columns for s in result.analysis.building.storeys)


def _assessment(result: Assessment) -> list[Block]:
    walls = result.masonry
    blocks: list[Block] = [*inspection_findings.summary(result.analysis.building)]
    blocks += masonry_findings.summary(walls) if walls else ()
    blocks += (
        Finding(words.METHODS[each.method], msg("Not evaluated"), "open", each.reasons[:6])
        for each in result.omitted
    )
    if walls:
        blocks.append(
            Paragraph(msg("The rest comes from the frame model, whose walls are wide columns."))
        )
    strength, *others = findings.analysis(result.analysis)
    answers = [*soft_storey_findings.summary(result.soft_storey), strength]
    # Where a house has no answer by these, the masonry methods have said why.
    answers = [each for each in answers if each.tone != "open" or not is_house(result)]
    blocks += sorted([*answers, *others], key=lambda each: each.tone != "bad")
    warnings = [*(walls.warnings if walls else ()), *result.soft_storey.warnings]
    for pair in result.pounding:
        blocks += pounding_findings.summary(pair, tables=False)
        warnings += pair.warnings
    if result.risk:
        blocks += risk_findings.summary(result.risk, tables=False)
        warnings += risk_findings.warnings(result.risk)
    return blocks + findings.warnings(tuple(dict.fromkeys(warnings)))
