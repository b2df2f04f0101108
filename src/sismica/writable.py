"""Whether a file can be written, found out before the calculation that will fill it."""

import errno
import os
from contextlib import suppress
from stat import S_ISDIR, S_ISREG

from sismica.errors import InputError, at
from sismica.language import Message, msg

FilePath = str | os.PathLike[str]


def require_writable(path: FilePath) -> None:
    """Refuse a path at which no file can be made or replaced. This leaves nothing on the disk."""
    try:
        problem = _problem_with_file(os.fspath(path)) or _problem_with_folder(os.path.abspath(path))
    except ValueError as error:  # a null character, or one that the system cannot encode
        problem = msg("The file cannot be written ({cause}).", cause=str(error))
    if problem:
        raise InputError(at(path, problem))


def make_folder_of(path: FilePath) -> None:
    os.makedirs(os.path.dirname(os.path.abspath(path)), exist_ok=True)


def why_unwritable(error: OSError) -> Message:
    """Only a refusal of access may come from another program, as when Excel holds a workbook."""
    if error.errno == errno.EACCES:
        return msg(
            "The file cannot be written ({cause}). If another program has it open, close it. "
            "Otherwise check that it is not read-only.",
            cause=error.strerror,
        )
    return msg("The file cannot be written ({cause}).", cause=error.strerror)


def _problem_with_file(path: str) -> Message | None:
    try:
        if not S_ISREG(os.stat(path).st_mode):
            return msg("The file cannot be written, because a folder or a device has this name.")
    except (FileNotFoundError, NotADirectoryError, PermissionError):
        return None  # its folder decides
    except OSError as error:
        return why_unwritable(error)
    try:
        os.close(os.open(path, os.O_RDWR))
    except OSError as error:
        return why_unwritable(error)
    return None


def _problem_with_folder(path: str) -> Message | None:
    """A draft or a journal goes beside the file. Missing folders are made in the nearest one."""
    folder = os.path.dirname(path)
    while not os.path.lexists(folder) and folder != os.path.dirname(folder):
        folder = os.path.dirname(folder)
    try:
        if not S_ISDIR(os.stat(folder).st_mode):
            return msg(
                "The file cannot be written, because {folder} is a file and not a folder.",
                folder=folder,
            )
        _probe(folder)
    except OSError as error:
        return msg(
            "The file cannot be written, because the folder {folder} takes no new files ({cause}). "
            "Choose another folder.",
            folder=folder,
            cause=error.strerror,
        )
    return None


def draft_name() -> str:
    """A name for a temporary file. It is short, since the final name may be as long as any."""
    return f".sismica-{os.urandom(6).hex()}.part"


def _probe(folder: str) -> None:
    # Not tempfile, which on Windows tries name after name in a folder that is closed to it.
    name = os.path.join(folder, draft_name())
    try:
        with open(name, "xb", buffering=0) as probe:
            probe.write(b"0")  # a full disk still makes empty files
    finally:
        with suppress(OSError):
            os.remove(name)
