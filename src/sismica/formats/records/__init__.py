"""Accelerogram files, recognised by their content and never by their extension."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path

from sismica.errors import InputError, located
from sismica.formats.limits import RECORD
from sismica.formats.records import (
    asa,
    columns,
    cosmos,
    csmip,
    esm,
    foreign,
    knet,
    mseed,
    peer,
    sac,
    smc,
)
from sismica.formats.records import response as responses
from sismica.formats.records.reading import Given, Reading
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
    wrapped: bool = False,
    response: str | PathLike[str] | None = None,
    sensitivity: float | None = None,
) -> Record:
    """Read an accelerogram in a network's format, or as columns in text or in a workbook.

    The formats are ASA 2.0, PEER AT2, COSMOS, CSMIP, ESM, K-NET, SMC, SAC and miniSEED.

    Args:
        units: "g", "cm/s2" or "m/s2", if the file does not say. It may not contradict the file.
        dt: The time step in seconds, under the same rule.
        names: A name for each channel, such as ("NS", "EW", "V"), which states its direction.
        force: Turn into warnings the refusals of samples that are implausible, or that
            contradict their header.
        wrapped: The file is one series written several values to a line, and not channels.
        response: For miniSEED or SAC in counts, the station's StationXML or RESP file.
        sensitivity: For samples in counts, how many of them make one of `units`.
    """
    given = Given(
        units=units,
        dt=dt,
        names=None if names is None else tuple(names),
        force=force,
        wrapped=wrapped,
        response=None if response is None else Path(response),
        sensitivity=sensitivity,
    )
    return read_as_given(Path(path), given)


def read_as_given(path: Path, given: Given) -> Record:
    reading = _reading(read_bytes(path, RECORD.bytes), path, given)
    with located(path):
        if given.response:
            responses.apply(given.response, reading, given)
        return reading.record(path, given)


def _reading(content: bytes, path: Path, given: Given) -> Reading:
    foreign.refuse_binary(content, path)
    if is_workbook(content):
        return columns.read(parse_table(content, path, RECORD), (), given)
    if mseed.recognises(content):
        return mseed.read(content, path, given)
    if order := sac.byte_order(content):
        return sac.read_binary(content, order, path, given)
    try:
        text = decode(content, path)
    except InputError:
        raise foreign.unknown(path) from None
    lines = lines_of(text, path, RECORD.lines)
    foreign.refuse_text(lines, path)
    for reader in (asa, cosmos, csmip, esm, knet, smc):
        if reader.recognises(lines):
            found: Reading = reader.read(lines, path)
            return found
    if sac.recognises(lines):
        return sac.read(lines, path, given)
    if peer.recognises(lines):
        return peer.read(lines, path, given)
    return columns.read(table_in(lines, path, RECORD), lines, given)
