"""Laying out a pump's dimensions, each either fixed by the user or following from the rest."""

import math
from typing import Any, Generic, TypeVar

from pumpwright.core.calculation import OURS, Calculation, Number
from pumpwright.core.errors import InputError
from pumpwright.core.message import phrase
from pumpwright.core.schema import specs
from pumpwright.pumps.displacement.options import SharedOptions

OptionsT = TypeVar("OptionsT", bound=SharedOptions)


class Layout(Generic[OptionsT]):
    """Collects the fields of a geometry and records each as a step.

    `volume` is the displacement to reach, known to the steps as V_r. If the options fix every
    dimension that the displacement depends on, it has no effect.
    """

    def __init__(self, options: OptionsT, volume: float, calc: Calculation) -> None:
        self.options, self.volume, self.calc = options, volume, calc
        self.values: dict[str, Any] = {}

    def choose(
        self, name: str, symbol: str, formula: str, value: Number, source: str = OURS
    ) -> Number:
        """The option `name` if it is given, else `value`."""
        spec = specs(self.options)[name]
        fixed: Number | None = getattr(self.options, name)
        value = self.calc.step(symbol, spec.label, formula, value, spec.kind, source, fixed=fixed)
        self.values[name] = value
        return value

    def derive(
        self, name: str, symbol: str, formula: str, value: Number, source: str = ""
    ) -> Number:
        """A field that the earlier ones determine."""
        spec = specs(self.options)[name]
        self.values[name] = self.calc.step(symbol, spec.label, formula, value, spec.kind, source)
        return value

    def rounded(self, name: str, symbol: str, formula: str, value: float) -> float:
        """A dimension chosen to two figures; a later one makes up the difference."""
        if getattr(self.options, name) is None:
            spec = specs(self.options)[name]
            label = f"{spec.label} in the usual proportions"
            self.calc.step(f"{symbol}_0", label, formula, value, spec.kind, OURS)
        return self.choose(name, symbol, "rounded to two figures", float(f"{value:.2g}"))

    def bore(self, strokes: float, stroke: float | None, stroke_ratio: float) -> float:
        """The bore at which `strokes` (z) sweep the volume; a known `stroke` is the step L."""
        area = 4 * self.volume / (math.pi * strokes)
        if stroke:
            return self.choose("bore", "D", "sqrt(4*V_r/(pi*z*L))", math.sqrt(area / stroke), "")
        formula = f"(4*V_r/(pi*z*{stroke_ratio:.4g}))^(1/3)"
        return self.rounded("bore", "D", formula, math.cbrt(area / stroke_ratio))

    def product(self, text: str, constant: float, *factors: tuple[str, str, float]) -> list[float]:
        """Dimensions whose product with `constant` (written `text`) is the volume.

        Each is a name, a symbol and its usual ratio to the first. The last free one makes up the
        difference. Signs are dropped.
        """
        sizes: dict[str, float] = {}
        for name, symbol, _ in factors:
            if given := getattr(self.options, name):
                sizes[name] = abs(self.choose(name, symbol, "", given))
                text += f"*{symbol}" if given > 0 else f"*abs({symbol})"
        free = [factor for factor in factors if factor[0] not in sizes]
        for number, (name, symbol, ratio) in enumerate(free, 1):
            rest = self.volume / (constant * math.prod(sizes.values()))
            if number == len(free):
                sizes[name] = self.choose(name, symbol, f"V_r/({text})", rest, "")
            elif name == factors[0][0]:
                shape = math.prod(factor[2] for factor in free)
                formula = f"(V_r/({text}*{shape:.4g}))^(1/{len(free)})"
                sizes[name] = self.rounded(name, symbol, formula, (rest / shape) ** (1 / len(free)))
            else:
                first, first_symbol, _ = factors[0]
                formula = f"{ratio}*{first_symbol}"
                sizes[name] = self.choose(name, symbol, formula, ratio * sizes[first])
            text += f"*{symbol}"
        return [sizes[name] for name, _, _ in factors]

    def greatest(self, name: str, symbol: str) -> float:
        """How far an eccentricity or a plate angle can be set: at least as far as it is."""
        setting, limit = abs(self.values[name]), getattr(self.options, f"max_{name}") or 0.0
        formula = "as given" if limit > setting else f"abs({symbol})"
        return self.derive(f"max_{name}", f"{symbol}_max", formula, max(setting, limit))

    def inside(self, name: str, value: float, room: float, what: str = "bore") -> float:
        """`value`, which has to be smaller than another dimension."""
        if value >= room:
            raise InputError(
                name,
                phrase("{:dimension} does not fit within the {}, {:dimension}", value, what, room),
                "Make it smaller, or the pump larger.",
            )
        return value


def check_setting(name: str, value: float | None, least: float) -> None:
    if value is not None and abs(value) < least:
        raise InputError(name, "at zero the pump delivers nothing", "Give another value.")
