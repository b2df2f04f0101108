"""The options that most commands share."""

from collections.abc import Sequence
from pathlib import Path
from typing import get_args

import click

from sismica.cli.localised import Callback, Decorator, option
from sismica.cli.values import whole_number
from sismica.formats.output import REPORTS, require_format, reserved
from sismica.language import LANGUAGES, Message, msg
from sismica.units import UnitSystem
from sismica.writable import require_writable

file_argument = click.argument("file", type=click.Path(path_type=Path))
optional_file = click.argument("file", type=click.Path(path_type=Path), required=False)


def together(*decorators: Decorator) -> Decorator:
    """As if they stood one under another."""

    def decorate(command: Callback) -> Callback:
        for each in reversed(decorators):
            command = each(command)
        return command

    return decorate


def _run_with(context: click.Context, parameter: click.Parameter, value: str | None) -> None:
    if value:
        from sismica.batch import running

        context.with_resource(running(**{str(parameter.name): value}))


long_run_options = together(
    option(
        "--workers",
        type=whole_number,
        metavar="N",
        about=msg("Processes to use; by default all cores."),
    ),
    *(
        option(name, metavar=metavar, about=about, expose_value=False, callback=_run_with)
        for name, metavar, about in (
            (
                "--scheduler",
                "ADDRESS",
                msg("Run on this Dask scheduler, and not on the local cores."),
            ),
            ("--checkpoint", "FILE", msg("Keep finished work there, and resume from it.")),
        )
    ),
)

# `main` has already read these two.
display_options = together(
    option(
        "--lang",
        type=click.Choice(LANGUAGES),
        expose_value=False,
        about=msg("Language; by default that of the system, or else Spanish."),
    ),
    option(
        "--display-units",
        type=click.Choice(get_args(UnitSystem)),
        expose_value=False,
        about=msg("mks (tf, m, kgf/cm²), by default, or si."),
    ),
)


def output_option(
    *names: str, formats: Sequence[str], about: Message | None = None, required: bool = False
) -> Decorator:
    """An option that names a file to write, and that may be repeated.

    Each path is checked at once, so that a slip in its name does not cost the calculation. The
    command is handed the first, and `every_output` gives them all.
    """

    def checked(
        context: click.Context, parameter: click.Parameter, paths: Sequence[Path]
    ) -> Path | None:
        for path in paths:
            require_format(path, formats)
        _claim(context, parameter.opts[0], paths)
        return next(iter(paths), None)

    listed = tuple(dict.fromkeys(formats))
    return option(
        *names,
        type=click.Path(path_type=Path),
        required=required,
        multiple=True,
        callback=checked,
        about=about
        or msg("Write the result to a file: {formats}. Repeat it for more.", formats=listed),
    )


def folder_of(*names: str) -> Callback:
    """The callback of an option that names the folder in which these files will be written."""

    def checked(
        context: click.Context, parameter: click.Parameter, folder: Path | None
    ) -> Path | None:
        if folder:
            _claim(context, parameter.opts[0], [folder / name for name in names])
        return folder

    return checked


def _claim(context: click.Context, flag: str, paths: Sequence[Path]) -> None:
    """Refuse files that cannot be written, and keep them from being read as inputs."""
    for path in paths:
        require_writable(path)
    context.with_resource(reserved(paths))
    context.meta.setdefault("outputs", {})[flag] = paths


def every_output(*flags: str) -> list[Path]:
    """The files that these options name, each of them once."""
    outputs = click.get_current_context().meta.get("outputs", {})
    return list({path.resolve(): path for flag in flags for path in outputs.get(flag, ())}.values())


def result_options(*formats: str) -> Decorator:
    """Of a command that computes. `formats` are those that it adds to the reports."""
    return together(
        output_option("-o", "--output", formats=REPORTS + formats),
        option(
            "--json",
            "as_json",
            is_flag=True,
            about=msg("Print the result as JSON, in SI units, and nothing else."),
        ),
        *(
            option(name, metavar="TEXT", about=about, expose_value=False)
            for name, about in (
                ("--project", msg("The project, for the cover of a PDF or Word report.")),
                ("--author", msg("The author, for that cover.")),
            )
        ),
        display_options,
    )
