"""Every dimension of a stage from its diameter and channel, in Baibakov's proportions."""

import math
from typing import NamedTuple

from pumpwright.core import units
from pumpwright.core.calculation import OURS, Calculation, Range
from pumpwright.core.errors import InputError
from pumpwright.core.message import phrase
from pumpwright.core.numerics import G, angular_speed
from pumpwright.core.units import DIMENSION
from pumpwright.mechanics.shaft import least_shaft
from pumpwright.pumps.family import Pump, Request, required
from pumpwright.pumps.regenerative.baibakov import SOURCE
from pumpwright.pumps.regenerative.side_channel import performance
from pumpwright.pumps.regenerative.side_channel.geometry import (
    SideChannel,
    SideChannelOptions,
    check_fit,
    reference_speed,
)
from pumpwright.pumps.regenerative.side_channel.port import lay_out_port, open_width

_OVERLAP = Range("Blade root to channel, over the blade width,", 0.8, math.inf, SOURCE)
_SHAFT_STRESS = 30e6  # [Pa] ours: torsion alone, low enough to allow for bending and a keyway
_CHANNEL_SHARE = 0.17  # of the diameter, as in Goláň's design


def golan(equation: str) -> str:
    return f"Goláň 2008, eq. {equation}"


class Plan(NamedTuple):
    """What is settled before any dimension is."""

    request: Request[SideChannelOptions]
    speed_rpm: float
    stages: int
    head_factor: float = 1.0
    duty_flow: float | None = None  # None for a pump that is given, not sized

    @property
    def fixed(self) -> SideChannelOptions:
        return self.request.options

    @property
    def by_lazarkiewicz(self) -> bool:
        return self.request.method == "lazarkiewicz"

    @property
    def reference(self) -> str:
        return self.fixed.reference_radius or ("tip" if self.by_lazarkiewicz else "channel")

    @property
    def flow_coefficient(self) -> float:
        return self.fixed.flow_coefficient or (0.5 if self.by_lazarkiewicz else 0.6)

    @property
    def shut_off_ratio(self) -> float:
        return self.fixed.shut_off_ratio or performance.SHUT_OFF_RATIO

    @property
    def best_efficiency(self) -> float:
        return self.fixed.best_efficiency or performance.BEST_EFFICIENCY

    def record(self, calc: Calculation, how: str = "") -> None:
        calc.step("n", "Speed", phrase("standard motor speed"), self.speed_rpm, units.SPEED, OURS,
                  fixed=self.fixed.speed_rpm)  # fmt: skip
        calc.step("omega", "Angular speed", "pi*n/30", angular_speed(self.speed_rpm),
                  units.ANGULAR_SPEED)  # fmt: skip
        calc.step("i", "Stages", how, self.stages, source=OURS, fixed=self.fixed.stages)
        calc.step(
            "C", "Flow coefficient", phrase("at the best efficiency"), self.flow_coefficient,
            source=performance.LAZARKIEWICZ if self.by_lazarkiewicz else SOURCE,
            fixed=self.fixed.flow_coefficient,
        )  # fmt: skip


class Channel(NamedTuple):
    diameter: float
    depth: float
    area: float


def channel_of_area(
    fixed: SideChannelOptions, area: float, formula: str, calc: Calculation
) -> Channel:
    """The channel of `area` [m2], unless its size is fixed."""
    if fixed.channel_diameter:
        diameter = calc.given("d", "Channel diameter", fixed.channel_diameter, DIMENSION)
        return _channel_of_diameter(fixed, diameter, calc)
    area = calc.step(
        "F", "Channel section, all sides together", formula, area, units.SECTION, golan("3.12"),
        fixed=fixed.channel_area,
    )  # fmt: skip
    sides = fixed.sides
    if fixed.channel_depth:
        depth = calc.given("c", "Channel depth", fixed.channel_depth, DIMENSION)
        diameter = 4 * area / (sides * math.pi * depth)
        calc.step("d", "Channel diameter", f"{4 // sides}*F/(pi*c)", diameter, DIMENSION)
        return Channel(diameter, depth, area)
    diameter = calc.step(
        "d", "Channel diameter", f"sqrt({8 // sides}*F/pi)",
        math.sqrt(8 * area / (sides * math.pi)), DIMENSION, golan("3.13"),
    )  # fmt: skip
    depth = calc.step("c", "Channel depth", "d/2", diameter / 2, DIMENSION, golan("3.14"))
    return Channel(diameter, depth, area)


def _channel_of_diameter(fixed: SideChannelOptions, diameter: float, calc: Calculation) -> Channel:
    per_depth = fixed.sides * math.pi * diameter / 4
    formula, depth = "d/2", diameter / 2
    if fixed.channel_area:
        formula, depth = "from the given section", fixed.channel_area / per_depth
    depth = calc.step(
        "c", "Channel depth", formula, depth, DIMENSION, golan("3.14"), fixed=fixed.channel_depth
    )
    area = calc.step(
        "F", "Channel section, all sides together", f"pi*d*c/{4 // fixed.sides}",
        per_depth * depth, units.SECTION,
    )  # fmt: skip
    return Channel(diameter, depth, area)


class _Blades(NamedTuple):
    width: float
    root: float
    mean: float
    thickness: float
    number: int
    gap: float


def _fixed_root(fixed: SideChannelOptions, diameter: float) -> float | None:
    from_mean = fixed.mean_diameter and 2 * fixed.mean_diameter - diameter
    return fixed.root_diameter or from_mean


def _blades(
    fixed: SideChannelOptions, diameter: float, channel: Channel, calc: Calculation
) -> _Blades:
    calc.section("Blades")
    depth = channel.depth
    width = calc.step(
        "b", "Blade width", "c", depth, DIMENSION, golan("3.15"), fixed=fixed.blade_width
    )
    if (root := _fixed_root(fixed, diameter)) is None:
        overlap = calc.step(
            "Delta_r", "Blade root to channel", "b", width, DIMENSION, golan("3.16"),
            fixed=fixed.overlap,
        )  # fmt: skip
        root = calc.step(
            "D_r", "Blade root diameter", "D_2 - 2*(d + Delta_r)",
            diameter - 2 * (channel.diameter + overlap), DIMENSION, golan("3.17"),
        )  # fmt: skip
    else:
        calc.given("D_r", "Blade root diameter", root, DIMENSION)
    mean = calc.step(
        "D_s", "Mean blade diameter", "(D_2 + D_r)/2", (diameter + root) / 2, DIMENSION,
        golan("3.18"),
    )  # fmt: skip
    thickness = calc.step(
        "t", "Blade thickness", "min(max(0.0015, 0.06*c), 0.4*c)",
        min(max(1.5e-3, 0.06 * depth), 0.4 * depth), DIMENSION,
        "1.5 mm as in the 65-SVD; the limits are ours", fixed=fixed.blade_thickness,
    )  # fmt: skip
    wanted = calc.step(
        "l_0", "Wanted gap between blades", "0.9*c", 0.9 * depth, DIMENSION, golan("3.19"),
        fixed=fixed.blade_gap,
    )  # fmt: skip
    fitting = round(math.pi * mean / (wanted + thickness))
    formula = "round(pi*D_s/(l_0 + t))" if 4 <= fitting <= 1000 else "limited to 4 to 1000"
    number = calc.step(
        "z", "Blades", formula, min(max(fitting, 4), 1000), source=golan("3.21"),
        fixed=fixed.blade_count,
    )  # fmt: skip
    gap = calc.step(
        "l", "Gap between blades", "pi*D_s/z - t", math.pi * mean / number - thickness,
        DIMENSION, golan("3.22"),
    )  # fmt: skip
    return _Blades(width, root, mean, thickness, number, gap)


def _usual_clearance(diameter: float, width: float) -> float:
    """Axial [m]; ours. The radial one is twice that."""
    return min(max(1e-4, 1e-3 * diameter), width / 20)


def _shaft(plan: Plan, flow: float, head: float, calc: Calculation) -> float:
    """For the torque at shut-off, in whole millimetres."""
    rated = plan.request.liquid.density * G * flow * head * plan.stages
    power = (plan.shut_off_ratio - 1) * rated / plan.best_efficiency
    least = least_shaft(power, plan.speed_rpm, _SHAFT_STRESS)
    return calc.step(
        "d_sh", "Shaft diameter", phrase("for 30 MPa of torsion at shut-off"), math.ceil(1e3 * least) / 1e3,
        DIMENSION, OURS, fixed=plan.fixed.shaft_diameter,
    )  # fmt: skip


def lay_out(plan: Plan, diameter: float, channel: Channel, calc: Calculation) -> Pump[SideChannel]:
    """The pump with this wheel and channel, whose steps are recorded. It is not yet checked."""
    fixed, method = plan.fixed, plan.request.method
    wrap = calc.step(
        "phi", "Channel wrap", phrase("usual value"), performance.WRAP_DEG, units.ANGLE,
        performance.LAZARKIEWICZ, fixed=fixed.wrap_angle_deg,
    )  # fmt: skip
    blades = _blades(fixed, diameter, channel, calc)
    speed = reference_speed(diameter, channel.diameter, plan.reference, plan.speed_rpm)
    if speed <= 0:
        raise InputError("channel_diameter", "it is larger than the wheel", "Reduce it.")
    flow = plan.flow_coefficient * channel.area * speed
    own = performance.wheel_coefficient(method, flow, speed, plan.speed_rpm)
    empirical = method != "momentum"
    factor = fixed.head_factor or plan.head_factor
    if empirical and fixed.head_coefficient:
        factor = fixed.head_coefficient / own
    shaft = _shaft(plan, flow, factor * own * speed**2 / (2 * G), calc)
    clearance = _usual_clearance(diameter, blades.width)
    port_flow = calc.step(
        "Q_in", "Flow for which the port is laid out", "Q" if plan.duty_flow else phrase("the rated flow"),
        plan.duty_flow or flow, units.FLOW,
    )  # fmt: skip
    width = open_width(blades.width, blades.number, blades.thickness, blades.root)
    radii = blades.root / 2, diameter / 2 - channel.diameter / 4
    port = lay_out_port(
        fixed, radii, width, port_flow,
        angular_speed(plan.speed_rpm), calc, helical=plan.duty_flow is not None,
    )  # fmt: skip
    wheel = SideChannel(
        impeller_diameter=diameter,
        root_diameter=blades.root,
        blade_count=blades.number,
        blade_width=blades.width,
        channel_diameter=channel.diameter,
        channel_depth=channel.depth,
        port_inner_radius=port.inner,
        port_outer_radius=port.outer,
        channel_sides=fixed.sides,
        channel_area=channel.area,
        wrap_angle_deg=wrap,
        overlap=(diameter - blades.root) / 2 - channel.diameter,
        mean_diameter=blades.mean,
        blade_gap=blades.gap,
        blade_thickness=blades.thickness,
        shaft_diameter=shaft,
        axial_clearance=fixed.axial_clearance or clearance,
        radial_clearance=fixed.radial_clearance or 2 * clearance,
        port_angle_deg=port.arc_deg,
        inlet_angle_deg=port.inlet_angle_deg,
        helix_pitch=port.helix_pitch,
        reference_radius=plan.reference,
        head_coefficient=factor * own if empirical else None,
        flow_coefficient=plan.flow_coefficient,
        head_factor=factor,
        shut_off_ratio=plan.shut_off_ratio if empirical else None,
        best_efficiency=plan.best_efficiency if empirical else None,
        loss_factor=None if empirical else fixed.loss_factor or 1.0,
        cavitation_coefficient=port.cavitation,
    )
    return Pump(method, wheel, plan.stages, plan.speed_rpm)


def check(pump: Pump[SideChannel], calc: Calculation, *, channel_known: bool = True) -> None:
    wheel = pump.geometry
    check_fit(wheel)
    if channel_known:
        calc.check(_OVERLAP, wheel.overlap / wheel.blade_width, "Reduce root_diameter.")
    usual = _usual_clearance(wheel.impeller_diameter, wheel.blade_width)
    ratios = wheel.axial_clearance / usual, wheel.radial_clearance / (2 * usual)
    if pump.method != "momentum" and not all(0.8 < ratio < 1.25 for ratio in ratios):
        calc.warn(
            "clearance-not-modelled",
            "This method's curve holds for usual clearances ({:dimension} axial, twice that "
            "radial) and does not follow others. The method 'momentum' does.",
            usual,
        )


def build(request: Request[SideChannelOptions], calc: Calculation) -> Pump[SideChannel]:
    """The pump that the options describe; what they leave open has Baibakov's proportions."""
    fixed = request.options
    diameter = required(fixed.impeller_diameter, "impeller_diameter", "145 mm")
    plan = Plan(request, required(fixed.speed_rpm, "speed", "1450 rpm"), fixed.stages or 1)
    calc.section("Wheel and channel")
    plan.record(calc, "one, unless given")
    calc.given("D_2", "Impeller diameter", diameter, DIMENSION)
    known = bool(fixed.channel_diameter or fixed.channel_area)
    if known:
        channel = channel_of_area(fixed, 0.0, "", calc)
    else:
        channel = _channel_of_diameter(fixed, _assumed_channel(fixed, diameter, calc), calc)
    pump = lay_out(plan, diameter, channel, calc)
    check(pump, calc, channel_known=known)
    minor = ("root_diameter", "blade_count", "blade_width", "wrap_angle_deg", "port_outer_radius")
    lacking = [name for name in minor if getattr(fixed, name) is None]
    if not (fixed.inlet_angle_deg or fixed.helix_pitch):
        lacking.append("inlet_angle_deg (axial inflow)")
    if fixed.channel_sides is None:
        lacking.append("channel_sides (both walls)")
    if lacking:
        calc.assume("dimensions-assumed", "Not given, so taken as usual: {}.", ", ".join(lacking))
    return pump


def _assumed_channel(fixed: SideChannelOptions, diameter: float, calc: Calculation) -> float:
    formula, channel = f"{_CHANNEL_SHARE}*D_2", _CHANNEL_SHARE * diameter
    length = (diameter - (_fixed_root(fixed, diameter) or diameter)) / 2
    if fixed.channel_depth:
        formula, channel = "twice the given depth", 2 * fixed.channel_depth
    elif fixed.overlap and fixed.overlap < length:
        formula, channel = "blade length less the overlap", length - fixed.overlap
    elif length > 0:
        formula, channel = "two thirds of the blade length", 2 * length / 3
    calc.assume(
        "channel-assumed",
        "The channel is taken as {:dimension} across. The flow goes with the square of that: "
        "measure it, and give channel_diameter.",
        channel,
    )
    return calc.step("d", "Channel diameter", formula, channel, DIMENSION, OURS)
