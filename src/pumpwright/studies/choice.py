"""The choice among families, for a duty that names none. Every weight here is ours."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import InputError
from pumpwright.core.message import phrase
from pumpwright.core.numerics import G
from pumpwright.core.schema import count, flag, quantity, text
from pumpwright.hydraulics.curve import Point
from pumpwright.hydraulics.duty import Duty
from pumpwright.hydraulics.liquid import Liquid
from pumpwright.hydraulics.similarity import nq
from pumpwright.hydraulics.suction import NPSH_MARGIN
from pumpwright.mechanics.motors import motor_speeds
from pumpwright.pumps.design import DUTY_TOLERANCE, Design, Trial, finish_design, try_pump
from pumpwright.pumps.families import FAMILIES, Listing, shortcomings
from pumpwright.pumps.family import AnyFamily, Options, Request
from pumpwright.views.blocks import Block

_THIN = 20e-6  # [m2/s] up to which a pump without valves or rubbing parts is preferred
_HIGH_PRESSURE = 100e5  # [Pa] from which pistons are worth their cost
_WORTH_TRYING = 1.5  # a family is still sized this far outside its specific speeds or flows
_STAGE_COST = 0.01  # share of its efficiency that a pump must gain for each further stage
_SLOWNESS_COST = 0.02  # for each halving of its speed, which makes pump and motor larger
_RANGE_COST = 0.03  # and for each range of its method that it leaves
_LATE_FAULTS = {
    "solid-too-large": "is too narrow for the solids",
    "npsh-insufficient": "needs more NPSH, with its acceleration head",
}


@dataclass(frozen=True)
class Alternative:
    """A family as it was weighed; without figures if it could not be designed."""

    family: str = text("Family")
    chosen: bool = flag("Chosen")
    reason: str = text("Why")
    efficiency: float | None = quantity(units.FRACTION, "Efficiency", None)
    size: float | None = quantity(units.DIMENSION, "Size", None)
    speed_rpm: float | None = quantity(units.SPEED, "Speed", None)
    stages: int | None = count("Stages", None)
    nq: float | None = quantity(units.NUMBER, "nq", None)
    npsh_required: float | None = quantity(units.HEAD, "NPSH", None)


@dataclass(frozen=True)
class Choice:
    alternatives: tuple[Alternative, ...]

    def blocks(self) -> Sequence[Block]:
        from pumpwright.views.choice import choice_blocks

        return choice_blocks(self)


class _Candidate(NamedTuple):
    trial: Trial
    point: Point
    nq: float | None
    fault: str  # why it cannot do the job as it stands
    misfit: str  # why it is outside what its family is built for
    drawback: str  # why a simpler family is preferred, whatever the efficiency
    merit: float

    @property
    def rotary(self) -> bool:
        return FAMILIES[self.trial.family.name].rotary

    @property
    def measured(self) -> bool:
        return bool(self.trial.family.error_bands(self.trial.pump))

    @property
    def rank(self) -> tuple[bool, bool, bool, float]:
        return bool(self.fault), bool(self.misfit), bool(self.drawback), -self.merit


def choose_family(
    names: Sequence[str],
    request_for: Callable[[str], tuple[AnyFamily, Request[Any]]],
    duty: Duty,
    liquid: Liquid,
    fixed: Options,
    calc: Calculation,
) -> Design:
    """Design the best of the families `names`, and say why each of the others lost."""
    candidates, refused = [], {}
    for name in names:
        if reason := _ruled_out(name, duty, liquid, fixed):
            refused[name] = reason
            continue
        family, request = request_for(name)
        record = Calculation()
        record.extend(tuple(calc.steps), tuple(calc.notices))
        try:
            candidates.append(_weigh(try_pump(family, request, record)))
        except InputError as error:
            refused[name] = error.why
    if not candidates:
        raise InputError(
            "duty",
            f"no family can meet it ({_grouped(refused)})",
            "Ease a condition, free the speed, or name a family to design it with notices.",
        )
    best, *losers = _ranked(candidates)
    if best.fault or best.misfit:
        best.trial.calc.warn(
            "no-family-in-range",
            "No family is at home at this duty. The nearest is shown: it {}.",
            best.fault or best.misfit,
        )
    if duty.self_priming and best.drawback:
        best.trial.calc.warn(
            "priming-aid",
            "A centrifugal pump with a foot valve or a priming pump may be the simpler answer.",
        )
    alternatives = [
        _alternative(best, True, "best for this duty" if losers else "the only one that suits"),
        *(_alternative(loser, False, _why_it_lost(loser, best)) for loser in losers),
        *(Alternative(name, False, reason) for name, reason in refused.items()),
    ]
    return replace(finish_design(best.trial), choice=Choice(tuple(alternatives)))


def _ranked(candidates: Sequence[_Candidate]) -> list[_Candidate]:
    """Best first. Among rotary pumps, measured losses outweigh ones that are only estimated."""
    ranked = sorted(candidates, key=lambda candidate: candidate.rank)
    equals = [one for one in ranked if one.rotary and one.rank[:3] == ranked[0].rank[:3]]
    measured = next((one for one in equals if one.measured), None)
    if ranked[0].rotary and measured:
        return [measured, *(one for one in ranked if one is not measured)]
    return ranked


def _grouped(refused: dict[str, str]) -> str:
    by_reason: dict[str, list[str]] = {}
    for name, reason in refused.items():
        by_reason.setdefault(reason, []).append(name)
    return "; ".join(f"{', '.join(names)}: {reason}" for reason, names in by_reason.items())


def _ruled_out(name: str, duty: Duty, liquid: Liquid, fixed: Options) -> str:
    """What can be told from the listing alone, which spares importing and sizing the family."""
    listing = FAMILIES[name]
    if reasons := shortcomings(name, duty, liquid):
        return reasons[0]
    if listing.driving_fluid and not duty.driving_fluid:
        return "needs a driving_fluid in place of a motor"
    if liquid.kinematic_viscosity < listing.viscosity[0] * 1e-6:
        return "needs a liquid that lubricates"
    if listing.max_stages == 1 and (fixed.stages or 1) > 1:
        return "has one stage only"
    if reason := _outside_duty(duty, listing, _WORTH_TRYING):
        return reason
    if listing.nq is None:
        return ""
    speeds = [fixed.speed_rpm] if fixed.speed_rpm else motor_speeds(duty.mains_frequency)
    lowest = nq(duty.flow, duty.head, min(speeds), fixed.stages or 1)
    highest = nq(duty.flow, duty.head, max(speeds), fixed.stages or listing.max_stages)
    nearest = min(max(listing.nq[0], lowest), highest)
    return _outside(nearest, listing.nq, "specific speed", _WORTH_TRYING)


def _outside_duty(duty: Duty, listing: Listing, factor: float = 1.001) -> str:
    flow = _outside(duty.flow * 3600, listing.flow, "flow", factor)
    return flow or _outside(duty.head, (0, listing.max_head), "head", factor)


def _outside(value: float, limits: tuple[float, float], name: str, factor: float = 1.001) -> str:
    if value < limits[0] / factor:
        return f"is built for a higher {name}"
    return f"is built for a lower {name}" if value > limits[1] * factor else ""


def _weigh(trial: Trial) -> _Candidate:
    duty, curve, pump = trial.request.duty, trial.curve, trial.pump
    listing = FAMILIES[trial.family.name]
    point = trial.at_duty
    speed = None
    if listing.nq and pump.speed_rpm:
        speed = nq(duty.flow, duty.head, pump.speed_rpm, pump.stages, curve.eyes)
    left = len(trial.ranges_left)
    merit = (point.efficiency or 0) * (1 - _STAGE_COST) ** (pump.stages - 1)
    if speed and pump.speed_rpm:
        merit *= (1 - _SLOWNESS_COST) ** np.log2(motor_speeds(50)[0] / pump.speed_rpm)
    return _Candidate(
        trial,
        point,
        speed,
        _fault(trial, point),
        _misfit(trial, listing, speed),
        _drawback(trial),
        merit * (1 - _RANGE_COST) ** left,
    )


def _drawback(trial: Trial) -> str:
    duty, liquid = trial.request.duty, trial.request.liquid
    if not trial.curve.traits.displaces:
        slow = (trial.pump.speed_rpm or np.inf) < min(motor_speeds(duty.mains_frequency))
        return "slower than any standard motor" if slow else ""
    rotary = FAMILIES[trial.family.name].rotary
    if liquid.kinematic_viscosity <= _THIN:
        return "a thin liquid needs no valves or rubbing parts"
    if rotary or liquid.density * G * duty.head >= _HIGH_PRESSURE:
        return ""
    return "pistons and pulsation, needless at this pressure"


def _fault(trial: Trial, point: Point) -> str:
    if abs(trial.miss) > DUTY_TOLERANCE:
        return "misses the duty"
    low, high = trial.curve.permitted_range
    if not low * 0.999 <= point.flow <= high * 1.001:
        return "would run outside its permitted flows"
    available, needed = trial.request.duty.npsh_available, point.npsh_required
    if available is not None and needed is not None and needed + NPSH_MARGIN > available:
        return phrase("needs an NPSH of {:head}, margin included", needed + NPSH_MARGIN)
    return _fault_when_finished(trial)


def _fault_when_finished(trial: Trial) -> str:
    """The free passage and the acceleration head are known only of a finished design."""
    duty = trial.request.duty
    if not (duty.solid_size or (trial.curve.acceleration_factor and duty.npsh_available)):
        return ""
    notices = finish_design(replace(trial, calc=Calculation())).notices
    return next((_LATE_FAULTS[n.code] for n in notices if n.code in _LATE_FAULTS), "")


def _misfit(trial: Trial, listing: Listing, speed: float | None) -> str:
    if listing.nq and speed:
        if trial.pump.stages > listing.max_stages and not trial.request.options.stages:
            return f"needs {trial.pump.stages} stages"
        duty = trial.request.duty
        return _outside(speed, listing.nq, "specific speed") or _outside_duty(duty, listing)
    # The other families have no specific speed; their own limits of pressure and flow decide.
    left = sorted(trial.ranges_left)
    return f"leaves its range: {left[0][0].lower()}{left[0][1:].split(',')[0]}" if left else ""


def _why_it_lost(loser: _Candidate, best: _Candidate) -> str:
    if loser.rank[:2] > best.rank[:2]:
        return loser.fault or loser.misfit
    if loser.drawback and not best.drawback:
        return loser.drawback
    gap = (best.point.efficiency or 0) - (loser.point.efficiency or 0)
    if gap > 0:
        return f"{100 * gap:.1f} points less efficient"
    if best.rotary and best.measured and not loser.measured:
        return "its efficiency is an estimate, and the winner's is measured"
    if loser.trial.pump.stages > best.trial.pump.stages:
        return "too little gain for its further stages"
    if (loser.trial.pump.speed_rpm or 0) < (best.trial.pump.speed_rpm or 0):
        return "too little gain for a slower, larger machine"
    return "too little gain for leaving its method's range"


def _alternative(candidate: _Candidate, chosen: bool, reason: str) -> Alternative:
    trial, point = candidate.trial, candidate.point
    limits = FAMILIES[trial.family.name].nq
    if not chosen and limits and candidate.nq and _outside(candidate.nq, limits, "", _WORTH_TRYING):
        return Alternative(trial.family.name, False, reason)  # its figures mean nothing out there
    return Alternative(
        family=trial.family.name,
        chosen=chosen,
        reason=reason,
        efficiency=point.efficiency,
        size=trial.size,
        speed_rpm=trial.pump.speed_rpm,
        stages=trial.pump.stages,
        nq=candidate.nq,
        npsh_required=point.npsh_required,
    )
