"""The readings of a test log, from its table."""

import re
from collections.abc import Sequence
from contextlib import AbstractContextManager, nullcontext, suppress
from dataclasses import replace

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import Conflict, InputError, OutOfRange
from pumpwright.core.message import phrase, say
from pumpwright.core.numerics import Array, G, floats
from pumpwright.core.reading import Reading
from pumpwright.core.spelling import unit_size
from pumpwright.files.logs.rivals import are_averaged
from pumpwright.files.tables import Table, TableColumn, words_of
from pumpwright.files.tables.column import not_used
from pumpwright.files.tables.headings.lexicon import is_plain_water
from pumpwright.files.tables.headings.units import height_unit
from pumpwright.files.wording import as_column
from pumpwright.rig.guarantee import refuse_fraction
from pumpwright.rig.log import READINGS, Log, are_blemishes

_GAUGES = ("suction_pressure", "discharge_pressure")
_SUPPLEMENTS = ("velocity", "velocity_head", "gauge_height", "_level", "drawdown")
# A number that has no mark of thousands, and the word after it.
_AMOUNT = re.compile(r"(?<![\w.,])([0-9]{1,5}(?:[.,][0-9]{1,2})?) ?([^\W\d]+3?)")
# A further term that gives a reading, where its own does not.
_OR_ELSE = {
    "speed": "speed_rpm",
    "suction_pressure": "suction_vacuum",
    "density": "specific_gravity",
}
_CHECK = "Check the reading and its unit."
_BOUNDS = {
    "speed": (units.SPEED.low, units.SPEED.high),
    "ambient_pressure": (4e4, 1.5e5),
    "suction_bore": (1e-4, 50),
    "discharge_bore": (1e-4, 50),
    "power_factor": (0.01, 1),
    "motor_efficiency": (0.05, 1),
    "density": (units.DENSITY.low, units.DENSITY.high),
    "temperature": (units.TEMPERATURE.low, units.TEMPERATURE.high),
}


def other_liquid(table: Table) -> str | None:
    """The liquid that the log names, if that is not water."""
    names = [table.text_fact("liquid") or "", *table.names("liquid")]
    return next((name for name in dict.fromkeys(names) if name and not is_plain_water(name)), None)


def note_rated_speed(table: Table, calc: Calculation) -> None:
    """A title or a rating gives the nameplate's speed more often than the measured one."""
    if "speed_rpm" not in table and (fact := table.facts.get("speed_rpm")) and fact.label:
        calc.assume(
            "test-speed-assumed",
            "The pump is taken to have run at the {:speed.4} of {!r}. If that is only its rating, "
            "give the measured speed.",
            table.values(fact)[0], fact.heading,
        )  # fmt: skip


def log_column(table: Table, name: str) -> Array | None:
    """A reading in SI, if a column has it. Several thermometers or phases give their mean."""
    if not (columns := _columns(table, name)):
        return None
    columns = columns if are_averaged(columns) else columns[:1]
    read = [_checked(table, column, name) for column in columns]
    counts = np.isfinite(read).sum(axis=0)
    values = floats(np.nansum(read, axis=0) / np.where(counts, counts, np.nan))
    given = np.isfinite(values)
    if name == "speed" and (np.isfinite(columns[0].numbers) & ~given).any():
        return values  # the pump stood still there
    if name == "temperature" or (READINGS[name].steady and np.ptp(values[given]) == 0):
        return np.interp(np.arange(given.size), np.flatnonzero(given), values[given])
    return values


def _columns(table: Table, name: str) -> list[TableColumn]:
    return table.filled(name) or table.filled(_OR_ELSE.get(name, name))


def stated_value(table: Table, name: str) -> float | None:
    """A steady reading that stands above the table, or in the sheet's name."""
    column = table.facts.get(name) or table.facts.get(_OR_ELSE.get(name, name))
    if not column or (name == "gauge_rise" and _is_altitude(column)):
        return None
    return float(_checked(table, column, name)[0])


def _is_altitude(fact: TableColumn) -> bool:
    """Above a table, a bare "Elevation" is the site's."""
    words = words_of(fact.heading)
    return words[:1] == ("elevation",) and {"head", "difference", "change"}.isdisjoint(words)


def read_log(table: Table, density: Array | float, calc: Calculation) -> Log:
    """`density` [kg/m3], one or one per row, converts mass flows and heads of liquid."""
    columns: dict[str, Array] = {}
    references: dict[str, str] = {}
    for name in READINGS:
        if name in _GAUGES:
            if gauge := _gauge(table, name, density):
                columns[name], reference = gauge
                references |= {name: reference} if reference else {}
        elif name in ("flow", "head") and (found := table.filled(name)):
            columns[name] = _checked(table, found[0], name, density)
        elif name == "time" and any(table.filled(term) for term in ("flow", "weir_head")):
            continue  # the time of day, most likely
        else:
            with _unless_needed(name):
                if (values := log_column(table, name)) is not None:
                    columns[name] = values
    steady = [name for name, one in READINGS.items() if one.steady and name not in columns]
    stated = {}
    for name in steady:
        with _unless_needed(name):
            if (value := stated_value(table, name)) is not None:
                stated[name] = value
    if "time" in columns and not columns.keys() & {"volume", "level_rise", "mass"}:
        stated |= _timed_amount(table.filled("time")[0].heading)
    if stages := _stages(table):
        stated["stages"] = stages
    calc.extend((), table.notices)
    _note_drop_outs(table, calc)
    return Log(
        name=table.where,
        rows=table.rows.tolist(),
        columns=columns,
        references=references,
        stated=stated,
        titles=table.titles,
        read_as=_read_as(table, columns),
        transposed=table.transposed,
    )


def _timed_amount(heading: str) -> dict[str, float]:
    """What a heading like "Time for 10 cm rise" says is timed."""
    if found := _AMOUNT.search(heading):
        for name in ("volume", "level_rise", "mass"):
            if size := unit_size(found[2], READINGS[name].kind):
                return {name: float(found[1].replace(",", ".")) * size}
    return {}


def _unless_needed(name: str) -> AbstractContextManager[object]:
    """A level or a velocity that cannot be read may be something else, and is only named."""
    return suppress(InputError) if name.endswith(_SUPPLEMENTS) else nullcontext()


def _note_drop_outs(table: Table, calc: Calculation) -> None:
    for name, (low, high) in _BOUNDS.items():
        for column in table.filled("speed_rpm" if name == "speed" else name):
            values = table.pressures(column)[0] if "pressure" in name else table.values(column)
            if (wrong := np.flatnonzero((values < low) | (values > high))).size:
                more = f" and in {wrong.size - 1} more rows" if wrong.size > 1 else ""
                calc.warn(
                    "rows-impossible",
                    "The {} in {}{} is not possible, and is taken as missing.",
                    READINGS[name].label.lower(), table.place(column, int(wrong[0])), more,
                )  # fmt: skip


def _stages(table: Table) -> float | None:
    if not table.filled("stages"):
        return stages if (stages := table.fact("stages")) in range(1, 1001) else None
    counts = table.values("stages")
    stages, *others = np.unique(counts[np.isfinite(counts)]).tolist()
    if others or stages not in range(1, 1001):
        cure = phrase("Keep one pump in a test, or give {}.", as_column("stages", "none"))
        raise Conflict(table.place("stages"), "it does not give one number of stages", cure)
    return float(stages)


def _checked(
    table: Table, column: TableColumn, name: str, density: Array | float | None = None
) -> Array:
    is_level = name == "ambient_pressure"
    values = table.pressures(column)[0] if is_level else table.values(column, density)
    values = 1000 * values if column.name == "specific_gravity" else values
    label, _, kind, _ = READINGS[name]
    low, high = _BOUNDS.get(name, (-kind.high, kind.high))
    wrong, stands = (values < low) | (values > high), (values == 0) & (name == "speed")
    if are_blemishes(wrong & ~stands) and not np.isnan(values[~wrong]).all():
        values = np.where(wrong, np.nan, values)  # a logger's drop-outs, as good as empty cells
    elif wrong.any():
        index = int(wrong.argmax())
        if name == "motor_efficiency" and values[index] > 0:
            refuse_fraction(table.place(column), float(values[index]))
        why = phrase("{} is not a possible {}", say(values[index], kind), label.lower())
        raise OutOfRange(table.place(column, index if column.position else None), why, _CHECK)
    return np.where(abs(values) < 1e-15, 0.0, values)  # a spreadsheet's rounding of zero


def _gauge(table: Table, name: str, density: Array | float) -> tuple[Array, str | None] | None:
    """Readings [Pa], and what they are measured from if the file says."""
    if not (columns := _columns(table, name)):
        return None
    column = columns[0]
    implied = "vacuum" if column.name == "suction_vacuum" else None
    if not (column.fault or column.units) and (height := height_unit(column.unit or "")):
        return column.numbers * height[0] * density * G, height[1] or implied
    values, marks = table.pressures(column)
    given = np.flatnonzero(np.isfinite(values))
    found = {marks[index] or implied for index in given}
    if found == {"gauge", "vacuum"}:  # a compound gauge, logged as its dial reads
        return np.where([mark == "vacuum" for mark in marks], -abs(values), values), "gauge"
    if len(found) > 1:
        why = "its rows differ in whether they are gauge or absolute pressures"
        raise Conflict(table.place(column), why, "Mark all alike.")
    if (absurd := abs(values) > units.ABSOLUTE_PRESSURE.high).any():
        place = table.place(column, int(absurd.argmax()))
        raise OutOfRange(place, "this is not a possible pressure", _CHECK)
    return values, found.pop()


def _read_as(table: Table, columns: dict[str, Array]) -> list[Reading]:
    """A column's name is that of the reading that it gives; None if it gives none."""
    sources = {name: _columns(table, name) for name in (*columns, "stages")}
    sources |= {name: table.all(name) for name in ("test", "liquid")}
    names = {
        (one.heading, one.position): name
        for name, own in sources.items()
        for column in own
        for one in column.readings()
    }
    read = ((one, one.name and names.get((one.heading, one.position))) for one in table.readings())
    return [replace(c, name=name) if name else Reading(c.heading, None, None) for c, name in read]


def note_unused(table: Table, columns: Sequence[Reading], calc: Calculation) -> None:
    """Name the columns that were understood, but that the reduction had no use for."""
    with_values = {one.heading for one in table.columns if one in table.filled(one.name)}
    unused = (one.heading for one in columns if not one.name and one.heading in with_values)
    calc.extend((), not_used(unused))
