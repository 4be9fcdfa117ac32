"""`pumpwright scale`."""

from dataclasses import replace

from pumpwright.app.cli.command import OPTIONAL_CASE, Command
from pumpwright.app.cli.commands.design import DESIGN
from pumpwright.app.cli.flags import DUTY, LIQUID, METHOD, SET, SPEED, STAGES, pairs
from pumpwright.jobs.scale import scale_case
from pumpwright.studies.scale.scaling import NewPump

SCALE = Command(
    "Scale a tested pump to a new duty.",
    lambda case, given: scale_case(case, given.pop("model", {}), given),
    (
        pairs("--model", 'A key of the tested pump, like flow="2.9 L/s".'),
        *DUTY,
        SPEED,
        STAGES,
        replace(METHOD, help="intermediate-model or similarity."),
        SET,
        *LIQUID,
    ),
    OPTIONAL_CASE,
    settable={**DESIGN.settable, "pump": NewPump},
)
