"""Crank-driven diaphragm pumps."""

import math
from dataclasses import dataclass

from pumpwright.core import units
from pumpwright.core.calculation import OURS, Calculation, Range
from pumpwright.core.numerics import Array
from pumpwright.core.schema import count
from pumpwright.core.shapes import Outline
from pumpwright.pumps.displacement.crank import (
    CrankGeometry,
    CrankOptions,
    acceleration_factor,
    lay_out_crank,
)
from pumpwright.pumps.displacement.delivery import cylinders_delivery, sampled
from pumpwright.pumps.displacement.family import Displacement, Needs
from pumpwright.pumps.displacement.layout import Layout
from pumpwright.pumps.displacement.losses import Losses
from pumpwright.pumps.displacement.options import Traits, dimension, limits, own_fields_first
from pumpwright.pumps.family import Pump

_PLATE_SHARE, _STROKE_RATIO = 0.7, 0.15  # of the bore
_CONE = (1 + _PLATE_SHARE + _PLATE_SHARE**2) / 3  # swept volume over that of a piston
_STROKE_RATIOS = Range("Stroke over diaphragm diameter", 0, 0.3, OURS, units.NUMBER)


@own_fields_first
@dataclass(frozen=True, kw_only=True)
class DiaphragmOptions(CrankOptions):
    """Bore and stroke give the displacement."""

    bore: float | None = dimension("Diaphragm diameter, inside the clamp")
    stroke: float | None = dimension("Stroke")
    cylinders: int | None = count("Diaphragms", None, high=24)
    plate_diameter: float | None = dimension("Centre plate diameter")


@dataclass(frozen=True, kw_only=True)
class DiaphragmGeometry(CrankGeometry):
    """The diaphragm moves as a cone between plate and clamp."""

    plate_diameter: float


class Diaphragm(Displacement[DiaphragmOptions, DiaphragmGeometry]):
    name = "diaphragm"
    title = "Diaphragm pump"
    main_dimension = "bore"
    options = DiaphragmOptions
    geometry = DiaphragmGeometry

    def needs(self, options: DiaphragmOptions) -> Needs:
        return ("bore",), ("stroke",)

    def traits(self, variant: DiaphragmOptions | DiaphragmGeometry) -> Traits:
        # The low modulus stands for the diaphragm, which bulges under pressure.
        return Traits(
            Losses(
                displacement_factor=0.93,
                turbulent_slip=3e-4,
                bulk_modulus=5e7,
                dry_friction=0.3,
                viscous_friction=1.5e5,
                churning=20.0,
                drag_pressure=0.4e5,
            ),
            limits(1.6e6, 0.015),
            usual_pressure=2e5,
            usual_rpm=160,
            top_rpm=400,
            pace=0.2 * math.cbrt(variant.cylinders or 1),
            least_npsh=1.5,
        )

    def lay_out(self, layout: Layout[DiaphragmOptions]) -> None:
        stroke, plate = layout.options.stroke, layout.options.plate_diameter
        heads = layout.choose("cylinders", "z", "usual value", 1)
        if not stroke:
            bore = layout.bore(heads, None, _CONE * _STROKE_RATIO)
        else:
            layout.choose("stroke", "L", "", stroke)
            square = 4 * layout.volume / (math.pi * heads * stroke)
            formula, bore = f"sqrt(4*V_r/(pi*z*L*{_CONE:.4g}))", math.sqrt(square / _CONE)
            if plate:
                formula = "at which the cone sweeps V_r"
                bore = max(
                    math.sqrt(max(3 * square - 0.75 * plate**2, 0)) - plate / 2, 1.05 * plate
                )
            bore = layout.choose("bore", "D", formula, bore, "")
        plate = layout.choose("plate_diameter", "d", f"{_PLATE_SHARE}*D", _PLATE_SHARE * bore)
        layout.inside("plate_diameter", plate, bore * (1 + 1e-9))
        area = layout.calc.step(
            "A", "Effective area of a diaphragm that moves as a cone", "pi*(D^2 + D*d + d^2)/12",
            math.pi * (bore**2 + bore * plate + plate**2) / 12, units.SECTION,
        )  # fmt: skip
        stroke = stroke or layout.choose(
            "stroke", "L", "V_r/(z*A)", layout.volume / (heads * area), ""
        )
        layout.derive("displacement", "V", "z*A*L", heads * area * stroke)
        lay_out_crank(layout)

    def delivery(self, geometry: DiaphragmGeometry) -> tuple[Array, Array]:
        heads = geometry.cylinders
        return sampled(lambda angle: cylinders_delivery(angle, heads, geometry.rod_ratio), heads)

    def acceleration_factor(self, variant: DiaphragmOptions | DiaphragmGeometry) -> float | None:
        return acceleration_factor(variant.cylinders or 1, False, variant.liquid_factor)

    def check_shape(self, geometry: DiaphragmGeometry, calc: Calculation) -> None:
        calc.check(_STROKE_RATIOS, geometry.stroke / geometry.bore, "The diaphragm will tire.")

    def outline(self, pump: Pump[DiaphragmGeometry]) -> Outline:
        from pumpwright.pumps.displacement.crank_sketches import diaphragm_sketch

        return Outline([diaphragm_sketch(pump.geometry)])


DIAPHRAGM = Diaphragm()
