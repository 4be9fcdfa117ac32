"""The injector family."""

from pumpwright.core.shapes import Outline
from pumpwright.pumps.family import Asked, Details, Factors, Family, Pump
from pumpwright.pumps.fluid_driven.injector import performance, sizing
from pumpwright.pumps.fluid_driven.injector.geometry import InjectorGeometry, InjectorOptions


class Injector(Family[InjectorOptions, InjectorGeometry]):
    title = "Steam injector"
    methods = ("hughes",)
    main_dimension = "throat_diameter"
    options = InjectorOptions
    size = staticmethod(sizing.size)
    build = staticmethod(sizing.build)
    predict = staticmethod(performance.predict)
    factors = (Factors(("pressure_recovery",)),)

    def outline(self, pump: Pump[InjectorGeometry]) -> Outline:
        from pumpwright.pumps.fluid_driven.injector.outline import outline

        return outline(pump)

    def details(self, *asked: *Asked[InjectorOptions, InjectorGeometry]) -> Details:
        from pumpwright.pumps.fluid_driven.injector.details import details

        return details(*asked)
