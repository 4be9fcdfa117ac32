"""`pumpwright curve`."""

import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

from pumpwright.app.cli.command import Argument, Command
from pumpwright.app.cli.flags import FILE_READING, LIQUID, Flag, group, saved, switch
from pumpwright.core.display import Display
from pumpwright.core.result import Result
from pumpwright.files.case import Case
from pumpwright.files.tables import MAX_BYTES
from pumpwright.jobs.curve import curve, write_curve

_STDIN, _PASTED = "-", "pasted text"


def _solve(file: str, given: dict[str, Any]) -> Result:
    if file != _STDIN:
        return curve(file, **given)
    uploads = {_PASTED: sys.stdin.buffer.read(MAX_BYTES + 1)}
    return curve(_PASTED, case=Case({}, folder=Path(), uploads=uploads), **given)


def _save(result: Result, path: Path, display: Display) -> Result:
    lost = write_curve(result, path, units="us" if display.us else "metric")
    return replace(result, notices=(*result.notices, *lost))


SAVE_CURVE = saved("--save", "Save the curve as .csv, .xlsx, .json or EPANET .inp.", _save)
CURVE = Command(
    "Show a pump curve with its best point, and convert it.",
    _solve,
    (
        Flag("--flow", 'Also give the point at this flow, like "80 m3/h".'),
        switch("--smooth", "Fit a smooth curve to scattered points."),
        *group(
            Flag("--pump", "A pump in the file.", "NAME"),
            Flag("--speed", 'Like "2900 rpm".'),
            Flag("--impeller-diameter", 'Like "200 mm".'),
            Flag("--blade-angle", 'Like "14 deg".'),
            Flag("--stages", "Number of stages.", "N"),
            Flag("--principle", "rotodynamic, regenerative or displacement."),
            Flag("--curve-density", "If not that of cold water.", key="curve_liquid.density"),
            Flag("--curve-viscosity", "If not that of cold water.", key="curve_liquid.viscosity"),
            panel="Pick a curve, or say what it holds for",
        ),
        *group(
            Flag("--to-speed", 'Like "1450 rpm".'),
            Flag("--to-diameter", 'Trim the impeller, like "185 mm".'),
            Flag("--trim", 'New over old diameter, like "95 %".'),
            Flag("--trim-rule", "ray (the default), affinity or iso-9906."),
            Flag("--casing", "volute or diffuser, for a trim's limit."),
            Flag("--to-stages", "Number of stages.", "N"),
            panel="Convert (also by giving a liquid)",
        ),
        *(flag for flag in LIQUID if flag.name != "--vapour-pressure"),
        *FILE_READING,
    ),
    Argument(
        "A table (CSV, text, XLS, XLSX, ODS), an EPANET .inp or a result's JSON; "
        "- reads pasted text.",
        "FILE",
        str,
    ),
    files=[SAVE_CURVE],
)
