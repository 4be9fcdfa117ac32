"""Airlifts against four studies of water flow at given air flows (digitised by Asli Karacelik).

The slug length is fitted without the study that is scored. The table does not say at which
pressure its air volumes hold: they are taken at one atmosphere, and again at the riser's foot.
Points at which nothing flowed have no relative error, and are left out.
"""

import csv
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.figures import Score
from pumpwright.core.numerics import ATMOSPHERE, G, Real, bisect
from pumpwright.hydraulics.liquid import water
from pumpwright.pumps.fluid_driven.airlift.formulas import Riser

WATER = water()
SLUG_LENGTHS = np.arange(8.0, 81.0, 2.0)
_UNITS = {"ft3/s": 0.3048**3, "m3/s": 1.0, "L/s": 1e-3, "L/min": 1e-3 / 60}


class Points(NamedTuple):
    """Air and water as speeds over the whole bore [m/s]."""

    study: np.ndarray
    bore: np.ndarray
    length: np.ndarray
    submergence: np.ndarray
    air: np.ndarray
    water: np.ndarray

    @property
    def foot_ratio(self) -> np.ndarray:
        return 1 + WATER.density * G * self.submergence * self.length / ATMOSPHERE


def read_points(data: Path) -> Points:
    with (data / "pumps" / "airlift.csv").open(encoding="utf-8", newline="") as file:
        rows = [row for row in csv.DictReader(file) if float(row["water"]) > 0]
    bore, length, submergence, air, flow = (
        np.array([float(row[key]) for row in rows])
        for key in ("D_mm", "L_m", "submergence", "air", "water")
    )
    to_speed = np.array([_UNITS[row["unit"]] for row in rows]) / (np.pi / 4 * (bore / 1e3) ** 2)
    study = np.array([row["study"] for row in rows])
    return Points(study, bore / 1e3, length, submergence, air * to_speed, flow * to_speed)


def stenning_martin(bore: Real, length: Real, submergence: Real, air: Real) -> np.ndarray:
    """Water speed [m/s] by Stenning and Martin 1968, with the slip of slug flow and f = 0.025."""
    k = 0.025 * length / bore

    def excess(speed: np.ndarray) -> np.ndarray:
        ratio = air / speed
        slip = 1.2 + 0.2 * ratio + 0.35 * np.sqrt(G * bore) / speed
        losses = speed**2 / (2 * G * length) * (k + 1 + (k + 2) * ratio)
        return np.asarray(submergence - 1 / (1 + ratio / slip) - losses)

    return bisect(excess, 0 * air, 0 * air + 10)


def errors(points: Points, slug_length: float) -> np.ndarray:
    riser = Riser(points.bore, points.length, WATER, slug_length=slug_length)
    lift = (1 - points.submergence) * points.length
    return np.asarray(riser.liquid_speed_at(lift, points.air) / points.water - 1)


def fit(table: np.ndarray, study: np.ndarray, left_out: str = "") -> int:
    """The row of `table` with the least mean error; each study weighs the same."""
    means = [abs(table[:, study == name]).mean(axis=1) for name in set(study) - {left_out}]
    return int(np.argmin(np.sum(means, axis=0)))


def score(data: Path) -> list[Score]:
    free = read_points(data)
    scores = []
    for state, points in (
        ("air at one atmosphere", free),
        ("air at the foot's pressure", free._replace(air=free.air * free.foot_ratio)),
    ):
        table = np.array([errors(points, length) for length in SLUG_LENGTHS])
        mean_air = points.air / ((1 + points.foot_ratio) / 2)
        plain = stenning_martin(*points[1:4], mean_air) / points.water - 1
        unseen = np.empty_like(plain)
        parts = {"four studies, each left out": np.full(plain.size, True)}
        for name in dict.fromkeys(points.study):
            own = points.study == name
            unseen[own] = table[fit(table, points.study, name), own]
            parts[f"{name}, {1e3 * points.bore[own][0]:g} mm, left out"] = own
        scores += [
            Score("airlift", "flow", f"{name}; {state}", unseen[own], plain[own], "cross-validated")
            for name, own in parts.items()
        ]
    return scores
