"""Curves side by side: which column of flows goes with each column of values."""

from itertools import pairwise

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import Missing
from pumpwright.core.reading import in_words
from pumpwright.core.spelling import unit_size
from pumpwright.files.curves.points import KINDS
from pumpwright.files.tables import Table, TableColumn
from pumpwright.files.tables.column import are_alike, not_used
from pumpwright.files.wording import as_column

Columns = list[TableColumn]
Pair = tuple[TableColumn, TableColumn]
ColumnSets = dict[str, dict[str, Pair]]


def column_sets(table: Table, calc: Calculation) -> ColumnSets:
    """By each curve's label, and by quantity, its columns of flows and of values."""
    values = table.all(*KINDS)
    if not (flows := _distinct_flows(table, values, calc)):
        raise Missing(table.where, "its column of flows is empty", "Fill it in.")
    arranged = _at_shared_heads if _share_a_head(flows, values) else _by_label
    sets = arranged(table, flows, values, calc)
    used = {column for pairs in sets.values() for pair in pairs.values() for column in pair}
    unused = (one.heading for one in (*table.all("flow"), *values) if one not in used)
    calc.extend((), not_used(unused))
    return sets


def _distinct_flows(table: Table, values: Columns, calc: Calculation) -> Columns:
    """Of one flow in two units, the first; or the one nearer the values, if they stand apart."""
    flows = table.all("flow")
    kept = flows[:1]
    for left, flow in pairwise(flows):
        first = kept[-1]
        if not _are_adjacent([left, flow], values):
            kept += [] if _repeats(table, first, flow) else [flow]
            continue
        agree, in_one_unit = _agree(table, first, flow), flow.unit == first.unit
        is_labelled = flow.label != first.label
        if (in_one_unit and is_labelled) or (not agree and (in_one_unit or is_labelled)):
            kept.append(flow)
            continue
        if flow.position > left.position + 1:
            kept[-1], first, flow = flow, flow, first
        if not (agree or any(map(_is_by_mass, (first, flow)))):
            _note_second(first, flow, calc)
    return kept


def _repeats(table: Table, first: TableColumn, flow: TableColumn) -> bool:
    """Whether `flow` is `first` again in another unit; a mass flow may be of any density."""
    if flow.unit == first.unit or flow.label != first.label or first.fault or flow.fault:
        return False
    if not np.array_equal(np.isnan(first.numbers), np.isnan(flow.numbers)):
        return False
    if _is_by_mass(first) or _is_by_mass(flow):
        one, other = first.numbers, flow.numbers
        return are_alike(one * np.nanmax(other), other * np.nanmax(one))
    return _agree(table, first, flow)


def _is_by_mass(flow: TableColumn) -> bool:
    return bool(unit_size(flow.unit or "", units.MASS_FLOW))


def _are_adjacent(flows: Columns, values: Columns) -> bool:
    return not any(flows[0].position < one.position < flows[-1].position for one in values)


def _peers(column: TableColumn, values: Columns) -> Columns:
    return [one for one in values if (one.name, one.unit) == (column.name, column.unit)]


def _share_a_head(flows: Columns, values: Columns) -> bool:
    """Whether these are the flows of several pumps at the heads of one column."""
    heads = [one for one in values if one.name == "head"]
    if len(flows) < 2 or not heads or len(_peers(heads[0], heads)) > 1:
        return False
    if len({one.label for one in heads}) > 1 or not _are_adjacent(heads, flows):
        return False
    stands_apart = heads[0].position < flows[0].position or heads[-1] is values[-1]
    return stands_apart or _are_adjacent(flows, values)


def _at_shared_heads(
    table: Table, flows: Columns, values: Columns, calc: Calculation
) -> ColumnSets:
    labels = [one.label for one in flows]
    sets: ColumnSets = {}
    for number, flow in enumerate(flows, 1):
        is_named = flow.label and labels.count(flow.label) == 1
        own = sets[flow.label if is_named else f"{flow.label} curve {number}".strip()] = {}
        for column in values:
            if column.name == "head" or _flow_of(column, flows, values) is flow:
                _add(own, (flow, column), table, calc)
    for column in values:
        if column.name != "head" and not _flow_of(column, flows, values):
            calc.warn(
                "column-not-used",
                "{!r} is not used: nothing says which flow it goes with. Name the pump in its "
                "heading.",
                column.heading,
            )
    return sets


def _flow_of(column: TableColumn, flows: Columns, values: Columns) -> TableColumn | None:
    """The flow with its label, or the one in the same place among its kind, or that on its left."""
    if len(flows) == 1:
        return flows[0]
    peers, is_block = _peers(column, values), _are_adjacent(flows, values)
    labels = [one.label for one in flows]
    if all(one.label and labels.count(one.label) == 1 for one in peers):
        return flows[labels.index(column.label)]
    if len(peers) == len(flows) and (is_block or peers[0].position < flows[0].position):
        return flows[peers.index(column)]
    left = [one for one in flows if one.position < column.position] or flows[:1]
    return None if is_block else left[-1]


def _by_label(table: Table, flows: Columns, values: Columns, calc: Calculation) -> ColumnSets:
    heads = [column for column in values if column.name == "head"]
    by_label = len({column.label for column in heads or values}) > 1 or len(flows) > 1
    alike: dict[str, list[Pair]] = {}
    for column in values:
        if (flow := _flow_of(column, flows, values)) is None:
            _note_second(flows[0], flows[1], calc)
        flow = flow or flows[0]
        label = (column.label or flow.label) if by_label else ""
        alike.setdefault(label, []).append((flow, column))
    sets: ColumnSets = {}
    for label, pairs in alike.items():
        for number, pair in zip(_curve_numbers(pairs), pairs, strict=True):
            own = sets.setdefault(f"{label} curve {number}".strip() if number else label, {})
            _add(own, pair, table, calc)
    return sets


def _add(pairs: dict[str, Pair], pair: Pair, table: Table, calc: Calculation) -> None:
    flow, column = pair
    first = pairs.setdefault(column.name, pair)
    if first[1] is not column and not (first[0] is flow and _agree(table, first[1], column)):
        _note_second(first[1], column, calc)


def _curve_numbers(pairs: list[Pair]) -> list[int]:
    """Where heads repeat under one heading, the one that each column goes with; else 0."""
    heads: list[Pair] = []
    for flow, column in pairs:
        in_other_unit = heads and heads[-1][0] is flow and heads[0][1].unit != column.unit
        if column.name == "head" and not in_other_unit:
            heads.append((flow, column))
    if len(heads) < 2:
        return [0] * len(pairs)
    first, last = heads[0][1].position, heads[-1][1].position
    take_turns = any(first < one.position < last and one.name != "head" for _, one in pairs)

    def number(flow: TableColumn, column: TableColumn) -> int:
        sharing = [i for i, (own, _) in enumerate(heads, 1) if own is flow]
        peers = _peers(column, [one for _, one in pairs])
        if len(sharing) == 1:
            return sharing[0]
        if len(peers) == len(heads):
            return peers.index(column) + 1
        on_left = sum(head.position <= column.position for _, head in heads)
        return on_left if take_turns or column.name == "head" else 0

    return [number(*pair) for pair in pairs]


def _agree(table: Table, first: TableColumn, second: TableColumn) -> bool:
    one, other = table.comparable(first), table.comparable(second)
    return one is not None and other is not None and are_alike(one, other)


def _note_second(first: TableColumn, second: TableColumn, calc: Calculation) -> None:
    calc.warn(
        "columns-differ",
        "{!r} and {!r} both hold the {}, and differ. The first is used; for the other give {}.",
        first.heading, second.heading, in_words(first.name), as_column(first.name, second.position),
    )  # fmt: skip
