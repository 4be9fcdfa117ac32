"""Base values in the units that people read."""

import math
from dataclasses import dataclass, replace
from functools import cache
from numbers import Integral

from pumpwright.core import units
from pumpwright.core.numerics import G, Real
from pumpwright.core.spelling import Conversion, own_conversion, pressure_unit, unit_size
from pumpwright.core.units import FLOW, HEAD, Kind
from pumpwright.core.voice import Voice

UNKNOWN = "–"
_MOST_DIGITS = 5


@dataclass(frozen=True)
class Display:
    """Who reads: their system of units, the units that they think in, and how they give input.

    A head is shown as a pressure only where the liquid's `density` is known.
    """

    us: bool = False
    flow_unit: str | None = None
    head_unit: str | None = None
    density: float | None = None
    digits: int = 3  # of a result: no method here is good to a part in a thousand
    voice: Voice = Voice()

    def with_flows_in(self, unit: str | None) -> "Display":
        return replace(self, flow_unit=unit)

    def unit(self, kind: Kind) -> str:
        flows, heads = self.flow_unit, self.head_unit
        if kind is FLOW and flows and (not self.us or flows in units.US_FLOW_UNITS):
            return flows
        if kind is HEAD and heads and (self.density or not pressure_unit(heads)):
            return heads
        return kind.us if self.us else kind.metric

    def convert(self, value: Real, kind: Kind) -> Real:
        density = self.density if kind is HEAD else None
        return _conversion(self.unit(kind), kind, density).from_base(value)

    def number(self, value: float | None, kind: Kind, digits: int | None = None) -> str:
        """To `digits`, or else to those that matter."""
        if value is None or not math.isfinite(value):
            return UNKNOWN
        shown = self.convert(float(value), kind)
        if digits is None:
            digits = 3 if kind is units.FRACTION else self.digits
        if kind.finest and value:
            digits = max(digits, min(_place(value / kind.finest) + 1, _MOST_DIGITS))
        if _is_typed(shown):
            digits = max(digits, _MOST_DIGITS)
        is_count = isinstance(value, Integral) and kind is units.NUMBER
        return str(value) if is_count else rounded(shown, digits)

    def text(self, value: float | None, kind: Kind, digits: int | None = None) -> str:
        number, unit = self.number(value, kind, digits), self.unit(kind)
        if number == UNKNOWN:
            return number
        return f"{number}{unit}" if unit in ("", "°") else f"{number} {unit}"

    def example(self, kind: Kind) -> str:
        """A value of `kind` as it might be typed."""
        if not self.us or kind.us == kind.metric:
            return kind.example
        number, _, unit = kind.example.partition(" ")
        base = _conversion(unit, kind, None).to_base(float(number))
        value = Display(us=True).convert(base, kind)
        is_gauge = kind is units.ABSOLUTE_PRESSURE  # as its metric example is
        return f"{rounded(value, 2)} {'psig' if is_gauge else kind.us.replace('°', 'deg')}"


@cache
def _conversion(unit: str, kind: Kind, density: float | None) -> Conversion:
    if own := own_conversion(unit, kind):
        return own
    if pressure := pressure_unit(unit):
        return Conversion(pressure[0] / (density * G) if density else pressure[0])
    return Conversion((unit_size(unit, units.SPECIFIC_ENERGY) or math.nan) / G)


def _place(value: float) -> int:
    """The power of ten of the first digit."""
    return math.floor(math.log10(abs(value)))


def _is_typed(value: float) -> bool:
    """A value that ends after a few digits was typed or is standard, and is shown whole."""
    digits = _MOST_DIGITS if abs(value) > 1000 else 4
    return math.isclose(value, float(f"{value:.{digits}g}"), rel_tol=1e-9)


def digits_apart(value: float, limit: float, least: int = 3) -> int:
    """So many digits that `value` does not read as its `limit`, in any proportional unit."""
    gap = abs(value - limit) / (max(abs(value), abs(limit)) or 1)
    return max(least, min(1 - _place(gap), 10)) if 0 < gap < math.inf else least


def rounded(value: float, digits: int = 4) -> str:
    """`digits` significant figures, without an exponent for the sizes that pumps have."""
    if abs(value) < 1e-13:
        return "0"
    if not 1e-4 <= abs(value) < 1e9:
        return f"{value:.{digits}g}"
    decimals = digits - 1 - _place(value)
    text = f"{round(value, decimals):.{max(decimals, 0)}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text
