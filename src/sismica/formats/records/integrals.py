"""Columns of velocity or displacement, known by their values when their titles do not tell."""

from collections.abc import Sequence

import numpy as np

from sismica.arrays import Floats
from sismica.units import INCH, G

_LEAST_ROWS, _MOST_ROWS, _MOST_COLUMNS = 40, 200_000, 24
_SPAN = 4  # steps over which changes are compared, so that rounding and the rule matter little
_ALIKE, _CLEARLY, _SAME_SCALE = 0.97, 0.3, 0.04
_TINY = 1e-100
# What a change of units between a column and its integral may multiply it by.
_SCALES = [a / b for a in (1.0, 0.01, 0.001, INCH, G) for b in (1.0, 0.01, 0.001, INCH)]


def integrals_among(values: Floats, dt: float, columns: Sequence[int]) -> list[int]:
    """Those of `columns` that are the first or second integral in time of another of them."""
    if len(values) < _LEAST_ROWS or not 1 < len(columns) <= _MOST_COLUMNS or not 0 < dt < 1:
        return []
    own = values[:_MOST_ROWS, list(columns)]
    once = _integral(own, dt)
    changes, bends = _changes(own), _changes(_changes(own))
    first, first_slopes = _likeness(_changes(once), changes)
    second, second_slopes = _likeness(_changes(_changes(_integral(once, dt))), bends)
    # Two channels of one frequency may look so by their phases alone. They then look so both
    # ways, or are simply opposite, and that likeness must be far poorer than the one sought.
    tests = ((first, first_slopes, first.T), (second, second_slopes, _likeness(own, own)[0]))
    found = set()
    for likeness, slopes, by_phase in tests:
        is_clear = (likeness > _ALIKE) & (1 - likeness < _CLEARLY * (1 - np.abs(by_phase)))
        is_scaled = (np.abs(slopes[..., None] / _SCALES - 1) < _SAME_SCALE).any(axis=-1)
        found |= {columns[i] for i in np.flatnonzero((is_clear & is_scaled).any(axis=0)).tolist()}
    return sorted(found)


def _integral(values: Floats, dt: float) -> Floats:
    return dt * (np.cumsum(values, axis=0) - values / 2)


def _changes(values: Floats) -> Floats:
    return values[_SPAN:] - values[:-_SPAN]


def _likeness(sources: Floats, others: Floats) -> tuple[Floats, Floats]:
    """The correlation of each source with each other column, and the ratio of their sizes."""
    sources, others = sources - sources.mean(axis=0), others - others.mean(axis=0)
    source_sizes = np.maximum(np.linalg.norm(sources, axis=0), _TINY)[:, None]
    other_sizes = np.maximum(np.linalg.norm(others, axis=0), _TINY)
    return sources.T @ others / source_sizes / other_sizes, other_sizes / source_sizes
