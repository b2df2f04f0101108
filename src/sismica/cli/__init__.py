"""The `sismica` command: a thin front end over the public functions."""

import gc
import sys
from collections.abc import Sequence
from itertools import pairwise
from typing import TypeVar, get_args

import click

from sismica.cli import building as building  # these add their commands to the group
from sismica.cli import city as city
from sismica.cli import design as design
from sismica.cli import motion as motion
from sismica.cli import nonlinear as nonlinear
from sismica.cli import pounding as pounding
from sismica.cli import risk as risk
from sismica.cli import serve as serve
from sismica.cli import spectrum as spectrum
from sismica.cli.console import spell_out_missing_characters
from sismica.cli.group import group
from sismica.cli.localised import usage_problem
from sismica.errors import AnalysisError, SismicaError
from sismica.language import LANGUAGES, Message, msg, system_language
from sismica.notices import worded_by
from sismica.spelling import find_choice
from sismica.units import Display, UnitSystem

_Choice = TypeVar("_Choice", bound=str)

BAD_INPUT, UNFINISHED, INTERRUPTED = 2, 3, 130
_MOST_PROBLEMS = 50
_OUT_OF_MEMORY = msg("Memory ran out. Close other programs, or use fewer --workers.")


def start() -> None:
    """The console script, which has the process to itself."""
    # Traces make millions of small objects and no cycles; collecting often costs a third.
    gc.set_threshold(200_000, 20, 20)
    try:
        main()
    finally:
        gc.freeze()  # nor is there any need to collect on the way out


def main(arguments: Sequence[str] | None = None) -> None:
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    spell_out_missing_characters()
    sys.exit(_run(arguments, _display(arguments)))


def _display(arguments: Sequence[str]) -> Display:
    """Read before the parser runs, since its help and its errors need the language too."""

    def last(flag: str, choices: Sequence[_Choice], default: _Choice) -> _Choice:
        typed = [
            value if before == flag else value.removeprefix(f"{flag}=")
            for before, value in pairwise(["", *arguments])
            if before == flag or value.startswith(f"{flag}=")
        ]
        return (find_choice(typed[-1], choices) if typed else None) or default

    return Display(
        last("--lang", LANGUAGES, system_language()),
        last("--display-units", get_args(UnitSystem), "mks"),
    )


def _run(arguments: list[str], display: Display) -> int:
    def complain(problem: Message) -> None:
        click.echo(f"{display(msg('Error'))}: {display(problem)}", err=True)

    try:
        with worded_by(display):
            group.main(arguments or ["--help"], "sismica", standalone_mode=False, obj=display)
    except click.UsageError as error:
        complain(usage_problem(error))
        return BAD_INPUT
    except SismicaError as error:
        for problem in error.problems[:_MOST_PROBLEMS]:
            complain(problem)
        if more := len(error.problems[_MOST_PROBLEMS:]):
            click.echo(display(msg("There are {count} more errors.", count=more)), err=True)
        return UNFINISHED if isinstance(error, AnalysisError) else BAD_INPUT
    except MemoryError:
        complain(_OUT_OF_MEMORY)
        return UNFINISHED
    except click.Abort:
        return INTERRUPTED
    return 0
