"""What a user may have to say about a table, because the file does not."""

from collections.abc import Mapping
from dataclasses import dataclass

from pumpwright.core import units
from pumpwright.core.errors import Malformed
from pumpwright.core.message import phrase, quoted
from pumpwright.core.quantities import Context
from pumpwright.core.schema import choice, custom, text, within
from pumpwright.files.wording import as_column, at_position

_LIKE = at_position(3, units.FLOW)


def _columns(value: object, where: str, context: Context) -> dict[str, str]:
    if not isinstance(value, Mapping):
        cure = phrase("Write it like {}.", as_column("flow", _LIKE))
        raise Malformed(where, f"{quoted(value)} is not a table", cure)
    for name, one in value.items():
        if isinstance(one, bool) or not isinstance(one, str | int | float):
            cure = phrase('Give a heading or a position, a unit, or both, like "{}".', _LIKE)
            raise Malformed(within(where, str(name)), f"{quoted(one)} names no column", cure)
    return {str(name).replace("-", "_"): str(one) for name, one in value.items()}


@dataclass(frozen=True, kw_only=True)
class TableOptions:
    """Subclass this for a case table that names a file, so that its keys are the same everywhere.

    `columns` maps a term to its column and unit: "Qx [m3/h]" by heading, "3 [m3/h]" by position,
    "m3/h" for the unit alone, and "none" to leave the term unread.
    """

    columns: Mapping[str, str] | None = custom(_columns, "Columns and their units", None)
    sheet: str | None = text("Sheet, by name or number", None)
    encoding: str | None = text("Text encoding", None)
    decimal: str | None = choice("Decimal mark", ("point", "comma"), None)
    date_order: str | None = choice("Order in dates", ("day-first", "month-first"), None)
