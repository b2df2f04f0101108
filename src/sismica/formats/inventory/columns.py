"""Which column of a table holds each key of an inventory, and which columns are left unread."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from pathlib import PurePath

from sismica.errors import InputError, at, located, suggestion
from sismica.formats.headings import (
    Titles,
    bare_unit,
    column_of,
    find_columns,
    is_units_row,
    single_columns,
    split_title,
)
from sismica.formats.inventory.cells import RANGES, UNKNOWN, Reader, reader_of
from sismica.formats.inventory.layers import Layer
from sismica.formats.inventory.shapes import checked_shapes
from sismica.formats.inventory.structures import frame_in
from sismica.formats.inventory.titles import TITLES as TITLES
from sismica.formats.inventory.titles import key_of_cut, keys_among, likely_key, with_its_bracket
from sismica.formats.tables import EMPTY, MOST_TITLE_ROWS, NO_ROW, Row, Table
from sismica.formats.text import fold
from sismica.language import Message, msg, some
from sismica.units import LENGTH, decimal_mark_of, is_grouped
from sismica.unused import note_unused

_SAMPLE = 200  # the cells by which a column is judged
_FOR_RANKING = ("soft", "structure", "year", "storeys", "bays", "column")
_NO_KEY = msg("No key has this title. To read it as one, give --column KEY=TITLE.")
_OTHER_COST = msg("Only the structural cost of an exposure is priced.")
_OTHER_COSTS = ("nonstructural", "contents", "business interruption")


@dataclass(frozen=True, slots=True)
class Column:
    key: str
    index: int
    title: str  # or its number, if it has none
    read: Reader


@dataclass(frozen=True, slots=True, eq=False)
class Layout:
    columns: Sequence[Column]
    rows: Sequence[Row]  # of data
    width: int | None  # the number of titles, where more cells than that would be out of place
    warnings: Sequence[Message]


@dataclass(frozen=True, slots=True)
class _Claim:
    """A column whose title names a key, or suggests it."""

    index: int
    unit: str = ""
    certain: bool = True
    cut: bool = False


@dataclass(slots=True, eq=False)
class _Sheet:
    table: Table
    header: Row
    units: Row
    rows: Sequence[Row]
    reasons: dict[int, Message] = field(default_factory=dict)  # why a claim was turned down
    warnings: list[Message] = field(default_factory=list)

    def title(self, index: int) -> str:
        return self.header.cell(index) or str(index + 1)

    def sample(self, index: int) -> list[str]:
        cells = (row.cell(index) for row in self.rows)
        return list(islice((cell for cell in cells if cell.lower() not in UNKNOWN), _SAMPLE))


def layout_of(layer: Layer, mapping: Mapping[str, str | int], titles: Titles) -> Layout:
    """Find the column of each key, and note every other column as unused."""
    table = layer.table
    if unknown := [key for key in mapping if key not in titles]:
        mend = suggestion(unknown[0], titles)
        raise InputError(at(unknown[0], msg("Unknown key. {mend}", mend=mend)))
    wanted = {key: split_title(str(text)) for key, text in mapping.items()}
    header = _header(layer, wanted, titles)
    rows = _rows_under(header, table)
    units = rows.pop(0) if rows and header.line and is_units_row(rows[0], sole=True) else NO_ROW
    if not rows:
        raise InputError(at(table.name, EMPTY))
    widest = max(len(row.cells) for row in (header, *rows))
    named = {}
    for key, (name, unit) in wanted.items():
        places = [int(name) - 1] if name.isdecimal() else _titled(header, name)
        if not (places and 0 <= places[0] < widest):
            raise InputError(
                at(table.name, msg('No column is titled "{name}".', name=mapping[key]))
            )
        with located(table.place(header)):
            named[key] = [_Claim(single_columns({key: places})[key], unit)]
    taken = {claim.index for (claim,) in named.values()}
    with located(table.place(header)):
        others = {key: names for key, names in titles.items() if key not in named}
        claims = named | _claims(layer, header, others, taken)
    numeric = [own[0].index for key, own in claims.items() if key in RANGES]
    sheet = _Sheet(_with_its_decimal_mark(table, rows, numeric), header, units, rows)
    columns = [each for key, own in claims.items() if (each := _chosen(sheet, key, own))]
    _note_unread(sheet, layer, columns, widest)
    shiftable = table.delimiter and header.cells
    return Layout(columns, rows, len(header.cells) if shiftable else None, sheet.warnings)


def _titled(row: Row, name: str) -> list[int]:
    return [index for index, cell in enumerate(row.cells) if split_title(cell)[0] == name]


def _header(layer: Layer, wanted: Mapping[str, tuple[str, str]], titles: Titles) -> Row:
    """Return the row that has most titles, or none if every column is named by its number."""
    table = layer.table
    if not table.rows[0].line:  # a layer's fields are its titles, known or not
        return table.rows[0]
    by_title = [key for key, (name, _) in wanted.items() if not name.isdecimal()]

    def count(row: Row) -> int:
        meanings = [title for _, title in _meanings(layer, row)]
        usual = keys_among(meanings) | find_columns(Row(0, tuple(meanings)), titles).keys()
        return len(usual | {key for key in by_title if _titled(row, wanted[key][0])})

    header = max(table.rows[:MOST_TITLE_ROWS], key=count)
    if count(header) >= (1 if by_title else 2):
        return header
    if len(by_title) == len(wanted):
        problem = msg("No titles are known here. Map them, as in --column year=10.")
        raise InputError(at(table.name, problem))
    return NO_ROW


def _meanings(layer: Layer, header: Row) -> Iterator[tuple[int, str]]:
    """Yield each column with its title, or with the fields that its exposure model makes it."""
    names = [name for cell in header.cells for name in layer.declared.get(fold(cell), ())]
    declared = keys_among(names)
    for index, cell in enumerate(header.cells):
        if fold(cell) in layer.declared:
            yield from ((index, name) for name in layer.declared[fold(cell)])
        elif cell and not (declared and declared & keys_among([cell])):
            yield index, cell


def _claims(layer: Layer, header: Row, titles: Titles, taken: set[int]) -> dict[str, list[_Claim]]:
    """Return the columns that may hold each key, the likeliest first."""
    meanings = [(index, title) for index, title in _meanings(layer, header) if index not in taken]
    found = find_columns(Row(0, tuple(title for _, title in meanings)), titles)
    places = {key: sorted({meanings[i][0] for i in own}) for key, own in found.items()}
    claims = {
        key: [_Claim(index, split_title(meanings[found[key][0]][1])[1])]
        for key, index in single_columns(places).items()
    }
    certain = {own[0].index for own in claims.values()}
    likely: list[tuple[int, str, _Claim]] = []
    for index, title in meanings:
        if index in certain:
            continue
        closed = with_its_bracket(title) if layer.cut_titles else title
        if known := likely_key(closed):
            likely.append((known[1], known[0], _Claim(index, split_title(closed)[1], False)))
        elif layer.cut_titles and (key := key_of_cut(title)):
            likely.append((len(titles) ** 2, key, _Claim(index, "", False, cut=True)))
    for _, key, claim in sorted(likely, key=lambda each: each[0]):
        if key in titles and not (key == "footprint" and any(layer.shapes)):
            claims.setdefault(key, []).append(claim)
    return claims


def _chosen(sheet: _Sheet, key: str, claims: Sequence[_Claim]) -> Column | None:
    """Return the first column whose cells agree with its key, or else the one that is certain."""
    fitting: list[tuple[_Claim, Column]] = []
    certain = _column(sheet, key, claims[0]) if claims[0].certain else None
    if certain and len(claims) == 1:
        return certain
    for claim in claims:
        try:
            column = _column(sheet, key, claim, place=False)
            # An odd answer is safer read than left, since it counts as a soft storey.
            trusted = claim.certain if key in ("id", "structure") else key == "soft"
            if claim.cut or not trusted:
                _require_fit(column, sheet.sample(claim.index))
            fitting.append((claim, column))
        except InputError as error:
            sheet.reasons[claim.index] = msg(
                "It was not read as {key}. {problem}", key=key, problem=error.problems[0]
            )
    if not fitting:
        return certain
    claim, chosen = fitting[0]
    if claim.cut:
        sheet.warnings.append(
            msg(
                'A shapefile cuts its titles short. "{title}" was read as {key}.',
                title=chosen.title,
                key=f"{key} (m)" if key in RANGES and RANGES[key][0] is LENGTH else key,
            )
        )
    for _, rival in fitting[1:]:
        sheet.reasons[rival.index] = choice = msg(
            '"{title}" was read as {key}. To read "{other}" in its place, give --column.',
            title=chosen.title,
            key=key,
            other=rival.title,
        )
        if key in (*_FOR_RANKING, "zone", "value"):
            sheet.warnings.append(choice)
    return chosen


def _column(sheet: _Sheet, key: str, claim: _Claim, *, place: bool = True) -> Column:
    unit = claim.unit or split_title(sheet.header.cell(claim.index))[1]
    unit = unit or bare_unit(sheet.units.cell(claim.index))
    if claim.cut and key in RANGES and RANGES[key][0] is LENGTH:
        unit = "m"  # its own was cut off, and a length in another unit is out of range
    try:
        read = reader_of(sheet.table, key, unit)
    except InputError as error:
        where = column_of(sheet.table.name, key)
        raise InputError(at(where, error.problems[0])) if place else error from None
    return Column(key, claim.index, sheet.title(claim.index), read)


def _require_fit(column: Column, sample: Sequence[str]) -> None:
    """Refuse a column of which most cells cannot be its key's, with the problem of the first."""
    problems: list[Message] = []
    if not sample:
        raise InputError(msg("It is empty."))
    if column.key == "id":
        problems = [msg("Its rows repeat the same names.")] * (len(sample) - len(set(sample)))
    elif column.key == "footprint":
        problems = [*checked_shapes([str(column.read(cell)) for cell in sample])[1].values()]
    elif column.key == "structure":
        understood = any(frame_in(cell) != "doubtful" for cell in sample)
        if not (understood or "struct" in fold(column.title)):
            raise InputError(msg("None of its cells names a known structure."))
    else:
        for cell in sample:
            try:
                column.read(cell)
            except InputError as error:
                problems.append(error.problems[0])
    if 2 * len(problems) > len(sample):
        raise InputError(problems[0])


def _note_unread(sheet: _Sheet, layer: Layer, columns: Sequence[Column], widest: int) -> None:
    read, file, unread = {each.index for each in columns}, PurePath(sheet.table.name).name, []
    costs = {
        index
        for index, title in _meanings(layer, sheet.header)
        if fold(title).replace("-", " ").removeprefix("value ") in _OTHER_COSTS
    }
    # In a text file, a cell beyond the titles is the fault of its row.
    count = len(sheet.header.cells) if sheet.table.delimiter and sheet.header.cells else widest
    for index in range(count):
        title = sheet.header.cell(index)
        if index in read or (title and title in layer.own_titles):
            continue
        if title or any(row.cell(index) for row in sheet.rows):
            reason = sheet.reasons.get(index, _OTHER_COST if index in costs else _NO_KEY)
            note_unused("column", sheet.title(index), reason, file)
            unread.append(f'"{sheet.title(index)}"')
    keys = {each.key for each in columns}
    missing = tuple(key for key in _FOR_RANKING if key not in keys)
    if unread and missing and keys & {"soft", "structure", "bays", "column"}:
        sheet.warnings.append(
            msg(
                "No column was read as {keys}, while these were left unread: {titles}. If one of "
                "them holds such a key, name it with --column.",
                keys=missing,
                titles=some(unread, 20),
            )
        )


def _rows_under(header: Row, table: Table) -> list[Row]:
    """A row whose name starts with # is no comment there. Titles repeated on each page are."""
    rows = [*table.rows, *(row for row in table.comments if len(row.cells) > 2)]
    under = (row for row in rows if row.line > header.line)
    data = (row for row in under if row.cells != header.cells or not header.line)
    return sorted(data, key=lambda row: row.line)


def _with_its_decimal_mark(table: Table, rows: Sequence[Row], numeric: Sequence[int]) -> Table:
    """By a majority, so that one stray comma does not spoil every other row."""
    if not table.decimal_comma:
        return table
    cells = Counter(row.cell(index) for row in rows for index in numeric)
    votes = Counter[str | None]()
    for cell, count in cells.items():
        votes[None if is_grouped(cell) else decimal_mark_of(cell)] += count
    return replace(table, decimal_comma=votes[","] > votes["."])
