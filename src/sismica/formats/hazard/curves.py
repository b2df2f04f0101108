"""Hazard curves: R-CRISIS's .gra, and OpenQuake's CSV."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from sismica.arrays import Floats
from sismica.errors import InputError, at, located
from sismica.formats.headings import LATITUDE, LONGITUDE
from sismica.formats.limits import TABLE
from sismica.formats.nrml import period_of
from sismica.formats.tables import MOST_TITLE_ROWS, Table, parse_table
from sismica.formats.text import decode, line_of, lines_of, read_bytes
from sismica.formats.titled import Titled
from sismica.formats.workbook import is_workbook
from sismica.language import msg
from sismica.psha.given import Curve, Station
from sismica.units import (
    ACCELERATION,
    NUMBER,
    RATIO,
    G,
    parse_number,
    require_plausible,
    unit_size,
)

_PLACE = {"longitude": LONGITUDE, "latitude": LATITUDE, "custom_site_id": ""}
_DECIMAL = r"\d+(?:[.,]\d+)?(?:e[-+]?\d+)?"
_SITE = re.compile(rf"site:\s*({NUMBER})\s+({NUMBER})(?!\S)\s*(\S*)", re.IGNORECASE)
_INTENSITY = re.compile(rf"intensity\s+\d+\s+T\s*=\s*({NUMBER})(?!\S)", re.IGNORECASE)

_Block = tuple[int, float, list[float]]  # its line, its period, and each level and its rate


def read_curves(paths: Sequence[Path], units: str | None) -> tuple[Station, ...]:
    """Several files may hold the periods of the same sites."""
    found: dict[tuple[str, float, float], dict[float, Curve]] = {}
    for path in paths:
        for each in _stations(path, units):
            curves = found.setdefault((each.name, each.longitude, each.latitude), {})
            for curve in each.curves:
                if curves.setdefault(curve.period, curve) is not curve:
                    problem = msg("Site {site} needs one curve for each period.", site=each.name)
                    raise InputError(at(path, problem))
    return tuple(
        Station(*site, tuple(curves[period] for period in sorted(curves)))
        for site, curves in found.items()
    )


def _stations(path: Path, units: str | None) -> Iterator[Station]:
    content = read_bytes(path)
    text = "" if is_workbook(content) else decode(content, path)
    if re.search(r"^[^\S\n]*Site:", text, re.MULTILINE | re.IGNORECASE):
        return _crisis(text, path, units)
    return _openquake(parse_table(content, path))


def _curves(period: float, levels: Floats, rates: Floats) -> tuple[Curve, ...]:
    """It ends at its last rate above zero. A site off its model has none."""
    if not (end := len(np.trim_zeros(rates, "b"))):
        return ()
    highest = float(levels[end - 1])
    require_plausible(highest, ACCELERATION, 0.005 * G, 50 * G, f"{highest / G:g} g")
    return (Curve(period, levels[:end], rates[:end]),)


def _printed(text: str, low: float, high: float) -> float:
    """R-CRISIS prints the decimal mark of its computer, and no separator of thousands."""
    return require_plausible(parse_number(text.replace(",", ".")), RATIO, low, high, text)


def _crisis(text: str, path: Path, units: str | None) -> Iterator[Station]:
    with located(path):
        if units is None:
            raise InputError(
                msg("A .gra file does not state its unit. Give hazard.units: cm/s2, g or m/s2.")
            )
        measure = re.search(r"Hazard measure:(.*)", text, re.IGNORECASE)
        if measure and "exceedancerate" not in measure[1].lower():
            raise InputError(
                msg('The curves must be exceedance rates, not "{name}".', name=measure[1].strip())
            )
        size = unit_size(units, ACCELERATION)
    for station, blocks in _sites(lines_of(text, path, TABLE.lines), path):
        curves: list[Curve] = []
        for number, period, pairs in blocks:
            with located(line_of(path, number)):
                levels, rates = np.reshape(pairs, (-1, 2)).T
                curves += _curves(period, size * levels, rates)
        yield replace(station, curves=tuple(curves))


def _sites(lines: Sequence[str], path: Path) -> list[tuple[Station, list[_Block]]]:
    sites: list[tuple[Station, list[_Block]]] = []
    number = 0
    try:
        for number, line in enumerate(map(str.strip, lines), 1):
            fields = line.lower().split()
            if site := _SITE.match(line):
                place = _printed(site[1], -180, 180), _printed(site[2], -90, 90)
                sites.append((Station(site[3] or str(len(sites) + 1), *place, ()), []))
            elif not fields or fields[0] == "level" or not (sites or fields[0].startswith("site:")):
                continue
            elif sites and (block := _INTENSITY.match(line)):
                sites[-1][1].append((number, _printed(block[1], 0, 20), []))
            elif sites and sites[-1][1] and fields[1:]:
                # As rates, every further time frame repeats the first.
                sites[-1][1][-1][2].extend(_printed(field, 0, 1e9) for field in fields[:2])
            else:
                raise InputError(msg("Expected a site, an intensity, or a level and its rate."))
    except InputError as error:
        raise InputError(at(line_of(path, number), error.problems[0])) from None
    return sites


def _run(table: Table) -> tuple[float, float]:
    """The years and the period, which stand in the first line."""
    rows = (*table.comments[:MOST_TITLE_ROWS], *table.rows[:MOST_TITLE_ROWS])
    text = " ".join(",".join(row.cells) for row in rows)
    years = re.search(rf"investigation.?time ?= ?({_DECIMAL})", text, re.IGNORECASE)
    measure = re.search(r"""\bimt ?= ?['"]*([^'", ]*)""", text, re.IGNORECASE)
    if not (years and measure):
        raise InputError(
            msg(
                "This is neither a .gra file nor a CSV of OpenQuake, whose first line has "
                "investigation_time and imt."
            )
        )
    time = require_plausible(parse_number(years[1]), RATIO, 1e-3, 1e7, years[0])
    return time, period_of(measure[1])


def _openquake(raw: Table) -> Iterator[Station]:
    with located(raw.name):
        years, period = _run(raw)
    table = Titled(raw, _PLACE, ("longitude", "latitude"))
    if not (series := table.series(rf"poe[- ]({_DECIMAL})")):
        problem = msg("The table needs a row of titles with {names}.", names=("poe-0.1",))
        raise InputError(at(raw.name, problem))
    levels = np.array([G * level for level, _ in series])
    chances = np.column_stack([table.numbers(key, 0, 1) for _, key in series])
    places = zip(
        table.texts("custom_site_id"),
        table.numbers("longitude", -180, 180).tolist(),
        table.numbers("latitude", -90, 90).tolist(),
        strict=True,
    )
    for count, (row, (name, longitude, latitude), own) in enumerate(
        zip(table.rows, places, chances, strict=True), 1
    ):
        with located(raw.place(row)):
            # A level that is certain to be passed has no rate. Such levels are the lowest.
            start = int((own < 1).argmax())
            if (own[start:] >= 1).any():
                raise InputError(msg("The probabilities must fall as the levels rise."))
            curves = _curves(period, levels[start:], -np.log1p(-own[start:]) / years)
        yield Station(name or str(count), longitude, latitude, curves)
