"""A job's result as bytes that later versions can read: fields go by name, and not by position."""

import io
import pickle
from dataclasses import MISSING, Field, fields, is_dataclass
from typing import Any

_ARRAYS = {"_frombuffer", "_reconstruct", "dtype", "ndarray", "scalar"}


def default_of(field: Field[Any]) -> Any:
    """`MISSING` if it has none."""
    return field.default if field.default_factory is MISSING else field.default_factory()


def _rebuilt(kind: type, values: dict[str, object]) -> object:
    """A field that was added since takes its default."""
    whole = {each.name: default_of(each) for each in fields(kind)} | values
    if len(whole) > len(fields(kind)) or any(value is MISSING for value in whole.values()):
        raise pickle.UnpicklingError(f"{kind.__name__}({', '.join(values)})")
    rebuilt: object = object.__new__(kind)
    for name, value in whole.items():
        object.__setattr__(rebuilt, name, value)
    return rebuilt


class _Writer(pickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        if isinstance(value, type) or not is_dataclass(value):
            return NotImplemented
        return _rebuilt, (type(value), {f.name: getattr(value, f.name) for f in fields(value)})


class _Reader(pickle.Unpickler):
    """It builds only arrays, shapes and Sísmica's own types."""

    def find_class(self, module: str, name: str) -> Any:
        package = module.partition(".")[0]
        if (module, name) == (__name__, _rebuilt.__name__):
            return _rebuilt
        if (package == "numpy" and name in _ARRAYS) or (package, name) == ("shapely", "from_wkb"):
            return super().find_class(module, name)
        own = package == "sismica" and not module.startswith("sismica.batch.")
        if own and "__main__" not in module and "." not in name:
            found = super().find_class(module, name)
            if isinstance(found, type) and found.__module__ == module:
                return found
        raise pickle.UnpicklingError(f"{module}.{name}")


def dumps(value: object) -> bytes:
    stream = io.BytesIO()
    _Writer(stream, protocol=5).dump(value)
    return stream.getvalue()


def loads(content: bytes) -> Any:
    return _Reader(io.BytesIO(content)).load()


def load_each(content: bytes) -> list[Any]:
    """Read pickles that follow one another."""
    stream, values = io.BytesIO(content), []
    while stream.tell() < len(content):
        values.append(_Reader(stream).load())
    return values
