"""The inlet port and the NPSH that it needs (Baibakov 1981, as given by Goláň 2008, 3.5)."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pumpwright.core import units
from pumpwright.core.calculation import OURS, Calculation, Range
from pumpwright.core.message import phrase
from pumpwright.core.numerics import Array, G, Real, angular_speed, floats
from pumpwright.core.units import ANGLE, DIMENSION
from pumpwright.pumps.regenerative.baibakov import SOURCE
from pumpwright.pumps.regenerative.side_channel.geometry import SideChannel, SideChannelOptions

_CAVITATION = Range("The cavitation coefficient", 0.6, 1.0, SOURCE)
_ARC_DEG = 120.0  # ours
_NEARLY = 0.99  # of the least outer radius: a rounded dimension is no fault


class Port(NamedTuple):
    """An opening between two radii [m] over an arc; the liquid enters at `inlet_angle_deg`."""

    inner: float
    outer: float
    arc_deg: float
    inlet_angle_deg: float
    cavitation: float

    @classmethod
    def of(cls, wheel: SideChannel) -> "Port":
        return cls(
            wheel.port_inner_radius, wheel.port_outer_radius, wheel.port_angle_deg,
            wheel.inlet_angle_deg, wheel.cavitation_coefficient,
        )  # fmt: skip

    @property
    def area(self) -> float:
        return math.radians(self.arc_deg) * (self.outer**2 - self.inner**2) / 2

    @property
    def mean_radius(self) -> float:
        return math.sqrt((self.inner**2 + self.outer**2) / 2)

    @property
    def helix_pitch(self) -> float | None:
        """Of the inlet's outer wall [m], eq. 3.5.4; None for an axial inflow."""
        if self.inlet_angle_deg > 89.9:
            return None
        return 2 * math.pi * self.mean_radius * math.tan(math.radians(self.inlet_angle_deg))

    def npsh(self, flow: Real, omega: float) -> Real:
        """[m] at `flow` [m3/s] and `omega` [rad/s], eq. 3.5.1."""
        angle, blade = math.radians(self.inlet_angle_deg), omega * self.mean_radius
        absolute = flow / self.area / math.sin(angle)
        relative = blade**2 + absolute**2 - 2 * blade * absolute * math.cos(angle)
        return (absolute**2 + self.cavitation * relative) / (2 * G)

    def best_angle_deg(self, flow: float, omega: float) -> float:
        """The inflow angle of least NPSH, from the direction of rotation, eq. 3.5.3."""
        through = (1 + 1 / self.cavitation) * flow / self.area
        return math.degrees(math.atan2(through, omega * self.mean_radius))

    def best_outer(self, flow: float, omega: float) -> float:
        """The outer radius [m] of least NPSH if the inflow has its best angle."""
        spread = (4 * (1 + self.cavitation) * flow / (math.radians(self.arc_deg) * omega)) ** 2
        return math.sqrt(self.inner**2 + (spread / self.cavitation) ** (1 / 3))

    def least_outer(self, width: float) -> float:
        """The outer radius [m] against separation, for blades of this open `width`, eq. 3.5.5."""
        return self.inner + width / math.sin(math.radians(self.inlet_angle_deg))


def open_width(width: float, blades: int, thickness: float, root_diameter: float) -> float:
    """The blade `width` [m] less the share that the blades block at their root."""
    blocked = blades * thickness / (math.pi * root_diameter) if root_diameter > 0 else 0
    return width * (1 - blocked)


def check_port(wheel: SideChannel, calc: Calculation) -> None:
    """A port that is given, or that the wheel has no room for, may be below Baibakov's limit."""
    calc.check(_CAVITATION, wheel.cavitation_coefficient)
    port = Port.of(wheel)
    least = port.least_outer(
        open_width(wheel.blade_width, wheel.blade_count, wheel.blade_thickness, wheel.root_diameter)
    )
    if port.outer < _NEARLY * least:
        calc.doubt(
            "port-narrow",
            "The inlet port ends at a radius of {:dimension}, short of the {:dimension} that "
            "Baibakov asks against separation. The pump may need more NPSH than shown.",
            port.outer,
            least,
        )


def npsh_required(wheel: SideChannel, speed_rpm: float, flow: ArrayLike) -> Array:
    """[m] at rising flows [m3/s].

    The cavitation coefficient holds near the rated flow and is known to grow with the flow. So
    the formula's value there is a ceiling for smaller flows and a floor for larger ones.
    """
    port, omega, rated = Port.of(wheel), angular_speed(speed_rpm), wheel.rated_flow(speed_rpm)
    flows = floats(flow)
    npsh, at_rated = port.npsh(flows, omega), port.npsh(rated, omega)
    bounded = np.where(flows < rated, np.minimum(npsh, at_rated), np.maximum(npsh, at_rated))
    return np.minimum.accumulate(bounded[::-1])[::-1]


def lay_out_port(
    fixed: SideChannelOptions,
    radii: tuple[float, float],
    width: float,
    flow: float,
    omega: float,
    calc: Calculation,
    *,
    helical: bool,
) -> Port:
    """The port of least NPSH between `radii`: the blades' root, and a limit below their tips.

    `width` is the blades' `open_width`.
    """
    calc.section("Inlet port")
    root, limit = radii
    cavitation = calc.step(
        "lambda", "Cavitation coefficient", phrase("middle of 0.6 (sickle blades) to 1 (thick, square)"),
        0.8, source=SOURCE, fixed=fixed.cavitation_coefficient,
    )  # fmt: skip
    arc = calc.step(
        "phi_in", "Arc of the port", phrase("a third of a turn"), _ARC_DEG, ANGLE, OURS,
        fixed=fixed.port_angle_deg,
    )  # fmt: skip
    inner = calc.step(
        "R_in", "Inner radius", "D_r/2", root, DIMENSION, OURS, fixed=fixed.port_inner_radius
    )
    given_angle = fixed.inlet_angle_deg or (None if helical or fixed.helix_pitch else 90.0)
    port = Port(inner, fixed.port_outer_radius or limit, arc, given_angle or 90.0, cavitation)
    if not 0 < inner < port.outer:
        return port  # refused by check_fit
    if fixed.port_outer_radius is None:
        port = port._replace(outer=_least_npsh(port, limit, given_angle, flow, omega, calc))
    else:
        calc.given("R_0", "Outer radius", port.outer, DIMENSION)
    port = port._replace(inlet_angle_deg=_angle(port, fixed, given_angle, flow, omega, calc))
    least = calc.step(
        "R_least", "Least outer radius without separation",
        "R_in + b*(1 - z*t/(pi*D_r))/sin(alpha)",
        port.least_outer(width), DIMENSION, f"{SOURCE}, eq. 3.5.5; checked on one pump only",
    )  # fmt: skip
    outer = calc.step(
        "R_out", "Outer radius", "min(max(R_0, R_least), D_2/2 - d/4)",
        min(max(port.outer, least), limit), DIMENSION, fixed=fixed.port_outer_radius,
    )  # fmt: skip
    port = port._replace(outer=outer)
    if fixed.helix_pitch and not fixed.inlet_angle_deg:
        port = port._replace(inlet_angle_deg=_angle(port, fixed, None, flow, omega, calc))
    if port.helix_pitch:
        calc.step(
            "S", "Pitch of the inlet's helical wall",
            "2*pi*sqrt((R_in^2 + R_out^2)/2)*tan(alpha)", port.helix_pitch, DIMENSION,
            f"{SOURCE}, eq. 3.5.4",
        )  # fmt: skip
    return port


def _least_npsh(
    port: Port, limit: float, angle: float | None, flow: float, omega: float, calc: Calculation
) -> float:
    if angle is None:
        outer = min(port.best_outer(flow, omega), limit)
    else:
        radii = np.linspace(port.inner, limit, 101)[1:].tolist()
        outer = min(radii, key=lambda radius: port._replace(outer=radius).npsh(flow, omega))
    formula = "minimum of eq. 3.5.1, within the wheel"
    return calc.step("R_0", "Outer radius of least NPSH", formula, outer, DIMENSION, SOURCE)


def _angle(
    port: Port,
    fixed: SideChannelOptions,
    given: float | None,
    flow: float,
    omega: float,
    calc: Calculation,
) -> float:
    name = "Inflow angle from the direction of rotation"
    if given:
        return calc.step(
            "alpha", name, phrase("no helix assumed"), given, ANGLE, fixed=fixed.inlet_angle_deg
        )
    if fixed.helix_pitch:
        angle = math.atan(fixed.helix_pitch / (2 * math.pi * port.mean_radius))
        return calc.step("alpha", name, phrase("from the given pitch"), math.degrees(angle), ANGLE)
    calc.step(
        "v_m0", "Velocity through that port", "360*Q_in/(pi*phi_in*(R_0^2 - R_in^2))",
        flow / port.area, units.VELOCITY,
    )  # fmt: skip
    return calc.step(
        "alpha", "Best inflow angle, from the direction of rotation",
        "atan((1 + 1/lambda)*v_m0/(omega*sqrt((R_in^2 + R_0^2)/2)))",
        port.best_angle_deg(flow, omega), ANGLE, f"{SOURCE}, eq. 3.5.3",
    )  # fmt: skip


def record_npsh(wheel: SideChannel, speed_rpm: float, flow: float, calc: Calculation) -> None:
    """The velocity triangle in the port at `flow`, which is the step Q_d."""
    port, omega = Port.of(wheel), angular_speed(speed_rpm)
    calc.section("Flow through the inlet port")
    through = calc.step(
        "v_m", "Velocity through the port", "360*Q_d/(pi*phi_in*(R_out^2 - R_in^2))",
        flow / port.area, units.VELOCITY,
    )  # fmt: skip
    calc.step(
        "u_1", "Blade speed at the port", "omega*sqrt((R_in^2 + R_out^2)/2)",
        omega * port.mean_radius, units.VELOCITY,
    )  # fmt: skip
    calc.step(
        "v_0", "Absolute velocity", "v_m/sin(alpha)",
        through / math.sin(math.radians(port.inlet_angle_deg)), units.VELOCITY,
    )  # fmt: skip
    calc.step(
        "h_c", "Critical NPSH", "(v_0^2 + lambda*(u_1^2 + v_0^2 - 2*u_1*v_0*cos(alpha)))/(2*g)",
        port.npsh(flow, omega), units.HEAD, f"{SOURCE}, eq. 3.5.1",
    )  # fmt: skip
