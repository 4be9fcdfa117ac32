"""Correlations that the centrifugal, mixed-flow, axial and free-flow pumps share.

They are from Gülich, Centrifugal Pumps, 2nd ed., as reproduced in Viloria's turbopump notes.
Flows are in m3/s; `nq` is per stage and eye.
"""

import math
from collections.abc import Callable
from typing import Literal

from pumpwright.core import units
from pumpwright.core.calculation import OURS, Calculation, Range
from pumpwright.core.message import phrase
from pumpwright.core.numerics import G, Real, angular_speed
from pumpwright.hydraulics.duty import Service
from pumpwright.hydraulics.suction import NPSH_MARGIN
from pumpwright.mechanics.motors import motor_speeds

Layout = Literal["single-stage", "multistage", "double-entry", "axial"]

GUELICH = "Gülich"
EFFICIENCY_FLOW = Range("The best flow", 0.005, math.inf, "Gülich, table 3.9", units.FLOW)
SHAFT_STRESS = 20e6  # [Pa] in torsion alone, low enough to leave room for bending; Gülich: 15-25
AXIAL_INLET, SIDE_INLET = 1.1, 1.25  # NPSH coefficient of the approach flow
ORDINARY_NSS = 200.0  # suction specific speed of an ordinary impeller

# Size loss, weight of the shape loss, its offset and nq, and the power of 1/Q in it.
_OVERALL = {
    "single-stage": (0.095, 0.3, 0.35, 23.0, 0.05),
    "multistage": (0.116, 0.4, 0.26, 25.0, 0.0),
    "double-entry": (0.095, 0.35, 0.35, 17.7, 0.05),
}
_HYDRAULIC = {
    "single-stage": (0.055, 0.2, 0.26, 25.0, 0.1),
    "multistage": (0.065, 0.23, 0.3, 23.0, 0.05),
    "double-entry": (0.055, 0.2, 0.26, 25.0, 0.1),
}


def attainable_efficiency(flow: float, nq: float, layout: Layout = "single-stage") -> float:
    """Overall efficiency of a good pump at its best point (table 3.9); `flow` is the whole pump's.

    "axial", which also covers mixed flow from nq 45, is not confirmed from a source.
    Far below `EFFICIENCY_FLOW` the result falls below zero.
    """
    return _efficiency(flow, nq, layout, _OVERALL, 0.1)


def hydraulic_efficiency(flow: float, nq: float, layout: Layout = "single-stage") -> float:
    """Head over Euler head at the best point; as `attainable_efficiency` otherwise."""
    return _efficiency(flow, nq, layout, _HYDRAULIC, 0.08)


def _efficiency(
    flow: float,
    nq: float,
    layout: Layout,
    table: dict[str, tuple[float, float, float, float, float]],
    scale: float,
) -> float:
    size_loss, weight, offset, centre, power = table.get(layout, table["single-stage"])
    smallness = 1 / flow
    exponent = scale * (1.0 if flow <= 1 else 0.5) * smallness**0.15 * (45 / nq) ** 0.06
    if layout == "axial":
        shape_loss = 0.09 * max(math.log10(nq / 45), 0.0) ** 2.5
    else:
        shape_loss = weight * (offset - math.log10(nq / centre)) ** 2 * smallness**power
    return float(1 - size_loss * smallness**exponent - shape_loss)


def volumetric_efficiency(nq: float) -> float:
    """A first guess for a closed impeller with plain wear rings (Lomakin's rule)."""
    return float(1 / (1 + 0.68 * (3.65 * nq) ** (-2 / 3)))


def mechanical_loss_share(flow: float, speed_rpm: float) -> float:
    """Bearing and seal loss over the shaft power, both at the best point (table 3.5)."""
    return float(0.0045 * flow**-0.4 * (1500 / speed_rpm) ** 0.3)


def disc_friction(
    diameter: float,
    speed_rpm: float,
    density: float,
    kinematic_viscosity: float,
    gap_ratio: float = 0.05,
    inner_diameter: float = 0.0,
) -> float:
    """Power [W] lost on one smooth face; `gap_ratio` is the axial gap over the radius."""
    omega, radius = angular_speed(speed_rpm), diameter / 2
    reynolds = omega * radius**2 / kinematic_viscosity
    laminar = math.pi / (2 * reynolds * gap_ratio)
    turbulent = 0.02 * reynolds**-0.2 * (1 + gap_ratio) / (1 + gap_ratio / 2)
    face = radius**5 - (inner_diameter / 2) ** 5
    return float((laminar + turbulent) * density * omega**3 * face)


def blade_cavitation_coefficient(meridional_velocity: float, blade_speed: float) -> float:
    """lambda_w at the eye's rim (eq. 6.10), within 25 % for flow angles of 10 to 25 degrees."""
    return float(0.3 * (meridional_velocity / blade_speed) ** 0.57)


def npsh_required(
    meridional_velocity: float, blade_speed: float, inlet_coefficient: float = AXIAL_INLET
) -> float:
    """NPSH [m] for 3 % head drop at the best point, from the velocities [m/s] at the eye's rim."""
    blade = blade_cavitation_coefficient(meridional_velocity, blade_speed)
    relative_squared = meridional_velocity**2 + blade_speed**2
    return (inlet_coefficient * meridional_velocity**2 + blade * relative_squared) / (2 * G)


def npsh_from_suction_speed(eye_flow: float, speed_rpm: float, nss: float = ORDINARY_NSS) -> float:
    """NPSH [m] of an impeller with the suction specific speed `nss`."""
    return float((speed_rpm * eye_flow**0.5 / nss) ** (4 / 3))


def npsh_off_design(flow_ratio: Real) -> Real:
    """NPSH over its value at the best flow: nearly flat at part load, steep beyond. Ours."""
    result: Real = 0.6 + 0.4 * flow_ratio**3
    return result


def check_passage(passage: float, solid: float | None, calc: Calculation, cure: str = "") -> None:
    if solid and solid > passage * (1 + 1e-9):
        calc.warn(
            "solid-too-large",
            "{}",
            phrase(
                "Solids of {:dimension} do not pass: the free passage is {:dimension}. {}",
                solid,
                passage,
                cure,
            ).rstrip(),
        )


def standard_speed(
    service: Service,
    calc: Calculation,
    suits: Callable[[float], bool],
    npsh_at: Callable[[float], float],
    fixed: float | None = None,
) -> float:
    """The fastest motor speed [rpm] that `suits` and leaves the NPSH margin; recorded as `n`.

    If none does both, it is the slowest that suits, or else the slowest of all.
    """
    speeds = motor_speeds(service.mains_frequency)
    speed = fixed
    if speed is None:
        suited = [n for n in speeds if suits(n)] or [speeds[-1]]
        available = math.inf if service.npsh_available is None else service.npsh_available
        speed = next((n for n in suited if npsh_at(n) + NPSH_MARGIN <= available), suited[-1])
    why = "fastest motor speed that suits the specific speed and the NPSH"
    return calc.step("n", "Speed", why, speed, units.SPEED, OURS, fixed=fixed)
