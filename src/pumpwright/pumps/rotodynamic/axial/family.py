"""The axial family."""

from pumpwright.pumps.family import Family, Pump
from pumpwright.pumps.rotodynamic.axial import performance, sizing
from pumpwright.pumps.rotodynamic.axial.geometry import AxialOptions, Geometry


class Axial(Family[AxialOptions, Geometry]):
    title = "Axial pump"
    methods = ("cascade",)
    options = AxialOptions

    size = staticmethod(sizing.size)
    build = staticmethod(sizing.build)
    predict = staticmethod(performance.predict)

    def free_passage(self, pump: Pump[Geometry]) -> float:
        return pump.geometry.free_passage
