"""The charts and the table of pump curves, and how their columns were read."""

from collections.abc import Sequence

import numpy as np

from pumpwright.core.numerics import Array
from pumpwright.core.reading import Reading, in_words
from pumpwright.hydraulics.curve import KINDS, LABELS, Point, PumpCurve
from pumpwright.views.blocks import Band, Chart, Column, Note, Series, Table, table_of

AXES = {name: Column(label, KINDS[name]) for name, label in LABELS.items()}
FLOW_AXIS = AXES.pop("flow")


def curve_line(curve: PumpCurve, column: str) -> tuple[Array, Array]:
    """Flows and values of one column, close enough to draw as a smooth line."""
    first, last = curve.flow[0], curve.flow[-1]
    if curve.flow.size == 1:
        first, last = 0.0, 1.5 * last
    flow = np.linspace(first, last, 121)
    if curve.flow.size <= 400:
        flow = np.union1d(flow, curve.flow)
    if column == "efficiency":
        return flow, curve.efficiency_at(flow)
    return flow, curve.power_at(flow) if column == "shaft_power" else curve.value_at(column, flow)


def curve_charts(
    curves: Sequence[tuple[str, PumpCurve]],
    marks: Sequence[tuple[str, Point]] = (),
    extra: Sequence[tuple[str, Series]] = (),
    bands: Sequence[Band] = (),
) -> list[Chart]:
    """A chart per known column: labelled curves, marked points, and `extra` series by column.

    The permitted range of the first curve is shaded.
    """
    first = curves[0][1]
    if first.min_flow or first.max_flow:
        bands = [Band("Permitted range", *first.permitted_range), *bands]
    charts = []
    for column, axis in AXES.items():
        series = [
            Series(label, *curve_line(curve, column), colour=colour)
            for colour, (label, curve) in enumerate(curves)
            if np.isfinite(getattr(curve, column)).any()
        ]
        if not series:
            continue
        series += [one for name, one in extra if name == column]
        series += [
            Series(label, [point.flow], [value], "ring" if number else "marker")
            for number, (label, point) in enumerate(marks)
            if (value := getattr(point, column, None)) is not None
        ]
        charts.append(Chart(axis.label, FLOW_AXIS, axis, series, bands))
    return charts


def curve_table(curve: PumpCurve, title: str = "Curve", rows: int = 11) -> Table:
    """The curve's points, thinned to `rows` if it has more."""
    picked = np.unique(np.linspace(0, curve.flow.size - 1, rows).round().astype(int))
    return table_of(title, [curve.point(float(flow)) for flow in curve.flow[picked]])


def readings_view(readings: Sequence[Reading]) -> Note:
    """One paragraph that says how each column was read."""
    used = [
        f"'{one.heading}' as {in_words(one.name)}{f' in {one.unit}' if one.unit else ''}"
        for one in readings
        if one.name
    ]
    unused = ", ".join(f"'{one.heading}'" for one in readings if not one.name)
    return Note("Columns", "; ".join(used) + (f". Not used: {unused}." if unused else "."), True)
