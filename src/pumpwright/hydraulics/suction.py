"""The pressure that keeps a liquid from boiling at the pump's inlet."""

from pumpwright.core.calculation import Range
from pumpwright.core.numerics import G, Real
from pumpwright.core.units import LENGTH

NPSH_MARGIN = 0.6  # [m] kept above the required NPSH unless the user sets another; ours
ACCELERATION_LENGTH = Range(
    "Suction length", 0, 15, "acceleration head, Hydraulic Institute", LENGTH
)


def npsh_available(
    surface_pressure: float, vapour_pressure: float, density: float, level: Real, losses: Real
) -> Real:
    """NPSH [m] from absolute pressures [Pa], the `level` above the inlet and the `losses` [m]."""
    return (surface_pressure - vapour_pressure) / (density * G) + level - losses


def acceleration_head(length: float, velocity: Real, speed_rpm: float, factor: float) -> Real:
    """Head [m] that a reciprocating pump spends on accelerating the liquid in its suction pipe.

    Hydraulic Institute: L v n C/(k g), with `factor` = C/k and the mean `velocity` [m/s].
    """
    return length * velocity * speed_rpm * factor / G
