"""Pairs of buildings for the tests of pounding."""

from dataclasses import replace
from pathlib import Path

import tomlkit
from support import CASES, bare_frame, read_toml

import sismica
from sismica.methods.pounding.meeting import meeting_of
from sismica.methods.pounding.pair import pair_of
from sismica.methods.pounding.setup import Setups

FOLDER = Path(sismica.__file__).parent / "examples" / "neighbours"
FILES = {"AO284": "building.toml", "AO286": "286.toml"}
BUILDINGS = read_toml(CASES / "pounding" / "buildings.toml")


def write_pair(first, second, folder, **placement):
    """The first names the second as its neighbour."""
    named = [{"file": "other.toml", "side": "+x"} | placement]
    (folder / "other.toml").write_text(tomlkit.dumps(second), encoding="utf-8")
    path = folder / "building.toml"
    path.write_text(tomlkit.dumps(first | {"neighbours": named}), encoding="utf-8")
    return path


def load_pair(first, second, folder, **placement):
    return sismica.load(write_pair(first, second, folder, **placement))


def thesis_building(name):
    """The example's, alone and without the steel that elastic runs do not need."""
    description = read_toml(FOLDER / FILES[name])
    for key in ("neighbours", "pounding", "probable_design"):
        description.pop(key, None)
    return description


def small_pair():
    """Their first floors are level, and then each slab faces a column."""
    first = bare_frame(3, (5, 5), (5, 5), name="Low")
    second = bare_frame(4, (6,), (5, 5), name="Tall")
    second["storeys"][1]["height"] = "4.2 m"
    return first, second


def setups_of(building, **settings):
    meeting = meeting_of(building, building.neighbours[0])
    return Setups(pair_of(meeting, replace(building.pounding, **settings)))


def sct_1985(data):
    path = data / "records" / "columns" / "sct190985.txt"
    record = sismica.load_record(path, units="g", names=["NS", "EW", "V"])
    return replace(record, channels=(record.channel("EW"),))
