"""The centrifugal and the mixed-flow family, which differ only in the lean of the outlet."""

import math
from dataclasses import fields, replace
from functools import partial
from typing import ClassVar

from pumpwright.core import units
from pumpwright.core.calculation import OURS, Calculation
from pumpwright.core.errors import InputError
from pumpwright.core.message import phrase
from pumpwright.core.numerics import G, find_root
from pumpwright.core.shapes import Outline
from pumpwright.hydraulics import viscosity
from pumpwright.hydraulics.curve import Point, PumpCurve
from pumpwright.hydraulics.liquid import Liquid
from pumpwright.hydraulics.suction import NPSH_MARGIN
from pumpwright.mechanics.motors import motor_speeds
from pumpwright.mechanics.shaft import check_shaft
from pumpwright.pumps.family import Details, ErrorBand, Family, Pump, Request, required
from pumpwright.pumps.rotodynamic.centrifugal import formulas
from pumpwright.pumps.rotodynamic.centrifugal.arrangement import choose_arrangement, estimated_npsh
from pumpwright.pumps.rotodynamic.centrifugal.error_bands import error_bands, notice_npsh_bias
from pumpwright.pumps.rotodynamic.centrifugal.geometry import CentrifugalOptions, Geometry
from pumpwright.pumps.rotodynamic.centrifugal.matching import match_head
from pumpwright.pumps.rotodynamic.centrifugal.methods import METHODS, Method
from pumpwright.pumps.rotodynamic.centrifugal.performance import water_curve
from pumpwright.pumps.rotodynamic.centrifugal.sizing import Blades, Target, proportion
from pumpwright.pumps.rotodynamic.centrifugal.stage import WATER, Machine, best_point

_LOW_NPSH_NQ = 50  # ours: above it, the eye of least NPSH leaves too short a blade


class Centrifugal(Family[CentrifugalOptions, Geometry]):
    name = "centrifugal"
    title = "Centrifugal pump"
    methods = tuple(METHODS)
    options = CentrifugalOptions
    mixed: ClassVar[bool] = False

    def size(self, request: Request[CentrifugalOptions], calc: Calculation) -> Pump[Geometry]:
        fixed, duty, liquid = _consistent(request.options), request.duty, request.liquid
        flow, head, _ = viscosity.water_duty(duty.flow, duty.head, liquid, Calculation())
        method = self.method(request.method)
        machine = choose_arrangement(flow, head, fixed, duty, method, mixed=self.mixed)
        _record_machine(machine, fixed, "fewest that suit", calc)
        if not fixed.speed_rpm and machine.speed_rpm < motor_speeds(duty.mains_frequency)[-1]:
            calc.note("slow-drive", "This speed needs a motor of more than 16 poles, or a gearbox.")
        target = _on_water(Target(machine, duty.flow, duty.head / machine.stages), liquid, calc)
        _record_target(target, "Q/C_Q", "H/(stages*C_Q)", calc)
        target = _with_eye_rule(target, fixed, duty.npsh_available, calc)
        geometry = proportion(target, fixed, match_head(target, fixed), calc)
        return Pump(request.method, geometry, machine.stages, machine.speed_rpm)

    def build(self, request: Request[CentrifugalOptions], calc: Calculation) -> Pump[Geometry]:
        fixed = _consistent(request.options)
        diameter = required(fixed.impeller_diameter, "impeller_diameter", "200 mm")
        width = required(fixed.outlet_width, "outlet_width", "15 mm")
        speed = required(fixed.speed_rpm, "speed", "2900 rpm")
        eyes = 2 if fixed.double_entry else 1
        machine = Machine(self.method(request.method), self.mixed, speed, fixed.stages or 1, eyes)
        _record_machine(machine, fixed, "as usual", calc)
        target, origin = _suited_to_width(machine, diameter, width), "what the width usually suits"
        if fixed.throat_area:
            for _ in range(4):  # the assumed dimensions are to suit the given casing
                best = best_point(proportion(target, fixed, Blades(), Calculation()), machine)
                target = target._replace(flow=best.flow, stage_head=best.head)
            origin = "what impeller and casing suit"
        _record_target(target, origin, origin, calc)
        geometry = proportion(target, fixed, Blades(), calc)
        _notice_assumed(geometry, fixed, calc)
        return Pump(request.method, geometry, machine.stages, speed)

    def predict(self, pump: Pump[Geometry], liquid: Liquid, calc: Calculation) -> PumpCurve:
        on_water = water_curve(pump.geometry, self.machine(pump), calc)
        curve = viscosity.in_liquid(on_water, liquid, calc)
        check_shaft(pump.geometry.shaft_diameter, curve, calc)
        return curve

    def outline(self, pump: Pump[Geometry]) -> Outline:
        from pumpwright.pumps.rotodynamic.centrifugal.outline import outline

        return outline(pump.geometry, best_point(pump.geometry, self.machine(pump)).nq)

    def details(
        self,
        request: Request[CentrifugalOptions],
        pump: Pump[Geometry],
        curve: PumpCurve,
        point: Point,
        calc: Calculation,
    ) -> Details:
        from pumpwright.pumps.rotodynamic.centrifugal.details import details

        machine, best = self.machine(pump), curve.best_efficiency_point
        if best and (bands := self.error_bands(pump)):
            notice_npsh_bias(bands, best.flow / machine.eyes, machine.speed_rpm, calc)
        version = partial(_version, request, pump.geometry, machine)
        return details(request, pump.geometry, machine, curve, point, version, calc)

    def error_bands(self, pump: Pump[Geometry]) -> list[ErrorBand]:
        return [] if self.mixed else error_bands(pump.method, pump.stages, pump.geometry.eyes)

    def method(self, name: str) -> Method:
        return METHODS[name]

    def machine(self, pump: Pump[Geometry]) -> Machine:
        assert pump.speed_rpm is not None
        method, eyes = self.method(pump.method), pump.geometry.eyes
        return Machine(method, self.mixed, pump.speed_rpm, pump.stages, eyes)


class MixedFlow(Centrifugal):
    name = "mixed-flow"
    title = "Mixed-flow pump"
    mixed = True

    def method(self, name: str) -> Method:
        """The fitted proportions belong to radial impellers; losses and NPSH carry over."""
        plain = (
            "head_factor",
            "head_exponent",
            "width_factor",
            "width_exponent",
            "shut_off_factor",
            "flows",
        )
        return METHODS[name]._replace(**{key: getattr(Method(), key) for key in plain})


def _version(
    request: Request[CentrifugalOptions], g: Geometry, machine: Machine, other: Machine
) -> Geometry:
    """The same stage in a pump with `other` stages, whose shaft decides its hub and its eye."""
    fixed, best = request.options, best_point(g, machine)
    if fixed.shaft_diameter or fixed.hub_diameter:
        return g
    target = Target(other, best.flow, best.head)
    target = _with_eye_rule(target, fixed, request.service.npsh_available, Calculation())
    fixed = replace(fixed, blade_count=g.blade_count, outlet_angle_deg=g.outlet_angle_deg)
    try:
        built = proportion(target, fixed, match_head(target, fixed), Calculation())
    except InputError:  # the fixed dimensions leave no room for that shaft
        return g
    return g if built.shaft_diameter == g.shaft_diameter else built


def _consistent(fixed: CentrifugalOptions) -> CentrifugalOptions:
    if fixed.casing == "volute" and fixed.vane_count:
        raise InputError(
            "vane_count", "a volute has no vanes", 'Remove it, or set casing="diffuser".'
        )
    if fixed.double_entry and fixed.balance_holes:
        raise InputError(
            "balance_holes", "a double-entry impeller has no axial thrust to balance", "Remove it."
        )
    if fixed.double_entry and fixed.outlet_tilt_deg:
        raise InputError("outlet_tilt_deg", "a double-entry outlet is not tilted", "Remove it.")
    return replace(fixed, outlet_tilt_deg=0.0) if fixed.double_entry else fixed


def _record_machine(
    machine: Machine, fixed: CentrifugalOptions, why_stages: str, calc: Calculation
) -> None:
    calc.section("Speed and stages")
    calc.step(
        "n", "Speed", phrase("fastest motor speed that suits the specific speed and the NPSH"),
        machine.speed_rpm, units.SPEED, OURS, fixed=fixed.speed_rpm,
    )  # fmt: skip
    calc.step("stages", "Stages", why_stages, machine.stages, source=OURS, fixed=fixed.stages)
    calc.step("eyes", "Eyes of an impeller", phrase("two for double entry"), machine.eyes)


def _on_water(duty: Target, liquid: Liquid, calc: Calculation) -> Target:
    """The best point on water that the viscosity correction takes to the duty."""
    found, thickness = viscosity.Factors(), liquid.kinematic_viscosity
    if thickness > viscosity.WATER_LIKE:
        for _ in range(12):
            on_water = duty.flow / found.flow, duty.stage_head / found.flow
            b = viscosity.parameter_b(thickness, *on_water, duty.machine.speed_rpm)
            found = viscosity.factors(min(b, viscosity.HIGHEST_B))
    calc.step(
        "C_Q", "Viscous over water flow and head", phrase("1 for a thin liquid"), found.flow,
        source=viscosity.SOURCE,
    )  # fmt: skip
    return duty._replace(
        flow=duty.flow / found.flow,
        stage_head=duty.stage_head / found.flow,
        power_factor=liquid.density / WATER.density * found.flow**2 / found.efficiency,
    )


def _with_eye_rule(
    target: Target, fixed: CentrifugalOptions, npsh: float | None, calc: Calculation
) -> Target:
    """What the eye is to be sized for, given the `npsh` available."""
    method, available = target.machine.method, math.inf if npsh is None else npsh
    if method.npsh_floor and available < method.npsh_floor + NPSH_MARGIN:
        calc.note(
            "npsh-floor",
            "Like the catalogues, this method gives no pump an NPSH under {:head}, however slow. "
            "Raise the suction pressure, or ask a maker for a tested low-NPSH impeller or an "
            "inducer.",
            method.npsh_floor,
        )
    if fixed.inlet_angle_deg:
        return target._replace(eye_for="inlet-angle")
    if target.nq < _LOW_NPSH_NQ and estimated_npsh(target, fixed) + NPSH_MARGIN > available:
        return target._replace(eye_for="npsh")
    return target


def _record_target(target: Target, flow: str, head: str, calc: Calculation) -> None:
    calc.step("Q_D", "Design flow, on water", flow, target.flow, units.FLOW)
    calc.step("H_st", "Design head of a stage, on water", head, target.stage_head, units.HEAD)
    calc.step("n_q", "Specific speed", "n*sqrt(Q_D/eyes)/H_st^0.75", target.nq)


def _suited_to_width(machine: Machine, diameter: float, width: float) -> Target:
    """The best point for which sizing would give this diameter and width."""
    usual = machine.method.width_ratio
    ratio = formulas.clipped(width / diameter, usual(6), usual(160))
    nq = find_root(lambda nq: usual(nq) - ratio, 5, 170) or 6
    tip_speed = formulas.blade_speed(diameter, machine.speed_rpm)
    head = machine.method.head_coefficient(nq) * tip_speed**2 / (2 * G)
    return Target(machine, machine.eyes * (nq * head**0.75 / machine.speed_rpm) ** 2, head)


def _notice_assumed(g: Geometry, fixed: CentrifugalOptions, calc: Calculation) -> None:
    names = (field.name for field in fields(g))
    assumed = [name for name in names if getattr(fixed, name) is None and getattr(g, name)]
    if assumed:
        calc.assume("dimensions-assumed", "Usual values are assumed for {}.", ", ".join(assumed))
    if fixed.throat_area is None:
        calc.assume(
            "casing-assumed",
            "The casing's throat sets the best flow, and is only guessed from the outlet width. "
            "The real best flow may differ by a quarter or more: give throat_area.",
        )


CENTRIFUGAL, MIXED_FLOW = Centrifugal(), MixedFlow()
