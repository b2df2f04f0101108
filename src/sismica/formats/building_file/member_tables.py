"""Columns, beams or walls listed in a CSV file or a workbook, one in each row."""

from collections.abc import Sequence
from pathlib import Path
from typing import TypeVar

from pydantic import ValidationError

from sismica.errors import InputError, at, located, suggestion
from sismica.formats.building_file.keys import Keys, problems_of
from sismica.formats.building_file.values import NO_SECTION, Names
from sismica.formats.headings import SUFFIXES, bare_unit, is_units_row, percentage, split_title
from sismica.formats.limits import MEMBERS, MOST_MEMBERS, MOST_PROBLEMS, require_at_most
from sismica.formats.tables import (
    EMPTY,
    MOST_TITLE_ROWS,
    NUMBERING,
    UNTITLED,
    Row,
    RowProblems,
    Table,
    read_table,
)
from sismica.formats.text import answer, fold
from sismica.language import msg
from sismica.units import AREA, is_number

_Entry = TypeVar("_Entry", bound=Keys)

_SPANISH = {
    "storey": ("entrepiso", "nivel", "piso", "story", "level"),
    "section": ("seccion",),
    "name": ("nombre", "id", "wall", "muro"),
    "at": ("en", "ejes"),
    "from": ("de", "desde"),
    "to": ("a", "hasta"),
    "line": ("eje",),
    "angle": ("angulo",),
    "clear_height": ("altura libre",),
    "openings": ("aberturas",),
    "length": ("longitud", "l"),
    "along": ("direction", "direccion", "dir"),
    "tributary_area": ("area tributaria",),
    "bears_on": ("apoya en", "se apoya en"),
    "position": ("posicion",),
    "tie_column_steel": ("acero de castillos", "tie-column steel"),
    "cracking_shear": ("cortante de agrietamiento",),
    "free_top": ("borde libre",),
    "separate": ("separado",),
    NUMBERING: (),
    "notes": ("notas", "note", "nota", "remarks", "observaciones", "comentarios"),
}
_COORDINATES = {"at": ("x", "y"), "from": ("x1", "y1"), "to": ("x2", "y2")}
_KEYS = {fold(title): key for key, titles in _SPANISH.items() for title in (key, *titles)} | {
    title: title for pair in _COORDINATES.values() for title in pair
}


def read_members(
    path: Path, keys: type[_Entry], names: Names, storeys: Sequence[str]
) -> list[list[_Entry]]:
    """The entries of each storey."""
    table = read_table(path)
    titles, rows = _titles(table)
    if not rows:
        raise InputError(at(path, EMPTY))
    require_at_most(len(rows), MOST_MEMBERS, MEMBERS, path)
    found: list[list[_Entry]] = [[] for _ in storeys]
    problems = RowProblems()
    for row in rows:
        with problems.gather(table.place(row)):
            typed = _typed(table, row, titles)
            chosen = storey_range(str(typed.pop("storey", "")), storeys)
            try:
                entry = keys.model_validate(typed, context=names)
            except ValidationError as error:
                raise InputError(*problems_of(error, typed)) from None
            if not typed.keys() & {"at", "from", "line"}:
                raise InputError(msg("The row does not say where the member stands."))
            for index in chosen:
                found[index].append(entry)
    problems.raise_any()
    return found


def _titles(table: Table) -> tuple[dict[int, tuple[str, str]], Sequence[Row]]:
    """The key and unit of each column, and the rows under them."""
    for index, row in enumerate(table.rows[:MOST_TITLE_ROWS]):
        split = {
            i: split_title(cell, (*SUFFIXES, AREA)) for i, cell in enumerate(row.cells) if cell
        }
        if "section" not in (_KEYS.get(title) for title, _ in split.values()):
            continue
        with located(table.place(row)):
            if unknown := [title for title, _ in split.values() if title not in _KEYS]:
                raise InputError(
                    *(
                        msg('Unknown column "{name}". {mend}', name=t, mend=suggestion(t, _KEYS))
                        for t in unknown[:MOST_PROBLEMS]
                    )
                )
            titles = {i: (_KEYS[title], unit) for i, (title, unit) in split.items()}
            if len({key for key, _ in titles.values()}) < len(titles):
                raise InputError(msg("Two columns have the same title."))
        rows = table.rows[index + 1 :]
        section = next(i for i, (key, _) in titles.items() if key == "section")
        if rows and not bare_unit(rows[0].cell(section)) and is_units_row(rows[0]):
            titles = {
                i: (key, unit or bare_unit(rows[0].cell(i))) for i, (key, unit) in titles.items()
            }
            rows = rows[1:]
        return titles, rows
    problem = msg('No row of titles was found. One of them must be "section".')
    raise InputError(at(table.name, problem))


def _typed(table: Table, row: Row, titles: dict[int, tuple[str, str]]) -> dict[str, object]:
    if any(cell and index not in titles for index, cell in enumerate(row.cells)):
        raise InputError(UNTITLED)
    typed: dict[str, object] = {}
    for index, (key, unit) in titles.items():
        if not (cell := row.cell(index)) or key in ("notes", NUMBERING):
            continue
        if key == "openings":
            typed[key] = _share(table, cell, unit)
        elif key in ("free_top", "separate"):
            with located(key):
                typed[key] = answer(cell)
        elif key in ("along", "position"):
            typed[key] = fold(cell)
        elif key == "bears_on":
            typed[key] = (
                [NO_SECTION]
                if fold(cell) in ("none", "ninguno")
                else [name.strip() for name in cell.split("+")]
            )
        elif unit and is_number(cell):
            typed[key] = f"{table.number(cell):.12f} {unit}"
        elif is_number(cell) and any(key in keys for keys in (*_COORDINATES.values(), ["length"])):
            raise InputError(msg('Column "{name}" has no unit. Title it "{name} (m)".', name=key))
        else:
            typed[key] = cell
    for key, pair in _COORDINATES.items():
        if given := [str(typed.pop(title)) for title in pair if title in typed]:
            if len(given) < 2 or key in typed:
                raise InputError(
                    msg("Give either {key}, or both {x} and {y}.", key=key, x=pair[0], y=pair[1])
                )
            typed[key] = ", ".join(given)
    return typed


def _share(table: Table, cell: str, unit: str) -> float:
    if cell.endswith("%"):
        return table.number(cell[:-1].rstrip()) / 100
    value = table.number(cell)
    return value * percentage([value]) if unit == "%" else value


def storey_range(text: str, names: Sequence[str]) -> range:
    """A name, a range such as "2..5", or "all"."""
    if text not in names and fold(text) in ("all", "todos"):
        return range(len(names))
    ends = [text] if text in names else [end.strip() for end in text.split("..", 1)]
    indices = [_storey_index(end, names) for end in ends]
    return range(min(indices), max(indices) + 1)


def _storey_index(name: str, names: Sequence[str]) -> int:
    name = name if name in names else name.removesuffix(".0")  # as a data frame writes it
    if name not in names:
        raise InputError(
            msg('There is no storey "{name}". {mend}', name=name, mend=suggestion(name, names))
        )
    return names.index(name)
