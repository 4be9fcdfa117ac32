"""A grid of cells, before anything in it is recognised, and the limits on its size."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import Any

from pumpwright.core.errors import InputError, TooLarge

MAX_BYTES = 50_000_000
MAX_UNPACKED_BYTES = 250_000_000
MAX_ROWS = 1_000_000
MAX_SHEETS = 10_000
MAX_CELLS = 20_000_000

Row = Sequence[Any]  # text, or a workbook's numbers and dates; an empty cell is ""
Place = tuple[int, int]  # row and column, from 0
Span = tuple[Place, Place]  # the first and the last of cells that are merged


@dataclass(frozen=True)
class Sheet:
    """`separator` is None for a workbook. Rows may differ in length.

    `calculated` are the cells whose formulas had no result in the file, and were worked out.
    """

    name: str
    rows: list[Row]
    separator: str | None = None
    merged: list[Span] = field(default_factory=list)
    calculated: Sequence[Place] = ()
    visible: bool = True

    def turned(self, most_rows: int, widest: int = MAX_ROWS) -> list[Row]:
        """The columns as rows; none if the grid is larger than this."""
        rows, width = len(self.rows), max(map(len, self.rows), default=0)
        fits = rows <= most_rows and width <= widest and rows * width <= MAX_CELLS
        return list(zip_longest(*self.rows, fillvalue="")) if fits else []


def check_count(where: str, *, rows: int = 0, cells: int = 0, sheets: int = 0) -> None:
    if sheets > MAX_SHEETS:
        raise too_large(where, f"it has over {MAX_SHEETS:,} sheets")
    if rows > MAX_ROWS or cells > MAX_CELLS:
        raise too_large(where, f"it has too many {'rows' if rows > MAX_ROWS else 'cells'}")


def too_large(where: str, what: str) -> InputError:
    return TooLarge(
        where,
        f"{what}; the limits are {MAX_BYTES // 10**6} MB ({MAX_UNPACKED_BYTES // 10**6} MB "
        f"unpacked), {MAX_ROWS:,} rows and {MAX_CELLS:,} cells",
        "Copy the table that you need into a file of its own.",
    )
