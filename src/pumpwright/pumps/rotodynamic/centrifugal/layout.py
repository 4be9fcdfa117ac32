"""The proportions of a stage for a best point. Whatever the options fix is kept."""

import math
from dataclasses import replace
from typing import Literal, NamedTuple

from pumpwright.core import units
from pumpwright.core.calculation import OURS, Calculation
from pumpwright.core.errors import Infeasible
from pumpwright.core.maths import asin, atan, clipped, sin, tan
from pumpwright.core.message import Words, phrase
from pumpwright.core.numerics import G, find_root
from pumpwright.core.units import ANGLE, DIMENSION
from pumpwright.mechanics.shaft import least_shaft
from pumpwright.pumps.dimensions import Dimensions
from pumpwright.pumps.rotodynamic import correlations
from pumpwright.pumps.rotodynamic.blades import blade_speed
from pumpwright.pumps.rotodynamic.centrifugal import formulas, geometry, stage
from pumpwright.pumps.rotodynamic.centrifugal.geometry import CentrifugalOptions, Geometry
from pumpwright.pumps.rotodynamic.centrifugal.methods import trend_formula
from pumpwright.pumps.rotodynamic.centrifugal.stage import WATER, Machine
from pumpwright.pumps.rotodynamic.correlations import GUELICH
from pumpwright.pumps.rotodynamic.shaft import SHAFT_STRESS

Dims = Dimensions[CentrifugalOptions]

# Ours.
_POWER_RESERVE = 1.2  # greatest over best-point power
_HUB = 1.3  # over the shaft diameter
_LEAST_SHAFT = 0.006
_RADIAL_NQ = 55  # a faster mixed-flow impeller has no room for a large eye or a rear wear ring
_RADIAL_SHROUD_DEG = 5.0
HIGHEST_NQ = 170  # the proportions of a faster runner are those of this one
SOLVED, _USUAL = phrase("solved for the head"), phrase("usual value")


class Blades(NamedTuple):
    """What sets the head; `diameter_factor` is on the diameter from the head coefficient."""

    number: int = 6
    angle_deg: float = 25.0
    diameter_factor: float = 1.0
    origin: Words = _USUAL


class Target(NamedTuple):
    """The best point to aim at, on water, and what is fixed beforehand."""

    machine: Machine
    fixed: CentrifugalOptions
    flow: float
    stage_head: float
    power_factor: float = 1.0  # the liquid's power over that on water
    eye_for: Literal["velocity", "npsh", "inlet-angle"] = "velocity"

    @property
    def nq(self) -> float:
        return self.machine.nq(self.flow, self.stage_head)

    @property
    def first_diameter(self) -> float:
        psi = self.machine.method.head_coefficient(min(self.nq, HIGHEST_NQ))
        return 60 * math.sqrt(2 * G * self.stage_head / psi) / (math.pi * self.machine.speed_rpm)


def first_eye(target: Target) -> tuple[float, float]:
    """Eye and hub diameter, without the rest of the impeller."""
    dims = Dimensions(target.fixed, Calculation())
    hub = _hub(target, dims)
    return _eye(target, hub, dims), hub


def proportion(target: Target, blades: Blades, calc: Calculation) -> Geometry:
    machine, fixed, dims = target.machine, target.fixed, Dimensions(target.fixed, calc)
    calc.section("Shaft and eye")
    eye = _eye(target, _hub(target, dims), dims)
    calc.section("Impeller outlet")
    diameter, width = _outlet(target, blades, dims)
    _lean(target, diameter, width, dims)
    dims.choose("blade_count", "z", blades.origin, blades.number, "")
    dims.choose("outlet_angle_deg", "beta_2", blades.origin, blades.angle_deg, "")
    thickness = dims.choose(
        "blade_thickness", "e", "max(0.016*d_2, min(0.003, 0.025*d_2))",
        max(0.016 * diameter, min(0.003, 0.025 * diameter)),
        f"{GUELICH}, also for the shrouds; the limit for small impellers is ours",
    )  # fmt: skip
    calc.section("Wear ring and blade inlet")
    ring = min(eye + 2 * thickness, (eye + diameter) / 2)
    ring = dims.choose("wear_ring_diameter", "d_s", "min(d_1 + 2*e, (d_1 + d_2)/2)", ring)
    gap = formulas.ring_clearance(ring)
    dims.choose("radial_clearance", "s", "0.002*d_s*(0.1/d_s)^0.53", gap, GUELICH)
    holes = machine.eyes == 1 and not (machine.mixed and target.nq > _RADIAL_NQ)
    diffuser = machine.mixed or machine.stages > 1 or fixed.vane_count
    # The inlet angle and the casing follow from the flow through this impeller.
    impeller = Geometry(
        **dims.values, inlet_angle_deg=fixed.inlet_angle_deg or 45, double_entry=machine.eyes == 2,
        balance_holes=holes if fixed.balance_holes is None else fixed.balance_holes,
        casing=fixed.casing or ("diffuser" if diffuser else "volute"),
        throat_area=0, cutwater_diameter=0, casing_width=0, vane_count=None,
    )  # fmt: skip
    geometry.check_impeller(impeller)
    euler_head = target.stage_head / max(machine.head_efficiency(target.flow, target.nq), 0.5)
    leak = stage.leakage(impeller, machine.speed_rpm, target.stage_head, euler_head)
    why = phrase("design flow and leakage")
    through = calc.step("Q_i", "Flow through the blades", why, target.flow + leak, units.FLOW)
    _inlet_angle(impeller, machine.speed_rpm, through, dims)
    calc.section("Casing")
    _casing(impeller, target, dims)
    whole = replace(impeller, **dims.values)
    whole = replace(whole, throat_area=_throat(whole, target, through, dims))
    geometry.check_impeller(whole)
    geometry.check_casing(whole)
    return whole


def _hub(target: Target, dims: Dims) -> float:
    """Its diameter, around a shaft for the power."""
    machine, calc = target.machine, dims.calc
    covered = max(target.flow, correlations.EFFICIENCY_FLOW.low), clipped(target.nq, 5, 200)
    efficiency = calc.step(
        "eta_0", "Efficiency, first guess", phrase("attainable at this flow and specific speed"),
        correlations.attainable_efficiency(*covered, machine.layout), units.FRACTION,
        f"{GUELICH}, table 3.9",
    )  # fmt: skip
    useful = WATER.density * G * target.flow * target.stage_head * machine.stages
    power = calc.step(
        "P_s", "Power for the shaft",
        phrase("{} times the first guess, in water if more", _POWER_RESERVE),
        _POWER_RESERVE * max(target.power_factor, 1) * useful / efficiency, units.POWER, OURS,
    )  # fmt: skip
    stress = calc.step(
        "tau", "Allowed shear stress", "2e7*min(max(P_s/2e5, 1)^0.25, 2.5)",
        SHAFT_STRESS * clipped((power / 2e5) ** 0.25, 1, 2.5), units.STRESS,
        f"{GUELICH}; the rise for the alloy shafts of large pumps is ours",
    )  # fmt: skip
    least = max(least_shaft(power, machine.speed_rpm, stress), _LEAST_SHAFT)
    formula = f"ceil(1000*max((480*P_s/(pi^2*n*tau))^(1/3), {_LEAST_SHAFT}))/1000"
    shaft = math.ceil(1000 * least) / 1000
    shaft = dims.choose("shaft_diameter", "d_w", formula, shaft, f"{GUELICH}, eq. 7.1.2")
    return dims.choose("hub_diameter", "d_n", f"{_HUB}*d_w", _HUB * shaft)


def _eye(target: Target, hub: float, dims: Dims) -> float:
    machine, fixed, calc, speed = target.machine, target.fixed, dims.calc, target.machine.speed_rpm
    if fixed.eye_diameter:
        return dims.choose("eye_diameter", "d_1", "", fixed.eye_diameter)
    flow = calc.step(
        "Q_e", "Flow into an eye, first guess", "Q_D/eyes*(1 + 0.68*(3.65*n_q)^(-2/3))",
        target.flow / machine.eyes / correlations.volumetric_efficiency(target.nq), units.FLOW,
    )  # fmt: skip
    if target.eye_for == "inlet-angle" and fixed.inlet_angle_deg:
        # The blades leave about nine tenths of the eye open.
        slope = tan(fixed.inlet_angle_deg - geometry.INCIDENCE)
        swept = 0.9 * math.pi / 4 * blade_speed(1, speed) * slope
        eye = find_root(lambda d: swept * d * (d**2 - hub**2) - flow, hub, hub + 100)
        return dims.choose("eye_diameter", "d_1", phrase("suits the given inlet angle"), eye or hub)
    source = f"{GUELICH}, table 7.1"
    if target.eye_for == "npsh":
        formula = "sqrt(d_n^2 + 10.6*(Q_e/n)^(2/3)*6.5^(1/3))"
        eye = formulas.eye_for_least_npsh(flow, speed, hub)
        return dims.choose("eye_diameter", "d_1", formula, eye, f"for least NPSH; {source}")
    allowance = 0 if machine.mixed and target.nq > _RADIAL_NQ else machine.method.eye_allowance
    factor = calc.step(
        "f_1", "Eye over that of least relative velocity",
        f"{1.15 + allowance:g} - 0.1*min(max((n_q - 15)/25, 0), 1)",
        formulas.eye_factor(target.nq) + allowance, source=source,
    )  # fmt: skip
    eye = factor * formulas.eye_for_least_velocity(flow, speed, hub)
    formula = "f_1*sqrt(d_n^2 + 2*(120*Q_e/(pi^2*n))^(2/3))"
    return dims.choose("eye_diameter", "d_1", formula, eye, source)


def _outlet(target: Target, blades: Blades, dims: Dims) -> tuple[float, float]:
    """The impeller's diameter and outlet width."""
    method, calc, x = target.machine.method, dims.calc, min(target.nq, HIGHEST_NQ) / 100
    calc.step("x", "Specific speed over 100", f"min(n_q, {HIGHEST_NQ})/100", x)
    formula, factor = "60*sqrt(2*g*H_st/psi)/(pi*n)", blades.diameter_factor
    if not target.fixed.impeller_diameter:
        psi = "1.21*exp(-0.77*x)" + trend_formula(method.head_factor, method.head_exponent)
        calc.step("psi", "Head coefficient", psi, method.head_coefficient(100 * x),
                  source=method.source)  # fmt: skip
        if factor != 1:
            calc.step("k_d", "Factor on the diameter", SOLVED, factor)
            formula = f"k_d*{formula}"
    diameter = dims.choose("impeller_diameter", "d_2", formula, factor * target.first_diameter, "")
    formula = "d_2*(0.017 + 0.262*x - 0.08*x^2 + 0.0093*x^3)"
    formula += trend_formula(method.width_factor, method.width_exponent)
    width = diameter * method.width_ratio(100 * x)
    return diameter, dims.choose("outlet_width", "b_2", formula, width, f"per eye; {method.source}")


def _lean(target: Target, diameter: float, width: float, dims: Dims) -> None:
    """Of the trailing edge and of the shroud."""
    if not target.machine.mixed:
        dims.choose("outlet_tilt_deg", "epsilon", phrase("radial outlet"), 0.0)
        dims.choose("shroud_angle_deg", "lambda", _USUAL, _RADIAL_SHROUD_DEG)
        return
    nq = min(target.nq, HIGHEST_NQ)
    ratio = dims.calc.step(
        "k_m", "Mean over outer diameter", "exp(-0.04*max(100*x/30 - 1, 0))",
        formulas.mean_diameter_ratio(nq), source=GUELICH,
    )  # fmt: skip
    tilt = asin(min(diameter * (1 - math.sqrt(2 * ratio**2 - 1)) / (2 * width), 0.85))
    formula = "asin(min(d_2*(1 - sqrt(2*k_m^2 - 1))/(2*b_2), 0.85))"
    dims.choose("outlet_tilt_deg", "epsilon", formula, tilt, f"from the axis; {GUELICH}")
    shroud, source = min(formulas.shroud_angle(nq), 78), f"from the radial; {GUELICH}"
    dims.choose("shroud_angle_deg", "lambda", "min(90*(x/2)^0.74, 78)", shroud, source)


def _inlet_angle(g: Geometry, speed_rpm: float, through: float, dims: Dims) -> None:
    """The blades' blockage depends on the very angle that is sought."""
    ratio = through / g.eyes / g.eye_area / blade_speed(g.eye_diameter, speed_rpm)
    nose, fixed = g.nose_thickness, dims.options.inlet_angle_deg

    def excess(angle: float) -> float:
        share = formulas.open_share(g.blade_count, nose, g.eye_diameter, angle)
        return share * tan(angle - geometry.INCIDENCE) - ratio

    angle = fixed or find_root(excess, 6, 70, 1e-8) or (6 if excess(6) > 0 else 70)
    why = phrase("flow angle between the blades at the shroud, plus {:angle}", geometry.INCIDENCE)
    dims.choose("inlet_angle_deg", "beta_1", why, float(angle), GUELICH)


def _casing(g: Geometry, target: Target, dims: Dims) -> None:
    """All but its throat."""
    nq, outlet = min(target.nq, HIGHEST_NQ), g.eyes * g.outlet_width
    formula = "eyes*b_2 + 2*e + 0.02*d_2"
    width = outlet + 2 * g.blade_thickness + 0.02 * g.impeller_diameter
    if g.casing == "diffuser":
        formula, width = "1.15*eyes*b_2", 1.15 * outlet
        why = phrase("near 8 or 12, and not in resonance with the blades")
        dims.choose("vane_count", "z_3", why, geometry.usual_vanes(nq, g.blade_count), GUELICH)
    dims.choose(
        "cutwater_diameter", "d_3", phrase("least for low pressure pulsations"),
        stage.least_cutwater(g, nq, target.stage_head), f"{GUELICH}, table 10.2",
    )  # fmt: skip
    dims.choose("casing_width", "b_3", formula, width)


def _throat(g: Geometry, target: Target, through: float, dims: Dims) -> float:
    if target.fixed.throat_area:
        return dims.calc.given("A_3", "Throat", target.fixed.throat_area, units.SECTION)
    calc, euler = dims.calc, stage.euler_line(g, target.machine, target.nq)
    if euler.swirl(through) < 0.1 * euler.tip_speed:
        raise Infeasible(
            "outlet_angle_deg",
            "at the flow that this pump is for, its blades give almost no head",
            "Give a larger one, more blades, or a wider or larger impeller.",
        )
    swirl = calc.step(
        "c_u2", "Swirl at the outlet", phrase("from slip and blade angle, as in the prediction"),
        euler.swirl(through), units.VELOCITY,
    )  # fmt: skip
    mean = record_mean_diameter(g, calc)
    capacity = calc.step(
        "X", "Flow over angular momentum", "2*Q_D/(c_u2*d_m)", 2 * target.flow / (swirl * mean),
        DIMENSION,
    )  # fmt: skip
    formula = f"pi/4*(X/pi + sqrt(2*(d_3 + {geometry.TONGUE}*d_2)*X/pi))^2"
    area = formulas.round_section(capacity, g.casing_base)
    if g.vane_count:
        angle = calc.step(
            "alpha_3", "Flow angle at the vanes", "atan(X/(2*pi*b_3))",
            atan(capacity / (2 * math.pi * g.casing_width)), ANGLE,
        )  # fmt: skip
        formula = f"{geometry.VANE_THROAT}*pi*d_3*d_m/d_2*b_3*sin(alpha_3)"
        area = geometry.VANE_THROAT * g.vane_ring * sin(angle)
    return dims.choose("throat_area", "A_3", formula, area, "constant angular momentum")


def record_mean_diameter(g: Geometry, calc: Calculation) -> float:
    formula = "sqrt((d_2^2 + (d_2 - 2*b_2*sin(epsilon))^2)/2)"
    return calc.step("d_m", "Mean outlet diameter", formula, g.mean_diameter, DIMENSION)
