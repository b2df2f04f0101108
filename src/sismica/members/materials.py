"""Materials, and the stress-strain laws of concrete. Compression is positive."""

from dataclasses import dataclass
from math import sqrt

import numpy as np

from sismica.arrays import Floats
from sismica.units import KGF, KGF_CM2, MPA

PEAK_STRAIN = 0.002
CRUSHING_STRAIN = 0.003
STEEL_MODULUS = 2.0e6 * KGF_CM2


@dataclass(frozen=True, slots=True)
class Concrete:
    strength: float
    modulus: float
    unit_weight: float = 2400 * KGF
    lightweight: bool = False
    poisson: float = 0.2


def concrete_modulus(strength: float) -> float:
    """14 000 √f'c in kgf/cm²: class 1 concrete of the Mexico City code."""
    return 14000 * sqrt(strength * KGF_CM2)


@dataclass(frozen=True, slots=True)
class Steel:
    """Elastic and perfectly plastic."""

    strength: float
    modulus: float = STEEL_MODULUS
    ultimate_strain: float = 0.10
    unit_weight: float = 7850 * KGF
    poisson: float = 0.3


@dataclass(frozen=True, slots=True)
class Masonry:
    strength: float  # f'm
    shear_strength: float  # v'm
    modulus: float
    shear_modulus: float
    unit_weight: float
    net_area: float = 1.0  # of a unit, over its gross area
    course: float = 0.07  # height of a unit and its joint
    joint: float = 0.01

    @property
    def hollow(self) -> bool:
        return self.net_area < 0.75


def masonry_modulus(strength: float, unit: str) -> float:
    """Short-term Em of the Mexico City masonry rules (2017 to 2023)."""
    return {"clay": 600, "concrete": 800}[unit] * strength


MASONRY_SHEAR_RATIO = 0.2  # Gm / Em, same source


@dataclass(frozen=True, slots=True)
class ConcreteLaw:
    """A parabola to the peak, then a straight fall to a floor; no tension."""

    strength: float
    peak_strain: float
    slope: float  # share of the strength lost per unit of strain
    floor: float

    def stress(self, strain: Floats) -> Floats:
        ratio = np.clip(strain / self.peak_strain, 0, 1)
        kept = 1 - self.slope * np.maximum(strain - self.peak_strain, 0)
        return self.strength * ratio * (2 - ratio) * np.maximum(kept, self.floor)


def hognestad(strength: float, softened_strain: float) -> ConcreteLaw:
    """Unconfined concrete, which is down to 0.85 f'c at `softened_strain`."""
    return ConcreteLaw(strength, PEAK_STRAIN, 0.15 / (softened_strain - PEAK_STRAIN), 0.0)


def kent_park(
    strength: float, *, volume_ratio: float, tie_strength: float, core_over_spacing: float
) -> ConcreteLaw:
    """Confined concrete, as modified by Scott, Park and Priestley (1982)."""
    gain, fc = 1 + volume_ratio * tie_strength / strength, strength / MPA
    half_unconfined = (3 + 0.29 * fc) / (145 * fc - 1000)
    half_ties = 0.75 * volume_ratio * sqrt(core_over_spacing)
    slope = 0.5 / (half_unconfined + half_ties - PEAK_STRAIN * gain)
    return ConcreteLaw(gain * strength, PEAK_STRAIN * gain, slope, 0.2)
