"""Several columns of a log for one reading: which to take, and when to ask."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from pumpwright.core import units
from pumpwright.core.calculation import Notice
from pumpwright.core.errors import InputError
from pumpwright.core.grouping import LONG_LOG
from pumpwright.core.message import quoted
from pumpwright.core.numerics import Array
from pumpwright.core.spelling import unit_size
from pumpwright.files.logs.words import OWN
from pumpwright.files.tables import Table, TableColumn
from pumpwright.files.tables.cells import CellError, read_numbers
from pumpwright.files.tables.heading_units import ending_unit
from pumpwright.files.tables.spare import accounted, set_aside
from pumpwright.files.tables.table import SpareColumn
from pumpwright.files.tables.vocabulary import words_of

_AGREE, _SPEEDS_AGREE = 0.02, 0.005  # ours: two instruments, as shares of the largest reading
_USUAL_DENSITY = 1000.0  # only to compare a mass flow with a volume flow
_NOT_READ = ("other_temperature", "npsh_required", "time", "water_level")


def filled(table: Table, term: str) -> list[TableColumn]:
    return [one for one in table.all(term) if one.fault or np.isfinite(one.numbers).any()]


def are_averaged(columns: list[TableColumn]) -> bool:
    """Several thermometers, or three phases."""
    name = columns[0].name
    return name == "temperature" or (name in ("current", "voltage") and len(columns) == 3)


def settled(table: Table, *, judged: bool) -> Table:
    """`table` with one column for each reading. A verdict never rests on a choice among rivals."""
    for name in dict.fromkeys(one.name for one in table.columns if one.term.form == "number"):
        columns = filled(table, name)
        if name in _NOT_READ or len(columns) < 2 or are_averaged(columns):
            continue
        first, *others = sorted(columns, key=_rank)
        for other in others:
            table, first = _decided(table, first, other, judged=judged)
    return table


def with_bypass_queried(table: Table, *, judged: bool) -> Table:
    """The flow meter may sit before the branch to a bypass, or after it."""
    meter = next(iter(filled(table, "flow")), None)
    if meter is None or (flow := _values(table, meter)) is None:
        return table
    bypasses = [one for one in table.spare if _bypassed(one) > _AGREE * np.nanmax(flow)]
    if not bypasses:
        return table
    cure = (
        "If the pump delivers both, log their sum as the flow. If the flow includes it, give "
        f'--column "flow={meter.position}".'
    )
    if judged:
        why = f"{quoted(meter.heading)} may or may not include {quoted(bypasses[0].heading)}"
        raise InputError(table.where, why, cure)
    doubt = f"though the pump may deliver it too. {cure}"
    return accounted(table, [replace(c, doubt=doubt) if c in bypasses else c for c in table.spare])


def _bypassed(column: SpareColumn) -> float:
    """The largest flow [m3/s] of a bypass's column; 0 for any other."""
    words = words_of(column.heading)
    pairs = {first + second for first, second in pairwise(words)}  # "by-pass"
    if OWN.words("bypass").isdisjoint({*words, *pairs}):
        return 0.0
    size = unit_size(ending_unit(column.heading, units.FLOW) or "", units.FLOW)
    try:
        numbers = read_numbers(column.cells, ".")[0]
    except CellError:
        return 0.0
    return (size or 0.0) * float(np.nan_to_num(numbers).max())


def _says(column: TableColumn, words: str) -> bool:
    return not OWN.words(words).isdisjoint(words_of(column.heading))


def _rank(column: TableColumn) -> tuple[bool, bool, bool]:
    """A measured value before a set one, and the pump's speed before its motor's."""
    is_speed = column.name == "speed_rpm"
    return (
        _says(column, "not_measured"),
        is_speed and _says(column, "of_the_motor"),
        is_speed and not _says(column, "of_the_pump"),
    )


def _values(table: Table, column: TableColumn) -> Array | None:
    try:
        return table.values(column, _USUAL_DENSITY)
    except InputError:
        return None


def _decided(
    table: Table, first: TableColumn, other: TableColumn, *, judged: bool
) -> tuple[Table, TableColumn]:
    """`table` without `other`, and the column that gives the reading."""
    name, (ours, theirs) = first.name, (_values(table, one) for one in (first, other))
    words = name.removesuffix("_rpm").replace("_", " ")
    both = f"{quoted(first.heading)} and {quoted(other.heading)} could both be the {words}"
    pick = f'--column "{name}={other.position}"'
    differ, is_preferred = False, _rank(first)[:2] < _rank(other)[:2]
    if ours is not None and theirs is not None:
        share = _SPEEDS_AGREE if name == "speed_rpm" else _AGREE
        apart = np.nan_to_num(abs(ours - theirs)) > share * np.nanmax(abs(ours))
        differ = bool(apart.any())
        if (given := np.isfinite(ours + theirs)).sum() >= LONG_LOG:  # they scatter, and may agree
            differ = bool(
                np.median(apart[given])
                or abs((ours - theirs)[given].mean()) > share / 2 * np.nanmax(abs(ours))
            )
        if (gaps := np.isnan(ours) & np.isfinite(theirs)).any() and not (differ or is_preferred):
            if _may_join(first, other):
                message = f"{both}. The second is used where the first is empty."
                return _joined(
                    table, first, other, gaps, Notice("column-repeated", message, "info")
                )
            differ = True
    if differ and name == "speed_rpm" and _says(other, "of_the_motor") and is_preferred:
        table = _with_shaft_queried(table, other, judged=judged)
    if differ and judged and not is_preferred:
        cure = f'Give --column "{name}={first.position}" for the first, or {pick} for the second.'
        raise InputError(table.where, f"{both}, and they differ", cure)
    table = set_aside(table, [other])
    if name == "head" and first.unit != other.unit and not differ:
        return table, first
    is_doubted = ours is None or theirs is None or (differ and not is_preferred)
    message = f"{both}{', and they differ' * differ}. The first is used; {pick} picks the other."
    notice = Notice("column-repeated", message, "warning" if is_doubted else "info")
    return replace(table, notices=(*table.notices, notice)), first


def _may_join(first: TableColumn, other: TableColumn) -> bool:
    return bool(first.unit and other.unit and not (first.units or other.units))


def _joined(
    table: Table, first: TableColumn, other: TableColumn, gaps: NDArray[np.bool_], notice: Notice
) -> tuple[Table, TableColumn]:
    """Two meters, each for its own range."""
    joined = replace(
        first,
        numbers=np.where(gaps, other.numbers, first.numbers),
        units=[(other.unit if gap else first.unit) or "" for gap in gaps],
        sources=(*first.readings(), *other.readings()),
    )
    columns = tuple(joined if one is first else one for one in table.columns if one is not other)
    return replace(table, columns=columns, notices=(*table.notices, notice)), joined


def _with_shaft_queried(table: Table, motor_speed: TableColumn, *, judged: bool) -> Table:
    """Across a belt or a gear, a torque goes with the speed of its own shaft."""
    torque = next(iter(filled(table, "torque") or filled(table, "force")), None)
    if torque is None or _says(torque, "of_the_pump"):
        return table
    why = (
        f"{quoted(torque.heading)} may be measured on the pump's shaft or on the motor's, which "
        f"turns at another speed ({quoted(motor_speed.heading)})"
    )
    cure = "If it is the pump's, head it \"Pump torque\". If not, log the pump's shaft power."
    if judged:
        raise InputError(table.where, why, cure)
    notice = Notice("column-assumed", f"{why}. It is taken as the pump's. {cure}")
    return replace(table, notices=(*table.notices, notice))
