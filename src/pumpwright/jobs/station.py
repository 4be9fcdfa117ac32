"""`station`."""

import math
import os
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import InputError
from pumpwright.core.numerics import floats
from pumpwright.core.schema import read, specs
from pumpwright.files.case import Case, CaseSource, open_case
from pumpwright.files.logs.series import read_series
from pumpwright.files.tables import MAX_BYTES, TableOptions
from pumpwright.hydraulics.liquid import Liquid
from pumpwright.jobs.design import flow_unit_of, located
from pumpwright.jobs.system import read_energy, read_pumps, read_system_table
from pumpwright.jobs.unused import note_unused_tables
from pumpwright.jobs.unused_keys import note_unused
from pumpwright.system.energy import note_energy
from pumpwright.system.operation.point import Plant, plant_of
from pumpwright.system.piping.curve import SystemInput, build_system
from pumpwright.system.station.load import DAY, LoadSeries, load_series
from pumpwright.system.station.result import Station, run_station
from pumpwright.system.station.setup import PRESSURE_TANK, StationInput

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
    case, calc = open_case(source), Calculation()
    with located(case, options):
        liquid = case.liquid(calc)
        if not (table := case.overridden(case.table("station"), options)):
            cure = 'Add a [station] table, with kind = "open-tank", "pressure-tank" or "wet-well".'
            raise InputError("station", "the case describes no station", cure)
        piping = read_system_table(case, liquid, calc)
        own = Calculation()
        system = build_system(piping, liquid, own)
        context = replace(case.context(liquid), ambient=system.ambient_pressure)
        given = read(StationTable, table, "station", context)
        is_closed = given.kind == PRESSURE_TANK
        calc.extend((), tuple(n for n in own.notices if not (is_closed and n.code == "tank-open")))
        plant = plant_of(read_pumps(case, liquid, calc), system, read_energy(case, liquid), calc)
        _check_fit(given, piping, plant, calc)
        note_unused(case, plant.group, plant.system, plant.energy, "station", calc)
        series = _read_load(given, case, liquid, calc, is_typed=given.load_key in options)
        if table.get("alternate") is not None and plant.group.count == 1:
            calc.note("input-unused", "station.alternate has no effect on one pump.")
        note_unused_tables(case, "station", calc)
        result = run_station(given, plant, series, _duration(given, series, calc), calc)
    typed = table[given.load_key]
    typed = typed[0].get("flow") if isinstance(typed, list | tuple) else typed
    unit = flow_unit_of(series.unit or typed, series.flows.max() or math.inf)
    return replace(result, title=case.title, inputs=tuple(case.inputs), flow_unit=unit)


def _check_fit(given: StationInput, piping: SystemInput, plant: Plant, calc: Calculation) -> None:
    if plant.group.count > MAX_PUMPS:
        raise InputError("pumps", f"a station has at most {MAX_PUMPS}", "Give fewer.")
    if plant.group.count > 1 and plant.group.in_series:
        cure = "Give pumps in series as one curve, with to_stages."
        raise InputError("system.arrangement", "a station's pumps work in parallel", cure)
    if piping.closed_loop:
        raise InputError("system.closed_loop", "a station's piping is open", "Remove it.")
    if given.kind == PRESSURE_TANK and piping.discharge_pressure is not None:
        raise InputError("system.discharge_pressure", "the tank sets this pressure", "Remove it.")
    note_energy(plant.group, plant.energy, any(p.speed_ratio != 1 for p in plant.group.pumps), calc)
    for key, value in (("energy.hours", plant.energy.hours), ("system.measured", piping.measured)):
        if value is not None:
            calc.note("input-unused", "{} has no effect on a station.", key)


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
            raise InputError(f"station.{key}", why, "Remove it.")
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
        raise InputError("station.duration", why, "Simulate less time, or thin the series.")
    used = "repeats" if duration > series.period else "is used in part"
    calc.note(
        "series-read",
        "The series of the {} lasts {:time.4}{}. Each flow holds until the next row, and time "
        "counts from the first.",
        given.load_key,
        series.period,
        f" and {used}" * (duration != series.period),
    )
    return duration
