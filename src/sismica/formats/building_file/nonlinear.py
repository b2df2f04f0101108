"""[nonlinear] and [foundation]."""

from typing import Annotated, Literal

from sismica.building.settings import Foundation, NonlinearSettings
from sismica.errors import InputError
from sismica.formats.building_file.keys import Keys
from sismica.formats.building_file.settings import Either
from sismica.formats.building_file.values import number, quantity
from sismica.language import msg
from sismica.members.hinges import HingeKind
from sismica.units import (
    DASHPOT,
    FORCE,
    LENGTH,
    ROTATIONAL_DASHPOT,
    ROTATIONAL_STIFFNESS,
    STIFFNESS,
    TIME,
    G,
)

_Factor = Annotated[float, number(0.3, 2)]
_Lean = Annotated[float, number(-0.05, 0.05)]


class TiltKeys(Keys):
    x: _Lean = 0.0
    y: _Lean = 0.0


class NonlinearKeys(Keys):
    hinges: HingeKind | None = None
    hardening: Annotated[float, number(0, 0.3)] | None = None
    residual_strength: Annotated[float, number(0.01, 0.7)] | None = None
    concrete_factor: _Factor | None = None
    steel_factor: _Factor | None = None
    shear_failure: bool | None = None
    damping: Annotated[float, number(0, 0.3)] | None = None
    damping_model: Literal["modal", "rayleigh"] | None = None
    pattern: Literal["modal", "triangular", "uniform"] | None = None
    collapse_drift: Annotated[float, number(0.002, 0.2)] | None = None
    step: Annotated[float, quantity(TIME, 1e-4, 0.05)] | None = None
    tilt: TiltKeys = TiltKeys()

    def build(self) -> NonlinearSettings:
        return NonlinearSettings(tilt=(self.tilt.x, self.tilt.y), **self.given("tilt"))


class FoundationKeys(Keys):
    sway_stiffness: Either[Annotated[float, quantity(STIFFNESS, 100, 1e10)]]
    rocking_stiffness: Either[Annotated[float, quantity(ROTATIONAL_STIFFNESS, 1000, 1e13)]]
    sway_damping: Either[Annotated[float, quantity(DASHPOT, 0, 1e8)]] | None = None
    rocking_damping: Either[Annotated[float, quantity(ROTATIONAL_DASHPOT, 0, 1e11)]] | None = None
    depth: Annotated[float, quantity(LENGTH, 0, 40)] = 0.0
    weight: Annotated[float, quantity(FORCE, 0, 2e6)] = 0.0

    def build(self) -> Foundation:
        pairs = {name: (both.x, both.y) for name, both in self.given("depth", "weight").items()}
        if partial := sorted(name for name, pair in pairs.items() if None in pair):
            raise InputError(msg("{keys}: give one value, or both x and y.", keys=tuple(partial)))
        return Foundation(depth=self.depth, mass=self.weight / G, **pairs)
