"""A design as a building file: its own file, with the new sections in place of the old."""

from collections.abc import MutableMapping, MutableSequence
from os.path import relpath
from pathlib import Path
from typing import Any

import tomlkit

from sismica.errors import InputError
from sismica.formats.text import beside
from sismica.language import msg
from sismica.methods.design.layout import axis_of
from sismica.methods.design.results import Design, Scheduled
from sismica.units import CM


def designed_file(design: Design, folder: Path) -> bytes:
    """For a file in `folder`, from which the other files that it names are still found."""
    built, source = design.designed, design.building
    if built is None:
        raise InputError(msg("These sizes fail, so there is no design to write."), *design.reasons)
    document = tomlkit.parse(source.text)
    typed = document.unwrap()
    for key in ("design", "probable_design", "sections", "storeys", "supplied"):
        document.pop(key, None)
    if "floor_weights" in typed.get("supplied", {}):
        document["supplied"] = {"floor_weights": typed["supplied"]["floor_weights"]}
    for key in ("columns", "beams"):
        document.get("tables", {}).pop(key, None)
    _repoint(
        document,
        Path(source.files[0]).parent,
        folder,
        {Path(file).resolve() for file in source.files},
    )

    old = typed["sections"][source.storeys[0].columns[0].section.name.rsplit("*", 1)[0]]
    own = {"concrete": old["concrete"]} if "concrete" in old else {}
    sections = tomlkit.table()
    sections.update(
        {name: _inline(keys) for name, keys in typed["sections"].items() if "thickness" in keys}
    )
    sections.update({each.name: _inline(_section(each) | own) for each in design.schedule})
    sections.add(tomlkit.nl())
    storeys = tomlkit.aot()
    for storey, keys in zip(built.storeys, _each_storey(typed["storeys"]), strict=True):
        columns = [
            {
                "at": [_place(c.at) for c in storey.columns if c.section.name == name],
                "section": name,
            }
            for name in dict.fromkeys(c.section.name for c in storey.columns)
        ]
        beams = [
            {"from": _place(b.span.start), "to": _place(b.span.end), "section": b.section.name}
            for b in storey.beams
        ]
        grid, count = source.grid, len(storey.columns)
        if count == len(grid.x) * len(grid.y) and all(
            c.at[0] in grid.x.values() and c.at[1] in grid.y.values() for c in storey.columns
        ):
            columns = [
                {"section": columns[0]["section"]},
                *(
                    {
                        **each,
                        "at": [
                            grid.label(c.at)
                            for c in storey.columns
                            if c.section.name == each["section"]
                        ],
                    }
                    for each in columns[1:]
                ),
            ]
            beams = [
                {"along": "xy"[axis], "section": name}
                for axis, name in dict.fromkeys((axis_of(b), b.section.name) for b in storey.beams)
            ]
        table = tomlkit.table()
        table.update(
            {
                key: _inline(value)
                for key, value in {
                    "name": storey.name,
                    **keys,
                    "columns": columns,
                    "beams": beams,
                }.items()
            }
        )
        storeys.append(table)
    document["sections"], document["storeys"] = sections, storeys
    return tomlkit.dumps(document).encode()


def _place(point: tuple[float, float]) -> str:
    return f"{point[0]:.10g} m, {point[1]:.10g} m"


def _section(member: Scheduled) -> dict[str, Any]:
    keys: dict[str, Any] = {"size": f"{member.size[0] / CM:g} x {member.size[1] / CM:g} cm"}
    keys |= dict(zip(("top", "bottom") if member.bars[1:] else ("bars",), member.bars, strict=True))
    ties = member.section.ties
    assert ties is not None
    return keys | {
        "ties": member.ties,
        "legs": "{} x {}".format(*ties.legs),
        "cover": f"{member.cover / CM:g} cm",
        "ductile": True,
    }


def _each_storey(entries: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """With what it inherits."""
    found: list[dict[str, Any]] = []
    for entry in entries:
        below = found[-1] if entry.get("same_as_below") and found else {}
        dropped = ("use", "live") if entry.keys() & {"use", "live"} else ()
        own = {
            key: value
            for key, value in entry.items()
            if key not in ("name", "repeat", "same_as_below")
        }
        found += [
            {key: value for key, value in below.items() if key not in dropped} | own
        ] * entry.get("repeat", 1)
    return found


def _inline(value: Any) -> Any:
    if isinstance(value, dict):
        table = tomlkit.inline_table()
        table.update({key: _inline(each) for key, each in value.items()})
        return table
    if isinstance(value, list):
        listed = tomlkit.array()
        listed.extend(map(_inline, value))
        return listed
    return value


def _repoint(node: Any, old: Path, new: Path, files: set[Path]) -> None:
    keys = list(node) if isinstance(node, MutableMapping) else range(len(node))
    for key in keys if old.resolve() != new.resolve() else ():
        if isinstance(value := node[key], MutableMapping | MutableSequence):
            _repoint(value, old, new, files)
        elif (
            isinstance(value, str)
            and key != "name"
            and "\0" not in value
            and (file := beside(old, value).resolve()) in files
        ):
            try:
                node[key] = Path(relpath(file, new.resolve())).as_posix()
            except ValueError:  # on another drive
                node[key] = file.as_posix()
