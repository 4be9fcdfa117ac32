"""One table cut into its curves: rows by pump, speed and trim, and columns by their labels."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from pumpwright.core.calculation import Calculation, Notice
from pumpwright.core.errors import Ambiguous, InputError, TooLarge
from pumpwright.core.numerics import Array
from pumpwright.files.curves.found import NUMBERS
from pumpwright.files.curves.table.columns import ColumnSets, Pair, column_sets
from pumpwright.files.curves.words import CURVE
from pumpwright.files.tables import Table, TableColumn
from pumpwright.files.tables.cells import filled_down
from pumpwright.files.tables.column import Indices
from pumpwright.files.tables.headings.of_curves import stages_in
from pumpwright.files.tables.records.facts import Facts, facts_in_words

MAX_CURVES = 50_000
# Ours: measured values that drift by less than this from one to the next belong to one curve.
_DRIFT = {"speed_rpm": 0.03, "density": 0.02, "viscosity": 0.15}
_NO_NAME = re.compile(r"[\d.,]*|.*curve \d+")


@dataclass
class Part:
    """Some rows of some columns. `pairs` gives each quantity's column of flows and of values.

    `facts` are the table's, or those above these columns. Their `label` picks it as a name does.
    """

    table: Table
    rows: Indices
    pairs: dict[str, Pair]
    names: list[str]
    numbers: dict[str, float]
    facts: Mapping[str, TableColumn]
    notices: list[Notice]
    label: str


def note_unread(error: InputError, calc: Calculation) -> None:
    """For a fact that a curve can do without."""
    calc.warn("fact-unread", "The value in {} is not used: {}.", error.where, error.reason)


def parts_of(table: Table) -> Iterator[Part]:
    calc = Calculation()
    groups, sets = row_groups(table, calc), column_sets(table, calc)
    above = _facts_above(table, sets)
    stated = {label: _stated(table, facts, calc) for label, facts in above.items()}
    pumps = {label: own["pump"].texts[0] if "pump" in own else "" for label, own in above.items()}
    told = [(pumps[label], *stated[label].items()) for label in sets]
    for (label, pairs), own_facts in zip(sets.items(), told, strict=True):
        in_label = facts_in_words(label.lstrip("@ "), CURVE, None, table.where) if label else {}
        own = {key: float(table.values(fact)[0]) for key, fact in in_label.items()}
        own |= {"stages": stages} if (stages := stages_in(label)) else {}
        is_name = (not own or len(label.split()) > 2 * len(own) + 1) and label != pumps[label]
        if table.across and told.count(own_facts) == 1 and _NO_NAME.fullmatch(label):
            is_name = False
        flow = next(iter(pairs.values()))[0]
        head = pairs.get("head", (flow, flow))[1]
        is_shared = sum(p.get("head", (0, 0))[1] is head for p in sets.values()) > 1
        for rows, names, numbers in groups:
            names = ["" if "pump" in table else pumps[label], *names, label if is_name else ""]
            if is_shared and not (flow.fault or head.fault):
                rows = rows[delivering(flow.numbers[rows], head.numbers[rows])]
            names, numbers = list(filter(None, names)), stated[label] | numbers | own
            yield Part(table, rows, pairs, names, numbers, above[label], calc.notices, label)


def delivering(flow: Array, head: Array) -> Indices:
    """Of flows at listed heads, those that are given; zero only at the lowest head that has it."""
    shut_off = np.fmin.reduce(head[flow == 0], initial=np.inf)
    return np.flatnonzero(~np.isnan(flow) & ~((flow == 0) & (head > shut_off)))


def _facts_above(table: Table, sets: ColumnSets) -> dict[str, Facts]:
    """Each set's facts. A line's values go to the curves in turn, or to the columns below each."""
    above = {label: dict(table.facts) for label in sets}
    headed = [label for label, pairs in sets.items() if "head" in pairs] or list(sets)
    for name, row in table.across.items():
        for label, pairs in sets.items():
            if len(row) == len(headed) and label in headed:
                above[label][name] = row[headed.index(label)][1]
            else:
                place = max(column.position for column in next(iter(pairs.values())))
                above[label][name] = ([fact for at, fact in row if at <= place] or [row[0][1]])[-1]
    return above


def _stated(table: Table, facts: Facts, calc: Calculation) -> dict[str, float]:
    stated = {}
    for key in (key for key in NUMBERS if key in facts):
        try:
            if facts[key].numbers[0] or key == "blade_angle_deg":  # exports write 0 for unknown
                stated[key] = float(table.values(facts[key])[0])
        except InputError as error:
            note_unread(error, calc)
    return stated


Group = tuple[Indices, list[str], dict[str, float]]


def row_groups(table: Table, calc: Calculation) -> list[Group]:
    """Each curve's rows, with the names and the numbers that they share."""
    keys: dict[str, list[Any]] = {}
    for name in ("pump", "liquid"):
        if name in table:
            texts = table.names(name)
            keys[name] = texts if name == "pump" or len(set(texts)) > 1 else [""] * len(table)
    if "frequency" in table and "speed_rpm" not in table:
        keys["frequency"] = _frequencies(table)
    drifting = {}
    for name in (*NUMBERS, "density", "viscosity"):
        if not (column := table.get(name)):
            continue
        try:
            values = filled_down(table.values(name, 1000.0))
        except InputError as error:
            if name not in NUMBERS or (column.fault and isinstance(error, Ambiguous)):
                raise
            # "50 Hz" or "full" is no number for us, but it still tells the curves apart.
            calc.note("column-as-name", "{} It only names the curves.", error)
            texts = list(column.texts) or [f"{value:g}" for value in filled_down(column.numbers)]
            keys[column.heading] = [f"{text} {column.unit or ''}".strip() for text in texts]
            continue
        if name in _DRIFT:
            drifting[name] = values
        else:
            keys[name] = values.tolist()
    by_key: dict[tuple[Any, ...], list[int]] = {}
    for index, key in enumerate(zip(*keys.values(), strict=True)):
        by_key.setdefault(key, []).append(index)
    if len(by_key) > MAX_CURVES:
        raise TooLarge(table.where, f"it has over {MAX_CURVES:,} curves", "Split the file.")
    groups: list[Group] = [] if by_key else [(np.arange(len(table)), [], {})]
    for key, rows in by_key.items():
        numbers = {name: v for name, v in zip(keys, key, strict=True) if not isinstance(v, str)}
        groups.append((np.array(rows), [v for v in key if isinstance(v, str)], numbers))
    flow = table.numbers("flow")
    for name, values in drifting.items():
        groups = [one for group in groups for one in _split(group, name, values, flow)]
    return sorted(groups, key=lambda group: group[0][0])


def curve_rows(table: Table) -> list[Indices]:
    return [rows for rows, _, _ in row_groups(table, Calculation())]


def _frequencies(table: Table) -> list[str]:
    """Each row's, as a name. One "50/60" in all rows names nothing."""
    column = table.column("frequency")
    if column.fault and len({*column.texts} - {""}) == 1:
        return [""] * len(table)
    return [f"{value:.0f} Hz" for value in filled_down(table.values(column))]


def _split(group: Group, name: str, values: Array, flow: Array) -> Iterator[Group]:
    """A group by a quantity that is either set for each curve or measured at each point."""
    rows, names, numbers = group
    own = values[rows]
    if own.min() == own.max():
        yield rows, names, numbers | {name: float(own[0])}
        return
    levels, which, counts = np.unique(own, return_inverse=True, return_counts=True)
    if not (counts.min() > 2 and flow.size and _overlap(flow[rows], which)):
        is_new = np.diff(levels, prepend=levels[0]) > _DRIFT[name] * levels
        which = np.cumsum(is_new, dtype=np.intp)[which]
    order = np.argsort(which, kind="stable")
    pieces = np.split(order, np.flatnonzero(np.diff(which[order])) + 1)
    for piece in pieces:
        value = float(np.median(own[piece]))
        unit = {"density": "kg/m3", "viscosity": "Pa s"}.get(name)
        named = [f"{value:.4g} {unit}"] if unit and len(pieces) > 1 else []
        yield rows[piece], names + named, numbers | {name: value}


def _overlap(flow: Array, which: Indices) -> bool:
    """Whether every set of rows covers a flow that all the others cover too."""
    low, high = np.full(which.max() + 1, np.inf), np.full(which.max() + 1, -np.inf)
    np.fmin.at(low, which, flow)
    np.fmax.at(high, which, flow)
    return bool(low.max() < high.min())
