"""What the titles of a spectrum say of its ordinates, which must be elastic accelerations."""

import re
from collections.abc import Sequence

from sismica.errors import InputError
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
_DESIGN = re.compile(r"diseno|design|\bdis\b|^(?:sa ?d|a ?d|s?a')(?![a-z])")
_OTHER_QUANTITY = re.compile(r"veloci|despl|displ|^p?s ?[vd]\b")


def _has_factor(text: str) -> bool:
    return any(1 < float(each.replace(",", ".")) <= 10 for each in _FACTOR.findall(text))


def _says_reduced(text: str) -> bool:
    words = _UNREDUCED.sub("", fold(text))
    return bool(_REDUCED.search(words) or _DIVIDED.search(words))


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
