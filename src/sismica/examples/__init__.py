"""The bundled examples: one folder each."""

from importlib.resources import files


def names() -> list[str]:
    return sorted(
        f.name for f in files(__name__).iterdir() if f.is_dir() and f.name != "__pycache__"
    )


def contents(name: str) -> dict[str, bytes]:
    return {
        file.name: file.read_bytes()
        for file in (files(__name__) / name).iterdir()
        if file.is_file()
    }
