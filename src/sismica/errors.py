"""The two ways a calculation can refuse: bad input, and an analysis that cannot finish."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from math import inf

from sismica.language import Message, msg


class SismicaError(Exception):
    """Holds every problem found, each naming its place, its cause and its mend."""

    def __init__(self, *problems: Message) -> None:
        self.problems = tuple({str(problem): problem for problem in problems}.values())
        super().__init__(*self.problems)

    def __str__(self) -> str:
        return "\n".join(str(problem) for problem in self.problems)


class InputError(SismicaError, ValueError):
    """The input is wrong or incomplete."""


class AnalysisError(SismicaError):
    """The input is valid, but the analysis could not finish."""


def at(place: object, problem: Message) -> Message:
    """The problem, prefixed with where it is."""
    return Message("{place}: {problem}", (("place", place), ("problem", problem)))


@contextmanager
def located(place: object) -> Iterator[None]:
    """Prefix the input errors raised inside with `place`."""
    try:
        yield
    except InputError as error:
        raise InputError(*(at(place, problem) for problem in error.problems)) from None


class Problems:
    """Gathers input errors, so that the user sees them all at once."""

    def __init__(self) -> None:
        self.found: list[Message] = []

    def add(self, place: object, problem: Message) -> None:
        self.found.append(at(place, problem))

    @contextmanager
    def gather(self, place: object = None) -> Iterator[None]:
        """Record an input error raised inside, and carry on after the block."""
        try:
            yield
        except InputError as error:
            self.found += (p if place is None else at(place, p) for p in error.problems)

    def raise_any(self) -> None:
        if self.found:
            raise InputError(*self.found)


def require_positive(**values: float) -> None:
    for name, value in values.items():
        if not 0 < value < inf:  # also rejects NaN
            raise InputError(
                msg("{name} must be a positive number, not {value}.", name=name, value=value)
            )


def suggestion(typed: str, known: Iterable[str]) -> Message:
    """The mend for an unknown name: the nearest known one, or else the list of them."""
    from difflib import get_close_matches

    names = {name.casefold(): name for name in known}
    if close := get_close_matches(typed.casefold(), names, n=1, cutoff=0.7):
        return msg('Did you mean "{name}"?', name=names[close[0]])
    if not names:
        return msg("None is defined.")
    return msg("Use one of: {names}.", names=tuple(names.values()))


def missing_extra(name: str) -> InputError:
    """Sísmica is in no package index, so only the pip of this very Python knows its extras."""
    python = f'"{sys.executable}"' if " " in sys.executable else sys.executable
    return InputError(
        msg(
            'This needs an extra. Install it with: {python} -m pip install "sismica[{name}]"',
            python=python,
            name=name,
        )
    )
