"""Users' text, made fit for any screen, figure or document."""

import re

# Word's soft line break, a page break, and the separators of records.
_BREAKS = re.compile(r"[\x0b\x0c\x1c-\x1f\x85]")
# XML forbids most of these, a terminal obeys some, and half a surrogate pair has no UTF-8.
_UNPRINTABLE = re.compile(r"[\x00-\x08\x0e-\x1b\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """Turn odd breaks into spaces, and other control characters into the replacement character.

    Tabs and line ends stay, and so does every character that can be shown.
    """
    return text if text.isprintable() else _UNPRINTABLE.sub("\ufffd", _BREAKS.sub(" ", text))


def shortened(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[: most - 1]}…"
