"""Measured numbers in a text, each with the slack within which another machine's still agree."""

import re
from decimal import Decimal
from itertools import zip_longest
from math import floor, log10

_FIGURE = re.compile("\x02(.*?) (.*?)\x03")
_NUMBER = r"([+−]?\d+(?:\.\d+)?(?:e−\d+)?)"


def figure(value, places, *, noise=0.0, signed=False, exponent=0):
    """Agrees within a unit of its last digit, since rounding may go either way, or its noise."""
    text = f"{value / 10.0**exponent:{'+' if signed else ''}.{places}f}"
    text = text.lstrip("+-") if float(text) == 0 else text
    text = (text + (f"e{exponent}" if exponent else "")).replace("-", "−")
    slack = max(Decimal(1).scaleb(exponent - places), Decimal(float(noise)))
    return f"\x02{text} {slack}\x03"


def error_figure(error, limit, *, signed=False):
    """To a hundredth of the tolerance's first digit: finer ones are a solver's noise."""
    order = floor(log10(limit) + 1e-9)
    exponent = order if order < -4 else 0
    places = max(0, 2 - order + exponent)
    return figure(error, places, noise=limit / 50, signed=signed, exponent=exponent)


def plain(text):
    return _FIGURE.sub(r"\1", text)


def disagreement(stored, fresh):
    """The first line of a stored text that a fresh one with figures contradicts, or None."""
    for number, (old, new) in enumerate(zip_longest(stored.splitlines(), fresh.splitlines()), 1):
        if old is None or new is None or not _agrees(old, new):
            return f"line {number} reads\n  {old}\nand should read\n  {new and plain(new)}"
    return None


def _agrees(old, new):
    parts = _FIGURE.split(new)
    match = re.fullmatch(_NUMBER.join(map(re.escape, parts[::3])), old)
    return match and all(
        abs(_number(was) - _number(now)) <= Decimal(slack)
        for was, now, slack in zip(match.groups(), parts[1::3], parts[2::3], strict=True)
    )


def _number(text):
    return Decimal(text.replace("−", "-"))
