"""Sources, in one table of their recurrence and one of their vertices."""

from math import isnan
from pathlib import Path

import numpy as np
import shapely

from sismica.errors import InputError, at
from sismica.formats.headings import LATITUDE, LONGITUDE
from sismica.formats.limits import MOST_SOURCES, MOST_VERTICES, require_at_most
from sismica.formats.tables import RowProblems, read_table
from sismica.formats.text import fold
from sismica.formats.titled import Titled
from sismica.formats.unread import note_unread
from sismica.language import msg
from sismica.psha.sources import (
    TECTONICS,
    Characteristic,
    GutenbergRichter,
    Source,
    Tectonic,
    Vertex,
)
from sismica.units import DISTANCE, is_number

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
    require_at_most(len(table.rows), MOST_SOURCES, msg("sources"), sources)
    outlines, problems, found = _outlines(vertices, set(table.names("id"))), RowProblems(), []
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
    note_unread(table)
    return tuple(found)


def _outlines(path: Path, known: set[str]) -> dict[str, list[Vertex]]:
    """In the order of a column that numbers the vertices, or else in that of the rows."""
    table = Titled(read_table(path), _VERTEX_TITLES | {"vertex": "vertice"}, list(_VERTEX_TITLES))
    note_unread(table)
    keys = table.names("source_id")
    places = np.column_stack(
        [
            table.numbers("longitude", -180, 180),
            table.numbers("latitude", -80, 80),
            table.numbers("depth", 100, 700e3, DISTANCE) / 1e3,
        ]
    ).tolist()
    is_numbered = all(map(is_number, table.texts("vertex")))
    order = np.argsort(table.numbers("vertex"), kind="stable") if is_numbered else range(len(keys))
    found: dict[str, list[Vertex]] = {}
    for index in order:
        longitude, latitude, depth = places[index]
        found.setdefault(keys[index], []).append((longitude, latitude, depth))
    for key, outline in found.items():
        require_at_most(len(outline), MOST_VERTICES, msg("vertices of one source"), path)
        # A whole outline may be left unused. A vertex or two are more likely a slip in their id.
        if key not in known and len(outline) < 3:
            problem = msg('There is no source "{name}". Mend its id, or delete the row.', name=key)
            raise InputError(at(table.table.place(table.rows[keys.index(key)]), problem))
    return found
