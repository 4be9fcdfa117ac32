"""The dimensions of an axial pump, and its blade sections at any radius."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from pumpwright.core.errors import Conflict
from pumpwright.core.message import phrase
from pumpwright.core.numerics import Array, floats
from pumpwright.core.schema import count
from pumpwright.pumps.family import Options
from pumpwright.pumps.geometry import degrees, dimension, number, require
from pumpwright.pumps.rotodynamic.axial.formulas import Row
from pumpwright.pumps.rotodynamic.blades import annulus, cot, flow_angle, opening

SECTIONS = np.linspace(0, 1, 5)  # shares of the span
TIP_THINNING = 0.5  # ours: thickness at the tip over that at the hub
_VANE_THICKNESS = 0.06  # ours: over the chord


_angle = partial(degrees, low=3, high=85)


@dataclass(frozen=True, kw_only=True)
class AxialOptions(Options):
    impeller_diameter: float | None = dimension("Impeller diameter")
    hub_diameter: float | None = dimension("Hub diameter")
    hub_ratio: float | None = number("Hub ratio", low=0.2, high=0.9, derived=True)
    blade_count: int | None = count("Blades", None, low=2, high=20)
    inlet_angle_deg: float | None = _angle("Inlet angle at mid-span")
    outlet_angle_deg: float | None = _angle("Outlet angle at mid-span")
    blade_setting_deg: float | None = degrees("Blade setting", low=-15, high=15)
    vane_count: int | None = count("Guide vanes", None, low=3, high=40)
    hub_inlet_angle_deg: float | None = _angle("Inlet angle at the hub")
    hub_outlet_angle_deg: float | None = _angle("Outlet angle at the hub", high=110)
    tip_inlet_angle_deg: float | None = _angle("Inlet angle at the tip")
    tip_outlet_angle_deg: float | None = _angle("Outlet angle at the tip")
    hub_chord: float | None = dimension("Chord at the hub")
    tip_chord: float | None = dimension("Chord at the tip")
    blade_thickness: float | None = dimension("Blade thickness at the hub")
    radial_clearance: float | None = dimension("Tip clearance")
    vane_inlet_angle_deg: float | None = _angle("Vane inlet angle at mid-span", high=90)
    vane_outlet_angle_deg: float | None = _angle("Vane outlet angle", high=120)
    vane_chord: float | None = dimension("Vane chord")
    shaft_diameter: float | None = dimension("Shaft diameter")


@dataclass(frozen=True, kw_only=True)
class Geometry:
    """Angles are from the tangent, with the blades unturned; the setting adds to all of theirs."""

    impeller_diameter: float
    hub_diameter: float
    hub_ratio: float
    blade_count: int
    inlet_angle_deg: float
    outlet_angle_deg: float
    blade_setting_deg: float
    vane_count: int
    hub_inlet_angle_deg: float
    hub_outlet_angle_deg: float
    tip_inlet_angle_deg: float
    tip_outlet_angle_deg: float
    hub_chord: float
    tip_chord: float
    blade_thickness: float
    radial_clearance: float
    vane_inlet_angle_deg: float
    vane_outlet_angle_deg: float
    vane_chord: float
    shaft_diameter: float

    @property
    def span(self) -> float:
        return (self.impeller_diameter - self.hub_diameter) / 2

    @property
    def area(self) -> float:
        return annulus(self.impeller_diameter, self.hub_diameter)

    @property
    def vane_thickness(self) -> float:
        return _VANE_THICKNESS * self.vane_chord

    @property
    def free_passage(self) -> float:
        rows = (self.rotor(), self.thickness()), (self.vanes(), self.vane_thickness)
        gaps = (opening(row.pitch, row.inlet_deg, thickness).min() for row, thickness in rows)
        return float(min(self.span, *gaps))

    def radius(self, shares: Array = SECTIONS) -> Array:
        return self.hub_diameter / 2 + self.span * shares

    def thickness(self, shares: Array = SECTIONS) -> Array:
        return self.blade_thickness * (1 - (1 - TIP_THINNING) * shares)

    def rotor(self, shares: Array = SECTIONS) -> Row:
        inlet = (self.hub_inlet_angle_deg, self.inlet_angle_deg, self.tip_inlet_angle_deg)
        outlet = (self.hub_outlet_angle_deg, self.outlet_angle_deg, self.tip_outlet_angle_deg)
        return Row(
            _between(inlet, shares) + self.blade_setting_deg,
            _between(outlet, shares) + self.blade_setting_deg,
            self.hub_chord + (self.tip_chord - self.hub_chord) * shares,
            2 * math.pi * self.radius(shares) / self.blade_count,
            self.span,
        )

    def vanes(self, shares: Array = SECTIONS) -> Row:
        """Their leading edge is twisted for a free vortex."""
        radius = self.radius(shares)
        swirl = cot(self.vane_inlet_angle_deg) * (self.hub_diameter + self.span) / 2 / radius
        return Row(
            flow_angle(1.0, swirl),
            np.full_like(radius, self.vane_outlet_angle_deg),
            np.full_like(radius, self.vane_chord),
            2 * math.pi * radius / self.vane_count,
            self.span,
        )


def _between(angles: tuple[float, float, float], shares: Array) -> Array:
    """From hub, mid-span and tip, by a parabola in the cotangent: exact for a helix."""
    hub, middle, tip = map(cot, angles)
    x = 2 * floats(shares) - 1
    return flow_angle(1.0, middle + x * (tip - hub) / 2 + x**2 * ((tip + hub) / 2 - middle))


def check_fit(g: Geometry) -> None:
    """Refuse a pump that cannot be built, or whose rows would not slow the flow."""
    rotor = g.rotor()
    if (least := float(rotor.inlet_deg.min())) < 2:
        raise Conflict(
            "blade_setting_deg",
            phrase("it leaves an inlet angle of {:angle}, so the blades are shut", least),
            "Turn them less far, or give larger angles.",
        )
    hub, gap = g.hub_diameter, float(opening(rotor.pitch, rotor.inlet_deg, 0.0)[0])
    require(g, "shaft_diameter", "less", "0.8 of the hub diameter", 0.8 * hub, "hub_diameter")
    require(g, "radial_clearance", "less", "a tenth of the span", 0.1 * g.span, "impeller_diameter")
    require(g, "blade_thickness", "less", "the gap between blades at the hub", gap, "hub_diameter")
    for place in ("", "hub_", "tip_", "vane_"):
        inlet, outlet = (getattr(g, f"{place}{end}_angle_deg") for end in ("inlet", "outlet"))
        if not inlet <= outlet <= inlet + 80:
            raise Conflict(
                f"{place}outlet_angle_deg",
                phrase("it is {:angle}, with an inlet angle of {:angle}", outlet, inlet),
                "Angles count from the tangent: make it larger than that, by 80 degrees at most.",
            )
