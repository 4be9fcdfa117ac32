"""Where the head has dropped in a series at falling suction.

If the readings scatter, the first is no reference, and the first one below the limit comes too
early. So a plateau with a bend is fitted: many bends are tried, and each counts by how well it
fits. The shapes and the limits are ours.
"""

from typing import NamedTuple

import numpy as np

from pumpwright.core.grouping import Mask, deviation, running_median
from pumpwright.core.numerics import Array, floats
from pumpwright.core.regression import student_95

_FEWEST, _MANY = 6, 12  # readings
_RIPPLE = 1e-3  # of the head: a smaller rise on the plateau is rounding
_DEEPEST, _FAR = 3.0, 4.5  # drops down to which readings are fitted; an outlier's deviations
_LENGTHS, _KNEES = np.geomspace(0.01, 0.5, 36), np.geomspace(0.03, 1.0, 36)  # shares of the span
_GRID = np.linspace(0.0, 1.0, 401) ** 2
_SLOPE_ODDS = 0.1  # that the head sinks a little all along the plateau: by about half the drop
_MISFIT = 0.007  # of NPSH3, at 95 %: no shape is quite a real pump's


class Drop(NamedTuple):
    """`npsh` is None if the head never drops so far. `uncertainty` is at 95 % confidence."""

    head: float
    npsh: float | None
    uncertainty: float | None
    early_fall: float  # of the head, at the start of the series
    on_plateau: Mask
    outlying: Mask
    line: tuple[Array, Array]  # NPSH, falling, and the head


def first_drop(npsh: Array, head: Array, share: float) -> Drop:
    """On a straight line between the readings either side of the first drop by `share`."""
    limit, value = (1 - share) * head[0], None
    if (below := np.flatnonzero(head[1:] <= limit)).size and head[0] > 0:
        pair = [below[0] + 1, below[0]]
        value = float(np.interp(limit, head[pair], npsh[pair]))
    first, none = np.arange(head.size) == 0, np.zeros(head.size, bool)
    return Drop(float(head[0]), value, None, float(head[0] - head[1]), first, none, (npsh, head))


def scatters(head: Array, share: float) -> bool:
    """Whether the head, by falling NPSH, goes up and down before it has dropped by `share`."""
    if head.size < _FEWEST or head[:3].min() <= 0:
        return False
    before = int(np.argmax(np.append(head <= (1 - share) * np.median(head[:3]), True)))
    steps = np.diff(head[: max(before, 4, head.size // 3)]) / head[0]
    ripple = _RIPPLE if head.size >= _MANY else share / 6  # which hardly moves a sparse series
    # Cavitation does not begin with a leap and then level off.
    return bool(steps.max() > ripple or steps[0] < min(-share / 2, steps[1] + steps[2]))


def fitted_drop(npsh: Array, head: Array, share: float) -> Drop:
    """The drop by `share` of the head, from readings of falling `npsh`."""
    middle = running_median(head, 2 * (1 + head.size // 40) + 1)
    level = float(np.median(head[: max(3, head.size // 4)]))
    noise = deviation(np.diff(head[: max(4, head.size // 2)])) / np.sqrt(2)
    outlying = np.zeros(head.size, bool)
    if head.size >= _MANY:
        # On the way down, readings at nearly one NPSH differ for good reason.
        is_high = middle > level * (1 - share)
        outlying = is_high & (abs(head - middle) > max(_FAR * noise, share / 2 * level))
    deep = np.minimum(head, np.append(middle[:-1], head[-1]))
    deep = np.where(outlying, middle, deep) < level - max(_DEEPEST * share * level, 6 * noise)
    end = int(np.argmax(np.append(deep, True)))
    if end < head.size and head[end - 1] > level * (1 - 1.3 * share):
        end += 1  # the drop must lie between readings
    used = ~outlying & (np.arange(head.size) < max(end, _FEWEST - 1))
    low, span = npsh[used][-1], np.ptp(npsh[used]) or 1.0
    odds, lines, errors = _bends((npsh[used] - low) / span, head[used], share)
    line = odds @ lines
    on_plateau = used & (np.interp(npsh, low + span * _GRID, line) > line[-1] * (1 - share / 10))
    on_plateau[np.argmax(used)] = True
    value = band = None
    if line[0] <= (1 - share) * line[-1]:
        each = _crossings(lines, share)
        place = float(_crossings(line[None], share)[0])
        at = np.minimum(np.searchsorted(_GRID, each), _GRID.size - 2)[:, None]
        slopes = np.take_along_axis(np.diff(lines) / np.diff(_GRID), at, 1)[:, 0]
        own = np.take_along_axis(errors, at, 1)[:, 0] / np.maximum(slopes, share * level / 2)
        spread = float(np.sqrt(odds @ (own**2 + (each - place) ** 2)))
        value = float(low + span * place)
        band = float(np.hypot(student_95(used.sum() - 3) * span * spread, _MISFIT * value))
    early_fall = float(line[-1] - np.interp(0.75, _GRID, line))
    drawn = low + span * _GRID[::-4], line[::-4]
    return Drop(float(line[-1]), value, band, early_fall, on_plateau, outlying, drawn)


def _shapes(at: Array) -> Array:
    """The loss of head, from 1 at the lowest NPSH: fading away, or starting at a knee."""
    before = np.maximum(1 - at / _KNEES[:, None], 0.0)
    return np.concatenate((np.exp(-at / _LENGTHS[:, None]), before, before**2, before**3))


def _bends(at: Array, head: Array, share: float) -> tuple[Array, Array, Array]:
    """Each shape's odds, its heads on the grid, and their standard errors against the limit."""
    logs, lines, errors = [], [], []
    stiffness = 0.0  # of the slope, against scatter; known once the level plateaus are fitted
    for terms, odds in ((2, 1 - _SLOPE_ODDS), (3, _SLOPE_ODDS)):
        own, grid = (
            np.stack(np.broadcast_arrays(1.0, _shapes(x), x)[:terms], axis=2) for x in (at, _GRID)
        )
        inverse = np.linalg.pinv(own.mT @ own + np.diag([0, 0, stiffness][:terms]), hermitian=True)
        factors = inverse @ (head @ own)[:, :, None]
        squares = (((own @ factors)[:, :, 0] - head) ** 2).sum(1)
        squares += stiffness * factors[:, -1, 0] ** 2
        variance = squares / (head.size - terms) + (_RIPPLE * head[0] / 10) ** 2
        logs.append(np.log(odds) - (head.size - 2) / 2 * np.log(variance * (head.size - terms)))
        stiffness = float(variance.min() / (share / 2 * head[0]) ** 2)
        lines.append((grid @ factors)[:, :, 0])
        against = grid - (1 - share) * grid[:, -1:]
        errors.append(np.sqrt(variance[:, None] * abs(((against @ inverse) * against).sum(2))))
    chances = np.exp(np.concatenate(logs) - np.max(logs))
    return chances / chances.sum(), np.concatenate(lines), np.concatenate(errors)


def _crossings(lines: Array, share: float) -> Array:
    """The highest place at which each line is down by `share`; 0 for one that never is."""
    excess = lines - (1 - share) * lines[:, -1:]
    last = np.minimum(_GRID.size - 1 - np.argmax(excess[:, ::-1] <= 0, axis=1), _GRID.size - 2)
    below, above = (excess[np.arange(last.size), last + step] for step in (0, 1))
    place = _GRID[last] - np.diff(_GRID)[last] * below / np.maximum(above - below, 1e-12)
    return floats(np.where((excess <= 0).any(axis=1), place, 0.0))
