"""The list of inputs that were read and changed nothing.

Whoever sets an input aside calls `note_unused`. A function with `@listing_unused` gathers those
notes into its result, and from there they reach the terminal, the report and the JSON.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from functools import wraps
from typing import Literal, ParamSpec, TypeVar

from sismica.language import Message, msg
from sismica.notices import announce

InputKind = Literal["key", "column", "option"]


@dataclass(frozen=True, slots=True)
class Unused:
    """An input that has no effect on a result."""

    kind: InputKind
    name: str  # as the user typed it
    reason: Message  # a full sentence
    file: str | None = None  # the name of the file that holds it


@dataclass(frozen=True, slots=True, eq=False)
class ListsUnused:
    """The base of every result that a public function returns."""

    unused: tuple[Unused, ...] = field(default=(), kw_only=True)


_notes: ContextVar[list[Unused] | None] = ContextVar("unused", default=None)


def note_unused(kind: InputKind, name: str, reason: Message, file: str | None = None) -> None:
    """Record that an input has no effect."""
    if (notes := _notes.get()) is not None:
        notes.append(Unused(kind, name, reason, file))


@contextmanager
def gathering_unused() -> Iterator[list[Unused]]:
    """Collect the notes that are made inside the block. They reach no outer block."""
    notes: list[Unused] = []
    token = _notes.set(notes)
    try:
        yield notes
    finally:
        _notes.reset(token)


@contextmanager
def announcing_unused() -> Iterator[None]:
    """Give the notes of the block as notices, for an action that has no result to list them."""
    with gathering_unused() as notes:
        yield
    for note in dict.fromkeys(notes):
        name = f"{note.name} ({note.file})" if note.file else note.name
        announce(msg("Read but not used: {name}: {reason}", name=name, reason=note.reason))


_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result", bound=ListsUnused)


def listing_unused(calculate: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Make a function add to its result every note that is made while it runs."""

    @wraps(calculate)
    def listed(*arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> _Result:
        with gathering_unused() as notes:
            result = calculate(*arguments, **keywords)
        if not notes:
            return result
        return replace(result, unused=tuple(dict.fromkeys((*result.unused, *notes))))

    return listed
