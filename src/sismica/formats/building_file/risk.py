"""[risk]."""

from itertools import pairwise
from pathlib import Path
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from sismica.building.geometry import AXES, Axis
from sismica.building.risk import (
    Anchor,
    Calibration,
    CapacityCurve,
    Combination,
    Dispersion,
    RiskSettings,
)
from sismica.errors import InputError, located
from sismica.formats.building_file.hazard import Records
from sismica.formats.building_file.keys import Keys
from sismica.formats.building_file.values import ONE_OR_MANY, Label, number, quantity, short_for
from sismica.formats.capacity import curve_along, read_capacity
from sismica.formats.text import beside
from sismica.formats.vulnerability import read_vulnerability
from sismica.language import msg
from sismica.units import ACCELERATION, FORCE, LENGTH, TIME

Money = Annotated[float, number(1, 1e14)]
ReturnPeriods = Annotated[
    list[Annotated[float, number(1, 1e5)]], ONE_OR_MANY, Field(min_length=1, max_length=20)
]
_Force = Annotated[float, quantity(FORCE, 0.1, 1e6)]
_Roof = Annotated[float, quantity(LENGTH, 1e-4, 20)]
_Drift = Annotated[float, number(1e-4, 0.2)]
_FOUR = Field(min_length=4, max_length=4)


class CapacityKeys(Keys):
    file: Label | None = None
    case: Label | None = None
    vy: _Force | None = Field(None, alias="Vy")
    dy: _Roof | None = None
    vu: _Force | None = Field(None, alias="Vu")
    du: _Roof | None = None

    def build(self, folder: Path, direction: Axis) -> CapacityCurve:
        if not (self.file or self.case) and self.vy and self.dy and self.vu and self.du:
            return CapacityCurve(
                direction.upper(),
                direction,
                np.array([0, self.dy, self.du]),
                np.array([0, self.vy, self.vu]),
                bilinear=True,
            )
        if not self.file or self.given("file", "case"):
            raise InputError(msg("Give either a file, or Vy, dy, Vu and du."))
        return curve_along(read_capacity(beside(folder, self.file)), direction, self.case)


class AnchorKeys(Keys):
    loss: Annotated[float, number(1e-4, 0.9999)]
    displacement: _Roof | None = None
    drift: _Drift | None = None


class DispersionKeys(Keys):
    largest: Annotated[float, number(0, 0.25)] | None = None
    at: Annotated[float, number(0.01, 0.99)] | None = None
    r: Annotated[float, number(1.01, 20)] | None = None


class PeriodLawKeys(Keys):
    eta: Annotated[float, quantity(TIME, 0.01, 1)]
    rho: Annotated[float, number(0.3, 1.5)]


class VulnerabilityKeys(Keys):
    file: Label | None = None
    id: Label | None = None
    period: Annotated[float, quantity(TIME, 0, 20)] | None = None
    sa0: Annotated[float, quantity(ACCELERATION, 0.005, 30)] | None = Field(None, alias="Sa0")
    exponent: Annotated[float, number(0.2, 60)] | None = None

    def build(self, folder: Path) -> dict[str, Any]:
        if self.file and not (self.sa0 or self.exponent):
            return {
                "vulnerability": read_vulnerability(beside(folder, self.file), self.id, self.period)
            }
        if self.file or self.id or None in (self.period, self.sa0, self.exponent):
            raise InputError(msg("Give either a file, or period, Sa0 and exponent."))
        return {"function": (self.period, self.sa0, self.exponent)}


class RiskKeys(Keys):
    value: Money | None = None
    currency: Label | None = None
    return_periods: ReturnPeriods | None = None
    x: Annotated[CapacityKeys, short_for("file")] | None = None
    y: Annotated[CapacityKeys, short_for("file")] | None = None
    weights: Annotated[list[_Force], Field(min_length=1, max_length=120)] | None = None
    shape: list[Annotated[float, number(1e-6, 1e6)]] | None = None
    height: Annotated[float, quantity(LENGTH, 2, 500)] | None = None
    calibration: Calibration | None = None
    anchors: Annotated[list[AnchorKeys], Field(min_length=2, max_length=2)] | None = None
    beta: Annotated[float, number(0.05, 1.5)] | None = None
    damage_losses: Annotated[list[Annotated[float, number(0, 1)]], _FOUR] | None = None
    damage_drifts: Annotated[list[_Drift], _FOUR] | None = None
    drift_ratio: Annotated[float, number(1, 20)] | None = None
    period_law: PeriodLawKeys | None = None
    inelastic_displacement: bool | None = None
    combination: Combination | None = None
    dispersion: DispersionKeys = DispersionKeys()
    distribution: Literal["mixture", "moment"] | None = None
    vulnerability: Annotated[VulnerabilityKeys, short_for("file")] | None = None
    records: Records = Field(default_factory=list)
    park_ang_beta: Annotated[float, number(0, 1)] | None = None
    retrofit: Label | None = None
    discount_rate: Annotated[float, number(0, 0.5)] | None = None
    life: Annotated[float, number(1, 500)] | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        losses = self.damage_losses
        if any(a > b for each in (losses, self.damage_drifts) for a, b in pairwise(each or ())) or (
            losses and losses[-1] <= 0.5
        ):
            raise InputError(
                msg("The damage states must not fall, and the last must lose over half the value.")
            )
        if self.anchors:
            first, second = self.anchors
            pairs = [
                pair
                for pair in ((first.displacement, second.displacement), (first.drift, second.drift))
                if any(pair)
            ]
            if not (
                len(pairs) == 1
                and 0 < (pairs[0][0] or 0) < (pairs[0][1] or 0)
                and first.loss < second.loss
            ):
                raise InputError(
                    msg(
                        "The two anchors need a rising loss, and a rising displacement or else "
                        "drift."
                    )
                )
        typed, states = self.model_fields_set, {"beta", "damage_losses", "damage_drifts"}
        idle = {
            "vulnerability": self.vulnerability
            and {
                "x",
                "y",
                "weights",
                "shape",
                "calibration",
                "anchors",
                "period_law",
                "inelastic_displacement",
                "combination",
                *states,
            },
            "anchors": self.anchors and {"calibration", *states},
            "yield-ultimate": self.calibration == "yield-ultimate" and states,
        }
        for key, others in idle.items():
            if others and typed & others:
                raise InputError(
                    msg(
                        "{keys} would have no effect beside {key}. Leave it out.",
                        keys=tuple(sorted(typed & others)),
                        key=key,
                    )
                )
        if self.period_law and not (self.anchors and self.anchors[0].drift):
            raise InputError(msg("period_law needs anchors in drift."))
        return self

    def changes(self, folder: Path, before: RiskSettings) -> dict[str, Any]:
        """To the settings `before`."""
        found = {
            key: tuple(value) if isinstance(value, list) else value
            for key, value in self.given("x", "y", "retrofit", "vulnerability").items()
        }
        curves = list(before.curves)
        for index, (axis, keys) in enumerate(zip(AXES, (self.x, self.y), strict=True)):
            with located(axis):
                curves[index] = keys.build(folder, axis) if keys else curves[index]
        if self.vulnerability or self.x or self.y:
            found |= {"vulnerability": None, "function": None}
        with located("vulnerability"):
            found |= self.vulnerability.build(folder) if self.vulnerability else {}
        if "dispersion" in found:
            with located("dispersion"):
                found["dispersion"] = Dispersion(**self.dispersion.given())
        if self.anchors or self.calibration:
            found["anchors"] = tuple(Anchor(**each.given()) for each in self.anchors or ())
        if self.period_law:
            found["period_law"] = self.period_law.eta, self.period_law.rho
        if self.records:
            found["records"] = tuple(each.build(folder) for each in self.records)
        files = [
            str(beside(folder, each.file))
            for each in (self.x, self.y, self.vulnerability)
            if each and each.file
        ]
        files += (file for record in found.get("records", ()) for file in record.files)
        return found | {"curves": tuple(curves), "files": (*before.files, *files)}
