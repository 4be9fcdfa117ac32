"""Several tables as one, such as a head curve and a suction test on sheets of their own."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from pumpwright.files.tables import Table, TableColumn


def stacked(tables: Sequence[Table], where: str) -> Table:
    """The rows of all `tables`. A number that they do not all state alike becomes a column."""
    shared = {
        name: fact
        for name, fact in tables[0].facts.items()
        if all(name in one.facts and _stated(one.facts[name]) == _stated(fact) for one in tables)
        and not any(name in one for one in tables)
    }
    each = [_numeric(table, set(shared)) for table in tables]
    columns = [
        _joined([own.get(key) for own in each], [len(table) for table in tables])
        for key in dict.fromkeys(key for own in each for key in own)
    ]
    texts = {name: fact for one in tables for name, fact in one.facts.items() if fact.texts}
    spare = [
        replace(one, cells=[c for t in tables for c in (one.cells if t is own else [""] * len(t))])
        for own in tables
        for one in own.spare
    ]
    return Table(
        where,
        sheet="",
        rows=np.concatenate([table.rows for table in tables]),
        columns=tuple(columns),
        facts=texts | shared,
        titles=tuple(dict.fromkeys(title for table in tables for title in table.titles)),
        unread=tuple(dict.fromkeys(heading for table in tables for heading in table.unread)),
        notices=tuple(notice for table in tables for notice in table.notices),
        transposed=tables[0].transposed,
        spare=tuple(spare),
    )


def _stated(fact: TableColumn) -> tuple[object, ...]:
    return fact.unit, *fact.numbers, *fact.texts


def _numeric(table: Table, shared: set[str]) -> dict[tuple[str, int], TableColumn]:
    """A table's columns and its own facts, by term and by their count within the term."""
    facts = [
        fact.taken(np.zeros(len(table), np.intp))
        for name, fact in table.facts.items()
        if name not in table and name not in shared and fact.term.form != "text"
    ]
    found, counts = {}, Counter[str]()
    for column in (*table.columns, *facts):
        counts[column.name] += 1
        found[column.name, counts[column.name]] = column
    return found


def _joined(parts: Sequence[TableColumn | None], sizes: Sequence[int]) -> TableColumn:
    given = [part for part in parts if part]
    numbers, units, texts = [], list[str](), list[str]()
    for part, size in zip(parts, sizes, strict=True):
        own = part or given[0]
        numbers.append(part.numbers if part and part.numbers.size else np.full(size, np.nan))
        units += (part and part.units) or [own.unit or ""] * size
        texts += (part and part.texts) or [""] * size
    is_mixed = set(units) != {given[0].unit or ""}
    fault = next((part.fault for part in given if part.fault), None)
    whole = replace(given[0], numbers=np.concatenate(numbers), texts=texts, fault=fault)
    return replace(whole, units=units if is_mixed else ())
