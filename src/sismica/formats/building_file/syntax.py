"""TOML, as the tables and values that were typed."""

import re
import tomllib
from pathlib import Path
from typing import Any

from sismica.errors import InputError
from sismica.formats.limits import DEEPEST_KEY, LARGEST_TOML, over
from sismica.formats.text import decode, other_format, read_bytes
from sismica.language import Message, msg

FORMAT = 1

_TOO_DEEP = over(DEEPEST_KEY, msg("levels of keys and lists"))
# The parser's time and memory grow with the square of a dotted key's length.
_LONG_KEY = re.compile(
    rf"""(?:\.[ \t]*+(?:[\w-]++|"[^"\n]*+"|'[^'\n]*+')[ \t]*+){{{DEEPEST_KEY}}}"""
)
_UNSEEN = re.compile(r"[^\S \t\n]|[\u200b-\u200f\u2060\ufeff]")


def read_text(path: Path) -> str:
    return decode(read_bytes(path, LARGEST_TOML), path)


def parse(text: str) -> dict[str, Any]:
    if _LONG_KEY.search(text):
        raise InputError(_TOO_DEEP)
    try:
        typed = tomllib.loads(text)
    except RecursionError:
        raise InputError(_TOO_DEEP) from None
    except ValueError as error:
        raise InputError(_explained(str(error), text)) from None
    _require_ordinary(typed, 0)
    if isinstance(version := typed.get("format"), int) and version != FORMAT:
        raise InputError(other_format(FORMAT, version))
    return typed


def _explained(cause: str, text: str) -> Message:
    where = re.search(r"\(at line (\d+), column (\d+)\)", cause)
    number = int(where[1]) if where else text.rstrip().count("\n") + 1
    line = text.split("\n")[number - 1]
    if where and _UNSEEN.match(line, int(where[2]) - 1):
        return msg(
            "line {line}: column {column} holds an invisible character, such as a word "
            "processor's no-break space. Type a plain space there.",
            line=number,
            column=where[2],
        )
    if "\\" in line and re.search("Unescaped|hex value|Escaped", cause):
        return msg(
            "line {line}: write / in place of each backslash, as in folder/walls.csv.", line=number
        )
    return msg(
        "line {line}: this is not valid TOML ({cause}): {text} Text and values with units "
        'go in straight quotes, as in height = "3 m", and each key appears once.',
        line=number,
        cause=re.sub(r" \(at .*\)", "", cause),
        text=f"«{line.strip()[:80]}».",
    )


def _require_ordinary(value: object, depth: int) -> None:
    """Python cannot even print a value that is deep enough, or a whole number long enough."""
    if depth > DEEPEST_KEY:
        raise InputError(_TOO_DEEP)
    if isinstance(value, int) and value.bit_length() > 1000:
        raise InputError(msg("A whole number has hundreds of digits. Check it."))
    if isinstance(value, dict | list):
        for part in value.values() if isinstance(value, dict) else value:
            _require_ordinary(part, depth + 1)
