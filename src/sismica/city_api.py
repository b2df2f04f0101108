"""The public function on many buildings."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Annotated

from pydantic import Field

from sismica.arguments import FilePath
from sismica.batch import bind_checkpoint, long_run
from sismica.batch import running as running
from sismica.building.risk import LossTable
from sismica.city import ranking
from sismica.city.entries import Entry
from sismica.city.portfolio import require_sources
from sismica.city.results import Inventory
from sismica.city.screen import Boundary, Screen
from sismica.city.sites import PeriodGrid, Region, locate
from sismica.errors import InputError, located
from sismica.formats.building_file.hazard import hazard_model
from sismica.formats.building_file.keys import Keys, read_keys
from sismica.formats.building_file.risk import ReturnPeriods
from sismica.formats.building_file.values import number
from sismica.formats.inventory.idle import note_idle_columns, note_idle_options
from sismica.formats.inventory.maps import read_grid, read_regions
from sismica.formats.inventory.reader import from_description, read_inventory
from sismica.formats.inventory.taxonomies import read_taxonomy_mapping
from sismica.formats.text import digest_of
from sismica.formats.vulnerability import from_nrml, nrml_functions
from sismica.language import msg
from sismica.psha.site import HazardModel
from sismica.unused import listing_unused, note_unused

_Coefficients = Annotated[list[Annotated[float, number(0, 100)]], Field(min_length=8, max_length=8)]


class _Wanted(Keys):
    screen: _Coefficients | None = None
    correlation: Annotated[float, number(0, 1)] = 0.2
    return_periods: ReturnPeriods = Field([250.0, 475.0])


def _screen(values: Sequence[float]) -> Screen:
    found = Screen(Boundary(*values[:4]), Boundary(*values[4:]))
    if max(values[0], values[4]) > 3 or any(
        found.intense.width(ratio) > found.moderate.width(ratio) for ratio in (0.5, 1, 2, 4)
    ):
        raise InputError(msg("screen: α and θ are in metres, and the lower boundary comes first."))
    return found


def _functions(path: Path, used: set[str]) -> dict[str, LossTable]:
    listed = nrml_functions(path)
    if not used & listed.keys():
        raise InputError(
            msg(
                "No row's taxonomy names a function of {file}. If their names differ, give the "
                "table between them with --taxonomy-mapping.",
                file=path,
            )
        )
    with located(path):
        return {name: from_nrml(each) for name, each in listed.items() if name in used}


def _locate(
    entries: Sequence[Entry], regions: Mapping[Path, Sequence[Region]], grid: PeriodGrid | None
) -> None:
    used = locate(entries, [region for own in regions.values() for region in own], grid)
    reason = msg("It gives no row a zone or a site period that the row lacks.")
    for path, own in regions.items():
        if used.isdisjoint(own):
            note_unused("option", "zones", reason, path.name)
    if grid and grid not in used:
        note_unused("option", "site_periods", reason)


@listing_unused
@long_run
def inventory(
    path: FilePath,
    *,
    columns: Mapping[str, str | int] | None = None,
    layer: str | None = None,
    zones: Sequence[FilePath] = (),
    site_periods: FilePath | None = None,
    screen: Sequence[float] | None = None,
    rating: bool = True,
    loss: bool = True,
    vulnerability: FilePath | None = None,
    taxonomy_mapping: FilePath | None = None,
    model: Mapping[str, object] | None = None,
    correlation: float | None = None,
    return_periods: Sequence[float] | None = None,
    workers: int | None = None,
) -> Inventory:
    """Which of these buildings first, and what will they lose together?

    Args:
        columns: For a key, the title of its column or its number from 1.
        layer: The name of the layer or sheet with the buildings, in a file that has several.
        zones: Layers of polygons with a zone or a site period.
        site_periods: A Surfer grid.
        screen: α, θ, η and κ of the lower boundary, and then of the upper, in place of ours.
        rating: Whether rows without drawings are also rated on assumed steel.
        vulnerability: An NRML file, with a function for each taxonomy.
        taxonomy_mapping: A table of OpenQuake, with the functions and weights of each taxonomy.
        model: The keys of `[hazard]`, as in a building file.
    """
    wanted = read_keys(
        _Wanted,
        screen=None if screen is None else list(screen),
        correlation=correlation,
        return_periods=None if return_periods is None else list(return_periods),
    )
    hazard = hazard_model(model, HazardModel())
    require_sources(hazard)
    maps = [zones] if isinstance(zones, str | Path) else zones
    regions = {Path(each): read_regions(Path(each)) for each in maps}
    grid = read_grid(Path(site_periods)) if site_periods else None
    entries, origin = read_inventory(Path(path), columns or {}, layer)
    _locate(entries, regions, grid)
    taxonomies = {entry.taxonomy for entry in entries if entry.taxonomy}
    weights = read_taxonomy_mapping(Path(taxonomy_mapping), taxonomies) if taxonomy_mapping else {}
    names = taxonomies - weights.keys() | {name for own in weights.values() for name, _ in own}
    choices = ranking.Choices(
        _screen(wanted.screen) if wanted.screen else None,
        rating,
        loss,
        _functions(Path(vulnerability), names) if vulnerability else {},
        hazard,
        wanted.correlation,
        tuple(wanted.return_periods),
        weights,
    )
    others = (*maps, site_periods, vulnerability, taxonomy_mapping)
    files = (*origin.files, *(str(each) for each in others if each), *hazard.files)
    bind_checkpoint(map(digest_of, files))
    found, work = ranking.evaluate(Path(path).name, entries, choices, from_description, workers)
    for_loss = {
        "vulnerability": vulnerability,
        "taxonomy_mapping": taxonomy_mapping,
        "correlation": correlation,
        "return_periods": return_periods,
        **(model or {}),
    }
    note_idle_columns(origin, entries, choices, work)
    note_idle_options(for_loss, choices, work)
    return replace(found, warnings=(*origin.warnings, *found.warnings), files=files)
