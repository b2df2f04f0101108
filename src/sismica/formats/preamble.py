"""The lines above a table of curves: titles of several words, stated units and stated counts."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from sismica.errors import InputError
from sismica.formats.delimited import ALIGNED
from sismica.formats.tables import MOST_TITLE_ROWS, Row, Table
from sismica.formats.text import decode, fold, read_bytes
from sismica.language import msg
from sismica.units import Kind, is_number, is_unit, tidy, unit_size

# Two spaces part the titles of aligned columns, unless a unit in brackets follows them.
_GAP = re.compile(r"\s{2,}(?![\s(\[])")
_UNIT_PLACES = (
    re.compile(r"[(\[]([^()\[\]]{1,40})[)\]]"),
    re.compile(
        r"(?:units?|unidad(?:es)?)\b(?: are| son| en| in(?= \w))?[ :=\"]*([^()]{1,60})", re.I
    ),
    re.compile(r"\b(?:en|in) ((?:(?:fracci\w+|fractions?) (?:de|of) (?:la )?)?[^\s,;()]+)", re.I),
)
_COUNT = re.compile(
    r"\b(?:npts|(?:n(?:o|um|umero|umber)?\.? (?:de |of )?)(?:puntos|points|datos|periodos|periods))"
    r" ?[:=]? ?(\d{1,7})(?![.,]?\d)"
)


def with_whole_titles(table: Table, path: Path, largest: int) -> Table:
    """Keep a title such as "Base Shear" in one cell, where the columns are aligned by spaces."""
    top = table.rows[:MOST_TITLE_ROWS]
    data = next((row for row in top if row.cells[1:] and all(map(is_number, row.cells))), None)
    if table.delimiter != ALIGNED or data is None or data.line == 1:
        return table
    lines = decode(read_bytes(path, largest), path).split("\n", data.line)

    def whole(row: Row) -> Row:
        if row.line >= data.line:
            return row
        line = lines[row.line - 1].strip()
        cells = tuple(map(tidy, _GAP.split(re.sub(r"^#+\s*", "#", line))))
        return Row(row.line, cells) if len(cells) == len(data.cells) else row

    rows = (*map(whole, top), *table.rows[MOST_TITLE_ROWS:])
    return replace(table, rows=rows, comments=tuple(map(whole, table.comments)))


def uncommented(table: Table, row: Row) -> Row:
    """A comment without its mark, since scripts write the titles of their columns in one."""
    first = row.cells[0].lstrip("# ")
    keeps_place = first or table.delimiter != ALIGNED
    return Row(row.line, (first, *row.cells[1:]) if keeps_place else row.cells[1:])


def text_of(row: Row) -> str:
    return " ".join(filter(None, row.cells))


def stated_unit(lines: Iterable[str], kind: Kind) -> str:
    """The unit that lines such as "Units: kN, mm" give. Empty if they give none, or several."""
    found: dict[float, str] = {}
    for line in lines:
        for match in (each for place in _UNIT_PLACES for each in place.finditer(line[:500])):
            # In "a0 (cm/s2) = 119" the unit is that of one value, and not that of the table.
            if re.match(r"[ :=]*\d", line[match.end() :]) or re.match(r"[\d.]+ ", match[1]):
                continue
            whole = match[1].strip('". ')
            words = [whole] if is_unit(whole, kind) else re.split(r"[,;=\s-]+", whole)
            found |= {unit_size(word, kind): word for word in words if is_unit(word, kind)}
    return next(iter(found.values())) if len(found) == 1 else ""


def require_stated_count(lines: Sequence[str], count: int) -> None:
    """Refuse a table that has lost rows since a line such as "NPTS = 101" was written."""
    stated = {int(each) for line in lines for each in _COUNT.findall(fold(line))}
    if stated and count not in stated:
        raise InputError(
            msg(
                "The heading states {stated} points, but the table has {count}. Check that it is "
                "whole.",
                stated=min(stated),
                count=count,
            )
        )
