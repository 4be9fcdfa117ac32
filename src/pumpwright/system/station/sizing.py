"""The tank that keeps every pump within its starts per hour, whatever the steady load."""

from dataclasses import dataclass, replace

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import Calculation
from pumpwright.core.message import phrase
from pumpwright.core.numerics import Array, floats
from pumpwright.core.schema import quantity
from pumpwright.system.station.run import Layout
from pumpwright.system.station.tank import LevelTank, PressureTank

_SLICES = 400
_HANDBOOK = "MIL-HDBK-1005/9A, 2.5.3.6"


@dataclass(frozen=True, kw_only=True)
class TankSize:
    """The worst steady load, and the tank that it needs with the switches where they are."""

    working_volume: float = quantity(units.VOLUME, "Volume between the switches")
    worst_flow: float | None = quantity(units.FLOW, "Worst steady flow", None)
    worst_starts_per_hour: float | None = quantity(
        units.NUMBER, "Its starts per hour and pump", None
    )
    required_working_volume: float | None = quantity(
        units.VOLUME, "Volume needed between them", None
    )
    required_area: float | None = quantity(units.AREA, "Plan area needed", None)
    required_volume: float | None = quantity(units.VOLUME, "Whole tank needed", None)


def size_tank(layout: Layout, allowed: float | None, calc: Calculation) -> TankSize:
    """Every time in a cycle grows with the tank's size, so the starts give that size directly."""
    tank, lead, entries = layout.tank, layout.switches[0], layout.entries
    calc.section("Tank size")
    working = _record_working_volume(layout, calc)
    orders = [[entry] for entry in layout.leads]
    orders += [entries[: n + 1] for n in range(1, len(layout.switches))]
    cycles = [found for order in orders if (found := _worst_cycle(layout, order))]
    if not cycles or lead.stop > tank.capacity:
        if allowed:
            calc.warn(
                "tank-not-sized",
                "No pump reaches its stop switch, so no tank size follows from the starts.",
            )
        return TankSize(working_volume=working)
    starts, load = max(cycles)
    calc.step("Q_w", "Worst steady flow", phrase("that of the shortest cycle"), load, units.FLOW)
    calc.step("Z_w", "Starts per hour of one pump", phrase("from the cycle on the curve"), starts)
    size = TankSize(working_volume=working, worst_flow=load, worst_starts_per_hour=starts)
    if not allowed:
        return size
    calc.given("Z", "Starts per hour allowed", allowed)
    scale = starts / allowed
    needed = calc.step(
        "V_r", "Volume needed", "V*Z_w/Z", working * scale, units.VOLUME, f"after {_HANDBOOK}"
    )
    return replace(
        size,
        required_working_volume=needed,
        required_area=tank.area * scale if isinstance(tank, LevelTank) else None,
        required_volume=(tank.capacity if isinstance(tank, LevelTank) else tank.volume) * scale,
    )


def _record_working_volume(layout: Layout, calc: Calculation) -> float:
    tank, lead = layout.tank, layout.switches[0]
    stop = min(lead.stop, tank.capacity)
    if isinstance(tank, PressureTank):
        calc.given("V_t", "Tank volume", tank.volume, units.VOLUME)
        calc.given("n", "Polytropic exponent", tank.exponent)
        calc.given("p_0", "Precharge", tank.precharge, units.ABSOLUTE_PRESSURE)
        calc.given("p_on", "Start pressure", tank.reading(lead.start), units.ABSOLUTE_PRESSURE)
        calc.given("p_off", "Stop pressure", tank.reading(stop), units.ABSOLUTE_PRESSURE)
        formula, source = "V_t*((p_0/p_on)^(1/n) - (p_0/p_off)^(1/n))", "Pelikan 2006, for n = 1"
    else:
        calc.given("A", "Plan area", tank.area, units.AREA)
        height = (stop - lead.start) / tank.area
        calc.given("h", "Height between the switches", height, units.HEIGHT)
        formula, source = "A*h", ""
    name = "Volume between the lead pump's switches"
    return calc.step("V", name, formula, stop - lead.start, units.VOLUME, source)


def _worst_cycle(layout: Layout, order: list[int]) -> tuple[float, float] | None:
    """The most starts per hour of one pump while the last of `order` cycles, and at what load."""
    stage = len(order) - 1
    (start, stop), earlier = layout.switches[stage], layout.switches[:stage]
    width = (stop - start) / _SLICES
    reserves = start + width * (np.arange(_SLICES) + 0.5)
    heads = [layout.tank.head(reserve)[0] for reserve in reserves.tolist()]

    def flows(number: int) -> Array:
        if not number:
            return np.zeros(_SLICES)
        pumps = layout.delivery(tuple(sorted(order[:number])))
        return floats([pumps.at(head)[0] for head in heads])

    by_number = np.array([flows(number) for number in range(stage + 2)])
    # While the reserve falls, the earlier pumps run on, or start again at their own switches.
    numbers = np.zeros(_SLICES, np.intp)
    for one in earlier:
        numbers += (one.stop > stop) | (reserves < one.start)
    falling, rising = by_number[numbers, np.arange(_SLICES)], by_number[-1]
    least, most = falling.max(), rising.min()
    cannot_open = not stage and layout.tank.head(start)[0] >= layout.delivery((order[0],)).opens
    if most <= least * (1 + 1e-9) or cannot_open:
        return None
    loads = np.linspace(least, most, 401)[1:-1, None]
    times = width * (1 / (loads - falling) + 1 / (rising - loads)).sum(axis=1)
    held = sum(one.stop > stop for one in earlier)
    share = (stage + 1 - held) / (len(layout.entries) - held) if layout.alternate else 1.0
    return float(3600 * share / times.min()), float(loads[times.argmin(), 0])
