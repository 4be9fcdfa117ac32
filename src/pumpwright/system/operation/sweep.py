"""The answer of `operate_many`."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import InputError
from pumpwright.core.numerics import Array, G
from pumpwright.core.result import Result, internal
from pumpwright.hydraulics.adjustment import has_affinity
from pumpwright.system.energy import Energy, note_energy
from pumpwright.system.operation.checks import AFFINITY, check_pipes
from pumpwright.system.operation.group import PumpGroup
from pumpwright.system.operation.many import solve_many
from pumpwright.system.operation.sheet import Mask, Solution
from pumpwright.system.piping.curve import System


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
    title: str = internal("")


def sweep(
    group: PumpGroup,
    system: System,
    energy: Energy,
    static_head: Array,
    speed_ratio: Array | None,
    calc: Calculation,
) -> Operations:
    """The arrays have one shape; a speed ratio of zero is a pump switched off."""
    shape, heads = static_head.shape, static_head.ravel()
    speeds = None if speed_ratio is None else speed_ratio.ravel()
    if speeds is None or speeds.all():
        found = solve_many(group, system, energy, heads, speeds)
    else:
        found, running = Solution.blank(heads.size), speeds > 0
        found.put(running, solve_many(group, system, energy, heads[running], speeds[running]))
    blocked = (found.flow > 0) & _cannot_start(group, system, heads, speeds)
    with np.errstate(divide="ignore", invalid="ignore"):
        efficiency = found.flow * found.head
        efficiency /= found.shaft_power
    efficiency *= system.liquid.density * G
    if group.count == 1 and not group.pumps[0].curve.traits.has_shaft:
        efficiency = np.where(
            found.flow > 0, group.pumps[0].curve.efficiency_at(found.flow), np.nan
        )
    _note(found, blocked, calc)
    if greatest := float(np.fmax.reduce(found.flow, initial=0.0)):
        check_pipes(system, greatest, calc)
    ratios = np.array([pump.speed_ratio for pump in group.pumps]) if speeds is None else speeds
    if ratios.any():
        _note_speeds(group, ratios, speeds is not None, calc)
    note_energy(group, energy, bool((ratios != 1).any()), calc, ("pump_efficiency", "sarbu_borza"))
    return Operations(
        flow=found.flow.reshape(shape),
        head=found.head.reshape(shape),
        shaft_power=found.shaft_power.reshape(shape),
        efficiency=efficiency.reshape(shape),
        no_flow=(found.flow == 0).reshape(shape),
        outside_data=found.outside_data.reshape(shape),
        cannot_start=blocked.reshape(shape),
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
                    error.why,
                )
            calc.extend((), tuple(own.notices))


def _cannot_start(group: PumpGroup, system: System, heads: Array, speeds: Array | None) -> Mask:
    if speeds is None:
        return heads >= group.shut_off_head - system.pressure_head
    # A displacement pump's shut-off head is set by its relief valve, whatever the speed.
    fixed = moving = 0.0
    for pump in group.pumps:
        head = float(pump.curve.head_at(0.0))
        if pump.curve.traits.displaces:
            fixed = fixed + pump.count * head if group.in_series else max(fixed, head)
        else:
            moving = moving + pump.count * head if group.in_series else max(moving, head)
    limit = speeds**2
    limit *= moving
    (np.add if group.in_series else np.maximum)(limit, fixed, out=limit)
    limit -= system.pressure_head
    return heads >= limit


def _note(found: Solution, blocked: Mask, calc: Calculation) -> None:
    for code, mask, words in (
        ("no-flow", found.flow == 0, "nothing flows; see no_flow"),
        ("outside-data", found.outside_data, "a pump is outside its data; see outside_data"),
        ("no-crossing", np.isnan(found.flow), "the curves never meet, and the flow is NaN"),
        ("cannot-start", blocked, "the pumps cannot start from rest; see cannot_start"),
    ):
        if number := np.count_nonzero(mask):
            calc.warn(code, "At {} of {} points {}.", number, mask.size, words)
