"""The choice among families, for a duty that names none. Every weight here is ours."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import Infeasible, InputError
from pumpwright.core.message import Message, Words, joined, phrase, render
from pumpwright.core.numerics import G
from pumpwright.hydraulics.curve import Point
from pumpwright.hydraulics.duty import Duty
from pumpwright.hydraulics.liquid import Liquid
from pumpwright.hydraulics.similarity import nq
from pumpwright.hydraulics.suction import npsh_verdict
from pumpwright.mechanics.motors import motor_speeds
from pumpwright.pumps.design import Alternative, Choice, Design, finish_design
from pumpwright.pumps.families import FAMILIES, Listing, shortcomings
from pumpwright.pumps.family import DUTY_TOLERANCE, AnyFamily, Options, Request, passes
from pumpwright.pumps.trial import Trial, try_pump

_THIN = 20e-6  # [m2/s] up to which a pump without valves or rubbing parts is preferred
_HIGH_PRESSURE = 100e5  # [Pa] from which pistons are worth their cost
_WORTH_TRYING = 1.5  # a family is still sized this far outside its specific speeds or flows
_STAGE_COST = 0.01  # share of its efficiency that a pump must gain for each further stage
_SLOWNESS_COST = 0.02  # for each halving of its speed, which makes pump and motor larger
_RANGE_COST = 0.03  # and for each range of its method that it leaves


class _Candidate(NamedTuple):
    trial: Trial
    point: Point
    nq: float | None
    fault: Words  # why it cannot do the job as it stands
    misfit: Words  # why it is outside what its family is built for
    drawback: Words  # why a simpler family is preferred, whatever the efficiency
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
    candidates: list[_Candidate] = []
    refused: list[Alternative] = []
    for name in names:
        if reason := _ruled_out(name, duty, liquid, fixed):
            refused.append(Alternative(name, False, reason))
            continue
        family, request = request_for(name)
        record = Calculation()
        record.extend(tuple(calc.steps), tuple(calc.notices))
        try:
            candidates.append(_weigh(try_pump(family, request, record)))
        except InputError as error:
            refused.append(Alternative(name, False, error.reason))
    if not candidates:
        reasons = (phrase("{}: {}", *group) for group in by_reason(refused))
        raise Infeasible(
            "duty",
            phrase("no family can meet it ({})", joined("; ", reasons)),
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
        *refused,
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


def by_reason(refused: Sequence[Alternative]) -> list[tuple[str, Words]]:
    """The names of the families that share a reason, with that reason."""
    reasons = dict.fromkeys(one.reason for one in refused)
    return [(", ".join(one.family for one in refused if one.reason == why), why) for why in reasons]


def _ruled_out(name: str, duty: Duty, liquid: Liquid, fixed: Options) -> Words:
    """What can be told from the listing alone, which spares importing and sizing the family."""
    listing = FAMILIES[name]
    if reasons := shortcomings(name, duty, liquid):
        return reasons[0]
    if listing.driving_fluid and not duty.driving_fluid:
        return phrase("needs {key:driving_fluid} in place of a motor")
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


def _outside_duty(duty: Duty, listing: Listing, factor: float = 1.001) -> Words:
    flow = _outside(duty.flow * 3600, listing.flow, "flow", factor)
    return flow or _outside(duty.head, (0, listing.max_head), "head", factor)


def _outside(value: float, limits: tuple[float, float], name: str, factor: float = 1.001) -> Words:
    if value < limits[0] / factor:
        return f"is built for a higher {name}"
    return f"is built for a lower {name}" if value > limits[1] * factor else ""


def _weigh(trial: Trial) -> _Candidate:
    duty, pump, point = trial.request.duty, trial.pump, trial.at_duty
    listing, speed = FAMILIES[trial.family.name], None
    merit = (point.efficiency or 0) * (1 - _STAGE_COST) ** (pump.stages - 1)
    if listing.nq and pump.speed_rpm:
        speed = nq(duty.flow, duty.head, pump.speed_rpm, pump.stages, trial.curve.eyes)
        merit *= (1 - _SLOWNESS_COST) ** np.log2(motor_speeds(50)[0] / pump.speed_rpm)
    merit *= (1 - _RANGE_COST) ** len(trial.ranges_left)
    fault, misfit = _fault(trial, point), _misfit(trial, listing, speed)
    return _Candidate(trial, point, speed, fault, misfit, _drawback(trial), merit)


def _drawback(trial: Trial) -> Words:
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


def _fault(trial: Trial, point: Point) -> Words:
    if abs(trial.miss) > DUTY_TOLERANCE:
        return "misses the duty"
    low, high = trial.curve.permitted_range
    if not low * 0.999 <= point.flow <= high * 1.001:
        return "would run outside its permitted flows"
    duty = trial.request.duty
    plain = npsh_verdict(duty.npsh_available, point.npsh_required)
    if plain.falls_short:
        return phrase("needs an NPSH of {:height}, margin included", plain.needed)
    # A pump with a driving fluid has no rival, and its own notice tells of the solids.
    passage = trial.family.free_passage(trial.pump) if duty.solid_size else None
    if not (passes(passage, duty.solid_size) or duty.driving_fluid):
        return "is too narrow for the solids"
    surges = plain.suffices and trial.npsh(point).falls_short
    return "needs more NPSH, with its acceleration head" if surges else ""


def _misfit(trial: Trial, listing: Listing, speed: float | None) -> Words:
    if listing.nq and speed:
        if trial.pump.stages > listing.max_stages and not trial.request.options.stages:
            return f"needs {trial.pump.stages} stages"
        duty = trial.request.duty
        return _outside(speed, listing.nq, "specific speed") or _outside_duty(duty, listing)
    # The other families have no specific speed; their own limits of pressure and flow decide.
    if not (left := sorted(trial.ranges_left, key=render)):
        return ""
    name = left[0] if isinstance(left[0], Message) else left[0].split(",")[0]
    return phrase("leaves its range ({})", name)


def _why_it_lost(loser: _Candidate, best: _Candidate) -> Words:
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


def _alternative(candidate: _Candidate, chosen: bool, reason: Words) -> Alternative:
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
