"""What `operate_many` shows."""

import numpy as np

from pumpwright.core import units
from pumpwright.system.operation.sweep import Operations
from pumpwright.views.blocks import Cell, Column, Measure, Table, View


def sweep_view(result: Operations) -> View:
    shown = (
        ("Flow", result.flow, units.FLOW),
        ("Head", result.head, units.HEAD),
        ("Shaft power", result.shaft_power, units.POWER),
        ("Efficiency", result.efficiency, units.FRACTION),
    )
    rows: list[list[Cell | Measure]] = [
        [label, *(Measure(float(pick(known)), kind) for pick in (np.min, np.mean, np.max))]
        for label, values, kind in shown
        if (known := values[np.isfinite(values)]).size
    ]
    columns = [Column(label) for label in ("", "Least", "Mean", "Greatest")]
    table = Table(f"{result.flow.size} operating points", columns, rows)
    return View(result.title or "Pump in its system", "", [table], liquid=result.liquid)
