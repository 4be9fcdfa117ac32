"""A measured curve judged against a guarantee, as ISO 9906 does it. Nothing is extrapolated."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import Calculation
from pumpwright.core.display import digits_apart
from pumpwright.core.message import Words, phrase, say
from pumpwright.core.numerics import Array, find_root, known
from pumpwright.core.result import internal
from pumpwright.hydraulics.curve import Point, PumpCurve
from pumpwright.rig.guarantee import LEAST_POWER, Guarantee, tolerances_of
from pumpwright.rig.npsh.series import SuctionSeries

Verdict = Literal["pass", "fail", "undecided"]
Limits = tuple[float, float]
# Ours. A curve decides only if it has three points, one within 25 % of the flow in question.
# An NPSH series serves within 2 %.
_FEWEST, _FAR, _SAME_FLOW = 3, 0.25, 0.02
_TOUCH = 1e-9  # a curve that touches a limit passes, whatever the rounding
CHECKED = {
    "flow": ("Flow", units.FLOW, "Q"),
    "head": ("Head", units.HEAD, "H"),
    "efficiency": ("Efficiency", units.FRACTION, "eta"),
    "shaft_power": ("Shaft power", units.POWER, "P"),
    "npsh_required": ("NPSH3", units.HEIGHT, "NPSH"),
}


@dataclass(frozen=True)
class Check:
    """One guaranteed quantity. `low` and `high` are its limits; None where it has none.

    `uncertainty` is the fit's ± on `measured`, at 95 %; a `marginal` verdict lies within it.
    """

    quantity: str
    guaranteed: float
    low: float | None
    high: float | None
    measured: float | None
    verdict: Verdict
    reason: Words = ""
    uncertainty: float | None = None
    marginal: bool = False

    @property
    def limit(self) -> float:
        """The one nearest to what was measured."""
        limits = (limit for limit in (self.low, self.high) if limit is not None)
        return min(limits, key=lambda limit: abs(limit - (self.measured or 0.0)), default=0.0)

    @property
    def digits(self) -> int:
        """With so many, what was measured does not read as its limit."""
        return digits_apart(self.measured or 0.0, self.limit, 4)


@dataclass(frozen=True, kw_only=True)
class Acceptance:
    """Flow and head are the arms of the tolerance cross, of which one must pass.

    `point` is where the line from the origin through the guarantee cuts the measured curve.
    A `marginal` verdict could turn within the uncertainty of the fit.
    """

    verdict: Verdict
    passed: bool
    marginal: bool = False
    grade: str | None
    point: Point | None
    checks: tuple[Check, ...]
    guarantee: Guarantee = internal()


def judge(
    curve: PumpCurve, series: Sequence[SuctionSeries], promise: Guarantee, calc: Calculation
) -> Acceptance:
    powers = curve.shaft_power[np.isfinite(curve.shaft_power)]
    allowed = tolerances_of(promise, float(powers.max()) if powers.size else None, calc)
    flows = (promise.flow * (1 + allowed.flow[0]), promise.flow * (1 + allowed.flow[1]))
    heads = (promise.head * (1 + allowed.head[0]), promise.head * (1 + allowed.head[1]))
    checks = cross(curve, promise, flows, heads)
    on_cross = cross_verdict(checks)
    point = on_origin_line(curve, promise)
    for name, tolerance in (("efficiency", allowed.efficiency), ("shaft_power", allowed.power)):
        if promised := getattr(promise, name):
            checks.append(_one_sided(name, promised, tolerance, curve, point))
    if promise.npsh_required:
        checks.append(_suction(series, promise.flow, promise.npsh_required))
    found = {on_cross, *(check.verdict for check in checks[2:])}
    verdict: Verdict = "fail" if "fail" in found else "pass" if found == {"pass"} else "undecided"
    _record(checks, promise, calc)
    for check in checks[2:] if on_cross == "pass" else checks:
        if check.verdict == "undecided":
            label = CHECKED[check.quantity][0]
            calc.warn("guarantee-undecided", "{} cannot be judged: {}.", label, check.reason)
    return Acceptance(
        verdict=verdict,
        passed=verdict == "pass",
        grade=promise.grade,
        point=point,
        checks=tuple(checks),
        guarantee=promise,
    )


def flow_gap(flows: Array, flow: float) -> float:
    """The share of `flow` by which the nearest of `flows` misses it."""
    return float(abs(flows - flow).min() / flow) if flow > 0 else math.inf


def _too_sparse(flows: Array, flow: float) -> Words:
    if flows.size < _FEWEST:
        return f"it is known at fewer than {_FEWEST} flows"
    far = flow_gap(flows, flow) > _FAR + _TOUCH
    return phrase("no reading of it is within 25 % of {:flow}", flow) if far else ""


def _between(value: float, low: float | None, high: float | None) -> Verdict:
    inside = (low or 0) * (1 - _TOUCH) <= value <= (high or math.inf) * (1 + _TOUCH)
    return "pass" if inside else "fail"


def _crossings(curve: PumpCurve, head: float, slope: float = 0.0) -> list[float]:
    """The flows at which the measured curve meets the line H = head + slope Q."""
    grid = np.union1d(curve.flow, np.linspace(*curve.flow_range, 401))
    line = head + slope * grid
    excess = curve.head_at(grid) - line
    roots = [
        find_root(lambda q: float(curve.head_at(q)) - head - slope * q, grid[i], grid[i + 1])
        for i in np.flatnonzero(excess[:-1] * excess[1:] < 0)
    ]
    return [float(q) for q in (*roots, *grid[abs(excess) <= _TOUCH * line]) if q is not None]


def cross_verdict(arms: Sequence[Check]) -> Verdict:
    found = {arm.verdict for arm in arms}
    return "pass" if "pass" in found else "undecided" if "undecided" in found else "fail"


def cross(
    curve: PumpCurve, promise: Guarantee, flow_limits: Limits, head_limits: Limits
) -> list[Check]:
    """The flow at the guaranteed head, and the head at the guaranteed flow."""
    (least, most), (lowest, highest) = flow_limits, head_limits
    flow_arm, head_arm = ("flow", promise.flow, *flow_limits), ("head", promise.head, *head_limits)
    if reason := _too_sparse(curve.flow, promise.flow):
        return [Check(*arm, None, "undecided", reason) for arm in (flow_arm, head_arm)]
    first, last = curve.flow_range
    short = phrase("the readings reach only from {:flow} to {:flow}", first, last)
    flows = _crossings(curve, promise.head)
    flow = min(flows, key=lambda q: max(least - q, q - most), default=None)
    if flow is not None and _between(flow, least, most) == "pass":
        across = Check(*flow_arm, flow, "pass")
    else:
        # Beyond the readings the head is taken only to fall with the flow.
        open_left = first > least and curve.head[0] < promise.head
        open_right = last < most and curve.head[-1] > promise.head
        undecided = open_left or open_right
        across = Check(*flow_arm, flow, *(("undecided", short) if undecided else ("fail", "")))
    head = known(float(curve.value_at("head", promise.flow)))
    if head is None:
        # A displacement pump's whole curve may well lie to one side of the guaranteed flow.
        beside = curve.head[-1] < lowest if promise.flow > last else curve.head[0] > highest
        fails = beside and curve.traits.displaces
        return [across, Check(*head_arm, None, "fail" if fails else "undecided", short)]
    return [across, Check(*head_arm, head, _between(head, lowest, highest))]


def on_origin_line(curve: PumpCurve, promise: Guarantee) -> Point | None:
    flows = _crossings(curve, 0.0, promise.head / promise.flow) if curve.flow.size > 1 else []
    return curve.point(min(flows, key=lambda q: abs(q - promise.flow))) if flows else None


def _one_sided(
    name: str, promised: float, tolerance: float | None, curve: PumpCurve, point: Point | None
) -> Check:
    """Efficiency may be too low by its tolerance, shaft power too high by its own."""
    if tolerance is None:
        reason: Words = phrase(
            "the small-pump tolerances need a shaft power of {:power} or more; give your own",
            LEAST_POWER,
        )
        return Check(name, promised, None, None, None, "undecided", reason)
    low = promised * (1 - tolerance) if name == "efficiency" else None
    high = None if name == "efficiency" else promised * (1 + tolerance)
    flows = curve.flow[np.isfinite(curve.shaft_power)]
    if not flows.size:
        reason = "the log gives no shaft power"
    elif point is None or (value := getattr(point, name)) is None:
        reason = "the line from the origin through the guarantee passes beyond its readings"
    elif not (reason := _too_sparse(flows, point.flow)):
        return Check(name, promised, low, high, value, _between(value, low, high))
    return Check(name, promised, low, high, None, "undecided", reason)


def _suction(series: Sequence[SuctionSeries], flow: float, promised: float) -> Check:
    """NPSH3 has no tolerance. A series that never dropped still shows that it is low enough."""
    limits = ("npsh_required", promised, None, promised)
    near = [one for one in series if abs(one.flow / flow - 1) <= _SAME_FLOW + _TOUCH]
    below = [one for one in series if (1 - _FAR) * flow <= one.flow < flow][-1:]
    above = [one for one in series if flow < one.flow <= (1 + _FAR) * flow][:1]
    used = near or (below + above if below and above else [])
    if not used:
        reason = "the log has no falling-suction series at the guaranteed flow or close either side"
        return Check(*limits, None, "undecided", reason)
    values = [one.lowest_npsh if one.npsh_required is None else one.npsh_required for one in used]
    value = max(values) if near else float(np.interp(flow, [one.flow for one in used], values))
    reached = all(one.npsh_required is not None for one in used)
    verdict, measured = _between(value, None, promised), value if reached else None
    if verdict == "pass" and not all(one.level_start for one in used):
        return Check(*limits, measured, "undecided", "its series may cavitate from the start")
    if verdict == "fail" and not reached:
        return Check(*limits, None, "undecided", "its series stops above the guaranteed NPSH")
    bands = [one.fit_uncertainty for one in used if one.fit_uncertainty is not None]
    band = max(bands, default=None) if reached else None
    return Check(*limits, measured, verdict, uncertainty=band)


def amount(difference: float, kind: units.Kind) -> Words:
    """The size of a `difference`, to two figures; that of efficiencies in percentage points."""
    size = abs(difference)
    return f"{100 * size:.2g} points" if kind is units.FRACTION else say(size, kind, 2)


def _record(checks: Sequence[Check], promise: Guarantee, calc: Calculation) -> None:
    calc.section("Acceptance")
    at_flow, basis = phrase("at the guaranteed flow"), promise.basis
    on_line = phrase("where the line from the origin cuts the curve")
    how = {"flow": phrase("at the guaranteed head"), "head": at_flow, "npsh_required": at_flow}
    for check in checks:
        label, kind, symbol = CHECKED[check.quantity]
        calc.given(f"{symbol}_G", f"{label}, guaranteed", check.guaranteed, kind)
        for end, word, limit in (("min", "least", check.low), ("max", "most", check.high)):
            if limit is not None:
                formula = f"{limit / check.guaranteed:.6g}*{symbol}_G"
                calc.step(f"{symbol}_{end}", f"{label}, {word}", formula, limit, kind, basis)
        if check.measured is not None:
            where = how.get(check.quantity, on_line)
            if check.verdict == "fail":  # which a step's few digits may hide
                where += phrase(", {} beyond its limit", amount(check.measured - check.limit, kind))
            calc.step(f"{symbol}_m", f"{label}, measured", where, check.measured, kind)
