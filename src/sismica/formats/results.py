"""Results as JSON: the public fields of a result, in SI units, under the same names."""

import json
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from math import isinf

import numpy as np

from sismica.language import Language, Message
from sismica.trace import Calculation
from sismica.units import Display
from sismica.version import __version__

FORMAT = 1


def to_dict(result: object, lang: Language = "es") -> dict[str, object]:
    """An infinite ratio becomes the text "inf", which JSON has no number for."""
    plain = _plain(result, Display(lang, "si"))
    assert isinstance(plain, dict)
    return {"format": FORMAT, "sismica": __version__, **plain}


def to_json(result: object, lang: Language) -> str:
    return json.dumps(to_dict(result, lang), indent=1, allow_nan=False) + "\n"


def _plain(value: object, display: Display) -> object:
    if isinstance(value, Message):
        return display(value)
    if is_dataclass(value):
        public = (
            (f.name, getattr(value, f.name))
            for f in fields(value)
            if not f.metadata.get("internal")
        )
        return {name: _plain(v, display) for name, v in public if not isinstance(v, Calculation)}
    if isinstance(value, Mapping):
        return {key: _plain(item, display) for key, item in value.items()}
    if isinstance(value, np.ndarray | np.generic):
        return _plain(value.tolist(), display)
    if isinstance(value, tuple | list):
        return [_plain(item, display) for item in value]
    return str(value) if isinstance(value, float) and isinf(value) else value
