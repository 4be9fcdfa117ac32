"""The curve of a displacement pump behind its relief valve."""

import math
from typing import Any

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import OURS, Calculation, Range
from pumpwright.core.message import keyword, phrase
from pumpwright.core.numerics import Array, G, find_root
from pumpwright.core.schema import key_of
from pumpwright.hydraulics.curve import PumpCurve
from pumpwright.hydraulics.liquid import Liquid
from pumpwright.pumps.displacement import formulas
from pumpwright.pumps.displacement.formulas import FILLING_HEAD, RELIEF_MARGIN, THICK, Machine
from pumpwright.pumps.displacement.mechanism import Mechanism
from pumpwright.pumps.displacement.ratings import Rating
from pumpwright.pumps.family import Pump

PAST_LIMIT = "Take another type of pump."
_VOLUMETRIC_EFFICIENCY = Range(
    "The volumetric efficiency at the working pressure", 0.5, math.inf, OURS, units.FRACTION
)
_ACCUMULATION = 1.1  # ours: pressure at full bypass over set pressure
_DROOP = 1e-5  # a curve's flows must differ, even where a stated efficiency makes them equal
_BESIDE = 1e-3  # a point on either side of the knee keeps the spline from rounding it


def predict(
    family: Mechanism[Any, Any], pump: Pump[Any], liquid: Liquid, calc: Calculation
) -> PumpCurve:
    geometry, rating, control = pump.geometry, family.rating(pump.geometry), family.options.control
    machine = geometry.machine(pump.shaft_rpm, liquid)
    filling = formulas.filling_speed(rating.pace, machine.displacement, liquid)
    _check_limits(rating, machine, geometry.relief_pressure / RELIEF_MARGIN, filling, calc)
    family.check_shape(geometry, calc)
    if (geometry.control_at(1.0) or 0.0) < 0:
        calc.note(
            "flow-reversed",
            "With a negative {}, inlet and outlet change places.",
            keyword(key_of(control)),
        )
    calc.section("Filling")
    calc.step(
        "n_f", "Greatest speed at which the chambers fill", phrase("from size and viscosity"),
        filling, units.SPEED, OURS,
    )  # fmt: skip
    npsh = calc.step(
        "NPSH_r", "Required NPSH", f"{rating.least_npsh:g} + {FILLING_HEAD:g}*(n/n_f)^2",
        formulas.npsh_required(rating.least_npsh, pump.shaft_rpm, filling), units.HEIGHT, OURS,
    )  # fmt: skip
    factor = family.acceleration_factor(geometry)
    return _curve(machine, geometry.relief_pressure, npsh, factor, calc)


def pressure_at(machine: Machine, flow: float, highest: float) -> float | None:
    """Where slip has brought the delivery down to `flow`; None if not below `highest` [Pa]."""
    # Slip goes with the root of a low pressure, so the root is the smoother unknown.
    root = find_root(lambda share: machine.flow(highest * share**2) - flow, 0.0, 1.0)
    return None if root is None else highest * root**2


def _curve(
    machine: Machine, relief: float, npsh: float, factor: float | None, calc: Calculation
) -> PumpCurve:
    """From full bypass along the relief line to the knee, and down the working line to no head."""
    bypass = _ACCUMULATION * relief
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
        acceleration_factor=factor,
    )


def _check_limits(
    rating: Rating, machine: Machine, pressure: float, filling: float, calc: Calculation
) -> None:
    liquid, flow = machine.liquid, max(machine.flow(pressure), 0.0)
    for limit, value in zip(rating.limits, (pressure, flow, machine.power(pressure)), strict=False):
        calc.check(limit, value, PAST_LIMIT)
    fastest = min(rating.top_rpm * formulas.slowing(liquid), filling)
    speeds = Range("The speed", 0, fastest, f"for this size and viscosity; {OURS}", units.SPEED)
    calc.check(speeds, machine.speed_rpm, "The chambers may not fill.")
    calc.check(
        Range("The viscosity", rating.least_viscosity, math.inf, OURS, units.KINEMATIC_VISCOSITY),
        liquid.kinematic_viscosity,
        "So thin a liquid slips badly and does not lubricate this type of pump.",
    )
    sizes = Range("The displacement", rating.least_displacement, math.inf, OURS, units.DISPLACEMENT)
    calc.check(sizes, machine.displacement, "Clearances do not shrink with so small a pump.")
    advice = "The flow then depends on clearances that are not known."
    calc.check(_VOLUMETRIC_EFFICIENCY, flow / machine.swept_flow, advice)
    if liquid.kinematic_viscosity > THICK * (1 + 1e-9):
        calc.doubt(
            "thick-liquid",
            "Above {:kinematic_viscosity}, friction and slip rest on our own estimate of how "
            "shear thins the film. Confirm the power, also for a cold start.",
            THICK,
        )
