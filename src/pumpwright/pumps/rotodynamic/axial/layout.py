"""Blades and guide vanes for a free vortex: the same work at every radius."""

import math
from typing import NamedTuple

from pumpwright.core.calculation import OURS, Calculation
from pumpwright.core.errors import InputError
from pumpwright.core.message import phrase
from pumpwright.core.numerics import angular_speed
from pumpwright.core.units import ANGLE, DIMENSION, VELOCITY
from pumpwright.mechanics.shaft import least_shaft
from pumpwright.pumps.rotodynamic import correlations as rotodynamic
from pumpwright.pumps.rotodynamic.axial import cascade
from pumpwright.pumps.rotodynamic.axial.geometry import (
    AxialGeometry,
    AxialOptions,
    check_fit,
    checked_solidity,
)

CARTER = "Carter's rule"
# All ours. The diffusion factor aimed at lies a little below the usual limit of 0.45.
USUAL_HUB_SOLIDITY, TIP_SOLIDITY, _VANE_SOLIDITY, _DIFFUSION = 1.1, 0.7, 1.5, 0.42
_THICKNESS, _CLEARANCE = 0.08, 0.001  # over the hub's chord; over the impeller diameter
_LEAST_CLEARANCE = 0.2e-3
_SHUT_OFF_POWER = 2.0  # over the design power: the shaft must survive a shut valve


class Frame(NamedTuple):
    """What is settled before the blades are shaped; lengths in m."""

    speed_rpm: float
    stages: int
    diameter: float
    hub: float
    blades: int

    @property
    def mean(self) -> float:
        return (self.diameter + self.hub) / 2

    @property
    def area(self) -> float:
        return math.pi / 4 * (self.diameter**2 - self.hub**2)

    def blade_speed(self, diameter: float) -> float:
        return angular_speed(self.speed_rpm) * diameter / 2

    def pitch(self, diameter: float) -> float:
        return math.pi * diameter / self.blades


class Blade(NamedTuple):
    """The mid-span section, unturned, and the chords [m] between which the others lie."""

    inlet_deg: float
    outlet_deg: float
    hub_chord: float
    tip_chord: float


def hub_diameter(
    diameter: float, ratio: float, why: str, options: AxialOptions, calc: Calculation
) -> float:
    if options.hub_diameter is None:
        ratio = calc.step("r_h", "Hub ratio", why, ratio, source=OURS, fixed=options.hub_ratio)
    hub = calc.step(
        "d_h", "Hub diameter", "r_h*d", ratio * diameter, DIMENSION, fixed=options.hub_diameter
    )
    if not 0.2 - 1e-9 <= hub / diameter <= 0.9 + 1e-9:
        raise InputError(
            "hub_diameter",
            phrase("{:dimension} does not suit an impeller of {:dimension}", hub, diameter),
            "Make it 0.3 to 0.75 of the impeller diameter.",
        )
    return hub


def blade_setting(options: AxialOptions, calc: Calculation) -> float:
    return calc.step(
        "gamma", "Blade setting", phrase("as drawn"), 0.0, ANGLE, fixed=options.blade_setting_deg
    )


def hub_solidity(axial: float, blade_speed: float, swirl: float) -> float:
    """That which gives the diffusion factor aimed at, between 0.8 and 1.5."""
    room = _DIFFUSION - 1 + cascade.de_haller(axial, blade_speed, blade_speed - swirl)
    needed = swirl / (2 * math.hypot(axial, blade_speed) * max(room, 1e-6))
    return min(max(needed, 0.8), 1.5)


def chords(
    frame: Frame, solidity: float, options: AxialOptions, calc: Calculation
) -> tuple[float, float, float]:
    """The chords [m] at hub and tip, and the solidity at mid-span; `solidity` is the hub's."""
    hub = calc.step(
        "l_h", "Chord at the hub", f"{solidity:.4g}*pi*d_h/z", solidity * frame.pitch(frame.hub),
        DIMENSION, OURS, fixed=options.hub_chord,
    )  # fmt: skip
    tip = calc.step(
        "l_t", "Chord at the tip", f"{TIP_SOLIDITY}*pi*d/z",
        TIP_SOLIDITY * frame.pitch(frame.diameter), DIMENSION, OURS, fixed=options.tip_chord,
    )  # fmt: skip
    checked_solidity("hub_chord", hub, frame.pitch(frame.hub))
    checked_solidity("tip_chord", tip, frame.pitch(frame.diameter))
    calc.step("d_m", "Diameter at mid-span", "(d + d_h)/2", frame.mean, DIMENSION)
    middle = (hub + tip) / 2 / frame.pitch(frame.mean)
    return hub, tip, calc.step("sigma", "Solidity there", "z*(l_h + l_t)/(2*pi*d_m)", middle)


def complete(
    frame: Frame,
    blade: Blade,
    options: AxialOptions,
    density: float,
    calc: Calculation,
    duty_setting: float = 0.0,
) -> AxialGeometry:
    """Hub and tip, for the flow that the unturned mid-span section meets head-on.

    Guide vanes and shaft suit the flow that it meets when turned by `duty_setting` [deg].
    """
    if blade.inlet_deg < 3:
        raise InputError(
            "inlet_angle_deg",
            phrase("it comes to {:angle}, so the blades are all but shut", blade.inlet_deg),
            "Give a smaller impeller, a lower speed or a smaller blade setting.",
        )
    if blade.outlet_deg <= blade.inlet_deg:
        raise InputError(
            "outlet_angle_deg",
            "it is not larger than the inlet angle, so the blades do no work on the flow they suit",
            "Angles count from the tangent: give a larger outlet or a smaller inlet angle.",
        )
    calc.section("Twist and guide vanes")
    speed = calc.step(
        "u_m", "Blade speed at mid-span", "pi*d_m*n/60", frame.blade_speed(frame.mean), VELOCITY
    )
    axial, swirl = _head_on(frame, blade, 0.0, calc)
    hub = _section(frame, "hub", blade.hub_chord, axial, swirl, options, calc)
    tip = _section(frame, "tip", blade.tip_chord, axial, swirl, options, calc)
    if duty_setting:
        axial, swirl = _head_on(frame, blade, duty_setting, calc)
    vane_count, vane_inlet, vane_outlet, vane_chord = _vanes(frame, axial, swirl, options, calc)
    power = density * frame.area * axial * speed * swirl * frame.stages
    thickness, clearance, shaft = _minor(frame, blade.hub_chord, power, options, calc)
    geometry = AxialGeometry(
        impeller_diameter=frame.diameter,
        hub_diameter=frame.hub,
        hub_ratio=frame.hub / frame.diameter,
        blade_count=frame.blades,
        inlet_angle_deg=blade.inlet_deg,
        outlet_angle_deg=blade.outlet_deg,
        blade_setting_deg=options.blade_setting_deg or 0.0,
        vane_count=vane_count,
        hub_inlet_angle_deg=hub[0],
        hub_outlet_angle_deg=hub[1],
        tip_inlet_angle_deg=tip[0],
        tip_outlet_angle_deg=tip[1],
        hub_chord=blade.hub_chord,
        tip_chord=blade.tip_chord,
        blade_thickness=thickness,
        radial_clearance=clearance,
        vane_inlet_angle_deg=vane_inlet,
        vane_outlet_angle_deg=vane_outlet,
        vane_chord=vane_chord,
        shaft_diameter=shaft,
    )
    check_fit(geometry)
    return geometry


def _head_on(frame: Frame, blade: Blade, setting: float, calc: Calculation) -> tuple[float, float]:
    """Axial velocity and swirl [m/s] where the mid-span section has no incidence at `setting`."""
    inlet, outlet = blade.inlet_deg + setting, blade.outlet_deg + setting
    speed = frame.blade_speed(frame.mean)
    solidity = (blade.hub_chord + blade.tip_chord) / 2 / frame.pitch(frame.mean)
    where, angle = (" at the setting", "beta_1 + gamma") if setting else ("", "beta_1")
    axial = calc.step(
        "c_0", f"Axial velocity without incidence{where}", f"u_m*tan({angle})",
        speed * math.tan(math.radians(inlet)), VELOCITY,
    )  # fmt: skip
    leaving = calc.step(
        "beta_f", "Angle at which that flow leaves", phrase("outlet angle less the deviation"),
        cascade.leaving_angle(inlet, outlet, solidity), ANGLE, CARTER,
    )  # fmt: skip
    swirl = calc.step(
        "c_u0", "Its swirl", "u_m - c_0/tan(beta_f)", speed - axial * float(cascade.cot(leaving)),
        VELOCITY,
    )  # fmt: skip
    return axial, swirl


def _section(
    frame: Frame,
    place: str,
    chord: float,
    axial: float,
    mean_swirl: float,
    options: AxialOptions,
    calc: Calculation,
) -> tuple[float, float]:
    """Inlet and outlet angle at the "hub" or the "tip"."""
    diameter, symbol = (frame.hub, "d_h") if place == "hub" else (frame.diameter, "d")
    speed, swirl = frame.blade_speed(diameter), mean_swirl * frame.mean / diameter
    inlet = calc.step(
        f"beta_1{place[0]}", f"Inlet angle at the {place}", f"atan(c_0*d_m/(u_m*{symbol}))",
        float(cascade.flow_angle(axial, speed)), ANGLE,
        fixed=getattr(options, f"{place}_inlet_angle_deg"),
    )  # fmt: skip
    leaving = float(cascade.flow_angle(axial, speed - swirl))
    outlet = calc.step(
        f"beta_2{place[0]}", f"Outlet angle at the {place}", phrase("free vortex, plus the deviation"),
        cascade.outlet_angle(inlet, leaving, chord / frame.pitch(diameter)), ANGLE, CARTER,
        fixed=getattr(options, f"{place}_outlet_angle_deg"),
    )  # fmt: skip
    if outlet > min(inlet + 80, 110) and place == "hub" and not options.hub_outlet_angle_deg:
        raise InputError(
            "hub_diameter",
            "the hub section is too slow to do its share of the work",
            "Enlarge the hub or the impeller, or raise the speed.",
        )
    return inlet, outlet


def _vanes(
    frame: Frame, axial: float, swirl: float, options: AxialOptions, calc: Calculation
) -> tuple[int, float, float, float]:
    """Number, inlet and outlet angle, and chord of vanes that take out the `swirl`."""
    # A common factor would let several blades pass vanes at once.
    usual = next(
        z for z in (7, 9, 11, 13, 17, 19, 23) if z > frame.blades and math.gcd(z, frame.blades) == 1
    )
    count = calc.step(
        "z_v", "Guide vanes", phrase("no factor in common with the blades"), usual, source=OURS,
        fixed=options.vane_count,
    )  # fmt: skip
    pitch = math.pi * frame.mean / count
    chord = calc.step(
        "l_v", "Vane chord", f"{_VANE_SOLIDITY}*pi*d_m/z_v", _VANE_SOLIDITY * pitch, DIMENSION,
        OURS, fixed=options.vane_chord,
    )  # fmt: skip
    inlet = calc.step(
        "alpha_3", "Vane inlet angle at mid-span", "atan(c_0/c_u0)",
        float(cascade.flow_angle(axial, swirl)), ANGLE, fixed=options.vane_inlet_angle_deg,
    )  # fmt: skip
    outlet = calc.step(
        "alpha_4", "Vane outlet angle", phrase("axial flow, plus the deviation"),
        cascade.outlet_angle(inlet, 90.0, checked_solidity("vane_chord", chord, pitch)), ANGLE,
        CARTER, fixed=options.vane_outlet_angle_deg,
    )  # fmt: skip
    return count, inlet, outlet, chord


def _minor(
    frame: Frame, hub_chord: float, power: float, options: AxialOptions, calc: Calculation
) -> tuple[float, float, float]:
    """Blade thickness, tip clearance and shaft diameter."""
    thickness = calc.step(
        "e", "Blade thickness at the hub", f"{_THICKNESS}*l_h", _THICKNESS * hub_chord, DIMENSION,
        OURS, fixed=options.blade_thickness,
    )  # fmt: skip
    clearance = calc.step(
        "s", "Tip clearance", f"max({_CLEARANCE}*d, {_LEAST_CLEARANCE})",
        max(_CLEARANCE * frame.diameter, _LEAST_CLEARANCE), DIMENSION, OURS,
        fixed=options.radial_clearance,
    )  # fmt: skip
    shaft = calc.step(
        "d_sh", "Shaft diameter", phrase("in torsion at 20 MPa, at twice the design power"),
        least_shaft(_SHUT_OFF_POWER * power, frame.speed_rpm, rotodynamic.SHAFT_STRESS), DIMENSION,
        rotodynamic.GUELICH, fixed=options.shaft_diameter,
    )  # fmt: skip
    return thickness, clearance, shaft
