"""`station`."""

import math
import os
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import Conflict, Missing, TooLarge, Unsupported
from pumpwright.core.message import keyword, phrase
from pumpwright.core.numerics import floats
from pumpwright.core.schema import read, specs
from pumpwright.files.case import Case, CaseSource
from pumpwright.files.logs.series import read_series
from pumpwright.files.tables import MAX_BYTES, TableOptions
from pumpwright.hydraulics.liquid import Liquid
from pumpwright.jobs.piping import read_system_table
from pumpwright.jobs.system import read_energy, read_pumps
from pumpwright.jobs.unused import note_unused_tables
from pumpwright.jobs.unused_keys import note_unused
from pumpwright.jobs.work import located, working_on
from pumpwright.system.operation.energy import note_energy
from pumpwright.system.operation.point import Plant, plant_of
from pumpwright.system.piping.table import SystemInput, air_pressure, build_system
from pumpwright.system.station.clocks import DAY
from pumpwright.system.station.load import LoadSeries, load_series
from pumpwright.system.station.result import Station, run_station
from pumpwright.system.station.setup import PRESSURE_TANK, StationInput
from pumpwright.system.station.tank import build_tank

MAX_PUMPS, MAX_ROWS = 12, 2_000_000


@dataclass(frozen=True, kw_only=True)
class StationTable(StationInput, TableOptions):
    """The `[station]` table, with the keys that say how its series file is read."""


def station(case: CaseSource, **options: object) -> Station:
    """Run the case's automatic station over time.

    Keywords are keys of the `[station]` table, like `duration="1 year"`, and take precedence.
    """
    return station_case(case, options)


def station_case(source: CaseSource, options: Mapping[str, Any]) -> Station:
    """`station`, with the caller's values by their keys in the case file."""
    with working_on(source, "station", options) as work, located(work.case, options):
        case, calc = work.case, work.calc
        liquid = case.liquid(calc)
        if not (table := case.overridden(case.table("station"), options)):
            cure = phrase('Give {key:station.kind}: "open-tank", "pressure-tank" or "wet-well".')
            raise Missing("station", "the case describes no station", cure)
        piping, own = read_system_table(case, liquid, calc), Calculation()
        system, ambient = build_system(piping, liquid, own), air_pressure(piping.altitude)
        context = replace(case.context(liquid), ambient=ambient)
        given = read(StationTable, table, "station", context)
        is_closed = given.kind == PRESSURE_TANK
        calc.extend((), tuple(n for n in own.notices if not (is_closed and n.code == "tank-open")))
        group = read_pumps(case, piping, liquid, calc)
        plant = plant_of(group, system, read_energy(case, liquid), calc)
        _check_fit(given, piping, plant, calc)
        note_unused(case, plant, "station", calc)
        series = _read_load(given, case, liquid, calc, is_typed=given.load_key in options)
        work.flows_in(series.unit)
        if table.get("alternate") is not None and group.count == 1:
            calc.note("input-unused", "{key:station.alternate} has no effect on one pump.")
        note_unused_tables(case, "station", calc)
        duration, tank = _duration(given, series, calc), build_tank(given, liquid, ambient, calc)
        result = run_station(given, plant, tank, series, duration, calc)
        return work.finished(result, series.flows.max())


def _check_fit(given: StationInput, piping: SystemInput, plant: Plant, calc: Calculation) -> None:
    if plant.group.count > MAX_PUMPS:
        raise TooLarge("pumps", f"a station has at most {MAX_PUMPS}", "Give fewer.")
    if plant.group.count > 1 and plant.group.in_series:
        cure = phrase("Give pumps in series as one curve, with {key:pumps[].to_stages}.")
        raise Unsupported("system.arrangement", "a station's pumps work in parallel", cure)
    if piping.closed_loop:
        raise Unsupported("system.closed_loop", "a station's piping is open", "Remove it.")
    if given.kind == PRESSURE_TANK and piping.discharge_pressure is not None:
        raise Conflict("system.discharge_pressure", "the tank sets this pressure", "Remove it.")
    note_energy(plant.group, plant.energy, any(p.speed_ratio != 1 for p in plant.group.pumps), calc)
    for key, value in (("energy.hours", plant.energy.hours), ("system.measured", piping.measured)):
        if value is not None:
            calc.note("input-unused", "{} has no effect on a station.", keyword(key))


def _read_load(
    given: StationTable, case: Case, liquid: Liquid, calc: Calculation, *, is_typed: bool
) -> LoadSeries:
    load, where = getattr(given, given.load_key), f"station.{given.load_key}"
    if isinstance(load, str):
        if is_typed and case.folder and not os.path.exists(case.folder / load):
            # A name that the caller gave, and not the case, may count from the working folder.
            case = replace(case, folder=Path()) if os.path.isfile(load) else case
        return read_series(case.file(load, where, MAX_BYTES), load, given, liquid.density, calc)
    for key in specs(TableOptions):
        if getattr(given, key) is not None:
            why = f"it applies to a file, and the {given.load_key} is none"
            raise Unsupported(f"station.{key}", why, "Remove it.")
    if isinstance(load, float):
        return LoadSeries.steady(load)
    times, flows = floats([row.time for row in load]), floats([row.flow for row in load])
    return load_series(times, flows, "elapsed", lambda index: f"{where}[{index + 1}]", calc)


def _duration(given: StationInput, series: LoadSeries, calc: Calculation) -> float:
    if math.isinf(series.period):
        if given.duration is None:
            calc.assume("duration-assumed", "The run is taken to last 24 h.")
        return given.duration or DAY
    duration = given.duration or series.period
    if duration / series.period * series.ends.size > MAX_ROWS:
        why = f"the {given.load_key} would change over {MAX_ROWS:,} times"
        raise TooLarge("station.duration", why, "Simulate less time, or thin the series.")
    used = "repeats" if duration > series.period else "is used in part"
    calc.note(
        "series-read",
        "The series of the {} lasts {:time.4}{}. Each flow holds until the next row, and time "
        "counts from the first.",
        given.load_key, series.period, f" and {used}" * (duration != series.period),
    )  # fmt: skip
    return duration
