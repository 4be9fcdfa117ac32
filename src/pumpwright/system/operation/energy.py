"""From the shaft to the meter: motor and drive losses, and the price of energy."""

import re
from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pumpwright.core import units
from pumpwright.core.calculation import OURS, Calculation
from pumpwright.core.errors import WrongUnit
from pumpwright.core.message import Words, keyword, phrase, quoted
from pumpwright.core.numerics import Array, G, floats
from pumpwright.core.quantities import Context, split_quantity
from pumpwright.core.schema import Spec, custom, flag, quantity, read_value
from pumpwright.core.spelling import unit_size
from pumpwright.mechanics.drive import DRIVE_RATINGS, STANDSTILL_LOSS, Drive
from pumpwright.mechanics.motors import (
    MOTOR_RATINGS,
    full_load_efficiency,
    motor_poles,
    standard_motor,
)
from pumpwright.system.operation import nameplate
from pumpwright.system.operation.group import InstalledPump, PumpGroup

KILOWATT_HOUR, YEAR, LEAP_YEAR = 3.6e6, 8760 * 3600.0, 8784 * 3600.0
_RESERVE = 1.1  # ours: an assumed motor's rating over the greatest shaft power
_GIVE_EFFICIENCY = phrase("Give {key:energy.motor_efficiency}.")  # made once, for a catalogue
_CENTS = re.compile(r"(?:euro?|€|us)?[ -]?(?:c|cts?|cents?|¢)[ ]?€?|p|pence|[öø]re")


def _read_price(value: object, where: str, context: Context) -> float:
    per_kwh = 1.0
    if isinstance(value, str):
        value, unit = split_quantity(value.strip().lstrip("$€£"), where)
        currency, slash, per = unit.replace("per ", "/").partition("/")
        size = unit_size(per, units.ENERGY)
        if unit and not (slash and size):
            cure = 'Write it like "0.15 EUR/kWh".'
            raise WrongUnit(where, f"{quoted(unit)} is not money per energy", cure)
        cents = 0.01 if _CENTS.fullmatch(currency.strip().lower()) else 1.0
        per_kwh = cents * KILOWATT_HOUR / (size or KILOWATT_HOUR)
    return per_kwh * float(read_value(Spec("quantity", "", low=0), value, where, context))


@dataclass(frozen=True, kw_only=True)
class Energy:
    """The `[energy]` table. `price` is money per kWh; `hours` [s] is the running time in a year."""

    price: float | None = custom(_read_price, "Price per kWh", None)
    hours: float | None = quantity(units.TIME, "Running time per year", None, high=LEAP_YEAR)
    pump_efficiency: float | None = quantity(units.FRACTION, "Pump efficiency", None, low=0.01)
    motor_efficiency: float | None = quantity(units.FRACTION, "Motor efficiency", None, low=0.01)
    drive_efficiency: float | None = quantity(units.FRACTION, "Drive efficiency", None, low=0.01)
    sarbu_borza: bool = flag("Efficiency falls with speed", False)

    def cost(self, energy: float | None) -> float | None:
        """What `energy` [J] costs; None without a price."""
        return None if energy is None or self.price is None else self.price * energy / KILOWATT_HOUR

    def yearly_time(self, calc: Calculation) -> float:
        """Running time in a year [s]; the whole year, with a notice, if none is given."""
        if self.hours is None:
            calc.assume("hours-assumed", "The pumps are taken to run 8760 h a year.")
        return self.hours or YEAR


def sarbu_borza(efficiency: ArrayLike, speed_ratio: ArrayLike) -> Array:
    """Efficiency at another speed (Sarbu and Borza 1998); as in EPANET, not lowered below 1 %."""
    full = floats(efficiency)
    return floats(np.maximum(1 - (1 - full) * floats(speed_ratio) ** -0.1, np.minimum(full, 0.01)))


def speed_penalty(efficiency: ArrayLike, speed_ratio: ArrayLike) -> Array:
    """Shaft power by Sarbu and Borza over that by the affinity laws."""
    full = np.maximum(floats(efficiency), 1e-9)
    return floats(np.where(np.isnan(full), 1.0, full / sarbu_borza(full, speed_ratio)))


def shaft_power(pump: InstalledPump, flow: ArrayLike, energy: Energy) -> Array:
    """Shaft power [W] of one running pump at its own `flow` [m3/s]; NaN where it is unknown."""
    curve = pump.running
    power = nameplate.power_at(curve, "shaft_power", flow)
    if energy.pump_efficiency and _has_gaps(pump):
        useful = curve.liquid.density * G * floats(flow) * curve.head_at(flow)
        stands_in = np.isnan(power) & (useful > 0)
        power = np.where(stands_in, useful / energy.pump_efficiency, power)
    if _is_penalised(pump, energy):
        return power * speed_penalty(pump_efficiency(pump, flow, energy), pump.speed_ratio)
    return power


def pump_efficiency(pump: InstalledPump, flow: ArrayLike, energy: Energy) -> Array:
    """One running pump's efficiency by the affinity laws alone."""
    own = nameplate.efficiency_at(pump.running, flow)
    if energy.pump_efficiency and _has_gaps(pump):
        return np.where(np.isnan(own), energy.pump_efficiency, own)
    return own


def running_efficiency(pump: InstalledPump, flow: ArrayLike, energy: Energy) -> Array:
    """`pump_efficiency`, less what Sarbu and Borza take off if `energy` asks for that."""
    efficiency = pump_efficiency(pump, flow, energy)
    return sarbu_borza(efficiency, pump.speed_ratio) if _is_penalised(pump, energy) else efficiency


def _is_penalised(pump: InstalledPump, energy: Energy) -> bool:
    is_changed = pump.speed_ratio != 1
    return energy.sarbu_borza and is_changed and pump.curve.traits.loses_efficiency_slowed


def lacks_power(pump: InstalledPump) -> bool:
    """Whether the pump has a shaft whose power its curve does not give."""
    return pump.curve.traits.has_shaft and not pump.states("shaft_power")


def _has_gaps(pump: InstalledPump) -> bool:
    """Whether the curve leaves the power open at any of its points that deliver."""
    curve = pump.curve
    if lacks_power(pump) or not curve.traits.has_shaft or nameplate.rated_flow(curve):
        return lacks_power(pump)
    return bool(np.isnan(curve.power_at(curve.flow[curve.flow * curve.head > 0])).any())


def has_shaft_power(pump: InstalledPump, energy: Energy) -> bool:
    """Whether the shaft power is known at some flow."""
    is_given = bool(energy.pump_efficiency) or pump.states("shaft_power")
    return pump.curve.traits.has_shaft and is_given


def has_power(pump: InstalledPump, energy: Energy) -> bool:
    """Whether the power drawn is known at some flow."""
    return has_shaft_power(pump, energy) or states_electrical_power(pump)


def drive_for(
    pump: InstalledPump, energy: Energy, calc: Calculation, *, variable_speed: bool = False
) -> Drive:
    """The pump's motor and drive, with a notice for each assumption.

    It has a variable-speed drive also if its speed ratio is not 1.
    """
    rated = pump.motor_power or _assumed_rating(pump, energy, calc)
    has_drive = variable_speed or pump.speed_ratio != 1
    stated = energy.drive_efficiency if has_drive else None
    if states_electrical_power(pump):
        if has_drive:
            calc.assume(
                "electrical-power-scaled",
                "The power that {} draws is scaled with the speed as if motor and electronics "
                "kept their efficiency. At a low speed the real one is greater.",
                pump.name,
            )
        return Drive(rated, np.nan, False, has_drive, stated)
    motor = energy.motor_efficiency or (rated and _assumed_efficiency(pump, rated, calc))
    part_load, displaces = energy.motor_efficiency is None, pump.curve.traits.displaces
    drive = Drive(rated, motor or np.nan, part_load, has_drive, stated, displaces)
    if has_drive and rated and displaces and part_load:
        calc.assume(
            "drive-efficiency-assumed",
            "A slowed displacement pump keeps its torque, so {:fraction} of the losses of motor "
            "and drive are taken to stay at any speed ({}).",
            STANDSTILL_LOSS,
            OURS,
        )
    if has_drive and rated and not stated:
        _note_drive(drive, rated, calc)
    return drive


def electrical_power(pump: InstalledPump, flow: ArrayLike, energy: Energy, drive: Drive) -> Array:
    """Power [W] that one running pump draws at its own `flow`: its curve's, if that states it."""
    if states_electrical_power(pump):
        drawn = nameplate.power_at(pump.running, "electrical_power", flow)
        return drawn / (drive.drive_efficiency or 1.0)
    return drive.input_power(shaft_power(pump, flow, energy), pump.speed_ratio)


def states_electrical_power(pump: InstalledPump) -> bool:
    return pump.states("electrical_power")


def note_energy(
    group: PumpGroup, energy: Energy, varies: bool, calc: Calculation, keys: Collection[str] = ()
) -> None:
    """Says where a key of `[energy]` stands in for data, and which `keys` (or all) do nothing.

    The speed `varies` if any pump is run at another than its curve's.
    """
    lacking = [pump.name for pump in group.pumps if _has_gaps(pump)]
    if energy.pump_efficiency and lacking:
        calc.assume(
            "efficiency-assumed",
            "Where its curve gives none, the power of {} rests on one efficiency for every flow.",
            ", ".join(lacking),
        )
    for pump in group.pumps:
        if any(nameplate.rated_flow(pump.curve, one) for one in nameplate.POWERS):
            calc.assume(
                "efficiency-assumed",
                "The curve of {} gives power or efficiency at one flow only. That is taken as its "
                "best point, with the efficiency on a parabola from zero flow.",
                pump.name,
            )
    metered = all(map(states_electrical_power, group.pumps)) and "the curves give the power drawn"
    fixed = not varies and "no pump changes its speed"
    unknown = not any(has_power(pump, energy) for pump in group.pumps) and "no power is known"
    shaftless = not any(pump.curve.traits.has_shaft for pump in group.pumps)
    turning = (p for p in group.pumps if p.curve.traits.loses_efficiency_slowed)
    slowed = any(has_shaft_power(pump, energy) for pump in turning)
    unused = {
        "pump_efficiency": not lacking
        and ("no pump has a shaft" if shaftless else "the curves give their own"),
        "motor_efficiency": metered or unknown,
        "drive_efficiency": fixed or unknown,
        "sarbu_borza": fixed or (not slowed and "no rotodynamic pump's efficiency is known"),
    }
    for key in keys or unused:
        if unused[key] and getattr(energy, key):
            calc.note("input-unused", "{} is not used: {}.", keyword(f"energy.{key}"), unused[key])


def _assumed_rating(pump: InstalledPump, energy: Energy, calc: Calculation) -> float | None:
    if rated := pump.curve.motor_power:
        calc.assume(
            "motor-assumed", "{} is taken to have its design's motor of {:power}.", pump.name, rated
        )
        return rated
    fastest = InstalledPump(pump.curve, speed_ratio=max(pump.speed_ratio, 1.0))
    least, most = fastest.running.permitted_range
    if least == most:  # a single point, from which the pump may well run out a little
        most *= nameplate.NEAR_RATED.high
    powers = shaft_power(fastest, np.linspace(least, most, 41), energy)
    if not (powers > 0).any():
        return None
    needed = _RESERVE * float(np.nanmax(powers))
    rated = standard_motor(needed) or needed
    calc.assume(
        "motor-assumed",
        "{} is taken to have a motor of {:power}, which no flow on its curve overloads. Give "
        "{key:pumps[].motor_power} for the real one.",
        pump.name,
        rated,
    )
    return rated


def _assumed_efficiency(pump: InstalledPump, rated: float, calc: Calculation) -> float:
    speed, poles = pump.curve.speed_rpm, 4
    why: Words = "as the curve states no speed"
    if speed and pump.curve.traits.displaces and motor_poles(speed) == 8:
        why = phrase("geared down to {:speed}", speed)
    elif speed:
        poles, why = motor_poles(speed), phrase("for {:speed}", speed)
    motor, nema_class = full_load_efficiency(rated, poles)
    calc.check(MOTOR_RATINGS, rated, _GIVE_EFFICIENCY)
    calc.assume(
        "motor-efficiency-assumed",
        "A motor of {:power} with {} poles, {}, is taken to be {:fraction} efficient at full load "
        "(NEMA {}), with the US DOE's losses at part load.",
        rated, poles, why, round(motor, 3), nema_class,
    )  # fmt: skip
    return motor


def _note_drive(drive: Drive, rated: float, calc: Calculation) -> None:
    whole = rated / float(drive.input_power(rated))
    if drive.part_load:
        what, efficiency = "with its motor (US DOE)", whole
    else:
        what, efficiency = "alone", whole / drive.motor_efficiency
        calc.check(DRIVE_RATINGS, rated, phrase("Give {key:energy.drive_efficiency}."))
    calc.assume(
        "drive-efficiency-assumed",
        "A variable-speed drive of {:power}, {}, is taken to be {:fraction} efficient at full "
        "load, and less at part load.",
        rated, what, efficiency,
    )  # fmt: skip
