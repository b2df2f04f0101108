"""Spectra as tables: the two layouts of SASID, or any columns of period and ordinate."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

from sismica.building.settings import SpectrumTable
from sismica.errors import InputError, at, located, suggestion
from sismica.formats.delimited import ALIGNED
from sismica.formats.headings import bare_unit, name_and_unit
from sismica.formats.limits import TABLE
from sismica.formats.nrml import contents_of, is_xml, read_xml
from sismica.formats.preamble import (
    require_stated_count,
    stated_unit,
    text_of,
    uncommented,
    with_whole_titles,
)
from sismica.formats.spectrum_titles import (
    doubts,
    objection,
    require_elastic,
    says_elastic,
    shows_reduction,
)
from sismica.formats.tables import NO_ROW, NUMBERING, UNTITLED, Row, RowProblems, Table, read_table
from sismica.formats.text import fold, read_bytes
from sismica.formats.unread import note_columns
from sismica.language import msg
from sismica.units import (
    ACCELERATION,
    TIME,
    G,
    Kind,
    agreed_size,
    is_number,
    is_unit,
    require_plausible,
    unit_size,
)

_PERIOD_TITLE = re.compile(r"t ?[en]?|period(os?|s)?( .*)?")
_FREQUENCY_TITLE = re.compile(r"f|frec\w*|freq\w*")
_NO_ROWS = msg("No rows of period and ordinate were found. Each is a plain number, without unit.")
_SASID_UNIT = "cm/s2"
_FIRST_PERIOD = 0.1  # s: shorter modes read the first row


@dataclass(frozen=True, slots=True)
class _Column:
    name: str
    unit: str = ""
    above: str = ""  # the cell over its title, in a heading of two rows

    @property
    def is_sa(self) -> bool:
        return is_unit(self.unit, ACCELERATION) or fold(self.name) in ("sa", "psa")

    @property
    def wording(self) -> str:
        """All that is said of it. What stands in brackets may be a remark, and not a unit."""
        remark = f"({self.unit})" if self.unit and not is_unit(self.unit, ACCELERATION) else ""
        return " ".join(filter(None, (self.above, self.name, remark)))

    @property
    def titles(self) -> tuple[str, ...]:
        forms = "{0}", "{0} {1}", "{0} ({1})", "{0}({1})"
        return tuple(fold(form.format(self.name, self.unit)) for form in forms)


def read_spectrum(
    path: Path, *, column: str | None = None, units: str | None = None
) -> SpectrumTable:
    """The elastic column of a SASID table, or the only ordinate, unless `column` names one."""
    if is_xml(read_bytes(path)):
        problem = msg(
            "This XML holds {name}, which is not read as a spectrum. Give a table of period and "
            "ordinate.",
            name=contents_of(read_xml(path)),
        )
        raise InputError(at(path, problem))
    table = with_whole_titles(read_table(path), path, TABLE.bytes)
    start = next((i for i, row in enumerate(table.rows) if _is_data(row)), None)
    if start is None:
        raise InputError(at(path, _NO_ROWS))
    if start and table.rows[start - 1].cells == (str(len(table.rows) - start),):
        table = replace(table, rows=(*table.rows[: start - 1], *table.rows[start:]))  # their count
        start -= 1
    # A row of data with a slip in it must not pass for a title.
    while start and _is_damaged(table.rows[start - 1], table.rows[start]):
        start -= 1
    rows = table.rows[start:]
    width = max(len(row.cells) for row in rows)
    with located(path):
        columns, heading = _columns(table, start, width)
    heading += (text_of(row) for row in table.comments[-5:] if row.line > rows[0].line)  # footnotes
    if wide := [row for row in rows if len(row.cells) > len(columns)]:
        raise InputError(at(table.place(wide[0]), UNTITLED))
    numeric = {i for row in rows for i, cell in enumerate(row.cells) if is_number(cell)}
    others = {i: c for i, c in enumerate(columns) if i in numeric and c.name != NUMBERING}
    with located(path):
        period = _period_column(columns, others)
        others.pop(period, None)
        index = _choose(others, column)
        has_reduced = any(shows_reduction(each.wording) for each in others.values())
        require_elastic(others[index].wording, heading, beside_reduced=has_reduced)
        size = _ordinate_size(others, index, units, heading)
        require_stated_count(heading, len(rows))
        unit_size(columns[period].unit or "s", TIME)

    problems = RowProblems()
    periods: list[float] = []
    ordinates: list[float] = []
    for row in rows:
        with problems.gather(table.place(row)):
            t = _value(table, row, period, 1.0, TIME, 100.0)
            if periods and t <= periods[-1]:
                raise InputError(
                    msg("The periods must increase; {period} does not.", period=row.cell(period))
                )
            ordinates.append(_value(table, row, index, size, ACCELERATION, 10 * G))
            periods.append(t)
    problems.raise_any()
    with located(path):
        if len(periods) < 2 or periods[0] > _FIRST_PERIOD:
            raise InputError(msg("A spectrum needs two rows or more, starting at 0.1 s or less."))
        require_plausible(
            max(ordinates), ACCELERATION, 0.02 * G, 10 * G, f"{max(ordinates) / size:g}"
        )
    unread = (c.name for i, c in enumerate(columns) if i not in (period, index))
    note_columns(unread, path.name)
    name = f"{path.name} ({others[index].name})" if len(others) > 1 else path.name
    warnings = tuple(at(path.name, each) for each in doubts(others[index].wording, heading))
    return SpectrumTable(name, tuple(periods), tuple(ordinates), warnings)


def _is_data(row: Row) -> bool:
    first, second, *_ = *(cell for cell in row.cells if cell), "", ""
    return is_number(first) and is_number(second)


def _is_damaged(row: Row, data: Row) -> bool:
    first = next(i for i, cell in enumerate(data.cells) if cell)
    return any(map(is_number, row.cells[: first + 2]))


def _period_column(columns: list[_Column], numeric: dict[int, _Column]) -> int:
    """By its title, or else the first."""
    if len(numeric) < 2:
        raise InputError(_NO_ROWS)
    titled = [i for i, c in enumerate(columns) if _PERIOD_TITLE.fullmatch(fold(c.name))]
    if len(titled) > 1:
        raise InputError(msg("Two columns hold {name}. Keep one.", name=columns[titled[0]].name))
    index = titled[0] if titled else min(numeric)
    if _FREQUENCY_TITLE.fullmatch(fold(columns[index].name)):
        raise InputError(msg("The table is by frequency. Give its periods, in seconds."))
    return index


def _value(table: Table, row: Row, index: int, size: float, kind: Kind, most: float) -> float:
    value = table.number(row.cell(index), most / size) * size
    return require_plausible(value, kind, 0, most, row.cell(index))


def _is_units(row: Row) -> bool:
    return all(is_unit(unit, ACCELERATION, TIME) for unit in map(bare_unit, row.cells) if unit)


def _columns(table: Table, start: int, count: int) -> tuple[list[_Column], list[str]]:
    """The columns, and the lines of the heading above their titles.

    The titles are in the last row before the data, or before its row of units.
    """
    rows, units = list(table.rows[:start]), NO_ROW
    comments = [uncommented(table, r) for r in table.comments if r.line < table.rows[start].line]
    if rows and _is_units(rows[-1]):
        units = rows.pop()
    if (not rows or sum(map(bool, rows[-1].cells)) < 2) and comments and _is_titles(comments[-1]):
        rows.append(comments.pop())
    if not rows or sum(map(bool, rows[-1].cells)) < 2:
        numbered = [_Column(str(i + 1), bare_unit(units.cell(i))) for i in range(count)]
        return numbered, [text_of(row) for row in (*comments, *rows)]
    if table.delimiter == ALIGNED and len(rows[-1].cells) > count:
        if not _is_titles(rows[-1]):  # a sentence, whose words are no titles
            numbered = [_Column(str(i + 1), bare_unit(units.cell(i))) for i in range(count)]
            return numbered, [text_of(row) for row in (*comments, *rows)]
        rows[-1] = _joined(rows[-1], count)
    columns = _titled(rows, units)
    heading = [text_of(row) for row in (*comments, *rows[:-1])]
    # A row with nothing over the periods, or with a cell over each column, is part of the titles.
    over = rows[-2] if rows[1:] else NO_ROW
    is_titles = not over.cell(0) or len(over.cells) == len(columns)
    if is_titles and sum(map(bool, over.cells)) > 1 and table.delimiter != ALIGNED:
        columns = [replace(each, above=over.cell(i)) for i, each in enumerate(columns)]
    return columns, heading


def _is_titles(row: Row) -> bool:
    first = fold(name_and_unit(row.cell(0), (TIME,))[0])
    return bool(
        row.cell(1) and (_PERIOD_TITLE.fullmatch(first) or _FREQUENCY_TITLE.fullmatch(first))
    )


def _joined(titles: Row, count: int) -> Row:
    """Titles of several words with single spaces between them. A unit ends each."""
    cells = re.findall(r"\S[^()\[\]]*(?:[(\[][^)\]]*[)\]]|$)", text_of(titles))
    if len(cells) == count:
        return Row(titles.line, tuple(cells))
    if count == 2:
        return Row(titles.line, (titles.cells[0], " ".join(titles.cells[1:])))
    if any(cell.startswith("|") for cell in titles.cells):
        return titles
    raise InputError(
        msg("There are more titles than columns. Part them with tabs, commas or two spaces.")
    )


def _titled(rows: list[Row], units: Row) -> list[_Column]:
    columns, family = [], ""
    # SASID's uniform-hazard table names each family of sources one row up, after a bar.
    above = rows[-2].cells if len(rows) > 1 else ()
    families = filter(None, (cell.strip("| ") for cell in above))
    for i in range(len(rows[-1].cells)):
        title = rows[-1].cell(i).lstrip("| ")
        if rows[-1].cell(i).startswith("|"):
            family = next(families, "")
        name, unit = name_and_unit(title, (ACCELERATION, TIME))
        if not unit and title.lower().endswith("/g"):
            unit = "g"
        if unit == "T":  # "Sa(T)" states no unit
            name, unit = title, ""
        columns.append(
            _Column(f"{family} {name}".strip() or str(i + 1), unit or bare_unit(units.cell(i)))
        )
    return columns


def _choose(columns: dict[int, _Column], wanted: str | None) -> int:
    names = [column.name for column in columns.values()]
    for name in [wanted] if wanted else ("elastico", "elastic", "total act"):
        if len(found := [i for i, c in columns.items() if fold(name) in c.titles]) == 1:
            return found[0]
    if wanted:
        raise InputError(
            msg(
                'There is no single column "{name}". {mend}',
                name=wanted,
                mend=suggestion(wanted, names),
            )
        )
    possible = [i for i, each in columns.items() if not objection(each.wording)]
    elastic = [i for i in possible if says_elastic(columns[i].wording)]
    found = elastic or possible
    # The one column that is left may hold a factor, and no ordinate.
    if found[1:] or (found and len(columns) > 1 and not (elastic or columns[found[0]].is_sa)):
        raise InputError(msg("Say which column to read, with column: {names}.", names=tuple(names)))
    return found[0] if found else next(iter(columns))


def _ordinate_size(
    columns: dict[int, _Column], index: int, typed: str | None, heading: list[str]
) -> float:
    names = {fold(column.name) for column in columns.values()}
    is_sasid = {"epu", "elastico"} <= names or "total act" in names
    stated = (
        columns[index].unit
        or stated_unit(heading, ACCELERATION)
        or (_SASID_UNIT if is_sasid else "")
    )
    if (size := agreed_size(stated, typed, ACCELERATION)) is None:
        raise InputError(
            msg('The ordinates have no unit. Title them "Sa (g)", or give units: g, cm/s2 or m/s2.')
        )
    return size
