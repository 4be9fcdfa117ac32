"""Radial piston pumps, whose stroke is twice the eccentricity of the stroke ring."""

import math

from pumpwright.core import units
from pumpwright.core.calculation import OURS, Calculation, Range
from pumpwright.core.message import phrase
from pumpwright.core.schema import count
from pumpwright.pumps.displacement.family import Displacement
from pumpwright.pumps.displacement.formulas import cylinders_delivery, sampled
from pumpwright.pumps.displacement.geometry import RadialGeometry, SharedOptions, type_options
from pumpwright.pumps.displacement.layout import EVEN_DELIVERY, Layout
from pumpwright.pumps.displacement.mechanism import Needs, Pulses
from pumpwright.pumps.displacement.ratings import LOSSES, TEXTBOOK, Rating, limits
from pumpwright.pumps.geometry import dimension

_STROKE_RATIO = 0.6
_STROKE_RATIOS = Range("The greatest stroke over the bore", 0, 1.5, OURS)
_RATING = Rating(
    LOSSES["radial piston"],
    (*limits(36e6, 0.02, TEXTBOOK, OURS), Range("The power", 500, 500e3, TEXTBOOK, units.POWER)),
    usual_pressure=25e6,
    usual_rpm=1800,
    top_rpm=3000,
    pace=1.3,
    least_npsh=4.0,
    least_viscosity=10e-6,
)


@type_options
class RadialOptions(SharedOptions):
    """The stroke may stand in for the eccentricity."""

    bore: float | None = dimension("Bore")
    eccentricity: float | None = dimension("Eccentricity", low=-units.DIMENSION.high)
    cylinders: int | None = count("Cylinders", None, high=24)
    max_eccentricity: float | None = dimension("Greatest eccentricity")
    stroke: float | None = dimension("Stroke", derived=True)
    ring_diameter: float | None = dimension("Stroke ring diameter", derived=True)

    control = "eccentricity"


class RadialPiston(Displacement[RadialOptions, RadialGeometry]):
    title = "Radial piston pump"
    options = RadialOptions
    geometry = RadialGeometry

    def needs(self, options: RadialOptions) -> Needs:
        return ("bore",), ("eccentricity", "stroke")

    def rating(self, variant: RadialOptions | RadialGeometry) -> Rating:
        return _RATING

    def lay_out(self, layout: Layout[RadialOptions]) -> None:
        options = layout.options
        pistons = layout.choose("cylinders", "z", EVEN_DELIVERY, 7)
        stroke = 2 * abs(options.eccentricity) if options.eccentricity else options.stroke
        if stroke:
            layout.derive("stroke", "L", phrase("as given"), stroke, "input")
        bore = layout.bore(pistons, stroke, _STROKE_RATIO)
        area = pistons * math.pi * bore**2 / 4
        stroke = stroke or layout.derive("stroke", "L", "4*V_r/(pi*z*D^2)", layout.volume / area)
        layout.choose("eccentricity", "e", "L/2", stroke / 2, TEXTBOOK)
        greatest = layout.greatest("eccentricity", "e")
        layout.derive("displacement", "V", "z*pi*D^2*L/4", area * stroke, TEXTBOOK)
        # From the axis: room for the bores side by side, the stroke, and a guided length of 1.5 D.
        inner = 0.6 * bore / math.tan(math.pi / max(pistons, 5))
        layout.derive(
            "ring_diameter", "D_r", "1.2*D/tan(180/max(z, 5)) + 3*D + 6*e_max",
            2 * inner + 3 * bore + 6 * greatest, OURS,
        )  # fmt: skip

    def delivery(self, geometry: RadialGeometry) -> Pulses:
        rod_ratio = geometry.stroke / geometry.ring_diameter
        return sampled(cylinders_delivery, geometry.cylinders, rod_ratio)

    def check_shape(self, geometry: RadialGeometry, calc: Calculation) -> None:
        ratio = 2 * geometry.max_eccentricity / geometry.bore
        calc.check(_STROKE_RATIOS, ratio, "The pistons would tilt.")
