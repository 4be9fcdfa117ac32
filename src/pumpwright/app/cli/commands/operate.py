"""`pumpwright operate`."""

from pathlib import Path
from typing import Annotated

from pumpwright.app.cli import common as c
from pumpwright.jobs import operate as api


def operate(
    case: c.CaseArgument,
    flow: Annotated[
        str | None, c.option('Wanted flow, like "80 m3/h": the head it needs, and ways to get it.')
    ] = None,
    static_head: Annotated[str | None, c.option('Another static head, like "25 m".')] = None,
    speed_ratio: Annotated[str | None, c.option("Run every pump at this, like 0.8.")] = None,
    as_json: c.Json = False,
    steps: c.Steps = False,
    units: c.Units = c.UnitSystem.metric,
    report: c.Report = None,
    save: Annotated[Path | None, c.output_file("Save the case for EPANET, as FILE.inp.")] = None,
) -> None:
    """Put pumps into their piping: operating points, suction, and ways of control."""
    result = api.operate(case, flow=flow, static_head=static_head, speed_ratio=speed_ratio)
    c.check_outputs(result, report, save)
    if save is not None:
        result = api.saved(result, save)
        c.wrote(save)
    c.finish(result, as_json, report, units, steps)
