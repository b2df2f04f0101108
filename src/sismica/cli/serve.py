"""The command that opens the workbench."""

from importlib.util import find_spec
from pathlib import Path

import click

from sismica.cli.group import group
from sismica.cli.localised import option
from sismica.cli.options import display_options
from sismica.cli.repeats import note_overridden_values
from sismica.cli.values import whole_number
from sismica.errors import missing_extra
from sismica.language import msg
from sismica.units import Display
from sismica.unused import announcing_unused


@group.command(about=msg("Open the workbench in a browser, for the files of this folder."))
@option(
    "--port",
    type=whole_number,
    default=8765,
    metavar="N",
    about=msg("By default 8765; 0 takes any free one."),
)
@option("--no-browser", is_flag=True, about=msg("Only print its address."))
@display_options
@click.pass_obj
def serve(display: Display, /, *, port: int, no_browser: bool) -> None:
    if not all(map(find_spec, ("starlette", "uvicorn", "psutil"))):
        raise missing_extra("web")
    import webbrowser
    from threading import Thread

    from sismica.web import server

    def ready(address: str) -> None:
        click.echo(
            display(msg("The workbench is at {address} Press Ctrl+C to stop it.", address=address))
        )
        if not no_browser:
            Thread(target=webbrowser.open, args=(address,), daemon=True).start()

    with announcing_unused():
        note_overridden_values()
    server.serve(Path.cwd(), port, display, ready)
