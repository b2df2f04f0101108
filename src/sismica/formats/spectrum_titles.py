"""What the titles of a spectrum say of its ordinates, which must be elastic accelerations."""

import re
from collections.abc import Iterator, Sequence

from sismica.errors import InputError
from sismica.formats.scales import scale_warnings
from sismica.formats.text import fold
from sismica.language import Message, msg

_UNREDUCED = re.compile(
    r"\b(?:sin|no|not|non|un|without|before|antes de)[ -]?(?:la |any )?reduc\w*|"
    r"(?<![a-z])(?<!in-)(?<!\bno )(?<!non-)elast\w*"
)
_REDUCED = re.compile(r"reduc|\bred\b|in-?elast|\b(?:no |non-)elast")
_SASID = re.compile(r"ed\b|ed ?q")
# An ordinate over a factor of reduction: Sa/Q', a/(Q'R), ZUCS/R.
_DIVIDED = re.compile(r"(?:/|\bentre |\bover |\bby )[ (\[]*(?:q|r[0oy]?q?\b)")
_FACTOR = re.compile(
    r"(?:(?i:(?<![a-z])(?:q[xy'’´]*|mu|μ|ductili\w+))[ _]*[=:]?|(?<![A-Za-z])R[oy0]? ?[=:])"
    r" ?(\d+(?:[.,]\d+)?)(?![\d.,]* ?km)"
)
_REDUCER = (
    r"sobre[ -]?r?resistencia|over[ -]?strength|ductili\w+|comportamiento sismico|"
    r"factor de comportamiento|behaviou?r (?:factor|coefficient)|response modification|"
    r"modificacion de (?:la )?respuesta|disipacion de energia|\bq(?![a-z])|\br[ -]factor|factor r\b"
)
_FACTOR_IN_WORDS = re.compile(
    rf"(?:{_REDUCER})(?:[ :=,;'’´]|\([^()\d]*\)|\b(?:factor|coefficient|sismico|de|of|es|is|"
    r"igual|a|equal|to|en|in|direccion|[xyqr]|usado|empleado|utilizado|used)\b){0,20}"
    r"(\d+(?:[.,]\d+)?)(?![\d.,]* ?(?:km|%))"
)
_MODIFIED = re.compile(
    r"(?<!\bno )(?<!\bnot )(?<!\bsin )\b(?:modifi\w+|afecta\w+|correg\w+|correct\w+|ajusta\w+|"
    r"adjust\w+|divid\w+|inclu\w+|considera\w+|con|with)"
    rf"(?: (?:por|by|for|entre|el|la|the|factor|de|efecto))* (?:{_REDUCER})(?![ '=:(]*\d)"
)
_DAMPING = r"(?:amortig\w*|amort\b|damp\w*|[ζξβ]|\b(?:zeta|xi)\b)"
_DAMPINGS = (
    re.compile(
        r"(?P<value>\d+(?:[.,]\d+)?) ?(?:%|por ?ciento|per ?cent)[ -]?"
        rf"(?:(?:del?|of|critical) )*{_DAMPING}"
    ),
    re.compile(rf"{_DAMPING}[^\d;]{{0,30}}?(?P<value>\d*[.,]?\d+) ?%?"),
)
_BARE_PERCENTAGE = re.compile(r"(?P<value>\d+(?:[.,]\d+)?) ?%(?! ?(?:g|en|in|de|of)\b)")
_OTHER_PURPOSE = re.compile(
    r"\b(?:(?<!vida de )servicio|service(?! life)|serviceability|frecuente|frequent|operacion\w*|"
    r"operational|limitacion de danos?|damage limitation|ocupacion inmediata|immediate occupancy|"
    r"vertical|de piso|floor (?:response )?spectr\w+|normali[sz]\w+)\b(?! sismologico)"
)
_DESIGN = re.compile(r"diseno|design|\bdis\b|^(?:sa ?d|a ?d|s?a')(?![a-z])")
_OTHER_QUANTITY = re.compile(r"veloci|despl|displ|^p?s ?[vd]\b")


def _has_factor(text: str) -> bool:
    factors = (*_FACTOR.findall(text), *_FACTOR_IN_WORDS.findall(fold(text)))
    return any(1 < float(each.replace(",", ".")) <= 10 for each in factors)


def _says_reduced(text: str) -> bool:
    words = _UNREDUCED.sub("", fold(text))
    return bool(_REDUCED.search(words) or _DIVIDED.search(words) or _MODIFIED.search(words))


def says_elastic(title: str) -> bool:
    return bool(_UNREDUCED.search(fold(title))) and not _says_reduced(title)


def objection(title: str) -> Message | None:
    """Why the column of this title is not an elastic spectrum, if its title shows that."""
    words = fold(title)
    if (
        _says_reduced(title)
        or _SASID.match(words)
        or (_has_factor(title) and not says_elastic(title))
    ):
        return msg('"{name}" is already reduced. Use the elastic column.', name=title)
    if _OTHER_QUANTITY.search(words):
        return msg('"{name}" is not the elastic acceleration. Give a column of Sa.', name=title)
    if _DESIGN.search(words) and not says_elastic(title):
        return _doubt(title)
    return None


def shows_reduction(title: str) -> bool:
    return objection(title) is not None and not _OTHER_QUANTITY.search(fold(title))


def _doubt(text: str) -> Message:
    return msg(
        'By the title "{name}", the ordinates may be already reduced, and would be reduced twice. '
        'Give the elastic spectrum. If this is it, put "elastic" in the title of its column.',
        name=text[:200],
    )


def require_elastic(title: str, heading: Sequence[str], *, beside_reduced: bool) -> None:
    """Refuse a column that its title, or else the lines above the table, show to be reduced."""
    if problem := objection(title):
        raise InputError(problem)
    # Beside a reduced column the heading speaks of that one, unless this has a factor too: the
    # ordinates for Q = 1 are still reduced for overstrength.
    if says_elastic(title) or (beside_reduced and not _FACTOR.search(title)):
        return
    if beside_reduced:
        raise InputError(_doubt(title))
    is_elastic = any(map(says_elastic, heading))
    for line in heading:
        # Beside the word "elastic", a factor is one that is still to be applied.
        is_a_factor = re.search(r"factor|coef", fold(line))
        if (_says_reduced(line) and not (is_a_factor and is_elastic)) or (
            _has_factor(line) and not is_elastic
        ):
            raise InputError(_doubt(line))


def doubts(title: str, heading: Sequence[str]) -> Iterator[Message]:
    """Warnings for a table that may not be the site's design spectrum at 5 % damping."""
    texts = [text[:200] for text in (title, *heading)]
    if other := next((text for text in texts if _OTHER_PURPOSE.search(fold(text))), None):
        yield msg(
            'The table of the spectrum says "{text}", but it is taken as the elastic, horizontal '
            "spectrum of the design earthquake. Check that it is.",
            text=other,
        )
    own = _dampings(texts[0], (*_DAMPINGS, _BARE_PERCENTAGE))
    stated = [(texts[0], own)] if own else [(text, _dampings(text, _DAMPINGS)) for text in texts]
    for text, percentages in stated:
        if others := [each for each in percentages if abs(each - 5) > 1e-6]:
            yield msg(
                'By "{text}", the spectrum is for {damping} % damping. It is taken as one for 5 %, '
                "and any damping that you give corrects it again. Give the spectrum for 5 %, "
                "unless that damping is the structure's own.",
                text=text,
                damping=f"{others[0]:g}",
            )
            break
    yield from scale_warnings(texts)


def _dampings(text: str, patterns: Sequence[re.Pattern[str]]) -> list[float]:
    """In per cent, by the first of `patterns` that finds any."""
    words = fold(text)
    for pattern in patterns:
        if matches := list(pattern.finditer(words)):
            values = ((float(m["value"].replace(",", ".")), "%" in m[0]) for m in matches)
            found = (value if marked or value >= 1 else 100 * value for value, marked in values)
            return [each for each in found if each <= 50]
    return []
