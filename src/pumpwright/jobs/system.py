"""The `[[pumps]]` and `[energy]` tables, which several jobs read."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from pumpwright.core import units
from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import Malformed, Missing, OutOfRange, TooLarge, Unsupported
from pumpwright.core.message import Words, keyword, phrase
from pumpwright.core.schema import count, field_name, quantity, read, specs, within
from pumpwright.files.case import Case
from pumpwright.hydraulics.curve import PumpCurve
from pumpwright.hydraulics.liquid import Liquid
from pumpwright.jobs.pump_source import read_pump, read_pump_curves
from pumpwright.system.operation.energy import Energy
from pumpwright.system.operation.group import SPEED_RATIOS, InstalledPump, PumpGroup
from pumpwright.system.piping.table import SystemInput

MAX_ENTRIES, MAX_COUNT = 20, 50
ADD_PUMP = phrase("Give {}.", keyword("pumps[].curve", "pump.csv"))


@dataclass(frozen=True, kw_only=True)
class Mounting:
    """The keys of a `[[pumps]]` entry that say how it is installed; the rest give its curve."""

    count: int = count("Number of like pumps", 1, high=MAX_COUNT)
    speed_ratio: float = quantity(
        units.FRACTION, "Speed over the curve's", 1.0, low=SPEED_RATIOS[0], high=SPEED_RATIOS[1]
    )
    motor_power: float | None = quantity(units.POWER, "Motor rating", None)
    driving_flow: float | None = quantity(units.FLOW, "Driving flow of a jet pump", None, low=0)


def read_energy(case: Case, liquid: Liquid) -> Energy:
    return read(Energy, case.table("energy"), "energy", case.context(liquid))


def read_pumps(case: Case, piping: SystemInput, liquid: Liquid, calc: Calculation) -> PumpGroup:
    """All `[[pumps]]`, in the case's liquid and in the arrangement that `[system]` gives."""
    entries = case.data.get("pumps")
    entries = [entries] if isinstance(entries, Mapping) else entries
    if not isinstance(entries, list | tuple) or not entries:
        raise Missing("pumps", "the case lists no pump", ADD_PUMP)
    if len(entries) > MAX_ENTRIES:
        cure = phrase("Give like pumps once, with a {key:count}.")
        raise TooLarge("pumps", f"there are over {MAX_ENTRIES} entries", cure)
    pumps = [
        _read_entry(entry, f"pumps[{i}]", liquid, case, calc) for i, entry in enumerate(entries, 1)
    ]
    names = [pump.name for pump in pumps]
    for i, pump in enumerate(pumps):
        if not pump.name or names.count(pump.name) > 1:
            number = f" {i + 1}" if len(pumps) > 1 else ""
            pumps[i] = replace(pump, name=f"{pump.name or 'Pump'}{number}")
    group = PumpGroup(tuple(pumps), piping.arrangement)
    note_driving_flow(case, ((pump.name, pump.curve) for pump in pumps), calc, counted=True)
    if "arrangement" not in case.table("system") and group.count > 1:
        calc.assume("arrangement-assumed", "The pumps are taken to be in parallel.")
    return group


def note_driving_flow(
    case: Case,
    pumps: Iterable[tuple[Words, PumpCurve]],
    calc: Calculation,
    *,
    counted: bool = False,
) -> None:
    """Says what becomes of each driving flow; it is `counted` in a system `driven_by` the pumps."""
    keys = {key for key, value in case.table("system").items() if value is not None}
    for name, curve in pumps:
        if curve.traits.has_shaft or curve.driving_flow == 0:
            continue
        fact = phrase("The fluid that drives {} leaves through the discharge too", name)
        if counted and curve.driving_flow:
            calc.assume(
                "driving-flow-assumed",
                "{}: {:flow}{}. It is counted in the losses there, and in what fills a tank. "
                "Other flows, also {key:system.through.flow}, are the pumped ones alone.",
                fact, curve.driving_flow, " at shut-off" * bool(curve.driving_flow_rise),
            )  # fmt: skip
            continue
        cure: Words = "Check the choice with operate, which counts both."
        if counted:
            cure = phrase("Give its {key:pumps[].driving_flow}, or 0 for an airlift.")
        if {"discharge", "constant"} & keys:
            calc.warn(
                "driving-flow-not-counted",
                "{}, but only the pumped flow's losses are counted, so the real flow may be much "
                "less. {}",
                fact,
                cure,
            )
        elif "through" in keys:
            calc.assume(
                "driving-flow-assumed",
                "{}. The system's losses at {key:system.through.flow} are taken to include that "
                "fluid's, so the system curve holds only near that flow. {}",
                fact,
                cure,
            )
        if not counted:  # one stands for a whole catalogue
            return


def _read_entry(
    entry: Any, where: str, liquid: Liquid, case: Case, calc: Calculation
) -> InstalledPump:
    if not isinstance(entry, Mapping):
        raise Malformed(where, "it is not a table", phrase("Put its keys under {table:pumps[]}."))
    own = {key: value for key, value in entry.items() if field_name(str(key), specs(Mounting))}
    source = {key: value for key, value in entry.items() if key not in own}
    mounting = read(Mounting, own, where, case.context(liquid))
    curve = read_pump(source, where, liquid, case, calc)
    if mounting.driving_flow is not None:
        if curve.traits.has_shaft:
            why = f"the curve is that of a {curve.principle} pump, which has none"
            cure = "For a jet pump, give " + keyword("pumps[].principle", "fluid-driven") + "."
            raise Unsupported(within(where, "driving_flow"), why, cure)
        curve = replace(curve, driving_flow=mounting.driving_flow, driving_flow_rise=0.0)
    first, last = curve.flow_range
    if not (last > 0 and (curve.head > 0).any()):
        raise OutOfRange(where, "its curve has no flow or no head above zero", "Check the points.")
    if first == last and not curve.traits.parabolic:
        why = f"one point does not make the curve of a {curve.principle} pump"
        raise Missing(where, why, "Give two or more.")
    if not curve.traits.has_shaft and (mounting.speed_ratio != 1 or mounting.motor_power):
        key = "motor_power" if mounting.motor_power else "speed_ratio"
        raise Unsupported(within(where, key), "this pump has no shaft", "Remove it.")
    curves: tuple[PumpCurve, ...] = ()
    if curve.blade_angle_deg is not None:
        curves = tuple(read_pump_curves(source, where, liquid, case, Calculation()))
    return InstalledPump(
        curve, mounting.count, mounting.speed_ratio, mounting.motor_power, curve.name, curves
    )
