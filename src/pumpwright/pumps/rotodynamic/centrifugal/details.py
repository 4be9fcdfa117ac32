"""What a finished design adds: triangles, losses, thrust, the EU check and coordinates."""

import math
from dataclasses import dataclass

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import Calculation
from pumpwright.core.maths import sin
from pumpwright.core.message import phrase
from pumpwright.core.numerics import Array, G
from pumpwright.hydraulics.curve import Point, PumpCurve
from pumpwright.pumps.family import Details, Request, check_passage
from pumpwright.pumps.rotodynamic.blades import annulus, flow_angle
from pumpwright.pumps.rotodynamic.centrifugal import contour, formulas
from pumpwright.pumps.rotodynamic.centrifugal.geometry import CentrifugalOptions, Geometry
from pumpwright.pumps.rotodynamic.centrifugal.regulation import EuCheck, eu_check
from pumpwright.pumps.rotodynamic.centrifugal.stage import WATER, Stage, Triangle
from pumpwright.pumps.rotodynamic.correlations import GUELICH

Columns = dict[str, Array]

# For the thrusts: Gülich 2010, chapter 9.
_DIFFUSER_COEFFICIENT = 0.09  # the upper end of 0.02 to 0.09
_FRONT_ROTATION, _REAR_ROTATION = 0.6, 0.5  # of the liquid by a shroud, with and without leakage
_LEFT_BY_HOLES = 0.2  # the upper end of 10 to 20 % of the shroud force
_ROUGH_SHARE = 0.7  # of the head's pressure inside the wear ring; the lower end of 0.7 to 0.9
_LEFT_BY_TWO_EYES = 0.02  # the upper end of 0.01 to 0.02 (eq. T9.2.15)


@dataclass(frozen=True)
class CentrifugalDetails(Details):
    """Triangles, efficiencies and losses hold for the best point on water at 20 degC."""

    slip_factor: float
    pfleiderer_blade_count: float
    inlet_triangle: dict[str, float]
    outlet_triangle: dict[str, float]
    hydraulic_efficiency: float
    volumetric_efficiency: float
    losses: dict[str, float]
    radial_thrust: float | None
    radial_thrust_at_shut_off: float
    axial_thrust: float
    eu_check: EuCheck
    contour: dict[str, Columns]
    camber_line: dict[str, Columns]
    volute_sections: Columns | None


def details(
    request: Request[CentrifugalOptions],
    stage: Stage,
    curve: PumpCurve,
    point: Point,
    calc: Calculation,
) -> CentrifugalDetails:
    g, best = stage.geometry, stage.best
    check_passage(g.free_passage, request.service.solid_size, calc, "Try a free-flow pump.")
    calc.section("Thrust")
    radial, at_shut_off = _radial_thrust(g, best.nq, curve, point, calc)
    axial = _axial_thrust(stage, request.liquid.density, calc)
    wraps = np.arange(45.0, 361, 45)
    areas = np.array([contour.volute_area(g, best.nq, wrap) for wrap in wraps])
    sides = ("hub", "shroud")
    return CentrifugalDetails(
        slip_factor=best.euler.slip,
        pfleiderer_blade_count=formulas.pfleiderer_blades(
            g.inlet_ratio, g.inlet_angle_deg, g.outlet_angle_deg
        ),
        inlet_triangle=_velocities(stage.inlet),
        outlet_triangle=_velocities(stage.outlet),
        hydraulic_efficiency=best.head / best.euler_head,
        volumetric_efficiency=best.flow / best.impeller_flow,
        losses=_losses(stage),
        radial_thrust=radial,
        radial_thrust_at_shut_off=at_shut_off,
        axial_thrust=axial,
        eu_check=eu_check(request, stage, calc),
        contour=dict(zip(sides, map(_coordinates, contour.walls(g)), strict=True)),
        camber_line=dict(zip(sides, map(_camber_columns, contour.cambers(g)), strict=True)),
        volute_sections=None if g.vane_count else {"wrap_deg": wraps, "area": areas},
    )


def _velocities(triangle: Triangle) -> dict[str, float]:
    speed, meridional, swirl = triangle
    return {
        "blade_speed": speed,
        "meridional_velocity": meridional,
        "swirl_velocity": swirl,
        "absolute_velocity": math.hypot(meridional, swirl),
        "relative_velocity": triangle.relative,
        "absolute_angle_deg": flow_angle(meridional, swirl),
        "relative_angle_deg": flow_angle(meridional, speed - swirl),
    }


def _losses(stage: Stage) -> dict[str, float]:
    """[W] of the whole pump."""
    best, stages = stage.best, stage.machine.stages
    weight, lost_head = stages * WATER.density * G, best.euler_head - best.head
    return {
        "hydraulic": weight * best.flow * lost_head + stages * stage.exchange_loss,
        "leakage": weight * best.leakage * best.euler_head,
        "disc_friction": stages * stage.disc_loss,
        "mechanical": stages * stage.mechanical_loss,
    }


def _coordinates(points: Array) -> Columns:
    return {"radius": points[:, 0], "axial": points[:, 1]}


def _camber_columns(line: contour.Camber) -> Columns:
    shape = {"wrap_deg": np.degrees(line.wrap), "blade_angle_deg": line.angle_deg}
    return _coordinates(line.points) | shape | {"thickness": line.thickness}


def _radial_thrust(
    g: Geometry, nq: float, curve: PumpCurve, point: Point, calc: Calculation
) -> tuple[float | None, float]:
    """On one impeller: at the duty point, and at shut-off."""
    width = calc.step(
        "B_2", "Outlet width with its shrouds", "eyes*b_2 + (eyes + 1)*e",
        g.eyes * g.outlet_width + (g.eyes + 1) * g.blade_thickness, units.DIMENSION,
    )  # fmt: skip
    best = curve.best_efficiency_point or point

    def force(mark: str, where: str, at: Point, head: str) -> float:
        coefficient = formulas.volute_thrust_coefficient(nq, at.flow / best.flow)
        coefficient = calc.step(
            f"k_{mark}", f"Radial thrust coefficient {where}", phrase("for a {}", g.casing),
            _DIFFUSER_COEFFICIENT if g.vane_count else coefficient, source=GUELICH,
        )  # fmt: skip
        pressure = curve.liquid.density * G * (at.head or 0) / curve.stages
        return calc.step(
            f"F_{mark}", f"Radial thrust {where}", f"k_{mark}*rho*g*{head}*d_2*B_2",
            coefficient * pressure * g.impeller_diameter * width, units.FORCE,
        )  # fmt: skip

    at_duty = None if point.head is None else force("r", "at the duty", point, "H_d/stages")
    return at_duty, force("r0", "at shut-off", curve.point(0), "H_0")


def _axial_thrust(stage: Stage, density: float, calc: Calculation) -> float:
    """On the whole rotor at the best point, towards the suction, at ambient suction pressure."""
    g, best, stages, tip_speed = stage.geometry, stage.best, stage.machine.stages, stage.tip_speed
    name = "Axial thrust towards the suction"
    if g.double_entry:
        shrouds = g.impeller_diameter**2 - g.wear_ring_diameter**2
        return calc.step(
            "F_a", "Axial thrust, towards either eye",
            f"stages*{_LEFT_BY_TWO_EYES}*rho/2*(pi*d_2*n/60)^2*(d_2^2 - d_s^2)",
            stages * _LEFT_BY_TWO_EYES * density / 2 * tip_speed**2 * shrouds, units.FORCE, GUELICH,
        )  # fmt: skip
    rise = calc.step(
        "H_p", "Static rise in the impeller", "H_b*max(1 - g*H_th/(2*u_2^2), 0.5)",
        formulas.static_rise(best.head, best.euler_head, best.euler.tip_speed), units.HEAD, GUELICH,
    )  # fmt: skip
    rear, front = (
        calc.step(
            symbol, f"Force on the {side} shroud",
            f"pi*rho/4*(d_2^2 - {mark}^2)*(g*H_p - ({rotation}*pi*n/120)^2*(d_2^2 - {mark}^2))",
            formulas.shroud_force(g.impeller_diameter, inner, rise, tip_speed, rotation, density),
            units.FORCE, GUELICH,
        )
        for symbol, side, mark, inner, rotation in (
            ("F_h", "rear", "d_w", g.shaft_diameter, _REAR_ROTATION),
            ("F_s", "front", "d_s", g.wear_ring_diameter, _FRONT_ROTATION),
        )
    )  # fmt: skip
    turned = stage.inlet.meridional - stage.outlet.meridional * sin(g.outlet_tilt_deg)
    momentum = calc.step(
        "F_i", "Force of the turning flow", "rho*(Q_b + Q_l)*(c_m1 - c_m2*sin(epsilon))",
        density * best.impeller_flow * turned, units.FORCE,
    )  # fmt: skip
    if g.balance_holes:
        formula = f"stages*({_LEFT_BY_HOLES}*(F_h - F_s) - F_i)"
        total = stages * (_LEFT_BY_HOLES * (rear - front) - momentum)
        return calc.step("F_a", name, formula, total, units.FORCE, GUELICH)
    # H_p leaves out what the flow regains by slowing from eye to outlet. That is much in a fast
    # runner, whose balance of forces therefore comes out far too small, or even reversed.
    inside_ring = annulus(g.wear_ring_diameter, g.shaft_diameter)
    rough = calc.step(
        "F_e", "Least thrust by the rough rule", f"{_ROUGH_SHARE}*rho*g*H_b*pi/4*(d_s^2 - d_w^2)",
        _ROUGH_SHARE * density * G * best.head * inside_ring, units.FORCE, GUELICH,
    )  # fmt: skip
    return calc.step(
        "F_a", name, "stages*max(F_h - F_s - F_i, F_e)",
        stages * max(rear - front - momentum, rough), units.FORCE,
        f"{GUELICH}; taking the larger is ours",
    )  # fmt: skip
