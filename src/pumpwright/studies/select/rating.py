"""A fitted pump's figures, and the limits that it must keep."""

import math
from dataclasses import dataclass, replace

from pumpwright.core import units
from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import InputError
from pumpwright.core.message import Message, Words, capitalised, joined, phrase, say
from pumpwright.core.numerics import G, known
from pumpwright.core.result import internal
from pumpwright.hydraulics.adjustment import has_affinity, is_corrected
from pumpwright.hydraulics.curve import PumpCurve
from pumpwright.hydraulics.screening import unsound
from pumpwright.hydraulics.suction import npsh_verdict
from pumpwright.studies.select.fitting import REASONS, SLACK, Fit, Misfit, Unrecorded, Way, ways
from pumpwright.studies.select.request import Entry, Request
from pumpwright.system.operation import nameplate
from pumpwright.system.operation.energy import drive_for, electrical_power, shaft_power
from pumpwright.system.operation.group import PumpGroup

_AT_RATED = 0.02  # of the one flow with a stated power; ours


@dataclass(frozen=True, kw_only=True, eq=False)
class Candidate:
    """`count` like pumps. `flow` is each one's; powers, energy, price and costs are totals.

    `rank` is None if the curve lacks what the ranking needs. `notice_codes` are those that the
    pump would bring if it were first.
    """

    rank: int | None = None
    name: Words
    file: str
    count: int
    stages: int
    speed_ratio: float
    speed_rpm: float | None
    trim: float
    impeller_diameter: float | None
    control: str
    flow: float
    head: float
    shaft_power: float | None
    efficiency: float | None
    electrical_power: float | None
    motor_power: float | None
    best_flow_ratio: float | None
    npsh_required: float | None
    npsh_margin: float | None
    yearly_energy: float | None
    yearly_cost: float | None
    price: float | None
    life_cycle_cost: float | None
    notice_codes: tuple[str, ...]
    entry: Entry = internal()
    way: Way = internal()

    def score(self, criterion: str) -> float:
        """The less the better; infinite if it is unknown."""
        ratio, margin = self.best_flow_ratio, self.npsh_margin
        value = {
            "energy": self.yearly_energy,
            "life-cycle-cost": self.life_cycle_cost,
            "best-point": None if ratio is None else abs(ratio - 1),
            "npsh-margin": None if margin is None else -margin,
        }[criterion]
        return math.inf if value is None else value

    def order(self, criterion: str) -> tuple[float, ...]:
        """Ties go to the less energy, then to the fewer pumps and the less to spare."""
        first = round(self.score(criterion), 6)
        return first, self.score("energy"), self.count, round(self.head, 4), round(self.flow, 9)

    @property
    def is_restaged(self) -> bool:
        return self.stages != self.entry.curve.stages

    @property
    def setting(self) -> Words:
        """How it differs from the pump as listed, in words."""
        words: list[Words] = [f"{self.count} in parallel"] * (self.count > 1)
        if self.is_restaged:
            words.append(f"{self.stages} stage{'s' * (self.stages > 1)}")
        if self.trim < 1:
            size = self.impeller_diameter
            cut = say(size, units.DIMENSION, 4) if size else say(self.trim, units.FRACTION)
            words.append(phrase("trim to {}", cut))
        if self.speed_ratio != 1:
            share = phrase("{:fraction} speed", self.speed_ratio)
            words.append(say(self.speed_rpm, units.SPEED) if self.speed_rpm else share)
        return joined(", ", words + [self.control] * (self.control != "none")) or "as listed"


@dataclass(frozen=True, eq=False)
class Rejection:
    """The reason is that of the way of fitting which came nearest."""

    name: Words
    file: str
    code: str
    reason: Words
    entry: Entry = internal()


def judge(entry: Entry, request: Request) -> Candidate | Rejection:
    """The pump in its best way, or why it cannot serve."""
    fits = []
    fault = unsound(entry.notices)  # such a curve would win every ranking, or lose it
    misfits = [(Misfit("bad-data", "{}", fault.text), 1)] if fault else []  # each with its pumps
    for way in () if misfits else ways(entry, request):
        try:
            fits.append(rated(entry, way, Unrecorded()))
        except Misfit as misfit:
            misfits.append((misfit.with_traceback(None), way.pumps))
        except InputError as error:
            code = "too-viscous" if error.where == "viscosity" else "too-much-head"
            misfits.append((Misfit(code, "{}.", capitalised(error.reason)), 1))
    if fits:
        return min(fits, key=lambda one: one.order(request.options.rank_by))
    best, pumps = max(misfits, key=lambda one: (REASONS.index(one[0].code), one[0].reached))
    reason = Message(best.template, best.parts)
    reason = f"With {pumps} in parallel: " + reason if pumps > 1 else reason
    return Rejection(entry.name, entry.file, best.code, reason, entry)


def rated(entry: Entry, way: Way, calc: Calculation) -> Candidate:
    """The pump fitted in one `way`; raises Misfit if it cannot serve so."""
    fit, request = way.fit(calc), way.request
    pump, flow, curve = fit.pump, fit.flow, fit.pump.running
    head = _checked_head(fit, request)
    ratio = _best_flow_ratio(entry.curve, fit, request)
    required, margin = _suction(fit, request, calc)
    energy, has_drive = request.energy, pump.speed_ratio != 1
    shaft = known(float(shaft_power(pump, flow, energy)))
    _note_nameplate(curve, flow, calc)
    useful = curve.liquid.density * G * flow * head
    bare = pump
    if pump.curve.motor_power:  # a design's motor suits its own duty, stages and liquid only
        bare = replace(pump, curve=replace(pump.curve, motor_power=None))
    drive = drive_for(bare, energy, calc)
    drawn = known(pump.count * float(electrical_power(pump, flow, energy, drive)))
    yearly = drawn and drawn * request.hours * fit.time_share
    options, cost, price, life_cycle_cost = request.options, energy.cost(yearly), None, None
    if entry.price is not None:
        if pump.curve.stages != entry.curve.stages:
            calc.warn("price-of-listed", "Its price is that for the listed number of stages.")
        price = pump.count * (entry.price + (options.drive_price or 0.0) * has_drive)
        if cost is not None and options.years:
            running = cost + (options.maintenance or 0.0) * price
            life_cycle_cost = price + running * options.annuity
    calc.extend((), entry.notices)
    if has_drive and not has_affinity(pump.curve):  # for its `notice_codes`
        pump.record_speed(calc)
    return Candidate(
        name=entry.name,
        file=entry.file,
        count=pump.count,
        stages=curve.stages,
        speed_ratio=pump.speed_ratio,
        speed_rpm=curve.speed_rpm,
        trim=fit.trim,
        impeller_diameter=curve.impeller_diameter,
        control=fit.control,
        flow=flow,
        head=head,
        shaft_power=shaft and pump.count * shaft,
        efficiency=useful / shaft if shaft else None,
        electrical_power=drawn,
        motor_power=drive.rated_power,
        best_flow_ratio=ratio,
        npsh_required=required,
        npsh_margin=margin,
        yearly_energy=yearly,
        yearly_cost=cost,
        price=price,
        life_cycle_cost=life_cycle_cost,
        notice_codes=tuple(
            dict.fromkeys(n.code for n in calc.notices if n.level not in ("assumed", "info"))
        ),
        entry=entry,
        way=way,
    )


def _note_nameplate(curve: PumpCurve, flow: float, calc: Calculation) -> None:
    for column in nameplate.POWERS:
        if (stated := nameplate.rated_flow(curve, column)) and abs(flow / stated - 1) > _AT_RATED:
            calc.warn(
                "efficiency-assumed",
                "Its curve gives power or efficiency at {:flow} only. That is taken as its best "
                "point, with the efficiency on a parabola from zero flow.",
                stated,
            )
            calc.check(nameplate.NEAR_RATED, flow / stated, "Give more points.")


def _checked_head(fit: Fit, request: Request) -> float:
    """The pump's head, if it can get to its point and stay there."""
    curve, flow, system = fit.pump.running, fit.flow, request.system
    shut_off, before, head = curve.head_at([0.0, flow * 0.999, flow]).tolist()
    if system and curve.flow_range[0] == 0 and shut_off <= system.head_at_rest:
        raise Misfit(
            "cannot-start",
            "It cannot start from rest: its shut-off head of {:head} is not above the static "
            "head of {:head}.",
            shut_off, system.head_at_rest,
        )  # fmt: skip
    if head > before * (1 + SLACK):
        if fit.pump.count > 1:
            raise Misfit("unstable", "Its head rises with the flow here, so pumps would not share.")
        losses = float(system.head_at(flow) - system.head_at(flow * 0.999)) if system else math.inf
        if head - before > losses + 0.002 * (head - request.head) * (fit.control == "throttle"):
            raise Misfit("unstable", "Its head rises faster than the system's: it would surge.")
    return float(head)


def _best_flow_ratio(listed: PumpCurve, fit: Fit, request: Request) -> float | None:
    running = fit.pump.running
    # Most changes scale all flows alike, which spares the search for a new best point.
    is_predicted = listed.origin.model and (fit.trim < 1 or is_corrected(listed))
    is_scaled = not (listed.traits.displaces or is_predicted)
    best = (listed if is_scaled else running).best_efficiency_point
    if not (best and best.flow):
        return None
    scale = running.flow[-1] / listed.flow[-1] if is_scaled else 1.0
    ratio, (low, high) = float(fit.flow / (best.flow * scale)), request.options.flow_ratios
    if not low <= ratio <= high:
        raise Misfit(
            "far-from-best",
            "It runs at {:fraction} of its best-efficiency flow; the limit is {:fraction}.",
            ratio, low if ratio < low else high,
        )  # fmt: skip
    return ratio


def _suction(fit: Fit, request: Request, calc: Calculation) -> tuple[float | None, float | None]:
    """The NPSH required, and how much more than that is available [m]."""
    curve, offered = fit.pump.running, request.npsh_available
    required = known(float(curve.value_at("npsh_required", fit.flow)))
    if offered is None:
        return required, None
    if inlet := request.inlet:
        offered = float(inlet.npsh_at(fit.flow * fit.pump.count, PumpGroup((fit.pump,)).pulsation))
    if npsh_verdict(offered, required or 0.0, margin := request.npsh_margin).falls_short:
        needs = "some NPSH" if required is None else phrase("an NPSH of {:height}", required)
        raise Misfit(
            "npsh-insufficient",
            "It needs {} plus a margin of {:height}, but {:height} is available.",
            needs, margin, offered,
        )  # fmt: skip
    if required is None:
        calc.warn("npsh-unknown", "Its curve gives no NPSH here, so suction is not checked.")
        return None, None
    return required, offered - required
