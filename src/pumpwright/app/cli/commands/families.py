"""`pumpwright families`."""

from pumpwright.app.cli.command import Argument, Command
from pumpwright.app.cli.flags import JSON, REPORT
from pumpwright.studies.overview import overview

FAMILIES = Command(
    "List the pump families, or the options and dimensions of one.",
    lambda name, _: overview(name),
    argument=Argument("A family.", "[FAMILY]", str),
    output=(JSON, REPORT),
)
