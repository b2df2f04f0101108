"""The finished jobs of a calculation, in an SQLite file that a killed run leaves whole."""

import io
import os
import pickle
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from sismica.errors import InputError, at
from sismica.language import msg

FORMAT = 1
_APPLICATION = 0x5349534D  # "SISM"
_ARRAYS = {"_frombuffer", "_reconstruct", "dtype", "ndarray", "scalar"}
_TABLES = f"""
    BEGIN;
    PRAGMA application_id = {_APPLICATION};
    PRAGMA user_version = {FORMAT};
    CREATE TABLE batches (batch INTEGER PRIMARY KEY, inputs TEXT);
    CREATE TABLE results (batch INTEGER, job INTEGER, value BLOB, PRIMARY KEY (batch, job));
    COMMIT;
"""


class _Results(pickle.Unpickler):
    """It builds only arrays, shapes and Sísmica's own types."""

    def find_class(self, module: str, name: str) -> Any:
        package = module.partition(".")[0]
        if (package == "numpy" and name in _ARRAYS) or (package, name) == ("shapely", "from_wkb"):
            return super().find_class(module, name)
        if package == "sismica" and "__main__" not in module and "." not in name:
            found = super().find_class(module, name)
            if isinstance(found, type) and found.__module__ == module and module != __name__:
                return found
        raise pickle.UnpicklingError(f"{module}.{name}")


class Checkpoint:
    """A calculation's batches come in a fixed order, and each is known by its inputs."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path, self._batch = os.fspath(path), 0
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
        """Starts the next batch, and gives what its finished jobs returned."""
        from sismica.batch.fingerprint import fingerprint

        self._batch, inputs, kept = self._batch + 1, fingerprint((function, jobs)), {}
        with self._file() as file:
            file.execute("INSERT OR IGNORE INTO batches VALUES (?, ?)", (self._batch, inputs))
            same = "SELECT 1 FROM batches WHERE batch = ? AND inputs = ?"
            if not file.execute(same, (self._batch, inputs)).fetchone():
                problem = msg("This checkpoint was made from other inputs. Name another file.")
                raise InputError(at(self.path, problem))
            rows = file.execute("SELECT job, value FROM results WHERE batch = ?", (self._batch,))
            for job, value in rows:
                try:
                    kept[job] = _Results(io.BytesIO(value)).load()
                except Exception as error:  # a damaged pickle may raise anything
                    problem = msg("The file cannot be read ({cause}).", cause=error)
                    raise InputError(at(self.path, problem)) from None
        return kept

    def keep(self, job: int, value: object) -> None:
        content = pickle.dumps(value, protocol=5)
        try:
            _Results(io.BytesIO(content)).load()  # better now than on resuming
        except pickle.UnpicklingError as error:
            problem = msg("This cannot serve as a checkpoint ({cause}).", cause=error)
            raise InputError(at(self.path, problem)) from None
        with self._file() as file:
            file.execute(
                "INSERT OR REPLACE INTO results VALUES (?, ?, ?)",
                (self._batch, job, content),
            )

    def close(self) -> None:
        if self._opened:
            self._opened.close()
