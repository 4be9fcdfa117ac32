"""What goes on inside a peripheral pump at its duty point, and how other stage counts compare."""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import InputError
from pumpwright.core.message import phrase
from pumpwright.core.numerics import Array, G
from pumpwright.core.result import internal
from pumpwright.core.schema import count, quantity
from pumpwright.hydraulics.curve import Point, PumpCurve
from pumpwright.hydraulics.duty import Duty
from pumpwright.hydraulics.similarity import ns
from pumpwright.pumps.family import Details, Pump, Request
from pumpwright.pumps.regenerative import baibakov
from pumpwright.pumps.regenerative.momentum.stage import Stage, State
from pumpwright.pumps.regenerative.momentum.steps import record_flow, record_section
from pumpwright.pumps.regenerative.peripheral import sizing
from pumpwright.pumps.regenerative.peripheral.geometry import PeripheralGeometry, PeripheralOptions
from pumpwright.pumps.regenerative.peripheral.performance import stage_of

_COMPARED = 4
_STYLE = (
    "channel_shape", "channel_sides", "blade_lean_deg", "axial_clearance", "radial_clearance",
    "loss_factor", "mechanical_efficiency", "cavitation_coefficient", "flow_coefficient",
)  # fmt: skip


@dataclass(frozen=True)
class PowerBalance:
    """Of the whole pump; the parts add up to the shaft power."""

    useful: float = quantity(units.POWER, "Useful")
    circulation: float = quantity(units.POWER, "Momentum exchange")
    leakage: float = quantity(units.POWER, "Leakage")
    ports: float = quantity(units.POWER, "Ports")
    wall: float = quantity(units.POWER, "Channel wall")
    disc: float = quantity(units.POWER, "Disc friction")
    mechanical: float = quantity(units.POWER, "Seal and bearings")


@dataclass(frozen=True)
class Channel:
    """One stage from inlet to outlet. The pressure is that above the stage's suction."""

    angle_deg: Array
    pressure: Array
    circulation_speed: Array


@dataclass(frozen=True)
class Staging:
    stages: int = count("Stages")
    ns: float = quantity(units.NUMBER, "ns")
    impeller_diameter: float = quantity(units.DIMENSION, "Impeller diameter")
    axial_clearance: float = quantity(units.DIMENSION, "Axial clearance")
    shaft_power: float = quantity(units.POWER, "Shaft power")
    efficiency: float = quantity(units.FRACTION, "Efficiency")
    npsh_required: float = quantity(units.HEIGHT, "NPSH required")


@dataclass(frozen=True, kw_only=True)
class PeripheralDetails(Details):
    flow_coefficient: float = quantity(units.NUMBER, "Flow coefficient Q/(F u)")
    head_coefficient: float = quantity(units.NUMBER, "Head coefficient 2gH/u²")
    blade_speed: float = quantity(units.VELOCITY, "Blade speed u at the channel's centroid")
    channel_area: float = quantity(units.SECTION, "Open channel area F, all sides")
    port_bore: float = quantity(units.DIMENSION, "Least bore of each port")
    circulation_speed: float = quantity(units.VELOCITY, "Mean circulation speed")
    stripper_leakage: float = quantity(units.FLOW, "Leakage through the stripper")
    face_leakage: float = quantity(units.FLOW, "Leakage across the faces")
    type_number: float | None = quantity(units.NUMBER, "Type number of a stage")
    specific_diameter: float | None = quantity(units.NUMBER, "Specific diameter of a stage")
    power_balance: PowerBalance
    channel: Channel
    stage_comparison: tuple[Staging, ...]
    needs_stages: bool = internal()


def details(
    request: Request[PeripheralOptions],
    pump: Pump[PeripheralGeometry],
    curve: PumpCurve,
    point: Point,
    calc: Calculation,
) -> PeripheralDetails:
    """At the duty point, or at run-out if the duty lies beyond it."""
    g, density = pump.geometry, request.liquid.density
    stage, flow = stage_of(pump, request.liquid), min(point.flow, float(curve.flow[-1]))
    state = stage.at_flow(flow)
    record_section(stage, calc)
    record_flow(stage, flow, density, calc)
    usual, source, head = phrase("1 for square blades"), baibakov.SOURCE, state.head
    calc.step("lambda", "Cavitation coefficient", usual, g.cavitation_coefficient, source=source)
    calc.step(
        "NPSH_1", "Required NPSH", "(C_1^2 + lambda*0.5^2)*(omega*r_go)^2/(2*g)",
        g.npsh(stage, flow), units.HEIGHT,
        f"adapted from {source}",
    )  # fmt: skip
    stripper, faces = stage.leaks(head)
    angle = np.linspace(0, stage.arc, 41)
    circulation, rise = stage.along(state, angle)
    pumps = 0 < flow < curve.flow[-1] and head > 0
    staging = _stage_comparison(request, pump)
    return PeripheralDetails(
        flow_coefficient=flow / stage.swept,
        head_coefficient=2 * G * head / stage.blade_speed**2,
        blade_speed=stage.blade_speed,
        channel_area=g.channel_sides * stage.areas.open,
        port_bore=stage.port_bore,
        circulation_speed=state.circulation,
        stripper_leakage=stripper,
        face_leakage=faces,
        type_number=stage.omega * flow**0.5 / (G * head) ** 0.75 if pumps else None,
        specific_diameter=g.impeller_diameter * (G * head) ** 0.25 / flow**0.5 if pumps else None,
        power_balance=_power_balance(pump, stage, state, flow, density),
        channel=Channel(np.degrees(angle), density * G * rise, circulation),
        stage_comparison=staging,
        needs_stages=bool(staging) and staging[0].ns < baibakov.CLOSED.valid.low,
    )


def _power_balance(
    pump: Pump[PeripheralGeometry], stage: Stage, state: State, flow: float, density: float
) -> PowerBalance:
    weight, carried = pump.stages * density * G, state.fill * stage.swept
    wheels = pump.stages * stage.power(state, density)
    return PowerBalance(
        useful=weight * flow * state.head,
        circulation=weight * (stage.swept - carried) * state.blade_head,
        leakage=weight * (carried - flow) * state.head,
        ports=weight * carried * state.port_loss,
        wall=weight * carried * state.wall_loss,
        disc=pump.stages * stage.disc_power(density),
        mechanical=wheels * (1 / pump.geometry.mechanical_efficiency - 1),
    )


def _stage_comparison(
    request: Request[PeripheralOptions], pump: Pump[PeripheralGeometry]
) -> tuple[Staging, ...]:
    """The duty with this many stages and with more, each sized afresh in the same style."""
    if not isinstance(duty := request.service, Duty):
        return ()
    speed, rows = pump.shaft_rpm, []
    style = {name: getattr(request.options, name) for name in _STYLE}
    for stages in range(pump.stages, pump.stages + _COMPARED):
        if ns(duty.flow, duty.head, speed, stages) <= baibakov.CLOSED.valid.high:
            with suppress(InputError):
                options = PeripheralOptions(speed_rpm=speed, stages=stages, **style)
                rows.append(_staging(replace(request, options=options)))
    return tuple(rows) if len(rows) > 1 else ()


def _staging(request: Request[PeripheralOptions]) -> Staging:
    pump, duty, density = sizing.size(request, Calculation()), request.duty, request.liquid.density
    g, stage = pump.geometry, stage_of(pump, request.liquid)
    state = stage.at_fill(stage.fill_for(duty.flow, duty.head / pump.stages))
    power = pump.stages * stage.power(state, density) / g.mechanical_efficiency
    return Staging(
        stages=pump.stages,
        ns=ns(duty.flow, duty.head, pump.shaft_rpm, pump.stages),
        impeller_diameter=g.impeller_diameter,
        axial_clearance=g.axial_clearance,
        shaft_power=power,
        efficiency=density * G * duty.flow * duty.head / power,
        npsh_required=g.npsh(stage, duty.flow),
    )
