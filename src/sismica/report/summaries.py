"""The opening of each kind of result. It loads no plotting library."""

from sismica.assessment import Assessment
from sismica.building.model import Building
from sismica.codes.tabulation import Spectra
from sismica.methods.soft_storey.verdict import SoftStorey
from sismica.modelling.analysis import Analysis
from sismica.modelling.description import Description
from sismica.motion.results import RecordMeasures
from sismica.report import findings, nonlinear_findings, record_findings
from sismica.report.document import Block

Result = Assessment | SoftStorey | Analysis | Description | Spectra | RecordMeasures


def building_of(result: Result) -> Building | None:
    if isinstance(result, Assessment | SoftStorey):
        return result.analysis.building
    return None if isinstance(result, Spectra | RecordMeasures) else result.building


def summary(result: Result) -> list[Block]:
    if isinstance(result, RecordMeasures):
        return record_findings.summary(result)
    if isinstance(result, Spectra):
        return findings.spectra(result)
    if isinstance(result, Description):
        return findings.description(result)
    if isinstance(result, Analysis):
        return [
            *nonlinear_findings.summary(result),
            *findings.analysis(result),
            *findings.warnings(result.warnings),
        ]
    rated = result.soft_storey if isinstance(result, Assessment) else result
    blocks = findings.soft_storey(rated)
    if isinstance(result, Assessment):
        blocks += findings.analysis(result.analysis)
    return blocks + findings.warnings(rated.warnings)
