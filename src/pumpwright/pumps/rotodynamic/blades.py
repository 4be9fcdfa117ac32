"""Velocities and gaps at a row of blades. Angles are in degrees from the tangent."""

import math
from typing import cast

import numpy as np

from pumpwright.core.maths import plain, sin, tan
from pumpwright.core.numerics import Real


def blade_speed(diameter: Real, speed_rpm: Real) -> Real:
    return math.pi * diameter * speed_rpm / 60


def annulus(outer: Real, inner: Real) -> Real:
    """The area between two diameters."""
    return math.pi / 4 * (outer**2 - inner**2)


def flow_angle(meridional: Real | float, tangential: Real) -> Real:
    return cast(Real, plain(np.degrees(np.arctan2(meridional, tangential))))


def cot(angle_deg: Real) -> Real:
    return 1 / tan(angle_deg)


def opening(pitch: Real, angle_deg: Real, thickness: Real | float) -> Real:
    """The clear distance between two blades, across the flow."""
    return pitch * sin(angle_deg) - thickness
