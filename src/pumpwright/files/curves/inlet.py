"""The total head from a head at the outlet and a lift or a pressure at the inlet."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import InputError
from pumpwright.core.message import quoted
from pumpwright.core.numerics import Array, G
from pumpwright.core.quantities import Context
from pumpwright.core.spelling import pressure_unit, unit_size
from pumpwright.files.curves.split import filled_down
from pumpwright.files.curves.words import CURVE, CURVE_WORDS
from pumpwright.files.tables import Table, TableColumn
from pumpwright.files.tables.curve_headings import SHORTEST_HEAD_UNIT
from pumpwright.files.tables.heading_units import MARKS, ending_unit
from pumpwright.files.tables.headings import LONGEST, read_heading
from pumpwright.files.tables.spare import accounted, set_aside
from pumpwright.files.tables.vocabulary import words_of

_INLET = ("suction_lift", "suction_pressure", "suction_head")


def with_inlet(table: Table) -> Table:
    """`table` with at most one column or fact of the inlet, and only if its head needs that."""
    columns = [one for one in table.columns if one.name in _INLET]
    facts = {name: fact for name, fact in table.facts.items() if name not in _INLET}
    if not columns and len(facts) == len(table.facts):
        return _doubting_heights(table) if table.spare else table
    stated = [fact for fact in table.facts.values() if fact.name in _INLET]
    inlet = next((one for one in (*columns, *stated) if not _is_a_bore(one)), None)
    table, heads = replace(table, facts=facts), table.all("head")
    outlets = [head for head in heads if _is_at_outlet(head)]
    if inlet is None or not heads:
        return set_aside(table, columns)
    if len(outlets) < len(heads):
        head = next(one for one in heads if one not in outlets)
        has_outlet = outlets or any(
            read_heading(one.heading, CURVE).term is head.term for one in table.spare
        )
        is_plain = inlet.position and not _has(head, "whole") and len(set(inlet.numbers)) > 1
        doubt = (
            f"since {quoted(head.heading)} is taken to be the total head. If it is that at the "
            'outlet, call it "Delivery head".'
        )
        return set_aside(
            set_aside(table, outlets), columns, doubt if is_plain and not has_outlet else ""
        )
    doubt = f"since {quoted(inlet.heading)} is."
    table = set_aside(table, [one for one in columns if one is not inlet and _is_a_bore(one)])
    table = set_aside(
        table, [one for one in table.columns if one.name in _INLET and one is not inlet], doubt
    )
    signed = replace(inlet, term=CURVE.by_name[_sense(table, inlet)])
    if not inlet.position:
        return replace(table, facts=facts | {signed.name: signed})
    return replace(table, columns=tuple(signed if one is inlet else one for one in table.columns))


def _doubting_heights(table: Table) -> Table:
    """Beside a head at the outlet, another height or pressure may be the rest of the total."""
    if "head" not in table or not _is_at_outlet(head := table.column("head")):
        return table
    spare = []
    for one in table.spare:
        unit = None if one.declined else ending_unit(one.heading[:LONGEST], units.HEAD)
        is_height = unit and (unit_size(unit, units.LENGTH) or 1) > SHORTEST_HEAD_UNIT
        doubt = (
            f"and {quoted(head.heading)} is taken to be the total head. To add it to that, give "
            f'--column "suction_lift={one.position}".'
        )
        spare.append(replace(one, doubt=doubt) if is_height else one)
    return accounted(table, spare)


def _has(column: TableColumn, listed: str) -> bool:
    return not CURVE_WORDS.words(listed).isdisjoint(words_of(column.heading))


def _is_at_outlet(head: TableColumn) -> bool:
    return _has(head, "outlet") and not _has(head, "whole")


def _is_a_bore(column: TableColumn) -> bool:
    """Like "Suction [mm]"."""
    size = unit_size(column.unit or "", units.LENGTH) or 1
    return column.name == "suction_head" and (not column.unit or size < SHORTEST_HEAD_UNIT)


def _mark(column: TableColumn) -> str | None:
    read = pressure_unit(column.unit or "")
    named = (mark for mark, words in MARKS.items() if words.intersection(words_of(column.heading)))
    return (read and read[1]) or next(named, None)


def _sense(table: Table, inlet: TableColumn) -> str:
    """Whether the readings are of a lift or of a pressure. That at an inlet falls with the flow."""
    if inlet.fault:
        return inlet.name
    if _mark(inlet) in ("vacuum", "absolute"):
        return "suction_lift" if _mark(inlet) == "vacuum" else "suction_pressure"
    values, trend = filled_down(inlet.numbers), 0.0
    if "flow" in table and (flow := table.column("flow").numbers).size == values.size:
        trend = float(np.nansum((flow - np.nanmean(flow)) * (values - values[0])))
        trend = trend if np.ptp(values) and values.size > 1 else 0.0
    if not values.any() or (inlet.name == "suction_lift" and (values >= 0).any()):
        return "suction_lift"
    if (values < 0).any() and trend <= 0:  # a lift, written as the gauge shows it
        return "suction_pressure"
    if inlet.name == "suction_pressure" or (trend < 0 and inlet.name == "suction_head"):
        return "suction_pressure"
    if trend > 0 and inlet.name == "suction_head":
        return "suction_lift"
    raise InputError(
        table.place(inlet),
        "it may be a lift, to be added to the head, or a pressure, to be taken from it",
        'Call it "Suction lift" or "Inlet pressure", or leave it out with '
        f'--column "{inlet.name}=none".',
    )


def inlet_of(table: Table) -> TableColumn | None:
    """Of a table from `with_inlet`."""
    found = (one for one in (*table.columns, *table.facts.values()) if one.name in _INLET)
    return next(found, None)


def total_head(
    table: Table, outlet: TableColumn, inlet: TableColumn, density: float, calc: Calculation
) -> Array:
    """[m], in each row."""
    at_inlet, is_lift = filled_down(_height(table, inlet, density)), inlet.name == "suction_lift"
    is_steady = not np.ptp(at_inlet)
    calc.notice(
        "warning" if is_steady and at_inlet.any() else "assumed",
        "head-from-gauges",
        "The head is {!r} {} {!r}, without velocity heads or heights of gauges (`pumpwright test` "
        'takes those). If the first is the total head already, give --column "{}=none".',
        outlet.heading,
        "plus" if is_lift else "minus",
        inlet.heading,
        inlet.name,
    )
    return _height(table, outlet, density) + (at_inlet if is_lift else -at_inlet)


def note_gauge(head: TableColumn, calc: Calculation) -> None:
    """A gauge pressure is the pump's rise only if the inlet is at the air's pressure."""
    if _is_gauge(head.unit or ""):
        calc.assume(
            "suction-assumed",
            "{!r} is a gauge pressure, so the inlet's is taken to be zero.",
            head.heading,
        )


@lru_cache(maxsize=64)  # asked for each curve of a catalogue
def _is_gauge(unit: str) -> bool:
    return (read := pressure_unit(unit)) is not None and read[1] == "gauge"


def _height(table: Table, column: TableColumn, density: float) -> Array:
    """A gauge's reading as a height of the liquid, above the standard atmosphere."""
    mark, read = _mark(column), pressure_unit(column.unit or "")
    if read and not (column.fault or column.units):
        height = column.numbers * read[0] / (density * G)
    else:
        height = table.values(column, density)
    if mark == "absolute":
        return height - Context().ambient / (density * G)
    return abs(height) if mark == "vacuum" else height
