"""The choice among families, for a duty that names none. Every weight here is ours."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import Infeasible, InputError
from pumpwright.core.message import Words, joined, phrase
from pumpwright.core.numerics import G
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


class _Candidate:
    """A family's pump for the duty, weighed."""

    def __init__(self, trial: Trial) -> None:
        self.trial, self.duty, self.point = trial, trial.request.duty, trial.at_duty
        self.pump = pump = trial.pump
        self.listing = FAMILIES[trial.family.name]
        self.nq = None
        merit = (self.point.efficiency or 0) * (1 - _STAGE_COST) ** (pump.stages - 1)
        if self.listing.nq and (speed := pump.speed_rpm):
            self.nq = nq(self.duty.flow, self.duty.head, speed, pump.stages, trial.curve.eyes)
            merit *= (1 - _SLOWNESS_COST) ** np.log2(motor_speeds(50)[0] / speed)
        merit *= (1 - _RANGE_COST) ** len(trial.ranges_left)
        self.fault, self.misfit, self.drawback = self._fault(), self._misfit(), self._drawback()
        self.rank = bool(self.fault), bool(self.misfit), bool(self.drawback), -merit

    @property
    def measured(self) -> bool:
        return bool(self.trial.family.error_bands(self.pump))

    def _fault(self) -> Words:
        """Why it cannot do the job as it stands."""
        trial, duty, point = self.trial, self.duty, self.point
        if abs(trial.miss) > DUTY_TOLERANCE:
            return "misses the duty"
        low, high = trial.curve.permitted_range
        if not low * 0.999 <= point.flow <= high * 1.001:
            return "would run outside its permitted flows"
        plain = npsh_verdict(duty.npsh_available, point.npsh_required)
        if plain.falls_short:
            return phrase("needs an NPSH of {:height}, margin included", plain.needed)
        # A pump with a driving fluid has no rival, and its own notice tells of the solids.
        passage = trial.family.free_passage(self.pump) if duty.solid_size else None
        if not (passes(passage, duty.solid_size) or duty.driving_fluid):
            return "is too narrow for the solids"
        surges = plain.suffices and trial.npsh(point).falls_short
        return "needs more NPSH, with its acceleration head" if surges else ""

    def _misfit(self) -> Words:
        """Why it is outside what its family is built for."""
        listing, stages = self.listing, self.pump.stages
        if not (listing.nq and self.nq):  # then its own limits of pressure and flow decide
            left = (phrase("leaves its range ({})", name) for name in self.trial.ranges_left)
            return next(left, "")
        if stages > listing.max_stages and not self.trial.request.options.stages:
            return f"needs {stages} stages"
        return _outside(self.nq, listing.nq, "specific speed") or _outside_duty(self.duty, listing)

    def _drawback(self) -> str:
        """Why a simpler family is preferred, whatever the efficiency."""
        liquid = self.trial.request.liquid
        if not self.trial.curve.traits.displaces:
            slow = (self.pump.speed_rpm or np.inf) < min(motor_speeds(self.duty.mains_frequency))
            return "slower than any standard motor" if slow else ""
        if liquid.kinematic_viscosity <= _THIN:
            return "a thin liquid needs no valves or rubbing parts"
        if self.listing.rotary or liquid.density * G * self.duty.head >= _HIGH_PRESSURE:
            return ""
        return "pistons and pulsation, needless at this pressure"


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
            candidates.append(_Candidate(try_pump(family, request, record)))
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
    if ranked[0].listing.rotary:
        for one in ranked:
            if one.listing.rotary and one.rank[:3] == ranked[0].rank[:3] and one.measured:
                return [one, *(other for other in ranked if other is not one)]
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
    if (reason := _outside_duty(duty, listing, _WORTH_TRYING)) or listing.nq is None:
        return reason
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


def _why_it_lost(loser: _Candidate, best: _Candidate) -> Words:
    if loser.rank[:2] > best.rank[:2]:
        return loser.fault or loser.misfit
    if loser.drawback and not best.drawback:
        return loser.drawback
    gap = (best.point.efficiency or 0) - (loser.point.efficiency or 0)
    if gap > 0:
        return f"{100 * gap:.1f} points less efficient"
    if best.listing.rotary and best.measured and not loser.measured:
        return "its efficiency is an estimate, and the winner's is measured"
    if loser.pump.stages > best.pump.stages:
        return "too little gain for its further stages"
    if (loser.pump.speed_rpm or 0) < (best.pump.speed_rpm or 0):
        return "too little gain for a slower, larger machine"
    return "too little gain for leaving its method's range"


def _alternative(one: _Candidate, chosen: bool, reason: Words) -> Alternative:
    name, limits = one.trial.family.name, one.listing.nq
    if not chosen and limits and one.nq and _outside(one.nq, limits, "", _WORTH_TRYING):
        return Alternative(name, False, reason)  # its figures mean nothing out there
    return Alternative(
        name,
        chosen,
        reason,
        efficiency=one.point.efficiency,
        size=one.trial.size,
        speed_rpm=one.pump.speed_rpm,
        stages=one.pump.stages,
        nq=one.nq,
        npsh_required=one.point.npsh_required,
    )
