"""The commands on one building that need no options of their own."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, get_args

import click

from sismica.building.settings import Profile
from sismica.cli.common import announcing_options
from sismica.cli.delivery import deliver, require_complete
from sismica.cli.group import group
from sismica.cli.localised import option
from sismica.cli.options import display_options, file_argument, result_options
from sismica.errors import InputError, at, located, suggestion
from sismica.formats.output import PICTURES, SHEETS
from sismica.language import msg
from sismica.units import Display

if TYPE_CHECKING:
    from sismica.building.model import Building
    from sismica.report.summaries import Result
_profile = option(
    "--profile",
    type=click.Choice(get_args(Profile)),
    about=msg("Replace the file's profile; thesis is for validation only."),
)


def _on_building(method: str, file: Path, profile: Profile | None = None) -> Callable[[], "Result"]:
    def compute() -> "Result":
        from sismica import api

        building = api.load(file, profile=profile)
        run: Callable[[Building], Result] = getattr(api, method)
        with located(file):
            return run(building)

    return compute


@group.command(about=msg("Write an example building into the folder NAME."))
@click.argument("name")
@display_options
@click.pass_obj
def example(display: Display, name: str) -> None:
    from sismica import examples
    from sismica.formats.output import write_atomically

    if name not in examples.names():
        raise InputError(
            msg(
                'There is no example "{name}". {mend}',
                name=name,
                mend=suggestion(name, examples.names()),
            )
        )
    contents = {Path(name, file): content for file, content in examples.contents(name).items()}
    for path, content in contents.items():
        if path.exists() and not (path.is_file() and path.read_bytes() == content):
            raise InputError(at(path, msg("This file exists and has changed. Move it away first.")))
    with announcing_options():
        for path, content in contents.items():
            write_atomically(path, content)
    many = Path(name, "buildings.csv") in contents
    hint = msg(
        "Wrote {file}. Now run: sismica {command} {file} -o report.html",
        file=Path(name, "buildings.csv" if many else "building.toml"),
        command="inventory" if many else "assess",
    )
    click.echo(display(hint))


@group.command(about=msg("Validate a building file, and draw its plans and elevations."))
@file_argument
@result_options(*PICTURES)
@click.pass_obj
def check(display: Display, file: Path, output: Path | None, as_json: bool) -> None:
    deliver(_on_building("check", file), display, output, as_json)


@group.command(about=msg("Run everything that applies to a building, in one report."))
@file_argument
@_profile
@result_options()
@click.pass_obj
def assess(
    display: Display, file: Path, profile: Profile | None, output: Path | None, as_json: bool
) -> None:
    from sismica.assessment import Assessment

    result = deliver(_on_building("assess", file, profile), display, output, as_json)
    assert isinstance(result, Assessment)
    require_complete(all(pair.complete for pair in result.pounding))


@group.command(
    "soft-storey", about=msg("Is the ground storey weak, and how high is the collapse potential?")
)
@file_argument
@_profile
@result_options()
@click.pass_obj
def soft_storey(
    display: Display, file: Path, profile: Profile | None, output: Path | None, as_json: bool
) -> None:
    deliver(_on_building("soft_storey", file, profile), display, output, as_json)


@group.command(about=msg("Is a masonry building adequate? Every method, side by side."))
@file_argument
@result_options(*PICTURES, *SHEETS)
@click.pass_obj
def masonry(display: Display, file: Path, output: Path | None, as_json: bool) -> None:
    deliver(_on_building("masonry", file), display, output, as_json)
