"""What a building is expected to lose. A loss is a ratio of its value, and rates are per year."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from sismica.arrays import Floats
from sismica.building.model import Building
from sismica.building.risk import LossTable, RiskSettings
from sismica.language import Message
from sismica.methods.risk.capacity import Oscillator
from sismica.methods.risk.loss import Band
from sismica.methods.risk.vulnerability import Vulnerability
from sismica.psha.motions import Motions
from sismica.psha.results import Hazard, evaluate, own_periods
from sismica.psha.site import SiteHazard
from sismica.trace import INTERNAL, Assumption, Calculation
from sismica.unused import ListsUnused

if TYPE_CHECKING:  # they load Numba
    from sismica.engine.nonlinear.state import Outcome
    from sismica.modelling.nonlinear_analysis import Failure


@dataclass(frozen=True, slots=True, eq=False)
class DirectionLoss:
    oscillator: Oscillator
    period: float
    half_loss_at: float  # a roof displacement; or a drift, if the anchors are drifts
    exponent: float
    sa0: float
    working: Calculation
    thresholds: Floats | None = field(metadata=INTERNAL)  # of the damage states, if it takes them
    amplified: bool = field(metadata=INTERNAL)  # whether Miranda's factors act past yield


@dataclass(frozen=True, slots=True)
class ProbableLoss:
    return_period: float
    loss: float
    # The hazard does not reach this return period, so that `loss` is only a lower bound.
    beyond_hazard: bool = False

    @property
    def known(self) -> float | None:
        return None if self.beyond_hazard else self.loss


@dataclass(frozen=True, slots=True)
class ScenarioLoss:
    name: str
    loss: float
    deviation: float


@dataclass(frozen=True, slots=True, eq=False)
class ExceedanceCurve:
    losses: Floats
    rates: Floats
    least_rate: float = 0.0  # where a hazard curve ends; a rate under it is only a lower bound


@dataclass(frozen=True, slots=True, eq=False)
class StateLoss:
    """Of the building as it is, or as retrofitted."""

    name: str
    annual_loss: float
    probable_maximum: tuple[ProbableLoss, ...]
    scenarios: tuple[ScenarioLoss, ...]
    exceedance: ExceedanceCurve
    directions: tuple[DirectionLoss, ...]
    vulnerability: LossTable
    model: Vulnerability = field(metadata=INTERNAL)
    # At the one period of `vulnerability`, for a rough check.
    bands: tuple[Band, ...] = field(metadata=INTERNAL)
    scenario_motions: Motions = field(metadata=INTERNAL)
    credible: bool = True  # False if the loss is too large to be a result, or if data is needed
    data_needed: Message | None = None


@dataclass(frozen=True, slots=True, eq=False)
class Retrofit:
    """`benefit` is the present worth of the losses avoided, and may be negative."""

    loss: StateLoss
    outcome: Literal["pays", "does-not-pay", "data-needed", "not-credible"]
    cost: float | None
    benefit: float | None
    benefit_cost: float | None
    working: Calculation | None = field(metadata=INTERNAL)


@dataclass(frozen=True, slots=True)
class Sensitivity:
    choice: Message
    annual_loss: float
    retrofitted_annual_loss: float | None
    benefit_cost: float | None


@dataclass(frozen=True, slots=True)
class DynamicRun:
    """The last three are None unless it finished."""

    sa: float
    outcome: "Outcome"
    drift: float | None
    park_ang: float | None
    loss: float | None


@dataclass(frozen=True, slots=True)
class RecordCapacity:
    record: str
    synthetic: bool
    collapse_sa: float | None  # None if it stood at every level, or if a run did not converge
    runs: tuple[DynamicRun, ...]

    @property
    def converged(self) -> bool:
        return all(run.outcome != "not-converged" for run in self.runs)


@dataclass(frozen=True, slots=True)
class DynamicLevel:
    """At the Sa of one return period."""

    return_period: float
    sa: float
    collapse_probability: float
    park_ang: float | None  # the median; None if most records collapse it
    damage: Literal["repairable", "beyond-repair", "collapse"]


@dataclass(frozen=True, slots=True, eq=False)
class Dynamic:
    """Incremental dynamic analysis. Sa is the geometric mean of a record's channels at `period`."""

    period: float
    records: tuple[RecordCapacity, ...]
    median: float
    dispersion: float
    collapse_rate: float
    annual_loss: float
    levels: tuple[DynamicLevel, ...]
    vulnerability: LossTable
    rating: float | None  # FEMA P-2018's
    disagreements: tuple[Message, ...]
    failures: "tuple[Failure, ...]"


@dataclass(frozen=True, slots=True, eq=False)
class Risk(ListsUnused):
    name: str
    hazard_model: Message
    value: float | None
    currency: str
    loss: StateLoss
    retrofit: Retrofit | None
    sensitivity: tuple[Sensitivity, ...]
    dynamic: Dynamic | None
    warnings: tuple[Message, ...]
    assumptions: tuple[Assumption, ...]
    site: SiteHazard = field(metadata=INTERNAL)
    settings: RiskSettings = field(metadata=INTERNAL)
    building: Building | None = field(metadata=INTERNAL)
    files: tuple[str, ...] = field(metadata=INTERNAL)
    not_checked: tuple[Message, ...] = ()

    @property
    def states(self) -> tuple[StateLoss, ...]:
        return (self.loss, self.retrofit.loss) if self.retrofit else (self.loss,)

    @property
    def spectra(self) -> Hazard:
        """The hazard behind it, disaggregated at the building's period."""
        return evaluate(
            self.site,
            own_periods(self.site),
            self.settings.return_periods,
            self.loss.vulnerability.period,
        )

    @property
    def complete(self) -> bool:
        return not (self.dynamic and self.dynamic.failures)
