"""Output to a console or a file whose code page lacks our symbols, as is usual on Windows."""

import codecs
import io
import sys
import unicodedata

# The usual question mark would turn −0.5 into ?0.5, and hide the sense of an inequality.
_PLAIN = {"−": "-", "≤": "<=", "≥": ">=", "√": "sqrt", "′": "'", "∞": "inf", "Σ": "sum "}


def _spelt(character: str) -> str:
    text = _PLAIN.get(character) or unicodedata.normalize("NFKD", character)
    name = unicodedata.name(text[0], "")
    if name.startswith("GREEK"):
        letter = name.split()[-1].replace("LAMDA", "LAMBDA")
        return letter.title() if "CAPITAL" in name else letter.lower()
    bare = "".join(each for each in text if not unicodedata.combining(each))
    return bare.encode("ascii", "backslashreplace").decode()


def _spell(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(_spelt(c) for c in error.object[error.start : error.end]), error.end


def spell_out_missing_characters() -> None:
    codecs.register_error(__name__, _spell)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=__name__)
