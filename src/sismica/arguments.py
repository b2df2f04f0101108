"""What the public functions ask of their arguments, so that a slip is named and not traced back."""

from collections.abc import Iterable, Sequence
from os import PathLike
from typing import TypeVar, get_args

from sismica.building.model import Building
from sismica.errors import InputError, at
from sismica.language import LANGUAGES, Language, msg
from sismica.motion.record import Record
from sismica.report.summaries import Result
from sismica.spelling import find_choice
from sismica.units import Display, UnitSystem
from sismica.unused import note_unused

FilePath = str | PathLike[str]
_Choice = TypeVar("_Choice", bound=str)


def one_of(name: str, value: object, allowed: Sequence[_Choice]) -> _Choice:
    """The choice that `value` spells, in any case."""
    if not (isinstance(value, str) and (found := find_choice(value, allowed))):
        raise InputError(at(name, msg("Use one of: {names}.", names=tuple(allowed))))
    return found


def _refuse(value: object, maker: str) -> InputError:
    return InputError(
        msg(
            "This takes what {maker} returns, and not a {kind}.",
            maker=maker,
            kind=type(value).__name__,
        )
    )


def require_buildings(*given: object, optional: bool = False) -> None:
    for each in given:
        if not (isinstance(each, Building) or (optional and each is None)):
            raise _refuse(each, "sismica.load")


def as_records(given: Record | Iterable[Record]) -> tuple[Record, ...]:
    """One may stand alone. What each left unused is noted again, for the result to list."""
    records = tuple(given) if isinstance(given, Iterable) else (given,)
    for each in records:
        if not isinstance(each, Record):
            raise _refuse(each, "sismica.load_record")
        for unused in each.unused:
            note_unused(unused.kind, unused.name, unused.reason, unused.file)
    return records


def require_result(given: object) -> None:
    if not isinstance(given, Result):
        raise _refuse(given, "sismica.assess, sismica.risk, …")


def display_for(lang: Language, display_units: UnitSystem = "si") -> Display:
    return Display(
        one_of("lang", lang, LANGUAGES),
        one_of("display_units", display_units, get_args(UnitSystem)),
    )
