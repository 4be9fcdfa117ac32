"""A logged series made fit to run: its blemishes are mended and named, and faults are refused."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from pumpwright.core import units
from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import InputError, Malformed, Missing, OutOfRange
from pumpwright.core.message import phrase
from pumpwright.core.numerics import Array
from pumpwright.system.station.clocks import DAY, HOUR, unbroken, undated_change

_DRIFT = 0.05  # ours: the share of its high readings by which a meter's zero may be off
_HIGH = 99  # the percentile of those, so that a spike is not one
_HOLE = 0.5  # ours: the share of a series that one run of empty rows may take
_SPIKE = 20  # ours
_LISTED = 6


class Rows:
    """Times [s] and flows [m3/s] in the order of time; NaN is an empty cell.

    `clock` is "elapsed", "time-of-day", "date" for local dates or "utc". `place` locates a row.
    """

    def __init__(
        self, times: Array, flows: Array, clock: str, place: Callable[[int], str], calc: Calculation
    ) -> None:
        self.times, self.flows, self.numbers = times, flows, np.arange(times.size)
        self._place, self.calc = place, calc
        self.is_dated = clock in ("date", "utc")  # or else of one day on which the clocks went back
        self._keep(np.isfinite(times) | np.isfinite(flows))
        times, flows, cure = self.times, self.flows, "Check value and unit."
        self.refuse(np.isnan(times), Missing, "the time is missing", "Give it, or drop the row.")
        self.refuse(abs(times) > 1e11, OutOfRange, "the time is absurdly large", cure)
        self.refuse(flows > units.FLOW.high, OutOfRange, "the flow is absurdly large", cure)
        self._put_in_order(clock)

    def place(self, index: int) -> str:
        return self._place(int(self.numbers[index]))

    def refuse(
        self, wrong: NDArray[np.bool_], fault: type[InputError], why: str, cure: str
    ) -> None:
        if wrong.any():
            raise fault(self.place(int(np.argmax(wrong))), why, cure)

    def _named(self, marked: NDArray[np.bool_]) -> str:
        more = int(marked.sum()) - 1
        return self.place(int(np.argmax(marked))) + f" and {more} more" * bool(more)

    def _keep(self, which: NDArray[np.bool_ | np.intp] | slice) -> None:
        self.times, self.flows = self.times[which], self.flows[which]
        self.numbers = self.numbers[which]

    def _put_in_order(self, clock: str) -> None:
        steps = np.diff(self.times)
        if clock == "time-of-day":  # past midnight
            self.times = self.times + DAY * np.append(0, np.cumsum(steps < -DAY / 2))
            self._follow_undated_clocks()
        elif (steps < 0).sum() > (steps > 0).sum():  # newest first
            self._keep(slice(None, None, -1))
        if clock in ("date", "utc"):
            self._end_days()
        if clock == "date":
            self._follow_clocks()
        twice = np.append(False, (np.diff(self.times) == 0) & (np.diff(self.flows) == 0))
        if twice.any():
            self.calc.note(
                "series-repeat",
                "A row that repeats the one before it is left out: {}.",
                self._named(twice),
            )
            self._keep(~twice)
        cure = "Sort the rows by time, and give each time once."
        if clock in ("date", "time-of-day"):
            cure += " If the clocks went back, give the times with their dates and zone, or in UTC."
        late = np.append(False, np.diff(self.times) <= 0)
        self.refuse(late, Malformed, "its time is not after the row before", cure)

    def _end_days(self) -> None:
        """A sheet shows 24:00 as 00:00, and the date beside it stays that of the day that ends."""
        times = self.times
        before, after = np.append(-np.inf, times[:-1]), np.append(times[1:], np.inf)
        ends = (times % DAY == 0) & (before - times >= DAY / 2) & (before < times + DAY)
        if (ends := ends & (after > times + DAY)).any():
            self.times = times + DAY * ends
            self.calc.assume(
                "series-midnight",
                "00:00 at the end of a day's rows is taken for 24:00: {}.",
                self._named(ends),
            )

    def _follow_clocks(self) -> None:
        times, changes = unbroken(self.times)
        if not changes:
            return
        # Rows that were sorted by local time get their true order; any others must have it.
        is_sorted, self.times = (np.diff(self.times) >= 0).all(), times
        if is_sorted:
            self._keep(np.argsort(times, kind="stable"))
        self.calc.assume(
            "series-clock-change",
            "The times are taken to be local, with the clocks put an hour {}{}. If they were not, "
            "give the times with their zone, like 2024-03-31 14:30+01:00.",
            ", ".join(map(str, changes[:_LISTED])),
            " and so on" * (len(changes) > _LISTED),
        )

    def _follow_undated_clocks(self) -> None:
        """An hour that comes twice can be nothing else. One that is missing may be a gap."""
        if not (change := undated_change(self.times)):
            return
        row, is_forward = change
        if is_forward:
            self.calc.warn(
                "series-gap",
                "An hour is missing before {}, and the flow before it is held. If the clocks went "
                "forward there, give the times with their dates.",
                self.place(row),
            )
        elif (self.times[row], self.flows[row]) != (self.times[row - 1], self.flows[row - 1]):
            self.times[row:] += HOUR
            self.is_dated = True
            self.calc.assume(
                "series-clock-change",
                "The clocks are taken to have been put back an hour before {}. If they were not, "
                "give each time once.",
                self.place(row),
            )

    def note_spikes(self) -> None:
        """A logger's 9999 runs as a flow, since a storm's or a fire's may be as sudden."""
        flows = self.flows[self.flows > 0]
        if flows.size < 4 or (top := flows.max()) == flows.min():
            return
        is_top = self.flows == top
        if top > _SPIKE * flows[flows < top].max() and is_top.sum() <= 1 + flows.size // 20:
            self.calc.warn(
                "series-spike",
                "The flow of {:flow} is over {} times any other, and is used as given: {}. If it "
                "is no reading, empty the cell.",
                top, _SPIKE, self._named(is_top),
            )  # fmt: skip

    def drop_empty(self) -> None:
        """Leave out the rows without a flow, but for one that ends the series."""
        given = np.flatnonzero(np.isfinite(self.flows))
        if not given.size:
            raise Missing(self._place(0), "the series has no flow", "Fill in its column.")
        empty = np.isnan(self.flows)
        empty[given[-1] + 1 : given[-1] + 2] = False
        if not empty.any():
            return
        holes, span = np.diff(self.times[given]), self.times[-1] - self.times[0]
        holes[np.diff(given) == 1] = 0
        if (wrong := (holes > _HOLE * span) & (np.diff(given) > 3)).any():
            raise Missing(
                self.place(int(given[np.argmax(wrong)]) + 1),
                "from here the flow is missing for most of the series",
                "Give it, or drop the rows if the flow before them holds so long.",
            )
        held = phrase(" The flow before each is held, for up to {:time}.", holes.max(initial=0))
        cut = " The series is cut to the time that has readings."
        self.calc.warn(
            "series-gap",
            "Rows without a flow are left out: {}.{}{}",
            self._named(empty), held if holes.any() else "", cut * bool(empty[0] or empty[-1]),
        )  # fmt: skip
        self._keep(~empty)

    def lift_negative(self) -> None:
        """A meter at rest reads a little to either side of zero."""
        if not (below := self.flows < 0).any():
            return
        above = self.flows[self.flows > 0]
        limit = _DRIFT * float(np.percentile(above, _HIGH, method="lower")) if above.size else 0.0
        why = "the flow is negative, by more than a meter's zero drifts"
        cure = "Correct it, give zero, or empty the cell if there is no reading."
        self.refuse(self.flows < -limit, OutOfRange, why, cure)
        self.calc.assume(
            "series-negative",
            "Flows down to {:flow} are taken for zero: {}.",
            self.flows[below].min(),
            self._named(below),
        )
        self.flows = np.where(below, 0.0, self.flows)
