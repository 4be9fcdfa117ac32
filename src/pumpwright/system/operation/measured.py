"""A measured flow or head beside the expected point: is it the pump, or the system?"""

from dataclasses import dataclass

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import Conflict, Missing
from pumpwright.core.message import Words, phrase
from pumpwright.core.numerics import G, floats
from pumpwright.core.schema import quantity, text
from pumpwright.system.operation.crossings import (
    Crossing,
    at_flow,
    main_meeting,
    outside_data,
    speed_through,
)
from pumpwright.system.operation.group import PumpGroup
from pumpwright.system.piping.protocol import System
from pumpwright.system.piping.table import Measured

# Ours: about what site gauges and the tolerance of a catalogue curve (ISO 9906, 2B) leave open.
AGREEMENT = 0.05
_WEAK = "wear, a blocked or smaller impeller, air or cavitation, a low speed or the wrong rotation"
_STIFF = "a part-shut valve, a blocked strainer, fouled pipes or an air pocket"


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """`pump_head` and `system_head` are what the two curves say at the measured flow."""

    flow: float | None = quantity(units.FLOW, "Measured flow")
    head: float | None = quantity(units.HEAD, "Measured head")
    flow_ratio: float | None = quantity(units.FRACTION, "Of the expected flow", None)
    pump_head: float | None = quantity(units.HEAD, "Pump curve's head at that flow", None)
    system_head: float | None = quantity(units.HEAD, "System's head at that flow", None)
    cause: str = text("Departs from its curve", "unknown")


def compare(
    group: PumpGroup, system: System, expected: Crossing | None, given: Measured, calc: Calculation
) -> Comparison:
    """Adds a notice that says what the reading points to."""
    flow, head = given.flow, given.head
    if given.discharge_pressure:
        head = _head_by_gauges(system, given, flow or (expected.flow if expected else 0.0), calc)
    if flow is None:
        return _by_head(group, expected, head or 0.0, calc)
    state, needs = at_flow(group, flow), float(system.head_at(flow))
    if state is None or any(outside_data(group, one.pump, one.flow) for one in state.shares):
        calc.warn(
            "outside-data",
            "The measured {:flow} is outside the pump's data. Check the reading.",
            flow,
        )
    if state is None:
        return Comparison(flow=flow, head=head, system_head=needs)
    ratio = flow / expected.flow if expected else None
    if head is None:
        cause = _by_flow(ratio, state.head - needs, calc)
    else:
        cause = _by_both(group, flow, head, state.head, needs, calc)
    return Comparison(
        flow=flow, head=head, flow_ratio=ratio, pump_head=state.head, system_head=needs, cause=cause
    )


def _head_by_gauges(system: System, given: Measured, flow: float, calc: Calculation) -> float:
    """Total head [m] from the discharge gauge, and the suction gauge or else the suction tank."""
    weight, where, absolute = system.liquid.density * G, "system.measured", units.ABSOLUTE_PRESSURE
    calc.section("Measured head")
    outlet = calc.given("p_2", "Discharge gauge", given.discharge_pressure or 0.0, absolute)
    entering, leaving = _velocity_heads(system, flow)
    if given.suction_pressure:
        inlet = calc.given("p_1", "Suction gauge", given.suction_pressure, absolute) / weight
        source = "the suction gauge"
        if entering is None or leaving is None:  # one alone would be worse than neither
            entering = leaving = None
    elif (tank := system.inlet).level is not None:
        inlet = tank.pressure / weight + tank.level - float(tank.losses(flow))
        entering, source = None, "what the suction's level, pressure and losses leave at the inlet"
    else:
        raise Missing(
            where,
            "a gauge shows a pressure level, and the head is the difference of two",
            phrase(
                "Give the head, {key:system.measured.suction_pressure} too, or "
                "{key:system.suction_level}."
            ),
        )
    head = outlet / weight - inlet + (leaving or 0.0) - (entering or 0.0)
    if head <= 0:
        why = phrase("the gauges give a head of {:head}", head)
        raise Conflict(where, why, "Check which gauge is which, and the suction level.")
    words = phrase("the discharge gauge less {}", source)
    calc.step("H_m", "Measured head", words, head, units.HEAD)
    calc.assume(
        "gauge-head-assumed",
        "The measured head of {:head} is {}. The gauge is taken to stand at the height of the "
        "pump's inlet, and velocity heads {}.",
        head, words, "are left out" if leaving is None else "are those in the nearest pipes",
    )  # fmt: skip
    return head


def _velocity_heads(system: System, flow: float) -> tuple[float | None, float | None]:
    """[m] just before the pumps and just behind them, where the table of losses has a velocity."""
    rows, _ = system.record_losses(flow, Calculation())
    heads = [(one.side, one.velocity**2 / (2 * G)) for one in rows if one.velocity is not None]
    return dict(heads).get("suction"), dict(reversed(heads)).get("discharge")


def _agrees(what: str, to: str, calc: Calculation) -> str:
    calc.note("measured-point", "The measured {} is within {:fraction} of {}.", what, AGREEMENT, to)
    return "neither"


def _by_flow(ratio: float | None, gap: float, calc: Calculation) -> str:
    if ratio is not None and abs(ratio - 1) <= AGREEMENT:
        return _agrees("flow", "the expected one", calc)
    if gap > 0:
        one = phrase("the pump gives {:head} less than its curve ({})", gap, _WEAK)
        other = f"the system needs that much more than described ({_STIFF})"
    else:
        one = phrase("the system needs {:head} less than described", -gap)
        other = "the pump gives that much more than its curve"
    calc.warn(
        "measured-point",
        "Either {}, or {}. Measure the head across the pump to tell which.",
        one,
        other,
    )
    return "unknown"


def _by_both(
    group: PumpGroup, flow: float, head: float, gives: float, needs: float, calc: Calculation
) -> str:
    found: dict[str, Words] = {}
    if _is_off_curve(group, flow, head):
        words = "less" if head < gives else "more"
        pump = phrase("The pump gives {:head} {} than its curve", abs(gives - head), words)
        if group.has_affinity and (factor := speed_through(group, flow, head)):
            pump += f", as if it ran at {100 * factor:.0f} % of its speed"
        hint = f"Look for {_WEAK}" if head < gives else "Check its speed and impeller diameter"
        found["pump"] = pump + f". {hint}."
    if (gap := abs(head - needs)) > AGREEMENT * head:
        words, hint = ("more", _STIFF) if head > needs else ("less", "a leak or a lower level")
        system = phrase("The system needs {:head} {} than described.", gap, words)
        found["system"] = system + f" Look for {hint}."
    if not found:
        return _agrees("point", "both curves", calc)
    sound = [f"The {one} is as described." for one in ("pump", "system") if one not in found]
    calc.warn("measured-point", "The measured point is off a curve. {} {}", *found.values(), *sound)
    return "both" if len(found) == 2 else next(iter(found))


def _is_off_curve(group: PumpGroup, flow: float, head: float) -> bool:
    """Whether the curve misses a box round the reading, which suits steep and flat curves alike."""
    states = (at_flow(group, flow * (1 + side * AGREEMENT / 2)) for side in (-1, 0, 1))
    heads = [state.head for state in states if state]
    return min(heads) > head * (1 + AGREEMENT) or max(heads) < head * (1 - AGREEMENT)


def _by_head(
    group: PumpGroup, expected: Crossing | None, head: float, calc: Calculation
) -> Comparison:
    if expected and abs(head - expected.head) <= AGREEMENT * head:
        cause = _agrees("head", "the expected one; the flow may still differ", calc)
        return Comparison(flow=None, head=head, cause=cause)
    state = main_meeting(group, lambda flow: floats(np.full(np.shape(flow), head)))
    sound = phrase("gives {:flow}", state.flow) if state else "gives nothing"
    calc.warn(
        "measured-point",
        "At the measured {:head} a sound pump {}. Measure the flow to tell whether the pump or "
        "the system departs from its curve.",
        head,
        sound,
    )
    return Comparison(flow=None, head=head)
