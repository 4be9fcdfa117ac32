"""Vane pumps: variable, with a round stator off centre, or balanced, with a two-lobed cam ring."""

import math
from dataclasses import replace

from pumpwright.core import units
from pumpwright.core.calculation import OURS, Calculation, Range
from pumpwright.core.errors import Conflict
from pumpwright.core.schema import choice, count
from pumpwright.pumps.displacement.family import Displacement
from pumpwright.pumps.displacement.formulas import cylinders_delivery, sampled
from pumpwright.pumps.displacement.geometry import SharedOptions, VaneGeometry, type_options
from pumpwright.pumps.displacement.layout import EVEN_DELIVERY, USUAL, Layout
from pumpwright.pumps.displacement.mechanism import Needs, Pulses
from pumpwright.pumps.displacement.ratings import LOSSES, TEXTBOOK, Rating, limits
from pumpwright.pumps.geometry import dimension

_CAM_RATIO, _CAM_WIDTH = 1.12, 0.8  # major radius and width, over the minor radius
_RING_SHARE = _CAM_RATIO**2 - 1
_VANE_TRAVELS = Range("Vane travel over rotor radius", 0, 0.5, OURS)
_WIDTH_RATIOS = Range("Width over rotor diameter", 0.1, 2.5, OURS)
_VARIABLE = Rating(
    LOSSES["variable vane"],
    limits(3e6, 0.01, TEXTBOOK, OURS),
    usual_pressure=2e6,
    usual_rpm=1800,
    top_rpm=3000,
    pace=1.4,
    least_npsh=2.0,
    least_viscosity=10e-6,
    least_displacement=1e-6,
)
_BALANCED = _VARIABLE._replace(
    losses=LOSSES["balanced vane"], limits=limits(14e6, 0.01, TEXTBOOK, OURS), usual_pressure=10e6
)
_CONSTRUCTIONS = {"variable": _VARIABLE, "balanced": _BALANCED}


@type_options
class VaneOptions(SharedOptions):
    """Stator and eccentricity for a variable pump, two radii for a balanced one."""

    construction: str | None = choice("Construction", tuple(_CONSTRUCTIONS), None)
    stator_diameter: float | None = dimension("Stator bore")
    eccentricity: float | None = dimension("Eccentricity", low=-units.DIMENSION.high)
    major_radius: float | None = dimension("Major radius of the cam ring")
    minor_radius: float | None = dimension("Minor radius of the cam ring")
    width: float | None = dimension("Vane width")
    vanes: int | None = count("Vanes", None, low=4, high=40)
    max_eccentricity: float | None = dimension("Greatest eccentricity")
    rotor_diameter: float | None = dimension("Rotor diameter", derived=True)

    control = "eccentricity"


class Vane(Displacement[VaneOptions, VaneGeometry]):
    title = "Vane pump"
    main_dimension = "width"
    options = VaneOptions
    geometry = VaneGeometry

    def needs(self, options: VaneOptions) -> Needs:
        if options.construction == "variable":
            return ("stator_diameter",), ("eccentricity",), ("width",)
        return ("major_radius",), ("minor_radius",), ("width",)

    def variant(self, options: VaneOptions, pressure: float, *, sizing: bool) -> VaneOptions:
        offset = options.stator_diameter or options.eccentricity or options.max_eccentricity
        usual = "variable" if offset else "balanced"
        return replace(options, construction=options.construction or usual)

    def rating(self, variant: VaneOptions | VaneGeometry) -> Rating:
        return _CONSTRUCTIONS[variant.construction or ""]

    def lay_out(self, layout: Layout[VaneOptions]) -> None:
        layout.values["construction"] = layout.options.construction
        (_variable if layout.options.construction == "variable" else _balanced)(layout)

    def delivery(self, geometry: VaneGeometry) -> Pulses:
        if geometry.construction == "balanced":
            return super().delivery(geometry)  # the sealing vanes run on arcs about the shaft
        # The cells between the vanes open and close like pistons in sine motion.
        return sampled(cylinders_delivery, geometry.vanes)

    def check_shape(self, geometry: VaneGeometry, calc: Calculation) -> None:
        lobe = (geometry.major_radius or 0.0) - (geometry.minor_radius or 0.0)
        travel = lobe or 2 * (geometry.max_eccentricity or 0.0)
        calc.check(_VANE_TRAVELS, 2 * travel / geometry.rotor_diameter, "The vanes would jam.")
        calc.check(_WIDTH_RATIOS, geometry.width / geometry.rotor_diameter)


def _variable(layout: Layout[VaneOptions]) -> None:
    layout.choose("vanes", "z", EVEN_DELIVERY, 11)
    factors = ("stator_diameter", "D", 1.0), ("width", "b", 0.4), ("eccentricity", "e", 0.04)
    stator, width, offset = layout.product("2*pi", 2 * math.pi, *factors)
    greatest = layout.greatest("eccentricity", "e")
    layout.inside("eccentricity", greatest, stator / 4, "quarter of the stator bore")
    layout.derive("rotor_diameter", "d", "0.99*D - 2*e_max", 0.99 * stator - 2 * greatest, OURS)
    volume = 2 * math.pi * stator * width * offset
    layout.derive("displacement", "V", "2*pi*D*b*abs(e)", volume, TEXTBOOK)


def _balanced(layout: Layout[VaneOptions]) -> None:
    layout.choose("vanes", "z", USUAL, 12)
    turn = layout.volume / (2 * math.pi)
    width, major = layout.given("width", "b"), layout.given("major_radius", "R")
    if major and width:
        minor = math.sqrt(max(major**2 - turn / width, 0.0))
        minor = layout.choose("minor_radius", "r", "sqrt(R^2 - V_r/(2*pi*b))", minor, "")
    elif major:
        minor = layout.choose("minor_radius", "r", f"R/{_CAM_RATIO}", major / _CAM_RATIO)
    elif width:
        formula, square = f"sqrt(V_r/(2*pi*b*{_RING_SHARE:.4f}))", turn / (width * _RING_SHARE)
        minor = layout.rounded("minor_radius", "r", formula, math.sqrt(square))
    else:
        shape = _CAM_WIDTH * _RING_SHARE
        formula = f"(V_r/(2*pi*{shape:.4f}))^(1/3)"
        minor = layout.rounded("minor_radius", "r", formula, math.cbrt(turn / shape))
    if width and not major:
        major = layout.choose(
            "major_radius", "R", "sqrt(r^2 + V_r/(2*pi*b))", math.sqrt(minor**2 + turn / width), ""
        )
    major = major or layout.choose("major_radius", "R", f"{_CAM_RATIO}*r", _CAM_RATIO * minor)
    layout.inside("minor_radius", minor, major, "major radius")
    if minor < major / 2:
        why = "it would be under half the major radius, and the vanes would leave their slots"
        raise Conflict("minor_radius", why, "Enlarge it, or widen the vanes.")
    ring = major**2 - minor**2
    width = width or layout.choose("width", "b", "V_r/(2*pi*(R^2 - r^2))", turn / ring, "")
    layout.derive("rotor_diameter", "d", "1.98*r", 1.98 * minor, OURS)
    layout.derive("displacement", "V", "2*pi*b*(R^2 - r^2)", 2 * math.pi * width * ring)
