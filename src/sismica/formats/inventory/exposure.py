"""An OpenQuake exposure model: its tables, and what makes a row's cost its whole value."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from xml.etree.ElementTree import Element

from sismica.errors import InputError, at, located
from sismica.formats.inventory.cells import require_whole_amounts
from sismica.formats.inventory.layers import Layer, table_of
from sismica.formats.inventory.sources import open_file, read_layer
from sismica.formats.inventory.titles import keys_among
from sismica.formats.nrml import read_xml
from sismica.formats.tables import EMPTY
from sismica.formats.text import beside, fold
from sismica.language import msg

_FACTORS = {"aggregated": (), "per_asset": ("number",), "per_area": ("area",)}
# A column with one of these titles holds that field, whatever else the model declares it to hold.
_OWN_FIELDS = ("id", "lon", "lat", "taxonomy", "number", "area", "structural")


@dataclass(frozen=True, slots=True)
class Exposure:
    layers: Iterator[Layer]  # each is read only when its turn comes
    factors: tuple[str, ...]  # the keys of the columns that multiply the cost
    files: tuple[str, ...]


def read_exposure(path: Path) -> Exposure:
    root = read_xml(path)
    if (assets := root.find("{*}exposureModel/{*}assets")) is None:
        raise InputError(at(path, msg("This is no exposure model of OpenQuake.")))
    files = [beside(path.parent, name) for name in (assets.text or "").split()]
    if not (files or len(assets)):
        raise InputError(at(path, EMPTY))
    with located(path):
        factors = _factors(root)
    declared = _declared(root)
    # An asset that the model itself lists is one building, unless it says how many.
    usual = {"number": "1"} if "number" in factors else {}

    def layers() -> Iterator[Layer]:
        if len(assets):
            rows = [usual | _inline(each) for each in assets]
            yield Layer(table_of(path, rows), declared=declared)
        for file in files:
            layer = read_layer(open_file(file), lambda titles: len(keys_among(titles)))
            yield replace(layer, declared=declared)

    return Exposure(layers(), factors, tuple(map(str, files)))


def _declared(root: Element) -> dict[str, list[str]]:
    """Return the fields that each input column feeds, by its folded title."""
    fields: dict[str, list[str]] = {}
    for each in root.iterfind(".//{*}field"):
        title, name = fold(each.get("input", "")), fold(each.get("oq", ""))
        # A cost is written as "structural", as "value-structural", or as "value" with a type.
        name = fold(each.get("type", name)) if name == "value" else name.removeprefix("value-")
        if title:
            fields.setdefault(title, []).append(name)
    fed = {name for names in fields.values() for name in names}
    for title, names in fields.items():
        if (own := title.removeprefix("value-")) in _OWN_FIELDS and own not in fed:
            names.append(own)
    return fields


def _factors(root: Element) -> tuple[str, ...]:
    if (cost := root.find(".//{*}costType[@name='structural']")) is None:
        return ()
    require_whole_amounts(cost.get("unit", ""))
    factors = _basis(cost, tuple(_FACTORS))
    if "area" not in factors:
        return factors
    areas = (*root.iterfind(".//{*}area"), *root.iterfind(".//{*}costType[@name='area']"))
    bases = {_basis(area, ("aggregated", "per_asset")) for area in areas}
    if len(bases) > 1:
        raise InputError(msg("It gives the area as both aggregated and per_asset. Keep one."))
    return factors + next(iter(bases), ())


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
    found |= {
        f"occupants_{each.get('period', '')}": each.get("occupants", "")
        for each in asset.iterfind(".//{*}occupancy")
    }
    return found | {
        cost.get("type", ""): cost.get("value", "") for cost in asset.iterfind(".//{*}cost")
    }
