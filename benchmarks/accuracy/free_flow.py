"""Free-flow pumps against the MASDAF Enduro catalogue.

The catalogue gives the outlet bore and the free passage, but neither the blade width nor where the
impeller stands, so Rokita and Hupa are scored under both readings. Only the curve shape is fitted.
"""

import csv
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.polynomial import Polynomial

from benchmarks.figures import Score
from pumpwright.core.numerics import Array, G
from pumpwright.hydraulics.liquid import water
from pumpwright.pumps.rotodynamic.free_flow.formulas import RUN_OUT, SHAPE, Shape
from pumpwright.pumps.rotodynamic.free_flow.geometry import POSITIONS, Chamber
from pumpwright.pumps.rotodynamic.free_flow.layout import USUAL_BLADE_SHARE

ATYPICAL = "50-160 X"  # a passage of 12 mm in a 50 mm pump: nearly a semi-open impeller
_RATIOS = np.linspace(0.3, 1.5, 7)  # the permitted range, over the best flow
_DENSITY = water().density


class Impeller(NamedTuple):
    casing: str
    speed_rpm: float
    bore: float
    passage: float
    diameter: float
    head: Polynomial
    power: Polynomial | None

    def efficiency(self, flow: Array) -> Array:
        return _DENSITY * G * flow * self.head(flow) / self.power(flow)

    @property
    def best_flow(self) -> float:
        """Without a power curve, the one that Rokita and Hupa predict."""
        if self.power is None:
            best = self.chamber("protruding").coefficients()
            return best.best_flow(self.diameter, self.speed_rpm)
        flow = np.linspace(*self.head.domain, 1001)
        return float(flow[np.argmax(self.efficiency(flow))])

    def within(self, flow: Array) -> Array:
        return flow[(flow >= self.head.domain[0]) & (flow <= self.head.domain[1])]

    def chamber(self, position: str) -> Chamber:
        """Protruding: the blades fill what the passage leaves of the bore. Recessed: as usual."""
        if position == "protruding":
            return Chamber(self.diameter, self.bore - self.passage, self.bore, False)
        return Chamber(self.diameter, USUAL_BLADE_SHARE * self.bore, self.bore, True)


def read_impellers(data: Path) -> list[Impeller]:
    points = defaultdict(lambda: defaultdict(list))
    with (data / "pumps" / "free_flow_curves.csv").open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            sizes = (float(row[name]) / 1e3 for name in ("DN_mm", "free_passage_mm", "D2_mm"))
            value = float(row["value"]) * (1e3 if row["quantity"] == "P2_kW" else 1)
            key = (row["model"], float(row["n_rpm"]), *sizes)
            points[key][row["quantity"]].append((float(row["Q_m3h"]) / 3600, value))

    def smooth(pairs: list[tuple[float, float]]) -> Polynomial | None:
        return Polynomial.fit(*np.transpose(pairs), 4) if pairs else None

    return [Impeller(*key, smooth(c["H_m"]), smooth(c["P2_kW"])) for key, c in points.items()]


def fit_shape(impellers: list[Impeller]) -> Shape:
    """Least squares over those with a power curve; the atypical casing only if it is alone."""
    known = [one for one in impellers if one.power is not None]
    rows, wanted = [], []
    for one in [one for one in known if one.casing != ATYPICAL] or known:
        best = one.best_flow
        for flow in one.within(best * np.linspace(0, RUN_OUT, 21)):
            x = flow / best - 1
            rows += [[x, x**2, x**3, 0, 0], [x, 0, 0, x**2, x**3]]
            wanted += [
                one.head(flow) / one.head(best) - 1,
                one.power(flow) / one.power(best) - 1 - x,
            ]
    return Shape(*np.linalg.lstsq(np.array(rows), np.array(wanted), rcond=None)[0])


def _shape_scores(impellers: list[Impeller]) -> Iterator[Score]:
    """Each casing's curves about its own best point, by a shape fitted without that casing."""
    for casing in sorted({one.casing for one in impellers}):
        shape = fit_shape([one for one in impellers if one.casing != casing])
        errors = defaultdict(list)
        for one in (one for one in impellers if one.casing == casing):
            best = one.best_flow
            flow = one.within(best * _RATIOS[abs(_RATIOS - 1) > 0.01])
            for name, real in (("head", one.head), ("power", one.power)):
                if real is not None:
                    errors[name] += list(
                        real(best) * getattr(shape, name)(flow / best) / real(flow) - 1
                    )
        for name, values in errors.items():
            data = f"Enduro {casing}, left out of the fit"
            yield Score(
                "free-flow", f"shape of the {name} curve", data, values, None, "cross-validated"
            )


def _best_point_scores(impellers: list[Impeller], position: str, data: str) -> Iterator[Score]:
    errors = defaultdict(list)
    for one in (one for one in impellers if one.power is not None):
        best, flow = one.chamber(position).coefficients(), one.best_flow
        errors["flow"].append(best.best_flow(one.diameter, one.speed_rpm) / flow - 1)
        errors["head"].append(best.best_head(one.diameter, one.speed_rpm) / one.head(flow) - 1)
        errors["efficiency"].append(best.efficiency - one.efficiency(flow))
    for name, values in errors.items():
        yield Score(
            "free-flow", f"best {name}", data, values, None, "not fitted", name == "efficiency"
        )


def curve_errors(impellers: list[Impeller], position: str) -> dict[str, list[float]]:
    """From the dimensions alone, over the permitted range: the error bands that results show."""
    errors = defaultdict(list)
    for one in impellers:
        best, pump = one.chamber(position).coefficients(), (one.diameter, one.speed_rpm)
        flow = one.within(best.best_flow(*pump) * _RATIOS)
        ratio = flow / best.best_flow(*pump)
        head = best.best_head(*pump) * SHAPE.head(ratio)
        errors["head"] += list(head / one.head(flow) - 1)
        if one.power is not None:
            power = best.best_power(*pump, _DENSITY) * SHAPE.power(ratio)
            errors["shaft power"] += list(power / one.power(flow) - 1)
            errors["efficiency"] += list(_DENSITY * G * flow * head / power - one.efficiency(flow))
    return errors


def score(data: Path) -> list[Score]:
    impellers = read_impellers(data)
    typical = [one for one in impellers if one.casing != ATYPICAL]
    atypical = [one for one in impellers if one.casing == ATYPICAL]
    scores = list(_shape_scores(impellers))
    for position in POSITIONS:
        label = f"Enduro 100-240 X and 100-250 X, read as {position}"
        scores += _best_point_scores(typical, position, f"Enduro 100-250 X, read as {position}")
        scores += [
            Score("free-flow", f"{name} curve", label, values, None, "fitted", name == "efficiency")
            for name, values in curve_errors(typical, position).items()
        ]
    label = f"Enduro {ATYPICAL}, outside the method's range"
    return [*scores, *_best_point_scores(atypical, "protruding", label)]
