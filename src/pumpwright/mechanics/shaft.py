"""A shaft in torsion alone."""

import math

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import OURS, Calculation, Range
from pumpwright.core.numerics import angular_speed
from pumpwright.hydraulics.curve import PumpCurve

_TORSION = Range("The shaft's greatest torsional stress", 0, 80e6, OURS, units.STRESS)


def least_shaft(power: float, speed_rpm: float, stress: float) -> float:
    """Diameter [m] of a solid shaft that carries `power` [W] at a shear `stress` [Pa]."""
    return math.pow(16 * power / (math.pi * angular_speed(speed_rpm) * stress), 1 / 3)


def check_shaft(diameter: float, curve: PumpCurve, calc: Calculation) -> None:
    """A given shaft, or a saved one at a new speed, may be too thin."""
    assert curve.speed_rpm is not None
    torque = float(np.max(curve.shaft_power)) / angular_speed(curve.speed_rpm)
    calc.check(_TORSION, 16 * torque / (math.pi * diameter**3), "Enlarge shaft_diameter.")
    calc.note(
        "shaft-torsion-only",
        "The shaft is checked in torsion only: not for bending, deflection or critical speed.",
    )
