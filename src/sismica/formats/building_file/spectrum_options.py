"""A spectrum described by options and not by a building file, under the same keys."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

from pydantic import Field

from sismica.building.model import Building
from sismica.building.settings import Edition, Group, Site, SiteSpectrum
from sismica.codes.edition import Behaviour, SeismicCode
from sismica.codes.editions import EDITIONS, code_at
from sismica.codes.ntc2017 import Ntc2020
from sismica.errors import InputError
from sismica.formats.building_file.keys import Keys
from sismica.formats.building_file.settings import SiteKeys, SpectrumKeys, SystemKeys
from sismica.formats.building_file.values import quantity
from sismica.language import msg
from sismica.modelling.behaviour import behaviour_of
from sismica.units import TIME


class SpectrumOptions(Keys):
    codes: list[Edition] = Field(default_factory=list)
    site: SiteKeys = SiteKeys()
    system: SystemKeys = SystemKeys()
    spectrum: SpectrumKeys | None = None
    group: Group | None = None
    periods: (
        Annotated[
            list[Annotated[float, quantity(TIME, 0, 20)]], Field(min_length=1, max_length=10_000)
        ]
        | None
    ) = None


def chosen_codes(
    options: SpectrumOptions, building: Building | None
) -> list[tuple[SeismicCode, Behaviour]]:
    """Those named; or else the one that typed values imply, or all that the site allows."""
    site = replace(building.site if building else Site(), **options.site.given())
    typed = site.spectrum
    if options.spectrum and typed and not options.spectrum.given().keys() & {"file", "c", "a0r"}:
        # An option such as the damping changes the building's spectrum, and keeps the rest.
        typed = replace(typed, **options.spectrum.given("code", "column", "units"))
    elif options.spectrum:
        typed = options.spectrum.build(Path())
    if options.codes:
        codes = [code_at(site, _for_edition(name, typed)) for name in options.codes]
    elif options.spectrum and typed:
        codes = [code_at(site, typed)]
    else:
        codes = _possible(site, typed)
    return [(code, _behaviour(code, options, building)) for code in codes]


def _from_sasid(name: Edition) -> bool:
    return issubclass(EDITIONS[name], Ntc2020)


def _for_edition(name: Edition, typed: SiteSpectrum | None) -> SiteSpectrum:
    """In a comparison, SASID's values are for 2017 and later; the older editions have their own."""
    if typed is None:
        return SiteSpectrum(name)
    if name == typed.code or (_from_sasid(name) and _from_sasid(typed.code)):
        return replace(typed, code=name)
    return SiteSpectrum(name)


def _possible(site: Site, typed: SiteSpectrum | None) -> list[SeismicCode]:
    codes = []
    for name in EDITIONS:
        try:
            codes.append(code_at(site, _for_edition(name, typed)))
        except InputError:
            continue
    if not codes:
        raise InputError(
            msg(
                "Give a zone, a site period, a table, or a0, c, Ta, Tb and k. For example: "
                "--zone IIIb."
            )
        )
    return codes


def _behaviour(code: SeismicCode, options: SpectrumOptions, building: Building | None) -> Behaviour:
    base = behaviour_of(building, code, 0) if building else Behaviour(q=2.0)
    typed = replace(base.typed, **{name: both.x for name, both in options.system.given().items()})
    return replace(
        base,
        q=typed.q or base.q,
        irregularity=typed.irregularity or 1.0,
        group=options.group or base.group,
        typed=typed,
    )
