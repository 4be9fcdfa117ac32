"""`pumpwright scale`."""

from typing import Annotated

from pumpwright.app.cli import common as c
from pumpwright.jobs.scale import scale_case


def scale(
    case: c.OptionalCase = None,
    model: Annotated[
        list[str] | None,
        c.option('A key of the tested pump, like flow="2.9 L/s".', "--model", metavar="NAME=VALUE"),
    ] = None,
    flow: c.Flow = None,
    head: c.Head = None,
    speed: c.Speed = None,
    stages: c.Stages = None,
    method: Annotated[
        str | None, c.option("intermediate-model or similarity.", metavar="NAME")
    ] = None,
    settings: c.Settings = None,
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
    """Scale a tested pump to a new duty."""
    flags = {"flow": flow, "head": head, "speed": speed, "stages": stages, "method": method}
    pumped = c.liquid_from(liquid, temperature, density, viscosity, vapour_pressure)
    given = c.with_settings({**flags, "liquid": pumped}, settings)
    result = scale_case(case, c.pairs_from(model, "--model"), given)
    c.check_outputs(result, report)
    c.finish(result, as_json, report, units, steps)
