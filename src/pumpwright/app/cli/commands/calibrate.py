"""`pumpwright calibrate`."""

from pathlib import Path
from typing import Any

from pumpwright.app.cli.command import Command, saved
from pumpwright.app.cli.commands.design import DESIGN
from pumpwright.app.cli.flags import SET, Flag, group
from pumpwright.core.result import Result
from pumpwright.jobs.calibrate import calibrate
from pumpwright.jobs.export import write_case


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
    files=[
        saved(
            "--save",
            "Save the fitted pump as a case file.",
            lambda fitted, path, _: write_case(fitted.design, path),
        )
    ],
    settable=DESIGN.settable,
    not_settable=("case", "curves", "free"),
)
