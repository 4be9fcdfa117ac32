"""Bores, cones and suction of jet pumps and injectors. Lengths are in m, and angles included."""

import math

from pumpwright.core.maths import at_least, at_most, atan, sqrt, tan
from pumpwright.core.numerics import Real
from pumpwright.hydraulics.liquid import Liquid
from pumpwright.hydraulics.suction import NPSH_MARGIN, npsh_available

_RESERVE = 0.9  # duty flow over the most that the suction can give; ours


def area_of(bore: Real) -> Real:
    return math.pi / 4 * bore**2


def bore_of(area: Real) -> Real:
    return sqrt(4 * area / math.pi)


def cone_length(widening: Real, angle_deg: float) -> Real:
    """Of a cone whose bore grows by `widening`."""
    return widening / (2 * tan(angle_deg / 2))


def cone_angle(widening: Real, length: Real | float) -> Real:
    """[deg]"""
    return 2 * atan(widening / (2 * length))


def over_vapour(pressure: Real, liquid: Liquid) -> Real:
    """[m] at an absolute `pressure` [Pa]. An unknown vapour pressure counts as none."""
    return npsh_available(pressure, liquid.vapour_pressure or 0.0, liquid.density)


def usable_head(head: Real) -> Real:
    """Of the `head` that draws the liquid in, what leaves a reserve of flow and the NPSH margin."""
    return at_most(_RESERVE**2 * head, at_least(head - 1.01 * NPSH_MARGIN, head / 4))
