"""A building file as forms see it: its values as text, its errors by key, and its members."""

import re
import tomllib
from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT, InlineTable, Table

from sismica.building.model import Building
from sismica.errors import InputError, SismicaError
from sismica.formats.building_file.keys import Keys
from sismica.formats.building_file.reader import BuildingKeys, building_from
from sismica.formats.building_file.syntax import parse
from sismica.language import Message, msg
from sismica.report.figures.plans import footprint
from sismica.units import Display

KeyPath = Sequence[str | int]
_LITERAL = re.compile(r'true|false|[-+]?(0|[1-9]\d*)(\.\d+)?(e[-+]?\d+)?|[\[{"].*', re.DOTALL)


def schema(kind: Any = BuildingKeys) -> dict[str, Any]:
    """The `keys` of a table, the `rows` of a list or of a table of names, or some `choices`."""
    origin, arguments = get_origin(kind), get_args(kind)
    if isinstance(kind, type) and issubclass(kind, Keys):
        fields = kind.model_fields.items()
        return {"keys": {f.alias or name: schema(f.annotation) for name, f in fields}}
    if kind is bool or origin is Literal:
        return {"choices": ["true", "false"] if kind is bool else [*map(str, arguments)]}
    if origin in (list, dict):
        return {"rows": schema(arguments[-1]), "named": origin is dict}
    return next(filter(None, map(schema, arguments)), {})


def _value(text: str) -> Any:
    """What a field holds: a number, a list or a table if it reads as one, and otherwise text."""
    if _LITERAL.fullmatch(text):
        try:
            return tomlkit.value(text)
        except (TOMLKitError, RecursionError):
            pass
    return text


def edited(text: str, changes: Sequence[tuple[KeyPath, str]]) -> str:
    """With its comments. An empty value removes its key, or its row."""
    parse(text)
    document = tomlkit.parse(text)
    try:
        for path, typed in changes:
            _change(document, path, typed.strip())
        found = tomlkit.dumps(document)
        if tomllib.loads(found) != document.unwrap():
            raise ValueError(found)  # a key was written under another table
    except (TOMLKitError, LookupError, TypeError, ValueError, AttributeError):
        raise InputError(
            msg("This change cannot be made in a form. Make it in the text.")
        ) from None
    return found


def _change(document: Any, path: KeyPath, typed: str) -> None:
    node = document
    for depth, (step, following) in enumerate(pairwise(path)):
        if step >= len(node) if isinstance(step, int) else step not in node:
            if not typed:
                return
            if isinstance(step, int):
                node.append(tomlkit.table() if isinstance(node, AoT) else tomlkit.inline_table())
            elif isinstance(following, int):
                node[step] = tomlkit.array() if depth else tomlkit.aot()
            else:
                node[step] = tomlkit.inline_table() if depth else tomlkit.table()
        node = node[step]
    last = path[-1]
    if not typed:
        if isinstance(last, int) or last in node:
            del node[last]
    elif isinstance(node, InlineTable | Table) or not isinstance(last, int) or last < len(node):
        node[last] = _value(typed)
    else:
        node.append(_value(typed))


def _as_fields(value: Any) -> Any:
    """Tables, and lists of them, stay so. Any other value becomes what would be typed for it."""
    if isinstance(value, dict):
        return {
            "table": [[key, _as_fields(each)] for key, each in value.items()],
            "text": _toml(value),
        }
    if isinstance(value, list) and value and all(isinstance(each, dict) for each in value):
        return {"list": [*map(_as_fields, value)], "text": _toml(value)}
    plain = isinstance(value, str) and not _LITERAL.fullmatch(value)
    return {"text": value if plain else _toml(value)}


def _toml(value: Any) -> str:
    if isinstance(value, dict):
        pairs = (f"{tomlkit.key(k).as_string()} = {_toml(each)}" for k, each in value.items())
        return f"{{ {', '.join(pairs)} }}"
    if isinstance(value, list):
        return f"[{', '.join(map(_toml, value))}]"
    return str(tomlkit.item(value).as_string())


def _located(problem: Message, file: Path, display: Display) -> dict[str, str]:
    places: list[str] = []
    while problem.template == "{place}: {problem}":
        place, inner = (value for _, value in problem.values)
        assert isinstance(inner, Message)
        places, problem = [*places, *([] if place == file else [display(place)])], inner
    text = ": ".join([*places, display(problem)])
    return {
        "key": ".".join(places) or text.partition(":")[0],
        "text": text,
        "short": display(problem),
    }


def _members(building: Building) -> Iterator[dict[str, Any]]:
    for storey in building.storeys:
        outline = storey.slab.outline
        yield {
            "name": storey.name,
            "height": storey.height,
            "slab": [list(each.exterior.coords) for each in (outline, *storey.slab.openings)],
            "columns": [footprint(column).round(3).tolist() for column in storey.columns],
            "beams": [(b.span.start, b.span.end) for b in storey.beams],
            "walls": [(w.span.start, w.span.end, w.section.thickness) for w in storey.walls],
        }


def view(text: str, file: Path, display: Display) -> dict[str, Any]:
    found: dict[str, Any] = {"fields": None, "storeys": None, "grid": None, "problems": []}
    try:
        found["fields"] = _as_fields(parse(text))
        building = building_from(text, file, alone=True, assume_steel=False)
    except SismicaError as error:
        return found | {"problems": [_located(each, file, display) for each in error.problems]}
    lines = [list(each.items()) for each in (building.grid.x, building.grid.y)]
    return found | {"storeys": list(_members(building)), "grid": lines}
