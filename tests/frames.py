"""Frames to be designed."""

from pathlib import Path

from support import grid, read_toml

import sismica

OFFICE = Path(sismica.__file__).parent / "examples" / "office-frame" / "building.toml"


def office(storeys=3, bays_x=(7, 7), bays_y=(6, 6), **design):
    description = read_toml(OFFICE) | {"grid": grid(bays_x, bays_y)}
    description["storeys"][1]["repeat"] = storeys - 2
    description["design"] |= design
    return description


def thesis_records(data):
    """As keys of a file. The thesis scales El Centro to the spectral peak of SCT."""
    sct = {
        "file": str(data / "records" / "columns" / "sct190985.txt"),
        "units": "g",
        "names": ["NS", "EW", "V"],
        "channel": "EW",
    }
    return {
        "sct190985.txt": sct,
        "elCentro.AT2": {"file": str(data / "records" / "peer" / "elCentro.AT2"), "scale": 1.07},
    }
