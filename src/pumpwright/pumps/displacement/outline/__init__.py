"""The schematic of each type."""

from collections.abc import Callable
from typing import Any

from pumpwright.core.shapes import Outline, Sketch
from pumpwright.pumps.displacement.geometry import (
    AxialGeometry,
    DiaphragmGeometry,
    GearGeometry,
    PistonGeometry,
    RadialGeometry,
    ScrewGeometry,
    VaneGeometry,
)
from pumpwright.pumps.displacement.outline import pistons, rotors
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
