"""The kinds of value in a building file, each checked as it is read."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from math import pi
from typing import Annotated

from pydantic import BeforeValidator, PlainValidator, ValidationInfo

from sismica.building.geometry import Grid, Point
from sismica.errors import InputError, suggestion
from sismica.language import msg
from sismica.members.layout import BarGroup
from sismica.members.reinforcing import bar_area
from sismica.spelling import find_name, word_key
from sismica.units import (
    CM,
    LENGTH,
    NUMBER,
    RATIO,
    SECTION_AREA,
    SIZE,
    Kind,
    is_number,
    is_unit,
    parse_number,
    parse_quantity,
    require_plausible,
    tidy,
)

NO_SECTION = "none"
FARTHEST = 1000.0  # m from the origin

_NONE = (NO_SECTION, "ninguno", "ninguna")
_SEPARATING_COMMA = re.compile(r"(?<!\d),|,(?!\d)")


@dataclass(frozen=True, slots=True)
class Names:
    """What values may refer to. It is gathered first, so that all errors come in one pass."""

    grid: Grid
    is_wall: Mapping[str, bool]  # by section


def _names(info: ValidationInfo) -> Names:
    assert isinstance(info.context, Names)
    return info.context


def measured(typed: object, kind: Kind, low: float, high: float) -> float:
    return require_plausible(parse_quantity(typed, kind), kind, low, high, typed)


def quantity(kind: Kind, low: float, high: float, unit: str | None = None) -> PlainValidator:
    """A value with its unit, plausible between `low` and `high`, which are given in `unit`."""
    size = kind.units[unit or kind.mks]
    return PlainValidator(lambda typed: measured(typed, kind, low * size, high * size))


def plain_number(typed: object, low: float, high: float) -> float:
    if isinstance(typed, str) and is_number(tidy(typed)):
        return require_plausible(parse_number(tidy(typed)), RATIO, low, high, typed)
    if isinstance(typed, bool) or not isinstance(typed, int | float):
        raise InputError(msg('"{text}" must be a plain number, without quotes.', text=typed))
    return require_plausible(float(typed) if abs(typed) < 1e300 else 1e300, RATIO, low, high, typed)


def number(low: float, high: float) -> PlainValidator:
    return PlainValidator(lambda typed: plain_number(typed, low, high))


def label(typed: object) -> str:
    """Text; a whole number stands for the same digits."""
    if isinstance(typed, bool) or not isinstance(typed, str | int) or not str(typed).strip():
        raise InputError(msg("This must be text, in quotes."))
    return str(typed).strip()


def means_none(typed: object) -> bool:
    return isinstance(typed, str) and word_key(typed) in _NONE


def _listed(typed: object) -> object:
    return typed if isinstance(typed, list) else [typed]


def short_for(key: str) -> BeforeValidator:
    """Lets a plain value stand for a table with that one key."""
    return BeforeValidator(lambda typed: typed if isinstance(typed, dict) else {key: typed})


ONE_OR_MANY = BeforeValidator(_listed)


def _text(typed: object, pattern: str, example: str) -> re.Match[str]:
    if not (match := re.fullmatch(pattern, tidy(label(typed))[:200], re.IGNORECASE)):
        raise InputError(
            msg(
                '"{text}" is not understood. Write it like "{example}".',
                text=typed,
                example=example,
            )
        )
    return match


def _size(typed: object, low: float = 2 * CM, high: float = 6.0) -> tuple[float, float]:
    word = r"((?:[^\W\dx]+\.?)?)"
    match = _text(typed, rf"({NUMBER}) ?{word} ?[x*] ?({NUMBER}) ?{word}", "30 x 40 cm")
    first, first_unit, second, unit = match.groups()
    if not unit:
        raise InputError(msg('"{text}" has no unit. Write it like "{text} cm".', text=typed))
    width, depth = (
        measured(text, SIZE, low, high)
        for text in (f"{first} {first_unit or unit}", f"{second} {unit}")
    )
    return width, depth


def _counts(typed: object) -> tuple[int, int]:
    first, second = _text(typed, r"([1-9]\d?)(?: ?x ?([1-9]\d?))?", "3 x 2").groups()
    return int(first), int(second or first)


def _bar_area(text: str) -> float:
    """Of "#6" (eighths of an inch), "19 mm" or "2.85 cm2"."""
    if match := re.fullmatch(r"(?:#|no\.?) ?(\d\d?(?:\.5)?)", text, re.IGNORECASE):
        eighths = require_plausible(float(match[1]), RATIO, 2, 18, text)
        return bar_area(eighths)
    if is_unit(re.sub(NUMBER, "", text, count=1), SECTION_AREA):
        return measured(text, SECTION_AREA, 0.05 * CM**2, 30 * CM**2)
    return pi / 4 * measured(text.lstrip("Øøϕφ⌀ "), SIZE, 0.25 * CM, 6 * CM) ** 2


def _bars(typed: object) -> tuple[BarGroup, ...]:
    groups = (
        _text(part, r"([1-9]\d?\d?)(?: x | ?(?=[#Øø⌀])| )(.+)", "8 #6")
        for part in label(typed).split("+")
    )
    return tuple(BarGroup(int(group[1]), _bar_area(group[2])) for group in groups)


def spaced_bars(typed: object) -> tuple[BarGroup, float]:
    match = _text(typed, r"(.+?) ?@ ?(.+)", "#3 @ 20 cm")
    return BarGroup(1, _bar_area(match[1])), measured(match[2], SIZE, 2 * CM, 1.0)


def _coordinate(text: str, lines: Mapping[str, float]) -> float:
    """A grid line, a line with an offset ("B + 1.5 m") or a length."""
    if text in lines:
        return lines[text]
    offset = re.fullmatch(r"([^-+]+?) ?([-+]) ?(.+)", text)
    if offset and (name := find_name(offset[1], lines)):
        return lines[name] + measured(offset[2] + offset[3], LENGTH, -FARTHEST, FARTHEST)
    if (
        (length := re.fullmatch(rf"{NUMBER}(.+)", text)) and is_unit(length[1], LENGTH)
    ) or not lines:
        return measured(text, LENGTH, -FARTHEST, FARTHEST)
    raise _unknown_line(offset[1] if offset else text, lines)


def _unknown_line(name: str, lines: Mapping[str, float]) -> InputError:
    return InputError(
        msg('There is no grid line "{name}" here. {mend}', name=name, mend=suggestion(name, lines))
    )


def split_place(typed: object) -> tuple[str, str]:
    """Its two coordinates. A comma between digits is decimal, unless it is the only comma."""
    text = tidy(label(typed)).strip("()[] ")
    if ";" in text:
        parts = text.split(";")
    elif _SEPARATING_COMMA.search(text):
        parts = _SEPARATING_COMMA.split(text)
    elif text.count(",") > 1:
        raise InputError(
            msg(
                'In "{text}" it is not clear which comma parts X from Y. Put a semicolon between '
                'them, as in "2,5 m; 4 m".',
                text=typed,
            )
        )
    else:
        parts = text.split("," if "," in text else "-")
    if len(parts) != 2:
        raise InputError(
            msg(
                '"{text}" is not a place. Write a crossing, "B-2", or X and Y, "2.5 m, 4 m".',
                text=typed,
            )
        )
    return parts[0].strip(), parts[1].strip()


def _point(typed: object, info: ValidationInfo) -> Point:
    grid = _names(info).grid
    x, y = (_line_name(part, grid) for part in split_place(typed))
    if x in grid.y and (y in grid.x or y not in grid.y):
        x, y = y, x
    return _coordinate(x, grid.x), _coordinate(y, grid.y)


def _line_name(text: str, grid: Grid) -> str:
    """As the grid spells it, if it is a line's name."""
    if text in grid.x or text in grid.y:
        return text
    return find_name(text, [*grid.x, *grid.y]) or text


def _line(typed: object, info: ValidationInfo) -> tuple[int, float]:
    """The axis on which the line's coordinate lies, and that coordinate."""
    grid = _names(info).grid
    name = _line_name(tidy(label(typed)), grid)
    for axis, lines in enumerate((grid.x, grid.y)):
        if name in lines:
            return axis, lines[name]
    raise _unknown_line(name, {**grid.x, **grid.y})


def _section(*, wall: bool) -> Callable[[object, ValidationInfo], str]:
    def read(typed: object, info: ValidationInfo) -> str:
        name, known = label(typed), _names(info).is_wall
        name = find_name(name, known) or (NO_SECTION if means_none(name) else name)
        if name == NO_SECTION or known.get(name) == wall:
            return name
        if name in known and wall:
            raise InputError(msg('"{name}" is not a wall section: it has no thickness.', name=name))
        if name in known:
            raise InputError(
                msg('"{name}" is a wall section, and this needs one with a size.', name=name)
            )
        mend = suggestion(name, (other for other in known if known[other] == wall))
        raise InputError(msg('There is no section "{name}". {mend}', name=name, mend=mend))

    return read


Label = Annotated[str, PlainValidator(label)]
Size = Annotated[tuple[float, float], PlainValidator(lambda typed: _size(typed))]
PlanSize = Annotated[tuple[float, float], PlainValidator(lambda typed: _size(typed, 1, 500))]
Counts = Annotated[tuple[int, int], PlainValidator(_counts)]
Bars = Annotated[tuple[BarGroup, ...], PlainValidator(_bars)]
SpacedBars = Annotated[tuple[BarGroup, float], PlainValidator(spaced_bars)]
Place = Annotated[Point, PlainValidator(_point)]
Lines = Annotated[list[Annotated[tuple[int, float], PlainValidator(_line)]], ONE_OR_MANY]
FrameSectionName = Annotated[str, PlainValidator(_section(wall=False))]
WallSectionName = Annotated[str, PlainValidator(_section(wall=True))]
