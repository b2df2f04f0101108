"""The commands. Each imports what it needs when it runs, so that help is quick."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar, get_args

import click

from sismica.building.settings import Edition, Group, Performance, Profile, SoilType, Zone
from sismica.cli.localised import Group as CommandGroup
from sismica.cli.localised import option
from sismica.errors import AnalysisError, InputError, at, located, suggestion
from sismica.language import LANGUAGES, msg
from sismica.units import Display, UnitSystem, parse_number
from sismica.version import __version__

if TYPE_CHECKING:
    from sismica.building.model import Building
    from sismica.report.summaries import Result

_Command = TypeVar("_Command", bound=Callable[..., Any])
_Result = TypeVar("_Result", bound="Result")

_file = click.argument("file", type=click.Path(path_type=Path))
_profile = option(
    "--profile",
    type=click.Choice(get_args(Profile)),
    about=msg("Replace the file's profile; thesis is for validation only."),
)


def _run_with(context: click.Context, parameter: click.Parameter, value: str | None) -> None:
    if value:
        from sismica.batch import running

        context.with_resource(running(**{str(parameter.name): value}))


def _workers(command: _Command) -> _Command:
    """The options of every long command."""
    for name, metavar, about in (
        ("--checkpoint", "FILE", msg("Keep finished work there, and resume from it.")),
        ("--scheduler", "ADDRESS", msg("Run on this Dask scheduler, and not on the local cores.")),
    ):
        command = option(
            name, metavar=metavar, about=about, expose_value=False, callback=_run_with
        )(command)
    about = msg("Processes to use; by default all cores.")
    return option("--workers", type=int, metavar="N", about=about)(command)


def _shown(command: _Command) -> _Command:
    """`main` has already read these two."""
    command = option(
        "--display-units",
        type=click.Choice(get_args(UnitSystem)),
        expose_value=False,
        about=msg("mks (tf, m, kgf/cm²), by default, or si."),
    )(command)
    about = msg("Language; by default that of the system, or else Spanish.")
    return option("--lang", type=click.Choice(LANGUAGES), expose_value=False, about=about)(command)


def _for_the_cover(context: click.Context, parameter: click.Parameter, value: str | None) -> None:
    context.meta.setdefault("cover", {})[parameter.name] = value or ""


def _computing(formats: str) -> Callable[[_Command], _Command]:
    def decorate(command: _Command) -> _Command:
        command = _shown(command)
        for name, about in (
            ("--author", msg("The author, for the cover of a PDF or Word report.")),
            ("--project", msg("The project, for that cover.")),
        ):
            command = option(
                name, metavar="TEXT", about=about, expose_value=False, callback=_for_the_cover
            )(command)
        about = msg("Print the result as JSON, in SI units, and nothing else.")
        command = option("--json", "as_json", is_flag=True, about=about)(command)
        every = dict.fromkeys((".html", ".pdf", ".docx", ".xlsx", *formats.split(", ")))
        about = msg("Write the result to a file: {formats}.", formats=tuple(every))
        return option("-o", "--output", type=click.Path(path_type=Path), about=about)(command)

    return decorate


def _print_version(context: click.Context, _: click.Parameter, wanted: bool) -> None:
    if wanted:
        click.echo(f"sismica {__version__}")
        context.exit()


@click.group(
    cls=CommandGroup,
    about=msg("Seismic assessment of buildings in Mexico. Start with: sismica example soft-storey"),
    context_settings={"help_option_names": ["-h", "--help"]},
)
@_shown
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


@contextmanager
def _working(display: Display) -> Iterator[None]:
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


def _deliver(
    compute: Callable[[], _Result], display: Display, output: Path | None, as_json: bool
) -> _Result:
    from sismica.codes.tabulation import Spectra
    from sismica.formats.results import to_json
    from sismica.report import files, findings, terminal
    from sismica.report.document import Paragraph
    from sismica.report.summaries import summary

    with _working(display):
        result = compute()
        if output:
            files.write(result, output, display, **click.get_current_context().meta["cover"])
    if as_json:
        click.echo(to_json(result, display.lang), nl=False)
        return result
    blocks = summary(result)
    if isinstance(result, Spectra):
        blocks.append(findings.ordinates(result, most=21))
    hint = msg("For the drawings and the working, add -o report.html")
    terminal.show(
        [*blocks, Paragraph(msg("Wrote {file}", file=output) if output else hint)], display
    )
    return result


def require_complete(complete: bool) -> None:
    """After the results are out, so that nothing is lost."""
    if not complete:
        raise AnalysisError(msg("A run did not converge or failed. The results say which."))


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
@_shown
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
@_file
@_computing(".html, .png, .svg, .json")
@click.pass_obj
def check(display: Display, file: Path, output: Path | None, as_json: bool) -> None:
    _deliver(_on_building("check", file), display, output, as_json)


@group.command(about=msg("Run everything that applies to a building, in one report."))
@_file
@_profile
@_computing(".html, .json")
@click.pass_obj
def assess(
    display: Display, file: Path, profile: Profile | None, output: Path | None, as_json: bool
) -> None:
    from sismica.assessment import Assessment

    result = _deliver(_on_building("assess", file, profile), display, output, as_json)
    assert isinstance(result, Assessment)
    require_complete(all(pair.complete for pair in result.pounding))


@group.command(
    "soft-storey", about=msg("Is the ground storey weak, and how high is the collapse potential?")
)
@_file
@_profile
@_computing(".html, .json")
@click.pass_obj
def soft_storey(
    display: Display, file: Path, profile: Profile | None, output: Path | None, as_json: bool
) -> None:
    _deliver(_on_building("soft_storey", file, profile), display, output, as_json)


@group.command(about=msg("Is a masonry building adequate? Every method, side by side."))
@_file
@_computing(".html, .png, .svg, .csv, .xlsx, .json")
@click.pass_obj
def masonry(display: Display, file: Path, output: Path | None, as_json: bool) -> None:
    _deliver(_on_building("masonry", file), display, output, as_json)


def _seconds(text: str) -> float | str:
    """Periods may go without their unit."""
    return text if text.strip()[-1:].isalpha() else parse_number(text.strip())


@group.command(about=msg("Tabulate, plot and compare code spectra. FILE is a table or a building."))
@click.argument("file", type=click.Path(path_type=Path), required=False)
@option(
    "--code",
    "codes",
    multiple=True,
    type=click.Choice(get_args(Edition)),
    metavar="CODE",
    about=msg("An edition; repeat it to compare: {names}.", names=get_args(Edition)),
)
@option(
    "--zone", type=click.Choice(get_args(Zone)), about=msg("Zone, for the editions up to 2004.")
)
@option("--site-period", type=_seconds, metavar="S", about=msg("Period of the site."))
@option(
    "--a0", metavar="A", about=msg("Ordinate at zero period, with its unit: 0.25g or 245cm/s2.")
)
@option("--c", metavar="A", about=msg("Ordinate of the plateau, with its unit."))
@option("--Ta", "--ta", "ta", type=_seconds, metavar="S", about=msg("Start of the plateau"))
@option("--Tb", "--tb", "tb", type=_seconds, metavar="S", about=msg("End of the plateau"))
@option("--k", type=float, about=msg("Ground displacement over peak spectral displacement"))
@option("--r", type=float, about=msg("Exponent past the plateau"))
@option("--a0r", metavar="A", about=msg("For CFE 2015: peak acceleration on rock, with its unit."))
@option("--cr", metavar="A", about=msg("For CFE 2015: plateau on rock, with its unit."))
@option(
    "--soil",
    type=click.Choice(get_args(SoilType)),
    about=msg("For CFE 2015; without it, the constant spectrum."),
)
@option("--Tc", "--tc", "tc", type=_seconds, metavar="S", about=msg("Start of the last branch"))
@option(
    "--R0", "--r0", "r0", type=float, about=msg("For CFE 2015: basic overstrength; by default 2.")
)
@option("--redundancy", type=float, about=msg("For CFE 2015: redundancy factor; by default 1."))
@option("--column", about=msg("The table's column; by default the elastic one."))
@option(
    "--units", about=msg("Unit of the table's ordinates, if it does not say: g, cm/s2 or m/s2.")
)
@option("--Q", "--q", "q", type=float, about=msg("Seismic behaviour factor; by default 2."))
@option("--k1", type=float, about=msg("Redundancy factor; by default 1."))
@option(
    "--R",
    "--overstrength",
    "overstrength",
    type=float,
    about=msg("A fixed reduction for overstrength."),
)
@option("--irregularity", type=float, about=msg("Irregularity factor"))
@option("--group", type=click.Choice(get_args(Group)), about=msg("Importance group; by default B."))
@option(
    "--damping", type=float, about=msg("Damping ratio, for 2017, 2020 and CFE; by default 0.05.")
)
@option(
    "--performance",
    type=click.Choice(get_args(Performance)),
    about=msg("Level of performance, for 2023."),
)
@option("--periods", metavar="0.5,1,2", about=msg("Periods to tabulate; by default 0 to 5 s."))
@option(
    "--uniform-rate",
    is_flag=True,
    about=msg("FILE asks for strengths at a uniform rate of failure, from simulated records."),
)
@_workers
@_computing(".html, .png, .svg, .csv, .xlsx, .json")
@click.pass_obj
def spectrum(
    display: Display,
    /,
    file: Path | None,
    codes: tuple[str, ...],
    periods: str | None,
    uniform_rate: bool,
    workers: int | None,
    output: Path | None,
    as_json: bool,
    **options: Any,
) -> None:
    from sismica import api

    if uniform_rate or workers:
        if (
            not (file and uniform_rate)
            or codes
            or periods
            or any(each is not None for each in options.values())
        ):
            raise InputError(
                msg("--uniform-rate takes a file, and no option of a code's spectrum.")
            )
        from sismica import design_api
        from sismica.report.files import PICTURES, REPORTS, SHEETS, require_format

        if output:  # a slip in its name should not cost the calculation
            require_format(output, REPORTS + PICTURES + SHEETS)
        _deliver(lambda: design_api.uniform_rate(file, workers=workers), display, output, as_json)
        return
    listed = None if periods is None else [_seconds(period) for period in periods.split(",")]
    _deliver(
        lambda: api.spectrum(*codes, source=file, periods=listed, **options),
        display,
        output,
        as_json,
    )
