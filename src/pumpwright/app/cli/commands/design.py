"""`pumpwright design`, `predict` and `families`."""

import sys
from dataclasses import replace
from functools import partial
from pathlib import Path

from pumpwright.app.cli.command import OPTIONAL_CASE, Command, Saved, saved
from pumpwright.app.cli.flags import DUTY, LIQUID, PUMP, SET
from pumpwright.app.cli.voice import keys_of
from pumpwright.core.display import Display
from pumpwright.hydraulics.duty import Duty
from pumpwright.hydraulics.liquid import LiquidInput
from pumpwright.jobs.design import design_case, is_option, predict_case
from pumpwright.jobs.export import write_case, write_drawing, write_solid
from pumpwright.pumps.design import Design


def _write_solid(part: str, result: Design, path: Path, _: Display) -> None:
    if sys.stderr.isatty():
        print(f"Building the {part}; this can take a minute.", file=sys.stderr)
    write_solid(result, path, part=part)


def save_case(pump: str) -> Saved:
    """--save, for a design or a result that has one."""

    def write(result: Design, path: Path, _: Display) -> None:
        write_case(getattr(result, "design", result), path)

    return saved("--save", f"Save the {pump} as a case file.", write)


DESIGN = Command(
    "Size a pump for a duty.",
    design_case,
    (*DUTY, *PUMP, SET, *LIQUID),
    OPTIONAL_CASE,
    # Solids come last: they are slow, and if the kernel fails the drawing is the way out.
    files=(
        saved(
            "--dxf --drawing",
            "Write the workshop drawing: .dxf, .svg or .pdf.",
            lambda design, path, _: write_drawing(design, path),
            list[Path],
        ),
        save_case("pump"),
        saved(
            "--step --stl",
            "Write the impeller as a solid: .step or .stl.",
            partial(_write_solid, "impeller"),
            list[Path],
        ),
        saved(
            "--fluid",
            "Write the liquid around the impeller, for CFD: .step or .stl.",
            partial(_write_solid, "fluid"),
            list[Path],
        ),
    ),
    settable={"duty": keys_of(Duty), "liquid": keys_of(LiquidInput), "pump": is_option},
)
PREDICT = replace(
    DESIGN, summary="Predict a pump's curves from its dimensions.", solve=predict_case
)
