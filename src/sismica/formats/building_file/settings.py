"""[site], [system], [analysis], [soft_storey], [supplied] and [regularity]."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import Annotated, Any, Generic, Literal, TypeVar

from pydantic import Field, model_validator

from sismica.building.geometry import AXES, TOLERANCE, Axis, Grid, Point, Segment
from sismica.building.settings import (
    Edition,
    Performance,
    Profile,
    SiteSpectrum,
    SoftStoreySettings,
    SoilType,
    Supplied,
    SuppliedColumn,
    SuppliedDirection,
    System,
    SystemType,
    Variant,
    Zone,
)
from sismica.building.storey import Storey
from sismica.errors import InputError, Problems, suggestion
from sismica.formats.building_file.keys import Keys
from sismica.formats.building_file.member_tables import storey_range
from sismica.formats.building_file.values import ONE_OR_MANY, Label, Place, number, quantity
from sismica.formats.spectrum_table import read_spectrum
from sismica.formats.text import beside
from sismica.language import msg
from sismica.units import ACCELERATION, FORCE, LENGTH, MOMENT, STIFFNESS, TIME, VELOCITY

_Value = TypeVar("_Value")

_Share = Annotated[float, number(0.01, 1)]
_Q = Annotated[float, number(1, 6)]
_Drift = Annotated[float, number(0.0005, 0.05)]
_Importance = Annotated[float, number(1, 2)]
_Eccentricity = Annotated[float, number(0, 0.3)]
_MinimumShear = Annotated[float, number(0, 0.5)]
_Period = Annotated[float, quantity(TIME, 0.01, 15)]
_Ordinate = Annotated[float, quantity(ACCELERATION, 0.005, 5)]
_Force = Annotated[float, quantity(FORCE, 0.1, 2e6)]
_Load = Annotated[float, quantity(FORCE, 0, 2e6)]
_Moment = Annotated[float, quantity(MOMENT, 0.01, 1e5)]
_GravityShear = Annotated[float, number(0, 2)]


class Either(Keys, Generic[_Value]):
    """One value for both directions, or a table with x and y."""

    x: _Value | None = None
    y: _Value | None = None

    @model_validator(mode="before")
    @classmethod
    def _both_ways(cls, typed: object) -> object:
        return typed if isinstance(typed, dict) else {"x": typed, "y": typed}


class CornerKeys(Keys):
    a0: _Ordinate | None = None
    c: _Ordinate | None = None
    ta: _Period | None = Field(None, alias="Ta")
    tb: _Period | None = Field(None, alias="Tb")
    r: Annotated[float, number(0.1, 4)] | None = None


class SpectrumKeys(CornerKeys):
    code: Edition
    k: Annotated[float, number(0.02, 5)] | None = None
    tc: _Period | None = Field(None, alias="Tc")
    a0r: Annotated[float, quantity(ACCELERATION, 0.005, 1)] | None = None
    cr: _Ordinate | None = None
    soil: SoilType | None = None
    file: Label | None = None
    column: Label | None = None
    units: Label | None = None
    damping: Annotated[float, number(0.005, 0.3)] | None = None
    performance: Performance | None = None

    def build(self, folder: Path) -> SiteSpectrum:
        if (self.column or self.units) and not self.file:
            raise InputError(msg("column and units describe a file. Name the file too."))
        table = None
        if self.file:
            table = read_spectrum(beside(folder, self.file), column=self.column, units=self.units)
        return SiteSpectrum(table=table, **self.given("file", "column", "units"))


class SiteKeys(Keys):
    latitude: Annotated[float, number(-90, 90)] | None = None
    longitude: Annotated[float, number(-180, 180)] | None = None
    zone: Zone | None = None
    period: Annotated[float, quantity(TIME, 0.05, 6)] | None = None
    soil_depth: Annotated[float, quantity(LENGTH, 0.5, 300)] | None = None
    shear_wave_speed: Annotated[float, quantity(VELOCITY, 30, 4000)] | None = None
    soil_class: Literal["A", "B", "C", "D", "E", "F"] | None = None
    corner: bool | None = None
    spectrum: SpectrumKeys | None = None


class SystemKeys(Keys):
    type: Either[SystemType] | None = None
    q: Either[_Q] | None = Field(None, alias="Q")
    k1: Either[Annotated[float, number(0.5, 1.5)]] | None = None
    overstrength: Either[Annotated[float, number(1, 4)]] | None = Field(None, alias="R")
    basic_overstrength: Either[Annotated[float, number(1, 3)]] | None = Field(None, alias="R0")
    redundancy: Either[Annotated[float, number(0.8, 1.25)]] | None = None
    irregularity: Either[Annotated[float, number(0.2, 1)]] | None = None
    importance: Either[_Importance] | None = None
    drift_limit: Either[_Drift] | None = None
    service_drift_limit: Either[_Drift] | None = None
    minimum_shear: Either[_MinimumShear] | None = None
    accidental_eccentricity: Either[_Eccentricity] | None = None
    detached_partitions: Either[bool] | None = None
    lean_factor: Either[Annotated[float, number(1, 5)]] | None = None

    def build(self, axis: Axis) -> System:
        values = {name: getattr(both, axis) for name, both in self.given().items()}
        return System(**{name: value for name, value in values.items() if value is not None})


class AnalysisKeys(Keys):
    method: Literal["modal", "static"] | None = None
    combination: Literal["auto", "cqc", "srss"] | None = None
    p_delta: bool | None = None
    shear_deformation: bool | None = None
    base: Literal["fixed", "pinned"] | None = None
    rigid_joints: Annotated[float, number(0, 1)] | None = None
    beam_stiffness: _Share | None = None
    column_stiffness: _Share | None = None
    wall_stiffness: _Share | None = None
    masonry_stiffness: _Share | None = None
    torsion_stiffness: _Share | None = None
    strut_width: Annotated[float, number(0.02, 0.6)] | None = None
    cautious_rules: bool | None = None


class Check1976Keys(CornerKeys):
    run: bool | None = None
    q: _Q | None = Field(None, alias="Q")
    importance: _Importance | None = None
    drift_limit: _Drift | None = None
    minimum_shear: _MinimumShear | None = None
    accidental_eccentricity: _Eccentricity | None = None


class SoftStoreyKeys(Keys):
    profile: Profile | None = None
    variants: Annotated[list[Variant], ONE_OR_MANY, Field(min_length=1)] | None = None
    upper_storeys: bool | None = None
    torsion: bool | None = None
    gravity_shear_ratio: _GravityShear | None = None
    base_moment_ratio: Annotated[float, number(0, 1)] | None = None
    concrete_shear_factor: Annotated[float, number(0, 1)] | None = None
    site_constant: Annotated[float, number(30, 200)] | None = None
    weak_storey_rule: Literal["literal", "lenient"] | None = None
    steel_ratio: Literal["tension", "total"] | None = None
    corner_joint_floor: Annotated[float, number(0, 0.1)] | None = None
    bound_adjustment: bool | None = None
    rating_floor: Annotated[float, number(0, 0.3)] | None = None
    check_1976: Check1976Keys = Check1976Keys()

    def build(self) -> SoftStoreySettings:
        old, corners = self.check_1976, CornerKeys.model_fields.keys()
        return SoftStoreySettings(
            variants=tuple(self.variants) if self.variants else None,
            check_1976=old.run,
            spectrum_1976=SiteSpectrum(
                "rcdf-1976", **{k: v for k, v in old.given().items() if k in corners}
            ),
            system_1976=System(**old.given("run", *corners)),
            **self.given("variants", "check_1976"),
        )


class SuppliedDirectionKeys(Keys):
    period: _Period | None = None
    storey_shears: list[_Force] | None = None
    storey_stiffnesses: list[Annotated[float, quantity(STIFFNESS, 1, 1e9)]] | None = None
    storey_capacities: list[_Force] | None = None
    wall_capacities: list[_Load] | None = None
    sa: _Ordinate | None = Field(None, alias="Sa")


class SuppliedColumnKeys(Keys):
    at: Annotated[list[Place], ONE_OR_MANY] | None = None
    storey: Label | None = None
    direction: Axis | None = None
    dead: _Force | None = None
    live: _Load | None = None
    moment: _Moment | None = None
    moment_above: _Moment | None = None
    shear_strength: _Force | None = None
    yield_force: _Force | None = None
    gravity_shear_ratio: _GravityShear | None = None
    transfer_moment: _Moment | None = None


class SuppliedKeys(Keys):
    floor_weights: list[_Force] | None = None
    x: SuppliedDirectionKeys = SuppliedDirectionKeys()
    y: SuppliedDirectionKeys = SuppliedDirectionKeys()
    columns: list[SuppliedColumnKeys] = Field(default_factory=list)
    beam_moments: dict[str, _Moment] = Field(default_factory=dict)

    def build(self, grid: Grid, storeys: Sequence[Storey], problems: Problems) -> Supplied:
        def checked(key: str, value: Any) -> Any:
            if isinstance(value, list) and len(value) != len(storeys):
                problem = msg(
                    "There are {given} values for {count} storeys. List one for each, from the "
                    "ground up.",
                    given=len(value),
                    count=len(storeys),
                )
                problems.add(f"supplied.{key}", problem)
            return tuple(value) if isinstance(value, list) else value

        x, y = (
            SuppliedDirection(**{k: checked(f"{axis}.{k}", v) for k, v in keys.given().items()})
            for axis, keys in zip(AXES, (self.x, self.y), strict=True)
        )
        for axis, shears in zip(AXES, (x.storey_shears, y.storey_shears), strict=True):
            # Modal shears need not fall at every storey, but they never rise by much.
            if any(upper > 1.05 * lower for lower, upper in pairwise(shears or ())):
                problems.add(
                    f"supplied.{axis}.storey_shears",
                    msg(
                        "The shears grow upwards. List storey shears, not floor forces, from the "
                        "ground up."
                    ),
                )
        beams = {beam.section.name for storey in storeys for beam in storey.beams}
        for name in self.beam_moments.keys() - beams:
            problem = msg(
                'No beam has section "{name}". {mend}',
                name=name,
                mend=suggestion(name, sorted(beams)),
            )
            problems.add("supplied.beam_moments", problem)
        columns: dict[tuple[int, Point, int], SuppliedColumn] = {}
        for count, entry in enumerate(self.columns, 1):
            with problems.gather(f"supplied.columns[{count}]"):
                for key in _column_keys(entry, grid, storeys):
                    values = entry.given("at", "storey", "direction")
                    columns[key] = replace(columns.get(key, SuppliedColumn()), **values)
        return Supplied(
            checked("floor_weights", self.floor_weights), (x, y), columns, self.beam_moments
        )


def _column_keys(
    entry: SuppliedColumnKeys, grid: Grid, storeys: Sequence[Storey]
) -> Iterator[tuple[int, Point, int]]:
    axes = [index for index, axis in enumerate(AXES) if entry.direction in (None, axis)]
    for index in storey_range(entry.storey, [s.name for s in storeys]) if entry.storey else [0]:
        places = [column.at for column in storeys[index].columns]
        for typed in entry.at or places:
            if not (
                near := [place for place in places if Segment(place, typed).length < TOLERANCE]
            ):
                raise InputError(
                    msg(
                        "Storey {storey} has no column at {place}.",
                        storey=storeys[index].name,
                        place=grid.label(typed),
                    )
                )
            yield from ((index, near[0], axis) for axis in axes)


def declared_conditions(typed: dict[str, bool], count: int) -> dict[int, bool]:
    known = {f"c{number}": number for number in range(1, count + 1)}
    if unknown := typed.keys() - known.keys():
        raise InputError(
            msg(
                "{keys}: the conditions are named c1 to c{count}.",
                keys=tuple(sorted(unknown)),
                count=count,
            )
        )
    return {known[key]: met for key, met in typed.items()}
