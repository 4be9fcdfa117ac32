"""Several columns of a log for one reading: which to take, and when to ask."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import Notice
from pumpwright.core.errors import Ambiguous
from pumpwright.core.grouping import LONG_LOG, Mask
from pumpwright.core.message import phrase, quoted
from pumpwright.core.reading import in_words
from pumpwright.core.spelling import unit_size
from pumpwright.files.logs.words import OWN
from pumpwright.files.tables import Table, TableColumn, words_of
from pumpwright.files.tables.cells import CellError, read_numbers
from pumpwright.files.tables.column import SpareColumn
from pumpwright.files.tables.headings.units import ending_unit
from pumpwright.files.wording import as_column

_AGREE, _SPEEDS_AGREE = 0.02, 0.005  # ours: two instruments, as shares of the largest reading
_OF_MOTOR, _OF_PUMP = OWN.words("of_the_motor"), OWN.words("of_the_pump")
_NOT_READ = ("other_temperature", "npsh_required", "time", "water_level")


def are_averaged(columns: list[TableColumn]) -> bool:
    """Several thermometers, or three phases."""
    name = columns[0].name
    return name == "temperature" or (name in ("current", "voltage") and len(columns) == 3)


def settled(table: Table, *, judged: bool) -> Table:
    """`table` with one column for each reading. A verdict never rests on a choice among rivals."""
    for name in dict.fromkeys(one.name for one in table.columns if one.term.form == "number"):
        columns = table.filled(name)
        if name in _NOT_READ or len(columns) < 2 or are_averaged(columns):
            continue
        first, *others = sorted(columns, key=_rank)
        for other in others:
            table, first = _decided(table, first, other, judged=judged)
    return table


def with_bypass_queried(table: Table, *, judged: bool) -> Table:
    """The flow meter may sit before the branch to a bypass, or after it."""
    meter = next(iter(table.filled("flow")), None)
    if meter is None or (flow := table.comparable(meter)) is None:
        return table
    bypasses = [one for one in table.spare if _bypassed(one) > _AGREE * np.nanmax(flow)]
    if not bypasses:
        return table
    cure = phrase(
        "If the pump delivers both, log their sum as the flow. If the flow includes it, give {}.",
        as_column("flow", meter.position),
    )
    if judged:
        why = f"{quoted(meter.heading)} may or may not include {quoted(bypasses[0].heading)}"
        raise Ambiguous(table.where, why, cure)
    doubt = "though the pump may deliver it too. " + cure
    return table.with_spare([replace(c, doubt=doubt) if c in bypasses else c for c in table.spare])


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


def _rank(column: TableColumn) -> tuple[bool, bool, bool]:
    """A measured value before a set one, and the pump's speed before its motor's."""
    is_speed = column.name == "speed_rpm"
    of_motor, of_pump = column.says(_OF_MOTOR), column.says(_OF_PUMP)
    return column.says(OWN.words("not_measured")), is_speed and of_motor, is_speed and not of_pump


def _decided(
    table: Table, first: TableColumn, other: TableColumn, *, judged: bool
) -> tuple[Table, TableColumn]:
    """`table` without `other`, and the column that gives the reading."""
    name, (ours, theirs) = first.name, map(table.comparable, (first, other))
    both = f"{quoted(first.heading)} and {quoted(other.heading)} could both be the {in_words(name)}"
    picks = [as_column(name, one.position) for one in (first, other)]
    differ, is_preferred = False, _rank(first)[:2] < _rank(other)[:2]
    if ours is not None and theirs is not None:
        share = _SPEEDS_AGREE if name == "speed_rpm" else _AGREE
        apart = np.nan_to_num(abs(ours - theirs)) > share * np.nanmax(abs(ours))
        differ = bool(apart.any())
        if (given := np.isfinite(ours + theirs)).sum() >= LONG_LOG:  # they scatter, and may agree
            offset = abs((ours - theirs)[given].mean())
            differ = bool(np.median(apart[given]) or offset > share / 2 * np.nanmax(abs(ours)))
        if (gaps := np.isnan(ours) & np.isfinite(theirs)).any() and not (differ or is_preferred):
            if first.unit and other.unit and not (first.units or other.units):
                message = f"{both}. The second is used where the first is empty."
                whole = _joined(first, other, gaps)
                table = table.noted(Notice("column-repeated", message, "info"))
                return table.swapped(first, whole, other), whole
            differ = True
    if differ and name == "speed_rpm" and other.says(_OF_MOTOR) and is_preferred:
        table = _with_shaft_queried(table, other, judged=judged)
    if differ and judged and not is_preferred:
        cure = phrase("Give {} for the first, or {} for the second.", *picks)
        raise Ambiguous(table.where, f"{both}, and they differ", cure)
    table = table.set_aside([other])
    if name == "head" and first.unit != other.unit and not differ:
        return table, first
    is_doubted = ours is None or theirs is None or (differ and not is_preferred)
    both += ", and they differ" * differ
    text = phrase("{}. The first is used; {} picks the other.", both, picks[1])
    return table.noted(Notice("column-repeated", text, "warning" if is_doubted else "info")), first


def _joined(first: TableColumn, other: TableColumn, gaps: Mask) -> TableColumn:
    """Two meters, each for its own range."""
    return replace(
        first,
        numbers=np.where(gaps, other.numbers, first.numbers),
        units=[(other.unit if gap else first.unit) or "" for gap in gaps],
        sources=(*first.readings(), *other.readings()),
    )


def _with_shaft_queried(table: Table, motor_speed: TableColumn, *, judged: bool) -> Table:
    """Across a belt or a gear, a torque goes with the speed of its own shaft."""
    torque = next(iter(table.filled("torque") or table.filled("force")), None)
    if torque is None or torque.says(_OF_PUMP):
        return table
    why = (
        f"{quoted(torque.heading)} may be measured on the pump's shaft or on the motor's, which "
        f"turns at another speed ({quoted(motor_speed.heading)})"
    )
    cure = "If it is the pump's, head it \"Pump torque\". If not, log the pump's shaft power."
    if judged:
        raise Ambiguous(table.where, why, cure)
    return table.noted(Notice("column-assumed", f"{why}. It is taken as the pump's. {cure}"))
