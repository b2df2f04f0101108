"""Remarks on how a run is going. They go to standard error, and are no part of its result."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from sismica.language import Message

Wording = Callable[[Message], str]

wording: ContextVar[Wording] = ContextVar("wording", default=str)


@contextmanager
def worded_by(display: Wording) -> Iterator[None]:
    """Give the notices inside the block in the reader's language, and not in English."""
    token = wording.set(display)
    try:
        yield
    finally:
        wording.reset(token)


def announce(notice: Message) -> None:
    print(wording.get()(notice), file=sys.stderr, flush=True)
