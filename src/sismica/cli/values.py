"""Numbers and lists, as they are typed after an option."""

from collections.abc import Callable

from sismica.errors import InputError, at, located
from sismica.language import msg
from sismica.units import TIME, parse_number, parse_quantity


def number(text: str) -> float:
    return parse_number(text.strip())


def whole_number(text: str) -> int:
    if not (value := number(text)).is_integer():
        raise InputError(msg('"{text}" is not a whole number.', text=text))
    return int(value)


def seconds(text: str) -> float:
    return parse_quantity(text, TIME) if text.strip()[-1:].isalpha() else number(text)


def listed_numbers(
    name: str, text: str | None, read: Callable[[str], float] = number
) -> list[float] | None:
    with located(name):
        return None if text is None else [read(each) for each in text.split(",")]


def number_pair(name: str, text: str, read: Callable[[str], float]) -> tuple[float, float]:
    match listed_numbers(name, text, read):
        case [low, high]:
            return low, high
    raise InputError(at(name, msg("Give two numbers with a comma between them, such as 0.2,5.")))


def split(text: str | None) -> list[str]:
    return [] if text is None else [each.strip() for each in text.split(",")]
