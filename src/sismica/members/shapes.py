"""The plane figures that sections are made of, centred on the section's width."""

from dataclasses import dataclass
from math import pi

import numpy as np

from sismica.arrays import Floats


@dataclass(frozen=True, slots=True)
class Shape:
    """A rectangle or a circle. Axis 0 runs along the section's width, and axis 1 its depth."""

    size: tuple[float, float]
    circular: bool = False
    rise: float = 0.0  # of its centre, along axis 1, above the section's mid-depth

    @property
    def area(self) -> float:
        return self.size[0] * self.size[1] * (pi / 4 if self.circular else 1)

    def centre(self, axis: int) -> float:
        return self.rise if axis else 0.0

    def inertia(self, axis: int) -> float:
        """About its own centre, for bending that deflects along `axis`."""
        return self.area * self.size[axis] ** 2 / (16 if self.circular else 12)

    @property
    def torsion_constant(self) -> float:
        if self.circular:
            return 2 * self.inertia(0)
        short, long = sorted(self.size)
        ratio = short / long
        return long * short**3 * (1 / 3 - 0.21 * ratio * (1 - ratio**4 / 12))

    def beyond(self, axis: int, level: Floats) -> tuple[Floats, Floats]:
        """Area, and first moment about its centre, of the part past each `level` from it."""
        half = self.size[axis] / 2
        y = np.minimum(np.maximum(level, -half), half)
        if not self.circular:
            width = self.size[1 - axis]
            return width * (half - y), width * (half**2 - y**2) / 2
        chord = np.sqrt(half**2 - y**2)
        return half**2 * np.arccos(y / half) - y * chord, 2 * chord**3 / 3
