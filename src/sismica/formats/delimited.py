"""The cells of a table in text: between commas, semicolons, tabs or bars, or in aligned columns."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import partial
from itertools import islice, takewhile

from sismica.errors import InputError, at
from sismica.formats.limits import CELLS, require_at_most
from sismica.formats.text import line_of
from sismica.language import msg
from sismica.units import is_number

Numbered = Iterable[tuple[int, list[str]]]  # the cells of each row, with its line

ALIGNED = " "
_HINT = re.compile(r'"?sep=([^"])"?\s*')  # Excel's own
# A unit in brackets belongs to the title before it.
_ALIGNED_CELL = re.compile(r"\S+(?:\s+(?:\([^()]*\)|\[[^\[\]]*\]))?")
_QUOTED = re.compile(r'"[^"]*"')
_JUDGED = 40


def delimiter_of(lines: Sequence[str]) -> str:
    """Judged on the last lines, since titles stand at the top. A comma may be a decimal one."""
    if declared := _HINT.fullmatch(lines[0]):
        return declared[1]
    votes: Counter[str] = Counter()
    for typed in islice(filter(str.strip, reversed(lines)), _JUDGED):
        line = _QUOTED.sub("x", typed).strip(" ")
        fields = line.split()
        if fields[1:] and "\t" not in line and all(is_number(f) and f[-1] != "," for f in fields):
            votes[ALIGNED] += 1
        elif found := next((mark for mark in "\t;|," if mark in line), None):
            votes[found] += 1
    # Of equal votes, that of the earlier line wins.
    mark = max(reversed(votes), key=lambda mark: votes[mark], default=ALIGNED)
    return "," if mark in ";|" and _only_inside_cells(mark, lines) else mark


def _only_inside_cells(mark: str, lines: Sequence[str]) -> bool:
    """As in the place "3 m; 0 m": commas part the titles and the last rows alike, without it."""

    def unquoted(chosen: Iterable[str]) -> list[str]:
        return [_QUOTED.sub("x", line) for line in islice(filter(str.strip, chosen), _JUDGED)]

    last = [line for line in unquoted(reversed(lines)) if mark in line]
    counts = {line.count(",") for line in last}
    if len(counts) != 1 or min(counts) < 2:
        return False
    above = list(takewhile(lambda line: mark not in line, unquoted(lines)))
    is_numeric = all(is_number(cell.strip()) for cell in last[0].split(mark) if cell.strip())
    return not is_numeric and any(line.count(",") in counts for line in above)


def cells_of(lines: Sequence[str], delimiter: str, most: int, name: object) -> Numbered:
    lines = ["", *lines[1:]] if _HINT.fullmatch(lines[0]) else lines

    def rows() -> Numbered:
        if delimiter == ALIGNED:
            return enumerate(map(_ALIGNED_CELL.findall, lines), 1)
        return _separated(lines, delimiter, name)

    # Counting is far quicker than reading, and a rough count most often settles it.
    if sum(map(len, lines)) + len(lines) > most and (
        delimiter == ALIGNED or sum(line.count(delimiter) + 1 for line in lines) > most
    ):
        count = 0
        for _, cells in rows():
            require_at_most(count := count + len(cells), most, CELLS, name)
    return rows()


def _separated(lines: Sequence[str], delimiter: str, name: object) -> Numbered:
    parse = partial(csv.reader, delimiter=delimiter, skipinitialspace=delimiter != "\t")
    reader, start = parse(f"{line}\n" for line in lines), 0
    try:
        for cells in reader:
            if reader.line_num > start + 1:  # a stray quote would swallow the rows after it
                next(parse(lines[start : reader.line_num], strict=True))
            yield start + 1, cells
            start = reader.line_num
    except csv.Error:
        problem = msg(
            "A quote opens here and is not closed, or a cell has over {count} characters.",
            count=csv.field_size_limit(),
        )
        raise InputError(at(line_of(name, start + 1), problem)) from None
