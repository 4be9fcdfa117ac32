"""The speed or the trim at which pumps meet a duty: one search, for every job that asks."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple, Protocol

import numpy as np

from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import InputError
from pumpwright.core.numerics import Array, distinct, find_root, floats
from pumpwright.hydraulics.adjustment import adjusted, has_affinity, trimming_model
from pumpwright.hydraulics.curve import PumpCurve
from pumpwright.hydraulics.trim import DEFAULT_RULE, trim_factors

NEAR_BEST = (0.7, 1.2)  # of the best-efficiency flow; ours, as is usual for a preferred region
_STRIDE = 1.4  # by which the search widens
_MET = 1e-6  # of the duty's head or flow
_GRAIN = 1e-4  # the same: a smaller jump is that of a model's own iterations
_JOINING = 1.02  # of the ratio at which a pump's peak reaches the head; it is steady only so near
_CELLS = 6000  # of a curve, between which straight lines follow it to some eight digits
_FARTHEST = 50.0  # times a curve's last flow, to which its head is extrapolated


class Pump(Protocol):
    """`count` like pumps at `speed_ratio` times the speed of a `curve` in the pumped liquid."""

    @property
    def curve(self) -> PumpCurve: ...
    @property
    def count(self) -> int: ...
    @property
    def speed_ratio(self) -> float: ...


class Match(NamedTuple):
    """The ratio that meets the duty or, failing that, the nearest within the limits.

    `spare` is then the share of the duty that the pumps give too much; negative if too little.
    """

    ratio: float
    spare: float = 0.0


class _Set(NamedTuple):
    """Pumps as set: `curve` with its flows and heads multiplied, which spares making a new one."""

    curve: PumpCurve
    number: int
    on_flow: float = 1.0
    on_head: float = 1.0

    def head_at(self, flow: float) -> float:
        return self.on_head * float(self.curve.head_at(flow / self.on_flow))

    def flow_at(self, head: float) -> float:
        """The greatest flow at `head`, also outside the data; zero if the head is out of reach."""
        (flows, heads, depths), wanted = _tabulated(self.curve), head / self.on_head
        i = int(np.searchsorted(depths, -wanted, side="right"))  # from here on all heads are less
        if i == 0:
            return 0.0
        if i < flows.size:
            share = (heads[i - 1] - wanted) / (heads[i - 1] - heads[i])
            return self.on_flow * float(flows[i - 1] + share * (flows[i] - flows[i - 1]))
        last = float(flows[-1])
        found = find_root(lambda at: float(self.curve.head_at(at)) - wanted, last, _FARTHEST * last)
        return self.on_flow * (found or _FARTHEST * last)


@lru_cache(64)
def _tabulated(curve: PumpCurve) -> tuple[Array, Array, Array]:
    """Close flows from zero, their heads, and the negative of the highest head from each on."""
    nodes = distinct(np.append(curve.flow, [0.0, 1.5 * curve.flow[-1]]))
    steps = max(_CELLS // nodes.size, 1)
    flows = np.interp(np.arange((nodes.size - 1) * steps + 1) / steps, range(nodes.size), nodes)
    heads = curve.head_at(flows)
    return floats(flows), heads, -np.maximum.accumulate(heads[::-1])[::-1]


# Whether the pumps run steadily at a ratio. Asked only where one is on a rising part of its curve.
Holds = Callable[[float], bool]


def speed_for(
    pumps: Sequence[Pump],
    flow: float,
    head: float,
    limits: tuple[float, float],
    *,
    in_series: bool = False,
    holds: Holds | None = None,
) -> Match:
    """The factor on every pump's speed with which together they give `flow` at `head`."""
    return _match(pumps, _set, flow, head, limits, in_series, holds)


def trim_for(
    pumps: Sequence[Pump],
    flow: float,
    head: float,
    limits: tuple[float, float],
    rule: str | None = None,
    *,
    in_series: bool = False,
    holds: Holds | None = None,
) -> Match:
    """The new over the old diameter of every impeller with which they give `flow` at `head`."""

    def cut(pump: Pump, trim: float) -> _Set:
        return _set(pump, 1.0, trim, rule)

    return _match(pumps, cut, flow, head, limits, in_series, holds)


def permitted_flows(
    pump: Pump, speed_factor: float = 1.0, trim: float = 1.0, rule: str | None = None
) -> tuple[float, float]:
    """`PumpCurve.permitted_range` of one such pump when it is so set."""
    one = _set(pump, speed_factor, trim, rule)
    least, most = one.curve.permitted_range
    return one.on_flow * least, one.on_flow * most


def greatest_flow(pumps: Sequence[Pump], head: float) -> float:
    """The most that they give in parallel at `head`, as they are."""
    return _in_parallel(map(_set, pumps), head)


def _in_parallel(running: Iterable[_Set], head: float) -> float:
    return sum(one.number * one.flow_at(head) for one in running)


def _set(pump: Pump, faster: float = 1.0, trim: float = 1.0, rule: str | None = None) -> _Set:
    curve, speed = pump.curve, pump.speed_ratio * faster
    if has_affinity(curve) and (trim == 1 or not trimming_model(curve, rule)):
        on_flow, on_head = trim_factors(trim, rule or DEFAULT_RULE)
        return _Set(curve, pump.count, on_flow * speed, on_head * speed**2)
    return _Set(adjusted(curve, Calculation(), speed_ratio=speed, trim=trim, rule=rule), pump.count)


def _match(
    pumps: Sequence[Pump],
    setter: Callable[[Pump, float], _Set],
    flow: float,
    head: float,
    limits: tuple[float, float],
    in_series: bool,
    holds: Holds | None,
) -> Match:
    is_alone = len(pumps) == 1
    # A displacement pump's curve is so steep that only its flow at a head is well defined.
    by_head = not pumps[0].curve.traits.displaces if is_alone else in_series

    def spare(ratio: float) -> float:
        running = [setter(pump, ratio) for pump in pumps]
        if in_series and by_head:
            given = sum(one.number * one.head_at(flow) for one in running)
            return (given - head) / (abs(head) or 1)
        if by_head:
            return (running[0].head_at(flow / running[0].number) - head) / (abs(head) or 1)
        if in_series:
            return running[0].flow_at(head / running[0].number) / flow - 1
        return _in_parallel(running, head) / flow - 1

    match, short = _least(spare, *limits)
    if short is None or is_alone or in_series:
        return match
    # The flow jumps as a drooping pump reaches the head.
    before, after = (
        [pump for pump in pumps if setter(pump, ratio).flow_at(head) > 0]
        for ratio in (short, match.ratio)
    )
    joining = next((pump for pump in after if pump not in before), None)

    def spare_of_joining(ratio: float) -> float:
        """With what the others leave of the flow, which is less than that at its peak."""
        assert joining
        others = (setter(pump, ratio) for pump in after if pump is not joining)
        left = flow - _in_parallel(others, head)
        return setter(joining, ratio).head_at(max(left, 0.0) / joining.count) - head

    if joining and holds:
        ratio = find_root(spare_of_joining, short, min(_JOINING * short, limits[1]))
        if ratio and holds(ratio):
            return Match(ratio)
    for able in (before, after):  # failing that, the others may do without it
        if 0 < len(able) < len(pumps):
            return _match(able, setter, flow, head, limits, in_series, holds)
    return match


def _least(spare: Callable[[float], float], low: float, high: float) -> tuple[Match, float | None]:
    """The least ratio with enough to spare and, if `spare` jumps there, the greatest without."""
    start = ratio = min(max(1.0, low), high)
    seen, refused = {start: spare(start)}, set()

    def trial(ratio: float) -> float:
        if ratio not in seen:
            try:
                seen[ratio] = spare(ratio)
            except InputError:  # too slow for its liquid, or cut down to its eye: it gives nothing
                seen[ratio] = -1.0
                refused.add(ratio)
        return seen[ratio]

    is_ample = seen[start] > 0
    while (trial(ratio) > 0) == is_ample and abs(seen[ratio]) > 1e-12:
        if ratio == (low if is_ample else high):
            return Match(ratio, seen[ratio] if abs(seen[ratio]) > _MET else 0.0), None
        start, ratio = ratio, min(max(ratio / _STRIDE if is_ample else ratio * _STRIDE, low), high)
    if abs(seen[ratio]) > 1e-12:
        ratio = find_root(trial, min(start, ratio), max(start, ratio)) or ratio
    if abs(trial(ratio)) <= _MET:
        return Match(ratio), None
    enough = min(one for one, value in seen.items() if value > 0)
    if seen[enough] <= _GRAIN:
        return Match(enough), None
    short = max(one for one in seen if one < enough)
    return Match(enough, seen[enough]), None if short in refused else short
