"""From acceleration to velocity, displacement and intensity, and back from displacement."""

from math import pi

import numpy as np

from sismica.arrays import Floats
from sismica.units import G


def integrate(accelerations: Floats, dt: float) -> tuple[Floats, Floats]:
    """Velocity and displacement from rest, exact for an acceleration linear between samples."""
    velocity = _running_integral(accelerations, dt)
    correction = dt**2 / 12 * (accelerations - accelerations[0])
    return velocity, _running_integral(velocity, dt) - correction


def differentiate_twice(displacements: Floats, dt: float) -> Floats:
    """Two samples longer at each end. The result integrates to rest, with no offset left."""
    return np.asarray(np.convolve(displacements, np.array((0, 1, -2, 1, 0)) / dt**2), np.float64)


def arias_history(accelerations: Floats, dt: float) -> Floats:
    """π/(2g) ∫a² dt up to each sample, in m/s (Arias, 1970)."""
    return pi / (2 * G) * _running_integral(accelerations**2, dt)


def strong_phase(arias: Floats, dt: float) -> tuple[float, float]:
    """When the intensity reaches 5 % and 95 % of its total (Trifunac and Brady, 1975)."""
    if arias[-1] == 0:
        return 0.0, 0.0
    start, end = np.interp((0.05 * arias[-1], 0.95 * arias[-1]), arias, np.arange(len(arias)) * dt)
    return float(start), float(end)


def taper(samples: int, rising: int, falling: int) -> Floats:
    """A window from 0 to 1 and back, with no jump in its slope or its curvature."""
    index = np.arange(samples)
    share = np.minimum(np.minimum(index / rising, index[::-1] / falling), 1)
    return np.asarray(share - np.sin(2 * pi * share) / (2 * pi))


def _running_integral(values: Floats, dt: float) -> Floats:
    return np.concatenate(([0.0], np.cumsum(values[1:] + values[:-1]) * (dt / 2)))
