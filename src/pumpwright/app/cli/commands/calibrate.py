"""`pumpwright calibrate`."""

from pathlib import Path
from typing import Annotated

from pumpwright.app.cli import common as c
from pumpwright.core.errors import InputError
from pumpwright.jobs import calibrate as api
from pumpwright.jobs.export import write_case


def calibrate(
    case: c.CaseArgument,
    curve: Annotated[
        list[Path] | None, c.option("A measured curve, in place of the case's.", metavar="FILE")
    ] = None,
    free: Annotated[list[str] | None, c.option("An option to fit.", metavar="NAME")] = None,
    settings: c.Settings = None,
    as_json: c.Json = False,
    steps: c.Steps = False,
    units: c.Units = c.UnitSystem.metric,
    report: c.Report = None,
    save: Annotated[Path | None, c.output_file("Save the fitted pump as a case file.")] = None,
) -> None:
    """Fit a pump's model to measured curves."""
    options = c.pairs_from(settings)
    if clash := sorted({"case", "curves", "free"} & options.keys()):
        raise InputError("--set", f"'{clash[0]}' is not an option of a pump", "See --help.")
    files = [str(path.absolute()) for path in curve] if curve else None
    result = api.calibrate(case, curves=files, free=free or None, **options)
    c.check_outputs(result, report, save)
    if save is not None:
        write_case(result.design, save)
        c.wrote(save)
    c.finish(result, as_json, report, units, steps)
