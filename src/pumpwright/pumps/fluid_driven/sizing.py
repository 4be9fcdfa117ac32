"""The steps of sizing that pumps without a shaft have in common."""

from typing import Any

from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import Infeasible, Unsupported
from pumpwright.core.message import phrase
from pumpwright.core.numerics import ATMOSPHERE, G
from pumpwright.pumps.dimensions import Dimensions
from pumpwright.pumps.family import OptionsT, Request
from pumpwright.pumps.fluid_driven.formulas import cone_length

DIFFUSER, DIFFUSER_DEG = 2.5, 6  # its outlet over the throat's bore, and its angle; ours
THROUGH_DUTY = phrase("puts the curve through the duty")


def begin(request: Request[OptionsT], calc: Calculation) -> Dimensions[OptionsT]:
    if request.options.speed_rpm is not None:
        raise Unsupported("speed", "this pump has no shaft", "Leave the speed out.")
    if request.options.stages not in (None, 1):
        raise Unsupported("stages", "this pump has one stage", "For more head, run some in series.")
    calc.section("Main dimensions")
    return Dimensions(request.options, calc)


def suction_pressure(request: Request[Any], sizes: Dimensions[Any]) -> float:
    """Absolute [Pa]: as given, else from the available NPSH, else one atmosphere."""
    liquid, available = request.liquid, request.service.npsh_available
    given, vapour = request.options.suction_pressure, liquid.vapour_pressure or 0.0
    how, pressure = phrase("standard atmosphere"), ATMOSPHERE
    if available is not None:
        how, pressure = phrase("from the available NPSH"), vapour + liquid.density * G * available
    elif given is None:
        sizes.calc.assume(
            "suction-pressure-assumed",
            "The suction is taken to be at atmospheric pressure. If the pump must lift, give "
            "{key:suction_pressure} or {key:npsh_available}.",
        )
    pressure = sizes.choose("suction_pressure", "p_s", how, pressure, "")
    if pressure <= vapour:
        where = "npsh_available" if given is None and available is not None else "suction_pressure"
        why = phrase("{} boils at a suction pressure of {:absolute_pressure}", liquid, pressure)
        raise Infeasible(where, why, "Raise the suction pressure, or cool the liquid.")
    return pressure


def choose_outlet(sizes: Dimensions[Any], throat: float) -> float:
    return sizes.choose("diffuser_diameter", "d_d", f"{DIFFUSER}*d_t", DIFFUSER * throat)


def choose_cone(
    sizes: Dimensions[Any], part: str, mark: str, bore: float, angle_deg: float
) -> None:
    """The length of a `part` that runs from the throat to `bore`. Its symbols end in `mark`."""
    length = cone_length(bore - sizes.values["throat_diameter"], angle_deg)
    formula = f"(d_{mark} - d_t)/(2*tan({angle_deg / 2:g}))"
    sizes.choose(f"{part}_length", f"l_{mark}", formula, length)
