"""Writing files whole or not at all, and never over an input."""

import os
from collections.abc import Iterable
from pathlib import Path

from sismica.errors import InputError, at
from sismica.language import msg


def refuse_inputs(path: Path, inputs: Iterable[str]) -> None:
    if path.exists() and any(Path(name).exists() and path.samefile(name) for name in inputs):
        raise InputError(
            at(path, msg("This file is an input. Choose another name for the output."))
        )


def write_atomically(path: Path, content: bytes, inputs: Iterable[str] = ()) -> None:
    draft = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        refuse_inputs(path, inputs)
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            draft.write_bytes(content)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        problem = msg(
            "The file cannot be written ({cause}). If another program has it open, close it.",
            cause=error.strerror,
        )
        raise InputError(at(path, problem)) from None
