"""Each law sets a spring's force, slope and range, from its committed state and its deformation."""

from math import inf, sqrt

from sismica.arrays import Floats
from sismica.compiled import inner
from sismica.engine.kernels.records import (
    BILINEAR,
    EXTRA,
    HERTZ,
    KELVIN_VOIGT,
    MASSLESS,
    SIDE,
    Record,
    Records,
)

# A dashpot's force would jump at first touch and leave the step without a solution, so it
# grows over the penetration of this share of a step.
_TOUCH = 1e-3
_SLOWEST_TOUCH = 1e-6


@inner
def evaluate(spring: Record, laws: Floats, index: int) -> None:
    if spring.kind == BILINEAR:
        _bilinear(spring, laws, index)
    else:
        _peak_oriented(spring, laws, index)


@inner
def _set(
    spring: Record, side: float, force: float, slope: float, low: float, high: float, loading: bool
) -> None:
    """From coordinates mirrored by `side`."""
    spring.force, spring.slope = side * force, slope
    spring.low, spring.high = (low, high) if side > 0 else (-high, -low)
    spring.heading = int(side) if loading else 0


@inner
def _bilinear(spring: Record, laws: Floats, index: int) -> None:
    stiffness, hardening = laws[index, 1] / laws[index, 0], laws[index, EXTRA]
    x, kept = spring.deformation, 1 - hardening / stiffness
    above, below = laws[index, 1] * kept, laws[index, SIDE + 1] * kept
    intercept = spring.last_force - stiffness * spring.last_deformation
    high = (above - intercept) / (stiffness - hardening)
    low = -(below + intercept) / (stiffness - hardening)
    if x > high:
        _set(spring, 1.0, above + hardening * x, hardening, high, inf, True)
    elif x < low:
        _set(spring, -1.0, below - hardening * x, hardening, -low, inf, True)
    else:
        _set(spring, 1.0, intercept + stiffness * x, stiffness, low, high, False)


@inner
def _envelope(laws: Floats, index: int, at: int, x: float) -> tuple[float, float, float, float]:
    """Past yield: the force, the slope and the ends of its segment."""
    for corner in (at, at + 2):
        x0, x1 = laws[index, corner], laws[index, corner + 2]
        if x < x1:
            slope = (laws[index, corner + 3] - laws[index, corner + 1]) / (x1 - x0)
            return laws[index, corner + 1] + slope * (x - x0), slope, x0, x1
    # A trace of slope keeps a joint determined when all its hinges are spent.
    end, slope = laws[index, at + 4], 1e-10 * laws[index, at + 1] / laws[index, at]
    return laws[index, at + 5] + slope * (x - end), slope, end, inf


@inner
def _peak(spring: Record, laws: Floats, index: int, side: float) -> tuple[float, float, float]:
    """The farthest point on one side, and the slope of unloading from it."""
    at = 0 if side > 0 else SIDE
    first = laws[index, at]
    x = max(spring.most if side > 0 else -spring.least, first)
    force, slope = _envelope(laws, index, at, x)[0], laws[index, at + 1] / first
    if laws[index, EXTRA] != 0:
        slope = max(slope * (x / first) ** -laws[index, EXTRA], force / x)
    return x, force, slope


@inner
def _peak_oriented(spring: Record, laws: Floats, index: int) -> None:
    spring.origin = spring.last_origin
    high, low, x = laws[index, 0], -laws[index, SIDE], spring.deformation
    if spring.most <= high and spring.least >= low and low <= x <= high:
        stiffness = laws[index, 1] / high
        _set(spring, 1.0, stiffness * x, stiffness, low, high, False)
        return

    side = 1.0 if spring.last_force >= 0 else -1.0
    start, force = side * spring.last_deformation, side * spring.last_force
    peak, peak_force, unloading = _peak(spring, laws, index, side)
    unloaded = start - force / unloading
    if force == 0 or side * x < unloaded:
        spring.origin = side * unloaded
    if side * x < unloaded:
        side, start, force, unloaded = -side, -unloaded, 0.0, -unloaded
        peak, peak_force, unloading = _peak(spring, laws, index, side)

    x, origin = side * x, side * spring.origin
    reloading = peak_force / (peak - origin)
    # Where the elastic line through the committed point meets the way to the peak.
    meets = peak
    if start >= peak:
        meets = start
    elif unloading > reloading * (1 + 1e-9):
        meets = min(
            peak,
            max(start, start + (reloading * (start - origin) - force) / (unloading - reloading)),
        )
    if x <= meets:
        _set(spring, side, force + unloading * (x - start), unloading, unloaded, meets, False)
    elif x < peak:
        _set(spring, side, reloading * (x - origin), reloading, meets, peak, True)
    else:
        on, slope, low, high = _envelope(laws, index, 0 if side > 0 else SIDE, x)
        _set(spring, side, on, slope, max(low, peak), high, True)


@inner
def evaluate_contact(spring: Record, laws: Floats, index: int, rate_factor: float) -> None:
    """The row holds the gap, the stiffness and the law's own values. `rate_factor` is 2/dt."""
    gap, stiffness = laws[index, 0], laws[index, 1]
    depth = spring.deformation - gap
    if depth <= 0:
        _set(spring, 1.0, 0.0, 0.0, -inf, gap, False)
        return
    rate = rate_factor * (spring.deformation - spring.last_deformation) - spring.rate
    if laws[index, MASSLESS]:
        # Newmark's speed of a joint without mass rings for ever after a blow; the mean does not.
        rate_factor /= 2
        rate = rate_factor * (spring.deformation - spring.last_deformation)
    if spring.kind == KELVIN_VOIGT:
        damping = laws[index, 2] if rate_factor else 0.0
        force, slope = stiffness * depth, stiffness
        if damping:
            ramp = _TOUCH * max(abs(spring.rate), _SLOWEST_TOUCH) / rate_factor
            share = min(depth / ramp, 1.0)
            force += share * damping * rate
            slope += share * damping * rate_factor + (damping * rate / ramp if share < 1 else 0.0)
        if laws[index, 3] and force < 0:
            force = slope = 0.0
    elif spring.kind == HERTZ:
        touching = spring.last_deformation <= gap
        spring.origin = max(rate, _SLOWEST_TOUCH) if touching else spring.last_origin
        damping = laws[index, 2] / spring.origin if rate_factor and spring.origin else 0.0
        elastic = stiffness * depth * sqrt(depth)
        force = elastic * (1 + damping * rate)
        slope = 1.5 * force / depth + (0.0 if touching else elastic * damping * rate_factor)
    else:
        second, knee = laws[index, 2], laws[index, 3]
        force = spring.last_force + stiffness * (depth - max(spring.last_deformation - gap, 0.0))
        lower, slope = second * depth, stiffness
        upper = lower + (stiffness - second) * knee
        if not lower < force < upper:
            force, slope = min(max(force, lower), upper), second
    # An empty range has a closed contact evaluated at every move.
    _set(spring, 1.0, force, max(slope, 0.0), inf, -inf, False)


@inner
def commit(springs: Records, rate_factor: float) -> None:
    for index in range(len(springs)):
        spring = springs[index]
        x = spring.deformation
        moved = x - spring.last_deformation
        spring.work += 0.5 * (spring.force + spring.last_force) * moved
        spring.last_deformation, spring.last_force = x, spring.force
        spring.most, spring.least = max(spring.most, x), min(spring.least, x)
        spring.last_origin = spring.origin
        if spring.heading > 0:
            spring.low = x
        elif spring.heading < 0:
            spring.high = x
        elif spring.kind >= KELVIN_VOIGT:
            spring.rate = rate_factor * moved - spring.rate if rate_factor else 0.0
