"""Words and factors that scale a unit, as in "décimas de gal" or "kN x 1000"."""

import re
from collections.abc import Iterable, Iterator

from sismica.language import Message, msg
from sismica.spelling import fold

_FRACTIONS = {
    r"decim[ao]s?|tenths?": 1e-1,
    r"centesim[ao]s?|hundredths?": 1e-2,
    r"milesim[ao]s?|thousandths?": 1e-3,
    r"diez ?milesim[ao]s?|ten[ -]thousandths?": 1e-4,
    r"cien ?milesim[ao]s?|hundred[ -]thousandths?": 1e-5,
    r"millonesim[ao]s?|millionths?": 1e-6,
    r"decenas|tens": 1e1,
    r"centenas|centenares|cientos|hundreds": 1e2,
    r"miles|millares|thousands": 1e3,
}
_PREFIXES = {"deci": 1e-1, "centi": 1e-2, "mil+i": 1e-3, "micro": 1e-6}
_SIZES = _FRACTIONS | _PREFIXES
_WORDS = "|".join(_SIZES)
_BEFORE_A_UNIT = re.compile(
    rf"\b(?:({'|'.join(_FRACTIONS)})(?: partes?)?(?: (?:de|of))?(?: (?:an?|un|una|la|one))?|"
    rf"({'|'.join(_PREFIXES)})) $"
)
_TEN = r"(?:10+(?:\.0*)?(?![\d.,]*\d)|10 ?(?:\^|\*\*)|1(?:\.0*)? ?e ?[-+]?\d|0?[.,]0*1(?!\d))"
_SCALING = re.compile(
    rf"\b(?:{_WORDS}|millones|millions?|multiplica[dr]\w*|multiplied|dividid\w+|divided|"
    r"(?:por|per|entre|times) (?:diez|cien|mil|ten|hundred|thousand|mille))\b|"
    r"(?<![\w.]) ?e[-+]\d|"
    rf"(?:(?<![a-z\d])(?<!\d )x|(?<=[a-z)\]]) ?\*(?!\*)|×|\b(?:por|times|veces|entre)) ?\(?{_TEN}|"
    rf"(?<![\d/]) ?/ ?{_TEN}(?!/)|(?<![\d.])(?<!t = )(?<!t=)1 ?/ ?10+(?![\d/])(?! ?s)|"
    r"(?<![\d.])10 ?(?:\^|\*\*)|"
    rf"(?<![\w.]){_TEN} ?(?:[x*×]|veces|times)(?![a-z])(?! ?\d)"
)


def scale_ending(words: str) -> tuple[float, int]:
    """The size of the words that end a folded text, before a unit, and where they start."""
    if not (match := _BEFORE_A_UNIT.search(words)):
        return 1.0, len(words)
    word = match[1] or match[2]
    return next(size for name, size in _SIZES.items() if re.fullmatch(name, word)), match.start()


def has_scale(words: str) -> bool:
    """Whether a folded text holds a power of ten, in words or as a factor."""
    return bool(_SCALING.search(words))


def scale_warnings(texts: Iterable[str]) -> Iterator[Message]:
    """For the titles and the heading of a table whose numbers are read as they stand."""
    if scaled := next((text for text in texts if has_scale(fold(text))), None):
        yield msg(
            'The table says "{text}", but no factor is applied to its numbers. Check their units.',
            text=scaled,
        )
