"""What the other columns of a curve table mean for its flow, head and power."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import Notice
from pumpwright.core.errors import Ambiguous, InputError
from pumpwright.core.message import phrase, quoted
from pumpwright.core.numerics import Array, G
from pumpwright.core.spelling import pressure_unit, unit_size
from pumpwright.files.curves.found import CurveOptions
from pumpwright.files.curves.points import COLUMNS
from pumpwright.files.curves.table.inlet import with_inlet
from pumpwright.files.curves.table.names import with_every_name, with_one_name_column, without_notes
from pumpwright.files.curves.table.rows import ENDS, with_rows_as_curves
from pumpwright.files.curves.table.split import curve_rows
from pumpwright.files.curves.table.stages import without_repeats_per_stage
from pumpwright.files.curves.words import CURVE, CURVE_WORDS, PRICE, PRICED
from pumpwright.files.tables import Table, TableColumn, words_of
from pumpwright.files.tables.headings.header import declined, named_columns
from pumpwright.files.tables.headings.heading import read_heading
from pumpwright.files.tables.headings.of_curves import SHORTEST_HEAD_UNIT, at_point
from pumpwright.files.tables.points.overlap import is_rough
from pumpwright.files.wording import as_column

_ELECTRICS = ("voltage", "current", "power_factor")
# Ours. A shaft gets less than this of the power that its motor draws, and rounding is within it.
_ELECTRICAL = 0.03


def understood(table: Table, options: CurveOptions) -> Table:
    """`table` with a point to a row, one column of names, and all that is not used as spare."""
    table = _arranged(table, options)
    prices = [one for one in table.spare if read_heading(one.heading, PRICED).terms == (PRICE,)]
    if not prices:
        return table
    message = f"{quoted(prices[0].heading)} is no part of the curve; only `select` reads prices."
    rest = table.with_spare(one for one in table.spare if one is not prices[0])
    return replace(rest, unread=table.unread).noted(Notice("column-not-used", message, "info"))


def _arranged(table: Table, options: CurveOptions) -> Table:
    given = dict(named_columns(options.columns, CURVE))
    named = {term.name for term in given}
    unwanted = {term.name for term in declined(tuple(given.items()))}
    table = replace(table, facts={k: v for k, v in table.facts.items() if k not in unwanted})
    if "shaft_power" not in named:
        table = _with_electrical_power(table)
    if "efficiency" not in named:
        table = _with_overall_efficiency(table)
    table = table.set_aside([one for one in _not_heads(table) if one.name not in named])
    table = with_one_name_column(with_inlet(without_repeats_per_stage(table)))
    table = table.set_aside(_idle(table))
    if unrolled := with_rows_as_curves(table):
        return unrolled
    table = _with_flow_and_head(table)
    table = table.set_aside(table.all(*ENDS))
    if "pump" not in named:
        table = without_notes(table)
    return table if "pump" in unwanted else with_every_name(table, options.pump)


def _idle(table: Table) -> list[TableColumn]:
    """Columns that are known, but that a curve has no use for, or has another of."""
    seen = {"npsh_available", *_ELECTRICS}
    seen |= {"frequency"} if "speed_rpm" in table else set()
    seen |= {"specific_gravity"} if "density" in table else set()
    idle = []
    for column in sorted(table.columns, key=lambda one: bool(one.label)):  # D2 before D1
        if column.name in seen:
            idle.append(column)
        elif column.name not in COLUMNS:
            seen.add(column.name)
    return idle


def _not_heads(table: Table) -> list[TableColumn]:
    """Beside heads in metres or feet, an "H [mm]" is the pump's height on its drawing, and a
    "Max pressure [bar]" is what its casing stands."""
    heads = table.all("head", *ENDS)
    sizes = {one: unit_size(one.unit or "", units.LENGTH) or 0 for one in heads}
    long = {one.name for one in heads if sizes[one] > SHORTEST_HEAD_UNIT}
    is_across = any(at_point(one.label) for one in table.all("flow"))
    has_own = is_across or "head" in long or (long and "flow" not in table)
    heights = [one for one in heads if has_own and 0 < sizes[one] < SHORTEST_HEAD_UNIT]
    ratings = [one for one in table.all("max_head") if long and pressure_unit(one.unit or "")]
    return heights + ratings


def _with_flow_and_head(table: Table) -> Table:
    """A "greatest flow" at each of several heads is the curve's; beside one head it is not."""
    for name, end, other in (("flow", "max_flow", "head"), ("head", "max_head", "flow")):
        if name in table or end not in table or other not in table:
            continue
        column, beside = table.column(end), table.column(other)
        for rows in curve_rows(table) if not (column.fault or beside.fault) else ():
            if rows.size < 2 or is_rough(beside.numbers[rows], column.numbers[rows]):
                why = f"the greatest {name} is at one end of the curve, "
                why += f"and {quoted(beside.heading)} may be at the other"
                cure = phrase(
                    "If both hold at one point, give {}. If they are the ends, give {}.",
                    as_column(name, column.position), as_column(f"max_{other}", beside.position),
                )  # fmt: skip
                raise Ambiguous(table.place(column), why, cure)
        message = f"{quoted(column.heading)} is taken to be the {name} at each {other}."
        table = _read_as(table, column, name, Notice("column-assumed", message, "assumed"))
    return table


def _read_as(table: Table, column: TableColumn, name: str, notice: Notice) -> Table:
    return table.swapped(column, replace(column, term=CURVE.by_name[name])).noted(notice)


def _with_electrical_power(table: Table) -> Table:
    """A power that equals volts times amperes is the motor's input, whatever it is called."""
    column = table.get("shaft_power")
    if not column or "current" not in table or (power := table.comparable(column)) is None:
        return table
    for formula, drawn in _drawn(table).items():
        ratio = power / np.where(drawn > 0, drawn, np.nan)
        if np.isnan(ratio).all() or (abs(ratio - 1) > _ELECTRICAL).any():
            continue
        words = set(words_of(column.heading)).difference(words_of(column.unit or ""))
        if "electrical_power" in table or not words <= CURVE_WORDS.words("plain_power"):
            message = phrase(
                "{!r} equals {}, so it looks electrical, but is read as the shaft power. If it is "
                "not, give {}.",
                column.heading, formula, as_column("electrical_power", column.position),
            )  # fmt: skip
            return table.noted(Notice("power-electrical", message))
        message = phrase(
            "{!r} equals {}, so it is read as the electrical power. If it is the shaft's, give {}.",
            column.heading, formula, as_column("shaft_power", column.position),
        )  # fmt: skip
        notice = Notice("power-electrical", message, "assumed")
        return _read_as(table, column, "electrical_power", notice)
    return table


def _with_overall_efficiency(table: Table) -> Table:
    """An efficiency that the electrical power gives is that of pump and motor together."""
    names = ("flow", "head", "electrical_power", "efficiency")
    if table.all("shaft_power", "overall_efficiency"):
        return table
    if any(len(table.all(name)) != 1 for name in names):
        return table
    with suppress(InputError):
        density = table.fact("density") or 1000 * (table.fact("specific_gravity") or 1)
        flow, head, drawn, given = (table.values(name, density) for name in names)
        divisor = np.where((flow > 0) & (drawn * given > 0), drawn * given, np.nan)
        ratio = density * G * flow * head / divisor
        if (ratio > 0).sum() > 1 and abs(np.median(ratio[ratio > 0]) - 1) < _ELECTRICAL:
            column = table.column("efficiency")
            message = phrase(
                "{!r} is what the electrical power gives, so it is read as that of pump and "
                "motor. If it is the pump's, give {}.",
                column.heading, as_column("efficiency", column.position),
            )  # fmt: skip
            notice = Notice("column-assumed", message, "assumed")
            return _read_as(table, column, "overall_efficiency", notice)
    return table


def _drawn(table: Table) -> dict[str, Array]:
    """The electrical power by each formula that may hold."""
    given = (table.get(one) or table.facts.get(one) for one in _ELECTRICS)
    volts, amperes, factor = (table.comparable(one) if one else None for one in given)
    if volts is None or amperes is None:
        return {}
    product = "the voltage times the current"
    single = {product: volts * amperes}
    if factor is not None:
        single[f"{product} and the power factor"] = volts * amperes * factor
    return single | {f"√3 times {words}": np.sqrt(3) * power for words, power in single.items()}
