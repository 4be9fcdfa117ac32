"""Mean-line formulas of Gülich 2010, as Viloria's turbopump notes give them.

Angles are in degrees from the tangent. Flows are per eye, and heads per stage.
"""

import math

from pumpwright.core import maths
from pumpwright.core.maths import at_least, at_most, clipped, either, exp, log, log10, sin, sqrt
from pumpwright.core.numerics import G, Real, angular_speed
from pumpwright.pumps.rotodynamic.blades import blade_speed

RING_LENGTH = 0.12  # of the wear ring, over its diameter; Gülich: 0.10 to 0.14
_RING_ROUGHNESS = 4e-6  # [m]


def head_coefficient(nq: Real) -> Real:
    """psi = 2 g H/u2^2 at the best point (eq. 3.26)."""
    return 1.21 * exp(-0.0077 * nq)


def shut_off_coefficient(nq: Real, *, diffuser: bool) -> Real:
    """psi at zero flow (eqs. 3.27 and 3.28)."""
    return (1.31 if diffuser else 1.25) * exp(-0.003 * nq)


def shut_off_power_ratio(nq: Real) -> Real:
    """Shut-off over best-point power, between a radial, a mixed-flow and an axial pump.

    The first is the pump of EDF's ThermoSysPro; the other two are not confirmed.
    """
    return maths.interpolated(nq, (25, 147, 261), (0.45, 1.48, 1.95))


def width_ratio(nq: Real) -> Real:
    """Outlet width over diameter (eq. 7.1)."""
    x = nq / 100
    return 0.017 + 0.262 * x - 0.08 * x**2 + 0.0093 * x**3


def mean_diameter_ratio(nq: Real) -> Real:
    """A mixed-flow impeller's mean outlet diameter over its outer one."""
    return exp(-0.04 * at_least(nq / 30 - 1, 0))


def shroud_angle(nq: Real) -> Real:
    """Lean of a mixed-flow impeller's outer streamline from the radial direction."""
    angle: Real = 90 * (nq / 200) ** 0.74
    return angle


def eye_factor(nq: Real) -> Real:
    """A normal impeller's eye over that of least relative velocity (table 7.1)."""
    return 1.15 - 0.1 * clipped((nq - 15) / 25, 0, 1)


def eye_for_least_velocity(flow: Real, speed_rpm: Real, hub: Real) -> Real:
    reach: Real = (4 * flow / (math.pi * angular_speed(speed_rpm))) ** (2 / 3)
    return sqrt(hub**2 + 2 * reach)


def eye_for_least_npsh(flow: Real, speed_rpm: Real, hub: Real) -> Real:
    """For the inlet and blade coefficients 1.1 and 0.2, whose (1.1 + 0.2)/0.2 is the 6.5."""
    eye: Real = sqrt(hub**2 + 10.6 * (flow / speed_rpm) ** (2 / 3) * 6.5 ** (1 / 3))
    return eye


def pfleiderer_blades(inlet_ratio: Real, inlet_angle: Real, outlet_angle: Real) -> Real:
    """Blade count, unrounded; `inlet_ratio` is the mean inlet over the outlet diameter."""
    return 6.5 * (1 + inlet_ratio) / (1 - inlet_ratio) * sin((inlet_angle + outlet_angle) / 2)


def open_share(blades: Real, thickness: Real, diameter: Real, angle: Real) -> Real:
    """The share of the circumference that the blades leave open: 1/tau."""
    return 1 - blades * thickness / (math.pi * diameter * sin(angle))


def wiesner_slip(outlet_angle: Real, blades: Real) -> Real:
    """1 - slip velocity/u2."""
    slip: Real = 1 - sqrt(sin(outlet_angle)) / blades**0.7
    return slip


def short_blade_factor(outlet_angle: Real, blades: Real, inlet_ratio: Real) -> Real:
    """k_w: blades that start far out guide the flow less well."""
    limit = exp(-8.16 * sin(outlet_angle) / blades)
    return 1 - (at_least(inlet_ratio - limit, 0) / (1 - limit)) ** 3


def slip_correction(nq: Real, *, mixed: bool) -> Real:
    """f_1 of table 3.2."""
    return either(mixed, 1.02 + 0.0012 * (clipped(nq, 50, 170) - 50), 0.98)


def ring_clearance(diameter: Real) -> Real:
    """Radial gap of a wear ring."""
    gap: Real = 0.002 * diameter * (0.1 / diameter) ** 0.53
    return gap


def static_rise(head: Real, euler_head: Real, tip_speed: Real) -> Real:
    """The part of the head that the impeller gives as pressure; half for radial blades."""
    return head * at_least(1 - G * euler_head / (2 * tip_speed**2), 0.5)


def side_room_rotation(
    diameter: Real, ring: Real, gap: Real, speed_rpm: Real, viscosity: Real
) -> Real:
    """How fast the liquid beside a shroud turns, over the impeller's speed, with leakage."""
    reynolds = blade_speed(diameter, speed_rpm) * diameter / (2 * viscosity)
    flow_number = reynolds**0.3 * gap * ring / diameter**2 * sqrt(gap / (RING_LENGTH * ring))
    rotation: Real = at_most(0.9 * flow_number**0.087, 1.0)
    return rotation


def ring_leakage(
    rise: Real, diameter: Real, ring: Real, gap: Real, speed_rpm: Real, viscosity: Real
) -> Real:
    """Flow back through one plain wear ring (table 3.5), for a static `rise` [m]."""
    rotation = side_room_rotation(diameter, ring, gap, speed_rpm, viscosity)
    vortex = (rotation * blade_speed(diameter, speed_rpm)) ** 2 / (2 * G)
    # The floor keeps some leakage where the formula, far from a best point, would reverse it.
    drop = at_least(rise - vortex * (1 - (ring / diameter) ** 2), 0.1 * rise)
    around = gap * angular_speed(speed_rpm) * ring / viscosity
    friction: Real | float = 0.06
    for _ in range(6):
        velocity = sqrt(2 * G * drop / (1.1 + friction * RING_LENGTH * ring / (2 * gap)))
        along = at_least(2 * gap * velocity / viscosity, 50)
        smooth = at_most(0.135 * _RING_ROUGHNESS / gap + 6.5 / along, 0.5)
        turbulent = 0.31 / log10(smooth) ** 2 * (1 + 0.19 * (around / along) ** 2) ** 0.375
        friction = at_least(turbulent, 96 / along)
    return math.pi * ring * gap * velocity


def cutwater_ratio(nq: Real, head: Real, density: Real) -> Real:
    """Least cutwater diameter of a volute over the impeller's (table 10.2)."""
    return 1.03 + 0.1 * nq / 40 + 0.07 * density * head / 1e6


def vane_ratio(nq: Real, head: Real, density: Real) -> Real:
    """Least inlet diameter of a diffuser's vanes over the impeller's (table 10.2)."""
    slow = 1.015 + 0.08 * at_least(density * head / 1e6 - 0.1, 0) ** 0.8
    return either(nq > 40, 1.04 + 0.001 * (nq - 40), slow)


def round_section(capacity: Real, base_diameter: Real) -> Real:
    """Area of the round volute section that keeps the angular momentum.

    `capacity` [m] is flow over cu2 r2, which is also the section's integral of b/r dr.
    """
    x = capacity / math.pi
    return math.pi / 4 * (x + sqrt(2 * base_diameter * x)) ** 2


def round_section_capacity(area: Real, base_diameter: Real) -> Real:
    """The inverse of `round_section`."""
    bore = sqrt(4 * area / math.pi)
    return math.pi * (sqrt(base_diameter / 2 + bore) - sqrt(base_diameter / 2)) ** 2


def volute_thrust_coefficient(nq: Real, flow_ratio: Real) -> Real:
    """Radial force over rho g H d2 B2 in a single volute (chapter 9); known for nq 10 to 90."""
    x = clipped(nq, 10, 90)
    at_shut_off = 0.03944 + 2.041e-3 * x + 3.610e-4 * x**2 - 7.274e-6 * x**3 + 3.730e-8 * x**4
    at_best = 0.03179 - 1.894e-3 * x + 4.562e-5 * x**2
    at_part_load = at_best + (at_shut_off - at_best) * (1 - flow_ratio**2)
    return either(flow_ratio > 1, at_best * flow_ratio**2, at_part_load)


def shroud_force(
    diameter: Real, inner: Real, rise: Real, tip_speed: Real, rotation: Real, density: Real
) -> Real:
    """[N] on one shroud from `inner` to `diameter`, under a static `rise` [m] at its rim."""
    ring = 1 - (inner / diameter) ** 2
    pressure = ring * density * G * rise - density / 4 * (rotation * tip_speed * ring) ** 2
    return math.pi / 4 * diameter**2 * pressure


def least_legal_efficiency(flow: Real, nq: Real, constant: Real) -> Real:
    """At the best point, by annex III of Regulation (EU) No 547/2012; `flow` is the pump's."""
    x, y = log(nq), log(3600 * flow)
    return (88.59 * x + 13.46 * y - 11.48 * x**2 - 0.85 * y**2 - 0.38 * x * y - constant) / 100
