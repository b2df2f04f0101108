"""A design. Forces are those of one frame, and lists of storeys run from the ground up."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from sismica.arrays import Floats
from sismica.building.design import Method
from sismica.building.geometry import Axis
from sismica.building.model import Building
from sismica.language import Message, msg
from sismica.members.sections import ConcreteSection
from sismica.trace import INTERNAL, Assumption, Calculation
from sismica.unused import ListsUnused

if TYPE_CHECKING:  # they load Numba
    from sismica.methods.design.frame import Forces, Ratios, Sized
    from sismica.methods.design.uniform_rate import Study
    from sismica.modelling.nonlinear_analysis import Failure

LimitState = Literal["service", "incipient", "collapse"]
MemberKind = Literal["interior", "perimeter", "x", "y"]

MEMBERS = {
    "interior": msg("interior columns"),
    "perimeter": msg("perimeter columns"),
    "x": msg("beams along X"),
    "y": msg("beams along Y"),
}
STATES = {
    "service": msg("Service"),
    "incipient": msg("Incipient yield"),
    "collapse": msg("Collapse prevention"),
}


@dataclass(frozen=True, slots=True, eq=False)
class StateResponse:
    state: LimitState
    demand: Message | str
    period: float
    limit: float
    drifts: Floats
    displacements: Floats
    base_shear: float
    forces: "Forces" = field(metadata=INTERNAL)
    ratios: "Ratios" = field(metadata=INTERNAL)


@dataclass(frozen=True, slots=True)
class ModeDesign:
    """Strengths are per unit mass, and the shares are of the combined base shear."""

    period: float
    damaged_period: float
    participation: float
    damaged_participation: float
    hardening: float
    strength: float
    ductility: float
    complementary: float
    yield_share: float
    maximum_share: float
    weight: float = field(metadata=INTERNAL)  # the effective one
    damaged_weight: float = field(metadata=INTERNAL)
    yield_shear: float = field(metadata=INTERNAL)
    maximum_shear: float = field(metadata=INTERNAL)


@dataclass(frozen=True, slots=True, eq=False)
class Behaviour:
    """Of a design by displacements: its oscillators, and its curve in roof displacement."""

    yield_drift: float
    yield_sd: float
    target_drift: float  # of the first mode
    modes: tuple[ModeDesign, ...]
    hinged_storeys: tuple[int, ...]  # from 1
    yield_drifts: Floats
    yield_displacement: float
    yield_shear: float
    ductility: float
    hardening: float | None
    working: Calculation
    forces: "Forces" = field(metadata=INTERNAL)
    limits: Floats = field(metadata=INTERNAL)  # the drift at which each storey's beams yield


@dataclass(frozen=True, slots=True, eq=False)
class Check:
    """Means of the peaks of the runs that finished. An error is (design − mean)/mean."""

    state: LimitState
    model: Literal["design", "built"]
    records: int
    collapses: int
    drifts: Floats | None
    displacements: Floats | None
    base_shear: float | None
    drift_error: float | None
    displacement_error: float | None
    shear_error: float | None
    beam_hinges: Floats | None  # the share of each storey's ends that yield
    column_hinges: Floats | None  # likewise, but for the feet of the ground storey
    base_hinges: float | None
    each: tuple[Floats, ...] = field(metadata=INTERNAL)


@dataclass(frozen=True, slots=True, eq=False)
class FrameDesign:
    direction: Axis
    states: tuple[StateResponse, ...]
    behaviour: Behaviour | None
    validation: tuple[Check, ...]
    warnings: tuple[Message, ...] = field(metadata=INTERNAL)
    workings: tuple[Calculation, ...] = field(metadata=INTERNAL)
    sized: "Sized" = field(metadata=INTERNAL)
    strengths: "Forces" = field(metadata=INTERNAL)  # the seismic forces to reinforce for

    def state(self, name: LimitState) -> StateResponse:
        return next(each for each in self.states if each.state == name)


@dataclass(frozen=True, slots=True)
class DesignForces:
    """Those that govern. A beam's moments hog and sag; a column's are along X and Y."""

    moments: tuple[float, float]
    shear: float
    shear_strength: float
    # Of a column, and already over the resistance factor, as are its moments.
    axial: float | None = None
    moment_strength: float | None = None
    usage: float | None = None


@dataclass(frozen=True, slots=True, eq=False)
class Scheduled:
    """Its steel as a building file writes it. A beam's pairs are of its top and its bottom."""

    name: str
    kind: MemberKind
    storey: str
    size: tuple[float, float]
    cover: float
    bars: tuple[str, ...]
    bundled: bool
    ties: str  # over the confined length at each end
    legs: int
    confined_length: float
    middle_spacing: float
    steel: tuple[float, ...]
    factored_steel: tuple[float, ...]  # that it needs
    unfactored_steel: tuple[float, ...]
    section: ConcreteSection = field(metadata=INTERNAL)
    forces: DesignForces = field(metadata=INTERNAL)
    workings: tuple[Calculation, ...] = field(metadata=INTERNAL)


@dataclass(frozen=True, slots=True)
class Quantities:
    """Of columns and beams, without laps, hooks or waste. Steel is in kg."""

    concrete: float
    bars: float
    ties: float


@dataclass(frozen=True, slots=True, eq=False)
class StiffnessPass:
    direction: Axis
    number: int
    periods: tuple[float, float]  # for collapse and for service, as are the pairs below
    drifts: tuple[float, float]
    steel: float
    beams: tuple[Floats, Floats]  # (storeys, bays)
    columns: tuple[Floats, Floats]


@dataclass(frozen=True, slots=True)
class Alternative:
    """Its largest sizes and drifts; or else the `reason` why it could not be designed."""

    method: Method
    code: str | None
    reason: Message | None
    column: float | None = None
    beam: tuple[float, float] | None = None
    period: float | None = None
    quantities: Quantities | None = None
    design_drift: float | None = None
    achieved_drift: float | None = None
    collapses: int | None = None


@dataclass(frozen=True, slots=True, eq=False)
class Design(ListsUnused):
    """Given sizes that fail have `reasons`, and neither a schedule nor a `designed` building."""

    name: str
    method: Method
    code: str | None
    outcome: Literal["validated", "not-validated", "designed", "fails"]
    reasons: tuple[Message, ...]
    frames: tuple[FrameDesign, ...]
    schedule: tuple[Scheduled, ...]
    quantities: Quantities | None
    stiffness_passes: tuple[StiffnessPass, ...]
    comparison: tuple[Alternative, ...]
    failures: "tuple[Failure, ...]"
    warnings: tuple[Message, ...]
    assumptions: tuple[Assumption, ...]
    combinations: tuple[str, ...] = field(metadata=INTERNAL)
    designed: Building | None = field(metadata=INTERNAL)
    building: Building = field(metadata=INTERNAL)

    @property
    def files(self) -> tuple[str, ...]:
        return (*self.building.files, *self.building.design.files)


@dataclass(frozen=True, slots=True, eq=False)
class RateSpectrum:
    """Arrays run over the periods. `error` is the sampling's standard one, over the strength."""

    return_period: float
    ductility: float
    hardening: float
    strength: Floats
    yield_displacement: Floats
    error: Floats
    opposite: Floats  # the strength under the opposite correlation
    shares: Floats  # of each magnitude in the rate, at the spectrum's peak


@dataclass(frozen=True, slots=True, eq=False)
class Needs:
    """The lognormal strength that the records need, and the chance that it passes the real one."""

    medians: Floats
    deviations: Floats
    chances: Floats


@dataclass(frozen=True, slots=True, eq=False)
class RateWorking:
    """Of the first spectrum's peak. `by_period` is of the magnitude that fails it most often."""

    period: float
    strength: float
    by_magnitude: Needs
    magnitude: float
    z: Floats  # values of the standard normal variable behind the real period
    weights: Floats
    periods: Floats
    by_period: Needs


@dataclass(frozen=True, slots=True, eq=False)
class UniformRate(ListsUnused):
    periods: tuple[float, ...]
    magnitudes: tuple[float, ...]
    rates: Floats
    records: int  # in all
    spectra: tuple[RateSpectrum, ...]
    warnings: tuple[Message, ...]
    assumptions: tuple[Assumption, ...]
    files: tuple[str, ...] = field(metadata=INTERNAL)
    study: "Study" = field(metadata=INTERNAL)
    working: RateWorking = field(metadata=INTERNAL)
