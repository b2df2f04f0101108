"""Columns, beams or walls listed in a CSV file or a workbook, one in each row."""

import re
from collections.abc import Sequence
from difflib import get_close_matches
from math import inf
from pathlib import Path
from typing import TypeVar

from pydantic import ValidationError

from sismica.errors import InputError, at, located, suggestion
from sismica.formats.building_file.keys import Keys, problems_of
from sismica.formats.building_file.values import NO_SECTION, Names, means_none, split_place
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
from sismica.formats.text import answer
from sismica.language import Message, msg
from sismica.spelling import find_meaning, find_name, word_key
from sismica.units import ANGLE, AREA, LENGTH, is_number, is_unit, parse_number, unit_size
from sismica.unused import note_unused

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
_TITLES = {title: key for key, titles in _SPANISH.items() for title in (key, *titles)} | {
    title: title for pair in _COORDINATES.values() for title in pair
}
_KEYS = {word_key(title): key for title, key in _TITLES.items()}
_REMARKS = ("notes", NUMBERING)
_NEEDING_UNITS = ("length", *(title for pair in _COORDINATES.values() for title in pair))
_MEASURES = ("angle", "clear_height", "tributary_area", "tie_column_steel", "cracking_shear")
_MOST = {LENGTH: 999.0, AREA: 999.0, ANGLE: 7.0}  # in SI: a member's 3.500 m cannot be 3500 m
_POSITIONS = {"corner": "esquina|de esquina", "edge": "borde|de borde|orilla|de orilla"}
_LIKE_A_SLIP = 0.75  # how near to a known title an unknown one is, at least, if it is a misspelling

_Columns = dict[int, tuple[str, str]]  # the key and the unit of each; no key if it is not read


def read_members(
    path: Path, keys: type[_Entry], names: Names, storeys: Sequence[str]
) -> list[list[_Entry]]:
    """The entries of each storey."""
    table = read_table(path)
    titles, rows = _titles(table, keys)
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


def _titles(table: Table, keys: type[Keys]) -> tuple[_Columns, Sequence[Row]]:
    """The columns, and the rows under them."""
    for index, row in enumerate(table.rows[:MOST_TITLE_ROWS]):
        split = {
            i: split_title(cell, (*SUFFIXES, AREA)) for i, cell in enumerate(row.cells) if cell
        }
        titles = {i: (_KEYS.get(word_key(title), ""), unit) for i, (title, unit) in split.items()}
        found = [key for key, _ in titles.values() if key and key not in _REMARKS]
        if "section" not in found or not found[1:]:
            continue
        taken = _keys_of(keys)
        with located(table.place(row)):
            unknown = [split[i][0] for i, (key, _) in titles.items() if not key]
            _refuse_slips(unknown, [t for t, key in _TITLES.items() if key in taken - set(found)])
            if len(set(found)) < len(found):
                raise InputError(msg("Two columns have the same title."))
        rows = table.rows[index + 1 :]
        section = next(i for i, (key, _) in titles.items() if key == "section")
        if rows and not bare_unit(rows[0].cell(section)) and is_units_row(rows[0]):
            titles = {
                i: (key, unit or bare_unit(rows[0].cell(i))) for i, (key, unit) in titles.items()
            }
            rows = rows[1:]
        for i, (key, _) in titles.items():
            if key not in taken:
                titles[i] = "", ""
                if any(each.cell(i) for each in rows):
                    note_unused("column", row.cell(i), _why_unused(key), Path(table.name).name)
        return titles, rows
    problem = msg('No row of titles was found. One of them must be "section".')
    raise InputError(at(table.name, problem))


def _keys_of(keys: type[Keys]) -> set[str]:
    """Those of the columns that this kind of member takes."""
    own = {field.alias or name for name, field in keys.model_fields.items()}
    return {"storey", *own, *(title for key in own for title in _COORDINATES.get(key, ()))}


def _refuse_slips(unknown: Sequence[str], lacking: Sequence[str]) -> None:
    """A title that is nearly one that the table lacks was meant to be read."""
    if slips := [t for t in unknown if get_close_matches(t, lacking, cutoff=_LIKE_A_SLIP)]:
        raise InputError(
            *(
                msg('Unknown column "{name}". {mend}', name=t, mend=suggestion(t, lacking))
                for t in slips[:MOST_PROBLEMS]
            )
        )


def _why_unused(key: str) -> Message:
    if key in _REMARKS:
        return msg("Remarks and the numbers of rows change no result.")
    if key:
        return msg("This kind of member does not take this column.")
    return msg("A table of members has no column with this title.")


def _typed(table: Table, row: Row, titles: _Columns) -> dict[str, object]:
    # Left of the titles there may be the numbers of the rows, as a data frame writes them.
    start = 1 if row.cell(0).isdecimal() else 0
    if any(cell and i not in titles for i, cell in enumerate(row.cells[start:], start)):
        raise InputError(UNTITLED)
    typed: dict[str, object] = {}
    for index, (key, unit) in titles.items():
        if not (key and (cell := row.cell(index))):
            continue
        if key == "openings":
            typed[key] = _share(table, cell, unit)
        elif key in ("free_top", "separate"):
            with located(key):
                typed[key] = answer(cell)
        elif key == "position":
            typed[key] = find_meaning(cell, _POSITIONS) or cell
        elif key == "bears_on":
            names = [name.strip() for name in cell.split("+")]
            typed[key] = [NO_SECTION] if means_none(cell) else names
        elif unit and key in _COORDINATES:
            typed[key] = _place(cell, unit)
        elif unit and key in (*_NEEDING_UNITS, *_MEASURES):
            typed[key] = _with_unit(table, cell, unit)
        elif key in _NEEDING_UNITS and is_number(cell):
            raise InputError(msg('Column "{name}" has no unit. Title it "{name} (m)".', name=key))
        else:
            typed[key] = cell
    for key, pair in _COORDINATES.items():
        if given := [str(typed.pop(title)) for title in pair if title in typed]:
            if len(given) < 2 or key in typed:
                raise InputError(
                    msg("Give either {key}, or both {x} and {y}.", key=key, x=pair[0], y=pair[1])
                )
            typed[key] = "; ".join(given)
    return typed


def _with_unit(table: Table, text: str, unit: str) -> str:
    limits = (most / unit_size(unit, kind) for kind, most in _MOST.items() if is_unit(unit, kind))
    most = min(limits, default=inf)
    return f"{table.number(text, most):.12f} {unit}" if is_number(text) else text


def _place(cell: str, unit: str) -> str:
    """Under a title with a unit of length, two bare numbers are lengths and not grid lines."""
    parts = split_place(cell)
    if not (is_unit(unit, LENGTH) and all(map(is_number, parts)) and re.search("[,;]", cell)):
        return cell
    return "; ".join(f"{parse_number(part):.12f} {unit}" for part in parts)


def _share(table: Table, cell: str, unit: str) -> float:
    if cell.endswith("%"):
        return table.number(cell[:-1].rstrip(), 100) / 100
    value = table.number(cell, 100)
    return value * percentage([value]) if unit == "%" else value


def storey_range(text: str, names: Sequence[str]) -> range:
    """A name, a range such as "2..5", or "all"."""
    ends = [text] if text in names else re.split(r"\.{2,3}|…", text, maxsplit=1)
    if word_key(text) in ("all", "todos", "todas") and not find_name(text, names):
        return range(len(names))
    indices = [_storey_index(end.strip(), names) for end in ends]
    return range(min(indices), max(indices) + 1)


def _storey_index(text: str, names: Sequence[str]) -> int:
    whole = re.sub(r"[.,]0+$", "", text)  # as a data frame or a spreadsheet's format writes it
    if not (name := find_name(text, names) or find_name(whole, names)):
        raise InputError(
            msg('There is no storey "{name}". {mend}', name=text, mend=suggestion(text, names))
        )
    return names.index(name)
