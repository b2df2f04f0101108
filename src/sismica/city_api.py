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
from sismica.city.portfolio import require_sources
from sismica.city.results import Inventory
from sismica.city.screen import Boundary, Screen
from sismica.city.sites import locate
from sismica.errors import InputError, located
from sismica.formats.building_file.hazard import hazard_model
from sismica.formats.building_file.keys import Keys, read_keys
from sismica.formats.building_file.risk import ReturnPeriods
from sismica.formats.building_file.values import number
from sismica.formats.inventory.maps import read_grid, read_regions
from sismica.formats.inventory.reader import from_description, read_inventory
from sismica.formats.text import digest_of
from sismica.formats.vulnerability import from_nrml, nrml_functions
from sismica.language import msg
from sismica.psha.site import HazardModel
from sismica.unused import listing_unused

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


def _functions(path: Path, used: set[str | None]) -> dict[str, LossTable]:
    listed = nrml_functions(path)
    if not used & listed.keys():
        raise InputError(msg("No row's taxonomy names a function of {file}.", file=path))
    with located(path):
        return {name: from_nrml(each) for name, each in listed.items() if name in used}


@listing_unused
@long_run
def inventory(
    path: FilePath,
    *,
    columns: Mapping[str, str | int] | None = None,
    zones: Sequence[FilePath] = (),
    site_periods: FilePath | None = None,
    screen: Sequence[float] | None = None,
    rating: bool = True,
    loss: bool = True,
    vulnerability: FilePath | None = None,
    model: Mapping[str, object] | None = None,
    correlation: float | None = None,
    return_periods: Sequence[float] | None = None,
    workers: int | None = None,
) -> Inventory:
    """Which of these buildings first, and what will they lose together?

    Args:
        columns: For a key, the title of its column or its number from 1.
        zones: Layers of polygons with a zone or a site period.
        site_periods: A Surfer grid.
        screen: α, θ, η and κ of the lower boundary, and then of the upper, in place of ours.
        rating: Whether rows without drawings are also rated on assumed steel.
        vulnerability: An NRML file, with a function for each taxonomy.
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
    layers = [zones] if isinstance(zones, str | Path) else zones
    regions = [region for each in layers for region in read_regions(Path(each))]
    grid = read_grid(Path(site_periods)) if site_periods else None
    entries, files = read_inventory(Path(path), columns or {})
    locate(entries, regions, grid)
    choices = ranking.Choices(
        _screen(wanted.screen) if wanted.screen else None,
        rating,
        loss,
        _functions(Path(vulnerability), {e.taxonomy for e in entries}) if vulnerability else {},
        hazard,
        wanted.correlation,
        tuple(wanted.return_periods),
    )
    files += (*(str(e) for e in (*layers, site_periods, vulnerability) if e), *hazard.files)
    bind_checkpoint(map(digest_of, files))
    found = ranking.evaluate(Path(path).name, entries, choices, from_description, workers)
    tables = choices.functions.values() if found.portfolio else ()
    doubts = dict.fromkeys(warning for table in tables for warning in table.warnings)
    return replace(found, warnings=(*found.warnings, *doubts), files=files)
