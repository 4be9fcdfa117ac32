"""Correlations that the centrifugal, mixed-flow, axial and free-flow pumps share.

They are from Gülich 2010, as reproduced in Viloria's turbopump notes.
Flows are in m3/s; `nq` is per stage and eye.
"""

import math
from collections.abc import Mapping, Sequence
from typing import Literal

from pumpwright.core import units
from pumpwright.core.calculation import Range
from pumpwright.core.maths import at_least, either, log10
from pumpwright.core.numerics import G, Real

Layout = Literal["single-stage", "multistage", "double-entry", "axial"]

GUELICH = "Gülich 2010"
EFFICIENCY_FLOW = Range("The best flow", 0.005, math.inf, f"{GUELICH}, table 3.9", units.FLOW)
AXIAL_INLET, SIDE_INLET = 1.1, 1.25  # NPSH coefficient of the approach flow
ORDINARY_NSS = 200.0  # suction specific speed of an ordinary impeller

# Size loss, weight of the shape loss, its offset and nq, and the power of 1/Q in it.
# A layout without a row has that of a single stage.
_OVERALL = {
    "single-stage": (0.095, 0.3, 0.35, 23.0, 0.05),
    "multistage": (0.116, 0.4, 0.26, 25.0, 0.0),
    "double-entry": (0.095, 0.35, 0.35, 17.7, 0.05),
}
_HYDRAULIC = {
    "single-stage": (0.055, 0.2, 0.26, 25.0, 0.1),
    "multistage": (0.065, 0.23, 0.3, 23.0, 0.05),
}


def attainable_efficiency(flow: Real, nq: Real, layout: Layout = "single-stage") -> Real:
    """Overall efficiency of a good pump at its best point (table 3.9); `flow` is the whole pump's.

    "axial", which also covers mixed flow from nq 45, is not confirmed from a source.
    Far below `EFFICIENCY_FLOW` the result falls below zero.
    """
    return _efficiency(flow, nq, layout, _OVERALL, 0.1)


def hydraulic_efficiency(flow: Real, nq: Real, layout: Layout = "single-stage") -> Real:
    """Head over Euler head at the best point; as `attainable_efficiency` otherwise."""
    return _efficiency(flow, nq, layout, _HYDRAULIC, 0.08)


def _efficiency(
    flow: Real, nq: Real, layout: Layout, table: Mapping[str, Sequence[float]], scale: float
) -> Real:
    size_loss, weight, offset, centre, power = table.get(layout, table["single-stage"])
    smallness = 1 / flow
    exponent = scale * either(flow <= 1, 1.0, 0.5) * smallness**0.15 * (45 / nq) ** 0.06
    if layout == "axial":
        shape_loss = 0.09 * at_least(log10(nq / 45), 0.0) ** 2.5
    else:
        shape_loss = weight * (offset - log10(nq / centre)) ** 2 * smallness**power
    efficiency: Real = 1 - size_loss * smallness**exponent - shape_loss
    return efficiency


def volumetric_efficiency(nq: Real) -> Real:
    """A first guess for a closed impeller with plain wear rings (Lomakin's rule)."""
    efficiency: Real = 1 / (1 + 0.68 * (3.65 * nq) ** (-2 / 3))
    return efficiency


def mechanical_loss_share(flow: Real, speed_rpm: Real) -> Real:
    """Bearing and seal loss over the shaft power, both at the best point (table 3.5)."""
    share: Real = 0.0045 * flow**-0.4 * (1500 / speed_rpm) ** 0.3
    return share


def blade_cavitation_coefficient(meridional: Real, blade_speed: Real) -> Real:
    """lambda_w at the eye's rim (eq. 6.10), within 25 % for flow angles of 10 to 25 degrees."""
    coefficient: Real = 0.3 * (meridional / blade_speed) ** 0.57
    return coefficient


def npsh_required(meridional: Real, blade_speed: Real, inlet: float = AXIAL_INLET) -> Real:
    """NPSH [m] for 3 % head drop at the best point, from the velocities [m/s] at the eye's rim."""
    blade = blade_cavitation_coefficient(meridional, blade_speed)
    return (inlet * meridional**2 + blade * (meridional**2 + blade_speed**2)) / (2 * G)


def npsh_from_suction_speed(eye_flow: Real, speed_rpm: Real, nss: float = ORDINARY_NSS) -> Real:
    """NPSH [m] of an impeller with the suction specific speed `nss`."""
    npsh: Real = (speed_rpm * eye_flow**0.5 / nss) ** (4 / 3)
    return npsh


def npsh_off_design(flow_ratio: Real) -> Real:
    """NPSH over its value at the best flow: nearly flat at part load, steep beyond. Ours."""
    return 0.6 + 0.4 * flow_ratio**3
