"""A first shaft for an impeller."""

from typing import Any

from pumpwright.core.message import phrase
from pumpwright.mechanics.shaft import least_shaft
from pumpwright.pumps.dimensions import Dimensions
from pumpwright.pumps.rotodynamic.correlations import GUELICH

SHAFT_STRESS = 20e6  # [Pa] in torsion alone, low enough to leave room for bending; Gülich: 15-25


def choose_shaft(power: float, when: str, speed_rpm: float, dims: Dimensions[Any]) -> float:
    """Its diameter for the greatest `power` [W], which the pump takes `when`."""
    why = phrase("in torsion at {:stress}, {}", SHAFT_STRESS, when)
    least = least_shaft(power, speed_rpm, SHAFT_STRESS)
    return dims.choose("shaft_diameter", "d_sh", why, least, GUELICH)
