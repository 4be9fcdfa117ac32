"""The free-flow family."""

from collections.abc import Sequence

from pumpwright.core import units
from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import InputError
from pumpwright.core.message import phrase
from pumpwright.core.shapes import Outline
from pumpwright.hydraulics.curve import PumpCurve
from pumpwright.hydraulics.liquid import Liquid
from pumpwright.mechanics.shaft import check_shaft
from pumpwright.pumps.family import ErrorBand, Family, Pump, Request, required
from pumpwright.pumps.rotodynamic import correlations as rotodynamic
from pumpwright.pumps.rotodynamic.free_flow import formulas
from pumpwright.pumps.rotodynamic.free_flow.geometry import (
    POSITIONS,
    Chamber,
    FreeFlowGeometry,
    FreeFlowOptions,
    chamber_for,
    complete,
    record_widths,
)
from pumpwright.pumps.rotodynamic.free_flow.performance import CATALOGUE_ERRORS, curve_of
from pumpwright.pumps.rotodynamic.free_flow.sizing import choose

_CATALOGUE = "MASDAF Enduro catalogue, blade widths assumed"


class FreeFlow(Family[FreeFlowOptions, FreeFlowGeometry]):
    name = "free-flow"
    title = "Free-flow pump"
    methods = ("rokita-hupa",)
    options = FreeFlowOptions

    def size(self, request: Request[FreeFlowOptions], calc: Calculation) -> Pump[FreeFlowGeometry]:
        calc.section("Main dimensions")
        best = choose(request, calc)
        return _pump(request, best.chamber, best.speed_rpm, request.duty.solid_size or 0.0, calc)

    def build(self, request: Request[FreeFlowOptions], calc: Calculation) -> Pump[FreeFlowGeometry]:
        options, length = request.options, units.DIMENSION
        calc.section("Main dimensions")
        speed = required(options.speed_rpm, "speed", "1450 rpm")
        diameter = required(options.impeller_diameter, "impeller_diameter", "260 mm")
        recessed = options.impeller_position == "recessed"
        chamber = chamber_for(options, diameter, formulas.WIDE, recessed, 0.0)
        calc.given("n", "Speed", speed, units.SPEED)
        calc.given("d_w", "Impeller diameter", diameter, length)
        record_widths(chamber, options, "the wide tested casing", "0.35 of the casing width", calc)
        pump = _pump(request, chamber, speed, 0.0, calc)
        _notice_assumed(options, pump.geometry, calc)
        rotodynamic.check_passage(pump.geometry.free_passage, request.service.solid_size, calc)
        return pump

    def predict(self, pump: Pump[FreeFlowGeometry], liquid: Liquid, calc: Calculation) -> PumpCurve:
        curve = curve_of(pump.geometry, required(pump.speed_rpm, "speed", "1450 rpm"), liquid, calc)
        check_shaft(pump.geometry.shaft_diameter, curve, calc)
        return curve

    def outline(self, pump: Pump[FreeFlowGeometry]) -> Outline:
        from pumpwright.pumps.rotodynamic.free_flow.outline import outline

        return outline(pump.geometry)

    def error_bands(self, pump: Pump[FreeFlowGeometry]) -> Sequence[ErrorBand]:
        errors = CATALOGUE_ERRORS[pump.geometry.impeller_position]
        return [ErrorBand(name, *figures, _CATALOGUE) for name, figures in errors.items()]


def _pump(
    request: Request[FreeFlowOptions],
    chamber: Chamber,
    speed_rpm: float,
    solid: float,
    calc: Calculation,
) -> Pump[FreeFlowGeometry]:
    options = request.options
    if options.stages not in (None, 1):
        raise InputError(
            "stages", "a free-flow pump has one stage", "For more head, run pumps in series."
        )
    geometry = complete(chamber, options, speed_rpm, request.liquid.density, solid, calc)
    return Pump(request.method, geometry, 1, speed_rpm)


def _notice_assumed(options: FreeFlowOptions, g: FreeFlowGeometry, calc: Calculation) -> None:
    assumed = [
        phrase("{} {:dimension}", name, getattr(g, name))
        for name in ("casing_width", "blade_width", "eye_diameter")
        if getattr(options, name) is None
    ]
    if options.impeller_position is None:
        assumed.append(f"impeller_position {POSITIONS[0]}")
    if assumed:
        calc.assume("dimensions-assumed", "Assumed: {}.", ", ".join(assumed))


FREE_FLOW = FreeFlow()
