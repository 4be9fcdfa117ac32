"""How far the discharge gauge stands above the suction gauge, or above an open water level."""

from typing import NamedTuple

import numpy as np

from pumpwright.core import units
from pumpwright.core.errors import Ambiguous, Conflict, Missing
from pumpwright.core.message import keyword, phrase, say
from pumpwright.core.numerics import Array, G
from pumpwright.core.spelling import unit_size
from pumpwright.rig.velocity import knows_velocity
from pumpwright.rig.worksheet import Worksheet


class Level(NamedTuple):
    """The water's `height` [m] above the pump; or above the wellhead, if it `is_depth`."""

    height: Array
    is_depth: bool


def open_level(sheet: Worksheet, flow: Array) -> Level | None:
    """The level that the pump draws from, if that serves in place of a suction gauge."""
    if not sheet.has("discharge_pressure"):
        return None
    if sheet.has("suction_pressure"):
        return _lift(sheet) if _is_lift(sheet) else None
    if "pumping_level" in sheet.log.columns:
        return _depth(sheet, abs(sheet.read("pumping_level")), "-h_p")
    if sheet.has("drawdown", "static_level"):
        depth = abs(sheet.read("static_level")) + abs(sheet.read("drawdown"))
        return _depth(sheet, depth, "-(h_0 + h_d)")
    if sheet.has("suction_level"):
        return Level(sheet.read("suction_level"), is_depth=False)
    if sheet.has("pumping_level"):
        return _depth(sheet, abs(sheet.read("pumping_level")), "-h_p")
    if sheet.has("differential_pressure") or sheet.has("head"):
        return None
    if sheet.has("water_level"):
        return _depth(sheet, _as_depth(sheet, flow), "-h_w")
    if sheet.has("drawdown"):
        why = "the log has the drawdown, but not the depth that it counts from"
        cure = phrase('Give the depth of the water at rest, like "{:length}".', 20.0)
        raise Missing("static_level", why, cure)
    return None


def _is_lift(sheet: Worksheet) -> bool:
    """A "suction lift" in metres is a gauge's reading, unless the rig is described without one."""
    log = sheet.log
    in_metres = unit_size(log.unit("suction_pressure") or "", units.LENGTH)
    if not in_metres or log.references.get("suction_pressure") != "vacuum":
        return False
    has_gauge = knows_velocity(sheet, "suction") or sheet.has("suction_gauge_height")
    is_described = knows_velocity(sheet, "discharge") or sheet.has("discharge_gauge_height")
    return is_described and not (has_gauge or sheet.rig.suction_reference)


def _lift(sheet: Worksheet) -> Level:
    sheet.calc.assume(
        "suction-lift-assumed",
        "The suction lift is taken as the pump's height above the water, so the head lacks the "
        "suction pipe's loss. If it is a gauge's reading, give {key:suction_bore}.",
    )
    lift = sheet.read("suction_pressure") / (sheet.values["density"] * G)
    if not (lift > 0).any():  # logged as a height, which is below zero
        lift = -lift
    return Level(sheet.result("suction_level", phrase("from the suction lift"), -lift), False)


def _as_depth(sheet: Worksheet, flow: Array) -> Array:
    """Water sinks as more is drawn, so a level that grows with the flow is a depth."""
    level = sheet.read("water_level")
    given = np.isfinite(level + flow)
    sizes, flows = abs(level[given]), flow[given]
    is_drawn_down = sizes.size > 2 and np.ptp(sizes) > 0.02 * sizes.max() and np.ptp(flows) > 0
    if not (is_drawn_down and np.corrcoef(flows, sizes)[0, 1] > 0.8):
        why = "its water level may be a height above the pump or a depth below the wellhead"
        keys = (keyword("columns", {n: "HEADING"}) for n in ("suction_level", "pumping_level"))
        raise Ambiguous(sheet.log.name, why, phrase("Give {} for the one, or {}.", *keys))
    sheet.calc.assume(
        "level-assumed",
        "The water level grows with the flow, so it is taken as a depth below the wellhead.",
    )
    return abs(level)


def _depth(sheet: Worksheet, depth: Array, formula: str) -> Level:
    sheet.calc.assume(
        "riser-loss-left-out",
        "The head is that at the wellhead: it lacks the loss in the rising main.",
    )
    return Level(sheet.shown("suction_level", formula, -depth), is_depth=True)


def gauge_rise(sheet: Worksheet, suction_height: Array, level: Level | None) -> Array:
    """[m] from the suction gauge, or from the open `level`, up to the discharge gauge."""
    if sheet.has("gauge_rise") and level is None:
        return sheet.read("gauge_rise")
    if sheet.has("discharge_gauge_height"):
        if level is None and not sheet.has("suction_gauge_height"):
            sheet.setting("suction_gauge_height", needed_for=keyword("discharge_gauge_height"))
        height = sheet.read("discharge_gauge_height")
        return sheet.result("gauge_rise", "z_2 - z_1", height - suction_height)
    if sheet.has("gauge_rise"):
        if np.nan_to_num(suction_height).any():
            why = "it counts from a suction gauge, and this rig has the water's level instead"
            zero = keyword("suction_level", say(0.0, units.LENGTH))
            cure = phrase("Give {key:discharge_gauge_height}; or {} if it counts from there.", zero)
            raise Conflict("gauge_rise", why, cure)
        return sheet.read("gauge_rise")
    if "suction_level" in sheet.used_settings:
        sheet.setting("discharge_gauge_height", needed_for="a head from the sump's level")
    if level is None:
        sheet.calc.assume(
            "gauge-rise-assumed",
            "Both gauges are taken to be at one height. If they are not, give {key:gauge_rise}.",
        )
        return sheet.read("gauge_rise", 0.0)
    sheet.calc.assume(
        "gauge-rise-assumed",
        "The discharge gauge is taken to be at the height that the water's level counts from. If "
        "it is not, give {key:discharge_gauge_height}.",
    )
    return sheet.result("gauge_rise", "-z_1", -suction_height)
