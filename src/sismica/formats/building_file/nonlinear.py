"""[nonlinear] and [probable_design]."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from sismica.building.settings import DesignCode, NonlinearSettings, ProbableDesign
from sismica.formats.building_file.keys import Keys
from sismica.formats.building_file.values import label, number, quantity
from sismica.members.hinges import HingeKind
from sismica.units import (
    TIME,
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


class ProbableDesignKeys(Keys):
    code: Annotated[DesignCode, BeforeValidator(label)] | None = None
    coefficient: Annotated[float, number(0.01, 0.6)] | None = None
    q: Annotated[float, number(1, 6)] | None = Field(None, alias="Q")
    storeys: Annotated[int, Field(ge=1)] | None = None

    def build(self) -> ProbableDesign:
        return ProbableDesign(**self.given())
