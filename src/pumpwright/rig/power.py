"""Shaft power from torque, from a wattmeter, or from volts and amperes."""

import math
import re

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import Range
from pumpwright.core.message import keyword, phrase
from pumpwright.core.numerics import Array, angular_speed, floats
from pumpwright.core.reading import Reading
from pumpwright.rig.worksheet import Worksheet


def measured_power(sheet: Worksheet) -> tuple[Array, Array]:
    """Shaft power and electrical power [W], each NaN if the log cannot tell."""
    electrical = _electrical(sheet)
    # A torque needs the speed; the log's own shaft power serves if that is missing.
    turning = sheet.has("speed") or not sheet.has("shaft_power")
    if turning and (sheet.has("torque") or sheet.has("force")):
        power = _torque(sheet) * angular_speed(sheet.read("speed"))
        shaft = sheet.result("shaft_power", "pi*n*M/30", power)
    elif sheet.has("shaft_power"):
        shaft = sheet.read("shaft_power")
    elif electrical is not None and sheet.has("motor_efficiency"):
        power = electrical * _motor_efficiency(sheet, electrical)
        shaft = sheet.result("shaft_power", "eta_mot*P_el", power)
    else:
        shaft = sheet.full(np.nan)
        if electrical is not None:
            sheet.calc.warn(
                "motor-efficiency-unknown",
                "The log has only electrical power, so the efficiency is the overall one of pump "
                "and motor. Give {key:motor_efficiency} for the pump's own.",
            )
        elif unread := [one.heading for one in sheet.log.read_as if _may_be_power(one)]:
            sheet.calc.warn(
                "power-unread",
                "No power is read. If {!r} is one, name it with {} or {}.",
                unread[0],
                *(keyword("columns", {n: "HEADING"}) for n in ("shaft_power", "electrical_power")),
            )
    electrical = sheet.full(np.nan) if electrical is None else electrical
    sheet.refuse(
        (shaft <= 0) | (electrical <= 0),
        "the power is not above zero",
        "Check the reading, or leave its cell empty.",
    )
    if (shaft > electrical).any():
        sheet.calc.warn(
            "power-inconsistent",
            "In {} the shaft takes more power than the motor draws. One of the two readings is "
            "wrong.",
            sheet.log.row(int(np.argmax(shaft > electrical))),
        )
    return shaft, electrical


def _may_be_power(column: Reading) -> bool:
    return column.name is None and bool(re.search(r"(?i)[\W_](?:k?W|hp|CV)\W*$", column.heading))


def _torque(sheet: Worksheet) -> Array:
    if sheet.has("torque"):
        return sheet.read("torque")
    arm = sheet.setting("torque_arm", "l", "a torque from a force")
    return sheet.result("torque", "F*l", sheet.read("force") * arm)


def _electrical(sheet: Worksheet) -> Array | None:
    """A wattmeter is preferred, unless the rig is described for volts and amperes."""
    rig = sheet.rig
    described = sheet.has("current") and bool(rig.voltage or rig.power_factor)
    if sheet.has("electrical_power") and not (described and sheet.has("voltage", "power_factor")):
        return sheet.read("electrical_power")
    if not sheet.has("current"):
        return None
    if not (described or sheet.has("voltage", "power_factor")):
        if not any(map(sheet.has, ("torque", "force", "shaft_power"))):
            sheet.calc.warn(
                "supply-unknown",
                "The current gives no power without {key:voltage} and {key:power_factor}.",
            )
        return None
    phases = sheet.setting("phases")
    if phases is None:
        sheet.calc.assume(
            "phases-assumed",
            "The supply is taken as three-phase, with line voltage and current. Give {key:phases}.",
        )
    power = sheet.read("voltage") * sheet.read("current") * sheet.read("power_factor")
    if phases == 1:
        return sheet.result("electrical_power", "U*I*PF", power)
    return sheet.result("electrical_power", "sqrt(3)*U*I*PF", math.sqrt(3) * power)


def _motor_efficiency(sheet: Worksheet, electrical: Array) -> Array:
    if "motor_efficiency" in sheet.log.columns:
        return sheet.read("motor_efficiency")
    if not sheet.rig.motor_load:
        sheet.calc.assume(
            "motor-efficiency-constant",
            "The motor's efficiency is taken to be the same at every load. It falls at part load, "
            "where the pump is then better than shown; {key:motor_load} takes its curve.",
        )
        return sheet.read("motor_efficiency")
    efficiency = floats(sheet.setting("motor_efficiency"))
    drawn = floats(sheet.setting("motor_load")) / efficiency
    valid = Range("The electrical power", drawn[0], drawn[-1], "the motor's curve", units.POWER)
    for power in (np.nanmin(electrical), np.nanmax(electrical)):
        sheet.calc.check(valid, float(power), "The nearest efficiency is used.")
    at_load = np.interp(electrical, drawn, efficiency)
    return sheet.result("motor_efficiency", phrase("from the motor's curve"), at_load, "input")
