"""The joint characteristic as tables that serve a whole range of speeds, and their crossings.

Everything here is reduced to a speed ratio s of 1: flow over s, head over s^e and power over
s^(e+1), where e is 2 by the affinity laws and 0 for displacement pumps.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pumpwright.core.numerics import Array, floats
from pumpwright.system.operation.crossings import outside_data
from pumpwright.system.operation.energy import pump_efficiency, shaft_power, speed_penalty
from pumpwright.system.operation.point import Plant
from pumpwright.system.operation.stretch import Stretch, tilted
from pumpwright.system.piping.protocol import System

Index = NDArray[np.intp]
Mask = NDArray[np.bool_]
Speeds = tuple[float, float]  # the least and the greatest speed ratio

_LOG_STEP = 0.008  # between the flows at which pipe friction is tabulated
_STRAIGHT = 5e-4  # of the greatest value: how far from its law in the speed a column may be


class Solution(NamedTuple):
    """Per point: the stable crossing of greatest flow.

    Where there is none, the flow is zero and the rest NaN; where the curves never fall to the
    system's, the flow is NaN too.
    """

    flow: Array
    head: Array
    shaft_power: Array
    outside_data: Mask

    @staticmethod
    def blank(size: int) -> "Solution":
        """Points at which nothing flows."""
        flow, head, power = np.repeat([[0.0], [np.nan], [np.nan]], size, axis=1)
        return Solution(flow, head, power, np.zeros(size, np.bool_))

    def put(self, points: Index | Mask | slice, other: "Solution") -> None:
        for column, values in zip(self, other, strict=True):
            column[points] = values


class _Column(NamedTuple):
    """Reduced values along a stretch, to which are added `fixed`/s and `growing` times s, s^2."""

    values: Array
    fixed: Array | None = None
    growing: tuple[Array, ...] = ()

    def at(self, i: Index, speed: Array) -> Array:
        own = self.values.take(i)
        for exponent, term in enumerate(self.growing, 1):
            own = own + term.take(i) * speed**exponent
        return own if self.fixed is None else own + self.fixed.take(i) / speed

    def along(self, cell: Index, share: Array, speed: Array) -> Array:
        first = self.at(cell, speed)
        return first + share * (self.at(cell + 1, speed) - first)


@dataclass(frozen=True)
class _Table:
    """One steady stretch. A power comes with its efficiency if speed is to change that."""

    flow: _Column
    head: _Column
    powers: tuple[tuple[_Column, _Column | None], ...]
    outside: Mask  # per cell
    rising: bool


def _table(plant: Plant, stretch: Stretch) -> _Table:
    group, energy = plant.group, plant.energy
    powers, outside = [], np.zeros(stretch.flow.size - 1, np.bool_)
    for entry, number, flow in stretch.members:
        pump = group.pumps[entry]
        corrected = energy.sarbu_borza and pump.curve.traits.loses_efficiency_slowed
        efficiency = _Column(pump_efficiency(pump, flow, energy)) if corrected else None
        powers.append((_Column(number * shaft_power(pump, flow, energy)), efficiency))
        outside |= outside_data(group, entry, (flow[:-1] + flow[1:]) / 2)
    columns = _Column(stretch.flow), _Column(stretch.head)
    return _Table(*columns, tuple(powers), outside, stretch.rising)


class Sheet:
    """Pumps against one system at any speed ratio within `speeds`."""

    def __init__(self, tables: list[_Table], system: System, speeds: Speeds, exponent: int) -> None:
        self.speeds, self.exponent = speeds, exponent
        self.tables = sorted(tables, key=lambda table: -table.flow.values[-1])
        self.peak_head = max(float(table.head.values.max()) for table in tables)
        self.shut_off_head = max(
            (float(t.head.values[0]) for t in tables if t.flow.values[0] <= 0), default=-np.inf
        )
        # The losses are k(Q) Q^2, with k looked up by log Q.
        most = float(self.tables[0].flow.values[-1])
        self._least = 1e-9 * most * speeds[0]
        steps = np.arange(np.log(2 * most * speeds[1] / self._least) / _LOG_STEP)
        flow = self._least * np.exp(_LOG_STEP * steps)
        self._friction = (system.head_at(flow) - system.head_at_rest) / flow**2
        self._friction_rise = np.diff(self._friction)
        self._knots = [self._turns(table) for table in self.tables]

    def _spare(self, table: _Table, i: Index, speed: Array) -> Array:
        """The pumps' head less the losses."""
        reduced = table.flow.at(i, speed)
        flow = reduced * speed
        place = np.log(np.maximum(flow / self._least, 1.0)) / _LOG_STEP
        step = place.astype(np.intp)
        rise = self._friction_rise.take(step, mode="clip")
        friction = self._friction.take(step, mode="clip") + (place - step) * rise
        return floats(
            table.head.at(i, speed) - friction * (reduced if self.exponent else flow) ** 2
        )

    def _turns(self, table: _Table) -> Index:
        """The ends of the table, and the places between which the spare head goes one way."""
        cells = np.arange(table.head.values.size)
        if not table.rising:
            return cells[[0, -1]]
        speeds = np.geomspace(*self.speeds, 5)[:, None]
        falls = np.diff(self._spare(table, cells, speeds)) < 0
        return cells[np.concatenate(([True], np.diff(falls).any(axis=0), [True]))]

    def solve(self, needed: Array, speed: Array) -> Solution:
        """The reduced answer for the reduced heads at rest `needed`."""
        answer = Solution.blank(needed.size)
        for table, knots in zip(self.tables, self._knots, strict=True):
            within_reach = needed < table.head.values.max()
            points = np.flatnonzero(within_reach & (answer.flow < table.flow.values[-1]))
            above = self._spare(table, knots[:, None], speed[points]) > needed[points]
            falls = above[:-1] & ~above[1:]
            crosses = falls.any(axis=0)
            if not (points := points[crosses]).size:
                continue
            last = knots.size - 2 - np.argmax(falls[::-1, crosses], axis=0)
            found = self._crossing(
                table, knots[last], knots[last + 1], needed[points], speed[points]
            )
            better = found.flow > answer.flow[points]
            answer.put(points[better], Solution._make(column[better] for column in found))
        unbounded = (answer.flow == 0) & (needed < self.shut_off_head * (1 - 1e-8))
        answer.flow[unbounded], answer.outside_data[unbounded] = np.nan, True
        return answer

    def _crossing(
        self, table: _Table, cell: Index, end: Index, needed: Array, speed: Array
    ) -> Solution:
        """Binary search, from a `cell` with head to spare to an `end` without."""
        for bit in reversed(range(int((end - cell).max()).bit_length())):
            spare = self._spare(table, np.minimum(cell + (1 << bit), end), speed)
            cell = cell + (1 << bit) * (spare > needed)
        before, after = self._spare(table, cell, speed), self._spare(table, cell + 1, speed)
        at = cell, (before - needed) / (before - after), speed
        power = sum(
            one.along(*at) * (speed_penalty(efficiency.along(*at), speed) if efficiency else 1.0)
            for one, efficiency in table.powers
        )
        flow, head = table.flow.along(*at), table.head.along(*at)
        return Solution(flow, head, floats(power), table.outside.take(cell))


def affinity_sheet(plant: Plant, speeds: Speeds) -> Sheet:
    """For factors on the group's own speeds. With a factor of 1 alone, it serves any pumps."""
    tables = [_table(plant, stretch) for stretch in plant.group.stretches if stretch.steady]
    return Sheet(tables, plant.system, speeds, 2)


def displacement_sheet(plant: Plant, speeds: Speeds) -> Sheet | None:
    """At each head the flow is straight in the speed, and the power a cubic; None if not."""
    if not all(pump.curve.traits.displaces for pump in plant.group.pumps):
        return None
    powered = any(pump.states("shaft_power") for pump in plant.group.pumps)
    ratios, tables = np.linspace(speeds[1], speeds[0], 5 if powered else 3), []
    for speed in ratios.tolist():
        running = plant.at_speed(speed)
        if len(stretches := running.group.stretches) != 1 or stretches[0].rising:
            return None
        tables.append(_table(running, stretches[0]))
    heads = [tilted(table.flow.values, table.head.values) for table in tables]
    flows = [table.flow.values for table in tables]
    powers = [floats(sum(power.values for power, _ in table.powers)) for table in tables]
    columns, in_data = [], np.append(True, ~tables[0].outside)
    for values, rows in ((flows, [0, -1]), (powers, [0, 1, 3, 4] if powered else [0, -1])):
        found = floats([np.interp(-heads[0], -h, v) for h, v in zip(heads, values, strict=True)])
        basis = np.vander(ratios, len(rows), increasing=True)
        terms = np.linalg.inv(basis[rows]) @ found[rows]
        bow = abs(basis @ terms - found)[:, in_data]
        if (bow > _STRAIGHT * np.fmax.reduce(found[0, in_data])).any():
            return None
        columns.append(_Column(terms[1], terms[0], tuple(terms[2:])))
    table = replace(tables[0], flow=columns[0], powers=((columns[1], None),))
    return Sheet([table], plant.system, speeds, 0)
