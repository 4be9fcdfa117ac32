"""Cells as dates, times of day and stopwatch readings, in seconds."""

import datetime as dt
import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, Literal

import numpy as np

from pumpwright.core.errors import Ambiguous
from pumpwright.core.message import keyword, phrase, quoted
from pumpwright.core.numerics import Array, floats
from pumpwright.files.tables.cells import CellError, check_calculated, filled_down, is_blank

Clock = Literal["elapsed", "date", "time-of-day"]
_DAY = 86_400
_EPOCH = dt.datetime(1970, 1, 1)
_DAYS_TO_1904, _DAYS_TO_1905 = ((dt.datetime(year, 1, 1) - _EPOCH).days for year in (1904, 1905))
_DAYS_TO_MARCH_1900 = (dt.datetime(1900, 3, 1) - _EPOCH).days
# Hours ahead of UTC. Some names serve other places too, but only their differences count here.
_ZONES = {
    "z": 0, "utc": 0, "gmt": 0, "wet": 0, "west": 1, "bst": 1, "cet": 1, "cest": 2, "mez": 1,
    "mesz": 2, "seč": 1, "selč": 2, "eet": 2, "eest": 3, "est": -5, "edt": -4, "cst": -6, "cdt": -5,
    "mst": -7, "mdt": -6, "pst": -8, "pdt": -7, "aest": 10, "aedt": 11, "nzst": 12, "nzdt": 13,
}  # fmt: skip
# English, German, Czech, Polish, Spanish, Portuguese, French, Italian and Dutch, without accents;
# and Roman numerals.
_MONTH_NAMES = (
    "january januar janner leden ledna styczen stycznia enero janeiro janvier gennaio januari i",
    "february februar feber unor unora luty lutego febrero fevereiro fevrier febbraio februari ii",
    "march marz maerz mrz brezen brezna marzec marca marzo marco mars maart mrt iii",
    "april duben dubna kwiecien kwietnia abril avril aprile iv",
    "may mai kveten kvetna maj maja mayo maio maggio mei v",
    "june juni cerven cervna cvn czerwiec czerwca junio junho juin giugno vi",
    "july juli cervenec cervence cvc lipiec lipca julio julho juillet luglio vii",
    "august srpen srpna sierpien sierpnia agosto aout augustus viii",
    "september zari wrzesien wrzesnia septiembre setiembre setembro septembre settembre ix",
    "october oktober rijen rijna pazdziernik pazdziernika octubre outubro octobre ottobre x",
    "november listopad listopadu listopada noviembre novembro novembre xi",
    "december dezember prosinec prosince grudzien grudnia diciembre dezembro decembre dicembre xii",
)
_MONTHS = {name: i for i, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}
_HALF = r"[ap]\.?\s?m\b\.?"
_ZONE = rf"\s*((?:{'|'.join(_ZONES)})\b)?\s?(?:([-+])([0-9]{{1,2}}):?([0-9]{{2}})?)?"
_CLOCK = re.compile(
    rf"([0-9]{{1,6}})(?:(?::|h|\.(?=[0-9]{{2}}\s*uhr))([0-5][0-9])"
    rf"(?::([0-5][0-9](?:[.,][0-9]+)?))?|(?=\s*(?:{_HALF}|uhr)))"
    rf"\s*(?:({_HALF})|(?:h|hrs?|hod|uhr)\b\.?)?{_ZONE}",
    re.IGNORECASE,
)
_WEEKDAY = r"[^\W\d]{2,}(?:-feira)?\.?,?\s+"
_DATE = re.compile(
    rf"(?:{_WEEKDAY})?([0-9]{{1,4}})([-./])\s?([0-9]{{1,2}})\2\s?([0-9]{{1,4}})\.?"
    r"(?:[T\s,]+|$)(.*)"
)
_CLOCK_WITHIN = re.compile(rf"(?<![0-9])(?=[0-9]{{1,2}}(?![0-9])){_CLOCK.pattern}", re.IGNORECASE)
# What stands between the parts of a date, and after a day's number.
_FILLER = re.compile(
    r"de|del|of|the|at|um|den|a|las?|[àa]s|o|ve?|r|roku|godz|t|st|nd|rd|th|er|[ºª]"
)
_STOPWATCH = re.compile(r"(?:([0-9]{1,3}):)?([0-9]{1,4}):([0-5][0-9])([.,][0-9]{1,9})?")
_SUNDAY = 3  # days after 1 January 1970
_LONGEST = 80


def looks_like_time(cell: Any, *, in_words: bool = False) -> bool:
    """A date `in_words` counts only if asked for, since it is as often a title or a remark."""
    if not isinstance(cell, str):
        return isinstance(cell, dt.date | dt.time | dt.timedelta)
    text = cell.strip()
    if len(text) > _LONGEST or not (in_words or text[:1].isdigit()):
        return False
    return bool(_DATE.fullmatch(text) or _CLOCK.fullmatch(text) or (in_words and _in_words(text)))


def read_times(cells: Sequence[Any], order: str | None) -> tuple[Array, Clock, bool]:
    """A column of dates, times of day, or both; and whether they name their zone.

    Its seconds count from 1970, in UTC if so; from midnight if there is no date.
    """
    check_calculated(cells)
    dates = {
        index: match
        for index, cell in enumerate(cells)
        if isinstance(cell, str) and (match := _DATE.fullmatch(cell.strip()))
    }
    unsure = {index: date for index, date in dates.items() if len(date[1]) < 3}
    day_first = _is_day_first(unsure, order)
    parts: list[tuple[float, float, float]] = []
    for index, cell in enumerate(cells):
        try:
            if date := dates.get(index):
                parts.append((_numbered(*date.group(1, 3, 4), day_first), *_clock(date[5])))
            else:
                parts.append(_moment(cell))
        except (ValueError, OverflowError):
            why = f"{quoted(cell)} is not a time"
            raise CellError(index, why, "Write it like 2024-03-31 14:30.") from None
    days, clock, zones = np.array(parts, dtype=float).T
    is_dated = bool((days >= _DAYS_TO_1905).any())
    days = _every_day(days, clock) if is_dated else _days_elapsed(days)
    seconds = days * _DAY + clock - np.nan_to_num(zones)
    return seconds, "date" if is_dated else "time-of-day", bool(np.isfinite(zones).any())


def _moment(cell: Any) -> tuple[float, float, float]:
    """Days since 1970, seconds since midnight, and the zone's lead [s]; NaN for what is absent."""
    if isinstance(cell, dt.date):
        since = dt.datetime.fromisoformat(cell.isoformat()) - _EPOCH
        return since.days, since.seconds + since.microseconds / 1e6, np.nan
    if isinstance(cell, dt.timedelta):
        return np.nan, cell.total_seconds(), np.nan
    if is_blank(cell):
        return np.nan, np.nan, np.nan
    text = str(cell).strip()
    if len(text) <= _LONGEST and (worded := _in_words(text)):
        return _days(*worded[0]), *_clock(worded[1])
    return np.nan, *_clock(text)


def _days_elapsed(days: Array) -> Array:
    """A sheet holds 24:00 as day 1 of its calendar, which starts in 1900 or in 1904."""
    since_1900 = days - _DAYS_TO_MARCH_1900 + 60 + (days >= _DAYS_TO_MARCH_1900)  # has 29 February
    elapsed = np.nan_to_num(np.where(days >= _DAYS_TO_1904, days - _DAYS_TO_1904, since_1900))
    return floats(elapsed - elapsed.min())


def _every_day(days: Array, clock: Array) -> Array:
    """A time without a date is on the day of the row above."""
    days = filled_down(days, to_the_top=False)
    if (lacking := np.flatnonzero(np.isfinite(clock) & np.isnan(days))).size:
        raise CellError(int(lacking[0]), "it has no date, as later rows have", "Add its date.")
    return days


def _is_day_first(unsure: dict[int, re.Match[str]], order: str | None) -> bool:
    if order:
        return order == "day-first"
    if any(date[2] == "." or int(date[1]) > 12 for date in unsure.values()):
        return True
    if any(int(date[3]) > 12 for date in unsure.values()):
        return False
    if len({(date[1], date[3]) for date in unsure.values()}) > 1:
        index, date = next(iter(unsure.items()))
        why = f"{quoted(date[0])} is ambiguous: the day or the month may come first"
        orders = (keyword("date_order", one) for one in ("day-first", "month-first"))
        cure = phrase("Give {} or {}, or write dates like 2024-03-31.", *orders)
        raise CellError(index, why, cure, Ambiguous)
    # Within one day the order matters only to a change of the clocks, which is on a Sunday.
    try:
        days = [_numbered(*one.group(1, 3, 4), False) for one in list(unsure.values())[:1]]
        return not any(day % 7 == _SUNDAY for day in days)
    except ValueError:
        return True


@lru_cache(maxsize=64)
def _numbered(first: str, second: str, third: str, day_first: bool) -> int:
    if len(first) > 2:
        return _days(int(first), int(second), int(third))
    month, day = (second, first) if day_first else (first, second)
    return _days(int(third), int(month), int(day))


def _days(year: int, month: int, day: int) -> int:
    return (dt.datetime(year + 2000 * (year < 100), month, day) - _EPOCH).days


def _in_words(text: str) -> tuple[tuple[int, int, int], str] | None:
    """Year, month and day of a date with a month's name; and its time of day, wherever that is."""
    clock = _CLOCK_WITHIN.search(text)
    rest = f"{text[: clock.start()]} {text[clock.end() :]}" if clock else text
    date = _worded(rest)
    return date and (date, clock[0].strip() if clock else "")


@lru_cache(maxsize=64)
def _worded(text: str) -> tuple[int, int, int] | None:
    parts = re.findall(r"[0-9]+|[^\W\d_]+", text.replace("-feira", ""))
    parts = [one for one in parts if one == "V" or not _FILLER.fullmatch(one.casefold())]
    if len(parts) == 4 and parts[0].isalpha():  # the day of the week
        del parts[0]
    match ["n" if one.isascii() and one.isdigit() else "w" for one in parts]:
        case ["n", "w", "n"]:
            day, name, year = parts[::-1] if len(parts[0]) == 4 else parts
        case ["w", "n", "n"]:
            name, day, year = parts
        case ["w", "n"] if len(parts[1]) == 4:
            name, year, day = *parts, "1"
        case _:
            return None
    month = _month_of(name)
    return (int(year), month, int(day)) if month and len(year) in (2, 4) else None


@lru_cache(maxsize=1024)
def _month_of(word: str) -> int | None:
    """The month, from 1, that has this name or alone starts with these three letters or more."""
    plain = unicodedata.normalize("NFKD", word.casefold()).encode("ascii", "ignore").decode()
    if plain in _MONTHS or len(plain) < 3:
        return _MONTHS.get(plain)
    fitting = {number for name, number in _MONTHS.items() if name.startswith(plain)}
    return fitting.pop() if len(fitting) == 1 else None


@lru_cache(maxsize=2048)
def _clock(text: str) -> tuple[float, float]:
    """Seconds since midnight, and the zone's lead [s] if one is given."""
    if not text:
        return 0.0, np.nan
    if not (match := _CLOCK.fullmatch(text)):
        raise ValueError(text)
    hour, minute, second, half, name, sign, zone_hour, zone_minute = match.groups()
    hours = int(hour) % 12 + 12 * (half[0] in "pP") if half else int(hour)
    zone = 3600 * _ZONES.get(name.casefold(), 0) if name else np.nan
    if sign:
        zone = (3600 * int(zone_hour) + 60 * int(zone_minute or 0)) * int(f"{sign}1")
    return 3600 * hours + 60 * int(minute or 0) + float((second or "0").replace(",", ".")), zone


def read_stopwatch(cells: Sequence[Any], unit: str | None) -> dict[int, float]:
    """Seconds of the cells that are written like 1:30.5, or that a sheet holds as a time."""
    seconds, has_hours = {}, False
    for index, cell in enumerate(cells):
        if isinstance(cell, dt.time | dt.timedelta):
            seconds[index], has_hours = _moment(cell)[1], True
        elif isinstance(cell, str) and (match := _STOPWATCH.fullmatch(cell.strip())):
            hours, minutes, whole, part = match.groups("")
            if not (hours or part or unit):
                why = f"{quoted(cell)} may be minutes and seconds, or hours and minutes"
                cure = "Write [min] or [h] in the heading, or give seconds."
                raise CellError(index, why, cure, Ambiguous)
            value = 3600 * int(hours or 0) + 60 * int(minutes) + int(whole)
            scale = 60 if unit == "h" and not (hours or part) else 1
            seconds[index] = scale * value + float("0" + part.replace(",", "."))
            has_hours |= bool(hours)
    if has_hours and unit != "h":
        _check_stopwatch(seconds)
    return seconds


def _check_stopwatch(seconds: dict[int, float]) -> None:
    """The limits are ours: no vessel is timed for an hour, or for many minutes to the minute."""
    values, cure = np.array(list(seconds.values())), "Give each duration in seconds, as a number."
    if values.min() >= 3600:
        raise CellError(min(seconds), "it is a time of day, or lasts for hours", cure)
    if values.max() > 600 and not (values % 60).any():
        why = "it holds hours and minutes, as a sheet takes 1:30, where seconds may be meant"
        raise CellError(min(seconds), why, cure, Ambiguous)
