"""The velocities at the gauges, from the bores or as logged, and the head that they add."""

import math

import numpy as np

from pumpwright.core.message import Words, keyword, phrase
from pumpwright.core.numerics import Array, G
from pumpwright.rig.log import READINGS
from pumpwright.rig.worksheet import Worksheet

_FASTEST = 100.0  # [m/s] in a test pipe; ours, to catch a wrong unit


def knows_velocity(sheet: Worksheet, side: str) -> bool:
    return any(sheet.has(f"{side}_{name}") for name in ("bore", "velocity", "velocity_head"))


def velocity(sheet: Worksheet, flow: Array, side: str) -> Array:
    """[m/s] from the bore, else from the log's own column."""
    name = f"{side}_velocity"
    bore, as_head = f"{side}_bore", f"{name}_head"
    if sheet.has(bore) or not knows_velocity(sheet, side):  # a missing bore is asked for
        formula = f"4*Q/(pi*{READINGS[bore].symbol}^2)"
        speed = sheet.result(name, formula, flow / (math.pi / 4 * sheet.read(bore) ** 2))
        cure: Words = phrase("Check the units of the flow and of {}.", keyword(bore))
    elif sheet.has(name):
        speed, cure = abs(sheet.read(name)), f"Check the unit of the {side} velocity."
    else:
        formula = f"sqrt(2*g*{READINGS[as_head].symbol})"
        speed = sheet.result(name, formula, np.sqrt(2 * G * abs(sheet.read(as_head))))
        cure = f"Check the unit of the {side} velocity head."
    why = phrase("the {} pipe would carry this flow at over {:velocity}", side, _FASTEST)
    sheet.refuse(speed > _FASTEST, why, cure)
    return speed


def velocity_head(sheet: Worksheet, flow: Array, *, from_rest: bool) -> tuple[Array, Array, str]:
    """The inlet's velocity, the velocity head that the liquid gains [m], and its formula."""
    has_inlet, has_outlet = (knows_velocity(sheet, side) for side in ("suction", "discharge"))
    if sheet.has("velocity_head") and not (has_outlet and (has_inlet or from_rest)):
        known = has_inlet and not from_rest
        inlet = velocity(sheet, flow, "suction") if known else _left_out(sheet, "suction")
        return inlet, sheet.read("velocity_head"), "h_v"
    # A rig that is described with a sump's level must be described with its bore too.
    if has_outlet or (has_inlet and not from_rest) or "suction_level" in sheet.used_settings:
        inlet = _left_out(sheet, "suction") if from_rest else velocity(sheet, flow, "suction")
        outlet = velocity(sheet, flow, "discharge")
    else:
        if from_rest:
            sheet.calc.assume(
                "bores-assumed",
                "The head lacks the velocity head at the outlet. Give {key:discharge_bore}.",
            )
        else:
            sheet.calc.assume(
                "bores-assumed",
                "The pipes at both gauges are taken to have one bore, so the head has no velocity "
                "term. If they differ, give {key:suction_bore} and {key:discharge_bore}.",
            )
        inlet, outlet = _left_out(sheet, "suction"), _left_out(sheet, "discharge")
    return inlet, (outlet**2 - inlet**2) / (2 * G), "(v_2^2 - v_1^2)/(2*g)"


def _left_out(sheet: Worksheet, side: str) -> Array:
    return sheet.shown(f"{side}_velocity", phrase("left out"), 0.0)
