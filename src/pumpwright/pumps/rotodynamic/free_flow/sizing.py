"""Speed, casing and impeller for a duty.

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
from pumpwright.core.errors import InputError
from pumpwright.core.message import phrase, say
from pumpwright.core.numerics import G, find_root, floats
from pumpwright.hydraulics import viscosity
from pumpwright.hydraulics.similarity import nq
from pumpwright.hydraulics.suction import NPSH_MARGIN
from pumpwright.mechanics.motors import motor_speeds
from pumpwright.pumps.family import Request
from pumpwright.pumps.rotodynamic.free_flow import formulas
from pumpwright.pumps.rotodynamic.free_flow.formulas import RUN_OUT, SHAPE
from pumpwright.pumps.rotodynamic.free_flow.geometry import (
    USUAL_BLADE_SHARE,
    USUAL_EYE,
    Chamber,
    FreeFlowOptions,
    chamber_for,
    record_widths,
)
from pumpwright.pumps.rotodynamic.free_flow.performance import npsh_at

_DUTY_FLOW = Range("The duty's flow over the best flow", 0.55, 1.4, OURS)
_NQ = (3.0, 100.0)  # ours: beyond these the duty lies at shut-off, or past run-out
_HIGHEST_HEAD = 200.0  # [m] ours: a tip speed near 55 m/s
_ON_DUTY = 0.005
# Ours: the casing is the wide one from the second nq up, and the narrow one from the first down.
# Each has its best point near there, and so slow a change never lowers the greatest power.
_NARROWING_NQ = (24.0, 30.0)
_LAST_FLOW, _WIDEST = 0.99 * RUN_OUT, 0.5  # ours: a casing is widened to keep the duty on its curve


class Candidate(NamedTuple):
    speed_rpm: float
    chamber: Chamber
    flow_ratio: float  # duty over best flow
    miss: float  # head over the duty's, less 1


def choose(request: Request[FreeFlowOptions], calc: Calculation) -> Candidate:
    """The most efficient pump that meets the duty, passes the solid and is nearest the tests."""
    options, duty = request.options, request.duty
    if duty.head > _HIGHEST_HEAD:
        raise InputError(
            "head",
            phrase("no open impeller gives more than about {:head}", _HIGHEST_HEAD),
            "Run pumps in series, or choose another family.",
        )
    speeds = [options.speed_rpm] if options.speed_rpm else motor_speeds(duty.mains_frequency)
    suited = [n for n in speeds if _NQ[0] <= nq(duty.flow, duty.head, n) <= _NQ[1]]
    usable = [one for speed in suited if (one := _at_speed(request, speed))]
    if not usable:
        raise _no_speed(request, speeds[0] if len(speeds) == 1 else None)
    best = min(usable, key=lambda one: _rank(one, request))
    _check_solid(best.chamber, request)
    _record(best, options, calc)
    calc.check(_DUTY_FLOW, best.flow_ratio, "Another speed or family suits this duty better.")
    return best


def _at_speed(request: Request[FreeFlowOptions], speed: float) -> Candidate | None:
    """Another casing or position is taken only where fixed dimensions leave no choice."""
    positions = _positions(request, speed)
    usual = _usual(request, speed, positions[0])
    if usual and usual.flow_ratio <= RUN_OUT and _faults(usual, request) == (0, 0, _ON_DUTY):
        return usual
    trials = product(positions, (formulas.WIDE, formulas.NARROW))
    found = [usual, *(_sized(request, speed, casing, recessed) for recessed, casing in trials)]
    usable = [one for one in found if one and one.flow_ratio <= RUN_OUT]
    return min(usable, key=lambda one: _faults(one, request), default=None)


def _positions(request: Request[FreeFlowOptions], speed: float) -> list[bool]:
    """Whether to recess, the better first. It is judged where the flow is the best one."""
    options, duty = request.options, request.duty
    if options.impeller_position:
        return [options.impeller_position == "recessed"]
    wide = formulas.coefficients(USUAL_BLADE_SHARE * formulas.WIDE, formulas.WIDE)
    diameter = options.impeller_diameter or (duty.flow / wide.best_flow(1.0, speed)) ** (1 / 3)

    def drawbacks(recessed: bool) -> tuple[float, ...]:
        chamber = chamber_for(options, diameter, formulas.WIDE, recessed, duty.solid_size or 0.0)
        return not _passes(chamber, duty.solid_size), not chamber.exists, _untested(chamber)

    return sorted((False, True), key=drawbacks)


def _usual(request: Request[FreeFlowOptions], speed: float, recessed: bool) -> Candidate | None:
    """With the casing that suits the duty's specific speed."""
    duty, (low, high) = request.duty, _NARROWING_NQ
    specific = nq(duty.flow, duty.head / (formulas.RECESSED_HEAD if recessed else 1), speed)
    wideness = min(max(math.log(specific / low) / math.log(high / low), 0.0), 1.0)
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
    """The head at the duty's flow as `performance.curve_of` gives it, without building a curve."""
    best, duty = chamber.coefficients(), request.duty
    flow, head = best.best_flow(chamber.diameter, speed), best.best_head(chamber.diameter, speed)
    ratio, factor = duty.flow / flow, 1.0
    if (nu := request.liquid.kinematic_viscosity) > viscosity.WATER_LIKE:
        b = min(viscosity.parameter_b(nu, flow, head, speed), viscosity.HIGHEST_B)
        share = viscosity.factors(b).flow
        ratio /= share
        factor = float(viscosity.head_factor(share, floats(min(ratio, RUN_OUT))))
    head *= factor * SHAPE.head(min(ratio, RUN_OUT))
    return Candidate(speed, chamber, ratio, head / duty.head - 1)


def _faults(one: Candidate, request: Request[FreeFlowOptions]) -> tuple[float, ...]:
    passes = _passes(one.chamber, request.duty.solid_size)
    return not passes, not one.chamber.exists, max(abs(one.miss), _ON_DUTY)


def _untested(chamber: Chamber) -> float:
    blades = _outside(formulas.BLADE_RATIO, chamber.blade_width / chamber.diameter)
    return blades + _outside(formulas.CASING_RATIO, chamber.casing_ratio)


def _rank(one: Candidate, request: Request[FreeFlowOptions]) -> tuple[float, ...]:
    chamber, duty, ratio = one.chamber, request.duty, one.flow_ratio
    best, eye = chamber.coefficients(), request.options.eye_diameter or USUAL_EYE * chamber.diameter
    npsh = npsh_at(ratio, best.best_flow(chamber.diameter, one.speed_rpm), eye, one.speed_rpm)
    available = math.inf if duty.npsh_available is None else duty.npsh_available
    return (
        *_faults(one, request),
        max(npsh + NPSH_MARGIN - available, 0.0),
        _outside(_DUTY_FLOW, ratio) + _untested(chamber),
        chamber.recessed,  # only protruding impellers were fitted
        -best.efficiency * ratio * SHAPE.head(ratio) / SHAPE.power(ratio),
    )


def _outside(valid: Range, value: float) -> float:
    return 0.0 if value in valid else abs(math.log(value / min(max(value, valid.low), valid.high)))


def _passes(chamber: Chamber, solid: float | None) -> bool:
    return not solid or chamber.gap >= solid * (1 - 1e-9)


def _check_solid(chamber: Chamber, request: Request[FreeFlowOptions]) -> None:
    options, solid = request.options, request.duty.solid_size
    size = say(solid, units.DIMENSION)
    for name in ("free_passage", "eye_diameter"):
        if (getattr(options, name) or math.inf) < (solid or 0):
            raise InputError(
                name, phrase("it is less than the solid size, {}", size), "Leave it open."
            )
    name = "casing_width" if options.casing_width else "casing_width_ratio"
    if chamber.gap > 0 and not _passes(chamber, solid):
        raise InputError(
            name,
            phrase("it leaves a passage of {:dimension} for solids of {}", chamber.gap, size),
            "Leave it open, or widen it.",
        )
    name = "free_passage" if options.free_passage else "solid_size"
    asked = options.free_passage or solid
    if asked and not (chamber.exists or options.casing_width) and chamber.casing_ratio > 0.5:
        raise InputError(
            name,
            phrase(
                "the {:dimension} impeller for this duty is too small for a passage of "
                "{:dimension}",
                chamber.diameter,
                asked,
            ),
            "Raise the flow, lower the speed, or screen the solids.",
        )


def _no_speed(request: Request[FreeFlowOptions], speed: float | None) -> InputError:
    duty = request.duty
    ideal = 30 / nq(duty.flow, duty.head, 1.0)
    tried = say(speed, units.SPEED) if speed else "any motor speed"
    return InputError(
        "speed" if speed else "flow",
        phrase(
            "no free-flow pump gives {:flow} at {:head} of {} at {}; on water its best point "
            "would need about {:speed.2}",
            duty.flow,
            duty.head,
            request.liquid,
            tried,
            ideal,
        ),
        "Change the speed or a fixed dimension, or choose another family.",
    )


def _record(best: Candidate, options: FreeFlowOptions, calc: Calculation) -> None:
    chamber, length = best.chamber, units.DIMENSION
    calc.step(
        "n", "Speed", phrase("motor speed that is most efficient at the duty"), best.speed_rpm, units.SPEED,
        OURS, fixed=options.speed_rpm,
    )  # fmt: skip
    calc.step(
        "d_w", "Impeller diameter", phrase("puts the curve through the duty"), chamber.diameter, length,
        fixed=options.impeller_diameter,
    )  # fmt: skip
    why = "to meet the head" if options.impeller_diameter else "0.3 to 0.35 of the casing width"
    casing = "narrow to wide as tested, by n_q, unless the passage or the flow needs more"
    record_widths(chamber, options, casing, why, calc)
