"""The tests in a log's file, and the table of those that are wanted."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from pumpwright.core.calculation import Notice
from pumpwright.core.errors import InputError, TooLarge, Unknown
from pumpwright.core.message import quoted
from pumpwright.core.numerics import Array, distinct
from pumpwright.files.logs.rivals import settled, with_bypass_queried
from pumpwright.files.logs.stack import stacked
from pumpwright.files.logs.words import LOG, log_words
from pumpwright.files.tables import Table, TableColumn, TableOptions, Vocabulary, read_tables
from pumpwright.files.tables.points.overlap import grows_with_flow
from pumpwright.files.tables.points.parting import parted
from pumpwright.files.wording import listed

MAX_ROWS = 20_000


def log_table(
    content: bytes,
    name: str,
    options: TableOptions,
    wanted: Sequence[str],
    words: Vocabulary,
    *,
    judged: bool = False,
) -> tuple[Table, list[str]]:
    """The `wanted` tests taken together, else the first; and the names of all."""
    tables = [_named(table) for table in _tables(content, name, options, words)]
    sheets = [table.sheet for table in tables]
    tests: dict[str, tuple[int, str]] = {}
    for number, table in enumerate(tables):
        own = table.sheet if table.sheet and sheets.count(table.sheet) == 1 else str(number + 1)
        for group in _groups(table):
            label = f"{own} {group}".strip() if len(tables) > 1 or not group else group
            tests[label] = number, group
    folded = {label.casefold(): place for label, place in tests.items()}
    if unknown := [label for label in wanted if label.strip().casefold() not in folded]:
        why = f"{name} has no test {quoted(unknown[0])}"
        raise Unknown("test", why, f"It has {listed(tests)}.")
    losses = [] if wanted else [n for n, table in enumerate(tables) if _is_loss(table)]
    losses = losses if len(losses) < len(tables) else []
    tests = {label: place for label, place in tests.items() if place[0] not in losses}
    picked = [folded[label.strip().casefold()] for label in wanted] or list(tests.values())[:1]
    numbers = dict.fromkeys(number for number, _ in picked)
    parts = [_rows_of(tables[n], [group for of, group in picked if of == n]) for n in numbers]
    table = stacked(parts, f"{name}, tests {listed(wanted)}") if len(parts) > 1 else parts[0]
    if len(table) > MAX_ROWS:
        why = f"it has more than the limit of {MAX_ROWS} readings"
        raise TooLarge(table.where, why, "Average the readings of each setting of the valve.")
    table = table.noted(*(_passed_over(tables[n]) for n in losses))
    if "flow" not in (options.columns or {}):
        table = with_bypass_queried(table, judged=judged)
    return settled(table, judged=judged), list(tests)


def _flow_and_head(table: Table) -> tuple[Array, Array] | None:
    """As written, of whichever columns stand for them."""
    flows, heads = (
        next((one for name in need if name != "time" for one in table.filled(name)), None)
        for need in LOG.needed
    )
    if not (flows and heads) or flows.fault or heads.fault:
        return None
    return flows.numbers, heads.numbers


def _is_loss(table: Table) -> bool:
    """A valve's loss or a system's head grows with the flow; a pump's does so only with speed."""
    found, varies = _flow_and_head(table), any(distinct(n).size > 1 for n in _speeds(table))
    return found is not None and not varies and grows_with_flow(*found)


def _speeds(table: Table) -> list[Array]:
    return [one.numbers for one in table.filled("speed_rpm") if not one.fault]


def _passed_over(table: Table) -> Notice:
    message = (
        f"The table from {table.place(index=0)} on is not read as a test of the pump: its head "
        "grows with the flow, as a loss does."
    )
    return Notice("rows-skipped", message, "info")


def _tables(content: bytes, name: str, options: TableOptions, words: Vocabulary) -> list[Table]:
    """The log's other columns, as well as the rig, tell what a plain h or a plain power is."""
    has_weir = "h" in words.by_name["weir_head"].spellings
    has_motor = "power" in words.by_name["electrical_power"].spellings
    if has_weir:
        with suppress(InputError):
            tables = _tables(content, name, options, log_words(False, has_motor))
            if all("weir_head" in table for table in tables):
                return tables
    tables, key = read_tables(content, name, words, options), "motor_efficiency"
    if not has_motor and any(key in table or key in table.facts for table in tables):
        return read_tables(content, name, log_words(has_weir, True), options)
    return tables


def _named(table: Table) -> Table:
    """`table` with all that tells its tests apart in one column: a pump's name, a run, a trim."""
    if parting := [one for one in table.all("test")[1:] if _parts(table, one)]:
        first = table.column("test")
        each = [table.names(one) for one in (first, *parting)]
        each = each if _parts(table, first) else each[1:]
        names = [" ".join(row).strip() for row in zip(*each, strict=True)]
        read = tuple(reading for one in (first, *parting) for reading in one.readings())
        table = table.swapped(first, replace(first, texts=names, sources=read), *parting)
    table = table.set_aside(table.all("test")[1:])
    if not (found := _flow_and_head(table)):
        return table
    flow, head = found
    if speeds := _speeds(table):
        # Tests at several speeds are one test, once they are reduced.
        with np.errstate(all="ignore"):
            ratio = np.nan_to_num(np.nanmedian(speeds[0]) / speeds[0], nan=1, posinf=1, neginf=1)
        flow, head = flow * ratio, head * ratio**2
    return parted(table, "test", flow, head)


def _parts(table: Table, column: TableColumn) -> bool:
    return 1 < len(set(table.names(column))) < len(table)


def _rows_of(table: Table, groups: list[str]) -> Table:
    if len(_groups(table)) == 1:
        return table
    table = table.taken([text in groups for text in table.names("test")])
    return replace(table, where=f"{table.where}, test {listed(groups)}")


def _groups(table: Table) -> list[str]:
    """The tests in a table. A column with a new name in every row numbers the readings."""
    names = list(dict.fromkeys(table.names("test")))
    return names if 0 < len(names) < len(table) else [""]
