"""The proportions of a stage for a best point. Whatever the options fix is kept."""

import math
from dataclasses import replace
from typing import Literal, NamedTuple

from pumpwright.core import units
from pumpwright.core.calculation import OURS, Calculation
from pumpwright.core.errors import InputError
from pumpwright.core.message import phrase
from pumpwright.core.numerics import G, find_root
from pumpwright.core.units import ANGLE, DIMENSION
from pumpwright.mechanics.shaft import least_shaft
from pumpwright.pumps.rotodynamic import correlations as rotodynamic
from pumpwright.pumps.rotodynamic.centrifugal import formulas
from pumpwright.pumps.rotodynamic.centrifugal.formulas import blade_speed, clipped, tan
from pumpwright.pumps.rotodynamic.centrifugal.geometry import (
    INCIDENCE,
    TONGUE,
    VANE_THROAT_FACTOR,
    CentrifugalOptions,
    Geometry,
    check_casing,
    check_impeller,
    mean_diameter,
    nose_thickness,
)
from pumpwright.pumps.rotodynamic.centrifugal.methods import trend_formula
from pumpwright.pumps.rotodynamic.centrifugal.stage import (
    WATER,
    Machine,
    euler_line,
    leakage,
    least_cutwater,
)
from pumpwright.pumps.rotodynamic.correlations import GUELICH

# Ours.
_POWER_RESERVE = 1.2  # greatest over best-point power
_HUB = 1.3  # over the shaft diameter
_LEAST_SHAFT = 0.006
_RADIAL_NQ = 55  # a faster mixed-flow impeller has no room for a large eye or a rear wear ring
_RADIAL_SHROUD_DEG = 5.0
_HIGHEST_NQ = 170  # the proportions of a faster runner are those of this one


class Blades(NamedTuple):
    """What sets the head; `diameter_factor` is on the diameter from the head coefficient."""

    number: int = 6
    angle_deg: float = 25.0
    diameter_factor: float = 1.0
    origin: str = "usual value"


class Target(NamedTuple):
    """The best point to aim at, on water."""

    machine: Machine
    flow: float
    stage_head: float
    power_factor: float = 1.0  # the liquid's power over that on water
    eye_for: Literal["velocity", "npsh", "inlet-angle"] = "velocity"

    @property
    def nq(self) -> float:
        return self.machine.nq(self.flow, self.stage_head)


def first_diameter(machine: Machine, flow: float, stage_head: float) -> float:
    psi = machine.method.head_coefficient(min(machine.nq(flow, stage_head), _HIGHEST_NQ))
    return 60 * math.sqrt(2 * G * stage_head / psi) / (math.pi * machine.speed_rpm)


def first_eye(target: Target, fixed: CentrifugalOptions) -> tuple[float, float]:
    """Eye and hub diameter, without the rest of the impeller."""
    calc = Calculation()
    hub = _shaft(target, fixed, calc)[1]
    return _eye(target, fixed, hub, calc), hub


def proportion(
    target: Target, fixed: CentrifugalOptions, blades: Blades, calc: Calculation
) -> Geometry:
    machine = target.machine
    calc.section("Shaft and eye")
    shaft, hub = _shaft(target, fixed, calc)
    eye = _eye(target, fixed, hub, calc)
    calc.section("Impeller outlet")
    diameter, width = _outlet(target, fixed, blades, calc)
    tilt, shroud = _lean(target, fixed, diameter, width, calc)
    count = calc.step("z", "Blades", blades.origin, blades.number, fixed=fixed.blade_count)
    angle = calc.step(
        "beta_2", "Outlet blade angle", blades.origin, blades.angle_deg, ANGLE,
        fixed=fixed.outlet_angle_deg,
    )  # fmt: skip
    thickness = calc.step(
        "e", "Blade and shroud thickness", "max(0.016*d_2, min(0.003, 0.025*d_2))",
        max(0.016 * diameter, min(0.003, 0.025 * diameter)), DIMENSION,
        f"{GUELICH}; the limit for small impellers is ours", fixed=fixed.blade_thickness,
    )  # fmt: skip
    calc.section("Wear ring and blade inlet")
    ring = calc.step(
        "d_s", "Wear ring diameter", "min(d_1 + 2*e, (d_1 + d_2)/2)",
        min(eye + 2 * thickness, (eye + diameter) / 2), DIMENSION, OURS,
        fixed=fixed.wear_ring_diameter,
    )  # fmt: skip
    gap = calc.step(
        "s", "Wear ring clearance, radial", "0.002*d_s*(0.1/d_s)^0.53",
        formulas.ring_clearance(ring), DIMENSION, GUELICH, fixed=fixed.radial_clearance,
    )  # fmt: skip
    holes = machine.eyes == 1 and not (machine.mixed and target.nq > _RADIAL_NQ)
    diffuser = machine.mixed or machine.stages > 1 or fixed.vane_count
    # The inlet angle and the casing follow from the flow through this impeller.
    impeller = Geometry(
        impeller_diameter=diameter, outlet_width=width, eye_diameter=eye, blade_count=count,
        outlet_angle_deg=angle, inlet_angle_deg=fixed.inlet_angle_deg or 45, shaft_diameter=shaft,
        casing=fixed.casing or ("diffuser" if diffuser else "volute"),
        throat_area=0, cutwater_diameter=0, casing_width=0, vane_count=None,
        hub_diameter=hub, blade_thickness=thickness, outlet_tilt_deg=tilt, shroud_angle_deg=shroud,
        wear_ring_diameter=ring, radial_clearance=gap, double_entry=machine.eyes == 2,
        balance_holes=holes if fixed.balance_holes is None else fixed.balance_holes,
    )  # fmt: skip
    check_impeller(impeller)
    efficiency = max(machine.head_efficiency(target.flow, target.nq), 0.5)
    leak = leakage(impeller, machine.speed_rpm, target.stage_head, target.stage_head / efficiency)
    through = calc.step(
        "Q_i",
        "Flow through the blades",
        phrase("design flow and leakage"),
        target.flow + leak,
        units.FLOW,
    )
    impeller = replace(
        impeller, inlet_angle_deg=_inlet_angle(impeller, target, fixed, through, calc)
    )
    calc.section("Casing")
    geometry = _with_casing(impeller, target, fixed, through, calc)
    check_impeller(geometry)
    check_casing(geometry)
    return geometry


def _shaft(target: Target, fixed: CentrifugalOptions, calc: Calculation) -> tuple[float, float]:
    machine = target.machine
    covered = max(target.flow, rotodynamic.EFFICIENCY_FLOW.low), clipped(target.nq, 5, 200)
    efficiency = calc.step(
        "eta_0", "Efficiency, first guess", phrase("attainable at this flow and specific speed"),
        rotodynamic.attainable_efficiency(*covered, machine.layout), units.FRACTION,
        f"{GUELICH}, table 3.9",
    )  # fmt: skip
    useful = WATER.density * G * target.flow * target.stage_head * machine.stages
    power = calc.step(
        "P_s", "Power for the shaft", phrase("{} times the first guess, in water if more", _POWER_RESERVE),
        _POWER_RESERVE * max(target.power_factor, 1) * useful / efficiency, units.POWER, OURS,
    )  # fmt: skip
    stress = calc.step(
        "tau", "Allowed shear stress", "2e7*min(max(P_s/2e5, 1)^0.25, 2.5)",
        rotodynamic.SHAFT_STRESS * clipped((power / 2e5) ** 0.25, 1, 2.5), units.STRESS,
        f"{GUELICH}; the rise for the alloy shafts of large pumps is ours",
    )  # fmt: skip
    least = max(least_shaft(power, machine.speed_rpm, stress), _LEAST_SHAFT)
    shaft = calc.step(
        "d_w", "Shaft diameter",
        f"ceil(1000*max((480*P_s/(pi^2*n*tau))^(1/3), {_LEAST_SHAFT}))/1000",
        math.ceil(1000 * least) / 1000, DIMENSION, f"{GUELICH}, eq. 7.1.2",
        fixed=fixed.shaft_diameter,
    )  # fmt: skip
    hub = calc.step(
        "d_n", "Hub diameter", f"{_HUB}*d_w", _HUB * shaft, DIMENSION, OURS,
        fixed=fixed.hub_diameter,
    )  # fmt: skip
    return shaft, hub


def _eye(target: Target, fixed: CentrifugalOptions, hub: float, calc: Calculation) -> float:
    machine, speed = target.machine, target.machine.speed_rpm
    name, source = "Eye diameter", f"{GUELICH}, table 7.1"
    if fixed.eye_diameter:
        return calc.given("d_1", name, fixed.eye_diameter, DIMENSION)
    flow = calc.step(
        "Q_e", "Flow into an eye, first guess", "Q_D/eyes*(1 + 0.68*(3.65*n_q)^(-2/3))",
        target.flow / machine.eyes / rotodynamic.volumetric_efficiency(target.nq), units.FLOW,
    )  # fmt: skip
    if target.eye_for == "inlet-angle" and fixed.inlet_angle_deg:
        # The blades leave about nine tenths of the eye open.
        swept = 0.9 * math.pi / 4 * blade_speed(1, speed) * tan(fixed.inlet_angle_deg - INCIDENCE)
        eye = find_root(lambda d: swept * d * (d**2 - hub**2) - flow, hub, hub + 100)
        return calc.step(
            "d_1", name, phrase("suits the given inlet angle"), eye or hub, DIMENSION, OURS
        )
    if target.eye_for == "npsh":
        return calc.step(
            "d_1", f"{name}, for least NPSH", "sqrt(d_n^2 + 10.6*(Q_e/n)^(2/3)*6.5^(1/3))",
            formulas.eye_for_least_npsh(flow, speed, hub), DIMENSION, source,
        )  # fmt: skip
    allowance = 0 if machine.mixed and target.nq > _RADIAL_NQ else machine.method.eye_allowance
    factor = calc.step(
        "f_1", "Eye over that of least relative velocity",
        f"{1.15 + allowance:g} - 0.1*min(max((n_q - 15)/25, 0), 1)",
        formulas.eye_factor(target.nq) + allowance, source=source,
    )  # fmt: skip
    return calc.step(
        "d_1", name, "f_1*sqrt(d_n^2 + 2*(120*Q_e/(pi^2*n))^(2/3))",
        factor * formulas.eye_for_least_velocity(flow, speed, hub), DIMENSION, source,
    )  # fmt: skip


def _outlet(
    target: Target, fixed: CentrifugalOptions, blades: Blades, calc: Calculation
) -> tuple[float, float]:
    machine, method = target.machine, target.machine.method
    x = calc.step("x", "Specific speed over 100", f"min(n_q, {_HIGHEST_NQ})/100",
                  min(target.nq, _HIGHEST_NQ) / 100)  # fmt: skip
    diameter = fixed.impeller_diameter
    if diameter:
        calc.given("d_2", "Impeller diameter", diameter, DIMENSION)
    else:
        psi = "1.21*exp(-0.77*x)" + trend_formula(method.head_factor, method.head_exponent)
        formula = "60*sqrt(2*g*H_st/psi)/(pi*n)"
        calc.step("psi", "Head coefficient", psi, method.head_coefficient(100 * x),
                  source=method.source)  # fmt: skip
        if blades.diameter_factor != 1:
            calc.step(
                "k_d",
                "Factor on the diameter",
                phrase("solved for the head"),
                blades.diameter_factor,
            )
            formula = f"k_d*{formula}"
        diameter = blades.diameter_factor * first_diameter(machine, target.flow, target.stage_head)
        calc.step("d_2", "Impeller diameter", formula, diameter, DIMENSION)
    width = calc.step(
        "b_2", "Outlet width, per eye",
        "d_2*(0.017 + 0.262*x - 0.08*x^2 + 0.0093*x^3)"
        + trend_formula(method.width_factor, method.width_exponent),
        diameter * method.width_ratio(100 * x), DIMENSION, method.source,
        fixed=fixed.outlet_width,
    )  # fmt: skip
    return diameter, width


def _lean(
    target: Target, fixed: CentrifugalOptions, diameter: float, width: float, calc: Calculation
) -> tuple[float, float]:
    tilt, shroud = 0.0, _RADIAL_SHROUD_DEG
    tilt_formula, shroud_formula, source = "radial outlet", "usual value", OURS
    if target.machine.mixed:
        nq, source = min(target.nq, _HIGHEST_NQ), GUELICH
        ratio = calc.step(
            "k_m", "Mean over outer diameter", "exp(-0.04*max(100*x/30 - 1, 0))",
            formulas.mean_diameter_ratio(nq), source=source,
        )  # fmt: skip
        drop = diameter * (1 - math.sqrt(2 * ratio**2 - 1)) / (2 * width)
        tilt, shroud = math.degrees(math.asin(min(drop, 0.85))), min(formulas.shroud_angle(nq), 78)
        tilt_formula = "asin(min(d_2*(1 - sqrt(2*k_m^2 - 1))/(2*b_2), 0.85))"
        shroud_formula = "min(90*(x/2)^0.74, 78)"
    return (
        calc.step("epsilon", "Trailing edge tilt from the axis", tilt_formula, tilt, ANGLE, source,
                  fixed=fixed.outlet_tilt_deg),
        calc.step("lambda", "Shroud lean from the radial", shroud_formula, shroud, ANGLE, source,
                  fixed=fixed.shroud_angle_deg),
    )  # fmt: skip


def _inlet_angle(
    g: Geometry, target: Target, fixed: CentrifugalOptions, through: float, calc: Calculation
) -> float:
    """The blades' blockage depends on the very angle that is sought."""
    ratio = through / g.eyes / g.eye_area / blade_speed(g.eye_diameter, target.machine.speed_rpm)
    nose = nose_thickness(g.blade_thickness, g.eye_diameter)

    def excess(angle: float) -> float:
        share = formulas.open_share(g.blade_count, nose, g.eye_diameter, angle)
        return share * tan(angle - INCIDENCE) - ratio

    angle = fixed.inlet_angle_deg or find_root(excess, 6, 70, 1e-8) or (6 if excess(6) > 0 else 70)
    return calc.step(
        "beta_1", "Inlet blade angle at the shroud",
        phrase("flow angle between the blades, plus {:g}°", INCIDENCE), float(angle), ANGLE, GUELICH,
        fixed=fixed.inlet_angle_deg,
    )  # fmt: skip


def _with_casing(
    g: Geometry, target: Target, fixed: CentrifugalOptions, through: float, calc: Calculation
) -> Geometry:
    nq, vanes = min(target.nq, _HIGHEST_NQ), None
    if g.casing == "diffuser":
        vanes = calc.step(
            "z_3", "Diffuser vanes", phrase("near 8 or 12, and not in resonance with the blades"),
            formulas.vane_count(nq, g.blade_count), source=GUELICH, fixed=fixed.vane_count,
        )  # fmt: skip
    cutwater = calc.step(
        "d_3", "Vane inlet diameter" if vanes else "Cutwater diameter",
        phrase("least for low pressure pulsations"), least_cutwater(g, nq, target.stage_head), DIMENSION,
        f"{GUELICH}, table 10.2", fixed=fixed.cutwater_diameter,
    )  # fmt: skip
    outlet = g.eyes * g.outlet_width
    formula, width = "1.15*eyes*b_2", 1.15 * outlet
    if not vanes:
        formula = "eyes*b_2 + 2*e + 0.02*d_2"
        width = outlet + 2 * g.blade_thickness + 0.02 * g.impeller_diameter
    calc.step(
        "b_3", "Casing inlet width", formula, width, DIMENSION, OURS, fixed=fixed.casing_width
    )
    g = replace(
        g, vane_count=vanes, cutwater_diameter=cutwater, casing_width=fixed.casing_width or width
    )
    if fixed.throat_area:
        return replace(g, throat_area=calc.given("A_3", "Throat", fixed.throat_area, units.SECTION))
    return replace(g, throat_area=_throat(g, target, through, calc))


def _throat(g: Geometry, target: Target, through: float, calc: Calculation) -> float:
    euler = euler_line(g, target.machine, target.nq)
    if euler.swirl(through) < 0.1 * euler.tip_speed:
        raise InputError(
            "outlet_angle_deg",
            "at the flow that this pump is for, its blades give almost no head",
            "Give a larger one, more blades, or a wider or larger impeller.",
        )
    swirl = calc.step(
        "c_u2", "Swirl at the outlet", phrase("from slip and blade angle, as in the prediction"),
        euler.swirl(through), units.VELOCITY,
    )  # fmt: skip
    mean = calc.step(
        "d_m", "Mean outlet diameter", "sqrt((d_2^2 + (d_2 - 2*b_2*sin(epsilon))^2)/2)",
        mean_diameter(g.impeller_diameter, g.outlet_hub_diameter), DIMENSION,
    )  # fmt: skip
    capacity = calc.step(
        "X", "Flow over angular momentum", "2*Q_D/(c_u2*d_m)", 2 * target.flow / (swirl * mean),
        DIMENSION,
    )  # fmt: skip
    formula = f"pi/4*(X/pi + sqrt(2*(d_3 + {TONGUE}*d_2)*X/pi))^2"
    area = formulas.round_section(capacity, g.casing_base)
    if g.vane_count:
        angle = calc.step(
            "alpha_3", "Flow angle at the vanes", "atan(X/(2*pi*b_3))",
            math.degrees(math.atan(capacity / (2 * math.pi * g.casing_width))), ANGLE,
        )  # fmt: skip
        formula = f"{VANE_THROAT_FACTOR}*pi*d_3*d_m/d_2*b_3*sin(alpha_3)"
        area = VANE_THROAT_FACTOR * g.vane_ring * formulas.sin(angle)
    return calc.step(
        "A_3", "Throat area", formula, area, units.SECTION, "constant angular momentum"
    )
