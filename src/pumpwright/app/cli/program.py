"""The `pumpwright` command."""

import os
import sys
from collections.abc import Sequence
from inspect import Parameter, Signature
from typing import Annotated, Any

import typer

from pumpwright.app.cli.command import Command, fail
from pumpwright.app.cli.flags import Flag
from pumpwright.app.cli.streams import Stream
from pumpwright.core.errors import Inaccessible
from pumpwright.core.lazy import load
from pumpwright.core.version import VERSION
from pumpwright.jobs.registry import JOBS

COMMANDS = {name: job.command for name, job in JOBS.items() if job.command}
COMMANDS["serve"] = "app.cli.commands.serve:SERVE"
OUR_FAULT, INTERRUPTED = 70, 130


def _version(wanted: bool) -> None:
    if wanted:
        print(f"pumpwright {VERSION}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Hydraulic design of pumps. Give every quantity with its unit, like --flow "6.5 L/s"."""


def _option(flag: Flag) -> tuple[Any, Any]:
    form = list[str] if flag.form is dict else flag.form
    option = typer.Option(
        flag.default,
        *flag.names.split(),
        help=flag.help.replace("[", r"\["),  # or it would read a case table's name as a style
        metavar=None if form is bool else flag.metavar,
        rich_help_panel=flag.panel,
        min=flag.span[0],
        max=flag.span[1],
    )
    return form | None, option


def _callback(command: Command) -> Any:
    """A function with the signature from which typer makes the command."""
    flags = {f"flag_{number}": flag for number, flag in enumerate(command.all_flags)}
    declared = {name: _option(flag) for name, flag in flags.items()}
    if command.argument:
        text, metavar, form = command.argument
        default = None if metavar.startswith("[") else ...
        declared["argument"] = form | None, typer.Argument(default, help=text, metavar=metavar)

    def callback(argument: object = None, **values: object) -> int:
        return command.run(argument, {flags[key].name: value for key, value in values.items()})

    parameters = [
        Parameter(name, Parameter.KEYWORD_ONLY, annotation=form, default=default)
        for name, (form, default) in declared.items()
    ]
    callback.__dict__["__signature__"] = Signature(parameters)
    callback.__annotations__ = {}
    return callback


def application(called: str = "") -> typer.Typer:
    commands = typer.Typer(add_completion=False, pretty_exceptions_enable=False)
    commands.callback()(_root)
    for name in [called] if called in COMMANDS else COMMANDS:
        command: Command = load(COMMANDS[name])
        commands.command(name, help=command.summary)(_callback(command))
    return commands


def run(arguments: Sequence[str]) -> int:
    """Run one command and return its exit code."""
    arguments = list(arguments) or ["--help"]
    try:
        code = application(arguments[0])(arguments, prog_name="pumpwright", standalone_mode=False)
    except typer.TyperException as error:
        command = f"pumpwright {arguments[0]}" if arguments[0] in COMMANDS else "pumpwright"
        message = error.format_message()
        hint = " A quantity goes in quotes with its unit." if "extra arg" in message else ""
        return fail(f"{message.rstrip('.')}.{hint} See '{command} --help'.")
    return code if isinstance(code, int) else 0


def main() -> None:
    sys.stdout = output = Stream(sys.stdout)
    sys.stderr = Stream(sys.stderr)
    try:
        code = run(sys.argv[1:])
        if reason := output.loss():
            why = f"it cannot be written ({reason})"
            code = fail(Inaccessible("standard output", why, "Send it to another place."))
        sys.exit(code)
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    except Exception as error:
        if os.environ.get("PUMPWRIGHT_DEBUG"):
            raise
        print(
            f"Error: Pumpwright failed through a fault of its own ({error!r}). Please report it "
            "with your input; PUMPWRIGHT_DEBUG=1 shows where it happened.",
            file=sys.stderr,
        )
        sys.exit(OUR_FAULT)
