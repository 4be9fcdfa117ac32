"""The `pumpwright` command."""

import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Annotated, Any

import typer
from typer.core import TyperCommand, TyperOption

from pumpwright.app.cli.common import SPOKEN
from pumpwright.app.cli.streams import Stream
from pumpwright.app.cli.voice import TerminalVoice
from pumpwright.core.display import Display
from pumpwright.core.errors import InputError
from pumpwright.core.version import VERSION

# Command: its module under `commands`, which has a function of the command's name.
COMMANDS = {
    "design": "design",
    "predict": "design",
    "families": "families",
    "curve": "curve",
    "test": "test",
    "operate": "operate",
    "select": "select",
    "scale": "scale",
    "optimize": "optimize",
    "tolerance": "optimize",
    "calibrate": "calibrate",
    "station": "station",
    "serve": "serve",
}
WRONG_INPUT, OUR_FAULT, INTERRUPTED = 2, 70, 130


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


class _Command(TyperCommand):
    """A command whose help shows no value after a flag that takes none."""

    def __init__(self, *arguments: Any, **keywords: Any) -> None:
        super().__init__(*arguments, **keywords)
        for parameter in self.params:
            if isinstance(parameter, TyperOption) and parameter.is_flag:
                parameter.metavar = None
        SPOKEN[0] = TerminalVoice(frozenset(f for one in self.params for f in one.opts))


def application(called: str = "") -> typer.Typer:
    commands = typer.Typer(add_completion=False, pretty_exceptions_enable=False)
    commands.callback()(_root)
    for name in [called] if called in COMMANDS else COMMANDS:
        module = import_module(f"pumpwright.app.cli.commands.{COMMANDS[name]}")
        commands.command(name, cls=_Command)(getattr(module, name))
    return commands


def run(arguments: Sequence[str]) -> int:
    """Run one command and return its exit code."""
    arguments = list(arguments) or ["--help"]
    try:
        code = application(arguments[0])(arguments, prog_name="pumpwright", standalone_mode=False)
    except InputError as error:
        return _fail(error.shown(Display(us="us" in arguments, voice=SPOKEN[0])).__str__())
    except typer.TyperException as error:
        command = f"pumpwright {arguments[0]}" if arguments[0] in COMMANDS else "pumpwright"
        message = error.format_message()
        hint = " A quantity goes in quotes with its unit." if "extra arg" in message else ""
        return _fail(f"{message.rstrip('.')}.{hint} See '{command} --help'.")
    return code if isinstance(code, int) else 0


def _fail(message: str) -> int:
    from pumpwright.output.text.cells import printable

    print(f"Error: {printable(message)}", file=sys.stderr)
    return WRONG_INPUT


def main() -> None:
    sys.stdout = output = Stream(sys.stdout)
    sys.stderr = Stream(sys.stderr)
    try:
        code = run(sys.argv[1:])
        if reason := output.loss():
            why = f"it cannot be written ({reason})"
            code = _fail(str(InputError("standard output", why, "Send it to another place.")))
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
