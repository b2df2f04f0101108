"""What an inventory's cells may hold, and how each is read."""

import re
from collections.abc import Callable
from functools import lru_cache, partial
from typing import get_args

from sismica.building.settings import Zone
from sismica.errors import InputError
from sismica.formats.tables import Table
from sismica.formats.text import answer, fold
from sismica.language import msg
from sismica.spelling import word_key
from sismica.units import (
    LENGTH,
    RATIO,
    TIME,
    Kind,
    is_number,
    parse_quantity,
    require_plausible,
    unit_size,
)

Reader = Callable[[str], object]

SITE_PERIODS = (0.05, 6.0)
LONGITUDES, LATITUDES = (-119.0, -86.0), (14.0, 33.0)  # Mexico's
RANGES: dict[str, tuple[Kind, float, float]] = {
    "longitude": (RATIO, *LONGITUDES),
    "latitude": (RATIO, *LATITUDES),
    "year": (RATIO, 1500, 2100),
    "storeys": (RATIO, 1, 80),
    "bays": (RATIO, 1, 30),
    "bays_y": (RATIO, 1, 30),
    "bay": (LENGTH, 2, 15),
    "column": (LENGTH, 0.15, 2.5),
    "ground_height": (LENGTH, 2, 10),
    "storey_height": (LENGTH, 2, 8),
    "value": (RATIO, 0, 1e15),
    "number": (RATIO, 0, 1e8),
    "area": (RATIO, 0, 1e10),
    "site_period": (TIME, *SITE_PERIODS),
}
BLANK = {"", "-", "--", "\N{EM DASH}", "null", "<null>"}
UNKNOWN = BLANK | {"?", "na", "n/a", "n.a.", "nd", "n/d", "n.d.", "s/d", "sin dato", "sin datos"}

_WHOLE = ("year", "storeys", "bays", "bays_y")
_SCALED = re.compile(
    r"\b(mil|miles|mill\w*|md[pd]|thousands?|k|[km] ?(mxn|usd)|1?000s?|1e\d|10\^\d|m\^?2)\b"
    r"|^mm?\$?$"
)
_ZONES: dict[str, Zone] = {zone.lower(): zone for zone in get_args(Zone)}
# A bare 1, 2 or 3 is left out: it may number a district as well as a soil.
_ZONES |= {f"3{name[3:]}": zone for name, zone in _ZONES.items() if name[3:]}
_SOILS: dict[str, Zone] = {"lomas": "I", "transicion": "II", "lago": "III", "lacustre": "III"}
_SOILS |= {"hill": "I", "hills": "I", "transition": "II", "lake": "III"}
_COUNTED = re.compile(
    r"(\d+) ?(?:niveles|nivel|niv\.?|pisos?|plantas|stor\w+|floors?|crujias?|bays?)"
)
_ABOVE_GROUND = re.compile(r"(?:pb|planta baja|g|gf) ?(?:\+|y|mas) ?(\d{1,2})(?: niveles| pisos)?")
_DATE = re.compile(r"(\d{4})[-/]\d\d?[-/]\d\d?(?:[ t][\d:.+z-]+)?|\d\d?[-/]\d\d?[-/](\d{4})")
_SIDES = re.compile(r"([\d.,]+) ?([a-z]*) ?(?:x|\*|por) ?([\d.,]+) ?([a-z.]*)")
_SEXAGESIMAL = re.compile(
    r"([-nwo]?) ?(\d{1,3}(?:\.\d+)?) ?[°o]? ?(?:(?<![\d])([0-5]?\d(?:\.\d+)?) ?['′’] ?)?"
    r"""(?:(?<![\d])([0-5]?\d(?:\.\d+)?) ?(?:["”]|['′’]{2}) ?)?([nwo]?)"""
)
_PLACE = re.compile(r"[(\[]? ?(-?\d+\.\d+)(?: ?[,;] ?| )(-?\d+\.\d+) ?[)\]]?")


def zone_of(text: str) -> Zone:
    """Read a zone by its numeral, by the name of its soil, or by both."""
    words = re.sub(r"\bzon[ae]|\bdel?\b|\bbed\b", " ", fold(text))
    soils = {_SOILS[word] for word in re.findall(r"[a-z]+", words) if word in _SOILS}
    numeral = word_key(re.sub(rf"\b(?:{'|'.join(_SOILS)})\b|[-()]", " ", words))
    zone = _ZONES.get(numeral) if numeral else next(iter(soils), None)
    if zone and "?" not in text and soils <= {zone.rstrip("abcd")}:
        return zone
    mend = msg("Use one of: {names}.", names=get_args(Zone))
    raise InputError(msg('"{text}" is not allowed here. {mend}', text=text, mend=mend))


def require_whole_amounts(unit: str) -> None:
    """And not thousands, millions, or a price for each square metre."""
    if _SCALED.search(fold(unit)):
        raise InputError(msg('Give whole amounts, and not "{unit}".', unit=unit))


def reader_of(table: Table, key: str, unit: str) -> Reader:
    """Return what reads the cells of a key's column, whose title states `unit` or nothing."""
    special: dict[str, Reader] = {"soft": _soft, "zone": zone_of}
    if key == "footprint":
        return _shape
    if key not in RANGES:
        return lru_cache(maxsize=256)(special[key]) if key in special else str
    kind = RANGES[key][0]
    if kind is RATIO and key != "area":
        require_whole_amounts(unit)
    size = None if kind is RATIO else unit_size(unit, kind) if unit else (kind is TIME) or None
    return lru_cache(maxsize=4096)(partial(_number, table, key, size))


def _soft(text: str) -> bool:
    """A yes stays one whatever follows it. "No se sabe" is not a no."""
    return bool(re.match(r"(?:si|yes) ?[,(:;-]", fold(text))) or answer(text)


def _shape(text: str) -> str:
    """In Mexico the negative one of two coordinates is the longitude, whichever comes first."""
    if place := _PLACE.fullmatch(text):
        return "POINT ({} {})".format(*sorted(map(float, place.groups())))
    return text


def _number(table: Table, key: str, size: float | None, text: str) -> float:
    kind, low, high = RANGES[key]
    if (value := _worded(table, key, size, text)) is None:
        value = _measured(table, kind, size, text, max(abs(low), abs(high)))
    if not low <= value <= high:
        require_plausible(value, kind, low, high, text)
    if key in _WHOLE and not value.is_integer():
        raise InputError(msg('"{text}" must be a whole number in its usual range.', text=text))
    return int(value) if key in _WHOLE else value


def _measured(table: Table, kind: Kind, size: float | None, text: str, most: float) -> float:
    if kind is not RATIO and not (size and is_number(text)):
        return parse_quantity(text, kind)
    return (size or 1) * table.number(text, most / (size or 1))


def _worded(table: Table, key: str, size: float | None, text: str) -> float | None:
    """Read the ways in which surveyors write a number with more than its digits."""
    if key == "year" and re.fullmatch(r"[12][,.]\d{3}", text):
        return float(text[0] + text[2:])
    if is_number(text):
        return None
    plain = fold(text)
    if key in ("longitude", "latitude") and (angle := _SEXAGESIMAL.fullmatch(plain)):
        before, *parts, after = angle.groups("")
        degrees = sum(float(part or 0) / 60**order for order, part in enumerate(parts))
        return -degrees if {before, after} & {"-", "w", "o"} else degrees
    if key == "year" and (date := _DATE.fullmatch(plain)):
        # A spreadsheet that shows a year as a date puts it in 1904 or 1905.
        return year if (year := float(date[1] or date[2])) > 1905 else None
    if key == "storeys" and (above := _ABOVE_GROUND.fullmatch(plain)):
        return float(above[1]) + 1
    if key in ("storeys", "bays", "bays_y") and (counted := _COUNTED.fullmatch(plain)):
        return float(counted[1])
    if key == "column" and (sides := _SIDES.fullmatch(plain)):
        first, own_unit, second, unit = sides.groups()
        typed = f"{first} {own_unit or unit}", f"{second} {unit or own_unit}"
        return min(_measured(table, LENGTH, size, side.strip(), RANGES[key][2]) for side in typed)
    return None
