"""The hazard curves of R-CRISIS, in its .gra files."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from sismica.errors import InputError, at, located
from sismica.formats.hazard.site_curves import Place, Places, SiteCurve, curve_of_rates
from sismica.formats.limits import TABLE
from sismica.formats.preamble import stated_unit
from sismica.formats.text import line_of, lines_of
from sismica.language import msg
from sismica.spelling import word_key
from sismica.units import ACCELERATION, NUMBER, RATIO, agreed_size, parse_number, require_plausible

_START = re.compile(r"^[^\S\n]*Site:", re.MULTILINE | re.IGNORECASE)
_SITE = re.compile(rf"site:\s*({NUMBER})\s+({NUMBER})(?!\S)\s*(.*)", re.IGNORECASE)
_INTENSITY = re.compile(rf"intensity\s+\d+\s+T\s*=\s*({NUMBER})(?!\S)", re.IGNORECASE)
_TITLES = re.compile(r"^[^\S\n]*(?:level|intensity)\b.*", re.MULTILINE | re.IGNORECASE)

_Block = tuple[int, float, list[float]]  # its line, its period, and each level and its rate


def is_gra(text: str) -> bool:
    return bool(_START.search(text))


def _printed(text: str, low: float, high: float) -> float:
    """R-CRISIS prints the decimal mark of its computer, and no separator of thousands."""
    return require_plausible(parse_number(text.replace(",", ".")), RATIO, low, high, text)


def read_gra(text: str, path: Path, units: str | None) -> Iterator[SiteCurve]:
    with located(path):
        heading = [*_START.split(text, 1)[0].split("\n")[:100], *set(_TITLES.findall(text))]
        size = agreed_size(stated_unit(heading, ACCELERATION), units, ACCELERATION)
        if size is None:
            raise InputError(
                msg("A .gra file does not state its unit. Give hazard.units: cm/s2, g or m/s2.")
            )
        measure = re.search(r"Hazard measure:(.*)", text, re.IGNORECASE)
        if measure and "exceedancerate" not in word_key(measure[1]):
            raise InputError(
                msg('The curves must be exceedance rates, not "{name}".', name=measure[1].strip())
            )
    for place, blocks in _sites(lines_of(text, path, TABLE.lines), path):
        for number, period, pairs in blocks:
            with located(line_of(path, number)):
                levels, rates = np.reshape(pairs, (-1, 2)).T
                curve = curve_of_rates(period, size * levels, rates)
            yield SiteCurve(place, period, curve)


def _name(text: str) -> str:
    """A site's name comes before its description, which by default repeats it."""
    words = re.split(r"\s{2,}|\t", text)[0].split()
    half = words[: len(words) // 2]
    return " ".join(half if words == half * 2 else words)


def _sites(lines: Sequence[str], path: Path) -> list[tuple[Place, list[_Block]]]:
    sites: list[tuple[Place, list[_Block]]] = []
    number, places = 0, Places()
    try:
        for number, line in enumerate(map(str.strip, lines), 1):
            fields = line.lower().split()
            if site := _SITE.match(line):
                place = _printed(site[1], -180, 180), _printed(site[2], -90, 90)
                sites.append((places.next(_name(site[3]), *place), []))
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
