"""A displacement pump's readings, each at its own speed, taken to one speed.

The laws are those of hydraulics/displacement.py. Flow over speed, and power over its square, are
straight lines in head over speed, so readings at any speeds serve to find where those start.
"""

import numpy as np

from pumpwright.core import units
from pumpwright.core.grouping import clustered, medians
from pumpwright.core.message import phrase
from pumpwright.core.numerics import Array
from pumpwright.hydraulics.displacement import idle_power, knee, swept_flow
from pumpwright.rig.worksheet import Worksheet

_LAW = "Slip and torque at one pressure"
_APART = 0.04  # ours: loads closer than this share are one, lest scatter pass for slip


def displaced(
    sheet: Worksheet, speed: Array, ratio: Array, flow: Array, head: Array, power: Array
) -> tuple[Array, Array]:
    """The flow at `ratio` times the `speed`, and the factor on the shaft `power`."""
    load, per_turn = head / speed, flow / speed
    swept, idle, working = flow, np.zeros(flow.size), np.ones(flow.size)
    loads, turns = _settings(load, per_turn)
    if loads.size > 1:
        # An open relief valve holds the head, so its readings share the highest load.
        order = np.argsort(-loads)
        shut = order[knee(turns[order], loads[order], None) :]
        swept = speed * swept_flow(turns[shut], loads[shut])
        spills = (load > (1 - _APART) * loads[shut].max()) & (per_turn < 0.9 * turns[shut].min())
        working = np.where(spills, per_turn / (turns[shut].min() or 1.0), 1.0)
        loads, powers = _settings(load, power / speed**2)
        idle = speed**2 * (idle_power(powers, loads) or 0.0)
    elif np.nanmax(abs(ratio - 1)) > 0.01:
        sheet.calc.warn(
            "slip-unknown",
            "Readings at one pressure do not show the slip, so the flow goes with the speed.",
        )
    how = phrase("at no pressure")
    swept = sheet.step("Q_0", "Flow without slip", how, working * swept, units.FLOW)
    reduced = flow + (ratio - 1) * swept
    sheet.step("Q_r", "Reduced flow", "Q + (s - 1)*Q_0", reduced, units.FLOW, _LAW)
    if np.isfinite(power).any():
        sheet.step("P_0", "Idling power", how, idle, units.POWER)
    gone = reduced < -1e-9 * swept
    if gone.sum() < np.isfinite(reduced).sum():
        sheet.leave_out(gone, "at the reduced speed the slip would take the whole flow")
    else:
        cure = phrase("Check {key:to_speed}.")
        sheet.refuse(gone, "at the reduced speed the slip takes the whole flow", cure)
    return np.maximum(reduced, 0.0), ratio * (1 + (ratio - 1) * np.nan_to_num(idle / power))


def _settings(load: Array, values: Array) -> tuple[Array, Array]:
    given = np.isfinite(load + values)
    load, values = load[given], values[given]
    if not load.size:
        return load, values
    labels = clustered(load, _APART * abs(load).max())
    return medians(load, labels), medians(values, labels)
