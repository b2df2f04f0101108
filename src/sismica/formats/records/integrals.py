"""Columns of velocity or displacement, known by their values when their titles do not tell."""

from collections.abc import Sequence

import numpy as np

from sismica.arrays import Floats
from sismica.units import INCH, G

_LEAST_ROWS, _MOST_COLUMNS = 40, 24
_SPAN = 4  # steps over which changes are compared, so that rounding and the rule matter little
_ALIKE, _SAME_SCALE = 0.97, 0.04
# What a change of units between a column and its integral may multiply it by.
_SCALES = [a / b for a in (1.0, 0.01, 0.001, INCH, G) for b in (1.0, 0.01, 0.001, INCH)]


def integrals_among(values: Floats, dt: float, columns: Sequence[int]) -> list[int]:
    """Those of `columns` that are the integral in time of another of them."""
    if len(values) < _LEAST_ROWS or not 1 < len(columns) <= _MOST_COLUMNS or not 0 < dt < 1:
        return []
    own = values[:, list(columns)]
    running = dt * (np.cumsum(own, axis=0) - own / 2)
    areas, changes = (each[_SPAN:] - each[:-_SPAN] for each in (running, own))
    areas, changes = areas - areas.mean(axis=0), changes - changes.mean(axis=0)
    products = areas.T @ changes
    area_sizes, change_sizes = np.linalg.norm(areas, axis=0), np.linalg.norm(changes, axis=0)
    found = []
    for source, integral in np.argwhere(products > _ALIKE * np.outer(area_sizes, change_sizes)):
        slope = change_sizes[integral] / area_sizes[source] if area_sizes[source] else 0.0
        if source != integral and any(abs(slope / scale - 1) < _SAME_SCALE for scale in _SCALES):
            found.append(columns[integral])
    return sorted(set(found))
