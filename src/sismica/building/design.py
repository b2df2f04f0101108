"""What a building's file asks of its design."""

from dataclasses import dataclass
from typing import Literal

from sismica.arrays import Floats
from sismica.building.geometry import Axis
from sismica.members.materials import Steel
from sismica.motion.record import Record

# By forces, the stiffness is the code's, that of the steel, or 0.5 and 0.7 throughout.
Method = Literal["displacement", "force", "force-iterated", "force-uniform"]
DesignEdition = Literal["ntc-2004-a", "ntc-2017", "ntc-2020", "ntc-2023", "cfe-2015"]


@dataclass(frozen=True, slots=True, eq=False)
class StrengthTable:
    """Yield strengths per unit mass, at one rate of failure. Each axis rises."""

    name: str
    periods: Floats
    ductilities: Floats
    hardenings: Floats
    strengths: Floats  # (ductilities, hardenings, periods)


GivenDemand = Record | StrengthTable | None  # None is the code's spectrum


@dataclass(frozen=True, slots=True, eq=False)
class DesignSettings:
    method: Method = "displacement"
    code: DesignEdition | None = None
    compare: tuple[DesignEdition, ...] = ()
    directions: tuple[Axis, ...] = ("x", "y")
    service: GivenDemand = None
    incipient: GivenDemand = None  # here None is none at all
    collapse: GivenDemand = None
    service_drift: float = 0.004
    collapse_drift: float = 0.02
    yield_drift: float | None = None
    yield_coefficient: float = 0.3
    hinge_stiffness: float = 0.02
    hinge_length: float = 0.5  # over the member's depth
    hinged_storeys: tuple[int, ...] | None = None  # from 1
    modes: int = 4
    sizing: bool = True
    size_step: float = 0.05
    column_sides: tuple[float, ...] = (0.3, 1.5)
    beam_depths: tuple[float, ...] = (0.35, 1.4)
    beam_widths: tuple[float, ...] = (0.25, 0.8)
    storeys_alike: int = 4
    longest_period: float = 2.5
    factors: bool = True
    modular_ratio: bool = False
    records: tuple[Record, ...] = ()  # to match, in place of synthetic ones
    seed: int = 1
    steel: Steel | None = None
    tie_steel: Steel | None = None
    files: tuple[str, ...] = ()
