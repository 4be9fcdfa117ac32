"""A pump's dimensions: what the user fixed is kept, the rest is assumed, and a notice says so."""

from collections.abc import Collection, Mapping
from typing import Any, Generic

from pumpwright.core.calculation import OURS, Calculation, Number
from pumpwright.core.errors import Missing
from pumpwright.core.message import Words, joined, keyword, phrase, say
from pumpwright.core.schema import key_of, specs
from pumpwright.pumps.family import OptionsT


def required(options: Any, name: str, example: float, *instead: str) -> float:
    """An option without which nothing can be predicted, or the first given `instead` of it."""
    given: list[float | None] = [getattr(options, one) for one in (name, *instead)]
    if (value := next((one for one in given if one is not None), None)) is not None:
        return value
    like = keyword(key_of(name), say(example, specs(options)[name].kind))
    others = joined("", (" or " + keyword(key_of(one)) for one in instead))
    raise Missing(key_of(name), "a prediction needs it", phrase("Give {}{}.", like, others))


class Dimensions(Generic[OptionsT]):
    """Records options as steps, with their own labels and kinds, and collects their `values`."""

    def __init__(self, options: OptionsT, calc: Calculation) -> None:
        self.options, self.calc = options, calc
        self.values: dict[str, Any] = {}

    def choose(
        self, name: str, symbol: str, formula: Words, value: Number, source: Words = OURS
    ) -> Number:
        """The option `name` if it is fixed, else `value`."""
        return self.derive(name, symbol, formula, value, source, getattr(self.options, name))

    def derive(
        self,
        name: str,
        symbol: str,
        formula: Words,
        value: Number,
        source: Words = "",
        fixed: Number | None = None,
    ) -> Number:
        """One that the earlier ones determine."""
        spec = specs(self.options)[name]
        value = self.calc.step(symbol, spec.label, formula, value, spec.kind, source, fixed=fixed)
        self.values[name] = value
        return value


def assumed(options: Any, values: Mapping[str, Any], names: Collection[str] | None = None) -> Words:
    """Those of `names` that the options leave open, with their `values`; empty if there are none.

    Without `names`, all that have a value.
    """
    described = specs(options)
    if names is None:
        names = [name for name, value in values.items() if value and name in described]

    def listed(name: str) -> Words:
        key, value = keyword(key_of(name)), values.get(name)
        if isinstance(value, float):
            value = say(value, described[name].kind)
        elif isinstance(value, bool):
            value = "yes" if value else "no"
        return key if value is None else phrase("{} {}", key, value)

    left_open = [listed(name) for name in names if getattr(options, name) is None]
    return joined(", ", left_open) if left_open else ""


def note_assumed(
    options: Any,
    geometry: Any,
    calc: Calculation,
    names: Collection[str] | None = None,
    remark: Words = "",
) -> None:
    """The one notice of the dimensions that a prediction has assumed."""
    if listed := assumed(options, vars(geometry), names):
        calc.assume(
            "dimensions-assumed",
            "Not given, and so assumed: {}.{}",
            listed,
            remark and " " + remark,
        )
