"""Results written to files."""

from pathlib import Path

from pumpwright.core.display import Display
from pumpwright.core.errors import InputError, missing_extra
from pumpwright.core.message import quoted
from pumpwright.core.result import FORMAT_VERSION, Result
from pumpwright.core.shapes import Outline
from pumpwright.files.disk import FilePath, check_target, replacing, write_file
from pumpwright.files.saved_design import design_case_text
from pumpwright.jobs.registry import view_of
from pumpwright.pumps.design import Design


def display_for(units: str) -> Display:
    if units not in ("metric", "us"):
        raise InputError("units", f"{quoted(units)} is unknown", "Use 'metric' or 'us'.")
    return Display(us=units == "us")


def write_report(result: Result, path: FilePath, *, units: str = "metric") -> None:
    """Write any result as one self-contained HTML file."""
    from pumpwright.output.report.page import report_html

    check_target(path, result.inputs)
    write_file(path, report_html(result, view_of(result), display_for(units)), result.inputs)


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
        raise InputError("part", f"{quoted(part)} is unknown", "Use 'impeller' or 'fluid'.")
    outline = _bladed_outline(design, "solid")
    check_target(path, design.inputs)
    try:
        from pumpwright.output.solid import bodies as solid
    except ImportError as error:
        if error.name == "build123d":
            raise missing_extra("STEP and STL", "cad") from None
        raise InputError(
            "STEP and STL",
            f"the CAD kernel does not load ({error})",
            "On Linux it needs libGL: apt-get install libgl1.",
        ) from None
    body = outline.wheel if part == "impeller" else outline.passage
    made = solid.solid_of(body) if body else None
    if made is None:
        raise InputError(
            part,
            "the CAD kernel cannot make one valid solid of these dimensions",
            "Round a dimension or change it slightly, or model the part from the DXF drawing.",
        )
    with replacing(path, design.inputs) as temporary:
        solid.write(made, temporary, f"{design.family} {part}, format_version {FORMAT_VERSION}")


def _bladed_outline(design: Design, wanted: str) -> Outline:
    outline = design.model.outline(design.pump)
    if outline.wheel is None:
        raise InputError(
            wanted,
            f"there is none for the {design.family} family, only for pumps with an impeller",
            "The report has a schematic with the main dimensions.",
        )
    return outline


def _ending(path: FilePath, endings: tuple[str, ...]) -> str:
    if (ending := Path(path).suffix.lower().lstrip(".")) not in endings:
        cure = f"End the name in {' or '.join(f'.{one}' for one in endings)}."
        raise InputError(str(path), "its ending does not say what to write", cure)
    return ending
