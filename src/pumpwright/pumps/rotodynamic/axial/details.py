"""The sections at the duty, the thrust, and the curves at other blade settings."""

from contextlib import suppress
from dataclasses import dataclass, replace

from pumpwright.core import units
from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import InputError
from pumpwright.core.message import phrase
from pumpwright.core.numerics import G
from pumpwright.core.schema import quantity
from pumpwright.core.units import ANGLE, DIMENSION, NUMBER, VELOCITY
from pumpwright.hydraulics.curve import Point, PumpCurve
from pumpwright.pumps.family import Details, Pump, Request, check_passage
from pumpwright.pumps.rotodynamic.axial.geometry import AxialOptions, Geometry, check_fit
from pumpwright.pumps.rotodynamic.axial.performance import Stage, curve_of, stage_at
from pumpwright.pumps.rotodynamic.blades import annulus, flow_angle

_SETTINGS = (-6.0, -3.0, 0.0, 3.0, 6.0)  # [deg]


@dataclass(frozen=True)
class Section:
    """A cylindrical cut through rotor and guide vanes. Blade angles include the setting."""

    diameter: float = quantity(DIMENSION, "Diameter")
    chord: float = quantity(DIMENSION, "Chord")
    thickness: float = quantity(DIMENSION, "Thickness")
    solidity: float = quantity(NUMBER, "Chord over pitch")
    inlet_angle_deg: float = quantity(ANGLE, "Inlet angle")
    outlet_angle_deg: float = quantity(ANGLE, "Outlet angle")
    chord_angle_deg: float = quantity(ANGLE, "Chord angle")
    incidence_deg: float = quantity(ANGLE, "Incidence")
    deviation_deg: float = quantity(ANGLE, "Deviation")
    blade_speed: float = quantity(VELOCITY, "Blade speed")
    swirl: float = quantity(VELOCITY, "Swirl behind the rotor")
    lift_coefficient: float = quantity(NUMBER, "Lift coefficient")
    de_haller: float = quantity(NUMBER, "w2/w1 (at least 0.70)")
    diffusion_factor: float = quantity(NUMBER, "Diffusion factor (aim 0.45, stall 0.6)")
    reaction: float = quantity(NUMBER, "Degree of reaction")
    vane_inlet_angle_deg: float = quantity(ANGLE, "Vane inlet angle")
    vane_diffusion_factor: float = quantity(NUMBER, "Vane diffusion factor")


@dataclass(frozen=True)
class Setting:
    blade_setting_deg: float
    stall_flow: float
    best_efficiency_point: Point | None
    curve: PumpCurve


@dataclass(frozen=True, kw_only=True)
class AxialDetails(Details):
    """Sections, reaction and thrust hold at `flow`: the duty's, or else the best one."""

    flow: float = quantity(units.FLOW, "At a flow of")
    axial_velocity: float = quantity(VELOCITY, "Axial velocity")
    reaction: float = quantity(NUMBER, "Mean degree of reaction")
    axial_thrust: float = quantity(units.FORCE, "Axial thrust, towards the inlet")
    free_passage: float = quantity(DIMENSION, "Free passage")
    stall_flow: float = quantity(units.FLOW, "Stall limit")
    sections: tuple[Section, ...]
    settings: tuple[Setting, ...]

    @property
    def curves(self) -> tuple[PumpCurve, ...]:
        """One per blade setting, for `operate` to choose among."""
        return tuple(setting.curve for setting in self.settings)


def details(
    request: Request[AxialOptions],
    pump: Pump[Geometry],
    curve: PumpCurve,
    point: Point,
    calc: Calculation,
) -> AxialDetails:
    g, flow = pump.geometry, point.flow
    if not curve.flow[0] <= flow <= curve.flow[-1]:
        flow = (curve.best_efficiency_point or curve.point(curve.flow[0])).flow
    stage = stage_at(pump, curve.liquid, flow)
    calc.section("Rotor")
    euler = float(stage.euler_head[0])
    calc.step("H_r", "Euler head at the duty", phrase("mean of the sections"), euler, units.HEAD)
    static = euler - float(stage.mean(stage.swirl**2)[0]) / (2 * G)
    calc.step("R", "Degree of reaction", phrase("static share of that head"), static / euler)
    pressure = pump.stages * curve.liquid.density * G * static
    thrust = calc.step(
        "F_a", "Axial thrust on blades and hub", "i*rho*g*R*H_r*pi/4*(d^2 - d_sh^2)",
        pressure * annulus(g.impeller_diameter, g.shaft_diameter), units.FORCE,
    )  # fmt: skip
    opened = stage_at(_turned(pump, g.blade_setting_deg + 1), curve.liquid, flow)
    calc.note(
        "blade-angle-sensitive",
        "One degree of blade angle changes the head by {:head.2}, and the deviation is not known "
        "much better than that. Make the blades adjustable.",
        abs(float((opened.head(pump.stages) - stage.head(pump.stages))[0])),
    )
    check_passage(g.free_passage, request.service.solid_size, calc)
    return AxialDetails(
        flow=flow,
        axial_velocity=flow / g.area,
        reaction=static / euler,
        axial_thrust=thrust,
        free_passage=g.free_passage,
        stall_flow=float(curve.flow[0]),
        sections=_sections(g, stage),
        settings=_settings(pump, curve),
    )


def _turned(pump: Pump[Geometry], setting_deg: float) -> Pump[Geometry]:
    return replace(pump, geometry=replace(pump.geometry, blade_setting_deg=setting_deg))


def _sections(g: Geometry, stage: Stage) -> tuple[Section, ...]:
    rotor, (slowing, diffusion, vane_diffusion) = g.rotor(), stage.loading()
    axial, speed, swirl = stage.axial[0], stage.blade_speed, stage.swirl[0]
    columns = {
        "diameter": 2 * g.radius(),
        "chord": rotor.chord,
        "thickness": g.thickness(),
        "solidity": rotor.solidity,
        "inlet_angle_deg": rotor.inlet_deg,
        "outlet_angle_deg": rotor.outlet_deg,
        "chord_angle_deg": (rotor.inlet_deg + rotor.outlet_deg) / 2,
        "incidence_deg": rotor.incidence(axial, speed).round(6),
        "deviation_deg": rotor.outlet_deg - flow_angle(axial, speed - swirl),
        "blade_speed": speed,
        "swirl": swirl,
        "lift_coefficient": rotor.lift(axial, speed, speed - swirl),
        "de_haller": slowing[0],
        "diffusion_factor": diffusion[0],
        "reaction": 1 - swirl / (2 * speed),
        "vane_inlet_angle_deg": g.vanes().inlet_deg,
        "vane_diffusion_factor": vane_diffusion[0],
    }
    return tuple(
        Section(**{name: float(values[i]) for name, values in columns.items()})
        for i in range(speed.size)
    )


def _settings(pump: Pump[Geometry], own: PumpCurve) -> tuple[Setting, ...]:
    """A setting that shuts the blades, or stalls them at every flow, is left out."""
    curves = {pump.geometry.blade_setting_deg: own}
    for angle in set(_SETTINGS) - set(curves):
        turned = _turned(pump, angle)
        with suppress(InputError):
            check_fit(turned.geometry)
            curves[angle] = curve_of(turned, own.liquid)
    return tuple(
        Setting(angle, float(curve.flow[0]), curve.best_efficiency_point, curve)
        for angle, curve in sorted(curves.items())
    )
