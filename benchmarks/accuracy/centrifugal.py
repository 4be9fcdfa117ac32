"""Centrifugal pumps against catalogue curves, purchased process pumps and submersible stages.

Every prediction is what `pumpwright.design` or `pumpwright.predict` returns. The eight constants of
the calibrated method are refitted without each size of the catalogue, and without each maker of
process pumps; only the two for NPSH are fitted to the process pumps at all.

    python -m benchmarks.accuracy.centrifugal DATA    prints the scores and the constants
"""

import csv
import math
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import Any, NamedTuple
from unittest.mock import patch

import numpy as np

import pumpwright as pw
from benchmarks.figures import Score
from pumpwright.core.maths import tan
from pumpwright.core.numerics import Array, G
from pumpwright.core.units import FOOT, GALLON
from pumpwright.pumps.rotodynamic import correlations
from pumpwright.pumps.rotodynamic.centrifugal import formulas
from pumpwright.pumps.rotodynamic.centrifugal.methods import METHODS

CONSTANTS = (
    "head_factor", "head_exponent", "width_factor", "width_exponent",
    "extra_loss", "shut_off_factor", "npsh_floor", "npsh_factor",
)  # fmt: skip
QUANTITIES = ("impeller diameter", "outlet width", "efficiency", "shut-off head", "required NPSH")
EFFICIENCY, NPSH = 2, 4
SCALES = (0.025, 0.1, 0.025, 0.026, 0.25)  # the error that counts as 1 in the fit
CATALOGUE, PROCESS = "end-suction catalogue pumps", "process pumps"
# The typical radial pump of EDF's ThermoSysPro: flow, head and power over their best-point values.
TYPICAL = {
    "flow": (0, 0.25, 0.5, 0.75, 1, 1.25),
    "head": (1.288, 1.279, 1.236, 1.143, 1, 0.759),
    "power": (0.45, 0.599, 0.772, 0.909, 1, 1.005),
}
WEIGHT = 998.2 * G
Case = tuple[dict[str, Any], float, float]  # dimensions, best flow, head of a stage


class Real(NamedTuple):
    """A real pump. `stated` holds the `QUANTITIES`, NaN where unknown."""

    source: str
    group: str  # left out together
    flow: float
    head: float
    speed_rpm: float
    stages: int
    double_entry: bool
    stated: Array
    row: dict[str, str]


def rows(data: Path, name: str) -> list[dict[str, str]]:
    with (data / "pumps" / f"{name}.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def numbers(row: dict[str, str], *names: str) -> Array:
    return np.array([float(row.get(name) or "nan") for name in names])


def real_pumps(data: Path) -> list[Real]:
    """A single stage between bearings is taken for double entry; the file does not say."""
    to_si, pumps = np.array([1e-3, 1e-3, 0.01, 1, 1]), []
    for row in rows(data, "end_suction_bep"):
        flow, head, speed = numbers(row, "Q_bep_m3h", "H_bep_m", "n_rpm")
        stated = to_si * numbers(row, "D2_mm", "b2_mm", "eta_bep_pct", "H_shutoff_m", "NPSHr_bep_m")
        size = row["model"].removesuffix(".1")  # a narrower impeller for the same size
        pumps.append(Real(CATALOGUE, size, flow / 3600, head, speed, 1, False, stated, row))
    for row in rows(data, "process_rated_points"):
        if row["near_bep"] == "1":
            flow, head, speed = numbers(row, "Q_rated_m3h", "H_rated_total_m", "n_rpm")
            stated = to_si * numbers(row, "D2_rated_mm", "", "eta_rated_pct", "", "NPSHr_m")
            stated[stated <= 0] = np.nan  # two pumps list a negative NPSH
            stages, maker = int(row["stages"]), row["vendor"].replace(" ", "")
            double = stages == 1 and row["api_type"].startswith("BB")
            pumps.append(
                Real(PROCESS, maker, flow / 3600, head, speed, stages, double, stated, row)
            )
    return pumps


@contextmanager
def calibrated_as(constants: Array) -> Iterator[None]:
    method = METHODS["calibrated"]._replace(**dict(zip(CONSTANTS, constants.tolist(), strict=True)))
    with patch.dict(METHODS, calibrated=method):
        yield


def designed(pump: Real, method: str = "calibrated") -> Any:
    """None if the duty is refused."""
    try:
        return pw.design(
            flow=pump.flow, head=pump.head, speed_rpm=pump.speed_rpm, family="centrifugal",
            stages=pump.stages, method=method, double_entry=pump.double_entry or None,
        )  # fmt: skip
    except pw.InputError:
        return None


def errors(pumps: Sequence[Real], predicted: Sequence[Sequence[float]]) -> Array:
    values, stated = np.array(predicted), np.array([pump.stated for pump in pumps])
    result: Array = values / stated - 1
    result[:, EFFICIENCY] = (values - stated)[:, EFFICIENCY]
    return result


def figures(design: Any) -> list[float]:
    """A refusal counts as a prediction of nothing, so as a large error."""
    if design is None:
        return [0.0] * len(QUANTITIES)
    point = design.duty_point
    diameter, width = design.geometry.impeller_diameter, design.geometry.outlet_width
    return [diameter, width, point.efficiency, design.curve.head[0], point.npsh_required]


def textbook(pump: Real) -> list[float]:
    """Gülich's closed formulas, and a suction specific speed of 200."""
    eye_flow, head = pump.flow / (1 + pump.double_entry), pump.head / pump.stages
    nq = pump.speed_rpm * eye_flow**0.5 / head**0.75
    psi = formulas.head_coefficient(nq)
    single: correlations.Layout = "double-entry" if pump.double_entry else "single-stage"
    diameter = 60 * math.sqrt(2 * G * head / psi) / (math.pi * pump.speed_rpm)
    return [
        diameter,
        diameter * formulas.width_ratio(nq),
        correlations.attainable_efficiency(
            pump.flow, nq, "multistage" if pump.stages > 1 else single
        ),
        pump.head * formulas.shut_off_coefficient(nq, diffuser=pump.stages > 1) / psi,
        correlations.npsh_from_suction_speed(eye_flow, pump.speed_rpm),
    ]


class Fit:
    """Least squares, with the designs linearised about the shipped constants.

    Each quantity is scaled by its target error, and both sources weigh the same in NPSH.
    """

    def __init__(self, pumps: Sequence[Real]) -> None:
        self.pumps = pumps
        self.shipped = np.array([getattr(METHODS["calibrated"], name) for name in CONSTANTS])
        self.residuals = self._residuals(self.shipped)
        steps = 0.02 * np.eye(len(CONSTANTS))
        self.slopes = np.stack(
            [(self._residuals(self.shipped + step) - self.residuals) / 0.02 for step in steps], -1
        )

    def _residuals(self, constants: Array) -> Array:
        with calibrated_as(constants):
            found = errors(self.pumps, [figures(designed(pump)) for pump in self.pumps])
        scaled: Array = np.log(np.where(found > -1, 1 + found, np.nan)) / SCALES
        process = np.array([pump.source == PROCESS for pump in self.pumps])
        scaled[process, :NPSH] = np.nan
        scaled[process] *= math.sqrt((~process).sum() / process.sum())
        return scaled

    def constants(self, without: str = "") -> Array:
        kept = np.array([pump.group != without for pump in self.pumps])
        used = kept[:, None] & np.isfinite(self.residuals) & np.isfinite(self.slopes).all(-1)
        slopes, residuals = self.slopes[used], self.residuals[used]
        weights = np.ones_like(residuals)
        for _ in range(20):  # Huber's weights, since the data has its misprints
            change = np.linalg.lstsq(slopes * weights[:, None], -residuals * weights)[0]
            weights = np.maximum(abs(residuals + slopes @ change), 1) ** -0.5
        return np.asarray(self.shipped + change)


def left_out_designs(fit: Fit) -> list[Any]:
    designs = []
    for pump in fit.pumps:
        with calibrated_as(fit.constants(without=pump.group)):
            designs.append(designed(pump))
    return designs


def best_point_scores(pumps: Sequence[Real], designs: Sequence[Any]) -> Iterator[Score]:
    ours = errors(pumps, [figures(design) for design in designs])
    plain = errors(pumps, [figures(designed(pump, "guelich")) for pump in pumps])
    theirs = errors(pumps, [textbook(pump) for pump in pumps])
    for source in (CATALOGUE, PROCESS):
        for i, quantity in enumerate(QUANTITIES):
            used = np.array([p.source == source and np.isfinite(p.stated[i]) for p in pumps])
            if not used.any():
                continue
            data, points = f"{used.sum()} {source}", i == EFFICIENCY
            fitted = source == CATALOGUE or i == NPSH
            yield Score(
                "centrifugal", quantity, data, ours[used, i], theirs[used, i],
                "cross-validated" if fitted else "not fitted", points,
            )  # fmt: skip
            yield Score(
                "centrifugal, method guelich", quantity, data, plain[used, i], theirs[used, i],
                "not fitted", points,
            )  # fmt: skip


def curve_scores(data: Path, pumps: Sequence[Real], designs: Sequence[Any]) -> Iterator[Score]:
    """The curves of the full impellers, from 0.25 to 1.2 of the best flow."""
    curves = rows(data, "end_suction_curves")
    for quantity, column, unit in (("head", "H_m", 1), ("power", "P_shaft_kW", 1e3)):
        ours, theirs = [], []
        for pump, design in zip(pumps, designs, strict=True):
            if pump.source != CATALOGUE:
                continue
            same = (
                r for r in curves if all(r[k] == pump.row[k] for k in ("model", "n_rpm", "D2_mm"))
            )
            flow, stated = np.array([numbers(row, "Q_m3h", column) for row in same]).T
            ratio = flow / 3600 / pump.flow
            used = (ratio >= 0.25) & (ratio <= 1.2) & np.isfinite(stated)
            ratio, stated = ratio[used], unit * stated[used]
            predict, best = design.curve.head_at, pump.head
            if quantity == "power":
                predict = design.curve.power_at
                best = WEIGHT * pump.flow * pump.head / textbook(pump)[EFFICIENCY]
            ours += list(predict(ratio * pump.flow) / stated - 1)
            theirs += list(best * np.interp(ratio, TYPICAL["flow"], TYPICAL[quantity]) / stated - 1)
        source = f"{len(ours)} points of the catalogue curves"
        yield Score("centrifugal", f"{quantity} curve", source, ours, theirs, "cross-validated")


def trim_scores(data: Path, pumps: Sequence[Real], designs: Sequence[Any]) -> Iterator[Score]:
    """Each design with only its diameter cut, against the affinity laws."""
    curves, found = rows(data, "end_suction_curves"), []
    for pump, design in zip(pumps, designs, strict=True):
        if pump.source != CATALOGUE:
            continue
        same = [r for r in curves if all(r[k] == pump.row[k] for k in ("model", "n_rpm"))]
        for diameter in sorted({r["D2_mm"] for r in same} - {pump.row["D2_mm"]}):
            trim, full = float(diameter) / float(pump.row["D2_mm"]), design.curve
            cut = asdict(design.geometry) | {"impeller_diameter": trim * full.impeller_diameter}
            curve = pw.predict(family="centrifugal", speed_rpm=pump.speed_rpm, **cut).curve
            points = [
                numbers(r, "Q_m3h", "H_m", "P_shaft_kW") for r in same if r["D2_mm"] == diameter
            ]
            for flow, head, power in np.array(points) * (1 / 3600, 1, 1e3):
                if 0.25 <= flow / (trim * pump.flow) <= 1.2:
                    found.append((
                        curve.head_at(flow) / head, trim**2 * full.head_at(flow / trim) / head,
                        curve.power_at(flow) / power, trim**3 * full.power_at(flow / trim) / power,
                    ))  # fmt: skip
    for quantity, pair in zip(("head", "power"), np.hsplit(np.array(found) - 1, 2), strict=True):
        ours, theirs = pair[np.isfinite(pair).all(axis=1)].T
        source = f"{len(ours)} points of the catalogue's trimmed impellers"
        yield Score("centrifugal, predict", f"{quantity} curve", source, ours, theirs, "fitted")


def from_geometry(source: str, cases: Sequence[Case]) -> Iterator[Score]:
    """`predict` without the casing's throat, which no data file gives."""
    flows, heads = {}, {}
    for method in METHODS:
        curves = [
            (pw.predict(family="centrifugal", method=method, **dimensions), flow, head)
            for dimensions, flow, head in cases
        ]
        flows[method] = [pump.duty_point.flow / flow - 1 for pump, flow, _ in curves]
        heads[method] = [
            max(float(pump.curve.head_at(flow)), 0) / pump.stages / head - 1
            for pump, flow, head in curves
        ]
    fit: Any = "fitted" if CATALOGUE in source else "not fitted"
    for quantity, found in (("best flow", flows), ("head at the real best flow", heads)):
        data = f"{len(cases)} {source}"
        yield Score(
            "centrifugal, predict", quantity, data, found["calibrated"], found["guelich"], fit
        )


def submersible_cases(data: Path) -> Iterator[Case]:
    """The file's inlet is on the mean line; the eye is its outer edge, with r tan(beta) kept."""
    for row in rows(data, "submersible_geometry"):
        if not row["Q_bep_gpm"]:
            continue
        mean, span, diameter, width, thickness = 1e-3 * numbers(
            row, "D1_mm", "b1_mm", "D2_mm", "b2_mm", "blade_t_mm"
        )
        inlet = math.atan(tan(float(row["beta1_deg"])) * mean / (mean + span))
        dimensions = {
            "impeller_diameter": diameter, "outlet_width": width, "blade_thickness": thickness,
            "eye_diameter": mean + span, "hub_diameter": mean - span,
            "shaft_diameter": 0.8 * (mean - span), "inlet_angle_deg": math.degrees(inlet),
            "outlet_angle_deg": float(row["beta2_deg"]), "blade_count": int(row["Z"]),
            "vane_count": int(row["Z_diffuser"]), "speed_rpm": float(row["n_rpm"]), "stages": 3,
        }  # fmt: skip
        yield dimensions, float(row["Q_bep_gpm"]) * GALLON / 60, float(row["H_bep_stage_ft"]) * FOOT


def score(data: Path) -> list[Score]:
    return _scores(data, Fit(real_pumps(data)))


def _scores(data: Path, fit: Fit) -> list[Score]:
    designs = left_out_designs(fit)
    outlets = [
        ({"impeller_diameter": pump.stated[0], "outlet_width": pump.stated[1],
          "speed_rpm": pump.speed_rpm}, pump.flow, pump.head)
        for pump in fit.pumps if pump.source == CATALOGUE
    ]  # fmt: skip
    return [
        *best_point_scores(fit.pumps, designs),
        *curve_scores(data, fit.pumps, designs),
        *trim_scores(data, fit.pumps, designs),
        *from_geometry(f"{CATALOGUE}, by diameter and width alone", outlets),
        *from_geometry("submersible stages", list(submersible_cases(data))),
    ]


def main(data: Path) -> None:
    def spread(found: Any) -> str:
        return "{:.2f} and {:.1f}".format(*np.percentile(100 * np.abs(found), (50, 90)))

    fit = Fit(real_pumps(data))
    print("Median and 90th percentile of the absolute error, in % or points")
    for s in _scores(data, fit):
        print(
            f"{s.family}: {s.quantity}, {s.data}: {spread(s.errors)}, "
            f"bias {100 * np.median(np.asarray(s.errors)):+.1f}; "
            f"textbook {spread(s.textbook_errors)}"
        )
    print(dict(zip(CONSTANTS, fit.constants().round(3).tolist(), strict=True)))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
