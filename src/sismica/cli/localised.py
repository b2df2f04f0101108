"""Help and usage errors in the user's language. Click's own words come only in English."""

from collections.abc import Callable
from typing import Any

import click

from sismica.cli.repeats import remember_values
from sismica.errors import located, suggestion
from sismica.language import Message, msg
from sismica.spelling import find_choice
from sismica.units import Display

Callback = Callable[..., Any]
Decorator = Callable[[Callback], Callback]


class _Option(click.Option):
    def __init__(self, *args: Any, about: Message, **settings: Any) -> None:
        super().__init__(*args, **settings)
        self.about = about

    def get_help_record(self, ctx: click.Context) -> tuple[str, str] | None:
        record = super().get_help_record(ctx)
        return record and (record[0], _display(ctx)(self.about))

    def type_cast_value(self, ctx: click.Context, value: Any) -> Any:
        """Click would turn the error of one of our own readers into English text."""
        if isinstance(self.type, click.types.FuncParamType) and value is not None:
            with located(self.opts[-1]):
                read = self.type.func
                return tuple(read(str(v)) for v in value) if self.multiple else read(str(value))
        if isinstance(self.type, click.Choice) and isinstance(value, str):
            value = find_choice(value, self.type.choices) or value
        elif isinstance(self.type, click.Choice) and isinstance(value, list | tuple):
            value = [find_choice(each, self.type.choices) or each for each in value]
        return super().type_cast_value(ctx, value)


def option(*names: str, about: Message, **settings: Any) -> Decorator:
    return click.option(*names, cls=_Option, about=about, **settings)


def _display(ctx: click.Context) -> Display:
    return ctx.find_object(Display) or Display("en")


class Command(click.Command):
    def __init__(self, *args: Any, about: Message, **settings: Any) -> None:
        super().__init__(*args, **settings)
        self.about = about

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        remember_values(ctx, args)
        return super().parse_args(ctx, args)

    def format_help(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        say = _display(ctx)
        pieces = " ".join(self.collect_usage_pieces(ctx))
        for word, name in (
            ("OPTIONS", msg("OPTIONS")),
            ("COMMAND", msg("COMMAND")),
            ("FILE", msg("FILE")),
            ("NAME", msg("NAME")),
        ):
            pieces = pieces.replace(word, say(name))
        formatter.write_usage(
            ctx.command_path, pieces.replace(" [ARGS]...", ""), f"{say(msg('Usage'))}: "
        )
        formatter.write_paragraph()
        with formatter.indentation():
            formatter.write_text(say(self.about))
        if isinstance(self, click.Group):
            with formatter.section(say(msg("Commands"))):
                commands = self.commands.items()
                formatter.write_dl(
                    [(name, say(c.about)) for name, c in commands if isinstance(c, Command)]
                )
        records = [p.get_help_record(ctx) for p in self.params if isinstance(p, _Option)]
        with formatter.section(say(msg("Options"))):
            formatter.write_dl(
                [*filter(None, records), ("-h, --help", say(msg("Show this help.")))]
            )


class Group(Command, click.Group):
    command_class = Command

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        if args[0] not in self.commands:
            raise _UnknownCommand(args[0], ctx)
        return super().resolve_command(ctx, args)


class _UnknownCommand(click.UsageError):
    """Its message is the name that was typed."""


def usage_problem(error: click.UsageError) -> Message:
    context = error.ctx
    if isinstance(error, _UnknownCommand) and context and isinstance(context.command, click.Group):
        mend = suggestion(error.message, context.command.commands)
        problem = msg('There is no command "{name}". {mend}', name=error.message, mend=mend)
    elif isinstance(error, click.NoSuchOption) and context:
        mend = suggestion(
            error.option_name,
            (name for p in context.command.params for name in p.opts if name[0] == "-"),
        )
        problem = msg('There is no option "{name}". {mend}', name=error.option_name, mend=mend)
    elif isinstance(error, click.MissingParameter):
        problem = msg("A file or a name is missing.")
    elif (
        isinstance(error, click.BadParameter)
        and error.param
        and isinstance(error.param.type, click.Choice)
    ):
        problem = msg(
            "{option} takes one of: {names}.",
            option=error.param.opts[-1],
            names=tuple(error.param.type.choices),
        )
    else:
        problem = msg("The command is not understood ({cause})", cause=error.format_message())
    return msg(
        '{problem} See "{command} --help".',
        problem=problem,
        command=context.command_path if context else "sismica",
    )
