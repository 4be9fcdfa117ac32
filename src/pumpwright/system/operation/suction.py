"""NPSH available against required: the least level, the greatest lift, and a booster."""

import math
from dataclasses import dataclass

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import OURS, Calculation
from pumpwright.core.message import phrase
from pumpwright.core.numerics import Array, G, find_root, floats, known
from pumpwright.core.schema import quantity
from pumpwright.hydraulics.suction import ACCELERATION_LENGTH, NPSH_MARGIN
from pumpwright.system.operation.crossings import Crossing, at_flow
from pumpwright.system.operation.group import PumpGroup
from pumpwright.system.operation.point import inlet_boosts
from pumpwright.system.piping.curve import System
from pumpwright.system.piping.pipes import Pipe


@dataclass(frozen=True, kw_only=True)
class Suction:
    """At the operating flow. Levels are of the liquid's surface above the first pump's inlet."""

    npsh_available: float | None = quantity(units.HEAD, "NPSH available")
    npsh_required: float | None = quantity(units.HEAD, "NPSH required")
    least_level: float | None = quantity(units.HEAD, "Least level above the pump")
    greatest_lift: float | None = quantity(units.HEAD, "Greatest lift")
    booster_head: float | None = quantity(units.HEAD, "Booster head needed")
    greatest_flow: float | None = quantity(units.FLOW, "Margin is kept up to")


def npsh_needed(group: PumpGroup, crossing: Crossing | None) -> float:
    """NPSH [m] at the first inlet that satisfies every delivering pump; NaN if it is unknown."""
    if crossing is None:
        return math.nan
    for share in crossing.shares:  # past its data a pump needs more than any figure we have
        curve = group.pumps[share.pump].running
        given = curve.flow[np.isfinite(curve.npsh_required)]
        if given.size and share.flow > given[-1] * (1 + 1e-9):
            return math.nan
    needs = [
        float(group.pumps[share.pump].running.value_at("npsh_required", share.flow)) - boost
        for share, boost in zip(crossing.shares, inlet_boosts(group, crossing), strict=True)
        if share.flow > 0 or not crossing.flow
    ]
    if group.in_series and math.isnan(needs[0]):
        return math.nan
    return max((need for need in needs if not math.isnan(need)), default=math.nan)


def npsh_needed_at(group: PumpGroup, flows: Array) -> Array:
    """`npsh_needed` along the joint curve."""
    if not any(np.isfinite(pump.curve.npsh_required).any() for pump in group.pumps):
        return flows * np.nan
    return floats([npsh_needed(group, at_flow(group, float(flow))) for flow in flows])


def check_suction(
    group: PumpGroup, system: System, crossing: Crossing, flows: Array, calc: Calculation
) -> Suction | None:
    """The suction figures at `crossing`; `flows` are searched for the limit of the margin."""
    needed, level = npsh_needed(group, crossing), system.suction_level
    if level is None and math.isnan(needed):
        return None
    note_inlet(group, system, calc)
    if system.liquid.vapour_pressure is None:
        return None
    at_inlet_level = _record_losses(group, system, crossing.flow, calc)
    available = least = booster = None
    if level is not None:
        calc.given("z_s", "Liquid level above the pump", level, units.HEAD)
        available = calc.step(
            "NPSH_a", "NPSH available", "NPSH_0 + z_s", at_inlet_level + level, units.HEAD
        )
    _note_unknown(group, crossing, calc)
    if not math.isnan(needed):
        calc.step("NPSH_r", "NPSH required", phrase("from the curve"), needed, units.HEAD)
        source = OURS if system.npsh_margin == NPSH_MARGIN else "input"
        calc.step("M", "NPSH margin", phrase("chosen"), system.npsh_margin, units.HEAD, source)
        least = calc.step(
            "z_least", "Least level", "NPSH_r + M - NPSH_0",
            needed + system.npsh_margin - at_inlet_level, units.HEAD,
        )  # fmt: skip
        booster = None if level is None else max(least - level, 0.0)
    limit = _greatest_flow(group, system, flows)
    if booster and booster > 1e-9:
        throttle = phrase(", throttle to {:flow}", limit) if limit and limit < crossing.flow else ""
        calc.warn(
            "booster-needed",
            "At {:flow} the suction is {:head} short. Lower the pump by that much{}, or raise the "
            "level or fit a booster, which must also cover the greater flow that they bring.",
            crossing.flow,
            booster,
            throttle,
        )
    elif level is None and least is not None and least > 0:
        message = phrase("The liquid must stand at least {:head} above the pump's inlet.", least)
        calc.warn("flooded-suction", "{} Give suction_level to have it checked.", message)
    return Suction(
        npsh_available=available,
        npsh_required=known(needed),
        least_level=least,
        greatest_lift=-least if least is not None and least <= 0 else None,
        booster_head=booster,
        greatest_flow=limit,
    )


def _note_unknown(group: PumpGroup, crossing: Crossing, calc: Calculation) -> None:
    for share in crossing.shares[: 1 if group.in_series else None]:
        pump = group.pumps[share.pump]
        if share.flow > 0 and np.isnan(pump.running.value_at("npsh_required", share.flow)):
            calc.warn(
                "npsh-unknown",
                "The curve of {} gives no required NPSH at {:flow}, so it was not checked.",
                pump.name,
                share.flow,
            )


def _record_losses(group: PumpGroup, system: System, flow: float, calc: Calculation) -> float:
    """Records and returns the NPSH available [m] with the liquid level at the pump's inlet."""
    calc.section("Suction")
    vapour, pressure = system.liquid.vapour_pressure or 0.0, units.VAPOUR_PRESSURE
    calc.given("p_v", "Vapour pressure", vapour, pressure)
    calc.step(
        "h_p", "Tank pressure above boiling", "(max(p_s, p_v) - p_v)/(rho*g)",
        max(system.suction_pressure - vapour, 0.0) / (system.liquid.density * G), units.HEAD,
    )  # fmt: skip
    lost = float(system.suction_losses(flow))
    calc.step("h_s", "Suction losses", phrase("sum over the suction side"), lost, units.HEAD)
    formula = "h_p - h_s"
    if group.pulsation:
        formula += " - h_a"
        head = float(system.acceleration_head(flow, group.pulsation))
        words = "L v n C/(k g), summed over the suction pipes"
        calc.step("h_a", "Acceleration head", words, head, units.HEAD, "Hydraulic Institute")
    at_level = float(system.npsh_at(flow, 0.0, group.pulsation))
    return calc.step("NPSH_0", "NPSH with the level at the inlet", formula, at_level, units.HEAD)


def note_inlet(group: PumpGroup, system: System, calc: Calculation) -> None:
    """Says what the NPSH available leaves out."""
    if system.liquid.vapour_pressure is None:
        calc.notice(
            "info" if system.suction_level is None else "warning",
            "vapour-pressure-unknown",
            "NPSH is not checked: give the vapour_pressure under [liquid].",
        )
        return
    if not system.suction:
        calc.assume(
            "suction-losses-unknown",
            "No [[system.suction]] is given, so the NPSH and the least level count no losses.",
        )
    if group.pumps and group.pulsation:
        length = sum(part.length for part in system.suction if isinstance(part, Pipe))
        calc.check(ACCELERATION_LENGTH, length, "Fit a suction damper.")
        if not length:
            calc.warn(
                "acceleration-head-unknown",
                "The pump draws in pulses, but without a suction pipe's length its acceleration "
                "head is not counted. It is often the greatest loss.",
            )
    elif any(pump.curve.traits.displaces for pump in group.pumps):
        calc.assume(
            "steady-suction-assumed",
            "The pump is taken to draw steadily. If it has pistons or a diaphragm and no suction "
            "damper, their acceleration head takes NPSH too, often several metres.",
        )


def _greatest_flow(group: PumpGroup, system: System, flows: Array) -> float | None:
    """The last flow at which the margin runs out, if that happens within the data."""
    if system.suction_level is None:
        return None

    def spare(at: Array) -> Array:
        offered = system.npsh_at(at, pulsation=group.pulsation)
        return offered - npsh_needed_at(group, at) - system.npsh_margin

    values = spare(flows)
    ends = np.flatnonzero((values[:-1] > 0) & (values[1:] <= 0))
    if not ends.size:
        return None
    low, high = flows[ends[-1] : ends[-1] + 2]
    return find_root(lambda flow: float(spare(floats([flow]))[0]), float(low), float(high))
