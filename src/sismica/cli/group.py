"""The root of the commands. Each imports what it needs when it runs, so that help is quick."""

import click

from sismica.cli.localised import Group as CommandGroup
from sismica.cli.localised import option
from sismica.cli.options import display_options
from sismica.language import msg
from sismica.version import __version__


def _print_version(context: click.Context, _: click.Parameter, wanted: bool) -> None:
    if wanted:
        click.echo(f"sismica {__version__}")
        context.exit()


@click.group(
    cls=CommandGroup,
    about=msg("Seismic assessment of buildings in Mexico. Start with: sismica example soft-storey"),
    context_settings={"help_option_names": ["-h", "--help"]},
)
@display_options
@option(
    "--version",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_print_version,
    about=msg("Show the version."),
)
def group() -> None:
    pass
