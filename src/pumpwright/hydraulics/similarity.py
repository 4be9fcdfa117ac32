"""Specific speeds, from the whole pump's flow [m3/s] and head [m], and where similarity ends."""

import math
from dataclasses import dataclass

import numpy as np

from pumpwright.core.calculation import Calculation
from pumpwright.core.numerics import G, Real
from pumpwright.core.schema import quantity
from pumpwright.core.units import FOOT, GALLON, NUMBER
from pumpwright.hydraulics.curve import PumpCurve
from pumpwright.hydraulics.displacement import idle_power

NS_PER_NQ = 3.65
US_PER_NQ = (60 / GALLON) ** 0.5 * FOOT**0.75
TYPE_NUMBER_PER_NQ = math.pi / 30 / G**0.75


def nq(flow: Real, head: Real, speed_rpm: Real | float, stages: int = 1, eyes: int = 1) -> Real:
    """n sqrt(Q)/H^0.75, with the flow of one eye and the head of one stage."""
    result: Real = speed_rpm * (flow / eyes) ** 0.5 / (head / stages) ** 0.75
    return result


def ns(flow: Real, head: Real, speed_rpm: Real | float, stages: int = 1) -> Real:
    """The power-based specific speed of the Czech and Russian literature, 3.65 nq."""
    return NS_PER_NQ * nq(flow, head, speed_rpm, stages)


@dataclass(frozen=True)
class SpecificSpeeds:
    """Per stage and per eye."""

    nq: float = quantity(NUMBER, "nq (rpm, m³/s, m)")
    ns: float = quantity(NUMBER, "ns = 3.65 nq")
    us: float = quantity(NUMBER, "US Ns (rpm, gpm, ft)")
    dimensionless: float = quantity(NUMBER, "Type number")
    suction: float | None = quantity(NUMBER, "Suction nss (rpm, m³/s, m)")


def specific_speeds(
    flow: float,
    head: float,
    speed_rpm: float,
    stages: int = 1,
    eyes: int = 1,
    npsh_required: float | None = None,
) -> SpecificSpeeds:
    metric = nq(flow, head, speed_rpm, stages, eyes)
    suction = nq(flow, npsh_required, speed_rpm, eyes=eyes) if npsh_required else None
    return SpecificSpeeds(
        metric, NS_PER_NQ * metric, US_PER_NQ * metric, TYPE_NUMBER_PER_NQ * metric, suction
    )


def best_specific_speeds(curve: PumpCurve) -> SpecificSpeeds | None:
    """At the curve's best point, if that and its speed are known."""
    best = curve.best_efficiency_point
    if not (best and best.head and best.head > 0 and curve.speed_rpm):
        return None
    return specific_speeds(
        best.flow, best.head, curve.speed_rpm, curve.stages, curve.eyes, best.npsh_required
    )


def note_torque_kept(curve: PumpCurve, speed_ratio: float, calc: Calculation) -> None:
    """What `PumpCurve.scaled` assumes of a displacement pump's slip and torque."""
    if not curve.traits.displaces or abs(speed_ratio - 1) <= 1e-6:
        return
    faster = speed_ratio > 1
    if np.isfinite(curve.head).sum() < 2:
        calc.warn(
            "slip-unknown",
            "One point does not tell a displacement pump's slip, so its flow is taken to go with "
            "the speed. The real flow is {}. Add a point.",
            "greater" if faster else "less",
        )
    if idle_power(curve.shaft_power, curve.head) is not None:
        calc.assume(
            "torque-kept",
            "A displacement pump keeps the torque that its pressure takes. The rest, its torque "
            "at no pressure, is taken to be viscous and to go with the speed. Where that is the "
            "drag of seals instead, the real power is {}.",
            "less" if faster else "greater",
        )
    elif np.isfinite(curve.shaft_power).any():
        calc.notice(
            "warning" if faster else "assumed",
            "torque-kept",
            "With a power at one pressure only, a displacement pump is given the torque of its "
            "curve's speed, so its power is too {}: at low pressure by tens of per cent, at high "
            "pressure hardly. Add the power at another pressure.",
            "low" if faster else "high",
        )
