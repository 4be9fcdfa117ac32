"""Local dates and times across the changes to and from summer time.

A log seldom names its zone. Its steps show one: where they jump by an hour just as the clocks of
a known zone do, the clocks are taken to have changed.
"""

import datetime as dt
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pumpwright.core.numerics import Array

HOUR = 3600
DAY = 24.0 * HOUR
_WEEK = 7 * 24 * HOUR
_EPOCH = dt.datetime(1970, 1, 1)
_YEAR, _LAST_YEAR = 365.2425 * DAY, 2100
# One for each set of local dates and hours at which many people's clocks change, or did.
_ZONES = (
    "Europe/Berlin", "America/New_York", "Europe/London", "Europe/Helsinki", "Australia/Sydney",
    "Pacific/Auckland", "America/Santiago", "America/Sao_Paulo", "America/Mexico_City",
    "Asia/Jerusalem", "Africa/Cairo",
)  # fmt: skip
_HOURS = (1, 2, 3)  # those that most clocks skip or go through twice
_NEAR = 12  # steps on each side of a change that show what is usual
_JITTER = 0.1  # ours: the share by which a logger's step may be off


class Change(NamedTuple):
    """The local hour from `start` [s since 1970] is skipped, or else is gone through twice."""

    start: float
    is_forward: bool

    def __str__(self) -> str:
        day = _EPOCH + dt.timedelta(seconds=self.start)
        return f"{'forward' if self.is_forward else 'back'} on {day:%Y-%m-%d}"


class _Fit(NamedTuple):
    change: Change
    later: NDArray[np.intp]  # single rows that are on the changed clock
    rest: int  # all rows from this one are too
    is_shown: bool


def unbroken(times: Array) -> tuple[Array, list[Change]]:
    """Local `times` [s since 1970], as logged, on a clock that never changes; and the changes."""
    if times.size < 3 or np.ptp(np.diff(times)) < 1:
        return times, []
    first, last = (1970 + int(one // _YEAR) for one in (times.min(), times.max()))
    years = range(max(first - 1, 1970), min(last + 2, _LAST_YEAR))
    latest, best, most = np.maximum.accumulate(times), list[_Fit](), (0, 0)
    for zone in _ZONES:
        changes = [one for year in years for one in _changes(zone, year)]
        within = [one for one in changes if times[0] - HOUR <= one.start <= latest[-1]]
        fits = [fit for one in within if (fit := _fit(times, latest, one))]
        shown, misfits = [fit for fit in fits if fit.is_shown], len(within) - len(fits)
        if shown and (len(shown), -misfits) > most:
            # A zone that nothing contradicts also changes where the rows are too sparse to show it.
            best, most = shown if misfits else fits, (len(shown), -misfits)
    mended = times.copy()
    for fit in best:
        shift = -HOUR if fit.change.is_forward else HOUR
        mended[fit.later] += shift
        mended[fit.rest :] += shift
    return mended, [fit.change for fit in best]


def undated_change(times: Array) -> tuple[int, bool] | None:
    """In times of day [s], the first row after a step that is an hour off the even steps around
    it, at an hour when clocks change; and whether they went forward."""
    steps = np.diff(times)
    if steps.size < 3 or not 0 < (usual := float(np.median(steps))) <= HOUR:
        return None
    is_off = abs(steps - usual) > _JITTER * usual
    is_hour = abs(abs(steps - usual) - HOUR) <= _JITTER * usual
    if is_hour.sum() != 1 or is_off.sum() > 1 + steps.size // 10:
        return None
    row = int(is_hour.argmax()) + 1
    is_forward = bool(steps[row - 1] > usual)
    hour = (times[row] % DAY - HOUR * is_forward) / HOUR
    # A row for the very moment of the change may be on either clock.
    is_on_the_hour = hour % 1 * HOUR <= usual
    return (row, is_forward) if is_on_the_hour and int(hour) in _HOURS else None


@cache
def _changes(name: str, year: int) -> list[Change]:
    from zoneinfo import ZoneInfo

    zone = ZoneInfo(name)

    def lead(moment: int) -> float:
        offset = (_EPOCH.replace(tzinfo=dt.UTC) + dt.timedelta(seconds=moment)).astimezone(zone)
        return (offset.utcoffset() or dt.timedelta()).total_seconds()

    first, last = (int((dt.datetime(y, 1, 1) - _EPOCH).total_seconds()) for y in (year, year + 1))
    changes = []
    for week in range(first, last, _WEEK):
        end = min(week + _WEEK, last)
        if abs((after := lead(end)) - (before := lead(week))) == HOUR:
            moment = next(t for t in range(week, end + 1, HOUR // 2) if lead(t) != before)
            changes.append(Change(moment + min(before, after), after > before))
    return changes


def _fit(times: Array, latest: Array, change: Change) -> _Fit | None:
    """Which rows the change moves, or None if the rows contradict it."""
    start, end, none = change.start, change.start + HOUR, np.empty(0, np.intp)
    # A row for the very moment of the change may be on either clock.
    first, past = int(np.searchsorted(latest, start)), int(np.searchsorted(latest, end, "right"))
    rest = int(np.searchsorted(latest, end))
    if change.is_forward:
        if (times[first:rest] > start).any():
            return None
        if first < rest < past:  # both 02:00 and 03:00, which are one moment
            return None
        return _Fit(change, none, rest, _is_off_by(times, rest, HOUR))
    hour = times[first:past]
    steps = np.diff(hour)
    if (hour < start).any():
        return None
    if (back := np.flatnonzero(steps <= 0)).size == 1:
        row = first + int(back[0]) + 1
        return None if _is_slip(times, row) else _Fit(change, none, row, True)
    if back.size and (steps >= 0).all():  # sorted by local time, so the two hours alternate
        return _Fit(change, first + back + 1, rest, True)
    if back.size:
        return None
    # Steps of over an hour do not go back, but one of them is short.
    short = [row for row in range(first, past + 1)[:3] if _is_off_by(times, row, -HOUR)]
    return _Fit(change, none, short[0] if short else rest, bool(short))


def _is_slip(times: Array, row: int) -> bool:
    """Whether the step back to `row` is rather that of a row out of place, or given twice."""
    if _is_off_by(times, row, -HOUR):
        return False
    usual = np.median(near := _steps_near(times, row))
    is_even = (abs(near - usual) <= _JITTER * usual).mean() > 0.6
    is_far = times[row] - times[row - 1] + HOUR > (2 + _JITTER) * usual
    is_swap = (
        1 < row < times.size - 1 and times[row - 2] < times[row] < times[row - 1] < times[row + 1]
    )
    return bool((is_even and is_far) or (is_swap and (is_even or is_far or usual < HOUR / 2)))


def _steps_near(times: Array, row: int) -> Array:
    low = max(row - 1 - _NEAR, 0)
    return np.delete(np.diff(times[low : row + 1 + _NEAR]), row - 1 - low)


def _is_off_by(times: Array, row: int, shift: float) -> bool:
    """Whether the step to `row` is the usual one and `shift` [s]."""
    if not 0 < row < times.size:
        return False
    near = _steps_near(times, row)
    true, usual = times[row] - times[row - 1] - shift, float(np.median(near))
    if abs(true - usual) <= _JITTER * min(usual, HOUR):
        return True
    return bool(near.max() <= HOUR / 2 and 0 < true <= min(2 * near.max(), HOUR - 1))
