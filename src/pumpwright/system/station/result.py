"""A station's run as a result."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import Calculation
from pumpwright.core.message import phrase
from pumpwright.core.numerics import Array, floats, known
from pumpwright.core.result import Result, internal
from pumpwright.core.schema import count, quantity, text
from pumpwright.system.operation.point import Plant
from pumpwright.system.station.findings import check_run
from pumpwright.system.station.load import LoadSeries
from pumpwright.system.station.run import Layout, Run
from pumpwright.system.station.setup import WET_WELL, StationInput
from pumpwright.system.station.sizing import TankSize, size_tank
from pumpwright.system.station.tank import Tank, build_switches, initial_reserve


@dataclass(frozen=True, kw_only=True)
class PumpRecord:
    name: str = text("Pump")
    starts: int = count("Starts")
    starts_per_hour: float = quantity(units.NUMBER, "Starts per hour")
    most_starts_per_hour: int = count("Most in any hour")
    running_time: float = quantity(units.TIME, "Running time")


@dataclass(frozen=True, kw_only=True)
class Switching:
    time: float = quantity(units.SECONDS, "Time")
    pump: str = text("Pump")
    action: str = text("Action")
    level: float | None = quantity(units.LENGTH, "Level", None)
    pressure: float | None = quantity(units.ABSOLUTE_PRESSURE, "Pressure", None)


@dataclass(frozen=True, kw_only=True, eq=False)
class History:
    """Equal periods that end at `time`. `lowest` and `highest` are levels, or pressures."""

    time: Array
    lowest: Array
    highest: Array
    lowest_well_level: Array | None
    pumped_flow: Array
    load_flow: Array
    starts: Array


@dataclass(frozen=True, kw_only=True, eq=False)
class Station(Result):
    """Volumes are totals over the run; `load_volume` is that of the demand, or of the inflow."""

    format: ClassVar[str] = "station"

    kind: str
    duration: float
    starts: int
    starts_per_hour: float
    most_starts_per_hour: int
    energy: float | None
    cost: float | None
    pumped_volume: float
    driving_volume: float = 0.0
    load_volume: float
    stored_volume: float
    overflow: float
    shortage: float
    balance_error: float
    dry_stops: int
    dry_time: float
    pumps: tuple[PumpRecord, ...]
    tank: TankSize
    switchings: tuple[Switching, ...]
    history: History
    run: Run = internal()
    title: str = internal("")


def run_station(
    given: StationInput,
    plant: Plant,
    tank: Tank,
    series: LoadSeries,
    duration: float,
    calc: Calculation,
) -> Station:
    switches = build_switches(given, tank, plant.group.count)
    layout = Layout(plant, tank, switches, given.well, given.alternate)
    size = size_tank(layout, given.max_starts_per_hour, calc)
    run = Run(layout, initial_reserve(given, tank, switches[0]), duration).simulate(series)
    names = [
        f"{pump.name} no. {number}" if pump.count > 1 else pump.name
        for pump in plant.group.pumps
        for number in range(1, pump.count + 1)
    ]
    pumps = tuple(
        PumpRecord(
            name=name,
            starts=unit.starts,
            starts_per_hour=3600 * unit.starts / duration,
            most_starts_per_hour=unit.most_starts,
            running_time=unit.running_time,
        )
        for name, unit in zip(names, run.units, strict=True)
    )
    gained, drains = run.reserve - run.first_reserve, given.kind == WET_WELL
    error = _record_balance(run, gained, drains, calc)
    check_run(given, run, size, calc)
    switchings = (
        Switching(time=time, pump=names[i], action=action, **{given.sensed: tank.reading(reserve)})
        for time, i, action, reserve in run.switchings
    )
    return Station(
        kind=given.kind,
        duration=duration,
        starts=run.starts,
        starts_per_hour=sum(pump.starts_per_hour for pump in pumps),
        most_starts_per_hour=max(pump.most_starts_per_hour for pump in pumps),
        energy=known(run.energy),
        cost=plant.energy.cost(known(run.energy)),
        pumped_volume=run.pumped,
        driving_volume=run.driving,
        load_volume=run.load,
        stored_volume=-gained if drains else gained,
        overflow=run.missed if drains else run.spilled,
        shortage=0.0 if drains else run.missed,
        balance_error=error,
        dry_stops=run.dry_stops,
        dry_time=run.dry_time,
        pumps=pumps,
        tank=size,
        switchings=tuple(switchings),
        history=_history(run),
        run=run,
        **calc.record(),
    )


def _record_balance(run: Run, gained: float, drains: bool, calc: Calculation) -> float:
    calc.section("Water balance")
    load, missed, gain = (
        ("Inflow", "Overflow", "Fall of the stored volume")
        if drains
        else ("Demand", "Shortage", "Rise of the stored volume")
    )
    terms = [("V_p", "Pumped", run.pumped), ("V_l", load, run.load), ("V_m", missed, run.missed)]
    terms += [("V_s", gain, gained)] + ([] if drains else [("V_o", "Overflow", run.spilled)])
    terms += [("V_n", "Driving fluid", run.driving)] if run.driving else []
    for symbol, name, volume in terms:
        calc.step(symbol, name, phrase("over the run"), volume, units.VOLUME)
    rest = run.pumped + run.driving + run.missed - run.load - gained - run.spilled
    formula = "V_p + V_m - V_l - V_s" + ("" if drains else " - V_o") + " + V_n" * bool(run.driving)
    calc.step("V_e", "Unaccounted for", formula, rest, units.VOLUME)
    return abs(rest) / (max(run.pumped + run.driving, run.load) or 1.0)


def _history(run: Run) -> History:
    time, lowest, highest, drawn, pumped, load, starts = floats(run.history).T
    tank, well = run.layout.tank, run.layout.well
    readings = floats([[tank.reading(one) for one in row.tolist()] for row in (lowest, highest)])
    return History(
        time=time,
        lowest=readings.min(axis=0),
        highest=readings.max(axis=0),
        lowest_well_level=well.rest_level - drawn / well.plan_area if well else None,
        pumped_flow=np.diff(pumped, prepend=0.0) / time[0],
        load_flow=np.diff(load, prepend=0.0) / time[0],
        starts=np.diff(starts, prepend=0.0),
    )
