"""The force-deformation laws of hinges, struts and contacts, in any consistent units."""

from dataclasses import dataclass
from itertools import pairwise
from math import inf, log, pi, sqrt

from sismica.errors import InputError, require_positive
from sismica.language import msg

Corner = tuple[float, float]  # deformation and force, both positive
Backbone = tuple[Corner, Corner, Corner]


@dataclass(frozen=True, slots=True)
class Bilinear:
    """With kinematic hardening. Each pair holds the positive side, then the negative."""

    stiffness: float
    strengths: tuple[float, float]
    hardening: float  # slope after yield
    capacities: tuple[float, float] = (inf, inf)  # deformations at which it counts as failed

    def __post_init__(self) -> None:
        require_positive(
            stiffness=self.stiffness, strength=min(self.strengths), hardening=self.hardening
        )
        require_positive(**{"stiffness - hardening": self.stiffness - self.hardening})

    @property
    def yields(self) -> tuple[Corner, Corner]:
        positive, negative = ((force / self.stiffness, force) for force in self.strengths)
        return positive, negative

    @property
    def least_slope(self) -> float:
        return self.hardening


@dataclass(frozen=True, slots=True)
class PeakOriented:
    """Reloads towards the farthest point reached, as Takeda's law without its inner loops.

    A backbone may descend, and keeps its last force. Unloading has the first slope times
    ductility to the power −`degradation`.
    """

    backbones: tuple[Backbone, Backbone]
    degradation: float = 0.0
    capacities: tuple[float, float] = (inf, inf)

    def __post_init__(self) -> None:
        for backbone in self.backbones:
            require_positive(deformation=backbone[0][0], force=min(force for _, force in backbone))
            ordered = all(a[0] < b[0] for a, b in pairwise(backbone))
            if not ordered or max(_slopes(backbone)) >= self.stiffness:
                raise InputError(
                    msg(
                        "A backbone's deformations must increase, and its first slope be the "
                        "steepest."
                    )
                )
        if abs(self.yields[1][1] / self.yields[1][0] / self.stiffness - 1) > 1e-9:
            raise InputError(msg("Both sides of a backbone must start with the same slope."))

    @property
    def yields(self) -> tuple[Corner, Corner]:
        return self.backbones[0][0], self.backbones[1][0]

    @property
    def stiffness(self) -> float:
        return self.yields[0][1] / self.yields[0][0]

    @property
    def least_slope(self) -> float:
        return min(slope for backbone in self.backbones for slope in _slopes(backbone))


def _slopes(backbone: Backbone) -> list[float]:
    return [(b[1] - a[1]) / (b[0] - a[0]) for a, b in pairwise(backbone)]


Law = Bilinear | PeakOriented


@dataclass(frozen=True, slots=True)
class KelvinVoigt:
    """F = k δ + c dδ/dt while the gap is closed. Without damping it is the linear gap."""

    stiffness: float
    damping: float = 0.0
    pulls: bool = True  # as the bodies part, while the dashpot outdoes the spring

    @classmethod
    def rebounding(cls, stiffness: float, restitution: float, reduced_mass: float) -> "KelvinVoigt":
        ratio = -log(restitution) / sqrt(pi**2 + log(restitution) ** 2)
        return cls(stiffness, 2 * ratio * sqrt(stiffness * reduced_mass))


@dataclass(frozen=True, slots=True)
class Hertz:
    """F = k δ^1.5 (1 + ξ v/v0), v0 being the speed at first touch. With ξ it is Hertzdamp."""

    stiffness: float
    damping: float = 0.0  # ξ

    @classmethod
    def rebounding(cls, stiffness: float, restitution: float, *, original: bool = False) -> "Hertz":
        """The `original` rule for ξ loses too little energy."""
        if original:
            return cls(stiffness, 3 * (1 - restitution**2) / 4)
        return cls(stiffness, 8 * (1 - restitution) / (5 * restitution))


@dataclass(frozen=True, slots=True)
class BilinearImpact:
    """Muthukumar's approximation of Hertzdamp. It starts afresh whenever the gap opens."""

    stiffness: float
    second_stiffness: float
    yield_penetration: float

    @classmethod
    def rebounding(
        cls, hertz_stiffness: float, restitution: float, penetration: float
    ) -> "BilinearImpact":
        """For an expected peak `penetration`, yielding at a tenth of it."""
        secant = hertz_stiffness * sqrt(penetration)
        lost = 0.4 * secant * (1 - restitution**2)
        return cls(secant + lost / 0.1, secant - lost / 0.9, 0.1 * penetration)


ContactLaw = KelvinVoigt | Hertz | BilinearImpact
