"""The jet family."""

from pumpwright.pumps.fluid_driven.family import FluidDriven
from pumpwright.pumps.fluid_driven.jet import sizing
from pumpwright.pumps.fluid_driven.jet.geometry import JetGeometry, JetOptions
from pumpwright.pumps.fluid_driven.jet.performance import curve_of


class Jet(FluidDriven[JetOptions, JetGeometry]):
    name = "jet"
    title = "Jet pump"
    methods = ("cunningham",)
    main_dimension = "throat_diameter"
    options = JetOptions
    sized = staticmethod(sizing.size)
    built = staticmethod(sizing.build)
    curve_of = staticmethod(curve_of)


JET = Jet()
