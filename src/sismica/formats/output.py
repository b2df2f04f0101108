"""Writing files whole or not at all, and never over an input."""

import os
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from importlib.util import find_spec
from itertools import count
from pathlib import Path

from sismica.errors import InputError, SismicaError, at, missing_extra
from sismica.language import msg
from sismica.writable import draft_name, require_writable, why_unwritable

REPORTS = (".html", ".pdf", ".docx", ".xlsx", ".json")
PICTURES = (".png", ".svg")
SHEETS = (".csv", ".xlsx")
LAYERS = (".geojson", ".gpkg")
NRML, BUILDING = (".xml",), (".toml",)
WITH_A_COVER = (".pdf", ".docx")
NO_COVER = msg("Only a PDF or Word report has a cover, and none is being written.")

_EXTRAS = {".pdf": ("typst", "pdf"), ".docx": ("docx", "docx"), ".gpkg": ("pyogrio", "gis")}
# On Windows a virus scanner or a synchronised folder holds a new file for a moment.
_WAITS = (0.02, 0.1, 0.3)
_IS_AN_INPUT = msg("This file is an input. Choose another name for the output.")

_reserved: ContextVar[tuple[Path, ...]] = ContextVar("reserved", default=())


def require_format(path: Path, allowed: Sequence[str]) -> str:
    if (extension := path.suffix.lower()) not in allowed:
        problem = msg(
            "The extension picks the format. Use one of: {names}.",
            names=tuple(dict.fromkeys(allowed)),
        )
        raise InputError(at(path, problem))
    if extension in _EXTRAS and not find_spec(_EXTRAS[extension][0]):
        raise missing_extra(_EXTRAS[extension][1])
    return extension


def refuse_inputs(path: Path, inputs: Iterable[str]) -> None:
    if path.exists() and any(Path(name).exists() and path.samefile(name) for name in inputs):
        raise InputError(at(path, _IS_AN_INPUT))


@contextmanager
def reserved(outputs: Sequence[Path]) -> Iterator[None]:
    """Inside the block, reading one of these files stops the run, before it calculates."""
    token = _reserved.set((*_reserved.get(), *outputs))
    try:
        yield
    finally:
        _reserved.reset(token)


def refuse_reserved(read: Path) -> None:
    for output in _reserved.get():
        if output.exists() and output.samefile(read):
            # Not an InputError, which a reader may take for a fault of one row, and carry on.
            raise SismicaError(at(output, _IS_AN_INPUT))


def numbered(path: Path) -> Iterator[Path]:
    """The name itself, then report-2.html, report-3.html and so on."""
    yield path
    yield from (path.with_stem(f"{path.stem}-{number}") for number in count(2))


def write_atomically(path: Path, content: bytes, inputs: Iterable[str] = ()) -> None:
    """If the file is locked, the content is kept beside it, and the error says where."""
    draft = path.with_name(draft_name())
    try:
        refuse_inputs(path, inputs)
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            draft.write_bytes(content)
            _put_in_place(draft, path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        require_writable(path)  # it can tell a fault of the folder from one of the file
        raise InputError(at(path, why_unwritable(error))) from None


def _put_in_place(draft: Path, path: Path) -> None:
    for wait in (0, *_WAITS):
        time.sleep(wait)
        with suppress(PermissionError):
            draft.replace(path)
            return
    kept = draft.rename(next(each for each in numbered(path) if not os.path.lexists(each)))
    problem = msg(
        "Another program has this file open, or it is protected. The result is in {name}.",
        name=kept.name,
    )
    raise InputError(at(path, problem))
