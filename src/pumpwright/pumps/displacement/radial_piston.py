"""Radial piston pumps, whose stroke is twice the eccentricity of the stroke ring."""

import math
from dataclasses import dataclass

from pumpwright.core import units
from pumpwright.core.calculation import OURS, Calculation, Range
from pumpwright.core.numerics import Array
from pumpwright.core.schema import count
from pumpwright.core.shapes import Outline
from pumpwright.pumps.displacement.delivery import cylinders_delivery, sampled
from pumpwright.pumps.displacement.family import Control, Displacement, Needs
from pumpwright.pumps.displacement.layout import Layout, check_setting
from pumpwright.pumps.displacement.losses import BULK_MODULUS, Losses
from pumpwright.pumps.displacement.options import (
    TEXTBOOK,
    Geometry,
    SharedOptions,
    Traits,
    dimension,
    limits,
    own_fields_first,
)
from pumpwright.pumps.family import Pump

_STROKE_RATIO = 0.6
_STROKE_RATIOS = Range("The greatest stroke over the bore", 0, 1.5, OURS, units.NUMBER)
_TRAITS = Traits(
    Losses(
        laminar_slip=1.2e-8,
        bulk_modulus=BULK_MODULUS,
        dry_friction=0.06,
        viscous_friction=2.5e4,
        churning=50.0,
        drag_pressure=1e5,
    ),
    (*limits(36e6, 0.02, TEXTBOOK, OURS), Range("The power", 500, 500e3, TEXTBOOK, units.POWER)),
    usual_pressure=25e6,
    usual_rpm=1800,
    top_rpm=3000,
    pace=1.3,
    least_npsh=4.0,
    least_viscosity=10e-6,
)


@own_fields_first
@dataclass(frozen=True, kw_only=True)
class RadialOptions(SharedOptions):
    """The stroke may stand in for the eccentricity."""

    bore: float | None = dimension("Bore")
    eccentricity: float | None = dimension("Eccentricity", signed=True)
    cylinders: int | None = count("Cylinders", None, high=24)
    max_eccentricity: float | None = dimension("Greatest eccentricity")
    stroke: float | None = dimension("Stroke", derived=True)
    ring_diameter: float | None = dimension("Stroke ring diameter", derived=True)

    def __post_init__(self) -> None:
        super().__post_init__()
        check_setting("eccentricity", self.eccentricity, units.DIMENSION.low)


@dataclass(frozen=True, kw_only=True)
class RadialGeometry(Geometry):
    """A negative eccentricity reverses the flow."""

    bore: float
    eccentricity: float
    cylinders: int
    max_eccentricity: float
    stroke: float
    ring_diameter: float

    @property
    def setting(self) -> float:
        return abs(self.eccentricity) / self.max_eccentricity


class RadialPiston(Displacement[RadialOptions, RadialGeometry]):
    name = "radial-piston"
    title = "Radial piston pump"
    main_dimension = "bore"
    options = RadialOptions
    geometry = RadialGeometry

    def needs(self, options: RadialOptions) -> Needs:
        return ("bore",), ("eccentricity", "stroke")

    def traits(self, variant: RadialOptions | RadialGeometry) -> Traits:
        return _TRAITS

    def lay_out(self, layout: Layout[RadialOptions]) -> None:
        options = layout.options
        pistons = layout.choose("cylinders", "z", "odd, for an even delivery", 7)
        stroke = 2 * abs(options.eccentricity) if options.eccentricity else options.stroke
        if stroke:
            layout.derive("stroke", "L", "as given", stroke, "input")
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

    def delivery(self, geometry: RadialGeometry) -> tuple[Array, Array]:
        pistons, rod_ratio = geometry.cylinders, geometry.stroke / geometry.ring_diameter
        return sampled(lambda angle: cylinders_delivery(angle, pistons, rod_ratio), pistons)

    def control(self, geometry: RadialGeometry, setting: float) -> Control:
        return Control("eccentricity", geometry.eccentricity * setting / geometry.setting)

    def check_shape(self, geometry: RadialGeometry, calc: Calculation) -> None:
        ratio = 2 * geometry.max_eccentricity / geometry.bore
        calc.check(_STROKE_RATIOS, ratio, "The pistons would tilt.")

    def outline(self, pump: Pump[RadialGeometry]) -> Outline:
        from pumpwright.pumps.displacement.rotary_sketches import radial_sketch

        return Outline([radial_sketch(pump.geometry)])


RADIAL_PISTON = RadialPiston()
