"""`pumpwright design` and `predict`."""

import sys
from dataclasses import replace
from pathlib import Path

from pumpwright.app.cli.command import OPTIONAL_CASE, Command
from pumpwright.app.cli.flags import DUTY, LIQUID, PUMP, SET, Flag, saved
from pumpwright.core.display import Display
from pumpwright.hydraulics.duty import Duty
from pumpwright.hydraulics.liquid import LiquidInput
from pumpwright.jobs.design import design_case, is_option, predict_case
from pumpwright.jobs.export import write_case, write_drawing, write_solid
from pumpwright.pumps.design import Design


def _solid(names: str, what: str, part: str) -> Flag:
    def write(result: Design, path: Path, _: Display) -> None:
        if sys.stderr.isatty():
            print(f"Building the {part}; this can take a minute.", file=sys.stderr)
        write_solid(result, path, part=part)

    return saved(names, f"Write {what}: .step or .stl.", write, list[Path])


def save_case(pump: str) -> Flag:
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
        _solid("--step --stl", "the impeller as a solid", "impeller"),
        _solid("--fluid", "the liquid around the impeller, for CFD", "fluid"),
    ),
    settable={"duty": Duty, "liquid": LiquidInput, "pump": is_option},
)
PREDICT = replace(
    DESIGN, summary="Predict a pump's curves from its dimensions.", solve=predict_case
)
