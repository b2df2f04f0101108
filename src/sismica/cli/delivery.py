"""Running a calculation, and handing over its file and its summary."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

import click

from sismica.errors import AnalysisError
from sismica.language import msg
from sismica.units import Display
from sismica.unused import listing_unused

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
    from sismica.codes.tabulation import Spectra
    from sismica.formats.results import to_json
    from sismica.report import files, findings, terminal
    from sismica.report.document import Paragraph
    from sismica.report.summaries import summary

    with working(display):
        result = listing_unused(compute)()
        if output:
            files.write(result, output, display, **click.get_current_context().meta["cover"])
    if as_json:
        click.echo(to_json(result, display.lang), nl=False)
        return result
    blocks = summary(result)
    if isinstance(result, Spectra):
        blocks.append(findings.ordinates(result, most=21))
    blocks += findings.unused(result.unused)
    hint = msg("For the drawings and the working, add -o report.html")
    terminal.show(
        [*blocks, Paragraph(msg("Wrote {file}", file=output) if output else hint)], display
    )
    return result


def require_complete(complete: bool) -> None:
    """After the results are out, so that nothing is lost."""
    if not complete:
        raise AnalysisError(msg("A run did not converge or failed. The results say which."))
