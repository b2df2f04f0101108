"""Ground-motion models: the lognormal Sa, at 5 % damping, that an earthquake gives at a distance.

Each table in `coefficients` credits its paper. The forms are those of OpenQuake 3.26 and, for
Mexico City's stations, of Candia and others' SeismicHazard toolbox. They work in km and cm/s².
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from math import log
from typing import Literal

import numpy as np
from scipy.special import exp1

from sismica.arrays import Flags, Floats
from sismica.errors import InputError
from sismica.language import msg
from sismica.units import CM, G

ModelName = Literal[
    "arroyo2010",
    "zhao2006_slab",
    "abrahamson_silva1997",
    "garcia2005",
    "jaimes2020_slab",
    "jaimes2006_cu",
    "jaimes2015_cu",
    "jaimes2015_sct",
    "jaimes2015_cdao",
]
PGA_PERIOD = 0.01  # where the peak acceleration stands, for interpolation
USUAL_SIGMA = 0.6  # of jaimes2006_cu, whose own could not be confirmed

_Row = Mapping[str, float]


@dataclass(frozen=True, slots=True, eq=False)
class Ruptures:
    """As seen from one site. Lengths are in km."""

    magnitude: Floats
    distance: Floats  # the closest
    hypocentral: Floats
    depth: Floats
    vs30: float = 760.0
    rake: float = 0.0  # degrees


def rupture_radius(magnitude: Floats) -> Floats:
    """Of Arroyo and others (2010), in km."""
    return np.sqrt(1.4447e-5 * np.exp(2.3026 * magnitude))


def _arroyo(c: _Row, e: Ruptures) -> tuple[Floats, Floats | float]:
    radius = rupture_radius(e.magnitude)
    spread = exp1(c["a4"] * e.distance) - exp1(c["a4"] * np.hypot(e.distance, radius))
    return c["a1"] + c["a2"] * e.magnitude + c["a3"] * np.log(spread / radius**2), c["sigma"]


def _zhao(c: _Row, e: Ruptures) -> tuple[Floats, Floats | float]:
    m, r = e.magnitude, e.distance
    classes = (("CH", 1100), ("C1", 600), ("C2", 300), ("C3", 200), ("C4", 0))
    site = next(c[name] for name, least in classes if e.vs30 > least)
    path = c["b"] * r - np.log(r + c["c"] * np.exp(c["d"] * m)) + c["SSL"] * np.log(r)
    size = c["a"] * m + c["PS"] * (m - 6.5) + c["QS"] * (m - 6.5) ** 2
    deep = c["e"] * np.clip(e.depth - 15, 0, 110)
    return size + path + deep + site + c["SS"] + c["WS"], float(np.hypot(c["phi"], c["tau"]))


def _abrahamson_silva(c: _Row, e: Ruptures) -> tuple[Floats, Floats | float]:
    """Without the hanging-wall term."""
    m = e.magnitude

    def on_rock(k: _Row) -> Floats:
        over = m - k["c1"]
        size = (
            k["a1"] + np.where(over <= 0, k["a2"], k["a4"]) * over + k["a12"] * (8.5 - m) ** k["n"]
        )
        path = (k["a3"] + k["a13"] * over) * np.log(np.hypot(e.distance, k["c4"]))
        reverse = np.interp(m, (5.8, k["c1"]), (k["a5"], k["a6"])) if 45 <= e.rake <= 135 else 0
        return np.asarray(size + path + reverse)

    median = on_rock(c)
    if e.vs30 < 600:
        peak = np.exp(on_rock(_table("abrahamson_silva1997")[0]))
        median += c["a10"] + c["a11"] * np.log(peak + c["c5"])
    return median + log(G / CM), c["b5"] - c["b6"] * np.clip(m - 5, 0, 2)


def _saturated(e: Ruptures, large: Flags) -> Floats:
    return np.hypot(
        np.where(large, e.distance, e.hypocentral), 0.0075 * 10 ** (0.507 * e.magnitude)
    )


def _garcia(c: _Row, e: Ruptures) -> tuple[Floats, Floats | float]:
    d = _saturated(e, e.magnitude >= 6.5)
    decimal = (
        c["c1"] + c["c2"] * e.magnitude + c["c3"] * d - c["c4"] * np.log10(d) + c["c5"] * e.depth
    )
    return decimal * log(10), c["sigma_log10"] * log(10)


def _jaimes_slab(c: _Row, e: Ruptures) -> tuple[Floats, Floats | float]:
    d, deep = _saturated(e, e.magnitude > 6.5), c["c5"] * (np.minimum(e.depth, 75) - 50)
    return c["c1"] + c["c2"] * e.magnitude + c["c3"] * np.log(d) + c["c4"] * d + deep, c["sigma"]


def _station(c: _Row, e: Ruptures) -> tuple[Floats, Floats | float]:
    path = c["a3"] * np.log(e.distance) + c["a4"] * e.distance
    return c["a1"] + c["a2"] * e.magnitude + path, c.get("sigma", USUAL_SIGMA)


def _station_2006(c: _Row, e: Ruptures) -> tuple[Floats, Floats | float]:
    median, sigma = _station(c, e)
    return median - 6 * c["a2"], sigma


_FORMS: dict[ModelName, Callable[[_Row, Ruptures], tuple[Floats, Floats | float]]] = {
    "arroyo2010": _arroyo,
    "zhao2006_slab": _zhao,
    "abrahamson_silva1997": _abrahamson_silva,
    "garcia2005": _garcia,
    "jaimes2020_slab": _jaimes_slab,
    "jaimes2006_cu": _station_2006,
    "jaimes2015_cu": _station,
    "jaimes2015_sct": _station,
    "jaimes2015_cdao": _station,
}


def is_station(name: ModelName) -> bool:
    """Fitted to one station of Mexico City, and so of no use elsewhere."""
    return _FORMS[name] in (_station, _station_2006)


@cache
def _table(name: ModelName) -> list[_Row]:
    text = (files("sismica.psha") / "coefficients" / f"{name}.csv").read_text(encoding="utf-8")
    titles, *rows = (line.split(",") for line in text.splitlines()[1:])
    return [dict(zip(titles, map(float, row), strict=True)) for row in rows]


def longest_period(name: ModelName) -> float:
    return _table(name)[-1]["period_s"]


def weights_at(periods: list[float], period: float, table: object) -> dict[int, float]:
    """Of the one or two rising `periods` round `period`, linearly in its logarithm."""
    logs, own = np.log(np.maximum(periods, PGA_PERIOD)), log(max(period, PGA_PERIOD))
    if not logs[0] - 1e-6 <= own <= logs[-1] + 1e-6:
        raise InputError(
            msg(
                "{table} covers periods from {low} to {high} s, and not {period} s.",
                table=table,
                low=float(periods[0]),
                high=float(periods[-1]),
                period=float(period),
            )
        )
    above = int(np.searchsorted(logs, own - 1e-6))
    if logs[above] <= own + 1e-6:
        return {above: 1.0}
    share = float((own - logs[above - 1]) / (logs[above] - logs[above - 1]))
    return {above - 1: 1 - share, above: share}


def predict(name: ModelName, ruptures: Ruptures, period: float) -> tuple[Floats, Floats]:
    """The logarithm of the median, in m/s², and its standard deviation."""
    table, size = _table(name), len(ruptures.magnitude)
    medians, sigmas = np.full(size, log(CM)), np.zeros(size)
    for row, weight in weights_at([row["period_s"] for row in table], period, name).items():
        median, sigma = _FORMS[name](table[row], ruptures)
        medians += weight * median
        sigmas += weight * sigma
    return medians, sigmas
