"""What is wrong with an operating point, and why there is none."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import OURS, Calculation, Notice, Range
from pumpwright.core.message import phrase, say
from pumpwright.hydraulics.curve import PumpCurve
from pumpwright.hydraulics.matching import NEAR_BEST
from pumpwright.system.energy import lacks_power
from pumpwright.system.operation import nameplate
from pumpwright.system.operation.crossings import Crossing
from pumpwright.system.operation.group import InstalledPump, PumpGroup
from pumpwright.system.operation.point import (
    PAST_CURVE,
    RUNNING,
    SHUT_OUT,
    OperatingPoint,
    Plant,
    PumpPoint,
)
from pumpwright.system.piping.curve import System
from pumpwright.system.piping.pipes import LAMINAR, TURBULENT, Pipe

AFFINITY = Range("The speed ratio", 0.5, 1.2, f"affinity laws for efficiency; {OURS}")
_COLEBROOK = Range("Relative roughness", 0, 0.05, "Moody's chart")
_HAZEN_VISCOSITY = Range(
    "The viscosity in a Hazen-Williams pipe", 0.7e-6, 1.8e-6, f"cold water; {OURS}",
    units.KINEMATIC_VISCOSITY,
)  # fmt: skip
_HAZEN_REYNOLDS = Range("Re in a Hazen-Williams pipe", 1e4, math.inf, f"turbulent flow; {OURS}")
_SQUARE_LAW = Range(
    "The viscosity in a loss that follows Q²", 0, 2e-5, f"turbulent flow; {OURS}",
    units.KINEMATIC_VISCOSITY,
)  # fmt: skip


class Fault(NamedTuple):
    code: str
    brief: str
    message: str


def flow_text(flow: float | None) -> str:
    return say(flow, units.FLOW)


def head_text(head: float | None) -> str:
    return say(head, units.HEAD)


def faults(plant: Plant, point: OperatingPoint) -> Iterator[Fault]:
    """What should keep a pump from running at this point for long."""
    for one in point.pumps:
        pump = plant.group.pumps[one.entry]
        yield from _flow_faults(pump, one, point)
        if one.motor_load and one.motor_load > 1:
            yield Fault(
                "motor-overloaded",
                "motor overloaded",
                phrase(
                    "{} takes {:power}, more than its motor's {:power}.",
                    one.name,
                    one.shaft_power,
                    one.motor_power,
                ),
            )
        elif one.motor_load and one.motor_load > one.speed_ratio:
            yield Fault(
                "motor-overloaded",
                "motor overloaded",
                phrase(
                    "{} takes {:fraction} of its motor's rated torque: slowed by a drive, a motor "
                    "gives that much less power.",
                    one.name,
                    one.motor_load / one.speed_ratio,
                ),
            )
        if one.flow > 0 and one.npsh_available is not None and one.npsh_required is not None:
            margin = plant.system.npsh_margin
            if one.npsh_available < one.npsh_required + margin - 1e-9:
                verdict = "cavitates" if one.npsh_available < one.npsh_required else "may cavitate"
                yield Fault(
                    "npsh-insufficient",
                    "too little NPSH",
                    phrase(
                        "{} {}: it needs an NPSH of {:head} plus a margin of {:head}, but {:head} "
                        "is available. A cavitating pump gives less than its curve.",
                        one.name,
                        verdict,
                        one.npsh_required,
                        margin,
                        one.npsh_available,
                    ),
                )
        elif one.npsh_available is not None and one.npsh_available <= 0:
            message = f"The liquid boils before it reaches {one.name}: no NPSH is left."
            yield Fault("npsh-insufficient", "too little NPSH", message)


def _flow_faults(pump: InstalledPump, one: PumpPoint, point: OperatingPoint) -> Iterator[Fault]:
    curve, flow = pump.running, flow_text(one.flow)
    driven = not curve.traits.has_shaft
    if one.state == SHUT_OUT:
        who = one.name if one.count == pump.count else f"{one.count} of {pump.count} × {one.name}"
        yield Fault(
            "pump-shut-out",
            "a pump is shut out",
            phrase(
                "{} is shut out: its shut-off head of {:head} is below the common {:head}. It "
                "heats up behind its check valve, or runs backwards without one. Switch it off or "
                "speed it up.",
                who,
                one.head,
                point.head,
            ),
        )
    elif one.state != RUNNING and curve.flow.size == 1:
        yield Fault(
            "outside-data",
            "outside the data",
            phrase(
                "{} runs at {}, and its data are the one point at {:flow}. The curve through it "
                "is an assumed one.",
                one.name,
                flow,
                curve.flow_range[0],
            ),
        )
    elif one.state != RUNNING:
        first, last = curve.flow_range
        place = "driven past its curve" if one.state == PAST_CURVE else "below its first point"
        brakes = " It gives no head there, but brakes the flow." if (one.head or 0) < 0 else ""
        yield Fault(
            "outside-data",
            "outside the data",
            phrase(
                "{} is {}: {} is outside the data, which run from {:flow} to {:flow}. The head is "
                "extrapolated; power and NPSH are unknown.{}",
                one.name,
                place,
                flow,
                first,
                last,
                brakes,
            ),
        )
    elif curve.min_flow and one.flow < curve.min_flow * (1 - 1e-9):
        if curve.traits.displaces:
            message = f"The relief valve of {one.name} is open: only {flow} is delivered."
            yield Fault("relief-valve-open", "relief valve open", message)
        else:
            message = phrase(
                "{} gives {}, below its least of {:flow}.", one.name, flow, curve.min_flow
            )
            message += " An injector breaks off there, and gives nothing." if driven else ""
            yield Fault("below-least-flow", "below least flow", message)
    elif curve.max_flow and one.flow > curve.max_flow * (1 + 1e-3):
        message = phrase(
            "{} gives {}, above its greatest of {:flow}.", one.name, flow, curve.max_flow
        )
        message += " A jet pump cavitates there, and gives no more." if driven else ""
        yield Fault("above-greatest-flow", "above greatest flow", message)


def check_point(plant: Plant, point: OperatingPoint, calc: Calculation) -> None:
    for fault in faults(plant, point):
        calc.warn(fault.code, "{}", fault.message)
    for one in point.pumps:
        pump, ratio = plant.group.pumps[one.entry], one.best_flow_ratio
        rotates = pump.curve.traits.similar
        if rotates and ratio and one.state == RUNNING and not NEAR_BEST[0] <= ratio <= NEAR_BEST[1]:
            calc.note(
                "far-from-best",
                "{} runs at {:fraction} of its best-efficiency flow. Outside 70 to 120 %, expect "
                "more vibration and wear.",
                one.name,
                ratio,
            )
        if plant.group.count > 1 and not plant.group.in_series and one.flow > 0:
            _check_joining(pump, point, calc)
        for column in nameplate.POWERS:
            if rated := nameplate.rated_flow(pump.running, column):
                calc.check(nameplate.NEAR_RATED, one.flow / rated, "Give more points.")
        if one.shaft_power is None and pump.curve.traits.has_shaft:
            _note_unknown_power(pump, one, calc)
    check_pipes(plant.system, point.flow, calc)


def _check_joining(pump: InstalledPump, point: OperatingPoint, calc: Calculation) -> None:
    shut_off = float(pump.running.head_at(0.0))
    if shut_off < (point.head or 0.0) * (1 - 1e-6):
        calc.warn(
            "cannot-join",
            "The common head is above the shut-off head of {}, {:head}. Started after the others, "
            "it may not open its check valve.",
            pump.name,
            shut_off,
        )


def _note_unknown_power(pump: InstalledPump, one: PumpPoint, calc: Calculation) -> None:
    if lacks_power(pump) and one.electrical_power is None:
        calc.note(
            "power-unknown",
            "The curve of {} gives no power or efficiency. Add a column, or give pump_efficiency "
            "under [energy].",
            one.name,
        )
    elif not lacks_power(pump) and (one.state in (RUNNING, SHUT_OUT) or pump.curve.flow.size == 1):
        calc.note("power-unknown", "The curve of {} gives no power at {:flow}.", one.name, one.flow)


def check_speed(pump: InstalledPump, calc: Calculation) -> None:
    if not pump.curve.traits.displaces:
        calc.check(AFFINITY, pump.speed_ratio, "Ask the maker for the curve at this speed.")
        if pump.speed_ratio < 1 and np.isfinite(pump.curve.npsh_required).any():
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


def check_pipes(system: System, flow: float, calc: Calculation) -> None:
    if any(not isinstance(part, Pipe) and part.coefficient for part in system.parts):
        advice = "Laminar losses go with the flow, not its square: describe the pipes instead."
        calc.check(_SQUARE_LAW, system.liquid.kinematic_viscosity, advice)
    flows = [flow] * len(system.suction) + [system.discharge_flow(flow)] * len(system.discharge)
    for pipe, own in zip(system.parts, flows, strict=True):
        if not (isinstance(pipe, Pipe) and pipe.length):
            continue
        reynolds = float(pipe.reynolds(own, system.liquid))
        if pipe.hazen_williams:
            advice = f"Give {pipe.name} a roughness instead."
            if calc.check(_HAZEN_VISCOSITY, system.liquid.kinematic_viscosity, advice):
                calc.check(_HAZEN_REYNOLDS, reynolds, advice)
        elif LAMINAR < reynolds < TURBULENT:
            calc.beyond(
                "transitional-flow",
                "In {} Re is {:.0f}, between laminar and turbulent flow, so its friction is "
                "uncertain.",
                pipe.name,
                reynolds,
            )
        elif reynolds >= TURBULENT:
            calc.check(_COLEBROOK, pipe.roughness / pipe.bore)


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
    if not stable:
        calc.add(Notice(*_why_none(group, system, bool(crossings))))
        return
    if rest >= shut_off:
        calc.warn(
            "cannot-start",
            "The pump cannot start from rest: its shut-off head of {:head} is not above the "
            "static head of {:head}. It delivers only if the flow is first brought up, through a "
            "bypass or into an empty line.",
            shut_off,
            rest,
        )
    if len(crossings) > 1:
        listed = ", ".join(
            phrase("{:flow} ({})", one.flow, "stable" if one.stable else "unstable")
            for one in crossings[-6:]
        )
        lower = len(stable) > 1 and rest < shut_off
        settles = (
            phrase(" From rest the flow may settle at {:flow}.", stable[0].flow) if lower else ""
        )
        calc.warn(
            "several-points",
            "The curves cross {} times{} at {}. Figures are for {:flow}.{}",
            len(crossings),
            ", last" if len(crossings) > 6 else "",
            listed,
            stable[-1].flow,
            settles,
        )


def _hides_peak(curve: PumpCurve) -> bool:
    """Whether the head does not fall from shut-off, and the curve is drawn flat at its top."""
    head = curve.head[np.isfinite(curve.head)]
    return not curve.straight and 2 < head.size < 5 and bool(head[1] >= head[0])


def _why_none(group: PumpGroup, system: System, crossed: bool) -> tuple[str, str]:
    rest, shut_off = system.head_at_rest, group.shut_off_head
    if crossed:
        return "no-stable-point", (
            "The curves cross only where the flow is unstable, so it will surge or run away. "
            "Throttle the discharge, or choose a pump whose head falls with the flow."
        )
    if rest < shut_off * (1 - 1e-8):
        return "no-crossing", (
            "The pump's head stays above the system's even far past its last point, so the flow "
            "is unknown. Check the system's losses, or add points at greater flows."
        )
    static = "static head with the tank pressures" if system.pressure_head else "static head"
    static += " plus the driving flow's loss" * bool(system.driving_loss)
    why = phrase(
        "Nothing flows: the {}, {:head}, is not below the shut-off head of {:head}.",
        static,
        rest,
        shut_off,
    )
    peak = max((float(np.max(stretch.head)) for stretch in group.stretches), default=0.0)
    if peak > max(rest, shut_off) * (1 + 1e-6):
        why += phrase(" The curve peaks at {:head}, but the losses keep the system above it.", peak)
    principles = {pump.curve.principle for pump in group.pumps}
    if "displacement" in principles:
        why += " The relief valve spills the whole flow."
    elif "fluid-driven" not in principles and shut_off > 0:
        why += f" Delivery would begin above {math.sqrt(rest / shut_off):.3f} times this speed."
    return "no-flow", phrase("{} Without a check valve the liquid runs back.", why)
