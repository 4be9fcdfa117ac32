"""ANSI/HI 9.6.7 on measured submersible pumps, and the trimming rules on catalogue curves."""

import csv
from collections import defaultdict
from pathlib import Path

import numpy as np

from benchmarks.figures import Score
from pumpwright import Liquid, PumpCurve, water
from pumpwright.core.calculation import Calculation
from pumpwright.core.numerics import G
from pumpwright.files.curves.file import read_curves
from pumpwright.hydraulics.trim import DEFAULT_RULE, lowest_trim, trimmed
from pumpwright.hydraulics.viscosity import in_liquid, parameter_b
from pumpwright.studies.curve.change import smoothed

VISCOUS = "Monte Verde et al. 2022: six submersible pumps"
TRIMS = "FB Bombas: end-suction catalogue"


def score(data: Path) -> list[Score]:
    return [*viscosity_scores(data), *trim_scores(data)]


def _measured(rows: list[dict[str, str]]) -> PumpCurve:
    """One stage's curve, smoothed, since the points are single readings."""

    def column(name: str) -> np.ndarray:
        return np.array([float(row[name]) for row in rows])

    flow, first = np.unique(column("Q_m3h") / 3600, return_index=True)
    liquid = water()
    if rows[0]["fluid"] != "water":
        density, viscosity = np.median(column("rho_kgm3")), np.median(column("mu_cP")) / 1e3
        liquid = Liquid(name=rows[0]["fluid"], density=density, viscosity=viscosity)
    curve = PumpCurve(
        flow=np.maximum(flow, 0),
        head=column("H_stage_m")[first],
        shaft_power=column("P_stage_kW")[first] * 1e3,
        speed_rpm=float(rows[0]["n_rpm"]),
        liquid=liquid,
    )
    return smoothed(curve, Calculation())


def viscosity_scores(data: Path) -> list[Score]:
    """Each viscous curve's best point, from the same pump's water curve at the same speed.

    The baseline is the water curve with its power scaled by density alone.
    """
    tests = defaultdict(list)
    with open(data / "pumps" / "submersible_viscous.csv", encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            tests[row["pump"], row["n_rpm"], row["fluid"], row["curve_id"]].append(row)
    curves = {key: _measured(rows) for key, rows in tests.items() if len(rows) >= 6}
    on_water = {key[:2]: c for key, c in curves.items() if c.liquid.kinematic_viscosity < 2e-6}
    errors, plain = defaultdict(list), defaultdict(list)
    for key, curve in curves.items():
        thin, viscosity = on_water.get(key[:2]), curve.liquid.kinematic_viscosity
        if thin is None or viscosity < 2e-6:
            continue
        best, true = thin.best_efficiency_point, curve.best_efficiency_point
        if parameter_b(viscosity, best.flow, best.head, thin.speed_rpm) >= 40:
            continue
        ours = in_liquid(thin, curve.liquid, Calculation()).best_efficiency_point
        for found, point in ((errors, ours), (plain, best)):
            power = curve.liquid.density * G * point.flow * point.head / point.efficiency
            found["flow"].append(point.flow / true.flow - 1)
            found["head"].append(point.head / true.head - 1)
            found["shaft power"].append(power / true.shaft_power - 1)
            found["efficiency"].append(point.efficiency - true.efficiency)
    return [
        Score("viscosity correction", f"{name} at the best point", VISCOUS, errors[name],
              plain[name], "not fitted", points=name == "efficiency")
        for name in errors
    ]  # fmt: skip


def trim_scores(data: Path, rule: str = DEFAULT_RULE) -> list[Score]:
    """Each advisable trim's head at its best flow, from the pump's largest impeller.

    The baseline is the affinity rule.
    """
    path = data / "pumps" / "end_suction_curves.csv"
    sizes = defaultdict(list)
    for found in read_curves(path.read_bytes(), path.name):
        sizes[found.curve.name, found.curve.speed_rpm].append(found.curve)
    errors = defaultdict(list)
    for curves in sizes.values():
        full = max(curves, key=lambda curve: curve.impeller_diameter)
        for curve in curves:
            ratio, best = (
                curve.impeller_diameter / full.impeller_diameter,
                curve.best_efficiency_point,
            )
            for name in {rule, "affinity"} if best and lowest_trim(full) <= ratio < 1 else ():
                cut = trimmed(full, ratio, Calculation(), name)
                errors[name].append(float(cut.head_at(best.flow)) / best.head - 1)
    quantity = "head at the best flow"
    return [Score("impeller trim", quantity, TRIMS, errors[rule], errors["affinity"], "not fitted")]
