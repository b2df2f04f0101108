"""Whether the mark in a number such as 1,250 is decimal, judged by the other cells of its table."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from math import inf

from sismica.formats.thousands import UnprovenColumn, unproven_columns
from sismica.units import DecimalMark, decimal_mark_of, doubtful_mark, is_grouped, split_currency

_POINT_GROUPS = re.compile(r"\.(?:\d{3}\.\d{3}|\d{3},\d)")
_OTHER_THAN_DECIMAL_COMMAS = re.compile(r"\.\d|[,'\u2019]\d{3},\d|\$")
_MOST_JUDGED = 100_000  # decimal points in a column, after which more tell nothing

Votes = Counter[tuple[DecimalMark, bool]]  # by decimal mark, and whether thousands are marked too


class Separators:
    """The evidence is gathered only when a doubtful number asks for it, which is seldom."""

    def __init__(self, rows: Sequence[Sequence[str]], *, delimiter: str):
        """
        Args:
            delimiter: Empty where the program wrote the points itself, as for a workbook.
        """
        self._rows, self._typed_points = rows, bool(delimiter)
        # Semicolons separate the cells where decimals take a comma. Tabs do so everywhere.
        self._semicolons, self._tabs = delimiter == ";", delimiter == "\t"

    @cached_property
    def groups_with_points(self) -> bool:
        """Some cell is like 12.500.000 or 1.200,5."""
        suspects = (row for row in self._rows if _POINT_GROUPS.search("\n".join(row)))
        cells = (cell for row in suspects for cell in row if "." in cell)
        return any(decimal_mark_of(cell) == "," for cell in cells)

    @cached_property
    def has_only_commas(self) -> bool:
        """No cell speaks against decimal commas."""
        return not any(_OTHER_THAN_DECIMAL_COMMAS.search("\n".join(row)) for row in self._rows)

    @cached_property
    def currencies(self) -> tuple[str, ...]:
        """Those that stand by name beside a number."""
        named = {split_currency(cell)[1] for _, cell in self._cells()}
        return tuple(sorted(named - {"", "$"}))

    def _cells(self) -> Iterator[tuple[int, str]]:
        return ((i, cell) for row in self._rows for i, cell in enumerate(row) if cell)

    @cached_property
    def _evidence(self) -> tuple[dict[int, Votes], dict[str, set[int]]]:
        """The votes of each column, and the columns in which each doubtful number stands."""
        votes: dict[int, Votes] = defaultdict(Counter)
        places: dict[str, set[int]] = defaultdict(set)
        for column, cell in self._cells():
            if "," not in cell and ("." not in cell or votes[column][".", False] > _MOST_JUDGED):
                continue
            if doubtful_mark(cell):
                places[cell].add(column)
            elif mark := decimal_mark_of(cell):
                grouped = is_grouped(cell)
                votes[column][mark, grouped] += grouped or mark == "," or self._typed_points
        return {column: +own for column, own in votes.items()}, places

    @cached_property
    def _whole_table(self) -> Votes:
        return sum(self._evidence[0].values(), Counter())

    @cached_property
    def _has_decimal_points(self) -> bool:
        cells = (cell for _, cell in self._cells() if "." in cell)
        return any(decimal_mark_of(cell) == "." for cell in cells)

    @cached_property
    def _suspects(self) -> dict[str, float]:
        """Each number that may well have thousands, with the greatest of its column if so."""
        found: dict[str, float] = {}
        for column in unproven_columns(self._rows):
            for text in column.doubtful if self._suggests_thousands(column) else ():
                found[text] = min(1000 * column.greatest, found.get(text, inf))
        return found

    def _suggests_thousands(self, column: UnprovenColumn) -> bool:
        if not self._typed_points or self._has_decimal_points:
            return column.jumps and column.is_padded
        return column.jumps or self._semicolons or (self._tabs and column.is_padded)

    def may_be_thousands(self, text: str, most: float) -> bool:
        """Whether to doubt a point that seems decimal. `most` is the plausible limit."""
        if not doubtful_mark(text) or float(re.sub(r"\D", "", text)) > most:
            return False
        return text in self._suspects and self._suspects[text] <= most

    def decimal_mark(self, text: str, *, decimal_comma: bool) -> DecimalMark | None:
        """The decimal mark by which to read a doubtful number; None if nothing settles it.

        The number's own column speaks first, and then the whole table.
        """
        has_point = "." in text
        if has_point and not (decimal_comma or self.groups_with_points):
            return None if split_currency(text)[1] else "."
        votes, places = self._evidence
        judge = self._of_point if has_point else self._of_comma
        marks = {
            judge(votes.get(column, Counter()), decimal_comma) for column in places.get(text, {-1})
        }
        return None if len(marks) > 1 else marks.pop()

    def _of_comma(self, column: Votes, decimal_comma: bool) -> DecimalMark | None:
        if marks := {mark for mark, _ in column}:
            if len(marks) > 1 or (decimal_comma and column.keys() == {(".", False)}):
                return None
            return marks.pop()
        table = self._whole_table
        if decimal_comma:
            return None if table[".", True] else ","
        if self._semicolons and table.keys() == {(".", False)}:
            return None  # the points may have been pasted in, as coordinates are
        marks = {mark for mark, _ in table}
        return marks.pop() if len(marks) == 1 else None

    def _of_point(self, column: Votes, decimal_comma: bool) -> DecimalMark | None:
        points = column[".", False] + column[".", True]
        if column[",", True]:
            return None if points else ","
        table = self._whole_table
        if points or not self._typed_points:
            return "."
        if any(mark == "." for mark, _ in table):
            return None
        # One comma may be a stray, unless it is in another column and the delimiter agrees.
        is_expected = (self._semicolons or self._tabs) and not column[",", False]
        return "," if table[",", True] or table[",", False] > (0 if is_expected else 1) else None
