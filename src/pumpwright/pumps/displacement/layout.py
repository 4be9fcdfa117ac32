"""Laying out a pump's dimensions, each either fixed by the user or following from the rest."""

import math

from pumpwright.core.calculation import OURS, Calculation
from pumpwright.core.errors import Conflict
from pumpwright.core.message import phrase
from pumpwright.core.schema import specs
from pumpwright.pumps.dimensions import Dimensions
from pumpwright.pumps.displacement.geometry import OptionsT

USUAL, EVEN_DELIVERY = phrase("usual value"), phrase("odd, for an even delivery")


class Layout(Dimensions[OptionsT]):
    """`volume` is the displacement to reach, known to the steps as V_r.

    If the options fix every dimension that the displacement depends on, it has no effect.
    """

    def __init__(self, options: OptionsT, volume: float, calc: Calculation) -> None:
        super().__init__(options, calc)
        self.volume = volume

    def given(self, name: str, symbol: str) -> float | None:
        """The option `name`, recorded if it is given."""
        value: float | None = getattr(self.options, name)
        return value and self.choose(name, symbol, "", value)

    def rounded(self, name: str, symbol: str, formula: str, value: float) -> float:
        """A dimension chosen to two figures; a later one makes up the difference."""
        if getattr(self.options, name) is None:
            spec = specs(self.options)[name]
            label = f"{spec.label} in the usual proportions"
            self.calc.step(f"{symbol}_0", label, formula, value, spec.kind, OURS)
        return self.choose(name, symbol, phrase("rounded to two figures"), float(f"{value:.2g}"))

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
            if given := self.given(name, symbol):
                sizes[name] = abs(given)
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
        formula = phrase("as given") if limit > setting else f"abs({symbol})"
        return self.derive(f"max_{name}", f"{symbol}_max", formula, max(setting, limit))

    def inside(self, name: str, value: float, room: float, what: str = "bore") -> float:
        """`value`, which has to be smaller than another dimension."""
        if value >= room:
            why = phrase("{:dimension} does not fit within the {}, {:dimension}", value, what, room)
            raise Conflict(name, why, "Make it smaller, or the pump larger.")
        return value
