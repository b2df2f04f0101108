"""An OpenQuake exposure model as a table. A row's value is its whole structural cost."""

from collections.abc import Iterator
from pathlib import Path
from xml.etree.ElementTree import Element

from sismica.errors import InputError, at
from sismica.formats.inventory.columns import rows_under
from sismica.formats.inventory.layers import as_table
from sismica.formats.tables import Table, is_number, read_table
from sismica.formats.vulnerability import read_xml
from sismica.language import msg


def _inline(asset: Element) -> dict[str, str]:
    found = dict(asset.attrib)
    for part in (asset.find("{*}location"), asset.find("{*}tags")):
        found |= {} if part is None else part.attrib
    return found | {
        cost.get("type", ""): cost.get("value", "") for cost in asset.iterfind(".//{*}cost")
    }


def _listed(path: Path) -> Iterator[dict[str, str]]:
    table = read_table(path, large=True)
    for row in rows_under(header := table.rows[0], table):
        extra = {"": row.cells[-1]} if len(row.cells) > len(header.cells) else {}
        yield dict(zip(header.cells, row.cells, strict=False)) | extra


def read_exposure(path: Path) -> tuple[Table, tuple[str, ...]]:
    """With the files that it names."""
    root = read_xml(path)
    if (assets := root.find("{*}exposureModel/{*}assets")) is None:
        raise InputError(at(path, msg("This is no exposure model of OpenQuake.")))
    files = [path.parent / name for name in (assets.text or "").split()]
    rows = [*map(_inline, assets), *(row for file in files for row in _listed(file))]
    renamed = {each.get("input", ""): each.get("oq", "") for each in root.iterfind(".//{*}field")}
    rows = [{renamed.get(key, key): text for key, text in row.items()} for row in rows]
    cost, area = root.find(".//{*}costType[@name='structural']"), root.find(".//{*}area")
    basis = "aggregated" if cost is None else cost.get("type")
    each_its_area = area is not None and area.get("type") == "per_asset"
    factors = {"per_asset": ["number"], "per_area": ["area", *["number"] * each_its_area]}
    for row in rows:
        for factor in factors.get(basis or "", ()):
            texts = row.get("structural", ""), row.get(factor, "")
            if texts[0]:
                plain = all(is_number(text) and "," not in text for text in texts)
                try:
                    row["structural"] = repr(float(texts[0]) * float(texts[1])) if plain else "?"
                except ValueError:
                    row["structural"] = "?"
    titles = list(dict.fromkeys(key for row in rows for key in row if key))
    cells = ([*map(row.get, titles), *([row[""]] if "" in row else [])] for row in rows)
    return as_table(path, titles, cells), tuple(map(str, files))
