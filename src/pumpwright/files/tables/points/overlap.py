"""Whether points lie on one falling curve or on several. Any units will do."""

from collections.abc import Sequence

import numpy as np

from pumpwright.core.numerics import Array
from pumpwright.files.tables.column import Indices

# Ours, all of them.
ROUGH = 0.05  # of the highest head: a rise that scatter does not explain
_COMMON = 0.1  # of the whole range: over less, two sets of points are not compared
_RISE, _IN_STEP = 0.3, 0.9  # of the highest, by which no pump's head grows; the least correlation
_SAME_FLOW = 0.01  # of the highest flow: a steep curve is compared by its flows


def _ordered(flow: Array, head: Array) -> tuple[Array, Array]:
    given = np.isfinite(flow) & np.isfinite(head)
    order = np.lexsort((-head[given], flow[given]))
    return flow[given][order], head[given][order]


def roughness(flow: Array, head: Array) -> float:
    """All that the head rises once it has fallen, and differs at one flow, over the highest."""
    flow, head = _ordered(flow, head)
    if head.size < 2 or not (top := abs(head).max()):
        return 0.0
    steps, moves_on = np.diff(head), np.diff(flow) > 0
    steps = np.where(moves_on, steps, abs(steps))
    is_hump = (np.cumsum(steps < 0) == 0) & (steps < 2 * ROUGH * top) & moves_on
    return float(steps[(steps > 0) & ~is_hump].sum() / top)


def is_rough(flow: Array, head: Array) -> bool:
    return roughness(flow, head) > ROUGH


def misfits(flow: Array, head: Array, groups: Sequence[Indices]) -> Array:
    """For each group of rows, how far any four neighbouring points lie from a parabola, over the
    highest head. Infinite if it has fewer, or if a flow repeats."""
    rows = np.concatenate(groups)
    group = np.repeat(np.arange(len(groups)), [one.size for one in groups])
    given = np.isfinite(flow[rows] + head[rows])
    rows, group = rows[given], group[given]
    order = np.lexsort((flow[rows], group))
    flow, head, group = flow[rows[order]], head[rows[order]], group[order]
    fours = np.flatnonzero(group[:-3] == group[3:])[:, None] + np.arange(4)
    top, worst = np.zeros(len(groups)), np.full(len(groups), np.nan)
    np.maximum.at(top, group, abs(head))
    with np.errstate(all="ignore"):
        # The third divided difference, over the sum of its weights, is the least largest residual.
        weights = 1 / (flow[fours][:, :, None] - flow[fours][:, None, :] + np.eye(4)).prod(2)
        off = abs((weights * head[fours]).sum(1)) / abs(weights).sum(1)
        np.fmax.at(worst, group[fours[:, 0]], np.where(np.isnan(off), np.inf, off))
        return np.where(np.isnan(worst / top), np.inf, worst / top)


def differ(
    flow: Array, head: Array, sets: Sequence[Indices], apart: float, *, overlapping: bool
) -> bool:
    """Whether two `sets` of rows lie on curves more than `apart` of the highest head apart.

    With `overlapping`, that is judged only at flows that both reach.
    """
    one, other = (_ordered(flow[rows], head[rows]) for rows in sets)
    if min(one[0].size, other[0].size) < 2:
        return False
    (flow, head), (flow_2, head_2) = sorted((one, other), key=lambda pair: pair[0].mean())
    top, widest = max(head.max(), head_2.max()), max(flow[-1], flow_2[-1])
    if (gap := _offset(flow, head, flow_2, head_2)) is not None:
        if min(np.ptp(flow), np.ptp(flow_2)) < _COMMON * widest and np.ptp(head) < _COMMON * top:
            return False  # readings of one point
        beside = _offset(*_ordered(head, flow), *_ordered(head_2, flow_2))
        return bool(gap > apart * top and (beside is None or beside > _SAME_FLOW * widest))
    both_fall = all(own[0] - own[-1] > ROUGH * own.max() for own in (head, head_2))
    return bool(not overlapping and both_fall and head_2[0] - head[-1] > ROUGH * top)


def _offset(x: Array, y: Array, x_2: Array, y_2: Array) -> float | None:
    """The mean distance between two curves, each at the other's points; None if they part ways.

    A bent curve lies above the chords of both sets alike, so that cancels.
    """
    low, high = max(x[0], x_2[0]), min(x[-1], x_2[-1])
    if high - low <= _COMMON * (max(x[-1], x_2[-1]) - min(x[0], x_2[0])):
        return None
    at = np.unique(np.concatenate((x, x_2)))
    at = at[(at >= low) & (at <= high)]
    gaps = np.interp(at, x, y) - np.interp(at, x_2, y_2)
    # Curves that cross lie apart one way in the first half, and the other way in the second.
    halves = np.array_split(gaps, 2) if np.isin(at, x).all() and np.isin(at, x_2).all() else [gaps]
    return max(abs(float(half.mean())) for half in halves)


def grows_with_flow(flow: Array, head: Array) -> bool:
    """Whether `head` grows as a loss does, and no pump's at one speed. Any units will do."""
    flow, head = (one[np.isfinite(flow + head)] for one in (flow, head))
    if flow.size < 2 or any(np.ptp(one) <= _RISE * abs(one).max() for one in (flow, head)):
        return False
    return bool(np.corrcoef(flow, head)[0, 1] > _IN_STEP)
