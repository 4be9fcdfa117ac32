"""A pump's head where its points say little: from one or two of them, and beyond the last."""

import numpy as np

from pumpwright.core.interpolation import CLOSE, Spline
from pumpwright.core.numerics import Array, floats


def parabola(flow: Array, head: Array, straight: bool) -> Spline:
    """H = H0 - k Q^2 through two points, or through one with H0 = 4/3 H, as EPANET takes it."""
    if flow.size == 1 and flow[0] > 0:
        flow, head, straight = flow[0] * np.arange(3.0), head[0] * floats([4 / 3, 1, 0]), False
    if straight or flow.size == 1 or head[1] >= head[0]:
        return Spline(flow, head)
    return Spline(flow, head, 2 * flow * (head[1] - head[0]) / (flow[1] ** 2 - flow[0] ** 2))


def ends(spline: Spline, straight: bool) -> tuple[float, float, float]:
    """The head's slope at its first and last point, and how it bends on from the last."""
    x, y = spline.x, spline.y
    if straight:
        return (y[1] - y[0]) / (x[1] - x[0]), (y[-1] - y[-2]) / (x[-1] - x[-2]), 0.0
    back = x.size - 2  # a point close to the last tells more of its scatter than of the slope
    while back and x[-1] - x[back] < CLOSE * (x[back] - x[back - 1]):
        back -= 1
    width = x[-1] - x[back]
    chord = (y[-1] - y[back]) / width
    first, last = spline.slopes[0], spline.slopes[-1]
    return first, min(last, chord), min(last - chord, 0.0) / width
