"""What a building's file says of its losses. Money is in the file's currency, and time in years."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from sismica.arrays import Floats
from sismica.building.geometry import Axis
from sismica.errors import InputError, at
from sismica.language import Message, msg
from sismica.motion.record import Record
from sismica.trace import INTERNAL

Calibration = Literal["damage-states", "yield-ultimate"]
Combination = Literal["srss", "max", "union"]


@dataclass(frozen=True, slots=True, eq=False)
class CapacityCurve:
    """Base shear against roof displacement."""

    name: str
    direction: Axis | None
    displacements: Floats
    shears: Floats
    bilinear: bool = False  # its three points are already the control points
    warnings: tuple[Message, ...] = ()  # on how it was read
    roof: str = ""  # the storey of an export whose displacement was taken
    roof_floor: int | None = None  # its number from the ground, unless it is surely the roof

    def cautions(self, floors: int) -> list[Message]:
        """The warnings on it, as the curve of a building with so many floors."""
        found = list(self.warnings)
        if self.roof_floor and self.roof_floor < floors:
            found.append(
                msg(
                    "{storey} is taken as the roof, but the tables show only {count} of the "
                    "building's {floors} floors. If it is not the roof, export every storey.",
                    storey=self.roof,
                    count=self.roof_floor,
                    floors=floors,
                )
            )
        return [at(self.name, each) for each in found]

    def __post_init__(self) -> None:
        d, v = self.displacements, self.shears
        if len(d) < 2 or not v.max() > 0 or v[1] <= 0:
            raise InputError(
                at(
                    self.name,
                    msg("A capacity curve needs a base shear that grows from its first point."),
                )
            )
        if abs(d[0]) > 1e-6 * d.max() or abs(v[0]) > 1e-6 * v.max():
            raise InputError(
                at(
                    self.name,
                    msg(
                        "The curve must start at the origin. Subtract the displacement under "
                        "gravity, or add the point 0, 0."
                    ),
                )
            )
        if (back := np.flatnonzero(np.diff(d) <= 0)).size:
            raise InputError(
                at(
                    self.name,
                    msg(
                        "The displacement must rise, and at point {number} it does not.",
                        number=int(back[0]) + 2,
                    ),
                )
            )


@dataclass(frozen=True, slots=True, eq=False)
class LossTable:
    """A vulnerability function that the user brings."""

    name: str
    period: float
    levels: Floats
    means: Floats
    deviations: Floats
    lognormal: bool = False
    warnings: tuple[Message, ...] = field(default=(), metadata=INTERNAL)  # on how it was read

    def __post_init__(self) -> None:
        if len(self.levels) < 2 or self.levels[0] < 0 or (np.diff(self.levels) <= 0).any():
            raise InputError(at(self.name, msg("The intensities must be two or more, and rise.")))
        room = self.means * (1 - self.means)
        wrong = (
            (room < 0)
            | (self.deviations < 0)
            | ((self.deviations**2 >= room) & (self.deviations > 0))
        )
        if wrong.any():
            raise InputError(
                at(
                    self.name,
                    msg(
                        "No loss between 0 and 1 has the mean and the deviation of point {number}.",
                        number=int(wrong.argmax()) + 1,
                    ),
                )
            )


@dataclass(frozen=True, slots=True)
class Anchor:
    """A loss ratio at a roof displacement, or else at a storey drift."""

    loss: float
    displacement: float | None = None
    drift: float | None = None


@dataclass(frozen=True, slots=True)
class Dispersion:
    """The variance of the loss ratio peaks at `largest` where its mean is `at`."""

    largest: float = 0.0545
    at: float = 0.5
    r: float = 3.0

    @property
    def s(self) -> float:
        return (self.r - 1) / self.at - self.r + 2

    def __post_init__(self) -> None:
        if not self.largest:
            return
        # Over E (1 − E) it is a power of E times one of 1 − E, which peaks here.
        a, b = self.r - 2, self.s - 2
        worst = a / (a + b) if a + b > 0 else 0.5
        scale = self.largest / (self.at ** (self.r - 1) * (1 - self.at) ** (self.s - 1))
        if min(a, b) < 0 or scale * worst**a * (1 - worst) ** b >= 1:
            raise InputError(
                msg(
                    "For some mean, no loss between 0 and 1 has this variance. Lower largest, or "
                    "raise r."
                )
            )

    def variance(self, means: Floats) -> Floats:
        return np.asarray(
            self.largest
            * (means / self.at) ** (self.r - 1)
            * ((1 - means) / (1 - self.at)) ** (self.s - 1)
        )


@dataclass(frozen=True, slots=True, eq=False)
class RiskSettings:
    value: float | None = None
    currency: str = "MXN"
    return_periods: tuple[float, ...] = (250.0, 475.0)
    curves: tuple[CapacityCurve | None, CapacityCurve | None] = (None, None)
    weights: tuple[float, ...] | None = None
    shape: tuple[float, ...] | None = None
    height: float | None = None
    calibration: Calibration = "damage-states"
    anchors: tuple[Anchor, ...] = ()
    beta: float = 0.4
    damage_losses: tuple[float, ...] = (0.02, 0.1, 0.5, 1.0)
    damage_drifts: tuple[float, ...] | None = None
    drift_ratio: float | None = None  # Miranda's β2
    period_law: tuple[float, float] | None = None  # η and ρ of T = η N^ρ
    inelastic_displacement: bool = False
    combination: Combination = "srss"
    dispersion: Dispersion = field(default_factory=Dispersion)
    distribution: Literal["mixture", "moment"] = "mixture"
    vulnerability: LossTable | None = None
    function: tuple[float, float, float] | None = None  # a period, Sa0 and ε
    records: tuple[Record, ...] = ()
    park_ang_beta: float = 0.05
    discount_rate: float | None = None
    life: float | None = None
    files: tuple[str, ...] = ()


# What describes one state of a building, and so says nothing of its retrofit. They share the rest.
OF_ONE_STATE = (
    "curves",
    "weights",
    "shape",
    "height",
    "anchors",
    "drift_ratio",
    "period_law",
    "vulnerability",
    "function",
    "files",
)
