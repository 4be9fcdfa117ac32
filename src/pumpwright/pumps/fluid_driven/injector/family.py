"""The injector family."""

from pumpwright.pumps.fluid_driven.family import FluidDriven
from pumpwright.pumps.fluid_driven.injector import sizing
from pumpwright.pumps.fluid_driven.injector.geometry import InjectorGeometry, InjectorOptions
from pumpwright.pumps.fluid_driven.injector.performance import curve_of


class Injector(FluidDriven[InjectorOptions, InjectorGeometry]):
    name = "injector"
    title = "Steam injector"
    methods = ("hughes",)
    main_dimension = "throat_diameter"
    options = InjectorOptions
    sized = staticmethod(sizing.size)
    built = staticmethod(sizing.build)
    curve_of = staticmethod(curve_of)


INJECTOR = Injector()
