"""Ways of control compared over a duty profile: setting, power, yearly energy and cost."""

import math
from collections.abc import Callable, Collection
from dataclasses import replace
from functools import partial
from itertools import product

from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import TooLarge, Unsupported
from pumpwright.core.numerics import G, known
from pumpwright.hydraulics.matching import greatest_flow
from pumpwright.hydraulics.trim import lowest_trim
from pumpwright.system.control import settings
from pumpwright.system.control.option import (
    ControlOption,
    ControlPoint,
    Counts,
    note_far_from_best,
    note_remarks,
    option_rank,
)
from pumpwright.system.control.settings import Impossible, Setting, by_bypass, by_throttle, trim_to
from pumpwright.system.control.table import METHODS, Control
from pumpwright.system.operation.checks import LIMITS, check_limits, check_speed, is_far_from_best
from pumpwright.system.operation.group import PumpGroup
from pumpwright.system.operation.point import Plant, operating_point
from pumpwright.system.piping.protocol import System

MAX_TRIALS = 400  # flows of the profile times pumps
Staged = dict[Counts, Plant]  # the plant with so many of each entry running; all of them first
Demands = list[tuple[float, float]]  # each flow with its time in a year
Solver = Callable[[PumpGroup, System, float], Setting]
_SOLVERS = {"throttle": by_throttle, "bypass": by_bypass, "blades": settings.by_blades}


def compare_control(plant: Plant, control: Control, calc: Calculation) -> tuple[ControlOption, ...]:
    group, demands = plant.group, control.demands(plant.energy, calc)
    if len(demands) * group.count > MAX_TRIALS:
        why = f"its flows times the number of pumps are over {MAX_TRIALS}"
        raise TooLarge("control.profile", why, "Gather the flows into fewer classes.")
    has_blades = len(group.pumps) == 1 and len(group.pumps[0].curves) > 1
    if "blades" in control.methods and not has_blades:
        why = "turning the blades needs one kind of pump with curves at two blade angles or more"
        raise Unsupported("control.methods", why, "Add a blade angle column to its curve file.")
    methods = dict.fromkeys(control.methods or METHODS[: None if has_blades else -1])
    control.note_unused(methods, group, calc)
    flows = [flow for flow, _ in demands if flow]
    for flow in (min(flows), max(flows)):
        plant.system.check(flow, calc)
    stagings = _staged(plant, _stagings(group, len(flows), calc))
    options = tuple(_option(one, control, demands, stagings, calc) for one in methods)
    note_remarks(options, calc)
    note_far_from_best(options, calc)
    if not any(option.possible for option in options):
        calc.warn("flow-out-of-reach", "No way of control gives every wanted flow.")
    return options


def _option(
    method: str, control: Control, demands: Demands, stagings: Staged, calc: Calculation
) -> ControlOption:
    plant = _whole(stagings)
    if method == "trim":
        option, record = _best_trim(control.trim_rule, demands, stagings)
    else:
        by_speed, record = partial(settings.by_speed, fastest=control.fastest), Calculation()
        solve: Solver = by_speed if method == "speed" else _SOLVERS[method]
        staged = _staged(plant.with_drives(record), stagings) if method == "speed" else stagings
        option = _costed(method, [_best_staging(staged, solve, *one) for one in demands], plant)
    if any(point.possible for point in option.points):
        calc.extend(tuple(record.steps), tuple(record.notices))
    if method == "speed":
        _check_speeds(option.points, calc)
    return option


def _costed(method: str, points: list[ControlPoint], plant: Plant) -> ControlOption:
    total = known(sum(p.time * (p.electrical_power or math.nan) for p in points if p.flow))
    possible, cost = all(point.possible for point in points), plant.energy.cost(total)
    return ControlOption(
        method=method, possible=possible, energy=total, cost=cost, points=tuple(points)
    )


def _best_trim(
    rule: str | None, demands: Demands, stagings: Staged
) -> tuple[ControlOption, Calculation]:
    """One cut serves the greatest flow, with all pumps or with those that a valve would run."""
    throttled, everyone = _best_staging(stagings, by_throttle, *max(demands)), next(iter(stagings))
    choices = dict.fromkeys((everyone, throttled.counts or everyone))
    trials = (_trim(stagings[counts], rule, demands, stagings) for counts in choices)
    return min(trials, key=lambda trial: option_rank(trial[0]))


def _trim(
    running: Plant, rule: str | None, demands: Demands, stagings: Staged
) -> tuple[ControlOption, Calculation]:
    """The cut with which the `running` pumps give the greatest flow; a valve gives the others."""
    plant, record = _whole(stagings), Calculation()
    try:
        cut, ratio = trim_to(plant.group, running, max(demands)[0], rule, record)
    except Impossible as error:
        failed = [_impossible(*one, error) if one[0] else _off(plant, one[1]) for one in demands]
        return _costed("trim", failed, plant), record
    is_deep = ratio < max(lowest_trim(one.curve) for one in cut.pumps)
    points, staged = [], _staged(replace(plant, group=cut), stagings)
    for demand in demands:
        point = _best_staging(staged, by_throttle, *demand)
        if point.flow and is_deep:
            point = point.remarked("cut deeper than advised")
        if point.setting and point.setting.group.shut_off_head <= plant.system.head_at_rest:
            point = point.remarked("cannot start from rest")
        points.append(point)
    option = _costed("trim", points, plant)
    diameter = cut.pumps[0].curve.impeller_diameter
    return replace(option, trim_ratio=ratio, impeller_diameter=diameter), record


def _check_speeds(points: tuple[ControlPoint, ...], calc: Calculation) -> None:
    pumps = [pump for point in points if point.setting for pump in point.setting.group.pumps]
    pumps.sort(key=lambda pump: pump.speed_ratio)
    for pump in dict.fromkeys(pumps[:1] + pumps[-1:]):
        check_speed(pump, calc)


def _stagings(group: PumpGroup, flows: int, calc: Calculation) -> list[Counts]:
    """The numbers of each entry's pumps that may run, all of them first."""
    counts = tuple(pump.count for pump in group.pumps)
    if group.in_series:
        return [counts]
    if flows * (math.prod(number + 1 for number in counts) - 1) > MAX_TRIALS:
        calc.assume(
            "staging-assumed",
            "There are too many ways to switch these pumps, so all run at every flow.",
        )
        return [counts]
    return list(product(*(range(number, -1, -1) for number in counts)))[:-1]


def _staged(plant: Plant, stagings: Collection[Counts]) -> Staged:
    """Made once for all flows, since each group tabulates its joint curve."""
    everyone = tuple(pump.count for pump in plant.group.pumps)
    share = max(plant.group.most_states // len(stagings), 1)
    sparing = replace(plant, group=replace(plant.group, most_states=share))
    return {one: plant if one == everyone else sparing.with_counts(one) for one in stagings}


def _whole(staged: Staged) -> Plant:
    return next(iter(staged.values()))


def _off(plant: Plant, time: float) -> ControlPoint:
    return ControlPoint(
        flow=0.0, time=time, possible=True, running=0, counts=(0,) * len(plant.group.pumps),
        shaft_power=0.0, electrical_power=0.0,
    )  # fmt: skip


def _impossible(flow: float, time: float, error: Impossible) -> ControlPoint:
    return ControlPoint(flow=flow, time=time).remarked(error.reason)


def _best_staging(staged: Staged, solve: Solver, flow: float, time: float) -> ControlPoint:
    """Those pumps run that draw the least power without a fault or overspeed."""
    whole = _whole(staged)
    if not flow:
        return _off(whole, time)
    found: dict[Counts, tuple[Plant, Setting]] = {}
    errors: list[Impossible] = []
    for counts, plant in staged.items():
        if plant is not whole and solve in (by_throttle, by_bypass) and _falls_short(plant, flow):
            continue
        try:
            setting = solve(plant.group, plant.system, flow)
            found[counts] = replace(plant, group=setting.group), setting
        except Impossible as error:
            errors.append(error)
    if not found:
        return _impossible(flow, time, errors[0])
    usual = max(1.0, *(pump.speed_ratio for pump in whole.group.pumps)) * (1 + 1e-6)

    def rank(counts: Counts) -> tuple[float, float]:
        plant, setting = found[counts]
        drawn = sum(n * float(plant.power_drawn(i, own)) for i, n, own in setting.crossing.shares)
        fastest = max(usual, *(pump.speed_ratio for pump in plant.group.pumps))
        return round(fastest, 5), known(drawn) or math.inf

    points = []
    for counts in sorted(found, key=rank) if len(found) > 1 else found:
        points.append(_rated(*found[counts], counts, flow, time))
        if not points[-1].faults:
            return points[-1]
    return points[0]


def _falls_short(plant: Plant, flow: float) -> bool:
    """Whether pumps in parallel are plainly too few, which spares tabulating their joint curve."""
    head = float(plant.system.head_at(flow))
    return greatest_flow(plant.group.pumps, head - 1e-3 * abs(head)) < 0.999 * flow


def _rated(
    plant: Plant, setting: Setting, counts: Counts, flow: float, time: float
) -> ControlPoint:
    point, first = operating_point(plant, setting.crossing), plant.group.pumps[0]
    loss, passing = setting.valve_loss, float(plant.system.discharge_flow(flow))
    if loss is not None and loss < 1e-6 * abs(setting.crossing.head):
        loss = 0.0
    ratios = ((plant.group.pumps[one.entry].curve, one.best_flow_ratio) for one in point.pumps)
    far = (ratio for curve, ratio in ratios if ratio and is_far_from_best(curve, ratio))
    check_limits(plant, point, broken := Calculation())
    return ControlPoint(
        flow=flow,
        time=time,
        possible=True,
        running=plant.group.count,
        counts=counts,
        speed_ratio=first.speed_ratio,
        speed_rpm=first.running.speed_rpm,
        valve_loss=loss,
        valve_kv=passing * math.sqrt(1e5 / (1e3 * G * loss)) if loss else None,
        bypass_flow=setting.bypass_flow,
        blade_angle_deg=first.curve.blade_angle_deg,
        head=point.head,
        efficiency=point.efficiency,
        best_flow_ratio=point.best_flow_ratio,
        shaft_power=point.shaft_power,
        electrical_power=point.electrical_power,
        setting=setting,
        far_from_best=max(far, key=lambda ratio: abs(ratio - 1), default=None),
    ).remarked(*(LIMITS[notice.code] for notice in broken.notices))
