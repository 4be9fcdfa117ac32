"""Running a pump: its permitted flows, the motor that covers them, and how to start it."""

from dataclasses import dataclass

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import OURS, Calculation
from pumpwright.core.message import Words, keyword, phrase
from pumpwright.core.schema import choice, quantity, text
from pumpwright.hydraulics.curve import Point, PumpCurve
from pumpwright.mechanics.motors import motor_speeds, standard_motor

_RESERVE_AT_PEAK = 1.1
_SERIES = {50: "IEC 60072-1", 60: "NEMA MG 1"}
_SLIP_SPREAD = 0.035  # ours: how far motors of one pole count differ from its usual speed


@dataclass(frozen=True)
class Motor:
    rated_power: float | None = quantity(units.POWER, "Motor")
    greatest_power: float = quantity(units.POWER, "Greatest shaft power in the permitted range")
    series: str = text("Series")
    start: str = choice("Discharge valve at start", ("valve-open", "valve-shut"))
    advice: Words = text("Starting")


def check_permitted(point: Point, curve: PumpCurve, calc: Calculation) -> None:
    low, high = curve.permitted_range
    if not low * (1 - 1e-9) <= point.flow <= high * (1 + 1e-9):
        calc.warn(
            "outside-permitted-range",
            "{:flow} lies outside the permitted range of {:flow} to {:flow}.",
            point.flow,
            low,
            high,
        )


def choose_motor(
    curve: PumpCurve, point: Point, mains_frequency: float, calc: Calculation
) -> Motor | None:
    """A standard motor that no permitted flow overloads; None for a pump without a shaft."""
    flows = np.linspace(*curve.permitted_range, 101)
    powers = curve.power_at(np.append(flows, point.flow))
    if not np.isfinite(powers).any():
        return None
    calc.section("Motor")
    greatest = calc.step(
        "P_max", "Greatest shaft power", phrase("largest in the permitted range and at the duty"),
        float(np.nanmax(powers)), units.POWER,
    )  # fmt: skip
    at_duty = point.shaft_power or greatest
    reserve = 1.25 if at_duty < 22e3 else 1.15 if at_duty <= 55e3 else 1.1
    on_duty = f"{reserve}*{'P' if point.shaft_power else 'P_max'}"
    least = calc.step(
        "P_least", "Least motor rating", f"max({_RESERVE_AT_PEAK}*P_max, {on_duty})",
        max(_RESERVE_AT_PEAK * greatest, reserve * at_duty), units.POWER,
        f"{OURS}; the reserve on the duty is the usual one for process pumps",
    )  # fmt: skip
    mains = round(mains_frequency)
    series, rated = _SERIES[mains], standard_motor(least, nema=mains == 60)
    if rated is None:
        calc.warn(
            "no-standard-motor",
            "The drive must give {:power}, more than any standard motor.",
            least,
        )
    else:
        calc.step("P_motor", "Motor", phrase("next standard rating"), rated, units.POWER, series)
    _check_mains(curve.speed_rpm or 0.0, mains, calc)
    return Motor(rated, greatest, series, *_starting(curve, at_duty, rated))


def _check_mains(speed_rpm: float, mains: int, calc: Calculation) -> None:
    other = 60 if mains == 50 else 50
    # Beyond six poles the speeds of the two mains overlap.
    if any(abs(speed_rpm / usual - 1) < _SLIP_SPREAD for usual in motor_speeds(other)[:3]):
        calc.assume(
            "other-mains",
            "{:speed} is a motor speed at {} Hz, but the motor is chosen for {} Hz. Give {}, or "
            "fit a speed drive.",
            speed_rpm, other, mains, keyword("mains_frequency", f"{other} Hz"),
        )  # fmt: skip


def _starting(curve: PumpCurve, at_duty: float, rated: float | None) -> tuple[str, Words]:
    if curve.traits.displaces:
        return "valve-open", (
            "Start with the discharge open. A displacement pump has no shut-off head: "
            "never run it without its relief valve."
        )
    lowest_flow_power = float(curve.shaft_power[np.isfinite(curve.shaft_power)][0])
    stalls = curve.flow[0] > 0 and lowest_flow_power > curve.shaft_power[-1]
    if lowest_flow_power <= at_duty and not stalls:
        return "valve-shut", "Start with the discharge valve shut, where the power is least."
    overloads = ", which would overload this motor" * bool(rated and lowest_flow_power > rated)
    there = phrase(", {:power}{}", lowest_flow_power, overloads) if curve.flow[0] == 0 else ""
    relief = " Fit a relief valve or a bypass." * curve.traits.overloads_at_shut_off
    return "valve-open", phrase(
        "Start with the discharge valve open: the power is greatest at shut-off{}.{}", there, relief
    )
