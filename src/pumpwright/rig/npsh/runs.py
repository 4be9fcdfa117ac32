"""Which rows of a log are a series at one flow and falling suction."""

from collections.abc import Iterator

import numpy as np

from pumpwright.core.grouping import deviation, running_median
from pumpwright.core.numerics import Array

HEAD_DROP = 0.03
# Ours. A series has three rows or more, within 5 % of one flow, whose NPSH spans 15 % or more.
_FEWEST, _SAME_FLOW, _LEAST_SPAN = 3, 0.05, 0.15
_LOGGED, _MOST_SCATTER = 10, 0.03  # ours: rows that show a scatter; the most that one can be
HELD = 0.02  # ours: a flow that strays further changes the head about as much as cavitation
# Ours. A suction gauge scatters by at most this share of the highest NPSH; and a series spans so
# many times its scatter, or fewer if the head drops.
_MOST_GAUGE_SCATTER, _CLEAR, _CLEAR_WITH_DROP = 0.2, 6, 3


def find_series(flow: Array, head: Array, suction: Array) -> Iterator[list[int]]:
    """Runs of consecutive readings at one flow, each by falling `suction` (NPSH or the like)."""
    scatter = flow_scatter(flow)
    runs, held = list(_at_one_flow(flow, head, suction, scatter)), max(HELD, 4 * scatter)
    of_gauge = _gauge_scatter(runs, head, suction)
    for run in runs:
        clear = _CLEAR_WITH_DROP if _drops(head[run], suction[run]) else _CLEAR
        if np.ptp(suction[run]) <= clear * of_gauge or not _falls(
            flow[run], suction[run], suction, scatter
        ):
            continue
        run.sort(key=lambda i: -suction[i])
        # The point of a head curve that comes just before a series must not be its reference.
        if len(run) > _FEWEST and abs(flow[run[0]] - flow[run[1]]) > held * flow[run[1]]:
            del run[0]
        is_wide = np.ptp(suction[run]) > _LEAST_SPAN * suction[run[0]]
        if is_wide and not _opens(flow[run], suction[run]):
            yield run


def _at_one_flow(flow: Array, head: Array, suction: Array, scatter: float) -> Iterator[list[int]]:
    start, same = 0, max(_SAME_FLOW, 5 * scatter)

    def is_held(row: int) -> bool:
        return row < flow.size and abs(flow[row] - flow[start]) <= same * flow[start]

    while start < flow.size:
        end = start + 1
        # Where the flow scatters, one row may stray if the next is back.
        while is_held(end) or (scatter and end - start > 1 and is_held(end + 1)):
            end += 1
        # Once the head breaks down the flow cannot be held, and falls with it.
        while (
            end < flow.size
            and 0.5 * flow[start] < flow[end] < flow[start]
            and head[end] < min(head[end - 1], (1 - HEAD_DROP) * head[start])
            and suction[end] < 1.1 * suction[end - 1]
        ):
            end += 1
        if len(run := [i for i in range(start, end) if np.isfinite(suction[i])]) >= _FEWEST:
            yield run
        start = end


def _drops(head: Array, suction: Array) -> bool:
    """A gauge that reads low raises the head; cavitation lowers it."""
    return bool(head[suction.argmin()] < (1 - HEAD_DROP / 2) * head[suction.argmax()])


def _gauge_scatter(runs: list[list[int]], head: Array, suction: Array) -> float:
    """The standard deviation of a suction that goes up and down at a third of the flows or more,
    to no effect on the head."""
    idle = [suction[run] for run in runs if not _drops(head[run], suction[run])]
    most = _MOST_GAUGE_SCATTER * np.nanmax(suction) if idle else 0.0
    wandering = [one for one in idle if one.std(ddof=1) < most and _wanders(one)]
    if not wandering or 3 * len(wandering) < len(runs) - 2:
        return 0.0
    # From row to row, since a logged series wanders too, on its slow way down.
    steps = np.concatenate([np.diff(one) for one in wandering])
    return float(np.sqrt(np.mean(steps**2) / 2))


def _wanders(suction: Array) -> bool:
    """A suction that is lowered step by step, and then restored, does not."""
    steps, lowest = np.diff(suction), int(suction.argmin())
    is_lowered = lowest >= _FEWEST and (steps[:lowest] < 0).all() and (steps[lowest:] >= 0).all()
    return bool(steps.min() < 0 < steps.max() and not is_lowered)


def flow_scatter(flow: Array) -> float:
    """The share by which a flow that is held goes up and down from row to row."""
    if flow.size < 6:
        return 0.0
    steps = np.diff(flow) / np.maximum(flow[1:], 0.2 * flow.max() or 1.0)
    small = (abs(steps[1:]) < 0.1) & (abs(steps[:-1]) < 0.1)
    # A few small steps one way are a valve's; a sweep has many, and scatters even so.
    if small.sum() < 4 or (
        small.sum() < 3 * _LOGGED and (steps[1:] * steps[:-1] < 0)[small].mean() < 0.4
    ):
        return 0.0
    return min(deviation(np.diff(steps)[small]) / 6**0.5, _MOST_SCATTER)


def _falls(flow: Array, suction: Array, whole_log: Array, of_flow: float) -> bool:
    """Whether a logger's suction, in the order of time, falls by more than its scatter and a
    rising flow explain. The loss below the log's highest suction goes with the flow squared."""
    whole_log = whole_log[np.isfinite(whole_log)]
    if suction.size >= _LOGGED:
        scatter, width = deviation(np.diff(suction, 2)) / 6**0.5, 2 * (1 + suction.size // 15) + 1
    elif of_flow and whole_log.size >= 3 * _LOGGED:
        scatter, width = deviation(np.diff(whole_log, 2)) / 6**0.5, 1
        scatter = min(scatter, _MOST_SCATTER * whole_log.max())
    else:
        return True
    flow, suction = running_median(flow, width), running_median(suction, width)
    top, bottom = suction.argmax(), suction.argmin()
    rise = flow[bottom] / (flow[top] or 1.0) + 2 * of_flow
    by_flow = (whole_log.max() - suction[top]) * (rise**2 - 1)
    fall = suction[top] - suction[bottom]
    return bool(fall > max(_LEAST_SPAN / 2 * suction[top], 6 * scatter, 2 * by_flow))


def _opens(flow: Array, suction: Array) -> bool:
    """Suction also falls as the valve opens, but that is a head curve."""
    if (np.diff(flow) > HELD / flow.size * flow[0]).all():
        return True
    is_sweep = flow.size >= _LOGGED and np.ptp(flow) > HELD * flow[0]
    return bool(is_sweep and np.corrcoef(flow, suction)[0, 1] < -0.7)
