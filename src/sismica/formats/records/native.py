"""Our own record file: a table in m/s², under comment rows that keep what a table would lose."""

from collections.abc import Sequence
from math import isclose

from sismica.errors import InputError
from sismica.formats.limits import RECORD
from sismica.formats.records.reading import Reading
from sismica.formats.sheets import to_csv, to_workbook
from sismica.formats.tables import Row
from sismica.language import Message, msg
from sismica.motion.record import Record
from sismica.units import Display, parse_number

FORMAT = 1
_MARK = "# sismica record format"
_ROOM_FOR_NOTES = 100
_SYNTHETIC = msg("Synthetic record: computed, not recorded in an earthquake.")


def to_bytes(record: Record, display: Display, *, workbook: bool) -> bytes:
    if (record.samples + _ROOM_FOR_NOTES) * (len(record.channels) + 1) > RECORD.cells:
        raise InputError(
            msg("The record is too long for a table. Keep fewer channels, or resample.")
        )
    heading: list[Sequence[str | float]] = [
        (_MARK, str(FORMAT)),
        ("# name", record.name),
        ("# dt", repr(record.dt)),
    ]
    if record.synthetic:
        heading.append(("# synthetic", display(_SYNTHETIC)))
    heading += (("# note", display(note)) for note in record.notes)
    heading += (("# warning", display(warning)) for warning in record.warnings)
    titles = ["t (s)", *(f"{channel.name} (m/s2)" for channel in record.channels)]
    columns = (record.times.round(10), *(channel.accelerations for channel in record.channels))
    samples = zip(*(column.tolist() for column in columns), strict=True)
    rows = [*heading, titles, *samples]
    return to_workbook(rows, titles=len(heading)) if workbook else to_csv(rows, exact=True)


def _entry(row: Row) -> tuple[str, str]:
    """A program that changes the separator may leave the comments with their commas."""
    key, _, text = ",".join(row.cells).partition(",")
    return key, text.removeprefix("'")


def recognises(comments: Sequence[Row]) -> bool:
    return any(_entry(row)[0] == _MARK for row in comments)


def apply_notes(comments: Sequence[Row], reading: Reading) -> None:
    entries = [_entry(row) for row in comments]
    if (version := dict(entries).get(_MARK)) is None:
        return
    if version != str(FORMAT):
        raise InputError(
            msg(
                "This record is in format {version}, and this Sísmica reads format {known}. "
                "Update Sísmica.",
                version=version,
                known=FORMAT,
            )
        )
    for key, text in entries:
        if key == "# name":
            reading.title = text
        elif key == "# synthetic":
            reading.synthetic = True
        elif key == "# note":
            reading.notes.append(text)
        elif key == "# warning":
            reading.warnings.append(Message("{text}", (("text", text),)))
        # The times are rounded, but they rule if someone has edited them.
        elif key == "# dt" and reading.dt and isclose(parse_number(text), reading.dt, rel_tol=1e-6):
            reading.dt = parse_number(text)
