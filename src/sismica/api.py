"""The public functions. Numbers are in SI units."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import get_args

from sismica import assessment
from sismica.arguments import (
    FilePath,
    display_for,
    one_of,
    require_buildings,
    require_result,
)
from sismica.building.model import Building
from sismica.building.settings import Profile
from sismica.codes.editions import EDITIONS
from sismica.codes.ntc2017 import Ntc2020
from sismica.codes.tabulation import Spectra, tabulate
from sismica.formats import results
from sismica.formats.building_file.idle_spectrum_options import note_idle_options
from sismica.formats.building_file.keys import read_keys, with_unit
from sismica.formats.building_file.reader import read_building
from sismica.formats.building_file.spectrum_options import SpectrumOptions, chosen_codes
from sismica.formats.output import NO_COVER, WITH_A_COVER
from sismica.key_use import assessed_with_unused_keys, with_unused_keys
from sismica.language import Language
from sismica.methods.masonry.verdict import MasonryEvaluation
from sismica.methods.soft_storey.verdict import SoftStorey
from sismica.modelling import description
from sismica.report import files
from sismica.report.summaries import Result
from sismica.units import UnitSystem
from sismica.unused import announcing_unused, listing_unused, note_unused


def load(path: FilePath, *, profile: Profile | None = None) -> Building:
    """Read and validate a building file. `profile` replaces its soft-storey profile."""
    building = read_building(Path(path))
    if profile is None:
        return building
    profile = one_of("profile", profile, get_args(Profile))
    return replace(building, soft_storey=replace(building.soft_storey, profile=profile))


@listing_unused
def check(building: Building) -> description.Description:
    """Its size, its weights and its periods. It needs no spectrum."""
    require_buildings(building)
    return with_unused_keys(description.check(building), building)


@listing_unused
def assess(building: Building) -> assessment.Assessment:
    """Run every method that applies to the building."""
    require_buildings(building)
    return assessed_with_unused_keys(assessment.assess(building), building)


@listing_unused
def soft_storey(building: Building) -> SoftStorey:
    """Is the ground storey weak, and how high is the collapse potential?"""
    require_buildings(building)
    return with_unused_keys(assessment.soft_storey(building), building)


@listing_unused
def masonry(building: Building) -> MasonryEvaluation:
    """Is this building of bearing masonry adequate, by each method?"""
    require_buildings(building)
    return with_unused_keys(assessment.masonry(building), building)


def save(
    result: Result,
    path: FilePath,
    *,
    lang: Language = "es",
    display_units: UnitSystem = "mks",
    project: str = "",
    author: str = "",
) -> None:
    """Write a result in the format that the extension of `path` names.

    `project` and `author` go on the cover of a PDF or a Word document.
    """
    require_result(result)
    files.write(result, Path(path), display_for(lang, display_units), project, author)
    with announcing_unused():
        for name, text in (("project", project), ("author", author)):
            if text and Path(path).suffix.lower() not in WITH_A_COVER:
                note_unused("option", name, NO_COVER)


def to_dict(result: Result, *, lang: Language = "es") -> dict[str, object]:
    """What `--json` prints."""
    require_result(result)
    return results.to_dict(result, display_for(lang).lang)


@listing_unused
def spectrum(
    *codes: str,
    source: Building | FilePath | None = None,
    column: str | None = None,
    units: str | None = None,
    zone: str | None = None,
    site_period: float | str | None = None,
    a0: float | str | None = None,
    c: float | str | None = None,
    ta: float | str | None = None,
    tb: float | str | None = None,
    k: float | None = None,
    r: float | None = None,
    damping: float | None = None,
    performance: str | None = None,
    a0r: float | str | None = None,
    cr: float | str | None = None,
    soil: str | None = None,
    tc: float | str | None = None,
    r0: float | None = None,
    redundancy: float | None = None,
    q: float | None = None,
    k1: float | None = None,
    overstrength: float | None = None,
    irregularity: float | None = None,
    group: str | None = None,
    periods: Sequence[float | str] | None = None,
) -> Spectra:
    """Tabulate the editions `codes`, or all those that the data allow.

    `source` is a building, its file, or a table of periods and ordinates. A quantity is a
    number in SI units or text with its unit, such as "0.25 g". Parameters and tables apply to
    the editions since 2017 if any is named, and otherwise to the first; beside a0r, cr, soil or
    tc they apply to the CFE manual.
    """

    def given(**values: object) -> dict[str, object]:
        return {key: value for key, value in values.items() if value is not None}

    building, table = None, None
    if isinstance(source, Building):
        building = source
    elif source is not None and Path(source).suffix.lower() == ".toml":
        building = load(source)
    elif source is not None:
        table = str(source)
    typed = given(
        file=table, column=column, units=units, k=k, r=r, damping=damping, performance=performance
    )
    typed |= given(
        a0=with_unit(a0, "m/s2"),
        c=with_unit(c, "m/s2"),
        Ta=with_unit(ta, "s"),
        Tb=with_unit(tb, "s"),
    )
    of_cfe = given(
        a0r=with_unit(a0r, "m/s2"), cr=with_unit(cr, "m/s2"), soil=soil, Tc=with_unit(tc, "s")
    )
    typed |= of_cfe
    later = [name for name, code in EDITIONS.items() if name in codes and issubclass(code, Ntc2020)]
    if of_cfe:
        later = ["cfe-2015"]
    options = read_keys(
        SpectrumOptions,
        codes=list(codes),
        site=given(zone=zone, period=with_unit(site_period, "s")),
        system=given(
            Q=q, k1=k1, R=overstrength, R0=r0, redundancy=redundancy, irregularity=irregularity
        ),
        spectrum={"code": (*later, *codes, "ntc-2020")[0], **typed} if typed else None,
        group=group,
        periods=None if periods is None else [with_unit(period, "s") for period in periods],
    )
    inputs = building.files if building else (table,) if table else ()
    chosen = chosen_codes(options, building)
    found = tabulate(chosen, options.periods)
    tables = (code.spectrum.table for code, _ in chosen)
    doubts = dict.fromkeys(each for read in tables if read for each in read.warnings)
    found = replace(found, warnings=(*doubts, *found.warnings))
    note_idle_options(options, building, found)
    return with_unused_keys(replace(found, files=inputs), building)
