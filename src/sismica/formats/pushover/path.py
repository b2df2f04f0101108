"""From the path of a pushover to a capacity curve, which starts at rest and only advances."""

from collections.abc import Sequence

import numpy as np

from sismica.arrays import Floats
from sismica.building.geometry import Axis
from sismica.building.risk import CapacityCurve
from sismica.errors import InputError, located
from sismica.language import Message, msg
from sismica.units import LENGTH, Quantity

_AT_REST = 0.02  # of the peak: the most shear that a first step under gravity may have
_SPENT = 0.8  # of the peak, where the capacity ends
_HAIR = 1e-9  # of the whole displacement: the width that a vertical drop is given


def capacity_curve(
    name: str,
    direction: Axis | None,
    displacements: Floats,
    shears: Floats,
    warnings: Sequence[Message] = (),
) -> CapacityCurve:
    """The curve of a push in either sense, less its displacement under gravity."""
    notes = list(warnings)
    if len(shears) > 1 and shears.any() and np.ptp(displacements) > 0:
        with located(name):
            displacements, shears = _from_rest(displacements, shears, notes)
            displacements, shears = _onward(*_positive(displacements, shears), notes)
    return CapacityCurve(name, direction, displacements, shears, warnings=tuple(notes))


def _from_rest(d: Floats, v: Floats, notes: list[Message]) -> tuple[Floats, Floats]:
    peak, span = np.abs(v).max(), np.ptp(d)
    if abs(v[0]) > _AT_REST * peak and abs(v[-1]) <= 1e-3 * peak and _is_sorted(d):
        d, v = d[::-1], v[::-1]  # a push in the negative sense, sorted from least to greatest
    # Gravity moves the roof and causes no shear, and it may take several steps.
    shares = np.abs(v) / peak
    unloaded = (shares <= 1e-3) & (shares <= 1e-9 + 0.1 * np.abs(d) / span)
    unloaded[0] = shares[0] <= 1e-3
    in_line = abs(v[0] * d[1] - v[1] * d[0]) < 0.02 * abs(v[1] * d[0])
    if in_line and not unloaded[0]:  # a recorder's first row is its first step
        return np.append(0, d), np.append(0, v)
    if shares[0] <= _AT_REST:
        start = max(int(unloaded.argmin()) - 1, 0)
        if abs(d[start]) > 0.2 * span:
            notes.append(
                msg(
                    "The roof has moved {offset} before any shear acts. That is taken as the "
                    "displacement under gravity, and is subtracted.",
                    offset=Quantity(float(d[start]), LENGTH),
                )
            )
        return d[start:] - d[start], v[start:] - v[start]
    if shares[0] > 0.5 or d[0] * (d[1] - d[0]) <= 0:
        raise InputError(
            msg("The curve must start with no base shear. Add its first steps, or the point 0, 0.")
        )
    notes.append(
        msg(
            "The curve does not start at rest, so the point 0, 0 is added. Any displacement under "
            "gravity is then counted as part of the push."
        )
    )
    return np.append(0, d), np.append(0, v)


def _is_sorted(d: Floats) -> bool:
    """Whether the displacement runs one way, from its farthest towards zero."""
    return bool((np.diff(d) * d[0] < 0).all() and abs(d[-1]) < 0.2 * abs(d[0]))


def _positive(d: Floats, v: Floats) -> tuple[Floats, Floats]:
    """The sense is that of the first loading, since P-Δ may reverse the shear at the end."""
    loaded = int((np.abs(v) >= 0.1 * np.abs(v).max()).argmax())
    return d * np.sign(d[loaded] or d[np.abs(d).argmax()]) + 0.0, v * np.sign(v[loaded]) + 0.0


def _onward(d: Floats, v: Floats, notes: list[Message]) -> tuple[Floats, Floats]:
    """Where the roof stalls or retreats, the curve drops to the shear at which it moves on."""
    reached, span = np.maximum.accumulate(d), float(d.max())
    advances = np.append(True, d[1:] > reached[:-1])
    if advances.all():
        return d, v
    _require_one_push(d, v, reached)
    points, peak, last = [(0.0, 0.0)], int(v.argmax()), 0
    for index in np.flatnonzero(advances)[1:].tolist():
        if index > last + 1:
            resumed = float(np.interp(d[last], d[index - 1 : index + 1], v[index - 1 : index + 1]))
            if last >= peak and resumed < _SPENT * v[peak]:
                break
            if abs(resumed - v[last]) > 1e-6 * v[peak] and d[index] > d[last] + 2 * _HAIR * span:
                points.append((d[last] + _HAIR * span, resumed))
        points.append((d[index], v[index]))
        last = index
    if (d[last:] != d[last]).any() or (v[last:] != v[last]).any():
        notes.append(
            msg(
                "The curve is taken up to {end}, where the shear drops or the roof turns back. The "
                "points after it are left out.",
                end=Quantity(float(d[last]), LENGTH),
            )
        )
    if (d[:last] < reached[:last] - 1e-3 * span).any():
        notes.append(
            msg("The roof turns back and then moves on, so the curve's envelope is taken.")
        )
    displacements, shears = np.array(points).T
    return displacements, shears


def _require_one_push(d: Floats, v: Floats, reached: Floats) -> None:
    span, peak = d.max(), v.max()
    returned = np.flatnonzero((d < 0.25 * reached) & (reached > 0.1 * span))
    after = slice(returned[0] + 1 if returned.size else len(d), None)
    reloaded = (
        np.abs(v[after]) > np.minimum.accumulate(np.abs(v[after.start - 1 : -1])) + 0.1 * peak
    )
    is_cyclic = ((d < -0.1 * span) & (v < -0.2 * peak)).any()
    if is_cyclic or (reloaded.any() and np.abs(v[after.start - 1 :]).min() < 0.5 * peak):
        raise InputError(
            msg(
                "The displacement returns towards zero at point {number}, and the load starts "
                "again. Give one push, or name each one in a column titled case.",
                number=after.start,
            )
        )
    # A structure that moves back unloads. One that gains shear there has a slip in its table.
    gains = (d < reached - 1e-3 * span) & (v > np.maximum.accumulate(np.append(0, v[:-1])))
    if (slips := np.flatnonzero(gains & np.append(False, np.diff(d) < 0))).size:
        raise InputError(
            msg(
                "The displacement must rise, and at point {number} it does not.",
                number=int(slips[0]) + 1,
            )
        )
