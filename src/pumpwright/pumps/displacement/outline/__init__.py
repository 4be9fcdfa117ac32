"""The schematic of each type."""

from collections.abc import Callable
from typing import Any

from pumpwright.core.shapes import Outline, Sketch
from pumpwright.pumps.displacement.axial_piston import AxialGeometry
from pumpwright.pumps.displacement.diaphragm import DiaphragmGeometry
from pumpwright.pumps.displacement.gear import GearGeometry
from pumpwright.pumps.displacement.outline import pistons, rotors
from pumpwright.pumps.displacement.piston import PistonGeometry
from pumpwright.pumps.displacement.radial_piston import RadialGeometry
from pumpwright.pumps.displacement.screw import ScrewGeometry
from pumpwright.pumps.displacement.vane import VaneGeometry
from pumpwright.pumps.family import Pump

_SKETCHES: dict[type, Callable[[Any], list[Sketch]]] = {
    PistonGeometry: pistons.piston,
    DiaphragmGeometry: pistons.diaphragm,
    RadialGeometry: pistons.radial_piston,
    AxialGeometry: pistons.axial_piston,
    GearGeometry: rotors.gear,
    ScrewGeometry: rotors.screw,
    VaneGeometry: rotors.vane,
}


def outline(pump: Pump[Any]) -> Outline:
    return Outline(_SKETCHES[type(pump.geometry)](pump.geometry))
