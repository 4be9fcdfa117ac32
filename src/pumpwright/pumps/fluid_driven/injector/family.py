"""The injector family."""

from pumpwright.pumps.family import Factors, Family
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
