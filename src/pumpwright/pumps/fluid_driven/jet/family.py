"""The jet family."""

from pumpwright.core.shapes import Outline
from pumpwright.pumps.family import Asked, Details, Factors, Family, Pump
from pumpwright.pumps.fluid_driven.jet import performance, sizing
from pumpwright.pumps.fluid_driven.jet.geometry import JetGeometry, JetOptions


class Jet(Family[JetOptions, JetGeometry]):
    title = "Jet pump"
    methods = ("cunningham",)
    main_dimension = "throat_diameter"
    options = JetOptions
    size = staticmethod(sizing.size)
    build = staticmethod(sizing.build)
    predict = staticmethod(performance.predict)
    factors = (Factors(("throat_loss", "nozzle_loss")),)

    def free_passage(self, pump: Pump[JetGeometry]) -> float:
        return pump.geometry.free_passage

    def outline(self, pump: Pump[JetGeometry]) -> Outline:
        from pumpwright.pumps.fluid_driven.jet.outline import outline

        return outline(pump)

    def details(self, *asked: *Asked[JetOptions, JetGeometry]) -> Details:
        from pumpwright.pumps.fluid_driven.jet.details import details

        return details(*asked)
