"""Hazard curves: R-CRISIS's .gra, and OpenQuake's CSV."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from sismica.arrays import Floats
from sismica.errors import InputError, at, located
from sismica.formats.tables import line_of, parse_table
from sismica.formats.text import decode, read_bytes
from sismica.formats.titled import LATITUDE, LONGITUDE, Titled
from sismica.language import msg
from sismica.psha.given import Curve, Station
from sismica.units import ACCELERATION, NUMBER, G, parse_number, require_plausible, unit_size

_PLACE = {"longitude": LONGITUDE, "latitude": LATITUDE, "custom_site_id": ""}


def period_of(measure: str) -> float:
    """Of one of OpenQuake's intensity measures."""
    if measure == "PGA":
        return 0.0
    if not (match := re.fullmatch(r"SA\((\d+\.?\d*)\)", measure)):
        raise InputError(
            msg('The intensity must be PGA or SA(period), not "{name}".', name=measure)
        )
    return float(match[1])


def read_curves(paths: Sequence[Path], units: str | None) -> tuple[Station, ...]:
    """Several files may hold the periods of the same sites."""
    stations: dict[tuple[str, float, float], Station] = {}
    for path in paths:
        content = read_bytes(path)
        text = decode(content, path)
        is_crisis = re.search(r"^\s*Site:", text, re.MULTILINE | re.IGNORECASE)
        for each in _crisis(text, path, units) if is_crisis else _openquake(content, text, path):
            key = each.name, each.longitude, each.latitude
            curves = sorted(
                (*each.curves, *(stations[key].curves if key in stations else ())),
                key=lambda c: c.period,
            )
            if len({curve.period for curve in curves}) < len(curves):
                raise InputError(
                    at(path, msg("Site {site} needs one curve for each period.", site=each.name))
                )
            stations[key] = replace(each, curves=tuple(curves))
    return tuple(stations.values())


def _curve(period: float, levels: Floats, rates: Floats) -> Curve:
    found = Curve(period, levels[rates != 0], rates[rates != 0])
    require_plausible(found.levels[-1], ACCELERATION, 0.005 * G, 50 * G, f"{levels[-1] / G:g} g")
    return found


def _crisis(text: str, path: Path, units: str | None) -> Iterator[Station]:
    if units is None:
        raise InputError(
            at(
                path,
                msg("A .gra file does not state its unit. Give hazard.units: cm/s2, g or m/s2."),
            )
        )
    if (
        measure := re.search(r"Hazard measure:\s*(.*\S)", text)
    ) and "ExceedanceRate" not in measure[1]:
        raise InputError(
            at(path, msg('The curves must be exceedance rates, not "{name}".', name=measure[1]))
        )
    size = unit_size(units, ACCELERATION)
    sites: list[tuple[Station, list[tuple[int, float, list[list[float]]]]]] = []
    for number, line in enumerate(text.split("\n"), 1):
        with located(line_of(path, number)):
            if site := re.match(
                rf"\s*site:\s*({NUMBER})\s+({NUMBER})\s*(\S*)", line, re.IGNORECASE
            ):
                sites.append(
                    (
                        Station(
                            site[3] or str(len(sites) + 1),
                            parse_number(site[1]),
                            parse_number(site[2]),
                            (),
                        ),
                        [],
                    )
                )
            elif not (sites and line.strip()) or line.split()[0].lower() == "level":
                continue
            elif block := re.match(
                rf"\s*intensity\s+\d+\s+T\s*=\s*({NUMBER})", line, re.IGNORECASE
            ):
                sites[-1][1].append((number, parse_number(block[1]), []))
            elif sites[-1][1] and len(fields := line.split()) > 1:
                # As rates, every further time frame repeats the first.
                sites[-1][1][-1][2].append([parse_number(field) for field in fields[:2]])
            else:
                raise InputError(msg("Expected a site, an intensity, or a level and its rate."))
    if not sites:
        raise InputError(at(path, msg("Expected a site, an intensity, or a level and its rate.")))
    for station, blocks in sites:
        curves = []
        for number, period, pairs in blocks:
            with located(line_of(path, number)):
                levels, rates = np.reshape(pairs, (-1, 2)).T
                if rates.any():  # a site off its model has none
                    curves.append(_curve(period, size * levels, rates))
        yield replace(station, curves=tuple(curves))


def _openquake(content: bytes, text: str, path: Path) -> Iterator[Station]:
    years, measure = (
        re.search(r"investigation_time=(\d+\.?\d*)", text),
        re.search(r"imt='([^']*)'", text),
    )
    if not (years and measure and float(years[1])):
        raise InputError(
            at(
                path,
                msg(
                    "This is neither a .gra file nor a CSV of OpenQuake, whose first line has "
                    "investigation_time and imt."
                ),
            )
        )
    raw = parse_table(content, path)
    keys = [
        cell for row in raw.rows[:30] for cell in row.cells if re.fullmatch(rf"poe-{NUMBER}", cell)
    ]
    table = Titled(
        raw, _PLACE | dict.fromkeys(keys, ""), ("longitude", "latitude", *(keys or ["poe-0.1"]))
    )
    levels, chances = (
        G * np.array([parse_number(key[4:]) for key in keys]),
        np.column_stack([table.numbers(key, 0, 1) for key in keys]),
    )
    places = zip(
        table.texts("custom_site_id"),
        *(table.numbers(key, -180, 180).tolist() for key in ("longitude", "latitude")),
        strict=True,
    )
    for count, (row, (name, longitude, latitude), own) in enumerate(
        zip(table.rows, places, chances, strict=True), 1
    ):
        with located(raw.place(row)):
            curve = _curve(
                period_of(measure[1]), levels[own < 1], -np.log1p(-own[own < 1]) / float(years[1])
            )
        yield Station(name or str(count), longitude, latitude, (curve,))
