"""The curve of an axial pump, from its blade sections.

The axial velocity is taken to be the same at every radius, which holds for a free vortex and less
well away from the design flow. Nothing is predicted below the stall limit.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pumpwright.core import units
from pumpwright.core.calculation import OURS, Calculation, Range
from pumpwright.core.errors import InputError
from pumpwright.core.message import phrase
from pumpwright.core.numerics import Array, G, angular_speed, floats
from pumpwright.hydraulics.curve import PumpCurve
from pumpwright.hydraulics.liquid import Liquid
from pumpwright.hydraulics.similarity import nq
from pumpwright.pumps.family import Pump
from pumpwright.pumps.rotodynamic import correlations as rotodynamic
from pumpwright.pumps.rotodynamic.axial import cascade
from pumpwright.pumps.rotodynamic.axial.geometry import SECTIONS, AxialGeometry

SPECIFIC_SPEED = Range("The specific speed nq", 130, 320, OURS)
DE_HALLER = Range("The rotor's least w2/w1", 0.70, math.inf, "de Haller")
DIFFUSION = Range("The rotor's greatest diffusion factor", 0, 0.45, "Lieblein")
STALLED_DIFFUSION, RECIRCULATION = 0.6, 0.75  # Lieblein; Gülich, over the shock-free flow
_VANE_DIFFUSION = Range("The guide vanes' greatest diffusion factor", 0, 0.6, "Lieblein")
_REYNOLDS = Range("The blades' Reynolds number", 2e5, math.inf, "cascade tests")
_HUB_RATIO = Range("The hub ratio", 0.3, 0.75, OURS)
_SETTING = Range("The blade setting", -8, 8, OURS, units.ANGLE)
_THICKNESS = Range("Blade thickness over chord at the hub", 0.04, 0.12, OURS)
_TIP_SPEED = Range("The tip speed", 0, 35, OURS, units.VELOCITY)

# All ours.
_TAIL_LOSS = 0.5  # with a tail cone, over the Borda-Carnot loss of a hub that ends bluntly
_TIP_LOSS = 2.0  # share of the Euler head, per clearance over span
_NPSH_RISE = 6.0  # times the squared departure from the shock-free flow
_STALL_MARGIN, _LEAST_PERMITTED_HEAD, _LAST_HEAD = 1.05, 0.5, 0.2  # heads over the best point's

_SIMPSON = floats([1, 4, 2, 4, 1])


class Stage(NamedTuple):
    """Velocities [m/s] and heads [m] of one stage: a row per flow, a column per section."""

    weight: Array  # each section's share of the flow
    blade_speed: Array
    axial: Array
    swirl: Array  # behind the rotor
    left_swirl: Array  # behind the guide vanes
    rotor_loss: Array
    vane_loss: Array
    tip_share: float
    hub_ratio: float

    @property
    def euler_head(self) -> Array:
        return self.mean(self.blade_speed * self.swirl) / G

    @property
    def tip_loss(self) -> Array:
        return self.tip_share * abs(self.euler_head)

    @property
    def diffuser_loss(self) -> Array:
        return _TAIL_LOSS * self.hub_ratio**4 * self.axial[:, 0] ** 2 / (2 * G)

    def mean(self, values: Array) -> Array:
        return floats(values @ self.weight)

    def head(self, stages: int) -> Array:
        """Of the whole pump."""
        lost = self.mean(self.rotor_loss + self.vane_loss) + self.tip_loss
        return stages * (self.euler_head - lost) - self.diffuser_loss

    def diffusion(self, solidity: Array) -> Array:
        """The rotor's diffusion factors."""
        speed = self.blade_speed
        return cascade.diffusion_factor(self.axial, speed, speed - self.swirl, solidity)


def speed_of(pump: Pump[AxialGeometry]) -> float:
    assert pump.speed_rpm is not None
    return pump.speed_rpm


def stage_at(pump: Pump[AxialGeometry], liquid: Liquid, flow: ArrayLike) -> Stage:
    g, viscosity = pump.geometry, liquid.kinematic_viscosity
    rotor, vanes, radius = g.rotor(), g.vanes(), g.radius()
    axial, speed = floats(flow).reshape(-1, 1) / g.area, angular_speed(speed_of(pump)) * radius
    relative = rotor.after(axial, speed)
    swirl = speed - relative
    left = vanes.after(axial, swirl)
    return Stage(
        _SIMPSON * radius / (_SIMPSON @ radius),
        speed,
        axial,
        swirl,
        left,
        rotor.loss(axial, speed, relative, viscosity),
        vanes.loss(axial, swirl, left, viscosity) + left**2 / (2 * G),
        _TIP_LOSS * g.radial_clearance / g.span,
        g.hub_diameter / g.impeller_diameter,
    )


def shock_free_flow(pump: Pump[AxialGeometry]) -> float:
    """The flow [m3/s] that meets the mid-span section without incidence."""
    g = pump.geometry
    speed = angular_speed(speed_of(pump)) * (g.hub_diameter + g.span) / 2
    return g.area * speed * math.tan(math.radians(min(g.inlet_angle_deg + g.blade_setting_deg, 85)))


def npsh_at(flow: Array, shock_free: float, area: float, tip_speed: float) -> Array:
    """Least where the flow meets the blades head-on, and rising on both sides."""
    least = rotodynamic.npsh_required(shock_free / area, tip_speed)
    return least * (1 + _NPSH_RISE * (flow / shock_free - 1) ** 2)


def curve_of(pump: Pump[AxialGeometry], liquid: Liquid) -> PumpCurve:
    g, speed, shock_free = pump.geometry, speed_of(pump), shock_free_flow(pump)
    stall, greatest, last = _limits(pump, liquid, shock_free)
    flow = np.linspace(stall, last, 31)
    stage = stage_at(pump, liquid, flow)
    blade_power = liquid.density * G * flow * stage.euler_head * pump.stages
    # Bearings and seal take the same power at any flow.
    at_design = float(np.interp(shock_free, flow, blade_power))
    friction = rotodynamic.mechanical_loss_share(shock_free, speed) * at_design
    return PumpCurve(
        flow=flow,
        head=stage.head(pump.stages),
        shaft_power=blade_power + friction,
        npsh_required=npsh_at(flow, shock_free, g.area, float(stage.blade_speed[-1])),
        speed_rpm=speed,
        liquid=liquid,
        stages=pump.stages,
        impeller_diameter=g.impeller_diameter,
        blade_angle_deg=g.blade_setting_deg,
        min_flow=min(_STALL_MARGIN * stall, (stall + greatest) / 2),
        max_flow=greatest,
    )


def _limits(pump: Pump[AxialGeometry], liquid: Liquid, shock_free: float) -> tuple[float, ...]:
    """The stall limit, the greatest permitted flow and the end of the curve."""
    flow = shock_free * np.geomspace(RECIRCULATION, 4, 121)
    stage = stage_at(pump, liquid, flow)
    head, loading = stage.head(pump.stages), stage.diffusion(pump.geometry.rotor().solidity)
    # Only the falling branch is a pump's curve; heads run on through zero into braking.
    first = int(np.argmax(head))
    stall = max(flow[first], _falls_to(STALLED_DIFFUSION, flow, loading.max(axis=1)))
    working = (flow >= stall) & (head > 0)
    if working.sum() < 3:
        raise InputError(
            "axial",
            phrase(
                "in {} these blades give no head at any flow at which they do not stall", liquid
            ),
            "Check the angles, enlarge the hub or the chords, or choose another family.",
        )
    best = head[working][np.argmax(head[working] / stage.euler_head[working])]
    shares = (_LEAST_PERMITTED_HEAD, _LAST_HEAD)
    return stall, *(_falls_to(share * best, flow[first:], head[first:]) for share in shares)


def _falls_to(level: float, flow: Array, values: Array) -> float:
    return float(np.interp(-level, -np.minimum.accumulate(values), flow))


def record(pump: Pump[AxialGeometry], curve: PumpCurve, calc: Calculation) -> None:
    """The steps and range checks, at the flow that the blades suit."""
    g, liquid, head = pump.geometry, curve.liquid, units.HEAD
    flow, stall = shock_free_flow(pump), float(curve.flow[0])
    stage, rotor = stage_at(pump, liquid, flow), g.rotor()
    calc.section("Head at the shock-free flow")
    calc.step("A", "Annulus area", "pi/4*(d^2 - d_h^2)", g.area, units.AREA)
    calc.step("Q_0", "Shock-free flow", "A*u_m*tan(min(beta_1 + gamma, 85))", flow, units.FLOW)
    calc.step("c_m", "Axial velocity", "Q_0/A", flow / g.area, units.VELOCITY)
    sections = f"mean of {SECTIONS.size} sections"
    tip, tail = f"{2 * _TIP_LOSS:g}*s/(d - d_h)*abs(H_th)", f"{_TAIL_LOSS}*(d_h/d)^4*c_m^2/(2*g)"
    for symbol, name, formula, value, source in (
        ("H_th", "Euler head of a stage", sections, stage.euler_head, "Euler; Carter's rule"),
        ("h_r", "Loss in the rotor", sections, stage.mean(stage.rotor_loss), "Lieblein; Howell"),
        ("h_v", "Loss in the guide vanes", sections, stage.mean(stage.vane_loss), "the same"),
        ("h_s", "Loss at the tips", tip, stage.tip_loss, OURS),
        ("h_d", "Loss behind the hub", tail, stage.diffuser_loss, OURS),
        ("H_0", "Head", "i*(H_th - h_r - h_v - h_s) - h_d", stage.head(pump.stages), ""),
    ):
        calc.step(symbol, name, formula, float(value[0]), head, source)
    calc.step(
        "Q_s", "Stall limit",
        phrase("where a diffusion factor reaches {}; at least {} of Q_0", STALLED_DIFFUSION, RECIRCULATION),
        stall, units.FLOW, "Lieblein; Gülich",
    )  # fmt: skip
    _check_loading(pump, liquid, calc)
    if (best := curve.best_efficiency_point) and best.head:
        calc.check(SPECIFIC_SPEED, nq(best.flow, best.head, speed_of(pump), pump.stages))
    reynolds = np.hypot(stage.axial, stage.blade_speed) * rotor.chord / liquid.kinematic_viscosity
    calc.check(_REYNOLDS, float(reynolds.min()), "The flow may separate earlier than shown.")
    calc.check(_HUB_RATIO, g.hub_ratio)
    calc.check(_SETTING, g.blade_setting_deg, "The sections no longer share the work evenly.")
    calc.check(_THICKNESS, g.blade_thickness / g.hub_chord, "The curve does not follow it.")
    calc.check(_TIP_SPEED, float(stage.blade_speed[-1]), "Expect cavitation in the tip gap.")
    _notice_limits(stall, calc)


def _check_loading(pump: Pump[AxialGeometry], liquid: Liquid, calc: Calculation) -> None:
    g, stage = pump.geometry, stage_at(pump, liquid, shock_free_flow(pump))
    speed, cure = stage.blade_speed, "Enlarge the hub or the impeller, or raise the speed."
    calc.check(
        DE_HALLER, float(cascade.de_haller(stage.axial, speed, speed - stage.swirl).min()), cure
    )
    calc.check(DIFFUSION, float(stage.diffusion(g.rotor().solidity).max()), cure)
    vanes = cascade.diffusion_factor(stage.axial, stage.swirl, stage.left_swirl, g.vanes().solidity)
    calc.check(_VANE_DIFFUSION, float(vanes.max()), "Lengthen the vanes.")


def _notice_limits(stall: float, calc: Calculation) -> None:
    calc.doubt(
        "stall-not-predicted",
        "Below {:flow} the blades stall and nothing is predicted. Towards shut-off, head and "
        "power may reach two to three times their best-point values: do not run there, and start "
        "with the valve open.",
        stall,
    )
    calc.assume(
        "losses-assumed",
        "The losses are those of compressor cascades, with our own allowances for walls, "
        "incidence and tip gap, and none for a bend. The NPSH is that of a radial inlet.",
    )
