"""`pumpwright station`."""

from typing import Annotated

from pumpwright.app.cli import common as c
from pumpwright.jobs.station import station_case


def station(
    case: c.CaseArgument,
    duration: Annotated[str | None, c.option('Time to simulate, like "1 year".')] = None,
    settings: Annotated[
        list[str] | None, c.option("Change a key of the station.", "--set", metavar="NAME=VALUE")
    ] = None,
    as_json: c.Json = False,
    steps: c.Steps = False,
    units: c.Units = c.UnitSystem.metric,
    report: c.Report = None,
) -> None:
    """Run an automatic station over time, and size its tank."""
    result = station_case(case, c.with_settings({"duration": duration}, settings))
    c.check_outputs(result, report)
    c.finish(result, as_json, report, units, steps)
