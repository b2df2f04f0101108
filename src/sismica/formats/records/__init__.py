"""Accelerogram files, recognised by their content and never by their extension."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path

from sismica.errors import located
from sismica.formats.limits import RECORD
from sismica.formats.records import asa, columns, peer
from sismica.formats.records.reading import Given
from sismica.formats.tables import parse_table, table_in
from sismica.formats.text import decode, lines_of, read_bytes
from sismica.formats.workbook import is_workbook
from sismica.motion.record import Record


def read_record(
    path: str | PathLike[str],
    *,
    units: str | None = None,
    dt: float | None = None,
    names: Sequence[str] | None = None,
    force: bool = False,
) -> Record:
    """Read ASA 2.0, PEER AT2, or columns in text or in a workbook.

    Args:
        units: "g", "cm/s2" or "m/s2", if the file does not say. It may not contradict the file.
        dt: The time step in seconds, under the same rule.
        names: A name for each channel, such as ("NS", "EW", "V"), which states its direction.
        force: Turn into warnings the refusals of samples that are implausible, or that
            contradict their header.
    """
    path = Path(path)
    content = read_bytes(path, RECORD.bytes)
    lines = [] if is_workbook(content) else lines_of(decode(content, path), path, RECORD.lines)
    given = Given(units, dt, None if names is None else tuple(names), force)
    if asa.recognises(lines):
        reading = asa.read(lines, path)
    elif peer.recognises(lines):
        reading = peer.read(lines, path)
    else:
        table = table_in(lines, path, RECORD) if lines else parse_table(content, path, RECORD)
        reading = columns.read(table, lines, given)
    with located(path):
        return reading.record(path, given)
