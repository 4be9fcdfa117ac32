"""An outline's polylines as the lines, arcs and free curves that their points were taken from."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from pumpwright.core.numerics import Array
from pumpwright.core.shapes import Point2

_CORNER = math.radians(25)  # a sharper turn between two segments is an edge of the part
_STRAIGHT_RUN = 2.0  # a segment this much longer than its neighbour is a line, not part of a curve
_SAME = 1e-7


class Run(NamedTuple):
    """An arc turns by `sweep` [rad], anticlockwise."""

    kind: Literal["line", "arc", "curve"]
    points: Array
    sweep: float = 0.0


def runs(points: Sequence[Point2], closed: bool) -> list[Run]:
    path = np.array([*points, points[0]] if closed else points, dtype=float)
    apart = np.hypot(*np.diff(path, axis=0).T) > _SAME * np.ptp(path)
    path = path[np.append(True, apart)]
    if closed and len(path) > 2:
        corners = _corners(np.vstack([path[-2], path])) - 1
        path = np.roll(path[:-1], -(corners[0] if len(corners) else 0), axis=0)
        path = np.vstack([path, path[0]])
    ends = [0, *_corners(path), len(path) - 1]
    if closed and len(ends) == 2:
        ends.insert(1, len(path) // 2)
    return [run for start, end in pairwise(ends) for run in _split(path[start : end + 1])]


def _steps(path: Array) -> tuple[Array, Array]:
    """The segments' lengths, and the turns between them."""
    step = np.diff(path[:, 0] + 1j * path[:, 1])
    return np.abs(step), np.angle(step[1:] / step[:-1])


def _corners(path: Array) -> np.ndarray[tuple[int, ...], np.dtype[np.intp]]:
    length, turn = _steps(path)
    uneven = np.abs(np.diff(np.log(length))) > math.log(_STRAIGHT_RUN)
    return 1 + np.flatnonzero((np.abs(turn) > _CORNER) | uneven)


def _split(path: Array) -> Iterator[Run]:
    """Three points in a row make a line, and five evenly spaced on a circle make an arc."""
    length, turn = _steps(path)
    done = start = 0
    while start < len(turn):
        straight = abs(turn[start]) < _SAME
        alike = np.abs(turn[start:] - turn[start]) < _SAME
        if not straight:
            alike &= np.abs(length[start + 1 :] / length[start] - 1) < _SAME
        segments = 1 + int(np.argmin(np.append(alike, False)))
        if not straight and segments < 4:
            start += 1
            continue
        yield from _free(path[done : start + 1])
        points = path[start : start + segments + 1]
        yield Run("line", points) if straight else Run("arc", points, segments * turn[start])
        done = start = start + segments
    yield from _free(path[done:])


def _free(path: Array) -> list[Run]:
    """A few points are blunt corners, and only more make a curve."""
    if len(path) >= 5:
        return [Run("curve", path)]
    return [Run("line", path[i : i + 2]) for i in range(len(path) - 1)]
