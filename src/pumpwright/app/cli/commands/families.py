"""`pumpwright families`."""

from typing import Annotated

import typer

from pumpwright.app.cli import common as c
from pumpwright.views.families import overview


def families(
    name: Annotated[str | None, typer.Argument(help="A family.", metavar="[FAMILY]")] = None,
    as_json: c.Json = False,
    report: c.Report = None,
) -> None:
    """List the pump families, or the options and dimensions of one."""
    c.finish(overview(name), as_json, report, c.UnitSystem.metric)
