"""Speed, stages, diameters and the mid-span section for a duty."""

import math
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

from pumpwright.core import units
from pumpwright.core.calculation import OURS, Calculation
from pumpwright.core.errors import InputError
from pumpwright.core.message import phrase
from pumpwright.core.numerics import G, angular_speed, find_root
from pumpwright.core.units import ANGLE, DIMENSION, VELOCITY
from pumpwright.hydraulics.similarity import nq
from pumpwright.mechanics.motors import motor_speeds
from pumpwright.pumps.family import Pump, Request
from pumpwright.pumps.rotodynamic import correlations as rotodynamic
from pumpwright.pumps.rotodynamic.axial import cascade, layout
from pumpwright.pumps.rotodynamic.axial.geometry import AxialGeometry, AxialOptions
from pumpwright.pumps.rotodynamic.axial.layout import Blade, Frame
from pumpwright.pumps.rotodynamic.axial.performance import stage_at

# All ours.
_FLOW_COEFFICIENT = 0.25  # axial velocity over tip speed: a flow angle of 14 degrees at the tip
_DE_HALLER = 0.72
_HUB_RATIOS = (0.4, 0.72)  # the least leaves room for the blades' pivots
_AIMED_NQ, _POSSIBLE_NQ = (150.0, 320.0), (80.0, 600.0)
_GEARED_NQ, _SLOWEST = 250.0, 30.0  # [rpm]
_MOST_STAGES = 2  # unless more are asked for
_OPEN_SUMP = 10.0  # [m] NPSH available, if none is given
_FIRST_EFFICIENCY, _LEAST_EFFICIENCY = 0.85, 0.3


def size(request: Request[AxialOptions], calc: Calculation) -> Pump[AxialGeometry]:
    calc.section("Speed and diameters")
    speed, stages = _speed_and_stages(request, calc)
    try:
        return _for_head(request, speed, stages, calc)
    except InputError as error:
        if getattr(request.options, error.where, "not an option") is not None:
            raise
        raise InputError(
            "axial",
            phrase("no blades suit this duty at {:speed} ({}: {})", speed, error.where, error.why),
            "Free a fixed dimension, change the speed, or choose another family.",
        ) from None


def _for_head(
    request: Request[AxialOptions], speed: float, stages: int, calc: Calculation
) -> Pump[AxialGeometry]:
    options = request.options
    if options.outlet_angle_deg is None:
        efficiency = _efficiency(request, speed, stages)
        return _pump(request, speed, stages, efficiency, calc)
    # The outlet angle is not free to meet the head, so the diameter must.
    open_angle = replace(request, options=replace(options, outlet_angle_deg=None))
    efficiency = _efficiency(open_angle, speed, stages)

    def miss(scale: float) -> float:
        try:
            return (
                _head_ratio(
                    _pump(request, speed, stages, efficiency, Calculation(), scale), request
                )
                - 1
            )
        except InputError:
            return math.nan

    scales = [1.02**power for power in range(-12, 21)]
    brackets = () if options.impeller_diameter else pairwise(scales)
    scale = next(filter(None, (find_root(miss, *ends, 1e-6) for ends in brackets)), 1.0)
    return _pump(request, speed, stages, efficiency, calc, scale)


def _speed_and_stages(request: Request[AxialOptions], calc: Calculation) -> tuple[float, int]:
    options, duty = request.options, request.duty
    speeds = (options.speed_rpm,) if options.speed_rpm else motor_speeds(duty.mains_frequency)
    slowest = nq(duty.flow, duty.head, speeds[-1], options.stages or 1)
    if not options.speed_rpm and slowest > _AIMED_NQ[1]:
        return _geared_speed(request, calc)
    counts = (options.stages,) if options.stages else range(1, _MOST_STAGES + 1)

    def misfit(speed: float, stages: int) -> float:
        value = nq(duty.flow, duty.head, speed, stages)
        return max(_AIMED_NQ[0] / value, value / _AIMED_NQ[1], 1.0)

    def npsh(speed: float) -> float:
        frame = _frame(
            request, speed, stages, duty.head / stages / _FIRST_EFFICIENCY, Calculation()
        )
        return rotodynamic.npsh_required(duty.flow / frame.area, frame.blade_speed(frame.diameter))

    least, stages = min((misfit(speed, count), count) for speed in speeds for count in counts)
    nearest = min(speeds, key=lambda speed: misfit(speed, stages))
    _check_possible(request, nearest, stages)
    service = duty if duty.npsh_available is not None else replace(duty, npsh_available=_OPEN_SUMP)
    speed = rotodynamic.standard_speed(
        service, calc, lambda n: misfit(n, stages) <= least, npsh, options.speed_rpm
    )
    return _recorded(request, speed, stages, calc)


def _geared_speed(request: Request[AxialOptions], calc: Calculation) -> tuple[float, int]:
    """For a duty that even the slowest motor is too fast for."""
    duty, stages = request.duty, request.options.stages or 1
    speed = float(f"{_GEARED_NQ / nq(duty.flow, duty.head, 1.0, stages):.2g}")
    if speed < _SLOWEST:
        raise InputError(
            "head", "it is too low for any pump of this flow", "Check head, flow and their units."
        )
    calc.step("n", "Speed", phrase("for an nq near {:.0f}", _GEARED_NQ), speed, units.SPEED, OURS)
    calc.note(
        "gear-needed",
        "{:speed} is below any standard motor's speed: drive the pump through a gear, whose "
        "losses are not counted.",
        speed,
    )
    return _recorded(request, speed, stages, calc)


def _recorded(
    request: Request[AxialOptions], speed: float, stages: int, calc: Calculation
) -> tuple[float, int]:
    options, duty = request.options, request.duty
    calc.step(
        "i",
        "Stages",
        phrase("fewest that suit the speed"),
        stages,
        source=OURS,
        fixed=options.stages,
    )
    calc.step(
        "n_q", "Specific speed", "n*sqrt(Q)/(H/i)^0.75", nq(duty.flow, duty.head, speed, stages)
    )
    return speed, stages


def _check_possible(request: Request[AxialOptions], speed: float, stages: int) -> None:
    duty = request.duty
    value = nq(duty.flow, duty.head, speed, stages)
    if not _POSSIBLE_NQ[0] <= value <= _POSSIBLE_NQ[1]:
        raise InputError(
            "speed" if request.options.speed_rpm else "head",
            phrase(
                "at {:speed} this duty has a specific speed nq of {:.3g} per stage; an axial pump "
                "needs {:.0f} to {:.0f}",
                speed,
                value,
                _AIMED_NQ[0],
                _AIMED_NQ[1],
            ),
            "Choose a mixed-flow or centrifugal pump, or give a higher speed or more stages."
            if value < _POSSIBLE_NQ[0]
            else phrase("Give a speed near {:speed.2}.", speed * _GEARED_NQ / value),
        )


def _head_ratio(pump: Pump[AxialGeometry], request: Request[AxialOptions]) -> float:
    duty = request.duty
    return float(stage_at(pump, request.liquid, duty.flow).head(pump.stages)[0]) / duty.head


def _efficiency(request: Request[AxialOptions], speed: float, stages: int) -> float:
    """The hydraulic efficiency for which the blades must be laid out to meet the head."""
    efficiency = _FIRST_EFFICIENCY
    for _ in range(40):
        ratio = _head_ratio(_pump(request, speed, stages, efficiency, Calculation()), request)
        if abs(ratio - 1) < 2e-5:
            break
        # The step adds the missing head to the Euler head.
        efficiency = 1 / max(1 / efficiency + 1 - ratio, 0.1)
        if efficiency < _LEAST_EFFICIENCY:
            raise InputError(
                "axial",
                phrase("in {} the losses of this pump would take most of its head", request.liquid),
                "Free a fixed dimension, change the speed, or choose another family.",
            )
    return efficiency


def _pump(
    request: Request[AxialOptions],
    speed: float,
    stages: int,
    efficiency: float,
    calc: Calculation,
    scale: float = 1.0,
) -> Pump[AxialGeometry]:
    options, duty = request.options, request.duty
    calc.step("eta_h", "Hydraulic efficiency", phrase("found by repeating the design"), efficiency)
    euler = calc.step(
        "H_E", "Euler head needed", "H/(i*eta_h)", duty.head / stages / efficiency, units.HEAD
    )
    frame = _frame(request, speed, stages, euler, calc, scale)
    calc.section("Mid-span section")
    axial = calc.step(
        "c_d", "Axial velocity", "4*Q/(pi*(d^2 - d_h^2))", duty.flow / frame.area, VELOCITY
    )
    at_hub, at_mean = frame.blade_speed(frame.hub), frame.blade_speed(frame.mean)
    solidity = layout.hub_solidity(axial, at_hub, G * euler / at_hub)
    hub_chord, tip_chord, solidity = layout.chords(frame, solidity, options, calc)
    swirl = calc.step("c_u", "Swirl needed", "60*g*H_E/(pi*d_m*n)", G * euler / at_mean, VELOCITY)
    setting = layout.blade_setting(options, calc)
    inlet = calc.step(
        "beta_1", "Inlet angle", "atan(60*c_d/(pi*d_m*n)) - gamma",
        float(cascade.flow_angle(axial, at_mean)) - setting, ANGLE, fixed=options.inlet_angle_deg,
    )  # fmt: skip
    leaving = float(cascade.flow_angle(axial, at_mean - swirl))
    outlet = calc.step(
        "beta_2", "Outlet angle", phrase("gives that swirl, with the deviation"),
        cascade.outlet_angle(inlet + setting, leaving, solidity) - setting, ANGLE, layout.CARTER,
        fixed=options.outlet_angle_deg,
    )  # fmt: skip
    blade = Blade(inlet, outlet, hub_chord, tip_chord)
    geometry = layout.complete(frame, blade, options, request.liquid.density, calc, setting)
    return Pump(request.method, geometry, stages, speed)


def _frame(
    request: Request[AxialOptions],
    speed: float,
    stages: int,
    euler_head: float,
    calc: Calculation,
    scale: float = 1.0,
) -> Frame:
    options, duty = request.options, request.duty
    diameter, ratio = _annulus(options, duty.flow, angular_speed(speed), euler_head)
    diameter = calc.step(
        "d", "Impeller diameter", phrase("for a flow angle of 14 degrees at the tip, or for the loading"),
        scale * diameter, DIMENSION, OURS, fixed=options.impeller_diameter,
    )  # fmt: skip
    why = f"least for a w2/w1 of {_DE_HALLER} at the hub"
    hub = layout.hub_diameter(diameter, ratio, why, options, calc)
    specific = nq(duty.flow, duty.head, speed, stages)
    blades = calc.step(
        "z", "Blades", phrase("fewer at a higher specific speed"),
        3 if specific >= 260 else 4 if specific >= 180 else 5, source=OURS,
        fixed=options.blade_count,
    )  # fmt: skip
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
        return min(
            cascade.de_haller(axial, at_hub, at_hub - swirl) - _DE_HALLER, 1 - swirl / at_hub
        )

    def tip(ratio: float) -> float:
        coefficient = _FLOW_COEFFICIENT
        if options.inlet_angle_deg:
            angle = min(max(options.inlet_angle_deg + (options.blade_setting_deg or 0), 3), 85)
            coefficient = math.tan(math.radians(angle)) * (1 + ratio) / 2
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
