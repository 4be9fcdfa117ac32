"""The points of a curve that ends where the suction chokes."""

from collections.abc import Callable
from typing import Any

import numpy as np

from pumpwright.core.numerics import Array, find_root

MORE_LOSS = "The losses are greater than the curve takes them to be."
# The points close to the ends keep the curve's spline true up to a knee.
_SHARES = np.union1d(np.linspace(0, 1, 29), [0.002, 0.998])
# Flow and head of the points after a choked curve's knee, over the knee's. Flows must rise.
_DROP_FLOW, _DROP_HEAD = 1 + np.linspace(0, 2e-4, 5)[1:], np.linspace(1, 0, 5)[1:]


def head_line(
    head_at: Callable[[Any], Any], first: float, choked: float
) -> tuple[Array, Array, bool]:
    """Flows and heads from the `first` flow on, and whether the suction chokes before run-out.

    If it does, the curve goes straight down there: less back pressure draws no more flow.
    """
    run_out = find_root(head_at, first, choked)
    flow = first + ((run_out or choked) - first) * _SHARES
    head = np.maximum(head_at(flow), 0.0)
    if run_out is None:
        flow, head = np.append(flow, flow[-1] * _DROP_FLOW), np.append(head, head[-1] * _DROP_HEAD)
    return flow, head, not run_out
