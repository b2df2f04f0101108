"""Hazard curves from one file or several, each in whichever format its content shows."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from sismica.errors import InputError, at, located
from sismica.formats.hazard.crisis import is_gra, read_gra
from sismica.formats.hazard.openquake_csv import read_csv_curves
from sismica.formats.hazard.openquake_xml import read_xml_curves
from sismica.formats.hazard.site_curves import Place, SiteCurve
from sismica.formats.nrml import is_xml
from sismica.formats.tables import parse_table
from sismica.formats.text import decode, read_bytes
from sismica.formats.workbook import is_workbook
from sismica.language import msg
from sismica.psha.given import Station
from sismica.units import ACCELERATION, agreed_size
from sismica.unused import note_unused

_HDF5 = b"\x89HDF"


def read_curves(paths: Sequence[Path], units: str | None) -> tuple[Station, ...]:
    """Several files may hold the periods of the same sites. Unnamed sites are numbered from 1."""
    found: dict[Place, dict[float, SiteCurve]] = {}
    takes_units = False
    for path in paths:
        curves, is_crisis = _site_curves(path, units)
        takes_units |= is_crisis
        for each in curves:
            if found.setdefault(each.place, {}).setdefault(each.period, each) is not each:
                problem = msg(
                    "Site {site} has two curves at {period} s. Give one for each period, such as "
                    "the mean.",
                    site=each.place.name or list(found).index(each.place) + 1,
                    period=each.period,
                )
                raise InputError(at(path, problem))
    if paths and not found:
        raise InputError(at(paths[0], msg("The file has no site with a hazard curve.")))
    if paths and units and not takes_units:
        with located(paths[0]):
            agreed_size("g", units, ACCELERATION)
        note_unused("option", "curve_units", msg("The curves of OpenQuake are always in g."))
    return tuple(_station(count, *each) for count, each in enumerate(found.items(), 1))


def _station(count: int, place: Place, by_period: dict[float, SiteCurve]) -> Station:
    listed = [by_period[period] for period in sorted(by_period)]
    return Station(
        place.name or str(count),
        place.longitude,
        place.latitude,
        tuple(each.curve for each in listed if each.curve),
        tuple(each.period for each in listed if not each.curve),
        tuple(dict.fromkeys(warning for each in listed for warning in each.warnings)),
    )


def _site_curves(path: Path, units: str | None) -> tuple[Iterable[SiteCurve], bool]:
    """With whether the file is of R-CRISIS, the one format whose unit is not fixed."""
    content = read_bytes(path)
    if content.startswith(_HDF5):
        problem = msg("This is an HDF5 file, which is not read. Export its hazard curves as CSV.")
        raise InputError(at(path, problem))
    if is_xml(content):
        return read_xml_curves(path), False
    if not is_workbook(content) and is_gra(text := decode(content, path)):
        return read_gra(text, path, units), True
    return read_csv_curves(parse_table(content, path)), False
