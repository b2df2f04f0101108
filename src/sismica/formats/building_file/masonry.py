"""[masonry] and [inspection]."""

from typing import Annotated, Literal, Self, get_args

from pydantic import Field, field_validator, model_validator

from sismica.building.settings import ChecklistItem, Inspection, MasonrySettings, Torsion
from sismica.errors import InputError, at, suggestion
from sismica.formats.building_file.keys import Keys
from sismica.formats.building_file.values import number, quantity
from sismica.language import msg
from sismica.units import LENGTH, SIZE

_Factor = Annotated[float, number(0.8, 1)]
_Slope = Annotated[float, number(0, 0.1)]


class FactorKeys(Keys):
    q1: _Factor | None = None
    q2: _Factor | None = None
    q3: _Factor | None = None
    q4: _Factor | None = None
    q5: _Factor | None = None
    C: Annotated[float, number(0.01, 3)] | None = None
    Q: Annotated[float, number(1, 6)] | None = None
    F: Annotated[float, number(0.5, 1)] | None = None


class MasonryMethodKeys(Keys):
    edition: Literal["ntc-2017", "ntc-2020", "ntc-2023"] | None = None
    torsion: Torsion | None = None
    sigma: Literal["storey", "direction"] | None = None
    use_period: bool | None = None
    share: Literal["fae", "stiffness"] | None = None
    fae: Literal["collapse", "service"] | None = None
    simplified_q: Annotated[float, number(1, 3)] | None = Field(None, alias="simplified_Q")
    independent_parts: bool | None = None
    walls_on_foundation: bool | None = None
    compensated_foundation: bool | None = None
    grades: dict[str, Annotated[int, Field(ge=0, le=2)]] = Field(
        default_factory=dict, alias="level_1"
    )
    level_2: FactorKeys = FactorKeys()

    @field_validator("grades")
    @classmethod
    def _known_items(cls, grades: dict[str, int]) -> dict[str, int]:
        items = get_args(ChecklistItem)
        if unknown := [name for name in grades if name not in items]:
            raise InputError(
                *(
                    at(name, msg("Unknown key. {mend}", mend=suggestion(name, items)))
                    for name in unknown
                )
            )
        return grades

    def build(self) -> MasonrySettings:
        return MasonrySettings(factors=self.level_2.given(), **self.given("level_2"))


class InspectionKeys(Keys):
    year: Annotated[int, Field(ge=1500, le=2200)] | None = None
    tilt: _Slope | None = None
    settlement: Annotated[float, quantity(SIZE, 0, 1000)] | None = None
    differential_settlement: _Slope | None = None
    crack_width: Annotated[float, quantity(SIZE, 0, 30)] | None = None
    damage: Literal["none", "non-structural", "light", "heavy"] | None = None
    repairs: Literal["none", "non-structural", "minor", "major"] | None = None
    ageing: Literal["none", "non-structural", "structural"] | None = None
    soft_storey: Literal["none", "ground", "upper"] | None = None
    isolated: bool | None = None
    gap: Annotated[float, quantity(SIZE, 0, 10_000)] | None = None
    neighbour_height: Annotated[float, quantity(LENGTH, 1, 400)] | None = None

    @model_validator(mode="after")
    def _one_surrounding(self) -> Self:
        if self.isolated and (self.gap is not None or self.neighbour_height):
            raise InputError(msg("An isolated building has no gap or neighbour_height."))
        return self

    def build(self, built: int | None) -> Inspection:
        if self.year and built and self.year < built:
            raise InputError(msg("The visit is earlier than the building. Check both years."))
        return Inspection(**self.given())
