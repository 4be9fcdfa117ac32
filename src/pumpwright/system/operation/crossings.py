"""Where a group of pumps meets a system curve."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pumpwright.core.numerics import Array, find_root, floats
from pumpwright.hydraulics.matching import Holds, speed_for
from pumpwright.system.operation.group import SPEED_RATIOS, PumpGroup
from pumpwright.system.operation.stretch import Stretch
from pumpwright.system.piping.protocol import System

_EDGE = 1e-6  # of the last flow: nearer than this to an end of the data is still inside
_NEAR = 1e-3  # of a flow
_ANY_FLOW = (0.0, np.inf)

HeadAt = Callable[[ArrayLike], Array]


class Share(NamedTuple):
    """`number` pumps of the group's entry `pump`, each at `flow` [m3/s]; zero if shut out."""

    pump: int
    number: int
    flow: float


class Crossing(NamedTuple):
    """A total flow [m3/s] and head [m] at which pumps and system agree."""

    flow: float
    head: float
    stable: bool
    shares: tuple[Share, ...]


def find_crossings(group: PumpGroup, system: System) -> list[Crossing]:
    """Every crossing at a flow above zero, by rising flow; it may lie outside the pumps' data.

    A crossing is stable where the system curve is the steeper, and the pumps share steadily.
    Like pumps at unlike flows are listed only where they are stable.
    """
    return _meetings(group, group.stretches, system.head_at, _ANY_FLOW)


def main_crossing(crossings: list[Crossing]) -> Crossing | None:
    """The stable crossing of greatest flow, which is the one that is reported and costed."""
    return next((one for one in reversed(crossings) if one.stable), None)


def main_meeting(
    group: PumpGroup, demand: HeadAt, within: tuple[float, float] = _ANY_FLOW
) -> Crossing | None:
    """`main_crossing` for any head [m] demanded at a flow [m3/s], which must not fall with it."""
    found = main_crossing(_meetings(group, group.outermost, demand, within))
    if found or group.outermost is group.stretches:
        return found
    return main_crossing(_meetings(group, group.stretches, demand, within))


def _meetings(
    group: PumpGroup, stretches: Sequence[Stretch], demand: HeadAt, within: tuple[float, float]
) -> list[Crossing]:
    found, (least, most) = [], within
    near = [one for one in stretches if one.flow[0] <= most and one.flow[-1] >= least]
    for stretch, i, falls_below in _crossed_cells(near, demand):
        low, high = stretch.flow[i : i + 2]
        stable = stretch.steady and falls_below
        if low <= most and high >= least and (stable or not stretch.is_divided):
            flow = _refined(group, stretch, demand, low, high)
            if flow > 0 and least <= flow <= most:
                found.append(Crossing(flow, float(demand(flow)), stable, _shares(stretch, flow)))
    found.sort(key=lambda one: one.flow)
    distinct: list[Crossing] = []
    for one in found:  # like pumps listed as two entries meet the system twice in the same point
        last = distinct[-1] if distinct else None
        if not (last and last.stable == one.stable and one.flow - last.flow < 1e-9 * one.flow):
            distinct.append(one)
    return distinct


def _crossed_cells(
    stretches: Sequence[Stretch], demand: HeadAt
) -> Iterator[tuple[Stretch, int, bool]]:
    """Each cell in which a stretch crosses, and whether it does so from above.

    A demand may be that of hundreds of pipes, so it is asked only where a crossing can lie.
    """
    ends = demand(floats([(one.flow[0], one.flow[-1]) for one in stretches]).ravel())
    for stretch, (first, last) in zip(stretches, ends.reshape(-1, 2), strict=True):
        head, flow, start = stretch.head, stretch.flow, 0
        if max(head[0], head[-1]) <= first or min(head[0], head[-1]) > last:
            continue
        if not stretch.rising:  # it crosses once
            stride = int(flow.size**0.5)
            passed = int(np.count_nonzero(head[::stride] > demand(flow[::stride])))
            start = stride * max(passed - 1, 0)
            head, flow = (values[start : start + stride + 1] for values in (head, flow))
        above = head > demand(flow)
        for i in np.flatnonzero(above[:-1] != above[1:]):
            yield stretch, start + int(i), bool(above[i])


def held_at(group: PumpGroup, system: System, flow: float, valve: float = 0.0) -> Crossing | None:
    """The stable crossing at `flow` [m3/s], if a `valve` that loses so much [m] there makes one."""
    flows = flow * floats([1 - _NEAR, 1, 1 + _NEAR])
    passing = floats(system.discharge_flow(flows))
    before, head, after = system.head_at(flows) + valve * (passing / passing[1]) ** 2
    # So near, a parabola stands in for the piping.
    k = (after - before) / (flows[2] ** 2 - flows[0] ** 2)

    def demand(at: ArrayLike) -> Array:
        return floats(head + k * (floats(at) ** 2 - flow**2))

    return main_meeting(group, demand, (flows[0], flows[2]))


def speed_through(
    group: PumpGroup, flow: float, head: float, holds: Holds | None = None
) -> float | None:
    """The factor on all speeds that takes the joint curve through a point, if any does."""
    ratios = [pump.speed_ratio for pump in group.pumps]
    limits = SPEED_RATIOS[0] / min(ratios), SPEED_RATIOS[1] / max(ratios)
    match = speed_for(group.pumps, flow, head, limits, in_series=group.in_series, holds=holds)
    return None if match.spare else match.ratio


def at_flow(group: PumpGroup, flow: float) -> Crossing | None:
    """The group held at a total `flow` [m3/s] by a valve: the steady state of greatest head."""

    def passing(stretches: Sequence[Stretch]) -> list[Stretch]:
        return [one for one in stretches if one.flow[0] <= flow <= one.flow[-1]]

    states = [
        Crossing(flow, _head(group, stretch, flow), stretch.steady, _shares(stretch, flow))
        for stretch in passing(group.outermost) or passing(group.stretches)
    ]
    return max(states, key=lambda one: (one.stable, one.head), default=None)


def joint_heads(group: PumpGroup, flows: Array) -> Array:
    """The head [m] of `at_flow` at each of `flows`; NaN where there is no state."""
    states = (at_flow(group, float(flow)) for flow in flows)
    return floats([state.head if state else np.nan for state in states])


def outside_data(group: PumpGroup, pump: int, flow: ArrayLike) -> np.typing.NDArray[np.bool_]:
    """Whether a pump of entry `pump` that delivers `flow` [m3/s] is off the ends of its curve."""
    first, last = group.pumps[pump].running.flow_range
    at = np.asarray(flow)
    return np.asarray((at > last * (1 + _EDGE)) | ((at > 0) & (at < first - _EDGE * last)))


def _head(group: PumpGroup, stretch: Stretch, flow: float) -> float:
    if group.in_series:
        return float(group.series_head(flow))
    if len(stretch.members) == 1:
        return float(group.pumps[0].running.head_at(flow / group.count))
    return float(np.interp(flow, stretch.flow, stretch.head))


def _refined(group: PumpGroup, stretch: Stretch, demand: HeadAt, low: float, high: float) -> float:
    def excess(flow: float) -> float:
        return _head(group, stretch, flow) - float(demand(flow))

    root = find_root(excess, float(low), float(high), 1e-13)
    return float(min(low, high, key=lambda end: abs(excess(end))) if root is None else root)


def _shares(stretch: Stretch, flow: float) -> tuple[Share, ...]:
    return tuple(
        Share(member.pump, member.number, float(np.interp(flow, stretch.flow, member.flow)))
        for member in stretch.members
    )
