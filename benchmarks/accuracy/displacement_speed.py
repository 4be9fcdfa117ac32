"""A displacement pump's points at one speed, taken to another by the laws of slip and torque.

The baseline is flow and power in proportion to the speed.
"""

from collections.abc import Iterator
from itertools import permutations
from pathlib import Path

import numpy as np

import pumpwright as pw
from benchmarks.accuracy.gear import read_rows
from benchmarks.figures import Score
from pumpwright.files.saved_design import design_tables
from pumpwright.hydraulics.displacement import flow_at_speed, power_at_speed

_EXAMPLES = Path(__file__).parents[2] / "examples"
_FAMILIES = ("gear", "screw", "vane", "piston", "diaphragm", "axial-piston", "radial-piston")
Errors = tuple[float, float, float, float]  # of flow and power; then those of the baseline


def _catalogue(data: Path) -> Iterator[Errors]:
    rows = read_rows(data)
    for model in sorted({row.model for row in rows}):
        own = [row for row in rows if row.model == model]
        for old, new in permutations(sorted({row.speed_rpm for row in own}), 2):
            given = [(row.pressure, row.flow, row.power) for row in own if row.speed_rpm == old]
            wanted = {row.pressure: row for row in own if row.speed_rpm == new}
            (pressure, flow, power), ratio = np.transpose(given), new / old
            flows = flow_at_speed(flow, pressure, ratio)
            powers = power_at_speed(power, pressure, ratio)
            for i, row in ((i, wanted[p]) for i, p in enumerate(pressure) if p in wanted):
                ours = flows[i] / row.flow - 1, powers[i] / row.power - 1
                yield *ours, ratio * flow[i] / row.flow - 1, ratio * power[i] / row.power - 1


def _designs() -> Iterator[Errors]:
    for family in _FAMILIES:
        design = pw.design(_EXAMPLES / f"{family}.toml")
        at = design.duty_point
        for ratio in (0.5, 0.75, 1.2):
            true = pw.predict(design_tables(design), speed_rpm=ratio * design.speed_rpm).duty_point
            curve = design.curve.scaled(ratio)
            found = curve.point(curve.flow_at(true.head))
            ours = found.flow / true.flow - 1, found.shaft_power / true.shaft_power - 1
            yield (
                *ours,
                ratio * at.flow / true.flow - 1,
                ratio * at.shaft_power / true.shaft_power - 1,
            )


def score(data: Path) -> list[Score]:
    scores = []
    for source, found in (
        ("FB Bombas gear pumps, each listed speed from the other", _catalogue(data)),
        ("seven example designs against `predict`, at 50 to 120 % speed", _designs()),
    ):
        columns = np.transpose(list(found))
        for i, quantity in enumerate(("flow", "shaft power")):
            ours, baseline = columns[[i, i + 2]][:, np.isfinite(columns[i])]
            scores.append(Score("speed laws", quantity, source, ours, baseline, "not fitted"))
    return scores
