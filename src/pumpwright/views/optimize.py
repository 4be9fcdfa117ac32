"""What an optimisation shows."""

from collections.abc import Sequence
from dataclasses import replace

from pumpwright.core import units
from pumpwright.core.message import Words
from pumpwright.core.numerics import Array, floats
from pumpwright.core.schema import specs
from pumpwright.studies.optimize import OBJECTIVES, Optimum, Outcome, trade_off
from pumpwright.views.blocks import Chart, Column, Measure, Series, Table, View
from pumpwright.views.charts import AXES
from pumpwright.views.design import design_view

_MOST_DOTS = 600
_CHARTS = {"diameter": "Efficiency and size", "npsh_required": "Efficiency and NPSH"}


def optimum_view(optimum: Optimum) -> View:
    design = design_view(optimum.design)
    family = optimum.design.model
    axes = {
        "efficiency": AXES["efficiency"],
        "diameter": Column(specs(family.options)[family.main_dimension].label, units.DIMENSION),
        "npsh_required": AXES["npsh_required"],
    }
    rows: list[list[Words | Measure]] = [
        [one.spec.label] + [Measure(v, one.spec.kind) for v in (one.start, best, one.low, one.high)]
        for one, best in zip(optimum.free, optimum.best.values, strict=True)
    ]
    rows += [
        [axis.label]
        + [Measure(getattr(one, name), axis.kind) for one in (optimum.start, optimum.best)]
        + ["", ""]
        for name, axis in axes.items()
    ]
    fit = [one for one in optimum.tried if not one.fault]
    search = Table(
        f"Search for the {OBJECTIVES[optimum.objective]}",
        [Column(label) for label in ("", "Start", "Best", "Lower bound", "Upper bound")],
        rows,
        caption=f"{optimum.trials} pumps tried, of which {len(fit)} kept every constraint; "
        f"seed {optimum.seed}.",
    )
    charts = [
        Chart(
            title,
            axes[name],
            axes["efficiency"],
            [
                Series("Tried", *_xy(fit[:: 1 + len(fit) // _MOST_DOTS], name), "points", 5),
                Series("Trade-off", *_xy(trade_off(fit, name), name), "line", 0),
                Series("Start", *_xy([optimum.start], name), "ring"),
                Series("Best", *_xy([optimum.best], name), "marker"),
            ],
            from_zero=False,
        )
        for name, title in _CHARTS.items()
        if getattr(optimum.best, name) is not None
    ]
    summary = [search, *design.summary]
    return replace(design, summary=summary, blocks=[*charts, *design.blocks])


def _xy(outcomes: Sequence[Outcome], name: str) -> tuple[Array, Array]:
    efficiencies = floats([one.efficiency or 0 for one in outcomes])
    return floats([getattr(one, name) for one in outcomes]), efficiencies
