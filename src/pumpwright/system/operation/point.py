"""Everything that follows from a crossing: each pump's share, power, efficiency and motor load."""

import math
from dataclasses import dataclass, replace

from pumpwright.core.calculation import Calculation
from pumpwright.core.numerics import Array, G, known
from pumpwright.core.result import internal
from pumpwright.hydraulics.curve import Point
from pumpwright.mechanics.drive import Drive
from pumpwright.system.operation.crossings import Crossing, Share, outside_data
from pumpwright.system.operation.energy import (
    Energy,
    drive_for,
    electrical_power,
    pump_efficiency,
    shaft_power,
)
from pumpwright.system.operation.group import PumpGroup
from pumpwright.system.piping.protocol import System

RUNNING, SHUT_OUT, PAST_CURVE, BELOW_CURVE = "running", "shut-out", "past-curve", "below-curve"


@dataclass(frozen=True, kw_only=True)
class LoadedPoint(Point):
    """A point of a pump, or of all pumps together, with what it means for motor and suction."""

    npsh_available: float | None
    best_flow_ratio: float | None
    electrical_power: float | None
    motor_load: float | None


@dataclass(frozen=True, kw_only=True)
class PumpPoint(LoadedPoint):
    """Each of `count` like pumps; its `share` is of the flow in parallel, of the head in series."""

    name: str
    count: int
    state: str
    share: float | None
    speed_ratio: float
    speed_rpm: float | None
    motor_power: float | None
    entry: int = internal()


@dataclass(frozen=True, kw_only=True)
class OperatingPoint(LoadedPoint):
    """All pumps together. Motor load, NPSH and best-flow ratio are those of the worst-off pump."""

    stable: bool
    outside_data: bool
    system_efficiency: float | None
    pumps: tuple[PumpPoint, ...]


@dataclass(frozen=True)
class Plant:
    """Pumps in the system that is `driven_by` them, with a drive for each entry."""

    group: PumpGroup
    system: System
    energy: Energy
    drives: tuple[Drive, ...] = ()  # without them, nothing is known beyond the shafts

    def at_speed(self, speed_ratio: float) -> "Plant":
        return replace(self, group=self.group.at_speed(speed_ratio))

    def power_drawn(self, entry: int, flow: Array | float) -> Array:
        """[W] by one pump of that entry at its own `flow` [m3/s]."""
        return electrical_power(self.group.pumps[entry], flow, self.energy, self.drives[entry])

    def with_drives(self, calc: Calculation) -> "Plant":
        """The same motors, each behind a variable-speed drive."""
        drives = (
            drive_for(
                replace(pump, motor_power=drive.rated_power), self.energy, calc, variable_speed=True
            )
            for pump, drive in zip(self.group.pumps, self.drives, strict=True)
        )
        return replace(self, drives=tuple(drives))

    def with_counts(self, counts: tuple[int, ...]) -> "Plant":
        """The plant with so many pumps of each entry running."""
        kept = [i for i, number in enumerate(counts) if number]
        pumps = tuple(replace(self.group.pumps[i], count=counts[i]) for i in kept)
        drives = tuple(self.drives[i] for i in kept)
        group = replace(self.group, pumps=pumps)
        return Plant(group, self.system.driven_by(group.driving_flows), self.energy, drives)


def plant_of(group: PumpGroup, system: System, energy: Energy, calc: Calculation) -> Plant:
    drives = tuple(drive_for(pump, energy, calc) for pump in group.pumps)
    return Plant(group, system.driven_by(group.driving_flows), energy, drives)


def inlet_boosts(group: PumpGroup, crossing: Crossing) -> list[float]:
    """For each share, the head [m] that the pumps before it add to its NPSH."""
    boosts, added = [], 0.0
    for share in crossing.shares:
        boosts.append(added)
        if group.in_series:
            added += share.number * float(group.pumps[share.pump].running.head_at(share.flow))
    return boosts


def operating_point(plant: Plant, crossing: Crossing) -> OperatingPoint:
    group, system = plant.group, plant.system
    offered = float(system.inlet.npsh_at(crossing.flow, group.pulsation))
    pumps = tuple(
        _pump_point(plant, crossing, share, offered + boost)
        for share, boost in zip(crossing.shares, inlet_boosts(group, crossing), strict=True)
    )
    delivering = [pump for pump in pumps if pump.flow > 0]
    drawing = delivering[:1] if group.in_series else delivering
    power = _total([(pump.count, pump.shaft_power) for pump in pumps])
    per_head = system.liquid.density * G * crossing.flow / power if power else None
    ratios = [pump.best_flow_ratio for pump in delivering if pump.best_flow_ratio is not None]
    alone = pumps[0].efficiency if len(pumps) == 1 else None
    return OperatingPoint(
        flow=crossing.flow,
        head=crossing.head,
        shaft_power=power,
        efficiency=alone if per_head is None else per_head * crossing.head,
        npsh_required=_greatest([pump.npsh_required for pump in drawing]),
        npsh_available=known(offered),
        best_flow_ratio=max(ratios, key=lambda ratio: abs(ratio - 1), default=None),
        electrical_power=_total([(pump.count, pump.electrical_power) for pump in pumps]),
        motor_load=_greatest([pump.motor_load for pump in pumps]),
        stable=crossing.stable,
        outside_data=any(pump.state in (PAST_CURVE, BELOW_CURVE) for pump in pumps),
        system_efficiency=per_head and per_head * max(system.useful_head, 0.0),
        pumps=pumps,
    )


def _total(terms: list[tuple[int, float | None]]) -> float | None:
    return known(sum(number * (math.nan if value is None else value) for number, value in terms))


def _greatest(values: list[float | None]) -> float | None:
    return max((value for value in values if value is not None), default=None)


def _pump_point(plant: Plant, crossing: Crossing, share: Share, offered: float) -> PumpPoint:
    group, energy, flow = plant.group, plant.energy, share.flow
    pump, motor = group.pumps[share.pump], plant.drives[share.pump].rated_power
    curve, best = pump.running, pump.running.best_efficiency_point
    head, power = float(curve.head_at(flow)), known(float(shaft_power(pump, flow, energy)))
    efficiency = known(float(pump_efficiency(pump, flow, energy)))
    if power and energy.sarbu_borza:
        efficiency = curve.liquid.density * G * flow * head / power
    state = RUNNING if flow > 0 else SHUT_OUT
    if outside_data(group, share.pump, flow):
        state = PAST_CURVE if flow > curve.flow_range[1] else BELOW_CURVE
    part, whole = (head, crossing.head) if group.in_series else (flow, crossing.flow)
    return PumpPoint(
        flow=flow,
        head=head,
        shaft_power=power,
        efficiency=efficiency,
        npsh_required=known(float(curve.value_at("npsh_required", flow))),
        npsh_available=known(offered),
        best_flow_ratio=flow / best.flow if best and best.flow else None,
        electrical_power=known(float(plant.power_drawn(share.pump, flow))),
        motor_load=power / motor if power and motor else None,
        name=pump.name,
        count=share.number,
        state=state,
        share=part / whole if whole > 0 else None,
        speed_ratio=pump.speed_ratio,
        speed_rpm=curve.speed_rpm,
        motor_power=motor,
        entry=share.pump,
    )
