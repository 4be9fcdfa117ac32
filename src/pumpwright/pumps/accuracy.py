"""Errors measured on real pumps, for results, notices and docs/accuracy.md.

`python -m benchmarks accuracy DATA --write` writes accuracy.json; it is not edited by hand.
"""

import json
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from pumpwright.core.message import Words
from pumpwright.pumps.family import ErrorBand

FILE = Path(__file__).with_name("accuracy.json")


class Errors(NamedTuple):
    """Fractions of the real value, or differences for an efficiency; to three decimals."""

    size: int  # of the sample
    median: float  # this and the percentile are of the absolute errors
    percentile_90: float
    bias: float  # the median with its sign: above zero, the prediction is too high
    least: float
    most: float

    def band(self, quantity: str, data: Words, *, rounded: bool = True) -> ErrorBand:
        """For a result. `quantity` is its key there, and `data` says what was measured."""
        median, ninetieth = (_rounded(e) if rounded else e for e in self[1:3])
        return ErrorBand(quantity, median, ninetieth, data, mostly_low=self.bias < 0)


def _rounded(error: float) -> float:
    """To whole per cents from 10 % up; a half counts against the method."""
    return error if error < 0.1 else (round(1000 * error) + 5) // 10 / 100


@cache
def recorded() -> list[dict[str, Any]]:
    """The file's rows."""
    return list(json.loads(FILE.read_bytes()))


@cache
def measured(method: str, quantity: str, data: str = "", *, textbook: bool = False) -> Errors:
    """The errors of a method, or of its `textbook` rival, on the one data set named with `data`."""
    (row,) = (
        row
        for row in recorded()
        if (row["method"], row["quantity"]) == (method, quantity) and data in row["data"]
    )
    return Errors(**row["textbook" if textbook else "errors"])
