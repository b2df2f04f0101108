"""The columns of an inventory: how each is found, and what its cells may hold."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import get_args

from sismica.building.settings import Zone
from sismica.errors import InputError, at, located, suggestion
from sismica.formats.headings import (
    LATITUDE,
    LONGITUDE,
    Titles,
    bare_unit,
    column_of,
    find_columns,
    is_units_row,
    single_columns,
    split_title,
)
from sismica.formats.tables import EMPTY, MOST_TITLE_ROWS, NO_ROW, Row, Table
from sismica.formats.text import answer, fold
from sismica.language import msg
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

TITLES = {
    "id": "clave|identificador|asset id",
    "longitude": LONGITUDE,
    "latitude": LATITUDE,
    "footprint": "huella|geometry|geometria|wkt|geo shape",
    "year": "ano|anio|year built|ano de construccion",
    "storeys": "stories|floors|niveles|pisos",
    "bays": "bays x|crujias|crujias x",
    "bays_y": "crujias y",
    "bay": "claro",
    "column": "columna",
    "ground_height": "altura pb|altura de planta baja",
    "storey_height": "story height|altura de entrepiso|entrepiso",
    "soft": "soft storey|soft story|planta baja debil|pb debil|piso debil",
    "structure": "estructura",
    "value": "valor|structural",
    "number": "cantidad",
    "taxonomy": "taxonomia",
    "zone": "zona",
    "site_period": "ts|periodo del sitio",
    "file": "archivo",
}
SITE_PERIODS = (0.05, 6.0)
LONGITUDES, LATITUDES = (-119.0, -86.0), (14.0, 33.0)  # Mexico's
_RANGES: dict[str, tuple[Kind, float, float]] = {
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
_WHOLE = ("year", "storeys", "bays", "bays_y")
_FRAMES = re.compile(r"(concrete )?frames?|marcos?( de concreto)?|concrete|concreto")
_SCALED = re.compile(
    r"\b(mil|miles|mill\w*|md[pd]|thousands?|k|[km] ?(mxn|usd)|1?000s?|1e\d|10\^\d|m\^?2)\b"
    r"|^mm?\$?$"
)
_ZONES: dict[str, Zone] = {zone.lower(): zone for zone in get_args(Zone)}


@dataclass(frozen=True, slots=True)
class Column:
    key: str
    index: int
    read: Callable[[str], object]


def zone_of(text: str) -> Zone:
    if zone := _ZONES.get(re.sub(r"^zon[ae]|[ -]", "", fold(text))):
        return zone
    mend = msg("Use one of: {names}.", names=get_args(Zone))
    raise InputError(msg('"{text}" is not allowed here. {mend}', text=text, mend=mend))


def require_whole_amounts(unit: str) -> None:
    """And not thousands, millions, or a price for each square metre."""
    if _SCALED.search(fold(unit)):
        raise InputError(msg('Give whole amounts, and not "{unit}".', unit=unit))


def _number(table: Table, key: str, size: float | None, text: str) -> float:
    kind, low, high = _RANGES[key]
    if kind is not RATIO and not (size and is_number(text)):
        return require_plausible(parse_quantity(text, kind), kind, low, high, text)
    value = (size or 1) * table.number(text)
    if not low <= value <= high:
        require_plausible(value, kind, low, high, text)
    if key in _WHOLE and not value.is_integer():
        raise InputError(msg('"{text}" must be a whole number in its usual range.', text=text))
    return int(value) if key in _WHOLE else value


def _reader(table: Table, key: str, unit: str) -> Callable[[str], object]:
    special: dict[str, Callable[[str], object]] = {
        "soft": answer,
        "zone": zone_of,
        "structure": lambda text: None if _FRAMES.fullmatch(fold(text)) else text,
    }
    if key not in _RANGES:
        return lru_cache(maxsize=256)(special[key]) if key in special else str
    kind = _RANGES[key][0]
    with located(column_of(table.name, key)):
        if kind is RATIO and key != "area":
            require_whole_amounts(unit)
        size = None if kind is RATIO else unit_size(unit, kind) if unit else (kind is TIME) or None
    return lru_cache(maxsize=4096)(partial(_number, table, key, size))


def columns_of(
    table: Table, mapping: Mapping[str, str | int], titles: Titles
) -> tuple[list[Column], Sequence[Row], int | None]:
    """With the rows of data, and the number of titles."""
    titled = not table.rows[0].line  # a layer's fields are its titles, known or not
    if unknown := [key for key in mapping if key not in titles]:
        mend = suggestion(unknown[0], titles)
        raise InputError(at(unknown[0], msg("Unknown key. {mend}", mend=mend)))
    wanted = {key: split_title(str(text)) for key, text in mapping.items()}
    numbered = {key: int(name) - 1 for key, (name, _) in wanted.items() if name.isdecimal()}

    def found_in(row: Row) -> dict[str, list[int]]:
        names = [split_title(cell)[0] for cell in row.cells]
        chosen = {
            key: [i for i, name in enumerate(names) if name == own]
            for key, (own, _) in wanted.items()
            if key not in numbered and own in names
        }
        taken = {*numbered.values(), *(i for indices in chosen.values() for i in indices)}
        usual = find_columns(row, {key: titles[key] for key in titles if key not in wanted})
        return {key: own for key, own in usual.items() if not taken & set(own)} | chosen

    first = table.rows[: 1 if titled else MOST_TITLE_ROWS]
    header = max(first, key=lambda row: len(found_in(row)))
    found = found_in(header)
    if not titled and len(found) < (2 if len(numbered) == len(wanted) else 1):
        if not numbered:
            problem = msg("No titles are known here. Map them, as in --column year=10.")
            raise InputError(at(table.name, problem))
        header, found = NO_ROW, {}
    if missing := [key for key in wanted if key not in found and key not in numbered]:
        problem = msg('No column is titled "{name}".', name=mapping[missing[0]])
        raise InputError(at(table.name, problem))
    with located(table.place(header)):
        indices = single_columns(found) | numbered
    rows = _rows_under(header, table)
    units = rows.pop(0) if rows and header.line and is_units_row(rows[0], sole=True) else NO_ROW
    if not rows:
        raise InputError(at(table.name, EMPTY))
    widest = max(len(row.cells) for row in (header, *rows))
    if beyond := [key for key, index in numbered.items() if not 0 <= index < widest]:
        problem = msg('No column is titled "{name}".', name=mapping[beyond[0]])
        raise InputError(at(table.name, problem))
    table = _with_its_decimal_mark(table, rows, [indices[k] for k in indices if k in _RANGES])
    columns = []
    for key, index in indices.items():
        unit = wanted.get(key, ("", ""))[1] or split_title(header.cell(index))[1]
        unit = unit or bare_unit(units.cell(index))
        columns.append(Column(key, index, _reader(table, key, unit)))
    return columns, rows, len(header.cells) if header.cells or titled else None


def _rows_under(header: Row, table: Table) -> list[Row]:
    """A row whose name starts with # is no comment there."""
    rows = [*table.rows, *(row for row in table.comments if len(row.cells) > 2)]
    return sorted((row for row in rows if row.line > header.line), key=lambda row: row.line)


def _with_its_decimal_mark(table: Table, rows: Sequence[Row], numeric: Sequence[int]) -> Table:
    """By a majority, so that one stray comma does not spoil every other row."""
    if not table.decimal_comma:
        return table
    text = "".join(row.cell(index) for row in rows for index in numeric)
    return replace(table, decimal_comma=text.count(",") > text.count("."))
