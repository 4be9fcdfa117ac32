"""Hydraulic forces on an impeller (Gülich, chapter 9, as Viloria's turbopump gives them)."""

import math

from pumpwright.core.numerics import G
from pumpwright.pumps.rotodynamic.centrifugal.formulas import clipped

DIFFUSER_COEFFICIENT = 0.09  # the upper end of 0.02 to 0.09
FRONT_ROTATION, REAR_ROTATION = 0.6, 0.5  # of the liquid beside a shroud, with and without leakage
LEFT_BY_HOLES = 0.2  # the upper end of 10 to 20 % of the shroud force
ROUGH_SHARE = 0.7  # of the head's pressure inside the wear ring; the lower end of 0.7 to 0.9
LEFT_BY_TWO_EYES = 0.02  # the upper end of 0.01 to 0.02 (eq. T9.2.15)


def volute_coefficient(nq: float, flow_ratio: float) -> float:
    """Radial force over rho g H d2 B2 in a single volute; it is known for nq 10 to 90."""
    x = clipped(nq, 10, 90)
    at_shut_off = 0.03944 + 2.041e-3 * x + 3.610e-4 * x**2 - 7.274e-6 * x**3 + 3.730e-8 * x**4
    at_best = 0.03179 - 1.894e-3 * x + 4.562e-5 * x**2
    if flow_ratio > 1:
        return at_best * flow_ratio**2
    return at_best + (at_shut_off - at_best) * (1 - flow_ratio**2)


def shroud_force(
    diameter: float, inner: float, rise: float, tip_speed: float, rotation: float, density: float
) -> float:
    """[N] on one shroud from `inner` to `diameter`, under a static `rise` [m] at its rim."""
    ring = 1 - (inner / diameter) ** 2
    pressure = ring * density * G * rise - density / 4 * (rotation * tip_speed * ring) ** 2
    return math.pi / 4 * diameter**2 * pressure
