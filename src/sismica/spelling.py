"""Words and names of units, compared by what they mean and not by how they were typed."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping
from functools import lru_cache
from typing import TypeVar

_Word = TypeVar("_Word", bound=str)
Powers = frozenset[tuple[str, float]]  # each symbol of a unit, with its exponent

# A sign at either end, or a mark between digits, tells words apart: "-x", "A+", "1.5", "1-2".
_MEANINGFUL = re.compile(r"[^\W_]|[+<>=%#$]|^-|-$|(?<=\d)[-.,/:](?=\d)")
_HEADING = re.compile(r"^(?:zon[ae]|grupo|group|tipo|type|clase|class)\b")
_SIGN_AFTER = re.compile(r"^([xy]) ?([-+])$")
_DASHES = dict.fromkeys((*range(0x2010, 0x2016), 0x2212), "-")

_NAMES_OF_UNITS = {
    "m": "mt mts mtr mtrs metro metros meter meters metre metres",
    "cm": "cms centimetro centimetros centimeter centimeters centimetre centimetres",
    "mm": "mms milimetro milimetros millimeter millimeters millimetre millimetres",
    "km": "kms kilometro kilometros kilometer kilometers kilometre kilometres",
    "μm": "um micra micras micron microns micrometro micrometros micrometer micrometers",
    "nm": "nanometro nanometros nanometer nanometers nanometre nanometres",
    "in": "inch inches pulg plg pulgada pulgadas",
    "ft": "foot feet pie pies",
    "s": "sec secs seg segs second seconds segundo segundos",
    "t": "tf tn tnf ton tons tonf tonne tonnes tonnef tonelada toneladas",
    "kg": "kgf kgs kp kilo kilos kilogramo kilogramos kilogram kilograms",
    "n": "nw newton newtons",
    "kn": "kilonewton kilonewtons",
    "mn": "meganewton meganewtons",
    "lb": "lbf lbs libra libras pound pounds",
    "kip": "kips klb",
    "pa": "pascal pascals pascales",
    "kpa": "kilopascal kilopascals kilopascales",
    "mpa": "megapascal megapascals megapascales",
    "gpa": "gigapascal gigapascals gigapascales",
    "bar": "bars bares",
    "g": "gs",
    "μg": "ug microg",
    "mg": "milig millig",
    "gal": "gals gales",
    "°": "deg degs degree degrees grado grados",
    "rad": "rads radian radians radianes",
    "%": "pct percent porciento porcentaje",
}
_SYMBOLS = {name: symbol for symbol, names in _NAMES_OF_UNITS.items() for name in names.split()}
_PHRASES = tuple(
    (re.compile(pattern), symbols)
    for pattern, symbols in (
        (r"^(?:en|in) (?=[a-z]{2}|[gms]\b)", ""),
        (r"^(?:fraccion(?:es)?|fractions?|unidades|units) (?:de|of) (?:la )?", ""),
        (r"\bgravedad\b|\bgravity\b|\bg's\b|\bg units\b", "g"),
        (r"\b(?:por ciento|per cent)\b", "%"),
        (r"% (?:de|of) ", "% "),
        (r"\b(mil+i|micro)[- ]g\b", r"\1g"),
        (r"(?<=[a-z])[- ](?:f|fuerza|force|metricas?)\b|\bmetric ", ""),
        (r"\b(?:square |sq(?!uare)\.? ?)([a-z]+)", r"\g<1>2"),
        (r"\b(?:cubic|cu\.?) ([a-z]+)", r"\g<1>3"),
        (r" (?:al )?(?:cuadrad[oa]s?|squared)\b", "2"),
        (r" (?:al cubo|cubic[oa]s?|cubed)\b", "3"),
        (r" (?:per|por|sobre|entre) ", "/"),
        (r"(?<=[a-z0-9]) x (?=[a-z])", " "),
        (r"[{}]|(?<!\d)\.|\.(?!\d)", " "),
    )
)
_FACTOR = re.compile(
    r"([-/*· ]*)([a-zμ]+|[°%]|^1(?= ?/)) ?(?:(?:\^|\*\*)? ?\(?([-+]?[1-4](?:\.5)?)\)?)?"
)
_LONGEST_UNIT = 80


def fold(text: str) -> str:
    """For comparing headers: without case, accents, underscores or repeated spaces."""
    letters = unicodedata.normalize("NFKD", text.casefold().replace("_", " "))
    if not letters.isascii():
        letters = "".join(c for c in letters if unicodedata.category(c) not in ("Mn", "Cf"))
    return " ".join(letters.split())


@lru_cache(maxsize=4096)
def word_key(text: str) -> str:
    """The text without case, accents, spaces or stray punctuation: "III-b." gives "iiib"."""
    return "".join(_MEANINGFUL.findall(fold(text).translate(_DASHES).strip("\"'.,;:()[] ")))


def _closest(text: str, words: Iterable[_Word], *keys: Callable[[str], str]) -> _Word | None:
    """The closest spelling wins, so that "a" and "A" may both exist."""
    known = list(dict.fromkeys(words))
    for key in (str, *keys):
        if (typed := key(text)) and (found := [word for word in known if key(word) == typed]):
            return None if found[1:] else found[0]
    return None


def find_word(text: str, words: Iterable[_Word]) -> _Word | None:
    """The one of `words` that `text` spells. None if it spells none of them, or several."""
    return _closest(text, words, fold, word_key)


def find_name(text: str, names: Collection[str]) -> str | None:
    """Of names that the user made up. Their punctuation counts, since line A' is not line A."""
    return text if text in names else _closest(text, names, lambda name: fold(name).strip(".,; "))


def find_choice(text: str, choices: Collection[_Word]) -> _Word | None:
    """Like `find_word`, and also with the choice's heading, as in "Zona III", or a sign after."""
    bare = _SIGN_AFTER.sub(r"\2\1", _HEADING.sub("", fold(text)))
    return find_word(text, choices) or find_word(bare, choices)


def find_meaning(text: str, meanings: Mapping[_Word, str]) -> _Word | None:
    """Like `find_word`, where each word has other names, with "|" between them."""
    typed = word_key(text)
    found = [word for word, names in meanings.items() if typed in map(word_key, names.split("|"))]
    return find_word(text, meanings) or (found[0] if typed and len(found) == 1 else None)


@lru_cache(maxsize=1024)
def unit_powers(unit: str) -> Powers | None:
    """The same for every spelling of a unit, such as "cm/s²", "cm/seg/seg" and "cms s-2".

    None if the text is not built like a unit. Whether its symbols exist is not checked here.
    """
    if len(unit) > _LONGEST_UNIT:
        return None
    text = fold(unit).translate(_DASHES | dict.fromkeys(map(ord, "⋅∙•"), "·"))
    text = text.replace("\N{FRACTION SLASH}", "/").replace("\N{DIVISION SLASH}", "/")
    if text.startswith(("(", "[")) and text.endswith((")", "]")):
        text = text[1:-1]
    for phrase, symbols in _PHRASES:
        text = phrase.sub(symbols, text)
    powers: Counter[str] = Counter()  # in halves, since a Hertz stiffness has a power of 1.5
    text, end, sign = " ".join(text.split()), 0, 1
    while end < len(text):
        if not (factor := _FACTOR.match(text, end)):
            return None
        before, name, power = factor.groups()
        sign = -1 if "/" in before else sign
        powers[_SYMBOLS.get(name, name)] += sign * round(2 * float(power or 1))
        end = factor.end()
    return frozenset((name, halves / 2) for name, halves in powers.items() if name != "1") or None
