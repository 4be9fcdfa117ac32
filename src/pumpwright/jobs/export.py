"""Results written to files."""

from pathlib import Path

from pumpwright.core.display import Display
from pumpwright.core.errors import (
    Infeasible,
    NotInstalled,
    Unknown,
    Unsupported,
    WrongUnit,
    missing_extra,
)
from pumpwright.core.message import PLAIN, quoted
from pumpwright.core.result import FORMAT_VERSION, Result
from pumpwright.core.shapes import Outline
from pumpwright.core.spelling import normalise, pressure_unit, unit_size
from pumpwright.core.units import HEAD, PRESSURE, SPECIFIC_ENERGY
from pumpwright.core.voice import Voice
from pumpwright.files.disk import FilePath, check_target, replacing, write_file
from pumpwright.files.saved_design import design_case_text
from pumpwright.jobs.registry import view_of
from pumpwright.pumps.design import Design


def display_for(units: str, head_unit: str | None = None, voice: Voice = PLAIN.voice) -> Display:
    if units not in ("metric", "us"):
        raise Unknown("units", f"{quoted(units)} is unknown", "Use 'metric' or 'us'.")
    heads = None if head_unit is None else _head_unit(head_unit)
    return Display(us=units == "us", head_unit=heads, voice=voice)


def _head_unit(typed: object) -> str:
    """In our own spelling, if we have one."""
    unit = typed if isinstance(typed, str) and len(typed) < 40 else ""
    for name, kind in (("m", HEAD), ("ft", HEAD), ("J/kg", SPECIFIC_ENERGY)):
        if unit_size(unit, kind) == kind.sizes[name]:
            return name
    if not (pressure := pressure_unit(unit)):
        why = f"a head cannot be shown in {quoted(typed)}"
        raise WrongUnit("head_unit", why, "Use m, ft, J/kg, or a unit of pressure like bar or psi.")
    if pressure[1]:
        why = f"a head is a difference, and {quoted(typed)} is a pressure level"
        raise WrongUnit("head_unit", why, "Use a plain unit of pressure, like bar or psi.")
    own = (name for name in PRESSURE.sizes if name.casefold() == normalise(unit).casefold())
    return next(own, unit.strip())


def write_report(
    result: Result, path: FilePath, *, units: str = "metric", head_unit: str | None = None
) -> None:
    """Write any result as one self-contained HTML file.

    `units` is "metric" or "us". `head_unit` is "m", "ft", "J/kg" or a unit of pressure.
    """
    check_target(path, result.inputs)
    save_report(result, path, display_for(units, head_unit))


def save_report(result: Result, path: FilePath, display: Display) -> None:
    write_file(path, report_of(result, display), result.inputs)


def report_of(result: Result, display: Display) -> str:
    from pumpwright.output.report.page import report_html

    return report_html(result, view_of(result), display)


def write_case(design: Design, path: FilePath) -> None:
    """Save a pump as a case file, which can be edited and given to `predict`."""
    write_file(path, design_case_text(design), design.inputs)


def write_drawing(design: Design, path: FilePath) -> None:
    """Write the workshop drawing in mm; the path's ending chooses DXF, SVG or PDF."""
    file_format = _ending(path, ("dxf", "svg", "pdf"))
    check_target(path, design.inputs)
    write_file(path, drawing_of(design, file_format), design.inputs)


def drawing_of(design: Design, file_format: str) -> bytes:
    from pumpwright.output.drawing.formats import drawing_bytes

    _bladed_outline(design, "drawing")
    return drawing_bytes(design, file_format)


def write_solid(design: Design, path: FilePath, *, part: str = "impeller") -> None:
    """Write the "impeller", or the "fluid" around it from inlet to outlet, as STEP or STL in mm."""
    _ending(path, ("step", "stp", "stl"))
    if part not in ("impeller", "fluid"):
        raise Unknown("part", f"{quoted(part)} is unknown", "Use 'impeller' or 'fluid'.")
    outline = _bladed_outline(design, "solid")
    check_target(path, design.inputs)
    try:
        from pumpwright.output.solid import bodies as solid
    except ImportError as error:
        if error.name == "build123d":
            raise missing_extra("STEP and STL", "cad") from None
        raise NotInstalled(
            "STEP and STL",
            f"the CAD kernel does not load ({error})",
            "On Linux it needs libGL: apt-get install libgl1.",
        ) from None
    body = outline.wheel if part == "impeller" else outline.passage
    made = solid.solid_of(body) if body else None
    if made is None:
        raise Infeasible(
            part,
            "the CAD kernel cannot make one valid solid of these dimensions",
            "Round a dimension or change it slightly, or model the part from the DXF drawing.",
        )
    with replacing(path, design.inputs) as temporary:
        solid.write(made, temporary, f"{design.family} {part}, format_version {FORMAT_VERSION}")


def _bladed_outline(design: Design, wanted: str) -> Outline:
    outline = design.model.outline(design.pump)
    if outline.wheel is None:
        raise Unsupported(
            wanted,
            f"there is none for the {design.family} family, only for pumps with an impeller",
            "The report has a schematic with the main dimensions.",
        )
    return outline


def _ending(path: FilePath, endings: tuple[str, ...]) -> str:
    if (ending := Path(path).suffix.lower().lstrip(".")) not in endings:
        cure = f"End the name in {' or '.join(f'.{one}' for one in endings)}."
        raise Unsupported(str(path), "its ending does not say what to write", cure)
    return ending
