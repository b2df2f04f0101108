"""Running a calculation, and handing over its file and its summary."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

import click

from sismica.cli.common import COVER_FLAGS, checked_run
from sismica.cli.options import every_output
from sismica.cli.repeats import typed_value
from sismica.errors import AnalysisError, Problems
from sismica.language import Message, msg
from sismica.units import Display

if TYPE_CHECKING:
    from sismica.report.summaries import Result
_Result = TypeVar("_Result", bound="Result")


@contextmanager
def working(display: Display) -> Iterator[None]:
    if not sys.stderr.isatty():
        yield
        return
    from rich.console import Console

    from sismica.batch import reporting

    with Console(stderr=True).status(display(msg("Calculating…")), spinner="line") as status:

        def show(done: int, total: int) -> None:
            status.update(
                display(msg("Calculating: {done} of {total} runs…", done=done, total=total))
            )

        with reporting(show):
            yield


def deliver(
    compute: Callable[[], _Result], display: Display, output: Path | None, as_json: bool
) -> _Result:
    """Run a calculation, write every file that was asked for, and print the result.

    A file that cannot be written costs neither the other files nor what is printed.
    """
    from sismica.formats.results import to_json
    from sismica.report import files

    outputs, written, problems = every_output("-o", "--building"), [], Problems()
    project, author = (typed_value(flag) or "" for flag in COVER_FLAGS)
    with working(display):
        result = checked_run(compute, outputs, as_json=as_json)
        for path in outputs:
            with problems.gather():
                files.write(result, path, display, project, author)
                written.append(path)
    if as_json:
        click.echo(to_json(result, display.lang), nl=False)
    else:
        hint = msg("For the drawings and the working, add -o report.html")
        closing = [msg("Wrote {file}", file=path) for path in written]
        _summarise(result, closing if output else [*closing, hint], display)
    problems.raise_any()
    return result


def _summarise(result: "Result", closing: Sequence[Message], display: Display) -> None:
    from sismica.codes.tabulation import Spectra
    from sismica.report import findings, terminal
    from sismica.report.document import Paragraph
    from sismica.report.summaries import not_checked, summary

    blocks = summary(result)
    if isinstance(result, Spectra):
        blocks.append(findings.ordinates(result, most=21))
    blocks += (*not_checked(result), *findings.unused(result.unused))
    terminal.show([*blocks, *map(Paragraph, closing)], display)


def require_complete(complete: bool) -> None:
    """After the results are out, so that nothing is lost."""
    if not complete:
        raise AnalysisError(msg("A run did not converge or failed. The results say which."))
