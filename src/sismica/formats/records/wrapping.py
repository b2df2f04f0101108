"""One series written several values to a line, and how it is told from channels side by side."""

from collections.abc import Sequence
from math import inf, sqrt

import numpy as np

from sismica.arrays import Floats
from sismica.errors import InputError
from sismica.formats.records.reading import Given
from sismica.language import Message, msg

_LEAST_ROWS, _MOST_COLUMNS = 6, 40
_PLAINLY_ONE = 0.6
_PLAINLY_SEVERAL = 2.0

HINT = msg("If the file is one series written several values to a line, add --wrapped.")


def group_size(values: Floats) -> int | None:
    """2 if each line has several pairs of time and value, 3 for triples, and so on."""
    for size in (2, 3, 4):
        if values.shape[1] > size and values.shape[1] % size == 0:
            steps = np.diff(values.ravel()[::size])
            usual = np.median(steps)
            if len(steps) > 3 and usual > 0 and np.mean(np.abs(steps / usual - 1) < 0.25) > 0.9:
                return size
    return None


def roughness(values: Floats) -> float:
    """How much the values change along the lines, over how much they change down the columns.

    A record changes least from one sample to the next. So one series gives well under 1, and
    channels give 1 or more. The step from the end of a line to the start of the next counts too,
    which is what keeps channels that are nearly alike from passing for one series.
    """
    rows, columns = values.shape
    if rows < _LEAST_ROWS or columns > _MOST_COLUMNS:
        return inf
    along = np.diff(values.ravel()[: (rows - 1) * columns + 1]).reshape(-1, columns)
    down = float((np.diff(values, axis=0) ** 2).sum(axis=0).min())
    return float((along**2).sum(axis=0).max()) / down if down else inf


def is_one_series(
    values: Floats,
    last_line: Floats,
    counts: Sequence[int],
    given: Given,
    *,
    named: bool,
) -> tuple[bool, list[Message]]:
    """With what the user should be told.

    Args:
        last_line: Its values, if it is shorter than the others.
        counts: Of samples, as the header states them.
        named: Whether titles or options make each column a channel.
    """
    if given.wrapped:
        return True, []
    rows, columns = values.shape
    ratio = roughness(values)
    chance = 2.5 / sqrt(rows)  # how far from 1 columns of noise may come
    is_plain, is_likely = ratio < min(_PLAINLY_ONE, 1.2 - chance), ratio < min(0.95, 1 - chance)
    if named:
        doubt = msg(
            "The columns are read as channels, but their values run on along each line. {hint}",
            hint=HINT,
        )
        return False, [doubt] if is_plain else []
    total = values.size + len(last_line)
    is_counted = rows not in counts and any(total - columns < count <= total for count in counts)
    is_unjudged = rows < _LEAST_ROWS
    if (
        is_plain
        or (is_likely and len(last_line))
        or (is_counted and (ratio < _PLAINLY_SEVERAL or is_unjudged or columns > 3))
    ):
        taken = msg(
            "The file is read as one series written {count} values to a line. Confirm it with "
            "--wrapped; or, if the columns are channels, name them with --names.",
            count=columns,
        )
        return True, [taken]
    if is_likely:
        raise InputError(
            msg(
                "The {count} columns may be channels, or one series written several values to a "
                "line. Name the channels with --names, or add --wrapped.",
                count=columns,
            )
        )
    return False, []
