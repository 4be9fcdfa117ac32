"""Flow from a meter, a thin-plate weir or a timed volume."""

import math

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import Range
from pumpwright.core.errors import Missing
from pumpwright.core.grouping import deviation
from pumpwright.core.message import keyword, phrase
from pumpwright.core.numerics import Array, G, Real, floats
from pumpwright.rig.worksheet import Worksheet

_SHEN, _CARTER = "Kindsvater and Shen", "Kindsvater and Carter"
_USBR = "USBR Water Measurement Manual"
_RECALLED = "ISO 1438, not confirmed"
_ZERO_DRIFT = 0.01  # ours: a meter may show this much of the largest flow below zero at shut-off
# Crest width over channel width; Ce = a + b h/p; what is added to the crest width [m].
_CONTRACTIONS = floats([
    (0.2, 0.5876, -0.00206, 0.0025), (0.4, 0.591, 0.0058, 0.0027), (0.6, 0.593, 0.018, 0.0036),
    (0.7, 0.594, 0.030, 0.0041), (0.8, 0.596, 0.045, 0.0042), (0.9, 0.598, 0.064, 0.0037),
    (1.0, 0.602, 0.075, -0.001),
])  # fmt: skip


def notch_constants(angle_deg: float) -> tuple[float, float]:
    """Discharge coefficient and head allowance [m] of a fully contracted V-notch."""
    coefficient = np.polyval([6.10393e-6, -8.74467e-4, 0.607165], angle_deg)
    allowance = np.polyval([-1.06215e-8, 3.29819e-6, -3.39555e-4, 0.0144903], angle_deg)
    return float(coefficient), float(allowance) * units.FOOT


def notch_flow(head: Real, angle_deg: float) -> Real:
    """Flow [m3/s] at `head` [m] above the vertex of a V-notch (Kindsvater and Shen)."""
    coefficient, allowance = notch_constants(angle_deg)
    spread = math.tan(math.radians(angle_deg) / 2)
    flow: Real = 8 / 15 * coefficient * math.sqrt(2 * G) * spread * (head + allowance) ** 2.5
    return flow


def weir_constants(width_ratio: float) -> list[float]:
    """a and b of Ce = a + b h/p, and the width allowance [m], of a rectangular weir."""
    ratios, *columns = _CONTRACTIONS.T
    return [float(np.interp(width_ratio, ratios, column)) for column in columns]


def weir_flow(head: Real, width: float, crest_height: float, width_ratio: float = 1.0) -> Real:
    """Flow [m3/s] at `head` [m] above a rectangular crest (Kindsvater and Carter)."""
    base, slope, allowance = weir_constants(width_ratio)
    coefficient = base + slope * head / crest_height
    flow: Real = 2 / 3 * math.sqrt(2 * G) * coefficient * (width + allowance) * (head + 1e-3) ** 1.5
    return flow


def measured_flow(sheet: Worksheet) -> Array:
    """Flow [m3/s] by the means that the rig describes, or else the first that the log offers."""
    if sheet.has("weir_head") and (sheet.rig.weir or not sheet.has("flow")):
        return _over_weir(sheet)
    if sheet.has("flow"):
        flow = sheet.read("flow")
        sheet.refuse(flow < -_zero_band(flow), "the flow is negative", "Check the reading.")
        if (flow < 0).any():
            sheet.calc.note("flow-zeroed", "A flow just below zero is taken as zero.")
        return np.maximum(flow, 0.0)
    if sheet.has("time"):
        return _timed(sheet)
    why = "no column gives the flow, a weir's head or a filling time"
    cure = phrase("Name the column, like {}.", keyword("columns", {"flow": "Q1"}))
    raise Missing(sheet.log.name, why, cure)


def _zero_band(flow: Array) -> float:
    """How far below zero a meter may read at shut-off: its drift, and its scatter there."""
    drift = _ZERO_DRIFT * float(np.nanmax(flow))
    shut = flow[abs(flow) <= 5 * drift]
    if shut.size < 5 or np.median(shut) < -drift:
        return drift
    return drift + 4 * deviation(shut - np.median(shut))


def _timed(sheet: Worksheet) -> Array:
    if sheet.has("mass"):
        amount, formula = sheet.read("mass") / sheet.values["density"], "m/(rho*t)"
    elif sheet.has("level_rise"):
        area = sheet.setting("tank_area", "A", "a flow from a rising level")
        amount, formula = sheet.read("level_rise") * area, "A*Delta_z/t"
    else:
        amount, formula = sheet.read("volume"), "V/t"
    time = sheet.read("time")
    sheet.refuse(
        (amount < 0) | ((amount > 0) & (time <= 0)),
        "a timed volume needs an amount and a time above zero",
        "For shut-off, log an amount of 0.",
    )
    shut = sheet.is_zero("mass") | sheet.is_zero("level_rise") | sheet.is_zero("volume")
    return sheet.result("flow", formula, np.where(shut, 0.0, amount / time))


def _over_weir(sheet: Worksheet) -> Array:
    shape = sheet.setting("weir", needed_for="a flow from a weir's head")
    head = sheet.read("weir_head")
    sheet.refuse(head < -0.005, "the weir's head is negative", "Measure it from the crest.")
    solve = _v_notch if shape == "v-notch" else _rectangular
    formula, flow, source = solve(sheet, np.maximum(head, 0.0))
    return sheet.result("flow", formula, np.where(sheet.is_zero("weir_head"), 0.0, flow), source)


def _check(sheet: Worksheet, valid: Range, values: Array | float) -> None:
    flowing = floats(values)[floats(values) > 0]
    for value in (flowing.min(), flowing.max()) if flowing.size else ():
        sheet.calc.check(valid, float(value), "The flow is less certain there.")


def _v_notch(sheet: Worksheet, head: Array) -> tuple[str, Array, str]:
    angle = sheet.setting("notch_angle_deg", "theta", "a V-notch")
    _check(sheet, Range("The notch angle", 25, 100, _SHEN, units.ANGLE), angle)
    _check(sheet, Range("The weir's head", 0.06, 0.38, _SHEN, units.DIMENSION), head)
    crest, channel = sheet.setting("crest_height"), sheet.setting("channel_width")
    if crest:
        _check(sheet, Range("The crest height", 0.45, math.inf, _SHEN, units.DIMENSION), crest)
        _check(sheet, Range("Weir head over crest height", 0, 0.4, _SHEN), np.nanmax(head) / crest)
    if channel:
        _check(sheet, Range("The channel width", 0.9, math.inf, _SHEN, units.DIMENSION), channel)
        widest = Range("Weir head over channel width", 0, 0.2, _USBR)
        _check(sheet, widest, np.nanmax(head) / channel)
    if not (crest and channel):
        sheet.calc.assume(
            "weir-assumed",
            "The V-notch is taken as fully contracted; {key:crest_height} and {key:channel_width} "
            "tell.",
        )
    coefficient, allowance = notch_constants(angle)
    how = phrase("from the angle")
    sheet.step("C_e", "Discharge coefficient", how, coefficient, units.NUMBER, _SHEN)
    sheet.step("k_h", "Head allowance", how, allowance, units.DIMENSION, _SHEN)
    return "8/15*C_e*sqrt(2*g)*tan(theta/2)*(h + k_h)^2.5", notch_flow(head, angle), _SHEN


def _rectangular(sheet: Worksheet, head: Array) -> tuple[str, Array, str]:
    width = sheet.setting("weir_width", "b", "a rectangular weir")
    crest = sheet.setting("crest_height", "p", "a rectangular weir")
    channel = sheet.setting("channel_width", "B")
    ratio = width / (channel or width)
    if channel is None:
        sheet.calc.assume(
            "weir-assumed",
            "The weir is taken to span its channel. If it is narrower, give {key:channel_width}.",
        )
    elif ratio < 1 - 1e-9:
        sheet.calc.doubt(
            "weir-unconfirmed",
            "The constants of a weir narrower than its channel have not all been confirmed from a "
            "source. Check the flow against ISO 1438.",
        )
        # A narrower gap neither contracts the nappe nor guides it.
        gap = Range("The gap beside the weir", 0.1, math.inf, _RECALLED, units.DIMENSION)
        _check(sheet, gap, (channel - width) / 2)
    _check(sheet, Range("The weir's head", 0.03, math.inf, _CARTER, units.DIMENSION), head)
    _check(sheet, Range("The weir's width", 0.15, math.inf, _CARTER, units.DIMENSION), width)
    _check(sheet, Range("The crest height", 0.1, math.inf, _CARTER, units.DIMENSION), crest)
    _check(sheet, Range("Weir head over crest height", 0, 2, _CARTER), np.nanmax(head) / crest)
    base, slope, allowance = weir_constants(ratio)
    formula = f"{base:.5g} {'-' if slope < 0 else '+'} {abs(slope):.4g}*h/p"
    coefficient = base + slope * head / crest
    sheet.step("C_e", "Discharge coefficient", formula, coefficient, units.NUMBER, _CARTER)
    sheet.step("k_b", "Width allowance", phrase("from b/B"), allowance, units.DIMENSION, _CARTER)
    flow = weir_flow(head, width, crest, ratio)
    return "2/3*C_e*sqrt(2*g)*(b + k_b)*(h + 0.001)^1.5", flow, _CARTER
