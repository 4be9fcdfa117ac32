"""What is wrong with an operating point, and why there is none."""

import math

import numpy as np

from pumpwright.core.calculation import OURS, Calculation, Range
from pumpwright.core.message import Words, joined, phrase
from pumpwright.hydraulics.curve import PumpCurve
from pumpwright.hydraulics.matching import NEAR_BEST
from pumpwright.hydraulics.suction import npsh_verdict
from pumpwright.system.operation import nameplate
from pumpwright.system.operation.crossings import Crossing
from pumpwright.system.operation.energy import lacks_power
from pumpwright.system.operation.group import InstalledPump, PumpGroup
from pumpwright.system.operation.point import RUNNING, SHUT_OUT, OperatingPoint, Plant, PumpPoint
from pumpwright.system.piping.protocol import System

AFFINITY = Range("The speed ratio", 0.5, 1.2, f"affinity laws for efficiency; {OURS}")
MORE_WEAR = phrase(
    "Outside {:fraction} to {:fraction}, expect more vibration and wear.", *NEAR_BEST
)
# The notices of `check_limits`, each in brief.
LIMITS = {
    "pump-shut-out": "a pump is shut out",
    "outside-data": "outside the data",
    "relief-valve-open": "relief valve open",
    "below-least-flow": "below least flow",
    "above-greatest-flow": "above greatest flow",
    "motor-overloaded": "motor overloaded",
    "npsh-insufficient": "too little NPSH",
}


def is_far_from_best(curve: PumpCurve, ratio: float) -> bool:
    """For a pump at `ratio` times its best-efficiency flow."""
    low, high = NEAR_BEST
    return curve.traits.keeps_near_best and not low <= ratio <= high


def far_ratio(ratio: float) -> Words:
    """Such a ratio, which must not read as if it were on a limit."""
    if (limit := round(ratio, 2)) in NEAR_BEST:
        return phrase("just {} {:fraction}", "under" if limit < 1 else "over", limit)
    return phrase("{:fraction}", ratio)


def check_limits(plant: Plant, point: OperatingPoint, calc: Calculation) -> None:
    """What should keep a pump from running at this point for long."""
    margin = plant.system.inlet.margin
    for one in point.pumps:
        _check_flow(plant.group.pumps[one.entry], one, point, calc)
        if one.motor_load and one.motor_load > 1:
            calc.warn(
                "motor-overloaded",
                "{} takes {:power}, more than its motor's {:power}.",
                one.name, one.shaft_power, one.motor_power,
            )  # fmt: skip
        elif one.motor_load and one.motor_load > one.speed_ratio:
            calc.warn(
                "motor-overloaded",
                "{} takes {:fraction} of its motor's rated torque: slowed by a drive, a motor "
                "gives that much less power.",
                one.name,
                one.motor_load / one.speed_ratio,
            )
        available, required = one.npsh_available, one.npsh_required if one.flow > 0 else None
        if (verdict := npsh_verdict(available, required, margin)).falls_short:
            calc.warn(
                "npsh-insufficient",
                "{} {}: it needs an NPSH of {:height} plus a margin of {:height}, but {:height} "
                "is available. A cavitating pump gives less than its curve.",
                one.name,
                "cavitates" if verdict.cavitates else "may cavitate",
                required,
                margin,
                available,
            )
        elif required is None and available is not None and available <= 0:
            calc.warn(
                "npsh-insufficient",
                "The liquid boils before it reaches {}: no NPSH is left.",
                one.name,
            )


def _check_flow(
    pump: InstalledPump, one: PumpPoint, point: OperatingPoint, calc: Calculation
) -> None:
    curve, name, flow = pump.running, one.name, one.flow
    (first, last), is_driven = curve.flow_range, not curve.traits.has_shaft
    is_low = curve.min_flow and flow < curve.min_flow * (1 - 1e-9)
    if one.state == SHUT_OUT:
        who = name if one.count == pump.count else f"{one.count} of {pump.count} × {name}"
        calc.warn(
            "pump-shut-out",
            "{} is shut out: its shut-off head of {:head} is below the common {:head}. It heats "
            "up behind its check valve, or runs backwards without one. Switch it off or speed it "
            "up.",
            who, one.head, point.head,
        )  # fmt: skip
    elif one.state != RUNNING and curve.flow.size == 1:
        calc.warn(
            "outside-data",
            "{} runs at {:flow}, and its data are the one point at {:flow}. The curve through it "
            "is an assumed one.",
            name, flow, first,
        )  # fmt: skip
    elif one.state != RUNNING:
        place = "driven past its curve" if flow > last else "below its first point"
        brakes = " It gives no head there, but brakes the flow." if (one.head or 0) < 0 else ""
        calc.warn(
            "outside-data",
            "{} is {}: {:flow} is outside the data, which run from {:flow} to {:flow}. The head "
            "is extrapolated; power and NPSH are unknown.{}",
            name, place, flow, first, last, brakes,
        )  # fmt: skip
    elif is_low and curve.traits.displaces:
        calc.warn(
            "relief-valve-open",
            "The relief valve of {} is open: only {:flow} is delivered.",
            name,
            flow,
        )
    elif is_low:
        more = " An injector breaks off there, and gives nothing." * is_driven
        calc.warn(
            "below-least-flow", "{} gives {:flow}, below its least of {:flow}.{}",
            name, flow, curve.min_flow, more,
        )  # fmt: skip
    elif curve.max_flow and flow > curve.max_flow * (1 + 1e-3):
        more = " A jet pump cavitates there, and gives no more." * is_driven
        calc.warn(
            "above-greatest-flow", "{} gives {:flow}, above its greatest of {:flow}.{}",
            name, flow, curve.max_flow, more,
        )  # fmt: skip


def check_point(plant: Plant, point: OperatingPoint, calc: Calculation) -> None:
    check_limits(plant, point, calc)
    for one in point.pumps:
        pump, ratio = plant.group.pumps[one.entry], one.best_flow_ratio
        if one.state == RUNNING and ratio and is_far_from_best(pump.curve, ratio):
            calc.note(
                "far-from-best",
                "{} runs at {} of its best-efficiency flow. {}",
                one.name, far_ratio(ratio), MORE_WEAR,
            )  # fmt: skip
        joins = not plant.group.in_series and one.flow > 0
        if joins and (shut_off := pump.running.head_at(0.0)) < (point.head or 0.0) * (1 - 1e-6):
            calc.warn(
                "cannot-join",
                "The common head is above the shut-off head of {}, {:head}. Started after the "
                "others, it may not open its check valve.",
                one.name,
                float(shut_off),
            )
        for column in nameplate.POWERS:
            if rated := nameplate.rated_flow(pump.running, column):
                calc.check(nameplate.NEAR_RATED, one.flow / rated, "Give more points.")
        if one.shaft_power is None and pump.curve.traits.has_shaft:
            _note_unknown_power(pump, one, calc)
    plant.system.check(point.flow, calc)


def _note_unknown_power(pump: InstalledPump, one: PumpPoint, calc: Calculation) -> None:
    if lacks_power(pump) and one.electrical_power is None:
        calc.note(
            "power-unknown",
            "The curve of {} gives no power or efficiency. Add a column, or give "
            "{key:energy.pump_efficiency}.",
            one.name,
        )
    elif not lacks_power(pump) and (one.state in (RUNNING, SHUT_OUT) or pump.curve.flow.size == 1):
        calc.note("power-unknown", "The curve of {} gives no power at {:flow}.", one.name, one.flow)


def check_speed(pump: InstalledPump, calc: Calculation) -> None:
    if not pump.curve.traits.displaces:
        calc.check(AFFINITY, pump.speed_ratio, "Ask the maker for the curve at this speed.")
        if pump.speed_ratio < 1 and pump.states("npsh_required"):
            calc.assume(
                "npsh-scaled",
                "The NPSH is scaled with the square of the speed; a slower pump may need more.",
            )
    pump.record_speed(calc)
    if pump.speed_ratio > 1 + 1e-6:
        calc.note(
            "overspeed",
            "{} would run at {:fraction} of its curve's speed. Check that pump and motor may.",
            pump.name,
            pump.speed_ratio,
        )


def explain_crossings(
    group: PumpGroup, system: System, crossings: list[Crossing], calc: Calculation
) -> None:
    """Say why nothing flows, or which of several points the pumps will find."""
    rest, shut_off = system.head_at_rest, group.shut_off_head
    stable = [one for one in crossings if one.stable]
    if rest >= shut_off and any(pump.running.flow_range[0] > 0 for pump in group.pumps):
        calc.warn(
            "outside-data",
            "The curve does not start at zero flow, so its shut-off head is extrapolated.",
        )
    if rest >= shut_off and (sparse := [p.name for p in group.pumps if _hides_peak(p.curve)]):
        calc.warn(
            "peak-unknown",
            "The curve of {} has too few points to show its peak, which may lie higher and so "
            "give more flow. Add points near the top.",
            sparse[0],
        )
    if crossings and group.parallel and group.parallel.leaves_out(crossings[-1].head):
        calc.assume(
            "sharing-assumed",
            "So near their peaks these pumps can share a flow in too many ways to list. They are "
            "taken to drop out in turn, the one with the lowest peak first.",
        )
    if crossings and not stable:
        calc.warn(
            "no-stable-point",
            "The curves cross only where the flow is unstable, so it will surge or run away. "
            "Throttle the discharge, or choose a pump whose head falls with the flow.",
        )
    elif not crossings and rest < shut_off * (1 - 1e-8):
        calc.warn(
            "no-crossing",
            "The pump's head stays above the system's even far past its last point, so the flow "
            "is unknown. Check the system's losses, or add points at greater flows.",
        )
    elif not crossings:
        _explain_no_flow(group, system, calc)
    elif rest >= shut_off:
        calc.warn(
            "cannot-start",
            "The pump cannot start from rest: its shut-off head of {:head} is not above the "
            "static head of {:head}. It delivers only if the flow is first brought up, through a "
            "bypass or into an empty line.",
            shut_off,
            rest,
        )
    if stable and (number := len(crossings)) > 1:
        each = (phrase("{:flow} ({}stable)", c.flow, "un" * (not c.stable)) for c in crossings[-6:])
        lower = phrase(" From rest the flow may settle at {:flow}.", stable[0].flow)
        settles = lower if len(stable) > 1 and rest < shut_off else ""
        calc.warn(
            "several-points",
            "The curves cross {} times{} at {}. Figures are for {:flow}.{}",
            number, ", last" * (number > 6), joined(", ", each), stable[-1].flow, settles,
        )  # fmt: skip


def _hides_peak(curve: PumpCurve) -> bool:
    """Whether the head does not fall from shut-off, and the curve is drawn flat at its top."""
    head = curve.head[np.isfinite(curve.head)]
    return not curve.straight and 2 < head.size < 5 and bool(head[1] >= head[0])


def _explain_no_flow(group: PumpGroup, system: System, calc: Calculation) -> None:
    rest, shut_off = system.head_at_rest, group.shut_off_head
    static = "static head" + " with the tank pressures" * bool(system.pressure_head)
    if group.driving_flows and rest > system.useful_head:
        static += " plus the driving flow's loss"
    more: Words = ""
    peak = max((float(np.max(stretch.head)) for stretch in group.stretches), default=0.0)
    if peak > max(rest, shut_off) * (1 + 1e-6):
        more = phrase(" The curve peaks at {:head}, but the losses keep the system above it.", peak)
    if group.displaces:
        more += " The relief valve spills the whole flow."
    elif group.has_shafts and shut_off > 0:
        more += f" Delivery would begin above {math.sqrt(rest / shut_off):.3f} times this speed."
    calc.warn(
        "no-flow",
        "Nothing flows: the {}, {:head}, is not below the shut-off head of {:head}.{} Without a "
        "check valve the liquid runs back.",
        static, rest, shut_off, more,
    )  # fmt: skip
