"""Reading files as people save them."""

import codecs
import unicodedata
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


def decode(content: bytes, name: object) -> str:
    """By its byte-order mark, else as strict UTF-8, else as Windows-1252. Lines end in LF."""
    marked = [encoding for mark, encoding in _MARKS if content.startswith(mark)]
    for encoding in marked[:1] or ("utf-8", "cp1252"):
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
