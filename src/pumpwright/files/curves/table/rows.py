"""Catalogues with a pump to a row: its points side by side, or only the ends of its curve."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pumpwright.core.calculation import Notice
from pumpwright.core.errors import InputError
from pumpwright.core.message import quoted
from pumpwright.core.numerics import Array
from pumpwright.files.curves.points import COLUMNS
from pumpwright.files.curves.table.split import curve_rows, delivering
from pumpwright.files.curves.words import CURVE, CURVE_WORDS
from pumpwright.files.tables import Table, TableColumn, words_of
from pumpwright.files.tables.cells import CellError, read_numbers
from pumpwright.files.tables.headings.heading import Heading, is_qualifier
from pumpwright.files.tables.headings.of_curves import at_point
from pumpwright.files.tables.points.overlap import is_rough
from pumpwright.files.tables.points.parting import keys_of, with_names
from pumpwright.files.tables.records.decimals import decimal_mark
from pumpwright.files.tables.sheets.sheet import MAX_ROWS, too_large

ENDS = ("shutoff_head", "max_head", "min_head")
_OF_POINTS = (*COLUMNS, *ENDS)
_RATED = CURVE_WORDS.words("points") | CURVE_WORDS.words("rated")
_AT_RUNOUT = 0.8  # of the shut-off head; ours


class Spot(NamedTuple):
    """One point of every row, by quantity; `curve` tells apart several curves of a row."""

    columns: dict[str, TableColumn]
    curve: str = ""


def with_rows_as_curves(table: Table) -> Table | None:
    """The table with a row for each point, if it has one for each pump."""
    if not (table.all(*ENDS, "max_flow") or any(one.label for one in table.all("flow", "head"))):
        return None
    spots = _at_stated_points(table)
    is_sure = bool(spots) or not table.all("flow", "head")
    one_each = all(rows.size == 1 for rows in curve_rows(table))
    spots = spots or _labelled(table)
    ends = _ends(table, has_points=bool(spots))
    if is_sure:
        fits = bool(spots or ends)
    elif len(spots) > 1:
        fits = _lie_across(table, spots, one_each)
    else:
        fits = bool(spots and ends) and (one_each or _are_ratings(table, spots))
    if not fits:
        return None
    curves = {one.curve for one in spots} or {""}
    ends = [end._replace(curve=name) for name in curves for end in ends]
    table = _noted(table, ends, has_points=bool(spots)) if ends else table
    return _unrolled(table if one_each else _with_a_name_each(table), spots + ends)


def _by_label(table: Table) -> dict[str, dict[str, TableColumn]]:
    found: dict[str, dict[str, TableColumn]] = {}
    for column in table.all(*COLUMNS):
        found.setdefault(column.label, {}).setdefault(column.name, column)
    return found


def _constant(name: str, value: float, unit: str, beside: TableColumn) -> TableColumn:
    """A value that no cell holds, for the rows in which `beside` has one."""
    numbers = np.where(np.isnan(beside.numbers), np.nan, value)
    term = CURVE.by_name[name]
    return replace(beside, term=term, unit=unit, numbers=numbers, units=(), label="")


def _at_stated_points(table: Table) -> list[Spot]:
    """Columns like "GPH @ 5 ft". Beside a column of heads, such a length is something else."""
    found = [(p, own) for label, own in _by_label(table).items() if (p := at_point(label))]
    found = [(p, own) for p, own in found if p.name not in table and {"flow", "head"} & own.keys()]
    if not found:
        return []
    texts, first = [point.number for point, _ in found], found[0][0]
    mark = decimal_mark([(Heading("", CURVE.by_name[first.name], first.unit), texts)], [], None)
    try:
        numbers = read_numbers(texts, mark[0])[0]
    except CellError as error:
        where = table.place(next(iter(found[error.index][1].values())))
        raise error.at(where, "Write it without a mark of thousands.") from None
    spots, is_one = [], len({point.rest for point, _ in found}) == 1
    for (point, own), number in zip(found, numbers, strict=True):
        stated = _constant(point.name, number, point.unit, own.get("flow") or own["head"])
        spots.append(Spot(own | {point.name: stated}, "" if is_one else point.rest))
    return spots


def _labelled(table: Table) -> list[Spot]:
    """Columns like Q1, H1, Q2, H2; an H0 without a flow is the head at shut-off."""
    found = _by_label(table)
    if "0" in found and "flow" not in found["0"] and "head" in found["0"]:
        found["0"]["flow"] = _constant("flow", 0, "m3/s", found["0"]["head"])
    pairs = {label: own for label, own in found.items() if {"flow", "head"} <= own.keys()}
    if len(pairs) == 1 and "" not in pairs:  # a plain power is that at the one point
        pairs = {label: found.get("", {}) | own for label, own in pairs.items()}
    is_left = any("head" in own for label, own in found.items() if label not in pairs)
    return [] if is_left or any(map(is_qualifier, pairs)) else [Spot(own) for own in pairs.values()]


def _are_ratings(table: Table, spots: list[Spot]) -> bool:
    """Whether each row has a point like "Design flow", and an end of the curve of its own."""
    ends = (one.numbers for one in table.all(*ENDS) if not one.fault)
    is_rated = any(not _RATED.isdisjoint(words_of(one.columns["flow"].label)) for one in spots)
    return is_rated and any(np.unique(numbers).size > 1 for numbers in ends)


def _lie_across(table: Table, spots: list[Spot], one_each: bool) -> bool:
    """Whether the head falls with the flow along the rows, and not down the columns."""
    try:
        flow, head = (
            np.array([table.values(one.columns[name], 1000.0) for one in spots]).T
            for name in ("flow", "head")
        )
    except InputError:
        return one_each and len(table) > 1
    rows = np.arange(len(table))
    given = ~np.isnan(flow + head)
    least, most = np.where(given, flow, np.inf).argmin(1), np.where(given, flow, -np.inf).argmax(1)
    falls = head[rows, most] < head[rows, least]
    if not falls.any() or 2 * falls.sum() < (given.sum(1) > 1).sum():
        return False
    if one_each or (is_rough(flow[:, 0], head[:, 0]) and not (flow[:, -1] == 0).any()):
        return True
    keys = (key for column in table.spare for key in keys_of(column))
    return any(k.is_text and not k.is_remark and len(set(k.names)) == len(table) for k in keys)


def _ends(table: Table, *, has_points: bool) -> list[Spot]:
    """The greatest head is at the least flow, and the greatest flow at the least head."""
    shut, top, bottom, least, most = map(table.get, (*ENDS, "min_flow", "max_flow"))
    if shut and top and most and not bottom and _is_at_runout(top, shut):
        top, bottom = None, top
    points = []
    if shut:
        points.append((_constant("flow", 0, "m3/s", shut), shut))
    if top and least and bottom:
        points.append((least, top))
    elif top and not shut:
        points.append((_constant("flow", 0, "m3/s", top), top))
    if most and bottom:
        points.append((most, bottom))
    elif most and (top or (shut and not has_points)):
        points.append((most, _constant("head", 0, "m", most)))
    if not has_points and len(points) < 2:
        return []
    return [Spot({"flow": flow, "head": head}) for flow, head in points]


def _is_at_runout(top: TableColumn, shut: TableColumn) -> bool:
    """Well below the shut-off head, a "max head" is that at the greatest flow."""
    if top.fault or shut.fault or top.unit != shut.unit:
        return False
    return not (top.numbers > _AT_RUNOUT * shut.numbers).any()


def _noted(table: Table, ends: list[Spot], *, has_points: bool) -> Table:
    def said(spot: Spot) -> str:
        flow, head = spot.columns["flow"], spot.columns["head"]
        if flow.position != head.position:
            return f"{quoted(head.heading)} at {quoted(flow.heading)}"
        return f"{quoted(head.heading)} at zero {'head' if head.name == 'head' else 'flow'}"

    which = " and ".join(dict.fromkeys(map(said, ends)))
    message = f"The ends of the curve are taken to be {which}."
    if not has_points:
        message += " Nothing is known between them, so ask the maker for the curve."
    return table.noted(Notice("curve-from-ends", message, "assumed" if has_points else "warning"))


def _with_a_name_each(table: Table) -> Table:
    """Rows that nothing known tells apart are named by a spare column, or by their number."""
    names = table.names("pump")
    groups = curve_rows(table)
    keys = [key for column in table.spare if not column.declined for key in keys_of(column)]
    for key in sorted(keys, key=lambda key: (key.is_remark, not key.is_naming, not key.is_text)):
        if all(len(key.pieces(rows)) == rows.size for rows in groups):
            names = [f"{old} {new}".strip() for old, new in zip(names, key.names, strict=True)]
            named = with_names(table, "pump", names, [key.column])
            return named.with_spare([one for one in table.spare if one is not key.column])
    for row in (row for rows in groups if rows.size > 1 for row in rows):
        names[row] = f"{names[row]} {table.along} {table.rows[row]}".strip()
    return _named(table, names)


def _named(table: Table, names: list[str]) -> Table:
    old = table.get("pump") or TableColumn(CURVE.by_name["pump"], "", 0)
    others = (one for one in table.columns if one is not old)
    return replace(table, columns=(replace(old, texts=names), *others))


def _unrolled(table: Table, spots: list[Spot]) -> Table:
    size, count = len(table), len(spots)
    if size * count > MAX_ROWS:
        raise too_large(table.where, "it has too many points")
    taken = {one.position for spot in spots for one in spot.columns.values()}
    table = table.set_aside([one for one in table.all(*_OF_POINTS) if one.position not in taken])
    own = {one.position: one for one in table.columns if one.position in taken}
    merged = {
        name: _merged(name, [spot.columns.get(name) for spot in spots], size, own)
        for name in dict.fromkeys(name for spot in spots for name in spot.columns)
    }
    if "pump" in table:
        table = _named(table, table.names("pump"))
    kept = (one for one in table.columns if one.name not in _OF_POINTS)
    long = replace(table, columns=tuple(kept)).taken(np.repeat(np.arange(size), count))
    if any(spot.curve for spot in spots):
        names = enumerate(long.names("pump"))
        long = _named(long, [f"{old} {spots[i % count].curve}".strip() for i, old in names])
    long = replace(long, columns=(*long.columns, *merged.values()))
    if merged["flow"].fault or merged["head"].fault:
        return long
    points = _points(merged["flow"].numbers, merged["head"].numbers, spots)
    return long.taken(np.array(points, np.intp))


def _points(flow: Array, head: Array, spots: list[Spot]) -> list[int]:
    """The records that hold a point, or half of one, which is to be reported."""
    kept, count = [], len(spots)
    at_heads = all(spot.columns["head"].position == spot.columns["flow"].position for spot in spots)
    names = [spot.curve for spot in spots]
    curves = [np.flatnonzero([one == name for one in names]) for name in dict.fromkeys(names)]
    for own in (first + curve for first in range(0, flow.size, count) for curve in curves):
        given = own[delivering(flow[own], head[own])] if at_heads else own
        kept += given[~np.isnan(head[given])].tolist()
    return kept


def _merged(
    name: str, parts: list[TableColumn | None], size: int, own: Mapping[int, TableColumn]
) -> TableColumn:
    """One column of the cells of `parts`, row by row."""
    given = [part for part in parts if part]
    numbers = np.full((size, len(parts)), np.nan)
    units = np.full(numbers.shape, given[0].unit or "", object)
    for i, part in enumerate(parts):
        if part and part.numbers.size:
            numbers[:, i], units[:, i] = part.numbers, part.units or part.unit or ""
    read = [one for one in given if own[one.position] is one]
    return TableColumn(
        CURVE.by_name[name],
        (read or given)[0].heading,
        given[0].position,
        given[0].unit,
        numbers=numbers.ravel(),
        units=units.ravel().tolist() if (units != (given[0].unit or "")).any() else (),
        fault=next((part.fault for part in given if part.fault), None),
        sources=tuple(reading for one in read or given for reading in one.readings()),
        places=[(one.position, one.heading) for part in parts for one in [part or given[0]]] * size,
    )
