"""The page of an inventory."""

from collections.abc import Iterator
from functools import partial
from pathlib import PurePath

import numpy as np
import shapely

from sismica.arrays import Floats
from sismica.city.results import Inventory, PortfolioLoss
from sismica.codes.setbacks import rotations
from sismica.language import msg
from sismica.report import city_findings, findings, words
from sismica.report.chapters import provenance
from sismica.report.chapters.hazard import RATE
from sismica.report.chapters.risk import LOSS
from sismica.report.document import Atlas, Block, Document, Field, Figure, Heading, Points, Table
from sismica.report.figures.charts import Chart, Line, charts
from sismica.units import PERCENT

_SHOWN = "rank id category outcome screen rating year storeys zone gap required value annual_loss"
_FILTERS = "category outcome zone corner misaligned"


def _outlines(result: Inventory) -> list[Floats | None]:
    """The outer ring of each footprint's largest part."""
    shapes = np.array([row.footprint for row in result.buildings], dtype=object)
    parts, owners = shapely.get_parts(shapes, return_index=True)
    found: list[Floats | None] = [None] * len(shapes)
    order = np.argsort(shapely.area(parts))
    rings = shapely.simplify(shapely.get_exterior_ring(parts[order]), 1e-6)
    for owner, ring in zip(owners[order].tolist(), rings, strict=True):
        found[owner] = shapely.get_coordinates(ring)[:-1]
    return found


def _atlas(result: Inventory) -> Atlas:
    keys, classes = list(city_findings.FIELDS), ("intense", "moderate", "light", None)
    return Atlas(
        city_findings.ranked(result),
        [keys.index(key) for key in _SHOWN.split()],
        [keys.index(key) for key in _FILTERS.split()],
        [
            (words.CLASSES[key], words.CLASS_TONES[key]) if key else (msg("unranked"), "open")
            for key in classes
        ],
        [classes.index(row.category) for row in result.buildings],
        [
            (row.longitude, row.latitude) if row.longitude and row.latitude else None
            for row in result.buildings
        ],
        _outlines(result),
    )


def _method(result: Inventory) -> Iterator[Block]:
    one, two, three = (f"{rotations('2004', zone)[1]:g}" for zone in ("I", "II", "III"))
    steps = [
        msg(
            "BR is the collapse rating of the row's frame: intense over 0.7, and light under 0.3. "
            "For its working, describe the building in a file and run sismica soft-storey."
        ),
        msg(
            "Without drawings, the priority is the worse of BR's class and the quick screen. A "
            "soft storey that has neither is presumed intense."
        ),
    ]
    if any(row.neighbours for row in result.buildings):
        steps.append(
            msg(
                "The gap needed adds both setbacks. Each is the lower roof's height times {one}, "
                "{two} or {three} in zones I, II and III, and 5 cm at least. The row shows the "
                "neighbour that lacks most.",
                one=one,
                two=two,
                three=three,
            )
        )
    if result.portfolio:
        steps.append(
            msg(
                "A row's annual loss sums its mean loss over every event, times that event's "
                "rate. The portfolio's adds each row's value times its annual loss."
            )
        )
    yield Heading(msg("Method"), 1)
    yield Points(msg("How each row follows"), steps)


def _portfolio(loss: PortfolioLoss) -> Iterator[Block]:
    yield Heading(msg("Expected loss"), 1)
    lines = [
        Line(
            f"ρ = {each.correlation:g}",
            each.exceedance.losses,
            np.maximum(each.exceedance.rates, 1e-12),
            series,
        )
        for series, each in enumerate(loss.correlated)
    ]
    caption = msg("How often the portfolio's loss is exceeded, for each correlation.")
    yield Figure(caption, partial(charts, [Chart(LOSS, RATE, lines)]))
    if scenarios := loss.correlated[0].scenarios:
        fields = [
            Field(msg("Scenario")),
            Field(msg("Mean loss"), PERCENT),
            Field(msg("Standard deviation"), PERCENT),
            Field(msg("Amount"), decimals=0),
        ]
        rows = [(s.name, s.loss, s.deviation, s.loss * loss.value) for s in scenarios]
        yield Table(msg("Scenarios"), fields, rows)


def document(result: Inventory) -> Document:
    opening = [*city_findings.overview(result), *findings.warnings(result.warnings), _atlas(result)]
    theses = [provenance.SOFT_STOREY, provenance.POUNDING, provenance.RISK, provenance.HAZARD]
    body = [
        *_method(result),
        *(_portfolio(loss) if (loss := result.portfolio) and loss.credible else ()),
        *provenance.chapter(result.assumptions, theses),
    ]
    names = [PurePath(name).name for name in result.files[1:6]]
    return Document(msg("Inventory of buildings"), result.name, names, opening, body)
