"""`pumpwright test`."""

# The command is named test, but is not one.
# ruff: noqa: PT028

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import typer

from pumpwright.app.cli import common as c
from pumpwright.app.cli import table_options as t
from pumpwright.core.errors import InputError

NOT_ACCEPTED = 1


def _rig(text: str, *names: str, metavar: str = "TEXT") -> Any:
    return c.option(text, *names, metavar=metavar, panel="Rig")


def _promise(text: str, metavar: str) -> Any:
    return c.option(text, metavar=metavar, panel="Acceptance")


def test(
    log: Annotated[
        Path, typer.Argument(help="A log, or a case file that names one.", metavar="LOG|CASE.toml")
    ],
    case: Annotated[
        Path | None, _rig("A case file that describes the rig.", metavar="FILE")
    ] = None,
    suction_bore: Annotated[str | None, _rig('Pipe at the suction gauge, like "100 mm".')] = None,
    discharge_bore: Annotated[str | None, _rig("Pipe at the discharge gauge.")] = None,
    gauge_rise: Annotated[str | None, _rig("Discharge gauge above the suction gauge.")] = None,
    speed: Annotated[str | None, _rig("Speed of the test, if the log has none.")] = None,
    to_speed: Annotated[str | None, _rig('Reduce to this speed, like "2900 rpm".')] = None,
    uncertainty: Annotated[
        list[str] | None,
        _rig('An instrument\'s: "flow=1 %", "torque=0.2 N m".', metavar="NAME=VALUE"),
    ] = None,
    settings: Annotated[
        list[str] | None,
        _rig('Any other key of the rig: "motor_efficiency=90 %".', "--set", metavar="NAME=VALUE"),
    ] = None,
    guarantee: Annotated[
        list[str] | None,
        _promise('A key of the guarantee: "flow=100 m3/h", "head=32 m".', "NAME=VALUE"),
    ] = None,
    grade: Annotated[str | None, _promise("ISO 9906 grade, like 2B.", "NAME")] = None,
    predicted: Annotated[
        Path | None, _promise("Overlay a curve file or a saved design.", "FILE")
    ] = None,
    tests: Annotated[
        list[str] | None, c.option("Which test, of several in the log.", "--test", metavar="NAME")
    ] = None,
    smooth: Annotated[
        bool, c.option("Smooth even readings that show no scatter.", "--smooth")
    ] = False,
    columns: t.Columns = None,
    sheet: t.Sheet = None,
    encoding: t.Encoding = None,
    decimal: t.Decimal = None,
    liquid: c.LiquidName = None,
    temperature: c.Temperature = None,
    density: c.Density = None,
    viscosity: c.Viscosity = None,
    vapour_pressure: c.VapourPressure = None,
    as_json: c.Json = False,
    steps: c.Steps = False,
    units: c.Units = c.UnitSystem.metric,
    report: c.Report = None,
    save: Annotated[
        Path | None, c.output_file("Save the curve as .csv, .xlsx, .json or EPANET .inp.")
    ] = None,
) -> None:
    """Reduce a rig's log to a pump curve, and judge it against a guarantee."""
    from pumpwright.jobs.test import reduce_test

    flags = {
        "suction_bore": suction_bore,
        "discharge_bore": discharge_bore,
        "gauge_rise": gauge_rise,
        "speed": speed,
        "to_speed": to_speed,
        "uncertainty": c.pairs_from(uncertainty, "--uncertainty") or None,
        "test": tests,
        "smooth": smooth or None,
        "predicted": predicted,
        "log": log if case else None,
        "guarantee": _joined(c.pairs_from(guarantee, "--guarantee"), {"grade": grade}) or None,
        "liquid": c.liquid_from(liquid, temperature, density, viscosity, vapour_pressure),
    } | t.table_options(columns, sheet, encoding, decimal)
    given = _joined(c.pairs_from(settings), flags)
    if "case" in given:
        raise InputError("--set", "the case is not a key of the rig", "Give it with --case.")
    result = reduce_test(case or log, **given)
    c.check_outputs(result, report, save)
    if save is not None:
        from pumpwright.jobs.curve import write_curve

        lost = write_curve(result, save, units=units.value)
        result = replace(result, notices=(*result.notices, *lost))
        c.wrote(save)
    c.finish(result, as_json, report, units, steps)
    if result.acceptance and not result.acceptance.passed:
        raise typer.Exit(NOT_ACCEPTED)


def _joined(pairs: dict[str, Any], flags: dict[str, Any]) -> dict[str, Any]:
    given = {name: value for name, value in flags.items() if value is not None}
    if twice := sorted(pairs.keys() & given.keys()):
        raise InputError(twice[0], "it is given by its flag and as NAME=VALUE", "Keep one of them.")
    return pairs | given
