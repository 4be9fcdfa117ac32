"""python -m benchmarks.screening DATA

How often sound curves are called unsound, and how often a fault put into them is found.
"""

import csv
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

import pumpwright as pw
from benchmarks.sweep import duties
from pumpwright.core.calculation import Calculation, Notice
from pumpwright.files.curves.file import CurveOptions, read_curves
from pumpwright.hydraulics.screening import screen, unsound

_FILES = {
    "pumps/end_suction_curves.csv": None,
    "pumps/other_makers_curves.csv": {"pump": "id"},
    "pumps/axial_900zlb70.csv": {"blade_angle_deg": "blade_setting_deg [deg]"},
    "curves/wilo_ibpsa.csv": None,
    "curves/xylem_xylect_export.xls": None,
}
_MEASURED = ("Q_m3h", "H_stage_m", "P_stage_kW", "rho_kgm3")


def catalogue_curves(data: Path) -> Iterator[pw.PumpCurve]:
    for name, columns in _FILES.items():
        options = CurveOptions(columns=columns)
        yield from (one.curve for one in read_curves((data / name).read_bytes(), name, options))


def measured_curves(data: Path) -> Iterator[pw.PumpCurve]:
    tests = defaultdict(list)
    with open(data / "pumps" / "submersible_viscous.csv", encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            point = [float(row[name] or "nan") for name in _MEASURED]
            tests[row["pump"], row["n_rpm"], row["fluid"], row["curve_id"]].append(point)
    for key, rows in tests.items():
        flow, head, power, density = np.array(rows).T
        flow, first = np.unique(np.maximum(flow, 0) / 3600, return_index=True)
        liquid = pw.Liquid(
            name=key[2], density=np.nan_to_num(density[0], nan=998.2), viscosity=1e-3
        )
        columns = {"head": head[first], "shaft_power": 1e3 * power[first]}
        yield pw.PumpCurve(flow=flow, **columns, liquid=liquid, name=" ".join(key))


def designed_curves(count: int = 600) -> Iterator[pw.PumpCurve]:
    for duty in duties(count, 0):
        try:
            yield replace(pw.design(**duty).curve, name=str(duty))
        except pw.InputError:
            continue


def notices(curve: pw.PumpCurve) -> list[Notice]:
    screen(curve, calc := Calculation())
    return calc.notices


def spoilt(curve: pw.PumpCurve, size: int, random: np.random.Generator) -> dict[str, pw.PumpCurve]:
    """`size` points of the head curve, as a user would type them, with each kind of fault."""
    flow = np.linspace(*curve.flow_range, size)
    head, row = curve.head_at(flow), np.arange(size) == random.integers(size)
    both = np.append(flow, flow[:-1] + (flow[1] - flow[0]) / 2)
    merged = np.append(head, 0.75 * curve.head_at(both[size:]))[np.argsort(both)]
    return {
        "none": pw.PumpCurve(flow=flow, head=head),
        "one head times 10": pw.PumpCurve(flow=flow, head=np.where(row, 10 * head, head)),
        "one head over 10": pw.PumpCurve(flow=flow, head=np.where(row, head / 10, head)),
        "one head 20 % high": pw.PumpCurve(flow=flow, head=np.where(row, 1.2 * head, head)),
        "a weaker pump merged in": pw.PumpCurve(flow=np.sort(both), head=merged),
    }


def main(data: Path) -> None:
    catalogue = list(catalogue_curves(data))
    sources = {"catalogue": catalogue, "rig": measured_curves(data), "design": designed_curves()}
    for source, curves in sources.items():
        faults = [(curve.name, unsound(notices(curve))) for curve in curves]
        found = [(name, fault) for name, fault in faults if fault]
        print(f"{source}: {len(found)} of {len(faults)} curves are called unsound")
        for name, fault in found:
            print(f"  {name}: {fault.message}")
    random = np.random.default_rng(0)
    for size in (4, 7, 15):
        tally: Counter[str] = Counter()
        for curve in catalogue:
            for fault, changed in spoilt(curve, size, random).items():
                tally[fault] += unsound(notices(changed)) is not None
        shares = (f"{fault} {100 * count / len(catalogue):.0f} %" for fault, count in tally.items())
        print(f"called unsound, with {size} points: {', '.join(shares)}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
