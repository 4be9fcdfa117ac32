"""A side-channel pump's dimensions and coefficients, and whether they fit together."""

from dataclasses import dataclass

from pumpwright.core import units
from pumpwright.core.errors import InputError
from pumpwright.core.message import say
from pumpwright.core.numerics import angular_speed
from pumpwright.core.schema import choice, count, quantity
from pumpwright.core.units import ANGLE, DIMENSION, NUMBER
from pumpwright.pumps.family import Options

_LEAST_HUB = 1.15  # ours: root over shaft diameter, which leaves a ring to carry the blades


def reference_speed(diameter: float, channel: float, reference: str, speed_rpm: float) -> float:
    """Blade speed [m/s] at the tip, or at the centroid of a `channel` of that diameter."""
    return angular_speed(speed_rpm) * (diameter - channel * (reference == "channel")) / 2


@dataclass(frozen=True, kw_only=True)
class SideChannel:
    """One stage: a star of flat radial blades between two walls.

    In one wall or in both, a channel runs along the blade tips. Its section is half an ellipse,
    `channel_diameter` high and `channel_depth` deep; `channel_area` is that of all sides together.
    A coefficient that the pump's method does not use is None.
    """

    impeller_diameter: float
    root_diameter: float
    blade_count: int
    blade_width: float
    channel_diameter: float
    channel_depth: float
    port_inner_radius: float
    port_outer_radius: float
    channel_sides: int
    channel_area: float
    wrap_angle_deg: float
    overlap: float
    mean_diameter: float
    blade_gap: float
    blade_thickness: float
    shaft_diameter: float
    axial_clearance: float
    radial_clearance: float
    port_angle_deg: float
    inlet_angle_deg: float
    helix_pitch: float | None
    reference_radius: str
    head_coefficient: float | None
    flow_coefficient: float
    head_factor: float
    shut_off_ratio: float | None
    best_efficiency: float | None
    loss_factor: float | None
    cavitation_coefficient: float

    @property
    def channel_radius(self) -> float:
        """Of the channel's centroid [m]."""
        return (self.impeller_diameter - self.channel_diameter) / 2

    def blade_speed(self, speed_rpm: float) -> float:
        return reference_speed(
            self.impeller_diameter, self.channel_diameter, self.reference_radius, speed_rpm
        )

    def rated_flow(self, speed_rpm: float) -> float:
        return self.flow_coefficient * self.channel_area * self.blade_speed(speed_rpm)


@dataclass(frozen=True, kw_only=True)
class SideChannelOptions(Options):
    impeller_diameter: float | None = quantity(DIMENSION, "Impeller diameter", None, low=1e-3)
    root_diameter: float | None = quantity(DIMENSION, "Blade root diameter", None)
    blade_count: int | None = count("Blades", None, low=4)
    blade_width: float | None = quantity(DIMENSION, "Blade width", None)
    channel_diameter: float | None = quantity(DIMENSION, "Channel diameter", None)
    channel_depth: float | None = quantity(DIMENSION, "Channel depth", None)
    port_inner_radius: float | None = quantity(DIMENSION, "Inlet port, inner radius", None)
    port_outer_radius: float | None = quantity(DIMENSION, "Inlet port, outer radius", None)
    channel_sides: int | None = count("Walls with a channel", None, high=2)
    channel_area: float | None = quantity(units.SECTION, "Channel section", None, derived=True)
    wrap_angle_deg: float | None = quantity(ANGLE, "Channel wrap", None, low=90, high=350)
    overlap: float | None = quantity(DIMENSION, "Blade root to channel", None, derived=True)
    mean_diameter: float | None = quantity(DIMENSION, "Mean blade diameter", None, derived=True)
    blade_gap: float | None = quantity(DIMENSION, "Gap between blades", None, derived=True)
    blade_thickness: float | None = quantity(DIMENSION, "Blade thickness", None)
    shaft_diameter: float | None = quantity(DIMENSION, "Shaft diameter", None)
    axial_clearance: float | None = quantity(DIMENSION, "Axial clearance, each side", None)
    radial_clearance: float | None = quantity(DIMENSION, "Radial clearance", None)
    port_angle_deg: float | None = quantity(ANGLE, "Inlet port, arc", None, low=10, high=180)
    inlet_angle_deg: float | None = quantity(ANGLE, "Inflow angle", None, low=1, high=90)
    helix_pitch: float | None = quantity(DIMENSION, "Inlet helix pitch", None, derived=True)
    reference_radius: str | None = choice("Blade speed taken at", ("channel", "tip"), None)
    head_coefficient: float | None = quantity(
        NUMBER, "Head coefficient", None, low=0.1, high=50, derived=True
    )
    flow_coefficient: float | None = quantity(NUMBER, "Flow coefficient", None, low=0.2, high=0.8)
    head_factor: float | None = quantity(NUMBER, "Factor on the head", None, low=1e-3, high=1e3)
    shut_off_ratio: float | None = quantity(
        NUMBER, "Shut-off over rated head", None, low=2.05, high=5
    )
    best_efficiency: float | None = quantity(
        units.FRACTION, "Best efficiency in water", None, low=0.02, high=0.5
    )
    loss_factor: float | None = quantity(
        NUMBER, "Factor on the circulation loss", None, low=0.05, high=20
    )
    cavitation_coefficient: float | None = quantity(
        NUMBER, "Cavitation coefficient", None, low=0.1, high=3
    )

    @property
    def sides(self) -> int:
        return self.channel_sides or 2


def check_fit(wheel: SideChannel) -> None:
    """Refuse dimensions that cannot be built."""

    def mm(value: float) -> str:
        return say(value, DIMENSION)

    tip, root = wheel.impeller_diameter, wheel.root_diameter
    if root >= tip:
        raise InputError(
            "root_diameter",
            f"at {mm(root)} it leaves no blades on a wheel of {mm(tip)}",
            "Reduce it, or enlarge impeller_diameter.",
        )
    if root < _LEAST_HUB * wheel.shaft_diameter:
        found = f"at {mm(root)} it leaves no hub" if root > 0 else "the channel leaves no hub"
        raise InputError(
            "root_diameter",
            f"{found} around a shaft of {mm(wheel.shaft_diameter)}, in a wheel of {mm(tip)}",
            "Enlarge the wheel (a lower speed, fewer stages), or reduce shaft_diameter or "
            "channel_diameter. For much flow at little head, take a centrifugal pump.",
        )
    if wheel.overlap <= 0:
        raise InputError(
            "channel_diameter",
            f"a channel of {mm(wheel.channel_diameter)} reaches below the root of blades that "
            f"are {mm((tip - root) / 2)} long",
            "Reduce it or root_diameter, or take the peripheral family.",
        )
    if wheel.blade_count * wheel.blade_thickness >= 3 * root:
        raise InputError(
            "blade_count",
            f"{wheel.blade_count} blades of {mm(wheel.blade_thickness)} leave no gaps on a root "
            f"diameter of {mm(root)}",
            "Take fewer, or reduce blade_thickness.",
        )
    if max(wheel.axial_clearance, wheel.radial_clearance) >= wheel.blade_width:
        larger = "axial" if wheel.axial_clearance > wheel.radial_clearance else "radial"
        raise InputError(
            f"{larger}_clearance",
            f"it is no less than the blades' width of {mm(wheel.blade_width)}",
            "Reduce it, or enlarge blade_width.",
        )
    if not wheel.shaft_diameter / 2 < wheel.port_inner_radius < tip / 2:
        raise InputError(
            "port_inner_radius",
            f"{mm(wheel.port_inner_radius)} is not between the shaft and the blade tips",
            f"Give more than {mm(wheel.shaft_diameter / 2)} and less than {mm(tip / 2)}.",
        )
    if not wheel.port_inner_radius < wheel.port_outer_radius <= tip / 2 * (1 + 1e-9):
        raise InputError(
            "port_outer_radius",
            f"{mm(wheel.port_outer_radius)} is not between the port's inner radius and the tips",
            f"Give more than {mm(wheel.port_inner_radius)} and at most {mm(tip / 2)}.",
        )
    if wheel.port_angle_deg >= wheel.wrap_angle_deg:
        raise InputError(
            "port_angle_deg",
            "the inlet port is as long as the channel",
            "Shorten it, or enlarge wrap_angle_deg.",
        )
