"""A design as a case file."""

from typing import Any

from pumpwright.core.schema import typed_values
from pumpwright.files.case import case_text
from pumpwright.hydraulics.liquid import liquid_table
from pumpwright.pumps.design import Design
from pumpwright.pumps.trial import options_as_built


def design_case_text(design: Design) -> str:
    return case_text(design_tables(design))


def design_tables(design: Design) -> dict[str, Any]:
    """Tables from which `predict` gives the design's curve again."""
    values = typed_values(options_as_built(design.request.options, design.pump))
    pump = {"speed" if name == "speed_rpm" else name: value for name, value in values.items()}
    return {
        "title": design.title,
        "liquid": liquid_table(design.liquid),
        "duty": typed_values(design.duty),
        "pump": {"family": design.family, "method": design.method, **pump},
    }
