"""The data of a page's map and table, packed small: each distinct text is written once."""

from functools import cache
from math import isfinite

import numpy as np

from sismica.language import msg
from sismica.report.document import Atlas, Cell, Field
from sismica.units import Display

_GRAIN = 1e-6  # degrees
_WORDS = {
    "search": msg("Search by name or note"),
    "all": msg("all"),
    "rows": msg("Rows"),
    "previous": msg("Previous"),
    "next": msg("Next"),
    "nearer": msg("Zoom in"),
    "farther": msg("Zoom out"),
    "whole": msg("Show all"),
    "map": msg("Map of the buildings. Drag it, or use the arrow keys, + and −."),
    "choose": msg("Choose a building on the map or in the table."),
    "unplaced": msg("without coordinates"),
}


def _column(field: Field, cells: tuple[Cell, ...], display: Display) -> dict[str, object]:
    unit, size = field.kind.shown_in(display.system)
    found: dict[str, object] = {"title": display(field.title) + (f" ({unit})" if unit else "")}
    if field.decimals is not None:
        scale = 10**field.decimals / size
        numbers = [
            None if not isinstance(c, float) else round(c * scale) if isfinite(c) else 1e300
            for c in cells
        ]
        return found | {"decimals": field.decimals, "cells": numbers}
    say, texts = cache(display), dict[str, int]()
    indices = [None if c is None else texts.setdefault(say(c), len(texts)) for c in cells]
    return found | {"texts": list(texts), "cells": indices}


def packed(atlas: Atlas, display: Display) -> dict[str, object]:
    columns = zip(atlas.table.fields, zip(*atlas.table.rows, strict=True), strict=True)
    return {
        "columns": [_column(field, cells, display) for field, cells in columns],
        "shown": atlas.shown,
        "filters": atlas.filters,
        "legend": [(display(text), tone) for text, tone in atlas.legend],
        "kinds": atlas.kinds,
        "places": [place and [round(each / _GRAIN) for each in place] for place in atlas.places],
        "outlines": [
            np.round((outline - place) / _GRAIN).astype(int).ravel().tolist()
            if place and outline is not None
            else None
            for outline, place in zip(atlas.outlines, atlas.places, strict=True)
        ],
        "words": {key: display(text) for key, text in _WORDS.items()},
    }
