"""The side-channel family."""

from pumpwright.core.calculation import Calculation
from pumpwright.core.shapes import Outline
from pumpwright.hydraulics.curve import Point, PumpCurve
from pumpwright.hydraulics.liquid import Liquid
from pumpwright.mechanics.shaft import check_shaft
from pumpwright.pumps.family import Details, Family, Pump, Request
from pumpwright.pumps.regenerative.side_channel import layout, performance, sizing
from pumpwright.pumps.regenerative.side_channel.geometry import SideChannel, SideChannelOptions


class SideChannelFamily(Family[SideChannelOptions, SideChannel]):
    """It has no error bands: the catalogue checks the curve's shape, but gives no geometry."""

    name = "side-channel"
    title = "Side-channel pump"
    methods = ("baibakov", "lazarkiewicz", "momentum")
    options = SideChannelOptions

    def size(self, request: Request[SideChannelOptions], calc: Calculation) -> Pump[SideChannel]:
        return sizing.size(request, calc)

    def build(self, request: Request[SideChannelOptions], calc: Calculation) -> Pump[SideChannel]:
        return layout.build(request, calc)

    def predict(self, pump: Pump[SideChannel], liquid: Liquid, calc: Calculation) -> PumpCurve:
        performance.check_ranges(pump, calc)
        if pump.method == "momentum":
            from pumpwright.pumps.regenerative.side_channel.momentum import predict_by_momentum

            curve = predict_by_momentum(pump, liquid, calc)
        else:
            curve = performance.predict_by_coefficients(pump, liquid, calc)
        check_shaft(pump.geometry.shaft_diameter, curve, calc)
        return curve

    def outline(self, pump: Pump[SideChannel]) -> Outline:
        from pumpwright.pumps.regenerative.side_channel.outline import outline

        return outline(pump.geometry)

    def details(
        self,
        request: Request[SideChannelOptions],
        pump: Pump[SideChannel],
        curve: PumpCurve,
        point: Point,
        calc: Calculation,
    ) -> Details:
        from pumpwright.pumps.regenerative.side_channel.details import details

        return details(request, pump, point, calc)


SIDE_CHANNEL = SideChannelFamily()
