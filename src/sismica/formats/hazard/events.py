"""An event set as two tables: the events, and their motions at each site and period."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from sismica.errors import InputError, at
from sismica.formats.headings import PERIOD
from sismica.formats.limits import EVENT_TABLE
from sismica.formats.sheets import to_csv
from sismica.formats.tables import read_table
from sismica.formats.text import other_format
from sismica.formats.titled import Titled
from sismica.formats.unread import note_unread
from sismica.language import msg
from sismica.psha.given import EventSet
from sismica.psha.motions import Motions
from sismica.psha.site import FromSources
from sismica.units import ACCELERATION, TIME, G

FORMAT = 1
_MARK = "# sismica event set format"
_MOST_MOTIONS = 5_000_000
_EVENTS = {
    "event_id": "evento",
    "annual_rate": "tasa anual",
    "source": "fuente",
    "magnitude": "magnitud",
}
_MOTIONS = {
    "event_id": "evento",
    "site_id": "sitio",
    "period": PERIOD,
    "median": "mediana",
    "sigma_ln": "sigma",
}


def _read(path: Path, titles: dict[str, str]) -> Titled:
    table = read_table(path, EVENT_TABLE)
    for row in table.comments:
        if row.cell(0) == _MARK and row.cell(1) != str(FORMAT):
            raise InputError(at(path, other_format(FORMAT, row.cell(1))))
    titled = Titled(table, titles, list(titles))
    note_unread(titled)
    return titled


def read_event_set(events_file: Path, motions_file: Path) -> EventSet:
    events, motions = _read(events_file, _EVENTS), _read(motions_file, _MOTIONS)
    order = {name: index for index, name in enumerate(events.names("event_id"))}
    rates = events.numbers("annual_rate", 0, 1e3)
    if len(order) < len(rates) or not rates.any():
        raise InputError(
            at(events_file, msg("Each event needs an id of its own, and some event a rate."))
        )
    owners = np.array([order.get(name, -1) for name in motions.names("event_id")])
    if (owners < 0).any():
        raise InputError(
            at(
                motions.table.place(motions.rows[int(owners.argmin())]),
                msg("This event is not in {file}.", file=events_file),
            )
        )
    periods, sigmas = motions.numbers("period", 0, 20, TIME, "s"), motions.numbers("sigma_ln", 0, 3)
    logs = np.log(np.maximum(motions.numbers("median", 0, 30 * G, ACCELERATION), 1e-12))
    site_ids = motions.names("site_id")
    names = {name: index for index, name in enumerate(sorted(set(site_ids)))}
    places = np.array([names[name] for name in site_ids])
    sites = {}
    by_site = np.split(np.argsort(places, kind="stable"), np.cumsum(np.bincount(places))[:-1])
    for name, rows in zip(names, by_site, strict=True):
        listed, columns = np.unique(periods[rows], return_inverse=True)
        cells = columns * len(rates) + owners[rows]
        if len(rows) != len(listed) * len(rates) or len(np.unique(cells)) < len(rows):
            raise InputError(
                at(
                    motions_file,
                    msg("Site {site} needs one row for each event and period.", site=name),
                )
            )
        rows = rows[np.argsort(cells)].reshape(len(listed), -1)
        sites[name] = listed.tolist(), Motions(rates, logs[rows], sigmas[rows])
    return EventSet(
        events_file.name,
        rates,
        tuple(events.texts("source")),
        events.numbers("magnitude", 2, 10),
        sites,
    )


def to_tables(site: FromSources, periods: Sequence[float]) -> tuple[bytes, bytes]:
    events, names = site.events, [source.name for source in site.sources]
    if len(events.rate) * len(periods) > _MOST_MOTIONS:
        raise InputError(msg("The event set would have over 5 million rows. Choose fewer periods."))
    listed = zip(
        events.rate.tolist(), events.source.tolist(), events.magnitude.tolist(), strict=True
    )
    rows = [
        (str(count), rate, names[source], magnitude)
        for count, (rate, source, magnitude) in enumerate(listed, 1)
    ]
    mark = (_MARK, str(FORMAT))
    parts = [to_csv([mark, ("event_id", "site_id", "period_s", "median_g", "sigma_ln")])]
    for period in periods:
        motions = site.motions([period])
        pairs = zip((np.exp(motions.logs[0]) / G).tolist(), motions.sigmas[0].tolist(), strict=True)
        parts.append(
            "".join(
                f"{n},1,{period:.9g},{median:.6g},{sigma:.5g}\r\n"
                for n, (median, sigma) in enumerate(pairs, 1)
            ).encode()
        )
    return to_csv([mark, tuple(_EVENTS), *rows]), b"".join(parts)
