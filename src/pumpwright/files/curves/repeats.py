"""Points at one flow, or nearly: readings of one setting, or the points of two curves.

Every limit here is ours.
"""

from collections.abc import Callable, Mapping
from itertools import pairwise
from typing import Any

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import Calculation
from pumpwright.core.grouping import Labels, clustered, means
from pumpwright.core.interpolation import Spline
from pumpwright.core.message import say
from pumpwright.core.numerics import Array, floats
from pumpwright.files.wording import some_of

_CLOSE_FOR_STEP, _CLOSE_FOR_FLOW = 0.2, 0.05  # shares of the usual step, and of the last flow
_CLOUD, _FEWEST_IN_A_CLOUD = 8, 5  # standard deviations, and readings
# Of a column's largest value: how far close points lie off their curve, if that is scatter.
_EXACT, _SCATTER = 0.002, 0.025
_RESTART = 0.3  # of the range of flows: a step back so long starts another run
_OTHER_CURVE = 0.03  # of the largest head


def close_points_joined(
    flow: Array, columns: Mapping[str, Array], calc: Calculation
) -> tuple[Array, dict[str, Any]] | None:
    """Each group of close points as its mean, if they scatter: a curve through all would bulge."""
    gaps = np.diff(flow)
    if flow.size < 3:
        return None
    apart = min(_CLOSE_FOR_STEP * float(gaps @ gaps / gaps.sum()), _CLOSE_FOR_FLOW * flow[-1])
    if gaps.min() > apart:
        return None
    labels = clustered(flow, apart)
    # A stray of a wide cloud belongs to it, or it would count as much as all the others.
    variances = means((flow - means(flow, labels)[labels]) ** 2, labels)
    cloud = _CLOUD * np.sqrt(variances[np.bincount(labels) >= _FEWEST_IN_A_CLOUD].max(initial=0))
    if cloud > apart:
        labels = clustered(flow, min(cloud, _CLOSE_FOR_FLOW * flow[-1]))
    if not 0 < labels[-1] < flow.size - 1:
        return None
    off = {name: _off_the_trend(flow, values, labels) for name, values in columns.items()}
    worst = np.max(list(off.values()), axis=0)
    is_scatter = off["head"] <= _SCATTER  # more is a knee or a spike, and is kept to be seen
    if not (is_scatter & (worst > _EXACT)).any():
        return None
    starts = (np.diff(labels, prepend=-1) > 0) | ~is_scatter[labels]
    labels = np.cumsum(starts) - 1
    joined, counts = means(flow, labels), np.bincount(labels)
    if flow[0] == 0:
        joined[0] = 0.0
    places = [say(one, units.FLOW) for one in joined[counts > 1]]
    calc.note(
        "points-averaged",
        "Points close together count as readings of one, and the curve takes their mean: at {}.",
        some_of(places, 3),
    )
    return joined, {name: _known_means(values, labels) for name, values in columns.items()}


def _known_means(values: Array, labels: Labels) -> Array:
    share = means(np.isfinite(values).astype(float), labels)
    return means(np.nan_to_num(values), labels) / np.where(share > 0, share, np.nan)


def _off_the_trend(flow: Array, values: Array, labels: Labels) -> Array:
    """Each group's root mean square about the curve through the means, over the largest value."""
    centre = _known_means(np.where(np.isnan(values), np.nan, flow), labels)
    level = _known_means(values, labels)
    if (given := np.isfinite(level)).sum() < 2 or not level[given].max() > 0:
        return np.zeros(level.size)
    slope = Spline(centre[given], level[given]).slope(np.nan_to_num(centre))
    residuals = values - level[labels] - slope[labels] * (flow - centre[labels])
    return floats(np.sqrt(np.nan_to_num(_known_means(residuals**2, labels))) / level[given].max())


def check_runs(flow: Array, head: Array, place: Callable[[int], str], calc: Calculation) -> None:
    """Notice rows, in the file's order, that start over and trace another curve than before."""
    rows = np.flatnonzero(np.isfinite(flow + head))
    steps = np.diff(flow[rows])
    if rows.size < 6 or (steps > 0).all():
        return
    back = np.sign(np.median(steps)) * steps < -_RESTART * np.ptp(flow[rows])
    for first, second in pairwise(np.split(rows, np.flatnonzero(back) + 1)):
        x, once = np.unique(flow[first], return_index=True)
        if min(x.size, second.size) < 3 or (np.diff(flow[first]) * np.median(steps) < 0).any():
            continue
        gaps = head[second] - Spline(x, head[first][once])(flow[second])
        gaps = gaps[np.isfinite(gaps)]
        is_one_sided = gaps.size > 1 and ((gaps > 0).all() or (gaps < 0).all())
        if is_one_sided and (gap := float(np.median(abs(gaps)))) > _OTHER_CURVE * head[rows].max():
            calc.warn(
                "curves-merged",
                "The flows start over at {}, with heads about {:head.2} {}, yet all points are "
                "taken as one curve. If they are several, add a column that tells them apart.",
                place(int(second[0])), gap, "higher" if gaps[0] > 0 else "lower",
            )  # fmt: skip
            return
