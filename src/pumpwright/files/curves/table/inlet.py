"""The total head from a head at the outlet and a lift or a pressure at the inlet."""

from dataclasses import replace
from functools import lru_cache
from itertools import filterfalse

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import Ambiguous
from pumpwright.core.message import phrase, quoted
from pumpwright.core.numerics import ATMOSPHERE, Array, G
from pumpwright.core.spelling import pressure_unit, unit_size
from pumpwright.files.curves.words import CURVE, CURVE_WORDS
from pumpwright.files.tables import Table, TableColumn
from pumpwright.files.tables.cells import filled_down
from pumpwright.files.tables.headings.heading import LONGEST, read_heading
from pumpwright.files.tables.headings.of_curves import SHORTEST_HEAD_UNIT
from pumpwright.files.tables.headings.units import ending_unit, mark_in
from pumpwright.files.wording import as_column

INLET = ("suction_lift", "suction_pressure", "suction_head")
_OUTLET, _WHOLE = CURVE_WORDS.words("outlet"), CURVE_WORDS.words("whole")


def with_inlet(table: Table) -> Table:
    """`table` with at most one column or fact of the inlet, and only if its head needs that."""
    columns = table.all(*INLET)
    stated = [fact for fact in table.facts.values() if fact.name in INLET]
    if not (columns or stated):
        return _doubting_heights(table) if table.spare else table
    facts = {name: fact for name, fact in table.facts.items() if fact not in stated}
    inlet = next(filterfalse(_is_a_bore, columns + stated), None)
    table, heads = replace(table, facts=facts), table.all("head")
    outlets = [head for head in heads if _is_at_outlet(head)]
    if inlet is None or not heads:
        return table.set_aside(columns)
    if len(outlets) < len(heads):
        head = next(one for one in heads if one not in outlets)
        others = (read_heading(one.heading, CURVE).name for one in table.spare)
        has_outlet = outlets or "head" in others
        is_plain = inlet.position and not head.says(_WHOLE) and len(set(inlet.numbers)) > 1
        doubt = (
            f"since {quoted(head.heading)} is taken to be the total head. If it is that at the "
            'outlet, call it "Delivery head".'
        )
        doubt = doubt if is_plain and not has_outlet else ""
        return table.set_aside(outlets).set_aside(columns, doubt)
    rivals = [one for one in columns if one is not inlet]
    table = table.set_aside(filter(_is_a_bore, rivals))
    doubt = f"since {quoted(inlet.heading)} is."
    table = table.set_aside(filterfalse(_is_a_bore, rivals), doubt)
    signed = replace(inlet, term=CURVE.by_name[_sense(table, inlet)])
    if not inlet.position:
        return replace(table, facts=facts | {signed.name: signed})
    return table.swapped(inlet, signed)


def _doubting_heights(table: Table) -> Table:
    """Beside a head at the outlet, another height or pressure may be the rest of the total."""
    if "head" not in table or not _is_at_outlet(head := table.column("head")):
        return table
    spare, doubt = [], f"and {quoted(head.heading)} is taken to be the total head. "
    for one in table.spare:
        unit = None if one.declined else ending_unit(one.heading[:LONGEST], units.HEAD)
        is_height = unit and (unit_size(unit, units.LENGTH) or 1) > SHORTEST_HEAD_UNIT
        cure = phrase("To add it to that, give {}.", as_column("suction_lift", one.position))
        spare.append(replace(one, doubt=doubt + cure) if is_height else one)
    return table.with_spare(spare)


def _is_at_outlet(head: TableColumn) -> bool:
    return head.says(_OUTLET) and not head.says(_WHOLE)


def _is_a_bore(column: TableColumn) -> bool:
    """Like "Suction [mm]"."""
    size = unit_size(column.unit or "", units.LENGTH) or 1
    return column.name == "suction_head" and (not column.unit or size < SHORTEST_HEAD_UNIT)


@lru_cache(64)  # asked for each curve of a catalogue
def _reference(unit: str | None) -> str | None:
    read = pressure_unit(unit or "")
    return read[1] if read else None


def _mark(column: TableColumn) -> str | None:
    return _reference(column.unit) or mark_in(column.heading)


def _sense(table: Table, inlet: TableColumn) -> str:
    """Whether the readings are of a lift or of a pressure. That at an inlet falls with the flow."""
    if inlet.fault:
        return inlet.name
    if (mark := _mark(inlet)) in ("vacuum", "absolute"):
        return "suction_lift" if mark == "vacuum" else "suction_pressure"
    values, trend = filled_down(inlet.numbers), 0.0
    if "flow" in table and (flow := table.numbers("flow")).size == values.size:
        trend = np.nansum((flow - np.nanmean(flow)) * (values - values[0]))
    if not values.any() or (inlet.name == "suction_lift" and (values >= 0).any()):
        return "suction_lift"
    if (values < 0).any() and trend <= 0:  # a lift, written as the gauge shows it
        return "suction_pressure"
    if inlet.name == "suction_pressure" or (trend < 0 and inlet.name == "suction_head"):
        return "suction_pressure"
    if trend > 0 and inlet.name == "suction_head":
        return "suction_lift"
    why = "it may be a lift, to be added to the head, or a pressure, to be taken from it"
    cure = 'Call it "Suction lift" or "Inlet pressure", or leave it out with '
    raise Ambiguous(table.place(inlet), why, cure + as_column(inlet.name, "none") + ".")


def inlet_of(table: Table) -> TableColumn | None:
    """Of a table from `with_inlet`."""
    found = (one for one in (*table.columns, *table.facts.values()) if one.name in INLET)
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
        "The head is {!r} {} {!r}, without velocity heads or heights of gauges (the reduction of "
        "a test takes those). If the first is the total head already, give {}.",
        outlet.heading, "plus" if is_lift else "minus", inlet.heading,
        as_column(inlet.name, "none"),
    )  # fmt: skip
    return _height(table, outlet, density) + (at_inlet if is_lift else -at_inlet)


def note_gauge(head: TableColumn, calc: Calculation) -> None:
    """A gauge pressure is the pump's rise only if the inlet is at the air's pressure."""
    if _reference(head.unit) == "gauge":
        calc.assume(
            "suction-assumed",
            "{!r} is a gauge pressure, so the inlet's is taken to be zero.",
            head.heading,
        )


def _height(table: Table, column: TableColumn, density: float) -> Array:
    """A gauge's reading as a height of the liquid, above the standard atmosphere."""
    mark, read = _mark(column), pressure_unit(column.unit or "")
    if read and not (column.fault or column.units):
        height = column.numbers * read[0] / (density * G)
    else:
        height = table.values(column, density)
    if mark == "absolute":
        return height - ATMOSPHERE / (density * G)
    return abs(height) if mark == "vacuum" else height
