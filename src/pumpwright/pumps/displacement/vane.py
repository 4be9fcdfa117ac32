"""Vane pumps: variable, with a round stator off centre, or balanced, with a two-lobed cam ring."""

import math
from dataclasses import dataclass, replace

from pumpwright.core import units
from pumpwright.core.calculation import OURS, Calculation, Range
from pumpwright.core.errors import InputError
from pumpwright.core.numerics import Array
from pumpwright.core.schema import choice, count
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

_CAM_RATIO, _CAM_WIDTH = 1.12, 0.8  # major radius and width, over the minor radius
_RING_SHARE = _CAM_RATIO**2 - 1
_VANE_TRAVELS = Range("Vane travel over rotor radius", 0, 0.5, OURS, units.NUMBER)
_WIDTH_RATIOS = Range("Width over rotor diameter", 0.1, 2.5, OURS, units.NUMBER)
_VARIABLE = Traits(
    Losses(
        laminar_slip=4e-7,
        bulk_modulus=BULK_MODULUS,
        dry_friction=0.12,
        viscous_friction=4e4,
        churning=20.0,
        drag_pressure=0.5e5,
    ),
    limits(3e6, 0.01, TEXTBOOK, OURS),
    usual_pressure=2e6,
    usual_rpm=1800,
    top_rpm=3000,
    pace=1.4,
    least_npsh=2.0,
    least_viscosity=10e-6,
    least_displacement=1e-6,
)
_CONSTRUCTIONS = {
    "variable": _VARIABLE,
    "balanced": _VARIABLE._replace(
        losses=Losses(
            laminar_slip=2e-8,
            bulk_modulus=BULK_MODULUS,
            dry_friction=0.04,
            viscous_friction=3e4,
            churning=20.0,
            drag_pressure=1e5,
        ),
        limits=limits(14e6, 0.01, TEXTBOOK, OURS),
        usual_pressure=10e6,
    ),
}


@own_fields_first
@dataclass(frozen=True, kw_only=True)
class VaneOptions(SharedOptions):
    """Stator and eccentricity for a variable pump, two radii for a balanced one."""

    construction: str | None = choice("Construction", tuple(_CONSTRUCTIONS), None)
    stator_diameter: float | None = dimension("Stator bore")
    eccentricity: float | None = dimension("Eccentricity", signed=True)
    major_radius: float | None = dimension("Major radius of the cam ring")
    minor_radius: float | None = dimension("Minor radius of the cam ring")
    width: float | None = dimension("Vane width")
    vanes: int | None = count("Vanes", None, low=4, high=40)
    max_eccentricity: float | None = dimension("Greatest eccentricity")
    rotor_diameter: float | None = dimension("Rotor diameter", derived=True)

    def __post_init__(self) -> None:
        super().__post_init__()
        check_setting("eccentricity", self.eccentricity, units.DIMENSION.low)


@dataclass(frozen=True, kw_only=True)
class VaneGeometry(Geometry):
    """The dimensions of the other construction are None."""

    construction: str
    stator_diameter: float | None = None
    eccentricity: float | None = None
    major_radius: float | None = None
    minor_radius: float | None = None
    width: float
    vanes: int
    max_eccentricity: float | None = None
    rotor_diameter: float

    @property
    def setting(self) -> float:
        return abs(self.eccentricity or 1.0) / (self.max_eccentricity or 1.0)


class Vane(Displacement[VaneOptions, VaneGeometry]):
    name = "vane"
    title = "Vane pump"
    main_dimension = "width"
    options = VaneOptions
    geometry = VaneGeometry

    def needs(self, options: VaneOptions) -> Needs:
        if options.construction == "variable":
            return ("stator_diameter",), ("eccentricity",), ("width",)
        return ("major_radius",), ("minor_radius",), ("width",)

    def variant(self, options: VaneOptions, pressure: float | None, *, sizing: bool) -> VaneOptions:
        offset = options.stator_diameter or options.eccentricity or options.max_eccentricity
        return replace(
            options, construction=options.construction or ("variable" if offset else "balanced")
        )

    def traits(self, variant: VaneOptions | VaneGeometry) -> Traits:
        return _CONSTRUCTIONS[variant.construction or ""]

    def lay_out(self, layout: Layout[VaneOptions]) -> None:
        layout.values["construction"] = layout.options.construction
        (_variable if layout.options.construction == "variable" else _balanced)(layout)

    def delivery(self, geometry: VaneGeometry) -> tuple[Array, Array]:
        if geometry.construction == "balanced":
            return super().delivery(geometry)  # the sealing vanes run on arcs about the shaft
        # The cells between the vanes open and close like pistons in sine motion.
        return sampled(lambda angle: cylinders_delivery(angle, geometry.vanes), geometry.vanes)

    def control(self, geometry: VaneGeometry, setting: float) -> Control | None:
        if geometry.eccentricity is None:
            return None
        return Control("eccentricity", geometry.eccentricity * setting / geometry.setting)

    def check_shape(self, geometry: VaneGeometry, calc: Calculation) -> None:
        lobe = (geometry.major_radius or 0.0) - (geometry.minor_radius or 0.0)
        travel = lobe or 2 * (geometry.max_eccentricity or 0.0)
        calc.check(_VANE_TRAVELS, 2 * travel / geometry.rotor_diameter, "The vanes would jam.")
        calc.check(_WIDTH_RATIOS, geometry.width / geometry.rotor_diameter)

    def outline(self, pump: Pump[VaneGeometry]) -> Outline:
        from pumpwright.pumps.displacement.rotary_sketches import vane_sketch

        return Outline([vane_sketch(pump.geometry)])


def _variable(layout: Layout[VaneOptions]) -> None:
    layout.choose("vanes", "z", "odd, for an even delivery", 11)
    stator, width, offset = layout.product(
        "2*pi",
        2 * math.pi,
        ("stator_diameter", "D", 1.0),
        ("width", "b", 0.4),
        ("eccentricity", "e", 0.04),
    )
    greatest = layout.greatest("eccentricity", "e")
    layout.inside("eccentricity", greatest, stator / 4, "quarter of the stator bore")
    layout.derive("rotor_diameter", "d", "0.99*D - 2*e_max", 0.99 * stator - 2 * greatest, OURS)
    volume = 2 * math.pi * stator * width * offset
    layout.derive("displacement", "V", "2*pi*D*b*abs(e)", volume, TEXTBOOK)


def _balanced(layout: Layout[VaneOptions]) -> None:
    options, turn = layout.options, layout.volume / (2 * math.pi)
    width, major = options.width, options.major_radius
    layout.choose("vanes", "z", "usual value", 12)
    if width:
        layout.choose("width", "b", "", width)
    if major:
        layout.choose("major_radius", "R", "", major)
    if major and width:
        square = max(major**2 - turn / width, 0.0)
        minor = layout.choose(
            "minor_radius", "r", "sqrt(R^2 - V_r/(2*pi*b))", math.sqrt(square), ""
        )
    elif major:
        minor = layout.choose("minor_radius", "r", f"R/{_CAM_RATIO}", major / _CAM_RATIO)
    elif width:
        formula = f"sqrt(V_r/(2*pi*b*{_RING_SHARE:.4f}))"
        minor = layout.rounded(
            "minor_radius", "r", formula, math.sqrt(turn / (width * _RING_SHARE))
        )
    else:
        formula = f"(V_r/(2*pi*{_CAM_WIDTH * _RING_SHARE:.4f}))^(1/3)"
        minor = layout.rounded(
            "minor_radius", "r", formula, math.cbrt(turn / (_CAM_WIDTH * _RING_SHARE))
        )
    if width and not major:
        major = layout.choose(
            "major_radius", "R", "sqrt(r^2 + V_r/(2*pi*b))", math.sqrt(minor**2 + turn / width), ""
        )
    major = major or layout.choose("major_radius", "R", f"{_CAM_RATIO}*r", _CAM_RATIO * minor)
    layout.inside("minor_radius", minor, major, "major radius")
    if minor < major / 2:
        raise InputError(
            "minor_radius",
            "it would be under half the major radius, and the vanes would leave their slots",
            "Enlarge it, or widen the vanes.",
        )
    ring = major**2 - minor**2
    width = width or layout.choose("width", "b", "V_r/(2*pi*(R^2 - r^2))", turn / ring, "")
    layout.derive("rotor_diameter", "d", "1.98*r", 1.98 * minor, OURS)
    layout.derive("displacement", "V", "2*pi*b*(R^2 - r^2)", 2 * math.pi * width * ring)


VANE = Vane()
