"""Crank-driven diaphragm pumps."""

import math

from pumpwright.core import units
from pumpwright.core.calculation import OURS, Calculation, Range
from pumpwright.core.message import phrase
from pumpwright.core.schema import count
from pumpwright.pumps.displacement.crank import CrankOptions, acceleration_factor, lay_out_crank
from pumpwright.pumps.displacement.family import Displacement
from pumpwright.pumps.displacement.formulas import cylinders_delivery, sampled
from pumpwright.pumps.displacement.geometry import DiaphragmGeometry, type_options
from pumpwright.pumps.displacement.layout import USUAL, Layout
from pumpwright.pumps.displacement.mechanism import Needs, Pulses
from pumpwright.pumps.displacement.ratings import LOSSES, Rating, limits
from pumpwright.pumps.geometry import dimension

_PLATE_SHARE, _STROKE_RATIO = 0.7, 0.15  # of the bore
_CONE = (1 + _PLATE_SHARE + _PLATE_SHARE**2) / 3  # swept volume over that of a piston
_STROKE_RATIOS = Range("Stroke over diaphragm diameter", 0, 0.3, OURS)


@type_options
class DiaphragmOptions(CrankOptions):
    """Bore and stroke give the displacement."""

    bore: float | None = dimension("Diaphragm diameter, inside the clamp")
    stroke: float | None = dimension("Stroke")
    cylinders: int | None = count("Diaphragms", None, high=24)
    plate_diameter: float | None = dimension("Centre plate diameter")


class Diaphragm(Displacement[DiaphragmOptions, DiaphragmGeometry]):
    title = "Diaphragm pump"
    options = DiaphragmOptions
    geometry = DiaphragmGeometry

    def needs(self, options: DiaphragmOptions) -> Needs:
        return ("bore",), ("stroke",)

    def rating(self, variant: DiaphragmOptions | DiaphragmGeometry) -> Rating:
        return Rating(
            LOSSES["diaphragm"],
            limits(1.6e6, 0.015),
            usual_pressure=2e5,
            usual_rpm=160,
            top_rpm=400,
            pace=0.2 * math.cbrt(variant.cylinders or 1),
            least_npsh=1.5,
        )

    def lay_out(self, layout: Layout[DiaphragmOptions]) -> None:
        heads = layout.choose("cylinders", "z", USUAL, 1)
        stroke, plate = layout.given("stroke", "L"), layout.options.plate_diameter
        if not stroke:
            bore = layout.bore(heads, None, _CONE * _STROKE_RATIO)
        else:
            square = 4 * layout.volume / (math.pi * heads * stroke)
            if plate:
                exact = math.sqrt(max(3 * square - 0.75 * plate**2, 0)) - plate / 2
                how = phrase("at which the cone sweeps the volume")
                bore = layout.choose("bore", "D", how, max(exact, 1.05 * plate), "")
            else:
                formula = f"sqrt(4*V_r/(pi*z*L*{_CONE:.4g}))"
                bore = layout.choose("bore", "D", formula, math.sqrt(square / _CONE), "")
        plate = layout.choose("plate_diameter", "d", f"{_PLATE_SHARE}*D", _PLATE_SHARE * bore)
        layout.inside("plate_diameter", plate, bore * (1 + 1e-9))
        area = layout.calc.step(
            "A", "Effective area of a diaphragm that moves as a cone", "pi*(D^2 + D*d + d^2)/12",
            math.pi * (bore**2 + bore * plate + plate**2) / 12, units.SECTION,
        )  # fmt: skip
        lay_out_crank(layout, area, heads, stroke)

    def delivery(self, geometry: DiaphragmGeometry) -> Pulses:
        return sampled(cylinders_delivery, geometry.cylinders, geometry.rod_ratio)

    def acceleration_factor(self, variant: DiaphragmOptions | DiaphragmGeometry) -> float | None:
        return acceleration_factor(variant.cylinders or 1, False, variant.liquid_factor)

    def check_shape(self, geometry: DiaphragmGeometry, calc: Calculation) -> None:
        calc.check(_STROKE_RATIOS, geometry.stroke / geometry.bore, "The diaphragm will tire.")
