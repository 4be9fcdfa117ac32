"""The table of a valve's or a system's losses, which a file may hold beside a pump's curve."""

from pumpwright.core.calculation import Notice
from pumpwright.core.message import quoted
from pumpwright.files.tables.headings.lexicon import WORDS
from pumpwright.files.tables.headings.vocabulary import words_of
from pumpwright.files.tables.points.overlap import grows_with_flow
from pumpwright.files.tables.table import Table


def without_losses(tables: list[Table]) -> list[Table]:
    """Of several tables, leave out those of nothing but a head that grows with the flow."""
    losses = [table for table in tables if _is_a_loss(table)] if len(tables) > 1 else []
    if not 0 < len(losses) < len(tables):
        return tables
    return [one.noted(*map(_notice, losses[:3])) for one in tables if one not in losses]


def _is_a_loss(table: Table) -> bool:
    measured = [one for one in table.columns if one.term.form == "number"]
    if sorted(one.name for one in measured) != ["flow", "head"] or any(c.fault for c in measured):
        return False
    return len(table) > 2 and grows_with_flow(table.numbers("flow"), table.numbers("head"))


def _notice(table: Table) -> Notice:
    head = table.column("head")
    words = words_of(" ".join((table.sheet, *table.titles[-2:]))[:400])
    return Notice(
        "rows-skipped",
        f"The table at {table.place(index=0)} is left out: {quoted(head.heading)} grows with the "
        "flow, as a loss or a system's head does.",
        "warning" if WORDS.words("losses").isdisjoint(words) else "info",
    )
