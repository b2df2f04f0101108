"""[hazard]."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from sismica.errors import InputError, located
from sismica.formats.building_file.keys import Keys, read_keys
from sismica.formats.building_file.pounding import RecordKeys
from sismica.formats.building_file.values import ONE_OR_MANY, Label, number, quantity, short_for
from sismica.formats.hazard.curves import read_curves
from sismica.formats.hazard.events import read_event_set
from sismica.formats.hazard.ratios import read_ratios
from sismica.formats.hazard.sources import read_sources
from sismica.formats.text import beside
from sismica.language import msg
from sismica.psha.ground_motion import ModelName
from sismica.psha.site import HazardModel, Route
from sismica.psha.site_effects import SoilColumn, Stratum
from sismica.psha.sources import Scenario, Tectonic
from sismica.units import ANGLE, DISTANCE, LENGTH, UNIT_WEIGHT, VELOCITY

Records = Annotated[list[Annotated[RecordKeys, short_for("file")]], ONE_OR_MANY]
_Speed = Annotated[float, quantity(VELOCITY, 20, 4000)]


class ModelKeys(Keys):
    interface: ModelName | None = None
    intraslab: ModelName | None = None
    crustal: ModelName | None = None


class StratumKeys(Keys):
    thickness: Annotated[float, quantity(LENGTH, 0.1, 1000)] | None = None
    speed: _Speed
    unit_weight: Annotated[float, quantity(UNIT_WEIGHT, 900, 3000)]
    damping: Annotated[float, number(0, 0.3)]


class ScenarioKeys(Keys):
    name: Label
    tectonic: Tectonic
    magnitude: Annotated[float, number(4, 9.5)]
    latitude: Annotated[float, number(-80, 80)]
    longitude: Annotated[float, number(-180, 180)]
    depth: Annotated[float, quantity(DISTANCE, 1, 700)]

    def build(self) -> Scenario:
        return Scenario(
            self.name,
            self.tectonic,
            self.magnitude,
            (self.longitude, self.latitude, self.depth / 1e3),
        )


class HazardKeys(Keys):
    sources: Label | None = None
    vertices: Label | None = None
    route: Route | None = None
    models: ModelKeys = ModelKeys()
    vs30: _Speed | None = None
    rake: Annotated[float, quantity(ANGLE, -180, 180)] | None = None
    interface_sigma: Annotated[float, number(0.1, 1.5)] | None = None
    cell: Annotated[float, number(0.01, 1)] | None = None
    rupture: Literal["disc", "point"] | None = None
    ratios: Label | None = None
    soil_column: Annotated[list[StratumKeys], Field(min_length=2, max_length=200)] | None = None
    firm_records: Records = Field(default_factory=list)
    scenarios: Annotated[list[ScenarioKeys], Field(max_length=100)] | None = None
    curves: Annotated[list[Label], ONE_OR_MANY] = Field(default_factory=list)
    units: Label | None = None
    events: Label | None = None
    motions: Label | None = None
    site: Label | None = None

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        typed = self.model_fields_set
        for pair in (("sources", "vertices"), ("events", "motions")):
            if len(typed & set(pair)) == 1:
                raise InputError(
                    msg("{first} and {second} go together.", first=pair[0], second=pair[1])
                )
        chosen = next((key for key in ("curves", "events", "ratios") if key in typed), "sources")
        allowed = {
            "curves": {"curves", "units", "site"},
            "events": {"events", "motions", "site"},
        }.get(chosen)
        idle = typed - allowed if allowed else typed & {"units", "site"}
        idle |= typed & (
            {"soil_column", "firm_records"}
            if self.ratios
            else set()
            if self.soil_column
            else {"firm_records"}
        )
        if idle:
            raise InputError(
                msg(
                    "{keys} would have no effect beside {key}. Leave it out.",
                    keys=tuple(sorted(idle)),
                    key=chosen,
                )
            )
        if [each.thickness is None for each in self.soil_column or ()] not in (
            [],
            [False] * (len(self.soil_column or ()) - 1) + [True],
        ):
            raise InputError(
                msg("Each stratum has a thickness but the last, which is the half-space.")
            )
        return self

    def build(self, folder: Path) -> HazardModel:
        named = {
            key: beside(folder, name)
            for key in ("sources", "vertices", "events", "motions", "ratios")
            if (name := getattr(self, key))
        }
        curves, records = (
            [beside(folder, name) for name in self.curves],
            tuple(each.build(folder) for each in self.firm_records),
        )
        strata = tuple(
            Stratum(s.thickness or 0.0, s.speed, s.unit_weight, s.damping)
            for s in self.soil_column or ()
        )
        chief = named.get("sources") or named.get("events") or next(iter(curves), None)
        plain = ("route", "vs30", "rake", "interface_sigma", "cell", "rupture", "site")
        return HazardModel(
            sources=read_sources(named["sources"], named["vertices"]) if self.sources else (),
            models=self.models.given(),  # type: ignore[arg-type]
            site_effect=read_ratios(named["ratios"])
            if self.ratios
            else SoilColumn(strata, records)
            if strata
            else None,
            scenarios=None
            if self.scenarios is None
            else tuple(each.build() for each in self.scenarios),
            stations=read_curves(curves, self.units),
            event_set=read_event_set(named["events"], named["motions"]) if self.events else None,
            name=chief.name if chief else "",
            files=(
                *map(str, (*named.values(), *curves)),
                *(file for each in records for file in each.files),
            ),
            **{key: value for key, value in self.given().items() if key in plain},
        )


def hazard_model(keys: Mapping[str, object] | None, otherwise: HazardModel) -> HazardModel:
    """From the keys of `[hazard]` given as an argument."""
    with located("hazard"):
        return read_keys(HazardKeys, **keys).build(Path()) if keys else otherwise
