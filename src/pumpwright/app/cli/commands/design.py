"""`pumpwright design` and `pumpwright predict`."""

import sys
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Annotated, Any

from pumpwright.app.cli import common as c
from pumpwright.jobs import export
from pumpwright.jobs.design import design_case, predict_case
from pumpwright.pumps.design import Design


def _write_solid(result: Design, path: Path, part: str) -> None:
    if sys.stderr.isatty():
        print(f"Building the {part}; this can take a minute.", file=sys.stderr)
    export.write_solid(result, path, part=part)


def _command(solve: Callable[[Path | None, Mapping[str, Any]], Design], summary: str) -> Any:
    def command(
        case: c.OptionalCase = None,
        flow: c.Flow = None,
        head: c.Head = None,
        speed: c.Speed = None,
        family: c.FamilyName = None,
        method: c.Method = None,
        stages: c.Stages = None,
        settings: c.Settings = None,
        liquid: c.LiquidName = None,
        temperature: c.Temperature = None,
        density: c.Density = None,
        viscosity: c.Viscosity = None,
        vapour_pressure: c.VapourPressure = None,
        as_json: c.Json = False,
        steps: c.Steps = False,
        units: c.Units = c.UnitSystem.metric,
        report: c.Report = None,
        save: Annotated[Path | None, c.output_file("Save the pump as a case file.")] = None,
        drawings: Annotated[
            list[Path] | None,
            c.output_file("Write the workshop drawing: .dxf, .svg or .pdf.", "--dxf", "--drawing"),
        ] = None,
        impellers: Annotated[
            list[Path] | None,
            c.output_file("Write the impeller as a solid: .step or .stl.", "--step", "--stl"),
        ] = None,
        fluids: Annotated[
            list[Path] | None,
            c.output_file(
                "Write the liquid around the impeller, for CFD: .step or .stl.", "--fluid"
            ),
        ] = None,
    ) -> None:
        flags = {
            "flow": flow,
            "head": head,
            "speed": speed,
            "family": family,
            "method": method,
            "stages": stages,
            "liquid": c.liquid_from(liquid, temperature, density, viscosity, vapour_pressure),
        }
        result = solve(case, c.with_settings(flags, settings))
        # Solids come last: they are slow, and if the kernel fails the drawing is the way out.
        outputs: list[tuple[Callable[[Design, Path], None], Path]] = [
            *((export.write_drawing, path) for path in drawings or ()),
            *([(export.write_case, save)] if save else []),
            *((partial(_write_solid, part="impeller"), path) for path in impellers or ()),
            *((partial(_write_solid, part="fluid"), path) for path in fluids or ()),
        ]
        c.check_outputs(result, report, *(path for _, path in outputs))
        for write, path in outputs:
            write(result, path)
            c.wrote(path)
        c.finish(result, as_json, report, units, steps)

    command.__doc__ = summary
    return command


design = _command(design_case, "Size a pump for a duty.")
predict = _command(predict_case, "Predict a pump's curves from its dimensions.")
