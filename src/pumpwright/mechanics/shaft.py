"""A shaft in torsion alone."""

import math
from typing import Protocol

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import OURS, Calculation, Range
from pumpwright.core.message import phrase
from pumpwright.core.numerics import Array, Real, angular_speed

_TORSION = Range("The shaft's greatest torsional stress", 0, 80e6, OURS, units.STRESS)


class Load(Protocol):
    """What a shaft drives, such as a pump along its curve."""

    @property
    def speed_rpm(self) -> float | None: ...
    @property
    def shaft_power(self) -> Array: ...


def least_shaft(power: Real, speed_rpm: Real, stress: float) -> Real:
    """Diameter [m] of a solid shaft that carries `power` [W] at a shear `stress` [Pa]."""
    diameter: Real = (16 * power / (math.pi * angular_speed(speed_rpm) * stress)) ** (1 / 3)
    return diameter


def check_shaft(diameter: float, load: Load, calc: Calculation) -> None:
    """A given shaft, or a saved one at a new speed, may be too thin."""
    assert load.speed_rpm is not None
    torque = float(np.max(load.shaft_power)) / angular_speed(load.speed_rpm)
    stress = 16 * torque / (math.pi * diameter**3)
    calc.check(_TORSION, stress, phrase("Enlarge {key:shaft_diameter}."))
    calc.note(
        "shaft-torsion-only",
        "The shaft is checked in torsion only: not for bending, deflection or critical speed.",
    )
