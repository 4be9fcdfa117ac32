"""The ways to bring one catalogue curve onto the duty, as far as its principle allows."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import InputError
from pumpwright.core.message import Words, phrase
from pumpwright.core.numerics import find_root
from pumpwright.hydraulics.adjustment import adjusted
from pumpwright.hydraulics.curve import PumpCurve
from pumpwright.hydraulics.matching import permitted_flows, speed_for, trim_for
from pumpwright.hydraulics.trim import lowest_trim
from pumpwright.hydraulics.viscosity import WATER_LIKE
from pumpwright.studies.curve.change import with_stages
from pumpwright.studies.select.request import Entry, Request
from pumpwright.system.operation.crossings import find_crossings, main_crossing
from pumpwright.system.operation.group import InstalledPump, PumpGroup

SLACK = 1e-6  # of a flow or a head: less is rounding
_OVERSHOOT = 1.05  # of the highest point: no curve through the points rises above this
_LEAST_CUT = 0.995  # ours: nobody turns off less than half a per cent
# The later in this list, the nearer the pump came to serving.
REASONS = (
    "bad-data", "too-viscous", "flow-above-curve", "flow-below-curve", "too-little-head",
    "too-much-head", "outside-permitted-range", "cannot-start", "unstable", "far-from-best",
    "npsh-insufficient",
)  # fmt: skip


class Misfit(Exception):
    """Why a pump cannot serve. `reached` is the share of the head or flow that it does give.

    Most are never shown, so `template` and `parts` are not yet made a message.
    """

    def __init__(self, code: str, template: str, *parts: object, reached: float = 0.0) -> None:
        self.code, self.template, self.parts, self.reached = code, template, parts, reached


class Unrecorded(Calculation):
    """For a pump that is only tried: nobody will read what is assumed or noted of it."""

    def assume(self, code: str, template: Words, *parts: object) -> None:
        pass

    note = assume


class Fit(NamedTuple):
    """`pump.count` pumps that each pass `flow` [m3/s], for `time_share` of the duty's hours."""

    pump: InstalledPump
    flow: float
    control: str
    trim: float = 1.0
    time_share: float = 1.0


class Way(NamedTuple):
    """`fit` records its steps and returns the fit of `pumps` in parallel, or raises Misfit.

    `request` is what they are held to: a jet pump's driving flow adds to the system's losses.
    """

    pumps: int
    request: Request
    fit: Callable[[Calculation], Fit]


def ways(entry: Entry, request: Request) -> Iterator[Way]:
    """The simplest come first."""
    options, curve = request.options, entry.curve
    for count in range(1, options.max_parallel + 1):
        try:
            own = request.driven_by(InstalledPump(curve, count))
        except InputError as error:
            yield Way(count, request, partial(_refuse, error.reason))
            continue
        fitter = _Fitter(entry, own, count)
        yield Way(count, own, fitter.as_listed)
        if options.trim and curve.traits.trimmable:
            yield Way(count, own, fitter.by_trim)
        if options.variable_speed and curve.traits.has_shaft:
            yield Way(count, own, fitter.by_speed)


def _refuse(why: Words, calc: Calculation) -> Fit:
    raise Misfit("too-little-head", "It does not suit {key:system.through.head}: {}.", why)


class _Fitter:
    def __init__(self, entry: Entry, request: Request, count: int) -> None:
        self.curve = curve = entry.curve
        self.options = request.options
        self.entry, self.request, self.count = entry, request, count
        self.flow, self.head, self.liquid = request.flow / count, request.head, request.liquid
        thickest = max(request.liquid.kinematic_viscosity, curve.liquid.kinematic_viscosity)
        self.is_corrected = curve.traits.viscosity_corrected and thickest > WATER_LIKE

    def as_listed(self, calc: Calculation) -> Fit:
        return self._as_set(self._pump(1.0, calc))

    def by_trim(self, calc: Calculation) -> Fit:
        rule, pump = self.options.trim_rule, self._pump(1.0, Unrecorded())
        if (lowest := self._lowest_trim(pump.curve)) >= _LEAST_CUT:
            return self.as_listed(calc)
        ratio = trim_for([pump], self.request.flow, self.head, (lowest, 1.0), rule).ratio
        ratio = self._on_curve(partial(permitted_flows, pump, 1.0, rule=rule), ratio, ratio, 1.0)
        if ratio >= _LEAST_CUT:
            return self.as_listed(calc)
        curve = adjusted(self._staged(1.0, calc), calc, trim=ratio, rule=rule, liquid=self.liquid)
        when = phrase(" when trimmed to {:fraction}", ratio)
        return self._as_set(replace(pump, curve=curve), when)._replace(trim=ratio)

    def _lowest_trim(self, curve: PumpCurve) -> float:
        """Gülich's limit counts from the full impeller, and a listed curve outweighs the rule."""
        smaller, largest = self.entry.smaller, self.entry.largest
        size = curve.impeller_diameter or 1.0
        if smaller is None:
            full = (largest and largest.impeller_diameter) or size
            return lowest_trim(curve) * full / size
        ratio = (smaller.impeller_diameter or 0.0) / size
        if smaller.covers(self.flow):
            both = (adjusted(one, Unrecorded(), liquid=self.liquid) for one in (smaller, curve))
            low, high = (float(one.head_at(self.flow)) / one.stages for one in both)
            if (wanted := self.head / curve.stages) <= low or high <= low:
                return 1.0  # the smaller impeller serves
            ratio = math.sqrt(ratio**2 + (1 - ratio**2) * (wanted - low) / (high - low))
        return max(ratio, lowest_trim(curve))

    def by_speed(self, calc: Calculation) -> Fit:
        slowest, fastest = limits = self.options.speed_ratios
        pump = self._pump(fastest, calc)
        if not pump.curve.flow_range[1] > 0:
            return self.as_listed(calc)
        matched = ratio = speed_for([pump], self.request.flow, self.head, limits).ratio
        if pump.curve.traits.similar:
            ratio = self._on_curve(partial(permitted_flows, pump), ratio, *limits)
        pump = replace(pump, speed_ratio=ratio)
        held_back = " (any faster, that flow is below its range)" * (ratio < matched)
        when = phrase(" at {:fraction} of its speed{}", ratio, held_back)
        spills = pump.curve.traits.displaces and ratio == slowest
        if spills or self._spare_head(pump.running, when):
            return self._as_set(pump, when)
        return Fit(pump, self.flow, "none")

    def _on_curve(
        self, flows: Callable[[float], tuple[float, float]], ratio: float, low: float, high: float
    ) -> float:
        """The nearest ratio that keeps the duty on the curve; a valve takes the head this adds."""
        least, most = flows(ratio)
        if least <= self.flow <= most:
            return ratio
        end, limit = (1, high) if self.flow > most else (0, low)

        def beyond(ratio: float) -> float:
            return flows(ratio)[end] / self.flow - 1

        return find_root(beyond, min(ratio, limit), max(ratio, limit)) or limit

    def _pump(self, fastest: float, calc: Calculation) -> InstalledPump:
        """At the curve's own speed, for which the motor is sized as `operate` sizes it."""
        curve = adjusted(self._staged(fastest, calc), calc, liquid=self.liquid)
        return InstalledPump(curve, self.count)

    def _staged(self, fastest: float, calc: Calculation) -> PumpCurve:
        """The curve with the fewest stages that reach the head at `fastest` times its speed."""
        curve, most = self.curve, self.options.max_stages
        if not curve.traits.stackable:
            return curve
        if not self.is_corrected and self.flow > fastest * curve.flow[-1] * (1 + SLACK):
            _check_flow(self.flow, 0.0, fastest * curve.flow_range[1])
        if not most:
            highest = fastest**2 * float(np.fmax.reduce(curve.head))
            if not self.is_corrected and curve.flow[0] == 0 and _OVERSHOOT * highest < self.head:
                raise Misfit(
                    "too-little-head", "It gives at most {:head.4}, and {:head.4} is needed.",
                    highest, self.head, reached=highest / self.head,
                )  # fmt: skip
            return curve
        if self.is_corrected:
            trial = adjusted(curve, Unrecorded(), speed_ratio=fastest, liquid=self.liquid)
            each = float(trial.head_at(self.flow)) / curve.stages
        else:
            each = fastest**2 * float(curve.head_at(self.flow / fastest)) / curve.stages
        stages = min(math.ceil(self.head / each * (1 - SLACK)), most) if each > 0 else most
        return curve if stages == curve.stages else with_stages(curve, stages, calc)

    def _as_set(self, pump: InstalledPump, when: Words = "") -> Fit:
        """A valve takes what the pump has to spare; without one, it runs at its own crossing."""
        curve, system = pump.running, self.request.system
        if self.options.throttle or system is None:
            if curve.traits.displaces:
                return self._bypassed(pump, when)
            return Fit(pump, self.flow, "throttle" if self._spare_head(curve, when) else "none")
        if float(curve.head_at(self.flow)) < self.head * (1 - SLACK):
            self._spare_head(curve, when)
        crossing = main_crossing(find_crossings(PumpGroup((pump,)), system))
        if crossing is None or len(crossing.shares) > 1:
            raise Misfit("unstable", "It finds no steady point in this system{}.", when)
        flow = crossing.flow / self.count
        _check_range(curve, flow, when + " without a valve")
        return Fit(pump, flow, "none", time_share=self.flow / flow)

    def _bypassed(self, pump: InstalledPump, when: Words) -> Fit:
        """A valve cannot cut a displacement pump's flow, so it spills what is not wanted."""
        curve = pump.running
        if (flow := curve.flow_at(self.head)) is None:
            low, high = np.nanmin(curve.head), np.nanmax(curve.head)
            raise Misfit(
                "too-little-head" if self.head > high else "too-much-head",
                "Its curve covers heads of {:head} to {:head}, not {:head}.",
                low, high, self.head,
            )  # fmt: skip
        if flow < self.flow * (1 - SLACK):
            raise Misfit(
                "flow-above-curve", "At this head it gives {:flow}{}, and {:flow} is needed.",
                flow, when, self.flow, reached=flow / self.flow,
            )  # fmt: skip
        _check_range(curve, flow, when)
        return Fit(pump, flow, "bypass" if flow > self.flow * (1 + SLACK) else "none")

    def _spare_head(self, curve: PumpCurve, when: Words) -> bool:
        """Whether a valve has head to take at the duty flow, which the curve must cover."""
        _check_flow(self.flow, *curve.flow_range, when)
        head = float(curve.head_at(self.flow))
        if head < self.head * (1 - SLACK):
            stages = f" with {curve.stages} stages" if curve.stages != self.curve.stages else ""
            raise Misfit(
                "too-little-head", "At {:flow} it gives {:head.4}{}{}, and {:head.4} is needed.",
                self.flow, head, stages, when, self.head, reached=head / self.head,
            )  # fmt: skip
        _check_range(curve, self.flow, when)
        return head > self.head * (1 + 10 * SLACK)


def _check_range(curve: PumpCurve, flow: float, when: Words) -> None:
    _check_flow(flow, *curve.flow_range, when)
    low, high = curve.permitted_range
    if not low * (1 - SLACK) <= flow <= high * (1 + SLACK):
        raise Misfit(
            "outside-permitted-range", "It may run from {:flow} to {:flow}{}, not at {:flow}.",
            low, high, when, flow,
        )  # fmt: skip


def _check_flow(flow: float, first: float, last: float, when: Words = "") -> None:
    if flow > last * (1 + SLACK):
        raise Misfit(
            "flow-above-curve", "Its curve ends at {:flow}{}, short of {:flow}.",
            last, when, flow, reached=last / flow,
        )  # fmt: skip
    if flow < first * (1 - SLACK):
        raise Misfit(
            "flow-below-curve", "Its curve starts at {:flow}{}, above {:flow}.", first, when, flow
        )
