"""Pumps in their piping: the whole answer of `operate`."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import Calculation
from pumpwright.core.message import phrase
from pumpwright.core.numerics import Array, G, floats
from pumpwright.core.result import Result, internal
from pumpwright.hydraulics.liquid import Liquid
from pumpwright.system.control.comparison import compare_control
from pumpwright.system.control.option import ControlOption
from pumpwright.system.control.table import Control
from pumpwright.system.energy import Energy, note_energy
from pumpwright.system.operation.checks import (
    check_pipes,
    check_point,
    check_speed,
    explain_crossings,
)
from pumpwright.system.operation.crossings import at_flow, find_crossings, main_crossing
from pumpwright.system.operation.group import PumpGroup
from pumpwright.system.operation.measured import Comparison, compare
from pumpwright.system.operation.point import OperatingPoint, Plant, operating_point, plant_of
from pumpwright.system.operation.suction import Suction, check_suction, npsh_needed_at
from pumpwright.system.piping.breakdown import PartLoss, head_terms, record_losses, record_system
from pumpwright.system.piping.curve import Measured, System
from pumpwright.system.piping.required import Required, check_required, required_at, wanted_flow


@dataclass(frozen=True, kw_only=True, eq=False)
class Curves:
    """The system and the pumps together, against the total flow."""

    flow: Array
    system_head: Array
    pump_head: Array
    npsh_available: Array
    npsh_required: Array


@dataclass(frozen=True, kw_only=True, eq=False)
class Operation(Result):
    """`operating_point` is the stable one of greatest flow, to which the other figures belong.

    `required` is what the system needs at the wanted flow. Without a pump `losses` belong to it.
    """

    format: ClassVar[str] = "operation"

    operating_points: tuple[OperatingPoint, ...]
    operating_point: OperatingPoint | None
    required: Required | None = None
    arrangement: str
    liquid: Liquid
    static_head: float
    pressure_head: float
    losses: tuple[PartLoss, ...]
    suction: Suction | None
    energy: float | None
    cost: float | None
    measured: Comparison | None
    control: tuple[ControlOption, ...]
    curves: Curves
    plant: Plant = internal()
    title: str = internal("")


def solve_operation(
    group: PumpGroup,
    system: System,
    energy: Energy,
    control: Control | None,
    measured: Measured | None,
    calc: Calculation,
) -> Operation:
    plant = plant_of(group, system, energy, calc)
    system, crossings = plant.system, find_crossings(group, plant.system)
    points = tuple(operating_point(plant, crossing) for crossing in crossings)
    main = main_crossing(crossings)
    point = points[crossings.index(main)] if main else None
    explain_crossings(group, system, crossings, calc)
    for pump in group.pumps:
        check_speed(pump, calc)
    record_system(system, calc)
    curves = _curves(group, system, max((one.flow for one in crossings), default=0.0))
    losses: tuple[PartLoss, ...] = ()
    suction = yearly = None
    if main and point:
        calc.step(
            "Q", "Flow", phrase("where the pumps' curve meets the system's"), point.flow, units.FLOW
        )
        losses = record_losses(system, point.flow, calc)
        _record_point(point, system, calc)
        check_point(plant, point, calc)
        if point.electrical_power and (energy.hours or (energy.price and not control)):
            time = calc.given("t_a", "Running time per year", energy.yearly_time(calc), units.TIME)
            yearly = calc.step(
                "E", "Energy per year", "P_el*t_a", point.electrical_power * time, units.ENERGY
            )
        suction = check_suction(group, system, main, curves.flow, calc)
    required = None
    if wanted := wanted_flow(control):
        calc.section("Wanted flow")
        calc.given("Q_w", "Wanted flow", wanted, units.FLOW)
        required = required_at(system, wanted, "the system curve at Q_w", calc, group.pulsation)
    options = compare_control(plant, control, calc) if control else ()
    comparison = compare(group, system, main, measured, calc) if measured else None
    varies = any(p.speed_ratio != 1 for p in group.pumps) or any(
        o.method == "speed" for o in options
    )
    note_energy(group, energy, varies, calc)
    return Operation(
        operating_points=points,
        operating_point=point,
        required=required,
        arrangement=group.arrangement,
        liquid=system.liquid,
        static_head=system.static_head,
        pressure_head=system.pressure_head,
        losses=losses,
        suction=suction,
        energy=yearly,
        cost=energy.cost(yearly),
        measured=comparison,
        control=options,
        curves=curves,
        plant=plant,
        **calc.record(),
    )


def solve_system(system: System, flow: float, calc: Calculation) -> Operation:
    """What the system asks of a pump that is yet to be chosen, for `flow` [m3/s]."""
    group = PumpGroup(())
    record_system(system, calc)
    calc.given("Q", "Wanted flow", flow, units.FLOW)
    losses = record_losses(system, flow, calc)
    check_pipes(system, flow, calc)
    calc.section("Required of the pump")
    required = required_at(system, flow, head_terms(system), calc)
    check_required(system, required, calc)
    flows = np.linspace(0.0, 1.5 * flow, 61)
    return Operation(
        operating_points=(),
        operating_point=None,
        required=required,
        arrangement=group.arrangement,
        liquid=system.liquid,
        static_head=system.static_head,
        pressure_head=system.pressure_head,
        losses=losses,
        suction=None,
        energy=None,
        cost=None,
        measured=None,
        control=(),
        curves=Curves(
            flow=flows,
            system_head=system.head_at(flows),
            pump_head=flows * np.nan,
            npsh_available=system.npsh_at(flows),
            npsh_required=flows * np.nan,
        ),
        plant=Plant(group, system, Energy(), ()),
        **calc.record(),
    )


def _curves(group: PumpGroup, system: System, reach: float) -> Curves:
    lasts = [pump.running.flow_range[1] * pump.count for pump in group.pumps]
    last = (
        max(pump.running.flow_range[1] for pump in group.pumps) if group.in_series else sum(lasts)
    )
    flow = np.linspace(0.0, last or 1.0, 61)
    if reach > last * (1 + 1e-6):
        flow = np.append(flow, np.linspace(last, 1.05 * reach, 21)[1:])
    states = [at_flow(group, float(one)) for one in flow]
    return Curves(
        flow=flow,
        system_head=system.head_at(flow),
        pump_head=floats([state.head if state else np.nan for state in states]),
        npsh_available=system.npsh_at(flow, pulsation=group.pulsation),
        npsh_required=npsh_needed_at(group, flow),
    )


def _record_point(point: OperatingPoint, system: System, calc: Calculation) -> None:
    calc.section("Operating point")
    head = calc.step("H", "Head", head_terms(system), point.head or 0.0, units.HEAD)
    useful = system.liquid.density * G * point.flow * head
    calc.step("P_u", "Power to the liquid", "rho*g*Q*H", useful, units.POWER)
    if point.shaft_power:
        calc.step("P", "Shaft power", phrase("from the curves"), point.shaft_power, units.POWER)
        calc.step("eta", "Pump efficiency", "P_u/P", point.efficiency or 0.0, units.FRACTION)
        calc.step(
            "eta_sys", "System efficiency", "rho*g*Q*max(H_0, 0)/P",
            point.system_efficiency or 0.0, units.FRACTION, "Škorpík 2022",
        )  # fmt: skip
    if point.electrical_power:
        words = "with the losses of motor and drive"
        calc.step("P_el", "Electrical power", words, point.electrical_power, units.POWER)
