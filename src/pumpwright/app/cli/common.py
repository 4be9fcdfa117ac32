"""The options that commands share, and how a command ends."""

import json
import sys
from collections.abc import Mapping
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from pumpwright.app.cli.voice import TerminalVoice
from pumpwright.core.display import Display
from pumpwright.core.errors import InputError
from pumpwright.core.message import quoted
from pumpwright.core.result import Result
from pumpwright.files.disk import check_target
from pumpwright.jobs.registry import view_of

SPOKEN = [TerminalVoice()]


class UnitSystem(StrEnum):
    metric = "metric"
    us = "us"


def option(text: str, *names: str, metavar: str = "TEXT", panel: str | None = None) -> Any:
    plain = text.replace("[", r"\[")  # or the help would read a case table's name as a style
    return typer.Option(*names, help=plain, metavar=metavar, rich_help_panel=panel)


def output_file(text: str, *names: str) -> Any:
    return option(text, *names, metavar="FILE", panel="Output")


def _liquid(text: str) -> Any:
    return option(text, panel="Liquid")


CaseArgument = Annotated[Path, typer.Argument(help="A case file.", metavar="CASE.toml")]
OptionalCase = Annotated[Path | None, typer.Argument(help="A case file.", metavar="[CASE.toml]")]
Flow = Annotated[str | None, option('Like "6.5 L/s".')]
Head = Annotated[str | None, option('Like "36 m", "3.5 bar" or "350 J/kg".')]
Speed = Annotated[str | None, option('Like "1450 rpm".')]
Stages = Annotated[str | None, option("Number of stages.", metavar="N")]
FamilyName = Annotated[str | None, option("Pump family, like side-channel.", metavar="NAME")]
Method = Annotated[str | None, option("One of the family's methods.", metavar="NAME")]
Settings = Annotated[
    list[str] | None,
    option(
        'A key of the duty ("self_priming=true", "npsh_available=4 m"), or a dimension to fix; '
        "'pumpwright families NAME' lists those.",
        "--set",
        metavar="NAME=VALUE",
    ),
]
LiquidName = Annotated[str | None, _liquid('water, "ethylene glycol 35 %", or a CoolProp name.')]
Temperature = Annotated[str | None, _liquid('Like "20 degC".')]
Density = Annotated[str | None, _liquid('Like "850 kg/m3".')]
Viscosity = Annotated[str | None, _liquid('Like "50 cP" or "46 cSt".')]
VapourPressure = Annotated[str | None, _liquid('Absolute, like "2.3 kPa".')]
Json = Annotated[bool, option("Print the whole result as JSON, in SI.", "--json", panel="Output")]
Steps = Annotated[bool, option("Also print every table and step.", "--steps", panel="Output")]
Units = Annotated[UnitSystem, option("Units to show.", metavar="metric|us", panel="Output")]
Report = Annotated[Path | None, output_file("Write an HTML report.")]


def liquid_from(
    name: str | None,
    temperature: str | None,
    density: str | None,
    viscosity: str | None,
    vapour_pressure: str | None,
) -> dict[str, str] | None:
    """The liquid flags as the `liquid` argument of a public function."""
    typed = {
        "name": name,
        "temperature": temperature,
        "density": density,
        "viscosity": viscosity,
        "vapour_pressure": vapour_pressure,
    }
    return {key: value for key, value in typed.items() if value is not None} or None


def pairs_from(settings: list[str] | None, flag: str = "--set") -> dict[str, Any]:
    """NAME=VALUE flags as a mapping; the values stay text."""
    pairs: dict[str, Any] = {}
    for setting in settings or ():
        name, equals, value = (part.strip() for part in setting.partition("="))
        if not (name and equals):
            raise InputError(
                flag, f"{quoted(setting)} is not NAME=VALUE", f'Write {flag} "name=value".'
            )
        if name in pairs:
            raise InputError(flag, f"{quoted(name)} is given twice", "Keep one of the two.")
        pairs[name] = value.strip("'") if value.startswith("'") else value
    return pairs


def with_settings(flags: Mapping[str, object], settings: list[str] | None) -> dict[str, Any]:
    """The flags that were given, together with the --set values."""
    given = pairs_from(settings)
    liquid = flags.get("liquid")
    for name, value in {**(liquid if isinstance(liquid, Mapping) else {}), **flags}.items():
        if value is not None and given.get(name, value) != value:
            raise InputError(name, "it is given by its flag and by --set", "Keep one of the two.")
    given |= {name: value for name, value in flags.items() if value is not None}
    return given


def check_outputs(result: Result, *paths: Path | None) -> None:
    """Refuse bad output paths before any of them is written."""
    wanted = [path for path in paths if path is not None]
    for number, path in enumerate(wanted):
        check_target(path, result.inputs)
        if any(path.resolve() == other.resolve() for other in wanted[:number]):
            raise InputError(str(path), "two outputs have this name", "Give each its own.")


def wrote(path: Path) -> None:
    """Tell of a file written, on standard error so that JSON output stays clean."""
    print(f"Wrote {path}", file=sys.stderr)


def finish(
    result: Result, as_json: bool, report: Path | None, units: UnitSystem, steps: bool = False
) -> None:
    """Write the report if one is wanted, and print the result."""
    if report is not None:
        from pumpwright.jobs.export import write_report

        write_report(result, report, units=units.value)
    if as_json:
        print(json.dumps(result.to_dict(), indent=2, allow_nan=False))
    else:
        from pumpwright.output.text.terminal import show

        display = Display(us=units is UnitSystem.us, voice=SPOKEN[0])
        show(result, view_of(result), display, full=steps)
    if report is not None:
        wrote(report)
