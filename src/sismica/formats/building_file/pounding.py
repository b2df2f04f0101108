"""[[neighbours]] and [pounding]."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Field

from sismica.building.model import Building, Neighbour
from sismica.building.settings import ContactKind, Side
from sismica.formats.building_file.keys import Keys
from sismica.formats.building_file.values import (
    FARTHEST,
    ONE_OR_MANY,
    Label,
    number,
    quantity,
    short_for,
)
from sismica.formats.records import read_as_given
from sismica.formats.records.reading import Given
from sismica.formats.text import beside
from sismica.motion import processing
from sismica.motion.record import Record
from sismica.units import ANGLE, HERTZ_STIFFNESS, LENGTH, LINK_STIFFNESS, SIZE, TIME, VELOCITY


class PlacementKeys(Keys):
    side: Side | None = None
    gap: Annotated[float, quantity(SIZE, 0, 2000)] | None = None
    offset: Annotated[float, quantity(LENGTH, -FARTHEST, FARTHEST)] | None = None
    same_lot: bool | None = None


class NeighbourKeys(PlacementKeys):
    file: Label
    side: Side

    def build(self, folder: Path, read: Callable[[Path], Building]) -> Neighbour:
        return Neighbour(read(beside(folder, self.file)), **self.given("file"))


class RecordKeys(Keys):
    file: Label
    units: Label | None = None
    dt: Annotated[float, quantity(TIME, 1e-4, 0.1)] | None = None
    names: list[Label] | None = None
    wrapped: bool = False
    response: Label | None = None
    sensitivity: Annotated[float, number(1e-12, 1e15)] | None = None
    channel: Label | None = None
    azimuth: Annotated[float, quantity(ANGLE, -360, 360)] | None = None
    scale: Annotated[float, number(-100, 100)] | None = None

    def build(self, folder: Path) -> Record:
        given = Given(
            units=self.units,
            dt=self.dt,
            names=None if self.names is None else tuple(self.names),
            wrapped=self.wrapped,
            response=beside(folder, self.response) if self.response else None,
            sensitivity=self.sensitivity,
            kind="key",
        )
        record = read_as_given(beside(folder, self.file), given)
        return processing.one_direction(record, self.channel, self.azimuth, self.scale)


class PoundingKeys(Keys):
    records: Annotated[list[Annotated[RecordKeys, short_for("file")]], ONE_OR_MANY] = Field(
        default_factory=list
    )
    frames: Literal["auto", "one", "all"] | None = None
    base: Label | None = None
    inelastic: bool | None = None
    law: ContactKind | None = None
    restitution: Annotated[float, number(0.1, 1)] | None = None
    stiffness: Annotated[float, quantity(LINK_STIFFNESS, 1, 1e6)] | None = None
    stiffness_factor: Annotated[float, number(0.01, 100)] | None = None
    hertz_stiffness: Annotated[float, quantity(HERTZ_STIFFNESS, 1, 1e7)] | None = None
    impact_speed: Annotated[float, quantity(VELOCITY, 0.01, 10)] | None = None
    step: Annotated[float, quantity(TIME, 2e-5, 0.05)] | None = None
    least_gap: Annotated[float, quantity(SIZE, 0, 500)] | None = None
    forensic_lean: Annotated[float, quantity(SIZE, 0.01, 200)] | None = None
    study_factors: (
        Annotated[list[Annotated[float, number(0.05, 10)]], Field(min_length=1, max_length=100)]
        | None
    ) = None
    study_step: Annotated[float, quantity(SIZE, 0.5, 100)] | None = None

    def changes(self) -> dict[str, Any]:
        factors = {"study_factors": tuple(self.study_factors)} if self.study_factors else {}
        return self.given("records") | factors
