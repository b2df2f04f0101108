"""What the analyses come to. Each pair of values runs over the building and its neighbour."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from sismica.arrays import Floats
from sismica.building.geometry import Axis
from sismica.building.model import Building
from sismica.building.settings import ContactKind
from sismica.language import Message
from sismica.methods.pounding.meeting import Meeting
from sismica.methods.pounding.pair import Link
from sismica.methods.pounding.rules import Both, Gaps
from sismica.methods.pounding.separation import Separation
from sismica.modelling.foundation import Interaction
from sismica.trace import INTERNAL, Assumption
from sismica.unused import ListsUnused

if TYPE_CHECKING:  # they load Numba
    from sismica.engine.nonlinear.state import Outcome
    from sismica.modelling.nonlinear_analysis import Failure
    from sismica.modelling.response import HingeState

Verdict = Literal["pounds", "clear", "collapsed", "not-converged", "data-needed"]


@dataclass(frozen=True, slots=True, eq=False)
class EquivalentFrame:
    name: str
    line: float | None  # its place across the direction; None if it is all the building's lines
    share: float  # of the building's weight
    weight: float
    periods: tuple[float, ...]  # on a fixed base
    model_periods: tuple[float, ...]  # of the 3D model
    period: float  # on the base of the runs
    interaction: Interaction | None


@dataclass(frozen=True, slots=True, eq=False)
class BuildingPeaks:
    """Up to the end of its run. "stopped": the other building ended the run first."""

    outcome: "Outcome | Literal['stopped']"
    time: float
    place: Message | None
    drifts: tuple[float, ...]
    displacement: float  # at the height of contact, with the base's movement
    hinges: "tuple[HingeState, ...]"


@dataclass(frozen=True, slots=True)
class LinkPeaks:
    """`stiffness` is the one used: in N/m^1.5 for Hertz's laws, the bilinear's first slope."""

    force: float
    impacts: int
    contact_time: float
    stiffness: float
    column_moment: float | None
    column_shear: float | None


@dataclass(frozen=True, slots=True, eq=False)
class Curves:
    """One row for each sample of the record; the arrays of storeys hold both buildings in turn."""

    dt: float
    drifts: Floats
    displacements: Floats
    shears: Floats | None
    forces: Floats


@dataclass(frozen=True, slots=True, eq=False)
class Response:
    outcome: "Outcome"
    buildings: tuple[BuildingPeaks, ...]
    links: tuple[LinkPeaks, ...]
    curves: Curves | None = field(metadata=INTERNAL)

    @property
    def impacts(self) -> int:
        return sum(link.impacts for link in self.links)

    @property
    def force(self) -> float:
        return max(link.force for link in self.links)


@dataclass(frozen=True, slots=True, eq=False)
class RecordRun:
    """A `sense` of −1 reverses the record, as if the two buildings changed sides."""

    record: str
    channel: str
    synthetic: bool
    sense: int
    base: str
    tilted: bool
    law: ContactKind
    step: float
    required_gap: float | None  # None unless both stand to the end when apart
    rules: Gaps | None
    apart: Response
    together: Response | None  # None without a gap
    lean: float = field(metadata=INTERNAL)  # what the tilts take of the gap at the lower roof


@dataclass(frozen=True, slots=True)
class SweepRun:
    """The last three are at the top link, when the force is largest; None without contact."""

    gap: float
    force: float
    force_over_weight: Both  # of each frame
    impacts: int
    contact_time: float
    displacement_ratio: float | None  # the neighbour's over the building's
    displacements_over_gap: Both | None
    displacements_over_peak: Both | None  # each roof's, in the same run


@dataclass(frozen=True, slots=True, eq=False)
class Series:
    """One pair of stiffnesses, base and record, in the arrangement that needs the wider gap."""

    record: str
    base: str
    factors: Both
    period_ratio: float  # the neighbour's over the building's
    required_gaps: Both  # with the record as it is, and reversed
    required_gap: float
    grid_gap: float  # the first without contact
    rules: Gaps
    runs: tuple[SweepRun, ...]


@dataclass(frozen=True, slots=True, eq=False)
class Pounding(ListsUnused):
    """`outcome` is that of the records; `separation` has that of the rules."""

    name: str
    neighbour: str
    direction: Axis
    outcome: Verdict
    gap: float | None
    required_gap: float | None  # the largest of the runs; None if one of them has none
    inelastic: bool
    separation: Separation | None
    frames: tuple[EquivalentFrame, ...]
    links: tuple[Link, ...]
    runs: tuple[RecordRun, ...]
    forensic: tuple[RecordRun, ...]
    study: tuple[Series, ...]
    failures: "tuple[Failure, ...]"
    warnings: tuple[Message, ...]
    assumptions: tuple[Assumption, ...]
    meeting: Meeting = field(metadata=INTERNAL)
    building: Building = field(metadata=INTERNAL)
    files: tuple[str, ...] = field(metadata=INTERNAL)

    @property
    def complete(self) -> bool:
        """Whether every run ended as finished or collapsed."""
        responses = (
            each for run in (*self.runs, *self.forensic) for each in (run.apart, run.together)
        )
        return not self.failures and all(
            each.outcome != "not-converged" for each in responses if each
        )
