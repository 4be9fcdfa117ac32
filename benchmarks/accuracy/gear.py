"""Gear pumps against a maker's tables of flow and power (FB Bombas, series FBE).

The tables do not name their oil; it is taken to be one of 46 cSt. The errors hardly depend on
that, because the fitted coefficients take it up, but predictions for other liquids do.
"""

import csv
import math
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares

from benchmarks.figures import Score
from pumpwright.core.numerics import G
from pumpwright.hydraulics.liquid import Liquid
from pumpwright.pumps.displacement.formulas import Losses, Machine
from pumpwright.pumps.displacement.gear import CONSTRUCTIONS

OIL = Liquid(name="oil", density=870.0, viscosity=870 * 46e-6)
_STARTS = (
    {"displacement_factor": 0.8, "laminar_slip": 3e-7},
    {"dry_friction": 0.5, "drag_pressure": 2e5},
)
# The middle of the textbook's volumetric efficiencies; it gives no mechanical one.
_TEXTBOOK_EFFICIENCY = 0.75


class Row(NamedTuple):
    model: str
    gears: tuple[str, ...]
    displacement: float
    speed_rpm: float
    pressure: float
    flow: float
    power: float


def read_rows(data: Path) -> list[Row]:
    """All rows but the one that is marked as a misprint."""
    rows = []
    with (data / "pumps" / "gear.csv").open(encoding="utf-8", newline="") as file:
        for cells in csv.DictReader(file):
            if cells["note"]:
                continue
            gears = tuple(cells[key] for key in ("gear_OD_mm", "gear_length_mm", "teeth"))
            outside, width, teeth = map(float, gears)
            module = outside / (teeth + 2)
            volume = 2e-9 * math.pi * module**2 * teeth * width * int(cells["gear_pairs"])
            pressure, flow = float(cells["p_kgfcm2"]) * 1e4 * G, float(cells["Q_Lmin"]) / 60e3
            power = float(cells["P_CV"] or "nan") * 75 * G
            speed = float(cells["n_rpm"])
            rows.append(Row(cells["model"], gears, volume, speed, pressure, flow, power))
    return rows


def errors(losses: Losses, rows: list[Row]) -> np.ndarray:
    """Relative errors, a row per point: flow and power."""
    machines = [Machine(row.displacement, row.speed_rpm, losses, OIL) for row in rows]
    return np.array([
        (machine.flow(row.pressure) / row.flow - 1, machine.power(row.pressure) / row.power - 1)
        for machine, row in zip(machines, rows, strict=True)
    ])  # fmt: skip


def fit(rows: list[Row]) -> Losses:
    """Two coefficients from the flows, then two from the powers."""
    losses = CONSTRUCTIONS["transfer"].losses
    for column, start in enumerate(_STARTS):
        losses = _fit_column(losses, rows, column, start)
    return losses


def _fit_column(known: Losses, rows: list[Row], column: int, start: dict[str, float]) -> Losses:
    """A robust fit, since a few sizes list gears that cannot give their flow."""

    def losses(scales: np.ndarray) -> Losses:
        return known._replace(**dict(zip(start, scales * list(start.values()), strict=True)))

    def residuals(scales: np.ndarray) -> np.ndarray:
        return np.nan_to_num(errors(losses(scales), rows)[:, column])

    return losses(least_squares(residuals, [1, 1], bounds=(0, 50), loss="soft_l1", f_scale=0.05).x)


def score(data: Path) -> list[Score]:
    rows = read_rows(data)
    unseen, other_speed, other_points, textbook = [], [], [], []
    # Sizes that list the same gears leave the fit together.
    for gears in sorted({row.gears for row in rows}):
        left_out = [row for row in rows if row.gears == gears]
        unseen += list(errors(fit([row for row in rows if row.gears != gears]), left_out))
        textbook += [
            _TEXTBOOK_EFFICIENCY * row.displacement * row.speed_rpm / 60 / row.flow - 1
            for row in left_out
        ]
    for model in sorted({row.model for row in rows}):
        own = [row for row in rows if row.model == model]
        for speed in sorted({row.speed_rpm for row in own}):
            known = [row for row in own if row.speed_rpm != speed]
            other_speed += list(errors(fit(known), [row for row in own if row not in known]))
        for half in (0, 1):
            other_points += list(errors(fit(own[half::2]), own[1 - half :: 2]))
    source = f"{len({row.model for row in rows})} FB Bombas gear pumps"
    scores = []
    for how, found in (
        ("from geometry alone, each gear size left out", unseen),
        ("fitted at one speed, tried at the other", other_speed),
        ("fitted to every other point, tried on the rest", other_points),
    ):
        for quantity, column in zip(("flow", "shaft power"), np.transpose(found), strict=True):
            baseline = textbook if found is unseen and quantity == "flow" else None
            known = column[np.isfinite(column)]
            scores.append(
                Score("gear", quantity, f"{source}: {how}", known, baseline, "cross-validated")
            )
    return scores
