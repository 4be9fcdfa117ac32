"""`pumpwright test`."""

from pathlib import Path
from typing import Any

from pumpwright.app.cli.command import Argument, Command
from pumpwright.app.cli.commands.curve import SAVE_CURVE
from pumpwright.app.cli.flags import FILE_READING, LIQUID, Flag, group, pairs, switch
from pumpwright.core.errors import Conflict
from pumpwright.core.result import Result
from pumpwright.hydraulics.liquid import LiquidInput
from pumpwright.jobs.test import RigInput, reduce_test

NOT_ACCEPTED = 1


def _solve(log: Path, given: dict[str, Any]) -> Result:
    if "case" not in given:
        return reduce_test(log, **given)
    if "log" in given:
        raise Conflict("--set", "the log is given twice", "Keep one of the two.")
    return reduce_test(log=log, **given)


TEST = Command(
    "Reduce a rig's log to a pump curve, and judge it against a guarantee.",
    _solve,
    (
        *group(
            Flag("--case", "A case file that describes the rig.", "FILE", Path),
            Flag("--suction-bore", 'Pipe at the suction gauge, like "100 mm".'),
            Flag("--discharge-bore", "Pipe at the discharge gauge."),
            Flag("--gauge-rise", "Discharge gauge above the suction gauge."),
            Flag("--speed", "Speed of the test, if the log has none."),
            Flag("--to-speed", 'Reduce to this speed, like "2900 rpm".'),
            pairs("--uncertainty", 'An instrument\'s: "flow=1 %", "torque=0.2 N m".'),
            pairs("--set", 'Any other key of the rig: "motor_efficiency=90 %".'),
            table="rig",
            panel="Rig",
        ),
        *group(
            pairs("--guarantee", 'A key of the guarantee: "flow=100 m3/h", "head=32 m".'),
            Flag("--grade", "ISO 9906 grade, like 2B.", "NAME", key="guarantee.grade"),
            Flag(
                "--predicted", "Overlay a curve file or a saved design.", "FILE", Path, table="rig"
            ),
            panel="Acceptance",
        ),
        *group(
            Flag("--test", "Which test, of several in the log.", "NAME", list[str]),
            switch("--smooth", "Smooth even readings that show no scatter."),
            *FILE_READING,
            table="rig",
        ),
        *LIQUID,
    ),
    Argument("A log, or a case file that names one.", "LOG|CASE.toml"),
    files=[SAVE_CURVE],
    settable={"rig": RigInput, "liquid": LiquidInput},
    not_settable=("case",),
    exit_code=lambda test: NOT_ACCEPTED if test.acceptance and not test.acceptance.passed else 0,
)
