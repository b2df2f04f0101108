"""The calculations that went into a result."""

from dataclasses import dataclass
from typing import Literal, get_args

from sismica.assessment import Assessment
from sismica.building.model import Building
from sismica.codes.tabulation import Spectra
from sismica.methods.design.results import Design
from sismica.methods.masonry.house import has_bearing_masonry
from sismica.methods.masonry.verdict import MasonryEvaluation
from sismica.methods.pounding.results import Pounding
from sismica.methods.pounding.separation import Separation
from sismica.methods.risk.results import Risk
from sismica.methods.soft_storey.verdict import SoftStorey
from sismica.modelling.analysis import Analysis
from sismica.modelling.description import Description
from sismica.psha.results import Hazard

Part = Literal[
    "spectrum",
    "frame",  # the elastic model
    "linear",  # its analysis under the code
    "drift-limits",
    "soft-storey",
    "rating",
    "check-1976",
    "masonry",
    "pushover",
    "history",
    "separation",
    "impact",  # histories of two neighbours
    "hazard",
    "risk",
    "retrofit",
    "dynamic-risk",
    "design",
    "design-by-forces",
]


@dataclass(frozen=True, slots=True)
class Run:
    building: Building
    result: object
    parts: frozenset[Part]

    def has(self, *parts: Part) -> bool:
        """Say whether any of these calculations ran."""
        return not self.parts.isdisjoint(parts)


def parts_of(result: object) -> frozenset[Part]:
    return frozenset(part for part, has_run in _parts(result).items() if has_run)


def _parts(result: object) -> dict[Part, object]:
    """Map each calculation that the result may hold to a value that is true if it ran."""
    match result:
        case Description():
            # It stands for the file as a whole, so it lists only what no calculation would use.
            every = dict.fromkeys(get_args(Part), True)
            return {**every, "masonry": has_bearing_masonry(result.building)}
        case Assessment():
            found = (result.soft_storey, result.masonry, result.risk, *result.pounding)
            return {part: True for each in found for part in parts_of(each)}
        case SoftStorey():
            return _parts(result.analysis) | {
                "soft-storey": True,
                "rating": any(each.variants for each in result.directions),
                "check-1976": result.design_1976.directions,
            }
        case Analysis():
            return {
                "spectrum": True,
                "frame": True,
                "linear": True,
                "drift-limits": True,
                "pushover": result.nonlinear and result.nonlinear.pushovers,
                "history": result.nonlinear and result.nonlinear.histories,
            }
        case MasonryEvaluation():
            return {"spectrum": True, "masonry": True}
        case Pounding():
            shaken = result.runs or result.forensic or result.study or result.failures
            return _parts(result.separation) | {"frame": True, "separation": True, "impact": shaken}
        case Separation():
            return {"spectrum": True, "frame": True, "linear": True, "separation": True}
        case Risk():
            return {
                "hazard": True,
                "risk": True,
                "frame": result.loss.directions or result.dynamic,
                "pushover": any(d.oscillator.sense for s in result.states for d in s.directions),
                "retrofit": result.retrofit,
                "dynamic-risk": result.dynamic,
                "history": result.dynamic,
            }
        case Design():
            validated = any(frame.validation for frame in result.frames) or result.failures
            return {
                "spectrum": True,
                "design": True,
                "design-by-forces": result.method != "displacement" or result.comparison,
                "history": validated or result.comparison,
            }
        case Hazard():
            return {"hazard": True}
        case Spectra():
            return {"spectrum": True}
    return {}
