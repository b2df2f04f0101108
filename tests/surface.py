"""Everything public, a line for each promise. Run it to add new ones to stored/keys.txt."""

import inspect
from dataclasses import fields, is_dataclass
from pathlib import Path
from types import NoneType, UnionType
from typing import Literal, Union, get_args, get_origin, get_type_hints

import click
import numpy as np
from numpy.typing import NDArray

import sismica
from sismica.cli.group import group
from sismica.engine.nonlinear.state import Outcome
from sismica.formats.inventory.columns import TITLES
from sismica.formats.rate_study import StudyKeys
from sismica.language import Message
from sismica.methods.design.frame import Forces, Ratios, Sized
from sismica.methods.design.uniform_rate import Study
from sismica.modelling.nonlinear_analysis import Failure, Nonlinear
from sismica.modelling.response import HingeState
from sismica.trace import Calculation
from sismica.web.editing import schema

RESULTS = {
    get_type_hints(getattr(sismica, name))["return"]: name
    for name in [
        "analyse",
        "assess",
        "check",
        "design",
        "hazard",
        "inventory",
        "masonry",
        "measure_record",
        "pounding",
        "risk",
        "separation",
        "soft_storey",
        "spectrum",
        "uniform_rate",
    ]
}
# Their modules load Numba, so results name them in quotes.
LATE = {
    each.__name__: each for each in (Failure, Nonlinear, HingeState, Forces, Ratios, Sized, Study)
}
LATE["Outcome"] = Outcome
PLAIN = {float: "number", int: "number", bool: "boolean", str: "text", Message: "text"}


def json_keys(kind, path, *, whole=False):
    """Each path with a type or a value that it may have. [] marks a list."""
    origin, arguments = get_origin(kind), get_args(kind)
    if kind in PLAIN or kind is NoneType:
        yield f"{path} {PLAIN.get(kind, 'null')}"
    elif origin is Literal:
        yield from (f'{path} "{each}"' for each in arguments)
    elif origin in (Union, UnionType):
        for each in arguments:
            yield from json_keys(each, path, whole=whole)
    elif origin in (tuple, list):
        for each in set(arguments) - {...}:
            yield from json_keys(each, path if whole else f"{path}[]", whole=whole)
    elif origin in (np.ndarray, NDArray):
        yield f"{path} array"
    elif kind in RESULTS and "." in path and not whole:
        yield f"{path} as {RESULTS[kind]}"
    else:
        assert is_dataclass(kind), (path, kind)
        yield from [f"{path} object"] * whole
        late = {k: v for k, v in LATE.items() if not hasattr(inspect.getmodule(kind), k)}
        hints = get_type_hints(kind, localns=late)
        for each in fields(kind):
            if not each.metadata.get("internal") and hints[each.name] is not Calculation:
                yield from json_keys(hints[each.name], f"{path}.{each.name}", whole=whole)


def file_keys(node, path):
    yield path
    yield from (
        f'{path} "{each}"' for each in node.get("choices", ()) if each not in ("true", "false")
    )
    for name, inner in node.get("keys", {}).items():
        yield from file_keys(inner, f"{path}.{name}")
    yield from file_keys(node["rows"], path) if "rows" in node else ()


def surface():
    for kind, name in RESULTS.items():
        yield from json_keys(kind, f"json {name}")
    yield from file_keys(schema(), "file building")
    yield from file_keys(schema(StudyKeys), "file uniform_rate")
    yield from (f"file inventory.{key}" for key in TITLES)
    for name, command in group.commands.items():
        for parameter in command.params:
            choices = parameter.type.choices if isinstance(parameter.type, click.Choice) else ()
            yield from (f"command {name} {each}" for each in parameter.opts)
            yield from (f"command {name} {parameter.opts[-1]} {each}" for each in choices)
    for name in sismica.__all__:
        yield f"python {name}"
        if inspect.isfunction(public := getattr(sismica, name)) or is_dataclass(public):
            for place, each in enumerate(inspect.signature(public).parameters.values()):
                position = "*" if each.kind is each.KEYWORD_ONLY else place
                default = "" if each.default is each.empty else f"={each.default!r}"
                yield f"python {name} {position} {each.name}{default}"


if __name__ == "__main__":
    listed = Path(__file__).parent / "stored" / "keys.txt"
    lines = {*listed.read_text(encoding="utf-8").splitlines(), *surface()}
    listed.write_text("".join(f"{each}\n" for each in sorted(lines)), "utf-8", newline="\n")
