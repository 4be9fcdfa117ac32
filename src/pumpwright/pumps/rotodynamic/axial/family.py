"""The axial family."""

from pumpwright.core import units
from pumpwright.core.calculation import Calculation
from pumpwright.core.message import phrase
from pumpwright.core.shapes import Outline
from pumpwright.hydraulics.curve import Point, PumpCurve
from pumpwright.hydraulics.liquid import Liquid
from pumpwright.mechanics.shaft import check_shaft
from pumpwright.pumps.family import Details, Family, Pump, Request, required
from pumpwright.pumps.rotodynamic.axial import layout, performance, sizing
from pumpwright.pumps.rotodynamic.axial.geometry import AxialGeometry, AxialOptions

_USUAL_HUB_RATIO, _USUAL_BLADES = 0.55, 4


class Axial(Family[AxialOptions, AxialGeometry]):
    name = "axial"
    title = "Axial pump"
    methods = ("cascade",)
    options = AxialOptions

    def size(self, request: Request[AxialOptions], calc: Calculation) -> Pump[AxialGeometry]:
        return sizing.size(request, calc)

    def build(self, request: Request[AxialOptions], calc: Calculation) -> Pump[AxialGeometry]:
        options = request.options
        speed = required(options.speed_rpm, "speed", "725 rpm")
        diameter = required(options.impeller_diameter, "impeller_diameter", "600 mm")
        inlet = required(options.inlet_angle_deg, "inlet_angle", "17 deg")
        outlet = required(options.outlet_angle_deg, "outlet_angle", "24 deg")
        calc.section("Main dimensions")
        calc.given("n", "Speed", speed, units.SPEED)
        stages = calc.step("i", "Stages", phrase("as usual"), 1, fixed=options.stages)
        calc.given("d", "Impeller diameter", diameter, units.DIMENSION)
        hub = layout.hub_diameter(diameter, _USUAL_HUB_RATIO, "as usual", options, calc)
        blades = calc.step(
            "z", "Blades", phrase("as usual"), _USUAL_BLADES, fixed=options.blade_count
        )
        frame = layout.Frame(speed, stages, diameter, hub, blades)
        hub_chord, tip_chord, _ = layout.chords(frame, layout.USUAL_HUB_SOLIDITY, options, calc)
        layout.blade_setting(options, calc)
        calc.given("beta_1", "Inlet angle at mid-span", inlet, units.ANGLE)
        calc.given("beta_2", "Outlet angle at mid-span", outlet, units.ANGLE)
        blade = layout.Blade(inlet, outlet, hub_chord, tip_chord)
        geometry = layout.complete(frame, blade, options, request.liquid.density, calc)
        _notice_assumed(options, geometry, calc)
        return Pump(request.method, geometry, stages, speed)

    def predict(self, pump: Pump[AxialGeometry], liquid: Liquid, calc: Calculation) -> PumpCurve:
        curve = performance.curve_of(pump, liquid)
        performance.record(pump, curve, calc)
        check_shaft(pump.geometry.shaft_diameter, curve, calc)
        return curve

    def outline(self, pump: Pump[AxialGeometry]) -> Outline:
        from pumpwright.pumps.rotodynamic.axial.outline import outline

        return outline(pump.geometry, pump.stages)

    def details(
        self,
        request: Request[AxialOptions],
        pump: Pump[AxialGeometry],
        curve: PumpCurve,
        point: Point,
        calc: Calculation,
    ) -> Details:
        from pumpwright.pumps.rotodynamic.axial.details import details

        return details(pump, curve, point, request.service.solid_size, calc)


def _notice_assumed(options: AxialOptions, geometry: AxialGeometry, calc: Calculation) -> None:
    known = {"hub_ratio", "blade_setting_deg", "shaft_diameter"}
    known |= {"hub_diameter"} if options.hub_ratio else set()
    if assumed := [n for n in vars(geometry) if n not in known and getattr(options, n) is None]:
        calc.assume(
            "dimensions-assumed",
            "Assumed, in usual proportions and for a free vortex: {}.",
            ", ".join(assumed),
        )


AXIAL = Axial()
