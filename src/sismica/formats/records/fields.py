"""Rows of numbers as Fortran prints them, where a wide value touches the one before it."""

import re
from collections.abc import Sequence
from itertools import pairwise

from sismica.errors import InputError
from sismica.language import Message, msg

REAL = r"[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eEdD][-+]?[0-9]+)?"

is_real = re.compile(REAL).fullmatch
is_no_value = re.compile(r"[-+]?(nan|inf)|n/?[ad]|null|#.+|\*+", re.IGNORECASE).fullmatch
_BEFORE_A_SIGN = re.compile(r"(?<=[0-9.])(?=[-+])")


def to_float(text: str) -> float:
    if not is_real(text):
        raise InputError(msg('"{text}" is not a number. Mend it: no row is skipped.', text=text))
    return float(text.lower().replace("d", "e"))


def real_or_none(text: str) -> float | None:
    """Of an entry in a header, which may be empty or unreadable."""
    text = text.strip().replace(",", ".")
    return value if is_real(text) and abs(value := to_float(text)) < 1e100 else None


def of_width(line: str, width: int) -> list[str]:
    """Fields of a known width, which may touch with no sign between them."""
    line = line.rstrip(" \t,;")  # a spreadsheet pads short rows with separators
    if width and len(line) % width == 0:
        sliced = [line[start : start + width].lstrip() for start in range(0, len(line), width)]
        if all(map(is_real, sliced)):
            return sliced
    return split(line)


def split(line: str, ends: Sequence[int] = ()) -> list[str]:
    """At blanks; where fields touch, at the columns `ends`, or else before each sign."""
    fields = line.split()
    if all(map(is_real, fields)):
        return fields
    if ends and len(line.rstrip()) == ends[-1]:
        sliced = [line[start:end].strip() for start, end in pairwise((0, *ends))]
        if all(map(is_real, sliced)):
            return sliced
    return _BEFORE_A_SIGN.sub(" ", line.replace("\N{MINUS SIGN}", "-")).split()


def wrong_count(found: int, expected: int) -> InputError:
    return InputError(
        msg(
            "The row has {found} values where {expected} are expected. Mend it: no row is skipped.",
            found=found,
            expected=expected,
        )
    )


def empty_line() -> Message:
    return msg("An empty line lies among the samples. Check that none is missing there.")
