"""A measured flow or head beside the expected point: is it the pump, or the system?"""

from dataclasses import dataclass

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import InputError
from pumpwright.core.message import phrase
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
from pumpwright.system.piping.curve import Measured, System
from pumpwright.system.piping.pipes import Part, Pipe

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
    if given.discharge_pressure:
        flow = given.flow or (expected.flow if expected else 0.0)
        given = Measured(flow=given.flow, head=_head_by_gauges(system, given, flow, calc))
    if given.flow is None:
        return _by_head(group, expected, given.head or 0.0, calc)
    flow, state = given.flow, at_flow(group, given.flow)
    needs = float(system.head_at(flow))
    if state is None or any(outside_data(group, one.pump, one.flow) for one in state.shares):
        calc.warn(
            "outside-data",
            "The measured {:flow} is outside the pump's data. Check the reading.",
            flow,
        )
    if state is None:
        return Comparison(flow=flow, head=given.head, system_head=needs)
    ratio = flow / expected.flow if expected else None
    if given.head is None:
        cause, message = _by_flow(ratio, state.head - needs)
    else:
        cause, message = _by_both(group, flow, given.head, state.head, needs)
    calc.notice("info" if cause == "neither" else "warning", "measured-point", "{}", message)
    return Comparison(
        flow=flow,
        head=given.head,
        flow_ratio=ratio,
        pump_head=state.head,
        system_head=needs,
        cause=cause,
    )


def _head_by_gauges(system: System, given: Measured, flow: float, calc: Calculation) -> float:
    """Total head [m] from the discharge gauge, and the suction gauge or else the suction tank."""
    weight, where = system.liquid.density * G, "system.measured"
    calc.section("Measured head")
    pressure = given.discharge_pressure or 0.0
    outlet = calc.given("p_2", "Discharge gauge", pressure, units.ABSOLUTE_PRESSURE) / weight
    leaving = _velocity_head(system.discharge, float(system.discharge_flow(flow)))
    if given.suction_pressure:
        inlet = calc.given("p_1", "Suction gauge", given.suction_pressure, units.ABSOLUTE_PRESSURE)
        entering, source = _velocity_head(system.suction[::-1], flow), "the suction gauge"
        inlet /= weight
        if entering is None or leaving is None:  # one alone would be worse than neither
            entering = leaving = None
    elif system.suction_level is not None:
        inlet = system.suction_pressure / weight + system.suction_level
        inlet -= float(system.suction_losses(flow))
        entering, source = None, "what the suction's level, pressure and losses leave at the inlet"
    else:
        raise InputError(
            where,
            "a gauge shows a pressure level, and the head is the difference of two",
            "Give the head, the suction gauge too as suction_pressure, or system.suction_level.",
        )
    head = outlet - inlet + (leaving or 0.0) - (entering or 0.0)
    if head <= 0:
        why = phrase("the gauges give a head of {:head}", head)
        raise InputError(where, why, "Check which gauge is which, and the suction level.")
    calc.step(
        "H_m", "Measured head", phrase("the discharge gauge less {}", source), head, units.HEAD
    )
    calc.assume(
        "gauge-head-assumed",
        "The measured head of {:head} is the discharge gauge less {}. The gauge is taken to stand "
        "at the height of the pump's inlet, and velocity heads {}.",
        head,
        source,
        "are left out" if leaving is None else "are those in the nearest pipes",
    )
    return head


def _velocity_head(parts: tuple[Part, ...], flow: float) -> float | None:
    """[m] in the first pipe among `parts`."""
    heads = (float(p.velocity(flow)) ** 2 / (2 * G) for p in parts if isinstance(p, Pipe))
    return next(heads, None)


def _by_flow(ratio: float | None, gap: float) -> tuple[str, str]:
    if ratio is not None and abs(ratio - 1) <= AGREEMENT:
        return "neither", "The measured flow is within 5 % of the expected one."
    if gap > 0:
        either = phrase(
            "Either the pump gives {:head} less than its curve ({}), or the system needs that "
            "much more than described ({}).",
            gap,
            _WEAK,
            _STIFF,
        )
    else:
        either = phrase(
            "Either the system needs {:head} less than described, or the pump gives that much "
            "more than its curve.",
            -gap,
        )
    return "unknown", phrase("{} Measure the head across the pump to tell which.", either)


def _by_both(
    group: PumpGroup, flow: float, head: float, gives: float, needs: float
) -> tuple[str, str]:
    findings = {}
    if _is_off_curve(group, flow, head):
        words = "less" if head < gives else "more"
        finding = phrase("The pump gives {:head} {} than its curve", abs(gives - head), words)
        if group.has_affinity and (factor := speed_through(group, flow, head)):
            finding += f", as if it ran at {100 * factor:.0f} % of its speed"
        hint = f"Look for {_WEAK}" if head < gives else "Check its speed and impeller diameter"
        findings["pump"] = phrase("{}. {}.", finding, hint)
    if abs(head - needs) > AGREEMENT * head:
        words, hint = ("more", _STIFF) if head > needs else ("less", "a leak or a lower level")
        findings["system"] = phrase(
            "The system needs {:head} {} than described. Look for {}.",
            abs(head - needs),
            words,
            hint,
        )
    if not findings:
        return "neither", "The measured point lies within 5 % of both curves."
    if len(findings) == 2:
        return "both", " ".join(findings.values())
    ((cause, finding),) = findings.items()
    return cause, phrase(
        "{} The {} is as described.", finding, "system" if cause == "pump" else "pump"
    )


def _is_off_curve(group: PumpGroup, flow: float, head: float) -> bool:
    """Whether the curve misses a box round the reading, which suits steep and flat curves alike."""
    states = (at_flow(group, flow * (1 + side * AGREEMENT / 2)) for side in (-1, 0, 1))
    heads = [state.head for state in states if state]
    return min(heads) > head * (1 + AGREEMENT) or max(heads) < head * (1 - AGREEMENT)


def _by_head(
    group: PumpGroup, expected: Crossing | None, head: float, calc: Calculation
) -> Comparison:
    if expected and abs(head - expected.head) <= AGREEMENT * head:
        calc.note(
            "measured-point",
            "The measured head is within 5 % of the expected one; the flow may still differ.",
        )
        return Comparison(flow=None, head=head, cause="neither")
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
