"""[design]."""

from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from sismica.building.design import DesignEdition, DesignSettings, Method, StrengthTable
from sismica.building.geometry import Axis
from sismica.errors import InputError, located
from sismica.formats.building_file.hazard import Records
from sismica.formats.building_file.keys import Keys
from sismica.formats.building_file.pounding import RecordKeys
from sismica.formats.building_file.values import ONE_OR_MANY, Label, number, quantity, short_for
from sismica.formats.strengths import read_strengths
from sismica.formats.text import beside
from sismica.language import msg
from sismica.motion.record import Record
from sismica.units import SIZE, TIME

_Drift = Annotated[float, number(5e-4, 0.06)]
_Limits = Annotated[
    list[Annotated[float, quantity(SIZE, 25, 300)]], Field(min_length=2, max_length=2)
]
_STATES = ("service", "incipient", "collapse")


class DemandKeys(Keys):
    record: Annotated[RecordKeys, short_for("file")] | None = None
    table: Label | None = None
    return_period: Annotated[float, number(0.01, 1e6)] | None = None

    def build(self, folder: Path) -> Record | StrengthTable:
        if self.table and not self.record:
            return read_strengths(beside(folder, self.table), self.return_period)
        if not self.record or self.table or self.return_period:
            raise InputError(msg("Give either a record or a table."))
        return self.record.build(folder)


class DesignKeys(Keys):
    method: Method | None = None
    code: DesignEdition | None = None
    compare: Annotated[list[DesignEdition], ONE_OR_MANY] | None = None
    directions: Annotated[list[Axis], ONE_OR_MANY, Field(min_length=1, max_length=2)] | None = None
    service: DemandKeys | None = None
    incipient: DemandKeys | None = None
    collapse: DemandKeys | None = None
    service_drift: _Drift | None = None
    collapse_drift: _Drift | None = None
    yield_drift: _Drift | None = None
    yield_coefficient: Annotated[float, number(0.1, 1)] | None = None
    hinge_stiffness: Annotated[float, number(0.002, 0.2)] | None = None
    hinge_length: Annotated[float, number(0.1, 1.5)] | None = None
    hinged_storeys: list[Annotated[int, Field(ge=1, le=120)]] | None = None
    modes: Annotated[int, Field(ge=1, le=120)] | None = None
    sizing: bool | None = None
    size_step: Annotated[float, quantity(SIZE, 1, 25)] | None = None
    column_sides: _Limits | None = None
    beam_depths: _Limits | None = None
    beam_widths: _Limits | None = None
    storeys_alike: Annotated[int, Field(ge=1, le=120)] | None = None
    longest_period: Annotated[float, quantity(TIME, 0.1, 5)] | None = None
    factors: bool | None = None
    modular_ratio: bool | None = None
    records: Records = Field(default_factory=list)
    seed: Annotated[int, Field(ge=0, le=10**9)] | None = None

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if any(
            pair and pair[0] > pair[1]
            for pair in (self.column_sides, self.beam_depths, self.beam_widths)
        ):
            raise InputError(msg("A pair of limits has the least size first."))
        return self

    def changes(self, folder: Path, before: DesignSettings) -> dict[str, Any]:
        """To the settings `before`."""
        found = {
            key: tuple(value) if isinstance(value, list) else value
            for key, value in self.given().items()
        }
        files = list(before.files)
        for state in (state for state in _STATES if state in found):
            with located(state):
                keys = getattr(self, state)
                found[state] = keys.build(folder)
                files.append(str(beside(folder, keys.table or keys.record.file)))
        if self.records:
            found["records"] = tuple(each.build(folder) for each in self.records)
            files += (file for record in found["records"] for file in record.files)
        return found | {"files": tuple(files)}
