"""The working folder: its files, and the drafts of those being edited."""

import json
import os
from hashlib import sha256
from itertools import islice
from pathlib import Path
from typing import Any

from sismica import examples
from sismica.errors import InputError, at
from sismica.formats.output import BUILDING, numbered, require_format, write_atomically
from sismica.formats.text import decode, read_bytes
from sismica.language import msg

DRAFT_FORMAT = 1
_DRAFTS = ".sismica"
_MOST_FILES, _DEEPEST = 500, 2
_CHANGED = msg("The file changed on disk, or exists already. Save yours under another name.")


class Folder:
    def __init__(self, root: Path) -> None:
        self.root = root.resolve()

    def path(self, name: str) -> Path:
        """Hidden files are out of reach too."""
        parts = name.replace("\\", "/").split("/")
        if all(part and part[0] != "." and not set(part) & set(":\0") for part in parts):
            return self._inside(self.root.joinpath(*parts))
        raise InputError(at(name, msg("It lies outside the working folder. Copy it there.")))

    def _inside(self, path: Path) -> Path:
        if not path.resolve().is_relative_to(self.root):
            raise InputError(
                at(path.name, msg("It lies outside the working folder. Copy it there."))
            )
        return path

    def names(self) -> list[str]:
        found: list[str] = []
        for folder, inner, files in islice(os.walk(self.root), _MOST_FILES):
            own = Path(folder).relative_to(self.root)
            inner[:] = sorted(n for n in inner if n[0] != "." and len(own.parts) < _DEEPEST)
            found += ((own / name).as_posix() for name in sorted(files) if name[0] != ".")
        return found[:_MOST_FILES]

    def add(self, name: str, content: bytes) -> str:
        """Under a numbered name, if another file has this one."""
        for path in map(self._inside, numbered(self.path(name))):
            if not path.exists():
                write_atomically(path, content)
            if path.is_file() and path.read_bytes() == content:
                break
        return path.relative_to(self.root).as_posix()

    def add_example(self, name: str) -> str:
        if name not in examples.names():
            raise InputError(msg('There is no example "{name}". {mend}', name=name, mend=""))
        free = next(each.name for each in numbered(self.root / name) if not os.path.lexists(each))
        contents = examples.contents(name)
        for file, content in contents.items():
            self.add(f"{free}/{file}", content)
        return f"{free}/{'building.toml' if 'building.toml' in contents else 'buildings.csv'}"

    def _draft(self, name: str) -> Path:
        return self._inside(self.root / _DRAFTS / f"{sha256(name.encode()).hexdigest()[:24]}.json")

    def _digest(self, name: str) -> str:
        path = self.path(name)
        return sha256(read_bytes(path)).hexdigest() if path.exists() else ""

    def open(self, name: str) -> dict[str, Any]:
        """Its `text`, and as `base` the digest of the file from which that text comes."""
        if (draft := self._draft(name)).is_file():
            kept = json.loads(draft.read_bytes())
            if kept["format"] != DRAFT_FORMAT:
                raise InputError(at(name, msg("Its draft comes from a later version of Sísmica.")))
            return {"text": kept["text"], "base": kept["base"], "unsaved": True}
        content = read_bytes(self.path(name))
        return {
            "text": decode(content, name),
            "base": sha256(content).hexdigest(),
            "unsaved": False,
        }

    def keep_draft(self, name: str, text: str, base: str) -> None:
        draft = {"format": DRAFT_FORMAT, "file": name, "base": base, "text": text}
        write_atomically(self._draft(name), json.dumps(draft).encode())

    def require_saved(self, name: str) -> None:
        """Of a file and those beside it, which it may name. A calculation reads no draft."""
        for other in self.names():
            if Path(other).parent == Path(name).parent and self._draft(other).exists():
                raise InputError(
                    at(other, msg("It has changes that are not saved. Open it first."))
                )

    def discard_draft(self, name: str) -> None:
        self._draft(name).unlink(missing_ok=True)

    def save(self, name: str, text: str, base: str) -> str:
        """It gives the new base. An empty one is that of a new file."""
        require_format(path := self.path(name), BUILDING)
        if (now := self._digest(name)) and now != base:
            raise InputError(at(name, _CHANGED))
        write_atomically(path, text.encode())
        self.discard_draft(name)
        return sha256(text.encode()).hexdigest()
