"""The finished jobs of a calculation, in an SQLite file that a killed run leaves whole."""

import os
import pickle
import sqlite3
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cache
from hashlib import sha256
from importlib.metadata import version
from typing import Any

from sismica.batch import pickles
from sismica.errors import InputError, at
from sismica.language import Message, msg
from sismica.notices import announce
from sismica.units import Quantity
from sismica.unused import Unused
from sismica.version import __version__
from sismica.writable import make_folder_of, require_writable

FORMAT = 1
_APPLICATION = 0x5349534D  # "SISM"
_TABLES = f"""
    BEGIN;
    PRAGMA application_id = {_APPLICATION};
    PRAGMA user_version = {FORMAT};
    CREATE TABLE batches (batch INTEGER, maker TEXT, inputs TEXT, PRIMARY KEY (batch, maker));
    CREATE TABLE results (inputs TEXT, job INTEGER, value BLOB, PRIMARY KEY (inputs, job));
    COMMIT;
"""
_SEAL_BYTES = sha256().digest_size

Notes = tuple[Unused, ...]


def _maker() -> str:
    """What decides the last digits of a job's inputs."""
    return ", ".join((f"sismica {__version__}", *_libraries(), sys.platform))


@cache
def _libraries() -> list[str]:
    return [f"{name} {version(name)}" for name in ("numpy", "scipy")]


def _seal(inputs: str, job: object, content: bytes) -> bytes:
    """A checksum that also ties a result to its batch and its job."""
    return sha256(f"{inputs} {job} ".encode() + content).digest()


def _storable(value: object) -> Any:
    """A note's reason may name anything, such as a path. Only its text is needed."""
    if isinstance(value, Message):
        return Message(value.template, _storable(value.values))
    if isinstance(value, tuple):
        return tuple(map(_storable, value))
    return value if isinstance(value, str | int | float | Quantity) else str(value)


class Checkpoint:
    """A calculation's batches come in a fixed order, and each is known by its inputs.

    The version of Sísmica counts as an input, since any release may correct a result. The jobs
    of another version therefore run afresh, and their results are kept beside the earlier ones.

    A stored value is the result's pickle, then that of its notes on unused inputs, and then
    their checksum. Version 0.1.0 stored the first alone.
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path, self._batch, self._inputs = os.fspath(path), 0, ""
        self._opened: sqlite3.Connection | None = None
        self._told_of_versions = False

    def require_usable(self) -> None:
        """Refuse a path that cannot be written, or a file of another kind. This makes no file."""
        if self._opened is None:
            require_writable(self.path)
            if os.path.lexists(self.path):
                with self._file():
                    pass

    def _refusal(self, cause: object) -> InputError:
        problem = msg("This cannot serve as a checkpoint ({cause}).", cause=cause)
        return InputError(at(self.path, problem))

    @contextmanager
    def _file(self) -> Iterator[sqlite3.Connection]:
        try:
            if self._opened is None:
                self._opened = self._open()
            with self._opened:
                yield self._opened
        except (sqlite3.Error, OSError, UnicodeDecodeError) as error:
            raise self._refusal(error) from None

    def _open(self) -> sqlite3.Connection:
        require_writable(self.path)
        make_folder_of(self.path)
        # By its full path, since SQLite gives names such as ":memory:" a meaning of their own.
        file = sqlite3.connect(os.path.realpath(self.path))
        try:
            application, version, pages = (
                file.execute(f"PRAGMA {key}").fetchone()[0]
                for key in ("application_id", "user_version", "page_count")
            )
            if not pages:
                file.executescript(_TABLES)
            elif (application, version) != (_APPLICATION, FORMAT):
                problem = msg("This is no checkpoint, or it comes from a later version of Sísmica.")
                raise InputError(at(self.path, problem))
        except BaseException:
            file.close()
            raise
        return file

    def begin(self, function: object, jobs: Sequence[object]) -> dict[int, tuple[Any, Notes]]:
        """Start the next batch, and give the result and the notes of each job that is finished."""
        self._enter((__version__, function, jobs), _maker())
        with self._file() as file:
            query = "SELECT job, CAST(value AS BLOB) FROM results WHERE inputs = ?"
            found = [
                (job, self._read(job, blob)) for job, blob in file.execute(query, [self._inputs])
            ]
        kept = {job: stored for job, stored in found if stored}
        if len(kept) < len(jobs) and (damaged := len(found) - len(kept)):
            notice = msg(
                "Some stored results are damaged ({count}). They are calculated again.",
                count=damaged,
            )
            announce(at(self.path, notice))
        if len(kept) < len(jobs):
            self._tell_of_other_versions()
            # A job that failed before may now succeed, and so change the batches that follow.
            with self._file() as file:
                later = "DELETE FROM batches WHERE batch > ? AND maker = ?"
                file.execute(later, (self._batch, _maker()))
        return kept

    def bind(self, digests: Sequence[str]) -> None:
        """Tie it to the digests of its input files. Another version may read other files."""
        self._enter((None, digests), f"sismica {__version__}")

    def _enter(self, inputs: object, maker: str) -> None:
        from sismica.batch.fingerprint import fingerprint

        self._batch, self._inputs = self._batch + 1, fingerprint(inputs)
        row = (self._batch, maker, self._inputs)
        with self._file() as file:
            file.execute("INSERT OR IGNORE INTO batches VALUES (?, ?, ?)", row)
            same = "SELECT 1 FROM batches WHERE batch = ? AND maker = ? AND inputs = ?"
            if not file.execute(same, row).fetchone():
                problem = msg("This checkpoint was made from other inputs. Name another file.")
                raise InputError(at(self.path, problem))

    def _read(self, job: object, stored: bytes | None) -> tuple[Any, Notes] | None:
        """None if it is damaged."""
        content, seal = (stored or b"")[:-_SEAL_BYTES], (stored or b"")[-_SEAL_BYTES:]
        if seal != _seal(self._inputs, job, content):
            return None
        try:
            value, notes = pickles.load_each(content)
        except Exception as error:  # a pickle may raise anything
            problem = msg("The file cannot be read ({cause}).", cause=error)
            raise InputError(at(self.path, problem)) from None
        return value, notes

    def _tell_of_other_versions(self) -> None:
        if self._told_of_versions:
            return
        self._told_of_versions = True
        with self._file() as file:
            query = "SELECT DISTINCT maker FROM batches JOIN results USING (inputs)"
            makers = [str(maker) for (maker,) in file.execute(query)]
        versions = {each.partition(",")[0].removeprefix("sismica ") for each in makers}
        if others := sorted(versions - {__version__}):
            notice = msg(
                "This checkpoint holds results of Sísmica {others}, and this is version {version}. "
                "Results may have been corrected between versions, so they are calculated again. "
                "The old results stay in the file, and are not used.",
                others=tuple(others),
                version=__version__,
            )
            announce(at(self.path, notice))

    def keep(self, job: int, value: object, notes: Notes) -> None:
        notes = tuple(replace(each, reason=_storable(each.reason)) for each in notes)
        content = pickles.dumps(value) + pickles.dumps(notes)
        try:
            pickles.load_each(content)  # better now than on resuming
        except pickle.UnpicklingError as error:
            raise self._refusal(error) from None
        with self._file() as file:
            file.execute(
                "INSERT OR REPLACE INTO results VALUES (?, ?, ?)",
                (self._inputs, job, content + _seal(self._inputs, job, content)),
            )

    def close(self) -> None:
        if self._opened:
            self._opened.close()
