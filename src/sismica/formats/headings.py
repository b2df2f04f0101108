"""The titles of a table's columns, and the units in them or in a row under them."""

import re
from collections.abc import Mapping, Sequence

from sismica.errors import InputError
from sismica.formats.tables import Row
from sismica.formats.text import fold
from sismica.language import Message, msg
from sismica.spelling import word_key
from sismica.units import (
    ACCELERATION,
    ANGLE,
    AREA,
    DISTANCE,
    FORCE,
    LENGTH,
    PERCENT,
    TIME,
    Kind,
    is_number,
    is_unit,
)

Titles = Mapping[str, str]  # each key, and its other titles with "|" between them

LONGITUDE, LATITUDE = "lon|long|lng|longitud", "lat|latitud"
PERIOD = "t|periodo"
# Not an area, since "value_m2" is no value.
SUFFIXES = (ACCELERATION, ANGLE, DISTANCE, FORCE, LENGTH, TIME)

_BRACKETED = re.compile(r"(?:\(([^()=]*)\)|\[([^\[\]=]*)\])$")
_BEFORE_UNIT = re.compile(r"[ _](?:en|in)$|[,;:]$", re.IGNORECASE)  # "Periodo en segundos"
# At the end of a title these are north, moneda nacional and plain words, far more often than units.
_SELDOM_UNITS = ("", "n", "nw", "mn", "m.n.", "pie", "foot", "grado", "degree", "second", "segundo")
_YEARS = ("ano", "anos", "1/ano", "year", "years", "yr", "1/year", "1/yr")


def name_and_unit(title: str, suffixes: Sequence[Kind] = SUFFIXES) -> tuple[str, str]:
    """Any unit may stand in brackets. One of `suffixes` may also end the title: "depth_km"."""
    if match := _BRACKETED.search(title):
        return title[: match.start()].rstrip("_ "), (match[1] or match[2] or "").strip()
    start = max(title.rfind("_"), title.rfind(" ")) + 1
    name, last = title[:start].rstrip("_ "), title[start:]
    if not name or fold(last) in _SELDOM_UNITS or not is_unit(last, *suffixes):
        return title, ""
    return _BEFORE_UNIT.sub("", name) or name, last


def split_title(title: str, suffixes: Sequence[Kind] = SUFFIXES) -> tuple[str, str]:
    """With the name folded for comparing: "Período (s)" gives ("periodo", "s")."""
    name, unit = name_and_unit(title, suffixes)
    return fold(name), unit


def find_columns(row: Row, titles: Titles) -> dict[str, list[int]]:
    places: dict[str, list[int]] = {}
    for index, cell in enumerate(row.cells):
        if cell:
            places.setdefault(word_key(split_title(cell)[0]), []).append(index)
    found = {
        key: sorted(
            i
            for name in set(map(word_key, (key, *others.split("|")))) - {""}
            for i in places.get(name, ())
        )
        for key, others in titles.items()
    }
    return {key: indices for key, indices in found.items() if indices}


def single_columns(found: Mapping[str, Sequence[int]]) -> dict[str, int]:
    if twice := [key for key, indices in found.items() if indices[1:]]:
        raise InputError(msg("Two columns hold {name}. Keep one.", name=twice[0]))
    return {key: indices[0] for key, indices in found.items()}


def column_of(file: object, name: str) -> Message:
    return msg("{file}, column {name}", file=file, name=name)


def bare_unit(cell: str) -> str:
    """Of a cell in a row of units, where a dash stands for none."""
    return cell.strip("()[] -")


def is_units_row(row: Row, *, sole: bool = False) -> bool:
    """If `sole`, its first cell too is a unit or empty, and so it is no named row."""
    bare = [bare_unit(cell) for cell in row.cells]
    units = [is_unit(text, *SUFFIXES, AREA, PERCENT) or fold(text) in _YEARS for text in bare]
    if any(map(is_number, row.cells)) or (sole and bare[0] and not units[0]):
        return False
    return any(units) or not any(bare)


def percentage(values: Sequence[float]) -> float:
    """The size of "%". A workbook keeps a cell shown as 25 % as 0.25, so small ones are unclear."""
    if 0 < max(values, default=0) <= 1:
        raise InputError(
            msg(
                "Under a title in %, {value} may be a share or a percentage. Write shares, as 0.25 "
                "for 25 %, and take the % out of the title.",
                value=f"{max(values):g}",
            )
        )
    return PERCENT.units["%"]
