"""`pumpwright calibrate`."""

from pathlib import Path
from typing import Any

from pumpwright.app.cli.command import Command
from pumpwright.app.cli.commands.design import DESIGN, save_case
from pumpwright.app.cli.flags import SET, Flag, group
from pumpwright.core.result import Result
from pumpwright.jobs.calibrate import calibrate


def _solve(case: Path, given: dict[str, Any]) -> Result:
    files = [str(path.absolute()) for path in given.pop("curves", ())]
    return calibrate(case, curves=files or None, **given)


CALIBRATE = Command(
    "Fit a pump's model to measured curves.",
    _solve,
    (
        *group(
            Flag(
                "--curve", "A measured curve, in place of the case's.", "FILE", list[Path], "curves"
            ),
            Flag("--free", "An option to fit.", "NAME", list[str]),
            table="calibration",
        ),
        SET,
    ),
    files=[save_case("fitted pump")],
    settable=DESIGN.settable,
    not_settable=("case", "curves", "free"),
)
