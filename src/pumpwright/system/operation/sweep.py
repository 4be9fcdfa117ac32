"""The answer of `operate_many`."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import InputError
from pumpwright.core.numerics import Array, G
from pumpwright.core.result import Result, internal
from pumpwright.hydraulics.adjustment import has_affinity
from pumpwright.hydraulics.liquid import Liquid
from pumpwright.system.operation.checks import AFFINITY
from pumpwright.system.operation.energy import note_energy
from pumpwright.system.operation.group import PumpGroup
from pumpwright.system.operation.many import shut_off_heads, solve_many
from pumpwright.system.operation.point import Plant
from pumpwright.system.operation.sheet import Mask, Solution


@dataclass(frozen=True, kw_only=True, eq=False)
class Operations(Result):
    """Arrays of one shape. Each point is the stable crossing of greatest flow.

    Where there is `no_flow`, the flow is 0 and head, power and efficiency are NaN.
    """

    format: ClassVar[str] = "operations"

    flow: Array
    head: Array
    shaft_power: Array
    efficiency: Array
    no_flow: Mask
    outside_data: Mask
    cannot_start: Mask
    liquid: Liquid = internal()
    title: str = internal("")


def sweep(
    plant: Plant, static_head: Array, speed_ratio: Array | None, calc: Calculation
) -> Operations:
    """The arrays have one shape; a speed ratio of zero is a pump switched off."""
    shape, heads = static_head.shape, static_head.ravel()
    group, system = plant.group, plant.system
    if more := system.head_at_rest - system.static_head:
        heads = heads + more
    speeds = None if speed_ratio is None else speed_ratio.ravel()
    if speeds is None or speeds.all():
        found = solve_many(plant, heads, speeds)
    else:
        found, running = Solution.blank(heads.size), speeds > 0
        found.put(running, solve_many(plant, heads[running], speeds[running]))
    blocked = (found.flow > 0) & (heads >= shut_off_heads(group, speeds))
    with np.errstate(divide="ignore", invalid="ignore"):
        efficiency = found.flow * found.head
        efficiency /= found.shaft_power
    efficiency *= system.liquid.density * G
    if group.count == 1 and not group.has_shafts:
        stated = group.pumps[0].curve.efficiency_at(found.flow)
        efficiency = np.where(found.flow > 0, stated, np.nan)
    _note(found, blocked, calc)
    if greatest := float(np.fmax.reduce(found.flow, initial=0.0)):
        system.check(greatest, calc)
    ratios = np.array([pump.speed_ratio for pump in group.pumps]) if speeds is None else speeds
    if ratios.any():
        _note_speeds(group, ratios, speeds is not None, calc)
    keys = "pump_efficiency", "sarbu_borza"
    note_energy(group, plant.energy, bool((ratios != 1).any()), calc, keys)
    return Operations(
        flow=found.flow.reshape(shape),
        head=found.head.reshape(shape),
        shaft_power=found.shaft_power.reshape(shape),
        efficiency=efficiency.reshape(shape),
        no_flow=(found.flow == 0).reshape(shape),
        outside_data=found.outside_data.reshape(shape),
        cannot_start=blocked.reshape(shape),
        liquid=system.liquid,
        **calc.record(),
    )


def _note_speeds(group: PumpGroup, ratios: Array, replaced: bool, calc: Calculation) -> None:
    for ratio in dict.fromkeys((ratios.min() or ratios[ratios > 0].min(), ratios.max())):
        if group.has_affinity:
            calc.check(AFFINITY, float(ratio))
        for pump in (group.at_speed(float(ratio)) if replaced else group).pumps:
            own = Calculation()
            try:
                if not has_affinity(pump.curve):
                    pump.record_speed(own)
            except InputError as error:
                own.warn(
                    "too-viscous",
                    "At a speed ratio of {:.3g} the flow is not known: {}.",
                    ratio,
                    error.reason,
                )
            calc.extend((), tuple(own.notices))


def _note(found: Solution, blocked: Mask, calc: Calculation) -> None:
    def at(mask: Mask) -> str:
        return f"At {number} of {mask.size} points" if (number := np.count_nonzero(mask)) else ""

    if points := at(found.flow == 0):
        calc.warn("no-flow", "{} nothing flows; see no_flow.", points)
    if points := at(found.outside_data):
        calc.warn("outside-data", "{} a pump is outside its data; see outside_data.", points)
    if points := at(np.isnan(found.flow)):
        calc.warn("no-crossing", "{} the curves never meet, and the flow is NaN.", points)
    if points := at(blocked):
        calc.warn("cannot-start", "{} the pumps cannot start from rest; see cannot_start.", points)
