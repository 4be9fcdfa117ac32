"""A pump for a duty, or from its main dimensions; and blades that give the head."""

import math
from collections.abc import Callable, Sequence
from dataclasses import fields, replace
from typing import Any

from pumpwright.core import units
from pumpwright.core.calculation import OURS, Calculation
from pumpwright.core.errors import Conflict, Infeasible, InputError
from pumpwright.core.maths import clipped
from pumpwright.core.message import Words, keyword, phrase
from pumpwright.core.numerics import G, find_root
from pumpwright.hydraulics import viscosity
from pumpwright.hydraulics.liquid import Liquid
from pumpwright.hydraulics.suction import npsh_verdict
from pumpwright.pumps.dimensions import note_assumed, required
from pumpwright.pumps.family import DUTY_TOLERANCE, Pump, Request
from pumpwright.pumps.rotodynamic.blades import blade_speed
from pumpwright.pumps.rotodynamic.centrifugal.arrangement import choose_arrangement, estimated_npsh
from pumpwright.pumps.rotodynamic.centrifugal.geometry import CentrifugalOptions, Geometry
from pumpwright.pumps.rotodynamic.centrifugal.layout import SOLVED, Blades, Target, proportion
from pumpwright.pumps.rotodynamic.centrifugal.methods import method_for
from pumpwright.pumps.rotodynamic.centrifugal.stage import WATER, Machine, Stage, best_point, rate
from pumpwright.pumps.speed import Speeds

_COUNTS = (5, 6, 7)  # Gülich's range
# [deg] least, preferred and greatest; beyond them the diameter gives way instead. Ours.
_RADIAL_ANGLES, _MIXED_ANGLES = (18.0, 24.0, 30.0), (24.0, 30.0, 36.0)
_FORCED_ANGLES = (10.0, 14.0, 18.0, 24.0, 30.0, 36.0, 45.0, 60.0)  # when the diameter cannot
_FACTORS = tuple(1.07**i for i in range(-6, 15))
_SIZES = tuple(field.name for field in fields(Geometry) if field.type in (float, int))
_POSSIBLE_NQ = (2, 220)
_TOLERANCE, _RETREATS = 1e-4, 3
_LARGE_FLOW = 2.0  # [m3/s] ours: such a pump may have a synchronous motor of many poles
_LOW_NPSH_NQ = 50  # ours: above it, the eye of least NPSH leaves too short a blade


def size(request: Request[CentrifugalOptions], mixed: bool, calc: Calculation) -> Pump[Geometry]:
    fixed, duty, liquid = _consistent(request.options), request.duty, request.liquid
    flow, head = viscosity.duty_on_water(duty.flow, duty.head, liquid)
    undecided = Machine(method_for(request.method, mixed), mixed, math.nan, 1, fixed.eyes)
    speeds = Speeds(request, slower="many-poles" if flow >= _LARGE_FLOW else None)
    machine = choose_arrangement(Target(undecided, fixed, flow, head), speeds, duty.npsh_available)
    _record_machine(machine, fixed, speeds, phrase("fewest that suit"), calc)
    target = _on_water(Target(machine, fixed, duty.flow, duty.head / machine.stages), liquid, calc)
    _record_target(target, "Q/C_Q", "H/(stages*C_Q)", calc)
    target = _with_eye_rule(target, duty.npsh_available, calc)
    geometry = proportion(target, _match_head(target), calc)
    return Pump(request.method, geometry, machine.stages, machine.speed_rpm)


def build(request: Request[CentrifugalOptions], mixed: bool, calc: Calculation) -> Pump[Geometry]:
    fixed, method = _consistent(request.options), method_for(request.method, mixed)
    diameter = required(fixed, "impeller_diameter", 0.2)
    width = required(fixed, "outlet_width", 0.015)
    speed = required(fixed, "speed_rpm", 2900.0)
    machine = Machine(method, mixed, speed, fixed.stages or 1, fixed.eyes)
    _record_machine(machine, fixed, Speeds(request), phrase("as usual"), calc)
    target = Target(machine, fixed, *_suited_to_width(machine, diameter, width))
    origin = phrase("what the width usually suits")
    if fixed.throat_area:
        for _ in range(4):  # the assumed dimensions are to suit the given casing
            best = best_point(proportion(target, Blades(), Calculation()), machine)
            target = target._replace(flow=best.flow, stage_head=best.head)
        origin = phrase("what impeller and casing suit")
    _record_target(target, origin, origin, calc)
    geometry = proportion(target, Blades(), calc)
    note_assumed(fixed, geometry, calc)
    if fixed.throat_area is None:
        calc.assume(
            "casing-assumed",
            "The casing's throat sets the best flow, and is only guessed from the outlet width. "
            "The real best flow may differ by a quarter or more: give {key:throat_area}.",
        )
    return Pump(request.method, geometry, machine.stages, speed)


def restaged(request: Request[CentrifugalOptions], stage: Stage, other: Machine) -> Geometry:
    """The same stage in a pump with `other` stages, whose shaft decides its hub and its eye."""
    fixed, g = request.options, stage.geometry
    if fixed.shaft_diameter or fixed.hub_diameter:
        return g
    fixed = replace(fixed, blade_count=g.blade_count, outlet_angle_deg=g.outlet_angle_deg)
    target = Target(other, fixed, stage.best.flow, stage.best.head)
    target = _with_eye_rule(target, request.service.npsh_available, Calculation())
    try:
        built = proportion(target, _match_head(target), Calculation())
    except InputError:  # the fixed dimensions leave no room for that shaft
        return g
    return g if built.shaft_diameter == g.shaft_diameter else built


def _consistent(fixed: CentrifugalOptions) -> CentrifugalOptions:
    if fixed.casing == "volute" and fixed.vane_count:
        cure = phrase("Remove it, or give {}.", keyword("casing", "diffuser"))
        raise Conflict("vane_count", "a volute has no vanes", cure)
    if fixed.double_entry and fixed.balance_holes:
        raise Conflict("balance_holes", "two eyes leave no axial thrust to balance", "Remove it.")
    if fixed.double_entry and fixed.outlet_tilt_deg:
        raise Conflict("outlet_tilt_deg", "a double-entry outlet is not tilted", "Remove it.")
    return replace(fixed, outlet_tilt_deg=0.0) if fixed.double_entry else fixed


def _record_machine(
    machine: Machine,
    fixed: CentrifugalOptions,
    speeds: Speeds,
    why_stages: Words,
    calc: Calculation,
) -> None:
    calc.section("Speed and stages")
    why = phrase("fastest motor speed that suits the specific speed and the NPSH")
    speeds.record(machine.speed_rpm, why, calc)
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


def _with_eye_rule(target: Target, npsh: float | None, calc: Calculation) -> Target:
    """What the eye is to be sized for, given the `npsh` available."""
    floor = target.machine.method.npsh_floor
    if floor and npsh_verdict(npsh, floor).falls_short:
        calc.note(
            "npsh-floor",
            "Like the catalogues, this method gives no pump an NPSH under {:height}, however slow. "
            "Raise the suction pressure, or ask a maker for a tested low-NPSH impeller or inducer.",
            floor,
        )
    if target.fixed.inlet_angle_deg:
        return target._replace(eye_for="inlet-angle")
    if target.nq < _LOW_NPSH_NQ and npsh_verdict(npsh, estimated_npsh(target)).falls_short:
        return target._replace(eye_for="npsh")
    return target


def _record_target(target: Target, flow: Words, head: Words, calc: Calculation) -> None:
    calc.step("Q_D", "Design flow, on water", flow, target.flow, units.FLOW)
    calc.step("H_st", "Design head of a stage, on water", head, target.stage_head, units.HEAD)
    calc.step("n_q", "Specific speed", "n*sqrt(Q_D/eyes)/H_st^0.75", target.nq)


def _suited_to_width(machine: Machine, diameter: float, width: float) -> tuple[float, float]:
    """The best flow and stage head for which sizing would give this diameter and width."""
    usual = machine.method.width_ratio
    ratio = clipped(width / diameter, usual(6), usual(160))
    nq = find_root(lambda nq: usual(nq) - ratio, 5, 170) or 6
    tip_speed = blade_speed(diameter, machine.speed_rpm)
    head = machine.method.head_coefficient(nq) * tip_speed**2 / (2 * G)
    return machine.eyes * (nq * head**0.75 / machine.speed_rpm) ** 2, head


def _match_head(target: Target) -> Blades:
    """The diameter is the head coefficient's, and count and angle follow, as far as they can.

    With dimensions fixed the head may be missed, which the design then reports.
    """
    _refuse_absurd(target)
    fixed = target.fixed
    tried: dict[Blades, float] = {}
    errors: list[InputError] = []

    def miss(blades: Blades) -> float:
        """Head over the duty's, less one; NaN for an impeller that cannot exist."""
        if blades not in tried:
            try:
                stage = rate(proportion(target, blades, Calculation()), target.machine)
                tried[blades] = stage.head(target.flow / stage.best.flow) / target.stage_head - 1
            except InputError as error:
                errors.append(error)
                tried[blades] = math.nan
        return tried[blades]

    def distance(blades: Blades) -> float:
        return math.inf if math.isnan(miss(blades)) else abs(miss(blades))

    usual = _MIXED_ANGLES if target.machine.mixed else _RADIAL_ANGLES
    counts = (fixed.blade_count,) if fixed.blade_count else _COUNTS
    first = (Blades(count, fixed.outlet_angle_deg or usual[1], origin=SOLVED) for count in counts)
    blades = min(first, key=distance)
    for free, name, values in (
        (not fixed.outlet_angle_deg, "angle_deg", usual),
        (not fixed.impeller_diameter, "diameter_factor", _FACTORS),
        (not fixed.outlet_angle_deg, "angle_deg", _FORCED_ANGLES),
    ):
        if free and distance(blades) > 10 * _TOLERANCE:
            blades = _adjusted(blades, name, values, miss)
    if math.isnan(miss(blades)):
        raise errors[0]
    if distance(blades) > DUTY_TOLERANCE and all(getattr(fixed, name) is None for name in _SIZES):
        cure: Words = "Change the speed or the stages, or leave out the family."
        if target.machine.mixed and fixed.casing == "volute":
            cure = phrase("So fast a runner needs {}.", keyword("casing", "diffuser"))
        raise Infeasible("head", f"no impeller of usual shape gives it at nq {target.nq:.3g}", cure)
    return blades


def _refuse_absurd(target: Target) -> None:
    low, high = _POSSIBLE_NQ
    if not low <= target.nq <= high:
        cure = "Lower the speed, or use an axial pump."
        if target.nq < low:
            cure = "Use more stages or a higher speed, or a peripheral or displacement pump."
        why = f"at nq {target.nq:.3g} no such impeller exists; they span about {low} to {high}"
        raise Infeasible("duty", why, cure)


def _adjusted(
    blades: Blades, name: str, values: Sequence[float], miss: Callable[[Blades], float]
) -> Blades:
    def changed(value: Any) -> Blades:
        return blades._replace(**{name: value})

    start = min(range(len(values)), key=lambda i: abs(values[i] - getattr(blades, name)))
    return changed(_walk(lambda value: miss(changed(value)), values, start))


def _walk(miss: Callable[[float], float], values: Sequence[float], i: int) -> float:
    """Step through `values`, with which the head rises, to the root; or to the nearest miss."""
    usable = (j for j in (*range(i, len(values)), *range(i)) if not math.isnan(miss(values[j])))
    i = next(usable, i)
    step = 1 if miss(values[i]) < 0 else -1
    while 0 <= i + step < len(values):
        here, there = values[i], values[i + step]
        for _ in range(_RETREATS):  # the root may lie short of an impeller that cannot exist
            if math.isnan(miss(there)):
                there = (here + there) / 2
        if miss(here) * miss(there) <= 0:
            return find_root(miss, here, there, _TOLERANCE) or here
        if not abs(miss(values[i + step])) < abs(miss(here)):
            break
        i += step
    return values[i]
