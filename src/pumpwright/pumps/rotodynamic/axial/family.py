"""The axial family."""

from pumpwright.core.shapes import Outline
from pumpwright.pumps.family import Asked, Details, Family, Pump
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

    def outline(self, pump: Pump[Geometry]) -> Outline:
        from pumpwright.pumps.rotodynamic.axial.outline import outline

        return outline(pump)

    def details(self, *asked: *Asked[AxialOptions, Geometry]) -> Details:
        from pumpwright.pumps.rotodynamic.axial.details import details

        return details(*asked)
