"""Slip and friction: Wilson's model with Schlösser's density terms.

The coefficients refer to the displacement per radian.
"""

import math
from typing import NamedTuple

from pumpwright.core.numerics import Real, angular_speed
from pumpwright.hydraulics.liquid import Liquid

THICK = 100e-6  # [m2/s] above this viscosity, shear heats and thins the film in a gap; ours
FILM_EXPONENT = 0.6  # ours: friction then grows with the 0.4th power of the viscosity
BULK_MODULUS = 1.5e9  # [Pa] ours: oil, or water with the give of the casing
GAP_AREA = 5.0  # ours: discharge area of the gaps, in units of laminar_slip^(1/3) D^(2/3)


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


FLOW_COEFFICIENTS = Losses._fields[:4]


def film_viscosity(liquid: Liquid) -> float:
    """Dynamic viscosity [Pa s] of the sheared film in the clearances."""
    return liquid.viscosity * math.pow(min(1.0, THICK / liquid.kinematic_viscosity), FILM_EXPONENT)


class Machine(NamedTuple):
    """A pump in its liquid. Pressures are rises from inlet to outlet [Pa].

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
        area = math.pow(self.per_radian, 2 / 3)
        jet = (2 * pressure / self.liquid.density) ** 0.5
        conductance = losses.laminar_slip * self.per_radian / film_viscosity(self.liquid)
        gaps = GAP_AREA * math.pow(losses.laminar_slip, 1 / 3) * area
        inertia = conductance * self.liquid.density * jet / gaps if gaps else 0 * jet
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
        inertia = self.liquid.density * omega**2 * math.pow(self.per_radian, 2 / 3) / 2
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
