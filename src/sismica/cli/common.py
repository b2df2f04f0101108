"""What becomes of the options that the commands share: each is used, refused or reported."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

import click

from sismica.cli.options import every_output
from sismica.cli.repeats import flag_of, note_overridden_values, typed_value
from sismica.errors import InputError, at
from sismica.formats.output import NO_COVER, WITH_A_COVER
from sismica.language import msg
from sismica.unused import ListsUnused, Unused, announcing_unused, listing_unused, note_unused

_Result = TypeVar("_Result", bound=ListsUnused)

COVER_FLAGS = ("--project", "--author")
# Their numbers are in the same units whatever the reader's.
_FIXED_UNITS = (".json", ".toml", ".xml")


def checked_run(
    compute: Callable[[], _Result], outputs: Sequence[Path], *, as_json: bool
) -> _Result:
    """Check the shared options, run the calculation, and list those that had no effect."""
    from sismica.batch.means import checking_means

    _refuse_shared_files(outputs)
    extensions = {path.suffix.lower() for path in outputs}

    @listing_unused
    def noted() -> _Result:
        note_overridden_values()
        for flag in COVER_FLAGS:
            if typed_value(flag) and extensions.isdisjoint(WITH_A_COVER):
                note_unused("option", flag, NO_COVER)
        for flag in ("--scheduler", "--checkpoint"):
            if typed_value(flag) == "":
                note_unused("option", flag, msg("Its value is empty."))
        only_json = as_json and extensions <= set(_FIXED_UNITS) and not every_output("--spectra")
        if only_json and (typed_value("--display-units") or "si").lower() != "si":
            note_unused("option", "--display-units", msg("JSON is always in SI units."))
        with checking_means(click.get_current_context().params.get("workers")):
            return compute()

    result = noted()
    unused = tuple(dict.fromkeys(map(_as_typed, result.unused)))
    return result if unused == result.unused else replace(result, unused=unused)


@contextmanager
def announcing_options() -> Iterator[None]:
    """The same report, for a command that writes files and has no result."""
    with announcing_unused():
        note_overridden_values()
        if typed_value("--display-units"):
            reason = msg("It does not change the units of the files that this command writes.")
            note_unused("option", "--display-units", reason)
        yield


def _refuse_shared_files(results: Sequence[Path]) -> None:
    """One file would otherwise replace the other."""
    checkpoint = typed_value("--checkpoint")
    claims = {
        "-o": results,
        "--spectra": every_output("--spectra"),
        "--save-events": every_output("--save-events"),
        "--checkpoint": [Path(checkpoint)] if checkpoint else [],
    }
    owners: dict[Path, str] = {}
    for flag, paths in claims.items():
        for path in paths:
            if (first := owners.setdefault(path.resolve(), flag)) != flag:
                problem = msg(
                    "{first} and {second} need different files.", first=first, second=flag
                )
                raise InputError(at(path, problem))


def _as_typed(note: Unused) -> Unused:
    """A function names its argument, and the user of a command knows it by its flag."""
    if note.kind == "option":
        for each in click.get_current_context().command.params:
            flag = f"--{note.name.replace('_', '-')}"
            if isinstance(each, click.Option) and (note.name == each.name or flag in each.opts):
                return replace(note, name=flag_of(each))
    return note
