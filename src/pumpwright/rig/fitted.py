"""The curve of a test: readings grouped into settings, rid of outliers, and fitted."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from pumpwright.core import grouping
from pumpwright.core.grouping import Labels, Mask, means, renumbered
from pumpwright.core.numerics import Array, floats
from pumpwright.hydraulics.curve import Point, PumpCurve
from pumpwright.hydraulics.principle import TRAITS, Principle
from pumpwright.rig.reduction import Columns
from pumpwright.rig.trend import Trend, outliers, trend

POWERS = ("shaft_power", "electrical_power")
# Ours. A relief valve is open if the flow spans this share within the top tenth of the head.
_SPILT = 0.2
_HAIR = 1e-7  # of the flow: what parts the points of a displacement pump that has no slip
# Ours. An error of the flow moves head and power in opposite ways: their usual correlation, and
# as how many readings that counts.
_USUAL_CORRELATION, _USUAL_COUNT = -0.25, 10


class Axes(NamedTuple):
    """What is fitted against what: the head against the flow, unless the curve is `upright`.

    Then it is the flow against the head, which `lean` [m per m3/s] tilts so that the flat stretch
    of an open relief valve does not shrink to one point.
    """

    upright: bool = False
    lean: float = 0.0

    def of(self, flow: Array, head: Array) -> tuple[Array, Array]:
        return (head - self.lean * flow, flow) if self.upright else (flow, head)

    def flow_and_head(self, x: Array, y: Array) -> tuple[Array, Array]:
        if not self.upright:
            return x, y
        # The flow cannot rise with the head, whatever scatter makes of a small slip.
        falling = (np.minimum.accumulate(y) + np.maximum.accumulate(y[::-1])[::-1]) / 2
        if (np.diff(falling) >= 0).any():
            falling = falling + _HAIR * (y.max() or 1.0) * np.arange(y.size)[::-1]
        return falling, x + self.lean * falling


@dataclass(frozen=True, kw_only=True, eq=False)
class Fitted:
    """`averaged` has each setting's mean. The masks and `setting` go by the rows that were given;
    `setting` is the index of a row's point on the curves, and -1 if it was left out."""

    curve: PumpCurve
    averaged: PumpCurve
    setting: Labels
    moving: Mask
    outlying: Mapping[str, Mask]
    axes: Axes
    trends: Mapping[str, Trend]  # "head" is that of the flow, if the curve is upright
    correlation: float  # of the errors of that and of the shaft power

    @property
    def smoothed(self) -> bool:
        return any(one.smoothed for one in self.trends.values())

    def bounds(self, flow: float) -> tuple[PumpCurve, PumpCurve] | None:
        """The curve lowered and raised by its uncertainty at `flow`, if that is known."""
        near = self.curve.point(float(np.clip(flow, *self.curve.flow_range)))
        x, y = self.axes.of(floats(near.flow), floats(near.head or 0.0))
        if (band := self.trends["head"].uncertainty(float(x), float(y))) is None:
            return None
        return self._moved(-band), self._moved(band)

    def power_uncertainty(self, at: Point) -> float | None:
        x, _ = self.axes.of(floats(at.flow), floats(at.head or 0.0))
        return self.trends["shaft_power"].uncertainty(float(x), at.shaft_power or 0.0)

    def _moved(self, by: float) -> PumpCurve:
        curve, (upright, lean) = self.curve, self.axes
        flow, head = curve.flow + by * upright, curve.head + by * (lean if upright else 1.0)
        kept = (flow >= min(0.0, flow[-1])) & (np.diff(flow, append=np.inf) > 0)
        return PumpCurve(
            flow=np.maximum(flow[kept], 0.0),
            head=head[kept],
            shaft_power=curve.shaft_power[kept],
            liquid=curve.liquid,
            principle=curve.principle,
        )


def fitted(rows: Columns, pump: Mapping[str, Any], *, smooth: bool) -> Fitted:
    """The curve of `rows`, which are in the log's order. `pump` has its other fields."""
    axes = _axes(rows["flow"], rows["head"], pump["principle"])
    x, y = axes.of(rows["flow"], rows["head"])
    reach = x + axes.lean * rows["flow"].max()  # counted from no head at full flow
    labels = grouping.settings(reach, y)
    if (wild := grouping.glitches(reach, y, labels)).any():
        labels[~wild] = grouping.settings(reach[~wild], y[~wild])
    moving = np.zeros(x.size, bool)
    moving[~wild] = grouping.in_transit(x[~wild], renumbered(labels[~wild]))
    # Single readings cannot tell the corner at which a relief valve opens from an error.
    is_cornered = bool(axes.lean) and x.size < 2 * np.unique(labels).size
    tested = np.full(x.size, not is_cornered)
    smoothing = True if smooth else False if is_cornered else None
    outlying = {"head": wild | _outliers(x, y, labels, tested & ~(wild | moving))}
    used = ~(moving | outlying["head"])
    setting = np.full(x.size, -1)
    setting[used] = renumbered(labels[used])
    nodes = means(x[used], setting[used])
    trends = {"head": trend(x[used], y[used], setting[used], nodes, smooth=smoothing)}
    residuals, places = {"head": _spread(trends["head"].residuals, used)}, {}
    for name in POWERS:
        if (given := used & np.isfinite(rows[name])).any():
            outlying[name] = _outliers(x, rows[name], setting, tested & given)
            given &= ~outlying[name]
            places[name] = np.isin(np.arange(nodes.size), setting[given])
            own = x[given], rows[name][given], renumbered(setting[given]), nodes[places[name]]
            trends[name] = trend(*own, smooth=smoothing)
            residuals[name] = _spread(trends[name].residuals, given)
    # Each NPSH3 goes to the setting nearest to its series.
    npsh = known_means(rows["npsh_required"], abs(x[:, None] - nodes).argmin(axis=1), nodes.size)

    def curve_of(values: Mapping[str, Array]) -> PumpCurve:
        flow, head = axes.flow_and_head(nodes, values["head"])
        columns = {"flow": flow, "head": head} | {n: _spread(values[n], places[n]) for n in places}
        columns["npsh_required"] = npsh
        order = slice(None, None, -1 if axes.upright else 1)
        return PumpCurve(**{**pump, **{name: one[order] for name, one in columns.items()}})

    curve = averaged = curve_of({name: one.measured for name, one in trends.items()})
    if any(one.smoothed for one in trends.values()):
        curve = curve_of({name: one.values for name, one in trends.items()})
        sound = used & ~outlying.get("shaft_power", moving)
        curve = _no_better_than(curve, rows["efficiency"][sound])
    return Fitted(
        curve=curve,
        averaged=averaged,
        setting=np.where(used & axes.upright, nodes.size - 1 - setting, setting),
        moving=moving,
        outlying=outlying,
        axes=axes,
        trends=trends,
        correlation=_correlation(residuals["head"], residuals.get("shaft_power"), axes),
    )


def _axes(flow: Array, head: Array, principle: Principle) -> Axes:
    """A curve that is nearly upright has its settings in the head, whatever it is said to be."""
    ends = (0.02, 0.98) if flow.size >= grouping.LONG_LOG else (0.0, 1.0)
    (least, most), (lowest, highest) = np.quantile(flow, ends), np.quantile(head, ends)
    steep = flow.size > 2 and least > 0.75 * most and lowest < 0.5 * highest
    if not TRAITS[principle].displaces:
        return Axes(bool(steep))
    top = flow[head >= highest - 0.1 * abs(highest)]
    spills = np.ptp(np.quantile(top, [0.05, 0.95])) > _SPILT * most
    return Axes(True, float(highest / most) if spills else 0.0)


def _outliers(x: Array, y: Array, labels: Labels, among: Mask) -> Mask:
    found = np.zeros(x.size, bool)
    if among.any():
        found[among] = outliers(x[among], y[among], renumbered(labels[among]))
    return found


def _spread(values: Array, places: Mask) -> Array:
    full = np.full(places.size, np.nan)
    full[places] = values
    return full


def known_means(values: Array, labels: Labels, size: int) -> Array:
    """Of the finite `values` under each of `size` labels; NaN where there is none."""
    given = np.isfinite(values)
    counts = np.bincount(labels[given], minlength=size)
    return np.bincount(labels[given], values[given], size) / np.where(counts, counts, np.nan)


def _no_better_than(curve: PumpCurve, efficiencies: Array) -> PumpCurve:
    """Head and power are fitted apart, which must not make a point better than the best reading."""
    if not (best := np.max(efficiencies, initial=0.0, where=np.isfinite(efficiencies))):
        return curve
    least = curve.useful_power / best
    return replace(curve, shaft_power=np.maximum(curve.shaft_power, least), efficiency=np.empty(0))


def _correlation(head: Array, power: Array | None, axes: Axes) -> float:
    usual = 0.0 if axes.upright else _USUAL_CORRELATION
    if power is None:
        return usual
    both = np.isfinite(power)
    size = np.sqrt((head[both] @ head[both]) * (power[both] @ power[both]))
    seen, count = head[both] @ power[both] / (size or 1.0), max(int(both.sum()) - 3, 0)
    return float((count * seen + _USUAL_COUNT * usual) / (count + _USUAL_COUNT))
