"""The demand on a tank, or the inflow of a wet well, over time."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import count

import numpy as np

from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import Missing
from pumpwright.core.numerics import Array
from pumpwright.system.station.blemishes import Rows
from pumpwright.system.station.clocks import DAY

_JITTER = 0.02  # ours: the share by which the steps of an even log differ
_GAP = 20  # ours: a row that lasts this many usual intervals is a hole in an uneven log


@dataclass(frozen=True, eq=False)
class LoadSeries:
    """Each of `flows` [m3/s] holds until its time in `ends` [s]; then the series repeats."""

    ends: Array
    flows: Array
    unit: str | None = None  # that of the flows in their file

    @classmethod
    def steady(cls, flow: float) -> "LoadSeries":
        return cls(np.array([np.inf]), np.array([flow]))

    @property
    def period(self) -> float:
        return float(self.ends[-1])

    def pieces(self) -> Iterator[tuple[float, float]]:
        """The end and the flow of each piece, for ever."""
        for turn in count():
            offset = turn * self.period if turn else 0.0
            for first in range(0, self.ends.size, 4096):
                part = slice(first, first + 4096)
                ends, flows = offset + self.ends[part], self.flows[part]
                yield from zip(ends.tolist(), flows.tolist(), strict=True)


def load_series(
    times: Array, flows: Array, clock: str, place: Callable[[int], str], calc: Calculation
) -> LoadSeries:
    """A series from rows, which `place` locates. A last row without a flow only ends it."""
    rows = Rows(times, flows, clock, place, calc)
    is_dated, steps = rows.is_dated, np.diff(rows.times)
    rows.drop_empty()
    rows.lift_negative()
    rows.note_spikes()
    if rows.times.size < 2:
        cure = "Give two rows or more, or a steady flow."
        raise Missing(place(0), "a series needs a second row", cure)
    is_closed = bool(np.isnan(rows.flows[-1]))
    times, flows = rows.times, rows.flows[:-1] if is_closed else rows.flows
    ends, lengths = times[1:] - times[0], np.diff(times)
    step = _logging_step(steps) if is_dated else None
    hole = 1.5 * step if step else _GAP * np.median(steps) if steps.size > 24 else np.inf
    if steps.max() > hole:
        calc.warn(
            "series-gap",
            "After {} there is no reading for {:time}. That row's flow is held so long.",
            rows.place(int(np.argmax(lengths))),
            lengths.max(),
        )
    # A log in even steps that stops short of a day, such as a storm's, is no daily pattern.
    is_log = steps.size > 3 and np.ptp(steps) < 1
    is_daily = (
        ends[-1] <= DAY
        and not is_dated
        and (clock == "time-of-day" or (clock == "elapsed" and ends[-1] > DAY / 2 and not is_log))
    )
    if is_closed or (ends[-1] == DAY and not is_dated):
        return LoadSeries(ends, flows[: ends.size])
    end = DAY if is_daily else ends[-1] + (step if step and steps[-1] > hole else steps[-1])
    if end - ends[-1] > lengths.max() + 1:
        calc.warn(
            "series-gap",
            "The last flow is held for {:time}, to fill a day. To end the series sooner, add a "
            "row with a time and no flow.",
            end - ends[-1],
        )
    return LoadSeries(np.append(ends, end), flows)


def _logging_step(steps: Array) -> float | None:
    """The interval of a logger: most steps are that, and the others are multiples of it."""
    usual = float(np.median(steps))
    counts = steps / usual
    is_even = (abs(counts - np.maximum(counts.round(), 1)) < _JITTER).all()
    return usual if is_even and (counts.round() == 1).mean() > 0.6 else None
