"""Closed unit tables, one for each kind of quantity, and the reading and showing of values.

Inside the program every value is an SI float. In a force, `t` and `kg` are tonne-force and
kilogram-force, as Mexican practice writes them.
"""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from math import floor, isfinite, isnan, log10, pi
from typing import Literal

from sismica.errors import InputError
from sismica.language import Language, Message, msg
from sismica.printable import printable
from sismica.spelling import Powers, unit_powers

G = 9.80665
CM = 0.01
MM = 0.001
KGF = G
TF = 1000 * KGF
KGF_CM2 = KGF / CM**2
MPA = 1e6
INCH = 0.0254
POUND = 0.45359237 * KGF
PSI = POUND / INCH**2

UnitSystem = Literal["mks", "si"]
DecimalMark = Literal[".", ","]


@dataclass(frozen=True, slots=True, eq=False)
class Kind:
    """A kind of quantity: its powers of force and length, and the units it takes and shows."""

    force: float = 0
    length: float = 0
    units: Mapping[str, float] = field(default_factory=lambda: {"": 1.0})
    mks: str = ""
    si: str = ""
    per_time: str = ""  # what follows force and length in a coherent unit, such as "/s"

    def shown_in(self, system: UnitSystem) -> tuple[str, float]:
        """The display unit and its size in SI."""
        unit = self.mks if system == "mks" else self.si
        return unit, self.units[unit]


_METRIC_LENGTHS = {"m": 1.0, "cm": CM, "mm": MM}
_US_LENGTHS = {"in": INCH, "ft": 12 * INCH}
_LENGTHS = _METRIC_LENGTHS | _US_LENGTHS
_TINY_LENGTHS = {"µm": 1e-6, "nm": 1e-9}  # in which instruments measure
_AREAS = {f"{name}²": size**2 for name, size in _LENGTHS.items()}
_VOLUMES = {f"{name}³": size**3 for name, size in _LENGTHS.items()}
_METRIC_FORCES = {"tf": TF, "kgf": KGF, "kN": 1e3, "N": 1.0, "MN": 1e6}
_METRIC_FORCES |= {"t": TF, "ton": TF, "tonf": TF, "kg": KGF}
_US_FORCES = {"kip": 1000 * POUND, "lb": POUND}
_FORCES = _METRIC_FORCES | _US_FORCES


def _forces_with(length: str) -> Mapping[str, float]:
    """The systems are not mixed, since a ton beside feet is not a metric one."""
    return _US_FORCES if length.startswith(tuple(_US_LENGTHS)) else _METRIC_FORCES


def _force_over(divisors: Mapping[str, float]) -> dict[str, float]:
    return {
        f"{f}/{d}": n / size for d, size in divisors.items() for f, n in _forces_with(d).items()
    }


_STRESSES = {"MPa": MPA, "kPa": 1e3, "GPa": 1e9, "Pa": 1.0} | _force_over(_AREAS)
_STRESSES |= {"psi": PSI, "ksi": 1000 * PSI, "psf": PSI / 144, "ksf": 1000 * PSI / 144}
_MOMENTS = {
    f"{f}·{d}": n * size for d, size in _LENGTHS.items() for f, n in _forces_with(d).items()
}
_VELOCITIES = {f"{name}/s": size for name, size in (_LENGTHS | _TINY_LENGTHS).items()}
_ACCELERATIONS = {"g": G, "cm/s²": CM, "m/s²": 1.0, "gal": CM, "cm/s/s": CM, "m/s/s": 1.0}
_ACCELERATIONS |= {f"{d}/s²": size for d, size in (_LENGTHS | _TINY_LENGTHS).items()}
_ACCELERATIONS |= {"%g": G / 100, "mg": G / 1e3, "µg": G / 1e6, "mGal": CM / 1e3}

RATIO = Kind()
PERCENT = Kind(units={"%": 0.01}, mks="%", si="%")
LENGTH = Kind(0, 1, _LENGTHS, "m", "m")
DISTANCE = Kind(0, 1, {"km": 1e3, "m": 1.0}, "km", "km")
SIZE = Kind(0, 1, _LENGTHS, "cm", "mm")
AREA = Kind(0, 2, _AREAS, "m²", "m²")
SECTION_AREA = Kind(0, 2, _AREAS, "cm²", "mm²")
CURVATURE = Kind(0, -1, {"1/m": 1.0, "1/cm": 1 / CM, "1/mm": 1 / MM}, "1/m", "1/m")
FORCE = Kind(1, 0, _FORCES, "tf", "kN")
MOMENT = Kind(1, 1, _MOMENTS, "tf·m", "kN·m")
STRESS = Kind(1, -2, _STRESSES, "kgf/cm²", "MPa")
STRESS_DROP = Kind(1, -2, {"bar": 1e5, "MPa": MPA}, "bar", "MPa")
AREA_LOAD = Kind(1, -2, _STRESSES, "kgf/m²", "kPa")
LINE_LOAD = Kind(1, -1, _force_over(_LENGTHS), "kgf/m", "kN/m")
STIFFNESS = Kind(1, -1, _force_over(_LENGTHS), "tf/m", "kN/m")
UNIT_WEIGHT = Kind(1, -3, _force_over(_VOLUMES), "kgf/m³", "kN/m³")
ROTATIONAL_STIFFNESS = Kind(
    1, 1, {f"{name}/rad": size for name, size in _MOMENTS.items()}, "tf·m/rad", "kN·m/rad"
)
DASHPOT = Kind(1, -1, {f"{f}·s/m": n for f, n in _METRIC_FORCES.items()}, "tf·s/m", "kN·s/m", "·s")
ROTATIONAL_DASHPOT = Kind(
    1,
    1,
    {f"{name}·s/rad": size for name, size in _MOMENTS.items()},
    "tf·m·s/rad",
    "kN·m·s/rad",
    "·s",
)
VOLUME = Kind(0, 3, _VOLUMES, "m³", "m³")
MASS = Kind(units={"t": 1e3}, mks="t", si="t")
TIME = Kind(0, 0, {"s": 1.0, "seg": 1.0}, "s", "s", "s")  # readers rely on its having one size
FREQUENCY = Kind(0, 0, {"rad/s": 1.0}, "rad/s", "rad/s", "rad/s")
HERTZ_STIFFNESS = Kind(
    1,
    -1.5,
    _force_over({f"{name}^1.5": size**1.5 for name, size in _LENGTHS.items()}),
    "tf/cm^1.5",
    "kN/mm^1.5",
)
LINK_STIFFNESS = Kind(1, -1, _force_over(_LENGTHS), "tf/cm", "kN/mm")
VELOCITY = Kind(0, 1, _VELOCITIES, "m/s", "m/s", "/s")
ACCELERATION = Kind(0, 1, _ACCELERATIONS, "g", "g", "/s²")
ANGLE = Kind(0, 0, {"°": pi / 180, "deg": pi / 180, "grados": pi / 180, "rad": 1.0}, "°", "°")


@dataclass(frozen=True, slots=True)
class Quantity:
    """An SI value on its way to a message, to be shown in the reader's units."""

    value: float
    kind: Kind

    def show(self, system: UnitSystem) -> str:
        unit, size = self.kind.shown_in(system)
        gap = "" if unit in ("", "°") else "\N{NO-BREAK SPACE}"
        return f"{format_number(self.value / size)}{gap}{unit}"

    def __str__(self) -> str:
        return self.show("mks")


@dataclass(frozen=True, slots=True)
class Display:
    """The reader's language and units; calling it turns any value into text."""

    lang: Language = "es"
    system: UnitSystem = "mks"

    def __call__(self, value: object) -> str:
        if isinstance(value, Message):
            return value.render(self.lang, self)
        if isinstance(value, Quantity):
            return value.show(self.system)
        if isinstance(value, float):
            return format_number(value)
        return printable(str(value))


def format_number(value: float, digits: int = 4) -> str:
    """`digits` significant figures, with every figure before the point and no exponent."""
    if not isfinite(value):
        return "NaN" if isnan(value) else "∞" if value > 0 else "-∞"
    if abs(value) < 1e-12:
        return "0"
    text = f"{value:.{max(0, digits - 1 - floor(log10(abs(value))))}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


NUMBER = r"[-+]?(?:\d[\d.,]*|[.,]\d+)(?:[eE][-+]?\d+)?"
_NUMBER = re.compile(NUMBER)
_DECIMAL_MARKS: tuple[DecimalMark, ...] = (".", ",")
_APOSTROPHE = "(?:['`\u2018\u2019\u00b4]| \u0301)"  # the last is an acute accent after `tidy`
_QUANTITY = re.compile(rf"({NUMBER}(?:(?: |{_APOSTROPHE})\d{{3}}[\d.,]*)*)\s*(.*)", re.DOTALL)
_THOUSANDS_OR_DECIMAL = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")
_PLAIN = re.compile(r"[-+]?(?=[.,]?\d)\d*+([.,]?)\d*+(?:[eE][-+]?\d+)?")
# Each way to mark thousands, with the decimal mark that goes with it.
_GROUPINGS: tuple[tuple[re.Pattern[str], DecimalMark], ...] = tuple(
    (re.compile(rf"([-+]?[1-9]\d{{0,2}}{groups})(?:[{mark}](\d*))?"), mark)
    for mark in _DECIMAL_MARKS
    for groups in {
        # In Mexico an apostrophe marks the millions: 12'500,000.
        ".": (rf"(?:(?:,|{_APOSTROPHE})\d{{3}})+", r"(?: \d{3})+"),
        ",": (r"(?:\.\d{3})+", r"(?: \d{3})+", rf"(?:{_APOSTROPHE}\d{{3}})+"),
    }[mark]
)
_CURRENCIES = {
    "MXN": r"mxn|mxp|mx ?\$|m\.? ?n\.?|pesos",
    "USD": r"usd|us ?\$|dlls?\.?|d[oó]lares",
    "EUR": r"eur|€|euros",
}
_CURRENCY = "|".join((*_CURRENCIES.values(), r"\$"))
_AMOUNT = re.compile(
    rf"([-+]?) ?((?:(?:{_CURRENCY}) ?){{0,2}})([-+]?[\d.,](?:.{{0,40}}\d)?) ?({_CURRENCY})?",
    re.IGNORECASE,
)
_ONE_COMMA = re.compile(r"[-+]?(?:\d[\d.]*)?,\d+(?:[eE][-+]?\d+)?")
_RAISED_AFTER_DIGIT = re.compile(r"(?<=[0-9])(?=[⁰¹²³⁴-⁹])")


def tidy(text: str) -> str:
    """Fold what word processors and spreadsheets type into plain signs, digits and spaces."""
    if not text.isascii():
        text = _RAISED_AFTER_DIGIT.sub("^", text)  # or 10³ would become 103
        text = unicodedata.normalize("NFKC", text).translate({0x2212: "-", 0x2013: "-", 0xD7: "x"})
    return " ".join(text.split())


def split_currency(text: str) -> tuple[str, str]:
    """The number in an amount, and its currency: "MXN", "USD", "EUR", a bare "$", or none."""
    if _NUMBER.fullmatch(text) or not (amount := _AMOUNT.fullmatch(text)):
        return text, ""
    sign, before, number, after = amount.groups("")
    marks = f"{before};{after}"
    named = [code for code, names in _CURRENCIES.items() if re.search(names, marks, re.IGNORECASE)]
    if not (before or after) or named[1:] or not _looks_numeric(sign + number):
        return text, ""
    return sign + number, named[0] if named else "$"


def _ungrouped(number: str) -> tuple[str, DecimalMark] | None:
    """A number with separators of thousands as Python writes it, and its decimal mark."""
    for grouping, mark in _GROUPINGS:
        if match := grouping.fullmatch(number):
            return f"{re.sub(r'[^-0-9]', '', match[1])}.{match[2] or 0}", mark
    return None


def _looks_numeric(number: str) -> bool:
    return bool(_NUMBER.fullmatch(number) or _ungrouped(number))


def is_number(text: str) -> bool:
    """By its looks, with any currency sign and separators of thousands. It may be ambiguous."""
    return bool(_NUMBER.fullmatch(text)) or _looks_numeric(split_currency(text)[0])


def is_grouped(text: str) -> bool:
    """Whether it has separators of thousands that can be nothing else."""
    number = split_currency(text)[0]
    return not _PLAIN.fullmatch(number) and _ungrouped(number) is not None


def doubtful_mark(text: str) -> str:
    """The mark in 1,250 or 1.250, which may be decimal or part the thousands. Else empty."""
    number, currency = split_currency(text)
    match = _THOUSANDS_OR_DECIMAL.fullmatch(number)
    # No price has three decimals, so $1,250 leaves no doubt.
    return match[1] if match and not (currency and match[1] == ",") else ""


def decimal_mark_of(text: str) -> DecimalMark | None:
    """The decimal mark that a number proves its writer to use, as 0.5 and 1,250,000 do a point."""
    number = split_currency(text)[0]
    if doubtful_mark(text) or not ("." in number or "," in number):
        return None
    if _THOUSANDS_OR_DECIMAL.fullmatch(number):
        return "."
    if plain := _PLAIN.fullmatch(number):
        return None if not number[-1].isdigit() else "." if plain[1] == "." else ","
    return grouped[1] if (grouped := _ungrouped(number)) else None


def needs_decimal_comma(text: str) -> bool:
    return bool(_ONE_COMMA.fullmatch(text)) and not _THOUSANDS_OR_DECIMAL.fullmatch(text)


def ambiguous_number(text: str) -> InputError:
    number = split_currency(text)[0]
    return InputError(
        msg(
            '"{text}" is ambiguous. Write {whole} or {decimal}.',
            text=text,
            whole=re.sub("[.,]", "", number),
            decimal=number.replace(",", ".") + "0" * ("." in number),
        )
    )


def parse_number(text: str, decimal_mark: DecimalMark | None = None) -> float:
    """A finite number, with any currency sign and separators that leave it one meaning.

    Args:
        decimal_mark: That of the number's file, if known. It settles 1,250, which is otherwise
            refused, and 1.250, which is otherwise one and a quarter.
    """
    number, currency = split_currency(text)
    if doubtful := _THOUSANDS_OR_DECIMAL.fullmatch(number):
        mark = doubtful[1]
        if currency and mark == ",":
            decimal_mark = "."
        if decimal_mark is None and (currency or mark == ","):
            raise ambiguous_number(text)
        return float(number.replace(mark, "." if decimal_mark in (mark, None) else ""))
    if _PLAIN.fullmatch(number):
        if isfinite(value := float(number.replace(",", "."))):
            return value
    elif (grouped := _ungrouped(number)) and isfinite(value := float(grouped[0])):
        return value
    if not text:
        raise InputError(msg("A number is missing here."))
    if re.fullmatch(r"[-+]?\d[\d.,' ]*", number):
        raise InputError(
            msg('"{text}" is not a number. Write it without thousands separators.', text=text)
        )
    raise InputError(msg('"{text}" is not a number. Write one like -12.5.', text=text))


def _unit_key(unit: str) -> str:
    # Ignoring case is safe: no table holds both a milli- and a mega- unit.
    return re.sub(r"[\s^*·.\-]", "", tidy(unit)).casefold()


@cache
def _sizes(kind: Kind) -> dict[str | Powers | None, float]:
    """By the letters of each unit, which finds "kgfcm", and by its symbols and their powers."""
    sizes: dict[str | Powers | None, float] = {}
    for name, size in kind.units.items():
        sizes[_unit_key(name)] = sizes[unit_powers(name) or ""] = size
    return sizes


def _size_of(unit: str, kind: Kind) -> float | None:
    return _sizes(kind).get(_unit_key(unit)) or _sizes(kind).get(unit_powers(unit))


def is_unit(text: str, *kinds: Kind) -> bool:
    return any(_size_of(text, kind) for kind in kinds)


def unit_size(unit: str, kind: Kind) -> float:
    """The SI size of `unit`, which must be in the table of `kind`, in any usual spelling."""
    if kind is ANGLE and tidy(unit) == "o":  # the º of a Spanish keyboard, typed for degrees
        unit = "°"
    if size := _size_of(unit, kind):
        return size
    usual = tuple(dict.fromkeys((kind.mks, kind.si, *list(kind.units)[:3])))
    raise InputError(
        msg(
            '"{unit}" is not a unit of this quantity. Use, for example: {units}.',
            unit=unit,
            units=tuple(tidy(name) for name in usual),
        )
    )


def agreed_size(stated: str, typed: str | None, kind: Kind) -> float | None:
    """Of the unit that a file states or its user gives. They may not contradict each other."""
    sizes = {unit_size(unit, kind) for unit in (typed, stated) if unit}
    if len(sizes) > 1:
        raise InputError(
            msg("The file is in {stated}, not in {typed}.", stated=stated, typed=typed)
        )
    return next(iter(sizes), None)


def split_quantity(text: str) -> tuple[str, str]:
    """The number and the unit in text such as "30 mm". With no unit, the text as it is."""
    match = None if is_number(text) else _QUANTITY.fullmatch(text)
    return (match[1], match[2]) if match else (text, "")


def parse_quantity(typed: object, kind: Kind) -> float:
    """The SI value of text such as "250 kgf/cm2"."""
    is_bare = isinstance(typed, int | float) and not isinstance(typed, bool)
    match = _QUANTITY.fullmatch(tidy(str(typed))) if is_bare or isinstance(typed, str) else None
    if match is None:
        raise InputError(
            msg(
                '"{text}" is not a number with its unit, such as "1.5 {unit}".',
                text=typed,
                unit=tidy(kind.mks),
            )
        )
    number, unit = match.groups()
    if not unit:
        raise InputError(
            msg(
                '{number} has no unit. Write it in quotes with its unit, as in "{number} {unit}".',
                number=number,
                unit=tidy(kind.mks),
            )
        )
    return parse_number(number) * unit_size(unit, kind)


def require_plausible(value: float, kind: Kind, low: float, high: float, typed: object) -> float:
    """Catch a slip of unit or of magnitude."""
    slack = 1e-9 * max(abs(low), abs(value))  # a limit typed in another unit is still inside
    if not (isfinite(value) and low - slack <= value <= high + slack):
        raise InputError(
            msg(
                '"{text}" is not plausible here: expected {low} to {high}. '
                "Check the number and its unit.",
                text=typed,
                low=Quantity(low, kind),
                high=Quantity(high, kind),
            )
        )
    return value
