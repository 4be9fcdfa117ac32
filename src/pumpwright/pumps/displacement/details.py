"""What a displacement pump does at its duty point: losses, pulsation and flow control."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import OURS, Calculation
from pumpwright.core.message import phrase
from pumpwright.core.numerics import ATMOSPHERE, Array, G, angular_speed
from pumpwright.core.result import internal
from pumpwright.core.schema import Spec, quantity, specs
from pumpwright.hydraulics.curve import Point, PumpCurve
from pumpwright.hydraulics.suction import ACCELERATION_LENGTH, acceleration_head
from pumpwright.pumps.displacement import formulas
from pumpwright.pumps.displacement.formulas import FILM_EXPONENT, GAP_AREA, THICK, Machine
from pumpwright.pumps.displacement.geometry import Geometry
from pumpwright.pumps.displacement.mechanism import Mechanism
from pumpwright.pumps.family import Details, Pump, Request

_WILSON = "Wilson's model, with Schlösser's terms"
_INSTITUTE = "Hydraulic Institute"
_PRECHARGE = 0.7  # of the absolute working pressure; ours
_AIR_DISSOLVES = 10e5  # [Pa] above it a plain vessel soon loses its air; ours
_SHARES = (1.0, 0.75, 0.5, 0.25)


@dataclass(frozen=True, kw_only=True)
class ControlPoint:
    """A part of the duty's flow at the duty's head, by speed or by the pump's own setting."""

    flow: float
    speed_rpm: float
    power_by_speed: float
    setting: float | None
    power_by_setting: float | None


@dataclass(frozen=True, kw_only=True)
class Delivery:
    """Over one revolution, without a damper."""

    shaft_angle_deg: Array
    flow: Array


@dataclass(frozen=True, kw_only=True)
class DisplacementDetails(Details):
    """The cushion is None where the ripple needs none."""

    pressure: float = quantity(units.PRESSURE, "Pressure rise")
    torque: float = quantity(units.TORQUE, "Torque")
    volumetric_efficiency: float = quantity(units.FRACTION, "Volumetric efficiency")
    mechanical_efficiency: float = quantity(units.FRACTION, "Mechanical efficiency")
    flow_ripple: float = quantity(units.FRACTION, "Flow ripple, peak to peak")
    acceleration_head: float | None = quantity(units.HEIGHT, "Acceleration head")
    damper_volume: float | None = quantity(units.DISPLACEMENT, "Precharged damper")
    precharge_pressure: float | None = quantity(units.ABSOLUTE_PRESSURE, "Its precharge")
    air_vessel_volume: float | None = quantity(units.DISPLACEMENT, "Or a plain air vessel")
    gas_volume: float | None = quantity(units.DISPLACEMENT, "Gas at the working pressure")
    delivery: Delivery
    controlled_by: str | None
    flow_control: tuple[ControlPoint, ...]
    control_spec: Spec | None = internal()


def details(
    family: Mechanism[Any, Any],
    request: Request[Any],
    pump: Pump[Any],
    curve: PumpCurve,
    point: Point,
    calc: Calculation,
) -> DisplacementDetails | None:
    """None for a point beyond the curve."""
    if point.head is None:
        return None
    geometry = pump.geometry
    machine = geometry.machine(pump.shaft_rpm, request.liquid)
    calc.doubt(
        "npsh-estimated",
        "The required NPSH is our own rough estimate from speed, size and viscosity. Ports and "
        "valves decide it: take the maker's figure.",
    )
    calc.section("Slip and torque at the duty point")
    pressure = max(request.liquid.density * G * point.head, 0.0)
    calc.step(
        "dp", "Pressure rise", phrase("from the head of the duty point"), pressure, units.PRESSURE
    )
    stated = bool(geometry.volumetric_efficiency)
    flow = max(_record_flow(machine, pressure, stated, calc), 0.0)
    torque = _record_torque(machine, pressure, stated, calc)
    if pressure > geometry.relief_pressure * (1 + 1e-6):
        calc.warn(
            "relief-open",
            "The relief valve is open here and spills {:flow}, which heats the liquid.",
            flow - point.flow,
        )
    angle, relative = family.delivery(geometry)
    control = None if geometry.control_at(1.0) is None else family.options.control
    parts = [share * flow for share in _SHARES if flow]
    return DisplacementDetails(
        pressure=pressure,
        torque=torque,
        volumetric_efficiency=flow / machine.swept_flow,
        mechanical_efficiency=pressure * geometry.displacement / (2 * math.pi * torque or math.inf),
        **_pulsation(relative, machine, pressure, request.options.pressure_ripple, calc),
        acceleration_head=_surge(curve.acceleration_factor, request, pump, flow, calc),
        delivery=Delivery(shaft_angle_deg=np.degrees(angle), flow=flow * relative),
        controlled_by=control,
        flow_control=tuple(_control_point(geometry, machine, pressure, part) for part in parts),
        control_spec=specs(family.options)[control] if control else None,
    )


def _record_flow(machine: Machine, pressure: float, stated: bool, calc: Calculation) -> float:
    full = "V/(2*pi)"
    if machine.setting != 1:
        calc.step("x", "Setting", phrase("share of the greatest displacement"), machine.setting)
        full = "V/(2*pi*x)"
    calc.step("V_1", "Displacement per radian", full, machine.per_radian, units.DISPLACEMENT)
    film = calc.step(
        "mu", "Viscosity in the clearances", f"rho*nu*min(1, {THICK}/nu)^{FILM_EXPONENT}",
        formulas.film_viscosity(machine.liquid), units.VISCOSITY, OURS,
    )  # fmt: skip
    calc.step("Q_th", "Swept flow", "V*n/60", machine.swept_flow, units.FLOW)
    if stated:
        return calc.step("Q_p", "Delivery", "eta_v*Q_th", machine.flow(pressure), units.FLOW)
    dp, drop = "dp" if machine.seals == 1 else "dp/z", pressure / machine.seals
    slip, losses = f"C_st*V_1^(2/3)*sqrt(2*{dp}/rho)", machine.losses
    if losses.laminar_slip and pressure:
        radian, jet = machine.per_radian, math.sqrt(2 * drop / machine.liquid.density)
        calc.step(
            "Q_l", "Laminar slip", f"C_s*V_1*{dp}/mu", losses.laminar_slip * radian * drop / film,
            units.FLOW, _WILSON,
        )  # fmt: skip
        calc.step(
            "Q_o", "Most that the gaps pass", f"{GAP_AREA:g}*(C_s*V_1^2)^(1/3)*sqrt(2*{dp}/rho)",
            GAP_AREA * math.cbrt(losses.laminar_slip * radian**2) * jet, units.FLOW, OURS,
        )  # fmt: skip
        laminar = "2*Q_l/(1 + sqrt(1 + (2*Q_l/Q_o)^2))"
        slip = f"{laminar} + {slip}" if losses.turbulent_slip else laminar
    calc.step("Q_s", "Slip", slip, machine.slip(pressure), units.FLOW, _WILSON)
    formula = "f_V*Q_th*(1 - dp/K) - Q_s"
    return calc.step("Q_p", "Delivery", formula, machine.flow(pressure), units.FLOW, _WILSON)


def _record_torque(machine: Machine, pressure: float, stated: bool, calc: Calculation) -> float:
    omega = angular_speed(machine.speed_rpm)
    calc.step("omega", "Angular speed", "pi*n/30", omega, units.ANGULAR_SPEED)
    useful = "*".join([*(["x"] * (machine.setting != 1)), *(["f_V"] * (not stated))]) or "1"
    return calc.step(
        "T", "Torque",
        f"V_1*(dp*({useful} + C_f) + C_v*mu*omega + C_h*rho*omega^2*V_1^(2/3)/2 + p_c)",
        machine.torque(pressure), units.TORQUE, _WILSON,
    )  # fmt: skip


def _pulsation(
    relative: Array, machine: Machine, pressure: float, allowed: float, calc: Calculation
) -> dict[str, Any]:
    """The ripple, and the cushion that holds the pressure's to what is `allowed`."""
    calc.section("Pulsation")
    ripple = calc.step(
        "delta_Q", "Flow ripple", phrase("greatest less least delivery, over the mean"),
        float(np.ptp(relative)), units.FRACTION,
    )  # fmt: skip
    gas = damper = precharge = vessel = None
    # Where the flow varies by half of it, even a purely quadratic line keeps within the limit.
    if ripple > allowed / 2:
        kind, working = units.DISPLACEMENT, ATMOSPHERE + pressure
        stored = calc.step(
            "V_s", "Volume stored and returned", phrase("from the delivery over a revolution"),
            formulas.stored_share(relative) * machine.displacement * machine.setting, kind,
        )  # fmt: skip
        calc.step(
            "delta_p", "Allowed pressure ripple", phrase("peak to peak"), allowed, units.FRACTION
        )
        gas = calc.step(
            "V_g", "Gas at the working pressure", f"{formulas.POLYTROPIC_EXPONENT}*V_s/delta_p",
            formulas.gas_volume(stored, allowed), kind, "adiabatic cushion, small ripple",
        )  # fmt: skip
        if _PRECHARGE * working > ATMOSPHERE:
            precharge, formula = _PRECHARGE * working, f"V_g/{_PRECHARGE}"
            damper = calc.step("V_d", "Precharged damper", formula, gas / _PRECHARGE, kind, OURS)
        if pressure <= _AIR_DISSOLVES * (1 + 1e-6):
            vessel = calc.step(
                "V_a", "Plain air vessel, empty at the start", f"V_g*(1 + dp/{ATMOSPHERE:.0f})",
                gas * working / ATMOSPHERE, kind,
            )  # fmt: skip
    return {
        "flow_ripple": ripple,
        "gas_volume": gas,
        "damper_volume": damper,
        "precharge_pressure": precharge,
        "air_vessel_volume": vessel,
    }


def _surge(
    factor: float | None, request: Request[Any], pump: Pump[Any], flow: float, calc: Calculation
) -> float | None:
    if factor is None:
        return None
    length, bore = request.options.suction_length, request.options.suction_bore
    if length is None:
        calc.doubt(
            "acceleration-head-unknown",
            "The suction lift leaves out the acceleration head, which can be large. Give "
            "{key:suction_length} and {key:suction_bore}, or fit a suction damper.",
        )
        return None
    calc.section("Acceleration head")
    calc.check(ACCELERATION_LENGTH, length, "Fit a suction damper.")
    calc.given("L_s", "Length of the suction pipe", length, units.LENGTH)
    calc.given("d_s", "Bore of the suction pipe", bore, units.DIMENSION)
    velocity = calc.step(
        "v_s", "Mean velocity", "4*Q_p/(pi*d_s^2)", 4 * flow / (math.pi * bore**2), units.VELOCITY
    )
    liquid_factor = pump.geometry.liquid_factor
    constant = factor * liquid_factor
    calc.step("C", "Pump constant", phrase("by cylinders and action"), constant, source=_INSTITUTE)
    if request.options.liquid_factor is None:
        calc.doubt(
            "liquid-factor-assumed",
            "The acceleration head takes {key:liquid_factor} as {:g}, the value quoted for water; "
            "it is not confirmed from the standard. Oils have a higher one.",
            liquid_factor,
        )
    head: float = acceleration_head(length, velocity, pump.shaft_rpm, factor)
    return calc.step(
        "h_a", "Acceleration head", "L_s*v_s*n*C/(k*g)", head, units.HEIGHT, _INSTITUTE
    )


def _control_point(
    geometry: Geometry, machine: Machine, pressure: float, flow: float
) -> ControlPoint:
    """Slip stays as it is, so speed or setting go with the flow plus the slip."""
    slip = machine.slip(pressure)
    ratio = (flow + slip) / (machine.flow(pressure) + slip)
    slower = machine._replace(speed_rpm=ratio * machine.speed_rpm)
    shorter = machine._replace(setting=ratio * machine.setting)
    control = geometry.control_at(shorter.setting)
    return ControlPoint(
        flow=flow,
        speed_rpm=slower.speed_rpm,
        power_by_speed=slower.power(pressure),
        setting=control,
        power_by_setting=None if control is None else shorter.power(pressure),
    )
