"""`pumpwright select`."""

from pathlib import Path
from typing import Annotated

import typer

from pumpwright.app.cli import common as c
from pumpwright.app.cli import table_options as t
from pumpwright.jobs.select import select_case


def select(
    source: Annotated[
        Path,
        typer.Argument(help="A file or folder of curves, or a case file.", metavar="CATALOGUE"),
    ],
    flow: c.Flow = None,
    head: c.Head = None,
    npsh_available: Annotated[str | None, c.option('Like "5 m".')] = None,
    trim: Annotated[bool, c.option("Allow trimmed impellers.", "--trim")] = False,
    variable_speed: Annotated[bool, c.option("Allow a speed drive.", "--variable-speed")] = False,
    max_stages: Annotated[
        str | None, c.option("Allow any number of stages up to this.", metavar="N")
    ] = None,
    max_parallel: Annotated[
        str | None, c.option("Allow so many pumps in parallel.", metavar="N")
    ] = None,
    rank_by: Annotated[
        str | None, c.option("energy, life-cycle-cost, best-point or npsh-margin.", metavar="NAME")
    ] = None,
    settings: Annotated[
        list[str] | None,
        c.option('Any other key, like hours="4000 h".', "--set", metavar="NAME=VALUE"),
    ] = None,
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
) -> None:
    """Rank the pumps of a catalogue for a duty or a system."""
    flags = {
        "flow": flow,
        "head": head,
        "npsh_available": npsh_available,
        "trim": trim or None,
        "variable_speed": variable_speed or None,
        "max_stages": max_stages,
        "max_parallel": max_parallel,
        "rank_by": rank_by,
    }
    given = c.with_settings(flags | t.table_options(columns, sheet, encoding, decimal), settings)
    pumped = c.liquid_from(liquid, temperature, density, viscosity, vapour_pressure)
    result = select_case(source, given, pumped)
    c.check_outputs(result, report)
    c.finish(result, as_json, report, units, steps)
