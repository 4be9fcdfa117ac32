"""Total head and available NPSH from gauge readings."""

import numpy as np

from pumpwright.core import units
from pumpwright.core.errors import Ambiguous, InputError, Missing
from pumpwright.core.message import keyword, phrase
from pumpwright.core.numerics import ATMOSPHERE, Array, G
from pumpwright.hydraulics.suction import npsh_available
from pumpwright.rig.heights import gauge_rise, open_level
from pumpwright.rig.log import READINGS, Log
from pumpwright.rig.setup import Rig
from pumpwright.rig.velocity import knows_velocity, velocity, velocity_head
from pumpwright.rig.worksheet import Worksheet

_SIDES = {"suction": "1", "discharge": "2"}


def reference_of(log: Log, rig: Rig, side: str) -> str | None:
    """What a side's readings are measured from, if the rig, the log or their sign tells."""
    name = f"{side}_pressure"
    reference: str | None = getattr(rig, f"{side}_reference") or log.references.get(name)
    if reference is None and (log.columns[name] < 0).any():
        return "gauge"
    # A vacuum gauge whose dial counts down from zero shows gauge pressure.
    return "gauge" if reference == "vacuum" and not (log.columns[name] > 0).any() else reference


def unstated_reference(side: str, matters: str) -> InputError:
    why = f"the log does not say whether the {side} pressure is gauge or absolute, and {matters}"
    return Ambiguous(f"{side}_reference", why, "Give gauge, absolute or vacuum.")


def measured_head(sheet: Worksheet, flow: Array, vapour_pressure: Array) -> tuple[Array, Array]:
    """Total head and available NPSH [m]; the latter is NaN where the log cannot tell."""
    weight = sheet.values["density"] * G
    suction, height, level = None, sheet.full(0.0), open_level(sheet, flow)
    if level is not None:
        height = level.height
        suction = sheet.step("p_1", "Gauge pressure on the sump", "0", 0.0, units.PRESSURE)
    elif sheet.has("suction_pressure"):
        suction = _gauge_pressure(sheet, "suction")
        if sheet.has("suction_gauge_height"):
            height = sheet.read("suction_gauge_height")
    if suction is not None and sheet.has("discharge_pressure"):
        static = (_gauge_pressure(sheet, "discharge") - suction) / weight
        static += gauge_rise(sheet, height, level)
        formula = "(p_2 - p_1)/(rho*g) + z"
    elif sheet.has("differential_pressure"):
        # Both lines of a differential gauge are full of liquid, so its reading includes the rise.
        static, formula = sheet.read("differential_pressure") / weight, "Delta_p/(rho*g)"
    elif sheet.has("head"):
        static, formula = None, ""
    else:
        why = (
            "the head needs a suction and a discharge pressure, their difference, or a head column"
        )
        cure = phrase(
            "Name the column, like {}. For a pump that stands in an open sump, give "
            "{key:suction_level}; for one in a well, {}.",
            keyword("columns", {"suction_pressure": "PT1"}),
            keyword("columns", {"pumping_level": "HEADING"}),
        )
        raise Missing(sheet.log.name, why, cure)
    if static is None:
        head = sheet.read("head")
        inlet = sheet.full(0.0)
        if suction is not None and level is None and knows_velocity(sheet, "suction"):
            inlet = velocity(sheet, flow, "suction")
    else:
        inlet, gained, term = velocity_head(sheet, flow, from_rest=level is not None)
        head = sheet.result("head", f"{formula} + {term}", static + gained, "ISO 9906")
    if sheet.has("npsh_available"):
        return head, sheet.read("npsh_available")
    if suction is None or (level is not None and level.is_depth):  # nothing tells how deep it hangs
        return head, sheet.full(np.nan)
    return head, _npsh(sheet, suction, height + inlet**2 / (2 * G), vapour_pressure)


def _gauge_pressure(sheet: Worksheet, side: str) -> Array:
    name = f"{side}_pressure"
    reading, symbol = sheet.read(name), READINGS[name].symbol
    stated = sheet.setting(f"{side}_reference") or sheet.log.references.get(name)
    reference = reference_of(sheet.log, sheet.rig, side) or _assumed_gauge(sheet, side)
    ambient = sheet.read("ambient_pressure", ATMOSPHERE)
    pressure, formula = {
        "gauge": (reading, symbol),
        "vacuum": (-reading, f"-{symbol}"),
        "absolute": (reading - ambient, f"{symbol} - p_amb"),
    }[reference]
    sheet.refuse(
        pressure < -ambient,
        f"read as {reference}, the {side} pressure is below a perfect vacuum",
        phrase("Check its unit, and {}.", keyword(f"{side}_reference")),
    )
    if reference == "absolute" and _other_reference(sheet, side) != "absolute":
        assume_ambient(sheet)
    if stated == "vacuum" and (sheet.log.columns[name] < 0).any():
        _note_vacuum_sign(sheet, side, reference, pressure)
    label = f"Gauge pressure, {side}"
    return sheet.step(f"p_{_SIDES[side]}", label, formula, pressure, units.PRESSURE)


def _note_vacuum_sign(sheet: Worksheet, side: str, reference: str, pressure: Array) -> None:
    """A vacuum below zero is a pressure above the atmosphere to some, and below it to others."""
    is_odd = side == "suction" and _rises(pressure, sheet.values["flow"])
    sheet.calc.notice(
        "warning" if is_odd else "assumed",
        "vacuum-sign-assumed",
        "A {} vacuum below zero is taken as a pressure {} the atmosphere{}. If that is wrong, log "
        'it as gauge pressure, under "{} pressure".',
        side,
        "above" if reference == "vacuum" else "below",
        ", though that makes it rise with the flow" * is_odd,
        side.capitalize(),
    )


def _rises(reading: Array, flow: Array) -> bool:
    by_flow = reading[np.argsort(flow)]
    steps = np.diff(by_flow[np.isfinite(by_flow)])
    return bool((steps > 0).sum() > 3 * (steps < 0).sum())


def _other_reference(sheet: Worksheet, side: str) -> str | None:
    other = "discharge" if side == "suction" else "suction"
    return reference_of(sheet.log, sheet.rig, other) if sheet.has(f"{other}_pressure") else "gauge"


def _assumed_gauge(sheet: Worksheet, side: str) -> str:
    if _other_reference(sheet, side) == "absolute":
        raise unstated_reference(side, "the other gauge reads absolute")
    reading = sheet.log.columns[f"{side}_pressure"]
    if side == "suction" and may_be_vacuum(sheet):
        error = 2 * float(np.nanmax(reading / sheet.values["density"])) / G
        sheet.calc.warn(
            "suction-reference-assumed",
            "The suction readings are taken as gauge pressure, though the log does not say so and "
            "they look like a vacuum gauge's. If they are, the head is up to {:head} more: give "
            "{key:suction_reference}.",
            error,
        )
    elif side == "suction" and abs(np.nanmax(reading) / ATMOSPHERE - 1) < 0.15:
        error = ATMOSPHERE / float(np.nanmean(sheet.values["density"])) / G
        sheet.calc.warn(
            "suction-reference-assumed",
            "The suction readings are taken as gauge pressure, though the log does not say so and "
            "they lie near one atmosphere. If they alone are absolute, the head is {:head} more: "
            "give {key:suction_reference}.",
            error,
        )
    else:
        sheet.calc.assume(
            "gauge-pressure-assumed",
            "Pressures that the log marks neither gauge nor absolute are taken as gauge.",
        )
    return "gauge"


def may_be_vacuum(sheet: Worksheet) -> bool:
    """Whether unmarked suction readings have a unit of their own, or rise with the flow."""
    log = sheet.log
    if "suction_pressure" not in sheet.used_columns or reference_of(log, sheet.rig, "suction"):
        return False
    reading = log.columns["suction_pressure"]
    rises = _rises(reading, sheet.values["flow"])
    own_unit = log.unit("suction_pressure") != log.unit("discharge_pressure")
    return bool(0 < np.nanmax(reading) < ATMOSPHERE and (own_unit or rises))


def assume_ambient(sheet: Worksheet) -> None:
    if not sheet.has("ambient_pressure"):
        sheet.calc.assume(
            "ambient-pressure-assumed",
            "The barometer is taken to read {:vapour_pressure.4}, as at sea level. Give "
            "{key:ambient_pressure}.",
            ATMOSPHERE,
        )


def _npsh(sheet: Worksheet, pressure: Array, energy: Array, vapour_pressure: Array) -> Array:
    """`energy` is the height and the velocity head at the suction gauge [m]."""
    if np.isnan(vapour_pressure).all():
        return vapour_pressure
    how = phrase("of the liquid")
    sheet.step("p_v", "Vapour pressure", how, vapour_pressure, units.VAPOUR_PRESSURE)
    absolute = pressure + sheet.read("ambient_pressure", ATMOSPHERE)
    npsh = npsh_available(absolute, vapour_pressure, sheet.values["density"], energy)
    height = " + z_1" if any(step.symbol == "z_1" for step in sheet.calc.steps) else ""
    formula = f"(p_1 + p_amb - p_v)/(rho*g) + v_1^2/(2*g){height}"
    return sheet.result("npsh_available", formula, npsh, "ISO 9906")
