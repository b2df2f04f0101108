"""The report of the columns that a reader of curves leaves aside."""

from collections.abc import Iterable
from pathlib import PurePath

from sismica.formats.titled import Titled
from sismica.language import msg
from sismica.unused import note_unused


def note_columns(titles: Iterable[str], file: str) -> None:
    for title in filter(None, titles):
        note_unused("column", title, msg("The calculation does not use it."), PurePath(file).name)


def note_unread(table: Titled) -> None:
    """Report every column whose title the table did not look for."""
    known = set(table.columns.values())
    titles = (title for index, title in enumerate(table.header.cells) if index not in known)
    note_columns(titles, table.table.name)
