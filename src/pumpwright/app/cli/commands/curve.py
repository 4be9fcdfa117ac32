"""`pumpwright curve`."""

import sys
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import typer

from pumpwright.app.cli import common as c
from pumpwright.app.cli import table_options as t
from pumpwright.files.case import Case
from pumpwright.files.curves.file import MAX_BYTES
from pumpwright.jobs import curve as api

_STDIN = "-"


def _which(text: str, metavar: str = "TEXT") -> Any:
    return c.option(text, metavar=metavar, panel="Pick a curve, or say what it holds for")


def _convert(text: str, *names: str, metavar: str = "TEXT") -> Any:
    return c.option(text, *names, metavar=metavar, panel="Convert (also by giving a liquid)")


def curve(
    file: Annotated[
        str,
        typer.Argument(
            help="A table (CSV, text, XLS, XLSX, ODS), an EPANET .inp or a result's JSON; "
            "- reads pasted text.",
            metavar="FILE",
        ),
    ],
    flow: Annotated[
        str | None, c.option('Also give the point at this flow, like "80 m3/h".')
    ] = None,
    smooth: Annotated[
        bool, c.option("Fit a smooth curve to scattered points.", "--smooth")
    ] = False,
    pump: Annotated[str | None, _which("A pump in the file.", "NAME")] = None,
    speed: Annotated[str | None, _which('Like "2900 rpm".')] = None,
    impeller_diameter: Annotated[str | None, _which('Like "200 mm".')] = None,
    blade_angle: Annotated[str | None, _which('Like "14 deg".')] = None,
    stages: Annotated[str | None, _which("Number of stages.", "N")] = None,
    principle: Annotated[str | None, _which("rotodynamic, regenerative or displacement.")] = None,
    curve_density: Annotated[str | None, _which("If not that of cold water.")] = None,
    curve_viscosity: Annotated[str | None, _which("If not that of cold water.")] = None,
    to_speed: Annotated[str | None, _convert('Like "1450 rpm".')] = None,
    to_diameter: Annotated[str | None, _convert('Trim the impeller, like "185 mm".')] = None,
    trim: Annotated[str | None, _convert('New over old diameter, like "95 %".')] = None,
    trim_rule: Annotated[str | None, _convert("ray (the default), affinity or iso-9906.")] = None,
    casing: Annotated[str | None, _convert("volute or diffuser, for a trim's limit.")] = None,
    to_stages: Annotated[str | None, _convert("Number of stages.", metavar="N")] = None,
    liquid: c.LiquidName = None,
    temperature: c.Temperature = None,
    density: c.Density = None,
    viscosity: c.Viscosity = None,
    columns: t.Columns = None,
    sheet: t.Sheet = None,
    encoding: t.Encoding = None,
    decimal: t.Decimal = None,
    as_json: c.Json = False,
    steps: c.Steps = False,
    units: c.Units = c.UnitSystem.metric,
    report: c.Report = None,
    save: Annotated[
        Path | None, c.output_file("Save the curve as .csv, .xlsx, .json or EPANET .inp.")
    ] = None,
) -> None:
    """Show a pump curve with its best point, and convert it."""
    uploads = {}
    if file == _STDIN:
        file = "pasted text"
        uploads[file] = sys.stdin.buffer.read(MAX_BYTES + 1)
    if save is not None:
        api.check_suffix(save)
    result = api.curve(
        file,
        case=Case({}, folder=Path(), uploads=uploads),
        flow=flow,
        smooth=smooth,
        pump=pump,
        speed=speed,
        impeller_diameter=impeller_diameter,
        blade_angle=blade_angle,
        stages=stages,
        principle=principle,
        curve_liquid=c.liquid_from(None, None, curve_density, curve_viscosity, None),
        to_speed=to_speed,
        to_diameter=to_diameter,
        trim=trim,
        trim_rule=trim_rule,
        casing=casing,
        to_stages=to_stages,
        liquid=c.liquid_from(liquid, temperature, density, viscosity, None),
        **t.table_options(columns, sheet, encoding, decimal),
    )
    c.check_outputs(result, report, save)
    if save is not None:
        lost = api.write_curve(result, save, units=units.value)
        result = replace(result, notices=(*result.notices, *lost))
        c.wrote(save)
    c.finish(result, as_json, report, units, steps)
