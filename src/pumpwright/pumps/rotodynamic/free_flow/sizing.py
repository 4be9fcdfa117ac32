"""Speed, casing and impeller for a duty; or a pump from its dimensions.

The tested pumps span specific speeds of 26 to 35 only. Rather than stretch their proportions, we
try each motor speed and let the duty lie beside the best point. At one speed the pump follows the
head without a step: picking the better of two casings, or of two impeller positions, would give a
little more head a smaller motor or impeller.
"""

import math
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from pumpwright.core import units
from pumpwright.core.calculation import OURS, Calculation, Range
from pumpwright.core.errors import Conflict, Infeasible, Unsupported
from pumpwright.core.maths import clipped
from pumpwright.core.message import phrase, say
from pumpwright.core.numerics import G, find_root, floats
from pumpwright.hydraulics import viscosity
from pumpwright.hydraulics.similarity import nq
from pumpwright.hydraulics.suction import npsh_verdict
from pumpwright.pumps.dimensions import Dimensions, note_assumed, required
from pumpwright.pumps.family import Pump, Request, check_passage, passes
from pumpwright.pumps.rotodynamic.free_flow import formulas, layout
from pumpwright.pumps.rotodynamic.free_flow.formulas import RUN_OUT, SHAPE
from pumpwright.pumps.rotodynamic.free_flow.geometry import Chamber, FreeFlowOptions, Geometry
from pumpwright.pumps.rotodynamic.free_flow.layout import USUAL_BLADE_SHARE, Dims, chamber_for
from pumpwright.pumps.speed import Speeds

_DUTY_FLOW = Range("The duty's flow over the best flow", 0.55, 1.4, OURS)
_NQ = (3.0, 100.0)  # ours: beyond these the duty lies at shut-off, or past run-out
_HIGHEST_HEAD = 200.0  # [m] ours: a tip speed near 55 m/s
_ON_DUTY = 0.005
# Ours: the casing is the wide one from the second nq up, and the narrow one from the first down.
# Each has its best point near there, and so slow a change never lowers the greatest power.
_NARROWING_NQ = (24.0, 30.0)
_LAST_FLOW, _WIDEST = 0.99 * RUN_OUT, 0.5  # ours: a casing is widened to keep the duty on its curve


class Candidate(NamedTuple):
    request: Request[FreeFlowOptions]
    speed_rpm: float
    chamber: Chamber
    flow_ratio: float  # duty over best flow
    miss: float  # head over the duty's, less 1


def size(request: Request[FreeFlowOptions], calc: Calculation) -> Pump[Geometry]:
    """The most efficient pump that meets the duty, passes the solid and is nearest the tests."""
    options, duty, speeds = request.options, request.duty, Speeds(request)
    if duty.head > _HIGHEST_HEAD:
        why = phrase("no open impeller gives more than about {:head}", _HIGHEST_HEAD)
        raise Infeasible("head", why, "Run pumps in series, or choose another family.")
    suited = [n for n in speeds.offered if _NQ[0] <= nq(duty.flow, duty.head, n) <= _NQ[1]]
    usable = [one for speed in suited if (one := _at_speed(request, speed))]
    if not usable:
        raise _no_speed(request, speeds.fixed)
    _, speed, chamber, flow_ratio, _ = min(usable, key=_rank)
    _check_solid(chamber, request)
    calc.section("Main dimensions")
    speeds.record(speed, phrase("motor speed that is most efficient at the duty"), calc)
    dims, why = Dimensions(options, calc), phrase("puts the curve through the duty")
    dims.choose("impeller_diameter", "d_w", why, chamber.diameter, "")
    casing = phrase("narrow to wide as tested, by nq, unless the passage or the flow needs more")
    blade = phrase("0.3 to 0.35 of the casing width")
    blade = phrase("to meet the head") if options.impeller_diameter else blade
    layout.record_widths(chamber, casing, blade, dims)
    calc.check(_DUTY_FLOW, flow_ratio, "Another speed or family suits this duty better.")
    return _pump(request, chamber, speed, duty.solid_size or 0.0, dims)


def build(request: Request[FreeFlowOptions], calc: Calculation) -> Pump[Geometry]:
    options, dims = request.options, Dimensions(request.options, calc)
    calc.section("Main dimensions")
    speed = calc.given("n", "Speed", required(options, "speed_rpm", 1450.0), units.SPEED)
    diameter = required(options, "impeller_diameter", 0.26)
    dims.choose("impeller_diameter", "d_w", "", diameter)
    recessed = options.impeller_position == "recessed"
    chamber = chamber_for(options, diameter, formulas.WIDE, recessed, 0.0)
    why = phrase("the wide tested casing"), phrase("0.35 of the casing width")
    layout.record_widths(chamber, *why, dims)
    pump = _pump(request, chamber, speed, 0.0, dims)
    names = ("casing_width", "blade_width", "eye_diameter", "impeller_position")
    note_assumed(options, pump.geometry, calc, names)
    check_passage(pump.geometry.free_passage, request.service.solid_size, calc)
    return pump


def _pump(
    request: Request[FreeFlowOptions], chamber: Chamber, speed: float, solid: float, dims: Dims
) -> Pump[Geometry]:
    if request.options.stages not in (None, 1):
        cure = "For more head, run pumps in series."
        raise Unsupported("stages", "a free-flow pump has one stage", cure)
    geometry = layout.complete(chamber, speed, request.liquid.density, solid, dims)
    return Pump(request.method, geometry, 1, speed)


def _at_speed(request: Request[FreeFlowOptions], speed: float) -> Candidate | None:
    """Another casing or position is taken only where fixed dimensions leave no choice."""
    positions = _positions(request, speed)
    usual = _usual(request, speed, positions[0])
    if usual and usual.flow_ratio <= RUN_OUT and _faults(usual) == (0, 0, _ON_DUTY):
        return usual
    trials = product(positions, (formulas.WIDE, formulas.NARROW))
    found = [usual, *(_sized(request, speed, casing, recessed) for recessed, casing in trials)]
    usable = [one for one in found if one and one.flow_ratio <= RUN_OUT]
    return min(usable, key=_faults, default=None)


def _positions(request: Request[FreeFlowOptions], speed: float) -> list[bool]:
    """Whether to recess, the better first. It is judged where the flow is the best one."""
    options, duty = request.options, request.duty
    if options.impeller_position:
        return [options.impeller_position == "recessed"]
    wide = formulas.coefficients(USUAL_BLADE_SHARE * formulas.WIDE, formulas.WIDE)
    diameter = options.impeller_diameter or (duty.flow / wide.best_flow(1.0, speed)) ** (1 / 3)

    def drawbacks(recessed: bool) -> tuple[float, ...]:
        chamber = chamber_for(options, diameter, formulas.WIDE, recessed, duty.solid_size or 0.0)
        return not passes(chamber.gap, duty.solid_size), not chamber.exists, _untested(chamber)

    return sorted((False, True), key=drawbacks)


def _usual(request: Request[FreeFlowOptions], speed: float, recessed: bool) -> Candidate | None:
    """With the casing that suits the duty's specific speed."""
    duty, (low, high) = request.duty, _NARROWING_NQ
    specific = nq(duty.flow, duty.head / (formulas.RECESSED_HEAD if recessed else 1), speed)
    wideness = clipped(math.log(specific / low) / math.log(high / low), 0.0, 1.0)
    casing = formulas.NARROW ** (1 - wideness) * formulas.WIDE**wideness
    found = _sized(request, speed, casing, recessed)
    if found is None or found.flow_ratio <= _LAST_FLOW:
        return found

    def excess(ratio: float) -> float:
        one = _sized(request, speed, ratio, recessed)
        return (one.flow_ratio if one else RUN_OUT) - _LAST_FLOW

    wider = find_root(excess, casing, _WIDEST, 1e-6)
    return _sized(request, speed, wider, recessed) if wider else found


def _sized(
    request: Request[FreeFlowOptions], speed: float, casing_ratio: float, recessed: bool
) -> Candidate | None:
    """The diameter meets the head; if that is fixed, the blade width does as far as it can."""
    options, duty = request.options, request.duty

    def trial(diameter: float, fixed: FreeFlowOptions = options) -> Candidate:
        chamber = chamber_for(fixed, diameter, casing_ratio, recessed, duty.solid_size or 0.0)
        return _rated(chamber, speed, request)

    if not (diameter := options.impeller_diameter):
        guess = math.sqrt(2 * G * duty.head) * 60 / (math.pi * speed)
        diameter = find_root(lambda d: trial(d).miss, 0.6 * guess, 2.5 * guess, 1e-7)
        return trial(diameter) if diameter else None
    usual = trial(diameter)
    if options.blade_width or abs(usual.miss) < _ON_DUTY:
        return usual

    def with_blade(width: float) -> Candidate:
        return trial(diameter, replace(options, blade_width=width))

    ends = formulas.BLADE_RATIO.low * diameter, formulas.BLADE_RATIO.high * diameter
    width = find_root(lambda b: with_blade(b).miss, *ends, 1e-6)
    return with_blade(width or ends[usual.miss < 0])


def _rated(chamber: Chamber, speed: float, request: Request[FreeFlowOptions]) -> Candidate:
    """The head at the duty's flow as `performance.predict` gives it, without building a curve."""
    best, duty = chamber.coefficients(), request.duty
    flow, head = best.best_flow(chamber.diameter, speed), best.best_head(chamber.diameter, speed)
    ratio, factor = duty.flow / flow, 1.0
    if (nu := request.liquid.kinematic_viscosity) > viscosity.WATER_LIKE:
        b = min(viscosity.parameter_b(nu, flow, head, speed), viscosity.HIGHEST_B)
        share = viscosity.factors(b).flow
        ratio /= share
        factor = float(viscosity.head_factor(share, floats(min(ratio, RUN_OUT))))
    head *= factor * SHAPE.head(min(ratio, RUN_OUT))
    return Candidate(request, speed, chamber, ratio, head / duty.head - 1)


def _faults(one: Candidate) -> tuple[float, ...]:
    jams = not passes(one.chamber.gap, one.request.duty.solid_size)
    return jams, not one.chamber.exists, max(abs(one.miss), _ON_DUTY)


def _untested(chamber: Chamber) -> float:
    blades = _outside(formulas.BLADE_RATIO, chamber.blade_width / chamber.diameter)
    return blades + _outside(formulas.CASING_RATIO, chamber.casing_ratio)


def _rank(one: Candidate) -> tuple[float, ...]:
    request, speed, chamber, ratio, _ = one
    best, size = chamber.coefficients(), chamber.diameter
    eye = request.options.eye_diameter or layout.USUAL_EYE * size
    needed = formulas.npsh_at(ratio, best.best_flow(size, speed), eye, speed)
    npsh = npsh_verdict(request.duty.npsh_available, needed)
    return (
        *_faults(one),
        -npsh.spare if npsh.falls_short else 0.0,
        _outside(_DUTY_FLOW, ratio) + _untested(chamber),
        chamber.recessed,  # only protruding impellers were fitted
        -best.efficiency * ratio * SHAPE.head(ratio) / SHAPE.power(ratio),
    )


def _outside(valid: Range, value: float) -> float:
    return 0.0 if value in valid else abs(math.log(value / clipped(value, valid.low, valid.high)))


def _check_solid(chamber: Chamber, request: Request[FreeFlowOptions]) -> None:
    options, solid = request.options, request.duty.solid_size
    for name in ("free_passage", "eye_diameter"):
        if (getattr(options, name) or math.inf) < (solid or 0):
            why = phrase("it is less than {key:solid_size}, {:dimension}", solid)
            raise Conflict(name, why, "Leave it open.")
    if (gap := chamber.gap) > 0 and not passes(gap, solid):
        raise Conflict(
            "casing_width" if options.casing_width else "casing_width_ratio",
            phrase("it leaves a passage of {:dimension} for solids of {:dimension}", gap, solid),
            "Leave it open, or widen it.",
        )
    asked, size = options.free_passage or solid, chamber.diameter
    if asked and not (chamber.exists or options.casing_width) and chamber.casing_ratio > 0.5:
        raise Infeasible(
            "free_passage" if options.free_passage else "solid_size",
            phrase(
                "this duty's {:dimension} impeller is too small to pass {:dimension}", size, asked
            ),
            "Raise the flow, lower the speed, or screen the solids.",
        )


def _no_speed(request: Request[FreeFlowOptions], speed: float | None) -> Infeasible:
    duty, tried = request.duty, say(speed, units.SPEED) if speed else "any motor speed"
    why = phrase(
        "no free-flow pump gives {:flow} at {:head} of {} at {}; on water its best point would "
        "need about {:speed.2}",
        duty.flow, duty.head, request.liquid, tried, 30 / nq(duty.flow, duty.head, 1.0),
    )  # fmt: skip
    cure = "Change the speed or a fixed dimension, or choose another family."
    return Infeasible("speed" if speed else "flow", why, cure)
