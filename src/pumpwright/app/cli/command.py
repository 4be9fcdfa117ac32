"""What a command declares, and how it runs: solve, write the files, print the result."""

import json
import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from pumpwright.app.cli.flags import (
    HEAD_UNIT,
    JSON,
    OUTPUT,
    REPORT,
    STEPS,
    UNITS,
    Flag,
    keywords_from,
)
from pumpwright.app.cli.voice import Keys, TerminalVoice
from pumpwright.core.display import Display
from pumpwright.core.errors import Conflict, InputError
from pumpwright.core.result import Result
from pumpwright.files.disk import check_target
from pumpwright.jobs.export import display_for
from pumpwright.jobs.registry import view_of

WRONG_INPUT = 2


class Argument(NamedTuple):
    help: str = "A case file."
    metavar: str = "CASE.toml"  # in brackets if it may be left out
    form: type = Path


CASE, OPTIONAL_CASE = Argument(), Argument(metavar="[CASE.toml]")


@dataclass(frozen=True)
class Command:
    """`solve` takes the argument, and a mapping of the keywords that the `flags` gave."""

    summary: str
    solve: Callable[[Any, dict[str, Any]], Result | None]
    flags: Sequence[Flag] = ()
    argument: Argument | None = CASE
    settable: Mapping[str, Keys] = field(default_factory=dict)  # by --set, by table
    not_settable: Sequence[str] = ()  # keywords of the job that are no keys of a case
    output: Sequence[Flag] = OUTPUT
    files: Sequence[Flag] = ()  # each has its `write`
    exit_code: Callable[[Any], int] = lambda _: 0

    @property
    def all_flags(self) -> tuple[Flag, ...]:
        return (*self.flags, *self.output, *self.files)

    def run(self, argument: object, typed: Mapping[str, Any]) -> int:
        """`typed` has each flag's value by the flag's name. Returns the exit code."""
        voice = TerminalVoice(self.all_flags, self.settable)
        display, result = Display(voice=voice), None
        try:
            display = display_for(typed.get(UNITS.name, "metric"), typed.get(HEAD_UNIT.name), voice)
            result = self.solve(argument, keywords_from(self.flags, typed, self.not_settable))
            if result is not None:
                result = self._written(result, typed, display)
                _print(result, typed, display)
        except InputError as error:
            display = display.with_flows_in(result.flow_unit if result else error.flow_unit)
            return fail(error.at(voice.place(error.where, typed)).shown(display))
        return self.exit_code(result)

    def _written(self, result: Result, typed: Mapping[str, Any], display: Display) -> Result:
        wanted = []
        for flag in (*self.files, REPORT):
            paths = typed.get(flag.name) or ()
            wanted += [(path, flag) for path in ([paths] if isinstance(paths, Path) else paths)]
        for number, (path, _) in enumerate(wanted):  # all are checked before any is written
            check_target(path, result.inputs)
            if any(path.resolve() == other.resolve() for other, _ in wanted[:number]):
                raise Conflict(str(path), "two outputs have this name", "Give each its own.")
        for path, flag in wanted:
            result = flag.write(result, path, display) or result
            if flag is not REPORT:  # which is told of last, where it stays in view
                _wrote(path)
        return result


def _print(result: Result, typed: Mapping[str, Any], display: Display) -> None:
    if typed[JSON.name]:
        print(json.dumps(result.to_dict(), indent=2, allow_nan=False))
    else:
        from pumpwright.output.text.terminal import show

        show(result, view_of(result), display, full=typed.get(STEPS.name, False))
    if report := typed[REPORT.name]:
        _wrote(report)


def _wrote(path: Path) -> None:
    print(f"Wrote {path}", file=sys.stderr)  # so that JSON output stays clean


def fail(fault: Exception | str) -> int:
    from pumpwright.output.text.cells import printable

    print(f"Error: {printable(str(fault))}", file=sys.stderr)
    return WRONG_INPUT
