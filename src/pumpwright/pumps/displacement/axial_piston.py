"""Axial piston pumps with a swash plate."""

import math

from pumpwright.core import units
from pumpwright.core.calculation import OURS, Calculation, Range
from pumpwright.core.errors import Conflict
from pumpwright.core.message import phrase
from pumpwright.core.schema import count
from pumpwright.pumps.displacement.family import Displacement
from pumpwright.pumps.displacement.formulas import cylinders_delivery, sampled
from pumpwright.pumps.displacement.geometry import (
    AxialGeometry,
    SharedOptions,
    plate_slope,
    type_options,
)
from pumpwright.pumps.displacement.layout import EVEN_DELIVERY, Layout
from pumpwright.pumps.displacement.mechanism import Needs, Pulses
from pumpwright.pumps.displacement.ratings import LOSSES, TEXTBOOK, Rating, limits
from pumpwright.pumps.geometry import degrees, dimension

_SPACING = 1.25  # between neighbouring bores, centre to centre, in bores
_USUAL_ANGLE, _STEEPEST = 18.0, 45.0
_ANGLES = Range("The greatest plate angle", 0, 21, OURS, units.ANGLE)
_RATING = Rating(
    LOSSES["axial piston"],
    limits(30e6, 0.05, TEXTBOOK),
    usual_pressure=20e6,
    usual_rpm=1800,
    top_rpm=3600,
    pace=1.8,
    least_npsh=5.0,
    least_viscosity=10e-6,
    least_displacement=2e-6,
    loss_source=phrase("a {:displacement} unit, after Pourmovahed et al. 1992; K is ours", 107e-6),
)


@type_options
class AxialOptions(SharedOptions):
    """The stroke may stand in for pitch diameter or plate angle."""

    bore: float | None = dimension("Bore")
    pitch_diameter: float | None = dimension("Pitch diameter of the bores")
    plate_angle_deg: float | None = degrees("Plate angle", low=-_STEEPEST, high=_STEEPEST)
    cylinders: int | None = count("Cylinders", None, low=2, high=24)
    max_plate_angle_deg: float | None = degrees("Greatest plate angle", high=_STEEPEST)
    stroke: float | None = dimension("Stroke", derived=True)

    control = "plate_angle_deg"


class AxialPiston(Displacement[AxialOptions, AxialGeometry]):
    title = "Axial piston pump"
    options = AxialOptions
    geometry = AxialGeometry

    def needs(self, options: AxialOptions) -> Needs:
        return ("bore",), ("pitch_diameter", "stroke"), ("plate_angle_deg", "stroke")

    def rating(self, variant: AxialOptions | AxialGeometry) -> Rating:
        return _RATING

    def lay_out(self, layout: Layout[AxialOptions]) -> None:
        options = layout.options
        pitch, angle = options.pitch_diameter, options.plate_angle_deg
        pistons = layout.choose("cylinders", "z", EVEN_DELIVERY, 9)
        spread = _SPACING / math.sin(math.pi / pistons)
        slope = plate_slope(angle or options.max_plate_angle_deg or _USUAL_ANGLE)
        stroke = pitch * slope if pitch and angle else options.stroke
        if stroke:
            layout.derive("stroke", "L", phrase("given, or by pitch circle and angle"), stroke)
        if pitch and not stroke:
            bore = layout.choose("bore", "D", phrase("as the pitch circle allows"), pitch / spread)
        elif angle and not stroke:
            # No rounding: the pitch circle has no room to make up the difference.
            formula = f"(4*V_r/(pi*z*{spread * slope:.5g}))^(1/3)"
            cube = 4 * layout.volume / math.pi
            bore = layout.choose("bore", "D", formula, math.cbrt(cube / (pistons * spread * slope)))
        else:
            bore = layout.bore(pistons, stroke, spread * slope)
        area = pistons * math.pi * bore**2 / 4
        stroke = stroke or layout.derive("stroke", "L", "4*V_r/(pi*z*D^2)", layout.volume / area)
        if angle:
            pitch = layout.choose("pitch_diameter", "D_p", f"L/{slope:.5g}", stroke / slope, "")
        else:
            formula = f"max({_SPACING}*D/sin(180/z), L/{slope:.5g})"
            pitch = layout.choose(
                "pitch_diameter", "D_p", formula, max(spread * bore, stroke / slope)
            )
        angle = layout.choose(
            "plate_angle_deg", "gamma", "atan(L/D_p)", math.degrees(math.atan(stroke / pitch))
        )
        layout.greatest("plate_angle_deg", "gamma")
        _check_fit(bore, pitch, pistons, angle)
        layout.derive("displacement", "V", "z*pi*D^2*L/4", area * stroke, TEXTBOOK)

    def delivery(self, geometry: AxialGeometry) -> Pulses:
        return sampled(cylinders_delivery, geometry.cylinders)

    def check_shape(self, geometry: AxialGeometry, calc: Calculation) -> None:
        calc.check(_ANGLES, geometry.max_plate_angle_deg, "It needs a bent axis, not a plate.")


def _check_fit(bore: float, pitch: float, pistons: int, angle_deg: float) -> None:
    if pitch * math.sin(math.pi / pistons) <= bore:
        why = phrase(
            "{} bores of {:dimension} overlap on a circle of {:dimension}", pistons, bore, pitch
        )
        raise Conflict("pitch_diameter", why, "Enlarge it, or take fewer or smaller cylinders.")
    if angle_deg > _STEEPEST * (1 + 1e-9):
        why = phrase("the stroke would need a plate angle of {:angle}", angle_deg)
        raise Conflict("pitch_diameter", why, "Enlarge it, or raise the speed.")
