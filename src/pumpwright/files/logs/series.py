"""A flow against time, from a table."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import Ambiguous, InputError
from pumpwright.core.grouping import Mask
from pumpwright.core.message import keyword, phrase
from pumpwright.core.numerics import Array
from pumpwright.files.tables import WORDS, Table, TableColumn, TableOptions, Vocabulary, read_tables
from pumpwright.files.tables.cells import filled_down, is_outage
from pumpwright.files.tables.headings.lexicon import Lexicon
from pumpwright.files.wording import as_column, listed
from pumpwright.system.station.clocks import DAY
from pumpwright.system.station.load import LoadSeries, load_series

_WORDS = Lexicon(__package__, "series_words.toml", WORDS)
_SERIES = Vocabulary(_WORDS.terms("time", "date", "flow"), needs=("time|date", "flow"))
_OPPOSITES = {
    "day-first": "month-first", "month-first": "day-first", "point": "comma", "comma": "point"
}  # fmt: skip


def read_series(
    content: bytes, name: str, options: TableOptions, density: float, calc: Calculation
) -> LoadSeries:
    """The file's one series. Its time is a date, a time of day, both, or a number with a unit."""
    table, *others = read_tables(content, name, _SERIES, options)
    if others:
        cure = phrase("Keep one in the file, or pick a workbook's sheet with {key:sheet}.")
        raise Ambiguous(name, f"it holds {len(others) + 1} series", cure)
    if len(table.all("flow")) > 1:
        headings = listed(column.heading for column in table.all("flow"))
        cure = phrase("Pick one with {}.", as_column("flow", "HEADING"))
        raise Ambiguous(table.where, f"several columns hold a flow: {headings}", cure)
    times, clock, used = _times(table)
    table, is_bad = _quality(table)
    idle = [one for one in table.columns if one.name != "flow" and one not in used]
    calc.extend((), table.set_aside(idle).notices)
    flows = np.where(is_bad, np.nan, table.values("flow", density))
    series = load_series(times, flows, clock, lambda index: table.place(index=index), calc)
    for key in _idle_options(content, table, options):
        option = keyword(f"station.{key}")
        calc.note("input-unused", "{} has no effect on how {} is read.", option, name)
    return replace(series, unit=table.column("flow").unit)


def _quality(table: Table) -> tuple[Table, Mask]:
    """The rows that a historian marks as bad, where it marks the others as good."""
    for column in table.spare:
        texts = column.texts()
        marks = set(texts) - {""}
        bad = set(filter(is_outage, marks))
        if bad and bad < marks and all(one.casefold().startswith("good") for one in marks - bad):
            rest = [one for one in table.spare if one is not column]
            return table.with_spare(rest), np.isin(texts, list(bad))
    return table, np.zeros(len(table), bool)


def _idle_options(content: bytes, table: Table, options: TableOptions) -> Iterator[str]:
    """The options whose opposite gives the same numbers."""
    # A decimal mark that the file shows by itself is still rightly stated.
    has_marks = not content.startswith(b"PK") and (table.column("flow").numbers % 1 > 0).any()
    for key in ("date_order", *["decimal"] * (not has_marks)):
        if (given := getattr(options, key)) is not None:
            opposite: dict[str, Any] = {key: _OPPOSITES[given]}
            with suppress(InputError):
                other = read_tables(content, "", _SERIES, replace(options, **opposite))[0]
                pairs = zip(table.columns, other.columns, strict=False)
                if all(np.array_equal(a.numbers, b.numbers, equal_nan=True) for a, b in pairs):
                    yield key


def _times(table: Table) -> tuple[Array, str, list[TableColumn]]:
    """Seconds, what they count from, and the columns that give them."""
    if "date" not in table or "time" not in table:
        column = table.column("date" if "date" in table else "time")
        return table.values(column), _clock(column), [column]
    date, time = table.column("date"), table.column("time")
    times = table.values(time)
    if time.clock == "date" or (time.clock == "elapsed" and (times > DAY).any()):
        return times, _clock(time), [time]
    days = filled_down(table.values(date), to_the_top=False)  # often only a day's first row has one
    is_local = date.clock == "date" and not (date.is_zoned or time.is_zoned)
    times = (days // DAY * DAY if date.clock == "date" else days) + times
    return times, "date" if is_local else "utc", [date, time]


def _clock(column: TableColumn) -> str:
    return "utc" if column.is_zoned and column.clock == "date" else column.clock
