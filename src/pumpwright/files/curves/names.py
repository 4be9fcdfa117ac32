"""Which columns name the pumps of a curve table."""

from dataclasses import replace

import numpy as np

from pumpwright.core.message import quoted
from pumpwright.core.numerics import Array
from pumpwright.files.curves.split import row_groups
from pumpwright.files.curves.words import CURVE_WORDS
from pumpwright.files.tables import Table, TableColumn
from pumpwright.files.tables.overlap import ROUGH, roughness
from pumpwright.files.tables.parting import parted
from pumpwright.files.tables.spare import as_spare, set_aside
from pumpwright.files.tables.vocabulary import words_of

_KINDS, _NOTES = CURVE_WORDS.words("kinds"), CURVE_WORDS.words("point_notes")
_POINTS = _NOTES | CURVE_WORDS.words("marked_points")


def with_one_name_column(table: Table) -> Table:
    """Of a type and a model, the model names the pump. The others may still tell rows apart."""
    if len(columns := table.all("pump")) < 2:
        return table
    chosen = columns[0]
    for other in columns[1:]:
        kinds, names = (table.texts(one, fill_down=True) for one in (chosen, other))
        counts = np.unique(names, return_counts=True)[1]
        is_finer = len(set(zip(kinds, names, strict=True))) == counts.size
        are_pumps = counts.min() > 1 or counts.size == len(set(kinds)) or "flow" not in table
        if _is_kind(chosen) and not _is_kind(other) and is_finer and are_pumps:
            chosen = other
    return set_aside(table, [one for one in columns if one is not chosen])


def _is_kind(column: TableColumn) -> bool:
    return _KINDS.issuperset(word for word in words_of(column.heading) if word != "pump")


def without_notes(table: Table) -> Table:
    """A column headed as the name may hold notes beside some points of one curve."""
    flow, head = _points(table)
    if "pump" not in table or len(table) < 3 or not flow.size == head.size == len(table):
        return table
    steps = np.diff(flow)
    if not ((steps > 0).all() or (steps < 0).all()) or roughness(flow, head) > ROUGH:
        return table
    texts, names = table.texts("pump"), table.texts("pump", fill_down=True)
    _, first, counts = np.unique(names, return_index=True, return_counts=True)
    singles = first[counts == 1]
    # No pump is known by its shut-off point alone, and none is called "BEP".
    if counts.size < 2 or not (
        (flow[singles] == 0).any()
        or (singles.size > 1 and "" in texts)
        or all("".join(words_of(name)) in _POINTS for name in names if name)
    ):
        return _without_marks(table, texts)
    column = table.column("pump")
    doubt = (
        f"since it seems to hold notes on one curve, like {quoted(names[0])}. If it names pumps, "
        f'give --column "pump={column.position}".'
    )
    are_known = all("".join(words_of(name)) in _NOTES for name in names if name)
    table = set_aside(table, [column], "" if are_known else doubt)
    spare = (replace(c, declined=c.declined or c.position == column.position) for c in table.spare)
    return replace(table, spare=tuple(spare))


def _without_marks(table: Table, texts: list[str]) -> Table:
    """A "BEP" below the pump's name starts no other pump."""
    names = ["" if i and "".join(words_of(one)) in _NOTES else one for i, one in enumerate(texts)]
    if names == texts:
        return table
    old = table.column("pump")
    columns = (replace(one, texts=names) if one is old else one for one in table.columns)
    return replace(table, columns=tuple(columns))


def with_every_name(table: Table, wanted: str | None) -> Table:
    """The table with all that tells its curves apart in the names."""
    also = [as_spare(one) for one in table.columns if one.name in ("temperature", "driving_flow")]
    also += [as_spare(one) for one in table.columns if one.name.startswith("suction_")]
    if not (table.spare or also):
        return table
    groups = [rows for rows, _, _ in row_groups(table, [])]
    return parted(table, "pump", *_points(table), groups, also=also, wanted=wanted)


def _points(table: Table) -> tuple[Array, Array]:
    flow, head = (
        table.column(one).numbers if one in table else np.empty(0) for one in ("flow", "head")
    )
    return flow, head
