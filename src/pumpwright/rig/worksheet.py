"""The sheet on which a log is reduced: all rows at once, with one of them written out in steps."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from pumpwright.core.calculation import GIVEN, Calculation
from pumpwright.core.errors import Missing, OutOfRange
from pumpwright.core.grouping import Mask
from pumpwright.core.message import Words, example, phrase
from pumpwright.core.numerics import Array, floats
from pumpwright.core.schema import specs
from pumpwright.core.units import Kind
from pumpwright.rig.log import READINGS, Log, are_blemishes
from pumpwright.rig.setup import Rig, Uncertainty


class Worksheet:
    """Hands out readings and rig constants, and remembers which were asked for.

    A reading comes from the log's column, else from the rig, else from above the log's table.
    Those in `errors` are handed out wrong by that much, to see what becomes of the result.
    """

    def __init__(
        self,
        log: Log,
        rig: Rig,
        calc: Calculation | None = None,
        shown_row: int = 0,
        errors: Mapping[str, Uncertainty] | None = None,
    ) -> None:
        self.log, self.rig, self.calc = log, rig, calc or Calculation()
        self._row, self._errors = shown_row, errors or {}
        self.values: dict[str, Array] = {}
        self.used_columns: set[str] = set()
        self.used_settings: set[str] = set()
        self.left_out = np.zeros(len(log.rows), bool)

    def full(self, value: float | Array) -> Array:
        return floats(value) + np.zeros(len(self.log.rows))

    def has(self, *names: str) -> bool:
        return all(
            name in self.log.columns or name in self.log.stated or self._in_rig(name) is not None
            for name in names
        )

    def is_zero(self, name: str) -> Mask:
        """The rows in which the log has nothing of a reading, whatever error is put on it."""
        return self.log.columns.get(name, self.full(1.0)) <= 0

    def _in_rig(self, name: str) -> Any:
        value = getattr(self.rig, _rig_key(name), None)
        return (value[0] if value else None) if isinstance(value, tuple) else value

    def read(self, name: str, default: float | Array | None = None) -> Array:
        """One reading for every row. `default` serves where nothing states it."""
        if name in self.values:
            return self.values[name]
        value = self._in_rig(name)
        if name in self.log.columns:
            value = self.log.columns[name]
            self.used_columns.add(name)
        elif value is not None:
            self.used_settings.add(_rig_key(name))
        elif (value := self.log.stated.get(name, default)) is None:
            label, _, kind, _ = READINGS[name]
            cure = phrase('Give the {}, like "{}".', label.lower(), example(kind))
            raise Missing(_rig_key(name), "neither the log nor the rig gives it", cure)
        return self.result(name, GIVEN if self.has(name) else phrase("assumed"), value)

    def result(self, name: str, formula: Words, value: float | Array, source: str = "") -> Array:
        """Record a quantity that has an uncertainty of its own, whether read or worked out."""
        values = self.full(value)
        if error := self._errors.get(name):
            values = values + error.value * (values if error.relative else 1.0)
        self.values[name] = self.shown(name, formula, values, source)
        return values

    def setting(self, key: str, symbol: str = "", needed_for: Words = "") -> Any:
        """A key of the rig; None if it is not set, unless it is `needed_for` something."""
        value, spec = getattr(self.rig, key), specs(Rig)[key]
        self.used_settings.add(key)
        if value is None and needed_for:
            sample = " or ".join(spec.choices) or phrase('it like "{}"', example(spec.kind))
            why = phrase("it is missing, and {} needs it", needed_for)
            raise Missing(key, why, phrase("Give {}.", sample))
        if symbol and value is not None:
            self.calc.given(symbol, spec.label, value, spec.kind)
        return value

    def shown(self, name: str, formula: Words, value: float | Array, source: str = "") -> Array:
        """Record a value as the reading `name`, without making it that reading."""
        label, symbol, kind, _ = READINGS[name]
        return self.step(symbol, label, formula, value, kind, source)

    def step(
        self,
        symbol: str,
        name: str,
        formula: Words,
        value: float | Array,
        kind: Kind,
        source: str = "",
    ) -> Array:
        values = self.full(value)
        self.calc.step(symbol, name, formula, float(values[self._row]), kind, source)
        return values

    def refuse(self, wrong: Mask, why: Words, cure: Words) -> None:
        """Stop at the first row that is `wrong`, unless such rows are a long log's few blemishes.

        A trial with errors put in may go anywhere.
        """
        wrong = wrong & np.isfinite(self.log.columns.get("speed", 1.0))  # the rest are left out
        if not wrong.any() or self._errors:
            return
        if not are_blemishes(wrong):
            raise OutOfRange(self.log.place(int(wrong.argmax())), why, cure)
        self.leave_out(wrong, why)

    def leave_out(self, rows: Mask, why: Words) -> None:
        if (new := np.flatnonzero(rows & ~self.left_out)).size:
            self.calc.warn("rows-impossible", "Left out, as {}: {}.", why, self.log.listed(new))
            self.left_out |= rows


def _rig_key(name: str) -> str:
    return "speed_rpm" if name == "speed" else name
