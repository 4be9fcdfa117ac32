"""The run of a station from event to event. Its record keeps one size however long the run is."""

import math
from collections import deque
from dataclasses import dataclass, field

from pumpwright.core.errors import TooLarge
from pumpwright.core.message import phrase
from pumpwright.system.operation.point import Plant
from pumpwright.system.station.delivery import Delivery
from pumpwright.system.station.leg import (
    DRAWN,
    FLOW,
    HEAD,
    RESERVE,
    Bound,
    Curve,
    Leg,
    Motion,
    State,
    advance,
    coast,
)
from pumpwright.system.station.load import LoadSeries
from pumpwright.system.station.setup import Well
from pumpwright.system.station.tank import Switch, Tank

MAX_EVENTS, MAX_STEPS = 3_000_000, 10_000_000
PERIODS, LISTED, TRACED = 200, 1000, 3000  # of the history, the switchings and the plot
_SAMPLE = 20_000  # events from which the whole run's number is foreseen
_REMEMBERED = 512  # legs; under a steady load every cycle is like the last
_RELEASE = 5e-8  # of a flow: the surplus that moves a tank or a well off its limit


@dataclass(frozen=True)
class Layout:
    plant: Plant
    tank: Tank
    switches: tuple[Switch, ...]
    well: Well | None
    alternate: bool
    deliveries: dict[tuple[int, ...], Delivery] = field(default_factory=dict)

    @property
    def entries(self) -> list[int]:
        """For each pump, the number of its `[[pumps]]` entry."""
        return [i for i, pump in enumerate(self.plant.group.pumps) for _ in range(pump.count)]

    @property
    def leads(self) -> list[int]:
        """The entries whose pumps take the lead."""
        return sorted(set(self.entries if self.alternate else self.entries[:1]))

    def shown(self, reserve: float) -> float:
        """What people read on the tank's gauge."""
        return self.tank.reading(reserve) - self.tank.zero

    def delivery(self, entries: tuple[int, ...]) -> Delivery:
        if entries not in self.deliveries:
            counts = tuple(entries.count(i) for i in range(len(self.plant.group.pumps)))
            self.deliveries[entries] = Delivery(self.plant.with_counts(counts), self.tank.is_filled)
        return self.deliveries[entries]


@dataclass
class Unit:
    """One pump's counters."""

    entry: int
    starts: int = 0
    most_starts: int = 0
    running_time: float = 0.0
    last_hour: deque[float] = field(default_factory=deque)

    def start(self, time: float) -> None:
        self.starts += 1
        self.last_hour.append(time)
        while self.last_hour[0] <= time - 3600 + 1e-3:
            self.last_hour.popleft()
        self.most_starts = max(self.most_starts, len(self.last_hour))


def _released(flow: float, side: int) -> float:
    return flow + 2 * side * (_RELEASE * flow + 1e-15)


def _no_flow(head: float) -> tuple[float, float, float]:
    return 0.0, 0.0, 0.0


class Run:
    """`simulate` fills the totals [m3, J, s] and the lists."""

    def __init__(self, layout: Layout, reserve: float, duration: float) -> None:
        self.layout, self.duration, self.time = layout, duration, 0.0
        self.reserve = self.first_reserve = self.lowest = self.highest = reserve
        self.units = [Unit(entry) for entry in layout.entries]
        self.resting = list(range(len(self.units)))  # the longest at rest first
        self.called = [False] * len(layout.switches)
        self.on_duty: list[int | None] = [None] * len(layout.switches)
        self.running: list[Unit] = []
        self.entries: tuple[int, ...] = ()
        self.is_dry = self.is_stalled = False
        well = layout.well
        self.well_slope, self.refill = (1 / well.plan_area, well.inflow) if well else (0.0, 0.0)
        self.dry_at, self.restart_at = (
            [(well.rest_level - at) * well.plan_area for at in (well.dry_level, well.restart_level)]
            if well
            else (math.inf, 0.0)
        )
        self.drawn = self.most_drawn = self.pumped = self.driving = self.load = self.energy = 0.0
        self.missed = self.spilled = self.missed_time = self.dry_time = self.stalled_time = 0.0
        self.dry_stops = self.events = self.steps = 0
        self.first_missed: float | None = None
        self.switchings: list[tuple[float, int, str, float]] = []
        self.trace: list[tuple[float, float, float, float, float]] = []
        self.history: list[tuple[float, float, float, float, float, float, int]] = []
        # For each set of running pumps, the states of least head, greatest head and lowest well.
        self.extremes: dict[tuple[int, ...], list[State]] = {}
        self.legs: dict[tuple[object, ...], Leg] = {}

    @property
    def starts(self) -> int:
        return sum(unit.starts for unit in self.units)

    def simulate(self, series: LoadSeries) -> "Run":
        pieces = series.pieces()
        until, load = next(pieces)
        self._switch()
        for period in range(1, PERIODS + 1):
            end = self.duration * period / PERIODS
            self.lowest = self.highest = self.reserve
            self.most_drawn = self.drawn
            while self.time < end:
                while until <= self.time:
                    until, load = next(pieces)
                self._leg(load, min(until, end))
            totals = self.pumped, self.load, self.starts
            self.history.append((end, self.lowest, self.highest, self.most_drawn, *totals))
        return self

    def _switch(self) -> None:
        """Start and stop the pumps that the switches ask for."""
        was_dry, reserve = self.is_dry, self.reserve
        self.is_dry = self.drawn > self.restart_at if was_dry else self.drawn >= self.dry_at
        self.dry_stops += self.is_dry and not was_dry
        changed = False
        for stage, (start, stop) in enumerate(self.layout.switches):
            called = self.called[stage] = reserve < stop if self.called[stage] else reserve <= start
            number = self.on_duty[stage]
            if (called and not self.is_dry) == (number is not None):
                continue
            if number is None:
                number = self.resting[0] if self.layout.alternate else stage
                self.resting.remove(number)
                self.units[number].start(self.time)
                self.on_duty[stage], action = number, "start"
            else:
                self.resting.append(number)
                self.on_duty[stage], action = None, "dry-stop" if called else "stop"
            changed = True
            if len(self.switchings) < LISTED:
                self.switchings.append((self.time, number, action, reserve))
        if changed:
            if len(self.running) == len(self.resting) == len(self.units):
                # All have stopped together, so none has rested longest: the next one leads.
                self.resting.append(self.resting.pop(0))
            from_rest = self.is_stalled or not self.entries
            self.running = [self.units[number] for number in self.on_duty if number is not None]
            self.entries = tuple(sorted(unit.entry for unit in self.running))
            self.is_stalled = False
            if self.entries and (pumps := self.layout.delivery(self.entries)).stalls < math.inf:
                head = self.layout.tank.head(reserve)[0] + self.drawn * self.well_slope
                self.is_stalled = head >= (pumps.opens if from_rest else pumps.stalls)

    def _motion(self, load: float) -> tuple[Motion, State, tuple[Bound, ...]]:
        """How tank and well move from here, and the bounds within which that holds."""
        tank, bounds = self.layout.tank, []
        curve: Curve = _no_flow
        intake, refill = None, self.refill  # the latter as the flow delivered while it is drawn
        if self.entries:
            pumps = self.layout.delivery(self.entries)
            curve = pumps.at_rest if self.is_stalled else pumps.at
            bounds.append((HEAD, -1, pumps.opens) if self.is_stalled else (HEAD, 1, pumps.stalls))
            if pumps.intake and not self.is_stalled:
                intake, refill = pumps.intake, float(pumps.plant.system.discharge_flow(refill))
        motion = Motion(curve, tank.head, self.well_slope, load, self.refill, True, False)
        state = motion.state(self.reserve, self.drawn)
        flow, low, high = state[FLOW], 0.0, tank.capacity
        for called, (start, stop) in zip(self.called, self.layout.switches, strict=True):
            low, high = (low, min(high, stop)) if called else (max(low, start), high)
        tank_moves, well_moves = False, self.layout.well is not None
        # Held up to one margin and released at two, so that rounding cannot flip it to and fro.
        margin = _RELEASE * flow + 1e-15
        if self.reserve <= 0 and flow <= load + margin:
            bounds.append((FLOW, 1, _released(load, 1)))
        elif self.reserve >= tank.capacity and flow >= load - margin:
            bounds.append((FLOW, -1, _released(load, -1)))
        else:
            tank_moves = True
            bounds += [(RESERVE, -1, low), (RESERVE, 1, high)]
        if well_moves and self.drawn <= 0 and flow <= refill + margin:
            well_moves = False
            bounds.append((FLOW, 1, _released(refill, 1)))
        elif well_moves:
            bounds += [(DRAWN, -1, self.restart_at * self.is_dry), (DRAWN, 1, self.dry_at)]
        motion = Motion(*motion[:5], tank_moves, well_moves, intake)
        return motion, state, tuple(bounds)

    def _leg(self, load: float, until: float) -> None:
        longest = until - self.time
        switched = (self.entries, self.is_stalled, self.is_dry, *self.called)
        key = (self.reserve, self.drawn, load, switched)
        leg = self.legs.get(key)
        if leg is None or leg.time > longest or len(self.trace) < TRACED:
            leg = self._new_leg(load, longest, key)
        self._account(leg, load)
        self.time = min(self.time + leg.time, until) if leg.event else until
        if leg.event:
            self.events += 1
            self.is_stalled ^= leg.event[0] == HEAD
            if not self.events % _SAMPLE:
                self._check_events()
        self._switch()

    def _new_leg(self, load: float, longest: float, key: tuple[object, ...]) -> Leg:
        motion, start, bounds = self._motion(load)
        leg = (advance if self.entries else coast)(motion, start, bounds, longest)
        if leg.event and leg.event[0] in (RESERVE, DRAWN):  # land on it to the last digit
            volumes = [leg.end[RESERVE], leg.end[DRAWN]]
            volumes[leg.event[0]] = leg.event[2]
            leg = leg._replace(end=motion.state(*volumes))
        if leg.event:
            if len(self.legs) >= _REMEMBERED:
                self.legs.clear()
            self.legs[key] = leg
        if self.entries and leg.pumped > 0:
            self._note_extremes(start, leg.end)
        if len(self.trace) < TRACED:
            for time, state in ((self.time, start), (self.time + leg.time, leg.end)):
                self.trace.append((time, state[RESERVE], state[DRAWN], state[FLOW], load))
        self.steps += leg.steps
        if self.steps > MAX_STEPS:
            why = f"the run takes over {MAX_STEPS:,} steps"
            raise TooLarge("station.duration", why, "Simulate a shorter time.")
        return leg

    def _note_extremes(self, *states: State) -> None:
        seen = self.extremes.setdefault(self.entries, [states[0]] * 3)
        for state in states:
            if state[HEAD] < seen[0][HEAD]:
                seen[0] = state
            if state[HEAD] > seen[1][HEAD]:
                seen[1] = state
            if state[DRAWN] > seen[2][DRAWN]:
                seen[2] = state

    def _account(self, leg: Leg, load: float) -> None:
        time, pumped, energy, end, _, _, driving = leg
        reserve, surplus = end[RESERVE], pumped - load * time
        if reserve == self.reserve and reserve <= 0 and surplus < 0:
            self.missed, self.missed_time = self.missed - surplus, self.missed_time + time
            if self.first_missed is None:
                self.first_missed = self.time
        elif reserve == self.reserve and reserve >= self.layout.tank.capacity:
            self.spilled += surplus
        self.reserve, self.drawn = reserve, end[DRAWN]
        self.lowest, self.highest = min(self.lowest, reserve), max(self.highest, reserve)
        self.most_drawn = max(self.most_drawn, self.drawn)
        self.pumped += pumped - driving
        self.driving += driving
        self.load += load * time
        self.energy += energy
        self.dry_time += time * self.is_dry
        for unit in self.running:
            unit.running_time += time
        if self.running and pumped <= 1e-12 * time:
            self.stalled_time += time

    def _check_events(self) -> None:
        """Refuse a run of too many events as soon as their number can be foreseen."""
        if self.events > MAX_EVENTS or self.events * self.duration > 2 * MAX_EVENTS * self.time:
            pace = self.time / self.events
            what = "the station switches"
            cure = "Enlarge the tank or set the switches further apart."
            if self.starts < self.events / 10:
                what = "the flow breaks off or returns"
                cure = "Lower the stop switch, or choose a pump whose curve does not droop."
            why = "it chatters: " * (pace < 30) + phrase("{} every {:seconds}", what, pace)
            why += f", which makes over {MAX_EVENTS:,} events"
            shorter = phrase("A {key:duration} under {:time} can be simulated.", pace * MAX_EVENTS)
            raise TooLarge("station", why, f"{cure} " + shorter)
