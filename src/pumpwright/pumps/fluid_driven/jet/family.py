"""The jet family."""

from pumpwright.pumps.family import Factors, Family, Pump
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
