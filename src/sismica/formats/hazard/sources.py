"""Sources, in one table of their recurrence and one of their vertices."""

from math import isnan
from pathlib import Path

import shapely

from sismica.errors import InputError, Problems, at
from sismica.formats.tables import read_table
from sismica.formats.text import fold
from sismica.formats.titled import LATITUDE, LONGITUDE, Titled
from sismica.language import msg
from sismica.psha.sources import (
    TECTONICS,
    Characteristic,
    GutenbergRichter,
    Source,
    Tectonic,
    Vertex,
)
from sismica.units import DISTANCE

_TITLES = {
    "id": "clave",
    "name": "nombre",
    "tectonic": "tipo",
    "mfd": "ley",
    "rate0": "lambda0|tasa",
    "m0": "",
    "mu": "",
    "beta": "",
    "m_mean": "m media",
    "m_sigma": "",
}
_VERTEX_TITLES = {
    "source_id": "fuente|id|clave",
    "longitude": LONGITUDE,
    "latitude": LATITUDE,
    "depth": "profundidad",
}
_KINDS: dict[str, Tectonic] = {name: name for name in TECTONICS}
_KINDS |= {"interplaca": "interface", "intraplaca": "intraslab", "cortical": "crustal"}


def read_sources(sources: Path, vertices: Path) -> tuple[Source, ...]:
    table = Titled(read_table(sources), _TITLES, ("id", "tectonic", "mfd", "rate0", "m0", "mu"))
    outlines, problems, found = _outlines(vertices), Problems(), []
    numbers = zip(
        table.numbers("rate0", 1e-7, 1e3).tolist(),
        *(table.numbers(key, 3, 9.6).tolist() for key in ("m0", "mu")),
        *(
            table.numbers(key, *limits, blanks=True).tolist()
            for key, limits in (("beta", (0.1, 6)), ("m_mean", (5, 9.6)), ("m_sigma", (0.05, 2)))
        ),
        strict=True,
    )
    texts = zip(*map(table.texts, ("id", "name", "tectonic", "mfd")), strict=True)
    for row, (key, name, kind, law), (rate, least, greatest, beta, mean, sigma) in zip(
        table.rows, texts, numbers, strict=True
    ):
        with problems.gather(table.table.place(row)):
            outline = outlines.pop(key, [])
            if fold(kind) not in _KINDS:
                raise InputError(at("tectonic", msg("Use one of: {names}.", names=TECTONICS)))
            complete = {
                "gr": not isnan(beta),
                "char": not isnan(mean + sigma) and least - 3 * sigma < mean < greatest + 3 * sigma,
            }
            if not complete.get(fold(law)) or greatest <= least:
                raise InputError(
                    msg(
                        "The law is gr, with beta, or char, with m_mean and m_sigma; and mu is "
                        "over m0."
                    )
                )
            if len(outline) != 1 and (
                len(outline) < 3 or shapely.make_valid(shapely.Polygon(outline)).area < 1e-5
            ):
                raise InputError(
                    msg(
                        "Source {name} needs an id of its own, and one vertex or three or more "
                        "round an area.",
                        name=name or key,
                    )
                )
            recurrence = (
                GutenbergRichter(rate, least, greatest, beta)
                if fold(law) == "gr"
                else Characteristic(rate, least, greatest, mean, sigma)
            )
            found.append(Source(name or key, _KINDS[fold(kind)], recurrence, tuple(outline)))
    problems.raise_any()
    return tuple(found)


def _outlines(path: Path) -> dict[str, list[Vertex]]:
    table, found = (
        Titled(read_table(path), _VERTEX_TITLES, list(_VERTEX_TITLES)),
        dict[str, list[Vertex]](),
    )
    places = zip(
        table.numbers("longitude", -180, 180).tolist(),
        table.numbers("latitude", -80, 80).tolist(),
        (table.numbers("depth", 100, 700e3, DISTANCE) / 1e3).tolist(),
        strict=True,
    )
    for key, place in zip(table.texts("source_id"), places, strict=True):
        found.setdefault(key, []).append(place)
    return found
