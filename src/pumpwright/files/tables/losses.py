"""The table of a valve's or a system's losses, which a file may hold beside a pump's curve."""

from dataclasses import replace

import numpy as np

from pumpwright.core.calculation import Notice
from pumpwright.core.message import quoted
from pumpwright.core.numerics import Array
from pumpwright.files.tables.lexicon import WORDS
from pumpwright.files.tables.table import Table
from pumpwright.files.tables.vocabulary import words_of

# Ours: the share of the highest by which no pump's head grows, and the least correlation.
_RISE, _IN_STEP = 0.3, 0.9


def without_losses(tables: list[Table]) -> list[Table]:
    """Of several tables, leave out those of nothing but a head that grows with the flow."""
    losses = [table for table in tables if _is_a_loss(table)] if len(tables) > 1 else []
    if not 0 < len(losses) < len(tables):
        return tables
    notices = tuple(map(_notice, losses[:3]))
    return [replace(one, notices=one.notices + notices) for one in tables if one not in losses]


def _is_a_loss(table: Table) -> bool:
    measured = [one for one in table.columns if one.term.form == "number"]
    if sorted(one.name for one in measured) != ["flow", "head"] or any(c.fault for c in measured):
        return False
    return len(table) > 2 and grows_with_flow(*(table.column(n).numbers for n in ("flow", "head")))


def grows_with_flow(flow: Array, head: Array) -> bool:
    """Whether `head` grows as a loss does, and no pump's at one speed. Any units will do."""
    flow, head = (one[np.isfinite(flow + head)] for one in (flow, head))
    if flow.size < 2 or any(np.ptp(one) <= _RISE * abs(one).max() for one in (flow, head)):
        return False
    return bool(np.corrcoef(flow, head)[0, 1] > _IN_STEP)


def _notice(table: Table) -> Notice:
    head = table.column("head")
    words = words_of(" ".join((table.sheet, *table.titles[-2:]))[:400])
    return Notice(
        "rows-skipped",
        f"The table at {table.place(index=0)} is left out: {quoted(head.heading)} grows with the "
        "flow, as a loss or a system's head does.",
        "warning" if WORDS.words("losses").isdisjoint(words) else "info",
    )
