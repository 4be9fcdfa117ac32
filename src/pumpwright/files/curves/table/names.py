"""Which columns name the pumps of a curve table."""

from dataclasses import replace

import numpy as np

from pumpwright.core.message import phrase
from pumpwright.files.curves.table.inlet import INLET
from pumpwright.files.curves.table.split import curve_rows
from pumpwright.files.curves.words import CURVE_WORDS
from pumpwright.files.tables import Table, TableColumn, words_of
from pumpwright.files.tables.headings.vocabulary import spelling_of
from pumpwright.files.tables.points.overlap import is_rough
from pumpwright.files.tables.points.parting import parted
from pumpwright.files.wording import as_column

_KINDS, _NOTES = CURVE_WORDS.words("kinds"), CURVE_WORDS.words("point_notes")
_POINTS = _NOTES | CURVE_WORDS.words("marked_points")


def with_one_name_column(table: Table) -> Table:
    """Of a type and a model, the model names the pump. The others may still tell rows apart."""
    if len(columns := table.all("pump")) < 2:
        return table
    chosen = columns[0]
    for other in columns[1:]:
        kinds, names = (table.names(one) for one in (chosen, other))
        counts = np.unique(names, return_counts=True)[1]
        is_finer = len(set(zip(kinds, names, strict=True))) == counts.size
        are_pumps = counts.min() > 1 or counts.size == len(set(kinds)) or "flow" not in table
        if _is_kind(chosen) and not _is_kind(other) and is_finer and are_pumps:
            chosen = other
    return table.set_aside([one for one in columns if one is not chosen])


def _is_kind(column: TableColumn) -> bool:
    return _KINDS.issuperset(word for word in words_of(column.heading) if word != "pump")


def without_notes(table: Table) -> Table:
    """A column headed as the name may hold notes beside some points of one curve."""
    flow, head = table.numbers("flow"), table.numbers("head")
    if "pump" not in table or len(table) < 3 or not flow.size == head.size == len(table):
        return table
    steps = np.diff(flow)
    if not ((steps > 0).all() or (steps < 0).all()) or is_rough(flow, head):
        return table
    column = table.column("pump")
    texts, names = column.texts, table.names(column)
    _, first, counts = np.unique(names, return_index=True, return_counts=True)
    singles = first[counts == 1]
    # No pump is known by its shut-off point alone, and none is called "BEP".
    if counts.size < 2 or not (
        (flow[singles] == 0).any()
        or (singles.size > 1 and "" in texts)
        or all(spelling_of(name) in _POINTS for name in names if name)
    ):
        # A "BEP" below the pump's name starts no other pump.
        names = ["" if i and spelling_of(one) in _NOTES else one for i, one in enumerate(texts)]
        return table.swapped(column, replace(column, texts=names))
    doubt = phrase(
        "since it seems to hold notes on one curve, like {!r}. If it names pumps, give {}.",
        next(filter(None, names)), as_column("pump", column.position),
    )  # fmt: skip
    are_known = all(spelling_of(name) in _NOTES for name in names if name)
    table = table.set_aside([column], "" if are_known else doubt)
    spare = (replace(c, declined=c.declined or c.position == column.position) for c in table.spare)
    return replace(table, spare=tuple(spare))


def with_every_name(table: Table, wanted: str | None) -> Table:
    """The table with all that tells its curves apart in the names."""
    also = [one.as_spare() for one in table.all("temperature", "driving_flow") + table.all(*INLET)]
    if not (table.spare or also):
        return table
    flow, head = table.numbers("flow"), table.numbers("head")
    return parted(table, "pump", flow, head, curve_rows(table), also=also, wanted=wanted)
