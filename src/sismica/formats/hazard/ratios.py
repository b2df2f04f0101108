"""Spectral ratios to firm ground: one site's table, or a grid with a column for each period."""

from pathlib import Path

import numpy as np

from sismica.errors import InputError, at
from sismica.formats.headings import LATITUDE, LONGITUDE, PERIOD
from sismica.formats.tables import read_table
from sismica.formats.titled import Titled, header_of
from sismica.formats.unread import note_unread
from sismica.language import msg
from sismica.psha.site_effects import LEAST_RATIO, RatioGrid, RatioTable
from sismica.units import TIME

_TABLE = {"period": PERIOD, "ratio": "rsr|cociente"}
_GRID = {"longitude": LONGITUDE, "latitude": LATITUDE, "ts": "site period"}


def read_ratios(path: Path) -> RatioTable | RatioGrid:
    raw = read_table(path)
    if header_of(raw, _GRID, ("longitude", "latitude")) is None:
        table = Titled(raw, _TABLE, list(_TABLE))
        periods = table.numbers("period", 0, 20, TIME, "s")
        if (np.diff(periods) <= 0).any():
            raise InputError(at(path, msg("The periods must rise, with none repeated.")))
        note_unread(table)
        return RatioTable(path.name, periods, table.numbers("ratio", 0.05, 50))
    table = Titled(raw, _GRID, list(_GRID))
    series = table.series(r"t ?=? ?(\d+(?:[.,]\d+)?) ?s?")
    periods, keys = np.array([period for period, _ in series]), [key for _, key in series]
    if not keys or periods[-1] > 20:
        raise InputError(
            at(path, msg("A grid needs a column for each period, up to 20 s, titled as T0.5."))
        )
    (longitudes, across), (latitudes, up) = (
        np.unique(table.numbers(key, -most, most), return_inverse=True)
        for key, most in (("longitude", 180), ("latitude", 90))
    )
    shape = len(longitudes), len(latitudes)
    if (
        min(shape) < 2
        or not len(set(zip(across, up, strict=True))) == len(up) == shape[0] * shape[1]
    ):
        raise InputError(at(path, msg("The nodes must fill a rectangle, once each.")))
    values = np.zeros((*shape, 1 + len(keys)))
    values[across, up] = np.column_stack([table.numbers(key, -50, 50) for key in ("ts", *keys)])
    note_unread(table)
    return RatioGrid(path.name, longitudes, latitudes, periods, np.maximum(values, LEAST_RATIO))
