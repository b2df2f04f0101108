"""Modes of vibration, and the combination of their peak responses."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from sismica.arrays import Floats
from sismica.engine.linear import LinearAnalysis

Combination = Literal["cqc", "srss"]


@dataclass(frozen=True, slots=True)
class Modes:
    """Every mode, longest first, scaled to unit modal mass."""

    periods: Floats
    shapes: Floats  # (modes, floors, 3)
    masses: Floats  # (floors, 3)

    @property
    def participation(self) -> Floats:
        """(modes, 3): Γ for ground motion along X, along Y and about the vertical."""
        return np.asarray((self.shapes * self.masses).sum(axis=1))

    @property
    def mass_ratios(self) -> Floats:
        return np.asarray(self.participation**2 / self.masses.sum(axis=0))

    def dominant(self, axis: int) -> int:
        """The mode with the largest effective mass along `axis`."""
        return int(np.argmax(self.mass_ratios[:, axis]))

    def floor_loads(self, axis: int, accelerations: Floats) -> Floats:
        """(modes, floors, 3): each mode's peak forces, for its spectral acceleration."""
        scale = self.participation[:, axis] * accelerations
        return np.asarray(self.shapes * self.masses * scale[:, None, None])


def find_modes(analysis: LinearAnalysis) -> Modes:
    masses = np.array([(f.mass, f.mass, f.inertia) for f in analysis.assembly.model.floors])
    root = np.sqrt(masses.ravel())
    values, vectors = np.linalg.eigh(analysis.floor_flexibility * np.outer(root, root))
    moving = np.count_nonzero(analysis.floor_flexibility.diagonal())  # a third, in a plane frame
    values, vectors = values[::-1][:moving], vectors[:, ::-1][:, :moving].copy()
    along_axes = (root[:, None] * np.tile(np.eye(3), (len(masses), 1))).astype(float)
    _align_repeated(values, vectors, along_axes)
    shapes = (vectors.T / root).reshape(-1, *masses.shape)
    roof = vectors.T[:, -3:]
    signs = np.where(roof[np.arange(len(roof)), np.abs(roof).argmax(axis=1)] < 0, -1.0, 1.0)
    periods = 2 * np.pi * np.sqrt(np.maximum(values, 1e-16 * values[0]))
    return Modes(periods, shapes * signs[:, None, None], masses)


def _align_repeated(values: Floats, vectors: Floats, along_axes: Floats) -> None:
    """Turn modes of equal period onto X and Y: a square building has them in any mix."""
    breaks = np.flatnonzero(values[1:] < values[:-1] * (1 - 1e-8)) + 1
    for group in np.split(np.arange(len(values)), breaks):
        if len(group) > 1:
            turn, _ = np.linalg.qr(vectors[:, group].T @ along_axes, mode="complete")
            vectors[:, group] = vectors[:, group] @ turn


def combination_for(periods: Floats) -> Combination:
    """SRSS only if every two periods differ by 10 % or more."""
    return "srss" if (periods[1:] <= 0.9 * periods[:-1]).all() else "cqc"


def correlation(periods: Floats, damping: float, combination: Combination) -> Floats:
    """Between each pair of modes; CQC follows Der Kiureghian (1981)."""
    if combination == "srss":
        return np.eye(len(periods))
    return np.asarray(white_noise_correlation(periods[:, None] / periods, damping, damping))


def white_noise_correlation(q: Any, first: Any, second: Any) -> Any:
    """Of two oscillators with these dampings, `q` being the second's period over the first's.

    It takes arrays, numbers or traced terms alike.
    """
    product = first * second
    spread = (1 - q**2) ** 2 + 4 * product * q * (1 + q**2) + 4 * (first**2 + second**2) * q**2
    return 8 * product**0.5 * (second + first * q) * q**1.5 / spread


def combine(per_mode: Floats, correlations: Floats) -> Floats:
    """The unsigned peak of a response whose first axis runs over the modes."""
    flat = per_mode.reshape(len(per_mode), -1)
    square = np.einsum("ij,ij->j", flat, correlations @ flat)
    return np.asarray(np.sqrt(np.maximum(square, 0)).reshape(per_mode.shape[1:]))
