"""The finished jobs of a calculation, in an SQLite file that a killed run leaves whole."""

import os
import pickle
import sqlite3
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib.metadata import version
from typing import Any

from sismica.batch import pickles
from sismica.errors import InputError, at
from sismica.language import msg
from sismica.version import __version__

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


def _maker() -> str:
    """What decides the last digits of a job's inputs."""
    libraries = (f"{name} {version(name)}" for name in ("numpy", "scipy"))
    return ", ".join((f"sismica {__version__}", *libraries, sys.platform))


class Checkpoint:
    """A calculation's batches come in a fixed order, and each is known by its inputs.

    Another version may derive other jobs from the same files. Those run afresh and are kept beside
    the earlier ones, so a result only ever answers the very job that gave it.
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path, self._batch, self._inputs = os.fspath(path), 0, ""
        self._opened: sqlite3.Connection | None = None

    @contextmanager
    def _file(self) -> Iterator[sqlite3.Connection]:
        try:
            if self._opened is None:
                self._opened = sqlite3.connect(self.path)
                self._prepare(self._opened)
            with self._opened:
                yield self._opened
        except sqlite3.Error as error:
            problem = msg("This cannot serve as a checkpoint ({cause}).", cause=error)
            raise InputError(at(self.path, problem)) from None

    def _prepare(self, file: sqlite3.Connection) -> None:
        application, version, pages = (
            file.execute(f"PRAGMA {key}").fetchone()[0]
            for key in ("application_id", "user_version", "page_count")
        )
        if not pages:
            file.executescript(_TABLES)
        elif (application, version) != (_APPLICATION, FORMAT):
            problem = msg("This is no checkpoint, or it comes from a later version of Sísmica.")
            raise InputError(at(self.path, problem))

    def begin(self, function: object, jobs: Sequence[object]) -> dict[int, Any]:
        """Starts the next batch, and gives what its finished jobs returned.

        With no `function` the jobs are digests of files, which no version may find changed.
        """
        from sismica.batch.fingerprint import fingerprint

        self._batch, self._inputs, kept = self._batch + 1, fingerprint((function, jobs)), {}
        row = (self._batch, _maker() if function else "", self._inputs)
        with self._file() as file:
            file.execute("INSERT OR IGNORE INTO batches VALUES (?, ?, ?)", row)
            same = "SELECT 1 FROM batches WHERE batch = ? AND maker = ? AND inputs = ?"
            if not file.execute(same, row).fetchone():
                problem = msg("This checkpoint was made from other inputs. Name another file.")
                raise InputError(at(self.path, problem))
            rows = file.execute("SELECT job, value FROM results WHERE inputs = ?", (self._inputs,))
            for job, value in rows:
                try:
                    kept[job] = pickles.loads(value)
                except Exception as error:  # a damaged pickle may raise anything
                    problem = msg("The file cannot be read ({cause}).", cause=error)
                    raise InputError(at(self.path, problem)) from None
        return kept

    def keep(self, job: int, value: object) -> None:
        content = pickles.dumps(value)
        try:
            pickles.loads(content)  # better now than on resuming
        except pickle.UnpicklingError as error:
            problem = msg("This cannot serve as a checkpoint ({cause}).", cause=error)
            raise InputError(at(self.path, problem)) from None
        with self._file() as file:
            file.execute(
                "INSERT OR REPLACE INTO results VALUES (?, ?, ?)",
                (self._inputs, job, content),
            )

    def close(self) -> None:
        if self._opened:
            self._opened.close()
