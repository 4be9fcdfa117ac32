"""The setting by which each way of control makes the pumps deliver a wanted flow."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import InputError
from pumpwright.core.message import Words, phrase
from pumpwright.core.numerics import Array, find_root
from pumpwright.hydraulics.adjustment import adjusted
from pumpwright.hydraulics.curve import PumpCurve
from pumpwright.hydraulics.matching import trim_for
from pumpwright.hydraulics.trim import SMALLEST
from pumpwright.system.operation.crossings import (
    Crossing,
    at_flow,
    held_at,
    main_meeting,
    speed_through,
)
from pumpwright.system.operation.group import PumpGroup
from pumpwright.system.operation.point import Plant
from pumpwright.system.piping.protocol import System

_SAME = 1e-4  # flows or heads this near are one: a wanted flow is typed to a few digits


class Impossible(Exception):
    """This way of control cannot give the flow."""

    def __init__(self, reason: Words) -> None:
        self.reason = reason


class Setting(NamedTuple):
    """The pumps as set, and where they then run."""

    group: PumpGroup
    crossing: Crossing
    valve_loss: float | None = None
    bypass_flow: float | None = None


def _held(group: PumpGroup, system: System, flow: float, valve: float = 0.0) -> Crossing:
    if (crossing := held_at(group, system, flow, valve)) is None:
        raise Impossible("the pumps are not stable at this flow")
    return crossing


def _spare_head(group: PumpGroup, flow: float, needed: float) -> float:
    state = at_flow(group, flow)
    if state is None:
        return -abs(needed) - 1.0
    return 0.0 if abs(state.head - needed) <= 1e-12 * abs(needed) else state.head - needed


def _surplus(group: PumpGroup, flow: float, needed: float) -> float:
    """Head [m] that the pumps have to spare at `flow`."""
    spare = _spare_head(group, flow, needed)
    if spare < -_SAME * abs(needed):
        short = phrase("the head is {:head} short", -spare)
        raise Impossible(short if spare > -abs(needed) else "too great a flow")
    return max(spare, 0.0)


def by_throttle(group: PumpGroup, system: System, flow: float) -> Setting:
    if group.displaces:
        raise Impossible("a displacement pump must not be throttled")
    loss = _surplus(group, flow, float(system.head_at(flow)))
    return Setting(group, _held(group, system, flow, loss), valve_loss=loss)


def by_bypass(group: PumpGroup, system: System, flow: float) -> Setting:
    """What is not wanted returns to the suction tank, so the suction side carries it too."""
    head = float(system.head_at(flow) - system.inlet.losses(flow))
    if head <= 0:
        raise Impossible("gravity alone gives more")
    crossing = main_meeting(group, lambda at: head + system.inlet.losses(at))
    if crossing is None or crossing.flow < flow * (1 - _SAME):
        raise Impossible("the pumps give less than is wanted")
    return Setting(group, crossing, bypass_flow=max(crossing.flow - flow, 0.0))


def by_speed(group: PumpGroup, system: System, flow: float, fastest: float) -> Setting:
    """All speeds change by one factor; no speed ratio may pass `fastest`."""
    if not group.has_shafts:
        raise Impossible("the pump has no shaft")
    if (head := float(system.head_at(flow))) <= 0:
        raise Impossible("gravity alone gives more")

    def holds(factor: float) -> bool:
        return held_at(group.faster(factor), system, flow) is not None

    if (factor := speed_through(group, flow, head, holds)) is None:
        raise Impossible("no speed gives a steady flow here")
    if (ratio := factor * max(pump.speed_ratio for pump in group.pumps)) > fastest * (1 + _SAME):
        raise Impossible(f"it takes a speed ratio of {ratio:.3f}")
    changed = group.faster(factor)
    return Setting(changed, _held(changed, system, flow))


def _with_curves(group: PumpGroup, change: Callable[[PumpCurve], PumpCurve]) -> PumpGroup:
    return replace(group, pumps=tuple(replace(p, curve=change(p.curve)) for p in group.pumps))


def trim_to(
    group: PumpGroup, staged: Plant, flow: float, rule: str | None, calc: Calculation
) -> tuple[PumpGroup, float]:
    """All pumps cut alike so that those `staged` give `flow`, and the diameter ratio."""
    running, system = staged.group, staged.system
    for pump in group.pumps:
        if not pump.curve.traits.trimmable:
            raise Impossible(f"a {pump.curve.principle} pump cannot be trimmed")
    if not _surplus(running, flow, head := float(system.head_at(flow))):
        return group, 1.0

    def cut(pumps: PumpGroup, ratio: float, record: Calculation) -> PumpGroup:
        return _with_curves(pumps, lambda one: adjusted(one, record, trim=ratio, rule=rule))

    def holds(ratio: float) -> bool:
        return held_at(cut(running, ratio, Calculation()), system, flow) is not None

    ratio, spare = trim_for(
        running.pumps, flow, head, (SMALLEST, 1.0), rule, in_series=running.in_series, holds=holds
    )
    if spare and ratio == SMALLEST:
        raise Impossible("it would take half of the diameter off")
    if spare:
        raise Impossible("no impeller that can be cut gives a steady flow here")
    try:
        return cut(group, ratio, calc), ratio
    except InputError as error:  # of a pump that does not run at this flow
        raise Impossible(error.reason) from None


def by_blades(group: PumpGroup, system: System, flow: float) -> Setting:
    """The blades turn to an angle between two of those whose curves are given."""
    curves = sorted(group.pumps[0].curves, key=lambda curve: curve.blade_angle_deg or 0.0)
    needed = float(system.head_at(flow))

    def turned(place: float) -> PumpGroup:
        i = min(int(place), len(curves) - 2)
        return _with_curves(group, lambda _: _between(curves[i], curves[i + 1], place - i))

    def spare(place: float) -> float:
        return _spare_head(turned(place), flow, needed)

    why: Words = "no given blade angle gives this flow"
    for i in range(len(curves) - 1):
        if (place := find_root(spare, i, i + 1)) is not None:
            try:
                return Setting(turned(place), _held(turned(place), system, flow))
            except Impossible as error:
                why = error.reason
    raise Impossible(why)


def _between(first: PumpCurve, second: PumpCurve, share: float) -> PumpCurve:
    """A curve whose points lie on the lines between like places on two curves."""
    if share in (0, 1):
        return second if share else first
    flows = [np.linspace(*curve.flow_range, 61) for curve in (first, second)]

    def blend(column: Callable[[PumpCurve, Array], Array]) -> Array:
        return (1 - share) * column(first, flows[0]) + share * column(second, flows[1])

    def setting(name: str) -> float | None:
        one, other = getattr(first, name), getattr(second, name)
        return None if one is None or other is None else (1 - share) * one + share * other

    if min(one.flow_range[1] - one.flow_range[0] for one in (first, second)) <= 0:
        raise Impossible("each blade angle needs two points or more")
    return replace(
        first,
        flow=blend(lambda _, flow: flow),
        head=blend(PumpCurve.head_at),
        efficiency=blend(PumpCurve.efficiency_at),
        shaft_power=np.empty(0),
        npsh_required=blend(lambda curve, flow: curve.value_at("npsh_required", flow)),
        electrical_power=blend(lambda curve, flow: curve.value_at("electrical_power", flow)),
        blade_angle_deg=setting("blade_angle_deg"),
        min_flow=setting("min_flow"),
        max_flow=setting("max_flow"),
    )
