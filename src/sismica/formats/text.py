"""Reading files as people save them."""

import codecs
import re
import unicodedata
from collections.abc import Iterator
from contextvars import ContextVar
from hashlib import sha256
from pathlib import Path

from sismica.errors import InputError, at
from sismica.formats.limits import LINES, LONGEST_LINE, MEGABYTE, TABLE, require_at_most
from sismica.formats.output import refuse_reserved
from sismica.language import Message, msg
from sismica.spelling import fold as fold
from sismica.spelling import word_key

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Excel also saves "CSV (MS-DOS)" and "CSV (Macintosh)". These are their accents, where they stand
# in Spanish words and could be nothing else.
_WINDOWS_ACCENTS = re.compile(rb"[\xe1\xe9\xed\xf3\xfa\xf1\xd1\xd3]")
_OTHER_ACCENTS = {
    "cp850": re.compile(rb"[A-Za-z](?:[\xa2\xa4\xa5][A-Za-z]|\xa1[a-z])"),
    "mac-roman": re.compile(rb"[cs]i\x97n|\b[Aa]\x96os?\b|[a-z][\x87\x8e][a-z]|er\x92odo"),
}
_ANSWERS = dict.fromkeys(("yes", "y", "si", "s", "true", "verdadero", "1"), True)
_ANSWERS |= dict.fromkeys(("no", "n", "false", "falso", "0"), False)

_FROM_WINDOWS = str.maketrans(
    {"\\": "/", "\b": "/b", "\t": "/t", "\n": "/n", "\f": "/f", "\r": "/r"}
)

_digests: dict[Path, str] = {}
# Files name other files, so the workbench sets here the one folder that may be read.
confinement: ContextVar[Path | None] = ContextVar("confinement", default=None)


def digest_of(name: str) -> str:
    """Of a file as it was last read; empty if it never was."""
    return _digests.get(Path(name), "")


def read_bytes(path: Path, largest: int = TABLE.bytes) -> bytes:
    try:
        if (root := confinement.get()) and not path.resolve().is_relative_to(root):
            problem = msg("It lies outside the working folder. Copy it there.")
        elif path.is_file():
            refuse_reserved(path)
            if (size := path.stat().st_size) <= largest:
                with path.open("rb") as stream:
                    content = stream.read(size)
                _digests[path] = sha256(content).hexdigest()
                return content
            problem = msg(
                "The file is larger than the limit of {size} MB.", size=largest // MEGABYTE
            )
        elif path.exists():
            problem = msg("This is not a file. Name the file itself.")
        else:
            problem = msg("The file does not exist. Check its name and its folder.")
    except (OSError, ValueError) as error:
        raise unreadable(path, getattr(error, "strerror", error)) from None
    raise InputError(at(path, problem))


def unreadable(name: object, cause: object) -> InputError:
    return InputError(at(name, msg("The file cannot be read ({cause}).", cause=str(cause))))


def other_format(known: int, version: object) -> Message:
    return msg(
        "format: this version of Sísmica reads format {known}, not {version}.",
        known=known,
        version=version,
    )


def beside(folder: Path, name: str) -> Path:
    """A file written on Windows opens anywhere, even if TOML took its \\t or \\n for an escape."""
    return folder / name.translate(_FROM_WINDOWS)


def _encodings(content: bytes) -> Iterator[str]:
    """Those to try, in order."""
    if marked := [encoding for mark, encoding in _MARKS if content.startswith(mark)]:
        yield marked[0]
        return
    start = content[:200]
    is_text = not re.search(rb"[\x01-\x08\x0e-\x12]|\0\0\0", start)
    for zeros, encoding in ((start[1::2], "utf-16-le"), (start[::2], "utf-16-be")):
        if is_text and len(zeros) >= 8 and zeros.count(0) > 0.9 * len(zeros):
            yield encoding
    yield "utf-8"
    if not _WINDOWS_ACCENTS.search(content):
        yield from (name for name, accents in _OTHER_ACCENTS.items() if accents.search(content))
    yield "cp1252"


def decode(content: bytes, name: object) -> str:
    """By its byte-order mark, else as strict UTF-8, else by its accents. Lines end in LF."""
    for encoding in _encodings(content):
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            lines = text.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").rstrip("\x1a")
            return unicodedata.normalize("NFC", lines)
    raise InputError(at(name, msg("This is not text that can be read. Save it as UTF-8.")))


def lines_of(text: str, name: object, most: int) -> list[str]:
    require_at_most(text.count("\n") + (not text.endswith("\n")), most, LINES, name)
    lines = text.split("\n")
    longest = max(lines, key=len)
    place = line_of(name, lines.index(longest) + 1)
    require_at_most(len(longest), LONGEST_LINE, msg("characters"), place)
    return lines


def line_of(file: object, line: int) -> Message:
    return msg("{file}, line {line}", file=file, line=line)


def answer(text: str) -> bool:
    if "?" in text or (found := _ANSWERS.get(word_key(text))) is None:
        raise InputError(msg('"{text}" must be yes or no.', text=text))
    return found
