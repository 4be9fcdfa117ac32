"""The points of a curve that ends where the suction chokes."""

import numpy as np

from pumpwright.core.numerics import Array

MORE_LOSS = "The losses are greater than the curve takes them to be."
# Flow and head of the points after a choked curve's knee, over the knee's. Flows must rise.
_DROP_FLOW, _DROP_HEAD = 1 + np.linspace(0, 2e-4, 5)[1:], np.linspace(1, 0, 5)[1:]


def working_flows(first: float, last: float) -> Array:
    """The points close to the ends keep the curve's spline true up to a knee."""
    return first + (last - first) * np.union1d(np.linspace(0, 1, 29), [0.002, 0.998])


def with_drop(flow: Array, head: Array) -> tuple[Array, Array]:
    """The curve continued straight down: less back pressure draws no more flow."""
    return np.append(flow, flow[-1] * _DROP_FLOW), np.append(head, head[-1] * _DROP_HEAD)
