"""`pumpwright select`."""

from pumpwright.app.cli.command import Argument, Command
from pumpwright.app.cli.flags import DUTY, FILE_READING, LIQUID, Flag, group, pairs, switch
from pumpwright.hydraulics.duty import Service
from pumpwright.jobs.select import SelectTable, select_case
from pumpwright.system.operation.energy import Energy

SELECT = Command(
    "Rank the pumps of a catalogue for a duty or a system.",
    lambda source, given: select_case(source, given, given.pop("liquid", None)),
    (
        *DUTY,
        Flag("--npsh-available", 'Like "5 m".', table="duty"),
        *group(
            switch("--trim", "Allow trimmed impellers."),
            switch("--variable-speed", "Allow a speed drive."),
            Flag("--max-stages", "Allow any number of stages up to this.", "N"),
            Flag("--max-parallel", "Allow so many pumps in parallel.", "N"),
            Flag("--rank-by", "energy, life-cycle-cost, best-point or npsh-margin.", "NAME"),
            *FILE_READING,
            table="select",
        ),
        pairs("--set", 'Any other key, like hours="4000 h".'),
        *LIQUID,
    ),
    Argument("A file or folder of curves, or a case file.", "CATALOGUE"),
    settable={"select": SelectTable, "duty": Service, "energy": Energy},
)
