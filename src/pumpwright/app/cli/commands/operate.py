"""`pumpwright operate`."""

from pumpwright.app.cli.command import Command
from pumpwright.app.cli.flags import Flag, saved
from pumpwright.jobs import operate as job

OPERATE = Command(
    "Put pumps into their piping: operating points, suction, and ways of control.",
    lambda case, given: job.operate(case, **given),
    (
        Flag(
            "--flow",
            'Wanted flow, like "80 m3/h": the head it needs, and ways to get it.',
            table="control",
        ),
        # These change the case for one run, so they do not stand for its keys in a message.
        Flag("--static-head", 'Another static head, like "25 m".'),
        Flag("--speed-ratio", "Run every pump at this, like 0.8."),
    ),
    files=[
        saved(
            "--save",
            "Save the case for EPANET, as FILE.inp.",
            lambda result, path, _: job.saved(result, path),
        )
    ],
)
