"""The options of every command that reads a table."""

from typing import Annotated, Any

from pumpwright.app.cli.common import option, pairs_from

_PANEL = "What the file does not say"

Columns = Annotated[
    list[str] | None,
    option(
        'A column by heading or position, its unit, or both: "flow=Qx (m3/h)", "flow=3 (gpm)", '
        '"head=ft". "efficiency=none" leaves one out.',
        "--column",
        metavar="NAME=COLUMN",
        panel=_PANEL,
    ),
]
Sheet = Annotated[str | None, option("A sheet's name or number.", metavar="NAME", panel=_PANEL)]
Encoding = Annotated[str | None, option("Like cp1250.", metavar="NAME", panel=_PANEL)]
Decimal = Annotated[str | None, option("Decimal mark.", metavar="point|comma", panel=_PANEL)]


def table_options(
    columns: list[str] | None, sheet: str | None, encoding: str | None, decimal: str | None
) -> dict[str, Any]:
    """The flags that were given, by their keys in `TableOptions`."""
    given = {
        "columns": pairs_from(columns, "--column") or None,
        "sheet": sheet,
        "encoding": encoding,
        "decimal": decimal,
    }
    return {key: value for key, value in given.items() if value is not None}
