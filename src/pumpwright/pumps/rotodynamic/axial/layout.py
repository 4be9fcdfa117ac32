"""Blades and guide vanes for a free vortex: the same work at every radius."""

import math
from typing import NamedTuple

from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import Conflict, Infeasible, OutOfRange
from pumpwright.core.maths import clipped, tan
from pumpwright.core.message import Words, phrase
from pumpwright.core.units import ANGLE, DIMENSION, VELOCITY
from pumpwright.pumps.dimensions import Dimensions
from pumpwright.pumps.rotodynamic.axial import formulas
from pumpwright.pumps.rotodynamic.axial.geometry import AxialOptions, Geometry, check_fit
from pumpwright.pumps.rotodynamic.blades import annulus, blade_speed, cot, flow_angle
from pumpwright.pumps.rotodynamic.shaft import choose_shaft

Dims = Dimensions[AxialOptions]

CARTER = "Carter 1950"
# All ours. The diffusion factor aimed at lies a little below the usual limit of 0.45.
USUAL_HUB_SOLIDITY, TIP_SOLIDITY, _VANE_SOLIDITY, _DIFFUSION = 1.1, 0.7, 1.5, 0.42
_THICKNESS, _CLEARANCE = 0.08, 0.001  # over the hub's chord; over the impeller diameter
_LEAST_CLEARANCE = 0.2e-3
_SOLIDITY = (0.3, 3.0)  # Carter's rule has a pole not far below
_VANE_COUNTS = (7, 9, 11, 13, 17, 19, 23)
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
        return annulus(self.diameter, self.hub)

    def blade_speed(self, diameter: float) -> float:
        return blade_speed(diameter, self.speed_rpm)

    def pitch(self, diameter: float) -> float:
        return math.pi * diameter / self.blades


class Blade(NamedTuple):
    """The mid-span section, unturned."""

    inlet_deg: float
    outlet_deg: float
    solidity: float


def choose_hub(diameter: float, ratio: float, why: Words, dims: Dims) -> float:
    if dims.options.hub_diameter is None:
        ratio = dims.choose("hub_ratio", "r_h", why, ratio)
    hub = dims.choose("hub_diameter", "d_h", "r_h*d", ratio * diameter, "")
    if not 0.2 - 1e-9 <= hub / diameter <= 0.9 + 1e-9:
        raise Conflict(
            "hub_diameter",
            phrase("{:dimension} does not suit an impeller of {:dimension}", hub, diameter),
            "Make it 0.3 to 0.75 of the impeller diameter.",
        )
    return hub


def choose_setting(dims: Dims) -> float:
    return dims.choose("blade_setting_deg", "gamma", phrase("as drawn"), 0.0, "")


def hub_solidity(axial: float, speed: float, swirl: float) -> float:
    """That which gives the diffusion factor aimed at, between 0.8 and 1.5."""
    room = _DIFFUSION - 1 + formulas.de_haller(axial, speed, speed - swirl)
    return clipped(swirl / (2 * math.hypot(axial, speed) * max(room, 1e-6)), 0.8, 1.5)


def choose_chords(frame: Frame, at_hub: float, dims: Dims) -> float:
    """For the solidity `at_hub`. Returns the solidity that they give at mid-span."""
    hub = _chord("hub_chord", "l_h", at_hub, "d_h/z", frame.pitch(frame.hub), dims)
    tip = _chord("tip_chord", "l_t", TIP_SOLIDITY, "d/z", frame.pitch(frame.diameter), dims)
    dims.calc.step("d_m", "Diameter at mid-span", "(d + d_h)/2", frame.mean, DIMENSION)
    middle = (hub + tip) / 2 / frame.pitch(frame.mean)
    return dims.calc.step("sigma", "Solidity there", "z*(l_h + l_t)/(2*pi*d_m)", middle)


def _chord(name: str, symbol: str, solidity: float, over: str, pitch: float, dims: Dims) -> float:
    """The `pitch` is pi times `over`."""
    chord = dims.choose(name, symbol, f"{solidity:.4g}*pi*{over}", solidity * pitch)
    low, high = _SOLIDITY
    if not low <= chord / pitch <= high:
        raise OutOfRange(
            name,
            phrase("{:dimension} at a pitch of {:dimension} is beyond this method", chord, pitch),
            f"Make it {low} to {high:g} times the pitch, or change the number of blades or vanes.",
        )
    return chord


def complete(
    frame: Frame, blade: Blade, density: float, dims: Dims, duty_setting: float = 0.0
) -> Geometry:
    """Hub and tip, for the flow that the unturned mid-span section meets head-on.

    Guide vanes and shaft suit the flow that it meets when turned by `duty_setting` [deg].
    """
    if blade.inlet_deg < 3:
        raise Infeasible(
            "inlet_angle_deg",
            phrase("it comes to {:angle}, so the blades are all but shut", blade.inlet_deg),
            "Give a smaller impeller, a lower speed or a smaller blade setting.",
        )
    if blade.outlet_deg <= blade.inlet_deg:
        raise Conflict(
            "outlet_angle_deg",
            "it is not larger than the inlet angle, so the blades do no work on the flow they suit",
            "Angles count from the tangent: give a larger outlet or a smaller inlet angle.",
        )
    calc, speed = dims.calc, frame.blade_speed(frame.mean)
    calc.section("Twist and guide vanes")
    calc.step("u_m", "Blade speed at mid-span", "pi*d_m*n/60", speed, VELOCITY)
    axial, swirl = _head_on(speed, blade, 0.0, calc)
    for place in ("hub", "tip"):
        _twist(frame, place, axial, swirl, dims)
    if duty_setting:
        axial, swirl = _head_on(speed, blade, duty_setting, calc)
    _vanes(frame, axial, swirl, dims)
    dims.choose("blade_thickness", "e", f"{_THICKNESS}*l_h", _THICKNESS * dims.values["hub_chord"])
    gap = max(_CLEARANCE * frame.diameter, _LEAST_CLEARANCE)
    dims.choose("radial_clearance", "s", f"max({_CLEARANCE}*d, {_LEAST_CLEARANCE})", gap)
    power = density * frame.area * axial * speed * swirl * frame.stages
    choose_shaft(_SHUT_OFF_POWER * power, "at twice the design power", frame.speed_rpm, dims)
    dims.values["hub_ratio"] = frame.hub / frame.diameter
    geometry = Geometry(**dims.values)
    check_fit(geometry)
    return geometry


def _head_on(speed: float, blade: Blade, setting: float, calc: Calculation) -> tuple[float, float]:
    """Axial velocity and swirl [m/s] where the mid-span section has no incidence at `setting`."""
    inlet, outlet = blade.inlet_deg + setting, blade.outlet_deg + setting
    where, angle = (" at the setting", "beta_1 + gamma") if setting else ("", "beta_1")
    name = f"Axial velocity without incidence{where}"
    axial = calc.step("c_0", name, f"u_m*tan({angle})", speed * tan(inlet), VELOCITY)
    leaving = calc.step(
        "beta_f", "Angle at which that flow leaves", phrase("outlet angle less the deviation"),
        formulas.leaving_angle(inlet, outlet, blade.solidity), ANGLE, CARTER,
    )  # fmt: skip
    swirl = speed - axial * cot(leaving)
    return axial, calc.step("c_u0", "Its swirl", "u_m - c_0/tan(beta_f)", swirl, VELOCITY)


def _twist(frame: Frame, place: str, axial: float, mean_swirl: float, dims: Dims) -> None:
    """Inlet and outlet angle at the "hub" or the "tip"."""
    diameter, symbol = (frame.hub, "d_h") if place == "hub" else (frame.diameter, "d")
    speed, swirl = frame.blade_speed(diameter), mean_swirl * frame.mean / diameter
    formula, inlet = f"atan(c_0*d_m/(u_m*{symbol}))", flow_angle(axial, speed)
    inlet = dims.choose(f"{place}_inlet_angle_deg", f"beta_1{place[0]}", formula, inlet, "")
    solidity = dims.values[f"{place}_chord"] / frame.pitch(diameter)
    outlet = formulas.outlet_angle(inlet, flow_angle(axial, speed - swirl), solidity)
    why = phrase("free vortex, plus the deviation")
    outlet = dims.choose(f"{place}_outlet_angle_deg", f"beta_2{place[0]}", why, outlet, CARTER)
    if outlet > min(inlet + 80, 110) and place == "hub" and not dims.options.hub_outlet_angle_deg:
        raise Infeasible(
            "hub_diameter",
            "the hub section is too slow to do its share of the work",
            "Enlarge the hub or the impeller, or raise the speed.",
        )


def _vanes(frame: Frame, axial: float, swirl: float, dims: Dims) -> None:
    """Number, chord and angles of vanes that take out the `swirl`."""
    # A common factor would let several blades pass vanes at once.
    usual = next(z for z in _VANE_COUNTS if z > frame.blades and math.gcd(z, frame.blades) == 1)
    count = dims.choose("vane_count", "z_v", phrase("no factor in common with the blades"), usual)
    pitch = math.pi * frame.mean / count
    chord = _chord("vane_chord", "l_v", _VANE_SOLIDITY, "d_m/z_v", pitch, dims)
    inlet = flow_angle(axial, swirl)
    inlet = dims.choose("vane_inlet_angle_deg", "alpha_3", "atan(c_0/c_u0)", inlet, "")
    outlet = formulas.outlet_angle(inlet, 90.0, chord / pitch)
    why = phrase("axial flow, plus the deviation")
    dims.choose("vane_outlet_angle_deg", "alpha_4", why, outlet, CARTER)
