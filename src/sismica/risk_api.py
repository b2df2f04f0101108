"""The public functions on hazard and risk. A quantity is in SI units, or text with its unit."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Annotated

from pydantic import Field

from sismica import assessment
from sismica.arguments import FilePath, as_records, require_buildings
from sismica.batch import long_run
from sismica.building.model import Building
from sismica.building.risk import CapacityCurve, RiskSettings
from sismica.building.settings import Site
from sismica.errors import InputError, located
from sismica.formats.building_file.hazard import hazard_model
from sismica.formats.building_file.keys import Keys, read_keys, with_unit
from sismica.formats.building_file.risk import ReturnPeriods, RiskKeys
from sismica.formats.building_file.risk_options import (
    note_unused_model,
    note_unused_place,
    note_unused_settings,
)
from sismica.formats.building_file.settings import SiteKeys
from sismica.formats.building_file.values import quantity
from sismica.formats.capacity import read_capacity
from sismica.formats.hazard.events import to_tables
from sismica.formats.output import write_atomically
from sismica.key_use import with_unused_keys
from sismica.language import msg
from sismica.methods.risk.results import Risk
from sismica.motion.record import Record
from sismica.psha import results
from sismica.psha.results import Hazard
from sismica.psha.site import FromSources, HazardModel, SiteHazard
from sismica.units import TIME
from sismica.unused import listing_unused, note_unused

_Period = Annotated[float, quantity(TIME, 0, 20)]
Table = Mapping[str, object]


class _Wanted(Keys):
    periods: Annotated[list[_Period], Field(min_length=1, max_length=200)] | None = None
    return_periods: ReturnPeriods = Field([250.0, 50.0, 475.0])
    disaggregate: _Period | None = None


def _site(
    building: Building | None,
    latitude: float | None,
    longitude: float | None,
    site_period: float | str | None,
    keys: Table | None,
) -> tuple[SiteHazard, tuple[str, ...]]:
    typed = read_keys(
        SiteKeys, latitude=latitude, longitude=longitude, period=with_unit(site_period, "s")
    )
    model = hazard_model(keys, building.hazard if building else HazardModel())
    site = assessment.hazard_at(
        replace(building.site if building else Site(), **typed.given()), model
    )
    place = {"latitude": latitude, "longitude": longitude, "site_period": site_period}
    note_unused_place(site, model, place)
    note_unused_model(site, keys or {})
    return site, model.files


@listing_unused
def hazard(
    building: Building | None = None,
    *,
    latitude: float | None = None,
    longitude: float | None = None,
    site_period: float | str | None = None,
    model: Table | None = None,
    periods: Sequence[float | str] | None = None,
    return_periods: Sequence[float] | None = None,
    disaggregate: float | str | None = None,
) -> Hazard:
    """Hazard curves, uniform-hazard spectra, disaggregation and scenarios at a site.

    Args:
        model: The keys of `[hazard]`, as in a file. They replace the building's whole table.
        return_periods: In years. The first is the one disaggregated.
        disaggregate: The period to disaggregate; by default that of the spectrum's peak.
    """
    require_buildings(building, optional=True)
    wanted = read_keys(
        _Wanted,
        periods=None if periods is None else [with_unit(each, "s") for each in periods],
        return_periods=None if return_periods is None else list(return_periods),
        disaggregate=with_unit(disaggregate, "s"),
    )
    site, files = _site(building, latitude, longitude, site_period, model)
    found = results.evaluate(
        site,
        wanted.periods or results.own_periods(site),
        wanted.return_periods,
        wanted.disaggregate,
    )
    if disaggregate is not None and found.disaggregation is None:
        reason = msg("Disaggregation needs sources or events that reach the first return period.")
        note_unused("option", "disaggregate", reason)
    found = replace(found, files=(*(building.files if building else ()), *files))
    return with_unused_keys(found, building)


@listing_unused
@long_run
def risk(
    building: Building | None = None,
    *,
    latitude: float | None = None,
    longitude: float | None = None,
    site_period: float | str | None = None,
    model: Table | None = None,
    settings: Table | None = None,
    retrofit: Building | None = None,
    dynamic: bool = False,
    records: Sequence[Record] = (),
    workers: int | None = None,
) -> Risk:
    """What will a building lose, and does its retrofit pay?

    Args:
        model: The keys of `[hazard]`, as in a file. They replace the building's whole table.
        settings: Keys of `[risk]`, as in a file, on top of the building's. With a capacity curve
            or a vulnerability function among them, no building is needed.
        dynamic: Whether to run the incremental dynamic analysis too. Giving `records` implies it.
    """
    require_buildings(building, retrofit, optional=True)
    records = as_records(records)
    before = (building and building.risk) or RiskSettings()
    with located("risk"):
        keys = read_keys(RiskKeys, **(settings or {}))
        if keys.retrofit or (retrofit and not building):
            raise InputError(msg("Give the retrofit as a building, beside the original one."))
        chosen = replace(before, **keys.changes(Path(), before))
    site, files = _site(building, latitude, longitude, site_period, model)
    found = assessment.risk(
        replace(building, retrofit=retrofit) if building and retrofit else building,
        replace(chosen, records=records or chosen.records),
        site,
        dynamic=dynamic or bool(records),
        workers=workers,
    )
    note_unused_settings(
        settings or {}, chosen, retrofit=bool(found.retrofit), dynamic=bool(found.dynamic)
    )
    found = replace(found, files=tuple(dict.fromkeys((*found.files, *files))))
    return with_unused_keys(found, building)


def load_capacity(path: FilePath) -> tuple[CapacityCurve, ...]:
    """The curve of a table, or each one of an ETABS export."""
    return read_capacity(Path(path))


def save_events(result: Hazard, events: FilePath, motions: FilePath) -> None:
    """Write the event set behind a result, at its periods, as two CSV files."""
    if not isinstance(result.site, FromSources):
        raise InputError(msg("Only a model of sources has an event set to write."))
    for path, content in zip(
        (events, motions), to_tables(result.site, sorted(set(result.periods))), strict=True
    ):
        write_atomically(Path(path), content, result.files)
