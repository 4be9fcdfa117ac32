"""A whole catalogue against one duty."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import Calculation
from pumpwright.core.message import PLAIN, Message, joined, phrase
from pumpwright.core.numerics import G
from pumpwright.core.result import Result, internal
from pumpwright.hydraulics.curve import PumpCurve
from pumpwright.hydraulics.matching import NEAR_BEST
from pumpwright.hydraulics.screening import unsound
from pumpwright.studies.select.advice import note_savings, note_ways_out
from pumpwright.studies.select.rating import Candidate, Rejection, judge, rated
from pumpwright.studies.select.request import Entry, Request, Unreadable
from pumpwright.studies.select.unused import note_unused_keys
from pumpwright.system.operation.checks import MORE_WEAR, check_speed
from pumpwright.system.operation.group import PumpGroup
from pumpwright.system.operation.suction import check_inlet

_OVERSIZED = 0.25  # of the duty's head or flow; ours
_FILES_NAMED = 3
_NEEDS = {
    "energy": "power or efficiency",
    "life-cycle-cost": "price, power or efficiency",
    "best-point": "best point",
    "npsh-margin": "NPSH",
}


@dataclass(frozen=True, kw_only=True, eq=False)
class Selection(Result):
    """`candidates` are best first, and `rejected` nearest first. The steps are the best one's."""

    format = "selection"

    flow: float
    head: float
    npsh_available: float | None
    rank_by: str
    candidates: tuple[Candidate, ...]
    rejected: tuple[Rejection, ...]
    unreadable: tuple[Unreadable, ...]
    request: Request = internal()
    title: str = internal("")

    def __post_init__(self) -> None:
        super().__post_init__()
        if (shown := self._display) is not PLAIN:  # the reasons are read as the notices are
            worded = (replace(r, reason=Message("{}", (r.reason,), shown)) for r in self.rejected)
            object.__setattr__(self, "rejected", tuple(worded))


def rank(
    entries: Sequence[Entry], unreadable: Sequence[Unreadable], request: Request, calc: Calculation
) -> Selection:
    criterion = request.options.rank_by
    judged = [judge(entry, request) for entry in _with_siblings(entries)]
    able = [one for one in judged if isinstance(one, Candidate)]
    able.sort(key=lambda one: one.order(criterion))
    candidates = tuple(
        replace(one, rank=place) if one.score(criterion) < math.inf else one
        for place, one in enumerate(able, 1)
    )
    rejected = [one for one in judged if isinstance(one, Rejection)]
    rejected.sort(key=lambda one: (one.code == "bad-data", _distance(one.entry.curve, request)))
    if faulty := [one for one in rejected if one.code == "bad-data"]:
        _note_faulty(faulty, calc)
    note_unused_keys(entries, request, calc)
    _note_unreadable(unreadable, calc)
    _note_catalogue(candidates, entries, request, calc)
    if candidates:
        _record_first(candidates[0], calc)
        note_savings(candidates, request, calc)
    else:
        note_ways_out(rejected[: len(rejected) - len(faulty)], request, calc)
    return Selection(
        flow=request.flow,
        head=request.head,
        npsh_available=request.npsh_available,
        rank_by=criterion,
        candidates=candidates,
        rejected=tuple(rejected),
        unreadable=tuple(unreadable),
        request=request,
        **calc.record(),
    )


def _with_siblings(entries: Sequence[Entry]) -> list[Entry]:
    """Each curve with those that the catalogue lists for other impellers of its pump."""
    pumps, linked = defaultdict(list), list(entries)
    for index, entry in enumerate(entries):
        if (curve := entry.curve).impeller_diameter:
            pump = curve.name, curve.speed_rpm, curve.stages, curve.blade_angle_deg
            pumps[pump].append((curve.impeller_diameter, index))
    for sizes in map(sorted, pumps.values()):
        largest, smaller, last = entries[sizes[-1][1]].curve, None, None
        for size, index in sizes:
            if last and size != last.impeller_diameter:
                smaller = last
            linked[index] = entries[index]._replace(smaller=smaller, largest=largest)
            # A faulty curve still tells the full diameter, but no head to compare with.
            last = last if unsound(entries[index].notices) else entries[index].curve
    return linked


def _distance(curve: PumpCurve, request: Request) -> float:
    """From the duty, on the logarithmic axes of the coverage chart."""
    given = curve.head > 0
    flows, heads = curve.flow[given], curve.head[given]
    if not flows.any():
        return math.inf
    flow = min(max(request.flow, flows[0]), flows[-1])
    head = np.interp(flow, flows, heads)
    return math.hypot(math.log(flow / request.flow), math.log(head / request.head))


def _some(number: int, thing: str) -> str:
    return f"{number} {thing}{'s' * (number != 1)}"


def _note_catalogue(
    candidates: Sequence[Candidate], entries: Sequence[Entry], request: Request, calc: Calculation
) -> None:
    options = request.options
    if unranked := sum(one.rank is None for one in candidates):
        calc.warn(
            "not-ranked",
            "Listed last, without a rank: {} that can serve, but whose {} the catalogue does not "
            "give at this point.",
            _some(unranked, "pump"),
            _NEEDS[options.rank_by],
        )
    if options.trim and (fixed := sum(not e.curve.traits.trimmable for e in entries)):
        calc.note(
            "not-trimmable",
            "Only a rotodynamic pump can be trimmed, which leaves out {}.",
            _some(fixed, "curve"),
        )
    if options.years and options.variable_speed and options.drive_price is None:
        calc.assume("drive-price-assumed", "A speed drive is taken to cost nothing.")
    if request.system:
        request.system.check(request.flow, calc)
    if request.npsh_available is None and not request.inlet:
        calc.note("npsh-not-checked", "No NPSH available is given, so none is checked.")


def _note_faulty(faulty: Sequence[Rejection], calc: Calculation) -> None:
    names = joined(", ", (one.name for one in faulty[:_FILES_NAMED]))
    more = f" and {len(faulty) - _FILES_NAMED} more" * (len(faulty) > _FILES_NAMED)
    whose = faulty[0].name + ": " if len(faulty) > 1 else ""
    calc.warn(
        "bad-data", "Not ranked, for faulty data: {}{}. {}{}", names, more, whose, faulty[0].reason
    )


def _note_unreadable(unreadable: Sequence[Unreadable], calc: Calculation) -> None:
    files = defaultdict(list)
    for one in unreadable:
        files[one.file].append(one)
    for first, *others in list(files.values())[:_FILES_NAMED]:
        what = first.name or "A file"
        what += f" and {len(others)} more of its file are" if others else " is"
        calc.warn("unreadable", "{} left out: {}", what, first.reason)
    if (more := len(files) - _FILES_NAMED) > 0:
        calc.warn("unreadable", "Curves of {} are left out too.", _some(more, "more file"))


def _record_first(first: Candidate, calc: Calculation) -> None:
    """The first pump's fitting again, this time for the record."""
    own, request = Calculation(), first.way.request
    rated(first.entry, first.way, own)
    pump = replace(first.way.fit(Calculation()).pump, name="It")
    check_speed(pump, own)
    if request.inlet:
        check_inlet(PumpGroup((pump,)), request.inlet, calc)
    ratio, rotates = first.best_flow_ratio, not first.entry.curve.traits.displaces
    if rotates and ratio and not NEAR_BEST[0] <= ratio <= NEAR_BEST[1]:
        own.warn(
            "far-from-best",
            "It runs at {:fraction} of its best-efficiency flow. {}",
            ratio,
            MORE_WEAR,
        )
    what, spare = "head", first.head / request.head - 1
    if first.control == "bypass":
        what, spare = "flow", first.flow * first.count / request.flow - 1
    if first.control != "none" and spare > _OVERSIZED:
        own.warn(
            "oversized",
            "It gives {:fraction} more {} than needed, for a valve to waste.",
            spare,
            what,
        )
    if first.motor_power:
        calc.assume(
            "motor-assumed",
            "Each pump is given a standard motor that it cannot overload; the first, {:power}.",
            first.motor_power,
        )
    calc.steps += dict.fromkeys(own.steps)
    for notice in own.notices:
        if notice.code != "motor-assumed" and notice not in calc.notices:
            calc.add(replace(notice, text=first.name + ": " + notice.text))
    _record_costs(first, request, calc)


def _record_costs(first: Candidate, request: Request, calc: Calculation) -> None:
    calc.section("Energy of " + first.name)
    calc.given("rho", "Density", request.liquid.density, units.DENSITY)
    calc.step("g", "Gravity", phrase("standard value"), G, units.ACCELERATION)
    calc.step("N", "Pumps running", phrase("chosen"), first.count)
    calc.step("Q_p", "Flow of each", phrase("at its point"), first.flow, units.FLOW)
    read = phrase("from the curve")
    calc.step("H_p", "Head", read, first.head, units.HEAD)
    if first.shaft_power and first.efficiency:
        calc.step("P", "Shaft power of all", read, first.shaft_power, units.POWER)
        calc.step("eta", "Efficiency", "N*rho*g*Q_p*H_p/P", first.efficiency, units.FRACTION)
    if not ((drawn := first.electrical_power) and first.yearly_energy):
        return
    calc.step("P_e", "Electrical power", phrase("with motor and drive"), drawn, units.POWER)
    time, words = first.yearly_energy / drawn, phrase("to pump the duty's volume")
    calc.step("t_y", "Running time in a year", words, time, units.TIME)
    calc.step("E", "Energy in a year", "P_e*t_y", first.yearly_energy, units.ENERGY)
    if first.yearly_cost is not None:
        calc.step("C_e", "Its cost", phrase("at the price of energy"), first.yearly_cost)
    if first.life_cycle_cost is not None:
        options = request.options
        rate = options.discount_rate or 0.0
        calc.given("C_0", "Price", first.price or 0.0)
        calc.given("m", "Yearly upkeep over price", options.maintenance or 0.0)
        calc.given("y", "Years", options.years or 0)
        calc.given("i", "Discount rate", rate, units.FRACTION)
        formula = "(1 - (1 + i)^(-y))/i" if rate else "y"
        calc.step("a", "Present value of 1 a year", formula, options.annuity)
        calc.step("C", "Life-cycle cost", "C_0 + a*(C_e + m*C_0)", first.life_cycle_cost)
