"""The charts of a test: readings, curve, tolerances and the drop of the head."""

from collections.abc import Iterator, Sequence

import numpy as np

from pumpwright.core import units
from pumpwright.core.grouping import Mask
from pumpwright.core.message import say
from pumpwright.core.numerics import Array, floats
from pumpwright.hydraulics.curve import PumpCurve
from pumpwright.rig.acceptance import Acceptance
from pumpwright.rig.pump_test import PumpTest
from pumpwright.rig.reduction import with_gaps
from pumpwright.views.blocks import Chart, Column, Series
from pumpwright.views.charts import AXES, FLOW_AXIS, curve_charts, curve_line

_NPSH = Column("NPSH available", units.HEIGHT)
_PREDICTED, _CROSS, _LEFT_OUT, _GREY = 2, 1, 3, 6  # colours
_MOST_POINTS, _MOST_BARS = 600, 60  # more only hide the curve


def _measured(test: PumpTest, column: str, at: Sequence[int], x: str = "flow") -> Series:
    picked = list(at[:: -(-len(at) // _MOST_POINTS) or 1])
    errors, colour = (test.uncertainty, 0) if len(picked) <= _MOST_BARS else (None, _GREY)
    x_error, y_error = (errors[name][picked] if errors else None for name in (x, column))
    x_values, y_values = (test.readings[name][picked] for name in (x, column))
    return Series("Readings", x_values, y_values, "points", colour, x_error, y_error)


def _readings(test: PumpTest, column: str, among: Mask | bool = True) -> Iterator[Series]:
    """Those that the curve rests on, and apart from them those left out."""
    rows, fit = np.asarray(test.in_fit), test.fitted
    used = fit.setting >= 0
    if column != "head" and "shaft_power" in fit.outlying:
        used &= ~fit.outlying["shaft_power"]
    if (used & among).any():
        yield _measured(test, column, rows[used & among].tolist())
    if (~used & among).any():
        others = _measured(test, column, rows[~used & among].tolist())
        yield Series("Left out", others.x, others.y, "points", _LEFT_OUT)


def charts(test: PumpTest) -> list[Chart]:
    names = [name for name in AXES if name in test.readings]
    extra = [(name, one) for name in names for one in _readings(test, name)]
    reached = [one for one in test.npsh_series if one.npsh_required is not None]
    flows, values = [one.flow for one in reached], [one.npsh_required or 0.0 for one in reached]
    errors = with_gaps([one.uncertainty for one in reached]) if test.uncertainty else None
    extra.append(("npsh_required", Series("NPSH3", flows, values, "points", 0, None, errors)))
    if test.predicted:
        extra += [
            (name, Series("Predicted", *curve_line(test.predicted, name), "dashed", _PREDICTED))
            for name in AXES
            if np.isfinite(getattr(test.predicted, name)).any()
        ]
    if test.acceptance:
        extra += _tolerances(test.acceptance)
    marks = [("Best efficiency", test.best_efficiency_point)] if test.best_efficiency_point else []
    label = "Measured" if test.curve.flow.size > 1 else "Assumed from one point"
    head, *others = curve_charts([(label, test.curve)], marks, extra)
    found = [head._replace(wide=True), *others]
    if test.acceptance:
        found.insert(1, _close_up(test, test.acceptance))
    if test.npsh_series:
        found.append(_head_drop(test))
    return found


def _tolerances(acceptance: Acceptance) -> Iterator[tuple[str, Series]]:
    across, upright, *others = acceptance.checks
    flow, head, gap = across.guaranteed, upright.guaranteed, np.nan
    x = with_gaps([across.low, across.high, gap, flow, flow])
    y = with_gaps([head, head, gap, upright.low, upright.high])
    yield "head", Series("Tolerance cross", x, y, colour=_CROSS)
    for check in others:
        on_line = acceptance.point and check.quantity != "npsh_required"
        at = acceptance.point.flow if acceptance.point and on_line else flow
        limit = check.limit or check.guaranteed
        yield check.quantity, Series("Limit", [0.93 * at, 1.07 * at], [limit, limit], colour=_CROSS)


def _close_up(test: PumpTest, acceptance: Acceptance) -> Chart:
    flow, head = acceptance.guarantee.flow, acceptance.guarantee.head
    series = [Series("Measured", *_near(test.curve, flow, head), colour=0)]
    if bounds := test.fitted.bounds(acceptance.point.flow if acceptance.point else flow):
        for label, curve in zip(("± Fit at the guarantee", ""), bounds, strict=True):
            series.append(Series(label, *_near(curve, flow, head), "dashed", 0))
    flows, heads = (test.readings[name][list(test.in_fit)] for name in ("flow", "head"))
    series += _readings(test, "head", _is_near(flows, heads, flow, head))
    ray = floats([0.88, 1.12])
    series.append(next(_tolerances(acceptance))[1])
    series.append(Series("Line from the origin", ray * flow, ray * head, "faint", _GREY))
    return Chart("Guarantee point", FLOW_AXIS, AXES["head"], series, from_zero=False)


def _is_near(flows: Array, heads: Array, flow: float, head: float) -> Mask:
    return np.asarray((abs(flows / flow - 1) <= 0.2 + 1e-9) & (abs(heads / head - 1) <= 0.5))


def _near(curve: PumpCurve, flow: float, head: float) -> tuple[Array, Array]:
    first, last = np.clip(curve.flow_range, 0.8 * flow, 1.2 * flow)
    flows = np.linspace(first, last, 161)
    heads = curve.value_at("head", flows)
    return flows, np.where(_is_near(flows, heads, flow, head), heads, np.nan)


def _head_drop(test: PumpTest) -> Chart:
    series = []
    for colour, one in enumerate(test.npsh_series):
        points = _measured(test, "head", one.indices, "npsh_available")
        series.append(Series(say(one.flow, units.FLOW), *one.line, colour=colour))
        series.append(points._replace(label="", colour=colour))
    npsh = with_gaps([one.npsh_required for one in test.npsh_series])
    series.append(Series("NPSH3", npsh, [one.dropped_head for one in test.npsh_series], "ring"))
    return Chart("Head at falling suction", _NPSH, AXES["head"], series, from_zero=False)
