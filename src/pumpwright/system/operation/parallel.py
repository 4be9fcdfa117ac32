"""The ways in which pumps in parallel can share a flow.

A curve that droops or has a saddle gives one head at several flows, so pumps in parallel have no
single joint curve. Each curve is cut into branches on which its head only falls or only rises, and
each way of putting the pumps on branches, a state, gives a stretch of the joint characteristic.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import combinations, pairwise

import numpy as np

from pumpwright.core.errors import InputError, TooLarge
from pumpwright.core.numerics import Array, floats
from pumpwright.hydraulics.curve import PumpCurve
from pumpwright.system.operation.stretch import Member, Stretch, close_flows, runs, tilted

MAX_STATES = 3000
_WAVER = 1e-4  # of the flow: the error of tabulating a branch


@dataclass(frozen=True, eq=False)
class _Branch:
    head: Array  # rising
    flow: Array
    low: float
    high: float
    rising: bool

    def flow_at(self, head: Array | float) -> Array:
        return floats(np.interp(head, self.head, self.flow))

    def heads_within(self, low: float, high: float) -> Array:
        return self.head[self.head.searchsorted(low) : self.head.searchsorted(high, "right")]


_State = tuple[tuple[int, int, _Branch], ...]  # entry, number of its pumps, and their branch


class Parallel:
    """For each entry, so many like pumps with their running curve, each behind a check valve."""

    def __init__(self, entries: Sequence[tuple[int, PumpCurve]], most_states: int) -> None:
        self._most_states = most_states
        self._entries = [(count, _branches(curve)) for count, curve in entries]

    @cached_property
    def _options(self) -> list[list[_State]]:
        return [_entry_states(i, *entry) for i, entry in enumerate(self._entries)]

    @cached_property
    def _every_state(self) -> list[_State] | None:
        return _every_state(self._options, self._most_states)

    @cached_property
    def stretches(self) -> tuple[Stretch, ...]:
        """Those of every state or, if there are too many, of the pumps dropping out in turn."""
        states = _in_turn(self._options) if self._every_state is None else self._every_state
        return tuple(one for state in states for one in _stretches(state, *_head_range(state)))

    @cached_property
    def outermost(self) -> tuple[Stretch, ...]:
        """The greatest flow at each head, which is steady. It jumps where a pump's peak is passed.

        There are few of these, and what meets one of them has no crossing of greater flow.
        """
        if all(len(branches) == 1 for _, branches in self._entries):
            return self.stretches
        lasts = [branches[-1] for _, branches in self._entries]
        if any(last.rising for last in lasts):
            return ()
        found, low = [], max(last.low for last in lasts)
        while low < np.inf:
            state = tuple(
                (i, count, next(b for b in reversed(branches) if b.high > low and not b.rising))
                for i, (count, branches) in enumerate(self._entries)
            )
            high = _head_range(state)[1]
            found += list(_stretches(state, low, high))
            low = high
        return tuple(found)

    def leaves_out(self, head: float) -> bool:
        """Whether `stretches` may lack a crossing at this head [m] or below it."""
        starts = (one.low for _, branches in self._entries for one in branches if one.rising)
        return self._every_state is None and head >= min(starts)


@lru_cache(64)
def _branches(curve: PumpCurve) -> tuple[_Branch, ...]:
    """By rising flow."""
    flow = close_flows(curve)
    head = curve.head_at(flow)
    distinct, branches = tilted(flow, head), []
    for run, rising in runs(distinct, 0.0):
        heads, flows = (v[run] if rising else v[run][::-1].copy() for v in (distinct, flow))
        # Above the shut-off head the check valve holds the flow at zero.
        high = np.inf if run.start == 0 and not rising else heads[-1]
        branches.append(_Branch(heads, flows, heads[0], high, rising))
    shut = [_Branch(head[:1], flow[:1], head[0], np.inf, False)] * branches[0].rising
    return (*shut, *branches)


def _too_wavy() -> InputError:
    return TooLarge(
        "pumps",
        f"the curves rise and fall so often that there are over {MAX_STATES} ways to share a flow",
        "Smooth the curves, or give fewer pumps in parallel.",
    )


def _entry_states(entry: int, count: int, branches: Sequence[_Branch]) -> list[_State]:
    """Like pumps all on one branch or, where that could last, divided between two."""
    branches = sorted(branches, key=lambda one: one.flow.size == 1)  # those that deliver first
    states: list[_State] = [((entry, count, branch),) for branch in branches]
    for one, other in combinations(branches if count > 1 else (), 2):
        if max(one.low, other.low) < min(one.high, other.high):
            states += [
                ((entry, n, one), (entry, count - n, other))
                for n in range(1, count)
                if n * one.rising + (count - n) * other.rising <= 1
            ]
        if len(states) > MAX_STATES:
            raise _too_wavy()
    return states


def _head_range(state: _State) -> tuple[float, float]:
    return max(branch.low for *_, branch in state), min(branch.high for *_, branch in state)


def _every_state(entries: list[list[_State]], most: int) -> list[_State] | None:
    """Every choice of branches that have some head in common; None if they are over `most`."""
    states: list[tuple[_State, float, float]] = [((), -np.inf, np.inf)]
    for options in entries:
        longer, ranges = [], [(one, *_head_range(one)) for one in options]
        for state, low, high in states:
            joined = ((state + one, max(low, a), min(high, b)) for one, a, b in ranges)
            longer += [one for one in joined if one[1] < one[2]]
            if len(longer) > most:
                return None
        states = longer
    return [state for state, _, _ in states]


def _in_turn(entries: list[list[_State]]) -> list[_State]:
    """At each head, from the greatest flow to the least: the lowest peak gives way first."""
    ranges = [{one: _head_range(one) for one in options} for options in entries]
    ends = sorted({end for spans in ranges for span in spans.values() for end in span})
    states: dict[_State, None] = {}
    for low, high in pairwise(ends):
        able = [
            _by_falling_flow([one for one, (a, b) in spans.items() if a <= low and high <= b], low)
            for spans in ranges
        ]
        if not all(able):
            continue
        chosen = [options[0] for options in able]
        for entry in np.argsort([_head_range(one)[1] for one in chosen], kind="stable"):
            for option in able[entry]:
                chosen[entry] = option
                states[sum(chosen, ())] = None
        if len(states) > MAX_STATES:
            raise _too_wavy()
    return list(states)


def _by_falling_flow(states: list[_State], head: float) -> list[_State]:
    def order(state: _State) -> tuple[float, int]:
        flow = sum(number * float(branch.flow_at(head)) for _, number, branch in state)
        return flow, sum(branch.rising for *_, branch in state)  # one may just be opening

    return sorted(states, key=order, reverse=True)


def _stretches(state: _State, low: float, high: float) -> Iterator[Stretch]:
    """Flows add at equal head, here from `low` to `high` [m].

    With the pipes' inertia, a sharing of the flow can last only if at most one pump is on a rising
    branch, and then only where the joint head rises too.
    """
    head = np.unique(np.concatenate([[low], *(b.heads_within(low, high) for *_, b in state)]))
    if head.size < 2:
        return
    flows = [branch.flow_at(head) for *_, branch in state]
    total = floats(sum(number * flow for (_, number, _), flow in zip(state, flows, strict=True)))
    on_rise = sum(number * branch.rising for _, number, branch in state)
    is_divided = len({entry for entry, *_ in state}) < len(state)
    for run, rising in runs(total, 0.0):
        way, steady = 1 if rising else -1, on_rise == rising
        flow = total[run][::way]
        # Where one pump gains just what another loses, the total only wavers.
        least = flow[0] * (1 + _WAVER if on_rise and len(state) > 1 else 1)
        if flow[-1] > least and (steady or not is_divided):
            shares = zip(state, flows, strict=True)
            members = tuple(Member(i, n, own[run][::way]) for (i, n, _), own in shares)
            yield Stretch(flow, head[run][::way], members, rising, steady, is_divided)
