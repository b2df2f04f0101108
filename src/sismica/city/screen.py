"""The quick screen: a ground storey's column against its storeys per bay.

The form is eq. 4.1 of Ordaz Miranda (2023), after ERN (2020), whose coefficients were never
published. Ours come from scripts/fit_screen.py.
"""

from dataclasses import dataclass

from sismica.building.settings import DesignCode, Zone
from sismica.language import msg
from sismica.methods.soft_storey.scores import Category
from sismica.trace import Assumption

CALIBRATION = Assumption(
    "choice",
    msg(
        "The quick screen is Sísmica's own calibration, on generated frames with assumed steel. "
        "It is not ERN's, and was compared with no observed damage."
    ),
    "--screen",
)


@dataclass(frozen=True, slots=True)
class Boundary:
    alpha: float  # m
    theta: float  # m
    eta: float
    kappa: float

    def width(self, storeys_per_bay: float) -> float:
        return float(self.alpha + self.theta / (1 + (self.kappa / storeys_per_bay) ** self.eta))


@dataclass(frozen=True, slots=True)
class Screen:
    """A column narrower than a boundary is in its class."""

    intense: Boundary
    moderate: Boundary

    def category(self, storeys: int, bays: int, column: float) -> Category:
        if column < self.intense.width(storeys / bays):
            return "intense"
        return "moderate" if column < self.moderate.width(storeys / bays) else "light"


def group_of(code: DesignCode, zone: Zone) -> tuple[DesignCode, bool]:
    """Its era, and whether it stands on the lake bed. One curve cannot serve them all."""
    return "1987" if code == "2004" else code, zone.startswith("III")


OURS: dict[tuple[DesignCode, bool], Screen] = {
    ("1957", False): Screen(Boundary(0.43, 1.5, 1.4, 2.28), Boundary(0.43, 2.05, 1.4, 2.28)),
    ("1957", True): Screen(Boundary(0.6, 0.89, 4, 0.91), Boundary(0.78, 1.89, 4, 0.91)),
    ("1976", False): Screen(Boundary(0, 0, 4, 0.5), Boundary(0.19, 0.29, 4, 0.5)),
    ("1976", True): Screen(Boundary(0.07, 1.5, 4, 1.42), Boundary(0.14, 2.5, 4, 1.42)),
    ("1987", False): Screen(Boundary(0, 0, 2.8, 3.92), Boundary(0, 0, 2.8, 3.92)),
    ("1987", True): Screen(Boundary(0, 0.37, 4, 3.13), Boundary(0.09, 1.37, 4, 3.13)),
}
