"""The prices in a catalogue's tables. A faulty one costs its pump the price, and nothing else."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import InputError
from pumpwright.core.message import Words, phrase
from pumpwright.files.curves.found import CurveOptions
from pumpwright.files.curves.table.meaning import understood
from pumpwright.files.curves.words import PRICED
from pumpwright.files.tables import Table, TableColumn, read_tables
from pumpwright.files.tables.cells import MARK_OF, CellError, not_a_number, read_numbers

_CURRENCY = re.compile(r"[$€£¥]|(?<![A-Za-z])(?:[A-Z]{3}|Kč|zł)\b")
_SIGNS = {"USD": "$", "EUR": "€", "GBP": "£", "JPY": "¥", "CZK": "Kč", "PLN": "zł"}


@dataclass
class Prices:
    """Reads file after file, and keeps what the user should hear of."""

    faults: list[Words] = field(default_factory=list)
    currencies: set[str] = field(default_factory=set)

    def read(self, content: bytes, name: str, options: CurveOptions) -> dict[str, float | None]:
        """By pump; under "" that of a file without names. None where a pump has several."""
        prices: dict[str, float | None] = {}
        if name.lower().endswith((".inp", ".json", ".toml")):
            return prices
        try:
            tables = [understood(t, options) for t in read_tables(content, name, PRICED, options)]
        except InputError as error:
            self.faults.append(error.described)
            return prices
        for table in tables:
            for pump, price in self._in_table(table, MARK_OF.get(options.decimal or "")):
                if prices.setdefault(pump, price) not in (price, None):
                    prices[pump] = None
                    why = f"{table.where}: {pump or 'it'} has several prices. "
                    self.faults.append(why + phrase("Give them under {table:select.prices}."))
        return prices

    def note(self, calc: Calculation) -> None:
        if self.faults:
            count, first = len(self.faults), self.faults[0]
            what = (
                "A price is not used" if count == 1 else f"{count} prices are not used. The first"
            )
            calc.warn("price-unreadable", "{}: {}", what, first)
        if len(self.currencies) > 1:
            calc.warn(
                "currencies-mixed",
                "Prices are in {}, and none is converted. Give all in one currency.",
                " and ".join(sorted(self.currencies)),
            )

    def _in_table(self, table: Table, mark: str | None) -> Iterator[tuple[str, float]]:
        column = table.get("price") or table.facts.get("price")
        if column is None:
            return
        own = table.text_fact("pump") or ""
        pumps = table.names("pump") if "pump" in table else [own] * len(table)
        cells: list[str | float] = list(column.texts) if column.fault else column.numbers.tolist()
        is_fact, seen = "price" not in table, set()
        for index, pump in enumerate(pumps if cells else ()):
            cell = cells[0 if is_fact else index]
            if (pump, cell) in seen:
                continue
            seen.add((pump, cell))
            try:
                price = self._amount(cell, column, mark)
            except CellError as error:
                where = table.place(column, None if is_fact else index)
                self.faults.append(error.at(where).described)
                continue
            if not math.isnan(price):
                yield pump, price

    def _amount(self, cell: str | float, column: TableColumn, mark: str | None) -> float:
        """Of a cell like "$1,200.50" or "1.200,50 EUR"; NaN if it is empty."""
        signs = _CURRENCY.findall(column.unit or "")
        if isinstance(cell, str):
            bare = _CURRENCY.sub("", cell).strip().removesuffix(",-")
            (amount,), rests = read_numbers([bare], mark)
            if rests or (not bare and cell):
                raise not_a_number(cell, 0)
            signs, cell = _CURRENCY.findall(cell) or signs, float(amount)
        if cell <= 0 or cell > 1e12:
            raise CellError(0, f"{cell:g} is no price", "Correct it, or empty the cell.")
        self.currencies.update(_SIGNS.get(sign, sign) for sign in signs if not math.isnan(cell))
        return cell
