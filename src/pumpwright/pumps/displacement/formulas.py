"""Slip and friction by Wilson's model with Schlösser's terms, filling, and pulsation.

The loss coefficients refer to the displacement per radian.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from pumpwright.core.maths import at_least, at_most, cbrt, plain
from pumpwright.core.numerics import Array, Real, angular_speed
from pumpwright.hydraulics.liquid import Liquid

POLYTROPIC_EXPONENT = 1.4  # a cushion pulsed every revolution has no time to exchange heat
# The others are ours.
THICK = 100e-6  # [m2/s] above this viscosity, shear heats and thins the film in a gap
FILM_EXPONENT = 0.6  # friction then grows with the 0.4th power of the viscosity
GAP_AREA = 5.0  # discharge area of the gaps, in units of laminar_slip^(1/3) D^(2/3)
SLOWING_VISCOSITY = 200e-6  # [m2/s] above it the chambers fill more slowly
SLOWING_EXPONENT = 0.4
FILLING_HEAD = 4.0  # [m] NPSH that filling the chambers takes at the greatest pace
RELIEF_MARGIN = 1.1  # set pressure over working pressure
LEAST_MARGIN = 0.5e5  # [Pa]


class Losses(NamedTuple):
    """The coefficients, by the names that they have as options. The defaults lose nothing."""

    displacement_factor: float = 1.0
    laminar_slip: float = 0.0
    turbulent_slip: float = 0.0
    bulk_modulus: float = math.inf
    dry_friction: float = 0.0
    viscous_friction: float = 0.0
    churning: float = 0.0
    drag_pressure: float = 0.0


def film_viscosity(liquid: Liquid) -> float:
    """Dynamic viscosity [Pa s] of the sheared film in the clearances."""
    return liquid.viscosity * math.pow(min(1.0, THICK / liquid.kinematic_viscosity), FILM_EXPONENT)


class Machine(NamedTuple):
    """A pump in its liquid. Pressures are rises from inlet to outlet [Pa]. Numbers may be arrays.

    `displacement` [m3 per revolution] is that at the full setting, on which the losses scale;
    `setting` is the share of it that eccentricity or plate angle leave. `seals` in series share
    the pressure.
    """

    displacement: float
    speed_rpm: float
    losses: Losses
    liquid: Liquid
    setting: float = 1.0
    seals: int = 1

    @property
    def swept_flow(self) -> float:
        """[m3/s]"""
        return self.setting * self.displacement * self.speed_rpm / 60

    @property
    def per_radian(self) -> float:
        """[m3]"""
        return self.displacement / (2 * math.pi)

    def slip(self, pressure: Real) -> Real:
        """Leakage [m3/s] back to the inlet, which does not depend on the speed.

        Wilson's laminar leakage grows without bound in a thin liquid. Here the gaps' exit loss
        acts in series with it, which in oil changes it by a few per cent at most.
        """
        losses, pressure = self.losses, pressure / self.seals
        area = self.per_radian ** (2 / 3)
        jet = (2 * pressure / self.liquid.density) ** 0.5
        conductance = losses.laminar_slip * self.per_radian / film_viscosity(self.liquid)
        gaps = GAP_AREA * losses.laminar_slip ** (1 / 3) * area
        inertia = conductance * self.liquid.density * jet / (gaps + 1e-300)  # none without gaps
        laminar = 2 * conductance * pressure / (1 + (1 + inertia**2) ** 0.5)
        slip: Real = laminar + losses.turbulent_slip * area * jet
        return slip

    def flow(self, pressure: Real) -> Real:
        """Delivery [m3/s] with the relief valve shut; negative where slip takes it all."""
        filled = self.losses.displacement_factor * (1 - pressure / self.losses.bulk_modulus)
        return self.swept_flow * filled - self.slip(pressure)

    def torque(self, pressure: Real) -> Real:
        """Shaft torque [N m]."""
        losses, omega = self.losses, angular_speed(self.speed_rpm)
        inertia: float = self.liquid.density * omega**2 * self.per_radian ** (2 / 3) / 2
        idle = (
            losses.viscous_friction * film_viscosity(self.liquid) * omega
            + losses.churning * inertia
            + losses.drag_pressure
        )
        loaded = pressure * (self.setting * losses.displacement_factor + losses.dry_friction)
        return self.per_radian * (loaded + idle)

    def power(self, pressure: Real) -> Real:
        """Shaft power [W]."""
        return self.torque(pressure) * angular_speed(self.speed_rpm)


class RatedMachine(Machine):
    """A pump with a stated volumetric efficiency, which `displacement_factor` holds.

    What it fails to deliver has still been pressurised, so the torque is that of the full volume.
    """

    def torque(self, pressure: Real) -> Real:
        whole = self.losses._replace(displacement_factor=1.0)
        return Machine(*self)._replace(losses=whole).torque(pressure)


def relief_setting(working_pressure: Real) -> Real:
    """[Pa]"""
    return at_least(RELIEF_MARGIN * working_pressure, working_pressure + LEAST_MARGIN)


def rated_pressure(duty: Real, relief: Real | float | None) -> Real:
    """[Pa] that a pump is built for: the `duty`'s, or more if a stated `relief` setting asks it."""
    return duty if relief is None else at_least(at_most(duty, relief), relief / RELIEF_MARGIN)


def slowing(liquid: Liquid) -> float:
    """The share of its usual speed at which a pump can run in this liquid."""
    return math.pow(min(1.0, SLOWING_VISCOSITY / liquid.kinematic_viscosity), SLOWING_EXPONENT)


def filling_speed(pace: float, displacement: Real, liquid: Liquid) -> Real:
    """The greatest speed [rpm] at which chambers of this `displacement` [m3] still fill.

    `pace` [m/s] is the greatest n V^(1/3), with n in 1/s, in a thin liquid.
    """
    return 60 * pace * slowing(liquid) / cbrt(displacement)


def npsh_required(least: float, speed_rpm: Real, filling_rpm: Real | float) -> Real:
    """[m]; a rough guide, since it depends on ports and valves that the geometry does not hold."""
    return least + FILLING_HEAD * (speed_rpm / filling_rpm) ** 2


def piston_speed(angle: Real, rod_ratio: float) -> Real:
    """Speed of a crank-driven piston over that of the crank pin, at the crank `angle` [rad].

    `rod_ratio` is crank radius over rod length; zero gives sine motion.
    """
    sin, cos = np.sin(angle), np.cos(angle)
    speed: Real = plain(sin * (1 + rod_ratio * cos / np.sqrt(1 - (rod_ratio * sin) ** 2)))
    return speed


def cylinders_delivery(
    angle: Real,
    cylinders: int,
    rod_ratio: float = 0.0,
    areas: tuple[float, float] = (1.0, 0.0),
    spread: float = 2 * np.pi,
) -> Real:
    """Delivery, in any unit, of cylinders whose cranks divide `spread` [rad] evenly.

    `areas` are those that deliver on the forward and on the return stroke.
    """
    speed = piston_speed(np.add.outer(angle, spread * np.arange(cylinders) / cylinders), rod_ratio)
    each = areas[0] * np.maximum(speed, 0) - areas[1] * np.minimum(speed, 0)
    delivery: Real = plain(each.sum(axis=-1))
    return delivery


def gear_delivery(angle: Real, teeth: int, pressure_angle: float) -> Real:
    """Delivery, in any unit, of equal spur gears of standard addendum with relief grooves.

    It goes with r_tip^2 - r_pitch^2 - u^2, where u, the contact's distance from the pitch point,
    crosses one base pitch per tooth. Lengths are in modules.
    """
    mesh = (angle * teeth / (2 * np.pi)) % 1 - 0.5
    return teeth + 1 - (math.pi * math.cos(pressure_angle) * mesh) ** 2


def sampled(delivery: Callable[..., Array], pulses: int, *shape: object) -> tuple[Array, Array]:
    """Shaft angles [rad] over one revolution, and `delivery(angle, pulses, *shape)` over its mean.

    The samples hit every dead centre of `pulses` cylinders or teeth, where the delivery has cusps.
    """
    per_pulse = 4 * max(15, -(-360 // pulses))
    angle = np.linspace(0, 2 * np.pi, pulses * per_pulse + 1)
    flow = delivery(angle, pulses, *shape)
    return angle, flow / flow[:-1].mean()


def stored_share(relative_flow: Array) -> float:
    """The volume that a damper takes in and gives back, over one revolution's delivery."""
    excess = (relative_flow[1:] + relative_flow[:-1]) / 2 - 1
    return float(np.ptp(np.cumsum(excess)) / excess.size)


def gas_volume(stored_volume: Real, pressure_ripple: Real | float) -> Real:
    """Mean gas volume [m3] for a peak-to-peak ripple, as a share of the absolute pressure."""
    return POLYTROPIC_EXPONENT * stored_volume / pressure_ripple
