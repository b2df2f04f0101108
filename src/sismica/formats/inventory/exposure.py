"""An OpenQuake exposure model: its tables, and what makes a row's cost its whole value."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from xml.etree.ElementTree import Element

from sismica.errors import InputError, at, located
from sismica.formats.inventory.columns import require_whole_amounts
from sismica.formats.inventory.layers import table_of
from sismica.formats.limits import LARGE_TABLE
from sismica.formats.nrml import read_xml
from sismica.formats.tables import EMPTY, MOST_TITLE_ROWS, Row, Table, read_table
from sismica.formats.text import beside, fold
from sismica.language import msg

_FACTORS = {"aggregated": (), "per_asset": ("number",), "per_area": ("area",)}


@dataclass(frozen=True, slots=True)
class Exposure:
    tables: Iterator[Table]  # each is read only when its turn comes
    factors: tuple[str, ...]  # the keys of the columns that multiply the cost
    files: tuple[str, ...]


def read_exposure(path: Path) -> Exposure:
    root = read_xml(path)
    if (assets := root.find("{*}exposureModel/{*}assets")) is None:
        raise InputError(at(path, msg("This is no exposure model of OpenQuake.")))
    files = [beside(path.parent, name) for name in (assets.text or "").split()]
    if not (files or len(assets)):
        raise InputError(at(path, EMPTY))
    names = {
        fold(each.get("input", "")): each.get("oq", "") for each in root.iterfind(".//{*}field")
    }
    names.pop("", None)

    def tables() -> Iterator[Table]:
        if len(assets):
            yield table_of(path, list(map(_inline, assets)))
        yield from (read_table(file, LARGE_TABLE) for file in files)

    with located(path):
        factors = _factors(root)
    return Exposure((_renamed(each, names) for each in tables()), factors, tuple(map(str, files)))


def _factors(root: Element) -> tuple[str, ...]:
    if (cost := root.find(".//{*}costType[@name='structural']")) is None:
        return ()
    require_whole_amounts(cost.get("unit", ""))
    factors = _basis(cost, tuple(_FACTORS))
    if "area" in factors and (area := root.find(".//{*}area")) is not None:
        factors += _basis(area, ("aggregated", "per_asset"))
    return factors


def _basis(element: Element, allowed: tuple[str, ...]) -> tuple[str, ...]:
    if (basis := element.get("type", "")) not in allowed:
        mend = msg("Use one of: {names}.", names=allowed)
        problem = msg('"{text}" is not allowed here. {mend}', text=basis, mend=mend)
        raise InputError(at(f"{element.tag.rpartition('}')[2]}.type", problem))
    return _FACTORS[basis]


def _inline(asset: Element) -> dict[str, str]:
    found = dict(asset.attrib)
    for part in (asset.find("{*}location"), asset.find("{*}tags")):
        found |= {} if part is None else part.attrib
    return found | {
        cost.get("type", ""): cost.get("value", "") for cost in asset.iterfind(".//{*}cost")
    }


def _renamed(table: Table, names: Mapping[str, str]) -> Table:
    """In the row that has most of `names`, which is that of the titles."""
    top = table.rows[:MOST_TITLE_ROWS]
    index = max(range(len(top)), key=lambda i: len(names.keys() & set(map(fold, top[i].cells))))
    titles = Row(top[index].line, tuple(names.get(fold(c), c) for c in top[index].cells))
    return replace(table, rows=(*top[:index], titles, *table.rows[index + 1 :]))
