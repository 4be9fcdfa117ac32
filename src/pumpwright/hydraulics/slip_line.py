"""A displacement pump told by its curve: the flow hardly falls as the head rises.

Steepness is the share of flow lost over the share of head gained. Every limit is ours.
"""

import numpy as np

from pumpwright.core.numerics import Array
from pumpwright.hydraulics.similarity import nq

_SURELY, _PERHAPS = 0.2, 0.4
_PERHAPS_FROM_ZERO = 0.55  # of points down to no head, where no bladed pump's table goes
_WORKING = 0.45  # of the greatest flow; below it a relief valve spills
# An axial pump's working range is as steep. It needs this specific speed, at the fastest motor's.
_AXIAL_NQ, _FASTEST_RPM = 60.0, 3600.0


def displaces(flow: Array, head: Array) -> bool:
    """Whether these points, in any order, can only be a displacement pump's."""
    given = np.isfinite(flow + head)
    flow, head = flow[given], head[given]
    is_line = flow.size > 2 and flow.min() > _WORKING * flow.max()
    return bool(is_line and _steepness(flow, head) < _SURELY and not _may_be_axial(flow, head))


def may_displace(flow: Array, head: Array) -> bool:
    if (steepness := _steepness(flow, head)) >= _PERHAPS_FROM_ZERO:
        return False
    if _may_be_axial(flow, head):
        return steepness < _SURELY
    is_whole = flow.min() > _WORKING * flow.max() and head.min() < 0.05 * head.max()
    return bool(steepness < _PERHAPS or is_whole)


def _steepness(flow: Array, head: Array) -> float:
    """Infinite where the points say nothing of it."""
    if flow.size < 2 or head.max() <= 0 or flow.max() <= 0:
        return np.inf
    working, least = flow > _WORKING * flow.max(), 0.5
    if not working.all():  # the working line must then span nearly all of the head
        working = flow > 0.7 * flow.max()
        if working.sum() < 3 or head[working].max() < 0.85 * head.max():
            return np.inf
        flow, head, least = flow[working], head[working], 0.75
    span = np.ptp(head) / head.max()
    return float(np.ptp(flow) / flow.max() / span) if span >= least else np.inf


def _may_be_axial(flow: Array, head: Array) -> bool:
    return nq(float(flow.max()), float(head.max()), _FASTEST_RPM) > _AXIAL_NQ
