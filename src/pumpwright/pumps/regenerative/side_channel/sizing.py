"""From a duty to the speed, the stages, the wheel and the channel (Goláň 2008, 3.3.3)."""

import math
from collections.abc import Callable
from contextlib import suppress
from itertools import dropwhile

from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import Infeasible, InputError
from pumpwright.core.message import Words, keyword, phrase
from pumpwright.core.numerics import angular_speed, find_root
from pumpwright.core.units import DIMENSION, HEAD, VELOCITY
from pumpwright.hydraulics.liquid import Liquid
from pumpwright.hydraulics.similarity import ns
from pumpwright.hydraulics.suction import npsh_verdict
from pumpwright.pumps.dimensions import Dimensions
from pumpwright.pumps.family import DUTY_TOLERANCE, Pump, Request
from pumpwright.pumps.regenerative import baibakov
from pumpwright.pumps.regenerative.side_channel import formulas, layout, performance
from pumpwright.pumps.regenerative.side_channel.geometry import (
    SideChannel,
    SideChannelOptions,
    check_fit,
)
from pumpwright.pumps.regenerative.side_channel.layout import Plan, channel_of_area, golan, lay_out
from pumpwright.pumps.speed import Speeds

_NEAR_ENOUGH = 0.005  # a miss in head that rounding the blade count explains
_SOLVED = phrase("so that the curve meets the duty")


def size(request: Request[SideChannelOptions], calc: Calculation) -> Pump[SideChannel]:
    duty, speeds = request.duty, Speeds(request, motors=4)
    stages = speeds.stages(round(performance.STAGES.high))
    plans = [Plan(request, n, i, duty_flow=duty.flow) for n in speeds.offered for i in stages]
    plans.sort(key=lambda plan: _rank(plan, four_pole_rpm=speeds.direct[1]))
    if request.options.impeller_diameter:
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
    if serving or plans[0].fixed.fixes_dimensions:
        return serving or plans
    size_by_plan(plans[0], Calculation())  # a wheel that cannot exist has its own message
    why = "by the momentum method no wheel gives it: leakage and friction take too much"
    cure = phrase("Raise {key:stages} or {key:speed}, give {}", keyword("method", "baibakov"))
    raise Infeasible("head", why, cure + ", or take a displacement pump.")


def _stage_ns(plan: Plan) -> float:
    duty = plan.request.duty
    return ns(duty.flow, duty.head, plan.speed_rpm, plan.stages)


def _misfit(plan: Plan) -> float:
    """How far a stage lies outside the method's range; zero inside."""
    overload = plan.request.duty.head / plan.stages / performance.STAGE_HEAD.high
    return math.log(baibakov.OPEN.misfit(_stage_ns(plan)) * max(1.0, overload))


def _rank(plan: Plan, four_pole_rpm: float) -> tuple[float, float]:
    """Range comes first; then few stages on a four-pole motor. The weights are ours."""
    duty, misfit = plan.request.duty, _misfit(plan)
    unusual = 3 * abs(math.log2(plan.speed_rpm / four_pole_rpm))
    strained = 2 * (_stage_ns(plan) > formulas.LAST_DISTINCT_NS) + duty.head / plan.stages // 40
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
        needed = pump.geometry.port.npsh(plan.request.duty.flow, angular_speed(plan.speed_rpm))
        draws = npsh_verdict(npsh_available, needed).suffices
        return abs(_miss(plan, pump)) <= DUTY_TOLERANCE and bool(draws)
    return False


def _first_speed(plan: Plan, calc: Calculation) -> tuple[Plan, float]:
    """The blade speed of the published method, and the plan with the head factor it implies."""
    duty, fixed = plan.request.duty, plan.fixed
    head = calc.step("H_1", "Head of one stage", "H/i", duty.head / plan.stages, HEAD)
    specific = _stage_ns(plan)
    calc.step("n_s", "Specific speed", "3.65*n*sqrt(Q)/H_1^0.75", specific, source=golan("3.7"))
    if plan.by_lazarkiewicz:
        how, source = phrase("middle of 1.5 to 2"), performance.LAZARKIEWICZ
        tabled = performance.PSI
    else:
        how, source = phrase("table of the open type, at this ns"), baibakov.SOURCE
        tabled = baibakov.OPEN.head_coefficient(specific)
    coefficient = Dimensions(fixed, calc).choose("head_coefficient", "K", how, tabled, source)
    speed = baibakov.blade_speed(head, coefficient)
    if specific > formulas.LAST_DISTINCT_NS and plan.request.method == "baibakov":
        own = formulas.wheel_coefficient(duty.flow, speed, plan.speed_rpm)
        plan = plan._replace(head_factor=coefficient / own)
        if not fixed.head_coefficient and (fixed.head_factor or 0) > 1.01 * plan.head_factor:
            calc.warn(
                "head-factor-replaced",
                "At ns {:.3g}, Baibakov's table amounts to a factor of {:.3g} on the head. The "
                "{:.3g} given as {key:head_factor} takes its place, so it counts on more head from "
                "the wheel than the method does.",
                specific, plan.head_factor, fixed.head_factor,
            )  # fmt: skip
    return plan, speed


def size_by_plan(plan: Plan, calc: Calculation) -> Pump[SideChannel]:
    plan.record(phrase("the fewest that suit the method"), calc)
    plan, speed = _first_speed(plan, calc)
    diameter = plan.fixed.impeller_diameter
    pump = _fit_channel(plan, diameter, calc) if diameter else _fit_wheel(plan, speed, calc)
    layout.check(pump, calc)
    return pump


def _wheel_for(plan: Plan, speed: float, formula: Words, calc: Calculation) -> Pump[SideChannel]:
    calc.step("u", f"Blade speed at the {plan.reference}", formula, speed, VELOCITY, golan("3.9"))
    area = baibakov.channel_area(plan.request.duty.flow, speed, plan.flow_coefficient)
    channel = channel_of_area(plan.fixed, area, "Q/(C*u)", calc)
    beyond = plan.reference == "channel"
    diameter = 2 * speed / angular_speed(plan.speed_rpm) + beyond * channel.diameter
    formula = "2*u/omega + d" if beyond else "2*u/omega"
    calc.step("D_2", "Impeller diameter", formula, diameter, DIMENSION, golan("3.10"))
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
    calc.given("D_2", "Impeller diameter", diameter, DIMENSION)

    def pump_of(area: float, formula: Words, calc: Calculation) -> Pump[SideChannel]:
        return lay_out(plan, diameter, channel_of_area(fixed, area, formula, calc), calc)

    if fixed.channel_diameter or fixed.channel_area:
        return pump_of(0.0, "", calc)

    def surplus(area: float) -> float:
        across = channel_of_area(fixed, area, "", Calculation()).diameter
        speed = formulas.reference_speed(diameter, across, plan.reference, plan.speed_rpm)
        return plan.flow_coefficient * area * speed / flow - 1

    least = 2 * flow / (plan.flow_coefficient * angular_speed(plan.speed_rpm) * diameter)
    area = _search(surplus, 0.99 * least, 1.1, 8)
    if area is None:
        why = "no channel for this flow fits in so small a wheel"
        raise Infeasible("impeller_diameter", why, phrase("Enlarge it, or raise {key:speed}."))

    def miss(trial: float) -> float:
        return _miss(plan, pump_of(trial, "", Calculation()))

    first = miss(area)
    limit = 1 / performance.PERMITTED[first > 0]
    if abs(first) > _NEAR_ENOUGH and (solved := _search(miss, area, limit**0.25, 4)):
        return pump_of(solved, _SOLVED, calc)
    return pump_of(area, phrase("for the flow, at this wheel's blade speed"), calc)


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


def head_at(pump: Pump[SideChannel], liquid: Liquid, flow: float) -> float:
    """[m] of the whole pump; zero or less beyond its run-out."""
    wheel, speed_rpm = pump.geometry, pump.shaft_rpm
    if pump.method == "momentum":
        from pumpwright.pumps.regenerative.side_channel.momentum import stage_of

        check_fit(wheel)
        stage = stage_of(wheel, speed_rpm, liquid.kinematic_viscosity)
        return pump.stages * wheel.head_factor * float(stage.at_flow(flow).head)
    return pump.stages * performance.rate(wheel, speed_rpm, liquid, Calculation()).head_at(flow)


def _miss(plan: Plan, pump: Pump[SideChannel]) -> float:
    duty = plan.request.duty
    return head_at(pump, plan.request.liquid, duty.flow) / duty.head - 1
