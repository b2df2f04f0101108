"""Accelerograms as columns: plain, of fixed width or from a spreadsheet, with or without titles."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from sismica.arrays import Floats
from sismica.errors import InputError, at, located
from sismica.formats.records import fields, native
from sismica.formats.records.reading import Given, Reading
from sismica.formats.records.remarks import without_remarks
from sismica.formats.records.titles import Title, column_titles
from sismica.formats.tables import Row, RowProblems, Table
from sismica.formats.text import line_of
from sismica.language import Message, msg
from sismica.units import TIME, is_number, needs_decimal_comma, unit_size

_MOST_UNNAMED = 3
_ABSURD = 1e30  # keeps overflow out of the steps of time
_UNEVEN = 0.25  # of a step: more than printing rounds off, and less than a missing row


def read(table: Table, lines: Sequence[str], given: Given) -> Reading:
    """`lines` are those of a text file, where the position of a field may matter."""
    if all(len(row.cells) == 1 for row in table.rows[-2:]):  # no separator, so quotes are left
        unquoted = (Row(row.line, tuple(c.strip('"') for c in row.cells)) for row in table.rows)
        table = replace(table, rows=tuple(row for row in unquoted if any(row.cells)))
    table, remarks = without_remarks(table)
    lines = () if remarks.titles else lines
    heading, rows = _heading_and_samples(table)
    table = _with_whole_decimals(replace(table, rows=rows), lines)
    values, filled = _values(table, lines)
    titles = column_titles([_without_blank_columns(row, filled) for row in heading], len(filled))
    warnings = list(_doubtful_title(heading, titles, table))

    kept = list(range(len(titles)))
    is_numbered = len(kept) > 1 and _counts_rows(values[:, 0])
    del kept[:is_numbered]
    times = [i for i in kept if titles[i].is_time]
    if not times and len(kept) > 1 and _mostly_rises(values[:, kept[0]]):
        times = kept[:1]
    with located(table.name):
        for i in times:
            unit_size(titles[i].unit or "s", TIME)
    instants = [values[:, i] for i in times] or [c for c in remarks.clocks if len(c) == len(values)]
    steps = {_even_step(each, table) for each in instants}
    if len(steps) > 1:
        problem = msg("The time columns have different steps. Put each channel in its own file.")
        raise InputError(at(table.name, problem))
    if not (instants or is_numbered):
        warnings += _gaps(table, len(titles))
    if others := (
        *remarks.titles,
        *(titles[i].name for i in kept if titles[i].is_another_quantity),
    ):
        warnings.append(msg("These columns are not accelerations: {names}.", names=others))
    kept = [i for i in kept if i not in times and not titles[i].is_another_quantity]
    with located(table.name):
        _require_channels([titles[i] for i in kept], given)
    names, units = [titles[i].name for i in kept], [titles[i].unit for i in kept]
    reading = Reading(values[:, kept], names, units, min(steps, default=None), warnings=warnings)
    reading.objections += (
        msg("Column {number} keeps rising, as a time does and no acceleration can.", number=i + 1)
        for i in kept
        if _mostly_rises(values[:, i]) and len(values) > 20
    )
    with located(table.name):
        native.apply_notes(table.comments, reading)
    return reading


def _is_samples(row: Row) -> bool:
    texts = [text for cell in row.cells for text in fields.split(cell)]
    return all(is_number(text) or fields.is_real(text) for text in texts)


def _heading_and_samples(table: Table) -> tuple[tuple[Row, ...], tuple[Row, ...]]:
    start = next((i for i, row in enumerate(table.rows) if _is_samples(row)), None)
    if start is None or start == len(table.rows) - 1:
        problem = msg(
            "No rows of samples were found. The formats are ASA, PEER AT2, and columns of plain "
            "numbers under their titles."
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


def _with_whole_decimals(table: Table, lines: Sequence[str]) -> Table:
    """One column with decimal commas looks like two of whole numbers, the second never negative."""
    texts = [lines[row.line - 1].strip().strip('"') for row in table.rows] if lines else []
    pattern = re.compile(r"[-+]?\d+(,\d+)?([eE][-+]?\d+)?")
    if not texts or 2 * sum(bool(pattern.fullmatch(t)) and "," in t for t in texts) < len(texts):
        return table
    rows = tuple(Row(row.line, (text,)) for row, text in zip(table.rows, texts, strict=True))
    return replace(table, rows=rows, decimal_comma=any(map(needs_decimal_comma, texts)))


def _field_ends(table: Table, lines: Sequence[str]) -> tuple[int, ...]:
    """Where the fields end, if most rows agree on it."""
    sample = table.rows[:: len(table.rows) // 200 + 1] if lines else ()
    layouts = Counter(
        tuple(match.end() for match in re.finditer(r"\S+", lines[row.line - 1])) for row in sample
    )
    return next((ends for ends, n in layouts.most_common(1) if 2 * n > len(sample)), ())


def _values(table: Table, lines: Sequence[str]) -> tuple[Floats, list[int]]:
    """The samples, and the columns of the table that most rows fill."""
    layouts = Counter(tuple(map(bool, row.cells)) for row in table.rows)
    ((layout, _),) = layouts.most_common(1)
    filled = [index for index, is_filled in enumerate(layout) if is_filled]
    ends, rows, problems = _field_ends(table, lines), [], RowProblems()
    for row in table.rows:
        cells = [cell for cell in row.cells if cell]
        try:
            if tuple(map(bool, row.cells)) != layout:
                parted = fields.split(lines[row.line - 1], ends) if lines else []
                if len(parted) != len(filled) or not all(map(fields.is_real, parted)):
                    raise fields.wrong_count(len(cells), len(filled))
                cells = parted
            rows.append([_number(cell, table) for cell in cells])
        except InputError as error:
            problems.add(table.place(row), error.problems[0])
    problems.raise_any()
    values = np.array(rows)
    if (absurd := ~(np.abs(values) < _ABSURD)).any():
        problem = msg("A value is absurdly large. Mend it: no row is skipped.")
        raise InputError(at(table.place(table.rows[int(absurd.any(axis=1).argmax())]), problem))
    return values, filled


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


def _number(text: str, table: Table) -> float:
    if "," in text or table.decimal_comma:
        return table.number(text)
    if re.fullmatch(r"0\d+", text):
        raise InputError(
            msg(
                '"{text}" looks like the decimals of a number split at its comma. Separate the '
                "columns with semicolons, or use decimal points.",
                text=text,
            )
        )
    return fields.to_float(text)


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
    spacing = min(b.line - a.line for a, b in pairwise(table.rows))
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
                "--names; if they are one channel, write one value to a line.",
                count=len(titles),
            )
        )
