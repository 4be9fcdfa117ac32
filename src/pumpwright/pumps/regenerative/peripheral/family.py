"""The peripheral family."""

from pumpwright.core.calculation import Calculation
from pumpwright.core.message import phrase, say
from pumpwright.core.schema import specs
from pumpwright.core.shapes import Outline
from pumpwright.hydraulics.curve import Point, PumpCurve
from pumpwright.hydraulics.liquid import Liquid
from pumpwright.pumps.family import Details, Family, Pump, Request, required
from pumpwright.pumps.regenerative.peripheral import performance, sizing
from pumpwright.pumps.regenerative.peripheral.geometry import (
    PeripheralGeometry,
    PeripheralOptions,
    resolved,
)

_MINOR = (
    "channel_sides", "blade_count", "tip_gap", "blade_thickness", "stripper_angle_deg",
    "axial_clearance", "radial_clearance", "seal_width",
)  # fmt: skip


class Peripheral(Family[PeripheralOptions, PeripheralGeometry]):
    name = "peripheral"
    title = "Peripheral pump"
    methods = ("momentum",)
    options = PeripheralOptions

    def size(
        self, request: Request[PeripheralOptions], calc: Calculation
    ) -> Pump[PeripheralGeometry]:
        return sizing.size(request, calc)

    def build(
        self, request: Request[PeripheralOptions], calc: Calculation
    ) -> Pump[PeripheralGeometry]:
        o = resolved(request.options)
        speed, stages = required(o.speed_rpm, "speed", "2900 rpm"), o.stages or 1
        any_diameter = o.impeller_diameter or o.root_diameter or o.channel_outer_diameter
        required(any_diameter, "impeller_diameter", "75 mm")
        required(o.blade_height, "blade_height", "8 mm")
        required(o.blade_width, "blade_width", "4 mm")
        if o.channel_shape != "semicircular":
            required(o.channel_depth, "channel_depth", "3.5 mm")
        geometry = sizing.finished(sizing.described(o), speed, stages, request.liquid)
        assumed = [
            phrase("{} {}", name, say(getattr(geometry, name), specs(o)[name].kind))
            for name in _MINOR
            if getattr(o, name) is None
        ]
        if assumed:
            calc.assume(
                "dimensions-assumed",
                "Not given, and so assumed: {}. Each changes the head.",
                ", ".join(assumed),
            )
        if o.flow_coefficient:
            calc.warn(
                "value-not-kept",
                "flow_coefficient serves sizing only; a prediction does not use it.",
            )
        return Pump(request.method, geometry, stages, speed)

    def predict(
        self, pump: Pump[PeripheralGeometry], liquid: Liquid, calc: Calculation
    ) -> PumpCurve:
        return performance.predict(pump, liquid, calc)

    def outline(self, pump: Pump[PeripheralGeometry]) -> Outline:
        from pumpwright.pumps.regenerative.peripheral.outline import outline

        return outline(pump.geometry)

    def details(
        self,
        request: Request[PeripheralOptions],
        pump: Pump[PeripheralGeometry],
        curve: PumpCurve,
        point: Point,
        calc: Calculation,
    ) -> Details:
        from pumpwright.pumps.regenerative.peripheral.details import details

        return details(request, pump, curve, point, calc)


PERIPHERAL = Peripheral()
