"""What a calibration shows."""

import numpy as np

from pumpwright.core import units
from pumpwright.core.message import keyword, phrase
from pumpwright.studies.calibrate import Calibration
from pumpwright.views.blocks import Block, Chart, Column, Measure, Series, Table, View, facts_of
from pumpwright.views.charts import AXES, FLOW_AXIS, curve_line


def calibration_view(result: Calibration) -> View:
    design = result.design
    factors = Table(
        "Factors",
        [Column("Option"), Column("Before"), Column("After")],
        [
            [keyword(f.name), Measure(f.before, f.spec.kind), Measure(f.after, f.spec.kind)]
            for f in result.factors
        ],
    )
    points = sum(one.measured.flow.size for one in result.curves)
    unseen = "each point" if result.refits == points else f"each of {result.refits} sets of points"
    errors = Table(
        "Error",
        [
            Column("Quantity"),
            Column("Points"),
            *(Column(label, units.FRACTION) for label in ("Before", "After", "Left out")),
        ],
        [
            [e.quantity.replace("_", " ").capitalize(), e.points, e.before, e.after, e.left_out]
            for e in result.errors
        ],
        caption="Root mean square, over the mean measured value. Left out: "
        f"{unseen} predicted by a fit to the others.",
    )
    charts = (_chart(result, column) for column in ("head", "shaft_power", "efficiency"))
    blocks: list[Block] = [chart for chart in charts if chart.series]
    blocks.append(facts_of("The calibrated pump", design.geometry, design.model.options))
    subtitle = f"{design.model.title} · method: {design.method}"
    title = design.title or "Calibration"
    return View(title, subtitle, [factors, errors], blocks, liquid=design.liquid, digits=4)


def _chart(result: Calibration, column: str) -> Chart:
    series: list[Series] = []
    for colour, one in enumerate(result.curves):
        measured = getattr(one.measured, column)
        if np.isfinite(measured).any():
            before, after = ("", "") if series else ("Before", "After")
            label = one.name + (phrase(", {:speed}", one.speed_rpm) if one.speed_rpm else "")
            series += [
                Series(before, *curve_line(one.before, column), "dashed", colour),
                Series(after, *curve_line(one.after, column), "line", colour),
                Series(label, one.measured.flow, measured, "points", colour),
            ]
    return Chart(AXES[column].label, FLOW_AXIS, AXES[column], series)
