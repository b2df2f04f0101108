"""A first building file, from a short form."""

import re
from collections.abc import Mapping
from itertools import accumulate
from string import ascii_uppercase
from typing import Any

import tomlkit

from sismica.errors import InputError, located
from sismica.language import msg
from sismica.units import LENGTH, Display, parse_quantity

DEFAULTS = {
    "name": "",
    "year": "1980",
    "storeys": "4",
    "height": "3 m",
    "bays_x": "5 m; 5 m; 5 m",
    "bays_y": "4 m; 4 m",
    "columns": "40 x 40 cm",
    "beams": "25 x 50 cm",
    "zone": "IIIa",
    "site_period": "1.2 s",
}
STRUCTURES = ("soft-frame", "frame", "masonry")
_HEADER = msg("Loads, materials and the spectrum are usual values. Replace them with your own.")


def _lines(bays: str, names: Any) -> dict[str, str]:
    spans = [parse_quantity(each, LENGTH) for each in re.split(r";|,\s", bays) if each.strip()]
    if not 0 < len(spans) < len(ascii_uppercase):
        raise InputError(msg("Give from 1 to 25 bays, as in 5 m; 4.5 m."))
    return {
        str(n): f"{at:g} m" for n, at in zip(names, accumulate(spans, initial=0.0), strict=False)
    }


def _inline(**keys: Any) -> Any:
    table = tomlkit.inline_table()
    table.update(keys)
    return table


def _walls(lines: list[str]) -> Any:
    walls = tomlkit.array()
    walls.append(_inline(line=lines, section="M"))
    return walls


def building_text(form: Mapping[str, str], display: Display) -> str:
    form = DEFAULTS | dict(form)
    for key in ("year", "storeys"):
        if not (form[key].strip().isdecimal() and int(form[key]) > 0):
            problem = msg('"{text}" must be a whole number in its usual range.', text=form[key])
            with located(key):
                raise InputError(problem)
    with located("bays"):
        x, y = _lines(form["bays_x"], ascii_uppercase), _lines(form["bays_y"], range(1, 99))
    kind, count = form.get("structure"), int(form["storeys"])
    storey: dict[str, Any] = {"height": form["height"], "dead": "500 kgf/m2", "use": "dwelling"}
    materials: dict[str, Any] = {"steel": "4200 kgf/cm2"}
    materials["masonry"] = _inline(fm="15 kgf/cm2", vm="2 kgf/cm2", unit="clay")
    upper: dict[str, Any] = {"same_as_below": True}
    if kind == "masonry":
        sections = {"M": _inline(thickness="14 cm", role="bearing", tie_columns="4 #3")}
        storey["walls"] = _walls([*x, *y])
    else:
        materials["concrete"] = "250 kgf/cm2"
        sections = {"C": _inline(size=form["columns"]), "V": _inline(size=form["beams"])}
        storey |= {"slab_thickness": "10 cm", "columns": "C", "beams": "V"}
        if kind == "soft-frame":
            sections["M"] = _inline(thickness="15 cm", role="infill")
            upper["walls"] = _walls([*x, *y])
    storeys = (
        [storey, upper | {"repeat": count - 2}, upper] if count > 2 else [storey, upper][:count]
    )
    storeys[-1] = storeys[-1] | {"use": "roof"}
    spectrum = _inline(code="ntc-2004-a")
    description = {
        "format": 1,
        "name": form["name"] or display(msg("Building")),
        "year": int(form["year"]),
        "site": {"zone": form["zone"], "period": form["site_period"], "spectrum": spectrum},
        **({} if kind == "masonry" else {"probable_design": {}}),
        "grid": {"x": _inline(**x), "y": _inline(**y)},
        "materials": materials,
        "sections": sections,
        "storeys": storeys,
    }
    return f"# {display(_HEADER)}\n\n{tomlkit.dumps(description)}"
