"""Zip and gzip files, unpacked in memory and within a limit."""

import gzip
import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath

from sismica.errors import InputError, at
from sismica.formats.limits import LARGE_TABLE, LARGEST_LAYER, MEGABYTE
from sismica.formats.text import unreadable
from sismica.language import msg

_WORKBOOK_PARTS = ("[Content_Types].xml", "xl/workbook.xml", "xl/workbook.bin", "content.xml")
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError)


@contextmanager
def _refusing_damage(path: Path) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (*_DAMAGE, ValueError, OverflowError) as error:
        raise unreadable(path, error) from None


def _too_large(path: Path, most: int) -> InputError:
    problem = msg("It unpacks to over the limit of {size} MB.", size=most // MEGABYTE)
    return InputError(at(path, problem))


def gunzipped(content: bytes, path: Path) -> bytes:
    with _refusing_damage(path), gzip.open(io.BytesIO(content)) as stream:
        unpacked = stream.read(LARGE_TABLE.bytes + 1)
    if len(unpacked) > LARGE_TABLE.bytes:
        raise _too_large(path, LARGE_TABLE.bytes)
    return unpacked


class Archive:
    """The files of a zip, without those that macOS adds."""

    def __init__(self, content: bytes, path: Path, within: "Archive | None" = None) -> None:
        with _refusing_damage(path):
            self._zip = zipfile.ZipFile(io.BytesIO(content))
        self._path = path
        self._outermost: Archive = within._outermost if within else self
        self._room = LARGEST_LAYER  # which the archives inside it share
        self.is_workbook = any(name in _WORKBOOK_PARTS for name in self._zip.namelist())
        listed = {PurePosixPath(e.filename.replace("\\", "/")): e for e in self._zip.infolist()}
        self._members = {
            str(name).lower(): (name, each)
            for name, each in listed.items()
            if not (each.is_dir() or name.name.startswith(".") or "__MACOSX" in name.parts)
        }
        self.names = [name for name, _ in self._members.values()]

    def read(self, name: PurePosixPath) -> bytes | None:
        """Return the file of that name, in whatever case, or None if there is none."""
        if (found := self._members.get(str(name).lower())) is None:
            return None
        member, outermost = found[1], self._outermost
        if member.flag_bits & 1:
            raise InputError(at(self._path, msg("It has a password. Unpack it first.")))
        outermost._room -= member.file_size
        if outermost._room < 0:
            raise _too_large(self._path, LARGEST_LAYER)
        with _refusing_damage(self._path):
            # The other methods unpack a whole block at once, whatever size it declares.
            if member.compress_type > zipfile.ZIP_DEFLATED:
                raise InputError(
                    at(self._path, msg("Its compression is unusual. Unpack it first."))
                )
            with self._zip.open(member) as stream:
                return stream.read(member.file_size + 1)
