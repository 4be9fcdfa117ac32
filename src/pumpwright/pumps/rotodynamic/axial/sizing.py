"""Speed, stages, diameters and the mid-span section for a duty; or a pump from its dimensions."""

import math
from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

from pumpwright.core import units
from pumpwright.core.calculation import OURS, Calculation
from pumpwright.core.errors import Infeasible, InputError
from pumpwright.core.maths import clipped, tan
from pumpwright.core.message import keyword, phrase
from pumpwright.core.numerics import G, angular_speed, find_root
from pumpwright.core.units import VELOCITY
from pumpwright.hydraulics.similarity import nq
from pumpwright.hydraulics.suction import npsh_verdict
from pumpwright.pumps.dimensions import Dimensions, note_assumed, required
from pumpwright.pumps.family import Pump, Request
from pumpwright.pumps.rotodynamic.axial import formulas, layout
from pumpwright.pumps.rotodynamic.axial.geometry import AxialOptions, Geometry
from pumpwright.pumps.rotodynamic.axial.layout import Blade, Dims, Frame
from pumpwright.pumps.rotodynamic.axial.performance import stage_at
from pumpwright.pumps.rotodynamic.blades import flow_angle
from pumpwright.pumps.rotodynamic.correlations import npsh_required
from pumpwright.pumps.speed import Speeds

# All ours.
_FLOW_COEFFICIENT = 0.25  # axial velocity over tip speed: a flow angle of 14 degrees at the tip
_DE_HALLER = 0.72
_HUB_RATIOS = (0.4, 0.72)  # the least leaves room for the blades' pivots
_AIMED_NQ, _POSSIBLE_NQ = (150.0, 320.0), (80.0, 600.0)
_GEARED_NQ, _SLOWEST = 250.0, 30.0  # [rpm]
_MOST_STAGES = 2  # unless more are asked for
_OPEN_SUMP = 10.0  # [m] NPSH available, if none is given
_FIRST_EFFICIENCY, _LEAST_EFFICIENCY = 0.85, 0.3
_USUAL_HUB_RATIO, _USUAL_BLADES = 0.55, 4
_CURE = "Free a fixed dimension, change the speed, or choose another family."


class Target(NamedTuple):
    request: Request[AxialOptions]
    speed_rpm: float
    stages: int

    @property
    def nq(self) -> float:
        return nq(self.request.duty.flow, self.request.duty.head, self.speed_rpm, self.stages)

    @property
    def misfit(self) -> float:
        """The factor by which the specific speed lies outside that aimed at."""
        return max(_AIMED_NQ[0] / self.nq, self.nq / _AIMED_NQ[1], 1.0)


def size(request: Request[AxialOptions], calc: Calculation) -> Pump[Geometry]:
    calc.section("Speed and diameters")
    target, why = _speed_and_stages(request, calc), phrase("fewest that suit the speed")
    calc.step("i", "Stages", why, target.stages, source=OURS, fixed=request.options.stages)
    calc.step("n_q", "Specific speed", "n*sqrt(Q)/(H/i)^0.75", target.nq)
    try:
        return _for_head(target, calc)
    except InputError as error:
        if getattr(request.options, error.where, "not an option") is not None:
            raise
        fault = target.speed_rpm, keyword(error.where), error.reason
        why = phrase("no blades suit this duty at {:speed} ({}: {})", *fault)
        raise Infeasible("axial", why, _CURE) from None


def build(request: Request[AxialOptions], calc: Calculation) -> Pump[Geometry]:
    options, dims, usual = request.options, Dimensions(request.options, calc), phrase("as usual")
    speed = required(options, "speed_rpm", 725.0)
    diameter = required(options, "impeller_diameter", 0.6)
    inlet = required(options, "inlet_angle_deg", 17.0)
    outlet = required(options, "outlet_angle_deg", 24.0)
    calc.section("Main dimensions")
    calc.given("n", "Speed", speed, units.SPEED)
    stages = calc.step("i", "Stages", usual, 1, fixed=options.stages)
    dims.choose("impeller_diameter", "d", "", diameter)
    hub = layout.choose_hub(diameter, _USUAL_HUB_RATIO, usual, dims)
    blades = dims.choose("blade_count", "z", usual, _USUAL_BLADES, "")
    frame = Frame(speed, stages, diameter, hub, blades)
    solidity = layout.choose_chords(frame, layout.USUAL_HUB_SOLIDITY, dims)
    layout.choose_setting(dims)
    dims.choose("inlet_angle_deg", "beta_1", "", inlet)
    dims.choose("outlet_angle_deg", "beta_2", "", outlet)
    geometry = layout.complete(frame, Blade(inlet, outlet, solidity), request.liquid.density, dims)
    known = {"hub_ratio", "blade_setting_deg", "shaft_diameter"}
    known |= {"hub_diameter"} if options.hub_ratio else set()
    names = [name for name in vars(geometry) if name not in known]
    note_assumed(options, geometry, calc, names, "The twist is that of a free vortex.")
    return Pump(request.method, geometry, stages, speed)


def _for_head(target: Target, calc: Calculation) -> Pump[Geometry]:
    request, options = target.request, target.request.options
    if options.outlet_angle_deg is None:
        return _pump(target, _efficiency(target), calc)
    # The outlet angle is not free to meet the head, so the diameter must.
    efficiency = _efficiency(target._replace(request=request.fixing(outlet_angle_deg=None)))

    def miss(scale: float) -> float:
        try:
            return _head_ratio(target, efficiency, scale) - 1
        except InputError:
            return math.nan

    scales = [1.02**power for power in range(-12, 21)]
    brackets = () if options.impeller_diameter else pairwise(scales)
    scale = next(filter(None, (find_root(miss, *ends, 1e-6) for ends in brackets)), 1.0)
    return _pump(target, efficiency, calc, scale)


def _speed_and_stages(request: Request[AxialOptions], calc: Calculation) -> Target:
    duty, speeds = request.duty, Speeds(request)
    slowest = Target(request, speeds.offered[-1], request.options.stages or 1)
    if not speeds.fixed and slowest.nq > _AIMED_NQ[1]:
        speed = float(f"{_GEARED_NQ / slowest._replace(speed_rpm=1.0).nq:.2g}")
        if speed < _SLOWEST:
            cure = "Check head, flow and their units."
            raise Infeasible("head", "it is too low for any pump of this flow", cure)
        speeds.record(speed, phrase("for an nq near {:.0f}", _GEARED_NQ), calc)
        return slowest._replace(speed_rpm=speed)
    counts = speeds.stages(_MOST_STAGES)
    targets = (Target(request, speed, count) for count in counts for speed in speeds.offered)
    nearest = min(targets, key=lambda one: one.misfit)
    _check_possible(nearest)
    available = _OPEN_SUMP if duty.npsh_available is None else duty.npsh_available

    def faults(speed: float) -> tuple[float, ...]:
        """Where every suited speed lacks NPSH, the slowest of them lacks least."""
        target = nearest._replace(speed_rpm=speed)
        if target.misfit > nearest.misfit:
            return (math.inf,)
        euler = duty.head / target.stages / _FIRST_EFFICIENCY
        frame = _frame(target, euler, Dimensions(request.options, Calculation()))
        npsh = npsh_required(duty.flow / frame.area, frame.blade_speed(frame.diameter))
        return (speed if npsh_verdict(available, npsh).falls_short else 0.0,)

    why = phrase("fastest motor speed that suits the specific speed and the NPSH")
    return nearest._replace(speed_rpm=speeds.record(speeds.fixed or speeds.best(faults), why, calc))


def _check_possible(target: Target) -> None:
    value, speed = target.nq, target.speed_rpm
    if not _POSSIBLE_NQ[0] <= value <= _POSSIBLE_NQ[1]:
        raise Infeasible(
            "speed" if target.request.options.speed_rpm else "head",
            phrase(
                "at {:speed} this duty has a specific speed nq of {:.3g} per stage; an axial pump "
                "needs {:.0f} to {:.0f}",
                speed, value, *_AIMED_NQ,
            ),
            "Choose a mixed-flow or centrifugal pump, or give a higher speed or more stages."
            if value < _POSSIBLE_NQ[0]
            else phrase("Give a {key:speed} near {:speed.2}.", speed * _GEARED_NQ / value),
        )  # fmt: skip


def _head_ratio(target: Target, efficiency: float, scale: float = 1.0) -> float:
    """The head of the pump that is laid out for `efficiency`, over the duty's."""
    request, pump = target.request, _pump(target, efficiency, Calculation(), scale)
    head = stage_at(pump, request.liquid, request.duty.flow).head(pump.stages)[0]
    return float(head) / request.duty.head


def _efficiency(target: Target) -> float:
    """The hydraulic efficiency for which the blades must be laid out to meet the head."""
    efficiency, liquid = _FIRST_EFFICIENCY, target.request.liquid
    for _ in range(40):
        ratio = _head_ratio(target, efficiency)
        if abs(ratio - 1) < 2e-5:
            break
        # The step adds the missing head to the Euler head.
        efficiency = 1 / max(1 / efficiency + 1 - ratio, 0.1)
        if efficiency < _LEAST_EFFICIENCY:
            why = phrase("in {} the losses of this pump would take most of its head", liquid)
            raise Infeasible("axial", why, _CURE)
    return efficiency


def _pump(target: Target, efficiency: float, calc: Calculation, scale: float = 1) -> Pump[Geometry]:
    request, speed, stages = target
    duty, dims = request.duty, Dimensions(request.options, calc)
    calc.step("eta_h", "Hydraulic efficiency", phrase("found by repeating the design"), efficiency)
    euler = duty.head / stages / efficiency
    calc.step("H_E", "Euler head needed", "H/(i*eta_h)", euler, units.HEAD)
    frame = _frame(target, euler, dims, scale)
    calc.section("Mid-span section")
    axial = duty.flow / frame.area
    calc.step("c_d", "Axial velocity", "4*Q/(pi*(d^2 - d_h^2))", axial, VELOCITY)
    at_hub, at_mean = frame.blade_speed(frame.hub), frame.blade_speed(frame.mean)
    solidity = layout.hub_solidity(axial, at_hub, G * euler / at_hub)
    solidity = layout.choose_chords(frame, solidity, dims)
    swirl = calc.step("c_u", "Swirl needed", "60*g*H_E/(pi*d_m*n)", G * euler / at_mean, VELOCITY)
    setting = layout.choose_setting(dims)
    inlet = flow_angle(axial, at_mean) - setting
    inlet = dims.choose("inlet_angle_deg", "beta_1", "atan(60*c_d/(pi*d_m*n)) - gamma", inlet, "")
    outlet = formulas.outlet_angle(inlet + setting, flow_angle(axial, at_mean - swirl), solidity)
    why = phrase("gives that swirl, with the deviation")
    outlet = dims.choose("outlet_angle_deg", "beta_2", why, outlet - setting, layout.CARTER)
    blade = Blade(inlet, outlet, solidity)
    geometry = layout.complete(frame, blade, request.liquid.density, dims, setting)
    return Pump(request.method, geometry, stages, speed)


def _frame(target: Target, euler_head: float, dims: Dims, scale: float = 1) -> Frame:
    request, speed, stages = target
    diameter, ratio = _annulus(request.options, request.duty.flow, angular_speed(speed), euler_head)
    why = phrase("for a flow angle of 14 degrees at the tip, or for the loading")
    diameter = dims.choose("impeller_diameter", "d", why, scale * diameter)
    why = phrase("least for a w2/w1 of {} at the hub", _DE_HALLER)
    hub = layout.choose_hub(diameter, ratio, why, dims)
    blades = 3 if target.nq >= 260 else 4 if target.nq >= 180 else 5
    blades = dims.choose("blade_count", "z", phrase("fewer at a higher specific speed"), blades)
    return Frame(speed, stages, diameter, hub, blades)


def _annulus(
    options: AxialOptions, flow: float, omega: float, euler_head: float
) -> tuple[float, float]:
    """Tip diameter and hub ratio: the least hub, then the least tip, that can bear the loading."""

    def margin(diameter: float, ratio: float) -> float:
        axial = flow / (math.pi / 4 * diameter**2 * (1 - ratio**2))
        at_hub = omega * ratio * diameter / 2
        swirl = G * euler_head / at_hub
        # A flow turned past the axis speeds up again, which must not count as a light loading.
        slowing = formulas.de_haller(axial, at_hub, at_hub - swirl)
        return min(slowing - _DE_HALLER, 1 - swirl / at_hub)

    def tip(ratio: float) -> float:
        coefficient = _FLOW_COEFFICIENT
        if options.inlet_angle_deg:
            angle = clipped(options.inlet_angle_deg + (options.blade_setting_deg or 0), 3, 85)
            coefficient = tan(angle) * (1 + ratio) / 2
        usual = (8 * flow / (math.pi * omega * coefficient * (1 - ratio**2))) ** (1 / 3)
        return options.impeller_diameter or float(usual)

    def least(function: Callable[[float], float], low: float, high: float) -> float:
        return low if function(low) >= -1e-9 else find_root(function, low, high) or high

    if hub := options.hub_diameter:
        ratio = options.hub_ratio or least(lambda r: r * tip(r) - hub, 0.01, 0.99)
        return hub / ratio, ratio
    ratio = options.hub_ratio or least(lambda r: margin(tip(r), r), *_HUB_RATIOS)
    if options.impeller_diameter or options.inlet_angle_deg:
        return tip(ratio), ratio
    return least(lambda d: margin(d, ratio), tip(ratio), 4 * tip(ratio)), ratio
