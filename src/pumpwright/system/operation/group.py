"""Pumps together: the joint characteristic of a series or parallel group."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from pumpwright.core.calculation import Calculation
from pumpwright.core.numerics import Array, floats
from pumpwright.hydraulics.adjustment import adjusted
from pumpwright.hydraulics.curve import PumpCurve
from pumpwright.system.operation.parallel import MAX_STATES, Parallel
from pumpwright.system.operation.stretch import Member, Stretch, close_flows, runs
from pumpwright.system.piping.protocol import DrivingFlow

SPEED_RATIOS = (0.01, 5.0)  # outside these a ratio is a slip of the pen
_FLAT = 1e-11  # of the greatest head: less is rounding, not a rise


@dataclass(frozen=True, eq=False)
class InstalledPump:
    """A `[[pumps]]` entry: `count` like pumps, run at `speed_ratio` times their curve's speed.

    `curves` are those of its other blade angles.
    """

    curve: PumpCurve
    count: int = 1
    speed_ratio: float = 1.0
    motor_power: float | None = None
    name: str = "Pump"
    curves: tuple[PumpCurve, ...] = ()

    @cached_property
    def running(self) -> PumpCurve:
        """One pump's curve at its running speed, with the viscous losses of that speed."""
        return adjusted(self.curve, Calculation(), speed_ratio=self.speed_ratio)

    def states(self, column: str) -> bool:
        """Whether its curve has any value in that column."""
        return bool(np.isfinite(getattr(self.curve, column)).any())

    @property
    def driving_flow(self) -> DrivingFlow | None:
        flow = self.curve.driving_flow
        return DrivingFlow(flow, self.curve.driving_flow_rise) if flow else None

    def record_speed(self, calc: Calculation) -> None:
        """The steps and notices of `running`."""
        adjusted(self.curve, calc, speed_ratio=self.speed_ratio)


@dataclass(frozen=True, eq=False)
class PumpGroup:
    """Running pumps. In parallel each stands behind a check valve."""

    pumps: tuple[InstalledPump, ...]
    arrangement: str = "parallel"
    most_states: int = MAX_STATES  # ways to share a flow, up to which every one is tried

    @property
    def count(self) -> int:
        return sum(pump.count for pump in self.pumps)

    @property
    def displaces(self) -> bool:
        """Whether any is a displacement pump."""
        return any(pump.curve.traits.displaces for pump in self.pumps)

    @property
    def has_shafts(self) -> bool:
        return all(pump.curve.traits.has_shaft for pump in self.pumps)

    @property
    def states_npsh(self) -> bool:
        return any(pump.states("npsh_required") for pump in self.pumps)

    @property
    def last_flow(self) -> float:
        """The total flow [m3/s] at which the data end."""
        lasts = [(pump.count, pump.running.flow_range[1]) for pump in self.pumps]
        return max(last for _, last in lasts) if self.in_series else sum(n * q for n, q in lasts)

    @property
    def in_series(self) -> bool:
        """Whether every pump passes the whole flow, as a single pump does."""
        return self.arrangement == "series" or self.count == 1

    @property
    def pulsation(self) -> float:
        """Speed [rpm] times acceleration factor of the roughest pump on the suction pipe, or 0."""
        drawing = (pump.running for pump in self.pumps[: 1 if self.in_series else None])
        products = ((one.speed_rpm or 0.0) * (one.acceleration_factor or 0.0) for one in drawing)
        return max(products, default=0.0)

    @property
    def has_affinity(self) -> bool:
        """Whether the joint curve moves with speed by the affinity laws, but for viscosity."""
        return all(pump.curve.traits.similar for pump in self.pumps)

    def faster(self, factor: float) -> "PumpGroup":
        """The group with every pump's speed multiplied by `factor`."""
        pumps = (replace(pump, speed_ratio=pump.speed_ratio * factor) for pump in self.pumps)
        return replace(self, pumps=tuple(pumps))

    def at_speed(self, speed_ratio: float) -> "PumpGroup":
        """The group with every pump at `speed_ratio` times the speed of its curve."""
        return replace(self, pumps=tuple(replace(p, speed_ratio=speed_ratio) for p in self.pumps))

    @cached_property
    def shut_off_head(self) -> float:
        heads = [float(pump.running.head_at(0.0)) for pump in self.pumps]
        return float(self.series_head(0.0)) if self.in_series else max(heads)

    @cached_property
    def driving_flows(self) -> tuple[DrivingFlow, ...]:
        """In the order in which they join the pumped flow."""
        driven = [(p, own) for p in self.pumps if (own := p.driving_flow)]
        if self.in_series or not driven:
            return tuple(own for pump, own in driven for _ in range(pump.count))
        # Each pump is taken to have the share of the flow that it has at run-out.
        whole = sum(pump.count * pump.curve.flow_range[1] for pump in self.pumps)
        rise = sum(p.count * own.rise * p.curve.flow_range[1] / whole for p, own in driven)
        return (DrivingFlow(sum(p.count * own.at_shut_off for p, own in driven), rise),)

    def series_members(self, flow: ArrayLike) -> tuple[Member, ...]:
        """Each passes the pumped `flow` [m3/s], and the driving flow of the pumps before it."""
        members, own = [], floats(flow)
        for i, pump in enumerate(self.pumps):
            driving = pump.driving_flow
            for number in [1] * pump.count if driving else [pump.count]:
                members.append(Member(i, number, own))
                own = driving.added_to(own) if driving else own
        return tuple(members)

    def series_head(self, flow: ArrayLike) -> Array:
        """The sum of all heads [m] at a pumped `flow` [m3/s]."""
        members = self.series_members(flow)
        return floats(sum(n * self.pumps[i].running.head_at(own) for i, n, own in members))

    @cached_property
    def parallel(self) -> Parallel | None:
        """None in series."""
        entries = [(pump.count, pump.running) for pump in self.pumps]
        return None if self.in_series else Parallel(entries, self.most_states)

    @cached_property
    def stretches(self) -> tuple[Stretch, ...]:
        """The joint characteristic, extrapolated far past the data."""
        if self.parallel:
            return self.parallel.stretches
        tables = [close_flows(pump.running) for pump in self.pumps]
        flow = np.unique(np.concatenate(tables))
        if later := [one for one in self.series_members(flow) if one.flow[0] > 0]:
            pumped = (np.interp(tables[one.pump], one.flow, flow) for one in later)
            flow = np.unique(np.concatenate([flow, *pumped]))
        head = self.series_head(flow)
        return tuple(
            Stretch(flow[run], head[run], self.series_members(flow[run]), rising, True)
            for run, rising in runs(head, _FLAT * abs(head[0]))
        )

    @property
    def outermost(self) -> tuple[Stretch, ...]:
        """The few stretches to search first: a stable point on them has none of greater flow."""
        return self.parallel.outermost if self.parallel else self.stretches
