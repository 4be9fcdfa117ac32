"""The airlift family."""

from collections.abc import Sequence

from pumpwright.pumps.family import ErrorBand, Pump
from pumpwright.pumps.fluid_driven.airlift import sizing
from pumpwright.pumps.fluid_driven.airlift.geometry import AirliftGeometry, AirliftOptions
from pumpwright.pumps.fluid_driven.airlift.performance import curve_of
from pumpwright.pumps.fluid_driven.family import FluidDriven

# As benchmarks/accuracy/airlift.py prints it.
_FLOW_ERROR = ErrorBand("flow", 0.174, 0.576, "four studies, risers of 12 to 28 mm, each left out")


class Airlift(FluidDriven[AirliftOptions, AirliftGeometry]):
    name = "airlift"
    title = "Airlift pump"
    methods = ("slug-flow",)
    main_dimension = "riser_bore"
    options = AirliftOptions
    sized = staticmethod(sizing.size)
    built = staticmethod(sizing.build)
    curve_of = staticmethod(curve_of)

    def error_bands(self, pump: Pump[AirliftGeometry]) -> Sequence[ErrorBand]:
        return [_FLOW_ERROR]


AIRLIFT = Airlift()
