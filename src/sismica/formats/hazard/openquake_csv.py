"""The hazard curves of OpenQuake, in its CSV."""

import re
from collections.abc import Iterator

import numpy as np

from sismica.errors import InputError, at, located
from sismica.formats.hazard.site_curves import (
    Places,
    SiteCurve,
    curve_of_chances,
    statistic_warnings,
)
from sismica.formats.headings import LATITUDE, LONGITUDE
from sismica.formats.nrml import period_of
from sismica.formats.tables import MOST_TITLE_ROWS, Table
from sismica.formats.titled import Titled
from sismica.formats.unread import note_unread
from sismica.language import Message, msg
from sismica.units import RATIO, G, parse_number, require_plausible

_PLACE = {"longitude": LONGITUDE, "latitude": LATITUDE, "custom_site_id": "", "site_id": ""}
_DECIMAL = r"\d+(?:[.,]\d+)?(?:e[-+]?\d+)?"


def _run(table: Table) -> tuple[float, float, tuple[Message, ...]]:
    """The years, the period and the warnings on the statistic, which stand in the first line."""
    rows = (*table.comments[:MOST_TITLE_ROWS], *table.rows[:MOST_TITLE_ROWS])
    text = " ".join(",".join(row.cells) for row in rows)
    years = re.search(rf"investigation.?time ?= ?({_DECIMAL})", text, re.IGNORECASE)
    measure = re.search(r"""\bimt ?= ?['"]*([^'", ]*)""", text, re.IGNORECASE)
    if not measure and re.search(r"\d~(PGA|SA)|(PGA|SA\([\d.]+\))-0\.\d", text):
        raise InputError(
            msg(
                "This is a hazard map or a uniform-hazard spectrum of OpenQuake, which is not "
                "read here. Export its hazard curves."
            )
        )
    if not (years and measure):
        raise InputError(
            msg(
                "This is neither a .gra file, nor NRML, nor a CSV of OpenQuake, whose first line "
                "has investigation_time and imt."
            )
        )
    time = require_plausible(parse_number(years[1]), RATIO, 1e-3, 1e7, years[0])
    kind = re.search(r"""\bkind ?= ?['"]*([^'", ]*)""", text, re.IGNORECASE)
    return time, period_of(measure[1]), statistic_warnings(kind[1] if kind else "")


def read_csv_curves(raw: Table) -> Iterator[SiteCurve]:
    with located(raw.name):
        years, period, warnings = _run(raw)
    table = Titled(raw, _PLACE, ("longitude", "latitude"))
    if not (series := table.series(rf"poe[- ]({_DECIMAL})")):
        problem = msg("The table needs a row of titles with {names}.", names=("poe-0.1",))
        raise InputError(at(raw.name, problem))
    levels = np.array([G * level for level, _ in series])
    chances = np.column_stack([table.numbers(key, 0, 1) for _, key in series])
    places = zip(
        table.texts("custom_site_id" if "custom_site_id" in table.columns else "site_id"),
        table.numbers("longitude", -180, 180).tolist(),
        table.numbers("latitude", -90, 90).tolist(),
        strict=True,
    )
    note_unread(table)
    seen = Places()
    for row, place, own in zip(table.rows, places, chances, strict=True):
        with located(raw.place(row)):
            curve = curve_of_chances(period, levels, own, years)
        yield SiteCurve(seen.next(*place), period, curve, warnings)
