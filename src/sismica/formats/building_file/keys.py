"""The base of every table of a building file, and its errors in plain words."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache
from typing import Any, Literal, Self, TypeVar, get_args, get_origin

from pydantic import BaseModel, ConfigDict, ValidationError, model_validator
from pydantic.functional_validators import ModelWrapValidatorHandler
from pydantic_core import ErrorDetails, InitErrorDetails

from sismica.errors import InputError, at, suggestion
from sismica.formats.limits import MOST_PROBLEMS
from sismica.formats.text import answer
from sismica.language import Message, msg
from sismica.spelling import find_choice


class Keys(BaseModel):
    """A key left out stays unset, so that defaults live in one place: the building's types."""

    model_config = ConfigDict(strict=True, frozen=True)

    @model_validator(mode="wrap")
    @classmethod
    def _refuse_unknown(cls, typed: Any, validate: ModelWrapValidatorHandler[Self]) -> Self:
        if isinstance(typed, dict):
            choices = _choices_of(cls)
            typed = typed | {k: _respelt(typed[k], choices[k]) for k in choices.keys() & typed}
        known = [field.alias or name for name, field in cls.model_fields.items()]
        unknown = [key for key in typed if key not in known] if isinstance(typed, dict) else []
        if not unknown:
            return validate(typed)
        errors = [
            _detail((key,), InputError(msg("Unknown key. {mend}", mend=suggestion(key, known))))
            for key in unknown[:MOST_PROBLEMS]
        ]
        try:
            validate(typed)
        except ValidationError as error:
            errors += (_detail(each["loc"], InputError(*_explain(each))) for each in error.errors())
        raise ValidationError.from_exception_data(cls.__name__, errors)

    def given(self, *leave_out: str) -> dict[str, Any]:
        """The keys that were typed, by their names in Python."""
        return {
            name: getattr(self, name) for name in self.model_fields_set if name not in leave_out
        }


@cache
def _choices_of(keys: type[Keys]) -> dict[str, tuple[object, ...]]:
    """For each key that has them: its words, and the types `int` and `bool` if it takes those."""
    found = {f.alias or name: _choices_in(f.annotation) for name, f in keys.model_fields.items()}
    # The version of the format is checked before this, as it was typed.
    return {key: choices for key, choices in found.items() if choices and key != "format"}


def _choices_in(annotation: object) -> tuple[object, ...]:
    parts = get_args(annotation)
    if annotation is int or annotation is bool:
        return (annotation,)
    if get_origin(annotation) is Literal:
        return tuple(part if isinstance(part, str) else type(part) for part in parts)
    if get_origin(annotation) in (dict, tuple):
        return ()
    if isinstance(annotation, type) and issubclass(annotation, Keys):  # as Either[SystemType]
        parts = annotation.__pydantic_generic_metadata__["args"]
    return tuple(choice for part in parts for choice in _choices_in(part))


def _respelt(value: object, choices: Sequence[object]) -> object:
    """As the key takes it: "iii" becomes "III", "1985" a number, and "sí" true."""
    if isinstance(value, list):
        return [_respelt(each, choices) for each in value]
    if isinstance(value, int) and str(value) in choices:
        return str(value)
    if not isinstance(value, str):
        return value
    if int in choices and re.fullmatch(r" ?[0-9]{1,9} ?", value):
        return int(value)
    if bool in choices:
        with suppress(InputError):
            return answer(value)
    return find_choice(value, [word for word in choices if isinstance(word, str)]) or value


_Keys = TypeVar("_Keys", bound=Keys)


def read_keys(kind: type[_Keys], /, **values: object) -> _Keys:
    """Check arguments as if they stood in a file. None is an argument left out."""
    typed = {key: value for key, value in values.items() if value is not None}
    try:
        return kind.model_validate(typed)
    except ValidationError as error:
        raise InputError(*problems_of(error, typed)) from None


def with_unit(value: float | str | None, unit: str) -> str | None:
    """An argument in SI units, as the text that a file would hold."""
    return value if value is None or isinstance(value, str) else f"{value:.12f} {unit}"


def _detail(path: tuple[int | str, ...], error: InputError) -> InitErrorDetails:
    return {"type": "value_error", "loc": path, "input": None, "ctx": {"error": error}}


def problems_of(error: ValidationError, typed: object) -> Iterator[Message]:
    for each in error.errors():
        place = _key_path(each["loc"], typed)
        yield from (at(place, problem) if place else problem for problem in _explain(each))


def _key_path(path: Sequence[int | str], typed: object) -> str:
    """As the user wrote it, counting from 1, without the levels that a short form skips."""
    text = ""
    for step in path:
        if isinstance(step, int) and isinstance(typed, list):
            text, typed = f"{text}[{step + 1}]", typed[step]
        elif isinstance(step, str) and isinstance(typed, dict):
            text, typed = f"{text}.{step}", typed.get(step)
    return text.lstrip(".")


def _explain(error: ErrorDetails) -> tuple[Message, ...]:
    context, kind, value = error.get("ctx", {}), error["type"], error["input"]
    if isinstance(cause := context.get("error"), InputError):
        return cause.problems
    if kind == "missing":
        return (msg('The key "{key}" is required. Add it.', key=error["loc"][-1]),)
    if kind == "literal_error":
        choices = context["expected"].replace(" or ", ", ").replace("'", "").split(", ")
        mend = msg("Use one of: {names}.", names=tuple(choices))
        return (msg('"{text}" is not allowed here. {mend}', text=value, mend=mend),)
    if kind in ("too_short", "too_long"):
        limit = context.get("min_length") or context["max_length"]
        if kind == "too_short":
            return (msg("This needs at least {count} entries.", count=limit),)
        return (msg("This takes at most {count} entries.", count=limit),)
    if kind == "bool_type":
        return (msg("Write true or false, without quotes."),)
    if kind == "list_type":
        return (msg("This must be a list, in square brackets."),)
    if kind in ("model_type", "dict_type"):
        return (msg("This must be a table of keys and values."),)
    if kind in ("int_type", "greater_than_equal", "less_than_equal"):
        return (msg('"{text}" must be a whole number in its usual range.', text=value),)
    return (msg('"{text}" is not allowed here. {mend}', text=value, mend=error["msg"]),)
