"""The curve of a displacement pump behind its relief valve."""

import numpy as np

from pumpwright.core.calculation import Calculation
from pumpwright.core.numerics import Array, G, find_root
from pumpwright.hydraulics.curve import PumpCurve
from pumpwright.pumps.displacement.losses import Machine

RELIEF_MARGIN = 1.1  # ours: set pressure over working pressure
LEAST_MARGIN = 0.5e5  # [Pa] ours
ACCUMULATION = 1.1  # ours: pressure at full bypass over set pressure
_DROOP = 1e-5  # a curve's flows must differ, even where a stated efficiency makes them equal
_BESIDE = 1e-3  # a point on either side of the knee keeps the spline from rounding it


def relief_setting(working_pressure: float) -> float:
    """[Pa]"""
    return max(RELIEF_MARGIN * working_pressure, working_pressure + LEAST_MARGIN)


def rated_pressure(duty: float, relief: float | None) -> float:
    """[Pa] that a pump is built for: the `duty`'s, or more if a stated `relief` setting asks it."""
    return max(min(duty, relief), relief / RELIEF_MARGIN) if relief else duty


def pressure_at(machine: Machine, flow: float, highest: float) -> float | None:
    """Where slip has brought the delivery down to `flow`; None if not below `highest` [Pa]."""
    # Slip goes with the root of a low pressure, so the root is the smoother unknown.
    root = find_root(lambda share: machine.flow(highest * share**2) - flow, 0.0, 1.0)
    return None if root is None else highest * root**2


def pump_curve(
    machine: Machine,
    relief: float,
    npsh: float,
    acceleration_factor: float | None,
    calc: Calculation,
) -> PumpCurve:
    """From full bypass along the relief line to the knee, and down the working line to no head."""
    bypass = ACCUMULATION * relief
    stall = pressure_at(machine, 0.0, bypass)
    top = stall or relief
    # Closer towards no head, where turbulent slip and the efficiency change fastest.
    pressure: Array = top * np.append([1.0, 1 - _BESIDE], np.linspace(1, 0, 25)[1:] ** 2)
    flow = machine.flow(pressure) * (1 - _DROOP * pressure / top)
    knee = None
    if stall:
        flow[0] = 0.0
        calc.warn(
            "relief-not-reached",
            "Slip takes the whole delivery at {:pressure}, so the curve ends there and not at the "
            "relief valve.",
            stall,
        )
    else:
        knee = float(flow[0])
        opening = np.append(np.linspace(1, 0, 5)[:-1], _BESIDE)
        spilling = relief + opening * (bypass - relief)
        passed = machine.flow(spilling) - opening * machine.flow(bypass)
        pressure = np.append(spilling, pressure)
        flow = np.append(passed * (1 - _DROOP), flow)
        flow[0] = 0.0
    return PumpCurve(
        flow=flow,
        head=pressure / (machine.liquid.density * G),
        shaft_power=machine.power(pressure),
        npsh_required=np.full(flow.size, npsh),
        speed_rpm=machine.speed_rpm,
        liquid=machine.liquid,
        principle="displacement",
        min_flow=knee,
        max_flow=float(flow[-1]),
        acceleration_factor=acceleration_factor,
    )
