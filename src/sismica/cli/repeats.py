"""Options that take one value and are given several. Click keeps the last, and says nothing."""

from collections.abc import Sequence

import click

from sismica.language import msg
from sismica.unused import note_unused


def remember_values(context: click.Context, arguments: Sequence[str]) -> None:
    """Parse the arguments once more, with a twin of the command that keeps every value."""
    command = context.command
    options = [each for each in command.params if isinstance(each, click.Option)]
    twin = click.Command(
        None,
        params=[
            click.Option(
                [*each.opts, str(each.name)], is_flag=each.is_flag, multiple=not each.is_flag
            )
            for each in options
        ],
        add_help_option=False,
    )
    found = twin.make_context(
        None,
        list(arguments),
        resilient_parsing=True,
        allow_extra_args=True,
        allow_interspersed_args=command.allow_interspersed_args,
    ).params
    # A command shares `meta` with the group, and --lang may be given to both.
    typed = context.meta.setdefault("typed", {})
    for each in options:
        if not (each.is_flag or each.multiple) and (values := found.get(str(each.name))):
            typed.setdefault(flag_of(each), []).extend(values)


def flag_of(option: click.Parameter) -> str:
    return next((each for each in option.opts if each.startswith("--")), option.opts[0])


def typed_value(flag: str) -> str | None:
    """The text that counts for an option of one value, or None if it was not given."""
    values: list[str] = click.get_current_context().meta["typed"].get(flag, [])
    return values[-1] if values else None


def note_overridden_values() -> None:
    for flag, values in click.get_current_context().meta["typed"].items():
        _note_all_but_last(flag, values)


def by_key(flag: str, pairs: Sequence[str]) -> dict[str, str]:
    """Read a repeated option of the form KEY=VALUE. A key that comes again keeps its last value."""
    groups: dict[str, list[str]] = {}
    for pair in pairs:
        groups.setdefault(pair.partition("=")[0], []).append(pair)
    for group in groups.values():
        _note_all_but_last(flag, group)
    return {key: group[-1].partition("=")[2] for key, group in groups.items()}


def _note_all_but_last(flag: str, values: Sequence[str]) -> None:
    *earlier, last = values
    reason = msg(
        'This option was given again, and only its last value counts: "{value}".', value=last
    )
    for value in earlier:
        if value != last:
            note_unused("option", f"{flag} {value}", reason)
