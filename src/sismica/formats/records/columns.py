"""Accelerograms as columns: plain, of fixed width or from a spreadsheet, with or without titles."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from sismica.arrays import Floats
from sismica.errors import InputError, at, located
from sismica.formats.records import fields, native, wrapping
from sismica.formats.records.grid import Grid, read_grid, with_rows, with_whole_decimals
from sismica.formats.records.header import (
    Header,
    apply_component,
    apply_step,
    apply_unit,
    compare_duration,
    compare_peaks,
    require_accelerations,
    split_header,
)
from sismica.formats.records.integrals import integrals_among
from sismica.formats.records.preamble import Preamble, find_preamble
from sismica.formats.records.reading import Given, Reading, not_accelerations
from sismica.formats.records.remarks import Remarks, without_remarks
from sismica.formats.records.titles import Title, column_titles
from sismica.formats.tables import Row, Table
from sismica.formats.text import line_of
from sismica.language import Message, msg
from sismica.spelling import fold
from sismica.units import TIME, is_number, unit_size

_MOST_UNNAMED = 3
_LEAST_IN_A_LONE_ROW = 20
_UNEVEN = 0.25  # of a step: more than printing rounds off, and less than a missing row
_MILLISECONDS = ("ms", "msec", "mseg", "milliseconds", "milisegundos")


def read(table: Table, lines: Sequence[str], given: Given) -> Reading:
    """`lines` are those of a text file, where the position of a field may matter."""
    if all(len(row.cells) == 1 for row in table.rows[-2:]):  # no separator, so quotes are left
        unquoted = (Row(row.line, tuple(c.strip('"') for c in row.cells)) for row in table.rows)
        table = replace(table, rows=tuple(row for row in unquoted if any(row.cells)))
    is_ours = native.recognises(table.comments)
    table, header = (table, Header()) if is_ours or not table.rows else split_header(table, lines)
    table, remarks = without_remarks(table)
    lines = () if remarks.titles else lines
    heading, rows = _heading_and_samples(table)
    lines = () if rows[0].line == rows[-1].line else lines
    table = with_whole_decimals(replace(table, rows=rows), lines)
    preamble = Preamble() if is_ours else find_preamble(table, given)
    heading += tuple(row for row in rows[: preamble.rows] if not _is_samples(row))
    header = header.adding([*preamble.statements, *Header.of(remarks.constants).statements])
    grid = read_grid(with_rows(table, table.rows[preamble.rows :]), lines)
    cells = [_without_blank_columns(row, grid.filled) for row in heading]
    if size := wrapping.group_size(grid.values):
        grid, cells = grid.regrouped(size), [row[:size] for row in cells if row[size:]]
    titles = column_titles(cells, grid.values.shape[1], header.lines)
    reading = _channels(grid, titles, remarks, header, given, is_ours=is_ours)
    reading.warnings[:0] = (*_doubtful_title(heading, titles, table), *preamble.warnings)
    with located(table.name):
        native.apply_notes(table.comments, reading)
        apply_unit(header, reading, given)
        apply_step(header, reading, given)
        compare_duration(header, reading, given)
        apply_component(header, reading)
        compare_peaks(header, reading, given)
    return reading


def _channels(
    grid: Grid,
    titles: Sequence[Title],
    remarks: Remarks,
    header: Header,
    given: Given,
    *,
    is_ours: bool,
) -> Reading:
    """The columns that hold accelerations, or the one series that runs through them."""
    values, table = grid.values, grid.table
    kept = list(range(len(titles)))
    is_numbered = len(kept) > 1 and _counts_rows(values[:, 0])
    del kept[:is_numbered]
    if titles[kept[0]].is_spectral and len(kept) > 1:
        raise InputError(at(table.name, not_accelerations(titles[kept[0]].name)))
    times = [i for i in kept if titles[i].is_time]
    if any(fold(title.name) == "l" for title in titles):  # L and T are the horizontals
        times = [i for i in times if _mostly_rises(values[:, i])]
    if not times and len(kept) > 1 and _mostly_rises(values[:, kept[0]]):
        times = kept[:1]
        if titles[kept[0]].is_acceleration or titles[kept[0]].is_another_quantity:
            # They were prose, with as many words as there are columns.
            listed = column_titles([], len(titles), header.lines)
            titles = [Title()] * len(titles) if listed[kept[0]].name else listed
    dt = _step_of(grid, times, titles, remarks)
    kept = [i for i in kept if i not in times]
    others = [] if is_ours else _other_quantities(values, kept, titles, dt, header, given)
    kept = [i for i in kept if i not in others]

    names, units = [titles[i].name for i in kept], [titles[i].unit for i in kept]
    reading = Reading(values[:, kept], names, units, dt)
    is_series = False
    with located(table.name):
        if not kept:
            said = ", ".join(f"{titles[i].name} {titles[i].unit}".strip() for i in others)
            raise InputError(
                msg("No column holds accelerations."), *([not_accelerations(said)] if said else [])
            )
        if len(kept) > 1 and not is_ours:
            is_series = _unwrap(reading, grid, kept, [titles[i] for i in kept], header, given)
    if grid.short_row and not is_series:
        raise InputError(grid.short_row, wrapping.HINT)
    if dt is None and not is_numbered:
        reading.warnings[:0] = _gaps(table, 1 if is_series else len(titles))
    with located(table.name):
        if not is_series:
            _require_channels([titles[i] for i in kept], given)
        # A line that names a column which is left out is a row of titles.
        known = [titles[i].name for i in others if titles[i].name]
        rest = [each for each in header.statements if not any(name in each.line for name in known)]
        titled = all(titles[i].is_acceleration for i in kept)
        require_accelerations(Header((), tuple(rest)), reading, titled=titled)

    if left_out := (*remarks.titles, *(titles[i].name or str(i + 1) for i in others)):
        reading.warnings.append(
            msg("These columns are not accelerations: {names}.", names=left_out)
        )
        reading.left_out += ((name, msg("It does not hold accelerations.")) for name in left_out)
    if is_numbered:
        reading.left_out.append((titles[0].name or "1", msg("It only numbers the rows.")))
    reading.objections += (
        msg("Column {number} keeps rising, as a time does and no acceleration can.", number=i + 1)
        for i in kept
        if _mostly_rises(values[:, i]) and len(values) > 20
    )
    found = len(reading.values)
    sizes = {found, reading.values.size, values.size + len(grid.last_line), len(table.rows)}
    if header.counts and not sizes & set(header.counts):
        reading.compare_count(min(header.counts, key=lambda count: abs(count - found)), found)
    return reading


def _step_of(
    grid: Grid, times: Sequence[int], titles: Sequence[Title], remarks: Remarks
) -> float | None:
    instants = []
    for i in times:
        with located(grid.table.name):
            is_in_ms = fold(titles[i].unit) in _MILLISECONDS
            size = 1e-3 if is_in_ms else unit_size(titles[i].unit or "s", TIME)
        instants.append(grid.values[:, i] * size)
    instants = instants or [clock for clock in remarks.clocks if len(clock) == len(grid.values)]
    steps = {_even_step(each, grid.table) for each in instants}
    if len(steps) > 1:
        problem = msg("The time columns have different steps. Put each channel in its own file.")
        raise InputError(at(grid.table.name, problem))
    return min(steps, default=None)


def _other_quantities(
    values: Floats,
    columns: Sequence[int],
    titles: Sequence[Title],
    dt: float | None,
    header: Header,
    given: Given,
) -> list[int]:
    """By their titles; or by their values, unless a title or a name makes them channels."""
    found = [i for i in columns if titles[i].is_another_quantity]
    if given.wrapped or (given.names and len(given.names) == len(columns) - len(found)):
        return found
    names = [titles[i].name for i in columns]
    step = dt or given.dt or next((each.number for each in header.about("step")), 0.0)
    for i in integrals_among(values, step, columns):
        title = titles[i]
        is_direction = title.has_direction and names.count(title.name) == 1
        if not (title.is_acceleration or (is_direction and fold(title.name) not in ("v", "u"))):
            found.append(i)
    return sorted(set(found))


def _unwrap(
    reading: Reading,
    grid: Grid,
    kept: Sequence[int],
    titles: Sequence[Title],
    header: Header,
    given: Given,
) -> bool:
    """Make one channel of the reading's columns, if that is what they are."""
    last_line = grid.last_line[[i for i in kept if i < len(grid.last_line)]]
    named = len(given.names or ()) == len(kept) or all(title.is_understood for title in titles)
    is_series, warnings = wrapping.is_one_series(
        reading.values, last_line, header.counts, given, named=named
    )
    reading.warnings += warnings
    if not is_series:
        return False
    if len(units := set(reading.units) - {""}) > 1:
        raise InputError(msg("The columns have different units, so they are not one series."))
    series = np.append(reading.values, last_line)
    for count in header.counts:  # zeros may fill the last line
        if 0 < len(series) - count < len(kept) and not series[count:].any():
            series = series[:count]
    reading.values, reading.names, reading.units = series[:, None], [""], [min(units, default="")]
    reading.dt = reading.dt and float(f"{reading.dt / len(kept):.10g}")
    reading.needs.add("wrapped")
    return True


def _is_samples(row: Row) -> bool:
    texts = [text for cell in row.cells for text in fields.split(cell)]
    return all(is_number(text) or fields.is_real(text) for text in texts)


def _heading_and_samples(table: Table) -> tuple[tuple[Row, ...], tuple[Row, ...]]:
    start = next((i for i, row in enumerate(table.rows) if _is_samples(row)), None)
    if start == len(table.rows) - 1 and len(table.rows[-1].cells) >= _LEAST_IN_A_LONE_ROW:
        last = table.rows[-1]  # the whole series on one line
        return table.rows[:-1], tuple(Row(last.line, (cell,)) for cell in last.cells)
    if start is None or start == len(table.rows) - 1:
        problem = msg(
            "No rows of samples were found. The formats are ASA, PEER AT2, COSMOS, CSMIP, ESM, "
            "K-NET, SMC, SAC, miniSEED, and columns of plain numbers under their titles."
        )
        raise InputError(at(table.name, problem))
    # A row of samples with a slip in it must not pass for a title.
    while start and _is_damaged(table.rows[start - 1]):
        start -= 1
    return table.rows[:start], table.rows[start:]


def _is_damaged(row: Row) -> bool:
    cells = [cell for cell in row.cells if cell]
    numeric = [bool(re.match(r"[-+]?\d*[.,]\d\S*$", c) or fields.is_no_value(c)) for c in cells]
    return any(numeric[:1]) or 2 * sum(numeric) > len(cells)


def _without_blank_columns(row: Row, filled: Sequence[int]) -> Sequence[str]:
    has_blanks = len(filled) <= filled[-1]
    return [row.cell(index) for index in filled] if has_blanks else row.cells


def _doubtful_title(
    heading: Sequence[Row], titles: Sequence[Title], table: Table
) -> Iterator[Message]:
    if heading and not any(title.unit for title in titles):
        text = " ".join(heading[-1].cells)
        if re.search(r"\d[.,]\d", text):
            problem = msg(
                '"{text}" is taken for a title. Check that it is not a sample.', text=text
            )
            yield at(table.place(heading[-1]), problem)


def _counts_rows(column: Floats) -> bool:
    return column[0] in (0, 1) and bool((np.diff(column) == 1).all())


def _mostly_rises(column: Floats) -> bool:
    """Even a time column with a slip in it, or one printed with too few decimals."""
    later, earlier = column[1:], column[:-1]
    rising, falling = np.mean(later > earlier), np.mean(later < earlier)
    return bool(rising > 0.05 and falling <= 0.1 * rising)


def _even_step(times: Floats, table: Table) -> float:
    steps = np.diff(times)
    usual, mean = float(np.median(steps)), float(times[-1] - times[0]) / len(steps)
    uneven = ~(np.abs(steps - usual) < _UNEVEN * usual)
    if not uneven.any():
        uneven = np.abs(np.cumsum(steps - mean)) > _UNEVEN * mean
    if uneven.any():
        index = int(uneven.argmax()) + 1
        problem = msg(
            "The time goes from {before} to {after}, but the usual step is {step}. The samples "
            "must be evenly spaced, with none missing or repeated.",
            before=f"{times[index - 1]:g}",
            after=f"{times[index]:g}",
            step=f"{usual:g}",
        )
        raise InputError(at(table.place(table.rows[index]), problem))
    return float(f"{mean:.10g}")


def _gaps(table: Table, columns: int) -> list[Message]:
    """Without a time column, nothing else would show a missing sample."""
    spacing = max(1, min((b.line - a.line for a, b in pairwise(table.rows)), default=1))
    gap = next((a.line + 1 for a, b in pairwise(table.rows) if b.line - a.line > spacing), None)
    if gap is None:
        return []
    problem = at(line_of(table.name, gap), fields.empty_line())
    if columns == 1:  # which is just how a spreadsheet saves an empty cell
        raise InputError(msg("{problem} Then delete the line.", problem=problem))
    return [problem]


def _require_channels(titles: Sequence[Title], given: Given) -> None:
    if not titles:
        raise InputError(msg("No column holds accelerations."))
    if len(titles) > _MOST_UNNAMED and not (given.names or all(title.name for title in titles)):
        raise InputError(
            msg(
                "There are {count} columns without titles. If each is a channel, name them with "
                "--names; if they are one series written several values to a line, add --wrapped.",
                count=len(titles),
            )
        )
