"""A digest of what a job is made of, the same in every process and whatever it has cached."""

from collections.abc import Iterable, Mapping, Set
from dataclasses import fields, is_dataclass
from functools import cached_property, partial
from hashlib import sha256
from types import BuiltinFunctionType, FunctionType, MethodType

import numpy as np

from sismica.batch.pickles import default_of


def fingerprint(whole: object) -> str:
    seen: dict[int, tuple[object, bytes]] = {}  # holding each object keeps its id its own

    def digest(value: object) -> bytes:
        if value is None or isinstance(value, str | bytes | int | float | complex | np.generic):
            return repr(value).encode()
        if id(value) not in seen:
            seen[id(value)] = value, b"cycle"
            parts = map(digest, _parts(value))
            joined = b"\0".join(sorted(parts) if isinstance(value, Set) else parts)
            seen[id(value)] = value, sha256(type(value).__name__.encode() + joined).digest()
        return seen[id(value)][1]

    return digest(whole).hex()


def _is_default(value: object, default: object) -> bool:
    return type(value) is type(default) and fingerprint(value) == fingerprint(default)


def _parts(value: object) -> Iterable[object]:
    if isinstance(value, np.ndarray):
        content = value.tolist() if value.dtype.hasobject else sha256(value.tobytes()).digest()
        return value.shape, value.dtype.str, content
    if isinstance(value, Mapping):
        return value.items()
    if isinstance(value, tuple | list | Set):
        return value
    if isinstance(value, partial):
        return value.func, value.args, value.keywords
    if isinstance(value, MethodType):
        return value.__func__, value.__self__
    if isinstance(value, type | FunctionType | BuiltinFunctionType):
        cells = getattr(value, "__closure__", None) if isinstance(value, FunctionType) else None
        return value.__qualname__, *(cell.cell_contents for cell in cells or ())
    if is_dataclass(value):
        # Without those at their default, so that a new optional field changes no digest.
        return [
            (each.name, own)
            for each in sorted(fields(value), key=lambda each: each.name)
            if each.name != "unused"  # what had no effect makes no other job
            and not _is_default(own := getattr(value, each.name), default_of(each))
        ]
    if hasattr(value, "__dict__"):
        return [
            item
            for item in sorted(vars(value).items())
            if not isinstance(getattr(type(value), item[0], None), cached_property)
        ]
    return value.__reduce_ex__(4)[1:3]
