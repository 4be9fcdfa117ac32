"""The airlift family."""

from pumpwright.core.message import phrase
from pumpwright.core.shapes import Outline
from pumpwright.pumps.accuracy import measured
from pumpwright.pumps.family import Asked, Details, ErrorBand, Family, Pump
from pumpwright.pumps.fluid_driven.airlift import performance, sizing
from pumpwright.pumps.fluid_driven.airlift.geometry import AirliftGeometry, AirliftOptions


class Airlift(Family[AirliftOptions, AirliftGeometry]):
    title = "Airlift pump"
    methods = ("slug-flow",)
    main_dimension = "riser_bore"
    options = AirliftOptions
    size = staticmethod(sizing.size)
    build = staticmethod(sizing.build)
    predict = staticmethod(performance.predict)

    def free_passage(self, pump: Pump[AirliftGeometry]) -> float:
        return pump.geometry.free_passage

    def error_bands(self, pump: Pump[AirliftGeometry]) -> list[ErrorBand]:
        errors = measured("airlift", "flow", "each left out; air at one")
        data = phrase(
            "four studies, risers of {:dimension} to {:dimension}, each left out",
            *performance.TESTED_BORES,
        )
        return [errors.band("flow", data, rounded=False)]

    def outline(self, pump: Pump[AirliftGeometry]) -> Outline:
        from pumpwright.pumps.fluid_driven.airlift.outline import outline

        return outline(pump)

    def details(self, *asked: *Asked[AirliftOptions, AirliftGeometry]) -> Details:
        from pumpwright.pumps.fluid_driven.airlift.details import details

        return details(*asked)
