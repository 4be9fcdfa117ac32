"""From a duty to the speed, the stages, the wheel and the channel (Goláň 2008, 3.3.3)."""

import math
from collections.abc import Callable
from contextlib import suppress
from itertools import dropwhile

from pumpwright.core import units
from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import InputError
from pumpwright.core.numerics import G, angular_speed, find_root
from pumpwright.hydraulics.similarity import ns
from pumpwright.hydraulics.suction import NPSH_MARGIN
from pumpwright.mechanics.motors import motor_speeds
from pumpwright.pumps.design import DUTY_TOLERANCE
from pumpwright.pumps.family import Pump, Request
from pumpwright.pumps.regenerative import baibakov
from pumpwright.pumps.regenerative.side_channel import performance
from pumpwright.pumps.regenerative.side_channel.geometry import (
    SideChannel,
    SideChannelOptions,
    check_fit,
    reference_speed,
)
from pumpwright.pumps.regenerative.side_channel.layout import (
    Plan,
    channel_of_area,
    check,
    golan,
    lay_out,
)
from pumpwright.pumps.regenerative.side_channel.port import Port

_NEAR_ENOUGH = 0.005  # a miss in head that rounding the blade count explains
_SOLVED = "so that the curve meets the duty"


def size(request: Request[SideChannelOptions], calc: Calculation) -> Pump[SideChannel]:
    fixed, duty = request.options, request.duty
    stages = [fixed.stages] if fixed.stages else range(1, round(performance.STAGES.high) + 1)
    speeds = [fixed.speed_rpm] if fixed.speed_rpm else motor_speeds(duty.mains_frequency)[:4]
    plans = [Plan(request, n, count, duty_flow=duty.flow) for n in speeds for count in stages]
    plans.sort(key=_rank)
    if fixed.impeller_diameter:
        return size_by_plan(plans[0], calc)
    if request.method == "momentum":  # its head per stage has a ceiling, which the table lacks
        plans = _from_first_to_serve(plans)
    plan = plans[0]
    if duty.npsh_available is not None:
        as_fit = (one for one in plans if _misfit(one) <= _misfit(plans[0]))
        plan = next((one for one in as_fit if _serves(one, duty.npsh_available)), plan)
    return size_by_plan(plan, calc)


def _from_first_to_serve(plans: list[Plan]) -> list[Plan]:
    """If none serves, fixed dimensions are the likely cause, and the result will say so."""
    serving = list(dropwhile(lambda plan: not _serves(plan), plans))
    fixed = plans[0].fixed
    if serving or fixed != SideChannelOptions(speed_rpm=fixed.speed_rpm, stages=fixed.stages):
        return serving or plans
    size_by_plan(plans[0], Calculation())  # a wheel that cannot exist has its own message
    raise InputError(
        "head",
        "by the momentum method no wheel gives it: leakage and friction take too much",
        "Take more stages, a higher speed or the method 'baibakov', or a displacement pump.",
    )


def _stage_ns(plan: Plan) -> float:
    duty = plan.request.duty
    return ns(duty.flow, duty.head, plan.speed_rpm, plan.stages)


def _misfit(plan: Plan) -> float:
    """How far a stage lies outside the method's range; zero inside."""
    specific, valid = _stage_ns(plan), baibakov.OPEN.valid
    overload = plan.request.duty.head / plan.stages / performance.STAGE_HEAD.high
    return math.log(max(1.0, valid.low / specific, specific / valid.high) * max(1.0, overload))


def _rank(plan: Plan) -> tuple[float, float]:
    """Range comes first; then few stages on a four-pole motor. The weights are ours."""
    duty, misfit = plan.request.duty, _misfit(plan)
    unusual = 3 * abs(math.log2(plan.speed_rpm / motor_speeds(duty.mains_frequency)[1]))
    strained = 2 * (_stage_ns(plan) > performance.LAST_DISTINCT_NS) + duty.head / plan.stages // 40
    cost = plan.stages + unusual + strained
    if given := plan.fixed.impeller_diameter:
        wanted = _wheel_for(*_first_speed(plan, Calculation()), "", Calculation()).geometry
        spare = math.log(given / wanted.impeller_diameter)
        # Another channel makes up for a wheel that is 2 % too small or 8 % too large.
        misfit += 50 * max(0.0, -0.02 - spare, spare - 0.08)
    return misfit, cost


def _serves(plan: Plan, npsh_available: float = math.inf) -> bool:
    """Whether its pump can be built, meets the duty and draws the flow."""
    with suppress(InputError):
        pump = size_by_plan(plan, Calculation())
        needed = Port.of(pump.geometry).npsh(plan.request.duty.flow, angular_speed(plan.speed_rpm))
        return abs(_miss(plan, pump)) <= DUTY_TOLERANCE and needed + NPSH_MARGIN <= npsh_available
    return False


def _first_speed(plan: Plan, calc: Calculation) -> tuple[Plan, float]:
    """The blade speed of the published method, and the plan with the head factor it implies."""
    duty, fixed = plan.request.duty, plan.fixed
    head = calc.step("H_1", "Head of one stage", "H/i", duty.head / plan.stages, units.HEAD)
    specific = calc.step(
        "n_s", "Specific speed", "3.65*n*sqrt(Q)/H_1^0.75", ns(duty.flow, head, plan.speed_rpm),
        source=golan("3.7"),
    )  # fmt: skip
    if plan.by_lazarkiewicz:
        how, tabled, source = "middle of 1.5 to 2", performance.PSI, performance.LAZARKIEWICZ
    else:
        how, source = "table of the open type, at this ns", baibakov.SOURCE
        tabled = baibakov.OPEN.head_coefficient(specific)
    coefficient = calc.step(
        "K", "Head coefficient", how, tabled, source=source, fixed=fixed.head_coefficient
    )
    speed = math.sqrt(2 * G * head / coefficient)
    if specific > performance.LAST_DISTINCT_NS and plan.request.method == "baibakov":
        own = performance.wheel_coefficient(plan.request.method, duty.flow, speed, plan.speed_rpm)
        plan = plan._replace(head_factor=coefficient / own)
        if not fixed.head_coefficient and (fixed.head_factor or 0) > 1.01 * plan.head_factor:
            calc.warn(
                "head-factor-replaced",
                "At ns {:.3g}, Baibakov's table amounts to a head_factor of {:.3g}. The {:.3g} "
                "given takes its place, so it counts on more head from the wheel than the method "
                "does.",
                specific,
                plan.head_factor,
                fixed.head_factor,
            )
    return plan, speed


def size_by_plan(plan: Plan, calc: Calculation) -> Pump[SideChannel]:
    calc.section("Wheel and channel")
    plan.record(calc, "the fewest that suit the method")
    plan, speed = _first_speed(plan, calc)
    diameter = plan.fixed.impeller_diameter
    pump = _fit_channel(plan, diameter, calc) if diameter else _fit_wheel(plan, speed, calc)
    check(pump, calc)
    return pump


def _wheel_for(plan: Plan, speed: float, formula: str, calc: Calculation) -> Pump[SideChannel]:
    calc.step(
        "u", f"Blade speed at the {plan.reference}", formula, speed, units.VELOCITY, golan("3.9")
    )
    area = plan.request.duty.flow / (plan.flow_coefficient * speed)
    channel = channel_of_area(plan.fixed, area, "Q/(C*u)", calc)
    beyond = plan.reference == "channel"
    diameter = calc.step(
        "D_2", "Impeller diameter", "2*u/omega + d" if beyond else "2*u/omega",
        2 * speed / angular_speed(plan.speed_rpm) + beyond * channel.diameter,
        units.DIMENSION, golan("3.10"),
    )  # fmt: skip
    return lay_out(plan, diameter, channel, calc)


def _fit_wheel(plan: Plan, speed: float, calc: Calculation) -> Pump[SideChannel]:
    """Fixed proportions, viscosity or the momentum method call for another blade speed."""

    def miss(trial: float) -> float:
        return _miss(plan, _wheel_for(plan, trial, "", Calculation()))

    first = miss(speed)
    step = 1.15 if first < 0 else 1 / 1.15
    if abs(first) > _NEAR_ENOUGH and (solved := _search(miss, speed, step, 16)):
        return _wheel_for(plan, solved, _SOLVED, calc)
    return _wheel_for(plan, speed, "sqrt(2*g*H_1/K)", calc)


def _fit_channel(plan: Plan, diameter: float, calc: Calculation) -> Pump[SideChannel]:
    """In a given wheel the channel follows: to meet the duty if it can, else to suit the flow."""
    flow, fixed = plan.request.duty.flow, plan.fixed
    calc.given("D_2", "Impeller diameter", diameter, units.DIMENSION)

    def pump_of(area: float, formula: str, calc: Calculation) -> Pump[SideChannel]:
        return lay_out(plan, diameter, channel_of_area(fixed, area, formula, calc), calc)

    if fixed.channel_diameter or fixed.channel_area:
        return pump_of(0.0, "", calc)

    def surplus(area: float) -> float:
        across = channel_of_area(fixed, area, "", Calculation()).diameter
        speed = reference_speed(diameter, across, plan.reference, plan.speed_rpm)
        return plan.flow_coefficient * area * speed / flow - 1

    least = 2 * flow / (plan.flow_coefficient * angular_speed(plan.speed_rpm) * diameter)
    area = _search(surplus, 0.99 * least, 1.1, 8)
    if area is None:
        raise InputError(
            "impeller_diameter",
            "no channel for this flow fits in so small a wheel",
            "Enlarge it, or raise the speed.",
        )

    def miss(trial: float) -> float:
        return _miss(plan, pump_of(trial, "", Calculation()))

    first = miss(area)
    limit = 1 / performance.PERMITTED[first > 0]
    if abs(first) > _NEAR_ENOUGH and (solved := _search(miss, area, limit**0.25, 4)):
        return pump_of(solved, _SOLVED, calc)
    return pump_of(area, "for the flow, at this wheel's blade speed", calc)


def _search(
    function: Callable[[float], float], start: float, step: float, rounds: int
) -> float | None:
    """The first root on the way from `start` in at most `rounds` multiplications by `step`."""
    with suppress(InputError):  # the way may lead to a wheel that cannot exist
        positive = function(start) > 0
        for _ in range(rounds):
            if (function(start * step) > 0) != positive:
                low, high = sorted((start, start * step))
                return find_root(function, low, high, tolerance=1e-6)
            start *= step
    return None


def head_at(pump: Pump[SideChannel], request: Request[SideChannelOptions], flow: float) -> float:
    """[m] of the whole pump; zero or less beyond its run-out."""
    assert pump.speed_rpm is not None
    if pump.method == "momentum":
        from pumpwright.pumps.regenerative.side_channel.momentum import stage_of

        check_fit(pump.geometry)
        stage = stage_of(pump.geometry, pump.speed_rpm, request.liquid.kinematic_viscosity)
        return pump.stages * pump.geometry.head_factor * float(stage.at_flow(flow).head)
    rating = performance.rate(pump.geometry, pump.speed_rpm, request.liquid, Calculation())
    return pump.stages * rating.head_at(flow)


def _miss(plan: Plan, pump: Pump[SideChannel]) -> float:
    duty = plan.request.duty
    return head_at(pump, plan.request, duty.flow) / duty.head - 1
