"""Spectral ratios to firm ground: one site's table, or a grid with a column for each period."""

import re
from pathlib import Path

import numpy as np

from sismica.errors import InputError, at
from sismica.formats.tables import read_table
from sismica.formats.titled import LATITUDE, LONGITUDE, PERIOD, Titled, header_of
from sismica.language import msg
from sismica.psha.site_effects import LEAST_RATIO, RatioGrid, RatioTable
from sismica.units import TIME

RISING = msg("The periods must rise, with none repeated.")
_TABLE = {"period": PERIOD, "ratio": "rsr|cociente"}
_GRID = {"longitude": LONGITUDE, "latitude": LATITUDE, "ts": "site period"}


def read_ratios(path: Path) -> RatioTable | RatioGrid:
    raw = read_table(path)
    if (index := header_of(raw, _GRID, ("longitude", "latitude"))) is None:
        table = Titled(raw, _TABLE, list(_TABLE))
        periods = table.numbers("period", 0, 20, TIME, "s")
        if (np.diff(periods) <= 0).any():
            raise InputError(at(path, RISING))
        return RatioTable(path.name, periods, table.numbers("ratio", 0.05, 50))
    keys = [cell for cell in raw.rows[index].cells if re.fullmatch(r"[Tt]\d+(\.\d+)?", cell)]
    table = Titled(raw, _GRID | dict.fromkeys(keys, ""), list(_GRID))
    periods = np.array([float(key[1:]) for key in keys])
    if not keys or (np.diff(periods) <= 0).any():
        raise InputError(
            at(path, msg("A grid needs a column for each rising period, titled as T0.5."))
        )
    (longitudes, across), (latitudes, up) = (
        np.unique(table.numbers(key, -180, 180), return_inverse=True)
        for key in ("longitude", "latitude")
    )
    shape = len(longitudes), len(latitudes)
    if (
        min(shape) < 2
        or not len(set(zip(across, up, strict=True))) == len(up) == shape[0] * shape[1]
    ):
        raise InputError(at(path, msg("The nodes must fill a rectangle, once each.")))
    values = np.zeros((*shape, 1 + len(keys)))
    values[across, up] = np.column_stack([table.numbers(key, -50, 50) for key in ("ts", *keys)])
    return RatioGrid(path.name, longitudes, latitudes, periods, np.maximum(values, LEAST_RATIO))
