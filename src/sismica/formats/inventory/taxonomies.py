"""OpenQuake's taxonomy mapping: the functions that stand for each taxonomy, with their weights."""

from collections import defaultdict
from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass
from pathlib import Path

from sismica.errors import InputError, at, located
from sismica.formats.headings import find_columns, single_columns
from sismica.formats.tables import UNTITLED, RowProblems, Table, read_table
from sismica.formats.text import fold
from sismica.formats.titled import header_of
from sismica.language import msg
from sismica.units import RATIO, require_plausible
from sismica.unused import note_unused

_TITLES = {
    "taxonomy": "taxonomia",
    "conversion": "risk id|function|funcion",
    "weight": "peso|ponderacion",
    "loss_type": "tipo de perdida",
    "peril": "peligro",
    "country": "pais",
}
# A table may serve several kinds of loss, perils and countries. These name ours.
_OURS = {
    "loss_type": ("structural", "estructural"),
    "peril": ("groundshaking", "earthquake", "sismo"),
    "country": ("mex", "mx", "mexico"),
}
_ANY = ("", "*", "?")
_ROUNDING = 0.011  # so that three weights of 0.33 will do


@dataclass(frozen=True, slots=True)
class _Share:
    taxonomy: str
    function: str
    weight: float
    # How many of its loss, peril and country are ours by name. None if one is another's.
    closeness: int | None


def read_taxonomy_mapping(path: Path, used: Set[str]) -> dict[str, list[tuple[str, float]]]:
    """Return the functions of each taxonomy in `used` that the table lists."""
    listed = [share for share in _shares(path) if share.taxonomy in used]
    found: dict[str, dict[int, list[_Share]]] = defaultdict(lambda: defaultdict(list))
    for share in listed:
        if share.closeness is not None:
            found[share.taxonomy][share.closeness].append(share)
    if listed and not found:
        problem = msg("It maps these taxonomies for no structural loss from shaking in Mexico.")
        raise InputError(at(path, problem))
    mapping, problems = {}, RowProblems()
    for taxonomy, scoped in found.items():
        with problems.gather(path):
            mapping[taxonomy] = _weights(scoped[max(scoped)])
    problems.raise_any()
    return mapping


def _weights(shares: Sequence[_Share]) -> list[tuple[str, float]]:
    if abs((total := sum(share.weight for share in shares)) - 1) > _ROUNDING:
        raise InputError(
            msg(
                'The weights of "{name}" add up to {total}, and not to 1.',
                name=shares[0].taxonomy,
                total=f"{total:g}",
            )
        )
    weights: dict[str, float] = defaultdict(float)
    for share in shares:
        weights[share.function] += share.weight / total
    return [(name, weight) for name, weight in weights.items() if weight]


def _shares(path: Path) -> list[_Share]:
    table, required = read_table(path), ("taxonomy", "conversion")
    if (top := header_of(table, _TITLES, required)) is None:
        problem = msg("The table needs a row of titles with {names}.", names=required)
        raise InputError(at(path, problem))
    header, shares, problems = table.rows[top], [], RowProblems()
    with located(table.place(header)):
        columns = single_columns(find_columns(header, _TITLES))
    for index, title in enumerate(header.cells):
        if title and index not in columns.values():
            note_unused("column", title, msg("A taxonomy mapping has no such column."), path.name)
    for row in table.rows[top + 1 :]:
        with problems.gather(table.place(row)):
            if len(row.cells) > len(header.cells):
                raise InputError(UNTITLED)
            shares.append(_share({key: row.cell(index) for key, index in columns.items()}, table))
    problems.raise_any()
    return shares


def _share(cells: Mapping[str, str], table: Table) -> _Share:
    if not (cells["taxonomy"] and cells["conversion"]):
        raise InputError(msg("Every row needs a taxonomy and a function."))
    typed = cells.get("weight") or "1"
    with located("weight"):
        weight = table.number(typed.rstrip("% "), 100) / (100 if typed.endswith("%") else 1)
        require_plausible(weight, RATIO, 0, 1, typed)
    named = {key: text for key in _OURS if (text := fold(cells.get(key, ""))) not in _ANY}
    ours = all(text in _OURS[key] for key, text in named.items())
    return _Share(cells["taxonomy"], cells["conversion"], weight, len(named) if ours else None)
