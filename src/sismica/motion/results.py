"""What is measured on a record. It loads no compiler, so that reports can import it freely."""

from dataclasses import dataclass, field

from sismica.language import Message
from sismica.motion.record import Record
from sismica.trace import INTERNAL, Assumption
from sismica.unused import ListsUnused


@dataclass(frozen=True, slots=True)
class DuctilitySpectrum:
    ductility: float
    strength: tuple[float, ...]  # yield force over mass
    displacement: tuple[float, ...]


@dataclass(frozen=True, slots=True)
class StrengthSpectrum:
    strength: float
    ductility: tuple[float, ...]
    displacement: tuple[float, ...]


@dataclass(frozen=True, slots=True)
class ChannelMeasures:
    """Peaks and spectra are unsigned; each spectrum follows the result's periods."""

    name: str
    vertical: bool
    azimuth: float | None
    samples: int
    pga: float
    pgv: float
    pgd: float
    arias: float
    significant_duration: float  # from 5 % to 95 % of the Arias intensity
    sa: tuple[float, ...]
    sd: tuple[float, ...]
    constant_ductility: tuple[DuctilitySpectrum, ...]
    constant_strength: tuple[StrengthSpectrum, ...]


@dataclass(frozen=True, slots=True)
class Fit:
    """How near each channel comes to a target, as |Sa / target − 1| over the matched periods."""

    target: str
    shortest_period: float
    longest_period: float
    seed: int | None  # None for a matched record
    sa: tuple[float, ...]  # of the target, at the result's periods
    mean_misfit: tuple[float, ...]
    largest_misfit: tuple[float, ...]


@dataclass(frozen=True, slots=True)
class RecordMeasures(ListsUnused):
    name: str
    synthetic: bool
    dt: float
    duration: float
    damping: float
    hardening: float
    periods: tuple[float, ...]
    channels: tuple[ChannelMeasures, ...]
    notes: tuple[Message | str, ...]
    warnings: tuple[Message, ...]
    record: Record = field(metadata=INTERNAL)
    fit: Fit | None = None
    assumptions: tuple[Assumption, ...] = ()
    calibration: "Calibration | None" = None

    @property
    def files(self) -> tuple[str, ...]:
        return self.record.files


@dataclass(frozen=True, slots=True)
class Calibration:
    """Of a stress drop. Each station's ratio is its simulated spectral peak over the observed."""

    seed_stress_drop: float
    stress_drop: float
    stations: tuple[str, ...]
    ratios: tuple[float, ...]
