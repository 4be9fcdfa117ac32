"""What a set of running pumps delivers against the head that tank and well add to the system's."""

from bisect import bisect_right
from collections.abc import Iterator

import numpy as np

from pumpwright.core.numerics import Array
from pumpwright.system.operation.point import Plant
from pumpwright.system.station.leg import Intake

_DROOP = 1e-3  # of the shut-off head; ours: a smaller hump is a flat top
_RAMP = 1e-6  # of the head: over this, the flow of a flat top falls to zero


class Delivery:
    """The stable crossing of greatest flow, tabulated by added head.

    From rest the pumps deliver only below `opens`. If their curve droops they then go on up to
    `stalls`; for any other curve that is infinite. Pumps that `fill` a tank deliver their driving
    flow too, as long as they draw.
    """

    def __init__(self, plant: Plant, fill: bool) -> None:
        self.plant = plant
        shut_off = plant.group.shut_off_head
        rows = np.concatenate([np.empty((3, 0)), *_steady_stretches(plant)], axis=1)
        self.opens = shut_off - plant.system.head_at_rest
        self.idle_power = sum(
            pump.count * float(plant.power_drawn(i, 0.0))
            for i, pump in enumerate(plant.group.pumps)
        )
        if not rows.size:
            rows = np.array([[self.opens], [0.0], [self.idle_power]])
        rows = rows[:, np.argsort(-rows[1], kind="stable")]
        ramp = _RAMP * max(abs(shut_off), 1e-3)
        highest = np.maximum.accumulate(rows[0])
        rows = rows[:, np.append(True, rows[0, 1:] > highest[:-1] + 1e-3 * ramp)]
        top = float(rows[0, -1])
        self.stalls = top if top > self.opens + _DROOP * abs(shut_off) else np.inf
        rows = np.column_stack((rows, (top + ramp, 0.0, self.idle_power)))
        self.intake: Intake | None = None
        if fill and plant.group.driving_flows and rows[1, 0]:
            drawn = rows[1].copy()
            rows[1, :-1] = plant.system.discharge_flow(drawn[:-1])
            self.intake = _intake(rows[1, ::-1], drawn[::-1])
        self.heads, self.flows, self.powers = (row.tolist() for row in rows)
        self.flow_slopes, self.power_slopes = (np.diff(rows[1:]) / np.diff(rows[0])).tolist()

    def at(self, head: float) -> tuple[float, float, float]:
        """Flow [m3/s], its slope with the added `head` [m], and the electrical power [W]."""
        i = bisect_right(self.heads, head) - 1
        if i < 0:
            return self.flows[0], 0.0, self.powers[0]
        if i == len(self.flow_slopes):
            return 0.0, 0.0, self.idle_power
        rise, slope = head - self.heads[i], self.flow_slopes[i]
        return self.flows[i] + slope * rise, slope, self.powers[i] + self.power_slopes[i] * rise

    def at_rest(self, head: float) -> tuple[float, float, float]:
        """As `at`, for pumps that turn behind closed check valves."""
        return 0.0, 0.0, self.idle_power


def _steady_stretches(plant: Plant) -> Iterator[Array]:
    """Each as rows of added head, flow and power."""
    for flow, head, members, _, steady, _ in plant.group.stretches:
        if steady:
            power = sum(number * plant.power_drawn(i, own) for i, number, own in members)
            yield np.array([head - plant.system.head_at(flow), flow, power])


def _intake(delivered: Array, drawn: Array) -> Intake:
    """From a table by rising flow."""
    delivered, first = np.unique(delivered, return_index=True)
    shares = np.diff(drawn[first]) / np.diff(delivered)
    lines = np.transpose([shares, shares * delivered[:-1] - drawn[first[:-1]]]).tolist()
    ends = delivered[1:-1].tolist()
    return lambda flow: tuple(lines[bisect_right(ends, flow)])
