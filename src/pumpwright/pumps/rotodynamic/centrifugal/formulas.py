"""Mean-line formulas of Gülich, Centrifugal Pumps, 2nd ed., as Viloria's turbopump gives them.

Angles are in degrees from the tangent. Flows are per eye, and heads per stage.
"""

import math

import numpy as np

from pumpwright.core.numerics import G, angular_speed

RING_LENGTH = 0.12  # of the wear ring, over its diameter; Gülich: 0.10 to 0.14
_RING_ROUGHNESS = 4e-6  # [m]


def sin(angle_deg: float) -> float:
    return math.sin(math.radians(angle_deg))


def cos(angle_deg: float) -> float:
    return math.cos(math.radians(angle_deg))


def tan(angle_deg: float) -> float:
    return math.tan(math.radians(angle_deg))


def clipped(value: float, low: float, high: float) -> float:
    return min(max(value, low), high)


def blade_speed(diameter: float, speed_rpm: float) -> float:
    return math.pi * diameter * speed_rpm / 60


def head_coefficient(nq: float) -> float:
    """psi = 2 g H/u2^2 at the best point (eq. 3.26)."""
    return 1.21 * math.exp(-0.0077 * nq)


def shut_off_coefficient(nq: float, *, diffuser: bool) -> float:
    """psi at zero flow (eqs. 3.27 and 3.28)."""
    return (1.31 if diffuser else 1.25) * math.exp(-0.003 * nq)


def shut_off_power_ratio(nq: float) -> float:
    """Shut-off over best-point power, between a radial, a mixed-flow and an axial pump.

    The first is the pump of EDF's ThermoSysPro; the other two are not confirmed.
    """
    return float(np.interp(nq, (25, 147, 261), (0.45, 1.48, 1.95)))


def width_ratio(nq: float) -> float:
    """Outlet width over diameter (eq. 7.1)."""
    x = nq / 100
    return 0.017 + 0.262 * x - 0.08 * x**2 + 0.0093 * x**3


def mean_diameter_ratio(nq: float) -> float:
    """A mixed-flow impeller's mean outlet diameter over its outer one."""
    return math.exp(-0.04 * max(nq / 30 - 1, 0))


def shroud_angle(nq: float) -> float:
    """Lean of a mixed-flow impeller's outer streamline from the radial direction."""
    return float(90 * (nq / 200) ** 0.74)


def eye_factor(nq: float) -> float:
    """A normal impeller's eye over that of least relative velocity (table 7.1)."""
    return 1.15 - 0.1 * clipped((nq - 15) / 25, 0, 1)


def eye_for_least_velocity(flow: float, speed_rpm: float, hub: float) -> float:
    return math.sqrt(hub**2 + 2 * (4 * flow / (math.pi * angular_speed(speed_rpm))) ** (2 / 3))


def eye_for_least_npsh(flow: float, speed_rpm: float, hub: float) -> float:
    """For the inlet and blade coefficients 1.1 and 0.2, whose (1.1 + 0.2)/0.2 is the 6.5."""
    return math.sqrt(hub**2 + 10.6 * (flow / speed_rpm) ** (2 / 3) * 6.5 ** (1 / 3))


def pfleiderer_blades(inlet_ratio: float, inlet_angle: float, outlet_angle: float) -> float:
    """Blade count, unrounded; `inlet_ratio` is the mean inlet over the outlet diameter."""
    return 6.5 * (1 + inlet_ratio) / (1 - inlet_ratio) * sin((inlet_angle + outlet_angle) / 2)


def open_share(blades: int, thickness: float, diameter: float, angle: float) -> float:
    """The share of the circumference that the blades leave open: 1/tau."""
    return 1 - blades * thickness / (math.pi * diameter * sin(angle))


def wiesner_slip(outlet_angle: float, blades: int) -> float:
    """1 - slip velocity/u2."""
    return float(1 - math.sqrt(sin(outlet_angle)) / blades**0.7)


def short_blade_factor(outlet_angle: float, blades: int, inlet_ratio: float) -> float:
    """k_w: blades that start far out guide the flow less well."""
    limit = math.exp(-8.16 * sin(outlet_angle) / blades)
    return 1 - (max(inlet_ratio - limit, 0) / (1 - limit)) ** 3


def slip_correction(nq: float, *, mixed: bool) -> float:
    """f_1 of table 3.2."""
    return 1.02 + 0.0012 * (clipped(nq, 50, 170) - 50) if mixed else 0.98


def ring_clearance(diameter: float) -> float:
    """Radial gap of a wear ring."""
    return float(0.002 * diameter * (0.1 / diameter) ** 0.53)


def static_rise(head: float, euler_head: float, tip_speed: float) -> float:
    """The part of the head that the impeller gives as pressure; half for radial blades."""
    return head * max(1 - G * euler_head / (2 * tip_speed**2), 0.5)


def side_room_rotation(
    diameter: float, ring: float, gap: float, speed_rpm: float, viscosity: float
) -> float:
    """How fast the liquid beside a shroud turns, over the impeller's speed, with leakage."""
    reynolds = blade_speed(diameter, speed_rpm) * diameter / (2 * viscosity)
    flow_number = reynolds**0.3 * gap * ring / diameter**2 * math.sqrt(gap / (RING_LENGTH * ring))
    return float(min(0.9 * flow_number**0.087, 1))


def ring_leakage(
    rise: float, diameter: float, ring: float, gap: float, speed_rpm: float, viscosity: float
) -> float:
    """Flow back through one plain wear ring (table 3.5), for a static `rise` [m]."""
    rotation = side_room_rotation(diameter, ring, gap, speed_rpm, viscosity)
    vortex = (rotation * blade_speed(diameter, speed_rpm)) ** 2 / (2 * G)
    # The floor keeps some leakage where the formula, far from a best point, would reverse it.
    drop = max(rise - vortex * (1 - (ring / diameter) ** 2), 0.1 * rise)
    around = gap * angular_speed(speed_rpm) * ring / viscosity
    friction = 0.06
    for _ in range(6):
        velocity = math.sqrt(2 * G * drop / (1.1 + friction * RING_LENGTH * ring / (2 * gap)))
        along = max(2 * gap * velocity / viscosity, 50)
        smooth = min(0.135 * _RING_ROUGHNESS / gap + 6.5 / along, 0.5)
        turbulent = 0.31 / math.log10(smooth) ** 2 * (1 + 0.19 * (around / along) ** 2) ** 0.375
        friction = max(turbulent, 96 / along)
    return math.pi * ring * gap * velocity


def cutwater_ratio(nq: float, head: float, density: float) -> float:
    """Least cutwater diameter of a volute over the impeller's (table 10.2)."""
    return 1.03 + 0.1 * nq / 40 + 0.07 * density * head / 1e6


def vane_ratio(nq: float, head: float, density: float) -> float:
    """Least inlet diameter of a diffuser's vanes over the impeller's (table 10.2)."""
    if nq > 40:
        return 1.04 + 0.001 * (nq - 40)
    return float(1.015 + 0.08 * max(density * head / 1e6 - 0.1, 0) ** 0.8)


def resonates(vanes: int, blades: int) -> bool:
    """Whether low harmonics of the two counts coincide (table 10.2)."""
    return any(i * vanes == j * blades for i in (1, 2, 3) for j in (1, 2, 3))


def vane_count(nq: float, blades: int) -> int:
    usual = 8 if nq < 20 or nq > 60 else 12
    counts = (usual + step for step in (0, 1, -1, 2, 3))
    return next(vanes for vanes in counts if not resonates(vanes, blades))


def round_section(capacity: float, base_diameter: float) -> float:
    """Area of the round volute section that keeps the angular momentum.

    `capacity` [m] is flow over cu2 r2, which is also the section's integral of b/r dr.
    """
    x = capacity / math.pi
    return math.pi / 4 * (x + math.sqrt(2 * base_diameter * x)) ** 2


def round_section_capacity(area: float, base_diameter: float) -> float:
    """The inverse of `round_section`."""
    bore = math.sqrt(4 * area / math.pi)
    return math.pi * (math.sqrt(base_diameter / 2 + bore) - math.sqrt(base_diameter / 2)) ** 2
