"""The operating point for many static heads and speeds at once.

A grid of heads and speeds is solved exactly, and most points are interpolated in it. Those in a
cell where the answer bends or jumps are solved exactly too.
"""

import math
from collections.abc import Callable
from contextlib import suppress
from functools import partial

import numpy as np

from pumpwright.core.errors import InputError
from pumpwright.core.numerics import Array, floats
from pumpwright.hydraulics.adjustment import has_affinity
from pumpwright.system.operation.group import PumpGroup
from pumpwright.system.operation.point import Plant
from pumpwright.system.operation.sheet import (
    Index,
    Mask,
    Sheet,
    Solution,
    Speeds,
    affinity_sheet,
    displacement_sheet,
)

_CHUNK = 8192  # points whose working arrays stay in the processor's cache
_COLUMNS, _MOST_ROWS = 384, 32
_ROW_STEPS = {2: 0.08, 0: 0.02}  # of the least speed, by the exponent of the head's law
_BEND = 1e-3  # of a value: the greatest second difference across which we interpolate
_FINEST_STEP = 1.002  # between speeds, where no law tells how the curve moves
_VISCOUS_STEP = 1.04  # between speeds, where only the viscous losses are interpolated
_APART = 0.025  # of flow or power: estimates that differ by more lie about a jump or a steep place


def solve_many(plant: Plant, at_rest: Array, speed_ratio: Array | None) -> Solution:
    """`main_crossing` with the system's curve moved to each head `at_rest` [m], to 0.1 %.

    The arrays are flat and alike. A `speed_ratio` takes the place of every pump's own.
    """
    if not at_rest.size:
        return Solution.blank(0)
    if speed_ratio is None:
        sheet = affinity_sheet(plant, (1.0, 1.0))
        return _solve(sheet, at_rest, np.broadcast_to(1.0, at_rest.size))
    speeds = float(speed_ratio.min()), float(speed_ratio.max())
    if all(has_affinity(pump.curve) for pump in plant.group.pumps) and speeds[0] < speeds[1]:
        return _solve(affinity_sheet(plant.at_speed(1.0), speeds), at_rest, speed_ratio)
    if speeds[1] < _FINEST_STEP * speeds[0]:
        slow, *fast = (_at_speed(plant, at_rest, one) for one in sorted(set(speeds)))
        return _blend(slow, fast[0], speed_ratio, speeds) if fast else slow
    if found := displacement_sheet(plant, speeds):
        return _solve(found, at_rest, speed_ratio)
    answer, rough = Solution.blank(at_rest.size), np.ones(at_rest.size, np.bool_)
    if plant.group.has_affinity and speeds[1] < _VISCOUS_STEP * speeds[0]:
        with suppress(InputError):
            answer, rough = _viscous(plant, at_rest, speed_ratio, speeds)
    slower = speed_ratio < math.sqrt(math.prod(speeds))
    for half in (rough & slower, rough & ~slower):
        answer.put(half, solve_many(plant, at_rest[half], speed_ratio[half]))
    return answer


def _at_speed(plant: Plant, at_rest: Array, speed_ratio: float) -> Solution:
    try:
        return solve_many(plant.at_speed(speed_ratio), at_rest, None)
    except InputError as error:
        if error.where != "viscosity":
            raise
    # Too slow for any viscosity correction. That leaves only the shut-off head, which it keeps.
    highest = shut_off_heads(plant.group, np.array([speed_ratio]))
    answer, unknown = Solution.blank(at_rest.size), at_rest < highest
    answer.flow[unknown], answer.outside_data[unknown] = np.nan, True
    return answer


def shut_off_heads(group: PumpGroup, speeds: Array | None) -> Array | float:
    if speeds is None:
        return group.shut_off_head
    # A displacement pump's shut-off head is set by its relief valve, whatever the speed.
    fixed = moving = 0.0
    for pump in group.pumps:
        head = float(pump.curve.head_at(0.0))
        if pump.curve.traits.displaces:
            fixed = fixed + pump.count * head if group.in_series else max(fixed, head)
        else:
            moving = moving + pump.count * head if group.in_series else max(moving, head)
    limit = speeds**2
    limit *= moving
    (np.add if group.in_series else np.maximum)(limit, fixed, out=limit)
    return limit


def _viscous(
    plant: Plant, at_rest: Array, speed_ratio: Array, speeds: Speeds
) -> tuple[Solution, Mask]:
    """Between the affinity laws from the least speed's curve and from the greatest's.

    Also marks the points at which the two differ too much for that.
    """
    sheets = [
        affinity_sheet(plant.at_speed(one), (speeds[0] / one, speeds[1] / one)) for one in speeds
    ]
    slow, fast = (
        _solve(sheet, at_rest, speed_ratio / one) for sheet, one in zip(sheets, speeds, strict=True)
    )
    rough = slow.outside_data != fast.outside_data
    for one, other in ((slow.flow, fast.flow), (slow.shaft_power, fast.shaft_power)):
        rough |= abs(other - one) > _APART * other
    return _blend(slow, fast, speed_ratio, speeds), rough


def _blend(first: Solution, last: Solution, speed_ratio: Array, speeds: Speeds) -> Solution:
    """Straight between the answers at two `speeds`; the nearer one where either lacks a value."""
    share = (speed_ratio - speeds[0]) / (speeds[1] - speeds[0])
    nearer = Solution._make(np.where(share < 0.5, a, b) for a, b in zip(first, last, strict=True))
    flowing = first.flow * last.flow > 0
    for column, a, b in zip(nearer[:3], first[:3], last[:3], strict=True):
        np.copyto(column, a + share * (b - a), where=flowing & np.isfinite(a + b))
    return nearer


def _solve(sheet: Sheet, at_rest: Array, speed: Array) -> Solution:
    flow, head, power = np.empty((3, speed.size))
    answer = Solution(flow, head, power, np.empty(speed.size, np.bool_))
    rough = np.ones(speed.size, np.bool_)

    def fill(points: slice | Index, find: Callable[[Array, Array], Solution]) -> None:
        own = speed[points]
        rise = own * own if sheet.exponent else 1.0
        flow, head, power, outside = find(at_rest[points] / rise, own)
        answer.put(points, Solution(flow * own, head * rise, power * own * rise, outside))

    if speed.size > _CHUNK:
        grid = _Grid(sheet, at_rest)
        for part in _chunks(speed.size):
            fill(part, partial(grid.interpolate, rough=rough[part]))
    left = np.flatnonzero(rough)
    for part in _chunks(left.size):
        fill(left[part], sheet.solve)
    return answer


def _chunks(size: int) -> list[slice]:
    return [slice(i, i + _CHUNK) for i in range(0, size, _CHUNK)]


class _Grid:
    """Exact answers in rows of one speed and columns of one reduced head."""

    def __init__(self, sheet: Sheet, at_rest: Array) -> None:
        self.slowest, fastest = sheet.speeds
        span = max(fastest - self.slowest, 1e-9)
        rows = min(2 + int(span / self.slowest / _ROW_STEPS[sheet.exponent]), _MOST_ROWS)
        needed = np.outer([at_rest.min(), at_rest.max()], floats(sheet.speeds) ** -sheet.exponent)
        # Above the peak nothing flows, so the last cell serves for all that is higher.
        self.lowest = float(needed.min()) - 1e-6
        reach = max(min(float(needed.max()), sheet.peak_head) - self.lowest, 1e-6)
        self.per_head, self.per_speed = (_COLUMNS - 4) / reach, rows / span * (1 - 1e-6)
        speed, head = np.meshgrid(
            self.slowest + np.arange(rows + 1) / self.per_speed,
            self.lowest + np.arange(_COLUMNS) / self.per_head,
            indexing="ij",
        )
        nodes = sheet.solve(head.ravel(), speed.ravel())
        flow, head, power, outside = (floats(column).reshape(speed.shape) for column in nodes)
        bent = _bent(flow) | _bent(head) | _bent(power) | _bent(outside)
        bent |= np.roll(bent, -1, axis=0)
        self.rough = (bent | np.roll(bent, -1, axis=1)).ravel()  # at any corner of the cell
        self.terms, self.outside = [_bilinear(v) for v in (flow, head, power)], nodes.outside_data

    def interpolate(self, needed: Array, speed: Array, rough: Mask) -> Solution:
        """The reduced answers. Those that must not be trusted are marked in `rough`."""
        column, across = _split(np.minimum((needed - self.lowest) * self.per_head, _COLUMNS - 1.5))
        row, up = _split((speed - self.slowest) * self.per_speed)
        cell = row * _COLUMNS + column

        def between(terms: Array) -> Array:
            start, by_head, by_speed, twist = terms.take(cell, axis=0).T
            return floats(start + across * by_head + up * (by_speed + across * twist))

        flow, head, power = map(between, self.terms)
        rough[:] = self.rough.take(cell)
        return Solution(flow, head, power, self.outside.take(cell))


def _split(place: Array) -> tuple[Index, Array]:
    whole = np.floor(place)
    return whole.astype(np.intp), place - whole


def _bilinear(values: Array) -> Array:
    """Per cell: the value at its first corner, its rise along each side, and its twist."""
    across = np.diff(values, append=np.nan)
    terms = values[:-1], across[:-1], np.diff(values, axis=0), np.diff(across, axis=0)
    return np.stack(terms, axis=-1).reshape(-1, 4)


def _bent(values: Array) -> Mask:
    """The inner nodes of rows or columns at which `values` bend, jump, or begin to be unknown."""
    marked, bent = np.where(np.isnan(values), -1e30, values), np.zeros(values.shape, np.bool_)
    allowed = _BEND * abs(marked)
    bent[1:-1] = abs(np.diff(marked, 2, axis=0)) > allowed[1:-1]
    bent[:, 1:-1] |= abs(np.diff(marked, 2, axis=1)) > allowed[:, 1:-1]
    return bent
