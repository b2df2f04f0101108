"""A capacity curve as two straight lines, and the oscillator that stands for it."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from sismica.arrays import Floats
from sismica.building.geometry import Axis
from sismica.building.risk import CapacityCurve
from sismica.language import Message, msg
from sismica.trace import GRAVITY, INTERNAL, PI, Assumption, Calculation, Step, sqrt
from sismica.units import ACCELERATION, FORCE, LENGTH, RATIO, STIFFNESS, TIME

BILINEAR = Assumption(
    "recalled",
    msg(
        "The two lines end where the curve does, or where it falls to 0.8 of its peak. They "
        "enclose its area, and the first crosses it at 0.6 of the yield shear, after FEMA 356."
    ),
    "risk.x, risk.y",
)


@dataclass(frozen=True, slots=True, eq=False)
class Oscillator:
    direction: Axis
    source: Message | str  # of its curve
    limit: Message | None  # what ends it
    yield_shear: float
    yield_displacement: float
    ultimate_shear: float
    ultimate_displacement: float
    stiffness: float
    ductility: float
    post_yield_ratio: float | None  # None if the curve never bends
    participation: float
    mass: float
    period: float
    yield_sa: float
    working: Calculation
    curve: CapacityCurve = field(metadata=INTERNAL)
    weights: Floats = field(metadata=INTERNAL)  # of the floors, from the ground up
    shape: Floats = field(metadata=INTERNAL)  # 1 at the roof
    sense: Literal["positive", "negative"] | None = None  # of our own pushover


def _crossing(x: Floats, y: Floats, index: int, level: float) -> float:
    """Where the segment that ends at `index` has this `level`."""
    return float(
        x[index - 1]
        + (x[index] - x[index - 1]) * (level - y[index - 1]) / (y[index] - y[index - 1])
    )


def control_points(curve: CapacityCurve) -> tuple[float, float, float, float]:
    """Vy, dy, Vu and du. A curve that is still straight yields at its end."""
    d, v = curve.displacements, curve.shears
    if curve.bilinear:
        return float(v[1]), float(d[1]), float(v[2]), float(d[2])
    peak = float(v.max())
    if (fallen := np.flatnonzero((v < 0.8 * peak) & (np.arange(len(v)) > v.argmax()))).size:
        end = int(fallen[0])
        d, v = np.append(d[:end], _crossing(d, v, end, 0.8 * peak)), np.append(v[:end], 0.8 * peak)
    last, area = float(d[-1]), float(np.trapezoid(v, d))
    if area <= peak * last / 2 * (1 + 1e-4):
        return peak, last, peak, last

    def displacement(shear: float) -> float:
        return min(_crossing(d, v, int((v >= 0.6 * shear).argmax()), 0.6 * shear) / 0.6, last)

    low, high = 0.0, peak
    for _ in range(60):
        shear = (low + high) / 2
        short = shear * last + peak * (last - displacement(shear)) < 2 * area
        low, high = (shear, high) if short else (low, shear)
    return high, displacement(high), peak, last


def oscillator(
    direction: Axis,
    curve: CapacityCurve,
    weights: Floats,
    shape: Floats,
    source: Message | str,
    limit: Message | None = None,
) -> Oscillator:
    points, rule, shape = (
        control_points(curve),
        None if curve.bilinear else BILINEAR,
        shape / shape[-1],
    )
    vy, dy = (
        Step("V_y", points[0], FORCE, msg("Base shear at yield"), rule),
        Step("d_y", points[1], LENGTH, msg("Roof displacement at yield")),
    )
    vu, du = (
        Step("V_u", points[2], FORCE, msg("Ultimate base shear")),
        Step("d_u", points[3], LENGTH, msg("Ultimate roof displacement")),
    )
    stiffness, ductility = (
        Step("K", vy / dy, STIFFNESS, msg("Stiffness")),
        Step(r"\mu", du / dy, RATIO, msg("Ductility")),
    )
    results, hardening = [stiffness, ductility], None
    if du.value > dy.value:
        results.append(
            hardening := Step(
                r"\alpha",
                (vu - vy) / ((du - dy) * stiffness),
                RATIO,
                msg("Slope after yield, over the first"),
            )
        )
    first = Step("W_1", float(weights @ shape), FORCE, msg("Sum of W φ over the floors"))
    second = Step("W_2", float(weights @ shape**2), FORCE, msg("Sum of W φ² over the floors"))
    gamma = Step(r"\Gamma", first / second, RATIO, msg("Participation factor"))
    period = Step(
        "T_e", 2 * PI * sqrt(first / (GRAVITY * stiffness)), TIME, msg("Period of the oscillator")
    )
    strength = Step("S_y", vy * GRAVITY / (gamma * first), ACCELERATION, msg("Sa at yield"))
    working = Calculation(
        msg("Equivalent oscillator in {axis}", axis=direction.upper()),
        (*results, period, strength),
        "building",
    )
    return Oscillator(
        direction,
        source,
        limit,
        *points,
        stiffness.value,
        ductility.value,
        hardening.value if hardening else None,
        gamma.value,
        first.value / GRAVITY.value,
        period.value,
        strength.value,
        working,
        curve,
        weights,
        shape,
    )
